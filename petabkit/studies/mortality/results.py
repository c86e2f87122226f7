"""What is read off each fit."""

from __future__ import annotations

import gc
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.epi.deaths.city.outcomes import Outcomes, deaths_outcomes, last_day
from petabkit.epi.serology.compare import against_surveys, attack_row, sero_curves
from petabkit.epi.serology.infections import chosen_draws, infections_of, symptomatic_attack_rate
from petabkit.inference.results import Run
from petabkit.studies.mortality import cities
from petabkit.studies.mortality.cities import ADEN, FITS, IGG_SCALES, KHARTOUM, SURVEYS
from petabkit.studies.mortality.files import path_of
from petabkit.studies.reading import quietly
from petabkit.tables.ages import read_symptoms

_DRAWS = 400
AGREED_DAYS = {"B4": 200, "B5": 220}
"""The IgG half-life at which the paper reads a fit, where that is not 180 days."""


@dataclass(frozen=True, eq=False)
class FitResult:
    outcomes: Outcomes
    surveys: pd.DataFrame
    """As ``sero_compare`` gives it, with half-lives as the paper names them."""
    curves: pd.DataFrame
    authors_ratio: float
    """The most deaths of any draw over the most people not susceptible in any draw."""
    attack: dict[str, float] | None = None
    on_omdurman_date: dict[str, np.ndarray] | None = None
    """The median and 95% interval of ``seroprevalence`` and ``deaths``."""

    def survey(self, antibody: str, days: int = 180) -> pd.Series:
        rows = self.surveys[self.surveys["antibody"] == antibody]
        return rows[rows["igg_half_life"] == days].iloc[0] if len(rows) > 1 else rows.iloc[0]

    def median(self, quantity: str) -> float:
        return float(self.outcomes.quantities.set_index("quantity").at[quantity, "median"])


def read_fit(context: object, task: tuple[str, Run]) -> FitResult:
    gc.collect()  # the solvers of the fit before
    name, run = task
    city, draws = FITS[name].city, chosen_draws(run, _DRAWS)
    infections = infections_of(run, draws, SURVEYS[city][0].end)
    assert infections.deaths is not None
    rows = [
        {"run": name, **row, "igg_half_life": days}
        for days in (IGG_SCALES if city == ADEN else [180])
        for row in against_surveys(infections, SURVEYS[city], *cities.assay(city, days))
    ]
    curves = sero_curves(infections, *cities.assay(city, AGREED_DAYS.get(name[:2], 180)))
    fitted = slice(last_day(run) + 1)
    ratio = infections.deaths[:, fitted].max() / (cities.TOTALS[city] * infections.not_susceptible[:, fitted].max())
    attack = on_date = None
    if city == KHARTOUM:
        with quietly():
            symptoms = read_symptoms(path_of("symptom_probability.csv"))
        attack = attack_row(
            symptomatic_attack_rate(run, draws, symptoms, cities.SYMPTOM_DATE, 15), cities.SYMPTOM_SURVEY
        )
        row = curves[(curves["date"] == cities.OMDURMAN_DATE) & (curves["antibody"] == SURVEYS[city][0].antibody)]
        deaths = infections.deaths[:, infections.dates == cities.OMDURMAN_DATE]
        on_date = {
            "seroprevalence": row[["median", "lower", "upper"]].to_numpy()[0],
            "deaths": np.quantile(deaths, [0.5, 0.025, 0.975]),
        }
    return FitResult(deaths_outcomes(run), pd.DataFrame(rows), curves.assign(run=name), float(ratio), attack, on_date)
