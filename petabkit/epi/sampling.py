"""MCMC for a posterior density that is written in Python and needs no simulation."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import Mixing, mixing


def sample_posterior(
    log_posterior: Callable[[Array], float],
    start: Array,
    ess: float,
    seed: int,
    max_time: float,
    bounds: tuple[float, float] = (-math.inf, math.inf),
) -> tuple[Array, Mixing]:
    """Draws of the default sampler as (chain, draw, parameter), and their diagnostics.

    Every parameter has the same ``bounds``. After ``max_time`` seconds the draws are returned even if they fall short
    of ``ess``, so the caller must ask the diagnostics.
    """
    import pypesto

    from petabkit.inference.mcmc.pypesto_sampler import sample_to

    lower, upper = (np.full(len(start), bound) for bound in bounds)
    problem = pypesto.Problem(pypesto.Objective(lambda vector: -log_posterior(vector)), lower, upper)
    chains = sample_to(problem, start, ess, seed, max_time)
    return chains, mixing(chains)
