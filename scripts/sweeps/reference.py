"""The solution of a small model by SciPy. It shares nothing with petabkit.

It integrates from stop to stop. A stop is a time in a formula's timetable, or a state's arrival at a threshold. There
the triggers are judged twice: at the instant, when the sides of a comparison are equal, and just after it. A state that
is pushed towards a threshold from both sides slides along it, as in Filippov's solution.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from sweeps.formulas import FUNCTIONS, SAME, Term, Threshold, Values, formula
from sweeps.model import Event, Model

Array = np.ndarray
RTOL = 1e-11
LARGEST_STEP = 1.0
NEAR = 1e-6
"""Stops this close, without being one, are in an order that rounding may change."""
PROBE = 1e-3
"""The step that shows which way a state leaves a threshold."""
GRAZING = 0.01
"""The least distance of a near miss, and ten times the least speed of a crossing, in a threshold's size."""
MOST_STOPS = 200
MOST_FIRINGS = 20


class Doubtful(Exception):
    """The model has no one solution at these values, or has one that is ill-conditioned."""


def solve(model: Model, values: Values, times: Sequence[float]) -> dict[str, Array]:
    """Each variable at ``times``. It is NaN where it jumps at a time that rounding may put on either side."""
    return dict(zip(model.variables, Solver(model, values).run(np.array(times, float)).T, strict=True))


def switching_times(model: Model, values: Values) -> list[tuple[float, bool]]:
    """From 0 to the end, each with whether it is exact."""
    formulas = [*(flow[2] for flow in model.flows), *model.rules.values(), *(item.trigger for item in model.events)]
    tables = dict.fromkeys(table for item in formulas for table in item.timetables)
    listed = [(time, table.exact(values)) for table in tables for time in table.times(values)]
    stops = [(0.0, True)]
    for time, exact in sorted([(model.until, True), *listed]):
        if SAME < time < model.until + SAME:
            if time - stops[-1][0] < SAME:
                stops[-1] = (time if exact else stops[-1][0], exact and stops[-1][1])
            else:
                stops.append((time, exact))
    return stops


def _refuse_slivers(event: Event, values: Values) -> None:
    """Two switches of a trigger that coincide only up to rounding may or may not leave it true for an instant."""
    for one, other in itertools.combinations(event.trigger.timetables, 2):
        pairs = itertools.product(one.times(values), other.times(values))
        if not (one.exact(values) and other.exact(values)) and any(a > 0 and abs(a - b) < NEAR for a, b in pairs):
            raise Doubtful("two switches of a trigger nearly coincide")


def _interfere(one: Event, other: Event, triggers: bool = False) -> bool:
    return any(
        set(a.changes) & {*b.changes, *b.reads, *(b.trigger.names if triggers else ())}
        for a, b in ((one, other), (other, one))
    )


class Solver:
    def __init__(self, model: Model, values: Values) -> None:
        self.model, self.values, self.names = model, values, list(model.initial)
        self._scope = {**FUNCTIONS, **values}
        shown = [*model.rules.values(), *(event.trigger for event in model.events)]
        rates = [model.rate(name) for name in self.names]
        self.thresholds = {item.gap: item for each in [*shown, *rates] for item in each.thresholds}
        self._shown = {item.gap for each in shown for item in each.thresholds}
        self._rates = self._compile(rates)
        self._rules = self._compile(model.rules.values())
        self._triggers = self._compile(event.trigger for event in model.events)
        self._changes = {event: self._compile(event.changes.values()) for event in model.events}
        self._gaps = {gap: self._function(gap) for gap in self.thresholds}
        self._levels = {gap: self._function(item.level) for gap, item in self.thresholds.items()}
        self.t = self.moment = 0.0
        self.y = np.array([eval(formula(value).code, self._scope) for value in model.initial.values()], float)
        self.signs: dict[str, int] = {}
        self.signs = {gap: int(np.sign(self.gap(gap))) for gap in self.thresholds}
        self.sliding: Threshold | None = None
        self.was_true = [event.true_before for event in model.events]

    def _function(self, code: str) -> Callable[..., Any]:
        return eval(f"lambda t, m, s, {', '.join(self.names)}: {code}", self._scope)

    def _compile(self, terms: Iterable[Term]) -> Callable[..., list[float]]:
        return self._function(f"[{', '.join(formula(term).code for term in terms)}]")

    def _now(self, function: Callable[..., Any]) -> Any:
        return function(self.t, self.moment, self.signs, *self.y.tolist())

    def gap(self, gap: str) -> float:
        return self._now(self._gaps[gap])

    def row(self, t: float, y: Array) -> Array:
        return np.array([*y, *self._rules(t, self.moment, self.signs, *y.tolist())], float)

    def run(self, times: Array) -> Array:
        for event in self.model.events:
            _refuse_slivers(event, self.values)
        rows = np.full((len(times), len(self.model.variables)), np.nan)
        stops = switching_times(self.model, self.values)
        ends = [time for time, _ in stops[1:]] + [stops[-1][0] + 2 * NEAR]
        count = itertools.count()
        for (start, exact), end in zip(stops, ends, strict=True):
            self._stop(start, (start + end) / 2, exact, times, rows)
            while start < stops[-1][0] and self._advance(end, times, rows):
                if next(count) > MOST_STOPS:
                    raise Doubtful("too many crossings")
                self._stop(self.moment, self.moment, False, times, rows)
        return rows

    def _stop(self, instant: float, after: float, exact: bool, times: Array, rows: Array) -> None:
        """Fires the events of this time, and fills in the outputs that fall on it."""
        before = self.row(self.t, self.y) if self.t else None
        self.moment, self.sliding = instant, None
        self.signs |= dict.fromkeys(self._touched(), 0)
        fired = self._fire()
        at = self.row(self.t, self.y)
        self.moment = after
        fired += self._go_on()
        timed = [event for event in dict.fromkeys(fired) if event.trigger.timetables]
        for one, other in itertools.combinations(timed, 2):
            if not exact and one.trigger != other.trigger and _interfere(one, other, triggers=True):
                raise Doubtful("events that interfere nearly coincide")
        steady = np.isclose(at, self.row(self.t, self.y), 1e-9, 0) & (before is None or np.isclose(at, before, 1e-9, 0))
        rows[abs(times - self.t) < SAME] = at if exact else np.where(steady, at, np.nan)

    def _touched(self) -> list[str]:
        return [gap for gap, item in self.thresholds.items() if abs(self.gap(gap)) <= 1e-11 * item.size]

    def _go_on(self) -> list[Event]:
        """Leaves the instant. Events that this triggers may change the way in which states leave their thresholds."""
        fired: list[Event] = []
        while len(fired) < MOST_FIRINGS:
            self._leave(self._touched())
            if not (more := self._fire()):
                return fired
            fired += more
        raise Doubtful("events chatter")

    def _triggered(self) -> list[tuple[Event, list[float]]]:
        now = [bool(value) for value in self._now(self._triggers)]
        events = [event for event, was, is_ in zip(self.model.events, self.was_true, now, strict=True) if is_ > was]
        self.was_true = now
        return [(event, self._now(self._changes[event])) for event in events]

    def _fire(self) -> list[Event]:
        fired, waiting = [], self._triggered()
        while waiting:
            for (one, _), (other, _) in itertools.combinations(waiting, 2):
                ranked = None not in (one.priority, other.priority) and one.priority != other.priority
                if not ranked and _interfere(one, other):
                    raise Doubtful("events that interfere coincide without priorities")
            waiting.sort(key=lambda item: -(item[0].priority or 0))
            event, early = waiting.pop(0)
            self._assign(event, early if event.from_trigger else self._now(self._changes[event]))
            fired.append(event)
            waiting += self._triggered()
            if len(fired) > MOST_FIRINGS:
                raise Doubtful("events chatter")
        return fired

    def _assign(self, event: Event, new: list[float]) -> None:
        old = {gap: self.gap(gap) for gap in self.thresholds}
        self.y[[self.names.index(name) for name in event.changes]] = new
        for gap, threshold in self.thresholds.items():
            if (now := self.gap(gap)) != old[gap]:
                if 0 < abs(now) < NEAR * threshold.size:
                    raise Doubtful("an event leaves a state next to a threshold")
                self.signs[gap] = int(np.sign(now))

    def _sides(self, t: float, y: Array, threshold: Threshold) -> tuple[Array, Array, int]:
        """The rates above and below a threshold, and the index of its state."""
        above, below = (self._rates(t, self.moment, self.signs | {threshold.gap: s}, *y.tolist()) for s in (1, -1))
        return np.array(above, float), np.array(below, float), self.names.index(threshold.state)

    def rates(self, t: float, y: Array) -> Array:
        if self.sliding is None:
            return np.array(self._rates(t, self.moment, self.signs, *y.tolist()), float)
        above, below, index = self._sides(t, y, self.sliding)
        mixed = below + below[index] / (below[index] - above[index] or 1.0) * (above - below)
        mixed[index] = 0.0
        return mixed

    def _drift(self, gap: str, sign: int) -> float:
        """How far one Runge–Kutta step moves a gap, in its size, if its comparisons take it to have this sign."""
        kept, self.signs = self.signs, self.signs | {gap: sign}
        t, y, h = self.t, self.y, PROBE
        k1 = self.rates(t, y)
        k2 = self.rates(t + h / 2, y + h / 2 * k1)
        k3 = self.rates(t + h / 2, y + h / 2 * k2)
        k4 = self.rates(t + h, y + h * k3)
        self.signs = kept
        later = self._gaps[gap](t + h, self.moment, kept, *(y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)))
        return (later - self.gap(gap)) / self.thresholds[gap].size

    def _leave(self, on: list[str]) -> None:
        """Finds signs for the gaps that are 0, such that each moves as its sign says."""
        self.sliding = None
        self.signs |= dict.fromkeys(on, 0)
        for _ in range(len(on) + 1):
            old = (dict(self.signs), self.sliding)
            for gap in on:
                self.signs[gap] = self._way_out(self.thresholds[gap])
            if len(on) < 2 or old == (self.signs, self.sliding):
                return
        raise Doubtful("no consistent way off the thresholds")

    def _way_out(self, threshold: Threshold) -> int:
        if self.sliding == threshold:
            self.sliding = None
        here, above, below = (self._drift(threshold.gap, sign) for sign in (0, 1, -1))
        if here == 0:
            return 0
        if abs(here) < 1e-13 or (above > 0 and below < 0):
            raise Doubtful("a state may leave a threshold either way")
        if above > 0 or below < 0:
            return 1 if above > 0 else -1
        if self.sliding or threshold.state is None or threshold.gap in self._shown:
            raise Doubtful("a rule or a trigger chatters, or two states slide")
        self.sliding = threshold
        return 0

    def _watches(self) -> dict[Callable[[float, Array], float], Threshold | None]:
        """Functions that are positive until a threshold is reached, or a slide ends."""

        def crossing(item: Threshold) -> Callable[[float, Array], float]:
            gap, sign = self._gaps[item.gap], self.signs[item.gap]
            # The margin keeps a state that is only just leaving from counting as one that returns.
            return lambda t, y: sign * gap(t, self.moment, self.signs, *y) / item.size + 1e-13

        def push(item: Threshold, side: int) -> Callable[[float, Array], float]:
            index = self.names.index(item.state)
            return lambda t, y: (2 * side - 1) * self._sides(t, y, item)[side][index] / item.size + 1e-13

        watches: dict = {crossing(item): item for gap, item in self.thresholds.items() if self.signs[gap]}
        watches |= {push(self.sliding, side): None for side in (0, 1) if self.sliding}
        for watch in watches:
            watch.terminal, watch.direction = True, -1
        return watches

    def _advance(self, end: float, times: Array, rows: Array) -> bool:
        """Integrates towards ``end``, and says whether a threshold stopped it first."""
        watches, start = self._watches(), self.t
        atol = [1e-15 * self.model.units.get(name, 1.0) for name in self.names]
        options = {"rtol": RTOL, "atol": atol, "max_step": LARGEST_STEP, "first_step": min(0.2, end - start)}
        result = solve_ivp(self.rates, (start, end), self.y, "DOP853", None, True, list(watches) or None, **options)
        if not result.success:
            raise Doubtful(result.message)
        self.t, self.y = float(result.t[-1]), result.y[:, -1].copy()
        if len(inside := np.flatnonzero((times > start + NEAR) & (times < self.t - NEAR))):
            rows[inside] = [self.row(t, y) for t, y in zip(times[inside], result.sol(times[inside]).T, strict=True)]
        self._refuse_near_misses(result, watches)
        if result.status == 0:
            return False
        if min(self.t - start, end - self.t) < NEAR:
            raise Doubtful("a crossing nearly coincides with another switch")
        for threshold, found in zip(watches.values(), result.t_events, strict=True):
            if threshold and len(found):
                self._arrive(threshold)
        return True

    def _arrive(self, threshold: Threshold) -> None:
        if abs(self._drift(threshold.gap, self.signs[threshold.gap])) < PROBE * GRAZING / 10:
            raise Doubtful("a state creeps up to a threshold")
        if threshold.state:
            self.y[self.names.index(threshold.state)] = self._now(self._levels[threshold.gap])

    def _refuse_near_misses(self, result: Any, watches: dict) -> None:
        if any(not sign and abs(self.gap(gap)) > 0 for gap, sign in self.signs.items()):
            raise Doubtful("a state drifts off a threshold unseen")
        if not watches:
            return
        times = np.linspace(result.t[0], result.t[-1], 4 * len(result.t))
        states = result.sol(times)
        for watch in (watch for watch, threshold in watches.items() if threshold):
            distance = watch(times, states)
            middle = distance[1:-1]
            turns = (middle < distance[:-2]) & (middle < distance[2:]) & (middle < GRAZING)
            if turns.any() or (middle < 0).any() or (result.status == 0 and distance[-1] < 1e-9):
                raise Doubtful("a state grazes a threshold")
