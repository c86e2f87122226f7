"""A model as flows between states, with its rates frozen at one time."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from petabkit.errors import InputError, choices
from petabkit.problem.model.equations import Equations
from petabkit.problem.model.formulas import TIME, names_in, symbol, to_formula
from petabkit.problem.model.mathml import to_sympy
from petabkit.problem.model.operators import Comparison, Truth, in_sympy_terms, value_of


@dataclass(frozen=True)
class Flow:
    """A reaction, or a term of the rate rules. It adds ``changes[state]`` times ``rate`` to each state's derivative."""

    name: str
    rate: sp.Expr
    changes: Mapping[str, sp.Expr]
    is_reaction: bool


def number(expression: sp.Basic, values: Mapping[str, float]) -> float:
    return value_of(expression.xreplace({symbol(name): sp.Float(values[name]) for name in names_in(expression)}))


class System:
    """``parameters`` are the values that everything else is expressed in: rates, and the ``initial`` states.

    A quantity that only events change counts as a parameter, and so does a rule that comes down to a number.
    """

    def __init__(self, equations: Equations, given: Mapping[str, float], time: float) -> None:
        self.equations, self.time, self.notes = equations, time, list[str]()
        self._rate_rules = {rule.getVariable(): rule.getMath() for rule in equations.rules if rule.isRate()}
        reacting = {name for reaction in equations.reactions for name in self._stoichiometry(reaction)}
        self.states = [name for name in equations.states if name in reacting or name in self._rate_rules]
        self._check(given)
        self._given = dict(given)
        self.parameters: dict[str, float] = {}
        self._expressions: dict[tuple[str, bool], sp.Expr] = {}
        self.initial = {name: self._quantity(name, at_start=True) for name in self.states}
        self._apply_events()
        self.flows = [self._reaction(reaction, index) for index, reaction in enumerate(equations.reactions, 1)]
        self.flows += self._rule_terms()
        terms: dict[str, list[sp.Expr]] = {name: [] for name in self.states}
        for flow in self.flows:
            for name, change in flow.changes.items():
                terms[name].append(change * flow.rate)
        self.derivatives = {name: sp.Add(*items) for name, items in terms.items()}

    def _check(self, given: Mapping[str, float]) -> None:
        equations = self.equations
        if any(rule.isAlgebraic() for rule in equations.rules):
            raise InputError("R0 cannot be derived from a model with algebraic rules.")
        for name, value in given.items():
            if name not in equations.elements:
                raise InputError(f"There is no {name!r} to set. {choices(name, equations.elements, most=40)}")
            if not math.isfinite(value):
                raise InputError(f"{name} must be set to a finite number, not {value}.")
            if equations.is_computed(name) and names_in(equations.expand(symbol(name))) & set(self.states):
                raise InputError(f"{name!r} is computed from the model's states and cannot be set.")
        for name in equations.unset:
            if name not in given and not equations.is_species(name) and name in equations.used:
                raise InputError(f"{name!r} has no value. Give it one in the model, or with --set.")

    def _parameter(self, name: str, value: float) -> sp.Expr:
        self.parameters[name] = value
        return symbol(name)

    def _quantity(self, name: str, at_start: bool) -> sp.Expr:
        """In parameters, and unless ``at_start`` in states."""
        if name == TIME.name:
            if self.time == 0 and not at_start:
                self._note("The rates depend on time, and are taken at time 0. --time chooses another.")
            return sp.Float(0 if at_start else self.time)
        if name in self.states and not at_start:
            return symbol(name)
        equations = self.equations
        key = name, at_start or not equations.is_computed(name)
        if key not in self._expressions:
            if name in self._given:
                formula = sp.Float(self._given[name])
            else:
                formula = self._resolve(equations.formula(name), at_start=key[1])
            if name in self.states:
                self._expressions[key] = (
                    self._parameter(start_name(name), float(formula)) if name in self._given else formula
                )
            elif formula.is_number and (
                name in self._given or not equations.is_computed(name) or self._is_fixed(name, at_start)
            ):
                self._expressions[key] = self._parameter(name, float(formula))
            else:
                self._expressions[key] = formula
        return self._expressions[key]

    def _is_fixed(self, rule: str, at_start: bool) -> bool:
        """Whether a rule that gave a number here gives the same one while the model runs."""
        return not at_start or not names_in(self.equations.expand(symbol(rule))) & {*self.states, TIME.name}

    def _resolve(self, formula: sp.Basic, at_start: bool = False) -> sp.Expr:
        """Also picks the branch of each piecewise whose condition the parameters decide."""
        formula = formula.xreplace({symbol(name): self._quantity(name, at_start) for name in sorted(names_in(formula))})

        known = [item for item in formula.atoms(Truth) if names_in(item) <= set(self.parameters)]
        return in_sympy_terms(formula.xreplace({item: sp.Integer(number(item, self.parameters)) for item in known}))

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _apply_events(self) -> None:
        """Carry out, in order, what the events that time alone triggers have done to parameters by now."""
        equations, fired = self.equations, []
        for event, trigger in zip(equations.events, equations.triggers, strict=True):
            changes = [item for item in event.getListOfEventAssignments() if item.getVariable() not in self.states]
            if changes and names_in(trigger) & set(self.states):
                self._note(f"The event {event.getId()} depends on the states, and is left out.")
            elif changes:
                self._note(
                    f"Events change parameters; these are their values at time {self.time:g}. --time chooses another."
                )
                values = {
                    name: number(self._quantity(name, True), self.parameters)
                    for name in names_in(trigger) - {TIME.name}
                }
                if (
                    when := _first_firing(trigger, values, self.time, event.getTrigger().getInitialValue())
                ) is not None:
                    fired.append((when, changes))
        for _, changes in sorted(fired, key=lambda item: item[0]):
            formulas = {item.getVariable(): self._resolve(to_sympy(item.getMath())) for item in changes}
            if any(names_in(formula) & set(self.states) for formula in formulas.values()):
                raise InputError(
                    "An event before this time sets a parameter from the states. Give its value with --set."
                )
            values = {
                name: number(formula, self.parameters) for name, formula in formulas.items() if name not in self._given
            }
            self._expressions |= {(name, True): self._parameter(name, value) for name, value in values.items()}
            self._expressions = {key: item for key, item in self._expressions.items() if key[1]}

    def _stoichiometry(self, reaction: Any) -> dict[str, sp.Expr]:
        totals: dict[str, sp.Expr] = {}
        for item in (*reaction.getListOfReactants(), *reaction.getListOfProducts()):
            made = (count for count, other in self.equations.turnover.get(item.getSpecies(), []) if other is reaction)
            totals[item.getSpecies()] = sp.Add(*(sp.nsimplify(count, rational=True) for count in made))
        return {name: total for name, total in totals.items() if total != 0}

    def _reaction(self, reaction: Any, index: int) -> Flow:
        changes = {}
        for name, count in self._stoichiometry(reaction).items():
            species = self.equations.elements[name]
            if factor := species.getConversionFactor() or self.equations.model.getConversionFactor():
                count *= symbol(factor)
            if not species.getHasOnlySubstanceUnits():
                count /= symbol(species.getCompartment())
                if names_in(self._resolve(symbol(species.getCompartment()))) & set(self.states):
                    raise InputError(f"R0 cannot be derived while the size of {species.getCompartment()!r} changes.")
            changes[name] = self._resolve(count)
        rate = self._resolve(to_sympy(reaction.getKineticLaw().getMath()))
        return Flow(reaction.getId() or f"reaction{index}", rate, changes, True)

    def _rule_terms(self) -> list[Flow]:
        """A term that one rule loses and another gains is one flow."""
        found: dict[sp.Expr, dict[str, sp.Expr]] = {}
        for name, math_ in self._rate_rules.items():
            for term in _terms(self._resolve(to_sympy(math_)), [symbol(item) for item in self.states]):
                factor, rate = term.as_coeff_Mul()
                changes = found.setdefault(rate, {})
                changes[name] = changes.get(name, 0) + factor
        return [Flow(f"term{index}", rate, changes, False) for index, (rate, changes) in enumerate(found.items(), 1)]


class RunningSystem(System):
    """The flows as they are while the model runs: in its states, and in ``parameters`` that a simulation supplies.

    Those are time, the constants, and the rules that read no state, whose formulas are never expanded. Each has the
    value 1 here, which serves only to tell the signs of the changes.
    """

    def __init__(self, equations: Equations) -> None:
        self._supplied: dict[str, bool] = {}
        super().__init__(equations, {}, 0.0)

    def _check(self, given: Mapping[str, float]) -> None:
        self._supplied |= {item.getId(): True for item in self.equations.model.getListOfCompartments()}

    def _apply_events(self) -> None:
        """The simulation does."""

    def _is_supplied(self, name: str) -> bool:
        if name not in self._supplied:
            read = names_in(self.equations.formula(name)) if self.equations.is_computed(name) else set()
            has_id = name in self.equations.ids or name == TIME.name
            self._supplied[name] = has_id and name not in self.states and all(map(self._is_supplied, read))
        return self._supplied[name]

    def _quantity(self, name: str, at_start: bool) -> sp.Expr:
        if name in self.states:
            return symbol(name)
        if self._is_supplied(name):
            return self._parameter(name, 1.0)
        if (name, False) not in self._expressions:
            self._expressions[name, False] = self._resolve(self.equations.formula(name))
        return self._expressions[name, False]

    def _resolve(self, formula: sp.Basic, at_start: bool = False) -> sp.Expr:
        return formula.xreplace({symbol(name): self._quantity(name, at_start) for name in sorted(names_in(formula))})


def start_name(state: str) -> str:
    """The parameter that holds an initial value which was given from outside."""
    return f"{state}(0)"


def _terms(derivative: sp.Expr, states: list[sp.Symbol]) -> list[sp.Expr]:
    """The summands of a rate rule, with a linear loss taken out of a product such as (beta*S - gamma)*I."""
    found = []
    for term in sp.Add.make_args(derivative):
        sums = [factor for factor in sp.Mul.make_args(term) if factor.is_Add and factor.has(*states)]
        if len(sums) == 1:
            rest = term / sums[0]
            losses = [
                part
                for part in sums[0].args
                if (part * rest).as_independent(*states)[1] in states and (part * rest).could_extract_minus_sign()
            ]
            found += [part * rest for part in losses]
            term = (sums[0] - sp.Add(*losses)) * rest
        found.append(term)
    return [term for term in found if term != 0]


def _first_firing(trigger: sp.Basic, values: Mapping[str, float], until: float, initially_true: bool) -> float | None:
    """When a trigger in time alone first turned true, if it has by ``until``. It is tried around each time that it
    names.
    """
    known = trigger.xreplace({symbol(name): sp.Float(value) for name, value in values.items()})
    moments = {0.0}
    for comparison in known.atoms(Comparison):
        gap = comparison.args[0] - comparison.args[1]
        if not (slope := gap.diff(TIME)).is_number or any(item.has(TIME) for item in gap.atoms(sp.Function)):
            shown = to_formula(trigger, for_others=False)
            raise InputError(f"The time of the event at {shown} cannot be worked out. Give the parameters with --set.")
        moments |= {float(-gap.subs(TIME, 0) / slope)} if slope else set()
    was_true = initially_true
    for moment in sorted(item for time in moments for item in (time, time + 1e-9 * (1 + time)) if 0 <= item <= until):
        is_true = bool(number(known, {TIME.name: moment}))
        if is_true and not was_true:
            return moment
        was_true = is_true
    return None
