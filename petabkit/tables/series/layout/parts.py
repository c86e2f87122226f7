"""Rows of one site and time that are parts of a whole, such as provinces or age groups, and their sum."""

from __future__ import annotations

import re
import shlex

import numpy as np
import pandas as pd

from petabkit.tables.roles import SITE_NAMES
from petabkit.tables.series.layout import overlaps
from petabkit.tables.series.layout.region import no_such_region, several_places
from petabkit.tables.series.layout.table import COUNTRIES, PLACES, SeriesTable

_KEYS = ["site", "upper"]
_STRATA = ("sex", "gender", "age", "age group", "age band", "agegrp", "cause", "cause of death", "ethnicity", "race")
_OTHER_THING = re.compile(r"(?i)cases|confirmed|tests|recover|hospitali[sz]|admission|cumul|predicted|expected|average")
_EPIDEMIC = re.compile(r"(?i)covid|sars|influenza|cholera|ebola|measles")
_UNASSIGNED = re.compile(r"(?i)unknown|unassigned|unallocated|pending|not (yet )?(known|assigned)")
_LEAST_ONES = 0.1
"""A tally of a list of deaths has no row of 0, and at least this share of rows of 1."""


def part_columns(table: SeriesTable, rows: pd.DataFrame, strata: bool, register: bool = False) -> list[str]:
    """The columns that tell apart the ``rows`` of a site and time: places, and with ``strata`` any labels."""
    repeated = rows.duplicated(_KEYS, keep=False)
    if not repeated.any():
        return []
    groups = rows.groupby(_KEYS, sort=False).ngroup()
    most, cells = groups.value_counts().max(), table.table.cells.loc[rows.index]
    places, named = table.named_like((*PLACES, *SITE_NAMES)), table.named_like(_STRATA)
    places = [table.found["part"] or "", *places] if "part" in table else places
    others = [name for name in table.unused() if name not in (*places, *named) and not table.holds_numbers(name)]
    others = [name for name in others if repeated.mean() > 0.5 and cells[name].nunique() <= 2 * most]
    found: list[str] = []
    for column in [*places, *named, *others] if strata else places:
        finer = groups.groupby([groups, cells[column]], sort=False).ngroup()
        if finer.max() > groups.max():
            _require_parts(table, column, cells[column].unique(), column in named)
            _require_one_measure(table, column, cells[column].unique(), column in (*named, *places), register)
            groups, found = finer, [*found, column]
    return found


def _require_parts(table: SeriesTable, column: str, names: np.ndarray, is_stratum: bool) -> None:
    if not is_stratum and table.how.region and not table.region:
        raise no_such_region(table, names)
    varied = [name for name in table.named_like(COUNTRIES) if table.table.cells[name].nunique() > 1]
    if varied and not table.region and table.named.get("site") != "":
        raise several_places(table, table.found.get("part") or varied[0])


def _require_one_measure(table: SeriesTable, column: str, names: np.ndarray, is_known: bool, register: bool) -> None:
    """Causes add up to a register of all deaths, but not to an epidemic's."""
    causes = [] if register else list(filter(_EPIDEMIC.search, names))
    if causes or (not is_known and any(map(_OTHER_THING.search, names))):
        chosen = next(iter([*causes, *(name for name in names if "death" in name.casefold())]), names[0])
        message = f"the rows count different things: {', '.join(names[:5])}."
        raise table.table.error(f"{message} Choose one, as with {_choosing(table, column, chosen)}.", column=column)


def _choosing(table: SeriesTable, column: str, name: str) -> str:
    return f"{table.option('where')} {shlex.quote(f'{column}={name}')}"


def numbered(table: SeriesTable, rows: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """The rows that do not overlap, with a number for each ``part``, and one for each ``level`` of detail.

    A table may give a total at some times and its parts at others; these are two levels.
    """
    if not names:
        return rows.assign(part=0, level=0)
    rows = overlaps.without_totals(table, rows, names)
    labels = table.table.cells.loc[rows.index, names]
    for column in names:
        if column.casefold().startswith("age"):
            rows = overlaps.without_inner_ages(table, rows, labels[column].loc[rows.index])
        rows = overlaps.without_sums(table, rows, labels[column].loc[rows.index])
    labels = labels.loc[rows.index]
    for column in (name for name in names if rows.duplicated(_KEYS).any() and labels[name].nunique() > 1):
        alone = "" if (labels[column] == "").any() else labels[column].iloc[0]
        message = f"added up {labels[column].nunique():,} parts{', one of them without a name' * (not alone)}."
        table.note(f"{message} For one alone, give {_choosing(table, column, alone)}.", column=column)
    table.parts = labels.groupby(names, sort=False).ngroup()
    return rows.assign(part=table.parts)


def only_whole(table: SeriesTable, rows: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """For values that cannot be added up: the rows of the region itself, where it has any beside its parts'."""
    for column in names:
        labels = table.table.cells[column].loc[rows.index]
        own = [name for name in labels.unique() if overlaps.is_total(name) or overlaps.is_own(table, name)]
        if len(own) == 1:
            table.note(f"took the rows with {repr(own[0]) if own[0] else 'no name'}, and no others.", column=column)
            rows = rows[labels == own[0]]
    return rows.assign(part=0, level=0)


def add_up(table: SeriesTable, rows: pd.DataFrame, running: bool) -> pd.DataFrame:
    """A row for each site and time, indexed as its first part is. A time for which a part has no count is left out."""
    if running:
        rows = pd.concat([_carried_forward(table, own) for _, own in rows.groupby(["site", "level"], sort=False)])
    needed = rows.groupby(["site", "level"])["part"].transform("nunique")
    groups = rows.assign(row=rows.index, needed=needed, sd=rows.get("sd", 0) ** 2).groupby(_KEYS, sort=False)
    sums = {name: (name, "sum") for name in ("value", "sd", "tested") if name in rows}
    counted = {"parts": ("part", "nunique"), "needed": ("needed", "first")}
    whole = groups.agg(**sums, **counted, held_out=("held_out", "any"), row=("row", "first"))
    whole = whole.reset_index().set_index("row").rename_axis(None)
    if "sd" in whole:
        whole["sd"] **= 0.5
    lacking = whole.pop("parts") < whole.pop("needed")
    if running or table.how.missing == "zero" or not lacking.any():
        return whole
    flag = table.option("missing")
    if rows["value"].min() == 1 and (rows["value"] == 1).mean() >= _LEAST_ONES and table.how.missing is None:
        table.note(f"no row is 0, so a part without a row is taken to have had none. If not, give {flag} unknown.")
        return whole
    message = (
        f"for {lacking.sum():,} of the {len(whole):,} times, first this row's, some part has no count, so their sum is "
        f"unknown. If such a part had none, give {flag} zero."
    )
    if lacking.all():
        raise table.table.error(message, lacking.idxmax())
    table.note(message, lacking.idxmax())
    return whole[~lacking]


def _carried_forward(table: SeriesTable, own: pd.DataFrame) -> pd.DataFrame:
    """One site's running totals. Each time's first row gains the last totals of the parts that have none then."""
    totals = own.pivot(index="upper", columns="part", values="value")
    carried = totals.ffill().where(totals.isna())
    for row, part in own["part"].drop_duplicates().items():  # once these are assigned, they are in another part's total
        if any(map(_UNASSIGNED.fullmatch, table.table.cells.loc[row])):
            carried[part] = np.nan
    if gaps := int(carried.count().sum()):
        table.note(f"{gaps:,} totals of the parts are missing. For each, the part's previous total stands.")
    return own.assign(value=own["value"] + own["upper"].map(carried.sum(axis=1)).mask(own["upper"].duplicated(), 0.0))
