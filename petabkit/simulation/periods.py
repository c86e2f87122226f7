"""Running one experiment, period by period.

All quantities live in one vector. A period changes some entries, and AMICI carries the states to its end.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import numpy as np
import sympy as sp

from petabkit.problem.definition import Problem
from petabkit.problem.equations import equations_of
from petabkit.problem.experiments import period_changes
from petabkit.problem.formulas import TIME
from petabkit.simulation.functions import Function
from petabkit.simulation.solver import CompiledModel, SolveFailed, SolverSettings

Array = np.ndarray


class Layout:
    """The place of each quantity in the vector: AMICI's parameters, its states, then everything else."""

    def __init__(self, model: CompiledModel, others: Iterable[str]) -> None:
        names = dict.fromkeys([*model.parameters, *model.states, *others, TIME.name])
        self.place = {name: index for index, name in enumerate(names)}
        self.parameters = slice(0, len(model.parameters))
        self.states = slice(len(model.parameters), len(model.parameters) + len(model.states))
        self.time = self.place[TIME.name]
        self.size = len(names)

    def places(self, names: Iterable[str]) -> Array:
        return np.array([self.place[name] for name in names], dtype=int)


class _Formulas:
    """Expressions of the vector's entries."""

    def __init__(self, expressions: list[sp.Basic], layout: Layout) -> None:
        self._function = Function(expressions, arrays=False)
        self._inputs = layout.places(self._function.inputs)

    def __call__(self, vector: Array) -> list[float]:
        return self._function.evaluate(*vector[self._inputs].tolist())

    def chain(self, vector: Array, d_vector: Array) -> Array:
        pairs, function = self._function.derivatives(tuple(d_vector[self._inputs].any(axis=1).tolist()))
        result = np.zeros((len(self._function.expressions), d_vector.shape[1]))
        for (row, column), slope in zip(pairs, function(*vector[self._inputs].tolist()), strict=True):
            result[row] += slope * d_vector[self._inputs[column]]
        return result


class PeriodRun:
    """``times`` are those at which the period is observed; the states there are followed by those at its end."""

    def __init__(
        self,
        model: CompiledModel,
        layout: Layout,
        changes: Mapping[str, sp.Expr],
        start: float,
        end: float | None,
        times: Array,
    ) -> None:
        self.start, self.end, self.times = start, end, times
        numbers = {name: float(value) for name, value in changes.items() if value.is_number and value.is_extended_real}
        formulas = {name: value for name, value in changes.items() if name not in numbers}
        self._number_places, self._numbers = layout.places(numbers), np.array(list(numbers.values()))
        self._formula_places, self._formulas = layout.places(formulas), _Formulas(list(formulas.values()), layout)
        # An event at the very start of the next period belongs after that period's changes.
        stop = [] if end is None else [end if math.isinf(end) else math.nextafter(end, -math.inf) if end else -1e-14]
        self.solved_times = np.array([*times, *stop])
        self.request = model.request(0.0 if math.isinf(start) else start, self.solved_times)

    def apply_changes(self, vector: Array, d_vector: Array | None) -> None:
        if d_vector is not None:
            d_vector[self._formula_places] = self._formulas.chain(vector, d_vector)
            d_vector[self._number_places] = 0.0
        vector[self._formula_places] = self._formulas(vector)
        vector[self._number_places] = self._numbers


class ExperimentRun:
    def __init__(self, problem: Problem, experiment: str, model: CompiledModel, layout: Layout, times: Array) -> None:
        """``times`` are sorted and distinct. Periods after the last of them are not simulated."""
        equations = equations_of(problem.sbml)
        self._model, self._layout = model, layout
        first, *later = period_changes(problem, experiment)
        changes = [equations.initial_values({item.id for item in problem.parameters}, first)]
        changes += [{name: equations.expand(value) for name, value in item.items()} for item in later]
        starts = [period.start for period in problem.experiments[experiment] if period.start <= times[-1]]
        self.periods = []
        for start, following, change in zip(starts, [*starts[1:], None], changes, strict=False):
            inside = times[(times >= start) & (True if following is None else times < following)]
            end = math.inf if math.isinf(start) else following
            self.periods.append(PeriodRun(model, layout, change, start, end, inside))
        self._firing_places = layout.places(model.firing_times) if model.states else np.empty(0, dtype=int)
        self._initially_true = [event.getTrigger().getInitialValue() for event in equations.events]
        moment_later = {TIME: TIME + sp.Float(1e-16) * (1e-100 + 2 * sp.Abs(TIME))}  # for triggers like time > 0
        self._triggers = _Formulas(equations.triggers, layout)
        self._triggers_just_after = _Formulas([item.xreplace(moment_later) for item in equations.triggers], layout)

    def run(
        self, vector: Array, d_vector: Array | None, settings: SolverSettings, values: list[Array], slopes: list[Array]
    ) -> None:
        """Appends each period's vector and states to ``values``, and any derivatives to ``slopes``."""
        layout, model = self._layout, self._model
        was_true: list | None = None
        for period in self.periods:
            vector = vector.copy()
            d_vector = None if d_vector is None else d_vector.copy()
            vector[layout.time] = 0.0 if period.start == -math.inf else period.start
            try:
                if was_true is None and period is not self.periods[0]:  # after pre-equilibration
                    was_true = self._triggers(vector)
                period.apply_changes(vector, d_vector)
                if self._firing_places.size:
                    self._arm_events(vector, was_true)
            except (ArithmeticError, ValueError, TypeError) as error:
                raise SolveFailed(f"an initial value or condition cannot be computed ({error})") from None
            inputs = (period.request, vector[layout.parameters], vector[layout.states], settings)
            if d_vector is None:
                states = model.solve(*inputs)
            else:
                states, d_states = model.solve_with_sensitivities(
                    *inputs, d_vector[layout.parameters], d_vector[layout.states]
                )
                slopes += [d_vector, d_states]
            values += [vector, states]
            if period.end is not None and model.states:
                last = slice(-len(model.states), None)
                vector = vector.copy()
                vector[layout.states], vector[layout.time] = states[last], period.solved_times[-1]
                was_true = self._triggers(vector) if period.end < math.inf else None
                if d_vector is not None:
                    d_vector = d_vector.copy()
                    d_vector[layout.states] = d_states[last]

    def _arm_events(self, vector: Array, was_true: list | None) -> None:
        """Let those events fire at the start whose trigger turns true there."""
        is_true = self._triggers(vector)
        if was_true is None:
            was_true = [initial and now for initial, now in zip(self._initially_true, is_true, strict=True)]
        start = vector[self._layout.time]
        pairs = zip(was_true, self._triggers_just_after(vector), is_true, strict=True)
        vector[self._firing_places] = [
            start if (after or now) and not before else math.inf for before, after, now in pairs
        ]
