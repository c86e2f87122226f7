"""A series of observations: values at instants, counts by interval, running totals or a line list."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from petabkit.errors import InputError
from petabkit.tables.cells import columns, periods
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions, RoleTable, Selection
from petabkit.tables.series import layout
from petabkit.tables.series.intervals import Intervals, check_choice, covered
from petabkit.tables.series.line_lists import counted
from petabkit.tables.series.timing import Timing, find_time, read_timing
from petabkit.tables.series.totals import differenced, note_running_total


def read_series(
    source: TableSource,
    options: ReadOptions | None = None,
    *,
    counts: bool = False,
    where: Selection | None = None,
    hold_out: Selection | None = None,
    site: str | None = None,
    intervals: Intervals | None = None,
    needs: Collection[str] = (),
    optional: bool = False,
    weeks: str | None = None,
) -> pd.DataFrame:
    """A row for each observation, indexed by its number in the file.

    Args:
        source: A file or a data frame. A lone column without a role is the value.
        options: How to read it, where it does not say so itself.
        counts: Whether the values must be whole numbers from 0 up.
        where: Use only the rows with these values, by column or role.
        hold_out: Mark the rows with these values as ``held_out``.
        site: The site of all rows, for a table without a site column.
        intervals: How the rows cover time. Without it they are values at an instant, in the file's order, and a week or
            month stands for its last day. With it they are in order of site and time.
        needs: Roles that must have a column. ``tested`` is looked for only if it is among them.
        optional: Whether names in ``where`` and ``hold_out`` that the table lacks are skipped.
        weeks: ``iso`` or ``us``, for numbered weeks where ``intervals`` does not say.

    Returns:
        ``site``, ``value``, ``held_out``, ``date`` or ``time``, and ``sd`` and ``tested`` if there are such columns.
        With ``intervals`` also ``length``: a row covers (time - length, time], and ``date`` is its last day. An
        interval of a line list has the row of its first case, or a negative number if it has no case. ``attrs`` holds
        ``source``, ``value_column``, ``time_column``, ``whole``, ``line_list``, and ``selected``: the names that were
        used, as in ``("where", "site")``.
    """
    check_choice("--series-weeks", weeks, tuple(periods.WEEK_SYSTEMS))
    how = intervals or Intervals()
    how = replace(how, weeks=how.weeks or weeks)
    table = layout.open_series(source, options, "--series-column")
    roles = find_time(table, spans=intervals is not None and not how.line_list)
    is_lone = _find_measures(table, how, needs, [*(where or ()), *(hold_out or ())])
    if site and not table.has("site"):
        where, hold_out = layout.for_site(table, site, where, hold_out)
    layout.select_with_sites(table, roles, where, optional, repeating=intervals is None)
    held_out = pd.Series(table.held_out(hold_out, optional), table.table.cells.index)
    if how.line_list:
        frame, timing = _cases(table, roles, site, held_out, how)
    else:
        everything = table.table.cells
        frame = _measures(table, counts, intervals is not None, is_lone)
        frame = frame.assign(site=layout.sites(table, site), held_out=held_out)
        timing = read_timing(table, roles, how.weeks)
        _check_repeats(table, frame.assign(upper=timing.upper), intervals is not None)
        if intervals is None:
            frame["upper"] = timing.upper
        else:
            frame = _by_interval(table, frame, *_with_blanks(table, everything, roles, site, how.weeks), how)
    _refuse_idle(table, timing, how)
    table.tell_notes()
    frame = frame.assign(**timing.as_column(frame["upper"]))
    if intervals is not None:
        frame["length"] = (frame["upper"] - frame.pop("lower")).round(9)
    frame = frame.drop(columns="upper")
    frame.attrs = {
        "source": table.table.source,
        "value_column": table.found.get("value"),
        "time_column": timing.column,
        "whole": bool(((frame["value"] >= 0) & (frame["value"] % 1 == 0)).all()),
        "line_list": how.line_list,
        "selected": table.selected,
    }
    return frame


def _find_measures(table: RoleTable, how: Intervals, needs: Collection[str], selectors: list[str]) -> bool:
    """Returns whether the values are in a lone column with an unknown header."""
    if not how.line_list:
        table.look_for("value")
        table.look_for("sd")
    for role in ("sd", "tested") if how.line_list or how.cumulative else ():
        if role in table or role in needs:
            kind = "a line list" if how.line_list else "the differences of a running total"
            advice = "Choose other noise." if role in needs else f"Leave it out with {table.flag} {role}=."
            raise table.table.error(f"no {role} column can apply to {kind}. {advice}")
    for role in needs:
        table.look_for(role)
    table.require(*needs)
    return not how.line_list and layout.find_value(table, selectors)


def _values(table: RoleTable, counts: bool, by_interval: bool) -> pd.Series:
    raw, column = table.table, table["value"]
    if counts:
        return columns.counts(raw, column, blanks=True)
    try:
        return columns.numbers(raw, column, blanks=True)
    except InputError:
        if not by_interval or not any(cell.isdigit() for cell in raw.cells[column].unique()):
            raise
        return columns.numbers(raw, column, blanks=True, whole=True)  # 1,234 among whole numbers of cases


def _measures(table: RoleTable, counts: bool, by_interval: bool, is_lone: bool) -> pd.DataFrame:
    """``value``, ``sd`` and ``tested``. Rows without a value are left out of the table."""
    raw = table.table
    try:
        values = _values(table, counts, by_interval)
    except InputError as error:
        if is_lone and not any(cell[:1].isdigit() for cell in raw.cells[table["value"]].unique()):
            message = f"there is no value column: {table['value']!r} holds no numbers. {layout.LINE_LIST_HINT}"
            raise raw.error(message) from error
        raise
    table.keep(values.notna().to_numpy(), "which have no value")
    frame = values.dropna().to_frame("value")
    if "sd" in table:
        frame["sd"] = columns.numbers(raw, table["sd"], least=1e-300)
    if "tested" in table:
        frame["tested"] = columns.counts(raw, table["tested"])
        if len(over := frame.index[frame["value"] > frame["tested"]]):
            value, tested = frame.loc[over[0], ["value", "tested"]]
            message = f"the value is {value:g}, but only {tested:g} were tested. Are the columns swapped?"
            raise raw.error(message, over[0], table["value"])
    return frame


def _check_repeats(table: RoleTable, frame: pd.DataFrame, by_interval: bool) -> None:
    keys = frame[["site", "upper"] if by_interval else ["site", "upper", "held_out"]]
    # A blank site column is the user's word that the rows are of one place.
    repeat = layout.replicates(table, keys, may_pool=not by_interval and table.named.get("site") == "")
    if repeat and by_interval:
        message = f"this row's interval overlaps that of row {repeat.earlier}, which has the same time."
        raise table.table.error(f"{message} {layout.LINE_LIST_HINT}", repeat.row)
    if repeat:
        table.note(
            f"this row has the time of row {repeat.earlier}. Each of the {repeat.count:,} rows that repeat a time is "
            f"fitted as a replicate. {layout.LINE_LIST_HINT}",
            repeat.row,
        )


def _with_blanks(
    table: RoleTable, everything: pd.DataFrame, roles: tuple[str, ...], site: str | None, weeks: str | None
) -> tuple[Timing, pd.Series]:
    """The times and sites of the rows with a value, and of those without as far as they can be read."""
    raw = table.table
    filled = raw.cells
    labelled = (everything[[table[role] for role in (*roles, "site") if role in table]] != "").all(axis=1)
    raw.cells = everything[labelled | everything.index.isin(filled.index)]
    try:
        while True:
            try:
                return read_timing(table, roles, weeks), layout.sites(table, site)
            except InputError as error:
                if len(raw.cells) == len(filled):
                    raise
                faulty = raw.cells.index.intersection([fault.row for fault in error.faults]).difference(filled.index)
                few = len(faulty) > 0 and len(everything) - len(raw.cells) < columns.MOST_FAULTS
                raw.cells = raw.cells.drop(faulty) if few else filled
    finally:
        raw.cells = filled


def _by_interval(
    table: RoleTable, frame: pd.DataFrame, timing: Timing, sites: pd.Series, how: Intervals
) -> pd.DataFrame:
    filled = pd.Series(sites.index.isin(frame.index), sites.index)
    rows = covered(table, timing, sites, filled, how).join(frame.drop(columns="site"))
    if how.cumulative:
        return differenced(table, rows)
    note_running_total(table, rows)
    return rows


def _cases(
    table: RoleTable, roles: tuple[str, ...], site: str | None, held_out: pd.Series, how: Intervals
) -> tuple[pd.DataFrame, Timing]:
    """Each row is one case, or as many as a value column that the user has named says."""
    roles = roles[:1] if roles == ("start", "end") else roles
    table.keep_filled([table[role] for role in roles], "which have no date")
    values = columns.counts(table.table, table["value"]) if "value" in table else 1.0
    for column in table.unused() if "value" not in table.named else ():
        if column.casefold() in ("value", "count", "cases", "n"):
            table.note(f"each row is one case. To add up this column, give {table.flag} value={column}.", column=column)
    timing = read_timing(table, roles, how.weeks)
    cases = layout.sites(table, site).to_frame("site").assign(value=values, held_out=held_out)
    return counted(table, timing, cases, how), timing


def _refuse_idle(table: RoleTable, timing: Timing, how: Intervals) -> None:
    by_week = timing.kind in ("week", "span") or (how.line_list and timing.dated and how.interval == "week")
    if how.weeks and not by_week:
        raise table.table.error(
            "--series-weeks has nothing to act on, since there are no weeks with a year and a number."
        )
    if how.dates and (
        how.line_list or (timing.kind in ("week", "month", "span") and how.interval in (None, timing.kind))
    ):
        raise table.table.error(
            "--series-dates has nothing to act on, since the table itself shows what each row covers."
        )
