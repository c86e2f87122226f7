"""The SBML that is compiled: smooth rates of the states, and nothing else.

It is built anew from the equations, so no name, note, annotation or value of the user's reaches the C++ code or the
cache key. The result of each condition is a parameter, which is set from outside. AMICI is left two things to do with
switches: it takes plain steps and events in time, and it stops where a function of the states leaves a given range.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any

import libsbml
import sympy as sp

from petabkit.problem.model import operators as op
from petabkit.problem.model.dynamics import Dynamics, Threshold
from petabkit.problem.model.formulas import TIME, names_in, symbol
from petabkit.problem.model.mathml import to_mathml

IDLE = "<idle>"
"""A parameter that nothing reads. Sensitivities to initial states are computed in its name."""
RUNNING, CLOCK = "<running>", "<clock>"
"""AMICI cannot be told to stop at a root. So there the first of these states turns 0, which freezes all the others, and
the second keeps the time."""
GUARD = ("lower", "upper", "centre", "turn", "margin", "watched")
"""The parameters of a threshold in the states. AMICI stops where the gap leaves the range from ``lower`` to ``upper``,
or where its derivative times ``turn`` passes ``margin``. ``watched`` is 0 while the gap is undefined."""
_MOST_NODES_IN_TURN = 3000
"""A gap whose derivative is larger than this is not watched for turning, since that would take long to compile."""
_SAFE_ARGUMENT = {
    **dict.fromkeys((sp.Pow, op.Power, sp.log), 1),
    **dict.fromkeys((op.Exp, sp.sinh, sp.cosh, sp.asin, sp.acos, sp.atanh), 0),
    sp.acosh: 2,
}
"""For the functions that may not be finite: an argument at which they and their derivatives are."""


def part_of(threshold: Threshold, part: str) -> str:
    return f"<{part} of {threshold.position.name}>"


@dataclass(frozen=True)
class Setting:
    """A parameter that follows from the positions and the constants."""

    name: str
    formula: sp.Expr
    role: str
    """``value``; or, while the states slide along a threshold and a condition is partly true: whether it is
    ``possible`` or ``impossible``, or its ``slope`` across the threshold numbered ``across``."""
    across: int = -1


def _is_risky(expression: sp.Expr) -> bool:
    is_polynomial = expression.is_Pow and expression.exp.is_Integer and expression.exp > 0
    return type(expression) in _SAFE_ARGUMENT and not is_polynomial


class Canonical:
    """``data`` are constants for which no sensitivity will be asked. ``ids`` has each name's id in ``sbml``."""

    def __init__(self, dynamics: Dynamics, data: frozenset[str]) -> None:
        self._dynamics, self._guarded = dynamics, [item for item in dynamics.thresholds if item.kind == "state"]
        self._settings: dict[tuple[sp.Expr, str, int], Setting] = {}
        self._rules: dict[sp.Expr, sp.Symbol] = {}
        self._done: dict[tuple[sp.Expr, sp.Expr, bool], sp.Expr] = {}
        self._by_position = {item.position.name: item for item in dynamics.thresholds}
        self._risky: dict[str, bool] = {}
        self._gaps = {sign * item.gap for item in self._guarded for sign in (1, -1)}
        rates = {name: self._smooth(rate) for name, rate in dynamics.rates.items()}
        constraints = [self._smooth(item) for item in dynamics.constraints]
        stops = [root for item in self._guarded for root in self._roots(item)]
        events = [(op.AtMost(0, root), {RUNNING: sp.S.Zero}) for root in stops]
        for item in dynamics.thresholds:
            if event := dynamics.plain_events.get(item.position.name):
                events.append((op.AtMost(symbol(part_of(item, "time")), TIME), event.assignments))
        self.states = list(dynamics.equations.states)
        if stops:
            rates = {name: symbol(RUNNING) * rate for name, rate in (rates | {RUNNING: 0, CLOCK: 1}).items()}
            self.states += [RUNNING, CLOCK]
        self.settings = list(self._settings.values())
        of_events = [formula for trigger, assignments in events for formula in (trigger, *assignments.values())]
        read = {name for item in (*rates.values(), *constraints, *of_events, *self._rules) for name in names_in(item)}
        constants = [name for name in dynamics.equations.constants if name in read]
        parts = [part_of(item, part) for item in dynamics.thresholds for part in ("time", *GUARD)]
        self.free = [IDLE, *(name for name in constants if name not in data)]
        self.fixed = [name for name in constants if name in data]
        self.fixed += [name for name in (*(item.name for item in self.settings), *parts) if name in read]
        groups = {"x": self.states, "p": self.free, "k": self.fixed, "w": [item.name for item in self._rules.values()]}
        self.ids = {name: f"pk_{letter}{index}" for letter, names in groups.items() for index, name in enumerate(names)}
        self.sbml = self._write(rates, constraints, events)

    def _setting(self, formula: sp.Expr, role: str = "value", across: int = -1) -> sp.Symbol:
        new = Setting(f"<setting {len(self._settings)}>", formula, role, across)
        return symbol(self._settings.setdefault((formula, role, across), new).name)

    def _named(self, formula: sp.Expr) -> sp.Expr:
        """As a rule of its own, which also keeps SymPy from reordering it with what surrounds it."""
        return formula if formula.is_Atom else self._rules.setdefault(formula, symbol(f"<rule {len(self._rules)}>"))

    def _smooth(self, expression: sp.Expr, when: sp.Expr = sp.S.One, in_root: bool = False) -> sp.Expr:
        """The branches of a ``piecewise`` are weighted and added. So one that is not taken must still be finite, and
        outside ``when`` its functions get harmless arguments."""
        if (expression, when, in_root) not in self._done:
            self._done[expression, when, in_root] = self._smooth_anew(expression, when, in_root)
        return self._done[expression, when, in_root]

    def _smooth_anew(self, item: sp.Expr, when: sp.Expr, in_root: bool) -> sp.Expr:
        if item.is_Symbol and item.name in self._dynamics.rules:
            inner = when if self._rule_is_risky(item.name) else sp.S.One
            return self._named(self._smooth(self._dynamics.rules[item.name], inner))
        if item.is_Atom or item.is_number:
            return symbol(CLOCK) if in_root and item == TIME else item
        if isinstance(item, op.Choose):
            return self._choice(item.pieces, item.args[-1], when, in_root)
        if isinstance(item, op.Truth | op.Rounding | op.Factorial):
            return self._weight(item, in_root)
        parts = [self._smooth(part, when, in_root) for part in item.args]
        if item.is_Pow and item.exp.is_negative and item.base.is_Add and self._dynamics.varies(item):
            shrink, parts[0] = self._without_overflow(parts[0])
            return shrink**-item.exp * self._masked(item, parts, when)
        if isinstance(item, op.Power) and when != 1 and item.args[0] in self._gaps:
            parts[0] = op.Maximum(parts[0], -parts[0])  # the solver looks a little beyond a threshold to find it
        if isinstance(item, op.Exp | op.Power):
            parts[0] = self._without_numbers(parts[0])
        return self._masked(item, parts, when)

    def _without_overflow(self, denominator: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """A factor, and the denominator times that factor. The derivative of a steep sigmoid 1 / (1 + exp(u)) is
        otherwise infinity over infinity."""
        terms = sp.Add.make_args(denominator)
        found = [(term, part) for term in terms for part in sp.Mul.make_args(term) if isinstance(part, op.Exp)]
        if len(found) != 1:
            return sp.S.One, denominator
        [(term, power)] = found
        shrink, shrunk = (op.Exp(op.Minimum(side * power.args[0], 0)) for side in (-1, 1))
        return shrink, (denominator - term) * shrink + term / power * shrunk

    def _masked(self, item: sp.Expr, parts: list[sp.Expr], when: sp.Expr) -> sp.Expr:
        if when != 1 and _is_risky(item):
            inside, outside = self._masks(when)
            parts[0] = inside * parts[0] + outside * _SAFE_ARGUMENT[type(item)]
        if isinstance(item, op.Absolute):
            return op.Maximum(parts[0], -parts[0])
        return sp.sin(*parts) / sp.cos(*parts) if isinstance(item, sp.tan) else item.func(*parts)

    def _without_numbers(self, argument: sp.Expr) -> sp.Expr:
        """AMICI's SymPy would turn exp(1000 - t) into a product of two numbers that are out of range."""
        number, rest = argument.as_coeff_Add() if argument.is_Add else argument.as_coeff_Mul()
        return argument if number in (0, 1, -1) or rest == 1 else argument.func(self._setting(number), rest)

    def _rule_is_risky(self, name: str) -> bool:
        if name not in self._risky:
            formula, rules = self._dynamics.rules[name], self._dynamics.rules
            is_risky = any(map(_is_risky, formula.atoms(sp.Pow, sp.Function)))
            self._risky[name] = is_risky or any(map(self._rule_is_risky, names_in(formula) & set(rules)))
        return self._risky[name]

    def _choice(self, pieces: list, otherwise: sp.Expr, when: sp.Expr, in_root: bool) -> sp.Expr:
        """By halves, which keeps a long list of pieces shallow."""
        first, rest = pieces[: (len(pieces) + 1) // 2], pieces[(len(pieces) + 1) // 2 :]
        none = op.All(*(op.negation(truth) for _, truth in first))
        if len(first) == 1:
            value, truth = first[0]
            head = self._weight(truth, in_root) * self._smooth(value, op.All(when, truth), in_root)
        else:
            head = self._choice(first, sp.S.Zero, when, in_root)
        if rest:
            tail = self._choice(rest, otherwise, op.All(when, none), in_root)
        elif otherwise is sp.nan:  # 0 where a piece holds, and not finite where none does
            tail = 1 / self._masks(op.All(when, none))[1] - 1
        else:
            tail = self._smooth(otherwise, op.All(when, none), in_root)
        return head + (0 if tail == 0 else self._weight(none, in_root) * tail)

    def _masks(self, truth: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        if names_in(truth) & self._dynamics.steps:
            return self._weight(truth, False), self._weight(op.negation(truth), False)
        return self._setting(truth, "possible"), self._setting(truth, "impossible")

    def _weight(self, item: sp.Expr, in_root: bool) -> sp.Expr:
        """The value of a condition or a rounding."""
        names = names_in(item)
        if names & self._dynamics.steps:
            return self._named(self._weight_of_steps(item))
        weight = self._setting(item)
        for number, threshold in enumerate(self._dynamics.thresholds if self._guarded else ()):
            if threshold.kind == "state" and threshold.position.name in names and not in_root:
                across = self._named(self._gap(threshold)) - symbol(part_of(threshold, "centre"))
                weight += self._setting(item, "slope", number) * across
        return weight if in_root else self._named(weight)

    def _weight_of_steps(self, item: sp.Expr) -> sp.Expr:
        if not isinstance(item, op.Comparison):
            parts = [self._weight(part, False) for part in item.args]
            return sp.Mul(*parts) if isinstance(item, op.All) else 1 - parts[0]
        threshold = self._by_position[names_in(item).pop()]
        before, after = (item.xreplace({threshold.position: sp.Integer(side)}) for side in (-1, 1))
        return before + (after - before) * self._named(op.AtMost(symbol(part_of(threshold, "time")), TIME))

    def _gap(self, threshold: Threshold, formula: sp.Expr | None = None) -> sp.Expr:
        watched = op.Less(0, symbol(part_of(threshold, "watched")))
        return self._smooth(op.Choose(threshold.gap if formula is None else formula, watched, 0), in_root=True)

    def _roots(self, threshold: Threshold) -> list[sp.Expr]:
        """The solver only looks at the ends of its steps. Stopping where the gap turns shows a crossing and its return
        within one step."""
        dynamics, gap = self._dynamics, self._gap(threshold)
        lower, upper, _, turn, margin, _ = (symbol(part_of(threshold, part)) for part in GUARD)
        states = sorted(names_in(threshold.gap) & dynamics.moving - set(dynamics.clocks))
        terms = (threshold.gap.diff(symbol(name)) * dynamics.write_out(dynamics.rates[name]) for name in states)
        slope = sp.Add(threshold.slope, *terms)
        if next(itertools.islice(sp.preorder_traversal(slope), _MOST_NODES_IN_TURN, None), None) is not None:
            return [gap - upper, lower - gap]
        return [gap - upper, lower - gap, turn * self._gap(threshold, slope) - margin]

    def _write(self, rates: dict[str, sp.Expr], constraints: list[sp.Expr], events: list[tuple]) -> str:
        document = libsbml.SBMLDocument(3, 2)
        model = document.createModel("model")

        def fill(element: Any, formula: sp.Expr, variable: str | None = None) -> None:
            element.setMath(to_mathml(formula, self.ids.__getitem__))
            if variable:
                element.setVariable(self.ids[variable])

        for key in self.ids.values():
            parameter = model.createParameter()
            parameter.setId(key), parameter.setValue(1), parameter.setConstant(key.startswith(("pk_p", "pk_k")))
        for formula, name in self._rules.items():
            fill(model.createAssignmentRule(), formula, name.name)
        for state, rate in rates.items():
            fill(model.createRateRule(), rate, state)
        for formula in constraints:
            fill(model.createAlgebraicRule(), formula)
        for number, (condition, assignments) in enumerate(events):
            event = model.createEvent()
            event.setId(f"pk_event{number}"), event.setUseValuesFromTriggerTime(False)
            trigger = event.createTrigger()
            trigger.setInitialValue(True), trigger.setPersistent(True)
            trigger.setMath(to_mathml(condition, self.ids.__getitem__, as_condition=True))
            for target, formula in assignments.items():
                fill(event.createEventAssignment(), formula, target)
        return libsbml.writeSBMLToString(document)
