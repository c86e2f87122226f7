"""Profile likelihoods through pyPESTO, and what they say about each parameter."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.inference.multistart import fides, quietly
from petabkit.simulation.objective import pypesto_problem
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import SolverSettings

Array = np.ndarray
THRESHOLD = 1.920729410347062
"""Half the 95% point of χ² with one degree of freedom."""
_LEAST_FROM_DATA = 0.2
"""A rise of the objective that owes less than this share to the data is the prior's."""
_BETTER = 0.05
_HEAD_START = 0.2
"""pyPESTO lets a step change the objective by half its rise so far, so on a flat profile it crawls. It is therefore
told that the optimum is this much lower."""
IDENTIFIED, UNFINISHED = "identified", "not finished"


@dataclass(frozen=True)
class ProfileTask:
    index: int
    optimum: Array
    solver: SolverSettings
    deadline: float


class _Stop(BaseException):
    """Carries the result. Not an ``Exception``, which pyPESTO would take for a failed start."""


def walk(posterior: Posterior, task: ProfileTask) -> tuple[Array, Array] | None:
    """The scaled points of one profile in order, and the objective at each. None if it could not be finished.

    If it comes upon a better optimum, it is that one point alone.
    """
    import pypesto.profile

    posterior.simulator.settings, u = task.solver, task.optimum
    problem = pypesto_problem(posterior, jacobian=False)
    value, gradient, hessian = problem.objective(u, sensi_orders=(0, 1, 2))
    # pyPESTO needs finite bounds. Its steps have fixed limits too, which must suit this parameter: from its width with
    # the others held, up to a part of its range.
    widths = 1 / np.sqrt(np.maximum(np.diag(hessian), 1e-12))
    reach = 1e3 * np.maximum(np.abs(u), widths)
    problem.lb_full = np.where(np.isfinite(problem.lb_full), problem.lb_full, u - reach)
    problem.ub_full = np.where(np.isfinite(problem.ub_full), problem.ub_full, u + reach)
    held, longest = widths[task.index], (problem.ub_full - problem.lb_full)[task.index] / 40
    shortest = min(max(held / 4, longest / 1e6), longest / 50)
    steps = {"min": shortest, "default": 2 * shortest, "max": longest}
    options = pypesto.profile.ProfileOptions(
        **{f"{name}_step_size_absolute": size for name, size in steps.items()},
        **{f"{name}_step_size_relative": 0.0 for name in steps},
        ratio_min=math.exp(-1.3 * THRESHOLD - _HEAD_START),
        step_size_precheck_mode="off",
    )
    result = pypesto.Result(problem)
    result.optimize_result.append(pypesto.OptimizerResult(id="0", x=u, fval=value - _HEAD_START, grad=gradient))
    optimizer = fides(1e-5, task.deadline)
    minimize = optimizer.minimize

    def minimize_in_time(*arguments: object, **named: object) -> object:
        if time.time() > task.deadline:
            raise _Stop(None)
        found = minimize(*arguments, **named)
        if found.fval < value - _BETTER:
            raise _Stop((np.array([found.x]), np.array([found.fval])))
        return found

    optimizer.minimize = minimize_in_time
    try:
        with quietly():
            pypesto.profile.parameter_profile(
                problem, result, optimizer, profile_index=[task.index], profile_options=options, progress_bar=False
            )
    except _Stop as stop:
        return stop.args[0]
    except (RuntimeError, ValueError, UnboundLocalError):  # where the model cannot be simulated on the way
        return None
    path = result.profile_result.list[0][task.index]
    points, values = path.x_path.T, np.where((u == path.x_path.T).all(axis=1), value, path.fval_path)
    # A problem of one parameter never calls the optimiser.
    kept = [int(values.argmin())] if values.min() < value - _BETTER else slice(None)
    return points[kept], values[kept]


def tabulate(
    posterior: Posterior, best: Array, objective: float, paths: list[tuple[Array, Array] | None]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The points of all profiles, and the interval and verdict of each parameter."""
    points, intervals = [], []
    for index, (name, path) in enumerate(zip(posterior.problem.parameter_ids, paths, strict=True)):
        prior, value = posterior.priors.each[index], posterior.priors.to_linear(best)[index]
        if path is None or len(path[1]) == 1:
            intervals.append((name, value, math.nan, math.nan, UNFINISHED))
            continue
        u, x, rises = path[0][:, index], posterior.priors.to_linear(path[0])[:, index], path[1] - objective
        points += [(name, *row) for row in zip(x.tolist(), rises.tolist(), strict=True)]
        inside = np.flatnonzero(rises <= THRESHOLD)
        limits = [_crossing(u, rises, inside[0], inside[0] - 1), _crossing(u, rises, inside[-1], inside[-1] + 1)]
        limits = posterior.priors.to_linear(np.outer(limits, np.ones(len(best))))[:, index].tolist()
        own = [prior.terms(value, False)[0] - prior.terms(end, False)[0] for end in limits if not math.isnan(end)]
        intervals.append((name, value, *limits, _verdict(math.isnan(limits[0]), math.isnan(limits[1]), own)))
    return (
        pd.DataFrame(points, columns=["parameter", "value", "rise"]),
        pd.DataFrame(intervals, columns=["parameter", "best", "lower", "upper", "verdict"]),
    )


def _crossing(u: Array, rises: Array, inside: int, outside: int) -> float:
    """Between two points, on the scale of the root of the rise, where a normal's profile is straight."""
    if not 0 <= outside < len(u):
        return math.nan
    roots = np.sqrt(np.clip(rises[[inside, outside]], 0.0, 1e300))
    return float(np.interp(math.sqrt(THRESHOLD), roots, u[[inside, outside]]))


def _verdict(open_below: bool, open_above: bool, rises_of_prior: list[float]) -> str:
    if open_below and open_above:
        return "no limit either way"
    if np.mean(rises_of_prior) > (1 - _LEAST_FROM_DATA) * THRESHOLD:
        return "limited by its prior"
    return "no lower limit" if open_below else "no upper limit" if open_above else IDENTIFIED


def statement(intervals: pd.DataFrame) -> str:
    def named(rows: pd.DataFrame) -> str:
        return ", ".join(f"{row.parameter} ({row.verdict})" for row in rows.itertuples())

    done = intervals[intervals["verdict"] != UNFINISHED]
    if len(weak := done[done["verdict"] != IDENTIFIED]):
        return f"The data do not identify {named(weak)}."
    return "The data identify every parameter." if len(done) == len(intervals) else "Not every profile was finished."
