"""The interface behind which a simulation engine stands.

An engine turns parameter values into observables and noise. The likelihood, priors, fallbacks and the choice of solver
settings are built on this interface alone, so another engine needs none of its own.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import sympy as sp

from petabkit._types import Array
from petabkit.errors import Progress
from petabkit.problem.definition import Observable, Problem
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import parse, symbol
from petabkit.simulation.solver import SolverSettings, Work


@dataclass(slots=True)
class Outputs:
    """One value for each measurement; derivatives have a column for each estimated parameter, on the linear scale."""

    observable: Array
    noise: Array
    d_observable: Array | None = None
    d_noise: Array | None = None
    raw: Array | None = None
    """The engine's own record of the solve, from which it can tell ``moving_states``."""


class Engine(Protocol):
    """Made as ``Engine(problem, announce)``. No result may depend on an earlier solve.

    Attributes:
        size: the number of states.
        has_dynamics: whether any state has a differential equation. If none has, the settings do not matter.
        is_observed: for each state that has a differential equation, whether an observable reads it.
    """

    size: int
    has_dynamics: bool
    is_observed: Array

    def solve(self, values: Array, settings: SolverSettings, derivatives: bool, work: Work | None) -> Outputs:
        """At linear ``values`` of the estimated parameters, under exactly these settings. Raises ``SolveFailed``.

        A solve without derivatives adds its cost to ``work``.
        """

    def moving_states(self, outputs: Outputs) -> Array:
        """The states that have a differential equation, with a row for each time of each experiment."""


MakeEngine = Callable[[Problem, Progress | None], Engine]


def observable_formulas(problem: Problem, observable: Observable) -> tuple[sp.Expr, sp.Expr]:
    """The observable and its noise. In the noise formula the observable's id stands for its value."""
    formula, noise = parse(observable.formula), parse(observable.noise_formula)
    if observable.id not in {*equations_of(problem.sbml).ids, *(item.id for item in problem.parameters)}:
        noise = noise.xreplace({symbol(observable.id): formula})
    return formula, noise


def chain_product(factor: Array, derivative: Array) -> Array:
    """What does not move contributes nothing, even where its factor is infinite, as that of sqrt(x) at 0."""
    return np.where(derivative == 0, 0.0, factor * derivative)
