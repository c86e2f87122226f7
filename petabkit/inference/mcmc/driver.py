"""The one loop that runs every sampler: the schedule asks for a block, the kernel takes it, the adaptation learns."""

from __future__ import annotations

import copy
import math
import time
from collections.abc import Callable
from dataclasses import replace

from petabkit.errors import Progress
from petabkit.inference.mcmc.chains import Chains
from petabkit.inference.mcmc.protocols import Block, ChainState, Kernel
from petabkit.inference.mcmc.schedules import Schedule
from petabkit.inference.mcmc.target import Target

Runner = Callable[[Chains, int, float], list[Block]]
"""Has ``advance`` called for each chain, somewhere, with these steps and this deadline. It may first save them."""


def advance(target: Target, kernel: Kernel, state: ChainState, steps: int, deadline: float) -> Block:
    """The kernel gets a copy of the generator, so that a block can be taken again."""
    return kernel.advance(target, replace(state, rng=copy.deepcopy(state.rng)), steps, deadline)


def drive(
    chains: Chains,
    schedule: Schedule,
    target: Target,
    deadline: float = math.inf,
    runner: Runner | None = None,
    progress: Progress | None = None,
) -> bool:
    """Run the chains to the end of the schedule, or return False when time is up. There are draws in either case.

    Without a ``runner`` the steps are taken in this process.
    """

    def run_here(chains: Chains, steps: int, until: float) -> list[Block]:
        return [advance(target, chains.adaptation.kernel, state, steps, until) for state in chains.states]

    while steps := schedule.next_block(chains, target):
        if chains.trace.steps and time.time() > deadline:
            return False
        must_finish = schedule.needs_whole_blocks and not chains.trace.steps
        blocks = (runner or run_here)(chains, steps, math.inf if must_finish else deadline)
        chains.add(blocks, taken := min(len(block.z) for block in blocks))
        if taken < steps:
            return False
        chains.adaptation.observe(blocks)
        if not chains.is_frozen:
            chains.adaptation.tune(blocks)
        if progress:
            progress(schedule.status(chains))
    return True
