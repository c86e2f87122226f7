"""The waning rate from England's repeated surveys: through PEtab, and with the authors' noise in closed form."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pypesto
from scipy import optimize, stats

from petabkit import api
from petabkit._types import Array
from petabkit.epi.serology.waning import sero_waning
from petabkit.inference.mcmc.pypesto_sampler import sample_to
from petabkit.inference.results import Run
from petabkit.studies.catalogue import Request
from petabkit.studies.comparison import PARTS, Comparison, Target, within, within_share
from petabkit.studies.exposure import published
from petabkit.tables.cells import columns
from petabkit.tables.download import fetch
from petabkit.tables.read import read_table

NOISES = ("negative binomial", "log-normal")
_OTHER_POINT = np.array([0.0057, *[0.01] * len(published.ENGLAND_REGIONS)])
_SIZE = 100
_DAYS = pd.date_range("2020-01-01", "2020-11-07")
"""A row for each, in every file. They are not read from there, because South East has 309 in place of 26 April."""


@dataclass(frozen=True)
class Result:
    draws: Array
    """The rate, then each region's IFR."""
    best_rate: float
    least: float
    other: float
    """The negative log-likelihood at its best, and at the other point."""


def read() -> pd.DataFrame:
    """The table that ``sero waning`` takes."""
    tables = {name: read_table(fetch(file), ["Date", "Region"]) for name, file in published.ENGLAND_FILES.items()}
    populations = columns.counts(tables["Pop"], "Pop").set_axis(tables["Pop"].cells["Region"])
    regions = []
    for region, names in published.ENGLAND_REGIONS.items():
        first = tables[names[0]]
        deaths = sum(
            columns.counts(tables[name], tables[name].cells.filter(regex="^daily_death").columns[0]) for name in names
        )
        values = {
            "date": _DAYS,
            "deaths": deaths,
            "seroprevalence": columns.numbers(first, "sero", blanks=True),
        }
        regions.append(pd.DataFrame(values).assign(region=region, population=populations[names].sum()))
    return pd.concat(regions)


def through_petab(table: pd.DataFrame, request: Request) -> tuple[Result, Run]:
    problem = sero_waning(table)
    run = api.fit(
        problem,
        request.out / "runs/england",
        seed=request.seed,
        ess=500 if request.quick else 1000,
        starts=6,
        workers=request.workers,
        scheduler=request.scheduler,
        progress=request.progress,
    )
    other = api.simulate(problem.with_values(dict(zip(problem.parameter_ids, _OTHER_POINT, strict=True))))
    return Result(run.draws.to_numpy(), run.best["waning_rate"], -run.record["best"]["llh"], -other.llh), run


def in_closed_form(table: pd.DataFrame, seed: int) -> Result:
    """The authors' negative binomial, as a plain pyPESTO objective."""
    table = table.assign(day=table.groupby("region").cumcount(), index=pd.factorize(table["region"])[0])
    surveys, deaths = table.dropna(), table.pivot(index="index", columns="day", values="deaths").to_numpy()
    counts, regions = (
        (surveys["seroprevalence"] * surveys["population"]).round().to_numpy(),
        surveys["index"].to_numpy(),
    )
    ago = surveys["day"].to_numpy()[:, None] - np.arange(deaths.shape[1])
    by_age = np.take_along_axis(deaths[regions], np.maximum(ago, 0), axis=1) * (ago >= 0)

    def objective(values: Array) -> float:
        ifr = values[1:][regions]
        mean = (1 - ifr) / ifr * (by_age @ np.exp(-values[0] * np.arange(deaths.shape[1])))
        return -float(stats.nbinom.logpmf(counts, _SIZE, _SIZE / (_SIZE + mean)).sum())

    best = optimize.minimize(lambda logs: objective(np.exp(logs)), np.log(_OTHER_POINT))
    problem = pypesto.Problem(pypesto.Objective(objective), np.zeros_like(_OTHER_POINT), np.ones_like(_OTHER_POINT))
    draws = sample_to(problem, np.exp(best.x), 4000, seed, max_time=300)
    return Result(draws.reshape(-1, draws.shape[2]), float(np.exp(best.x[0])), best.fun, objective(_OTHER_POINT))


def compare(comparison: Comparison, results: list[Result] | None, absent: str) -> None:
    for column, noise in enumerate(NOISES):
        result = results[column] if results else None
        limits = (
            np.quantile(result.draws, [0.5, 0.025, 0.975], axis=0) if result else np.full((3, len(_OTHER_POINT)), None)
        )
        for part, suffix in enumerate(PARTS):
            tolerance, rate = 2e-4 if part else 1e-4, limits[part, 0]
            rate_target = within(published.RATE[column][part], tolerance)
            comparison.add(
                f"England, {noise}: waning rate{suffix}",
                rate,
                published=within(published.AUTHORS_RATE[part], 2e-4),
                reference=rate_target,
                note=absent,
            )
            mirrored = (0, 2, 1)[part]  # the lower limit of the time is the upper one of the rate
            same_rate, other_rate = within(published.RATE[column][mirrored], tolerance), limits[mirrored, 0]
            days = Target(published.DAYS[column][part], 1 / same_rate.high, 1 / same_rate.low)
            comparison.add(
                f"England, {noise}: waning days{suffix}", other_rate and 1 / other_rate, reference=days, note=absent
            )
            for ours, (region, values) in zip(limits[part, 1:], published.IFR_PER_CENT.items(), strict=True):
                comparison.add(
                    f"England, {noise}: IFR %, {region}{suffix}",
                    ours and 100 * ours,
                    reference=within_share(values[column][part], 0.02),
                    note=absent,
                )
        for name, ours, target in (
            (
                "waning rate at the maximum likelihood",
                result.best_rate if result else None,
                within_share(published.BEST_RATE[column], 0.005),
            ),
            (
                "least negative log-likelihood",
                result.least if result else None,
                within(published.LEAST_NEGATIVE_LLH[column], 0.01),
            ),
            (
                "negative log-likelihood at 0.0057 and 1%",
                result.other if result else None,
                within(published.OTHER_NEGATIVE_LLH[column], 0.01),
            ),
        ):
            comparison.add(f"England, {noise}: {name}", ours, reference=target, note=absent)
