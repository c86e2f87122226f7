"""Steady states, by integrating over ever longer stretches until nothing moves and nothing is still to come.

Newton's method could land on a state that the dynamics never reach, such as the disease-free one. AMICI's own test of
the rates depends on the unit of time, and does not wait for a switch.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from petabkit._types import Array
from petabkit.simulation.amici.point import Point
from petabkit.simulation.amici.trajectory import Trajectory
from petabkit.simulation.solver import DEEPEST, NeverSettles, SolveFailed

_LONGEST = 1e15
_FIRST_STRETCH, _GROWTH = 100.0, 20.0
_EARLY, _LOOKS = (0.019, 0.137), (0.31, 0.47, 0.73, 1.0)
"""The shares of a stretch at which the states are compared; uneven, so that no cycle can hide."""
_STILL = 30.0
"""The change over a stretch that counts as none, as a multiple of the solver's tolerance."""
_QUIET_CHANGES = 200
"""A series of switches or seasons has no effect if the states stay still through so many."""
_MOST_CHANGES = 5000
"""After so many, states that still move are taken to follow them for ever."""
_MOST_STEPS = 200_000


def settle(trajectory: Trajectory) -> None:
    """Raises ``SolveFailed`` if there is no steady state."""
    point, switches, usual = trajectory.point, trajectory.switches, trajectory.point.settings
    point.settings = replace(usual, max_steps=max(usual.max_steps, _MOST_STEPS))
    watch, quiet = _Watch(trajectory), 0
    trajectory.pass_instant()
    while quiet < _QUIET_CHANGES:
        if point.time < (time := switches.last_single_switch()) < _LONGEST:
            watch.moves_until(time + 1e-6 * abs(time))
            quiet = 0
        elif not quiet:
            watch.until_still()
            quiet = 1
        elif math.isinf(time := switches.next_change(_LONGEST)):
            break
        else:
            quiet = 0 if watch.moves_until(time + 1e-3 * (time - point.time) + 1e-9 * abs(time)) else quiet + 1
    point.settings = usual
    _require_stable(point)


def _require_stable(point: Point) -> None:
    """States that have fallen below the tolerance look still, even if they would grow back."""
    states, atol = point.vector[point.layout.states], point.settings.atol
    faint = np.flatnonzero((states != 0) & (np.abs(states) < 1e3 * atol))
    if len(faint) and atol > DEEPEST and point.model.dynamics.moving and not point.model.dynamics.constraints:
        slopes = point.model.jacobian(point.vector[point.layout.inputs], point.time)[np.ix_(faint, faint)]
        if np.isfinite(slopes).all() and np.linalg.eigvals(slopes).real.max() > 1e-9 * np.abs(slopes).max():
            raise SolveFailed(f"{point.model.states[faint[0]]} fell below the absolute tolerance, and would grow back")


class _Watch:
    def __init__(self, trajectory: Trajectory) -> None:
        self._trajectory, self._point, self._mover = trajectory, trajectory.point, ""
        self._limit = trajectory.changes_in_time + _MOST_CHANGES
        self._largest_slopes: Array | float = 0.0

    def failure(self, cause: str = "") -> SolveFailed:
        time = self._point.time
        return SolveFailed(f"there is no steady state: {self._mover} still changes at time {time:.3g}{cause}")

    def _changes(self, end: float, shares: tuple[float, ...]) -> Array:
        """Go on to ``end``. Gives how far each state, at the start and at each share of the way, is from that at the
        end; up to 1 that counts as not at all."""
        point, states = self._point, self._point.layout.states
        start, d_start = point.vector[None, states].copy(), None if point.d is None else point.d[None, states].copy()
        try:
            times = [*(point.time + share * (end - point.time) for share in shares[:-1]), end]
            rows, d_rows = self._trajectory.advance(end, times)
        except SolveFailed as error:
            raise (self.failure(f", and then {error}") if self._mover else error) from None
        rtol, atol = point.settings.rtol, point.settings.atol
        changes = np.abs(np.vstack([start, rows]) - rows[-1]) / (_STILL * (rtol * np.abs(rows[-1]) + atol))
        if d_start is not None and d_rows is not None and d_rows.size:
            slopes = np.vstack([d_start, d_rows])
            self._largest_slopes = np.maximum(self._largest_slopes, np.abs(slopes).max(axis=(0, 1)))
            allowed = 100 * _STILL * (rtol * self._largest_slopes + atol)
            changes = np.fmax(changes, (np.abs(slopes - slopes[-1]) / allowed).max(axis=2))
        changes = np.nan_to_num(changes)
        if (late := changes[-len(_LOOKS) :]).max(initial=0.0) > 1:
            self._mover = point.model.states[int(late.max(axis=0).argmax())]
            if self._trajectory.changes_in_time > self._limit:
                raise NeverSettles(str(self.failure()))
        return changes

    def moves_until(self, end: float) -> bool:
        return bool(self._changes(end, _LOOKS).max(initial=0.0) > 1)

    def until_still(self) -> None:
        """A slow drift also changes little, but far more in the late part of a stretch than in the early part."""
        length, late = max(_FIRST_STRETCH, abs(self._point.time)), math.inf
        while length < 1000 * _LONGEST:
            changes = self._changes(self._point.time + length, (*_EARLY, *_LOOKS))
            early, later = np.abs(changes[1] - changes[2]), changes[2:]
            is_drifting = (later[0] > np.maximum(4 * early, 1e-6)) & (np.diff(later, axis=0) <= 0).all(axis=0)
            if (late := later.max(initial=0.0)) <= 1 and not is_drifting.any():
                return
            length *= _GROWTH
        if late > 1:
            raise self.failure()
