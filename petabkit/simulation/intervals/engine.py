"""An engine for problems whose observables add something up over each row's interval.

The model gets a counter for each flow, and an inner engine reads it at the ends of the intervals. The differences lose
digits in the tail of an epidemic, where little is added to much. The simulation is then repeated carefully, with the
counter emptied at each end.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from petabkit._types import Array
from petabkit.errors import Progress
from petabkit.problem.definition import Problem
from petabkit.problem.intervals import windows_of
from petabkit.problem.model.counters import add_counter, flow_of
from petabkit.problem.model.editing import ModelEditor
from petabkit.problem.model.formulas import unused_id
from petabkit.problem.model.windows import RandomDelay
from petabkit.simulation.engine import Engine, MakeEngine, Outputs, observable_formulas
from petabkit.simulation.intervals.observables import WindowedObservable
from petabkit.simulation.intervals.plan import Counted, Plan
from petabkit.simulation.solver import ROBUST, SolverSettings, Work, in_force

_NOTICED = 1e3  # absolute tolerances; a smaller flow is not resolved, however it is counted


def _accuracy(settings: SolverSettings) -> tuple[int, float]:
    """The cells in each step of a delay's grid, and the least part of a counter that a difference may be.

    A delay's error falls with the fourth power of the cells, or with their square where the flow jumps within one.
    """
    if settings.rtol > 2 * ROBUST.rtol:
        return 2, 1e-9
    if settings.rtol > ROBUST.rtol / 20:
        return 4, 1e-6
    return 128 if settings.rtol < ROBUST.rtol / 200 and not settings.is_reference else 16, 1e-4


@dataclass(slots=True)
class _Solved(Outputs):
    inner: tuple[int, bool, Outputs] | None = None
    """The cells in a step, whether it was careful, and the inner engine's outputs."""


def with_counters(problem: Problem) -> Problem | Counted:
    """Observables that have no rows get their counters too, so that one compiled model serves any selection of rows."""
    if not problem.interval_observables:
        return problem
    problem = problem.without_aliases()
    editor = ModelEditor(problem.sbml, {*problem.ids_read(), *(item.id for item in problem.parameters)})
    sources = {item.source for key in problem.interval_observables for item in windows_of(problem, key)}
    counters = {key: add_counter(editor, "counted", flow_of(key, editor.equations)) for key in sorted(sources, key=str)}
    bases = {name: unused_id(f"{name}_base", editor.taken) for name in counters.values()}
    problem = replace(problem, sbml=editor.sbml, held_out=None)
    measured = problem.interval_observables.intersection(problem.measurements.values["observableId"])
    formulas = {key: WindowedObservable(observable_formulas(problem, problem.observables[key])) for key in measured}
    return Counted(problem, counters, bases, formulas) if measured else problem


def first_inner_problem(problem: Problem) -> Problem:
    """The one for which ``engine_for`` makes an engine at once."""
    counted = with_counters(problem)
    return Plan(counted, _accuracy(ROBUST)[0]).inner_problem(False) if isinstance(counted, Counted) else counted


def engine_for(problem: Problem, announce: Progress | None, make: MakeEngine) -> Engine:
    counted = with_counters(problem)
    return IntervalEngine(counted, announce, make) if isinstance(counted, Counted) else make(counted, announce)


class IntervalEngine:
    """``make`` gives the inner engines, each when it is first needed."""

    def __init__(self, counted: Counted, announce: Progress | None, make: MakeEngine) -> None:
        windows = (window for item in counted.observables.values() for window in item.windows)
        self._problem, self._has_grids = counted.problem, any(isinstance(item, RandomDelay) for item in windows)
        self._plan = cache(lambda cells: Plan(counted, cells))
        self._inner = cache(lambda cells, is_careful: make(self._plan(cells).inner_problem(is_careful), announce))
        inner = self._inner(_accuracy(ROBUST)[0] * self._has_grids, False)
        self.size, self.has_dynamics, self.is_observed = inner.size, inner.has_dynamics, inner.is_observed

    def solve(self, values: Array, settings: SolverSettings, derivatives: bool, work: Work | None) -> Outputs:
        actual = in_force(settings, self._problem.tolerances, 0)
        cells, least = _accuracy(actual)
        plan = self._plan(cells := cells * self._has_grids)
        inner = self._inner(cells, False).solve(values, settings, derivatives, work)
        if is_careful := plan.loses_digits(inner, least, _NOTICED * actual.atol):
            inner = self._inner(cells, True).solve(values, settings, derivatives, work)
        observable, noise = np.empty((2, len(self._problem.measurements)))
        outputs = _Solved(observable, noise, inner=(cells, is_careful, inner))
        plan.fill(outputs, inner)
        return outputs

    def moving_states(self, outputs: Outputs) -> Array:
        assert isinstance(outputs, _Solved) and outputs.inner
        return self._inner(*outputs.inner[:2]).moving_states(outputs.inner[2])
