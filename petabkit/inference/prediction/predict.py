"""Forecasts from a run: bands to any horizon, scores of held-out data, and scenarios."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit._types import Array
from petabkit.errors import InputError, warn
from petabkit.inference.prediction.bands import at_measurements, bands, first_time, measured_series, with_unmeasured
from petabkit.inference.prediction.interventions import apply_scenario
from petabkit.inference.results import Run, spread_draws
from petabkit.problem.definition import Problem
from petabkit.problem.model.formulas import NUMBER
from petabkit.tables.cells.dates import parse_date

Moment = float | str | dt.date


@dataclass(frozen=True, eq=False)
class Prediction:
    """Posterior predictions, as medians with central 95% intervals.

    The columns ``latent_median``, ``latent_lower`` and ``latent_upper`` are of the model's curve. The three
    ``with_noise_…`` columns are of a new measurement: the posterior predictive distribution.

    Attributes:
        bands: ``experiment``, ``variable``, ``kind``, ``time``, ``date`` where there is an origin, and both bands.
        scores: a row for each held-out or new measurement, with ``observed``, both bands, whether it is ``inside`` the
            predictive interval, and its ``log_score``, the log predictive density. None if there is no such row.
        fitted: the same for the measurements that were fitted.
        problem: the one that was fitted, with the rows that were scored as its held-out rows.
    """

    bands: pd.DataFrame
    scores: pd.DataFrame | None
    fitted: pd.DataFrame
    problem: Problem


def to_time(moment: Moment, problem: Problem, what: str) -> float:
    if not isinstance(moment, dt.date) and NUMBER.fullmatch(str(moment)):
        return float(moment)
    date, origin = parse_date(moment if isinstance(moment, dt.date) else str(moment), what), problem.time_origin
    if origin is None:
        raise InputError(f"{what}: this problem has no calendar origin, so give a time, not a date.")
    return float((date - origin).days)


def with_dates(frame: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    if (origin := problem.time_origin) is not None:
        days = np.floor(frame["time"].to_numpy(dtype=float))
        offsets = np.where(np.abs(days) < 1e6, days, np.nan).astype("timedelta64[D]")
        dates = (np.datetime64(origin) + offsets).astype("datetime64[s]")
        frame.insert(list(frame.columns).index("time") + 1, "date", dates)
    return frame


def run_predict(
    run: Run,
    problem: Problem,
    until: Moment | None,
    changes: Mapping[str, float | str],
    start: Moment | None,
    step: float,
    draws: int,
    seed: int,
    extra: Callable[[Problem, Array, dict[str, Array]], pd.DataFrame | None] | None = None,
) -> Prediction:
    """``problem`` is the run's, perhaps with other held-out rows.

    ``extra`` gives further rows of the bands, from the problem and draws as simulated and each experiment's grid.
    """
    if not (0 < step < math.inf and draws >= 2 and seed >= 0):
        raise InputError("--step must be above 0, --draws at least 2 and --seed at least 0.")
    if start is not None and not changes:
        raise InputError("--from says when a scenario begins, so it needs --set.")
    if not run.converged:
        warn("This run did not converge, so its bands are not to be relied on.")
    labelled, values = problem, spread_draws(run, draws)
    times = [row[2] for item in measured_series(problem) for row in item.rows if math.isfinite(row[2])]
    end = max(times, default=0.0) if until is None else to_time(until, problem, "--until")
    if changes:
        begins = None if start is None else to_time(start, problem, "--from")
        if begins is not None and begins >= end:
            raise InputError(
                f"The scenario begins at time {begins:g}, but the forecast ends at {end:g}. Raise --until."
            )
        problem, values = apply_scenario(problem, values, changes, begins)
    extended, series = with_unmeasured(problem, measured_series(problem))
    grids = {name: _grid(first_time(problem, name), end, step) for name in {item.experiment for item in series}}
    rng = np.random.default_rng(seed)
    table = bands(extended, series, grids, values, rng)
    if extra and (more := extra(problem, values, grids)) is not None:
        table = pd.concat([table, more], ignore_index=True)
    table = with_dates(table, problem)
    fitted = with_dates(at_measurements(problem, problem.measurements, values, rng), problem)
    scores = with_dates(at_measurements(problem, problem.held_out, values, rng), problem) if problem.held_out else None
    return Prediction(table, scores, fitted, labelled)


def _grid(start: float, end: float, step: float) -> np.ndarray:
    if end < start:
        raise InputError(f"--until is time {end:g}, before the simulation starts at {start:g}.")
    if (end - start) / step > 1e6:
        raise InputError("That is more than a million times. Raise --step or lower --until.")
    return np.unique(np.append(np.arange(start, end - 1e-9 * step, step).round(12), end))
