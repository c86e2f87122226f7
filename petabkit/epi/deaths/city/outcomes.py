"""What people read off a fit of the age-structured model, and whether those numbers have converged."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import sympy as sp

from petabkit._types import Array
from petabkit.epi.deaths.city.model import STEP_DAYS
from petabkit.epi.deaths.city.problem import is_city
from petabkit.epi.deaths.city.setting import UNLIMITED_BEDS, demographic_ifr
from petabkit.errors import InputError
from petabkit.files import PathLike
from petabkit.inference.diagnostics.convergence import R_HAT_LIMIT, mixing, summarise
from petabkit.inference.prediction.bands import QUANTILES, simulate_formulas
from petabkit.inference.results import Run, chain_array
from petabkit.inference.storage.folder import OUTCOME_FILES, load_run, read_stored
from petabkit.problem.experiments import period_changes
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import symbol
from petabkit.tables.ages import FIRST_AGES

_DRAWS = (1000, 4000)
"""To simulate: the first, or the second where that leaves convergence in doubt."""
_ENOUGH_ESS = 400
"""The default of ``fit``, and the least that Vehtari et al. (2021) advise."""
_SIMULATED = ("deaths", "infections", "susceptible", "Rt", "ward_occupied", "icu_occupied", "reporting_fraction")


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Deaths, infections, R(t) and bed use from a fit of ``deaths_problem``.

    Attributes:
        curves: a row for each ``date`` and ``variable``, with the ``median`` and the central 95% interval from
            ``lower`` to ``upper``. Every two weeks it also has ``ess_bulk`` and ``r_hat``.
        quantities: a row for each ``quantity``, with the columns of a run's summary: totals to the last day of the
            data, the peak of infections, the last R(t), and the realised and demographic IFRs as proportions.
    """

    curves: pd.DataFrame
    quantities: pd.DataFrame

    @property
    def unconverged(self) -> list[str]:
        """The quantities whose R-hat is above 1.01 or whose ESS is below 400."""
        table = self.quantities[self.quantities["quantity"] != "demographic_ifr"]
        good = (table["r_hat"] <= R_HAT_LIMIT) & (table[["ess_bulk", "ess_tail"]].min(axis=1) >= _ENOUGH_ESS)
        return table["quantity"][~good].tolist()

    @property
    def verdict(self) -> str:
        """A sentence on whether the quantities have converged, and what to do if not."""
        if self.unconverged:
            return (
                f"Not converged: {', '.join(self.unconverged)}. Do not rely on their intervals; go on with --resume "
                "and a higher --ess."
            )
        return (
            f"The totals, peaks and IFR have converged: R-hat is at most {self.quantities['r_hat'].max():.3f}, with at "
            f"least {self.quantities[['ess_bulk', 'ess_tail']].min().min():,.0f} effective draws."
        )


def constants(run: Run) -> dict[str, float]:
    """The value of everything that is constant in the model, at the best fit."""
    problem = run.problem.with_values(run.best.to_dict()).without_aliases()
    table = {symbol(item.id): sp.Float(item.nominal) for item in problem.parameters}
    changes = period_changes(problem, next(iter(problem.experiments)))[0]
    values = equations_of(problem.sbml).initial_values({item.id for item in problem.parameters}, changes)
    return {name.name: float(value) for name, value in table.items()} | {
        name: float(value.xreplace(table)) for name, value in values.items()
    }


def by_age(values: dict[str, float], name: str) -> Array:
    return np.array([values[f"{name}_{age}"] for age in FIRST_AGES])


def setting_of(run: Run) -> dict[str, float]:
    """The few numbers that tell one fit of a scan from another. Beds without a limit are infinite."""
    values = constants(run)
    clinical = (by_age(values, name) for name in ("N", "hospital", "intensive", "ward_fatality", "icu_fatality"))
    return {
        "population": float(by_age(values, "N").sum()),
        **{name: values[name] if values[name] < UNLIMITED_BEDS else math.inf for name in ("ward_beds", "icu_beds")},
        "reporting_fraction": values["reporting_fraction"],
        "severity": values["severity"],
        "demographic_ifr": demographic_ifr(*clinical),
        "immunity_days": 2 / values["R_rate"] if values["R_rate"] else math.inf,
    }


def has_outcomes(run: Run) -> bool:
    problem = run.problem
    return is_city(problem) and len(problem.experiments) == 1 and problem.time_origin is not None


def last_day(run: Run) -> int:
    """The model's time at the end of the data."""
    return math.ceil(run.problem.measurements.values["time"].max())


def deaths_outcomes(run: Run | PathLike) -> Outcomes:
    """Bands for deaths, infections, R(t) and beds in use, and totals and IFRs, from a fit of ``deaths_problem``.

    They are read from the run folder if it has them. Otherwise up to 1,000 draws are simulated, or up to 4,000 if those
    leave convergence in doubt. Severity and reporting fraction are taken as known.

    Args:
        run: the fit, or its folder.

    Returns:
        The daily curves and the totals. Look at its ``unconverged`` before relying on an interval.

    Raises:
        InputError: the run cannot be read, or is not a fit of one city's problem.
        SimulationError: the model cannot be compiled, or no draw can be simulated.
    """
    run = load_run(run)
    if not has_outcomes(run):
        raise InputError(f"{run.path or run.problem.name} is not a fit of one city by 'deaths fit'.")
    if run.path and all((run.path / name).is_file() for name in OUTCOME_FILES):
        curves = read_stored(run.path / OUTCOME_FILES[0], (0, 1))
        quantities = read_stored(run.path / OUTCOME_FILES[1], (0,))
        return Outcomes(curves.astype({"date": "datetime64[s]"}), quantities)
    chains = chain_array(run)
    for count in _DRAWS:
        places = np.linspace(0, chains.shape[1] - 1, min(chains.shape[1], math.ceil(count / len(chains))))
        outcomes = _simulate(run, chains[:, places.astype(int)])
        if not outcomes.unconverged or len(places) == chains.shape[1]:
            break
    return outcomes


def _simulate(run: Run, draws: Array) -> Outcomes:
    problem, setting = run.problem, setting_of(run)
    times, experiment = np.arange(last_day(run) + 1.0), next(iter(problem.experiments))
    values = simulate_formulas(problem, experiment, _SIMULATED, times, draws.reshape(-1, draws.shape[2]))
    values = values[: len(values) // len(draws) * len(draws)].reshape(len(draws), -1, *values.shape[1:])
    deaths, infections, susceptible, reproduction, ward, icu, reported = np.moveaxis(np.maximum(values, 0.0), 2, 0)
    daily_deaths, daily_infections = (np.maximum(np.diff(item, prepend=0.0), 0.0) for item in (deaths, infections))
    curves = {
        "reported_deaths": reported * daily_deaths,
        "deaths": daily_deaths,
        "cumulative_deaths": deaths,
        "infections": daily_infections,
        "cumulative_infections": infections,
        "susceptible_share": susceptible / setting["population"],
        "Rt": reproduction,
        "ward_beds_in_use": ward,
        "icu_beds_in_use": icu,
    }
    totals = {
        "deaths": deaths[..., -1],
        "reported_deaths": (reported * deaths)[..., -1],
        "infections": infections[..., -1],
        "infections_per_person": infections[..., -1] / setting["population"],
        "peak_daily_infections": daily_infections.max(axis=-1),
        "ward_bed_days": ward.sum(axis=-1),
        "icu_bed_days": icu.sum(axis=-1),
        "Rt_at_end": reproduction[..., -1],
        "realised_ifr": deaths[..., -1] / infections[..., -1],
    }
    quantities = summarise(np.stack(list(totals.values()), axis=-1), list(totals))
    fixed = dict.fromkeys(("median", "lower", "upper", "mean"), setting["demographic_ifr"])
    quantities = pd.concat([quantities, pd.DataFrame([{"parameter": "demographic_ifr", **fixed}])], ignore_index=True)
    dates = (np.datetime64(problem.time_origin) + (times - 1).astype("timedelta64[D]")).astype("datetime64[s]")
    table = pd.concat([_band(name, dates, item) for name, item in curves.items()], ignore_index=True)
    return Outcomes(table, quantities.rename(columns={"parameter": "quantity"}))


def _band(name: str, dates: Array, values: Array) -> pd.DataFrame:
    quantiles = np.quantile(values, list(QUANTILES.values()), axis=(0, 1))
    table = pd.DataFrame({"date": dates, "variable": name, **dict(zip(QUANTILES, quantiles, strict=True))})
    checked = np.arange(len(dates) - 1, 0, -STEP_DAYS)
    checked = checked[quantiles[1, checked] < quantiles[0, checked]]  # before the start there is nothing to converge
    mixed = mixing(values[:, :, checked])
    return table.join(pd.DataFrame({"ess_bulk": mixed.ess_bulk, "r_hat": mixed.r_hat}, index=checked))
