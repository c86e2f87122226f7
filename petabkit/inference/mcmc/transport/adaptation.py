"""Warm-up of the transport sampler: from what the chains did in one window to the kernel for the next."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.laplace import LaplaceFit
from petabkit.inference.mcmc.protocols import Adaptation, Setup
from petabkit.inference.mcmc.ridges import ridge_points
from petabkit.inference.mcmc.target import Target
from petabkit.inference.mcmc.transport import tuning
from petabkit.inference.mcmc.transport.fitting import defensive_mixture, first_proposal, fit_mixture
from petabkit.inference.mcmc.transport.kernel import TransportBlock, TransportKernel
from petabkit.inference.mcmc.transport.maps import MapMixture
from petabkit.inference.mcmc.transport.tuning import CRANK_NICOLSON, INDEPENDENCE, RANDOM_WALK
from petabkit.stored import stored


@dataclass(eq=False)
class TransportAdaptation(Adaptation):
    """The kernel, and a bounded, weighted sample of where the chains have been.

    Attributes:
        learned: the mixture as it was fitted. The kernel's is wider, and has defensive components.
        anchors: the modes and ridge points, from which those components are taken.
        held_out: which of the ``points`` judge a fit, and are not used to make it.
        jumps: for each move in this window, the sum of its expected squared jumping distances, and its number of steps.
    """

    name = "transport"
    kernel: TransportKernel = stored("kernel", TransportKernel)
    first_window: int = stored("first_window")
    learned: MapMixture = stored("learned", MapMixture)
    anchors: list[LaplaceFit] = stored("anchors", LaplaceFit)
    points: Array = stored("points")
    weights: Array = stored("weights", default_factory=lambda: np.empty(0))
    held_out: Array = stored("held_out", default_factory=lambda: np.empty(0, dtype=bool))
    jumps: Array = stored("jumps", default_factory=lambda: np.zeros((2, 3)))
    effective_draws: float = stored("effective_draws", default=0.0)

    @classmethod
    def begin(cls, setup: Setup) -> Self:
        anchors = setup.modes + ridge_points(setup.target, setup.modes, setup.follow_ridges)
        learned, size = first_proposal(setup.modes), setup.target.size
        step_sizes = np.array([1.0, tuning.FIRST_CRANK_NICOLSON, tuning.FIRST_RANDOM_WALK / math.sqrt(size)])
        kernel = TransportKernel(_proposal(learned, anchors, False), tuning.FIRST_MOVE_WEIGHTS, step_sizes)
        draws = max(tuning.FIRST_WINDOW_DRAWS, tuning.FIRST_WINDOW_DRAWS_PER_PARAMETER * size)
        return cls(kernel, draws // setup.chains + tuning.FIRST_WINDOW_BURN_IN, learned, anchors, np.empty((0, size)))

    @property
    def _capacity(self) -> int:
        coefficients = self.learned.size * min(self.learned.size, tuning.COEFFICIENTS_PER_PARAMETER)
        return int(np.clip(tuning.POINTS_PER_COEFFICIENT * coefficients, *tuning.POINTS))

    def observe(self, blocks: list[TransportBlock]) -> None:
        for block in blocks:
            self._note_jumps(block)
            self._remember(block)
        if len(self.weights) > tuning.POINTS_BEFORE_THINNING * self._capacity:
            self._thin()

    def _note_jumps(self, block: TransportBlock) -> None:
        before = np.vstack([block.start, block.z[:-1]])
        distances = (((block.proposed - before) / self.learned.basis.spread) ** 2).mean(axis=1)
        gains = np.where(block.acceptance > 0, np.minimum(distances, tuning.MOST_SQUARED_JUMP), 0.0) * block.acceptance
        self.jumps += [np.bincount(block.moves, gains, 3), np.bincount(block.moves, minlength=3)]

    def _remember(self, block: TransportBlock) -> None:
        """Waste recycling: a step counts for the proposed point by its acceptance, and for the current by the rest."""
        steps = np.arange(len(block.z))
        accepted = (block.z == block.proposed).all(axis=1)
        current = np.concatenate([[0], np.maximum.accumulate(np.where(accepted, steps + 1, 0))[:-1]])
        weights = np.bincount(current, 1 - block.acceptance, len(steps) + 1)
        weights[1:] += block.acceptance
        kept, late = weights > tuning.LEAST_POINT_WEIGHT, np.arange(len(weights)) >= tuning.TRAINING_PART * len(weights)
        self.points = np.concatenate([self.points, np.vstack([block.start, block.proposed])[kept]])
        self.weights = np.concatenate([self.weights, weights[kept]])
        self.held_out = np.concatenate([self.held_out, late[kept]])

    def _thin(self) -> None:
        """Systematic resampling of the light points; heavy ones keep their weight."""
        level = self.weights.sum() / self._capacity
        kept = np.diff(np.floor(np.cumsum(np.minimum(self.weights / level, 1.0)) + 0.5), prepend=0.0) > 0
        self.points, self.held_out = self.points[kept], self.held_out[kept]
        self.weights = np.maximum(self.weights, level)[kept]

    def tune(self, blocks: list[TransportBlock]) -> None:
        sizes, prior = self.kernel.step_sizes.copy(), tuning.ACCEPTANCE_PRIOR_STEPS
        for move in (CRANK_NICOLSON, RANDOM_WALK):
            tried = np.concatenate([block.acceptance[block.moves == move] for block in blocks])
            rate = (tried.sum() + prior * tuning.ACCEPTANCE) / (len(tried) + prior)
            sizes[move] *= np.clip(rate / tuning.ACCEPTANCE, *tuning.RESIZING) ** tuning.RESIZING_POWER
        sizes[CRANK_NICOLSON] = min(sizes[CRANK_NICOLSON], tuning.MOST_CRANK_NICOLSON)
        self.kernel = replace(self.kernel, step_sizes=sizes)

    def refit(self, target: Target, z: Array, effective_draws: float) -> None:
        """Fits the mixture again, and weighs the moves by their expected squared jumping distance."""
        if len(self.weights) > self._capacity:
            self._thin()
        self.effective_draws += effective_draws
        self.learned = fit_mixture(self.learned, self.points, self.weights, self.held_out, self.effective_draws)
        merit, least = (self.jumps[0] / np.maximum(self.jumps[1], 1) + 1e-12) ** 2, tuning.LEAST_MOVE_WEIGHTS
        merit[INDEPENDENCE] *= tuning.INDEPENDENCE_BONUS
        weights = least + (1 - least.sum()) * merit / merit.sum()
        self.kernel = TransportKernel(_proposal(self.learned, self.anchors, False), weights, self.kernel.step_sizes)
        self.jumps[:] = 0.0
        self.weights *= tuning.FORGETTING

    def is_trained(self) -> bool:
        return self.effective_draws >= tuning.TRAINED_ESS

    def freeze(self) -> None:
        self.kernel = replace(self.kernel, proposal=_proposal(self.learned, self.anchors, True))


def _proposal(learned: MapMixture, anchors: list[LaplaceFit], is_frozen: bool) -> MapMixture:
    widening = 1 + tuning.WIDENING_BY_PHASE[is_frozen] / math.sqrt(learned.size)
    return defensive_mixture(learned, anchors, tuning.DEFENSIVE_WEIGHT_BY_PHASE[is_frozen], widening)
