"""Tables with a column for each period or each place, made long."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from petabkit.tables.cells import columns, periods
from petabkit.tables.cells.dates import is_date, month_number
from petabkit.tables.series.layout.table import SeriesTable

_LEAST_HEADERS = 2
_MOST_SAMPLED = 300


def _as_period(header: str) -> str:
    """Without a footnote's mark, or what R's ``read.csv`` does to a header: it makes ``X1.22.20`` of ``1/22/20``."""
    header = re.sub(r"\s*([*†‡]+|\(.*\)|\[.*\]| p| prov[a-z]*\.?)$", "", header, flags=re.IGNORECASE)
    return header[1:].replace(".", "/") if re.fullmatch(r"X\d[\d.]*", header) else header


def _kind(header: str) -> str | None:
    text = _as_period(header).casefold()
    if re.fullmatch(r"(19|20)\d\d", text):
        return "year"
    if month_number(text.removesuffix(".")):
        return "month"
    if re.fullmatch(r"(w|wk|week) ?\d\d?", text):
        return "week"
    return "date" if is_date(text) or periods.week_label(text) or periods.month_label(text, True) else None


def period_headers(table: SeriesTable) -> tuple[str, list[str]]:
    """The role and the names of the columns whose header is a date, or a year, month or week; perhaps none."""
    kinds = {name: _kind(name) for name in table.unused()}
    found = {role: [name for name in kinds if kinds[name] == role] for role in ("date", "year", "month", "week")}
    numbers = [name for name in kinds if name.isdigit() and int(name) <= 53]
    if len(numbers) >= 12 and list(map(int, numbers)) == list(range(1, len(numbers) + 1)):
        found["month" if len(numbers) == 12 else "week"] = numbers
    role = max(found, key=lambda key: len(found[key]))
    is_dated = "date" in table or "value" in table or len(found[role]) < _LEAST_HEADERS
    return role, [] if is_dated else found[role]


def lengthen_periods(table: SeriesTable) -> None:
    """Give each cell under a period a row. Years across the header go with weeks or months down the side."""
    role, headers = period_headers(table)
    if not headers:
        return
    raw = table.table
    last = list(raw.cells.columns).index(headers[-1])
    between = raw.cells.columns[list(raw.cells.columns).index(headers[0]) : last].difference(headers, sort=False)
    if role == "date" and len(odd := [name for name in between if re.search(r"\d\D+\d", name)]):
        raise raw.error("this header is not a date, as those beside it are.", column=odd[0])
    for name in (name for name in table.unused() if name not in headers and re.search(r"(19|20)\d\d", name)):
        table.note("this column is not read, since its header is not a period as the others are.", column=name)
    everyone = raw.cells if raw.unselected is None else raw.unselected
    sample = everyone[headers].iloc[:: 1 + len(everyone) // _MOST_SAMPLED].replace(r"[\s,.']", "", regex=True)
    numbers = pd.to_numeric(pd.Series(sample.to_numpy().ravel()), errors="coerce").to_numpy().reshape(sample.shape)
    table.runs_elsewhere = role == "date" and columns.looks_cumulative(np.diff(numbers))
    labels = [_as_period(name) for name in headers]
    name = "month" if role == "date" and all(periods.month_label(cell, True) for cell in labels) else role
    lengthen(table, headers, name, labels)
    table.found[role] = name
    if role != "year":
        table.named = {**table.named, role: name}
    if role == "date" and all(map(is_date, labels)):
        _require_order(table, len(headers))


def lengthen(table: SeriesTable, headers: list[str], name: str, labels: list[str]) -> None:
    """Put these columns one below the other as the values, with their ``labels`` in the column ``name``."""
    raw, width = table.table, len(headers)
    rows, kept = raw.cells.index, [item for item in raw.cells if item not in (*headers, name, "value")]
    kept = [item for item in kept if item in table.found.values() or _is_label(table, item)]
    cells = {item: np.repeat(raw.cells[item].to_numpy(), width) for item in kept}
    cells |= {name: np.tile(np.array(labels, dtype=object), len(rows)), "value": raw.cells[headers].to_numpy().ravel()}
    raw.cells = pd.DataFrame(cells, -1 - np.arange(len(rows) * width), dtype=object)
    raw.origin = lambda index: (int(rows[(-1 - index) // width]), headers[(-1 - index) % width])
    table.found["value"], table.value_is_place = "value", True


def _is_label(table: SeriesTable, column: str) -> bool:
    """Other numbers beside the values, such as their total or a latitude, are of no use."""
    return not table.holds_numbers(column) or bool(re.search("year|yr|month|week|wk|age|code|id$", column.casefold()))


def _require_order(table: SeriesTable, width: int) -> None:
    steps = np.sign(columns.dates(table.table, table["date"]).iloc[:width].diff().dt.days.iloc[1:])
    if len(wrong := steps.index[steps != steps.mode().max()]):
        raise table.table.error(
            "the dates across the header are out of order here. A spreadsheet may have swapped day and month in some; "
            "use the file as it was downloaded.",
            column=table.table.fault("", wrong[0]).column,
        )
