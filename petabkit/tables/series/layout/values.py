"""Which column holds the values, and which rows hold only their total."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.cells.numbers import NumberReader, is_either_way
from petabkit.tables.read import FRAME, name_key
from petabkit.tables.series.layout.region import no_such_region
from petabkit.tables.series.layout.table import PLACES, SeriesTable

_NOUNS = {"deaths": ("deaths", "death"), "cases": ("cases", "confirmed cases"), "vaccinated": ("people vaccinated",)}
_MORE_VALUES = (
    *("new cases", "daily cases", "weekly cases", "confirmed", "confirmed cases", "reported cases", "case count"),
    *("number of cases", "n cases", "incidence", "counts", "positive", "positives", "new deaths", "daily deaths"),
)
_MORE_DEATHS = ("reported deaths", "burials", "fatalities", "count", "weekly count", "n", "obs value")
_ALL_DEATHS = ("all cause", "all causes", "all cause deaths", "all deaths", "observed", "observed deaths", "dtotal")
RATE = re.compile(
    r"(?<![a-z])(per|rates?|pct|percent|share|ratio|mean|average|index)(?![a-z])|%|100k|million|positivity|prevalence"
)
_CODE = re.compile(r"(?<![a-z])(id|code|age|no|fips)(?![a-z])")
COUNT = re.compile("death|case|count|burial|admission|hospital|patient|icu")
_MARKED = re.compile(r"(-?[\d.,]*\d)(?: ?[*†‡]+| [bepr]{1,2}| ?\([epr]\))")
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
    others = (name for name in table.unused() if name_key(name) not in labels and not _CODE.search(name.casefold()))
    return [name for name in others if table.holds_numbers(name)]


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


def find_deaths(table: SeriesTable, register: bool = False) -> bool:
    """Whether a header says that its column counts deaths. Of new deaths and their total, the new are taken."""
    if "value" in table.named or "value" in table:
        return "value" in table
    new, total = (measure_column(table, "deaths", kind) for kind in ("new", "total"))
    plain, numeric = table.named_like(_NOUNS["deaths"]), numeric_columns(table)
    known = [total, *plain, new] if table.how.cumulative else [*plain, new, total]
    found = [*filter(None, known), *table.named_like(_MORE_DEATHS)]
    found += table.named_like(_ALL_DEATHS if register else ("excess deaths", "excess"))
    for name in table.named_like(("value", "outcome")):  # in a list of people, a code for what became of each
        found += [name] * any(re.match(r"\d\d", cell) for cell in table.table.cells[name].unique())
    worded = [name for name in numeric if re.search("death|dead|died|burial", name.casefold()) and name not in known]
    worded = [name for name in worded if not RATE.search(name.casefold()) and "smooth" not in name.casefold()]
    if not found and len(worded) == 1 and (len(numeric) == 1 or not register):
        found = worded
    if found and (others := [name for name in (worded if found[0] not in worded else numeric) if name != found[0]]):
        if found[0] == total and not register and not table.how.cumulative:
            raise table.table.error(f"{total!r} or {others[0]!r} could be meant. Give {table.flag} deaths=NAME.")
        if found[0] not in (*plain, new):
            table.note(f"took the deaths from {found[0]!r}. For another column, give {table.flag} deaths=NAME.")
    table.found["value"] = next(iter(found), None)
    return bool(found)


def plain_numbers(table: SeriesTable) -> None:
    """Take the marks of footnotes off counts, and ask what ``3.001`` is if nothing shows it."""
    raw, column = table.table, table["value"]
    written = raw.cells[column].unique()
    if marked := {cell: match[1] for cell in written if not cell.isdigit() and (match := _MARKED.fullmatch(cell))}:
        row = raw.cells[column].isin(marked).idxmax()
        table.note(
            f"read {raw.cells[column][row]!r} and the like without their marks, which may say provisional.", row, column
        )
        raw.cells = raw.cells.assign(**{column: raw.cells[column].replace(marked)})
    dotted = [cell for cell in written if "." in cell and not columns.is_missing(cell)]
    if not dotted:
        return
    if (
        raw.separator == ";"
        or raw.source == FRAME
        or not all(map(is_either_way, dotted))
        or NumberReader(raw, column).mark
    ):
        return
    for cell in (cell for cell in dotted if not cell.endswith(".000")):
        flag = table.option("decimal")
        advice = f"Give {flag} . for the one, or {flag} , for the other."
        message = f"{cell!r} could be a fraction or {cell.replace('.', '')}. {advice}"
        raise raw.error(message, (raw.cells[column] == cell).idxmax(), column)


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
    if undated_weeks := [cell for cell in raw.cells[times[0]].unique() if cell.endswith("W99")]:  # Eurostat's code
        table.keep(~raw.cells[times[0]].isin(undated_weeks).to_numpy(), "whose week is unknown")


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
