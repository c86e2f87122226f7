"""Ten million steps of the sampler with its checkpoints, on a normal of five dimensions, which costs nothing."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from petabkit.inference.diagnostics.convergence import mixing
from petabkit.inference.mcmc.driver import Chains, start_chains
from petabkit.inference.mcmc.laplace import Peak
from petabkit.inference.mcmc.pypesto_sampler import local_runner
from petabkit.inference.mcmc.target import Target
from petabkit.inference.mcmc.transport.adaptation import Adapter
from petabkit.inference.mcmc.transport.kernel import Block
from petabkit.inference.storage.checkpoint import Checkpoint, FitState, Settings

target = Target(lambda u: -0.5 * u.dot(u), np.full(5, -np.inf), np.full(5, np.inf))
peaks, checkpoint = [Peak(np.zeros(5), np.eye(5), 0.0)], Checkpoint(Path("long-run.npz"))
chains = Chains(Adapter(peaks, [], 4), start_chains(target, peaks, 4, np.random.SeedSequence(0)))
state = FitState("", 0, Settings("adaptive", 4, 400, 0, None, 0, 0), {}, chains=chains)


def run(*arguments: object) -> list[Block]:
    checkpoint.save(state)
    return local_runner(target)(*arguments)


chains.warm_up(run, 400)
chains.sample(run, 2_500_000)
print(
    f"{4 * chains.trace.steps:,} steps, thinned by {chains.trace.thinning}, ESS {mixing(chains.trace.z).least_ess:,.0f}"
)
