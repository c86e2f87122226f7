"""A threshold in the states: watching for it, and deciding where the states go once they are on it."""

from __future__ import annotations

import math

import numpy as np
import sympy as sp

from petabkit.problem.model.dynamics import Threshold
from petabkit.problem.model.formulas import names_in, symbol
from petabkit.simulation.amici.canonical import GUARD, part_of
from petabkit.simulation.amici.layout import Formulas
from petabkit.simulation.amici.point import FAR, TRACE, Point
from petabkit.simulation.solver import SolveFailed

_ROUNDING, _TINY = 1e-12, 1e-150
"""A gap has left a level once it differs from it by this share of its terms, or from a level of 0 by this much."""
_NOISE = 100
"""The solver's error in a gap, as a multiple of its tolerance."""
_MOMENTS = (1e-8, 1e-4)
"""As shares of the period."""
_LAYER = 30
"""The width of the layer in which states slide, as a multiple of the solver's tolerance."""


class Guard:
    def __init__(self, number: int, threshold: Threshold, point: Point) -> None:
        self.number, self.threshold, self._point = number, threshold, point
        dynamics, layout = point.model.dynamics, point.layout
        states = sorted(names_in(threshold.gap) & dynamics.moving - set(dynamics.clocks))
        gradient = [threshold.gap.diff(symbol(name)) for name in states]
        self._formulas = Formulas([threshold.gap, threshold.slope, *gradient, *sp.Add.make_args(threshold.gap)], layout)
        self._states = layout.places(states)
        self._position = point.positions[number]
        self._parts = dict(zip(GUARD, layout.places(part_of(threshold, part) for part in GUARD), strict=True))
        self._switches_rates = threshold.position.name in dynamics.switching_rates
        self.forget()

    def forget(self) -> None:
        self.size, self._widened, self._patience, self._turned_at = 0.0, 0.0, 1.0, math.nan
        self.is_carried = False
        """Whether it stays on its level because the states slide along another threshold in the same place."""
        self._set(watched=0.0)

    def _set(self, **parts: float) -> None:
        for part, value in parts.items():
            self._point.vector[self._parts[part]] = value
        if "watched" in parts:
            self._point.changed()

    def _get(self, part: str) -> float:
        return float(self._point.vector[self._parts[part]])

    def _measure(self) -> None:
        point, count = self._point, len(self._states)
        self._gap, self._slope, *rest = self._formulas(point.vector)
        self._gradient = np.array(rest[:count], dtype=float)
        terms = [*rest[count:], *(self._gradient * point.vector[self._states]).tolist(), self._slope * point.time]
        self.size = sum(abs(term) for term in terms if math.isfinite(term))
        self._floor = point.settings.atol * sum(abs(part) for part in rest[:count] if math.isfinite(part))
        self._tolerance = point.settings.rtol * self.size + self._floor

    def _rate(self) -> float:
        """The gap's derivative in time. Terms that cancel but for rounding give 0."""
        rates = self._point.rates()[self._states - self._point.layout.states.start]
        terms = [*np.where(rates == 0, 0.0, self._gradient * rates).tolist(), self._slope]
        return 0.0 if abs(total := sum(terms)) < 1e-14 * sum(map(abs, terms)) else total

    def rate(self) -> float:
        self._measure()
        return self._rate()

    def watch(self) -> bool:
        """Whether the gap is defined. Only then can the solver look for its levels."""
        self._measure()
        if (watched := math.isfinite(self._gap)) != self._get("watched"):
            self._set(watched=watched, lower=-FAR, upper=FAR, centre=0.0, turn=0.0, margin=1.0)
        return watched

    def arm(self, span: float) -> None:
        """Tell the solver where to stop. ``span`` is the length of the whole period."""
        position, gap = float(self._point.vector[self._position]), self._gap
        if self.number in self._point.sliding or not self._get("watched"):
            return
        near = FAR if self.is_carried else _ROUNDING * self.size + _TINY
        if position.is_integer():
            self._set(lower=gap - near, upper=gap + near, turn=0.0, margin=1.0)
            return
        below, above = (
            level if self.threshold.is_rounding or not level else 2 * FAR * (level - position)
            for level in (position - 0.5, position + 0.5)
        )
        self._set(lower=min(below - self._widened, gap - near), upper=max(above + self._widened, gap + near))
        rate, distance = self._rate(), min(abs(gap - below), abs(above - gap))
        margin = self._patience * (1e-3 * distance + _NOISE * self._tolerance) / span
        self._set(turn=-math.copysign(1, rate) if math.isfinite(rate) else 0.0, margin=margin + _TINY)

    def side_reached(self, span: float) -> int | None:
        """After the solver has run: -1 or 1 if the gap is at that end of its range, 0 if it has become defined."""
        self._measure()
        if not self._get("watched"):
            return 0 if math.isfinite(self._gap) else None
        near = 0.01 * _ROUNDING * self.size
        side = (self._gap >= self._get("upper") - near) - (self._gap <= self._get("lower") + near)
        if not side:
            is_noise = abs(self._gap - self._turned_at) < _NOISE * self._tolerance
            self._patience, self._turned_at = min(10 * self._patience, 1e12) if is_noise else 1.0, self._gap
            return None
        # A state that only tends to a level, as one that decays to 0, is carried over it by the solver's error.
        is_free = not self._point.vector[self._position].is_integer() and not self._widened
        if is_free and side * self._rate() * span <= _NOISE * self._floor + 10 * _ROUNDING * self.size:
            self._widened = _NOISE * self._tolerance
            return None
        return side

    def land(self, level: float) -> None:
        """The solver stops just beyond a level. If the gap has one state, put that right on it."""
        self._widened = 0.0
        self._measure()
        if len(self._states) == 1 and math.isfinite(step := (self._gap - level) / self._gradient[0]):
            self._point.vector[self._states[0]] -= step
            self._point.changed()

    def step_off(self) -> None:
        """States that are exactly 0 get a trace of their rates, since the branch for I > 0 may divide by I."""
        point = self._point
        if not self.size and np.isfinite(rates := point.rates()).all():
            point.vector[self._states] += TRACE * rates[self._states - point.layout.states.start]

    def _rate_at(self, position: float, share: float | None = None) -> float:
        point = self._point
        point.vector[self._position] = position
        point.sliding.pop(self.number, None)
        if share is not None:
            point.sliding[self.number] = share, math.inf
        point.changed()
        return self._rate()

    def way_on(self, side: int | None, span: float) -> float:
        """The position just after an instant on a level. ``side`` is where the gap was seen to go, if it was.

        Where the rates on both sides point at the level, the states slide along it, as Filippov defined.
        """
        level = float(self._point.vector[self._position])
        self.watch()
        rate = self._rate_at(level) if self.number in self._point.sliding else self._rate()
        side = side or (rate > 0) - (rate < 0) or (self._side_soon(span) if self.size else 0)
        if not side or not self._switches_rates:
            return level + side / 2
        ahead = side * self._rate_at(level + side / 2)
        behind = side * self._rate_at(level - side / 2) if ahead < 0 else 0.0
        self._rate_at(level)
        if ahead < 0 < behind:
            self._slide(level, span * (behind - ahead))
        return level + side / 2 if not ahead < 0 else level - side / 2 if behind < 0 else level

    def is_parallel_to(self, other: Guard) -> bool:
        other._measure()
        if not np.array_equal(self._states, other._states):
            return False
        ours, theirs = (np.append(item._gradient, item._slope) for item in (self, other))
        return bool(abs(ours @ theirs) >= (1 - 1e-12) * np.linalg.norm(ours) * np.linalg.norm(theirs))

    def heading(self, span: float) -> int:
        """To which side a gap that is on a level is about to go; 0 if it rests."""
        rate = self.rate()
        return (rate > 0) - (rate < 0) or self._side_soon(span)

    def _side_soon(self, span: float) -> int:
        """Where a gap goes whose derivative is 0 now, by a few of Picard's iterations over a moment.

        Waiting for it to show in the digits of a state that is not 0 would be late by the root of the rounding error.
        """
        point, least = self._point, _ROUNDING * self.size / span
        states, now, rate = point.vector[point.layout.states].copy(), point.time, 0.0
        for moment in _MOMENTS:
            for _ in range(3):
                point.vector[point.layout.states] = states + moment * span * point.rates()
                point.move_to(now + moment * span)
            if abs(rate := self.rate()) > least:
                break
        point.vector[point.layout.states] = states
        point.move_to(now)
        self._measure()
        return (rate > least) - (rate < -least)

    def _slide(self, level: float, sweep: float) -> None:
        """In a thin layer around the level, the rates change over from one side's to the other's."""
        from scipy.optimize import brentq

        point, sides = self._point, []
        for share in (0.0, 1.0):
            self._rate_at(level + share - 0.5)
            sides.append(point.rates())

        def rate(part: float) -> float:
            return self._rate_at(level + part - 0.5) if part in (0, 1) else self._rate_at(level, part)

        share = brentq(rate, 0, 1, xtol=1e-14)
        share = min(max(share, 1e-9), 1 - 1e-9)
        self._rate_at(level, share)
        change, off = sides[1] - sides[0], point.rates() - sides[0]
        weight = np.divide(off, change, where=np.abs(change) > 1e-9 * np.abs(sides[0]), out=np.full(len(off), np.nan))
        if np.nanmax(weight) - np.nanmin(weight) > 1e-5:
            raise SolveFailed(
                f"from time {point.time:g} the states slide along {self.threshold.label}, which acts on several rates "
                "in different ways, so the solution is not defined. Replace the switch by a steep smooth one"
            )
        width = _LAYER * self._tolerance + 0.1 * point.settings.rtol * sweep
        point.sliding[self.number] = share, width
        self._set(centre=self._gap, lower=self._gap - share * width, upper=self._gap + (1 - share) * width)
        self._set(turn=0.0, margin=1.0, watched=1.0)
