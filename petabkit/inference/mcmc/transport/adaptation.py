"""Warm-up: from what the chains did in one window to the kernel for the next."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from petabkit.inference.mcmc.laplace import Peak
from petabkit.inference.mcmc.transport.fitting import completed, first_proposal, learn
from petabkit.inference.mcmc.transport.kernel import JUMP, PULL, WALK, Block, Kernel

_ACCEPTANCE = 0.3
_LEAST_SHARES = np.array([0.05, 0.03, 0.1])
_REMEMBERED = 0.5
"""The weight of all earlier windows against the latest one."""
_WIDENING = {"warm-up": 0.85, "sampling": 0.3}
"""Over the root of the number of parameters. A proposal that is too wide finds the tails that it does not know yet."""
_LANDMARK_SHARE = {"warm-up": 0.6, "sampling": 0.3}


class Adapter:
    """Holds the kernel, and a bounded, weighted sample of where the chains have been."""

    shortest_block, longest_block = 40, 1000
    warm_up_ess = 700
    """With fewer effective draws the proposal does not know the tails, and a chain can stick there."""

    def __init__(self, peaks: list[Peak], beads: list[Peak], chains: int) -> None:
        self._landmarks = peaks + beads
        self._learned = first_proposal(peaks)
        size = self._learned.size
        self.first_window = max(200, 40 * size) // chains + 20
        self._capacity = int(np.clip(60 * size * min(size, 10), 2500, 12_000))
        self.kernel = Kernel(self._learned, np.array([0.2, 0.3, 0.5]), np.array([1.0, 0.5, 1.5 / math.sqrt(size)]))
        self._z, self._weights, self._held_out = np.empty((0, size)), np.empty(0), np.empty(0, dtype=bool)
        self._progress = np.zeros((2, 3))
        self.effective_draws = 0.0
        self.widen_for("warm-up")

    def tune_steps(self, blocks: list[Block]) -> None:
        moves, chances = (
            np.concatenate([getattr(block, name) for block in blocks]) for name in ("moves", "acceptance")
        )
        sizes = self.kernel.step_sizes.copy()
        for move in (PULL, WALK):
            tried = chances[moves == move]
            rate = (tried.sum() + 2 * _ACCEPTANCE) / (len(tried) + 2)
            sizes[move] *= np.clip(rate / _ACCEPTANCE, 0.1, 2.0) ** 0.7
        sizes[PULL] = min(sizes[PULL], 0.8)
        self.kernel = replace(self.kernel, step_sizes=sizes)

    def remember(self, blocks: list[Block]) -> None:
        """Take in one block of each chain. The kernel stays as it is."""
        for block in blocks:
            self._note_progress(block)
            self._remember(block)
        if len(self._weights) > 4 * self._capacity:
            self._thin()

    def _note_progress(self, block: Block) -> None:
        before = np.vstack([block.start, block.z[:-1]])
        distances = (((block.proposed - before) / self._learned.basis.spread) ** 2).mean(axis=1)
        gains = np.where(block.acceptance > 0, np.minimum(distances, 10.0), 0.0) * block.acceptance
        self._progress += [np.bincount(block.moves, gains, 3), np.bincount(block.moves, minlength=3)]

    def _remember(self, block: Block) -> None:
        """Each step counts for the proposed point with its chance of acceptance, and for the current with the rest."""
        steps = np.arange(len(block.z))
        accepted = (block.z == block.proposed).all(axis=1)
        current = np.concatenate([[0], np.maximum.accumulate(np.where(accepted, steps + 1, 0))[:-1]])
        weights = np.bincount(current, 1 - block.acceptance, len(steps) + 1)
        weights[1:] += block.acceptance
        kept = weights > 1e-3
        self._z = np.concatenate([self._z, np.vstack([block.start, block.proposed])[kept]])
        self._weights = np.concatenate([self._weights, weights[kept]])
        self._held_out = np.concatenate([self._held_out, (np.arange(len(weights)) >= 0.75 * len(weights))[kept]])

    def _thin(self) -> None:
        """Systematic resampling of the light points; heavy ones keep their weight."""
        level = self._weights.sum() / self._capacity
        shares = np.minimum(self._weights / level, 1.0)
        kept = np.diff(np.floor(np.cumsum(shares) + 0.5), prepend=0.0) > 0
        self._z, self._weights, self._held_out = (
            self._z[kept],
            np.maximum(self._weights, level)[kept],
            self._held_out[kept],
        )

    def refit(self, effective_draws: float, posterior: object) -> None:
        """At the end of a window, which was worth so many independent draws."""
        if len(self._weights) > self._capacity:
            self._thin()
        self.effective_draws += effective_draws
        self._learned = learn(self._learned, self._z, self._weights, self._held_out, self.effective_draws)
        merit = (self._progress[0] / np.maximum(self._progress[1], 1) + 1e-12) ** 2
        merit[JUMP] *= 3  # cheaper, and they gain most from a better proposal
        self.kernel = replace(self.kernel, move_shares=_LEAST_SHARES + (1 - _LEAST_SHARES.sum()) * merit / merit.sum())
        self.widen_for("warm-up")
        self._progress[:] = 0.0
        self._weights *= _REMEMBERED

    def widen_for(self, phase: str) -> None:
        widening = 1 + _WIDENING[phase] / math.sqrt(self._learned.size)
        self.kernel = replace(
            self.kernel, proposal=completed(self._learned, self._landmarks, _LANDMARK_SHARE[phase], widening)
        )
