"""A model as smooth equations, the thresholds at which they switch, and its events.

Every comparison or rounding of something that moves becomes a *threshold*: a *gap*, which is smooth in time, and the
levels at which the result changes. Its *position* says where the gap is: a whole number on that level, and half-way
between two otherwise. Formulas then read the position instead of the gap, so they are smooth while no position
changes.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import sympy as sp

from petabkit.errors import InputError
from petabkit.problem.model import operators as op
from petabkit.problem.model.equations import Equations, equations_of
from petabkit.problem.model.formulas import TIME, names_in, symbol, to_formula
from petabkit.problem.model.lookups import without_lookups
from petabkit.problem.model.mathml import to_sympy

_MOST_STEPS = 200
"""AMICI's time to compile grows with the square of the number of steps that it is given."""
_FEW_RAMPS = 30
"""Starting anew at a corner is more exact, but too slow for a daily series that is written as ramps."""


@dataclass(frozen=True)
class Threshold:
    position: sp.Symbol
    gap: sp.Expr
    """In constants, states, time and the positions of earlier thresholds."""
    is_rounding: bool
    """Whether every whole number is a level. A comparison has only 0."""
    kind: Literal["line", "curve", "state"]
    """A straight line or a curve in time, whose crossings are known beforehand, or a function of moving states."""
    slope: sp.Expr
    """The gap's derivative in time, with the states held but for the clocks."""
    source: sp.Expr

    @property
    def label(self) -> str:
        if isinstance(self.source, op.Comparison):
            left, right = (to_formula(side, for_others=False) for side in self.source.args)
            return f"the comparison of {left} with {right}".replace("__", "")
        return to_formula(self.source, for_others=False).replace("__", "")


@dataclass(frozen=True)
class Event:
    id: str
    trigger: sp.Expr
    assignments: dict[str, sp.Expr]
    priority: sp.Expr | None
    initially_true: bool
    persistent: bool
    uses_values_at_trigger: bool


class Dynamics:
    """``rates``, ``rules`` and ``constraints`` may read rules. In everything else the rules are written out."""

    def __init__(self, equations: Equations) -> None:
        self.equations = equations
        self.thresholds: list[Threshold] = []
        self.rules: dict[str, sp.Expr] = {}
        """Those that the rates need, each after the ones that it reads."""
        self._positions: dict[tuple[sp.Expr, bool], sp.Symbol] = {}
        self._lowered: dict[tuple[sp.Expr, bool], sp.Expr] = {}
        self._leaves: dict[tuple[str, bool], frozenset[str]] = {}
        self._written_out: dict[sp.Symbol, sp.Expr] = {}
        rates = {name: equations.rate(name) for name in equations.states if name not in equations.algebraic}
        self.moving = {name for name in equations.states if rates.get(name) != 0}
        self.clocks = {
            name: equations.expand(rate)
            for name, rate in rates.items()
            if name in self.moving and not self._reads(rate) & {*self.moving, TIME.name}
        }
        """The states that move at a steady rate, and so tell the time."""
        self._timed, self._untimed = {*self.clocks, TIME.name}, self.moving - set(self.clocks)
        rules = map(equations.formula, filter(equations.is_computed, equations.ids))
        self._ramps = self._many_ramps([*rates.values(), *rules])
        self.corners = list(dict.fromkeys(corner for _, corner in self._ramps.values()))
        """The times at which those ramps begin. The solver stops there, but need not start anew."""
        self.rates = {name: self._lower(rate) for name, rate in rates.items()}
        self.constraints = [self._lower(item) for item in equations.constraints]
        self.switching_rates = {item.position.name for item in self.thresholds}
        """The positions on which the rates may depend."""
        triggers = [self._lower(op.truth(item)) for item in equations.triggers]
        self.triggering = {name for trigger in triggers for name in names_in(trigger)}
        """What the triggers read, also through other thresholds."""
        for item in reversed(self.thresholds):
            self.triggering |= names_in(item.gap) if item.position.name in self.triggering else set()
        self.volumes = self._changing_volumes()
        """The size of the compartment of each concentration, where that is not constant."""
        self.events = [self._event(*pair) for pair in zip(equations.events, triggers, strict=True)]
        self.inputs = self._inputs()
        """What drives the model as a function of time that is not straight: seasons, pulses and the like."""
        self.plain_events = self._plain_events()
        """By its position, each event that does no more than set some states at a given time."""
        self.steps = self._plain_steps()
        """The positions of those lines that only switch a rate or set off a plain event, once. The solver can take them
        in its stride."""
        self.plain_events = {name: event for name, event in self.plain_events.items() if name in self.steps}
        for item in self.thresholds if self.constraints else ():
            if item.kind == "state":
                raise InputError(
                    f"The algebraic rules for {', '.join(equations.algebraic)} are not linear in them, and so cannot "
                    f"be combined with a switch in the states, such as {item.label}. Solve them by hand."
                )

    def _reads(self, expression: sp.Expr, lowered: bool = False) -> frozenset[str]:
        """The names that it comes down to."""

        def leaves(name: str) -> frozenset[str]:
            if not self.equations.is_computed(name):
                return frozenset([name])
            if (name, lowered) not in self._leaves:
                self._leaves[name, lowered] = frozenset()  # in a circle, which ``_rule`` reports
                formula = self.rules[name] if lowered else self.equations.formula(name)
                self._leaves[name, lowered] = self._reads(formula, lowered)
            return self._leaves[name, lowered]

        return frozenset().union(*map(leaves, names_in(expression)))

    def _moves(self, expression: sp.Expr) -> bool:
        return not self._reads(expression).isdisjoint({*self.moving, TIME.name})

    def varies(self, lowered: sp.Expr) -> bool:
        """Whether a rate, or a part of one, changes between switches."""
        return not self._reads(lowered, lowered=True).isdisjoint({*self.moving, TIME.name})

    def _many_ramps(self, formulas: list[sp.Expr]) -> dict[sp.Expr, tuple[sp.Expr, sp.Expr]]:
        """If there are many: each maximum or minimum of two lines in time, in that form and with its corner."""
        found, fixed = {}, {*self.equations.constants, TIME.name}
        for item in {item for formula in formulas for item in formula.atoms(op.Choose, op.Kink)}:
            ramp = op.as_extreme(item)
            if ramp is not None and names_in(ramp) <= fixed and not any(side.has(sp.Function) for side in ramp.args):
                gap = ramp.args[0] - ramp.args[1]
                if (slope := gap.diff(TIME)).is_number and slope != 0 and all(map(self._is_line, ramp.args)):
                    found[item] = ramp, -gap.xreplace({TIME: sp.S.Zero}) / slope
        return found if len(found) > _FEW_RAMPS else {}

    def _rule(self, name: str) -> None:
        if name not in self.rules:
            if name.startswith("rateOf("):  # the one way to a circle that libSBML does not find
                self.equations.expand(symbol(name))
            self.rules[name] = self._lower(self.equations.formula(name))

    def _lower(self, expression: sp.Expr, in_gap: bool = False) -> sp.Expr:
        if (expression, in_gap) not in self._lowered:
            self._lowered[expression, in_gap] = self._lower_anew(expression, in_gap)
        return self._lowered[expression, in_gap]

    def _lower_anew(self, expression: sp.Expr, in_gap: bool) -> sp.Expr:
        if not expression.has(op.Operator):
            for name in sorted(filter(self.equations.is_computed, names_in(expression))):
                self._rule(name)
            return expression
        if expression in self._ramps and not in_gap:
            return self._ramps[expression][0]
        if isinstance(expression, op.Comparison | op.Rounding | op.Factorial):
            return self._lower_step(expression)
        # The solver copes with a corner in the states. One in time could hide a pulse, and a gap must be smooth.
        is_corner = isinstance(expression, op.Kink) and self._moves(expression)
        if is_corner and (in_gap or self._untimed.isdisjoint(self._reads(expression))):
            return self._lower(expression.as_choice(), in_gap)
        return expression.func(*(self._lower(part, in_gap) for part in expression.args))

    def _lower_step(self, step: sp.Expr) -> sp.Expr:
        sides = [self._lower(self.equations.expand(side), in_gap=True) for side in step.args]
        if not any(map(self._moves, sides)):
            return step.func(*sides)
        if isinstance(step, op.Factorial):
            raise InputError(
                f"The model takes the factorial of {to_formula(step.args[0], for_others=False)}, which changes "
                "continuously. Round it with floor or ceiling first."
            )
        if isinstance(step, op.Rounding):
            return step.func(self._position(sides[0], True, step))
        gap = sides[0] - sides[1]
        if not self._moves(gap):
            return step.func(gap, 0)
        slope = self._slope(gap)
        if slope.is_negative if slope.is_number and slope != 0 else gap.could_extract_minus_sign():
            return step.func(0, self._position(-gap, False, step))
        return step.func(self._position(gap, False, step), 0)

    def _slope(self, expression: sp.Expr) -> sp.Expr:
        clocks = sorted(names_in(expression) & set(self.clocks))
        return expression.diff(TIME) + sp.Add(*(expression.diff(symbol(name)) * self.clocks[name] for name in clocks))

    def _is_line(self, expression: sp.Expr) -> bool:
        return names_in(self._slope(expression)).isdisjoint(self._timed)

    def _position(self, gap: sp.Expr, is_rounding: bool, source: sp.Expr) -> sp.Symbol:
        if (gap, is_rounding) not in self._positions:
            position = self._positions[gap, is_rounding] = symbol(f"<position {len(self.thresholds)}>")
            kind: Any = "state" if names_in(gap) & self._untimed else "line" if self._is_line(gap) else "curve"
            self.thresholds.append(Threshold(position, gap, is_rounding, kind, self._slope(gap), source))
        return self._positions[gap, is_rounding]

    def write_out(self, expression: sp.Expr) -> sp.Expr:
        """A rate, or a part of one, without rules."""
        for name in names_in(expression) & set(self.rules):
            if symbol(name) not in self._written_out:
                self._written_out[symbol(name)] = self.write_out(self.rules[name])
        return expression.xreplace(self._written_out)

    def _changing_volumes(self) -> dict[str, sp.Expr]:
        places = {name: self.equations.container(name) for name in self.equations.states}
        moving = {name: place for name, place in places.items() if place and place not in self.equations.constants}
        return {name: self._lower(self.equations.expand(symbol(place))) for name, place in moving.items()}

    def _event(self, event: Any, trigger: sp.Expr) -> Event:
        known = {self.equations.expand(item.source) for item in self.thresholds}

        def read(part: Any) -> sp.Expr:
            """It is only needed at single instants, so it adds no thresholds. But it agrees with those there are."""
            formula = self.equations.expand(to_sympy(part.getMath()))
            return formula.xreplace({item: self._lower(item) for item in formula.atoms(op.Operator) & known})

        has_priority = event.isSetPriority() and event.getPriority().isSetMath()
        return Event(
            event.getId() or "without an id",
            trigger,
            {item.getVariable(): read(item) for item in event.getListOfEventAssignments() if item.isSetMath()},
            read(event.getPriority()) if has_priority else None,
            event.getTrigger().getInitialValue(),
            event.getTrigger().getPersistent(),
            event.getUseValuesFromTriggerTime(),
        )

    def _inputs(self) -> list[sp.Expr]:
        found: dict[sp.Expr, None] = {}
        pending = [*self.rates.values(), *self.constraints, *(t.gap for t in self.thresholds if t.kind == "state")]
        seen = set(pending)
        while pending:
            item = pending.pop()
            reads = self._reads(item, lowered=True)
            if reads.isdisjoint(self._timed):
                continue
            if reads.isdisjoint(self._untimed):
                found |= dict.fromkeys(self._waves_or_whole(self.write_out(item)))
                continue
            parts = [self.rules[item.name]] if item.is_Symbol else list(item.args)
            if item.is_Add or item.is_Mul:
                timed = [part for part in parts if self._reads(part, lowered=True).isdisjoint(self._untimed)]
                parts = [item.func(*timed), *(part for part in parts if part not in timed)]
            pending += [part for part in parts if part not in seen]
            seen.update(parts)
        return [item for item in found if not self._is_line(item)]

    def _waves_or_whole(self, expression: sp.Expr) -> Iterable[sp.Expr]:
        """Sums and products of sines and cosines have nothing narrower than these have, and are costly to search."""
        waves, pending, ramps = [], [expression], {ramp for ramp, _ in self._ramps.values()}
        while pending:
            item = pending.pop()
            if isinstance(item, sp.sin | sp.cos):
                waves.append(item)
            elif item.is_Add or item.is_Mul or isinstance(item, op.Choose):
                pending += item.args
            elif item not in ramps and not names_in(item).isdisjoint(self._timed):
                return [expression]
        return waves

    def _plain_events(self) -> dict[str, Event]:
        formulas = [*self.rates.values(), *self.rules.values()]
        compared = [item for formula in formulas for item in formula.atoms(op.Truth, op.Rounding, op.Factorial)]
        compared += [*self.inputs, *(item.trigger for item in self.events)]
        compared += [formula for item in self.thresholds for formula in (item.gap, item.slope)]
        read, found = {name for item in compared for name in names_in(item)}, {}
        for event in self.events if self.moving and not self.constraints and not self.volumes else ():
            is_timed = isinstance(event.trigger, op.Less | op.AtMost) and event.trigger.args[0] == 0
            is_smooth = not any(item.has(op.Operator, sp.tan) for item in event.assignments.values())
            if is_timed and is_smooth and event.assignments and read.isdisjoint(event.assignments):
                found[str(event.trigger.args[1])] = event
        return found

    def _plain_steps(self) -> set[str]:
        if any(item.kind == "state" for item in self.thresholds):
            return set()
        elsewhere = [*(item.gap for item in self.thresholds), *self.inputs, *self.volumes.values()]
        for event in (item for item in self.events if not any(item is plain for plain in self.plain_events.values())):
            elsewhere += [event.trigger, *event.assignments.values(), event.priority or sp.S.Zero]
        watched = {name for item in elsewhere for name in names_in(item)}
        fixed = {*self.equations.constants, TIME.name}
        steps = {
            item.position.name
            for item in self.thresholds
            if item.slope.is_number and item.slope > 0 and not item.is_rounding and names_in(item.gap) <= fixed
        } - watched
        return steps if len(steps) <= _MOST_STEPS else set()


@lru_cache(maxsize=16)
def dynamics_of(sbml: str) -> Dynamics:
    """Raises ``InputError`` for what cannot be simulated."""
    return Dynamics(equations_of(sbml))


def checked_equations(sbml: str) -> Equations:
    """Raises ``InputError`` for what cannot be simulated."""
    dynamics_of(without_lookups(sbml)[0])
    return equations_of(sbml)
