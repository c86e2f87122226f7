"""Telling running totals from counts by interval, and turning the one into the other."""

from __future__ import annotations

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from petabkit.errors import InputError
from petabkit.tables.cells import columns, periods
from petabkit.tables.series import spacing
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.layout.values import measure_column, total_beside

_LEAST_RISES = 12
"""The counts of a growing epidemic may well rise fewer times than this without a fall."""
_MOST_FALLS, _FEW_FALLS = 0.2, 4
"""The share of its steps on which a running total may be revised downwards. Daily numbers fall on about half."""
_RUNNING = re.compile(r"(?<![a-z])cum|cumul|running|to.?date")


def is_running(table: SeriesTable, rows: pd.DataFrame, may_fall: bool = False) -> bool:
    """Whether the values of these ``rows``, by ``site`` and ``part``, are running totals."""
    rows = rows.assign(repeat=rows.groupby(["site", "part", "upper"]).cumcount()).sort_values("upper", kind="stable")
    steps = rows.groupby(["site", "part", "repeat"])["value"].diff().dropna()
    rises, falls, header = (steps > 0).sum(), (steps < 0).sum(), table.description
    falls_often = falls > max(_FEW_FALLS, _MOST_FALLS * len(steps))
    flag, other = table.option("cumulative"), table.option("not-cumulative")
    if table.how.cumulative and falls_often and not (may_fall or table.how.revisions):
        message = f"the values fall {falls:,} times in {len(steps):,} steps, so they are not running totals."
        raise table.table.error(f"{message} Read them with {other}.", (steps < 0).idxmax(), table["value"])
    if table.how.cumulative is not None:
        return table.how.cumulative
    if _RUNNING.search(header) and not falls_often:
        return True
    keeps_rising = columns.looks_cumulative(steps)
    beside_new = any(measure_column(table, name, "new") for name in ("deaths", "cases") if name[:-1] in header)
    by_header = ("total" in header or (table.table.origin and "date" in table and "site" not in table)) and (
        keeps_rising or beside_new or (rises and not falls and len(steps) >= _LEAST_RISES)
    )
    column = None if table.table.origin else table["value"]
    if (by_header or table.runs_elsewhere) and not falls_often:
        message = "read as running totals, since they look cumulative."
        table.note(f"{message} Give {flag} to say so, or else {other}.", None, column)
        return True
    if _RUNNING.search(header) or (keeps_rising and (rises >= _LEAST_RISES or table.value_role != "value")):
        sign = "by their header" if _RUNNING.search(header) else "since they all but never fall"
        message = f"the values look cumulative, {sign}, but each is read as new in its interval."
        table.note(f"{message} For running totals, give {flag}; otherwise {other}.", None, column)
    return False


def counts_bridge_gaps(table: SeriesTable, rows: pd.DataFrame) -> bool:
    """Whether rows are missing, and a running total beside the counts shows that each covers the gap before it."""
    if not (column := total_beside(table)) or len(rows) < 3:
        return False
    with suppress(InputError):  # that column is only a witness
        totals = columns.numbers(table.table, column, blanks=True, whole=True)
        steps = rows[["site", "upper"]].assign(total=totals).sort_values("upper").groupby("site").diff().dropna()
        late = steps[steps["upper"] > 1.2 * steps["upper"].min()]
        return len(late) > 0 and bool((late["total"] == rows["value"][late.index]).all())
    return False


def differenced(table: SeriesTable, own: pd.DataFrame, from_zero: bool, dated: bool) -> pd.DataFrame:
    """One site's totals, in order, as counts. The first gives one only if the total is known to start ``from_zero``."""
    totals, first = own["value"], own.index[0]
    counts = own.assign(value=totals.diff().round(10), lower=own["upper"].shift())
    if not from_zero:
        if len(own) == 1:
            raise table.table.error("a running total needs two rows to give a count.", first, table["value"])
        if totals.iloc[0]:
            table.note("left out the first total, since nothing says from when it counts.", first, table["value"])
        return counts.iloc[1:]
    if totals.iloc[0] > max(10, 3 * counts["value"].iloc[1:15].max()):
        table.note(
            f"the first total, {totals.iloc[0]:,.10g}, is counted in this row's interval, though it seems to hold "
            "earlier ones. If it does, add the earlier rows, or give the new counts.",
            first,
            table["value"],
        )
    start, gaps = own["lower"].iloc[0], spacing.gaps(own["upper"].to_numpy())
    if len(gaps) and own["upper"].iloc[0] - start <= 1:
        months = periods.month_starts(periods.months_of(own["upper"].to_numpy()[:1])) - 1
        is_monthly = dated and np.all((gaps >= 28) & (gaps <= 31))
        start = months[0] if is_monthly else own["upper"].iloc[0] - (spacing.regular_step(gaps) or 1)
    counts.loc[first, ["value", "lower"]] = totals.iloc[0], start
    return counts
