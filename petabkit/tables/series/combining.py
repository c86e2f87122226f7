"""From the rows of a table to one row for each site and time."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from petabkit.tables.series import totals
from petabkit.tables.series.layout import parts, sites, values
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.options import Use


def one_each(table: SeriesTable, rows: pd.DataFrame, use: Use) -> pd.DataFrame:
    """A row for each site and time, but for replicates. This also settles whether the values are running totals."""
    is_count = values.COUNT.search(table.description) and not (rows["value"] % 1).any()
    is_sum = use.tally or use.whole or bool((use.by_interval or is_count) and not values.RATE.search(table.description))
    names = parts.part_columns(table, rows, is_sum, use.register) if use.tally or table.region else []
    rows = parts.numbered(table, rows, names) if is_sum else parts.only_whole(table, rows, names)
    keys = ["site", "upper", "part", *["held_out"] * (not use.by_interval)]
    if not use.adds_repeats:
        _check_repeats(table, rows[keys], use, False)
    if use.by_interval:
        table.how = replace(table.how, cumulative=totals.is_running(table, rows, use.signed))
    if running := bool(table.how.cumulative):
        refuse_spread(table)
        rows = rows if table.table.origin else rows[~rows.duplicated()]
    if (use.adds_repeats and _check_repeats(table, rows[keys], use, running)) or (names and is_sum):
        return parts.add_up(table, rows, running)
    return rows.drop(columns=["part", "level"])


def _check_repeats(table: SeriesTable, keys: pd.DataFrame, use: Use, running: bool) -> bool:
    """Returns whether there are any, and they are allowed."""
    # A blank site column is the user's word that the rows are of one place.
    may_pool = use.tally or (not use.by_interval and table.how.columns.get("site") == "")
    if not (repeat := sites.replicates(table, keys, may_pool)):
        return False
    if table.how.region and not table.region:
        message = f"this row has the time of row {repeat.earlier}, but no column says which is of {table.how.region}."
        raise table.table.error(message, repeat.row)
    if use.adds_repeats and not running and not table.table.origin:
        table.note(f"{repeat.count:,} rows repeat a date, first this one. Their counts were added up.", repeat.row)
    elif use.tally:
        message = f"this date is in the table already, in row {repeat.earlier}{', with another total' * running}."
        raise table.table.error(message, repeat.row, table.found.get("date"))
    elif use.by_interval:
        message = f"this row's interval overlaps that of row {repeat.earlier}, which has the same time."
        raise table.table.error(f"{message} {table.line_list_hint}", repeat.row)
    else:
        table.note(
            f"this row has the time of row {repeat.earlier}. Each of the {repeat.count:,} rows that repeat a time is "
            f"fitted as a replicate. {table.line_list_hint}",
            repeat.row,
        )
    return True


def refuse_spread(table: SeriesTable, needs: Collection[str] = ()) -> None:
    for role in (role for role in ("sd", "tested") if role in table or role in needs):
        kind = "a line list" if table.how.line_list else "the differences of a running total"
        advice = "Choose other noise." if role == "tested" else f"Leave it out with {table.flag} {role}=."
        raise table.table.error(f"no {role} column can apply to {kind}. {advice}")
