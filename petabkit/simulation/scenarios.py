"""Several settings of one model, side by side."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.errors import InputError, Progress, choices
from petabkit.problem.tolerances import Tolerances
from petabkit.simulation.timecourse import read_equations, time_course, time_grid, variables_of

_FINE_STEPS = 2000
_MOST_SCENARIOS = 100


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Several settings of one model, side by side.

    Attributes:
        summary: ``scenario``, ``variable``, ``peak``, ``peak_time``, ``final`` (the total, for a counter) and ``area``
            under the curve.
        courses: ``scenario``, ``time`` and a column for each variable.
    """

    summary: pd.DataFrame
    courses: pd.DataFrame


def run_scenarios(
    sbml: str,
    source: str,
    until: float,
    settings: Mapping[str, Mapping[str, float]],
    watch: Sequence[str],
    announce: Progress | None = None,
    tolerances: Tolerances | None = None,
) -> Scenarios:
    if not 1 <= len(settings) <= _MOST_SCENARIOS:
        raise InputError(f"Give from 1 to {_MOST_SCENARIOS} scenarios, with --scenario or --vary.")
    known = [variables_of(read_equations(sbml, source, values)) for values in settings.values()][-1]
    for name in watch:
        if name not in known:
            raise InputError(
                f"--watch: {name!r} does not change with time in this model. {choices(name, known, most=40)}"
            )
    shown, watched, rows, courses = time_grid(until, None), dict.fromkeys(watch) or known, [], []
    times = np.union1d(shown, time_grid(until, until / _FINE_STEPS))
    for label, values in settings.items():
        course = time_course(sbml, source, times, values, announce, tolerances)[["time", *watched]]
        for name in course.columns[1:]:
            curve = course[name].to_numpy()
            rows.append((label, name, *_peak(times, curve), curve[-1], np.trapezoid(curve, times)))
        course = course[np.isin(times, shown)]
        course.insert(0, "scenario", label, allow_duplicates=True)
        courses.append(course)
    summary = pd.DataFrame(rows, columns=["scenario", "variable", "peak", "peak_time", "final", "area"])
    return Scenarios(summary, pd.concat(courses, ignore_index=True))


def _peak(times: np.ndarray, curve: np.ndarray) -> tuple[float, float]:
    """The highest point, refined by a parabola through its neighbours where the curve is smooth there."""
    top = int(np.argmax(curve))
    if 1 < top < len(times) - 2:
        near = slice(top - 2, top + 3)
        (bend, slope, height), misfit, *_ = np.polyfit(times[near] - times[top], curve[near], 2, full=True)
        if bend < 0 and np.sqrt(misfit.sum()) < 0.05 * np.ptp(curve[near]):
            return float(height - slope**2 / (4 * bend)), float(times[top] - slope / (2 * bend))
    return float(curve[top]), float(times[top])
