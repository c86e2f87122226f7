"""The stages of one fit: multistart, modes and solver tuning, ridges, and sampling.

Each keeps what it finds in a ``FitState`` and goes on from what is there, so a resumed fit takes the same path as an
unbroken one. Tasks carry all that they depend on, so it does not matter which worker runs them.
"""

from __future__ import annotations

import math
import time
from dataclasses import replace

import numpy as np

from petabkit._types import Array
from petabkit.errors import Progress, SimulationError
from petabkit.inference.diagnostics.convergence import every_nth
from petabkit.inference.execution.workers import Deadline, Workers
from petabkit.inference.mcmc import tuning
from petabkit.inference.mcmc.chains import Chains
from petabkit.inference.mcmc.driver import advance, drive
from petabkit.inference.mcmc.laplace import LaplaceFit, approximate_mode, distinct_modes
from petabkit.inference.mcmc.protocols import Block, ChainState, Kernel, Setup, dispersed_states
from petabkit.inference.mcmc.registry import sampler_named
from petabkit.inference.mcmc.ridges import Direction, follow_ridge
from petabkit.inference.mcmc.target import Target, target_of
from petabkit.inference.optimization.budget import budget_for, for_sampling, plan_starts
from petabkit.inference.optimization.multistart import Optimum, minimise, require_optimum
from petabkit.inference.optimization.optimize import polish
from petabkit.inference.storage.checkpoint import Checkpoint, FitState
from petabkit.simulation.posterior import Counts, Posterior
from petabkit.simulation.solver import SolverSettings
from petabkit.simulation.tuning import choose_settings, revised_settings

_SEARCH_TIME, _RIDGE_TIME = 1 / 3, 1 / 2  # the parts of the time limit by which they end; the rest is the sampler's
_WORTH_KEEPING = 60.0  # seconds; work that follows a stage which was cut short is saved only if it took longer
_RELEVANT = 15.0  # an optimum that is worse than the best by this, and by the number of parameters, holds no mass
MOST_OPTIMA = 20  # that are refined to modes; the others mostly repeat them
_TUNING_POINTS, _REVISION_POINTS = 8, 100  # each costs a tight solve: few around the modes, more once warm-up has run


def _advance(posterior: Posterior, task: tuple[SolverSettings, Kernel, ChainState, int, float]) -> tuple[Block, Counts]:
    posterior = posterior.under(task[0])
    return advance(target_of(posterior), *task[1:]), posterior.counts


def _approximate(posterior: Posterior, task: tuple[SolverSettings, Array, float]) -> LaplaceFit | None:
    return approximate_mode(target_of(posterior.under(task[0])), *task[1:])


def _follow(posterior: Posterior, task: tuple[SolverSettings, Direction, Deadline]) -> list[LaplaceFit]:
    solver, direction, deadline = task
    return follow_ridge(target_of(posterior.under(solver)), direction) if time.time() < deadline else []


class Stages:
    """``posterior`` is under the solver settings of the search, and ``target`` under those of the sampler."""

    def __init__(
        self, posterior: Posterior, pool: Workers, state: FitState, checkpoint: Checkpoint, progress: Progress
    ) -> None:
        self.pool, self.state, self.progress, self.settings = pool, state, progress, state.settings
        self.budget, self._sampler = budget_for(posterior), sampler_named(state.settings.sampler)
        self.posterior, self._schedule = posterior.under(self.budget.solver), self._sampler.schedule(state.settings)
        self._start_seed, self._tuning_seed, self._chain_seed = np.random.SeedSequence(state.seed).spawn(3)
        self._checkpoint, self._seconds_before, self._hurried = checkpoint, state.seconds, False
        self._began = time.time()
        self.deadline = self._after(1.0)

    def _after(self, part: float) -> Deadline:
        return Deadline(self._began + part * self.settings.max_time)

    @property
    def target(self) -> Target:
        return target_of(self.posterior.under(self.state.solver or self.budget.solver))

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
        state, budget, asked, deadline = self.state, self.budget, self.settings.starts, self._after(_SEARCH_TIME)
        count, batch = asked or budget.most_starts, asked or budget.starts_at_a_time
        rough = for_sampling(self.posterior, budget) if self._schedule.retunes_solver else budget
        plan = plan_starts(self.posterior, rough, count, self._start_seed, deadline, nominal=True, jacobian=True)
        while not state.searched:
            done = len(state.found)
            if done % batch == 0 and done:
                enough = budget.times_found(state.found) >= budget.enough_hits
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
            state.best = polish(self.posterior, budget.polishing(found[0].point, self.deadline, True))
            self.save(deadline=self.deadline)
        return [item for item in found if item.objective < found[0].objective + _RELEVANT + self.target.size]

    def find_modes(self, optima: list[Optimum]) -> None:
        """Also tunes the solver, at points around them."""
        state, target = self.state, self.target
        if state.solver is None:
            enough = math.inf if self.budget.is_costly else tuning.NEWTON_GAIN  # a costly start ended with such steps
            tasks = [(self.budget.solver, item.point, enough) for item in optima[:MOST_OPTIMA]]
            if not (modes := [mode for mode in self.pool.map(_approximate, tasks) if mode]):
                raise SimulationError("The posterior is zero right beside the best fit, so it cannot be sampled.")
            state.modes = distinct_modes(modes)
            around = [item.z for item in dispersed_states(target, state.modes, _TUNING_POINTS, self._tuning_seed)]
            points = target.as_reported(np.array([state.modes[0].centre, *around]))
            state.solver = choose_settings(self.posterior.simulator, points)
            self.save()

    def _follow_ridges(self, directions: list[Direction]) -> list[list[LaplaceFit]]:
        self.progress("Following ridges")
        state, deadline = self.state, self._after(_RIDGE_TIME)
        for path in self.pool.map(_follow, [(state.solver, way, deadline) for way in directions[len(state.ridges) :]]):
            state.ridges.append(path)
            self.save(deadline=deadline)
        return state.ridges

    def sample(self, optimum: Array) -> tuple[Chains, str | None]:
        """The chains, and the phase in which time ran out, if it did."""
        state, start = self.state, (self.settings.chains, self._chain_seed, self._follow_ridges, self.budget.is_costly)
        chains = state.chains or self._sampler.begin(Setup(self.target, state.modes, optimum, *start))
        state.chains, state.ridges = chains, []
        finished = drive(chains, self._schedule, self.target, self.deadline, self._run_block, self.progress)
        self.save(now=True)
        return chains, None if finished else "sampling" if chains.trace.is_frozen else "warm-up"

    def _run_block(self, chains: Chains, steps: int, deadline: float) -> list[Block]:
        if chains.is_frozen and not chains.current.steps and self._schedule.retunes_solver:
            self._revise_solver(chains)
        self.save()
        tasks = [(self.state.solver, chains.adaptation.kernel, item, steps, deadline) for item in chains.states]
        blocks, counts = zip(*self.pool.map(_advance, tasks), strict=True)
        if self._schedule.needs_whole_blocks and min(len(block.z) for block in blocks) < steps:
            self.save(now=True)
            self._checkpoint = Checkpoint(None)  # without these steps, which a resumed fit takes again in one piece
        self.state.simulations += sum(item.evaluations for item in counts)
        self.state.failures += sum(item.failures for item in counts)
        return list(blocks)

    def _revise_solver(self, chains: Chains) -> None:
        """Its settings were chosen near the modes. Before any draw is kept, they must hold where warm-up went."""
        posterior, draws = self.target.posterior, np.concatenate(chains.scaled_draws(self.target)[0])
        revised = revised_settings(posterior.simulator, posterior.priors.to_linear(every_nth(draws, _REVISION_POINTS)))
        if revised != self.state.solver:
            self.state.solver = revised
            density = self.target.log_density if chains.adaptation.is_unconstrained else self.target.bounded_log_density
            chains.states = [replace(item, log_density=density(item.z)) for item in chains.states]
