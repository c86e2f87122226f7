"""Gradient-based multistart with pyPESTO and fides."""

from __future__ import annotations

import logging
import math
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from petabkit.errors import SimulationError
from petabkit.simulation.objective import draw_start, pypesto_problem
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import SolveFailed, SolverSettings

Array = np.ndarray


@dataclass(frozen=True)
class Start:
    origin: Array | np.random.SeedSequence
    """A scaled point, or the seed from which to draw one."""
    jacobian: bool
    tolerance: float
    deadline: float
    solver: SolverSettings
    is_first: bool = True
    """The first start begins even if time is up, so that there is a result."""
    candidates: int = 1


@dataclass(frozen=True)
class Optimum:
    u: Array | None
    """None if no point could be simulated."""
    objective: float
    message: str
    evaluations: int
    failures: int

    @property
    def point(self) -> Array:
        assert self.u is not None
        return self.u


def fides(tolerance: float, deadline: float) -> Any:
    import pypesto.optimize

    options = {"fatol": tolerance, "frtol": 0.0, "maxiter": 1000, "maxtime": max(deadline - time.time(), 0.01)}
    return pypesto.optimize.FidesOptimizer(hessian_update=None, options=options, verbose=logging.CRITICAL)


@contextmanager
def quietly() -> Iterator[None]:
    """An optimisation that fails is a row of the result, not a traceback."""
    previous = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        logging.disable(previous)


def _origin(posterior: Posterior, start: Start) -> Array | None:
    if isinstance(start.origin, np.ndarray):
        return start.origin
    rng = np.random.default_rng(start.origin)
    if (first := draw_start(posterior, rng)) is None or start.candidates == 1:
        return first
    others = (draw_start(posterior, rng) for _ in range(start.candidates - 1))
    return max([first, *(u for u in others if u is not None)], key=posterior.log_density)


def minimise(posterior: Posterior, start: Start) -> Optimum:
    import pypesto.optimize

    posterior.simulator.settings = start.solver
    before = posterior.evaluations, posterior.failures

    def result(u: Array | None, objective: float, message: str) -> Optimum:
        return Optimum(u, objective, message, posterior.evaluations - before[0], posterior.failures - before[1])

    if time.time() > start.deadline and not start.is_first:
        return result(None, math.inf, "Not started: out of time")
    u = _origin(posterior, start)
    problem = pypesto_problem(posterior, start.jacobian)
    if u is None or not math.isfinite(initial := problem.objective(u)):
        return result(None, math.inf, "The start could not be simulated")
    with quietly():
        options = pypesto.optimize.OptimizeOptions(allow_failed_starts=True)
        found = fides(start.tolerance, start.deadline).minimize(problem, u, id="0", optimize_options=options)
    if found.x is None or not found.fval <= initial:
        return result(u, initial, str(found.message))
    return result(np.clip(found.x, problem.lb, problem.ub), float(found.fval), str(found.message))


def nominal_start(posterior: Posterior) -> Array | None:
    priors = posterior.priors
    u = priors.to_scaled(np.array([parameter.nominal for parameter in posterior.problem.estimated]))
    return None if np.isnan(u).any() else np.clip(u, priors.lower, priors.upper)


def require_optimum(posterior: Posterior, found: list[Optimum]) -> None:
    if all(item.u is None for item in found):
        raise SimulationError(f"The model could not be simulated at any start. {_why_not(posterior)}")


def _why_not(posterior: Posterior) -> str:
    priors = posterior.priors
    u = nominal_start(posterior)
    u = np.nan_to_num((priors.lower + priors.upper) / 2, posinf=1.0, neginf=-1.0) if u is None else u
    try:
        with np.errstate(all="ignore"):
            posterior.simulator.simulate(priors.to_linear(u))
    except SolveFailed as error:
        return f"At one of them {error}. Check the equations and narrow the bounds."
    return "The likelihood is zero or undefined: look for noise that is not positive, or an observable out of range."
