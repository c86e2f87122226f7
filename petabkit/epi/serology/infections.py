"""Daily infections from any fit, and for the age-structured model the symptomatic attack rate."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_simpson

from petabkit._types import Array
from petabkit.epi.deaths.city.outcomes import by_age, constants
from petabkit.epi.deaths.city.problem import is_city
from petabkit.errors import InputError, choices
from petabkit.inference.prediction.bands import simulate_formulas
from petabkit.inference.results import Run, spread_draws
from petabkit.problem.definition import Problem
from petabkit.problem.intervals import first_time
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import names_in, parse
from petabkit.tables.ages import FIRST_AGES

_LONGEST_DAYS = 3000
_REWEIGHTED_DRAWS = 100
"""As many as McCabe et al. (2023) picked."""


@dataclass(frozen=True, eq=False)
class Infections:
    """Each array has a row for each draw and a column for each date."""

    dates: pd.DatetimeIndex
    ever: Array
    """Infections so far, over the population."""
    not_susceptible: Array
    """The proportion that is infected or immune. It falls where immunity wanes."""
    deaths: Array | None
    """So far, reported or not. Only the age-structured model has them."""

    def daily(self, waning_corrected: bool) -> Array:
        total = self.not_susceptible if waning_corrected else self.ever
        return np.diff(total, prepend=0.0)

    def days(self, start: pd.Timestamp, end: pd.Timestamp) -> Array:
        if start < self.dates[0]:
            raise InputError(f"{start:%Y-%m-%d} is before the model begins, on {self.dates[0]:%Y-%m-%d}.")
        return np.flatnonzero((self.dates >= start) & (self.dates <= end))


def chosen_draws(run: Run, count: int, reweight: bool = False, seed: int = 0) -> Array:
    """``reweight`` picks distinct draws in proportion to their density (Gumbel top-k), which counts it twice."""
    if not reweight:
        return spread_draws(run, count)
    draws, places = np.unique(run.draws.to_numpy(), axis=0, return_index=True)
    keys = run.log_density.to_numpy().ravel()[places] + np.random.default_rng(seed).gumbel(size=len(places))
    return draws[np.argsort(-keys)[: min(count, _REWEIGHTED_DRAWS)]]


def _calendar(problem: Problem, experiment: str, until: pd.Timestamp | None) -> tuple[Array, pd.DatetimeIndex]:
    """The age-structured model is read at the end of each day; any other at its start, where surveys are placed."""
    if problem.time_origin is None:
        raise InputError(f"{problem.name} has no calendar origin, so it cannot be set against dates. See new --origin.")
    origin = pd.Timestamp(problem.time_origin) - pd.Timedelta(days=int(is_city(problem)))
    measured = problem.measurements.values["time"]
    last = (until - origin).days if until else math.ceil(measured[np.isfinite(measured)].max())
    times = np.arange(math.ceil(first_time(problem, experiment)), last + 1.0)
    if not 1 < len(times) <= _LONGEST_DAYS:
        raise InputError(
            f"{origin + pd.Timedelta(days=last):%Y-%m-%d} is not within {_LONGEST_DAYS:,} days after the start of "
            f"{problem.name}, whose origin is {problem.time_origin}."
        )
    return times, pd.DatetimeIndex(origin + pd.to_timedelta(times, "D")).as_unit("s")


def _experiment(problem: Problem, wanted: str | None) -> str:
    names = {problem.experiment_label(name): name for name in problem.experiments}
    if wanted is None and len(names) > 1:
        raise InputError(f"{problem.name} has several sites. Choose one with --site: {', '.join(names)}.")
    if wanted is not None and wanted not in {*names, *problem.experiments}:
        raise InputError(f"--site: there is no {wanted!r}. {choices(wanted, names)}")
    return next(iter(problem.experiments)) if wanted is None else names.get(wanted, wanted)


def _checked(problem: Problem, formula: str, flag: str) -> str:
    known = {*equations_of(problem.sbml).ids, *problem.aliases, *(item.id for item in problem.parameters)}
    try:
        unknown = names_in(parse(formula)) - known
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None
    if unknown:
        raise InputError(f"{flag}: {min(unknown)!r} is not in the model. {choices(min(unknown), sorted(known))}")
    return formula


def infections_of(
    run: Run,
    draws: Array,
    until: pd.Timestamp | None = None,
    infections: str | None = None,
    population: str | float | None = None,
    site: str | None = None,
) -> Infections:
    """To the end of the data, or to ``until`` if that is later. The last R(t) holds beyond the data."""
    problem = run.problem
    experiment = _experiment(problem, site)
    times, dates = _calendar(problem, experiment, None)
    if until is not None and until > dates[-1]:
        times, dates = _calendar(problem, experiment, until)
    if is_city(problem) and infections is None:
        people = by_age(constants(run), "N").sum()
        names = ("infections", "susceptible", "deaths")
        ever, susceptible, deaths = simulate_formulas(problem, experiment, names, times, draws).transpose(1, 0, 2)
        return Infections(dates, ever / people, (susceptible[:, :1] - susceptible) / people, deaths)
    if infections is None or population is None:
        raise InputError(
            f"Say what counts the infections so far in {problem.name}, and its people: as in --infections 'N - S' "
            "--population N."
        )
    formulas = _checked(problem, infections, "--infections"), _checked(problem, str(population), "--population")
    ever, people = simulate_formulas(problem, experiment, formulas, times, draws).transpose(1, 0, 2)
    rate = ever / people
    if not (np.isfinite(rate).all() and (np.diff(rate) > -1e-5).all() and rate.min() > -1e-5 and rate.max() < 20):
        raise InputError(
            f"({infections}) / ({population}) runs from {rate.min():.3g} to {rate.max():.3g} or falls on some days, "
            "so it is not the infections so far over the population."
        )
    return Infections(dates, rate, rate, None)


def symptomatic_attack_rate(
    run: Run, draws: Array, symptoms: pd.DataFrame, date: pd.Timestamp, least_age: int
) -> pd.DataFrame:
    """For each draw and each column of ``symptoms``, the cases with symptoms by ``date`` over the people, from an age.

    A hospital case counts on admission, and any other with the probability of symptoms less that of a hospital.
    """
    problem = run.problem
    if not is_city(problem):
        raise InputError(f"--symptoms needs ages, so a fit by 'deaths fit', which {problem.name} is not.")
    if least_age not in FIRST_AGES:
        raise InputError(f"--least-age must be one of 0, 5, … 80, not {least_age}.")
    experiment, values = _experiment(problem, None), constants(run)
    times, _ = _calendar(problem, experiment, date)
    names = [f"{stage}_{age}" for stage in ("E2", "C1", "C2") for age in FIRST_AGES]
    states = simulate_formulas(problem, experiment, [*names, "infections"], times, draws)
    latent, early, late = np.split(states[:, :-1], 3, axis=1)
    by_band = cumulative_simpson(latent, dx=1.0)[..., -1]
    infected = states[:, -1, -1:] * by_band / np.maximum(by_band.sum(axis=1, keepdims=True), 1e-300)
    hospital, included = by_age(values, "hospital"), np.array(FIRST_AGES) >= least_age
    admitted = (hospital * infected - (early + late)[..., -1]) * included
    not_admitted = (infected * included - admitted) @ symptoms.sub(hospital, axis=0).to_numpy()
    cases = admitted.sum(axis=1, keepdims=True) + not_admitted
    return pd.DataFrame(cases / by_age(values, "N")[included].sum(), columns=symptoms.columns)
