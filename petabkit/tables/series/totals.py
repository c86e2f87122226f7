"""Running totals into counts by interval."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from petabkit.tables.cells import columns
from petabkit.tables.roles import RoleTable

_LEAST_RISES = 12
"""The counts of a growing epidemic may well rise fewer times than this without a fall."""
_RUNNING = re.compile(r"(?<![a-z])cum|cumul|running|to.?date")


def differenced(table: RoleTable, rows: pd.DataFrame) -> pd.DataFrame:
    """``rows`` are in order within each site. Each then runs from the previous total that is kept."""
    parts, firsts, falls, merged = [], [], [], 0
    for _, own in rows.groupby("site", sort=False):
        totals = own["value"].to_numpy()
        if totals[-1] < totals[0]:
            message = f"the last total, {totals[-1]:g}, is below the first, {totals[0]:g}. Is this a running total?"
            raise table.table.error(message, own.index[-1], table["value"])
        # A total above the last was revised down for good, so nothing after it would ever catch up with it.
        possible = np.where(totals <= totals[-1], totals, -np.inf)
        is_kept = possible == np.maximum.accumulate(possible)
        kept, held = own[is_kept], own["held_out"].cumsum()[is_kept]
        changes = {"value": kept["value"].diff().round(10), "lower": kept["upper"].shift(), "held_out": held.diff() > 0}
        parts.append(kept.assign(**changes).iloc[1:])
        firsts.append(own.index[0])
        falls += own.index[1:][np.diff(totals) < 0].tolist()
        merged += int((~is_kept).sum())
    result = pd.concat(parts)
    if result.empty:
        raise table.table.error("a running total needs two rows to give a count.", firsts[0], table["value"])
    each = " of each site" if len(firsts) > 1 else ""
    table.note(f"left out the first total{each}, since nothing says from when it counts.", firsts[0], table["value"])
    if falls:
        table.note(
            f"the running total falls {'once, here' if len(falls) == 1 else f'{len(falls):,} times, first here'}. "
            f"Merged {merged:,} of the intervals with the next, so that no count is negative and the sum is kept.",
            falls[0],
            table["value"],
        )
    return result


def note_running_total(table: RoleTable, rows: pd.DataFrame) -> None:
    """Say so if what were given as counts by interval look like running totals."""
    header = table["value"].casefold()

    def keeps_rising(values: pd.Series) -> bool:
        return columns.looks_cumulative(values) and ("total" in header or (values.diff() > 0).sum() >= _LEAST_RISES)

    if _RUNNING.search(header):
        sign = "by its header, this is a running total"
    elif any(keeps_rising(values) for _, values in rows.groupby("site")["value"]):
        sign = "the values all but never fall, so they look like a running total"
    else:
        return
    table.note(
        f"{sign}, but each is read as new in its interval. For totals, give --series-cumulative.", column=table["value"]
    )
