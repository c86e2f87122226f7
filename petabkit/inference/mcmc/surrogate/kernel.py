"""Metropolis–Hastings for costly models: many steps on an emulator, then one simulation to accept or refuse them.

The steps read the same backwards, so together they are reversible for the emulated density. The true density divided by
the emulated one is then all that the last decision needs, and the draws are exact however wrong the emulator is (the
surrogate transition method of Liu 2001). They are taken within the bounds, since logits would bend the ridges further.
"""

from __future__ import annotations

import copy
import math
import time
from dataclasses import dataclass, replace

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.laplace import Peak
from petabkit.inference.mcmc.surrogate.emulator import Emulated, Emulator, fitted, linearised
from petabkit.inference.mcmc.surrogate.moves import Spine, Walker, fitted_spine, lead_of, straight_spine
from petabkit.inference.mcmc.target import Target
from petabkit.inference.mcmc.transport.kernel import Block, ChainState
from petabkit.simulation.posterior import Posterior

_PATHS, _SLIDES = 2, 3
"""A step has so many paths, with so many slides before, between and after them."""
_SLIDE_ACCEPTANCE, _PATH_ACCEPTANCE, _LEAST_ACCEPTANCE = 0.4, 0.85, 0.25
_DURATION = 1.6
_TILT = {"warm-up": 1.0, "sampling": 0.3}
_SHORT_SHARE = 0.1
"""So many steps are short ones, which can leave a place that the emulator underrates."""
_STRICTER = 1.5
_REMEMBERED, _LEAST_FOR_HINGES = 5000, 1200
_GOOD_ACCEPTANCE = 0.8


@dataclass(frozen=True)
class GlideKernel:
    emulator: Emulator
    spine: Spine
    slide: float = 1.0
    leap: float = 0.4
    tilt: float = _TILT["warm-up"]
    reach: float = 1.0
    """A factor on slides and paths, below 1 where the emulator cannot be trusted far."""
    strictness: float = 1.0
    """Below 1, early in warm-up, the emulator's errors are partly forgiven, so that it sees more of the posterior."""


@dataclass(frozen=True)
class GlideBlock(Block):
    """Its ``proposed`` points are bounded ones, and ``moves`` has each step's mean acceptance of slides and paths."""

    linked: Array
    proposed_density: Array
    """Minus infinity where nothing was simulated."""


def _wander(walker: Walker, kernel: GlideKernel, reach: float) -> tuple[float, float]:
    slides = paths = 0.0
    for left in range(_PATHS, -1, -1):
        slides += sum(walker.slide(kernel.slide * reach) for _ in range(_SLIDES))
        paths += walker.path(kernel.leap, _DURATION * reach) if left else 0.0
    return slides / (_SLIDES * (_PATHS + 1)), paths / _PATHS


def glide(
    posterior: Posterior, target: Target, state: ChainState, kernel: GlideKernel, steps: int, deadline: float
) -> GlideBlock:
    """Take ``steps`` steps, or fewer if the clock passes ``deadline``."""
    rng, outline = copy.deepcopy(state.rng), kernel.emulator.outline
    walker, z, value = (
        Walker(Emulated(kernel.emulator, posterior), kernel.spine, kernel.tilt, rng),
        state.z,
        state.log_density,
    )
    u, true = target.to_bounded(z), value - float(target.log_jacobian(z))
    rows: list[tuple] = []
    while len(rows) < steps and time.time() <= deadline:
        walker.place(u)
        error = true - walker.value
        chances = _wander(
            walker, kernel, kernel.reach * (0.3 * rng.random() ** 2 + 1e-3 if rng.random() < _SHORT_SHARE else 1.0)
        )
        found, outputs = (-math.inf, None) if walker.u is u else posterior.evaluate(walker.u)
        gain = (found - walker.value - error) * kernel.strictness
        chance = 0.0 if math.isnan(gain) else math.exp(min(gain, 0.0))
        if rng.random() < chance:
            u, true, z = walker.u, found, target.to_free(walker.u)
            value = true + float(target.log_jacobian(z))
        linked = np.zeros(len(outline.moving)) if outputs is None else outline.linked(outputs)
        rows.append((z, value, chances, walker.u, chance, linked.astype(np.float32), found))
    draws, values, moves, proposed, acceptance, linked, densities = (
        np.array([row[column] for row in rows]) for column in range(7)
    )
    end = ChainState(z.copy(), value, rng)
    return GlideBlock(state.z, draws.reshape(-1, len(z)), values, moves, proposed, acceptance, end, linked, densities)


class GlideAdapter:
    """Warm-up for gliding. Every simulation teaches the emulator, whether it was accepted or not."""

    shortest_block, longest_block = 10, 100
    warm_up_ess = 600

    def __init__(self, posterior: Posterior, target: Target, peak: Peak, chains: int) -> None:
        u, size = target.to_bounded(peak.centre), target.size
        stretch = target.stretch(peak.centre)
        emulator = linearised(posterior, u, np.abs(stretch) * np.sqrt(np.diag(peak.covariance)))
        self.kernel = GlideKernel(emulator, straight_spine(Emulated(emulator, posterior), u), reach=0.5, strictness=0.2)
        self.first_window = max(120, 6 * size) // chains + 1
        self.effective_draws = self._acceptance = 0.0
        self._u, self._densities = np.empty((0, size)), np.empty(0)
        self._linked = np.empty((0, len(emulator.mean)), dtype=np.float32)

    def tune_steps(self, blocks: list[Block]) -> None:
        kernel = self.kernel
        slides, paths = np.concatenate([block.moves for block in blocks]).mean(axis=0)
        rate = self._acceptance = np.concatenate([block.acceptance for block in blocks]).mean()
        self.kernel = replace(
            kernel,
            slide=min(kernel.slide * math.exp(2 * (slides - _SLIDE_ACCEPTANCE)), 2.0),
            leap=min(kernel.leap * math.exp(1.5 * (paths - _PATH_ACCEPTANCE)), 1.0),
            reach=float(np.clip(kernel.reach * np.clip(rate / _LEAST_ACCEPTANCE, 0.6, 1.5), 1e-3, 1.0)),
        )

    def remember(self, blocks: list[Block]) -> None:
        for block in blocks:
            assert isinstance(block, GlideBlock)
            usable = np.isfinite(block.proposed_density) & np.isfinite(block.linked).all(axis=1)
            self._u = np.concatenate([self._u, block.proposed[usable]])[-_REMEMBERED:]
            self._linked = np.concatenate([self._linked, block.linked[usable]])[-_REMEMBERED:]
            self._densities = np.concatenate([self._densities, block.proposed_density[usable]])[-_REMEMBERED:]

    def refit(self, effective_draws: float, posterior: Posterior | None) -> None:
        assert posterior is not None
        self.effective_draws += effective_draws if self.kernel.strictness == 1 else 0.0
        self.kernel = replace(self.kernel, strictness=min(1.0, self.kernel.strictness * _STRICTER))
        size = self._u.shape[1]
        usual = size / 2 + 2 * math.sqrt(size) + 2  # how far below the top a draw of a normal can well lie
        depths = self._densities.max(initial=-math.inf) - self._densities
        if len(typical := self._u[depths <= usual][-2 * len(self._u) // 3 :]) < size + 10:
            return
        lead = lead_of(Emulated(self.kernel.emulator, posterior), typical)
        weights = (usual / np.maximum(depths, usual)) ** 2
        before = self.kernel.emulator
        hinged = before.inner is not None or (len(self._u) >= _LEAST_FOR_HINGES and self._acceptance < _GOOD_ACCEPTANCE)
        emulator = fitted(posterior, before.outline, self._u, self._linked.astype(float), weights, lead, hinged)
        spine = fitted_spine(Emulated(emulator, posterior), typical, lead)
        self.kernel = replace(self.kernel, emulator=emulator, spine=spine, tilt=_TILT["warm-up"])

    def widen_for(self, phase: str) -> None:
        self.kernel = replace(self.kernel, strictness=1.0, tilt=_TILT[phase])
