"""The three cities as the authors set them up: their deaths, their fits, and their surveys."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from petabkit.epi.deaths.city.problem import deaths_problem
from petabkit.epi.deaths.excess import Excess, deaths_excess
from petabkit.epi.serology.antibodies import COMBINED, CONVERSION_DAYS, HALF_LIFE_PER_SCALE, IGG, IGM, Antibody, Survey
from petabkit.errors import InputError, choices
from petabkit.problem.definition import Problem
from petabkit.studies.mortality.files import path_of
from petabkit.studies.reading import quietly
from petabkit.tables.read import name_key
from petabkit.tables.series.options import SeriesOptions

ADDIS, ADEN, KHARTOUM = "Addis Ababa", "Aden", "Khartoum"
TOTALS = {ADDIS: 4_800_000, ADEN: 1_000_000, KHARTOUM: 8_877_147}
_BEDS = {ADDIS: (6867, 103), ADEN: (1133, 17), KHARTOUM: (4640, 75)}
BURIAL_COLUMNS = {"date": "dateburialgc", "deaths": "burial_death", "site": "Cemetery_code"}
ADDIS_EXCESS = {
    "A1": ("2015-2019", "2020-04-05"),
    "A2": ("2015-2019", "2020-06-05"),
    "A3": ("2019", "2020-04-05"),
    "A4": ("2019", "2020-06-05"),
}
"""The baseline and the first day."""
ADEN_SEVERITY = {"B2": (0.2, 1.0), "B3": (0.3, 1.5), "B4": (0.4, 2.0), "B5": (0.5, 3.0)}
"""The IFR in per cent by which the paper names each, and the severity."""
FRACTIONS = (0.02, 0.03, 0.04, 0.045, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.2, 0.4)
IGG_SCALES = dict(zip(range(100, 300, 20), (109.5, 132, 155, 176.5, 199, 219.67, 239, 266.67, 287.5, 310), strict=True))
"""The Weibull scale that the authors use for each half-life that they name."""
AGE_ORDER = "-age-order"
QUICK = ("A0", "B3", "K0.04")
SYMPTOM_DATE, SYMPTOM_SURVEY = pd.Timestamp("2020-06-02"), (0.11, 0.083, 0.137)
OMDURMAN_DATE, OMDURMAN_DEATHS = pd.Timestamp("2021-03-20"), (20_766, 14_641, 27_750)
"""Its excess deaths, scaled to all Khartoum."""


def _survey(antibody: str, start: str, end: str, per_cent: Sequence[float], positive: float = math.nan) -> Survey:
    estimate, lower, upper = (value / 100 for value in per_cent)
    tested = math.nan if math.isnan(positive) else 2001
    return Survey(antibody, pd.Timestamp(start), pd.Timestamp(end), estimate, lower, upper, positive, tested)


SURVEYS = {
    ADDIS: [
        _survey(IGG, "2020-07-22", "2020-08-10", (1.9, 0.4, 3.7)),
        _survey(COMBINED, "2020-07-22", "2020-08-10", (3.5, 1.7, 5.4)),
    ],
    ADEN: [
        _survey(IGG, "2020-11-28", "2020-12-13", (25.0, 23.2, 26.9), 500),
        _survey(COMBINED, "2020-11-28", "2020-12-13", (27.4, 25.6, 29.3), 549),
    ],
    KHARTOUM: [_survey(COMBINED, "2021-03-21", "2021-03-21", (54.6, 51.4, 57.8))],
}
ADEN_IGM = _survey(IGM, "2020-11-28", "2020-12-13", (0.2, 0.1, 0.4), 4)


def assay(city: str, igg_days: int = 180) -> tuple[Antibody, Antibody, bool, int]:
    """IgG, IgM, whether the survey is corrected for waning, and the delay. Only Aden's IgG half-life is scanned."""
    igg, igm = {
        ADDIS: ((0.914, 139.0), (0.894, 54.0)),
        ADEN: ((0.967, IGG_SCALES[igg_days]), (1.0, 54.0)),
        KHARTOUM: ((1.0, math.inf), (0.894, 50.0)),
    }[city]
    return (
        Antibody(CONVERSION_DAYS[IGG], igg[0], igg[1] * HALF_LIFE_PER_SCALE),
        Antibody(CONVERSION_DAYS[IGM], igm[0], igm[1] * HALF_LIFE_PER_SCALE),
        city == KHARTOUM,
        5 if city == KHARTOUM else 0,
    )


@dataclass(frozen=True)
class Fit:
    city: str
    title: str
    settings: dict[str, Any]


def _fits() -> dict[str, Fit]:
    beds = {city: {"ward_beds": ward, "icu_beds": icu} for city, (ward, icu) in _BEDS.items()}
    fits = {"A0": Fit(ADDIS, "reported deaths", beds[ADDIS])}
    for name, (baseline, start) in ADDIS_EXCESS.items():
        fits[name] = Fit(ADDIS, f"excess over {baseline}, from {pd.Timestamp(start):%B}", beds[ADDIS])
    aden = {"B0": Fit(ADEN, "reported deaths", beds[ADEN]), "B1": Fit(ADEN, "excess, real beds", beds[ADEN])}
    aden |= {
        name: Fit(ADEN, f"excess, IFR {ifr}%", {"severity": factor}) for name, (ifr, factor) in ADEN_SEVERITY.items()
    }
    for name, fit in aden.items():
        fits[name] = replace(fit, settings={**fit.settings, "row_order": True})
        fits[name + AGE_ORDER] = replace(fit, title=f"{fit.title}, ages in order")
    for fraction in FRACTIONS:
        settings = {**beds[KHARTOUM], "reporting_fraction": fraction, "immunity_days": 365}
        fits[f"K{fraction:g}"] = Fit(KHARTOUM, f"{100 * fraction:g}% reported", settings)
    return fits


FITS = _fits()
FULL = [name for name in FITS if AGE_ORDER not in name or name == f"B3{AGE_ORDER}"]


def chosen_fits(only: Sequence[str], quick: bool) -> list[str]:
    """A city stands for its fits, or with ``quick`` for one of them."""
    usual, chosen = [name for name in FULL if name in QUICK or not quick], set()
    for word in (word.strip() for item in only for word in item.split(",")):
        cities = [city for city in TOTALS if name_key(word) in (name_key(city), name_key(city.split()[0]))]
        named = [name for name in FITS if name.casefold() == word.casefold().replace("(", "").replace(")", "")]
        if not cities and not named:
            raise InputError(f"--only: there is no city or fit {word!r}. {choices(word, [*TOTALS, *FITS], most=40)}")
        chosen |= {*named, *(name for name in usual if FITS[name].city in cities)}
    return [name for name in FITS if name in chosen] if only else usual


def stored(name: str) -> pd.DataFrame:
    import rdata

    return rdata.read_rds(path_of(name))


def reported_file(city: str) -> Any:
    return path_of(f"{city.split()[0].lower()}_covid_deaths.rds")


@cache
def addis_excess(name: str, end: str = "2020-10-31") -> Excess:
    baseline, start = ADDIS_EXCESS[name]
    options = SeriesOptions(BURIAL_COLUMNS, missing="zero")  # as the paper counts the days without a row
    return deaths_excess(
        path_of("addis_grave_data.dta"), baseline, start=start, end=end, reported=reported_file(ADDIS), options=options
    )


def aden_excess(start: str) -> Excess:
    return deaths_excess(path_of("aden_excess_deaths.csv"), cumulative=True, start=start, reported=reported_file(ADEN))


def pyramid(city: str) -> pd.DataFrame:
    import rdata

    if city != KHARTOUM:
        return stored(f"{city.split()[0].lower()}_population.rds")[["age_group", "prop"]]
    nations = rdata.read_rda(path_of("population.rda"))["population"]
    return nations[nations["country"] == "Sudan"][["age_group", "n"]]


def contacts() -> np.ndarray:
    """The one that squire gives all three countries."""
    import rdata

    return np.asarray(rdata.read_rda(path_of("contact_matrices.rda"))["contact_matrices"][14])


def problem_of(name: str) -> Problem:
    """Raises ``DataUnavailable``."""
    fit = FITS[name]
    with quietly():
        if name in ADDIS_EXCESS:
            deaths = addis_excess(name, "2021-01-01").series
        elif fit.city == ADEN and not name.startswith("B0"):
            deaths = aden_excess("2020-03-01").series
        else:
            deaths = reported_file(fit.city)
        problem = deaths_problem(deaths, pyramid(fit.city), contacts(), total=TOTALS[fit.city], **fit.settings)
    return replace(problem, name=f"{fit.city} {name}: {fit.title}")
