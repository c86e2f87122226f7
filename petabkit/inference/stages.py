"""The stages of one fit: multistart, peaks and solver tuning, ridges, and sampling.

Each keeps what it finds in a ``FitState`` and goes on from what is there, so a resumed fit takes the same path as an
unbroken one. Tasks carry all that they depend on, so it does not matter which worker runs them.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from petabkit._types import Array
from petabkit.errors import Progress, SimulationError
from petabkit.inference.execution.workers import Deadline, Workers
from petabkit.inference.mcmc import stock
from petabkit.inference.mcmc.driver import Chains, OutOfTime, Status, Trace, start_chains
from petabkit.inference.mcmc.laplace import Peak, climb, distinct
from petabkit.inference.mcmc.ridges import Direction, beads_around, follow
from petabkit.inference.mcmc.surrogate.emulator import MOST_MEASUREMENTS
from petabkit.inference.mcmc.surrogate.kernel import GlideAdapter, GlideKernel, glide
from petabkit.inference.mcmc.target import target_of
from petabkit.inference.mcmc.transport.adaptation import Adapter
from petabkit.inference.mcmc.transport.kernel import Block, ChainState, Kernel, advance
from petabkit.inference.optimization.budget import effort_for, for_sampling, plan_starts
from petabkit.inference.optimization.multistart import Optimum, minimise, require_optimum
from petabkit.inference.optimization.optimize import polish
from petabkit.inference.storage.checkpoint import Checkpoint, FitState
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import SolverSettings
from petabkit.simulation.tuning import choose_settings, revised_settings

Draws = tuple[Array, Array, str | None]
"""Scaled draws, their log density, and the phase in which time ran out, if it did."""
_RELEVANT = 15.0
"""An optimum that is worse than the best by this much, and by the number of parameters, holds no mass."""
_LEAST_TO_GLIDE, _MOST_TO_JUMP = 5, 10
_WORTH_KEEPING = 60.0
"""Seconds. What was done after the time limit cut a stage short is not saved, unless it took longer than this."""


def _counted(posterior: Posterior, task: tuple[SolverSettings, Callable[..., Any], tuple]) -> tuple[Any, int, int]:
    """The result of a function of the posterior, with the number of its simulations and of those that failed."""
    posterior = posterior.under(task[0])
    return task[1](posterior, *task[2]), posterior.counts.evaluations, posterior.counts.failures


def _advance(
    posterior: Posterior, state: ChainState, kernel: Kernel | GlideKernel, steps: int, deadline: float
) -> Block:
    if isinstance(kernel, GlideKernel):
        return glide(posterior, target_of(posterior), state, kernel, steps, deadline)
    return advance(target_of(posterior), state, kernel, steps, deadline)


def _climb(posterior: Posterior, task: tuple[SolverSettings, Array, float]) -> Peak | None:
    solver, u, enough = task
    return climb(target_of(posterior.under(solver)), u, enough)


def _follow(posterior: Posterior, task: tuple[SolverSettings, Direction, Deadline]) -> list[Peak]:
    solver, direction, deadline = task
    return follow(target_of(posterior.under(solver)), direction) if time.time() < deadline else []


class Stages:
    def __init__(
        self, posterior: Posterior, pool: Workers, state: FitState, checkpoint: Checkpoint, progress: Progress
    ) -> None:
        self.posterior, self.pool, self.state, self.progress = posterior, pool, state, progress
        self.settings, self.target, self.effort = state.settings, target_of(posterior), effort_for(posterior)
        self._start_seed, self._tuning_seed, self._chain_seed = np.random.SeedSequence(state.seed).spawn(3)
        self._checkpoint, self._seconds_before, self._hurried = checkpoint, state.seconds, False
        self._began = time.time()
        self.deadline = self._after(1.0)

    def _after(self, share: float) -> Deadline:
        return Deadline(self._began + share * self.settings.max_time)

    @property
    def seconds(self) -> float:
        return self._seconds_before + time.time() - self._began

    def save(self, now: bool = False, deadline: float = math.inf) -> None:
        """``deadline`` is that of the work just done. If it has passed, a resumed fit should do that work properly."""
        self.state.seconds = self.seconds
        self._hurried |= time.time() > deadline
        if not self._hurried or time.time() - self._began > _WORTH_KEEPING:
            self._checkpoint.save(self.state, now)

    def search(self) -> list[Optimum]:
        """The optima that may matter, the best first. Unless told how many, it goes on until the best has recurred."""
        state, effort, asked, deadline = self.state, self.effort, self.settings.starts, self._after(1 / 3)
        count, batch = asked or effort.most_starts, asked or effort.starts_at_a_time
        rough = for_sampling(self.posterior, effort) if self.settings.sampler == "adaptive" else effort
        plan = plan_starts(
            self.posterior, rough, count, self._start_seed, nominal=True, jacobian=True, deadline=deadline
        )
        while not state.searched:
            done = len(state.found)
            if done % batch == 0 and done:
                enough = effort.times_found(state.found) >= effort.enough_hits
                if done >= count or enough or time.time() > deadline:
                    break
            self.progress(f"Optimising: start {done + 1}")
            for optimum in self.pool.map(minimise, plan[done : done - done % batch + batch]):
                state.found.append(optimum)
                self.save(deadline=deadline)
                self.progress(f"Optimising: start {len(state.found)}")
            require_optimum(self.posterior, state.found)
        state.searched = True
        found = sorted(state.found, key=lambda item: item.objective)
        if state.best is None:
            state.best = polish(self.posterior, effort.polishing(found[0].point, self.deadline, True))
            self.save(deadline=self.deadline)
        return [item for item in found if item.objective < found[0].objective + _RELEVANT + self.target.size]

    def find_peaks(self, optima: list[Optimum]) -> None:
        """Also tunes the solver, at points around them."""
        state = self.state
        self._use(self.effort.solver)
        if state.solver is None:
            enough = math.inf if self.effort.is_costly else 1e-3  # a costly start has just climbed in the same way
            tasks = [(self.effort.solver, item.point, enough) for item in optima[:20]]
            if not (peaks := [peak for peak in self.pool.map(_climb, tasks) if peak]):
                raise SimulationError("The posterior is zero right beside the best fit, so it cannot be sampled.")
            state.peaks = distinct(peaks)
            around = [item.z for item in start_chains(self.target, state.peaks, 8, self._tuning_seed)]
            points = self.target.to_bounded(np.array([state.peaks[0].centre, *around]))
            state.solver = choose_settings(self.posterior.simulator, self.posterior.priors.to_linear(points))
            self.save()
        self._use(state.solver)

    def _use(self, solver: SolverSettings) -> None:
        self.posterior = self.posterior.under(solver)
        self.target = target_of(self.posterior)

    def _can_glide(self) -> bool:
        """Gliding does not jump between modes. Jumps are preferred for those, unless there are too many parameters."""
        first, size = self.state.peaks[0], self.target.size
        return (
            self.effort.is_costly
            and size >= _LEAST_TO_GLIDE
            and len(self.posterior.problem.measurements) <= MOST_MEASUREMENTS
            and (size > _MOST_TO_JUMP or all(first.distance(peak.centre) < 6 for peak in self.state.peaks))
        )

    def _follow_ridges(self, directions: list[Direction]) -> list[list[Peak]]:
        self.progress("Following ridges")
        state, halfway = self.state, self._after(1 / 2)
        for path in self.pool.map(_follow, [(state.solver, way, halfway) for way in directions[len(state.ridges) :]]):
            state.ridges.append(path)
            self.save(deadline=halfway)
        return state.ridges

    def _new_chains(self) -> Chains:
        peaks, count = self.state.peaks, self.settings.chains
        adapter = (
            GlideAdapter(self.posterior, self.target, peaks[0], count)
            if self._can_glide()
            else Adapter(peaks, beads_around(self.target, peaks, self._follow_ridges), count)
        )
        self.state.ridges = []
        return Chains(adapter, start_chains(self.target, peaks, count, self._chain_seed))

    def _map_counted(self, function: Callable[..., Any], arguments: Sequence[tuple]) -> tuple[list[Any], int, int]:
        tasks = [(self.state.solver, function, item) for item in arguments]
        results, counts, failures = zip(*self.pool.map(_counted, tasks), strict=True)
        return list(results), sum(counts), sum(failures)

    def _count(self, simulations: int, failures: int) -> None:
        self.state.simulations += simulations
        self.state.failures += failures

    def sample(self) -> Draws:
        chains = self.state.chains = self.state.chains or self._new_chains()

        def run(states: list[ChainState], kernel: Any, steps: int) -> list[Block]:
            if chains.frozen and not chains.growing.steps:
                states = self._revise_solver(chains)
            self.save()
            # The first few steps are always taken, so that even the shortest run has draws to keep.
            deadline = self.deadline if chains.warmup_steps else math.inf
            blocks, *counts = self._map_counted(_advance, [(state, kernel, steps, deadline) for state in states])
            if min(len(block.z) for block in blocks) < steps:
                self.save(now=True)  # without these steps, which a resumed fit takes again in one piece
            self._count(*counts)
            return blocks

        stopped = None
        try:
            chains.run_to(run, self.settings.ess, self._show, self.posterior)
            self.save(now=True)
        except OutOfTime:
            stopped = "sampling" if chains.trace.is_frozen else "warm-up"
        z = chains.trace.z
        return self.target.to_bounded(z), chains.trace.log_density - self.target.log_jacobian(z), stopped

    def _revise_solver(self, chains: Chains) -> list[ChainState]:
        """Its settings were chosen near the peaks. Before any draw is kept, they must hold where warm-up went."""
        z, simulator = chains.trace.z.reshape(-1, self.target.size), self.posterior.simulator
        points = self.target.to_bounded(z[:: max(1, len(z) // 100)])
        if (revised := revised_settings(simulator, self.posterior.priors.to_linear(points))) != self.state.solver:
            self.state.solver = revised
            self._use(revised)
            chains.states = [replace(item, log_density=self.target.log_density(item.z)) for item in chains.states]
        return chains.states

    def _show(self, status: Status) -> None:
        text = f"{'Warming up' if status.warming_up else 'Sampling'}: {status.steps:,} steps a chain"
        if status.mixing and not status.warming_up:
            text += (
                f", ESS {status.mixing.least_ess:,.0f} of {self.settings.ess:,.0f}, R-hat "
                f"{status.mixing.r_hat.max():.3f}"
            )
        self.progress(text)

    def sample_stock(self, mode: Array) -> Draws:
        steps, burn_in = self.settings.steps, self.settings.burn_in
        start = stock.StockState.at(mode, self._chain_seed)
        chain = self.state.stock = self.state.stock or stock.StockChain(start, Trace(False, stock.MOST_VALUES))
        while (done := chain.state.steps) < steps:
            if done == burn_in:
                chain.trace = Trace(True, stock.MOST_VALUES)
            count = min(stock.STEPS_AT_A_TIME, (burn_in if done < burn_in else steps) - done)
            [(rows, chain.state)], *counts = self._map_counted(
                stock.advance_stock, [(chain.state, count, self.deadline)]
            )
            chain.trace.add(rows[None])
            self._count(*counts)
            self.progress(f"Sampling: {chain.state.steps:,} of {steps:,} steps")
            if time.time() > self.deadline:
                break
            self.save()
        self.save(now=True)
        stopped = "warm-up" if not chain.trace.is_frozen else "sampling" if chain.state.steps < steps else None
        return chain.trace.z, chain.trace.log_density, stopped
