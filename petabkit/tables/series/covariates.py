"""A covariate: a column of a table that drives a parameter over time."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions, Selection
from petabkit.tables.series.layout import parts, sites, values
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.observed import arrange
from petabkit.tables.series.timing import read_timing


def read_covariate(
    source: TableSource,
    column: str,
    options: ReadOptions | None = None,
    *,
    where: Selection | None = None,
    optional: bool = False,
) -> pd.DataFrame:
    """``site`` (blank if there is none), ``value``, and ``date`` or ``time``, in order of time.

    A value holds from its date on, so a week, a month or a start and an end stand for their first day. The index is the
    row's number in the file, and ``attrs`` holds ``source`` and ``selected``. ``where`` and ``optional`` are as for
    ``read_series``. A region's value is that of its own rows, never a sum of its provinces'.
    """
    options = options or ReadOptions()
    table = SeriesTable(source, replace(options, columns={**options.columns, "value": column}), "--covariate-")
    roles = arrange(table, spans=False)
    values.drop_totals(table, roles)
    sites.select_with_sites(table, roles, where, optional, repeating=False)
    table.keep_filled([table["value"]], f"which have no {table['value']}")
    timing = read_timing(table, roles, table.how.weeks)
    frame = pd.DataFrame({"site": sites.sites(table), "value": columns.numbers(table.table, table["value"])})
    if table.region:
        rows = frame.assign(upper=timing.upper)
        frame = frame.loc[parts.only_whole(table, rows, parts.part_columns(table, rows, False)).index]
        timing = timing.rows(frame.index)
    frame = frame.assign(**timing.as_column(timing.lower + timing.dated))
    if repeat := sites.replicates(table, frame.drop(columns="value")):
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
