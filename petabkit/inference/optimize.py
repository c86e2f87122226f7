"""The best fits of a problem."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from petabkit.errors import InputError
from petabkit.inference.multistart import Optimum, Start, minimise, multistart, nominal_start
from petabkit.inference.results import Optimization, new_record
from petabkit.inference.workers import Workers, available_cores
from petabkit.problem.definition import Problem
from petabkit.simulation.posterior import Posterior

Array = np.ndarray
Progress = Callable[[str], None]
SAME_OPTIMUM = 0.1
"""Starts whose objectives differ by less have found the same optimum, for all that the data can tell."""


def check_settings(problem: Problem, **least: tuple[float | None, float]) -> None:
    """Each setting comes with its smallest sensible value."""
    if not problem.estimated:
        raise InputError(f"{problem.name} has no parameter to estimate. Set estimate to 1 for at least one.")
    for name, (value, smallest) in least.items():
        if value is not None and not value >= smallest:
            raise InputError(f"--{name.replace('_', '-')} must be at least {smallest:g}, not {value:g}.")


def worker_count(asked: int | None, tasks: int) -> int:
    return min(asked or available_cores(), tasks)


def plan_starts(
    posterior: Posterior, count: int, seed: np.random.SeedSequence, nominal: bool, jacobian: bool, deadline: float
) -> list[Start]:
    first = nominal_start(posterior) if nominal else None
    origins: list[Any] = [*([] if first is None else [first]), *seed.spawn(count)][:count]
    return [Start(origin, jacobian, 1e-4, deadline, index == 0) for index, origin in enumerate(origins)]


def times_found(found: list[Optimum]) -> int:
    best = min(item.objective for item in found)
    return sum(item.objective <= best + SAME_OPTIMUM for item in found)


def polish(posterior: Posterior, u: Array, deadline: float) -> Optimum:
    """Go on to the optimum of PEtab's objective, precisely."""
    with np.errstate(all="ignore"):
        found = minimise(posterior, Start(u, False, 1e-9, deadline))
    return found if found.u is not None else Optimum(u, math.inf, found.message, 0, 0)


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
    problem: Problem, starts: int, seed: int, workers: int | None, max_time: float, nominal: bool, progress: Progress
) -> Optimization:
    check_settings(problem, starts=(starts, 1), seed=(seed, 0), workers=(workers, 1), max_time=(max_time, 0.001))
    posterior = Posterior(problem, announce=progress)
    began = time.time()
    plan = plan_starts(posterior, starts, np.random.SeedSequence(seed), nominal, False, began + max_time)
    with Workers(posterior, worker_count(workers, starts)) as pool:
        found = multistart(
            posterior,
            pool,
            plan,
            lambda done, best: progress(f"Optimising: {done} of {starts} starts, best {best:.3f}"),
        )
        winner = min(range(starts), key=lambda index: found[index].objective)
        found[winner] = polish(posterior, found[winner].point, began + max_time)
        best = describe_best(posterior, found[winner].point)
    points = [
        np.full(len(problem.estimated), np.nan) if item.u is None else posterior.priors.to_linear(item.u)
        for item in found
    ]
    table = pd.DataFrame(
        [(number, item.objective, item.message) for number, item in enumerate(found, 1)],
        columns=["start", "objective", "message"],
    )
    table = pd.concat([table, pd.DataFrame(points, columns=problem.parameter_ids)], axis=1)
    table = table.iloc[np.argsort([item.objective for item in found], kind="stable")].reset_index(drop=True)
    hits, unused = times_found(found), sum(item.u is None for item in found)
    doubts = (
        ["Only one start reached the best value, so there may be a better one. Raise --starts."] if hits == 1 else []
    )
    if unused:
        doubts.append(
            f"{unused} of the {starts} starts could not be simulated, or did not begin before the time limit."
        )
    record = new_record("optimize", problem, seed, {"starts": starts, "max_time": max_time, "nominal": nominal})
    record |= {
        "verdict": (
            f"The best objective is {best['objective']:.4f}; {hits} of {starts} starts came within {SAME_OPTIMUM} of "
            "it."
        ),
        "warnings": doubts,
        "best": best,
        "times_found": hits,
        "seconds": time.time() - began,
    }
    return Optimization(problem=problem, record=record, starts=table)
