"""A covariate: a column of a table that drives a parameter over time."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from petabkit.tables.cells import columns, periods
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions, Selection
from petabkit.tables.series import layout
from petabkit.tables.series.intervals import check_choice
from petabkit.tables.series.timing import find_time, read_timing


def read_covariate(
    source: TableSource,
    column: str,
    options: ReadOptions | None = None,
    *,
    where: Selection | None = None,
    optional: bool = False,
    weeks: str | None = None,
    flag: str = "--series-column",
) -> pd.DataFrame:
    """``site`` (blank if there is none), ``value``, and ``date`` or ``time``, in order of time.

    A value holds from its date on, so a week, a month or a start and an end stand for their first day. The index is the
    row's number in the file, and ``attrs`` holds ``source`` and ``selected``. ``where``, ``optional`` and ``weeks`` are
    as for ``read_series``. ``flag`` is the one that messages give for naming a column.
    """
    check_choice("--series-weeks", weeks, tuple(periods.WEEK_SYSTEMS))
    options = options or ReadOptions()
    table = layout.open_series(source, replace(options, columns={**options.columns, "value": column}), flag)
    roles = find_time(table, spans=False)
    layout.select_with_sites(table, roles, where, optional, repeating=False)
    table.keep_filled([table["value"]], f"which have no {table['value']}")
    timing = read_timing(table, roles, weeks)
    frame = pd.DataFrame({"site": layout.sites(table), "value": columns.numbers(table.table, table["value"])})
    frame = frame.assign(**timing.as_column(timing.lower + timing.dated))
    if repeat := layout.replicates(table, frame.drop(columns="value")):
        message = f"this row has the time of row {repeat.earlier}. A covariate has one value at a time."
        raise table.table.error(message, repeat.row, timing.column)
    if timing.kind == "date" and timing.side == "end":
        table.note(
            "each value holds from its date on, though these dates seem to end their intervals.", column=timing.column
        )
    table.tell_notes()
    frame = frame.iloc[np.argsort(timing.lower.to_numpy(), kind="stable")]
    frame.attrs = {"source": table.table.source, "selected": table.selected}
    return frame
