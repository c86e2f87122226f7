"""One place's deaths by date, from registers and bulletins, with their duplicates, gaps and corrections."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.errors import InputError, choices
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import SITE_NAMES, ReadOptions, RoleTable
from petabkit.tables.series.deaths import DEATH_ROLES

_DATES = ("week", "week ending", "week starting", "date of death", "date of burial", "burial date")
_COUNTS = ("burials", "weekly deaths", "excess deaths", "excess", "n")
_ROLES = {"date": (*DEATH_ROLES["date"], *_DATES), "deaths": (*DEATH_ROLES["deaths"], *_COUNTS)}
_REGISTER_ROLES = {**_ROLES, "site": (*SITE_NAMES, "cemetery", "cemetery code")}
WEEKS = ("last", "first")


@dataclass(frozen=True, eq=False)
class DeathSeries:
    source: str
    counts: pd.Series
    """By date, in order. A week is dated by its last day."""
    days: int = 1
    """That each count covers: 1 or 7."""

    def by_day(self) -> pd.Series:
        """Every day from the first to the last, with a week's count spread evenly, and 0 where there is none."""
        counts = self.counts / self.days
        spread = pd.concat([counts.shift(-back, "D") for back in range(self.days)]).sort_index()
        return spread.asfreq("D", fill_value=0.0)


def _dated(table: RoleTable, values: pd.Series, weeks: str | None, repeats: str) -> DeathSeries:
    """``repeats`` says what rows of one date mean: parts to ``add``, ``news`` to add and mention, or one ``total``."""
    if weeks not in (None, *WEEKS):
        raise InputError(f"--weeks cannot be {weeks!r}. {choices(str(weeks), WEEKS)}")
    raw, column = table.table, table["date"]
    dates = columns.dates(raw, column)
    again = dates.index[dates.duplicated()]
    if repeats == "total" and len(clash := dates.index[values != values.groupby(dates).transform("first")]):
        raise raw.error("this date is in the table already, with another total.", clash[0], column)
    if repeats == "news" and len(again):
        message = f"{len(again)} rows repeat a date, first {dates[again[0]]:%Y-%m-%d}. Their counts were added up."
        raw.notes.append(str(raw.fault(message, again[0], column)))
    counts = values.groupby(dates).agg("first" if repeats == "total" else "sum").rename_axis("date").rename("deaths")
    steps = np.diff(counts.index).astype("timedelta64[D]").astype(int)
    is_weekly = len(steps) > 1 and not (steps % 7).any()
    if not is_weekly and (weeks or (len(steps) > 1 and np.median(steps) >= 7)):
        odd = counts.index[1:][steps % 7 > 0] if weeks or np.median(steps) == 7 else []
        uneven = "this date is not a whole number of weeks after the one before."
        message = uneven if len(odd) else "the rows are neither days nor weeks."
        raise raw.error(message, (dates == odd[0]).idxmax() if len(odd) else None, column)
    if not is_weekly:
        return DeathSeries(raw.source, counts)
    if weeks is None:
        weeks = "first" if "start" in column.casefold() else "last"
        raw.notes.append(f"{raw.source}: read as weekly totals, each dated by its week's {weeks} day. See --weeks.")
    return DeathSeries(raw.source, counts.shift(6, "D") if weeks == "first" else counts, 7)


def _note_gaps(table: RoleTable, series: DeathSeries, meaning: str) -> None:
    missing = series.counts.asfreq(f"{series.days}D").index.difference(series.counts.index)
    if len(missing):
        unit = "days" if series.days == 1 else "weeks"
        table.table.notes.append(
            f"{series.source}: {len(missing):,} {unit} have no count, first {missing[0]:%Y-%m-%d}. {meaning}"
        )


def _counts(table: RoleTable) -> pd.Series:
    values = columns.counts(table.table, table["deaths"], blanks=True)
    table.keep(values.notna().to_numpy(), "whose count is blank")
    return values.dropna()


def _check_cumulative(table: RoleTable, series: DeathSeries) -> None:
    if columns.looks_cumulative(series.counts):
        message = "the deaths all but never fall, so they look cumulative. If they are, give --cumulative."
        table.table.notes.append(str(table.table.fault(message, column=table["deaths"])))


def read_death_series(
    source: TableSource,
    cumulative: bool = False,
    weeks: str | None = None,
    options: ReadOptions | None = None,
    gaps: str = "They count as unknown, not as 0.",
) -> DeathSeries:
    """Whole counts. A date without a row stays without one; ``gaps`` tells the user what follows from that."""
    table = RoleTable(source, _ROLES, options)
    series = _dated(table, _counts(table), weeks, "total" if cumulative else "news")
    if cumulative:
        totals = series.counts.asfreq(f"{series.days}D")
        if len(falls := series.counts.index[series.counts.diff() < 0]):
            message = f"the cumulative count falls on {falls[0]:%Y-%m-%d}. Correct the earlier days."
            raise table.table.error(message, column=table["deaths"])
        series = DeathSeries(series.source, (totals - totals.shift(fill_value=0.0)).dropna(), series.days)
    else:
        _check_cumulative(table, series)
    _note_gaps(table, series, gaps)
    table.tell_notes()
    return series


def read_register(source: TableSource, weeks: str | None = None, options: ReadOptions | None = None) -> pd.Series:
    """Deaths of all causes on each day, summed over sites. Without a column of counts, each row is one death."""
    table = RoleTable(source, _REGISTER_ROLES, options)
    for role in ("date", "site") if "site" in table else ("date",):
        table.keep(~table.table.cells[table[role]].map(columns.is_missing).to_numpy(dtype=bool), f"without a {role}")
    is_list = "deaths" not in table
    if is_list and (options is None or "deaths" not in options.columns):
        keys = table.table.cells[[table[role] for role in ("date", "site") if role in table]]
        if not keys.duplicated().any():  # a row a day: there is a count, under a name that is not known
            table.require("deaths")
        table.table.notes.append(
            f"{table.table.source}: found no column of counts, so each row is one death. Or give --column deaths=NAME."
        )
    values = pd.Series(1.0, table.table.cells.index) if is_list else _counts(table)
    series = _dated(table, values, weeks, "add" if is_list or "site" in table else "news")
    if not is_list:
        _check_cumulative(table, series)
    _note_gaps(table, series, "They count as 0.")
    table.tell_notes()
    return series.by_day()


def read_cumulative_excess(source: TableSource, options: ReadOptions | None = None) -> pd.Series:
    """The excess of each day after the first, from running totals that may fall and be negative."""
    table = RoleTable(source, _ROLES, options)
    values = columns.numbers(table.table, table["deaths"], blanks=True)
    table.keep(values.notna().to_numpy(), "whose total is blank")
    totals = DeathSeries(table.table.source, _dated(table, values.dropna(), None, "total").counts)
    _note_gaps(table, totals, "The change across each gap is spread evenly.")
    table.tell_notes()
    return totals.counts.asfreq("D").interpolate().diff().iloc[1:]
