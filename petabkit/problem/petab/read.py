"""PEtab's tables, v1 and v2, into parameters, observables, conditions, experiments and measurements.

Each row is checked on its own here; ``references`` checks the tables against each other and the model.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from petabkit.errors import InputError
from petabkit.problem import priors
from petabkit.problem.definition import ORIGIN_COLUMN, Condition, Measurements, Observable, Parameter, Period, Prior
from petabkit.problem.densities import DEFAULT_KIND, prior_kinds
from petabkit.problem.model.formulas import IDENTIFIER, NUMBER, RESERVED, unused_id
from petabkit.problem.noise import noise_kinds
from petabkit.problem.petab.records import Findings, Record, read_sheets
from petabkit.problem.petab.sources import File
from petabkit.tables.cells.dates import parse_date

_TRUTH = {"1": True, "1.0": True, "1,0": True, "true": True, "0": False, "0.0": False, "0,0": False, "false": False}
_SCALES = tuple(priors.LOG_OF_BASE)
_V1_PRIOR_COLUMNS = [(f"{use}PriorType", f"{use}PriorParameters") for use in ("objective", "initialization")]


class TableReader:
    """Reads the tables of one problem, and keeps the row that each thing came from."""

    def __init__(self, version: int, findings: Findings) -> None:
        self.version, self.findings = version, findings
        self.parameters: dict[str, Parameter] = {}
        self.observables: dict[str, Observable] = {}
        self.conditions: dict[str, Condition] = {}
        self.experiments: dict[str, tuple[Period, ...]] = {}
        self.aliases: dict[str, tuple[str, str]] = {}
        self.places: dict[tuple[Any, ...], Record] = {}

    def _records(self, files: list[File], kind: str, required: Sequence[str], optional: Sequence[str]) -> list[Record]:
        sheets = read_sheets(files, kind, required, optional, self.findings)
        for sheet in sheets:
            sheet.warn_of_lookalikes()
        return [record for sheet in sheets for record in sheet.records()]

    def _is_new(self, record: Record, column: str, kind: str, *key: Any) -> bool:
        earlier = self.places.setdefault((kind, *key), record)
        if earlier is not record and (earlier.sheet is record.sheet or earlier.cells != record.cells):
            where = "" if earlier.sheet is record.sheet else f" of {earlier.sheet.table.source}"
            record.fault(f"{key[-1]!r} is given already in row {earlier.row}{where}.", column)
        return earlier is record

    def read_parameters(self, files: list[File]) -> None:
        optional = ["parameterName", "lowerBound", "upperBound", "nominalValue"]
        required = ["parameterId", "estimate"]
        if self.version == 1:
            required.append("parameterScale")
            optional += [column for columns in _V1_PRIOR_COLUMNS for column in columns]
        else:
            optional += ["priorDistribution", "priorParameters"]
        for record in self._records(files, "parameter", required, optional):
            parameter = self._parameter(record)
            if parameter.id and self._is_new(record, "parameterId", "parameter", parameter.id):
                self.parameters[parameter.id] = parameter

    def _parameter(self, record: Record) -> Parameter:
        name = record.identifier("parameterId")
        if name.lower() in RESERVED:
            record.fault(f"{name!r} is a reserved word in PEtab.", "parameterId")
        estimate = _TRUTH.get(record.text("estimate").lower())
        if estimate is None:
            record.fault(f"{record.text('estimate')!r} must be 1 or 0 (true or false).", "estimate")
        parameter = Parameter(
            name,
            record.number("nominalValue", required=estimate is False),
            bool(estimate),
            record.number("lowerBound", required=bool(estimate)),
            record.number("upperBound", required=bool(estimate)),
            record.choice("parameterScale", _SCALES, None) if self.version == 1 else "lin",
            name=record.text("parameterName"),
            extras=record.extras(),
        )
        return self._with_priors(parameter, record) if estimate else parameter

    def _with_priors(self, parameter: Parameter, record: Record) -> Parameter:
        lower, upper = parameter.lower, parameter.upper
        has_prior = any(record.optional(column) for column, _ in _V1_PRIOR_COLUMNS)
        if lower > upper:
            message = f"the lower bound of {parameter.id}, {lower:g}, is above its upper bound, {upper:g}."
            record.fault(message, "lowerBound")
        elif lower == upper:
            record.fault(f"both bounds of {parameter.id} are {lower:g}. To fix it, do not estimate it.", "lowerBound")
        elif parameter.scale != "lin" and (lower < 0 or (lower == 0 and not has_prior)):
            unless = ", unless it has a prior" if lower == 0 else ""
            record.fault(f"{parameter.id} is on a log scale, so its lower bound must be above 0{unless}.", "lowerBound")
        elif parameter.nominal < lower or parameter.nominal > upper:
            record.warn(f"the nominal value of {parameter.id} is outside its bounds.", "nominalValue")
        if self.version == 1:
            prior, start = (self._prior(record, *columns, parameter) for columns in _V1_PRIOR_COLUMNS)
            return replace(parameter, prior=prior, start_prior=start)
        prior = self._prior(record, "priorDistribution", "priorParameters", parameter)
        scale = priors.sampling_scale(priors.make_density(prior, "lin", lower, upper)) if record.sound else "lin"
        return replace(parameter, prior=prior, scale=scale)

    def _prior(self, record: Record, kind_column: str, values_column: str, parameter: Parameter) -> Prior:
        kind = record.choice(kind_column, list(prior_kinds(self.version)), "")
        values = tuple(map(float, record.items(values_column, ids=False)))
        if values and not record.optional(kind_column):
            if self.version == 2:
                record.fault("there are prior values, but no distribution.", kind_column)
            kind = DEFAULT_KIND
        prior = Prior(kind, values)
        if record.sound:
            try:
                priors.make_density(prior, parameter.scale, parameter.lower, parameter.upper)
            except ValueError as error:
                record.fault(str(error), values_column)
        return prior

    def read_observables(self, files: list[File]) -> None:
        required = ["observableId", "observableFormula", "noiseFormula"]
        own = ["observableTransformation"] if self.version == 1 else ["observablePlaceholders", "noisePlaceholders"]
        for record in self._records(files, "observable", required, ["observableName", "noiseDistribution", *own]):
            observable = self._observable(record)
            if observable.id and self._is_new(record, "observableId", "observable", observable.id):
                self.observables[observable.id] = observable

    def _observable(self, record: Record) -> Observable:
        name = record.identifier("observableId")
        known = noise_kinds(self.version)
        family, scale = known[record.choice("noiseDistribution", list(known), Observable.distribution)]
        if self.version == 1:
            scale = record.choice("observableTransformation", _SCALES, "lin")
        if family.is_count and scale != "lin":
            record.fault("counts cannot be transformed.", "observableTransformation")
        formula = record.formula("observableFormula")
        noise = record.formula("noiseFormula") if family.parameter or record.optional("noiseFormula") else "1"
        if self.version == 1:
            own = _numbered_placeholders(record, f"{formula} {noise}", "observable", name)
            of_noise = _numbered_placeholders(record, noise, "noise", name)
        else:
            own, of_noise = (tuple(map(str, record.items(f"{use}Placeholders"))) for use in ("observable", "noise"))
        label = record.text("observableName")
        return Observable(name, formula, noise, family.name, scale, own, of_noise, label, record.extras())

    def read_conditions(self, files: list[File]) -> None:
        if self.version == 2:
            for record in self._records(files, "condition", ["conditionId", "targetId", "targetValue"], []):
                name, target = record.identifier("conditionId"), record.identifier("targetId")
                changes = dict(self.conditions[name].changes) if name in self.conditions else {}
                if self._is_new(record, "targetId", "change", name, target):
                    changes[target] = record.formula("targetValue")
                self.conditions[name] = Condition(name, changes, self.aliases.get(name, ("", ""))[1])
            return
        for sheet in read_sheets(files, "condition", ["conditionId"], ["conditionName"], self.findings):
            for record in sheet.records():
                name = record.identifier("conditionId")
                if self._is_new(record, "conditionId", "condition", name):
                    changes = {target: _v1_value(record, target) for target in sheet.others if record.optional(target)}
                    self.places |= {("change", name, target): record for target in changes}
                    self.conditions[name] = Condition(name, changes, record.text("conditionName"))

    def read_experiments(self, files: list[File]) -> None:
        starts: dict[str, dict[float, list[str]]] = {}
        for record in self._records(files, "experiment", ["experimentId", "time", "conditionId"], []):
            name, time = record.identifier("experimentId"), record.number("time")
            condition = record.identifier("conditionId", required=False)
            if time == math.inf:
                record.fault("a period cannot start at inf.", "time")
            periods = starts.setdefault(name, {})
            if time < math.inf and self._is_new(record, "conditionId", "period", name, time, condition):
                periods.setdefault(time, []).extend([condition] if condition else [])
        for name, periods in starts.items():
            if not any(map(math.isfinite, periods)):
                periods[0.0] = []
            self.experiments[name] = tuple(Period(time, tuple(periods[time])) for time in sorted(periods))

    def read_mapping(self, files: list[File]) -> None:
        for record in self._records(files, "mapping", ["petabEntityId"], ["modelEntityId", "name"]):
            name = record.identifier("petabEntityId")
            if self._is_new(record, "petabEntityId", "alias", name):
                self.aliases[name] = record.optional("modelEntityId"), record.text("name")

    def read_measurements(self, files: list[File]) -> tuple[Measurements, list[Record]]:
        required = ["observableId", "time", "measurement", *(["simulationConditionId"] if self.version == 1 else [])]
        optional = ["observableParameters", "noiseParameters"]
        optional += ["preequilibrationConditionId"] if self.version == 1 else ["experimentId", "modelId"]
        records = self._records(files, "measurement", required, optional)
        rows = [
            (
                record.identifier("observableId"),
                self._experiment_of(record),
                record.number("time"),
                record.number("measurement"),
                record.items("observableParameters"),
                record.items("noiseParameters"),
            )
            for record in records
        ]
        extras = [record.extras() for record in records]
        _normalise_origin(records, extras)
        return Measurements.from_rows(rows, extras), records

    def _experiment_of(self, record: Record) -> str:
        if self.version == 2:
            name = record.identifier("experimentId", required=False)
            if not name:
                self.experiments[""] = (Period(0.0),)
            return name
        main = record.identifier("simulationConditionId")
        return self.v1_experiment(record.identifier("preequilibrationConditionId", required=False), main)

    def v1_experiment(self, before: str, main: str) -> str:
        """The id for a pre-equilibration condition, or a blank, and a simulation condition. It is added if need be."""
        periods = (*([Period(-math.inf, (before,))] if before else []), Period(0.0, (main,)))
        name = f"{main}_after_{before}" if before else main
        taken = {*self.conditions} if before else set()
        while name in taken or self.experiments.setdefault(name, periods) != periods:
            name = unused_id(name, taken | {name})
        return name


def _numbered_placeholders(record: Record, formula: str, use: str, observable: str) -> tuple[str, ...]:
    numbers = {int(number) for number in re.findall(rf"\b{use}Parameter(\d{{1,4}})_{re.escape(observable)}\b", formula)}
    if numbers != set(range(1, len(numbers) + 1)):
        record.fault(f"{use} parameters must be numbered from 1 without gaps.", f"{use}Formula")
    return tuple(f"{use}Parameter{number}_{observable}" for number in sorted(numbers))


def _v1_value(record: Record, target: str) -> str:
    value = record.formula(target)
    if value and not (NUMBER.fullmatch(value) or IDENTIFIER.fullmatch(value)):
        record.fault(f"{value!r} must be a number or a parameter id; only PEtab v2 takes formulas here.", target)
    return value


def _normalise_origin(records: list[Record], extras: list[dict[str, str]]) -> None:
    first = None
    for record, row in zip(records, extras, strict=True):
        if row.get(ORIGIN_COLUMN):
            try:
                row[ORIGIN_COLUMN] = parse_date(row[ORIGIN_COLUMN], "the date of time 0").isoformat()
            except InputError as error:
                record.fault(str(error), ORIGIN_COLUMN)
                return
            first = first or row[ORIGIN_COLUMN]
            if row[ORIGIN_COLUMN] != first:
                record.fault(f"the date of time 0 is {first} in an earlier row.", ORIGIN_COLUMN)
                return
