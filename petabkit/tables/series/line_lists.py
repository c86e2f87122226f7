"""A line list of cases, counted into intervals."""

from __future__ import annotations

import numpy as np
import pandas as pd

from petabkit._types import Array
from petabkit.tables.cells import periods
from petabkit.tables.roles import RoleTable
from petabkit.tables.series.intervals import given_width, require_agreement
from petabkit.tables.series.options import SeriesOptions
from petabkit.tables.series.spacing import TOLERANCE
from petabkit.tables.series.timing import Timing

_MOST_COUNTS = 5_000_000
_YEAR = 365


def counted(table: RoleTable, timing: Timing, cases: pd.DataFrame, how: SeriesOptions) -> pd.DataFrame:
    """``site``, ``value``, ``held_out``, ``lower`` and ``upper`` of every interval at every site.

    An interval is indexed by the row of its first case in the file, or by a negative number if it has none.
    """
    require_agreement(table, timing, how.interval)
    times = timing.upper.to_numpy()
    codes, names = pd.factorize(cases["site"])
    edges = _edges(table, timing, how, len(names))
    width = len(edges) - 1
    slack = 0 if timing.dated else TOLERANCE * (edges[1] - edges[0])
    places = codes * width + np.searchsorted(edges, times - slack) - 1
    groups = cases.assign(row=cases.index).groupby(places)
    found = groups.agg(value=("value", "sum"), row=("row", "first"), some=("held_out", "any"), held=("held_out", "all"))
    if len(split := found.index[found["some"] != found["held"]]):
        held = cases["held_out"][places == split[0]]
        raise table.table.error(
            f"--hold-out takes this case but not that of row {held.idxmin()}, which is counted in the same interval. "
            "Hold out whole sites, or give --hold-out-after DATE.",
            held.idxmax(),
        )
    found = found.reindex(range(len(names) * width))
    site = np.repeat(np.asarray(names, dtype=object), width)
    # An interval without cases is held out if the nearest cases on both sides are.
    held = found["held"].astype(float).groupby(site)
    held_out = (held.ffill().fillna(1) * held.bfill().fillna(1)).astype(bool)
    _cut_to_span(table, timing, edges)
    _note_stray(table, timing)
    bounds = {"lower": np.tile(edges[:-1], len(names)), "upper": np.tile(edges[1:], len(names))}
    frame = pd.DataFrame({"site": site, "value": found["value"].fillna(0.0), "held_out": held_out, **bounds})
    return frame.set_axis(found["row"].fillna(-found["row"].isna().cumsum()).astype(int).to_numpy())


def _edges(table: RoleTable, timing: Timing, how: SeriesOptions, sites: int) -> Array:
    """Of whole intervals, from before the first case to the last."""
    first, last = float(timing.upper.min()), float(timing.upper.max())
    interval = how.interval or (timing.kind if timing.kind in ("week", "month") else "day")
    if (width := given_width(table, timing, interval)) is None:
        months = periods.months_of(np.array([first, last]))
        return periods.month_starts(np.arange(months[0], months[1] + 2)) - 1
    if not timing.dated:
        start = (np.ceil(first / width - TOLERANCE) - 1) * width
    elif interval == "week" and timing.kind == "date":
        start = periods.week_starts(np.array([first]), how.weeks or "iso")[0] - 1
        if not how.weeks:
            table.note(
                f"counted by ISO week, Monday to Sunday. For Sunday to Saturday, give {table.option('weeks')} us."
            )
    else:
        start = timing.lower.min()
    count = int(np.ceil((last - start) / width - TOLERANCE))
    if count * sites > _MOST_COUNTS:
        raise table.table.error(
            f"the cases from {timing.text(first)} to {timing.text(last)} make {count * sites:,} intervals. Check the "
            f"dates, or give a longer {table.option('interval')}.",
            column=timing.column,
        )
    return start + width * np.arange(count + 1)


def _cut_to_span(table: RoleTable, timing: Timing, edges: Array) -> None:
    """Shorten the outer intervals to the days that the list covers, since it may have been begun or drawn in them."""
    if not timing.dated and ((timing.upper % 1).any() or (edges % 1).any()):
        table.note(
            f"the cases run from {timing.upper.min():g} to {timing.upper.max():g}, and are counted from {edges[0]:g} "
            f"to {edges[-1]:g}. If cases were not recorded for all that time, the first or last count is too low.",
            column=timing.column,
        )
        return
    first, last = timing.lower.min() - (not timing.dated), timing.upper.max()
    for place, edge, word, case in ((0, first, "first", first + 1), (-1, last, "last", last)):
        if edges[place] != edge:
            table.note(
                f"the list covers only part of its {word} interval, which is cut short at the {word} case, "
                f"{timing.text(case)}.",
                column=timing.column,
            )
            edges[place] = edge


def _note_stray(table: RoleTable, timing: Timing) -> None:
    """A mistyped year would add a long run of zeros."""
    times = timing.upper.drop_duplicates().sort_values()
    gaps = np.diff(times)
    if timing.dated and len(gaps) and gaps.max() > max(_YEAR / 2, gaps.sum() / 2):
        before, after = times.index[gaps.argmax()], times.index[gaps.argmax() + 1]
        table.note(
            f"there is no case between this one, {timing.text(times[before])}, and that of row {after}, "
            f"{timing.text(times[after])}. All that time counts as 0. Is a date mistyped?",
            before,
            timing.column,
        )
