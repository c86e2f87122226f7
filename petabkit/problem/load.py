"""Loading and checking a problem. Nothing here compiles anything."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from petabkit.errors import Fault, InputError, warn
from petabkit.files import PathLike
from petabkit.problem.definition import Measurements, Problem
from petabkit.problem.exchange.counts import restore_counts
from petabkit.problem.model.dynamics import dynamics_of
from petabkit.problem.model.equations import Equations
from petabkit.problem.model.sbml import parse_model
from petabkit.problem.petab.read import TableReader
from petabkit.problem.petab.records import Findings, Record
from petabkit.problem.petab.references import ReferenceChecker
from petabkit.problem.petab.sources import FILE_LIMIT, HELD_OUT_FILE, File, Source, find_source, read_index
from petabkit.problem.petab.write import INDEX_FILE
from petabkit.problem.priors import ScaledPrior
from petabkit.tables.read import parse_table
from petabkit.tables.write import unprotect

ProblemLike = Problem | PathLike
_PRIOR_COLUMNS = ["parameter", "scale", "prior", "median", "lower", "upper"]


@dataclass(frozen=True, eq=False)
class Check:
    """What ``check`` found."""

    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    priors: pd.DataFrame
    """The prior in force for each estimated parameter, with its median and central 95%. Empty if there are faults."""

    @property
    def ok(self) -> bool:
        return not self.faults


def load(problem: ProblemLike, *, allow_remote: bool = False) -> Problem:
    """Read a PEtab v1 or v2 problem: a YAML file, a folder, a COMBINE archive or the name of a shipped problem.

    Raises ``InputError`` with every fault found. URLs in the YAML file are followed only with ``allow_remote``.
    """
    return problem if isinstance(problem, Problem) else load_source(find_source(problem), allow_remote)


def load_source(source: Source, allow_remote: bool = False) -> Problem:
    findings = Findings()
    problem = _read(source, allow_remote, findings)
    if problem is None:
        raise InputError(*findings.faults)
    for warning in findings.warnings:
        warn(warning)
    return problem


def load_files(files: Mapping[str, str | bytes], name: str, held_out: File | None = None) -> Problem:
    """Load a problem that is in memory, as ``problem_files`` gives it."""

    def locate(entry: str) -> File:
        content = files[entry]
        return File(f"{name}/{entry}", lambda: content.encode() if isinstance(content, str) else content)

    held_out = held_out or (locate(HELD_OUT_FILE) if HELD_OUT_FILE in files else None)
    return load_source(Source(name, locate(INDEX_FILE), locate, held_out))


def check(problem: ProblemLike, *, allow_remote: bool = False) -> Check:
    """Every fault of a problem, with file, row and column, and the priors in force."""
    findings = Findings()
    loaded = problem if isinstance(problem, Problem) else None
    if not isinstance(problem, Problem):
        with findings.reading("index", str(problem)):
            loaded = _read(find_source(problem), allow_remote, findings)
    table = prior_table(loaded) if loaded else pd.DataFrame(columns=_PRIOR_COLUMNS)
    return Check(tuple(findings.faults), tuple(findings.warnings), table)


def prior_table(problem: Problem) -> pd.DataFrame:
    rows = []
    for parameter in problem.estimated:
        density = ScaledPrior(parameter, problem.version).density
        quantiles = density.quantile([0.5, 0.025, 0.975]) if density.is_proper else [float("nan")] * 3
        rows.append((parameter.id, parameter.scale, str(density), *quantiles))
    return pd.DataFrame(rows, columns=_PRIOR_COLUMNS)


def _read(source: Source, allow_remote: bool, findings: Findings) -> Problem | None:
    index = read_index(source, allow_remote)
    sbml, equations = "", None
    with findings.reading("model", index.model.name):
        sbml = parse_model(index.model.read(), index.model.name)
        equations = dynamics_of(sbml).equations
    tables = TableReader(index.version, findings)
    tables.read_mapping(index.tables["mapping"])
    tables.read_parameters(index.tables["parameter"])
    tables.read_observables(index.tables["observable"])
    tables.read_conditions(index.tables["condition"])
    tables.read_experiments(index.tables["experiment"])
    measured = tables.read_measurements(index.tables["measurement"])
    if not len(measured[0]) and "measurement" not in findings.unreadable:
        findings.faults.append(Fault("there are no measurements.", index.tables["measurement"][0].name))
    measured = restore_counts(tables, *measured)
    is_fitted = source.held_out and source.held_out.name in [file.name for file in index.tables["measurement"]]
    held_out = tables.read_measurements([source.held_out]) if source.held_out and not is_fitted else None
    _check_references(tables, equations, [measured, *([held_out] if held_out else [])], index.model.name)
    if findings.faults:
        files = list(dict.fromkeys(fault.file for fault in findings.faults))
        findings.faults.sort(key=lambda fault: (files.index(fault.file), fault.row or 0))
        return None
    problem = Problem(
        source.name,
        index.version,
        sbml,
        tuple(tables.parameters.values()),
        tables.observables,
        tables.conditions,
        tables.experiments,
        measured[0],
        held_out[0] if held_out else None,
        tables.aliases,
    )
    return replace(problem, visualizations=_read_visualizations(index.tables["visualization"], findings))


def _check_references(
    tables: TableReader, equations: Equations | None, measured: list[tuple[Measurements, list[Record]]], model_file: str
) -> None:
    checker = ReferenceChecker(tables, equations)
    checker.check_aliases()
    checker.check_observables()
    checker.check_conditions()
    checker.check_experiments()
    for measurements, records in measured:
        checker.check_measurements(measurements, records)
    checker.check_parameters(model_file)


def _read_visualizations(files: list[File], findings: Findings) -> tuple[pd.DataFrame, ...]:
    """They are only handed on in exports, so a broken one does not stop the work."""
    frames = []
    for file in files:
        try:
            frames.append(parse_table(file.read(), file.name, ["plotId"], limit=FILE_LIMIT).cells.map(unprotect))
        except InputError as error:
            findings.warnings.append(Fault(f"{error} This visualization table is left out."))
    return tuple(frames)
