"""AMICI against libRoadRunner, at a problem's nominal values."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.errors import Progress
from petabkit.problem.definition import Problem
from petabkit.simulation.comparison import RELATIVE_TOLERANCE, Comparison, compare_at
from petabkit.simulation.engine import Outputs
from petabkit.simulation.nominal import nominal_values, simulate_tightly

_SECONDS, _NEGLIGIBLE = 120.0, 1e-10  # this check was asked for, so it is more patient and stricter than a fit's
_SECONDS_AN_INTERVAL = 0.5  # each is a simulation of its own for libRoadRunner


@dataclass(frozen=True, eq=False)
class Crosscheck:
    """How AMICI and libRoadRunner compare on a problem at its nominal values.

    Attributes:
        verdict: ``agree``, ``disagree``, or ``not checked`` where nothing disagrees but something could not be
            compared.
        observables: a row for each, with ``observable``, ``rows``, ``rows_checked``, ``max_abs_difference``,
            ``max_rel_difference`` (over the observable's largest value) and ``verdict``.
        llh_amici: the log-likelihood from AMICI's trajectories.
        llh_roadrunner: that from libRoadRunner's; NaN unless every row was checked.
        not_checked: the reasons, for each experiment that was not compared in full.
    """

    verdict: str
    observables: pd.DataFrame
    llh_amici: float
    llh_roadrunner: float
    not_checked: tuple[str, ...]

    @property
    def llh_difference(self) -> float:
        """The absolute difference of the two log-likelihoods."""
        return abs(self.llh_amici - self.llh_roadrunner)


def _verdict(agree: bool, complete: bool) -> str:
    return "disagree" if not agree else "agree" if complete else "not checked"


def _by_observable(problem: Problem, found: Comparison) -> pd.DataFrame:
    results = []
    for name, rows in problem.measurements.values.groupby("observableId", sort=False).indices.items():
        done = rows[found.reasons[rows] == ""]
        gap = np.abs(found.ours.observable[done] - found.theirs.observable[done]).max() if len(done) else math.nan
        size = np.abs(found.ours.observable[rows]).max()
        verdict = _verdict(not found.differs[rows].any(), len(done) == len(rows))
        results.append((name, len(rows), len(done), gap, gap and gap / size, verdict))
    columns = ["observable", "rows", "rows_checked", "max_abs_difference", "max_rel_difference", "verdict"]
    return pd.DataFrame(results, columns=columns)


def crosscheck_problem(problem: Problem, announce: Progress | None = None) -> Crosscheck:
    simulator, ours = simulate_tightly(problem, announce)
    seconds = _SECONDS + _SECONDS_AN_INTERVAL * np.isfinite(problem.measurements.starts()).sum()
    comparisons, failure = compare_at(simulator, nominal_values(problem)[None], seconds, _NEGLIGIBLE)
    size, experiments = len(ours.observable), problem.measurements.values["experimentId"]
    why = np.full(size, f"the comparison was given up, since {failure}", dtype=object)
    nothing = Comparison(ours, Outputs(*np.full((2, size), math.nan)), np.zeros(size, dtype=bool), why, 0.0)
    found = comparisons[0] if comparisons else nothing
    pairs = dict.fromkeys(zip(experiments, found.reasons, strict=True))
    reasons = [f"{name or problem.name}: {reason}." for name, reason in pairs if reason]
    with np.errstate(all="ignore"):
        frame = _by_observable(problem, found)
        llh, other = simulator.log_likelihood(ours), math.nan if reasons else simulator.log_likelihood(found.theirs)
    if not reasons and not math.isfinite(llh) and not math.isfinite(other):
        reasons.append("The log-likelihood is not finite in either simulator, so it was not compared.")
    same_llh = bool(reasons) or abs(llh - other) <= RELATIVE_TOLERANCE * max(10.0, min(abs(llh), abs(other)))
    verdict = _verdict(same_llh and not found.differs.any(), not reasons)
    return Crosscheck(verdict, frame, llh, other, tuple(reasons))
