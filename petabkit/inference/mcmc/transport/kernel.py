"""Metropolis–Hastings steps under a fixed kernel. Nothing adapts in here.

There are three moves, each of which leaves the target invariant:

- a *jump*: an independent draw from the proposal;
- a *pull*: a Crank–Nicolson step that keeps part of the residuals, for when whole jumps are seldom accepted;
- a *walk*: a random-walk step in the residuals, which works even where the proposal is far too thin.

Pulls and walks use one part of the proposal, chosen by how well it explains the current point.
"""

from __future__ import annotations

import copy
import math
import time
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.target import Target
from petabkit.inference.mcmc.transport.maps import Proposal

JUMP, PULL, WALK = range(3)


@dataclass(frozen=True)
class Kernel:
    proposal: Proposal
    move_shares: Array
    step_sizes: Array
    """By move; that of the jump is not used."""


@dataclass(frozen=True)
class ChainState:
    z: Array
    log_density: float
    rng: np.random.Generator


@dataclass(frozen=True)
class Block:
    """Consecutive steps of one chain."""

    start: Array
    z: Array
    log_density: Array
    moves: Array
    proposed: Array
    acceptance: Array
    """The probability with which each proposed point was accepted."""
    end: ChainState


def advance(target: Target, state: ChainState, kernel: Kernel, steps: int, deadline: float = math.inf) -> Block:
    """Take ``steps`` steps, or fewer if the clock passes ``deadline``."""
    rng, proposal = copy.deepcopy(state.rng), kernel.proposal
    moves = rng.choice(3, steps, p=kernel.move_shares)
    thresholds = rng.uniform(size=steps).tolist()
    proposed = np.zeros((steps, target.size))
    jumps = moves == JUMP
    proposed[jumps] = proposal.draw(int(jumps.sum()), rng)
    log_proposal = np.zeros(steps)
    log_proposal[jumps] = proposal.log_density(proposed[jumps])
    bounded, log_jacobian = target.to_bounded(proposed), target.log_jacobian(proposed)
    usable = np.isfinite(log_proposal + log_jacobian + bounded.sum(axis=1))

    z, value = state.z, state.log_density
    here: _Place | None = _Place(proposal, z)
    log_q = float(proposal.log_density(z))
    draws, values, acceptance = np.empty((steps, target.size)), np.empty(steps), np.empty(steps)
    taken = 0
    for step, move in enumerate(moves.tolist()):
        if time.time() > deadline:
            break
        there = None
        if move == JUMP:
            new_value = target.bounded_log_density(bounded[step]) + log_jacobian[step] if usable[step] else -math.inf
            new_log_q = log_proposal[step]
            correction = log_q - new_log_q
        else:
            here = here or _Place(proposal, z)
            there, correction = _local_move(proposal, here, move, kernel.step_sizes[move], rng)
            proposed[step], new_log_q = there.z, there.log_q
            new_value = target.log_density(there.z) if math.isfinite(correction) else -math.inf
        log_ratio = new_value - value + correction
        chance = (
            math.exp(min(log_ratio, 0.0)) if -math.inf < new_value < math.inf and not math.isnan(log_ratio) else 0.0
        )
        if thresholds[step] < chance:
            z, value, log_q, here = proposed[step], new_value, new_log_q, there
        draws[step], values[step], acceptance[step] = z, value, chance
        taken += 1
    end = ChainState(z.copy(), float(value), rng)
    return Block(state.z, draws[:taken], values[:taken], moves[:taken], proposed[:taken], acceptance[:taken], end)


class _Place:
    """A point as the proposal sees it."""

    def __init__(self, proposal: Proposal, z: Array) -> None:
        self.z = z
        self.residuals, self.volumes, self.parts = proposal.residuals(z)
        self.log_q = float(np.logaddexp.reduce(self.parts))


def _local_move(
    proposal: Proposal, here: _Place, move: int, size: float, rng: np.random.Generator
) -> tuple[_Place, float]:
    """A point near ``here``, and the log of the Hastings ratio."""
    part = min(int(np.exp(here.parts - here.log_q).cumsum().searchsorted(rng.random())), len(here.parts) - 1)
    index = part // 2
    r, noise = here.residuals[index], rng.standard_normal(proposal.size)
    size *= math.exp(rng.uniform(-0.7, 0.7))
    if move == PULL:
        # A t is a normal with a random variance. Draw that given r, and step so that the normal is left invariant.
        freedom, size = proposal.freedom[part], min(size, 1.0)
        variance = (freedom * proposal.width[part] ** 2 + r.dot(r)) / rng.chisquare(freedom + proposal.size)
        there = _Place(
            proposal, proposal.point(index, math.sqrt(1 - size * size) * r + size * math.sqrt(variance) * noise)
        )
        return there, here.log_q - there.log_q
    there = _Place(proposal, proposal.point(index, r + size * noise))
    choosing = (there.parts[part] - there.log_q) - (here.parts[part] - here.log_q)
    return there, float(choosing + there.volumes[index] - here.volumes[index])
