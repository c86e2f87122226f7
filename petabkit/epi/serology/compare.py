"""Fits against serosurveys that they never saw, over scans of settings and half-lives."""

from __future__ import annotations

import datetime as dt
import itertools
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from petabkit.epi.deaths.city.outcomes import has_outcomes, setting_of
from petabkit.epi.serology.antibodies import (
    CONVERSION_DAYS,
    IGG,
    IGM,
    Antibody,
    Survey,
    kernels,
    read_surveys,
    seroprevalence,
)
from petabkit.epi.serology.infections import Infections, chosen_draws, infections_of, symptomatic_share
from petabkit.errors import InputError, warn
from petabkit.files import PathLike
from petabkit.inference.prediction.bands import QUANTILES
from petabkit.inference.results import Run
from petabkit.inference.storage.folder import CHECKPOINT_FILE, is_run_folder, load_run
from petabkit.tables.ages import read_symptoms
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions

Runs = Run | PathLike | Sequence[Run | PathLike]
SIGNIFICANCE = 0.05
CELL = ["run", "igg_half_life", "igm_half_life"]
_MOST_CELLS = 2000


@dataclass(frozen=True, eq=False)
class SeroComparison:
    """Seroprevalences are shares. A cell is one run with one half-life of each antibody."""

    curves: pd.DataFrame
    """By ``antibody`` and ``date``, for each run's best cell; without surveys, for every cell."""
    surveys: pd.DataFrame
    """For each cell and survey: the model's ``median``, ``lower`` and ``upper``, ``chi2``, ``p`` and ``agrees``."""
    scan: pd.DataFrame
    """For each cell, the best first: the ``log_likelihood`` of all surveys, and whether it ``agrees`` with all."""
    attack_rates: pd.DataFrame
    """For each run, the mean share who had symptoms under each column of probabilities."""
    converged: bool
    """Whether every run did."""

    @property
    def agrees(self) -> bool:
        """Whether some cell agrees with every survey, if there are any."""
        return self.scan.empty or bool(self.scan["agrees"].any())


def _named_runs(runs: Runs) -> dict[str, Run]:
    """A folder of run folders stands for all of them, in the order of the numbers in their names."""
    sources: list[Run | PathLike] = []
    for item in [runs] if isinstance(runs, Run | str | os.PathLike) else runs:
        is_scan = not isinstance(item, Run) and Path(item).is_dir() and not is_run_folder(item)
        inside = [path for path in Path(item).iterdir() if _holds_fit(path)] if is_scan else []  # type: ignore[arg-type]
        inside.sort(key=_natural)
        sources += inside or [item]
    loaded = [load_run(item) for item in sources]
    names = [run.path.resolve().name if run.path else run.problem.name for run in loaded]
    if not loaded:
        raise InputError("Give at least one run.")
    return {
        name if names.count(name) == 1 else f"{name} ({number})": run
        for number, (name, run) in enumerate(zip(names, loaded, strict=True), 1)
    }


def _holds_fit(path: Path) -> bool:
    return is_run_folder(path) or (path / CHECKPOINT_FILE).is_file()


def _natural(path: Path) -> list:
    return [float(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d+\.?\d*)", path.name))]


def against_surveys(
    infections: Infections, surveys: Sequence[Survey], igg: Antibody, igm: Antibody, corrected: bool, delay: int
) -> list[dict]:
    """Each survey beside the model, which is pooled over all draws and all of the survey's days."""
    daily, by_antibody, rows = infections.daily(corrected), kernels(igg, igm, len(infections.dates)), []
    for survey in surveys:
        pool = seroprevalence(daily, by_antibody[survey.antibody], delay, infections.days(survey.start, survey.end))
        limits = dict(zip(QUANTILES, np.quantile(pool, list(QUANTILES.values())).tolist(), strict=True))
        chi2, p = survey.p_value(limits["median"], float(pool.var(ddof=1)))
        rows.append(
            {"igg_half_life": igg.half_life, "igm_half_life": igm.half_life, "antibody": survey.antibody}
            | {"start": survey.start, "end": survey.end, "survey": survey.estimate}
            | {"survey_lower": survey.lower, "survey_upper": survey.upper, **limits, "chi2": chi2, "p": p}
            | {"agrees": p > SIGNIFICANCE, "log_likelihood": survey.log_likelihood(float(pool.mean()))}
        )
    return rows


def sero_curves(infections: Infections, igg: Antibody, igm: Antibody, corrected: bool, delay: int) -> pd.DataFrame:
    frames = []
    for name, kernel in kernels(igg, igm, len(infections.dates)).items():
        limits = np.quantile(
            seroprevalence(infections.daily(corrected), kernel, delay), list(QUANTILES.values()), axis=0
        )
        labels = {"igg_half_life": igg.half_life, "igm_half_life": igm.half_life, "antibody": name}
        frames.append(pd.DataFrame({**labels, "date": infections.dates, **dict(zip(QUANTILES, limits, strict=True))}))
    return pd.concat(frames, ignore_index=True)


def attack_row(shares: pd.DataFrame, survey: Sequence[float] | None) -> dict[str, float]:
    """``survey`` is an estimate with its limits. A run is compatible if its range from low to high meets them."""
    row = shares.mean().to_dict()
    row |= dict(zip(("mid_lower", "mid_upper"), shares["mid"].quantile([0.025, 0.975]), strict=True))
    if survey is not None:
        row |= dict(zip(("survey", "survey_lower", "survey_upper"), survey, strict=True))
        row["compatible"] = bool(row.get("low", row["mid"]) <= survey[2] and row.get("high", row["mid"]) >= survey[1])
    return row


def sero_compare(
    runs: Runs,
    surveys: TableSource | None = None,
    *,
    igg_half_life: float | Sequence[float] = 180.0,
    igm_half_life: float | Sequence[float] = 50.0,
    igg_sensitivity: float = 1.0,
    igm_sensitivity: float = 1.0,
    conversion_days: tuple[float, float] = (CONVERSION_DAYS[IGG], CONVERSION_DAYS[IGM]),
    waning_corrected: bool = False,
    delay: int = 0,
    infections: str | None = None,
    population: str | float | None = None,
    site: str | None = None,
    symptoms: TableSource | None = None,
    symptom_date: str | dt.date | None = None,
    symptom_survey: tuple[float, float, float] | None = None,
    least_age: int = 15,
    draws: int = 400,
    reweight: bool = False,
    seed: int = 0,
    options: ReadOptions | None = None,
) -> SeroComparison:
    """The seroprevalence that each fit implies, and its agreement with surveys that were not fitted.

    Args:
        runs: one fit, several, or the folder of a scan.
        surveys: ``antibody``, ``start``, ``end``, and counts or an estimate with limits. ``options`` helps to read it.
        igg_half_life, igm_half_life: days until half have seroreverted. Several values are scanned.
        conversion_days: the mean time to seroconversion, for IgG and for IgM.
        waning_corrected: for a survey that is corrected for waning. People count until they are susceptible again.
        delay: days between infection and the start of seroconversion.
        infections, population: for a model of your own, formulas for the infections so far and the people at ``site``.
        symptoms: the probability of symptoms by age, for the symptomatic attack rate on ``symptom_date`` among those of
            ``least_age`` and over. ``symptom_survey`` is an estimate of it, with its lower and upper limit.
        reweight: pick 100 draws by their density, as the method's authors did. It makes the intervals too narrow.
    """
    if draws < 2 or delay < 0 or seed < 0:
        raise InputError("--draws must be at least 2, and --delay and --seed at least 0.")
    if (symptoms is None) != (symptom_date is None) or (symptom_survey and symptoms is None):
        raise InputError("The symptomatic attack rate needs both --symptoms and --symptom-date.")
    if symptom_survey and not 0 <= symptom_survey[1] <= symptom_survey[0] <= symptom_survey[2] <= 1:
        raise InputError("--symptom-survey takes three shares: the estimate, its lower and its upper limit.")
    cells = list(
        itertools.product(
            [Antibody(conversion_days[0], igg_sensitivity, days) for days in _distinct(igg_half_life)],
            [Antibody(conversion_days[1], igm_sensitivity, days) for days in _distinct(igm_half_life)],
        )
    )
    if not 1 <= len(cells) <= _MOST_CELLS:
        raise InputError(f"Give from 1 to {_MOST_CELLS:,} pairs of half-lives.")
    measured = [] if surveys is None else read_surveys(surveys, options)
    probabilities = None if symptoms is None else read_symptoms(symptoms)
    day = None if symptom_date is None else pd.Timestamp(parse_date(symptom_date, "--symptom-date"))
    named, tables = _named_runs(runs), ([], [], [])  # type: tuple[dict[str, Run], tuple[list, list, list]]
    for name, run in named.items():
        if not run.converged:
            warn(f"The run {name} did not converge, so what follows from it is not to be relied on.")
        values = chosen_draws(run, draws, reweight, seed)
        course = infections_of(
            run, values, max((item.end for item in measured), default=None), infections, population, site
        )
        results = [against_surveys(course, measured, *cell, waning_corrected, delay) for cell in cells]
        best = int(np.argmax([sum(row["log_likelihood"] for row in rows) for rows in results]))
        shown = [cells[best]] if measured else cells
        tables[0].append(
            pd.concat([sero_curves(course, *cell, waning_corrected, delay) for cell in shown]).assign(run=name)
        )
        tables[1].extend({"run": name, **row} for rows in results for row in rows)
        if probabilities is not None and day is not None:
            shares = symptomatic_share(run, values, probabilities, day, least_age)
            tables[2].append({"run": name, **_labels(run), "date": day, **attack_row(shares, symptom_survey)})
    curves, compared = pd.concat(tables[0], ignore_index=True), pd.DataFrame(tables[1])
    scan = scan_table(compared, {name: _labels(run) for name, run in named.items()}) if measured else pd.DataFrame()
    converged = all(run.converged for run in named.values())
    return SeroComparison(curves[["run", *curves.columns[:-1]]], compared, scan, pd.DataFrame(tables[2]), converged)


def _distinct(values: float | Sequence[float]) -> list[float]:
    return sorted({float(value) for value in np.atleast_1d(values)})


def _labels(run: Run) -> dict[str, float]:
    setting = setting_of(run) if has_outcomes(run) else {}
    return {name: setting[name] for name in ("reporting_fraction", "severity", "demographic_ifr") if name in setting}


def scan_table(compared: pd.DataFrame, labels: Mapping[str, Mapping[str, float]]) -> pd.DataFrame:
    scan = compared.groupby(CELL, sort=False).agg({"log_likelihood": "sum", "agrees": "all"}).reset_index()
    scan = scan.join(pd.DataFrame.from_dict(dict(labels), orient="index"), on="run") if any(labels.values()) else scan
    return scan.sort_values("log_likelihood", ascending=False, kind="stable", ignore_index=True)
