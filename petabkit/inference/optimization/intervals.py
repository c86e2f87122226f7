"""What the profiles say about each parameter."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from petabkit.inference.optimization.multistart import Optimum
from petabkit.inference.optimization.profile import IDENTIFIED, THRESHOLD, UNFINISHED, Path, Profile
from petabkit.problem.priors import ScaledPrior
from petabkit.problem.scales import from_scale
from petabkit.simulation.posterior import Posterior

Piece = tuple[float, float]
"""Limits on the linear scale; NaN where there is none."""
SPLIT = "separate intervals"
_LEAST_FROM_DATA = 0.2  # a rise of the objective that owes a smaller part to the data is the prior's


def tabulate(posterior: Posterior, best: Optimum, profiles: list[Profile]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The points of all profiles, and the interval and verdict of each parameter.

    ``lower`` and ``upper`` enclose all pieces of an interval. If there are several, each has two more columns.
    """
    points, rows, values = [], [], posterior.priors.to_linear(best.point).tolist()
    for index, (name, profile) in enumerate(zip(posterior.problem.parameter_ids, profiles, strict=True)):
        prior, value = posterior.priors.each[index], values[index]
        row = {"parameter": name, "best": value, "lower": math.nan, "upper": math.nan, "verdict": UNFINISHED}
        if pieces := [(_limit(prior, low), _limit(prior, high)) for low, high in profile.pieces(index, best.objective)]:
            row |= {"lower": pieces[0][0], "upper": pieces[-1][1], "verdict": _verdict(prior, value, pieces)}
            lowest = _lowest_points(profile.paths, index)
            points += [(name, float(from_scale(u, prior.scale)), found - best.objective) for u, found in lowest]
        for number, (low, high) in enumerate(pieces if len(pieces) > 1 else [], 1):
            row |= {f"lower_{number}": low, f"upper_{number}": high}
        rows.append(row)
    return pd.DataFrame(points, columns=["parameter", "value", "rise"]), pd.DataFrame(rows)


def _limit(prior: ScaledPrior, u: float) -> float:
    return float(from_scale(u, prior.scale)) if math.isfinite(u) else math.nan


def _lowest_points(paths: list[Path], index: int) -> list[tuple[float, float]]:
    """In order of u, those points of each path that no other path passes below."""
    points: list[tuple[float, float]] = []
    for path in paths:
        u, kept = path.points[:, index], np.ones(len(path.values), dtype=bool)
        for other in paths:
            if other is not path:
                kept &= ~(np.interp(u, other.points[:, index], other.values, math.inf, math.inf) < path.values)
        points += zip(u[kept].tolist(), path.values[kept].tolist(), strict=True)
    return sorted(points)


def _verdict(prior: ScaledPrior, best: float, pieces: list[Piece]) -> str:
    if len(pieces) > 1:
        return SPLIT
    open_below, open_above = map(math.isnan, pieces[0])
    if open_below and open_above:
        return "no limit either way"
    own = [prior.terms(best, False)[0] - prior.terms(end, False)[0] for end in pieces[0] if not math.isnan(end)]
    if np.mean(own) > (1 - _LEAST_FROM_DATA) * THRESHOLD:
        return "limited by its prior"
    return "no lower limit" if open_below else "no upper limit" if open_above else IDENTIFIED


def _in_words(low: float, high: float) -> str:
    if math.isnan(low):
        return f"below {high:.4g}"
    return f"above {low:.4g}" if math.isnan(high) else f"{low:.4g} to {high:.4g}"


def _described(row: dict[str, Any]) -> str:
    if row["verdict"] != SPLIT:
        return f"{row['parameter']} ({row['verdict']})"
    limits = np.array([value for key, value in row.items() if key.startswith(("lower_", "upper_"))]).reshape(-1, 2)
    pieces = [_in_words(*piece) for piece in limits[~np.isnan(limits).all(axis=1)]]
    return f"{row['parameter']} ({SPLIT}: {' or '.join(pieces)})"


def statement(intervals: pd.DataFrame) -> str:
    done = intervals[intervals["verdict"] != UNFINISHED]
    if len(weak := done[done["verdict"] != IDENTIFIED]):
        several = " Several optima fit about equally well." if (weak["verdict"] == SPLIT).any() else ""
        return f"The data do not identify {', '.join(map(_described, weak.to_dict('records')))}.{several}"
    return "The data identify every parameter." if len(done) == len(intervals) else "Not every profile was finished."
