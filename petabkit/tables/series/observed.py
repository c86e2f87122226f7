"""The one reader of series: values at instants, counts by interval, running totals or a line list."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions, Selection
from petabkit.tables.series import corrections, totals
from petabkit.tables.series.combining import one_each, refuse_spread
from petabkit.tables.series.intervals import covered, with_zeros
from petabkit.tables.series.layout import sites, values, wide
from petabkit.tables.series.layout.merged_cells import fill_down
from petabkit.tables.series.layout.region import select_region
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.line_lists import counted
from petabkit.tables.series.options import SINCE_PREVIOUS, Use
from petabkit.tables.series.timing import Timing, find_time, read_timing


def read_series(
    source: TableSource,
    options: ReadOptions | None = None,
    *,
    by_interval: bool = False,
    counts: bool = False,
    where: Selection | None = None,
    hold_out: Selection | None = None,
    site: str | None = None,
    needs: Collection[str] = (),
    optional: bool = False,
    prefix: str = "--series-",
) -> pd.DataFrame:
    """A row for each observation, indexed by its number in the file.

    Args:
        source: A file or a data frame. A lone column without a role is the value.
        options: How to read it, where it does not say so itself; perhaps ``SeriesOptions``.
        by_interval: Whether the rows cover time. They are then in order of site and time. Otherwise they are values at
            an instant, in the file's order, and a week or month stands for its last day.
        counts: Whether the values must be whole numbers from 0 up.
        where: Use only the rows with these values, by column or role.
        hold_out: Mark the rows with these values as ``held_out``.
        site: The site of all rows, for a table without a site column. By default a region that is picked.
        needs: Roles that must have a column. ``tested`` is looked for only if it is among them.
        optional: Whether names in ``where`` and ``hold_out`` that the table lacks are skipped.
        prefix: That of the flags for this table.

    Returns:
        ``site``, ``value``, ``held_out``, ``date`` or ``time``, and ``sd`` and ``tested`` if there are such columns.
        By interval also ``length``: a row covers (time - length, time], and ``date`` is its last day. An interval of a
        line list has the row of its first case; what has no row of its own has a negative number. ``attrs`` holds
        ``source``, ``value_column``, ``time_column``, ``whole``, ``line_list``, ``region``, and ``selected``: the names
        that were used, as in ``("where", "site")``.
    """
    table = SeriesTable(source, options, prefix)
    roles = arrange(table, spans=by_interval and not table.how.line_list)
    is_lone = _find_measures(table, needs, [*(where or ()), *(hold_out or ())])
    values.drop_totals(table, roles)
    site = site or (None if "site" in table else table.region)
    if site and not table.has("site"):
        where, hold_out = sites.for_site(table, site, where, hold_out)
    sites.select_with_sites(table, roles, where, optional, repeating=not by_interval)
    held_out = pd.Series(table.held_out(hold_out, optional), table.table.cells.index)
    try:
        return observations(table, roles, Use(by_interval, counts), site, held_out)
    except InputError as error:
        if is_lone and not any(cell[:1].isdigit() for cell in table.table.cells[table["value"]].unique()):
            message = f"there is no value column: {table['value']!r} holds no numbers. {table.line_list_hint}"
            raise table.table.error(message) from error
        raise


def arrange(table: SeriesTable, spans: bool) -> tuple[str, ...]:
    """Bring the table to the user's rows, in long form. Returns the roles that say when a row is."""
    fill_down(table)
    table.select(table.how.where)
    select_region(table)
    wide.lengthen_periods(table)
    return find_time(table, spans)


def observations(
    table: SeriesTable, roles: tuple[str, ...], use: Use, site: str | None = None, held_out: pd.Series | bool = False
) -> pd.DataFrame:
    """What ``read_series`` gives, from a table whose columns are all found."""
    if table.how.line_list:
        frame, timing = _cases(table, roles, site, held_out)
    else:
        table.chosen = table.table.cells
        frame = _measures(table, use).assign(site=sites.sites(table, site), held_out=held_out)
        timing = read_timing(table, roles, table.how.weeks)
        frame = one_each(table, frame.assign(upper=timing.upper), use)
        if use.by_interval:
            frame = _by_interval(table, frame, roles, site, use)
    if use.by_interval and (use.tally or not table.how.line_list):
        frame = _corrected(table, timing, frame, use)
    _refuse_idle(table, timing, use)
    table.tell_notes()
    frame = frame.assign(**timing.as_column(frame["upper"]))
    if use.by_interval:
        frame["length"] = (frame["upper"] - frame.pop("lower")).round(9)
    frame = frame.drop(columns="upper")
    frame.attrs = {
        "source": table.table.source,
        "value_column": table.found.get("value"),
        "time_column": timing.column,
        "whole": bool(((frame["value"] >= 0) & (frame["value"] % 1 == 0)).all()),
        "line_list": table.how.line_list,
        "region": table.region,
        "selected": table.selected,
    }
    return frame


def _find_measures(table: SeriesTable, needs: Collection[str], selectors: list[str]) -> bool:
    """Returns whether the values are in a lone column with an unknown header."""
    how = table.how
    if not how.line_list:
        table.look_for("value")
        table.look_for("sd")
    for role in needs:
        table.look_for(role)
    if how.line_list or how.cumulative:
        refuse_spread(table, needs)
    table.require(*needs)
    return not how.line_list and values.find_value(table, selectors)


def _values(table: SeriesTable, use: Use) -> pd.Series:
    raw, column = table.table, table["value"]
    if use.whole and ("tested" in table or not use.by_interval):
        return columns.counts(raw, column, blanks=True)
    if use.whole or use.tally:
        values.plain_numbers(table)
        return columns.numbers(raw, column, blanks=True, whole=True)
    try:
        return columns.numbers(raw, column, blanks=True)
    except InputError:
        if not use.by_interval or not any(cell.isdigit() for cell in raw.cells[column].unique()):
            raise
        return columns.numbers(raw, column, blanks=True, whole=True)  # 1,234 among whole numbers of cases


def _measures(table: SeriesTable, use: Use) -> pd.DataFrame:
    """``value``, ``sd`` and ``tested``. Rows without a value are left out of the table."""
    raw, found = table.table, _values(table, use)
    table.keep(found.notna().to_numpy(), "which have no value")
    frame = found.dropna().to_frame("value")
    if "sd" in table:
        frame["sd"] = columns.numbers(raw, table["sd"], least=1e-300)
    if "tested" in table:
        frame["tested"] = columns.counts(raw, table["tested"])
        if len(over := frame.index[frame["value"] > frame["tested"]]):
            value, tested = frame.loc[over[0], ["value", "tested"]]
            message = f"the value is {value:g}, but only {tested:g} were tested. Are the columns swapped?"
            raise raw.error(message, over[0], table["value"])
    return frame


def _with_blanks(
    table: SeriesTable, cells: pd.DataFrame, filled: pd.Index, roles: tuple[str, ...], site: str | None
) -> tuple[Timing, pd.Series]:
    """The times and sites of the ``filled`` rows, and of the other ``cells`` as far as they can be read."""
    raw, before = table.table, table.table.cells
    labelled = (cells[[table[role] for role in (*roles, "site") if role in table]] != "").all(axis=1)
    raw.cells = cells[labelled | cells.index.isin(filled)]
    try:
        while True:
            try:
                return read_timing(table, roles, table.how.weeks), sites.sites(table, site)
            except InputError as error:
                if len(raw.cells) == len(filled):
                    raise
                faulty = raw.cells.index.intersection([fault.row for fault in error.faults]).difference(filled)
                few = len(faulty) > 0 and len(cells) - len(raw.cells) < columns.MOST_FAULTS
                raw.cells = raw.cells.drop(faulty) if few else cells.loc[filled]
    finally:
        raw.cells = before


def _by_interval(
    table: SeriesTable, frame: pd.DataFrame, roles: tuple[str, ...], site: str | None, use: Use
) -> pd.DataFrame:
    """Rows without a value only mark off intervals."""
    how, cells = table.how, table.chosen
    if not (how.cumulative or how.interval or how.missing) and totals.counts_bridge_gaps(table, frame):
        how, cells = replace(how, interval=SINCE_PREVIOUS), cells.loc[frame.index]
    timing, names = _with_blanks(table, cells, frame.index, roles, site)
    filled = pd.Series(names.index.isin(frame.index), names.index)
    if how.cumulative and use.from_zero and table.value_role != "vaccinated":  # blanks before the first report
        early = timing.upper < names.map(frame.groupby("site")["upper"].min())
        early &= ~pd.DataFrame({"site": names, "upper": timing.upper}).duplicated()
        zeros = pd.DataFrame({"value": 0.0, "held_out": False}, names.index[early])
        frame, filled = pd.concat([frame, zeros]), filled | early
    rows = covered(table, timing, names, filled, how).join(frame.drop(columns=["site", "upper"]))
    own = [part for _, part in rows.groupby("site", sort=False)]
    if how.cumulative:
        return pd.concat(totals.differenced(table, part, use.from_zero, timing.dated) for part in own)
    for place, part in enumerate(own) if how.missing == "zero" else ():
        _refuse_zeros(table)
        own[place] = with_zeros(part, min(0, *(item.index.min() for item in own), cells.index.min()) - 1)
    return pd.concat(own)


def _refuse_zeros(table: SeriesTable) -> None:
    for role in (role for role in ("sd", "tested") if role in table):
        raise table.table.error(f"a missing row has no {role}, so {table.option('missing')} zero cannot fill it.")


def _corrected(table: SeriesTable, timing: Timing, frame: pd.DataFrame, use: Use) -> pd.DataFrame:
    """Values may be negative in their own right, so they are revised only if they are counts or look like them."""
    if use.signed or "tested" in table:
        return frame
    how, found = table.how, frame["value"]
    are_counts = use.whole or use.tally or (not (found % 1).any() and (found < 0).mean() <= 0.05)
    own = [part for _, part in frame.groupby("site", sort=False)]
    if are_counts and timing.dated and how.interval in (None, SINCE_PREVIOUS) and "sd" not in table:
        own = [corrections.by_reports(table, timing, part) for part in own]
    if are_counts or how.cumulative or how.revisions:
        own = corrections.revised(table, timing, own, use.whole, use.register)
    return corrections.made_whole(table, pd.concat(own)) if use.whole else pd.concat(own)


def _cases(
    table: SeriesTable, roles: tuple[str, ...], site: str | None, held_out: pd.Series | bool
) -> tuple[pd.DataFrame, Timing]:
    """Each row is one case, or as many as a value column that the user has named says."""
    roles = roles[:1] if roles == ("start", "end") else roles
    table.keep_filled([table[role] for role in roles], "which have no date")
    weights = columns.counts(table.table, table["value"]) if "value" in table else 1.0
    for column in table.named_like(("value", "count", "cases", "deaths", "n")) if "value" not in table.named else ():
        advice = f"To add up this column, give {table.flag} {table.value_role}={column}."
        table.note(f"each row is one case. {advice}", column=column)
    timing = read_timing(table, roles, table.how.weeks)
    cases = sites.sites(table, site).to_frame("site").assign(value=weights, held_out=held_out)
    return counted(table, timing, cases, table.how), timing


def _refuse_idle(table: SeriesTable, timing: Timing, use: Use) -> None:
    how = table.how
    by_week = timing.kind in ("week", "span") or (how.line_list and timing.dated and how.interval == "week")
    if how.weeks and not by_week:
        cause = "there are no weeks with a year and a number"
        raise table.table.error(f"{table.option('weeks')} has nothing to act on, since {cause}.")
    shows = timing.kind in ("week", "month", "span") and how.interval in (None, timing.kind)
    if how.dates and (shows or (how.line_list and not use.tally)):
        cause = "the table itself shows what each row covers"
        raise table.table.error(f"{table.option('dates')} has nothing to act on, since {cause}.")
