"""Several chains through warm-up and sampling.

Warm-up runs in growing windows, and after each the proposal is fitted to the draws of all chains. Then the kernel is
frozen, and only draws made after that are kept. Every decision rests on counts and draws, never on the clock or on
which worker ran a chain, so the seed fixes the result.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import Mixing, mixing
from petabkit.inference.mcmc.laplace import Peak
from petabkit.inference.mcmc.surrogate.kernel import GlideAdapter
from petabkit.inference.mcmc.target import Target, target_of
from petabkit.inference.mcmc.transport.adaptation import Adapter
from petabkit.inference.mcmc.transport.kernel import Block, ChainState
from petabkit.simulation.posterior import Posterior

Runner = Callable[[list[ChainState], Any, int], list[Block]]
"""Advances each chain under a kernel by so many steps, or by fewer when time is up."""
_GROWTH = 1.4
_STEADY_ESS = 2500
"""Sampling goes on towards this for up to as long as warm-up took. At 400, the limits of an interval are still rough.
"""
_MOST_VALUES = 3_000_000
"""Beyond this many numbers the draws are thinned, so that memory stays bounded."""


class OutOfTime(Exception):
    pass


class Trace:
    """The draws of all chains, as (chain, draw, coordinate) with the log density as a last coordinate."""

    def __init__(self, is_frozen: bool = False, most_values: float = _MOST_VALUES) -> None:
        self.is_frozen = is_frozen
        """Whether these are draws from a frozen kernel rather than warm-up."""
        self.steps, self.thinning = 0, 1
        self._pieces: list[Array] = []
        self._most_values = most_values

    def add(self, piece: Array) -> None:
        # A copy, since a view would keep the draws that are thinned out in memory.
        self._pieces.append(piece[:, -self.steps % self.thinning :: self.thinning].copy())
        self.steps += piece.shape[1]
        if sum(piece.size for piece in self._pieces) > self._most_values:
            self._pieces, self.thinning = [self._whole()[:, ::2].copy()], 2 * self.thinning

    def keep_at_least(self, values: float) -> None:
        """Thinning must leave enough draws for the ESS that is asked for."""
        self._most_values = max(self._most_values, values)

    def _whole(self) -> Array:
        self._pieces = [np.concatenate(self._pieces, axis=1)]
        return self._pieces[0]

    @property
    def z(self) -> Array:
        return self._whole()[:, :, :-1]

    @property
    def log_density(self) -> Array:
        return self._whole()[:, :, -1]


def start_chains(target: Target, peaks: list[Peak], count: int, seed: np.random.SeedSequence) -> list[ChainState]:
    """The chains take the peaks in turn, and start spread around them at points of fair density."""
    states = []
    for index, child in enumerate(seed.spawn(count)):
        rng, peak = np.random.default_rng(child), peaks[index % len(peaks)]
        offset = 1.5 * np.linalg.cholesky(peak.covariance) @ rng.standard_normal(target.size)
        for shrink in [*0.7 ** np.arange(30), 0.0]:
            z = peak.centre + shrink * offset
            if (value := target.log_density(z)) > peak.log_density - 3 * target.size - 5:
                break
        states.append(ChainState(z, value, rng))
    return states


@dataclass(frozen=True)
class Status:
    warming_up: bool
    steps: int
    """For each chain, in the present phase."""
    mixing: Mixing | None


Notify = Callable[[Status], None]


def _ignore(status: Status) -> None:
    pass


def _as_reported(z: Array, posterior: Posterior | None) -> Array:
    """R-hat folds the draws about their median, so it depends on the scale. The verdict's is the linear one."""
    return z if posterior is None else posterior.priors.to_linear(target_of(posterior).to_bounded(z))


class Chains:
    """The whole state of a run. It holds no target and no workers.

    Whenever it calls the runner it can be saved, and ``run_to`` on the copy goes on as the original would have.
    """

    def __init__(self, adapter: Adapter | GlideAdapter, states: list[ChainState]) -> None:
        self.states, self.adapter = states, adapter
        self.warmup_steps = 0
        self.frozen = False
        self.growing = Trace()
        """The present window of warm-up, or all draws since the kernel was frozen."""
        self.trace = self.growing
        """The best there is if the run ends now: those, or until there are enough of them, the window before."""
        self.mixing: Mixing | None = None
        self._window = adapter.first_window
        self._rates: list[float] = []
        self._steps_left = self._block = 0

    def _plan(self, steps: int) -> None:
        longest = self.adapter.longest_block
        self._steps_left = steps
        self._block = longest if self.frozen else min(longest, max(self.adapter.shortest_block, math.ceil(steps / 3)))

    def _run(self, runner: Runner, notify: Notify) -> None:
        """Take the steps that are planned."""
        while self._steps_left:
            length = min(self._steps_left, self._block)
            blocks = runner(self.states, self.adapter.kernel, length)
            taken = min(len(block.z) for block in blocks)
            self.states = [block.end for block in blocks]
            self.growing.add(np.array([np.column_stack([block.z, block.log_density])[:taken] for block in blocks]))
            if self.growing.steps >= self.trace.steps // 2:
                self.trace = self.growing
            if taken < length:
                raise OutOfTime
            self.adapter.remember(blocks)
            if not self.frozen:
                self.warmup_steps += length
                self.adapter.tune_steps(blocks)
            self._steps_left -= length
            notify(Status(not self.frozen, self.growing.steps if self.frozen else self.warmup_steps, self.mixing))

    def warm_up(
        self,
        runner: Runner,
        ess: float,
        notify: Notify = _ignore,
        posterior: Posterior | None = None,
        most_steps: float = math.inf,
    ) -> bool:
        """Adapt until the kernel is good enough to reach ``ess`` at about the cost so far, or has stopped improving.

        Returns False if ``most_steps`` came first. Only gliding needs the ``posterior``.
        """
        self.frozen = is_warm = False
        while not is_warm and self.warmup_steps < most_steps:
            if not self._steps_left:
                self.growing = Trace()
                self._plan(int(min(self._window, most_steps - self.warmup_steps)))
            self._run(runner, notify)
            self.mixing = mixing(self.growing.z)
            self._rates.append(max(self.mixing.typical_ess, 1e-3) / self.growing.steps)
            self.adapter.refit(self.mixing.typical_ess, posterior)
            self._window = int(self._window * _GROWTH)
            is_warm = self._is_warm(self.mixing, ess)
        self.adapter.widen_for("sampling")
        self.frozen, self.mixing, self.growing = True, None, Trace(is_frozen=True)
        return is_warm

    def _is_warm(self, latest: Mixing, ess: float) -> bool:
        known = len(self._rates) >= 4 and self.adapter.effective_draws >= self.adapter.warm_up_ess
        if not (known and latest.r_hat.max() < 1.05):
            return False
        return ess / self._rates[-1] < 0.7 * self.warmup_steps or self._rates[-1] < 1.1 * max(self._rates[-3:-1])

    def sample(self, runner: Runner, steps: int) -> None:
        self._plan(steps)
        self._run(runner, _ignore)
        self.trace = self.growing

    def run_to(self, runner: Runner, ess: float, notify: Notify = _ignore, posterior: Posterior | None = None) -> None:
        """Warm up, then sample until R-hat and ESS meet their targets. Raises ``OutOfTime``."""
        while True:
            if not self.frozen:
                self.warm_up(runner, ess, notify, posterior)
            if self._sample_to(runner, ess, notify, posterior):
                return
            # Far slower than warm-up promised: the chains found a region that the proposal covers badly. What they
            # drew becomes warm-up, and sampling begins afresh.
            self.frozen = False
            self.warmup_steps += self.trace.steps
            self.adapter.refit(mixing(self.trace.z).typical_ess, posterior)

    def _sample_to(self, runner: Runner, ess: float, notify: Notify, posterior: Posterior | None) -> bool:
        """False if the targets are still far off after several times the expected number of steps."""
        self.growing.keep_at_least(4 * ess * (len(self.states[0].z) + 1))
        expected = max(2 * ess / self._rates[-1], self.warmup_steps)
        if not self._steps_left and not self.growing.steps:
            self._plan(math.ceil(min(self.warmup_steps, _STEADY_ESS / self._rates[-1])))
        while True:
            self._run(runner, notify)
            self.trace = self.growing
            self.mixing = mixing(_as_reported(self.trace.z, posterior))
            if self.mixing.meets(ess):
                return True
            if self.trace.steps >= (10 if self.mixing.least_ess > ess / 2 else 3) * expected:
                return False
            missing = 1.1 * ess / max(self.mixing.least_ess, 1.0) - 1
            self._plan(max(1, int(self.trace.steps * np.clip(missing, 0.25, 1.0))))
