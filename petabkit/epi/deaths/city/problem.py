"""The PEtab problem that fits the age-structured model to one series of deaths."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from petabkit.epi.deaths.city.model import LEAD_DAYS, MODEL_ID, STEP_DAYS, city_sbml, step_capacity
from petabkit.epi.deaths.city.setting import UNLIMITED_BEDS, Setting
from petabkit.errors import InputError, warn
from petabkit.files import PathLike, require_free, write_folder
from petabkit.problem.building.assembly import describe_row
from petabkit.problem.definition import (
    START_COLUMN,
    Condition,
    Measurements,
    Observable,
    Parameter,
    Period,
    Prior,
    Problem,
)
from petabkit.problem.exchange.equivalence import require_same
from petabkit.problem.exchange.export import standard_files
from petabkit.problem.load import load_files
from petabkit.problem.model.equations import equations_of
from petabkit.problem.petab.write import problem_files
from petabkit.tables.ages import read_contacts, read_pyramid
from petabkit.tables.read import TableSource
from petabkit.tables.roles import Input, ReadOptions
from petabkit.tables.series.counts import Counts, read_deaths
from petabkit.tables.series.options import series_options

OBSERVABLE = "reported_deaths"
_LONGEST_DAYS = 1300
"""A longer series is more likely a register of all deaths, and would need about 100 steps in R(t)."""


def is_city(problem: Problem) -> bool:
    return equations_of(problem.sbml).model.getId() == MODEL_ID


def deaths_problem(
    deaths: TableSource,
    population: TableSource | Input,
    contacts: TableSource | np.ndarray,
    out: PathLike | None = None,
    *,
    total: float | None = None,
    ward_beds: float | None = None,
    icu_beds: float | None = None,
    severity: float | None = None,
    ifr: float | None = None,
    reporting_fraction: float = 1.0,
    immunity_days: float = math.inf,
    dispersion: float = 2.0,
    cumulative: bool = False,
    weeks: str | None = None,
    row_order: bool = False,
    options: ReadOptions | None = None,
    region: str | None = None,
) -> Problem:
    """The age-structured SEIR model of one city, as a problem for ``fit``.

    The model is that of squire 0.7.0 (Walker et al. 2020) as McCabe et al. (2023) use it, with COVID-19's clinical
    values and Erlang-2 durations. The problem estimates the start of the epidemic, R0, and a random walk in R(t) with a
    step every 14 days. Deaths are negative binomial, and rows before the first death are not used.

    Args:
        deaths: counts by day, week or any mixture of intervals, as a file or a frame.
        population: people, or their proportions of ``total``, in age bands of five years or less up to 80+.
        contacts: daily contacts between 16 or 17 five-year bands; a row is the person who reports them.
        out: a new or empty folder, to write the problem as standard PEtab. By default nothing is written.
        total: the number of people, to which ``population`` is scaled. By default it is taken as it stands.
        ward_beds: the number of ward beds. Give both kinds of bed or neither; without them nobody is refused one.
        icu_beds: the number of intensive care beds.
        severity: a factor on the fatality of treated cases, which is then capped at 0.95. By default none is applied.
        ifr: in place of ``severity``, the demographic infection fatality ratio that it should give, as a proportion.
        reporting_fraction: the proportion of all the epidemic's deaths that are in ``deaths``.
        immunity_days: the mean time until immunity is lost. By default it never is.
        dispersion: the size of the negative binomial for one day; a week has seven times that.
        cumulative: ``deaths`` holds running totals.
        weeks: whether the dates of a weekly series are each week's ``last`` day or its ``first``. By default the last,
            unless the header says "start".
        row_order: take the 17 rows of ``population`` by position, and ignore their labels.
        options: how to read ``deaths``, where it does not say so itself; ``SeriesOptions`` can say more.
        region: the place to read from a table that has several.

    Returns:
        The problem. Its time is in days, and the day of the first death ends at time 56.

    Raises:
        InputError: a table cannot be read, a number is out of range, only one kind of bed is given, ``severity`` and
            ``ifr`` are both given, the series has fewer than three rows or more than 1,300 days from its first death,
            or ``out`` is in use.
    """
    if out is not None:
        require_free(Path(out))
    if (ward_beds is None) != (icu_beds is None):
        raise InputError("Give both --ward-beds and --icu-beds, or neither for unlimited beds.")
    if severity is not None and ifr is not None:
        raise InputError("--severity and --ifr set the same thing. Give one.")
    series = read_deaths(deaths, series_options(options, region=region, cumulative=cumulative, weeks=weeks), whole=True)
    ward, icu = (UNLIMITED_BEDS if count is None else count for count in (ward_beds, icu_beds))
    people = read_pyramid(population, total, row_order)
    setting = Setting(people, read_contacts(contacts), ward, icu, severity, reporting_fraction, immunity_days)
    name = "deaths" if isinstance(deaths, pd.DataFrame) else Path(deaths).stem
    problem = city_problem(name, setting if ifr is None else setting.with_ifr(ifr), series, dispersion)
    if out is not None:
        require_same(problem, load_files(files := standard_files(problem, [])[0], name))
        write_folder(Path(out), files)
    return problem


def city_problem(
    name: str,
    setting: Setting,
    series: Counts,
    dispersion: float = 2.0,
    note: str = "",
) -> Problem:
    if not 0 < dispersion < math.inf:
        raise InputError(f"--dispersion must be above 0, not {dispersion:g}.")
    counts = series.counts[series.counts.cumsum() > 0]
    if len(counts) < 3:
        raise InputError(f"{series.source} has fewer than three rows from its first death on, too few to fit.")
    lengths = series.lengths[counts.index].to_numpy()
    if lengths[0] > 2 * (LEAD_DAYS - 1):
        raise InputError(f"{series.source}: the first deaths are of {lengths[0]} days together, too long to date them.")
    first_death = counts.index[0] - pd.Timedelta(days=lengths[0] // 2)
    days = (counts.index - first_death).days.to_numpy()
    if days[-1] > _LONGEST_DAYS:
        raise InputError(
            f"{series.source} spans {days[-1]:,} days from its first death, on {counts.index[0]:%Y-%m-%d}, and the "
            f"model takes {_LONGEST_DAYS:,}. It needs the deaths of the epidemic alone: see 'deaths excess'."
        )
    _check_scale(setting, counts.sum(), series.source)
    origin = (first_death - pd.Timedelta(days=LEAD_DAYS - 1)).date()
    times, extras = days + LEAD_DAYS + 0.0, [describe_row({"time": day + LEAD_DAYS - 1}, origin) for day in days]
    if (lengths == 1).all():  # the rate at noon stands for the day
        times, expected, label = times - 0.5, "death_rate", "Reported deaths a day"
    elif (lengths == 7).all():
        expected, label = "weekly_deaths", "Reported deaths a week"
    else:
        expected, label = "incidence(deaths)", "Reported deaths, each over its own interval"
        extras = [item | {START_COLUMN: f"{start:g}"} for item, start in zip(extras, times - lengths, strict=True)]
    rows = [
        (OBSERVABLE, "city_wide", time, count, (), (float(dispersion * length),))
        for time, count, length in zip(times, counts, lengths, strict=True)
    ]
    noise = f"noiseParameter1_{OBSERVABLE}"
    formula = f"reporting_fraction * max({expected}, 0) + 1e-6"
    observable = Observable(OBSERVABLE, formula, noise, "negative-binomial", "lin", (), (noise,), label)
    steps = math.ceil((days[-1] + 16) / STEP_DAYS)
    problem = Problem(
        name,
        1,
        city_sbml(setting, steps, note),
        _parameters(setting, steps),
        {OBSERVABLE: observable},
        {"city_wide": Condition("city_wide", {})},
        {"city_wide": (Period(0.0, ("city_wide",)),)},
        Measurements.from_rows(rows, extras),
    )
    return load_files(problem_files(problem), name)


def _check_scale(setting: Setting, reported: float, source: str) -> None:
    deaths, most = reported / setting.reporting_fraction, setting.demographic_ifr * setting.people.sum()
    if deaths > 3 * most:
        warn(
            f"{source} implies {deaths:,.0f} deaths, but if all {setting.people.sum():,.0f} people were infected and "
            f"treated, {most:,.0f} would die. Check the population, --reporting-fraction and --cumulative."
        )


def _parameters(setting: Setting, steps: int) -> tuple[Parameter, ...]:
    """Steps past the data are in the table too, fixed at 0, since which rows it has decides what is compiled."""
    wide, step = Prior("normal", (3.0, 1.0)), Prior("normal", (0.0, 0.2))
    walk = [
        Parameter(f"rho_{number}", 0.0, True, -5.0, 5.0, "lin", step, step, f"Step {number} of R(t)")
        if number <= steps
        else Parameter(f"rho_{number}", 0.0, False, name=f"Step {number} of R(t), past the data")
        for number in range(1, step_capacity(steps) + 1)
    ]
    fixed: Mapping[str, tuple[float, str]] = {
        "reporting_fraction": (setting.reporting_fraction, "Share of deaths that are reported"),
        "ward_beds": (setting.ward_beds, "Ward beds"),
        "icu_beds": (setting.icu_beds, "Intensive care beds"),
    }
    return (
        Parameter("start_day", -35.0, True, -55.0, -10.0, name="Start of the epidemic, in days after the first death"),
        Parameter("R0", 2.0, True, 1.6, 5.6, "lin", wide, wide, "Basic reproduction number"),
        *walk,
        *(Parameter(name, value, False, name=label) for name, (value, label) in fixed.items()),
    )
