"""Priors that a version of PEtab lacks, as measurements; and back.

The parameter gets a flat prior on its scale, and an observable that is minus its log density on that scale. A Laplace
residual of scale 1 against a measurement below all that the observable can be then adds the log density, and a
constant, to the log-likelihood. Extra columns keep the prior, so that petabkit reads it back.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import sympy as sp

from petabkit.errors import InputError
from petabkit.problem.definition import Measurements, Observable, Parameter, Prior, Problem
from petabkit.problem.densities import DEFAULT_KIND, Density, find_prior, prior_kinds
from petabkit.problem.model.formulas import parse, symbol, unused_id
from petabkit.problem.model.operators import value_of
from petabkit.problem.noise.families import Laplace
from petabkit.problem.petab.count_rows import taken_ids
from petabkit.problem.petab.read import TableReader
from petabkit.problem.petab.records import Record
from petabkit.problem.priors import make_density, sampling_scale
from petabkit.problem.scales import to_scale
from petabkit.tables.write import format_number

_COLUMNS = "priorOf", "priorFamily", "priorValues"
_GRID = np.linspace(0.01, 0.99, 15)
"""With the bounds, one of these quantiles is well within 1 of the highest log density."""
_STARTS = 0.05, 0.95
"""The quantiles of the prior between which other tools draw their starts."""
_EDITED = (
    "this stands for a prior, but no longer agrees with the prior… columns and the parameter table. Write the problem "
    "again, or delete the column priorOf to use the tables as plain PEtab."
)


def _is_lacking(prior: Prior, version: int) -> bool:
    return not find_prior(prior.kind)[0].is_in_petab(version)


class _Carrier:
    """The observable for a parameter's prior. Raises ValueError if the prior is not one."""

    def __init__(self, parameter: Parameter, version: int, name: str) -> None:
        self.density = make_density(parameter.prior, "lin", parameter.lower, parameter.upper)
        # By a placeholder, because the model may change the parameter, and its id may be a word of another tool's.
        x = f"observableParameter1_{name}"
        if not (formula := self.density.formula(x)):
            raise ValueError(f"PEtab v{version} has no {parameter.prior.kind} prior, which {parameter.id!r} has.")
        jacobian = f" - log({x})" if version == 1 and parameter.scale != "lin" else ""
        notes = parameter.id, parameter.prior.kind, ";".join(map(format_number, parameter.prior.values))
        extras = dict(zip(_COLUMNS, notes, strict=True))
        label = f"Prior of {parameter.id}"
        self.observable = Observable(name, formula + jacobian, "1", Laplace.name, "lin", (x,), (), label, extras)

    def value(self, x: float) -> float:
        return value_of(parse(self.observable.formula).xreplace({symbol(self.observable.placeholders[0]): sp.Float(x)}))

    @property
    def least(self) -> float:
        """Nearly the least value at any floating-point number between the bounds. So it is finite beside a pole."""
        ends = self.density.lower, self.density.upper
        points = [np.nextafter(end, other) for end, other in (ends, ends[::-1]) if math.isfinite(end)]
        return float(np.nanmin([self.value(float(x)) for x in (*points, *self.density.quantile(_GRID))]))


def _start_prior(density: Density, scale: str) -> Prior:
    """Without an initialization prior, starts are drawn between the bounds, which may be infinite or far out."""
    ends = to_scale(density.quantile(_STARTS), scale).tolist()
    return Prior(DEFAULT_KIND, tuple(ends))


def _with_start_prior(item: Parameter, carried: Density | None) -> Parameter:
    if _is_lacking(item.start_prior, 1):
        carried = make_density(item.start_prior, item.scale, item.lower, item.upper)
    elif item.start_prior.kind:
        return item
    return replace(item, start_prior=_start_prior(carried, item.scale)) if carried else item


def lower_priors(problem: Problem, notes: list[str]) -> tuple[Problem, float]:
    """The problem in standard PEtab, and what to add to its log-likelihood for the true one at the nominal values."""
    version, taken = problem.version, taken_ids(problem)
    parameters, observables, rows, offset = [], dict(problem.observables), problem.measurements.rows(), 0.0
    carried = []
    for item in problem.parameters:
        density = None
        if item.estimate and _is_lacking(item.prior, version):
            try:
                carrier = _Carrier(item, version, name := unused_id(f"prior_{item.id}", taken))
            except ValueError as error:
                raise InputError(str(error)) from None
            density, observables[name], measured = carrier.density, carrier.observable, math.floor(carrier.least) - 1.0
            # Where and when the first measurement is taken, since without that there is no likelihood either.
            rows.append((name, *rows[0][1:3], measured, (item.id,), ()))
            offset += _reference_value(item, carrier, notes) - measured + math.log(2)
            item = replace(item, prior=Prior(), lower=density.lower, upper=density.upper)
            carried.append(item.id)
        parameters.append(_with_start_prior(item, density) if version == 1 and item.estimate else item)
    if not carried:
        return replace(problem, parameters=tuple(parameters)), 0.0
    starts = "The initialization priors span their central 90%."
    notes.append(
        f"PEtab v{version} lacks the priors of {', '.join(carried)}, so each is a flat prior and a Laplace residual "
        "that carries minus its log density on the parameter's scale. The posterior is the same. The offset of the "
        "log-likelihood holds at the nominal values; away from them, these rows add the change in the log prior to "
        "another tool's log-likelihood. "
        + (starts if version == 1 else "A tool that draws its starts between the bounds needs narrow ones.")
    )
    extras = problem.measurements.extra_rows() + [{}] * len(carried)
    measurements = Measurements.from_rows(rows, extras)
    return replace(problem, parameters=tuple(parameters), observables=observables, measurements=measurements), offset


def _reference_value(item: Parameter, carrier: _Carrier, notes: list[str]) -> float:
    density = carrier.density
    if density.lower <= item.nominal <= density.upper and math.isfinite(value := carrier.value(item.nominal)):
        return value
    median = float(density.quantile(0.5))
    notes.append(
        f"The prior of {item.id} has no finite log density at its nominal value, so the offset of the log-likelihood "
        f"holds at its median, {median!r}."
    )
    return carrier.value(median)


def restore_priors(
    tables: TableReader, table: Measurements, records: list[Record]
) -> tuple[Measurements, list[Record]]:
    """Undo ``lower_priors`` in what was read, after checking that the standard columns say the same as the priors."""
    carriers = {key: item for key, item in tables.observables.items() if item.extras.get("priorOf")}
    if not carriers or tables.findings.faults:
        return table, records
    rows, extras = table.rows(), table.extra_rows()
    for name, item in carriers.items():
        own = [(row, record) for row, record in zip(rows, records, strict=True) if row[0] == name]
        _restore_prior(tables, item, own)
    tables.observables = {
        key: replace(item, extras={column: cell for column, cell in item.extras.items() if column not in _COLUMNS})
        for key, item in tables.observables.items()
        if key not in carriers
    }
    kept = [index for index, row in enumerate(rows) if row[0] not in carriers]
    return Measurements.from_rows([rows[i] for i in kept], [extras[i] for i in kept]), [records[i] for i in kept]


def _restore_prior(tables: TableReader, item: Observable, rows: list[tuple[tuple, Record]]) -> None:
    record = tables.places["observable", item.id]
    kinds = [
        kind for kind, (family, _) in prior_kinds(tables.version).items() if not family.is_in_petab(tables.version)
    ]
    prior = Prior(record.choice("priorFamily", kinds, None), tuple(map(float, record.items("priorValues", ids=False))))
    flat = tables.parameters.get(record.identifier("priorOf"))
    if not record.sound or (flat and not flat.estimate):  # the row of a fixed parameter is a constant
        return
    if flat is None or flat.prior != Prior() or len(rows) != 1:
        record.fault(_EDITED, "priorOf")
        return
    try:
        carrier = _Carrier(parameter := replace(flat, prior=prior), tables.version, item.id)
    except ValueError as error:
        record.fault(str(error), "priorValues")
        return
    expected, density, ((row, place),) = carrier.observable, carrier.density, rows
    rest = item.placeholders, item.noise_formula, item.distribution, item.transformation
    if parse(item.formula) != parse(expected.formula) or rest != (expected.placeholders, "1", Laplace.name, "lin"):
        record.fault(_EDITED, "observableFormula")
    elif (density.lower, density.upper) != (flat.lower, flat.upper):
        message = f"the bounds of {flat.id} reach beyond {density.lower:g}..{density.upper:g}, where its prior is 0."
        tables.places["parameter", flat.id].fault(message, "lowerBound" if density.lower > flat.lower else "upperBound")
    elif row[4:] != ((flat.id,), ()) or not -math.inf < row[3] <= carrier.least - 0.5:
        place.fault(_EDITED, "measurement")
    elif tables.version == 2:
        tables.parameters[flat.id] = replace(parameter, scale=sampling_scale(density))
    else:
        found, written = flat.start_prior, _start_prior(density, flat.scale)
        is_ours = found.kind == written.kind and len(found.values) == 2 and np.allclose(found.values, written.values)
        tables.parameters[flat.id] = replace(parameter, start_prior=Prior() if is_ours else found)
