"""The interval that each row of a series of counts covers."""

from __future__ import annotations

import itertools

import numpy as np
import pandas as pd

from petabkit._types import Array
from petabkit.tables.cells import periods
from petabkit.tables.read import name_key
from petabkit.tables.roles import RoleTable
from petabkit.tables.series import spacing
from petabkit.tables.series.options import NAMED_INTERVALS, SINCE_PREVIOUS, SeriesOptions
from petabkit.tables.series.timing import Timing

_DAYS = {"day": 1.0, "week": 7.0}
_MEAN_MONTH = 365.25 / 12


def given_width(table: RoleTable, timing: Timing, interval: str | float | None) -> float | None:
    """The user's interval in the unit of the times, or None if it is not of a fixed length."""
    if isinstance(interval, float):
        if timing.dated and not interval.is_integer():
            raise table.table.error(f"with dates, {table.option('interval')} must be whole days, not {interval:g}.")
        return interval
    if not timing.dated and interval == name_key(timing.column).removesuffix("s"):
        return 1.0  # the times count weeks or months
    if not timing.dated and interval == "month":
        raise table.table.error(
            f"months need dates. Give {table.option('interval')} as a number.", column=timing.column
        )
    return _DAYS.get(str(interval))


def require_agreement(table: RoleTable, timing: Timing, interval: str | float | None) -> None:
    """Refuse an interval that the table's own labels contradict."""
    if timing.kind in ("week", "month", "span") and interval not in (None, timing.kind):
        has = "a start and an end" if timing.kind == "span" else f"a {timing.kind}"
        message = f"each row has {has}, which {table.option('interval')} {interval} contradicts. Leave that out."
        raise table.table.error(message, column=timing.column)


def covered(table: RoleTable, timing: Timing, sites: pd.Series, filled: pd.Series, how: SeriesOptions) -> pd.DataFrame:
    """``lower`` and ``upper`` of the rows that are ``filled``, by site and time. Blank rows only mark off intervals."""
    timing = _mid_months(table, timing, how)
    keeps_labels = timing.kind == "span" or (
        timing.kind in ("week", "month") and how.interval in (None, *NAMED_INTERVALS[:3])
    )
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
            own = _laid_out(table, timing, own, how, side == "start", assumed)
        parts.append(own[own["filled"]])
        if not how.cumulative:
            _require_apart(table, timing, parts[-1])
    result = pd.concat(parts)
    if not how.cumulative:
        assumed.tell(table, timing)
        remedies, dates = [] if filled.all() else ["delete the blank rows"], table.option("dates")
        if how.interval != SINCE_PREVIOUS:
            remedies.append(f"give {table.option('interval')} {SINCE_PREVIOUS}")
        hint = f" If a row counts everything since the last value, {' and '.join(remedies)}."
        if how.missing != "zero":
            _note_missing(table, timing, parts, "" if keeps_labels else hint)
        if side is None and timing.kind == "date" and (result["upper"] - result["lower"]).median() >= 7:
            table.note(
                f"assumed that each date is the last day of its row's interval. Give {dates} end, or {dates} start if "
                "it is the first.",
                column=timing.column,
            )
    return result.drop(columns="filled")


def _mid_months(table: RoleTable, timing: Timing, how: SeriesOptions) -> Timing:
    """Dates that are all the 15th stand for their months."""
    if timing.kind != "date" or how.dates or timing.side or how.cumulative or how.interval not in (None, "month"):
        return timing
    if timing.upper.nunique() < 3 or _day_in_month(timing.lower.to_numpy()) != 14:
        return timing
    message = f"each date is taken to stand for its calendar month. If not, give {table.option('dates')} start or end."
    table.note(message, column=timing.column)
    following = periods.month_starts(periods.months_of(timing.upper.to_numpy()) + 1)
    return Timing("month", timing.column, timing.lower - 14, pd.Series(following - 1, timing.upper.index))


def _side(table: RoleTable, timing: Timing, how: SeriesOptions) -> str | None:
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
        message = "each total is taken to include the month that starts on its date."
        table.note(f"{message} If not, give {table.option('dates')} end.", column=timing.column)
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
        flag = table.option("interval")
        if self.uneven:
            table.note(
                "the rows are not evenly spaced, so each is taken to cover all the time between it and its neighbour. "
                f"Give {flag} {SINCE_PREVIOUS} if that is right, or a row's length if rows are missing.",
                self.uneven[0],
                timing.column,
            )
        if self.across_blanks:
            table.note(
                "values come less often than rows, so each is taken to cover the blank rows beside it too. If those "
                f"are missing counts, give the length of a row with {flag}.",
                self.across_blanks[0],
            )
        if len(self.usual) > 1:
            shown = ", ".join(f"{length} at {site}" for length, site in list(self.usual.items())[:4])
            table.note(f"the usual interval differs by site: {shown}. If rows are missing, give {flag}.")


def _laid_out(
    table: RoleTable, timing: Timing, own: pd.DataFrame, how: SeriesOptions, forward: bool, told: _Assumptions
) -> pd.DataFrame:
    """One site's rows, in order, each widened from its date: ``forward`` from a start, or else back from an end."""
    edges, interval, flag = own["lower" if forward else "upper"].to_numpy(), how.interval, table.option("interval")
    width = given_width(table, timing, interval)
    offset = _day_in_month(edges) if timing.dated and width is None else None
    if interval == "month" and offset is None:
        message = f"these dates are not whole months apart. Write months like 2020-03, or give another {flag}."
        raise table.table.error(message, column=timing.column)
    # Months differ in length, so monthly rows are laid out on an axis of months.
    places = edges if offset is None else periods.months_of(edges + 1)
    if width or interval == "month":
        lengths = np.full(len(own), width or 1.0)
    elif len(own) == 1:
        at = f" of {own['site'].iloc[0]}" if own["site"].iloc[0] else ""
        message = f"this is the only row{at}, so nothing shows what it covers. Give that with {flag}."
        raise table.table.error(message, own.index[0], timing.column)
    else:
        gaps, filled = spacing.gaps(places), own["filled"].to_numpy()
        usual = None if interval else spacing.regular_step(gaps)
        if how.missing == "zero" and not interval and not (gaps % 1).any():
            usual = float(np.gcd.reduce(gaps.astype(int)))  # a long gap is then a run of zeros, not a rarer report
        elif usual and not filled.all() and spacing.slows(spacing.gaps(places[filled]), usual):
            told.across_blanks.append(own.index[~filled][0])
            return _laid_out(table, timing, own[filled], how, forward, told)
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
    hint = "" if timing.kind == "span" else f" Is {table.option('interval')} right?"
    if timing.kind == "span" and timing.dated and holes[places[0]] == -1:
        hint = " An end date is the last day that is counted."
    message = f"this row's interval, {spans[0]}, overlaps that of row {table.table.row(earlier)}, {spans[1]}.{hint}"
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
            f"What is missing is unknown, not 0, unless you give {table.option('missing')} zero.{hint}",
            first,
        )


def with_zeros(own: pd.DataFrame, index: int) -> pd.DataFrame:
    """One site's rows, and rows of 0 in their holes. These are indexed downwards from ``index``."""
    holes, lengths, added = _holes(own), (own["upper"] - own["lower"]).to_numpy(), []
    for place in np.flatnonzero(holes > 0):
        before, after, count = own.iloc[place], own.iloc[place + 1], holes[place] / lengths[place : place + 2].min()
        edges = np.linspace(before["upper"], after["lower"], 1 + (round(count) if count % 1 == 0 else 1))
        held_out = before["held_out"] and after["held_out"]
        added += [(before["site"], 0.0, held_out, *pair) for pair in itertools.pairwise(edges)]
    zeros = pd.DataFrame(added, index - np.arange(len(added)), ["site", "value", "held_out", "lower", "upper"])
    return pd.concat([own, zeros]).sort_values("upper") if added else own


def merged(own: pd.DataFrame, closes: Array) -> pd.DataFrame:
    """One site's rows, each added to the next that ``closes`` an interval. Those after the last are left out."""
    groups = own.groupby(np.cumsum(closes) - closes)
    whole = {"value": "sum", "lower": "min", "held_out": "any"}
    return own.assign(**{name: groups[name].transform(how) for name, how in whole.items()})[closes]
