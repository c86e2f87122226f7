"""Whether libRoadRunner confirms the trajectories that a fit or an optimisation rests on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import spread
from petabkit.inference.optimization.budget import budget_for
from petabkit.inference.prediction.bands import series_label
from petabkit.inference.results import Optimization
from petabkit.problem.definition import Measurements, Problem
from petabkit.simulation.comparison import Comparison, compare_at
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.tuning import ALLOWED_ERROR

DRAWS = 4  # besides the best fit; a fault of simulation is seldom confined to a small region
_NEGLIGIBLE = 1e-3  # of a measurement's noise; a smaller difference cannot move the likelihood
_TOO_LOOSE = 10 * ALLOWED_ERROR  # the tails may err more than the points at which the solver was tuned
_PART_OF_FIT, _MOST_SECONDS = 0.05, 60.0  # the check must not be felt beside the fit
_LEAST_SECONDS, _SECONDS_A_STATE = 1.5, 0.03  # but libRoadRunner needs so long to load a model
_INTERVALS = 24  # a fault of simulation carries over to the later ones
_NEARLY_BEST, _NEARBY = 10.0, 0.01  # an optimum that is worth checking, and a relative distance that is the same point


@dataclass(frozen=True)
class TrajectoryCheck:
    points: int
    """At which some measurements were compared."""
    disagreement: str
    """For the user; blank if there is none."""
    not_checked: tuple[str, ...]
    """The reasons."""
    solver_error: float
    """In the log-likelihood, where the simulator's own settings had to be tightened."""

    @property
    def record(self) -> dict[str, Any]:
        verdict = "disagree" if self.disagreement else "not checked" if self.not_checked else "agree"
        return {"verdict": verdict, "points": self.points, "not_checked": list(self.not_checked)}

    @property
    def remark(self) -> str:
        """The end of a verdict."""
        if self.disagreement:
            return ""
        if not self.not_checked:
            proviso = " under tight settings" if too_loose(self.solver_error) else ""
            return f"libRoadRunner gives the same trajectories{proviso}."
        extent = "Some trajectories were" if self.points else "The trajectories were"
        return f"{extent} not checked against libRoadRunner: {'; '.join(self.not_checked)}."


def too_loose(error: float) -> list[str]:
    """The warning for so large an error of the solver in the log-likelihood, if it needs one."""
    text = (
        f"The solver's settings were too loose: the log-likelihood is off by up to {error:.2g} from that under tight "
        "ones, which distorts the result."
    )
    return [text] if error > _TOO_LOOSE else []


def check_trajectories(simulator: Simulator, points: Array, seconds: float) -> TrajectoryCheck:
    """``points`` are linear, with the best fit first. The check may take a part of the fit's ``seconds``."""
    simulator, intervals = _with_few_intervals(simulator)
    size = simulator.engine.size * (simulator.problem.measurements.values["experimentId"].nunique() + intervals)
    limit = min(max(_LEAST_SECONDS, _PART_OF_FIT * seconds, _SECONDS_A_STATE * size), _MOST_SECONDS)
    found, failure = compare_at(simulator, points, limit, _NEGLIGIBLE)
    reasons = [reason for item in found for reason in item.reasons if reason]
    reasons += [f"the check was given up, since {failure}"] if failure else []
    wrong = bool(found) and found[-1].differs.any()
    return TrajectoryCheck(
        sum(bool((item.reasons == "").any()) for item in found),
        _describe(simulator.problem, found[-1], len(found) == 1) if wrong else "",
        tuple(dict.fromkeys(reasons)),
        max((item.solver_error for item in found if item.solver_error >= 0), default=0.0),
    )


def _with_few_intervals(simulator: Simulator) -> tuple[Simulator, int]:
    """libRoadRunner simulates once for each interval, so it is given some, spread evenly over the rows."""
    problem, table = simulator.problem, simulator.problem.measurements
    has_interval = table.values["observableId"].isin(problem.interval_observables).to_numpy()
    if has_interval.sum() <= _INTERVALS:
        return simulator, int(has_interval.sum())
    kept = ~has_interval
    kept[spread(np.flatnonzero(has_interval), _INTERVALS)] = True
    few = Measurements(*(part[kept].reset_index(drop=True) for part in (table.values, table.extras)))
    return Simulator(replace(problem, measurements=few), simulator.settings, None, simulator.make_engine), _INTERVALS


def _describe(problem: Problem, found: Comparison, is_best: bool) -> str:
    ours, theirs = found.ours.observable, found.theirs.observable
    with np.errstate(all="ignore"):
        row = int(np.where(found.differs, np.nan_to_num(np.abs(ours - theirs), nan=np.inf), -1).argmax())
    name, experiment, time, *_ = problem.measurements.rows()[row]
    what = series_label(problem, name, experiment)
    if np.isclose(ours[row], theirs[row], rtol=1e-6, atol=0):
        ours, theirs, what = found.ours.noise, found.theirs.noise, f"the noise of {what}"
    return (
        f"Do not use this result: AMICI and libRoadRunner disagree on the model, even under tight settings. At "
        f"{'the best fit' if is_best else 'a point near the best fit'}, {what} at time {time:g} is {ours[row]:.6g} "
        f"here and {theirs[row]:.6g} in libRoadRunner; {found.differs.sum()} of {len(ours)} values differ. Look at "
        "the model's switches, pulses and events, try a small --max-step, and please report it as a fault."
    )


def with_check(result: Optimization) -> Optimization:
    """The optimisation, with the check in its verdict."""
    posterior, record = Posterior(result.problem), result.record
    with np.errstate(all="ignore"):
        posterior = posterior.under(budget_for(posterior).solver)
        check = check_trajectories(posterior.simulator, _points_of(result, posterior), record["seconds"])
    loose = too_loose(check.solver_error)
    additions = {
        "converged": record.get("converged", True) and not check.disagreement,
        "verdict": " ".join(filter(None, [check.disagreement, result.verdict, *loose, check.remark])),
        "warnings": [*filter(None, [check.disagreement]), *loose, *result.warnings],
        "crosscheck": check.record,
    }
    return replace(result, record=record | additions)


def _points_of(result: Optimization, posterior: Posterior) -> Array:
    """An optimisation has no draws. In their place are other good optima, and points around the best."""
    best, priors = result.best.to_numpy(), posterior.priors
    objectives, ends = result.starts.iloc[:, 1].to_numpy(dtype=float), result.starts.iloc[:, -len(best) :]
    points = [best]
    for end in ends.to_numpy(dtype=float)[objectives < objectives[0] + _NEARLY_BEST]:
        if len(points) <= DRAWS // 2 and not np.isclose(points, end, rtol=_NEARBY, atol=0).all(axis=1).any():
            points.append(end)
    around = best * (1 + _NEARBY * np.random.default_rng(0).standard_normal((DRAWS + 1 - len(points), len(best))))
    points += list(np.clip(around, priors.to_linear(priors.lower), priors.to_linear(priors.upper)))
    return np.array([best, *(point for point in points[1:] if np.isfinite(posterior.log_likelihood(point)))])
