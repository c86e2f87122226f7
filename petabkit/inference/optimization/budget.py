"""Where the optimiser starts, and when it has searched enough."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from petabkit._types import Array
from petabkit.inference.execution.workers import Deadline
from petabkit.inference.optimization.multistart import Optimum, Start, nominal_start
from petabkit.simulation.objective import draw_start
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import ROBUST, SolverSettings
from petabkit.simulation.tuning import quick_settings, search_settings

_COSTLY = 50_000
"""States times evaluations of the right-hand side, in one simulation."""


@dataclass(frozen=True)
class Effort:
    solver: SolverSettings = ROBUST
    is_costly: bool = False
    starts_at_a_time: int = 20
    most_starts: int = 100
    enough_hits: int = 3
    same_optimum: float = 0.1
    """Starts whose objectives differ by less have found the same optimum, for all that the data can tell."""
    tolerance: float = 1e-4
    final_tolerance: float = 1e-9

    def times_found(self, found: list[Optimum]) -> int:
        best = min(item.objective for item in found)
        return sum(item.objective <= best + self.same_optimum for item in found)

    def polishing(self, u: Array, deadline: Deadline, for_sampling: bool = False) -> Start:
        """Goes on to the optimum of PEtab's objective, precisely unless that would cost as much as the sampling."""
        iterations = 5 if self.is_costly and for_sampling else 1000
        return Start(u, False, self.final_tolerance, deadline, self.solver, most_iterations=iterations)


def effort_for(posterior: Posterior) -> Effort:
    """For a costly model, where a gradient takes most of a second, there are fewer, better and rougher starts."""
    u = nominal_start(posterior)
    if u is None and (u := draw_start(posterior, np.random.default_rng(0))) is None:
        return Effort()
    solver, work = quick_settings(posterior.simulator, posterior.priors.to_linear(u))
    return Effort(solver, True, 4, 20, 2, 1 + len(u) // 8, 0.03, 1e-3) if _COSTLY < work < math.inf else Effort(solver)


def for_sampling(posterior: Posterior, effort: Effort) -> Effort:
    """The adaptive sampler climbs again from every optimum, so its starts need less precision."""
    if (u := nominal_start(posterior)) is None:
        return effort
    return replace(effort, solver=search_settings(posterior.simulator, posterior.priors.to_linear(u), effort.solver))


def plan_starts(
    posterior: Posterior,
    effort: Effort,
    count: int,
    seed: np.random.SeedSequence,
    *,
    nominal: bool,
    jacobian: bool,
    deadline: Deadline,
) -> list[Start]:
    first = nominal_start(posterior) if nominal else None
    origins: list[Any] = [*([] if first is None else [first]), *seed.spawn(count)][:count]
    iterations = 0 if effort.is_costly and jacobian else 1000  # a sampler needs no exact optimum
    return [
        Start(origin, jacobian, effort.tolerance, deadline, effort.solver, index == 0, effort.is_costly, iterations)
        for index, origin in enumerate(origins)
    ]
