"""Count likelihoods in standard PEtab, and back.

PEtab has only normal and Laplace noise. But a Laplace residual against a measurement of 0 with scale 1/w adds -w·|f| to
the log-likelihood, and each count likelihood is a constant less some terms w·f with f ≥ 0: its family's ``terms``.

Those need a fixed size, and cost other tools no further simulation. ``count_rows`` has the form for any other count.

Extra columns keep the counts, so that petabkit reads such tables back as the count problem they stand for.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from petabkit.errors import InputError
from petabkit.problem.definition import Measurements, Observable, Problem
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import parse, rename, unused_id
from petabkit.problem.noise import NOISES, Noise
from petabkit.problem.noise.families import Laplace
from petabkit.problem.petab import count_rows
from petabkit.problem.petab.count_rows import EDITED
from petabkit.problem.petab.read import TableReader
from petabkit.problem.petab.records import Record
from petabkit.problem.petab.references import fixed_noise
from petabkit.tables.write import format_number

_OBSERVABLE_COLUMNS = ("countObservableId", "countDistribution", "countFormula", "countTerm", "countConstant")
_MEASUREMENT_COLUMNS = ("countRow", "countValue", "countTrials")
_Group = list[tuple[tuple, dict[str, str], Record]]
"""The rows that stand for one measurement, each with its extra columns and its place."""
_WEIGHT_TOLERANCE = 1e-6
"""Relative. A spreadsheet that saves the tables again may round the scales."""


def _renamed(observable: Observable, name: str) -> tuple[str, tuple[str, ...]]:
    """The formula and the placeholders that an observable has under another id."""
    placeholders = tuple(f"observableParameter{n}_{name}" for n in range(1, len(observable.placeholders) + 1))
    return rename(observable.formula, dict(zip(observable.placeholders, placeholders, strict=True))), placeholders


def _term(observable: Observable, name: str, term: int, constant: str) -> Observable:
    formula, placeholders = _renamed(observable, name)
    repeat, position = divmod(term, len(observable.family.terms))
    notes = (observable.id, observable.distribution, formula, str(term + 1), constant)
    return replace(
        observable,
        id=name,
        formula=observable.family.terms[position].format(f=formula, c=constant, j=repeat),
        noise_formula=f"noiseParameter1_{name}",
        distribution=Laplace.name,
        placeholders=placeholders,
        noise_placeholders=(f"noiseParameter1_{name}",),
        extras={**observable.extras, **dict(zip(_OBSERVABLE_COLUMNS, notes, strict=True))},
    )


def lower_counts(problem: Problem, notes: list[str]) -> tuple[Problem, float]:
    """The problem in standard PEtab, and what must be added to its log-likelihood to give the true one."""
    counted = {k: item for k, item in problem.observables.items() if problem.version not in item.family.petab_versions}
    if not counted:
        return problem, 0.0
    if unmeasured := sorted(set(counted) - set(problem.measurements.values["observableId"])):
        raise InputError(
            f"The count observable {unmeasured[0]!r} has no measurements, so standard PEtab cannot hold it."
        )
    notes.append(
        "PEtab has no count likelihoods, so each count is written as one or two Laplace residuals that carry minus its "
        "log probability. The counts are in the count… columns."
    )
    fixed = {parameter.id: parameter.nominal for parameter in problem.parameters if not parameter.estimate}
    cells = {(row[0], row[5]) for row in problem.all_rows() if row[0] in counted and counted[row[0]].family.row_size}
    whole = {
        key for key, cell in cells if not counted[key].family.terms or fixed_noise(counted[key], cell, fixed) is None
    }
    problem, of_rows = count_rows.lower(problem, whole, fixed, notes)
    problem, of_terms = _lower_terms(problem, {key: item for key, item in counted.items() if key not in whole}, fixed)
    used = {*problem.ids_read(), *equations_of(problem.sbml).ids, *problem.aliases}
    parameters = tuple(item for item in problem.parameters if item.estimate or item.id in used)
    return replace(problem, parameters=parameters), of_rows + of_terms


def _lower_terms(problem: Problem, counted: dict[str, Observable], fixed: dict[str, float]) -> tuple[Problem, float]:
    standard = {key: item for key, item in problem.observables.items() if key not in counted}
    largest = problem.measurements.values.groupby("observableId")["measurement"].max()
    taken = {*problem.observables, *problem.conditions, *(parameter.id for parameter in problem.parameters)}
    terms: dict[tuple[str, int, str], Observable] = {}
    rows, extras, offset = [], [], 0.0
    table = problem.measurements
    for number, (row, extra) in enumerate(zip(table.rows(), table.extra_rows(), strict=True), 1):
        name, experiment, time, count, own, of_noise = row
        if name not in counted:
            rows.append(row)
            extras.append(extra)
            continue
        family, value = counted[name].family, _row_value(counted[name], of_noise, fixed, largest[name])
        constant, trials = ("", format_number(value)) if family.has_trials else (format_number(value), "")
        weights, remainder = family.term_weights(count, value, extra)
        offset += remainder
        for term, weight in enumerate(weights):
            if weight > 0:
                if (key := (name, term, constant)) not in terms:
                    terms[key] = _term(counted[name], unused_id(f"{name}_term{term + 1}", taken), term, constant)
                rows.append((terms[key].id, experiment, time, 0.0, own, (1 / weight,)))
                notes = (str(number), format_number(count), trials)
                extras.append({**extra, **dict(zip(_MEASUREMENT_COLUMNS, notes, strict=True))})
                offset += math.log(2 / weight)

    def with_numbers(row: tuple) -> tuple:
        """A held-out row's size or number of trials as a number, since PEtab allows no parameter that nothing reads."""
        item = counted.get(row[0])
        return (*row[:5], _noise_cell(item.family, _row_value(item, row[5], fixed, 0.0))) if item else row

    lowered = replace(
        problem,
        observables=standard | {item.id: item for item in terms.values()},
        measurements=Measurements.from_rows(rows, extras),
        held_out=problem.held_out and problem.held_out.with_rows(with_numbers),
    )
    return lowered, offset


def _row_value(observable: Observable, of_noise: tuple, fixed: dict[str, float], largest_count: float) -> float:
    family = observable.family
    refusal = f"Standard PEtab cannot express the {family.name.replace('-', ' ')} of {observable.id!r}"
    if not family.terms:
        raise InputError(f"{refusal}.")
    if (value := family.term_value(fixed_noise(observable, of_noise, fixed), largest_count)) is None:
        what = family.parameter
        raise InputError(f"{refusal}, because its {what} is not a fixed number. Fix the {what} to export it.")
    return value


def _noise_cell(family: type[Noise], value: float) -> tuple[float, ...]:
    return (value,) if family.parameter else ()


def restore_counts(
    tables: TableReader, table: Measurements, records: list[Record]
) -> tuple[Measurements, list[Record]]:
    """Undo ``lower_counts`` in what was read, after checking that the standard columns say the same as the counts."""
    if tables.findings.faults or not any(item.extras.get("countObservableId") for item in tables.observables.values()):
        return table, records
    table, records = _restore_terms(tables, count_rows.restore(tables, table, records), records)
    for name, item in tables.observables.items():
        tables.observables[name] = replace(item, extras=_without(item.extras, _OBSERVABLE_COLUMNS))
    extras = [_without(extra, _MEASUREMENT_COLUMNS) for extra in table.extra_rows()]
    return Measurements.from_rows(table.rows(), extras), records


def _without(extras: Mapping[str, str], columns: tuple[str, ...]) -> dict[str, str]:
    return {key: value for key, value in extras.items() if key not in (*columns, *count_rows.COLUMNS)}


def _restore_terms(
    tables: TableReader, table: Measurements, records: list[Record]
) -> tuple[Measurements, list[Record]]:
    terms = {key: item for key, item in tables.observables.items() if item.extras.get("countObservableId")}
    if not terms or tables.findings.faults:
        return table, records
    for name, item in terms.items():
        record = tables.places["observable", name]
        del tables.observables[name]
        if original := _original_observable(item, record):
            if tables.observables.setdefault(original.id, original) != original:
                record.fault(EDITED, "countFormula")
            tables.places["observable", original.id] = record
    if tables.findings.faults:
        tables.findings.unreadable.add("observable")
        return table, records
    groups: dict[object, _Group] = {}
    for index, (row, extra, record) in enumerate(zip(table.rows(), table.extra_rows(), records, strict=True)):
        key = (id(record.sheet), extra.get("countRow")) if row[0] in terms else index
        groups.setdefault(key, []).append((row, extra, record))
    firsts = [group[0] for group in groups.values()]
    rows = [_original_row(item, terms, tables) if item[0][0][0] in terms else item[0][0] for item in groups.values()]
    return Measurements.from_rows(rows, [extra for _, extra, _ in firsts]), [record for _, _, record in firsts]


def _original_observable(item: Observable, record: Record) -> Observable | None:
    name = record.identifier("countObservableId")
    family = NOISES[record.choice("countDistribution", [key for key in NOISES if NOISES[key].terms], None)]
    formula, term = record.formula("countFormula"), record.number("countTerm")
    constant = format_number(record.number("countConstant", required=not family.has_trials))
    if not record.sound:
        return None
    extras = _without(item.extras, _OBSERVABLE_COLUMNS)
    stated = replace(item, id=name, formula=formula, distribution=family.name, extras=extras)
    expected = _term(stated, item.id, int(term) - 1 if term.is_integer() else 0, constant)
    same = all(parse(getattr(expected, part)) == parse(getattr(item, part)) for part in ("formula", "noise_formula"))
    if not same or (item.distribution, item.transformation) != (Laplace.name, "lin"):
        record.fault(EDITED, "observableFormula")
        return None
    formula, placeholders = _renamed(stated, name)
    noise = (f"noiseParameter1_{name}",) if family.parameter else ()
    formulas = {"formula": formula, "noise_formula": (*noise, "1")[0]}
    return replace(stated, **formulas, placeholders=placeholders, noise_placeholders=noise)


def _original_row(group: _Group, terms: Mapping[str, Observable], tables: TableReader) -> tuple:
    (name, experiment, time, _, own, _), extra, record = group[0]
    notes = terms[name].extras
    original, count = notes["countObservableId"], record.number("countValue")
    family = tables.observables[original].family
    value = record.number("countTrials") if family.has_trials else float(notes["countConstant"].replace(",", "."))
    try:
        weights = family.term_weights(count, value or math.nan, extra)[0]
    except (ValueError, OverflowError, KeyError):  # edited to what the family cannot be
        weights = ()
    wanted = {term: weight for term, weight in enumerate(weights, 1) if weight > 0}
    for row, _, other in group:
        term = terms[row[0]].extras
        weight = wanted.pop(int(float(term["countTerm"])), math.nan)
        scale = row[5][0] if len(row[5]) == 1 and isinstance(row[5][0], float) else math.nan
        same_row = (term["countObservableId"], *row[1:5]) == (original, experiment, time, 0.0, own)
        if record.sound and not (same_row and math.isclose(weight * scale, 1, rel_tol=_WEIGHT_TOLERANCE)):
            other.fault(EDITED, "countValue")
    if wanted and record.sound:
        record.fault(EDITED, "countRow")
    return original, experiment, time, count, own, _noise_cell(family, value)
