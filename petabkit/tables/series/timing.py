"""When each row of a series is: its date, time, week or month, or its start and end."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from petabkit.tables.cells import columns, periods
from petabkit.tables.cells.dates import is_date, month_number
from petabkit.tables.cells.numbers import NumberReader
from petabkit.tables.read import name_key
from petabkit.tables.roles import RoleTable


def _combined(words: tuple[str, ...]) -> tuple[str, ...]:
    """``start date``, ``week start``, ``week start date`` and the like."""
    heads = ("", "week", "period", "interval", "month")
    names = [f"{head} {word} {tail}".strip() for word in words for head in heads for tail in ("", "date")]
    return (*names, *(name for word in words for name in (f"date {word}", f"{word} time", f"{word} of week")))


TIME_ROLES = {
    "start": (*_combined(("start", "starting", "begin", "beginning", "commencing", "from")), "first day", "week of"),
    "end": (*_combined(("end", "ending", "ended", "to")), "last day", "until"),
    "week": (
        *("wk", "week number", "week no", "week num", "week of year", "year week", "calendar week", "iso week"),
        *("iso year week", "year week iso", "epiweek", "epi wk", "epidemiological week", "mmwr week", "cdc week"),
    ),
    "month": ("year month", "month year", "month number", "calendar month"),
    "year": ("yr", "iso year", "epi year", "epidemiological year", "mmwr year"),
}
_SAYS_START = re.compile(r"(^|week|wk|period|interval|month|date)(start|begin|commenc|from(date)?$)|firstday|^weekof$")
_SAYS_END = re.compile(r"^end|(week|wk|period|interval|month|date)(end|to$)|^to(date)?$|lastday|until")


@dataclass(frozen=True, eq=False)
class Timing:
    """Each row's label as the interval (``lower``, ``upper``].

    With dates the two are counted in days from 1970-01-01, so that day d is (d - 1, d]. A numeric time is both.
    """

    kind: str
    """``number``, ``date``, ``week``, ``month``, or ``span`` for a start and an end."""
    column: str
    lower: pd.Series
    upper: pd.Series
    dated: bool = True

    def rows(self, index: pd.Index) -> Timing:
        return replace(self, lower=self.lower.loc[index], upper=self.upper.loc[index])

    def text(self, value: float) -> str:
        return periods.day_text(value) if self.dated else f"{value:g}"

    def as_column(self, values: pd.Series) -> dict[str, pd.Series]:
        """``date`` or ``time``."""
        return {"date": values.astype("int64").mul(86400).astype("datetime64[s]")} if self.dated else {"time": values}

    @property
    def side(self) -> str | None:
        """``start`` or ``end``, if the header says which of its interval a row's date is."""
        key = name_key(self.column)
        return "start" if _SAYS_START.search(key) else "end" if _SAYS_END.search(key) else None


def find_time(table: RoleTable, spans: bool) -> tuple[str, ...]:
    """The roles that say when a row is. ``spans`` is whether a start and an end are preferred to a date."""
    named = [role for role in ("start", "end", "week", "month", "date", "time") if table.named.get(role)]
    usual = [role for role in ("date", "time") if role in table]
    may_span = bool({"start", "end"} & set(named)) or (not named and (spans or not usual))
    if may_span and all([table.look_for("start"), table.look_for("end")]):
        return "start", "end"
    if named == ["time"] and "date" in table:
        table.note(f"the dates are used, not {table['time']!r}. To use those times, give {table.flag} date= as well.")
        return ("date",)
    if usual == ["time"] and named in ([], ["time"]) and (unit := _stated_unit(table)):
        table.found[unit] = table.found.pop("time")
        return unit, "year"
    role = next(iter(named or usual), None) or next(filter(table.look_for, ("end", "start", "week", "month")), None)
    if role in ("week", "month") and table.look_for("year"):
        return role, "year"
    if role == "time" and not named and _is_day_of_month(table):
        return "time", "month", "year"
    dates = [name for name in table.unused() if re.search(r"(?<![a-z])date|date(?![a-z])", name.casefold())]
    if role is None and len(dates) == 1 and "date" not in table.named:
        table.found["date"] = dates[0]
    elif role is None:
        raise table.table.error(
            "there is no date column (such as date, time, week, month). The header has: "
            f"{', '.join(table.table.cells.columns[:15])}. Name it with {table.flag} date=NAME, or with time=NAME if "
            "it holds numbers in the model's unit."
        )
    return (role or "date",)


def _stated_unit(table: RoleTable) -> str | None:
    """``week`` or ``month``, where a column says which of them ``time`` counts, as in the World Mortality Dataset."""
    column = table.table.find(["time unit"])
    if column is None or not table.look_for("year"):
        return None
    written = [cell for cell in table.table.cells[column].unique() if cell]
    units = {cell.casefold().removesuffix("ly").removesuffix("s") for cell in written}
    if units not in ({"week"}, {"month"}):
        advice = (
            f"Choose one place with {table.option('region')}, or rows with {table.option('where')} {column}=weekly."
        )
        message = f"the times must be all weekly or all monthly, not {' and '.join(written)}."
        raise table.table.error(f"{message} {advice}" if len(units) > 1 else message, column=column)
    table.found["unit"] = column
    return units.pop()


def _is_day_of_month(table: RoleTable) -> bool:
    """Whether ``day`` beside ``year`` and ``month`` starts again each month, unlike the day of a study."""
    others = {name_key(name): name for name in table.unused()}
    if name_key(table["time"]) != "day" or not {"year", "month"} <= set(others):
        return False
    cells = table.table.cells[[others["year"], others["month"], table["time"]]].drop_duplicates()
    parts = cells.map(lambda cell: month_number(cell.casefold()) or cell).apply(pd.to_numeric, errors="coerce").dropna()
    days = parts.sort_values(list(parts.columns))[table["time"]]
    if not days.between(1, 31).all():
        return False
    if days.is_monotonic_increasing:
        message = "these are read as times of the model. If they are days of the month, write whole dates."
        table.note(message, column=table["time"])
        return False
    return table.look_for("month") and table.look_for("year")


def read_timing(table: RoleTable, roles: tuple[str, ...], weeks: str | None) -> Timing:
    """``weeks`` is ``iso`` or ``us``, if the user has said which."""
    if roles == ("start", "end"):
        return _spans(table, _from_column(table, "start", weeks), _from_column(table, "end", weeks))
    if len(roles) == 3:
        return _days_of_months(table)
    return _from_column(table, roles[0], weeks, "year" in roles)


def _spans(table: RoleTable, start: Timing, end: Timing) -> Timing:
    if start.dated != end.dated:
        raise table.table.error(f"{start.column!r} and {end.column!r} must both hold dates, or both numbers.")
    if (empty := end.upper <= start.lower).any():
        row, cells = empty.idxmax(), table.table.cells
        message = f"the interval from {cells[start.column][row]} to {cells[end.column][row]} is empty."
        raise table.table.error(f"{message} Are the columns swapped?", row, end.column)
    return Timing("span", end.column, start.lower, end.upper, end.dated)


def _from_column(table: RoleTable, role: str, weeks: str | None, with_year: bool = False) -> Timing:
    """The form that most of the first cells have is asked of all, so that a fault is found where it is."""
    raw, column = table.table, table[role]
    of_weeks = role == "week" or bool(re.search("week|wk", name_key(column)))
    of_months = role == "month" or "month" in name_key(column)
    sample = [cell for cell in raw.cells[column].unique()[:50] if not columns.is_missing(cell)]

    def mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)

    if mostly(lambda cell: periods.week_label(cell, of_weeks)):
        label = _labels(table, column, lambda cell: periods.week_label(cell, of_weeks), "week like 2020-W10")
        return _weeks(table, column, *label, _week_system(table, [column], weeks, mostly(periods.week_label)))
    if mostly(lambda cell: periods.month_label(cell, of_months)):
        label = _labels(table, column, lambda cell: periods.month_label(cell, of_months), "month like 2020-03")
        return _months(table, column, *label)
    # A plain number may be a spreadsheet's date, but not where the model's times are expected.
    is_numeric = role == "time" or (role in ("start", "end") and not re.search("date|week|month", name_key(column)))
    if role == "date" or mostly(
        lambda cell: is_date(cell) and not (is_numeric and re.fullmatch(r"\d+([.,]\d+)?", cell))
    ):
        days = (columns.dates(raw, column).astype("int64") // 86400).astype(float)
        return Timing("date", column, days - 1, days)
    if with_year and role == "week":
        system = _week_system(table, [column, table["year"]], weeks, "unit" in table)
        return _weeks(table, column, _years(table), _numbered(table, column, "week"), system)
    if with_year:
        return _months(table, column, _years(table), _numbered(table, column, "month"))
    times = columns.numbers(raw, column)
    return Timing("number", column, times, times, dated=False)


def _labels(
    table: RoleTable, column: str, read: Callable[[str], tuple[int, int] | None], what: str
) -> tuple[pd.Series, pd.Series]:
    def code(cell: str) -> int:
        if (label := read(cell)) is None:
            raise ValueError(f"{cell!r} is not a {what}, as the other rows have.")
        return 100 * label[0] + label[1]

    codes = columns.convert(table.table, column, code, int)
    return codes // 100, codes % 100


def _years(table: RoleTable) -> pd.Series:
    years = columns.counts(table.table, table["year"])
    if len(wrong := years.index[~years.between(1000, 2999)]):
        message = f"{years[wrong[0]]:g} is not a year like 2020. If there are no years, give {table.flag} year=."
        raise table.table.error(message, wrong[0], table["year"])
    return years.astype(int)


def _numbered(table: RoleTable, column: str, unit: str) -> pd.Series:
    number = NumberReader(table.table, column)

    def read(cell: str) -> int:
        word = columns.tidy_name(cell).casefold()
        if match := re.fullmatch(rf"(?:{unit[0]}|wk|{unit})? ?(\d\d?)", word):
            return int(match[1])
        if unit == "month" and (month := month_number(word.removesuffix("."))):
            return month
        with contextlib.suppress(ValueError):
            if number(cell) in range(100):
                return int(number(cell))
        raise ValueError(f"{cell!r} is not a {unit} of the year." if cell else f"the {unit} is blank.")

    return columns.convert(table.table, column, read, int)


def _week_system(table: RoleTable, headers: list[str], given: str | None, marked: bool) -> str:
    """``marked`` is whether the labels are like ISO 8601's ``2020-W10``."""
    if given:
        return given
    key, flag = name_key("".join(headers)), table.option("weeks")
    if "iso" in key:
        return "iso"
    if re.search("epi|mmwr|cdc", key):
        if marked:
            message = f"read as US epidemiological weeks, as the header says. For ISO weeks, give {flag} iso."
            table.note(message, column=headers[0])
        return "us"
    if not marked:
        table.note(
            f"assumed ISO weeks, Monday to Sunday. Give {flag} iso, or {flag} us for US epidemiological "
            "(MMWR) weeks, Sunday to Saturday.",
            column=headers[0],
        )
    return "iso"


def _weeks(table: RoleTable, column: str, years: pd.Series, numbers: pd.Series, system: str) -> Timing:
    codes, starts = 100 * years + numbers, {}
    for row, code in codes.drop_duplicates().items():
        try:
            starts[code] = periods.week_start(code // 100, code % 100, system)
        except ValueError as error:
            hint = f" Is the year that of the week, and is {table.option('weeks')} right?" if code % 100 == 53 else ""
            raise table.table.error(f"{error}{hint}", row, column) from None
    first = codes.map(starts)
    return Timing("week", column, first - 1, first + 6)


def _months(table: RoleTable, column: str, years: pd.Series, numbers: pd.Series) -> Timing:
    if len(wrong := numbers.index[~numbers.between(1, 12)]):
        message = f"there is no month {numbers[wrong[0]]}. If these are weeks, give {table.flag} week={column}."
        raise table.table.error(message, wrong[0], column)
    months = (12 * (years - 1970) + numbers - 1).to_numpy()
    lower, upper = (pd.Series(periods.month_starts(months + step) - 1, years.index) for step in (0, 1))
    return Timing("month", column, lower, upper)


def _days_of_months(table: RoleTable) -> Timing:
    months = _months(table, table["month"], _years(table), _numbered(table, table["month"], "month"))
    days = months.lower + columns.counts(table.table, table["time"])
    if np.any(past := days > months.upper):
        raise table.table.error("this month has no such day.", past.idxmax(), table["time"])
    return Timing("date", table["time"], days - 1, days)
