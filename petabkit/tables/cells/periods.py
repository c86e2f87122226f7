"""Weeks and months as people label them, and their days. A day is counted from 1970-01-01."""

from __future__ import annotations

import datetime as dt
import re

import numpy as np

from petabkit._types import Array
from petabkit.tables.cells.dates import month_number

WEEK_SYSTEMS = {"iso": "ISO", "us": "US epidemiological"}
"""ISO 8601 weeks run from Monday and MMWR weeks from Sunday. In both, week 1 is the one with 4 January."""
_FIRST_WEEKDAY = {"iso": 4, "us": 3}
"""A day that starts a week: 1970-01-05 was a Monday."""
_EPOCH = dt.date(1970, 1, 1)
_YEAR, _WEEK = r"(?P<year>(?:1[6-9]|2[01])\d\d)", r"(?:w|wk|week|ew) ?(?P<part>\d\d?)"
_MARKED_WEEKS = (rf"{_YEAR}[-/_, ]*{_WEEK}", rf"{_WEEK}[-/_, ]+{_YEAR}")
_FIGURES = (rf"{_YEAR}[-/_ ](?P<part>\d\d?)", rf"(?P<part>\d\d?)[-/_ ]{_YEAR}")
_JOINED = rf"{_YEAR}(?P<part>\d\d)(?:[.,]0)?"
_NAME = r"(?P<part>[a-z]{3,9})\.?"
_MONTHS = (*_FIGURES, rf"{_YEAR}-?m(?P<part>\d\d?)", rf"{_NAME}[-/, ]*{_YEAR}", rf"{_YEAR}[-/ ]*{_NAME}")
_SHORT_MONTH = rf"{_NAME}[-/ ]'?(?P<year>\d\d)"


def day_text(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def day_number(year: int, month: int, day: int) -> int:
    return (dt.date(year, month, day) - _EPOCH).days


def week_starts(days: Array, system: str) -> Array:
    """The first day of each day's week."""
    return days - (days - _FIRST_WEEKDAY[system]) % 7


def week_start(year: int, week: int, system: str) -> float:
    """The first day of a numbered week. Raises ValueError with the message for the user."""
    first, following = week_starts(np.array([day_number(year, 1, 4), day_number(year + 1, 1, 4)]), system)
    if not 1 <= week <= (weeks := (following - first) // 7):
        raise ValueError(f"{year} has no week {week}: its {WEEK_SYSTEMS[system]} weeks are 1 to {weeks}.")
    return float(first + 7 * (week - 1))


def months_of(days: Array) -> Array:
    """Each day's month, counted from January 1970."""
    return days.astype("int64").astype("datetime64[D]").astype("datetime64[M]").astype(float)


def month_starts(months: Array) -> Array:
    return months.astype("int64").astype("datetime64[M]").astype("datetime64[D]").astype(float)


def _match(cell: str, patterns: tuple[str, ...]) -> re.Match[str] | None:
    text = " ".join(cell.casefold().removeprefix("'").replace("–", "-").split())
    return next(filter(None, (re.fullmatch(pattern, text, re.ASCII) for pattern in patterns)), None)


def week_label(cell: str, announced: bool = False) -> tuple[int, int] | None:
    """The year and week of ``2020-W10``, and if the header has ``announced`` weeks, of ``202010`` and ``2020-10``."""
    match = _match(cell, (*_MARKED_WEEKS, *_FIGURES, _JOINED) if announced else _MARKED_WEEKS)
    return (int(match["year"]), int(match["part"])) if match else None


def month_label(cell: str, announced: bool = False) -> tuple[int, int] | None:
    """The year and month of ``2020-03`` or ``Mar 2020``, and under a header of months, of ``202003`` or ``Mar-20``."""
    match = _match(cell, (*_MONTHS, _JOINED, _SHORT_MONTH) if announced else _MONTHS)
    if not match or not (month := int(match["part"]) if match["part"].isdigit() else month_number(match["part"])):
        return None
    year = int(match["year"])
    return year + (0 if year > 99 else 2000 if year < 69 else 1900), month
