"""A problem's observables, noise and likelihood at given parameter values, with derivatives."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import sympy as sp

from petabkit._types import Array
from petabkit.errors import Progress
from petabkit.problem.definition import Observable, Problem
from petabkit.problem.experiments import period_changes
from petabkit.problem.model.dynamics import dynamics_of
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME, parse, symbol
from petabkit.problem.noise import Noise, make_noise
from petabkit.simulation.amici.layout import Layout
from petabkit.simulation.amici.periods import ExperimentRun
from petabkit.simulation.amici.trajectory import Trajectory
from petabkit.simulation.functions import Function
from petabkit.simulation.solver import DEEPEST, ROBUST, TIGHT, CompiledModel, NeverSettles, SolveFailed, SolverSettings

_MANY_CONSTANTS = 100


@dataclass(slots=True)
class Outputs:
    """One value for each measurement; derivatives have a column for each estimated parameter, on the linear scale."""

    observable: Array
    noise: Array
    d_observable: Array | None = None
    d_noise: Array | None = None
    everything: Array | None = None
    """The long array that they were computed from."""


def observable_formulas(problem: Problem, observable: Observable) -> tuple[sp.Expr, sp.Expr]:
    """The observable and its noise. In the noise formula the observable's id stands for its value."""
    formula, noise = parse(observable.formula), parse(observable.noise_formula)
    if observable.id not in {*equations_of(problem.sbml).ids, *(item.id for item in problem.parameters)}:
        noise = noise.xreplace({symbol(observable.id): formula})
    return formula, noise


def noise_models(problem: Problem) -> list[tuple[Array, Noise]]:
    """The rows that share a kind of noise, with its model."""
    table = problem.measurements.values
    rows: dict[tuple[str, str], list[int]] = {}
    for index, name in enumerate(table["observableId"]):
        observable = problem.observables[name]
        rows.setdefault((observable.distribution, observable.transformation), []).append(index)
    measured = table["measurement"].to_numpy()
    return [(np.array(indices), make_noise(*kind, measured[indices])) for kind, indices in rows.items()]


def _data_constants(problem: Problem) -> frozenset[str]:
    """In a model with very many constants, those that are plain numbers in every experiment.

    AMICI differentiates by every parameter that it is not told to hold fixed, wanted or not. Telling it makes the
    compiled model depend on what is in the parameter table, so small models are spared that.
    """
    equations, given = equations_of(problem.sbml), {item.id for item in problem.parameters}
    if len(equations.constants) <= _MANY_CONSTANTS:
        return frozenset()
    data = set(equations.constants) - given
    for name in problem.experiments:
        first, *later = period_changes(problem, name)
        for changes in (equations.initial_values(given, first), *later):
            data -= {target for target, value in changes.items() if not value.is_number}
    return frozenset(data)


@lru_cache(maxsize=64)
def _attempts(settings: SolverSettings) -> list[SolverSettings]:
    """These, the robust ones, and last those without a floor: a state that falls below the absolute tolerance can turn
    negative, and then run away."""
    robust = replace(ROBUST, atol=settings.atol) if settings.atol < TIGHT.atol else ROBUST
    robust = (
        replace(robust, max_steps=max(settings.max_steps, robust.max_steps)) if settings.rtol == robust.rtol else robust
    )
    return list(dict.fromkeys([settings, robust, replace(robust, atol=DEEPEST * ROBUST.atol)]))


class Simulator:
    """Everything that does not depend on the parameter values is worked out once.

    A simulation fills one long array: each period's vector and states, then the numbers of the measurement table. The
    inputs of an observable are picked from it by indices.
    """

    def __init__(self, problem: Problem, settings: SolverSettings = ROBUST, announce: Progress | None = None) -> None:
        self.problem, self.settings = problem, settings
        problem = problem.without_aliases()
        equations = equations_of(problem.sbml)
        self.model = CompiledModel(dynamics_of(problem.sbml), _data_constants(problem), announce)
        targets = [target for condition in problem.conditions.values() for target in condition.changes]
        layout = self._layout = Layout(
            self.model, [*equations.constants, *(p.id for p in problem.parameters), *targets]
        )
        self._start = np.zeros(layout.size)
        self._start[layout.places(p.id for p in problem.parameters)] = [p.nominal for p in problem.parameters]
        self._estimated = layout.places(problem.parameter_ids)
        self._d_start = np.zeros((layout.size, len(self._estimated)))
        self._d_start[self._estimated, np.arange(len(self._estimated))] = 1.0
        self._size = len(problem.measurements)
        self._plan_observables(problem, *self._plan_experiments(problem))
        self.noises = noise_models(problem)

    def _plan_experiments(self, problem: Problem) -> tuple[Array, Array, int]:
        """For each row, where its period's vector and its states begin in the long array; and where those end."""
        table = problem.measurements.values
        times, width = table["time"].to_numpy(), len(self.model.states)
        vector_at, states_at = np.zeros(self._size, dtype=int), np.zeros(self._size, dtype=int)
        self._experiments, used, trajectory = [], 0, Trajectory(self.model, self._layout)
        for name, rows in table.groupby("experimentId", sort=False).indices.items():
            experiment = ExperimentRun(problem, str(name), trajectory, np.unique(times[rows]))
            self._experiments.append(experiment)
            for period in experiment.periods:
                inside = rows[np.isin(times[rows], period.times)]
                vector_at[inside] = used
                states_at[inside] = used + self._layout.size + width * np.searchsorted(period.times, times[inside])
                used += self._layout.size + width * len(period.times)
        return vector_at, states_at, used

    def _plan_observables(self, problem: Problem, vector_at: Array, states_at: Array, used: int) -> None:
        equations, layout, table = equations_of(problem.sbml), self._layout, problem.measurements.values
        numbers: list[float] = []

        def place(item: float | str, row: int) -> int:
            if not isinstance(item, str):
                numbers.append(item)
                return used + len(numbers) - 1
            index = layout.place[item]
            is_state = layout.states.start <= index < layout.states.stop
            return states_at[row] + index - layout.states.start if is_state else vector_at[row] + index

        self._observables = []
        times, own, of_noise = (table[name].tolist() for name in ("time", "observableParameters", "noiseParameters"))
        for name, rows in table.groupby("observableId", sort=False).indices.items():
            observable = problem.observables[str(name)]
            function = Function(
                [equations.expand(item) for item in observable_formulas(problem, observable)], arrays=True
            )
            placeholders = (TIME.name, *observable.placeholders, *observable.noise_placeholders)
            places = np.zeros((len(function.inputs), len(rows)), dtype=int)
            for column, row in enumerate(rows):
                given = dict(zip(placeholders, (times[row], *own[row], *of_noise[row]), strict=True))
                places[:, column] = [place(given.get(item, item), row) for item in function.inputs]
            self._observables.append((rows, places, function))
        self._numbers, self._states_at = np.array(numbers), states_at
        read = {name for _, _, function in self._observables for name in function.inputs}
        self._moving = np.flatnonzero([name in self.model.dynamics.moving for name in self.model.states])
        self.is_observed = np.array([self.model.states[index] in read for index in self._moving], dtype=bool)
        """For each state that moves."""
        self.series = [rows for rows, _, _ in self._observables]
        """The rows of each observable."""

    def simulate(self, values: Array, derivatives: bool = False) -> Outputs:
        """``values`` are those of the estimated parameters, on the linear scale. Raises ``SolveFailed``.

        Call it with NumPy's floating-point warnings off: a value outside a formula's domain just becomes NaN.
        """
        failures = []
        for settings in _attempts(self.settings):
            try:
                return self.simulate_with(settings, values, derivatives)
            except NeverSettles:
                raise
            except SolveFailed as error:
                failures.append(error)
        raise failures[-min(2, len(failures))]  # the robust attempt's, which says more than that without a floor

    def simulate_with(self, settings: SolverSettings, values: Array, derivatives: bool = False) -> Outputs:
        """Like ``simulate``, but without a second try under the robust settings."""
        start = self._start
        start[self._estimated] = values
        pieces: list[Array] = []
        slopes: list[Array] = []
        for experiment in self._experiments:
            experiment.run(start, self._d_start if derivatives else None, settings, pieces, slopes)
        pieces.append(self._numbers)
        everything = np.concatenate(pieces)
        outputs = Outputs(np.empty(self._size), np.empty(self._size), everything=everything)
        for rows, places, function in self._observables:
            outputs.observable[rows], outputs.noise[rows] = function.evaluate(*everything[places])
        if derivatives:
            d_everything = np.concatenate([*slopes, np.zeros((len(self._numbers), len(values)))])
            outputs.d_observable, outputs.d_noise = self._chain(everything, d_everything)
        return outputs

    def moving_states(self, outputs: Outputs) -> Array:
        """With a row for each time of each experiment."""
        assert outputs.everything is not None
        return outputs.everything[np.add.outer(np.unique(self._states_at), self._moving)]

    def _chain(self, everything: Array, d_everything: Array) -> Array:
        result, moves = np.zeros((2, self._size, d_everything.shape[1])), np.asarray(d_everything.any(axis=1))
        for rows, places, function in self._observables:
            pairs, derivative = function.derivatives(tuple(bool(moves[place].any()) for place in places))
            for (output, column), slope in zip(pairs, derivative(*everything[places]), strict=True):
                result[output, rows] += _product(np.reshape(slope, (-1, 1)), d_everything[places[column]])
        return result

    def pointwise_log_likelihood(self, outputs: Outputs) -> Array:
        result = np.empty(self._size)
        for rows, noise in self.noises:
            result[rows] = noise.log_likelihood(outputs.observable[rows], outputs.noise[rows])
        return result

    def log_likelihood(self, outputs: Outputs) -> float:
        if len(self.noises) == 1:
            return float(self.noises[0][1].log_likelihood(outputs.observable, outputs.noise).sum())
        return float(self.pointwise_log_likelihood(outputs).sum())

    def chi2(self, outputs: Outputs) -> float:
        residuals = (noise.residuals(outputs.observable[rows], outputs.noise[rows]) for rows, noise in self.noises)
        return float(sum(item @ item for item in residuals))

    def score_and_information(self, outputs: Outputs) -> tuple[Array, Array]:
        """The gradient of the log-likelihood and the Fisher information matrix."""
        assert outputs.d_observable is not None and outputs.d_noise is not None
        size = len(self._estimated)
        gradient, information = np.zeros(size), np.zeros((size, size))
        for rows, noise in self.noises:
            inputs = outputs.observable[rows], outputs.noise[rows]
            slopes = outputs.d_observable[rows], outputs.d_noise[rows]
            for slope, score, weight in zip(slopes, noise.score(*inputs), noise.information(*inputs), strict=True):
                gradient += _product(score[:, None], slope).sum(axis=0)
                information += _product(weight[:, None], slope).T @ slope
        return gradient, information


def _product(factor: Array, derivative: Array) -> Array:
    """What does not move contributes nothing, even where its factor is infinite, as that of sqrt(x) at 0."""
    return np.where(derivative == 0, 0.0, factor * derivative)
