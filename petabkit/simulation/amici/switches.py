"""The positions of a model's thresholds as a simulation goes on, and when they will next change."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from petabkit._types import Array
from petabkit.problem.model.formulas import TIME, names_in
from petabkit.simulation.amici.canonical import part_of
from petabkit.simulation.amici.courses import Course
from petabkit.simulation.amici.guards import Guard
from petabkit.simulation.amici.layout import Formulas
from petabkit.simulation.amici.point import FAR, Point, slack
from petabkit.simulation.solver import SolveFailed

Hits = dict[int, int]
"""The thresholds that have been reached, each with the direction in which its gap was going."""
_NO_SLOPES = np.empty((0, 0))


def _rounded(time: float) -> float:
    """So that rounding errors do not add up from switch to switch."""
    return float(f"{time:.14g}")


class Switches:
    def __init__(self, point: Point) -> None:
        self._point, dynamics, layout = point, point.model.dynamics, point.layout
        thresholds = self.thresholds = dynamics.thresholds
        formulas = [*(item.gap for item in thresholds), *(item.slope for item in thresholds)]
        self._formulas = Formulas(formulas, layout)
        fixed = {*dynamics.equations.constants, TIME.name}
        self._interact = not all(names_in(item) <= fixed for item in formulas)
        """Whether a switch or an event can change a gap."""
        self._places = point.positions.tolist()
        numbers = {item.position.name: number for number, item in enumerate(thresholds)}
        self._is_nested = any(names_in(item.gap) & set(numbers) for item in thresholds)
        self._recurs = [item.is_rounding or bool(names_in(item.gap) & set(numbers)) for item in thresholds]
        self._guards = {n: Guard(n, item, point) for n, item in enumerate(thresholds) if item.kind == "state"}
        self._curves = {
            number: Course(item.gap, dynamics.clocks, layout, (0.0, float(item.is_rounding)))
            for number, item in enumerate(thresholds)
            if item.kind == "curve"
        }
        self._inputs = [Course(item, dynamics.clocks, layout) for item in dynamics.inputs]
        self._corners = Formulas(dynamics.corners, layout)
        steps = sorted(numbers[name] for name in dynamics.steps)
        self._steps = {number: layout.place[part_of(thresholds[number], "time")] for number in steps}
        self._event_steps = [numbers[name] for name in dynamics.plain_events]
        self._timers = [n for n in range(len(thresholds)) if n not in self._guards and n not in self._steps]
        self._free_steps, self.tracked = np.empty(0, dtype=int), self._timers
        """The places of the times of the steps that are left to the solver, and the other thresholds in time."""
        self._has_volumes = bool(dynamics.volumes)
        self.causes: dict[int, Array | None] = {}
        """For the thresholds that have moved in this instant, the derivatives of the time at which they did."""
        self.unsure: set[int] = set()
        """The unknowns whose least change would alter a switch at the start of a period. Sensitivities miss that."""
        self.start = self.end = 0.0
        """Of the stretch that is being simulated."""

    def forget(self) -> None:
        """Before anything is known of the positions."""
        count = len(self.thresholds)
        self.position, self._due = [math.nan] * count, [math.inf] * count
        self._gap, self._slope = [math.nan] * count, [0.0] * count
        self._woken_by: dict[int, Array | None] = {}
        """For gaps at rest, the derivatives of the time of the change that set them moving."""
        self._exits: Hits = {}
        """The gaps that were at rest or sliding, and have been seen to leave."""
        self._probe = 0.0
        self._point.vector[self._point.positions] = math.nan
        self._point.sliding.clear()
        for guard in self._guards.values():
            guard.forget()

    def begin_period(self, outputs: list[float] | None) -> None:
        """The solver takes a step by itself, unless the derivatives must follow its time.

        ``outputs`` are the times that remain, if nothing comes after them.
        """
        if not self.thresholds:
            return
        point, self._due = self._point, [math.nan] * len(self.position)
        d_gaps = _NO_SLOPES if point.d is None else self._formulas.chain(point.vector, point.d)[: len(self.position)]
        moving = d_gaps.nonzero()[0].tolist()
        if self._steps:
            gaps, count = self._formulas(point.vector), len(self.position)
            times = {n: _rounded(point.time - gaps[n] / gaps[count + n]) for n in self._steps}
            if any(map(math.isnan, times.values())):
                raise SolveFailed("the time of a switch is not a number")
            followed = set() if self._events_are_plain(times, outputs) else set(self._event_steps)
            followed |= self._steps.keys() & moving
            for number in followed:
                self._gap[number] = self.position[number] = math.nan
                del times[number]
            self.tracked = sorted([*self._timers, *followed])
            self._free_steps = np.array([self._steps[number] for number in times], dtype=int)
            passed = point.time + slack(point.time)
            point.vector[self._free_steps] = [time if time > passed else -FAR for time in times.values()]
        if not self.is_idle:
            self.reread()
        for number in moving:
            if self.position[number].is_integer() and not self._is_corner(number):
                self.unsure.update(np.flatnonzero(d_gaps[number]).tolist())

    def _is_corner(self, number: int) -> bool:
        """Whether nothing jumps at a threshold that is on its level."""
        level, rates = self.position[number], []
        if self.thresholds[number].position.name in self._point.model.dynamics.triggering:
            return False
        for position in (level - 0.5, level + 0.5, level):
            self.change(None, self._put, number, position)
            rates.append(self._point.rates())
        return bool(np.allclose(rates[0], rates[1], rtol=1e-12, atol=0))

    @property
    def is_idle(self) -> bool:
        """Whether all that lies ahead is left to the solver."""
        return not (self.tracked or self._guards)

    def _events_are_plain(self, times: dict[int, float], outputs: list[float] | None) -> bool:
        """Whether the solver, which is quicker, can take them: each is still to come, at a time of its own."""
        if outputs is None or self._timers or self._point.d is not None:
            return False
        for number in self._event_steps:
            time = times[number]
            index, near = bisect_left(outputs, time), slack(time)
            others = [*outputs[max(index - 1, 0) : index + 1], *(times[n] for n in times if n != number)]
            if time <= self._point.time + near or any(abs(time - other) <= near < math.inf for other in others):
                return False
        return True

    def _position_of(self, number: int, gap: float, near: float = 0.0) -> float:
        is_rounding = self.thresholds[number].is_rounding
        if not math.isfinite(gap):
            return gap if is_rounding or math.isnan(gap) else math.copysign(0.5, gap)
        level = round(gap) if is_rounding else 0
        return level + (0.0 if gap == level or abs(gap - level) <= near < math.inf else math.copysign(0.5, gap - level))

    def _put(self, number: int, position: float) -> None:
        point = self._point
        point.vector[self._places[number]] = self.position[number] = position
        if number in self._steps:
            point.vector[self._steps[number]] = -FAR if position > 0 else FAR
        self._due[number] = math.nan
        point.sliding.pop(number, None)
        self.causes[number] = point.shift
        point.changed()

    def _note(self) -> None:
        values, count = self._formulas(self._point.vector), len(self.position)
        self._gap, self._slope = values[:count], values[count:]

    def reread(self) -> None:
        """A gap that has changed gets the position of its value. The others keep theirs, though it be a hair off."""
        near, moved = slack(self._point.time), True
        while moved:
            before, moved = self._gap, False
            self._note()
            for number in (*self.tracked, *self._guards):
                old, gap = before[number], self._gap[number]
                if gap == old or (math.isnan(gap) and math.isnan(old)):
                    continue
                guard = self._guards.get(number)
                if guard and math.isfinite(old) and abs(gap - old) < 1e-15 * guard.size:
                    continue
                position = self._position_of(number, gap, 0.0 if guard else near * abs(self._slope[number]))
                if position != self.position[number]:
                    self._put(number, position)
                    moved = self._is_nested

    def change(self, cause: Array | None, action: Callable[..., None], *arguments: object) -> None:
        """Every sudden change goes through here. ``cause`` holds the derivatives of its time."""
        point = self._point
        point.retime(cause)
        volumes = point.volumes() if self._has_volumes else None
        action(*arguments)
        point.solve_constraints()
        if self._interact:
            self.reread()
        if volumes:
            point.keep_amounts(*volumes)
            self.reread()
        for number, guard in self._guards.items() if point.d is not None else ():
            if not self.position[number].is_integer() or number in point.sliding or not guard.heading(self._span):
                self._woken_by.pop(number, None)
            else:
                self._woken_by.setdefault(number, cause)

    @property
    def _span(self) -> float:
        return self.end - self.start or 1.0

    def _horizon(self, course: Course) -> tuple[float, float]:
        if course.is_lasting:
            return self.start, self.end
        lines = (self._due[number] for number in self.tracked if number not in self._curves)
        return self._point.time, min([self.end, *(due for due in lines if due > self._point.time)])

    def _ahead(self, course: Course) -> tuple[list[float], float]:
        time = self._point.time
        return course.ahead(self._point.vector, *self._horizon(course), time + slack(time))

    def _line_due(self, number: int) -> float:
        slope = self._slope[number]
        level = self.position[number] + math.copysign(0.5, slope)
        if not 0 < abs(slope) < math.inf or (level and not self.thresholds[number].is_rounding):
            return math.inf
        due = self._point.time + (level - self._gap[number]) / slope
        return max(_rounded(due), self._point.time) if math.isfinite(due) else math.inf

    def _plan_lines(self) -> None:
        for number in self.tracked:
            if number not in self._curves and (self._interact or math.isnan(self._due[number])):
                self._due[number] = self._line_due(number)

    def plan(self) -> float:
        """Arm the guards, and give the time up to which the solver may run."""
        point = self._point
        self._plan_lines()
        for number, course in self._curves.items():
            turns, crossing = self._ahead(course)
            self._due[number] = min([crossing, *turns[:1]]) if math.isnan(self.position[number]) else crossing
        stop = min([self.end, *(self._due[number] for number in self.tracked)])
        if self._guards:
            undefined = [guard for guard in self._guards.values() if not guard.watch()]
            for guard in self._guards.values():
                guard.arm(self._span)
            # A gap such as deaths / cases is undefined at first, and as a rule no longer a moment later.
            self._probe = max(4 * self._probe, 1e-10 * self._span, 10 * slack(point.time)) if undefined else 0.0
            stop = min(stop, point.time + self._probe) if undefined else stop
        if len(self._free_steps):
            point.vector[self._free_steps[point.vector[self._free_steps] <= point.time + slack(point.time)]] = -FAR
        return stop

    def turns(self, stop: float) -> list[float]:
        """The times before ``stop`` at which an input turns."""
        turns = [time for course in self._inputs for time in self._ahead(course)[0]]
        now = self._point.time
        return [time for time in (*turns, *self._corners(self._point.vector)) if now < time < stop]

    def reached(self) -> Hits:
        """After the solver has run."""
        if self.is_idle:
            return {}
        self._note()
        latest = self._point.time + slack(self._point.time)
        for number in self._curves:  # a crossing just beyond where it was looked for
            self._due[number] = min(self._due[number], self._line_due(number))
        hits = {n: 1 if self._slope[n] > 0 else -1 for n in self.tracked if self._due[n] <= latest}
        if not self._guards:
            return hits
        sides = {number: guard.side_reached(self._span) for number, guard in self._guards.items()}
        return hits | {number: side for number, side in sides.items() if side is not None}

    def arrive(self, hits: Hits) -> None:
        """Put the thresholds that were reached on their levels."""
        point = self._point
        d_gaps = None if point.d is None else self._formulas.chain(point.vector, point.d)
        before, gaps, self.causes = list(self.position), self._gap, {}
        causes = {number: None if d_gaps is None else self._cause(number, d_gaps[number]) for number in hits}
        for number in sorted(hits):
            guard, position = self._guards.get(number), before[number]
            if self._gap[number] != gaps[number] and not guard:
                continue  # a threshold within its formula has just moved it
            if guard and not hits[number]:
                level = self._position_of(number, gaps[number])
            elif not math.isnan(position):
                level = round(gaps[number]) if self.thresholds[number].is_rounding else 0
            else:
                continue
            if level == position:
                self.causes[number], self._exits[number] = causes[number], hits[number]
            else:
                self.change(causes[number], self._land, number, float(level))
            self._probe *= bool(guard)

    def _land(self, number: int, level: float) -> None:
        if number in self._guards and level.is_integer():
            self._guards[number].land(level)
            self._gap[number] = self._formulas(self._point.vector)[number]
        self._put(number, level)

    def _take_off(self, number: int, position: float) -> None:
        self._guards[number].step_off()
        self._gap[number] = self._formulas(self._point.vector)[number]
        self._put(number, position)

    def _cause(self, number: int, d_gap: Array) -> Array | None:
        if number in self._point.sliding:
            return None  # the rates have no jump where sliding ends
        guard = self._guards.get(number)
        if guard and not (self.position[number] - 0.5).is_integer():
            return self._woken_by.get(number)
        rate = guard.rate() if guard else self._slope[number]
        return -d_gap / rate if rate else None

    def leave(self) -> bool:
        """Give each threshold that is on a level its position just after this instant. Whether any moved."""
        before = self.position.copy()
        self._leave_in_time()
        if self._guards:
            self._leave_in_states()
        if self._guards and self._is_nested:
            self._leave_in_time()
        return self.position != before

    def _leave_in_states(self) -> None:
        point, latest = self._point, self._point.shift
        levels = {number: self.position[number] for number in self._guards if self.position[number].is_integer()}
        carried: set[int] = set()
        if levels and not self.causes.keys().isdisjoint(self.tracked):
            # The time of a switch is rounded, so at the foot of a ramp the rate may have the wrong sign.
            point.skip(min(0.1 * slack(point.time), self.end - point.time))
            self._note()
        for number, level in levels.items():
            if number in carried or self.position[number] != level:
                continue
            guard = self._guards[number]
            point.retime(cause := self.causes.get(number, self._woken_by.get(number, latest)))
            if (after := guard.way_on(self._exits.pop(number, None), self._span)) != level:
                self.change(cause, self._take_off, number, after)
            elif number in point.sliding:
                # Another threshold in the same place stays on its level, whatever goes on within the layer.
                twins = {other for other in levels if other != number and guard.is_parallel_to(self._guards[other])}
                for other in twins:
                    self.change(cause, self._put, other, levels[other])
                if twins and (after := guard.way_on(None, self._span)) != level:
                    self.change(cause, self._take_off, number, after)
                carried |= twins
        for number, guard in self._guards.items():
            guard.is_carried = number in carried and bool(point.sliding)

    def _leave_in_time(self) -> None:
        point = self._point
        for number in self.tracked:
            position = self.position[number]
            if number in self._curves and (position.is_integer() or math.isnan(position)):
                self._plan_lines()
                turns, crossing = self._ahead(course := self._curves[number])
                far = min([crossing, self._horizon(course)[1], *turns[:1]])
                after = self._position_of(number, course.value(point.vector, (point.time + far) / 2))
                if after == position:  # the foot of a pulse is too small for the numbers
                    after = self._position_of(number, course.value(point.vector, far))
            elif position.is_integer() and self._slope[number]:
                after = position + math.copysign(0.5, self._slope[number])
            else:
                continue
            if after != position:
                self.change(self.causes.get(number, point.shift), self._put, number, after)

    def last_step_before(self, time: float) -> float:
        """Of those that the solver takes by itself; or else the present."""
        times = self._point.vector[self._free_steps]
        return float(times[times <= time].max(initial=self._point.time))

    def last_single_switch(self) -> float:
        """The time of the last switch ahead that is not one of a series, or else the present."""
        times = [self._line_due(n) for n in self.tracked if n not in self._curves and not self._recurs[n]]
        times += [*self._point.vector[self._free_steps].tolist(), *self._corners(self._point.vector)]
        return max([self._point.time, *(time for time in times if time < FAR)])

    def next_change(self, limit: float) -> float:
        """When time alone next switches something or turns an input, if before ``limit``."""
        point = self._point
        first = min([math.inf, *(self._line_due(n) for n in self.tracked if n not in self._curves)])
        start, length = point.time, max(1.0, abs(point.time)) / 64
        while start < min(first, limit) and (self._curves or self._inputs):
            for course in (*self._curves.values(), *self._inputs):
                turns, crossing = course.ahead(point.vector, start, start + 1.1 * length, start + slack(start))
                first = min([first, crossing, *turns[:1]])
            start, length = start + length, 4 * length
        return first if first < limit else math.inf
