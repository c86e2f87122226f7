"""Count likelihoods in standard PEtab, and back.

PEtab has only normal and Laplace noise. But a Laplace residual against a measurement of 0 with scale 1/w adds -w·|f| to
the log-likelihood, and each count likelihood is a constant less two terms w·f with f ≥ 0:

    binomial, k of n             k·(-ln p)                  (n - k)·(-ln(1 - p))
    Poisson, count k             k·(μ/M - 1 - ln(μ/M))      (1 - k/M)·μ             for any M above every count
    negative binomial, size r    k·ln(1 + r/μ)              r·ln(1 + μ/r)

Extra columns keep the counts, so that petabkit reads such tables back as the count problem they stand for.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from petabkit.errors import InputError
from petabkit.problem.definition import Measurements, Observable, Problem, unused_id
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import names_in, parse, rename
from petabkit.problem.noise import COUNT_DISTRIBUTIONS
from petabkit.problem.petab.read import TableReader
from petabkit.problem.petab.records import Record
from petabkit.problem.petab.references import fixed_noise
from petabkit.tables.write import format_number

_OBSERVABLE_COLUMNS = ("countObservableId", "countDistribution", "countFormula", "countTerm", "countConstant")
_MEASUREMENT_COLUMNS = ("countRow", "countValue", "countTrials")
_TERM_FORMULAS = {
    "binomial": ("-log({f})", "-log(1 - ({f}))"),
    "poisson": ("({f})/{c} - 1 - log(({f})/{c})", "{f}"),
    "negative-binomial": ("log(1 + {c}/({f}))", "log(1 + ({f})/{c})"),
}
_EDITED = (
    "this stands for a count, but no longer agrees with the count… columns. Write the problem again, or delete the "
    "column countObservableId to use the tables as plain PEtab."
)


def _weights(distribution: str, count: float, value: float) -> tuple[float, float]:
    """``value`` is n, M or r."""
    second = {"binomial": value - count, "poisson": 1 - count / value, "negative-binomial": value}
    return count, second[distribution]


def _constant(distribution: str, count: float, value: float) -> float:
    """The log-likelihood of one count, plus its two terms."""
    if distribution == "binomial":
        part = math.lgamma(value + 1) - math.lgamma(value - count + 1)
    elif distribution == "poisson":
        part = count * (math.log(value) - 1)
    else:
        part = math.lgamma(count + value) - math.lgamma(value)
    return part - math.lgamma(count + 1)


def _renamed(observable: Observable, name: str) -> tuple[str, tuple[str, ...]]:
    """The formula and the placeholders that an observable has under another id."""
    placeholders = tuple(f"observableParameter{n}_{name}" for n in range(1, len(observable.placeholders) + 1))
    return rename(observable.formula, dict(zip(observable.placeholders, placeholders, strict=True))), placeholders


def _term(observable: Observable, name: str, term: int, constant: str) -> Observable:
    formula, placeholders = _renamed(observable, name)
    notes = (observable.id, observable.distribution, formula, str(term + 1), constant)
    return replace(
        observable,
        id=name,
        formula=_TERM_FORMULAS[observable.distribution][term].format(f=formula, c=constant),
        noise_formula=f"noiseParameter1_{name}",
        distribution="laplace",
        placeholders=placeholders,
        noise_placeholders=(f"noiseParameter1_{name}",),
        extras={**observable.extras, **dict(zip(_OBSERVABLE_COLUMNS, notes, strict=True))},
    )


def lower_counts(problem: Problem) -> tuple[Problem, float]:
    """The problem in standard PEtab, and what must be added to its log-likelihood to give the true one."""
    measured = set(problem.measurements.values["observableId"])
    counted = {key: item for key, item in problem.observables.items() if item.distribution in COUNT_DISTRIBUTIONS}
    if not counted:
        return problem, 0.0
    if unmeasured := sorted(set(counted) - measured):
        raise InputError(
            f"The count observable {unmeasured[0]!r} has no measurements, so standard PEtab cannot hold it."
        )
    fixed = {parameter.id: parameter.nominal for parameter in problem.parameters if not parameter.estimate}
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
        distribution = counted[name].distribution
        value = _row_value(counted[name], of_noise, fixed, largest[name])
        constant, trials = ("", format_number(value)) if distribution == "binomial" else (format_number(value), "")
        offset += _constant(distribution, count, value)
        for term, weight in enumerate(_weights(distribution, count, value)):
            if weight > 0:
                if (key := (name, term, constant)) not in terms:
                    terms[key] = _term(counted[name], unused_id(f"{name}_term{term + 1}", taken), term, constant)
                rows.append((terms[key].id, experiment, time, 0.0, own, (1 / weight,)))
                notes = (str(number), format_number(count), trials)
                extras.append({**extra, **dict(zip(_MEASUREMENT_COLUMNS, notes, strict=True))})
                offset += math.log(2 / weight)
    observables = {key: item for key, item in problem.observables.items() if key not in counted}
    observables |= {item.id: item for item in terms.values()}
    lowered = replace(problem, observables=observables, measurements=Measurements.from_rows(rows, extras))
    return _without_unused(lowered, problem, counted, fixed), offset


def _row_value(observable: Observable, of_noise: tuple, fixed: dict[str, float], largest_count: float) -> float:
    if observable.distribution == "poisson":
        return 10.0 ** math.ceil(math.log10(2 * largest_count + 1))
    value = fixed_noise(observable, of_noise, fixed)
    if value is None:
        raise InputError(
            f"Standard PEtab cannot express the negative binomial of {observable.id!r}, because its size is not a "
            "fixed number. Fix the size to export it."
        )
    return value


def _without_unused(
    lowered: Problem, original: Problem, counted: Mapping[str, Observable], fixed: dict[str, float]
) -> Problem:
    """Write the fixed sizes and numbers of trials as numbers; PEtab allows no parameter that nothing reads."""
    held_out = original.held_out
    if held_out:
        rows = [
            (*row[:5], _numeric_noise(counted[row[0]], row[5], fixed)) if row[0] in counted else row
            for row in held_out.rows()
        ]
        held_out = Measurements.from_rows(rows, held_out.extra_rows())
    formulas = [text for item in lowered.observables.values() for text in (item.formula, item.noise_formula)]
    formulas += [text for item in lowered.conditions.values() for text in item.changes.values()]
    used = (
        {name for text in formulas for name in names_in(parse(text))}
        | equations_of(lowered.sbml).ids
        | {*lowered.aliases}
    )
    used |= {
        item
        for table in (lowered.measurements, held_out)
        if table
        for row in table.rows()
        for item in (*row[4], *row[5])
    }
    parameters = tuple(item for item in lowered.parameters if item.estimate or item.id in used)
    return replace(lowered, parameters=parameters, held_out=held_out)


def _numeric_noise(observable: Observable, of_noise: tuple, fixed: dict[str, float]) -> tuple[float, ...]:
    return () if observable.distribution == "poisson" else (_row_value(observable, of_noise, fixed, 0.0),)


def restore_counts(
    tables: TableReader, table: Measurements, records: list[Record]
) -> tuple[Measurements, list[Record]]:
    """Undo ``lower_counts`` in what was read, after checking that the standard columns say the same as the counts."""
    terms = {key: item for key, item in tables.observables.items() if item.extras.get("countObservableId")}
    if not terms or tables.findings.faults:
        return table, records
    for name, item in terms.items():
        record = tables.places["observable", name]
        del tables.observables[name]
        if original := _original_observable(item, record):
            if tables.observables.setdefault(original.id, original) != original:
                record.fault(_EDITED, "countFormula")
            tables.places["observable", original.id] = record
    if tables.findings.faults:
        tables.findings.unreadable.add("observable")
        return table, records
    groups: dict[object, list[tuple[tuple, dict[str, str], Record]]] = {}
    for index, (row, extra, record) in enumerate(zip(table.rows(), table.extra_rows(), records, strict=True)):
        key = (id(record.sheet), extra.get("countRow")) if row[0] in terms else index
        groups.setdefault(key, []).append((row, extra, record))
    rows = [_original_row(group, terms) if group[0][0][0] in terms else group[0][0] for group in groups.values()]
    extras = [{k: v for k, v in group[0][1].items() if k not in _MEASUREMENT_COLUMNS} for group in groups.values()]
    return Measurements.from_rows(rows, extras), [group[0][2] for group in groups.values()]


def _original_observable(item: Observable, record: Record) -> Observable | None:
    name, distribution = (
        record.identifier("countObservableId"),
        record.choice("countDistribution", COUNT_DISTRIBUTIONS, None),
    )
    formula, term = record.formula("countFormula"), record.number("countTerm")
    constant = format_number(record.number("countConstant", required=distribution != "binomial"))
    if not record.sound:
        return None
    extras = {key: value for key, value in item.extras.items() if key not in _OBSERVABLE_COLUMNS}
    stated = replace(item, id=name, formula=formula, distribution=distribution, extras=extras)
    expected = _term(stated, item.id, int(term == 2), constant)
    same = all(parse(getattr(expected, part)) == parse(getattr(item, part)) for part in ("formula", "noise_formula"))
    if not same or (item.distribution, item.transformation) != ("laplace", "lin"):
        record.fault(_EDITED, "observableFormula")
        return None
    formula, placeholders = _renamed(stated, name)
    noise = () if distribution == "poisson" else (f"noiseParameter1_{name}",)
    return replace(
        stated, formula=formula, placeholders=placeholders, noise_formula=(*noise, "1")[0], noise_placeholders=noise
    )


def _original_row(group: list[tuple[tuple, dict[str, str], Record]], terms: Mapping[str, Observable]) -> tuple:
    (name, experiment, time, _, own, _), _, record = group[0]
    notes = terms[name].extras
    original, distribution = notes["countObservableId"], notes["countDistribution"]
    count = record.number("countValue")
    value = (
        record.number("countTrials") if distribution == "binomial" else float(notes["countConstant"].replace(",", "."))
    )
    wanted = {term: w for term, w in enumerate(_weights(distribution, count, value or math.nan), 1) if w > 0}
    for row, _, other in group:
        term = terms[row[0]].extras
        weight = wanted.pop(int(float(term["countTerm"])), math.nan)
        scale = row[5][0] if len(row[5]) == 1 and isinstance(row[5][0], float) else math.nan
        same_row = (term["countObservableId"], *row[1:5]) == (original, experiment, time, 0.0, own)
        if record.sound and not (same_row and math.isclose(weight * scale, 1, rel_tol=1e-6)):
            other.fault(_EDITED, "countValue")
    if wanted and record.sound:
        record.fault(_EDITED, "countRow")
    return original, experiment, time, count, own, () if distribution == "poisson" else (value,)
