"""Which column holds the values, and which rows hold only their total."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import name_key
from petabkit.tables.series.layout.region import no_such_region
from petabkit.tables.series.layout.table import PLACES, SeriesTable

_NOUNS = {"deaths": ("deaths", "death"), "cases": ("cases", "confirmed cases"), "vaccinated": ("people vaccinated",)}
_MORE_VALUES = (
    *("new cases", "daily cases", "weekly cases", "confirmed", "confirmed cases", "reported cases", "case count"),
    *("number of cases", "n cases", "incidence", "counts", "positive", "positives", "new deaths", "daily deaths"),
)
_MORE_DEATHS = ("reported deaths", "burials", "excess deaths", "excess", "count", "n")
RATE = re.compile(r"(?<![a-z])(per|rates?|pct|percent|share|ratio)(?![a-z])|%|100k|million")
TOTAL = re.compile(r"(?i)(grand |sub-?|sub |overall )?total[es]{0,2}\b.*|.+ total:?|(sum|summe|gesamt|all|overall):?")


def measure_column(table: SeriesTable, measure: str, kind: str) -> str | None:
    """The column of ``deaths``, ``cases`` or ``vaccinated`` whose header says that they are ``new`` or a ``total``."""
    words = ("new", "daily", "weekly", "monthly") if kind == "new" else ("total", "cumulative", "cum", "cumul")
    pairs = ((word, noun) for word in words for noun in (*_NOUNS[measure], measure))
    return next(iter(table.named_like(tuple(" ".join(pair[::way]) for pair in pairs for way in (1, -1)))), None)


def total_beside(table: SeriesTable) -> str | None:
    """The column with the running total of the values, if there is one."""
    measure = next((name for name in _NOUNS if name.removesuffix("s") in table["value"].casefold()), None)
    return measure and measure_column(table, measure, "total")


def numeric_columns(table: SeriesTable, selectors: Iterable[str] = ()) -> list[str]:
    """Those without a role that could be values."""
    labels = set(map(name_key, [*selectors, *PLACES, "year", "month", "week", "age", "id"]))
    return [name for name in table.unused() if name_key(name) not in labels and table.holds_numbers(name)]


def find_value(table: SeriesTable, selectors: Iterable[str]) -> bool:
    """Find the column of any series' values. Returns whether it is one only because no other column is left."""
    if table.look_for("value"):
        return False
    others = table.unused()
    if len(others) > 1:
        labels = set(map(name_key, [*selectors, *PLACES]))
        others = [name for name in others if name_key(name) not in labels]
    if len(others) == 1:
        table.found["value"] = others[0]
        return True
    if not table.look_for("value", _MORE_VALUES):
        raise no_values(table)
    return False


def find_deaths(table: SeriesTable) -> bool:
    """Whether a header says that its column counts deaths. Of new deaths and their total, the new are taken."""
    if "value" in table.named or "value" in table:
        return "value" in table
    new, total = (measure_column(table, "deaths", kind) for kind in ("new", "total"))
    plain = table.named_like(_NOUNS["deaths"])
    known = [total, *plain, new] if table.how.cumulative else [*plain, new, total]
    worded = [name for name in numeric_columns(table) if re.search("death|dead|died|burial", name.casefold())]
    worded = [name for name in worded if not RATE.search(name.casefold())]
    found = [*filter(None, known), *table.named_like(_MORE_DEATHS), *(worded if len(worded) == 1 else ())]
    for name in table.named_like(("value", "outcome")):  # in a list of people, a code for what became of each
        found += [name] * any(re.match(r"\d\d", cell) for cell in table.table.cells[name].unique())
    table.found["value"] = next(iter(found), None)
    return bool(found)


def no_values(table: SeriesTable) -> InputError:
    role, numeric = table.value_role, numeric_columns(table)
    if table.how.region and not table.region and len(numeric) > 1:
        return InputError(
            f"{no_such_region(table, numeric)} If the columns are not places, give {table.flag} {role}=NAME."
        )
    by_place = f", or with {table.option('region')} NAME if it is a place" * (len(numeric) > 1 and not table.region)
    return table.table.error(
        f"there is no {role} column. The header has: {', '.join(table.table.cells.columns[:15])}. Name it with "
        f"{table.flag} {role}=NAME{by_place}. {table.line_list_hint}"
    )


def drop_totals(table: SeriesTable, time_roles: tuple[str, ...]) -> None:
    """Leave out the rows that have a word such as "Total" in place of a time, or no time and the sum of the others."""
    raw, times = table.table, [table[role] for role in time_roles]

    def says_total(column: str, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        cells = raw.cells[column][rows]
        return cells.isin([cell for cell in cells.unique() if TOTAL.fullmatch(cell)]).to_numpy()

    is_total = np.any([says_total(column) for column in times], axis=0)
    if (undated := (raw.cells[times] == "").any(axis=1).to_numpy()).any():
        is_total[undated] |= np.any([says_total(column, undated) for column in raw.cells], axis=0)
    if "value" in table and (is_total.sum() == 1 or (undated[-1] and not is_total.any())):
        is_total |= _check_sum(
            table, is_total if is_total.any() else np.arange(len(undated)) == len(undated) - 1, is_total.any()
        )
    table.keep(~is_total, "which are totals")


def _check_sum(table: SeriesTable, row: np.ndarray, is_named: bool) -> np.ndarray:
    """The row, if it holds the sum of the others or the last of their running totals."""
    try:
        values = columns.numbers(table.table, table["value"], blanks=True, whole=True)
    except InputError:
        return row & False  # the fault is told when the values are read
    total, rest = values[row].iloc[0], values[~row]
    if np.isclose(total, [rest.sum(), rest.max() if is_named else np.nan]).any():
        return row
    if is_named and not np.isnan(total):
        message = f"this total is {total:,.10g}, but the other rows add up to {rest.sum():,.10g}. Are some missing?"
        table.note(message, values.index[row][0], table["value"])
    return row & False
