"""SBML's events, carried out at one instant."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

from petabkit._types import Array
from petabkit.problem.model.formulas import names_in
from petabkit.simulation.amici.layout import Formulas
from petabkit.simulation.amici.point import Point
from petabkit.simulation.amici.switches import Switches
from petabkit.simulation.solver import SolveFailed

_MOST_AT_ONCE = 10_000


@dataclass(slots=True, eq=False)
class _Pending:
    number: int
    cause: Array | None
    """The derivatives of the time at which it was triggered."""
    values: tuple[list[float], Array | None] | None = None


class Events:
    def __init__(self, point: Point, switches: Switches) -> None:
        self._point, self._switches, layout = point, switches, point.layout
        events = self._events = point.model.dynamics.events
        self._triggers = Formulas([item.trigger for item in events], layout)
        self._targets = [layout.places(item.assignments) for item in events]
        self._values = [Formulas(list(item.assignments.values()), layout) for item in events]
        self._priorities = [None if item.priority is None else Formulas([item.priority], layout) for item in events]
        self._thresholds = [
            {n for n, item in enumerate(switches.thresholds) if item.position.name in names_in(event.trigger)}
            for event in events
        ]

    def begin(self) -> None:
        self._was_true: list = [item.initially_true for item in self._events]
        self._lots: random.Random | None = None

    def take_as_they_are(self) -> None:
        """No event fires for what is true already."""
        self._was_true = self._triggers(self._point.vector)

    def fire(self) -> bool:
        """Carry out the events whose triggers have turned true, and those that they set off. Whether there were any."""
        pending: list[_Pending] = []
        self._look(pending, first=True)
        if not pending:
            return False
        for _ in range(_MOST_AT_ONCE):
            item = self._next(pending)
            pending.remove(item)
            self._switches.change(item.cause, self._assign, item)
            self._look(pending, first=False)
            if not pending:
                return True
        name = self._events[item.number].id
        raise SolveFailed(f"at time {self._point.time:g} events set one another off without end, {name} among them")

    def _look(self, pending: list[_Pending], first: bool) -> None:
        point, is_true = self._point, self._triggers(self._point.vector)
        if is_true == self._was_true:
            return
        for number, (before, now) in enumerate(zip(self._was_true, is_true, strict=True)):
            event = self._events[number]
            if before and not now and not event.persistent:
                pending[:] = [item for item in pending if item.number != number]
            elif now and not before:
                own = self._thresholds[number] if first else set()
                causes = [cause for n, cause in self._switches.causes.items() if n in own]
                pending.append(item := _Pending(number, causes[-1] if causes else point.shift))
                if event.uses_values_at_trigger:
                    point.retime(item.cause)
                    item.values = self._compute(number)
        self._was_true = is_true

    def _next(self, pending: list[_Pending]) -> _Pending:
        """Of equal priorities, SBML wants one drawn by lot; the lots are the same in every simulation."""
        if len(pending) == 1:
            return pending[0]
        formulas = [self._priorities[item.number] for item in pending]
        ranks = [-math.inf if formula is None else formula(self._point.vector)[0] for formula in formulas]
        best = [item for item, rank in zip(pending, ranks, strict=True) if not rank < max(ranks)]
        if len(best) == 1 or max(ranks) == -math.inf:
            return best[0]
        self._lots = self._lots or random.Random(0)
        return self._lots.choice(best)

    def _compute(self, number: int) -> tuple[list[float], Array | None]:
        point, formulas = self._point, self._values[number]
        return formulas(point.vector), None if point.d is None else formulas.chain(point.vector, point.d)

    def _assign(self, item: _Pending) -> None:
        point, targets = self._point, self._targets[item.number]
        point.vector[targets], slopes = item.values or self._compute(item.number)
        if point.d is not None:
            point.d[targets] = slopes
        point.changed()
