"""Where a function of time turns, and where it crosses a level, found from the structure of its formula.

A solver sees a function only at the ends of its steps, and takes long steps where nothing seems to happen. But between
two turns a function is monotonic, so a solver that stops at each turn can miss nothing.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Mapping

import numpy as np
import sympy as sp

from petabkit._types import Array
from petabkit.problem.model import operators as op
from petabkit.problem.model.formulas import TIME, names_in, symbol
from petabkit.simulation.amici.layout import Layout
from petabkit.simulation.functions import Function
from petabkit.simulation.solver import SolveFailed

Levels = tuple[float, float]
"""One level, and the distance to the next on either side, or 0 if there is no other."""
_LATER = symbol("<later>")
_TURNS_AT: dict[type, Levels] = {sp.sin: (math.pi / 2, math.pi), sp.cos: (0.0, math.pi), sp.tan: (math.pi / 2, math.pi)}
"""In its argument. Any other function turns at 0 if at all, or is steepest there, as a sigmoid is."""
_MOST_CROSSINGS = 1_000_000
_NEAR_ENDS = np.geomspace(1e-10, 1 / 64, 26)
_SAMPLES = np.unique([*_NEAR_ENDS, *np.linspace(0, 1, 33)[:-1], *(1 - _NEAR_ENDS)])
"""Where a sum or product is looked at, between two turns of its parts. A narrow feature lies close to one."""
_ZOOMS, _ZOOM = 5, np.linspace(0, 1, 33)


def _levels_between(low: float, high: float, levels: Levels) -> list[float]:
    first, spacing = levels
    if not spacing:
        return [first] if low < first < high else []
    if not (high - low) / spacing < _MOST_CROSSINGS:
        raise SolveFailed(f"a function of time turns or switches more than {_MOST_CROSSINGS:,} times")
    counts = range(math.floor((low - first) / spacing) + 1, math.ceil((high - first) / spacing))
    return [first + spacing * count for count in counts]


class _Part:
    """A part of a formula. Its functions take the time and then the ``values`` of the other inputs."""

    def __init__(self, expression: sp.Expr, inputs: list[str]) -> None:
        slope = expression.diff(_LATER)
        self._is_line = not slope.has(_LATER)
        self._scalar = Function([expression, slope] if self._is_line else [expression], False, inputs).evaluate
        self._parts = [] if self._is_line else [_Part(item, inputs) for item in expression.args if item.has(_LATER)]
        self._array = Function([expression], True, inputs).evaluate if len(self._parts) > 1 else None
        is_plain = expression.is_Add or expression.is_Mul or isinstance(expression, op.Choose)
        self._turns_at = None if is_plain else _TURNS_AT.get(type(expression), (0.0, 0.0))

    def value(self, time: float, values: list[float]) -> float:
        return self._scalar(time, *values)[0]

    def turns(self, start: float, end: float, values: list[float]) -> list[float]:
        found: set[float] = set()
        for part in self._parts:
            found.update(inner := part.turns(start, end, values))
            if self._turns_at:
                found.update(part.crossings([start, *inner, end], self._turns_at, values))
        if self._array:
            found.update(self._extremes(np.array([start, *sorted(found), end]), values))
        return sorted(time for time in found if start < time < end)

    def _extremes(self, known: Array, values: list[float]) -> list[float]:
        assert self._array
        times = np.append(known[:-1, None] + np.diff(known)[:, None] * _SAMPLES, known[-1])
        heights = np.broadcast_to(self._array(times, *values)[0], times.shape)
        rises = np.diff(heights)
        moving = np.flatnonzero(np.abs(rises) > 1e-13 * np.abs(heights[1:]))
        turning = np.flatnonzero(np.diff(np.sign(rises[moving])))
        low, high, sign = times[moving[turning]], times[moving[turning + 1] + 1], np.sign(rises[moving[turning]])
        for _ in range(_ZOOMS if len(turning) else 0):
            times = low[:, None] + (high - low)[:, None] * _ZOOM
            best = np.argmax(sign[:, None] * self._array(times, *values)[0], axis=1).clip(1, len(_ZOOM) - 2)
            low, high = (times[np.arange(len(best)), best + side] for side in (-1, 1))
        return ((low + high) / 2).tolist()

    def crossings(self, turns: list[float], levels: Levels, values: list[float]) -> list[float]:
        """In order, from the first of ``turns`` to the last. Touching a level counts."""
        heights, found = [self.value(time, values) for time in turns], []
        for start, end, before, after in zip(turns, turns[1:], heights, heights[1:], strict=False):
            if not math.isnan(before - after):
                between = _levels_between(min(before, after), max(before, after), levels)
                found += sorted(self._time_of(level, start, end, values) for level in between)
            if (math.fmod(after - levels[0], levels[1]) if levels[1] and abs(after) < math.inf else after) == 0:
                found.append(end)
        return found

    def _time_of(self, level: float, start: float, end: float, values: list[float]) -> float:
        if self._is_line:
            height, slope = self._scalar(start, *values)
            return start + (level - height) / slope
        from scipy.optimize import brentq

        def excess(time: float) -> float:
            return max(-1e300, min(self.value(time, values) - level, 1e300))

        return brentq(excess, start, end, xtol=1e-300, rtol=1e-15, maxiter=2000, disp=False)


class Course:
    """A function of time, constants and clocks. It remembers its last answer, which seldom changes."""

    def __init__(
        self, expression: sp.Expr, clocks: Mapping[str, sp.Expr], layout: Layout, levels: Levels | None = None
    ) -> None:
        later = {symbol(name): symbol(name) + rate * (_LATER - TIME) for name, rate in clocks.items()}
        expression = expression.xreplace({TIME: _LATER, **later})
        names = sorted(names_in(expression) - {_LATER.name})
        self._root, self._inputs = _Part(expression, [_LATER.name, *names]), layout.places(names)
        self.is_lasting = not any(name == TIME.name or name.startswith("<position") for name in names)
        """Whether its formula stays the same through other switches."""
        self._levels, self._asked = levels, (math.nan, math.nan, [0.0])
        self._turns: list[float] = []
        self._crossings: list[float] = []

    def value(self, vector: Array, time: float) -> float:
        return self._root.value(time, vector[self._inputs].tolist())

    def ahead(self, vector: Array, start: float, end: float, after: float) -> tuple[list[float], float]:
        """Of the turns from ``start`` to ``end``, those that come ``after`` a time, and the first such crossing."""
        asked = start, end, vector[self._inputs].tolist()
        if asked != self._asked:
            self._turns = self._root.turns(*asked)
            ends = [start, *self._turns, end]
            self._crossings = self._root.crossings(ends, self._levels, asked[2]) if self._levels else []
            self._asked = asked
        index = bisect_right(self._crossings, after)
        crossing = self._crossings[index] if index < len(self._crossings) else math.inf
        return self._turns[bisect_right(self._turns, after) :], crossing
