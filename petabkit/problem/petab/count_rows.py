"""A count as one Laplace residual that is minus its log probability, whatever its size or concentration; and back.

The count enters the formula through ``observableParameters``. AMICI, and so pyPESTO, takes only one set of those for an
observable in a condition, so each further set gets a copy of the condition.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from petabkit.errors import InputError
from petabkit.problem.definition import Measurements, Observable, Period, Problem
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import parse, rename, unused_id
from petabkit.problem.model.limits import excess_of_text
from petabkit.problem.noise import NOISES
from petabkit.problem.noise.families import Laplace
from petabkit.problem.petab.read import TableReader
from petabkit.problem.petab.records import Record
from petabkit.problem.petab.references import fixed_noise
from petabkit.tables.write import format_number

_OBSERVABLE_COLUMNS = "countObservableId", "countDistribution", "countFormula", "countNoiseFormula", "countNoiseValues"
COLUMNS = (*_OBSERVABLE_COLUMNS, "countValue", "countCopyOf")
_MEASURED = -1.0
"""Below anything that the formula gives, so that the residual has no kink where a count is certain."""
_TOLERANCE = 1e-9
"""Relative, for the numbers of a row. It tells counts of millions from their neighbours."""
_LARGEST_SIZE = 1e9
"""Of a noise value. A formula's rounding error grows with it, and is below 5e-7 up to here."""
_UNNAMED = "(model)"
"""In ``countCopyOf``, the experiment of PEtab v2 that has no id."""
EDITED = (
    "this stands for a count, but no longer agrees with the count… columns. Write the problem again, or delete the "
    "column countObservableId to use the tables as plain PEtab."
)


def taken_ids(problem: Problem) -> set[str]:
    """Those that a new observable, condition or experiment must not have."""
    tables = problem.observables, problem.conditions, problem.experiments, problem.aliases
    return {item.id for item in problem.parameters}.union(equations_of(problem.sbml).ids, *tables)


def _numbered(use: str, name: str, count: int) -> tuple[str, ...]:
    return tuple(f"{use}Parameter{number}_{name}" for number in range(1, count + 1))


def _in_order(item: Observable, own: Sequence[str], of_noise: Sequence[str]) -> tuple[str, str]:
    """Both formulas with other names for the placeholders."""
    names = dict(zip((*item.placeholders, *item.noise_placeholders), (*own, *of_noise), strict=True))
    return rename(item.formula, names), rename(item.noise_formula, names)


def _standard(item: Observable, name: str) -> Observable:
    """Its placeholders are the observable's own, then those of the noise, and then the family's ``row_values``."""
    own, given = len(item.placeholders), len(item.placeholders) + len(item.noise_placeholders)
    placeholders = _numbered("observable", name, given + item.family.row_size)
    formula, noise = _in_order(item, placeholders[:own], placeholders[own:given])
    stated = _in_order(item, _numbered("observable", item.id, own), _numbered("noise", item.id, given - own))
    notes = item.id, item.distribution, *stated, str(given - own)
    return replace(
        item,
        id=name,
        formula=item.family.row_formula(f"({formula})", f"({noise})", placeholders[given:]),
        noise_formula="1",
        distribution=Laplace.name,
        placeholders=placeholders,
        noise_placeholders=(),
        extras={**item.extras, **dict(zip(_OBSERVABLE_COLUMNS, notes, strict=True))},
    )


def lower(problem: Problem, names: set[str], fixed: Mapping[str, float], notes: list[str]) -> tuple[Problem, float]:
    """With the observables of these ``names`` in standard form; and the offset of the log-likelihood."""
    if not names:
        return problem, 0.0
    taken, standard = taken_ids(problem), {}
    quantities = {*equations_of(problem.sbml).ids, *(item.id for item in problem.parameters)}
    for name, item in problem.observables.items():
        if name in names:
            own_id = {} if name in quantities else {name: f"({item.formula})"}
            item = replace(item, noise_formula=rename(item.noise_formula, own_id))
            standard[name] = _standard(item, unused_id(f"{name}_nllh", taken))
            if excess := excess_of_text(standard[name].formula):
                raise InputError(
                    f"In standard PEtab, the formula of {name!r} {excess} Observe it as a rule of the model."
                )
    copies, rows, extras, offset = _Copies(problem, taken), [], [], 0.0
    for row, extra in zip(problem.measurements.rows(), problem.measurements.extra_rows(), strict=True):
        name, experiment, time, count, own, of_noise = row
        if name in names:
            values = (*own, *of_noise, *problem.observables[name].family.row_values(count, extra))
            place, original = copies.place(name, experiment, values)
            row = standard[name].id, place, time, _MEASURED, values, ()
            extra = {**extra, "countValue": format_number(count), "countCopyOf": original}
            offset += math.log(2) - _MEASURED
        rows.append(row)
        extras.append(extra)
    if added := len(copies.experiments) - len(problem.experiments):
        notes.append(
            f"AMICI takes one set of observable parameters for each simulation, so the counts of {', '.join(standard)} "
            f"are spread over {added} more {'conditions' if problem.version == 1 else 'experiments'}, which are copies."
        )
    _note_rounding(problem, names, notes)
    lowered = replace(
        problem,
        observables={(new := standard.get(key, item)).id: new for key, item in problem.observables.items()},
        conditions=copies.conditions,
        experiments=copies.experiments,
        measurements=Measurements.from_rows(rows, extras),
    )
    read = replace(lowered, held_out=None).ids_read()
    unread = {name: value for name, value in fixed.items() if name not in read}

    def with_numbers(row: tuple) -> tuple:
        """For a held-out row, since PEtab allows no parameter that nothing reads."""
        return (*row[:5], tuple(unread.get(item, item) for item in row[5])) if row[0] in names else row

    return replace(lowered, held_out=problem.held_out and problem.held_out.with_rows(with_numbers)), offset


def _note_rounding(problem: Problem, names: set[str], notes: list[str]) -> None:
    """A best fit can have next to no dispersion. PEtab has no log1p, with which the formula would hold there too."""
    nominal = {item.id: item.nominal for item in problem.parameters if not math.isnan(item.nominal)}
    cells = {(row[0], row[5]) for row in problem.measurements.rows() if row[0] in names}
    sizes = ((name, fixed_noise(problem.observables[name], cell, nominal)) for name, cell in cells)
    for name in sorted({name for name, size in sizes if size is not None and not size <= _LARGEST_SIZE}):
        notes.append(
            f"At the nominal values the {problem.observables[name].family.parameter} of {name} is above "
            f"{_LARGEST_SIZE:g}, where the standard formula loses digits, so other tools' values will differ. "
            "The data may need no overdispersion; or else bound it."
        )


class _Copies:
    """The experiments, with as many copies of each as one of its observables has further sets of values."""

    def __init__(self, problem: Problem, taken: set[str]) -> None:
        self.version, self.taken = problem.version, taken
        self.conditions, self.experiments = dict(problem.conditions), dict(problem.experiments)
        self._numbers: dict[tuple[str, str], dict[tuple, int]] = {}
        self._ids: dict[tuple[str, int], str] = {}

    def place(self, observable: str, experiment: str, values: tuple) -> tuple[str, str]:
        """The experiment for a row, and what it is a copy of: blank, v1's simulation condition or v2's experiment."""
        numbers = self._numbers.setdefault((observable, experiment), {})
        if not (number := numbers.setdefault(values, len(numbers))):
            return experiment, ""
        *before, main = self.experiments[experiment]
        original = main.conditions[0] if self.version == 1 else experiment
        if (experiment, number) not in self._ids:
            name = self._ids[experiment, number] = unused_id(f"{original or 'default'}_copy{number}", self.taken)
            if self.version == 1:
                self.conditions[name] = replace(self.conditions[original], id=name)
                main = Period(main.start, (name,))
            self.experiments[name] = (*before, main)
        return self._ids[experiment, number], original or _UNNAMED


def restore(tables: TableReader, table: Measurements, records: list[Record]) -> Measurements:
    """Undo ``lower`` in what was read, after checking that the standard columns say the same as the counts."""
    originals: dict[str, Observable] = {}
    for name, item in list(tables.observables.items()):
        if item.extras.get("countObservableId") and item.extras.get("countNoiseFormula"):
            record = tables.places["observable", name]
            if original := _original_observable(item, record):
                if original.id in tables.observables or ("observable", original.id) in tables.places:
                    record.fault(EDITED, "countObservableId")
                originals[name], tables.places["observable", original.id] = original, record
    if tables.findings.faults:
        tables.findings.unreadable.add("observable")
        return table
    tables.observables = {(new := originals.get(key, item)).id: new for key, item in tables.observables.items()}
    before = table.rows()
    rows = [
        _original_row(row, originals[row[0]], record, tables) if row[0] in originals else row
        for row, record in zip(before, records, strict=True)
    ]
    copies = {row[1] for row in before} - {row[1] for row in rows}
    spare = {name for copy in copies for name in tables.experiments.pop(copy)[-1].conditions}
    if tables.version == 1:
        used = {name for periods in tables.experiments.values() for period in periods for name in period.conditions}
        tables.conditions = {key: item for key, item in tables.conditions.items() if key not in spare - used}
    return Measurements.from_rows(rows, table.extra_rows())


def _original_observable(item: Observable, record: Record) -> Observable | None:
    name = record.identifier("countObservableId")
    family = NOISES[record.choice("countDistribution", [key for key in NOISES if NOISES[key].row_size], None)]
    formula, noise = record.formula("countFormula"), record.formula("countNoiseFormula")
    of_noise, given = record.number("countNoiseValues"), len(item.placeholders) - family.row_size
    if not record.sound:
        return None
    if of_noise not in range(given + 1):
        record.fault(EDITED, "countNoiseValues")
        return None
    original = Observable(
        name,
        formula,
        noise,
        family.name,
        placeholders=_numbered("observable", name, given - int(of_noise)),
        noise_placeholders=_numbered("noise", name, int(of_noise)),
        name=item.name,
        extras={key: value for key, value in item.extras.items() if key not in COLUMNS},
    )
    expected = _standard(original, item.id)
    same = expected.formula == item.formula or parse(expected.formula) == parse(item.formula)
    rest = item.placeholders, item.noise_formula, item.distribution, item.transformation
    if not same or rest != (expected.placeholders, "1", Laplace.name, "lin"):
        record.fault(EDITED, "observableFormula")
        return None
    return original


def _original_row(row: tuple, item: Observable, record: Record, tables: TableReader) -> tuple:
    _, experiment, time, measured, values, of_noise = row
    own, given = len(item.placeholders), len(item.placeholders) + len(item.noise_placeholders)
    count = record.number("countValue")
    try:
        wanted = item.family.row_values(count, record.extras())
    except (ValueError, OverflowError, KeyError):  # edited to what the family cannot be
        wanted = (math.nan,)
    same = len(values) == given + len(wanted) and all(
        isinstance(found, float) and math.isclose(found, meant, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
        for found, meant in zip(values[given:], wanted, strict=True)
    )
    if record.sound and not (same and measured == _MEASURED and not of_noise):
        record.fault(EDITED, "countValue")
    if record.text("countCopyOf") and record.sound:
        experiment = _original_experiment(experiment, record, tables)
    return item.id, experiment, time, count, values[:own], values[own:given]


def _original_experiment(copy: str, record: Record, tables: TableReader) -> str:
    name, periods = record.text("countCopyOf"), tables.experiments.get(copy)
    if tables.version == 2:
        name = "" if name == _UNNAMED else name
        if periods and periods == (tables.experiments.get(name) if name else (Period(0.0),)):
            tables.experiments[name] = periods
            return name
    elif periods:
        *before, main = (period.conditions[0] for period in periods)
        conditions = tables.conditions
        if name in conditions and main in conditions and conditions[name].changes == conditions[main].changes:
            return tables.v1_experiment("".join(before), name)
    record.fault(
        f"this count is simulated in a copy of {name!r}, but the two differ. Give both the same changes, or write the "
        "problem again.",
        "countCopyOf",
    )
    return copy
