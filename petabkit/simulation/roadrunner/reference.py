"""A problem's observables and noise by libRoadRunner. Only the reading of the PEtab tables is shared with AMICI."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.problem.definition import Problem
from petabkit.problem.experiments import period_changes
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME
from petabkit.simulation.engine import Outputs, observable_formulas
from petabkit.simulation.functions import Function
from petabkit.simulation.roadrunner import document
from petabkit.simulation.roadrunner.session import NotChecked, Session

_WORK, _FEWEST_STEPS, _MOST_STEPS = 200_000, 1000, 20_000
"""States times steps over all experiments, and the limits on the steps of one."""
_MOMENT, _VALUE_SHIFT = 1e-11, 1e-8
"""As shares of an experiment's times, and of the estimated parameters."""


@dataclass(frozen=True)
class Accuracy:
    rtol: float
    floors: tuple[float, ...]
    """Absolute tolerances as shares of the states' sizes. The next is tried where one fails."""
    refinement: int = 1
    """By which the largest step is divided. A refined solve also loads the model afresh, and distrusts more."""
    shake: int = 0
    """1 or -1 to change what should not matter: times by a step, parameters' last digits, the order of events."""


class _Experiment:
    def __init__(self, problem: Problem, name: str, rows: Array) -> None:
        self.rows = rows
        self.times = problem.measurements.values["time"].to_numpy()[rows]
        self.starts = [period.start for period in problem.experiments[name] if period.start <= self.times.max()]
        self.changes = [(list(item), Function(list(item.values()), True)) for item in period_changes(problem, name)]
        self.begin = 0.0 if math.isinf(self.starts[0]) else self.starts[0]
        finite = [time for time in (self.begin, *self.starts, *self.times) if math.isfinite(time)]
        self.span = max(finite) - min(finite) or 1.0
        self.size = max(self.span, *map(abs, finite))


class Reference:
    def __init__(self, problem: Problem) -> None:
        problem = self._problem = problem.without_aliases()
        self._equations, table = equations_of(problem.sbml), problem.measurements.values
        by_experiment = table.groupby("experimentId", sort=False).indices
        self._experiments = [_Experiment(problem, str(name), rows) for name, rows in by_experiment.items()]
        self._plan_observables()
        changes = [name for item in self._experiments for targets, f in item.changes for name in (*targets, *f.inputs)]
        self._needed = {*self._read, *changes} & self._equations.ids
        work = max(1, len(self._equations.states)) * len(self._experiments)
        self._steps = int(np.clip(_WORK / work, _FEWEST_STEPS, _MOST_STEPS))
        self._sessions: dict[tuple, Session] = {}

    def _plan_observables(self) -> None:
        """For each observable, where every input comes from in each row: a number, or a column of ``_read``."""
        problem, rows = self._problem, self._problem.measurements.rows()
        columns: dict[str, int] = {}
        self._observables = []
        for name, indices in problem.measurements.values.groupby("observableId", sort=False).indices.items():
            observable = problem.observables[str(name)]
            function = Function(observable_formulas(problem, observable), True)
            placeholders = (TIME.name, *observable.placeholders, *observable.noise_placeholders)
            numbers = np.zeros((len(function.inputs), len(indices)))
            places = np.full(numbers.shape, -1)
            for column, (_, _, time, _, own, of_noise) in enumerate(rows[index] for index in indices):
                given = dict(zip(placeholders, (time, *own, *of_noise), strict=True))
                for line, item in enumerate(given.get(item, item) for item in function.inputs):
                    if isinstance(item, str):
                        places[line, column] = columns.setdefault(item, len(columns))
                    else:
                        numbers[line, column] = item
            self._observables.append((indices, function, numbers, places))
        self._read = list(columns)

    def simulate(self, point: Array, accuracy: Accuracy, wanted: Array) -> tuple[Outputs, Array]:
        """The outputs of the experiments that have ``wanted`` rows, and for each row that failed, the reason."""
        table = {item.id: item.nominal for item in self._problem.parameters}
        table |= dict(zip(self._problem.parameter_ids, point * (1 + accuracy.shake * _VALUE_SHIFT), strict=True))
        values, reasons = np.full((len(wanted), len(self._read) + 1), math.nan), np.full(len(wanted), "", dtype=object)
        for experiment in (item for item in self._experiments if wanted[item.rows].any()):
            try:
                values[experiment.rows, :-1] = self._try_floors(experiment, table, accuracy)
            except NotChecked as reason:
                reasons[experiment.rows] = str(reason)
        outputs = Outputs(np.empty(len(wanted)), np.empty(len(wanted)))
        for rows, function, numbers, places in self._observables:
            inputs = np.where(places < 0, numbers, values[rows, places])
            outputs.observable[rows], outputs.noise[rows] = function.evaluate(*inputs)
        return outputs, reasons

    def _try_floors(self, experiment: _Experiment, table: Mapping[str, float], accuracy: Accuracy) -> Array:
        if any(rule.isAlgebraic() for rule in self._equations.rules):
            raise NotChecked("libRoadRunner is not used on models with algebraic rules")
        if experiment.begin and document.starts_by_time(self._problem.sbml):
            raise NotChecked(
                "libRoadRunner computes initial assignments at time 0, and the experiment starts elsewhere"
            )
        for floor in accuracy.floors:
            try:
                return self._run(experiment, table, accuracy, floor)
            except RuntimeError as error:
                cause = " ".join(str(error).split()).split("; In ")[0][:200].rstrip(".")
        if "TOO_MUCH_WORK" in cause:
            raise NotChecked("libRoadRunner needed too many steps, as it does where a state slides along a threshold")
        raise NotChecked(f"libRoadRunner failed ({cause})")

    def _begin(
        self, experiment: _Experiment, table: Mapping[str, float], accuracy: Accuracy
    ) -> tuple[Session, dict[str, float], bool]:
        """A session at its initial values, the values that are not the model's, and whether triggers are held."""
        targets, function = experiment.changes[0]
        ids, outside = self._equations.ids, {**table, TIME.name: experiment.begin}
        reads_model = not set(function.inputs) <= set(outside)
        holds = bool(self._equations.events) and (experiment.starts != [0.0] or reads_model)
        values, session = {**dict.fromkeys(function.inputs, 1.0), **outside}, None
        for _ in range(2 + len(targets) if reads_model else 1):  # each round settles one more link of a chain
            changed = dict(zip(targets, _evaluate(function, values), strict=True))
            inside = {name: value for name, value in {**table, **changed}.items() if name in ids}
            session = session or self._session(inside, holds, accuracy)
            session.reset(inside)
            session.set_time(experiment.begin)
            values = changed | {name: session.value(name) for name in ids.intersection(function.inputs)} | outside
        assert session is not None
        return session, {name: value for name, value in {**table, **changed}.items() if name not in ids}, holds

    def _session(self, values: Mapping[str, float], holds: bool, accuracy: Accuracy) -> Session:
        key = frozenset(values), holds
        if accuracy.refinement > 1:
            return Session(self._problem.sbml, values, self._needed, holds, accuracy.shake)
        if key not in self._sessions:
            self._sessions[key] = Session(self._problem.sbml, values, self._needed, holds, 0)
        return self._sessions[key]

    def _run(self, experiment: _Experiment, table: Mapping[str, float], accuracy: Accuracy, floor: float) -> Array:
        """What the observables read, as (row, name)."""
        session, outside, holds = self._begin(experiment, table, accuracy)
        session.set_accuracy(accuracy.rtol, floor, self._steps * accuracy.refinement)
        were_true = [event.getTrigger().getInitialValue() for event in self._equations.events]
        result, moment = np.empty((len(experiment.rows), len(self._read))), holds * _MOMENT * experiment.size
        starts, times = experiment.starts, experiment.times
        # More than a step, since an output within the step that meets a switch has a trace of it.
        shift = 1.5 * accuracy.shake * experiment.span / (self._steps * accuracy.refinement)
        for number, (start, end) in enumerate(zip(starts, [*starts[1:], math.inf], strict=True)):
            if number:
                # An event at the very start of a period comes after its changes; the period before ended just short.
                session.set_time(start if math.isinf(starts[number - 1]) else session.time)
                were_true = session.triggers()
                session.set_time(start)
                self._change(session, outside, *experiment.changes[number])
            if holds:
                session.fire_events(were_true, moment)
            if math.isinf(start):
                session.settle(accuracy.refinement > 1)
                continue
            rows = np.flatnonzero((times >= start) & (times < end))
            rows = rows[np.argsort(times[rows], kind="stable")]
            stops = np.minimum(times[rows] + shift, end - moment)
            stops = stops if math.isinf(end) else np.append(stops, end - moment)
            result[rows] = self._observe(session, outside, stops, experiment.span)[: len(rows)]
        if np.isinf(times).any():
            session.settle(accuracy.refinement > 1)
            result[np.isinf(times)] = self._observe(session, outside, np.array([session.time]), experiment.span)
        return result

    def _change(self, session: Session, outside: dict[str, float], targets: list[str], function: Function) -> None:
        ids = self._equations.ids
        values = {name: session.value(name) for name in ids.intersection(function.inputs)}
        changed = dict(zip(targets, _evaluate(function, values | outside | {TIME.name: session.time}), strict=True))
        session.change({name: value for name, value in changed.items() if name in ids})
        outside |= {name: value for name, value in changed.items() if name not in ids}

    def _observe(self, session: Session, outside: Mapping[str, float], times: Array, span: float) -> Array:
        result = np.tile([outside.get(name, math.nan) for name in self._read], (len(times), 1))
        columns = [index for index, name in enumerate(self._read) if name in self._equations.ids]
        result[:, columns] = session.advance(times, [self._read[index] for index in columns], span)
        return result


def _evaluate(function: Function, values: Mapping[str, float]) -> list[float]:
    results = function.evaluate(*(np.array([values[name]], dtype=float) for name in function.inputs))
    return [float(np.ravel(item)[0]) for item in results]
