"""The interval that each row of a series of counts covers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from petabkit._types import Array
from petabkit.errors import InputError, choices
from petabkit.tables.cells import periods
from petabkit.tables.read import name_key
from petabkit.tables.roles import RoleTable
from petabkit.tables.series import spacing
from petabkit.tables.series.timing import Timing

SINCE_PREVIOUS = "since-previous"
_NAMED = ("day", "week", "month", SINCE_PREVIOUS)
_DAYS = {"day": 1.0, "week": 7.0}
_MEAN_MONTH = 365.25 / 12


def check_choice(flag: str, value: str | None, known: tuple[str, ...]) -> None:
    if value is not None and value not in known:
        raise InputError(f"{flag} cannot be {value!r}. {choices(str(value), known)}")


@dataclass(frozen=True)
class Intervals:
    """How the rows of a series cover time. What is left out is found from the table.

    Attributes:
        interval: What a row covers: ``day``, ``week``, ``month``, a number of days or of the model's units, or
            ``since-previous`` for the time since the row before. A line list is counted into these, by default days.
        dates: ``start`` or ``end``: which day of its interval a row's date is. By default the last, unless the header
            says otherwise or all dates are the first of a month.
        weeks: ``iso`` (Monday to Sunday) or ``us`` (MMWR epidemiological weeks, Sunday to Saturday).
        cumulative: Whether the values are running totals, which are then differenced.
        line_list: Whether each row is one case.

    Raises:
        InputError: If a value is unknown, or two contradict each other.
    """

    interval: str | float | None = None
    dates: str | None = None
    weeks: str | None = None
    cumulative: bool = False
    line_list: bool = False

    def __post_init__(self) -> None:
        if self.interval is not None and self.interval not in _NAMED:
            object.__setattr__(self, "interval", _positive(self.interval))
        check_choice("--series-dates", self.dates, ("start", "end"))
        check_choice("--series-weeks", self.weeks, tuple(periods.WEEK_SYSTEMS))
        if self.line_list and self.cumulative:
            raise InputError("A series is a line list or a running total, not both.")
        if self.line_list and self.interval == SINCE_PREVIOUS:
            raise InputError(f"A line list is counted by day, week, month or a number of days, not {SINCE_PREVIOUS}.")


def _positive(interval: object) -> float:
    try:
        width = float(interval) if isinstance(interval, str | Real) and not isinstance(interval, bool) else math.nan
    except ValueError:
        width = math.nan
    if not 0 < width < math.inf:
        raise InputError(f"--series-interval must be {', '.join(_NAMED)} or a number above 0, not {interval!r}.")
    return width


def given_width(table: RoleTable, timing: Timing, interval: str | float | None) -> float | None:
    """The user's interval in the unit of the times, or None if it is not of a fixed length."""
    if isinstance(interval, float):
        if timing.dated and not interval.is_integer():
            raise table.table.error(f"with dates, --series-interval must be whole days, not {interval:g}.")
        return interval
    if not timing.dated and interval == name_key(timing.column).removesuffix("s"):
        return 1.0  # the times count weeks or months
    if not timing.dated and interval == "month":
        raise table.table.error("months need dates. Give --series-interval as a number.", column=timing.column)
    return _DAYS.get(str(interval))


def require_agreement(table: RoleTable, timing: Timing, interval: str | float | None) -> None:
    """Refuse an interval that the table's own labels contradict."""
    if timing.kind in ("week", "month", "span") and interval not in (None, timing.kind):
        has = "a start and an end" if timing.kind == "span" else f"a {timing.kind}"
        message = f"each row has {has}, which --series-interval {interval} contradicts. Leave that out."
        raise table.table.error(message, column=timing.column)


def covered(table: RoleTable, timing: Timing, sites: pd.Series, filled: pd.Series, how: Intervals) -> pd.DataFrame:
    """``lower`` and ``upper`` of the rows that are ``filled``, by site and time. Blank rows only mark off intervals."""
    keeps_labels = timing.kind == "span" or (timing.kind in ("week", "month") and how.interval in (None, *_NAMED[:3]))
    if keeps_labels:
        require_agreement(table, timing, how.interval)
    side = None if keeps_labels else _side(table, timing, how)
    rows = pd.DataFrame({"site": sites, "lower": timing.lower, "upper": timing.upper, "filled": filled})
    rows = rows[
        rows["filled"] | ~rows.sort_values("filled", ascending=False).duplicated(["site", "upper"]).loc[rows.index]
    ]
    parts, assumed = [], _Assumptions()
    for _, own in rows.groupby("site", sort=False):
        if not own["filled"].any():
            continue
        own = own.sort_values(["upper", "lower"])
        if not keeps_labels and not (how.cumulative and side != "start"):
            own = _laid_out(table, timing, own, how.interval, side == "start", assumed)
        parts.append(own[own["filled"]])
        if not how.cumulative:
            _require_apart(table, timing, parts[-1])
    result = pd.concat(parts)
    if not how.cumulative:
        assumed.tell(table, timing)
        remedies = [] if filled.all() else ["delete the blank rows"]
        if how.interval != SINCE_PREVIOUS:
            remedies.append(f"give --series-interval {SINCE_PREVIOUS}")
        hint = f" If a row counts everything since the last value, {' and '.join(remedies)}."
        _note_missing(table, timing, parts, "" if keeps_labels else hint)
        if side is None and timing.kind == "date" and (result["upper"] - result["lower"]).median() >= 7:
            table.note(
                "assumed that each date is the last day of its row's interval. Give --series-dates end, or "
                "--series-dates start if it is the first.",
                column=timing.column,
            )
    return result.drop(columns="filled")


def _side(table: RoleTable, timing: Timing, how: Intervals) -> str | None:
    """Which end of its interval a row's date is, or None if nothing says."""
    if side := how.dates or timing.side:
        return side
    if timing.kind != "date" or how.interval not in (None, "month"):
        return None
    if _day_in_month(timing.upper.to_numpy()) == 0:
        return "end"
    if _day_in_month(timing.lower.to_numpy()) != 0:
        return None
    if how.cumulative:
        message = "each total is taken to include the month that starts on its date. If not, give --series-dates end."
        table.note(message, column=timing.column)
    return "start"


def _day_in_month(edges: Array) -> float | None:
    """How many days of its month lie before each edge, if that is the same for all."""
    days = np.unique(edges + 1 - periods.month_starts(periods.months_of(edges + 1)))
    return float(days[0]) if len(days) == 1 and days[0] < 28 else None


class _Assumptions:
    """What was found from the gaps between rows, to be told once for all sites."""

    def __init__(self) -> None:
        self.uneven: list[int] = []
        self.across_blanks: list[int] = []
        self.usual: dict[str, str] = {}

    def tell(self, table: RoleTable, timing: Timing) -> None:
        if self.uneven:
            table.note(
                "the rows are not evenly spaced, so each is taken to cover all the time between it and its neighbour. "
                f"Give --series-interval {SINCE_PREVIOUS} if that is right, or a row's length if rows are missing.",
                self.uneven[0],
                timing.column,
            )
        if self.across_blanks:
            table.note(
                "values come less often than rows, so each is taken to cover the blank rows beside it too. If those "
                "are missing counts, give the length of a row with --series-interval.",
                self.across_blanks[0],
            )
        if len(self.usual) > 1:
            shown = ", ".join(f"{length} at {site}" for length, site in list(self.usual.items())[:4])
            table.note(f"the usual interval differs by site: {shown}. If rows are missing, give --series-interval.")


def _laid_out(
    table: RoleTable, timing: Timing, own: pd.DataFrame, interval: str | float | None, forward: bool, told: _Assumptions
) -> pd.DataFrame:
    """One site's rows, in order, each widened from its date: ``forward`` from a start, or else back from an end."""
    edges = own["lower" if forward else "upper"].to_numpy()
    width = given_width(table, timing, interval)
    offset = _day_in_month(edges) if timing.dated and width is None else None
    if interval == "month" and offset is None:
        message = (
            "these dates are not whole months apart. Write months like 2020-03, or give another --series-interval."
        )
        raise table.table.error(message, column=timing.column)
    # Months differ in length, so monthly rows are laid out on an axis of months.
    places = edges if offset is None else periods.months_of(edges + 1)
    if width or interval == "month":
        lengths = np.full(len(own), width or 1.0)
    elif len(own) == 1:
        at = f" of {own['site'].iloc[0]}" if own["site"].iloc[0] else ""
        message = f"this is the only row{at}, so nothing shows what it covers. Give that with --series-interval."
        raise table.table.error(message, own.index[0], timing.column)
    else:
        gaps, filled = spacing.gaps(places), own["filled"].to_numpy()
        usual = None if interval else spacing.regular_step(gaps)
        if usual and not filled.all() and spacing.slows(spacing.gaps(places[filled]), usual):
            told.across_blanks.append(own.index[~filled][0])
            return _laid_out(table, timing, own[filled], interval, forward, told)
        if usual:
            told.usual.setdefault(f"{usual:g}{'' if offset is None else ' months'}", own["site"].iloc[0])
        elif not interval:
            told.uneven.append(own.index[1 + np.argmax(gaps != gaps[0])])
        lengths = np.full(len(own), usual) if usual else spacing.to_neighbours(gaps, forward)
    others = places + lengths if forward else places - lengths
    if offset is not None:
        others = periods.month_starts(others) + offset - 1
    return own.assign(lower=np.minimum(edges, others), upper=np.maximum(edges, others))


def _holes(own: pd.DataFrame) -> Array:
    """The time between each row and the next, which is negative where they overlap."""
    lower, upper = own["lower"].to_numpy(), own["upper"].to_numpy()
    holes = lower[1:] - upper[:-1]
    return np.where(np.abs(holes) <= spacing.TOLERANCE * (upper - lower)[1:], 0.0, holes)


def _require_apart(table: RoleTable, timing: Timing, own: pd.DataFrame) -> None:
    holes = _holes(own)
    if not len(places := np.flatnonzero(holes < 0)):
        return
    earlier, row = own.index[places[0]], own.index[places[0] + 1]
    spans = [
        f"{timing.text(own['lower'][at] + timing.dated)} to {timing.text(own['upper'][at])}" for at in (row, earlier)
    ]
    hint = "" if timing.kind == "span" else " Is --series-interval right?"
    if timing.kind == "span" and timing.dated and holes[places[0]] == -1:
        hint = " An end date is the last day that is counted."
    message = f"this row's interval, {spans[0]}, overlaps that of row {earlier}, {spans[1]}.{hint}"
    raise table.table.error(message, row, timing.column)


def _note_missing(table: RoleTable, timing: Timing, parts: list[pd.DataFrame], hint: str) -> None:
    count, first = 0, None
    for own in parts:
        holes, lengths = _holes(own), own["upper"] - own["lower"]
        if len(places := np.flatnonzero(holes)):
            is_monthly = timing.dated and lengths.between(28, 31).all() and (lengths > 28).any()
            count += int(
                np.maximum(np.rint(holes[places] / (_MEAN_MONTH if is_monthly else lengths.median())), 1).sum()
            )
            first = first or own.index[places[0] + 1]
    if count:
        table.note(
            f"{count:,} {'interval is' if count == 1 else 'intervals are'} missing, the first just before this row's. "
            f"What is missing is unknown, not 0.{hint}",
            first,
        )
