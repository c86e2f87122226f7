"""From a problem to its posterior and the verdict on it."""

from __future__ import annotations

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from threadpoolctl import threadpool_limits

from petabkit._types import Array
from petabkit.errors import Fault, InputError, Progress, warn
from petabkit.inference.diagnostics import identifiability, trajectories
from petabkit.inference.diagnostics.convergence import every_nth, spread, summarise
from petabkit.inference.diagnostics.verdict import Findings, conclude, judge_chains, judge_fit
from petabkit.inference.execution.cluster import open_workers
from petabkit.inference.mcmc.chains import Chains
from petabkit.inference.mcmc.registry import sampler_named
from petabkit.inference.optimization.optimize import describe_best, polish
from petabkit.inference.results import Run, library_versions, new_record, problem_hash, variable_names
from petabkit.inference.settings import STEPS, STEPS_PER_BURN_IN, Settings, check_settings
from petabkit.inference.stages import MOST_OPTIMA, Stages
from petabkit.inference.storage.checkpoint import Checkpoint, FitState, read_state
from petabkit.problem.definition import Problem
from petabkit.problem.tolerances import Tolerances
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.tuning import largest_error

_MAY_CHANGE = ("ess", "max_time", "steps")
_MISSED = 0.1  # a draw whose log density is higher than the best start's by this has found a better optimum
_SOLVER_CHECKS = 20  # draws at which the solver's error is measured; each costs a tight solve
_MANY_FAILURES = 0.005  # of the simulations; far proposals fail now and then without cutting off any mass


def new_state(problem: Problem, asked: dict[str, Any]) -> FitState:
    """``asked`` holds the seed and those settings that were given."""
    chosen = {"burn_in": asked.get("steps", STEPS) // STEPS_PER_BURN_IN, **asked}
    return FitState(problem_hash(problem), chosen.pop("seed", 0), Settings(**chosen), library_versions())


def resumed_state(problem: Problem, asked: dict[str, Any], path: Path) -> FitState:
    state = read_state(path)
    if state.problem_hash != problem_hash(problem):
        message = "the fit in this folder is of another problem, or it has changed since. Fit it to a new folder."
        raise InputError(Fault(message, str(path.parent)))
    stored = {"seed": state.seed, **asdict(state.settings)}
    for name, value in asked.items():
        if value != stored[name] and (name not in _MAY_CHANGE or (name == "steps" and value < stored[name])):
            flag = f"--{name.replace('_', '-')}"
            began = f"without {flag}" if stored[name] is None else f"with {flag} {stored[name]}"
            raise InputError(Fault(f"this fit began {began}, so it cannot go on with {value}.", str(path.parent)))
    if state.versions != library_versions():
        warn("This fit began under other library versions. It goes on soundly, but not as an unbroken one would have.")
    state.settings = replace(state.settings, **{name: asked[name] for name in _MAY_CHANGE if name in asked})
    return state


def run_fit(
    problem: Problem, state: FitState, path: Path | None, workers: int | None, scheduler: str | None, progress: Progress
) -> Run:
    """``path`` is where the state is saved."""
    settings, checkpoint = state.settings, Checkpoint(path)
    sampler_named(settings.sampler)
    check_settings(problem, seed=state.seed, workers=workers, **asdict(settings))
    problem = replace(problem, tolerances=Tolerances.among(asdict(settings)))
    posterior = Posterior(problem, announce=progress)
    _require_proper(posterior)
    most_tasks = max(settings.chains, MOST_OPTIMA)
    with open_workers(posterior, workers, most_tasks, scheduler) as pool, np.errstate(all="ignore"):
        checkpoint.save(state)
        fit = Stages(posterior, pool, state, checkpoint, progress)
        optima, best = fit.search(), state.best
        assert best is not None
        fit.find_modes(optima)
        chains, stopped = fit.sample(best.point)
        scaled, values = chains.scaled_draws(fit.target)
        if values.max() > _MISSED - optima[0].objective:
            start = fit.budget.polishing(np.concatenate(scaled)[values.argmax()], fit.deadline, True)
            best = min(best, polish(posterior, start), key=lambda item: item.objective)
        draws, described = posterior.priors.to_linear(scaled), describe_best(fit.posterior, best.point)
    summary = summarise(draws, problem.parameter_ids)
    progress("Checking the fit")
    with np.errstate(all="ignore"), threadpool_limits(1):
        verdict = _judge(fit, chains, draws, np.array(list(described["parameters"].values())), summary, stopped)
    record = new_record("fit", problem, state.seed, asdict(settings)) | {
        **verdict,
        "min_ess_bulk": float(summary["ess_bulk"].min()),
        "min_ess_tail": float(summary["ess_tail"].min()),
        "max_r_hat": float(summary["r_hat"].max(skipna=False)),
        "evaluations": state.simulations + sum(item.evaluations for item in state.found),
        "failed_simulations": state.failures + sum(item.failures for item in state.found),
        "stopped_in": stopped,
        "seconds": fit.seconds,
        "best": described,
    }
    dimensions = ("chain", "draw")
    places = {name: np.arange(size) for name, size in zip(dimensions, values.shape, strict=True)}
    variables = {name: (dimensions, draws[:, :, n]) for n, name in enumerate(variable_names(problem.parameter_ids))}
    log_density = xr.DataArray(values, places, dimensions, name="lp")
    dataset = xr.Dataset(variables, places)
    return Run(problem=problem, record=record, posterior=dataset, log_density=log_density, summary=summary)


def _judge(fit: Stages, chains: Chains, draws: Array, best: Array, summary: pd.DataFrame, stopped: str | None) -> dict:
    """The verdict, warnings and notes, with the facts behind them."""
    posterior, settings, flat = fit.posterior, fit.settings, draws.reshape(-1, draws.shape[-1])
    simulator, findings = fit.target.posterior.simulator, _examine(fit, chains, flat)
    check = trajectories.check_trajectories(simulator, np.vstack([best, spread(flat, trajectories.DRAWS)]), fit.seconds)
    # The solver's settings were chosen near the modes; see that they held where the chains went.
    error = max(largest_error(simulator, every_nth(flat, _SOLVER_CHECKS)), check.solver_error)
    solver = {name: getattr(simulator.settings, name) for name in ("method", "rtol", "atol", "max_steps")}
    findings.facts |= {"solver": solver | simulator.problem.tolerances.given, "solver_error": error}
    if loose := trajectories.too_loose(error):
        findings.headlines.append("the solver's settings were too loose")
        findings.warnings += loose
    if stopped != "warm-up" and not check.disagreement:  # else these are not the model's posterior
        judge_fit(findings, posterior, flat, best, summary)
    on_chains = judge_chains(summary, settings.ess, settings.max_time, stopped)
    return conclude(*on_chains, check, findings) | findings.facts


def _examine(fit: Stages, chains: Chains, flat: Array) -> Findings:
    """Facts and doubts about the search and the sampler."""
    state, hits, doubts = fit.state, fit.budget.times_found(fit.state.found), []
    if hits == 1:
        doubts.append(
            "Only one start of the optimiser reached the best value, so a better mode may have been missed. "
            "Raise --starts."
        )
    if state.failures > _MANY_FAILURES * state.simulations:
        doubts.append(
            f"{state.failures:,} of the sampler's {state.simulations:,} simulations failed or gave no number. They "
            "counted as impossible, so the posterior leaves those parameter values out. Check the model there, or "
            "narrow the bounds."
        )
    own_doubts, own_facts = chains.adaptation.diagnose(fit.target, flat)
    groups = identifiability.confounded(fit.posterior, every_nth(flat, identifiability.POINTS))
    facts = {"starts": len(state.found), "times_found": hits, "kernel": chains.adaptation.name}
    facts |= {"warmup_steps": chains.warmup_steps, "thinning": chains.trace.thinning, "unidentified": groups}
    return Findings(warnings=[*doubts, *own_doubts, *map(identifiability.describe, groups)], facts=facts | own_facts)


def _require_proper(posterior: Posterior) -> None:
    problem = posterior.problem
    pairs = zip(problem.parameter_ids, posterior.priors.each, strict=True)
    if improper := [name for name, prior in pairs if not prior.density.is_proper]:
        raise InputError(
            f"{problem.name}: give finite bounds or a prior for {', '.join(improper)}; else there may be no posterior."
        )
