"""pyPESTO's own adaptive Metropolis with its default options, as published calibrations ran it."""

from __future__ import annotations

import time
from collections.abc import Callable

import numpy as np

from petabkit.simulation.objective import pypesto_problem
from petabkit.simulation.posterior import Posterior

Array = np.ndarray
WARNING = (
    "pyPESTO's stock sampler never stops adapting, so its intervals run narrow: in ten dimensions it can miss a "
    "quarter of the variance, and neither the Geweke score nor another seed shows it. Use it to reproduce a "
    "published calibration, and the default sampler for intervals."
)
_STEPS_AT_A_TIME = 200


def stock_chain(
    posterior: Posterior,
    mode: Array,
    steps: int,
    seed: np.random.SeedSequence,
    deadline: float,
    notify: Callable[[int], None],
) -> tuple[Array, Array]:
    """The scaled draws after the start, and their log density. Fewer than ``steps`` if time runs out."""
    from pypesto.sample import AdaptiveMetropolisSampler

    sampler = AdaptiveMetropolisSampler({"show_progress": False})
    users_state = np.random.get_state()  # noqa: NPY002  (the stock sampler draws from the global generator)
    np.random.seed(seed.generate_state(4))  # noqa: NPY002
    try:
        problem = pypesto_problem(posterior, jacobian=True)
        problem.x_priors = None  # the objective holds them; apart, they matter only to a tempered chain
        sampler.initialize(problem, mode)
        for done in range(0, steps, _STEPS_AT_A_TIME):
            sampler.sample(min(_STEPS_AT_A_TIME, steps - done))
            notify(len(sampler.trace_x) - 1)
            if time.time() > deadline:
                break
    finally:
        np.random.set_state(users_state)  # noqa: NPY002
    return np.array(sampler.trace_x[1:]), -np.array(sampler.trace_neglogpost[1:])
