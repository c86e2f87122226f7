"""Surrogate transitions (Liu 2001): many moves on an emulator, then one simulation to accept or refuse them all.

The moves read the same backwards, so together they are reversible for the emulated density. The true density divided by
the emulated one is then all that the last decision needs, and the draws are exact however wrong the emulator is. The
moves are made in u, within the bounds, since logits would bend the ridges further.
"""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.protocols import Block, ChainState, Kernel, acceptance_probability
from petabkit.inference.mcmc.surrogate import tuning
from petabkit.inference.mcmc.surrogate.emulator import EmulatedPosterior, Emulator
from petabkit.inference.mcmc.surrogate.moves import EmulatorChain, Ridge
from petabkit.inference.mcmc.target import Target
from petabkit.stored import Stored, stored


@dataclass(frozen=True)
class SurrogateBlock(Block):
    """What each step saw.

    Attributes:
        move_acceptance: the mean acceptance of its ridge moves and of its Hamiltonian moves.
        proposed: as u, with the ``linked`` responses that were simulated there.
        proposed_density: minus infinity where nothing was simulated.
    """

    move_acceptance: Array
    proposed: Array
    acceptance: Array
    linked: Array
    proposed_density: Array


@dataclass(frozen=True)
class SurrogateKernel(Stored, Kernel):
    """An emulator, the frames in which to move on it, and the sizes of the moves.

    Attributes:
        reach: a factor on all moves, below 1 where the emulator cannot be trusted far.
        correction: the power of the true density over the emulated one. Early in warm-up it is below 1, which forgives
            the emulator's errors in part, so that it sees more of the posterior. Only at 1 are the draws exact.
    """

    emulator: Emulator = stored("emulator", Emulator)
    ridge: Ridge = stored("ridge", Ridge)
    ridge_step: float = stored("ridge_step", default=tuning.FIRST_RIDGE_STEP)
    leapfrog_step: float = stored("leapfrog_step", default=tuning.FIRST_LEAPFROG)
    tilt: float = stored("tilt", default=tuning.TILT_IN_WARMUP)
    reach: float = stored("reach", default=tuning.FIRST_REACH)
    correction: float = stored("correction", default=tuning.FIRST_CORRECTION)

    def advance(self, target: Target, state: ChainState, steps: int, deadline: float) -> SurrogateBlock:
        rng, z, value, responses = state.rng, state.z, state.log_density, self.emulator.responses
        chain = EmulatorChain(EmulatedPosterior(self.emulator, target.posterior), self.ridge, self.tilt, rng)
        u, true = target.to_bounded(z), value - float(target.log_jacobian(z))
        rows: list[tuple] = []
        while len(rows) < steps and time.time() <= deadline:
            chain.move_to(u)
            error = true - chain.value
            chances = self._move(chain)
            found, outputs = (-math.inf, None) if chain.u is u else target.posterior.evaluate(chain.u)
            chance = acceptance_probability((found - chain.value - error) * self.correction)
            if rng.random() < chance:
                u, true, z = chain.u, found, target.to_free(chain.u)
                value = true + float(target.log_jacobian(z))
            linked = np.zeros(len(responses.moving)) if outputs is None else responses.linked(outputs)
            rows.append((z, value, chances, chain.u, chance, linked.astype(np.float32), found))
        draws, values, *details = (np.array([row[column] for row in rows]) for column in range(7))
        return SurrogateBlock(draws.reshape(-1, len(z)), values, ChainState(z.copy(), value, rng), *details)

    def _move(self, chain: EmulatorChain) -> tuple[float, float]:
        """Gives the mean acceptance of the moves along the ridge, and of those across it."""
        (longest, shortest), rng, along, across = tuning.SHORT_SCALE, chain.rng, 0.0, 0.0
        reach = self.reach * (longest * rng.random() ** 2 + shortest if rng.random() < tuning.SHORT_STEPS else 1.0)
        spreads = chain.emulated.rescalings
        for left in range(tuning.HAMILTONIAN_MOVES, -1, -1):
            for spread in spreads:
                chain.rescale_move(*spread)
            along += sum(chain.ridge_move(self.ridge_step * reach) for _ in range(tuning.RIDGE_MOVES))
            for spread in reversed(spreads):
                chain.rescale_move(*spread)
            across += chain.hamiltonian_move(self.leapfrog_step, tuning.DURATION * reach) if left else 0.0
        return along / (tuning.RIDGE_MOVES * (tuning.HAMILTONIAN_MOVES + 1)), across / tuning.HAMILTONIAN_MOVES
