"""The intervals of a problem's rows: what they must be, and the grid on which they lie."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from petabkit._types import Array
from petabkit.errors import InputError
from petabkit.problem.definition import START_COLUMN, Measurements, Problem
from petabkit.problem.model.counters import flow_of
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import parse
from petabkit.problem.model.windows import RandomDelay, Window, windows_in

_MOST_STEPS, _FEWEST_STEPS = 20_000, 24
"""Of a delay's grid. The work of a convolution grows with their square; a few would be too coarse for any epidemic."""


def first_time(problem: Problem, experiment: str) -> float:
    return min(period.start for period in problem.experiments[experiment] if math.isfinite(period.start))


def common_step(times: Array) -> float:
    """A step of which the times are multiples. It divides 1, since rates tend to change on whole days."""
    times = np.unique(times)
    fractions = [Fraction(time).limit_denominator(_MOST_STEPS) for time in times.tolist()]
    parts = math.lcm(*(item.denominator for item in fractions))
    if parts > _MOST_STEPS / max(times[-1], 1e-3) or not np.allclose(times * parts, np.rint(times * parts), 0, 1e-6):
        raise InputError(
            f"with a gamma or lognormal delay, the intervals must begin and end on a regular grid of at most "
            f"{_MOST_STEPS:,} steps from the start. Round the times, or give the delay as a table."
        )
    return 1 / (parts * math.ceil(_FEWEST_STEPS / (times[-1] * parts)))


def windows_of(problem: Problem, observable: str) -> list[Window]:
    item = problem.observables[observable]
    return [window for text in (item.formula, item.noise_formula) for window in windows_in(parse(text))]


def interval_faults(problem: Problem, table: Measurements) -> Iterator[tuple[str, int | None, str]]:
    """Each with its observable, and the index of its row unless it is the formula's. Aliases must be resolved."""
    starts, times = table.starts(), table.values["time"].to_numpy()
    has_steady_state = np.isinf([*times, *(periods[0].start for periods in problem.experiments.values())]).any()
    for (name, experiment), rows in table.values.groupby(["observableId", "experimentId"], sort=False).indices.items():
        if name not in problem.interval_observables:
            continue
        begin = problem.experiments[experiment][0].start
        wrong = rows[~((begin <= starts[rows]) & (starts[rows] < times[rows]))]
        if has_steady_state:
            yield name, rows[0], f"{name} is a sum over an interval, which no problem with a steady state can have."
        elif len(wrong):
            message = f"the column {START_COLUMN} must give a time from {begin:g} on that is before the row's own."
            yield name, wrong[0], f"{name} is a sum over an interval, so {message}"
        try:
            for window in windows_of(problem, name):
                flow_of(window, equations_of(problem.sbml))
                if isinstance(window, RandomDelay) and not has_steady_state and not len(wrong):
                    common_step(np.concatenate([starts[rows], times[rows]]) - begin)
        except InputError as error:
            yield name, None, str(error)
