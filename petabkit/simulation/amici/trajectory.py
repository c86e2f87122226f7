"""A simulation from switch to switch. AMICI solves the smooth stretches between them.

An instant has two halves. In the first, what has reached a threshold is on it, so ``>=`` and ``==`` hold; then the
states are recorded. In the second it has passed, so ``>`` holds. Events fire in both.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace

import numpy as np

from petabkit._types import Array
from petabkit.simulation.amici.events import Events
from petabkit.simulation.amici.layout import Layout
from petabkit.simulation.amici.model import CompiledModel
from petabkit.simulation.amici.point import FAR, TRACE, Point, slack
from petabkit.simulation.amici.switches import Hits, Switches
from petabkit.simulation.solver import SolveFailed, SolverSettings, Work

_TIMES_AT_ONCE = 200
"""Where a guard may stop the solver, which then still passes through all the times that it was given."""
_MOMENT = 1e-5
"""Of the time."""
_MANY_STOPS, _LITTLE_TIME = 300, 3e-4
"""So many stops within this share of the period mean that there would be a million."""


class Trajectory:
    """It is used for one experiment after the other, and keeps nothing from one to the next."""

    def __init__(self, model: CompiledModel, layout: Layout) -> None:
        self.point = Point(model, layout)
        self.switches = Switches(self.point)
        self._events = Events(self.point, self.switches)
        self._is_smooth = not (model.dynamics.thresholds or model.dynamics.events)
        self._has_only_plain_events = len(model.dynamics.events) == len(model.dynamics.plain_events)
        self._has_inputs = bool(model.dynamics.inputs or model.dynamics.corners)
        self.changes_in_time = 0
        """A count of the switches and turns of inputs that time alone has brought."""

    def begin(self, vector: Array, d: Array | None, settings: SolverSettings, work: Work | None) -> None:
        point = self.point
        point.vector, point.d, point.shift, point.settings, point.work = vector, d, None, settings, work
        self.switches.forget()
        self.switches.unsure.clear()
        self._events.begin()

    def restart_clock(self, time: float) -> None:
        """After pre-equilibration."""
        self.point.move_to(time)
        self.switches.forget()
        self.switches.reread()
        self._events.take_as_they_are()

    def begin_period(self, outputs: list[float] | None) -> None:
        """After the period's changes have been made. ``outputs`` are its times, if the simulation ends with them."""
        self.point.changed()
        self._ends_here = outputs is not None
        self.switches.begin_period(outputs)
        self.point.solve_constraints()

    def pass_instant(self) -> None:
        """Let happen what happens now, so that it is known which switches lie ahead."""
        self.switches.start, self.switches.end = self.point.time, self.point.time + max(1.0, abs(self.point.time))
        self._times, self._done = list[float](), 0
        self._instant()

    def advance(self, end: float, times: list[float], through_end: bool = True) -> tuple[Array, Array | None]:
        """The states at ``times`` and their derivatives. Unless ``through_end``, events at the end have yet to fire."""
        point, switches = self.point, self.switches
        switches.start, switches.end = point.time, end
        if self._is_smooth:
            return self._stretch(end, times)
        if self._ends_here and switches.is_idle and self._has_only_plain_events:
            with suppress(SolveFailed):  # the long way may get past it
                return self._stretch(end, times)
        self._times, self._done, self._rows = times, 0, list[tuple[Array, Array | None]]()
        self._instant()
        stops, since = 0, point.time
        while point.time < end:
            stop = switches.plan()
            try:
                self._run_to(stop)
            except SolveFailed as failure:
                self._get_past(failure, stop)
            self.changes_in_time += point.time >= stop
            hits = switches.reached()
            if hits:
                switches.arrive(hits)
            if point.time >= end and not through_end:
                point.retime(None)
            elif hits:
                self._instant()
            else:
                self._record_now()
            if (stops := stops + 1) % _MANY_STOPS == 0:
                if point.time - since < _LITTLE_TIME * (end - switches.start):
                    raise self._chatter(hits)
                since = point.time
        if len(self._rows) == 1:
            return self._rows[0]
        rows, d_rows = zip(*self._rows, strict=True)
        return np.concatenate(rows), None if point.d is None else np.concatenate(d_rows)

    def _chatter(self, hits: Hits) -> SolveFailed:
        what = f"at {self.switches.thresholds[min(hits)].label}" if hits else "back and forth"
        return SolveFailed(
            f"near time {self.point.time:g} the model switches {what} without end. Where one event undoes another, "
            "give them different thresholds"
        )

    def _run_to(self, stop: float) -> None:
        times, first = self._times, self._done
        last = bisect_left(times, stop - slack(stop), first)
        if self.switches.is_idle and stop == self.switches.end:
            last = len(times)
        elif self.point.model.can_stop and last > first + _TIMES_AT_ONCE:
            last = first + _TIMES_AT_ONCE
            stop = times[last]
        elif last < len(times) and times[last] <= stop + slack(stop):
            stop = times[last]
        elif stop + slack(stop) >= self.switches.end:
            stop = self.switches.end
        if stop > self.point.time or last > first:
            self._record(*self._stretch(stop, times[first:last]))

    def _get_past(self, failure: SolveFailed, stop: float) -> None:
        """A state that is 0 when a ramp begins has, for a moment, a rate that is mostly the rounding of the time. So
        just after a switch the absolute tolerance may be as large as that error. Raises any other ``failure``."""
        point, usual = self.point, self.point.settings
        corner = self.switches.last_step_before(failure.time)
        if not failure.time <= (clear := corner + _MOMENT * abs(corner)):
            raise failure
        if corner > point.time:
            return self._run_to(corner)
        if not np.isfinite(point.model.rates(point.vector[point.layout.inputs], corner)).all():
            point.move_to(corner + max(1e-2 * slack(corner), TRACE))  # the branch for time > 0 may divide by the time
            return self._run_to(stop)
        rates = point.model.rates(point.vector[point.layout.inputs], clear)[point.vector[point.layout.states] == 0]
        if not usual.atol < (error := 1e-15 * abs(corner) * np.abs(rates).max(initial=0.0)) < math.inf:
            raise failure
        point.settings = replace(usual, atol=error, sensitivity_atol=FAR, max_step=(clear - corner) / 100)
        self._run_to(min(stop, clear))
        point.settings = usual

    def _stretch(self, stop: float, times: list[float]) -> tuple[Array, Array | None]:
        """The rows for those ``times`` that the solver passes, on its way to ``stop``."""
        point = self.point
        asked = times if times and times[-1] == stop else [*times, stop]
        turns = self.switches.turns(stop) if self._has_inputs else None
        if turns:
            asked = sorted({*asked, *turns})
            self.changes_in_time += len(turns)
        rows, d_rows = point.integrate(asked)
        count = len(times) if point.time == stop else bisect_left(times, point.time)
        kept = np.searchsorted(asked, times[:count]) if turns else slice(count)
        return rows[kept], None if d_rows is None else d_rows[kept]

    def _record(self, rows: Array, d_rows: Array | None) -> None:
        self._rows.append((rows, d_rows))
        self._done += len(rows)

    def _record_now(self) -> None:
        point, states = self.point, self.point.layout.states
        while self._done < len(self._times) and self._times[self._done] <= point.time:
            point.retime(None)
            self._record(point.vector[None, states].copy(), None if point.d is None else point.d[None, states].copy())

    def _instant(self) -> None:
        self._events.fire()
        self._record_now()
        for _ in range(0 if self.switches.is_idle or self.point.time >= self.switches.end else _MANY_STOPS):
            if not (self.switches.leave() and self._events.fire()):
                break
        self.point.retime(None)
        self.switches.causes = {}
