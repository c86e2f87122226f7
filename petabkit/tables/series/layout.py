"""Which columns of a series say where it was observed and what."""

from __future__ import annotations

from collections.abc import Iterable

import pandas as pd

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource, name_key
from petabkit.tables.repeats import Repeat, find_repeat
from petabkit.tables.roles import DATE_NAMES, SITE_NAMES, TESTED_NAMES, TIME_NAMES, ReadOptions, RoleTable, Selection
from petabkit.tables.series.timing import TIME_ROLES

_ROLES = {"date": DATE_NAMES, "time": TIME_NAMES, "site": SITE_NAMES}
_MEASURES = {
    "value": ("value", "positivity", "test positivity", "positive rate", "tpr", "rate", "count", "cases", "deaths"),
    "sd": ("sd", "sigma", "standard deviation", "se", "standard error"),
    "tested": TESTED_NAMES,
}
_MORE_VALUES = (
    *("new cases", "daily cases", "weekly cases", "confirmed", "confirmed cases", "reported cases", "case count"),
    *("number of cases", "n cases", "incidence", "counts", "positive", "positives"),
)
_PLACES = (
    *("country", "country name", "country region", "nation", "state", "state name", "province", "province state"),
    *("territory", "canton", "prefecture", "governorate", "department", "county", "zone", "municipality", "woreda"),
    *("community", "village", "locality", "hospital", "facility"),
)
"""Further names of the site column, from large places to small."""
LINE_LIST_HINT = "If each row is one case, give --series-line-list."


def open_series(source: TableSource, options: ReadOptions | None, flag: str) -> RoleTable:
    return RoleTable(source, _ROLES, options, on_demand={**_MEASURES, **TIME_ROLES}, flag=flag)


def place_columns(table: RoleTable) -> list[str]:
    """The columns without a role whose header names a kind of place."""
    headers = {name_key(name): name for name in table.unused()}
    return [headers[key] for key in map(name_key, _PLACES) if key in headers]


def find_value(table: RoleTable, selectors: Iterable[str]) -> bool:
    """Find the column of values. Returns whether it is one only because no other column is left."""
    if table.look_for("value"):
        return False
    others = table.unused()
    if len(others) > 1:
        labels = set(map(name_key, [*selectors, *place_columns(table)]))
        others = [name for name in others if name_key(name) not in labels]
    if len(others) == 1:
        table.found["value"] = others[0]
        return True
    if not table.look_for("value", _MORE_VALUES):
        try:
            table.require("value")
        except InputError as error:
            raise InputError(f"{error} {LINE_LIST_HINT}") from None
    return False


def select_with_sites(
    table: RoleTable, time_roles: tuple[str, ...], where: Selection | None, optional: bool, *, repeating: bool
) -> None:
    """Apply ``where``, and find the sites under a header such as ``country`` if there is no site column.

    Such a column must name several places, since a national series counts at every site. With ``repeating`` they must
    also share times: a ``state`` that goes from provisional to final is not a place.
    """
    cells, times = table.table.cells, [table[role] for role in time_roles]
    is_open = "site" not in table and "site" not in table.named
    places = [name for name in place_columns(table) if cells[name].nunique() > 1] if is_open else []
    if places and repeating and not cells.duplicated(times).any():
        message = f"the rows are taken as one series. To make a site of each value, give {table.flag} site={places[0]}."
        table.note(message, column=places[0])
        places = []
    by_role = {name: values for name, values in (where or {}).items() if name == "site" and places}
    table.select({name: values for name, values in (where or {}).items() if name not in by_role}, optional)
    if places:
        _choose_place(table, places, times)
    table.select(by_role, optional)


def _choose_place(table: RoleTable, places: list[str], times: list[str]) -> None:
    needed = [*times, table["value"]] if "value" in table else times
    cells = table.table.cells[(table.table.cells[needed] != "").all(axis=1)]  # without footnotes
    varied = [name for name in places if cells[name].nunique() > 1]
    filled = [name for name in varied or places if (cells[name] != "").all()]
    if not filled:
        if varied:
            message = "the cell is blank, so this column does not give the sites. If it should, fill in every cell."
            table.note(message, (cells[varied[0]] == "").idxmax(), varied[0])
        return
    apart = (name for name in filled if len(filled) == 1 or not cells.duplicated([name, *times]).any())
    table.found["site"] = next(apart, filled[0])
    if len(varied) > 1:
        table.note(f"took the sites from {table['site']!r}. For another column, give {table.flag} site=NAME.")


def for_site(
    table: RoleTable, site: str, where: Selection | None, hold_out: Selection | None
) -> tuple[Selection | None, Selection | None]:
    """The two selections as they apply to a table whose rows are all given one site."""

    def names_it(selection: Selection) -> bool:
        wanted = [selection["site"]] if isinstance(selection["site"], str) else selection["site"]
        return columns.tidy_name(site).casefold() in (columns.tidy_name(name).casefold() for name in wanted)

    if where and "site" in where and not names_it(where):
        raise table.table.error(f"--where selects other sites than this series', {site!r}. Leave the series out.")
    if hold_out and "site" in hold_out and not names_it(hold_out):
        hold_out = None
    table.table.cells["site"] = site  # only for them to match: it has no role, and tells no rows apart
    return where, hold_out


def sites(table: RoleTable, name: str | None = None) -> pd.Series:
    """Each row's site, or a blank. ``name`` is the site of all rows."""
    if "site" not in table:
        return pd.Series(columns.tidy_name(name or ""), table.table.cells.index, dtype=object)
    if name:
        raise table.table.error(
            f"the series is given the site {name!r}, but this column names sites too. Leave out one of the two; "
            f"{table.flag} site= leaves out the column.",
            column=table["site"],
        )
    return columns.labels(table.table, table["site"])


def replicates(table: RoleTable, keys: pd.DataFrame, may_pool: bool = False) -> Repeat | None:
    """The rows that repeat a site and time. It is an error if a column tells them apart, unless they ``may_pool``."""
    repeat = find_repeat(table, keys)
    if repeat and repeat.column and not may_pool:
        message = f"this row has the time of row {repeat.earlier}, and {repeat.advice(table.flag)}"
        if name_key(repeat.column) == "year" and "time" in table:
            message += f" If the times are weeks or months of it, give {table.flag} week=NAME or month=NAME."
        raise table.table.error(message, repeat.row)
    return repeat
