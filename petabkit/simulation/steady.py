"""Steady states, by integrating over ever longer stretches until nothing moves and nothing is still to come.

Newton's method could land on a state that the dynamics never reach, such as the disease-free one. AMICI's own test of
the rates depends on the unit of time, and does not wait for a switch.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from petabkit.simulation.solver import SolveFailed
from petabkit.simulation.trajectory import Trajectory

Array = np.ndarray
_LONGEST = 1e15
_GROWTH = 7.0
_LOOKS = (0.21, 0.47, 0.73, 1.0)
"""Where in a stretch the states are compared with those at its start; uneven, so that no cycle can hide."""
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
    watch.change_until(point.time + 1e-6 * max(1.0, abs(point.time)))  # past what happens at the very start
    while quiet < _QUIET_CHANGES:
        if point.time < (time := switches.last_single_switch()) < _LONGEST:
            watch.change_until(time + 1e-6 * abs(time))
            quiet = 0
        elif not quiet:
            watch.until_still()
            quiet = 1
        elif math.isinf(time := switches.next_change(_LONGEST)):
            break
        else:
            quiet = 0 if watch.change_until(time + 1e-3 * (time - point.time) + 1e-9 * abs(time)) > 1 else quiet + 1
    point.settings = usual


class _Watch:
    def __init__(self, trajectory: Trajectory) -> None:
        self._trajectory, self._point, self._mover = trajectory, trajectory.point, ""
        self._limit = trajectory.changes_in_time + _MOST_CHANGES
        self._largest_slopes: Array | float = 0.0

    def failure(self, cause: str = "") -> SolveFailed:
        return SolveFailed(
            f"there is no steady state: {self._mover} still changes at time {self._point.time:.3g}{cause}"
        )

    def change_until(self, end: float) -> float:
        """Go on to ``end``, and give the largest change on the way; up to 1 it counts as none."""
        point, states = self._point, self._point.layout.states
        before, d_before = point.vector[states].copy(), None if point.d is None else point.d[states].copy()
        times = [*(point.time + share * (end - point.time) for share in _LOOKS[:-1]), end]
        try:
            rows, d_rows = self._trajectory.advance(end, times)
        except SolveFailed as error:
            raise (self.failure(f", and then {error}") if self._mover else error) from None
        rtol, atol = point.settings.rtol, point.settings.atol
        changes = np.abs(rows - before).max(axis=0) / (_STILL * (rtol * np.abs(before) + atol))
        if d_rows is not None and d_rows.size:
            self._largest_slopes = np.maximum(self._largest_slopes, np.abs(d_rows).max(axis=(0, 1)))
            allowed = 100 * _STILL * (rtol * self._largest_slopes + atol)
            changes = np.fmax(changes, (np.abs(d_rows - d_before).max(axis=0) / allowed).max(axis=1))
        if (largest := float(np.nanmax(changes, initial=0.0))) > 1:
            self._mover = point.model.states[int(np.nanargmax(changes))]
            if self._trajectory.changes_in_time > self._limit:
                raise self.failure()
        return largest

    def until_still(self) -> None:
        """A slow drift also changes little at first, but more with each longer stretch."""
        previous, length = math.inf, 1.0
        while length < _LONGEST:
            change = self.change_until(self._point.time + max(length, 1e-6 * abs(self._point.time)))
            if max(change, previous) <= 1 and change <= max(2 * previous, 1e-6):
                return
            previous, length = change, length * _GROWTH
        if previous > 1:
            raise self.failure()
