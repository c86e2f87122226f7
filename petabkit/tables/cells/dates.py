"""Dates as people spell them. The order of day and month is settled per column, never per cell."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable

from petabkit.errors import InputError

DATE_ORDERS = ("dmy", "mdy", "ymd")
_MONTH_NAMES = "january february march april may june july august september october november december"
_CLOCK = re.compile(r"(T|,? +)\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d:?(\d\d)?)?$", re.IGNORECASE)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", re.IGNORECASE)
_FIGURES = re.compile(r"(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{1,4})\.?", re.ASCII)
_SERIAL = re.compile(r"[2-6]\d{4}([.,]\d+)?", re.ASCII)
_SPREADSHEET_ORIGIN = dt.date(1899, 12, 30)


def _date(year: str, month: str | int, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return dt.date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def month_number(word: str) -> int | None:
    """That of an English name in lower case, or of its first three letters or more."""
    names = _MONTH_NAMES.split() if len(word) >= 3 else []
    return next((number for number, name in enumerate(names, 1) if name.startswith(word)), None)


def _with_month_name(text: str) -> dt.date | None:
    words = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b( of)?", "", text.lower()))
    figures = [word for word in words if word.isdigit()]
    names = [word for word in words if not word.isdigit()]
    if len(figures) != 2 or len(names) != 1:
        return None
    month = month_number(names[0])
    year, day = figures if len(figures[0]) == 4 else figures[::-1]
    return _date(year, month, day) if month else None


def _readings(cell: str, order_given: bool = False) -> dict[str, dt.date]:
    """The date under each order of day, month and year that gives one."""
    text = _WEEKDAY.sub("", _CLOCK.sub("", cell))
    if match := _FIGURES.fullmatch(text):
        first, separator, second, third = match.groups()
        if len(first) < 4:
            found = {"dmy": _date(third, second, first)}
            if separator != "." or order_given:  # nobody who writes dots puts the month first
                found["mdy"] = _date(third, first, second)
            if separator == "-" or order_given:
                found["ymd"] = _date(first, second, third)
            return {order: date for order, date in found.items() if date}
        date = _date(first, second, third)
    elif re.fullmatch(r"(19|20)\d{6}", text):
        date = _date(text[:4], text[4:6], text[6:])
    elif _SERIAL.fullmatch(text):
        date = _SPREADSHEET_ORIGIN + dt.timedelta(int(text[:5]))
    else:
        date = _with_month_name(text)
    return dict.fromkeys(DATE_ORDERS, date) if date else {}


def is_date(cell: str) -> bool:
    """In any order of day and month."""
    return bool(_readings(cell))


class DateReader:
    """Reads the dates of one column."""

    def __init__(self, cells: Iterable[str], order: str | None = None, flag: str = "--date-order") -> None:
        if order is not None and order not in DATE_ORDERS:
            raise InputError(f"The date order must be one of {', '.join(DATE_ORDERS)}, not {order!r}.")
        self._readings = {cell: _readings(cell, order is not None) for cell in cells}
        self._orders = {order} if order else set(DATE_ORDERS)
        self._flag, self._settled_by = flag, f"{flag} {order}"
        self.settle(self._readings)
        self.has_serials = any(_SERIAL.fullmatch(cell) for cell in self._readings)

    @property
    def is_open(self) -> bool:
        """Whether some cell could still be either of two dates."""
        return any(len({found[key] for key in self._orders & set(found)}) > 1 for found in self._readings.values())

    def settle(self, cells: Iterable[str]) -> None:
        """Rule out the orders in which these cannot be read."""
        for cell in cells:
            found = self._readings.get(cell) or _readings(cell)
            if (narrowed := self._orders & set(found)) and narrowed != self._orders:
                self._orders, self._settled_by = narrowed, repr(cell)

    def __call__(self, cell: str) -> dt.date:
        """Raises ValueError with the message for the user."""
        found = self._readings[cell]
        if not found:
            raise ValueError(f"{cell!r} is not a date. Write it like 2021-03-04." if cell else "the date is blank.")
        dates = sorted({date for order, date in found.items() if order in self._orders})
        if not dates:
            raise ValueError(f"{cell!r} has day and month in another order than {self._settled_by}.")
        if len(dates) > 1:
            options = " or ".join(f"{date.day} {date:%B %Y}" for date in dates)
            flags = " or ".join(order for order in DATE_ORDERS if order in self._orders)
            raise ValueError(f"{cell!r} could be {options}, and no other date settles it. Give {self._flag} {flags}.")
        return dates[0]


def parse_date(value: str | dt.date, what: str) -> dt.date:
    """One date given as an argument."""
    if isinstance(value, dt.date):
        return value.date() if isinstance(value, dt.datetime) else value
    dates = set() if _SERIAL.fullmatch(value) else set(_readings(value.strip()).values())
    if len(dates) != 1:
        raise InputError(f"{what}: {value!r} is {'ambiguous' if dates else 'not a date'}. Write it like 2021-03-04.")
    return dates.pop()
