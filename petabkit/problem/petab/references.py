"""Checks of a problem's tables against each other and against the model."""

from __future__ import annotations

import math
from collections.abc import Iterable

import sympy as sp

from petabkit.errors import Fault, choices
from petabkit.problem.definition import Measurements, Observable
from petabkit.problem.model.equations import Equations
from petabkit.problem.model.formulas import TIME, names_in, parse, symbol
from petabkit.problem.model.operators import value_of
from petabkit.problem.petab.read import TableReader
from petabkit.problem.petab.records import Record


def _names(formula: str) -> set[str]:
    return names_in(parse(formula)) if formula else set()


class ReferenceChecker:
    """``equations`` is None if the model could not be read."""

    def __init__(self, tables: TableReader, equations: Equations | None) -> None:
        self.tables, self.equations = tables, equations
        self.alias = {name: target for name, (target, _) in tables.aliases.items() if target}
        self.targets = {self._real(target) for item in tables.conditions.values() for target in item.changes}
        self.in_model = {*equations.ids, *self.alias} if equations else set()
        self.known = {*self.in_model, *tables.parameters, *self.targets, TIME.name}
        self.observed = {name for item in tables.observables.values() for name in self._read_by(item)}
        self.used = set(self.observed)
        self.fixed = {name: item.nominal for name, item in tables.parameters.items() if not item.estimate}

    def check(self, measured: list[tuple[Measurements, list[Record]]], model_file: str) -> None:
        """Adds to the tables' findings."""
        self._check_aliases()
        self._check_observables()
        self._check_conditions()
        self._check_experiments()
        for measurements, records in measured:
            self._check_measurements(measurements, records)
        self._check_parameters(model_file)

    def _real(self, name: str) -> str:
        return self.alias.get(name, name)

    @staticmethod
    def _read_by(observable: Observable) -> set[str]:
        return _names(observable.formula) | _names(observable.noise_formula)

    def _can_check(self, *kinds: str) -> bool:
        return not self.tables.findings.unreadable.intersection(kinds)

    def _require(self, record: Record, column: str, names: Iterable[str], known: Iterable[str], what: str) -> None:
        known = set(known)
        for name in sorted(set(names) - known - {""}):
            record.fault(f"{name!r} is not {what}. {choices(name, sorted(known))}", column)

    def _check_aliases(self) -> None:
        for name, target in self.alias.items():
            record = self.tables.places["alias", name]
            if self.equations:
                self._require(record, "modelEntityId", [target], self.equations.ids, "in the model")
                if name != target and name in self.equations.ids:
                    record.fault(f"{name!r} is another quantity of the model.", "petabEntityId")

    def _check_observables(self) -> None:
        if not self._can_check("model", "parameter", "condition", "mapping"):
            return
        what = "in the model, the parameter table or the placeholders"
        for name, item in self.tables.observables.items():
            record = self.tables.places["observable", name]
            known = {*self.known, *item.placeholders}
            self._require(record, "observableFormula", _names(item.formula), known, what)
            readable = {*known, *item.noise_placeholders, name}
            self._require(record, "noiseFormula", _names(item.noise_formula), readable, what)

    def _check_conditions(self) -> None:
        tables = self.tables
        reported = set()
        for name, condition in tables.conditions.items():
            for target, formula in condition.changes.items():
                record = tables.places["change", name, target]
                self.used |= _names(formula)
                if tables.version == 2 or target not in reported:
                    self._check_target(record, "targetId" if tables.version == 2 else target, target)
                    reported.add(target)
                if self._can_check("model", "parameter", "mapping"):
                    column = "targetValue" if tables.version == 2 else target
                    self._require(record, column, _names(formula), self.known, "in the parameter table or the model")

    def _check_target(self, record: Record, column: str, target: str) -> None:
        real = self._real(target)
        if real in map(self._real, self.tables.parameters):
            record.fault(f"{target!r} is in the parameter table too; it can be set in only one of them.", column)
        elif self.equations and self.equations.cannot_be_set(real):
            record.fault(f"{target!r} is computed by a rule of the model and cannot be set.", column)
        elif self._can_check("model", "observable", "mapping") and target not in self.observed:
            self._require(record, column, [target], self.in_model, "in the model")

    def _check_experiments(self) -> None:
        tables = self.tables
        for name, periods in tables.experiments.items():
            for number, period in enumerate(periods if tables.version == 2 else ()):
                changed: set[str] = set()
                for condition in period.conditions:
                    record = tables.places["period", name, period.start, condition]
                    if condition not in tables.conditions:
                        if self._can_check("condition"):
                            self._require(record, "conditionId", [condition], tables.conditions, "a condition")
                        continue
                    changes = tables.conditions[condition].changes
                    if twice := changed & set(map(self._real, changes)):
                        record.fault(f"two conditions change {min(twice)!r} at the same time.", "conditionId")
                    changed |= set(map(self._real, changes))
                    read = {item for formula in changes.values() for item in _names(formula)}
                    if number == 0 and (early := (read & self.known) - {*tables.parameters, TIME.name}):
                        message = f"{condition} reads {min(early)!r}, but a first period can only read "
                        message += "the parameter table."
                        record.fault(message, "conditionId")

    def _check_measurements(self, measurements: Measurements, records: list[Record]) -> None:
        tables = self.tables
        for (name, experiment, time, value, own, of_noise), record in zip(measurements.rows(), records, strict=True):
            self._check_experiment_of(record, experiment, time)
            self.used |= {item for item in (*own, *of_noise) if isinstance(item, str)}
            if name not in tables.observables:
                if self._can_check("observable"):
                    self._require(record, "observableId", [name], tables.observables, "an observable")
                continue
            observable = tables.observables[name]
            if not tables.places["observable", name].sound:
                continue
            self._check_overrides(record, "observableParameters", own, observable.placeholders)
            self._check_overrides(record, "noiseParameters", of_noise, observable.noise_placeholders)
            if record.sound:
                self._check_value(record, observable, value, of_noise)
                self._check_outputs_are_set(record, observable, experiment, time)

    def _check_experiment_of(self, record: Record, experiment: str, time: float) -> None:
        tables = self.tables
        if tables.version == 1 and self._can_check("condition"):
            for period in tables.experiments[experiment]:
                column = "simulationConditionId" if math.isfinite(period.start) else "preequilibrationConditionId"
                self._require(record, column, period.conditions, tables.conditions, "a condition")
        if experiment in tables.experiments:
            start = min(period.start for period in tables.experiments[experiment] if math.isfinite(period.start))
            if time < start:
                record.fault(f"time {time:g} is before the simulation starts, at {start:g}.", "time")
        elif self._can_check("experiment"):
            self._require(record, "experimentId", [experiment], filter(None, tables.experiments), "an experiment")
        else:
            record.sound = False

    def _check_overrides(self, record: Record, column: str, given: tuple, placeholders: tuple[str, ...]) -> None:
        if len(given) != len(placeholders):
            wanted = f"{len(placeholders)} ({', '.join(placeholders)})" if placeholders else "none"
            held = f"there are {len(given)} values" if given else "the cell is blank"
            record.fault(f"{held}, but the observable takes {wanted}.", column)
        if self._can_check("model", "parameter", "condition"):
            names = [item for item in given if isinstance(item, str)]
            self._require(record, column, names, self.known - {TIME.name}, "in the parameter table")

    def _check_value(self, record: Record, observable: Observable, value: float, of_noise: tuple) -> None:
        if math.isinf(value):
            record.fault("a measurement must be finite.", "measurement")
        elif observable.transformation != "lin" and value <= 0:
            record.fault(f"{value:g} is not above 0, which noise on a log scale needs.", "measurement")
        elif observable.family.is_count and (value < 0 or not value.is_integer()):
            record.fault(f"{value:g} is not a count, which {observable.distribution} noise needs.", "measurement")
        if found := observable.family.check(value, fixed_noise(observable, of_noise, self.fixed), record.extras()):
            noise_column = "noiseParameters" if of_noise else "observableId"
            record.fault(found[0], noise_column if found[1] == "noise" else found[1])

    def _check_outputs_are_set(self, record: Record, observable: Observable, experiment: str, time: float) -> None:
        """A quantity that is only in the condition table has no value where no condition sets it."""
        tables = self.tables
        if not self._can_check("model", "parameter", "condition"):
            return
        needed = (self._read_by(observable) & self.targets) - self.in_model - set(tables.parameters)
        periods = [period for period in tables.experiments[experiment] if period.start <= time]
        for period in periods[-1:] if tables.version == 1 else periods:
            for name in period.conditions:
                needed -= set(tables.conditions[name].changes) if name in tables.conditions else needed
        for name in sorted(needed):
            record.fault(f"{observable.id} reads {name!r}, which no condition of this row sets.", "observableId")

    def _check_parameters(self, model_file: str) -> None:
        """Last, because it needs to know which ids the other tables use."""
        tables, equations = self.tables, self.equations
        if equations is None:
            return
        for name in tables.parameters:
            record, real = tables.places["parameter", name], self._real(name)
            if equations.cannot_be_set(real):
                record.fault(f"{name!r} is computed by a rule of the model and cannot be set.", "parameterId")
            elif real in equations.ids and not equations.is_parameter(real):
                record.fault(f"{name!r} is not a parameter of the model. Set it in the condition table.", "parameterId")
            elif real not in equations.ids and name not in self.used and not tables.findings.unreadable:
                hint = choices(name, filter(equations.is_parameter, equations.constants))
                record.fault(f"{name!r} is not in the model, and no table uses it. {hint}", "parameterId")
        if not self._can_check("parameter", "condition"):
            return
        given = {*map(self._real, tables.parameters), *self.targets}
        for name in equations.unset:
            if name not in given and equations.is_species(name):
                tables.findings.warnings.append(Fault(f"{name!r} has no initial value and starts at 0.", model_file))
            elif name not in given and name in {*equations.used, *map(self._real, self.used)}:
                tables.findings.faults.append(Fault(f"{name!r} has no value, here or in the tables.", model_file))


def fixed_noise(observable: Observable, overrides: tuple, fixed: dict[str, float]) -> float | None:
    """The value of a row's noise formula, or None if it depends on what is estimated or simulated."""
    pairs = zip(observable.noise_placeholders, overrides, strict=True)
    values = fixed | {name: fixed.get(item, item) for name, item in pairs}
    formula = parse(observable.noise_formula)
    needed = {name: values.get(name) for name in names_in(formula)}
    if not all(isinstance(value, float) for value in needed.values()):
        return None
    return value_of(formula.xreplace({symbol(name): sp.Float(value) for name, value in needed.items()}))
