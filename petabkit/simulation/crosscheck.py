"""AMICI against libRoadRunner, at a problem's nominal values."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.problem.definition import Problem
from petabkit.simulation import second
from petabkit.simulation.cache import Announce
from petabkit.simulation.nominal import simulate_tightly
from petabkit.simulation.simulator import Outputs

RELATIVE_TOLERANCE = 1e-4
"""Of an observable's largest value, and of the log-likelihood (or of 10, if that is more)."""
_FLOOR = 1e-12


@dataclass(frozen=True, eq=False)
class Crosscheck:
    verdict: str
    """``agree``, ``disagree``, or ``not checked`` where nothing disagrees but something could not be compared."""
    observables: pd.DataFrame
    """``observable``, ``rows``, ``rows_checked``, ``max_abs_difference``, ``max_rel_difference``, ``verdict``."""
    llh_amici: float
    llh_roadrunner: float
    """NaN unless every row was checked."""
    not_checked: tuple[str, ...]
    """The reasons."""

    @property
    def llh_difference(self) -> float:
        return abs(self.llh_amici - self.llh_roadrunner)


def _verdict(agree: bool, complete: bool) -> str:
    return "disagree" if not agree else "agree" if complete else "not checked"


def crosscheck_problem(problem: Problem, announce: Announce | None = None) -> Crosscheck:
    second.roadrunner()
    simulator, ours = simulate_tightly(problem, announce)
    problem = problem.without_aliases()
    table, rows = problem.measurements.values, problem.measurements.rows()
    theirs, checked, reasons = np.full((len(rows), 2), np.nan), np.zeros(len(rows), dtype=bool), []
    for name, indices in table.groupby("experimentId", sort=False).indices.items():
        try:
            theirs[indices] = second.simulate_experiment(problem, str(name), [rows[index] for index in indices])
            checked[indices] = True
        except second.NotChecked as reason:
            reasons.append(f"{name or problem.name}: {reason}.")
    results = []
    for name, indices in table.groupby("observableId", sort=False).indices.items():
        done = indices[checked[indices]]
        gap = float(np.abs(ours.observable[done] - theirs[done, 0]).max()) if len(done) else math.nan
        size = max(float(np.abs(ours.observable[indices]).max()), _FLOOR / RELATIVE_TOLERANCE)
        verdict = _verdict(not len(done) or gap <= RELATIVE_TOLERANCE * size, len(done) == len(indices))
        results.append((name, len(indices), len(done), gap, gap / size, verdict))
    columns = ["observable", "rows", "rows_checked", "max_abs_difference", "max_rel_difference", "verdict"]
    frame = pd.DataFrame(results, columns=columns)
    with np.errstate(all="ignore"):
        llh, other = simulator.log_likelihood(ours), simulator.log_likelihood(Outputs(*theirs.T))
    if not reasons and not math.isfinite(llh) and not math.isfinite(other):
        reasons.append("The log-likelihood is not finite in either simulator, so it was not compared.")
    same_llh = bool(reasons) or abs(llh - other) <= RELATIVE_TOLERANCE * max(10.0, min(abs(llh), abs(other)))
    verdict = _verdict(same_llh and not (frame["verdict"] == "disagree").any(), not reasons)
    return Crosscheck(verdict, frame, llh, other, tuple(reasons))
