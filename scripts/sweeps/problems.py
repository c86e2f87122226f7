"""Writes a PEtab problem around a model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

_INDEX = """format_version: 1
parameter_file: parameters.tsv
problems:
- sbml_files: [model.xml]
  condition_files: [conditions.tsv]
  measurement_files: [measurements.tsv]
  observable_files: [observables.tsv]
"""


def write_problem(
    folder: Path,
    sbml: str,
    noise: Mapping[str, float],
    measurements: Iterable[tuple[str, float, float]],
    parameters: Mapping[str, float],
    estimated: Iterable[str] = (),
) -> Path:
    """``noise`` has the standard deviation of each variable observed; a measurement is (variable, time, value)."""
    estimated = set(estimated)
    tables = {
        "conditions": [("conditionId",), ("only",)],
        "observables": [
            ("observableId", "observableFormula", "noiseFormula"),
            *((f"observed_{name}", name, sd) for name, sd in noise.items()),
        ],
        "measurements": [
            ("observableId", "simulationConditionId", "time", "measurement"),
            *((f"observed_{name}", "only", time, value) for name, time, value in measurements),
        ],
        "parameters": [
            ("parameterId", "parameterScale", "lowerBound", "upperBound", "nominalValue", "estimate"),
            *((name, "lin", *_bounds(value), value, int(name in estimated)) for name, value in parameters.items()),
        ],
    }
    for name, rows in tables.items():
        (folder / f"{name}.tsv").write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))
    (folder / "model.xml").write_text(sbml)
    (folder / "problem.yaml").write_text(_INDEX)
    return folder / "problem.yaml"


def _bounds(value: float) -> tuple[float, float]:
    reach = abs(value) / 2 or 1.0
    return value - reach, value + reach
