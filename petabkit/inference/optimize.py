"""The best fits of a problem."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from petabkit.errors import InputError
from petabkit.inference import profile as profiles
from petabkit.inference.cluster import open_workers
from petabkit.inference.multistart import Optimum, Start, minimise, require_optimum
from petabkit.inference.results import Optimization, new_record
from petabkit.inference.search import Effort, effort_for, plan_starts
from petabkit.inference.workers import Deadline, Workers
from petabkit.problem.definition import Problem
from petabkit.simulation.posterior import Posterior

Array = np.ndarray
Progress = Callable[[str], None]
_PROFILE_ROUNDS = 5


def check_settings(problem: Problem, **least: tuple[float | None, float]) -> None:
    """Each setting comes with its smallest sensible value."""
    if not problem.estimated:
        raise InputError(f"{problem.name} has no parameter to estimate. Set estimate to 1 for at least one.")
    for name, (value, smallest) in least.items():
        if value is not None and not value >= smallest:
            raise InputError(f"--{name.replace('_', '-')} must be at least {smallest:g}, not {value:g}.")


def polish(posterior: Posterior, start: Start) -> Optimum:
    with np.errstate(all="ignore"):
        found = minimise(posterior, start)
    assert isinstance(start.origin, np.ndarray)
    return found if found.u is not None else Optimum(start.origin, math.inf, found.message, 0, 0)


def describe_best(posterior: Posterior, u: Array) -> dict[str, Any]:
    x, simulator = posterior.priors.to_linear(u), posterior.simulator
    with np.errstate(all="ignore"):
        outputs = simulator.simulate(x)
        llh, chi2, log_prior = (
            simulator.log_likelihood(outputs),
            simulator.chi2(outputs),
            posterior.priors.terms(x, False)[0],
        )
    limits = np.array([(prior.density.lower, prior.density.upper) for prior in posterior.priors.each])
    values = dict(zip(posterior.problem.parameter_ids, np.clip(x, *limits.T).tolist(), strict=True))
    return {"objective": -llh - log_prior, "llh": llh, "chi2": chi2, "log_prior": log_prior, "parameters": values}


def run_optimize(
    problem: Problem,
    *,
    starts: int,
    seed: int,
    max_time: float,
    nominal: bool,
    profile: bool,
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
) -> Optimization:
    check_settings(problem, starts=(starts, 1), seed=(seed, 0), workers=(workers, 1), max_time=(max_time, 0.001))
    posterior = Posterior(problem, announce=progress)
    began, found, points, intervals = time.time(), [], None, None
    deadline, tasks = Deadline(began + max_time), max(starts, len(problem.estimated))
    with open_workers(posterior, workers, tasks, scheduler) as pool, np.errstate(all="ignore"):
        effort, seeds = effort_for(posterior), np.random.SeedSequence(seed)
        until = Deadline(began + max_time / 2) if profile else deadline
        plan = plan_starts(posterior, effort, starts, seeds, nominal=nominal, jacobian=False, deadline=until)
        for optimum in pool.map(minimise, plan):
            found.append(optimum)
            progress(f"Optimising: {len(found)} of {starts} starts, best {min(item.objective for item in found):.3f}")
        require_optimum(posterior, found)
        winner = min(range(starts), key=lambda index: found[index].objective)
        found[winner] = polish(posterior, effort.polishing(found[winner].point, deadline))
        if profile:
            found[winner], points, intervals = _profiles(posterior, pool, effort, found[winner], deadline, progress)
        best = describe_best(posterior, found[winner].point)
    hits = effort.times_found(found)
    verdict = (
        f"The best objective is {best['objective']:.4f}; {hits} of {starts} starts came within {effort.same_optimum:g} "
        "of it."
    )
    settings = {"starts": starts, "max_time": max_time, "nominal": nominal, "profile": profile}
    record = new_record("optimize", problem, seed, settings) | {
        "verdict": verdict if intervals is None else f"{verdict} {profiles.statement(intervals)}",
        "warnings": _doubts(found, hits, intervals),
        "best": best,
        "times_found": hits,
        "seconds": time.time() - began,
    }
    return Optimization(
        problem=problem, record=record, starts=_start_table(posterior, found), profiles=points, intervals=intervals
    )


def _profiles(
    posterior: Posterior, pool: Workers, effort: Effort, best: Optimum, deadline: Deadline, progress: Progress
) -> tuple[Optimum, pd.DataFrame, pd.DataFrame]:
    """A profile can come upon a better optimum. Then that one is returned, and they are all taken again from it."""
    for rounds_left in range(_PROFILE_ROUNDS - 1, -1, -1):
        tasks = [profiles.ProfileTask(index, best.point, effort.solver, deadline) for index in range(len(best.point))]
        paths = []
        for path in pool.map(profiles.walk, tasks):
            paths.append(path)
            progress(f"Profiling: {len(paths)} of {len(tasks)} parameters")
        better = [path for path in paths if path is not None and len(path[1]) == 1]
        if not (rounds_left and better):
            break
        u = min(better, key=lambda path: path[1][0])[0][0]
        best = polish(posterior, effort.polishing(u, deadline))
    return best, *profiles.tabulate(posterior, best.point, best.objective, paths)


def _start_table(posterior: Posterior, found: list[Optimum]) -> pd.DataFrame:
    names = posterior.problem.parameter_ids
    points = [np.full(len(names), np.nan) if item.u is None else posterior.priors.to_linear(item.u) for item in found]
    table = pd.DataFrame(
        [(number, item.objective, item.message) for number, item in enumerate(found, 1)],
        columns=["start", "objective", "message"],
    )
    table = pd.concat([table, pd.DataFrame(points, columns=names)], axis=1)
    return table.iloc[np.argsort([item.objective for item in found], kind="stable")].reset_index(drop=True)


def _doubts(found: list[Optimum], hits: int, intervals: pd.DataFrame | None) -> list[str]:
    doubts = (
        ["Only one start reached the best value, so there may be a better one. Raise --starts."] if hits == 1 else []
    )
    if unused := sum(item.u is None for item in found):
        doubts.append(
            f"{unused} of the {len(found)} starts could not be simulated, or did not begin before the time limit."
        )
    if intervals is not None and (left := intervals["parameter"][intervals["verdict"] == profiles.UNFINISHED].tolist()):
        doubts.append(
            f"The profile of {', '.join(left)} was not finished: time ran out (see --max-time), the model could "
            "not be simulated on the way, or better optima kept turning up (see --starts)."
        )
    return doubts
