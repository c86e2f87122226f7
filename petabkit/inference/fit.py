"""From a problem to its posterior: multistart, solver tuning, sampling and the verdict."""

from __future__ import annotations

import math
import time
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from petabkit.errors import InputError, SimulationError, choices
from petabkit.inference import stock
from petabkit.inference.chain import Block, ChainState, Kernel, advance
from petabkit.inference.diagnostics import geweke, summarise
from petabkit.inference.multistart import Optimum, multistart
from petabkit.inference.optimize import (
    Progress,
    check_settings,
    describe_best,
    plan_starts,
    polish,
    times_found,
    worker_count,
)
from petabkit.inference.peaks import Peak, climb, distinct
from petabkit.inference.results import Run, new_record, variable_names
from petabkit.inference.ridges import Direction, beads_around, follow
from petabkit.inference.sampling import Chains, OutOfTime, Status, start_chains
from petabkit.inference.target import Target
from petabkit.inference.verdict import judge
from petabkit.inference.workers import Workers
from petabkit.problem.definition import Problem
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import ROBUST, SolverSettings
from petabkit.simulation.tuning import ALLOWED_ERROR, choose_settings, largest_error

Array = np.ndarray
SAMPLERS = ("adaptive", "pypesto")
_STARTS_AT_A_TIME, _MOST_STARTS, _ENOUGH_HITS = 20, 100, 3
_RELEVANT = 15.0
"""An optimum that is worse than the best by this much, and by the number of parameters, holds no mass."""


@dataclass(frozen=True)
class Settings:
    sampler: str
    chains: int
    ess: float
    max_time: float
    starts: int | None
    steps: int
    burn_in: int


def target_of(posterior: Posterior) -> Target:
    return Target(
        posterior.log_density, posterior.priors.lower, posterior.priors.upper, lambda u: posterior.terms(u, True)
    )


def _advance(
    posterior: Posterior, task: tuple[SolverSettings, ChainState, Kernel, int, float]
) -> tuple[Block, int, int]:
    posterior.simulator.settings = task[0]
    posterior.evaluations = posterior.failures = 0
    return advance(target_of(posterior), *task[1:]), posterior.evaluations, posterior.failures


def _climb(posterior: Posterior, u: Array) -> Peak | None:
    return climb(target_of(posterior), u)


def _follow(posterior: Posterior, task: tuple[SolverSettings, Direction, float]) -> list[Peak]:
    posterior.simulator.settings, direction, deadline = task
    return follow(target_of(posterior), direction) if time.time() < deadline else []


class _Fit:
    """The stages of one fit, and what they share."""

    def __init__(self, posterior: Posterior, pool: Workers, settings: Settings, seed: int, progress: Progress) -> None:
        self.posterior, self.pool, self.settings, self.progress = posterior, pool, settings, progress
        self.target = target_of(posterior)
        self.start_seed, self.tuning_seed, self.chain_seed = np.random.SeedSequence(seed).spawn(3)
        self.began = time.time()
        self.deadline = self.began + settings.max_time
        self.evaluations = self.failures = 0
        self.doubts: list[str] = []
        self.details: dict[str, Any] = {}

    def search(self) -> list[Optimum]:
        """The optima that may matter, the best first. Unless told how many, it goes on until the best has recurred."""
        asked, deadline = self.settings.starts, self.began + self.settings.max_time / 3
        plan = plan_starts(self.posterior, asked or _MOST_STARTS, self.start_seed, True, True, deadline)
        found: list[Optimum] = []
        while len(found) < len(plan) and (not found or (times_found(found) < _ENOUGH_HITS and time.time() < deadline)):
            batch = plan[len(found) : len(found) + (asked or _STARTS_AT_A_TIME)]
            found += multistart(self.posterior, self.pool, batch, partial(self._show_start, len(found)))
        self.evaluations += sum(item.evaluations for item in found)
        self.failures += sum(item.failures for item in found)
        self.details |= {"starts": len(found), "times_found": times_found(found)}
        if times_found(found) == 1:
            self.doubts.append(
                "Only one start of the optimiser reached the best value, so a better mode may have been missed. "
                "Raise --starts."
            )
        found.sort(key=lambda item: item.objective)
        return [item for item in found if item.objective < found[0].objective + _RELEVANT + self.target.size]

    def _show_start(self, earlier: int, done: int, best: float) -> None:
        self.progress(f"Optimising: start {earlier + done}")

    def find_peaks(self, optima: list[Optimum]) -> list[Peak]:
        """Also tunes the solver, at points around them."""
        peaks = [peak for peak in self.pool.map(_climb, [item.point for item in optima[:_STARTS_AT_A_TIME]]) if peak]
        if not peaks:
            raise SimulationError("The posterior is zero right beside the best fit, so it cannot be sampled.")
        peaks = distinct(peaks)
        around = np.array(
            [peaks[0].centre, *(state.z for state in start_chains(self.target, peaks, 8, self.tuning_seed))]
        )
        simulator = self.posterior.simulator
        simulator.settings = choose_settings(simulator, self.posterior.priors.to_linear(self.target.to_bounded(around)))
        self.details["solver"] = asdict(simulator.settings)
        return peaks

    def sample(self, peaks: list[Peak]) -> tuple[Array, Array, str | None]:
        """The scaled draws, their log density, and the phase in which time ran out, if it did."""
        solver, tried, failed = self.posterior.simulator.settings, 0, 0
        self.progress("Following ridges")
        halfway = self.began + self.settings.max_time / 2
        beads = beads_around(
            self.target, peaks, lambda ways: self.pool.map(_follow, [(solver, way, halfway) for way in ways])
        )
        chains = Chains(peaks, beads, start_chains(self.target, peaks, self.settings.chains, self.chain_seed))

        def run(states: list[ChainState], kernel: Kernel, steps: int) -> list[Block]:
            nonlocal tried, failed
            # The first few steps are always taken, so that even the shortest run has draws to keep.
            deadline = self.deadline if chains.warmup_steps else math.inf
            blocks, counts, failures = zip(
                *self.pool.map(_advance, [(solver, state, kernel, steps, deadline) for state in states]), strict=True
            )
            tried, failed = tried + sum(counts), failed + sum(failures)
            return list(blocks)

        stopped = None
        try:
            chains.run_to(run, self.settings.ess, self._show)
        except OutOfTime:
            stopped = "sampling" if chains.trace.is_frozen else "warm-up"
        self._count_sampling(tried, failed)
        self.details |= {"warmup_steps": chains.warmup_steps, "thinning": chains.trace.thinning}
        z = chains.trace.z
        return self.target.to_bounded(z), chains.trace.log_density - self.target.log_jacobian(z), stopped

    def _show(self, status: Status) -> None:
        text = f"{'Warming up' if status.warming_up else 'Sampling'}: {status.steps:,} steps a chain"
        if status.mixing and not status.warming_up:
            text += (
                f", ESS {status.mixing.least_ess:,.0f} of {self.settings.ess:,.0f}, R-hat "
                f"{status.mixing.r_hat.max():.3f}"
            )
        self.progress(text)

    def sample_stock(self, mode: Array) -> tuple[Array, Array, str | None]:
        posterior, steps = self.posterior, self.settings.steps
        posterior.evaluations = posterior.failures = 0
        draws, values = stock.stock_chain(
            posterior,
            mode,
            steps,
            self.chain_seed,
            self.deadline,
            lambda done: self.progress(f"Sampling: {done:,} of {steps:,} steps"),
        )
        self._count_sampling(posterior.evaluations, posterior.failures)
        self.doubts.append(stock.WARNING)
        in_burn_in = len(draws) <= self.settings.burn_in
        first = 0 if in_burn_in else self.settings.burn_in
        self.details["geweke"] = dict(zip(posterior.problem.parameter_ids, geweke(draws[first:]).tolist(), strict=True))
        return (
            draws[None, first:],
            values[None, first:],
            "warm-up" if in_burn_in else "sampling" if len(draws) < steps else None,
        )

    def _count_sampling(self, tried: int, failed: int) -> None:
        self.evaluations, self.failures = self.evaluations + tried, self.failures + failed
        if failed > 0.005 * tried:
            self.doubts.append(
                f"{failed:,} of the sampler's {tried:,} simulations failed or gave no number. They counted as "
                "impossible, so the posterior leaves those parameter values out. Check the model there, or narrow "
                "the bounds."
            )

    def check_solver(self, draws: Array) -> None:
        """The settings were chosen near the peaks; see that they held where the chains went. Then go back to robust
        ones.
        """
        simulator, flat = self.posterior.simulator, draws.reshape(-1, draws.shape[-1])
        error = self.details["solver_error"] = largest_error(simulator, flat[:: max(1, len(flat) // 20)])
        if error > 10 * ALLOWED_ERROR:
            self.doubts.append(
                f"At some draws the solver's error in the log-likelihood is {error:.2g}, which distorts the posterior."
            )
        simulator.settings = ROBUST


def run_fit(problem: Problem, settings: Settings, seed: int, workers: int | None, progress: Progress) -> Run:
    _check(problem, settings, seed, workers)
    posterior = Posterior(problem, announce=progress)
    if improper := [
        name
        for name, prior in zip(problem.parameter_ids, posterior.priors.each, strict=True)
        if not prior.density.is_proper
    ]:
        raise InputError(
            f"{problem.name}: give finite bounds or a prior for {', '.join(improper)}; else there may be no posterior."
        )
    with (
        Workers(posterior, worker_count(workers, max(settings.chains, _STARTS_AT_A_TIME))) as pool,
        np.errstate(all="ignore"),
    ):
        fit = _Fit(posterior, pool, settings, seed, progress)
        optima = fit.search()
        best = polish(posterior, optima[0].point, fit.deadline)
        peaks = fit.find_peaks(optima)
        scaled, values, stopped = fit.sample(peaks) if settings.sampler == "adaptive" else fit.sample_stock(best.point)
        draws = posterior.priors.to_linear(scaled)
        fit.check_solver(draws)
        if values.max() > 0.1 - optima[0].objective:  # the chains found what the optimiser missed
            other = polish(posterior, scaled.reshape(-1, scaled.shape[-1])[values.argmax()], fit.deadline)
            best = min(best, other, key=lambda item: item.objective)
        described = describe_best(posterior, best.point)
    summary = summarise(draws, problem.parameter_ids)
    converged, verdict = judge(summary, settings.ess, settings.max_time, stopped, settings.sampler)
    record = new_record("fit", problem, seed, asdict(settings)) | {
        "converged": converged,
        "verdict": verdict,
        "warnings": fit.doubts,
        "min_ess_bulk": float(summary["ess_bulk"].min()),
        "min_ess_tail": float(summary["ess_tail"].min()),
        "max_r_hat": float(summary["r_hat"].max(skipna=False)),
        "evaluations": fit.evaluations,
        "failed_simulations": fit.failures,
        "stopped_in": stopped,
        "seconds": time.time() - fit.began,
        "best": described,
        **fit.details,
    }
    dimensions = ("chain", "draw")
    places = {name: np.arange(size) for name, size in zip(dimensions, values.shape, strict=True)}
    variables = {
        name: (dimensions, draws[:, :, index]) for index, name in enumerate(variable_names(problem.parameter_ids))
    }
    log_density = xr.DataArray(values, places, dimensions, name="lp")
    return Run(
        problem=problem,
        record=record,
        posterior=xr.Dataset(variables, places),
        log_density=log_density,
        summary=summary,
    )


def _check(problem: Problem, settings: Settings, seed: int, workers: int | None) -> None:
    if settings.sampler not in SAMPLERS:
        raise InputError(f"There is no sampler {settings.sampler!r}. {choices(settings.sampler, SAMPLERS)}")
    check_settings(
        problem,
        seed=(seed, 0),
        workers=(workers, 1),
        chains=(settings.chains, 1),
        ess=(settings.ess, 1),
        max_time=(settings.max_time, 0.001),
        starts=(settings.starts, 1),
        burn_in=(settings.burn_in, 0),
        steps=(settings.steps, settings.burn_in + 1),
    )
