"""Synthetic daily cases with a delay, a weekday effect and a random walk of 20 steps, all drawn from the priors."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.stats

import petabkit
from surveillance.truth import SEIR, Truth

DAYS, WEEK, ORIGIN, REPORTED = 147, 7, dt.date(2021, 1, 3), 0.3
_DELAY = scipy.stats.gamma(6.25, scale=0.8)  # mean 5, sd 2
_RECIPE = f"""
antimony = '''{SEIR}'''
origin = {ORIGIN}
estimate = [
    "beta ~ lognormal(-1.1, 0.15)",
    "I ~ lognormal(6, 0.5)",
    "beta_walk_sd ~ halfnormal(sd=0.15)",
    "cases_dispersion ~ exponential(mean=0.05)",
]

[[series]]
file = "cases.csv"
observe = "incidence(onset)"
reporting = {REPORTED}
delay = "gamma(mean=5, sd=2)"
weekday = true

[[walk]]
parameter = "beta"
every = {WEEK}
"""


@dataclass(frozen=True)
class Outbreak:
    cases: pd.DataFrame
    truth: Truth
    values: dict[str, float]

    def problem(self, folder: Path) -> petabkit.Problem:
        folder.mkdir(parents=True, exist_ok=True)
        self.cases.to_csv(folder / "cases.csv", index=False)
        (folder / "recipe.toml").write_text(_RECIPE)
        return petabkit.from_recipe(folder / "recipe.toml").build("synthetic")


def draw_outbreak(seed: int) -> Outbreak:
    rng = np.random.default_rng(seed)
    beta, infectious = rng.lognormal(-1.1, 0.15), rng.lognormal(6, 0.5)
    spread, dispersion, steps = abs(rng.normal(0, 0.15)), rng.exponential(0.05), rng.standard_normal(DAYS // WEEK - 1)
    levels = beta * np.exp(spread * np.cumsum([0, *steps]))
    ratios = np.insert(rng.lognormal(0, 1, 6), 2, 1.0)  # against Wednesday
    truth = Truth(lambda t: levels[min(int(t // WEEK), len(steps))], DAYS, range(WEEK, DAYS, WEEK), infectious)
    dates = [ORIGIN + dt.timedelta(day) for day in range(1, DAYS + 1)]
    counts = np.array([truth.count("onset", day, day + 1, _DELAY) for day in range(DAYS)])
    means = REPORTED * counts * (ratios / ratios.mean())[[date.weekday() for date in dates]]
    cases = rng.poisson(means * rng.gamma(1 / dispersion, dispersion, DAYS))
    names = [f"cases_{day}" for day in ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")]
    values = {"beta": beta, "I_initial": infectious, "beta_walk_sd": spread, "cases_dispersion": dispersion}
    values |= {name: ratio for name, ratio in zip(names, ratios, strict=True) if name != "cases_wednesday"}
    values |= {f"beta_step_{number}": step for number, step in enumerate(steps, 1)}
    return Outbreak(pd.DataFrame({"date": dates, "cases": cases, "expected": means}), truth, values)
