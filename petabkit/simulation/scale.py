"""An absolute tolerance that suits the sizes of a model's states.

The solver is blind below its absolute tolerance. That matters for a state that is always tiny, and for one that falls
to almost nothing and returns, as infection does between two epidemics.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from petabkit._types import Array
from petabkit.errors import warn
from petabkit.simulation.engine import Outputs
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.solver import DEEPEST, ROBUST, TIGHT, NeverSettles, SolveFailed, SolverSettings, Work

_DEEPER = (1e-12, 1e-40, 1e-120, DEEPEST)
"""Factors on the absolute tolerance, tried in turn."""
_STEPS_WHEN_DEEPER = 100_000
_STALLED, _LEAST_STEPS = 25, 2000
"""A decay takes steps in proportion to the powers of ten that it crosses, of which the deepest tolerance has about 25
times as many as the first. A solve that needs more is held up by rounding, which in a large model lasts minutes."""
_LOOSER = (1e-8, 1e-4)
"""Where states are huge, rounding alone can exceed the usual absolute tolerance."""
_SAME = 1e4
"""Two solves agree within this multiple of the relative tolerance."""
_SAME_LIKELIHOOD = 1e-3
_SMALL = 0.01


@dataclass(frozen=True)
class _Solve:
    settings: SolverSettings
    outputs: Outputs
    states: Array
    work: Work | None
    """Counted only for a large model, whose deeper solves it limits."""


def _solve(simulator: Simulator, values: Array, settings: SolverSettings) -> _Solve:
    work = Work() if simulator.is_large else None
    with np.errstate(all="ignore"):
        outputs = simulator.simulate_with(settings, values, work)
    return _Solve(settings, outputs, simulator.engine.moving_states(outputs), work)


def _first(simulator: Simulator, values: Array, settings: SolverSettings) -> _Solve:
    try:
        return _solve(simulator, values, settings)
    except NeverSettles:
        raise
    except SolveFailed as error:
        failure = error
    patient = replace(settings, max_steps=TIGHT.max_steps)
    others = [patient, *(replace(settings, atol=atol) for atol in (*(settings.atol * f for f in _DEEPER), *_LOOSER))]
    others += [replace(patient, rtol=ROBUST.rtol, atol=ROBUST.atol * factor) for factor in (1, DEEPEST)]
    for other in dict.fromkeys(item for item in others if item != settings):
        try:
            found = _solve(simulator, values, other)
        except SolveFailed:
            continue
        if other.atol <= 1e-12 * np.abs(found.states).max(initial=1.0):
            return found
    raise failure


def _differ(first: Array, second: Array, rtol: float, floor: float = 0.0) -> bool:
    """Column by column."""
    return bool((np.abs(first - second) > _SAME * rtol * np.abs(second).max(axis=0, initial=0.0) + floor).any())


def _ladder(simulator: Simulator, values: Array, settings: SolverSettings) -> list[_Solve]:
    """Ever deeper, while that changes a state or some state is near the tolerance."""
    solves = [first := _first(simulator, values, settings)]
    is_ours = settings.is_reference or simulator.problem.tolerances.atol is None
    for factor in _DEEPER if first.states.size and is_ours else ():
        atol, steps = settings.atol * factor, max(_STEPS_WHEN_DEEPER, settings.max_steps // 5)
        if first.work and len(solves) == 1:
            steps = min(steps, max(_STALLED * first.work.most_steps, _LEAST_STEPS))
        if atol >= first.settings.atol:
            continue
        try:
            last = _solve(simulator, values, replace(first.settings, atol=atol, max_steps=steps))
        except SolveFailed:
            continue
        solves.append(last)
        is_clear = np.abs(last.states[last.states != 0]).min(initial=math.inf) > 1e3 * last.settings.atol
        if is_clear and not _differ(solves[-2].states, last.states, last.settings.rtol):
            break
    return solves


def simulate_exactly(simulator: Simulator, values: Array, settings: SolverSettings = TIGHT) -> Outputs:
    """For a single simulation, whose cost hardly matters. Raises ``SolveFailed``."""
    *others, last = _ladder(simulator, values, settings)
    observed = [item.outputs.observable for item in (*others[-1:], last)]
    if any(
        _differ(observed[0][rows], observed[-1][rows], 10 * ROBUST.rtol, _SAME * ROBUST.atol)
        for rows in simulator.series
    ):
        warn(
            "The result depends on the solver's absolute tolerance, even at the smallest with which it succeeds "
            f"({last.settings.atol:g}). Some state falls to almost nothing and returns, or the model is chaotic."
        )
    return last.outputs


def scaled_settings(simulator: Simulator, values: Array, settings: SolverSettings) -> SolverSettings:
    """These settings, with the largest absolute tolerance that hides nothing which is observed at a linear point."""
    try:
        *solves, deepest = _ladder(simulator, values, settings)
    except SolveFailed:
        return settings
    with np.errstate(all="ignore"):
        wanted = simulator.log_likelihood(deepest.outputs)
        for item in solves:
            error = abs(simulator.log_likelihood(item.outputs) - wanted)
            same_fit = not math.isfinite(wanted) or error <= _SAME_LIKELIHOOD + _SAME * settings.rtol * abs(wanted)
            pairs = ((item.outputs.observable[rows], deepest.outputs.observable[rows]) for rows in simulator.series)
            if same_fit and not any(_differ(*pair, settings.rtol) for pair in pairs):
                return _for_sensitivities(item, simulator)
    return _for_sensitivities(deepest, simulator)


def _for_sensitivities(solve: _Solve, simulator: Simulator) -> SolverSettings:
    """Their tolerance follows an observed state that stays small, though the others are large."""
    peaks = np.abs(solve.states).max(axis=0, initial=0.0)[simulator.engine.is_observed]
    if (smallest := peaks[peaks > 0].min(initial=1.0)) > _SMALL or simulator.problem.tolerances.atol:
        return solve.settings
    return replace(solve.settings, sensitivity_atol=max(1000 * solve.settings.atol * smallest, 1e-290))
