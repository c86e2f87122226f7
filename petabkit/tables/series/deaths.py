"""Daily deaths by region, from a long table or from one with a column for each region."""

from __future__ import annotations

import pandas as pd

from petabkit.errors import InputError, choices, warn
from petabkit.tables.cells import columns
from petabkit.tables.read import name_key
from petabkit.tables.roles import DATE_NAMES, SITE_NAMES, RoleTable

_DAILY = ("death", "daily deaths", "daily death", "new deaths", "reported deaths")
_COUNTS = (*_DAILY, "total deaths", "cumulative deaths", "count")
DEATH_ROLES = {"date": (*DATE_NAMES, "day"), "region": SITE_NAMES, "deaths": _COUNTS}


def find_region(wanted: str, regions: list[str], source: str) -> str:
    """Case, spaces and hyphens do not matter."""
    found = [wanted] if wanted in regions else [name for name in regions if name_key(name) == name_key(wanted)]
    if len(found) != 1:
        raise InputError(f"{source} has no region {wanted!r}. {choices(wanted, regions)}")
    return found[0]


def daily_deaths(table: RoleTable, cumulative: bool, only: list[str] | None = None) -> dict[str, pd.Series]:
    """For each region, or each of ``only``, its deaths on consecutive days."""
    cells, source = table.table.cells, table.table.source
    dates = columns.dates(table.table, table["date"])
    if "region" in table:
        labels = columns.labels(table.table, table["region"])
        places = {name: (table["deaths"], labels == name) for name in dict.fromkeys(labels)}
    else:
        others = [name for name in cells.columns if name not in table.found.values()]
        named = {"all": table["deaths"]} if "deaths" in table or not others else {name: name for name in others}
        places = {name: (column, pd.Series(True, cells.index)) for name, column in named.items()}
    if only is not None:
        lone = len(places) == len(only) == 1 and "all" in places
        places = {name: places["all" if lone else find_region(name, list(places), source)] for name in only}
    counts = {column: columns.counts(table.table, column) for column, _ in places.values()}
    result = {}
    for name, (column, rows) in places.items():
        days = dates[rows].sort_values(kind="stable")
        _require_consecutive(table, days)
        daily = _as_daily(table, counts[column][days.index], column, cumulative, name)
        result[name] = daily.set_axis(pd.DatetimeIndex(days))
    table.tell_notes()
    return result


def _require_consecutive(table: RoleTable, days: pd.Series) -> None:
    steps = days.diff().dt.days.iloc[1:]
    if len(wrong := steps.index[steps != 1]):
        row, step = wrong[0], int(steps[wrong[0]])
        gap = f"{step - 1} days are missing before {days[row]:%Y-%m-%d}. Every day needs a row, with 0 if nobody died."
        raise table.table.error(gap if step else "this date is in the table already.", row, table["date"])


def _as_daily(table: RoleTable, values: pd.Series, column: str, cumulative: bool, region: str) -> pd.Series:
    if not cumulative:
        if columns.looks_cumulative(values):
            message = (
                f"the deaths of {region} all but never fall, so they look cumulative. If they are, give --cumulative."
            )
            warn(table.table.fault(message, column=column))
        return values
    steps = values.diff().fillna(values.iloc[0])
    if (steps < 0).any():
        raise table.table.error(
            "the cumulative count falls here. Correct the earlier days.", (steps < 0).idxmax(), column
        )
    return steps
