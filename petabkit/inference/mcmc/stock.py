"""pyPESTO's own adaptive Metropolis with its default options, as published calibrations ran it."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.driver import Trace
from petabkit.simulation.objective import pypesto_problem
from petabkit.simulation.posterior import Posterior

WARNING = (
    "pyPESTO's stock sampler never stops adapting, so its intervals run narrow: in ten dimensions it can miss a "
    "quarter of the variance, and neither the Geweke score nor another seed shows it. Use it to reproduce a "
    "published calibration, and the default sampler for intervals."
)
STEPS_AT_A_TIME = 2000
MOST_VALUES = 12_000_000
_STEPS_BETWEEN_LOOKS = 100
_LEARNED = ("_cov", "_mean_hist", "_cov_hist", "_cov_scale")


@dataclass(frozen=True)
class StockState:
    u: Array
    steps: int
    learned: dict[str, Any]
    generator: list[Any]
    """The state of NumPy's global generator, from which the stock sampler draws."""

    @classmethod
    def at(cls, mode: Array, seed: np.random.SeedSequence) -> StockState:
        return cls(mode, 0, {}, list(np.random.RandomState(seed.generate_state(4)).get_state()))


@dataclass
class StockChain:
    state: StockState
    trace: Trace
    """Of scaled draws: the burn-in while that lasts, and then those after it."""


def advance_stock(posterior: Posterior, state: StockState, steps: int, deadline: float) -> tuple[Array, StockState]:
    """The next scaled draws with their log density as a last column; fewer than ``steps`` if time runs out."""
    from pypesto.sample import AdaptiveMetropolisSampler

    class Continued(AdaptiveMetropolisSampler):
        """pyPESTO tells the age of a chain from the length of its trace, which is not kept."""

        def _update_proposal(self, x: Array, lpost: float, log_p_acc: float, n_sample_cur: int) -> None:
            super()._update_proposal(x, lpost, log_p_acc, n_sample_cur + state.steps)

    sampler = Continued({"show_progress": False})
    problem = pypesto_problem(posterior, jacobian=True)
    problem.x_priors = None  # the objective holds them; apart, they matter only to a tempered chain
    users_state = np.random.get_state()  # noqa: NPY002
    np.random.set_state(tuple(state.generator))  # noqa: NPY002
    try:
        sampler.initialize(problem, state.u)
        for name in _LEARNED if state.steps else ():
            setattr(sampler, name, state.learned[name])
        for done in range(0, steps, _STEPS_BETWEEN_LOOKS):
            sampler.sample(min(_STEPS_BETWEEN_LOOKS, steps - done))
            if time.time() > deadline:
                break
        generator = list(np.random.get_state())  # noqa: NPY002
    finally:
        np.random.set_state(users_state)  # noqa: NPY002
    rows = np.column_stack([sampler.trace_x[1:], -np.array(sampler.trace_neglogpost[1:])])
    learned = {name: getattr(sampler, name) for name in _LEARNED}
    return rows, StockState(sampler.trace_x[-1], state.steps + len(rows), learned, generator)
