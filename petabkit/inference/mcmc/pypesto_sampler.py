"""The default sampler behind pyPESTO's interface."""

from __future__ import annotations

import contextlib
import math
import time
from typing import Any

import numpy as np
import pypesto
from pypesto.result import McmcPtResult
from pypesto.sample import Sampler
from threadpoolctl import threadpool_limits

from petabkit._types import Array
from petabkit.errors import InputError, warn
from petabkit.inference.mcmc.driver import Chains, OutOfTime, Runner, Trace, start_chains
from petabkit.inference.mcmc.laplace import Peak, climb, distinct
from petabkit.inference.mcmc.ridges import beads_around, follow
from petabkit.inference.mcmc.target import Target
from petabkit.inference.mcmc.transport.adaptation import Adapter
from petabkit.inference.mcmc.transport.kernel import Block, ChainState, Kernel, advance


def local_runner(target: Target, deadline: float = math.inf) -> Runner:
    def run(states: list[ChainState], kernel: Kernel, steps: int) -> list[Block]:
        return [advance(target, state, kernel, steps, deadline) for state in states]

    return run


class TransportMetropolisSampler(Sampler):
    """Adaptive Metropolis whose proposal follows curved ridges, learned during warm-up and then frozen.

    It works on any ``pypesto.Problem``. The objective must be the negative log density of the parameters as pyPESTO
    holds them, which is so for ``petabkit.to_pypesto``. Warm-up draws are not returned, so ``burn_in`` is 0.

    Options:
        seed: anything that ``numpy.random.SeedSequence`` takes. None follows ``numpy.random.seed``.
        warmup_chains: the chains that learn the proposal together. The first of them goes on to sample.
        max_warmup: the most warm-up steps, over all of these chains.
    """

    @classmethod
    def default_options(cls) -> dict[str, Any]:
        return {"seed": None, "warmup_chains": 4, "max_warmup": 400_000}

    def initialize(self, problem: pypesto.Problem, x0: Array | list[Array] | None) -> None:
        """``x0`` is one start or several; give several to cover separate modes."""
        if x0 is None:
            raise InputError("The sampler needs a start: pass x0, or the result of an optimisation.")
        self.problem = problem
        problem.objective.history = pypesto.history.NoHistory()
        self._target = _target_of(problem)
        seed = self.options["seed"]
        seed = np.random.randint(2**31) if seed is None else seed  # noqa: NPY002
        with np.errstate(all="ignore"), threadpool_limits(1):
            peaks = distinct([self._peak(start) for start in np.atleast_2d(np.array(x0, dtype=float))])
            states = start_chains(self._target, peaks, self.options["warmup_chains"], np.random.SeedSequence(seed))
            beads = beads_around(
                self._target, peaks, lambda directions: (follow(self._target, item) for item in directions)
            )
            self._chains = Chains(Adapter(peaks, beads, len(states)), states)

    def _peak(self, start: Array) -> Peak:
        problem = self.problem
        if start.shape != problem.lb.shape or not ((start >= problem.lb) & (start <= problem.ub)).all():
            raise InputError(f"The start {start} is not a point within the bounds.")
        if (peak := climb(self._target, start)) is None:
            raise InputError(f"The objective is not finite at the start {start}, so a chain could never leave it.")
        return peak

    def sample(self, n_samples: int, beta: float = 1.0) -> None:
        """Warm up if that has not been done, then add ``n_samples`` draws."""
        if beta != 1.0:
            raise InputError("This sampler cannot be tempered; beta must be 1.")
        chains, runner = self._chains, local_runner(self._target)
        with np.errstate(all="ignore"), threadpool_limits(1):
            if not chains.frozen:
                most = max(1, self.options["max_warmup"] // len(chains.states))
                if not chains.warm_up(runner, 0.0, most_steps=most):
                    warn("Warm-up ended at max_warmup before the chains mixed. Check the draws, or raise it.")
                chains.states, chains.growing = chains.states[:1], Trace(True, most_values=math.inf)
            chains.sample(runner, int(n_samples))

    def get_samples(self) -> McmcPtResult:
        trace, priors = self._chains.trace, self.problem.x_priors
        draws = self._target.to_bounded(trace.z)
        prior = np.zeros(draws.shape[:2]) if priors is None else np.array([[priors(draw) for draw in draws[0]]])
        posterior = self._target.log_jacobian(trace.z) - trace.log_density
        return McmcPtResult(draws, posterior, prior, np.array([1.0]), burn_in=0)


def sample_to(problem: pypesto.Problem, start: Array, ess: float, seed: int, max_time: float) -> Array:
    """Draws of several chains, as (chain, draw, parameter), once R-hat and ESS meet their targets or time is up."""
    sampler = TransportMetropolisSampler({"seed": seed})
    sampler.initialize(problem, start)
    chains, target = sampler._chains, sampler._target
    with np.errstate(all="ignore"), threadpool_limits(1), contextlib.suppress(OutOfTime):
        chains.warm_up(local_runner(target), ess, most_steps=50)  # so that there are draws, however short the time
        chains.frozen = False
        chains.run_to(local_runner(target, time.time() + max_time), ess)
    return target.to_bounded(chains.trace.z)


def _target_of(problem: pypesto.Problem) -> Target:
    objective = problem.objective

    def terms(u: Array) -> tuple[float, Array, Array]:
        value, gradient, hessian = objective(u, sensi_orders=(0, 1, 2))
        return -value, -gradient, hessian

    has_terms = objective.has_grad and objective.has_hess
    return Target(lambda u: -float(objective(u)), problem.lb, problem.ub, terms if has_terms else None)
