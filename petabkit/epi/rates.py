"""The vaccination rate and the mortality rate of a compartmental model, from national series."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from petabkit.errors import InputError, warn
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions
from petabkit.tables.series.national import read_national
from petabkit.tables.series.options import series_options


@dataclass(frozen=True, eq=False)
class Rates:
    """Two rates of a compartmental model, per day. What the tables cannot give is None.

    Attributes:
        vaccination_rate: first doses per head of the whole population, averaged over the calendar days.
        mortality_rate: deaths per active case: the sum of the one over the sum of the other.
        vaccination: ``date``, ``vaccinated`` that day, and the smoothed ``rate``.
        mortality: ``date``, smoothed ``cases`` and ``deaths``, ``active`` cases, and their smoothed ratio, ``rate``.
    """

    vaccination_rate: float | None
    mortality_rate: float | None
    vaccination: pd.DataFrame | None
    mortality: pd.DataFrame | None


def _smoothed(values: pd.Series) -> pd.Series:
    return values.rolling(7, center=True, min_periods=1).mean()


def rates(
    tables: TableSource | Sequence[TableSource],
    *,
    country: str | None = None,
    population: float | None = None,
    start: str | dt.date | None = None,
    end: str | dt.date | None = None,
    active_days: int = 14,
    daily: bool = False,
    options: ReadOptions | None = None,
) -> Rates:
    """The vaccination rate and the mortality rate, or the one that the tables allow (Nabavi and Hussaini 2026).

    Cumulative reports are interpolated linearly and differenced, then smoothed by a centred 7-day mean. The mortality
    rate is too high where cases go unreported.

    Args:
        tables: people vaccinated, cases and deaths, in one table or several, such as Our World in Data's.
        country: the place to read from a table that has several.
        population: the number of people. The vaccination rate needs it, unless a table has it.
        start: the first day to use. By default the first of each series.
        end: the last day to use. By default the last of each series.
        active_days: for how long a case is active. The mortality rate is inversely proportional to it.
        daily: the tables hold each day's numbers, not running totals.
        options: how to read the tables, where they do not say so themselves; ``SeriesOptions`` can say more.

    Returns:
        The rates per day, with the daily tables behind them.

    Raises:
        InputError: a table or date cannot be read, a number is not above 0, two tables hold the same measure, neither
            rate can be had, the population is missing, or the period has no vaccinations or no active cases.
    """
    if active_days < 1 or (population is not None and not population > 0):
        raise InputError("--active-days and --population must be above 0.")
    first, last = (
        None if day is None else pd.Timestamp(parse_date(day, flag))
        for day, flag in ((start, "--start"), (end, "--end"))
    )
    series: dict[str, pd.Series] = {}
    how = series_options(options, region=country)
    for table in tables if isinstance(tables, list | tuple) else [tables]:
        found, stated = read_national(table, replace(how, cumulative=False) if daily else how)
        if twice := set(found) & set(series):
            raise InputError(f"Two of the tables hold {min(twice)}. Give only one.")
        series, population = series | {name: values[first:last] for name, values in found.items()}, population or stated
    vaccination = _vaccination(series["vaccinated"], population) if "vaccinated" in series else None
    mortality = (
        _mortality(series["cases"], series["deaths"], active_days) if {"cases", "deaths"} <= set(series) else None
    )
    if mortality is None and (vaccination is None or len(series) > 1):
        message = "The mortality rate needs both cases and deaths, and the vaccination rate the people vaccinated."
        if vaccination is None:
            raise InputError(f"{message} The tables hold {' and '.join(series) or 'no numbers'}.")
        warn(message)
    return Rates(
        None if vaccination is None else float(vaccination["rate"].mean()),
        None if mortality is None else float(mortality["deaths"].sum() / mortality["active"].sum()),
        vaccination,
        mortality,
    )


def _vaccination(vaccinated: pd.Series, population: float | None) -> pd.DataFrame:
    if population is None:
        raise InputError("The vaccination rate is per head, so give --population.")
    if vaccinated.empty:
        raise InputError("There are no vaccinations between --start and --end.")
    if vaccinated.sum() > population:
        warn(f"{vaccinated.sum():,.0f} vaccinated are more than the population. Are these doses rather than people?")
    table = pd.DataFrame({"vaccinated": vaccinated, "rate": _smoothed(vaccinated / population)})
    return table.rename_axis("date").reset_index()


def _mortality(cases: pd.Series, deaths: pd.Series, active_days: int) -> pd.DataFrame:
    frame = pd.DataFrame({"cases": cases, "deaths": deaths})
    if dropped := int(frame.isna().any(axis=1).sum()):
        warn(f"Cases and deaths cover different periods; {dropped:,} days that only one of them has are left out.")
    frame = frame.dropna().apply(_smoothed)
    frame["active"] = (frame["cases"] - frame["deaths"]).rolling(active_days, min_periods=1).sum()
    if not frame["active"].sum() > 0:
        raise InputError("There are no active cases in this period, so there is no mortality rate.")
    has_cases = frame["active"] > 1e-9  # a rolling sum leaves rounding error where it should be 0
    frame["rate"] = _smoothed(frame["deaths"] / frame["active"].where(has_cases)).where(has_cases)
    return frame.rename_axis("date").reset_index()
