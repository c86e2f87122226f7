"""Merged cells, which a spreadsheet saves as one label with blanks below it."""

from __future__ import annotations

import re

import pandas as pd

from petabkit.tables.series.layout.region import place_columns
from petabkit.tables.series.layout.table import SeriesTable

_TIME = re.compile(r"(?i)date|year|month|week|time")


def fill_down(table: SeriesTable) -> None:
    """Fill in the largest places, the years or the dates, where their blanks have the pattern of merged cells."""
    raw, places = table.table, place_columns(table)
    for column in [*places[:1], *filter(_TIME.search, raw.cells.columns)]:
        cells = raw.cells[column]
        if not cells.iloc[0] or not (is_blank := cells == "").any():
            continue
        filled = cells.mask(is_blank).ffill()
        if not (_are_nested(raw.cells[places], filled) if column in places else _are_blocks(cells, column)):
            continue
        labels = [
            name for name in raw.cells if name != column and (_TIME.search(name) or not table.holds_numbers(name))
        ]
        beside = raw.cells.loc[is_blank & ((raw.cells != "").sum(axis=1) > 1), labels]  # not a footnote, nor a total
        rows = beside.index[(beside != "").any(axis=1) & ~beside.isin(["Total", "total", "TOTAL"]).any(axis=1)]
        if len(rows):
            raw.cells = raw.cells.assign(**{column: filled.where(cells.index.isin(rows), cells)})
            message = f"took the blank cells, {len(rows):,} in all, to repeat the one above, as merged cells do."
            table.note(message, rows[0], column)


def _are_nested(places: pd.DataFrame, filled: pd.Series) -> bool:
    """Whether each large place is named once, or each small one is always under or beside the same name."""
    large = places.iloc[:, 0]
    if large[large != ""].is_unique:
        return True
    if places.shape[1] == 1:
        return False
    small = places.iloc[:, 1]
    return all(item[small != ""].groupby(small).nunique().max() == 1 for item in (filled, large))


def _are_blocks(cells: pd.Series, header: str) -> bool:
    """Years head blocks of any length, and other times blocks of one length."""
    named = cells[cells != ""]
    if header.casefold() == "year":
        return 2 * len(named) < len(cells) and bool(named.ne(named.shift()).all())
    sizes = cells.groupby((cells != "").cumsum()).size()
    is_time = bool(re.search(r"\d\D+\d", named.iloc[0]))
    return is_time and named.is_unique and len(sizes) > 2 and sizes.iloc[:-1].nunique() == 1 < sizes.iloc[0]
