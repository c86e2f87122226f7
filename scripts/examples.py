"""Write the synthetic tables of docs/examples/ again."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.stats
from scipy.special import expit
from surveillance.truth import Truth

import petabkit as pk
from petabkit.epi.serology.exposure import remaining
from petabkit.tables.ages import FIRST_AGES

FOLDER = Path(__file__).resolve().parent.parent / "docs/examples"
DAYS = pd.date_range("2021-01-01", periods=180)
Rng = np.random.Generator


def survey(rng: Rng) -> pd.DataFrame:
    """From seir.ant with beta 0.21, and a test of sensitivity 0.9 and specificity 0.99."""
    rows = []
    for site, seeded in (("Riverside", 60), ("Hilltop", 10)):
        course = pk.simulate_model(FOLDER / "seir.ant", 179, set={"beta": 0.21, "I": seeded})
        for day in range(45, 151, 21):
            share, tested = course["R"][day] / course["N"][day], int(rng.integers(250, 400))
            rows.append((DAYS[day], site, tested, rng.binomial(tested, 0.9 * share + 0.01 * (1 - share))))
    return pd.DataFrame(rows, columns=["date", "site", "tested", "positive"])


def cohort(rng: Rng) -> pd.DataFrame:
    rows = []
    for person in range(120):
        group = "staff" if person < 60 else "visitors"
        infected_on = rng.exponential(150 if group == "staff" else 400) - 30
        for visit in (1, 2, 3):
            day = 50 * visit - 45 + int(rng.integers(10))
            if visit == 1 or rng.uniform() < 0.8:
                rows.append((person + 1, group, visit, DAYS[day], "pos" if infected_on < day else "neg"))
    return pd.DataFrame(rows, columns=["person", "group", "round", "date", "result"])


def deaths(rng: Rng) -> pd.DataFrame:
    """Antibodies last 120 days on average, and the IFR is 0.8%."""
    counts = rng.poisson(30 * np.exp(-(((np.arange(len(DAYS)) - 45) / 18) ** 2)))
    share = 0.992 / 0.008 * remaining(counts, np.array([1 / 120]))[:, 0] / 500_000
    surveyed = np.isin(np.arange(len(DAYS)), range(50, 180, 20))
    measured = np.where(surveyed, share * rng.lognormal(0, 0.05, len(DAYS)), np.nan).round(3)
    return pd.DataFrame({"date": DAYS, "deaths": counts, "seroprevalence": measured})


def households(rng: Rng) -> pd.DataFrame:
    rows = []
    for household in range(1, 81):
        effect = rng.normal(0, 1.2)
        for _ in range(rng.integers(1, 7)):
            infected = rng.uniform() < expit(-1.6 + effect)
            positive, ill = rng.uniform() < (0.92 if infected else 0.002), rng.uniform() < (0.3 if infected else 0.03)
            rows.append((household, rng.integers(1, 85), rng.choice(["F", "M"]), int(positive), "yes" if ill else "no"))
    return pd.DataFrame(rows, columns=["household", "age", "sex", "result", "symptoms"])


def population(rng: Rng) -> pd.DataFrame:
    return pd.DataFrame({"age": ["0-17", "18-59", "60+"], "female": [2100, 2600, 500], "male": [2200, 2500, 400]})


def national(rng: Rng) -> pd.DataFrame:
    """Deaths are 0.2% of the active cases a day, and 0.3% of a million people are vaccinated a day."""
    cases = rng.poisson(400 * np.exp(-(((np.arange(len(DAYS)) - 80) / 35) ** 2)))
    died = rng.poisson(0.002 * pd.Series(cases).rolling(14, min_periods=1).sum())
    vaccinated = pd.Series(rng.poisson(3000, len(DAYS)).cumsum(), dtype="Int64").where(np.arange(len(DAYS)) % 7 == 0)
    totals = {"total_cases": cases.cumsum(), "total_deaths": died.cumsum(), "people_vaccinated": vaccinated}
    return pd.DataFrame({"date": DAYS, **totals})


_AGES = [*(f"{age} to {age + 4}" for age in FIRST_AGES[:-1]), "80+"]


def ages(rng: Rng) -> pd.DataFrame:
    shares = np.exp(-((np.arange(17) / 9) ** 2))
    return pd.DataFrame({"age": _AGES, "population": np.rint(1e6 * shares / shares.sum()).astype(int)})


def contacts(rng: Rng) -> pd.DataFrame:
    """People meet their own age most, then their parents' and children's."""
    gaps = np.abs(np.subtract.outer(np.arange(17), np.arange(17)))
    rates = (0.4 + 3 * np.exp(-(gaps**2)) + np.exp(-((gaps - 6.0) ** 2) / 2)) * np.exp(-((np.arange(17) / 11) ** 2))
    return pd.DataFrame(rates.round(3), columns=_AGES).assign(age=_AGES)[["age", *_AGES]]


@cache
def _city_deaths() -> pd.Series:
    """Of each day, from the shipped model, with R0 2.6 and two steps down. Run regenerate.py first."""
    course = pk.simulate_model("age-structured", 160, set={"R0": 2.6, "rho_4": 0.35, "rho_5": 0.35})
    return course["deaths"].diff().iloc[1:].set_axis(pd.date_range("2020-02-01", periods=160))


def reported(rng: Rng) -> pd.DataFrame:
    """Half of the deaths, with negative binomial noise of size 2."""
    mean = 0.5 * _city_deaths()["2020-03-01":]
    return pd.DataFrame({"date": mean.index, "deaths": rng.negative_binomial(2, 2 / (2 + mean))})


def register(rng: Rng) -> pd.DataFrame:
    """All of them, on top of 18 a day from other causes, a tenth more in winter."""
    days = pd.date_range("2018-01-01", _city_deaths().index[-1])
    usual = 18 * (1 + 0.1 * np.cos(2 * np.pi * days.dayofyear / 365))
    return pd.DataFrame({"date": days, "burials": rng.poisson(_city_deaths().reindex(days, fill_value=0) + usual)})


def symptoms(rng: Rng) -> pd.DataFrame:
    middle = np.linspace(0.3, 0.78, 17)
    return pd.DataFrame({"age": _AGES, "low": middle - 0.1, "mid": middle, "high": middle + 0.1}).round(2)


def weekly(rng: Rng) -> pd.DataFrame:
    """From outbreak.ant: a third of the onsets, reported after 5 days on average, with negative binomial noise."""
    truth, delay = Truth(outbreak_beta, 112, (35, 77), seed=100), scipy.stats.gamma(6.25, scale=0.8)
    mean = np.array([truth.count("onset", end - 7, end, delay) / 3 for end in range(7, 113, 7)])
    weeks = [f"2021-W{week:02}" for week in range(1, 17)]
    return pd.DataFrame({"week": weeks, "cases": rng.negative_binomial(100, 100 / (100 + mean))})


def outbreak_beta(time: float) -> float:
    """Measures begin on day 35 and are eased on day 77."""
    return 0.45 if time < 35 else 0.2 if time < 77 else 0.3


if __name__ == "__main__":
    tables = [survey, cohort, deaths, households, population, national, ages, contacts, reported, register, symptoms]
    for seed, make in enumerate([*tables, weekly]):
        make(np.random.default_rng(seed)).to_csv(FOLDER / f"synthetic_{make.__name__}.csv", index=False)
