"""What the user can say about a dated series, which every command takes, and what a command needs of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from petabkit.errors import InputError, choices
from petabkit.tables.cells import periods
from petabkit.tables.roles import ReadOptions, Selection

SINCE_PREVIOUS = "since-previous"
NAMED_INTERVALS = ("day", "week", "month", SINCE_PREVIOUS)
_SIDES = {"last": "end", "first": "start"}
_CHOICES = {
    "dates": ("start", "end"),
    "weeks": (*periods.WEEK_SYSTEMS, *_SIDES),
    "revisions": ("previous", "proportional", "merge", "keep", "refuse"),
    "missing": ("unknown", "zero"),
}


@dataclass(frozen=True)
class SeriesOptions(ReadOptions):
    """``ReadOptions`` for a dated series, with what else such a table may not say itself.

    The values are checked when a table is read, which raises ``InputError`` for a wrong one.

    Attributes:
        region: The place to read, by its name or code. Its provinces are added up, and other places' rows are not read.
        where: Use only the rows with these values, by column or role: ``{"sex": "female"}``.
        interval: What a row covers: ``day``, ``week``, ``month``, a number of days or of the model's units, or
            ``since-previous`` for the time since the row before. A line list is counted into these, by default days.
        dates: ``start`` or ``end``: which day of its interval a row's date is. By default the last, unless the header
            says otherwise or all dates are the first of a month.
        weeks: ``iso`` (Monday to Sunday) or ``us`` (MMWR weeks, Sunday to Saturday), for numbered weeks. ``first`` and
            ``last`` stand for the ``dates`` ``start`` and ``end``.
        cumulative: Whether the values are running totals. By default they are if the header or the layout shows it.
        line_list: Whether each row is one case or death.
        revisions: What becomes of a negative count or a fall in a running total. ``previous``, the default, takes it
            back from the rows just before; ``proportional`` from all earlier rows; ``merge`` adds it to later rows;
            ``keep`` leaves it negative; ``refuse`` stops.
        missing: Whether a period without a count is ``unknown``, the default, or ``zero``.
    """

    region: str | None = None
    where: Selection = field(default_factory=dict)
    interval: str | float | None = None
    dates: str | None = None
    weeks: str | None = None
    cumulative: bool | None = None
    line_list: bool = False
    revisions: str | None = None
    missing: str | None = None


@dataclass(frozen=True)
class Use:
    """What the series is needed as."""

    by_interval: bool = False
    whole: bool = False
    """Counts from 0 up, as a likelihood of counts needs."""
    tally: bool = False
    """Numbers of people by date, whose groups can be added up and whose negative values are revisions."""
    register: bool = False
    """Deaths of all causes."""
    signed: bool = False
    """An excess, whose negative values are no revisions."""
    from_zero: bool = False
    """A running total starts from 0 just before its first row."""
    adds_repeats: bool = False
    """Rows of one time that nothing tells apart are added up, not refused."""


def series_options(options: ReadOptions | None, **given: Any) -> SeriesOptions:
    """``options``, with those of a function's own arguments that are not None or False."""
    own = {key: value for key, value in given.items() if value is not None and value is not False}
    return SeriesOptions(**{**vars(options or ReadOptions()), **own})


def checked(how: SeriesOptions, prefix: str) -> SeriesOptions:
    """In their plain form. ``prefix`` begins the flags in messages."""
    for name, known in _CHOICES.items():
        if (value := getattr(how, name)) is not None and value not in known:
            raise InputError(f"{prefix}{name} cannot be {value!r}. {choices(str(value), known)}")
    if how.line_list and how.cumulative:
        raise InputError("A series is a line list or a running total, not both.")
    if how.line_list and how.interval == SINCE_PREVIOUS:
        raise InputError(f"A line list is counted by day, week, month or a number of days, not {SINCE_PREVIOUS}.")
    if how.weeks in _SIDES:
        how = replace(how, weeks=None, dates=how.dates or _SIDES[how.weeks])
    return how if how.interval in (None, *NAMED_INTERVALS) else replace(how, interval=_positive(how.interval, prefix))


def _positive(interval: object, prefix: str) -> float:
    try:
        width = float(interval) if isinstance(interval, str | Real) and not isinstance(interval, bool) else math.nan
    except ValueError:
        width = math.nan
    if not 0 < width < math.inf:
        named = ", ".join(NAMED_INTERVALS)
        raise InputError(f"{prefix}interval must be {named} or a number above 0, not {interval!r}.")
    return width
