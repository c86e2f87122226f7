"""A problem as a value, the same for both versions of PEtab."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import pandas as pd

from petabkit.errors import InputError, choices
from petabkit.problem.model.formulas import rename

MEASUREMENT_COLUMNS = ["observableId", "experimentId", "time", "measurement", "observableParameters", "noiseParameters"]
ORIGIN_COLUMN = "timeOrigin"
"""An extra column of the measurement table: the calendar date of time 0, where time is in days."""


@dataclass(frozen=True)
class Prior:
    """A prior as its table names it; the kind is blank where the table gives none."""

    kind: str = ""
    values: tuple[float, ...] = ()


@dataclass(frozen=True)
class Parameter:
    """One row of the parameter table. Values and bounds are on the linear scale."""

    id: str
    nominal: float
    estimate: bool
    lower: float = math.nan
    upper: float = math.nan
    scale: str = "lin"
    prior: Prior = Prior()
    start_prior: Prior = Prior()
    name: str = ""
    extras: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Observable:
    id: str
    formula: str
    noise_formula: str
    distribution: str = "normal"
    transformation: str = "lin"
    placeholders: tuple[str, ...] = ()
    noise_placeholders: tuple[str, ...] = ()
    name: str = ""
    extras: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Condition:
    id: str
    changes: Mapping[str, str]
    """The formula for each target."""
    name: str = ""


@dataclass(frozen=True)
class Period:
    start: float
    """Minus infinity for pre-equilibration."""
    conditions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Measurements:
    values: pd.DataFrame
    """``MEASUREMENT_COLUMNS``; the last two hold tuples of numbers and parameter ids."""
    extras: pd.DataFrame
    """The table's other columns as text, row for row."""

    @classmethod
    def from_rows(cls, rows: list[tuple], extras: list[dict[str, str]] | None = None) -> Measurements:
        values = pd.DataFrame(rows, columns=MEASUREMENT_COLUMNS, dtype=object)
        values = values.astype({"time": float, "measurement": float})
        return cls(values, pd.DataFrame(extras or [{}] * len(rows), index=values.index, dtype=object).fillna(""))

    def rows(self) -> list[tuple]:
        return list(self.values.itertuples(index=False, name=None))

    def extra_rows(self) -> list[dict[str, str]]:
        return [dict(zip(self.extras.columns, row, strict=True)) for row in self.extras.to_numpy()]

    def __len__(self) -> int:
        return len(self.values)


@dataclass(frozen=True)
class Tolerances:
    """What the user has set for the solver. The rest is chosen to suit the model."""

    rtol: float | None = None
    atol: float | None = None
    max_step: float | None = None

    def __post_init__(self) -> None:
        for name, (least, most) in {"rtol": (1e-15, 0.1), "atol": (1e-290, 1e290), "max_step": (1e-290, 1e290)}.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                wanted = f"from {least:g} to {most:g}" if name == "rtol" else "finite and above 0"
                raise InputError(f"--{name.replace('_', '-')} must be {wanted}, not {value:g}.")

    @property
    def given(self) -> dict[str, float]:
        return {name: value for name, value in vars(self).items() if value is not None}

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> Tolerances:
        return cls(*(settings.get(item.name) for item in fields(cls)))


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A checked estimation problem. Get one from ``petabkit.load``.

    The public members are ``name``, ``version``, ``parameter_ids``, ``time_origin`` and ``with_values``.
    """

    name: str
    version: int
    sbml: str
    parameters: tuple[Parameter, ...]
    observables: Mapping[str, Observable]
    conditions: Mapping[str, Condition]
    experiments: Mapping[str, tuple[Period, ...]]
    """The periods of each experiment in order of time. The blank id is the model as it is."""
    measurements: Measurements
    held_out: Measurements | None = None
    aliases: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """The mapping table: the model's id (or blank) and the name for each PEtab id."""
    visualizations: tuple[pd.DataFrame, ...] = ()
    tolerances: Tolerances = Tolerances()
    """They are no part of the PEtab files."""

    def __repr__(self) -> str:
        return (
            f"<Problem {self.name}: {len(self.estimated)} estimated parameters, {len(self.measurements)} measurements>"
        )

    @property
    def estimated(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self.parameters if parameter.estimate)

    @property
    def parameter_ids(self) -> list[str]:
        """The estimated parameters, in the order of every vector and table."""
        return [parameter.id for parameter in self.estimated]

    @property
    def time_origin(self) -> dt.date | None:
        """The calendar date of time 0, if the problem has one."""
        written = [cell for cell in self.measurements.extras.get(ORIGIN_COLUMN, []) if cell]
        return dt.date.fromisoformat(written[0]) if written else None

    def with_values(self, values: Mapping[str, float]) -> Problem:
        """The same problem with other nominal values, on the linear scale."""
        known = [parameter.id for parameter in self.parameters]
        for name in values:
            if name not in known:
                raise InputError(f"{name!r} is not in the parameter table. {choices(name, known)}")
        changed = (replace(item, nominal=float(values.get(item.id, item.nominal))) for item in self.parameters)
        return replace(self, parameters=tuple(changed))

    def experiment_label(self, experiment: str) -> str:
        """What people call an experiment: the name of its one condition, or else its id."""
        used = [name for period in self.experiments[experiment] for name in period.conditions]
        return (
            (self.conditions[used[0]].name if len(used) == 1 else "")
            or self.aliases.get(experiment, ("", ""))[1]
            or experiment
        )

    def without_aliases(self) -> Problem:
        """The same problem in the model's own ids."""
        names = {alias: target for alias, (target, _) in self.aliases.items() if target}
        if not names:
            return self

        def convert(table: Measurements) -> Measurements:
            rows = [
                (*row[:4], *(tuple(names.get(item, item) for item in cell) for cell in row[4:])) for row in table.rows()
            ]
            return Measurements.from_rows(rows, table.extra_rows())

        return replace(
            self,
            parameters=tuple(replace(item, id=names.get(item.id, item.id)) for item in self.parameters),
            observables={
                key: replace(item, formula=rename(item.formula, names), noise_formula=rename(item.noise_formula, names))
                for key, item in self.observables.items()
            },
            conditions={
                key: replace(item, changes={names.get(k, k): rename(v, names) for k, v in item.changes.items()})
                for key, item in self.conditions.items()
            },
            measurements=convert(self.measurements),
            held_out=self.held_out and convert(self.held_out),
            aliases={},
        )


def unused_id(wanted: str, taken: set[str]) -> str:
    """``wanted``, numbered if need be; the result is added to ``taken``."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    taken.add(name)
    return name
