"""Finding the infected compartments from the form of a model's rates.

A contact is a product of two states that drains one of them, the susceptible one. The infected compartments are those
on a cycle that passes through a contact and through no susceptible compartment. So those that cannot lead to a further
infection, such as isolated cases, are not found; they do not change a reproduction number.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

import sympy as sp

from petabkit.epi.threshold.system import System, number
from petabkit.errors import InputError
from petabkit.problem.model.operators import Choose, Exp, Power

_REMAINDER = "<the rest of the population>"
"""Stands for a factor such as N - I - R, in a model without a state for the susceptible."""
Edge = tuple[str, str]
Product = tuple[int, frozenset[str]]


@dataclass(frozen=True)
class _Term:
    """One product of states in a flow's rate, with the states that it adds to and takes from."""

    rate: sp.Expr
    is_reaction: bool
    factors: frozenset[str]
    gains: frozenset[str]
    losses: frozenset[str]


def is_remainder(total: sp.Expr, states: Collection[str]) -> bool:
    """Whether a sum is a number of people less some states, as N - I - R or 1 - I/N."""

    def is_subtracted(part: sp.Expr) -> bool:
        varying = [item for item in sp.Mul.make_args(part) if not read_by(item).isdisjoint(states)]
        is_plain = len(varying) == 1 and all(item.is_Symbol for item in sp.Add.make_args(varying[0]))
        return is_plain and part.could_extract_minus_sign()

    varying = [part for part in total.args if not read_by(part).isdisjoint(states)]
    return 0 < len(varying) < len(total.args) and all(map(is_subtracted, varying))


def is_population(total: sp.Expr, members: Collection[str]) -> bool:
    """Whether a sum has one of these states as a term of its own, as S + I + R has S."""
    return any(part.is_Symbol and part.name in members for part in total.args)


@lru_cache(maxsize=2**14)
def read_by(rate: sp.Expr) -> frozenset[str]:
    """As ``names_in``, but quick on the large subexpressions that many rates share."""
    return frozenset([rate.name]) if rate.is_Symbol else frozenset[str]().union(*map(read_by, rate.args))


class _Products:
    """The sign and the states of each product in a rate, were it multiplied out.

    Denominators, conditions and the sizes of populations that hold ``susceptible`` people count as constants.
    """

    def __init__(self, states: Collection[str], susceptible: Collection[str]) -> None:
        self._states, self._susceptible, self.of = set(states), susceptible, cache(self._of)

    def _of(self, rate: sp.Expr) -> set[Product]:
        if not read_by(rate) & self._states or (rate.is_Add and is_population(rate, self._susceptible)):
            return {(-1 if rate.is_Number and rate.is_negative else 1, frozenset())}
        if rate.is_Symbol:
            return {(1, frozenset([rate.name]))}
        if rate.is_Add and is_remainder(rate, self._states):
            return {(1, frozenset([_REMAINDER]))}
        if rate.is_Add and len(rate.args) == 2 and isinstance(escape := 1 - rate, Exp):
            return self.of(-escape.args[0])
        if rate.is_Add or isinstance(rate, Choose):
            parts = rate.args if rate.is_Add else (*rate.args[:-1:2], rate.args[-1])
            return {item for part in parts for item in self.of(part)}
        if rate.is_Mul:
            return self.of_product(rate, ())
        is_rising = isinstance(rate, sp.Pow | Power) and not rate.args[1].could_extract_minus_sign()
        return self.of(rate.args[0]) if is_rising or isinstance(rate, sp.log) else {(1, frozenset())}

    def of_product(self, rate: sp.Expr, drained: Collection[str]) -> set[Product]:
        """A factor that grows with the very state that is drained is crowding, and so no contact."""
        parts, found = sp.Mul.make_args(rate), {(1, frozenset[str]())}
        own = {part.name for part in parts if part.is_Symbol and part.name in drained}
        for part in parts:
            if part.is_Symbol or not any(own & names for _, names in self.of(part)):
                found = {(a * b, names | others) for a, names in found for b, others in self.of(part)}
        return found


def _terms(system: System, susceptible: Collection[str]) -> list[_Term]:
    found, products = [], _Products(system.states, susceptible)
    at_one = system.parameters | dict.fromkeys(system.states, 1.0)
    for flow in system.flows:
        signs = {name: number(change, at_one) for name, change in flow.changes.items()}
        up, down = (frozenset(name for name, sign in signs.items() if sign * way > 0) for way in (1, -1))
        for sign, factors in products.of_product(flow.rate, down):
            found.append(_Term(flow.rate, flow.is_reaction, factors, *((up, down) if sign > 0 else (down, up))))
    return found


def _contacts(system: System) -> list[tuple[str, _Term]]:
    """Each drained state with the term that takes its people elsewhere."""
    alike: dict[frozenset[str], list[_Term]] = {}
    for term in _terms(system, ()):
        alike.setdefault(term.factors, []).append(term)
    found = []
    for loss in (term for factors, terms in alike.items() if len(factors) > 1 for term in terms):
        for name in sorted(loss.factors & loss.losses):
            # Rate rules may spell a loss and its gain differently. Predator and prey share no rate constant.
            constants = read_by(loss.rate).difference(system.states)
            others = [] if loss.is_reaction else [x for x in alike[loss.factors] if constants & read_by(x.rate)]
            found += [(name, term) for term in (loss, *others) if term.gains - {name}]
    return found


def reached(edges: Iterable[Edge], starts: Iterable[str]) -> set[str]:
    """The ``starts`` and all that a path leads to from them."""
    onward: dict[str, set[str]] = {}
    for source, target in edges:
        onward.setdefault(source, set()).add(target)
    found = set(starts)
    waiting = list(found)
    while waiting:
        new = onward.get(waiting.pop(), set()) - found
        found |= new
        waiting += new
    return found


def transmission_cycles(system: System) -> list[set[str]]:
    """The infected compartments of each strain; none if this is no transmission model.

    Raises ``InputError`` if it seems to be one, but the infected cannot be told from the susceptible.
    """
    drained = _contacts(system)
    susceptible = {name for name, _ in drained} | {_REMAINDER}
    terms = _terms(system, susceptible)
    edges = {
        (source, target)
        for term in terms
        for source in term.factors - susceptible
        for target in term.gains - susceptible
    }
    backwards, cycles = {(target, source) for source, target in edges}, list[set[str]]()
    for term in (term for term in terms if term.factors & susceptible):
        for source, target in itertools.product(term.factors - susceptible, term.gains - susceptible):
            if not any({source, target} <= cycle for cycle in cycles) and source in (ahead := reached(edges, [target])):
                cycles.append(ahead & reached(backwards, [target]))
    if len(susceptible) == 1:  # without anyone leaving, this is logistic growth
        cycles = [cycle for cycle in cycles if any(term.losses & cycle for term in terms)]
    infected = set[str]().union(*cycles)
    # Any signalling pathway has loops of catalysis, so without other signs of transmission only progression counts.
    telling = [term for term in terms if cycles or len(term.factors) == 1]
    every_edge = {(source, target) for term in telling for source in term.factors for target in term.gains}
    kept = set(terms)
    for name, term in (item for item in drained if item[1] in kept):
        if drivers := term.factors - term.losses - infected - {name, _REMAINDER}:
            around = (edge for edge in every_edge if name not in edge)
            if unclear := drivers & reached(around, term.gains):
                raise InputError(f"it is not clear whether {min(unclear)} is infected; list the infected compartments")
    return cycles
