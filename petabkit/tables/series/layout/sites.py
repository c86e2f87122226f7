"""The sites of a series, and the rows that repeat a time at one."""

from __future__ import annotations

import pandas as pd

from petabkit.tables.cells import columns
from petabkit.tables.read import name_key
from petabkit.tables.repeats import Repeat, find_repeat
from petabkit.tables.roles import Selection
from petabkit.tables.series.layout.table import PLACES, SeriesTable
from petabkit.tables.series.layout.values import TOTAL


def select_with_sites(
    table: SeriesTable, time_roles: tuple[str, ...], where: Selection | None, optional: bool, *, repeating: bool
) -> None:
    """Apply ``where``, and find the sites under a header such as ``country`` if there is no site column.

    Such a column must name several places, since a national series counts at every site. With ``repeating`` they must
    also share times: a ``state`` that goes from provisional to final is not a place.
    """
    cells, times = table.table.cells, [table[role] for role in time_roles]
    is_open = "site" not in table and "site" not in table.named
    places = [name for name in table.named_like(PLACES) if cells[name].nunique() > 1] if is_open else []
    if places and repeating and not cells.duplicated(times).any():
        message = f"the rows are taken as one series. To make a site of each value, give {table.flag} site={places[0]}."
        table.note(message, column=places[0])
        places = []
    by_role = {name: values for name, values in (where or {}).items() if name == "site" and places}
    table.select({name: values for name, values in (where or {}).items() if name not in by_role}, optional)
    if places:
        _choose_place(table, places, times)
    table.select(by_role, optional)
    if "site" in table and len(names := table.table.cells[table["site"]].unique()) > 2:
        is_total = table.table.cells[table["site"]].isin([name for name in names if TOTAL.fullmatch(name)])
        table.keep(~is_total.to_numpy(), "which are totals of the sites")


def _choose_place(table: SeriesTable, places: list[str], times: list[str]) -> None:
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
    table: SeriesTable, site: str, where: Selection | None, hold_out: Selection | None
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


def sites(table: SeriesTable, name: str | None = None) -> pd.Series:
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


def replicates(table: SeriesTable, keys: pd.DataFrame, may_pool: bool = False) -> Repeat | None:
    """The rows that repeat a site and time. It is an error if a column tells them apart, unless they ``may_pool``."""
    repeat = find_repeat(table, keys)
    if repeat and repeat.column and not may_pool:
        message = (
            f"this row has the time of row {repeat.earlier}, and {repeat.advice(table.flag, table.option('where'))}"
        )
        if name_key(repeat.column) == "year" and "time" in table:
            message += f" If the times are weeks or months of it, give {table.flag} week=NAME or month=NAME."
        raise table.table.error(message, repeat.row)
    return repeat
