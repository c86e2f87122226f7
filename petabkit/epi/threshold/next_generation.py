"""The disease-free state and the next-generation matrices, as numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.linalg import null_space

from petabkit._types import Array
from petabkit.epi.threshold.infections import Infections
from petabkit.errors import InputError
from petabkit.problem.model.formulas import names_in, symbol
from petabkit.simulation.functions import Function

Values = Mapping[str, float]
_SETTLED = 1e-7
"""The relative change, over ten times as long a span, below which the states are steady. Newton's method does the rest.
"""
_SHORTEST_SPAN, _LONGEST_SPAN = 1e6, 1e13
"""In the model's unit of time, which may be seconds: demography can look steady over a short span."""
_MOST_GROWTH = 1e13
"""A population that grows by this factor has no equilibrium."""
_NEWTON_STEPS = 50
"""Far more than it takes from the steady state at nearby parameter values."""


def _derivative(expression: sp.Expr, by: sp.Symbol) -> sp.Expr:
    """Steps count as flat."""
    result = expression.diff(by).replace(sp.DiracDelta, lambda *_: sp.S.Zero)
    return result.replace(sp.Subs, lambda *_: sp.S.Zero).replace(sp.Derivative, lambda *_: sp.S.Zero)


class _VectorField:
    """Expressions with their Jacobian in some of the states."""

    def __init__(self, expressions: Sequence[sp.Expr], by: Sequence[str]) -> None:
        self._function = Function(expressions, arrays=False)
        self._shape = len(expressions), len(by)
        place = {name: index for index, name in enumerate(by)}
        self._pairs = [
            (row, name) for row, item in enumerate(expressions) for name in sorted(names_in(item)) if name in place
        ]
        partials = [_derivative(expressions[row], symbol(name)) for row, name in self._pairs]
        self._partials = Function(partials, arrays=False)
        self._places = [row for row, _ in self._pairs], [place[name] for _, name in self._pairs]

    @staticmethod
    def _call(function: Function, values: Values) -> Array:
        with np.errstate(all="ignore"):
            result = np.array(function.evaluate(*(values[name] for name in function.inputs)), dtype=float)
        if not np.isfinite(result).all():
            raise InputError("The model's rates are undefined without infection. Is a population empty there?")
        return result

    def __call__(self, values: Values) -> Array:
        return self._call(self._function, values)

    def jacobian(self, values: Values) -> Array:
        result = np.zeros(self._shape)
        result[self._places] = self._call(self._partials, values)
        return result


@dataclass(frozen=True)
class Solution:
    r0: float
    state: Array
    """The uninfected states."""
    new_infections: Array
    transitions: Array


class Linearised:
    """Finding the disease-free state settles how it is defined; ``solve`` then gives R0 for any parameter values."""

    def __init__(self, infections: Infections) -> None:
        system = self.system = infections.system
        self.infections, self.infected = infections, infections.infected
        read = {name for item in system.derivatives.values() for name in names_in(item)}
        self.uninfected = [name for name in system.states if name not in self.infected and name in read]  # not counters
        self._absent = dict.fromkeys(self.infected, 0.0)
        origins = infections.origins()
        self.start = [
            system.initial[name]
            + sp.Add(*(system.initial[other] for other in self.infected if origins.get(other) == name))
            for name in self.uninfected
        ]
        self._start = _VectorField(self.start, [])
        self._disease_free = _VectorField([system.derivatives[name] for name in self.uninfected], self.uninfected)
        self._flows = [flow for flow in system.flows if set(flow.changes) & set(self.infected)]
        self._rates = _VectorField([flow.rate for flow in self._flows], [*self.infected, *self.uninfected])
        self._changes = _VectorField(
            [flow.changes.get(name, sp.S.Zero) for name in self.infected for flow in self._flows], []
        )
        self._is_new = np.array([flow in infections.new for flow in self._flows])
        self.has_births = self._find_births()
        self._conserved = np.empty((0, len(self.uninfected)))
        self._guess = self._steady_state() if self.has_births else self._start(system.parameters)

    def _at(self, parameters: Values, state: Array) -> dict[str, float]:
        return {**parameters, **self._absent, **dict(zip(self.uninfected, state.tolist(), strict=True))}

    def _find_births(self) -> bool:
        infections, values = self.infections, self._at(self.system.parameters, self._start(self.system.parameters))
        sources = [
            flow
            for flow in self.system.flows
            if set(infections.gains(flow, infected=False)) & set(self.uninfected)
            and not infections.losses(flow, infected=False) + infections.losses(flow, infected=True)
        ]
        if not all(flow.is_reaction for flow in sources):  # a rule's gain may match a loss that is spelled differently
            sources = [flow for flow in sources if flow.is_reaction or not self._is_matched(flow.rate)]
        return bool(sources) and bool((_VectorField([flow.rate for flow in sources], [])(values) > 0).any())

    def _is_matched(self, rate: sp.Expr) -> bool:
        read = names_in(rate) & set(self.uninfected)
        return len(read) == 1 and not any(min(read) in flow.changes and flow.rate == rate for flow in self.system.flows)

    def _steady_state(self) -> Array:
        """Where the population goes without infection, from its initial state."""
        parameters = self.system.parameters
        state, span = self._start(parameters), 1.0
        size = max(float(np.abs(state).max()), 1e-12)
        while span < _LONGEST_SPAN and np.abs(state).max() < _MOST_GROWTH * size:
            result = solve_ivp(
                lambda _, y: self._disease_free(self._at(parameters, y)),
                (0, span),
                state,
                "LSODA",
                jac=lambda _, y: self._disease_free.jacobian(self._at(parameters, y)),
                rtol=1e-9,
                atol=1e-13 * size,
                events=_escape(10 * _MOST_GROWTH * size),
            )
            before, state, span = state, result.y[:, -1], 10 * span
            if not result.success:
                break
            if span > _SHORTEST_SPAN and np.allclose(state, before, rtol=_SETTLED, atol=1e-11 * size):
                self._conserved = null_space(self._disease_free.jacobian(self._at(parameters, state)).T, rcond=1e-12).T
                return state
        raise InputError("Without infection the population does not settle, so there is no disease-free equilibrium.")

    @property
    def is_unique(self) -> bool:
        return self.has_births and not len(self._conserved)

    def _equilibrium(self, parameters: Values) -> Array:
        start = self._start(parameters)
        if not self.has_births:
            return start
        state = self._guess
        for _ in range(_NEWTON_STEPS):  # Newton's method, holding what is conserved at its initial value
            values = self._at(parameters, state)
            matrix = np.vstack([self._disease_free.jacobian(values), self._conserved])
            wanted = np.concatenate([-self._disease_free(values), self._conserved @ (start - state)])
            step = np.linalg.lstsq(matrix, wanted, rcond=1e-14)[0]
            state = state + step
            if np.abs(step).max() <= 1e-11 * np.abs(state).max():
                if state.min() < -1e-9 * np.abs(state).max():
                    break
                return np.where(state > 1e-14 * state.max(), state, 0.0)
        raise InputError("No disease-free equilibrium was found at these parameter values.")

    def _blocks(self, values: Values) -> tuple[Array, Array, Array]:
        changes = self._changes(values).reshape(len(self.infected), -1)
        return changes, self._rates.jacobian(values), self._rates(values)

    def also_infectious(self) -> list[str]:
        """Compartments that were not named, but are empty without infection and would bring it back."""
        state = self._equilibrium(self.system.parameters)
        changes, jacobian, _ = self._blocks(self._at(self.system.parameters, state))
        feeding = np.abs(changes @ jacobian[:, len(self.infected) :]).max(axis=0, initial=0.0) > 0
        return [name for name, feeds in zip(self.uninfected, feeding, strict=True) if feeds]

    def solve(self, parameters: Values) -> Solution:
        state = self._equilibrium(parameters)
        changes, jacobian, rates = self._blocks(self._at(parameters, state))
        if len(fed := np.flatnonzero(changes @ rates)):
            raise InputError(
                f"{self.infected[fed[0]]} changes even when nobody is infected, so there is no disease-free state."
            )
        jacobian = jacobian[:, : len(self.infected)]
        new = (np.maximum(changes, 0.0) * self._is_new) @ jacobian
        transitions = new - changes @ jacobian
        if new.min() < -1e-12 * np.abs(new).max():
            raise InputError(
                "A flow taken as new infections falls as infection rises. Name the right ones with --new-infections."
            )
        if np.linalg.eigvals(transitions).real.min() <= 1e-14 * np.abs(transitions).max():
            kept = [
                name for name, rate in zip(self.infected, np.diag(transitions), strict=True) if rate <= 0
            ] or self.infected
            raise InputError(
                f"Infection never ends in {', '.join(kept)}, so R0 is infinite. Is that an infected compartment?"
            )
        r0 = float(np.abs(np.linalg.eigvals(np.linalg.solve(transitions.T, new.T))).max())
        return Solution(r0, state, new, transitions)

    def is_stationary(self, solution: Solution) -> bool:
        values = self._at(self.system.parameters, solution.state)
        turnover = np.abs(self._disease_free.jacobian(values)) @ np.abs(solution.state)
        return bool((np.abs(self._disease_free(values)) <= 1e-9 * turnover).all())

    def growth_rates(self, solution: Solution) -> tuple[float, float]:
        """The largest real part of an eigenvalue: of the infected compartments, and of the others."""
        others = self._disease_free.jacobian(self._at(self.system.parameters, solution.state))
        rates = np.linalg.eigvals(others).real if len(others) else np.zeros(1)
        rates[np.abs(rates) < 1e-10 * np.abs(rates).max()] = 0.0  # neutral directions, along a continuum of equilibria
        return float(np.linalg.eigvals(solution.new_infections - solution.transitions).real.max()), float(rates.max())


def _escape(limit: float) -> object:
    def event(_: float, state: Array) -> float:
        return limit - float(np.abs(state).max())

    event.terminal = True  # type: ignore[attr-defined]
    return event
