"""Metropolis–Hastings steps under a fixed kernel. Nothing adapts in here.

There are three moves, each of which leaves the target invariant:

- an independence step draws from the proposal;
- a preconditioned Crank–Nicolson step keeps part of the residuals, for when independent draws are seldom accepted;
- a random-walk step in the residuals works even where the proposal is far too thin.

The last two use one component of the proposal, chosen by its responsibility for the current point.
"""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.protocols import Block, ChainState, Kernel, acceptance_probability
from petabkit.inference.mcmc.target import Target
from petabkit.inference.mcmc.transport import tuning
from petabkit.inference.mcmc.transport.maps import MapMixture
from petabkit.stored import Stored, stored


@dataclass(frozen=True)
class TransportBlock(Block):
    """With the state before it, and for each step its move, the proposed point and the probability of acceptance."""

    start: Array
    moves: Array
    proposed: Array
    acceptance: Array


@dataclass(frozen=True)
class TransportKernel(Stored, Kernel):
    """``move_weights`` and ``step_sizes`` are by move; the size of an independence step is not used."""

    proposal: MapMixture = stored("proposal", MapMixture)
    move_weights: Array = stored("move_weights")
    step_sizes: Array = stored("step_sizes")

    def advance(self, target: Target, state: ChainState, steps: int, deadline: float) -> TransportBlock:
        rng, proposal = state.rng, self.proposal
        moves = rng.choice(3, steps, p=self.move_weights)
        thresholds = rng.uniform(size=steps).tolist()
        proposed = np.zeros((steps, target.size))
        independent = moves == tuning.INDEPENDENCE
        proposed[independent] = proposal.draw(int(independent.sum()), rng)
        log_proposal = np.zeros(steps)
        log_proposal[independent] = proposal.log_density(proposed[independent])
        bounded, log_jacobian = target.to_bounded(proposed), target.log_jacobian(proposed)
        usable = np.isfinite(log_proposal + log_jacobian + bounded.sum(axis=1))

        z, value = state.z, state.log_density
        here: _Transformed | None = _Transformed(proposal, z)
        log_q = float(proposal.log_density(z))
        draws, values, acceptance = np.empty((steps, target.size)), np.empty(steps), np.empty(steps)
        taken = 0
        for step, move in enumerate(moves.tolist()):
            if time.time() > deadline:
                break
            there = None
            if move == tuning.INDEPENDENCE:
                density = target.bounded_log_density(bounded[step]) if usable[step] else -math.inf
                new_value, new_log_q = density + log_jacobian[step], log_proposal[step]
                correction = log_q - new_log_q
            else:
                here = here or _Transformed(proposal, z)
                there, correction = _local_move(proposal, here, move, self.step_sizes[move], rng)
                proposed[step], new_log_q = there.z, there.log_q
                new_value = target.log_density(there.z) if math.isfinite(correction) else -math.inf
            log_ratio = new_value - value + correction
            chance = acceptance_probability(log_ratio) if math.isfinite(new_value) else 0.0
            if thresholds[step] < chance:
                z, value, log_q, here = proposed[step], new_value, new_log_q, there
            draws[step], values[step], acceptance[step] = z, value, chance
            taken += 1
        end, details = ChainState(z.copy(), float(value), rng), (moves[:taken], proposed[:taken], acceptance[:taken])
        return TransportBlock(draws[:taken], values[:taken], end, state.z, *details)


class _Transformed:
    """A point as the proposal sees it."""

    def __init__(self, proposal: MapMixture, z: Array) -> None:
        self.z = z
        self.residuals, self.volumes, self.components = proposal.residuals(z)
        self.log_q = float(np.logaddexp.reduce(self.components))


def _local_move(
    proposal: MapMixture, here: _Transformed, move: int, size: float, rng: np.random.Generator
) -> tuple[_Transformed, float]:
    """A point near ``here``, and the log of the Hastings ratio."""
    cumulative = np.exp(here.components - here.log_q).cumsum()
    index = (component := min(int(cumulative.searchsorted(rng.random())), len(cumulative) - 1)) // 2
    r, noise = here.residuals[index], rng.standard_normal(proposal.size)
    size *= math.exp(rng.uniform(-tuning.STEP_JITTER, tuning.STEP_JITTER))
    if move == tuning.CRANK_NICOLSON:
        # A t is a normal with a random variance. Draw that given r, and step so that the normal is left invariant.
        freedom, size = proposal.freedom[component], min(size, 1.0)
        variance = (freedom * proposal.width[component] ** 2 + r.dot(r)) / rng.chisquare(freedom + proposal.size)
        moved = math.sqrt(1 - size * size) * r + size * math.sqrt(variance) * noise
        there = _Transformed(proposal, proposal.point(index, moved))
        return there, here.log_q - there.log_q
    there = _Transformed(proposal, proposal.point(index, r + size * noise))
    choosing = (there.components[component] - there.log_q) - (here.components[component] - here.log_q)
    return there, float(choosing + there.volumes[index] - here.volumes[index])
