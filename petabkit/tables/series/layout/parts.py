"""Rows of one site and time that are parts of a whole, such as provinces or age groups, and their sum."""

from __future__ import annotations

import re
import shlex

import numpy as np
import pandas as pd

from petabkit.tables.read import name_key, place_key
from petabkit.tables.roles import SITE_NAMES
from petabkit.tables.series.layout.region import no_such_region, several_places
from petabkit.tables.series.layout.table import COUNTRIES, PLACES, SeriesTable
from petabkit.tables.series.layout.values import TOTAL

_KEYS = ["site", "upper"]
_STRATA = ("sex", "gender", "age", "age group", "age band", "agegrp", "cause", "cause of death", "ethnicity", "race")
_WHOLE = re.compile(
    r"(?i)both( sexes)?|persons|all[ _-](ages?|causes?|sexes|persons|regions|provinces|states)|national"
)
_OTHER_THING = re.compile(r"(?i)cases|confirmed|tests|recover|hospitali[sz]|admission|cumul|predicted|expected")
_LEAST_ONES = 0.1
"""A tally of a list of deaths has no row of 0, and at least this share of rows of 1."""


def part_columns(table: SeriesTable, rows: pd.DataFrame, strata: bool) -> list[str]:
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
            _require_parts(table, column, cells[column].unique(), column in named, column in places)
            groups, found = finer, [*found, column]
    return found


def _require_parts(table: SeriesTable, column: str, names: np.ndarray, is_stratum: bool, is_place: bool) -> None:
    if not is_stratum and table.how.region and not table.region:
        raise no_such_region(table, names)
    varied = [name for name in table.named_like(COUNTRIES) if table.table.cells[name].nunique() > 1]
    if varied and not table.region and table.named.get("site") != "":
        raise several_places(table, table.found.get("part") or varied[0])
    if not is_stratum and not is_place and any(map(_OTHER_THING.search, names)):
        chosen = next((name for name in names if "death" in name.casefold()), names[0])
        message = f"the rows count different things: {', '.join(names[:5])}."
        raise table.table.error(f"{message} Choose one, as with {_choosing(table, column, chosen)}.", column=column)


def _choosing(table: SeriesTable, column: str, name: str) -> str:
    return f"{table.option('where')} {shlex.quote(f'{column}={name}')}"


def without_overlap(table: SeriesTable, rows: pd.DataFrame, names: list[str], adding: bool = True) -> pd.DataFrame:
    """The rows with a number for each ``part``. Where a column has the whole beside its parts, only the whole is kept.

    Unless the parts are for ``adding``, a row without a part's name is the whole.
    """
    for column in names:
        labels = table.table.cells[column].loc[rows.index]
        if (whole := _whole(table, rows, labels, names, adding)) is not None:
            has_whole = (labels == whole).groupby(rows["site"]).transform("any")
            rows = rows[(labels == whole) | ~has_whole]
            label = repr(whole) if whole else "no name"
            table.note(f"the rows with {label} are the whole, so the others are left out.", column=column)
        elif adding:
            alone = "" if "" in set(labels) else labels.iloc[0]
            message = f"added up {labels.nunique():,} parts{', one of them without a name' * (not alone)}."
            table.note(f"{message} For one alone, give {_choosing(table, column, alone)}.", column=column)
    cells = table.table.cells.loc[rows.index, names]
    return rows.assign(part=cells.groupby(names, sort=False).ngroup() if names else 0)


def _whole(table: SeriesTable, rows: pd.DataFrame, labels: pd.Series, names: list[str], adding: bool) -> str | None:
    """The label of the whole, known by its name or by being the sum of the others."""
    sums = rows["value"].groupby(labels, sort=False).sum()
    for label in sums.index:
        if (TOTAL.fullmatch(label) or _WHOLE.fullmatch(label)) and (sums[label] == sums.max() or not adding):
            return label
    own = {"", place_key(table.region or "")}
    if not adding:
        return next((label for label in sums.index if place_key(label) in own), None)
    largest = str(sums.idxmax())
    rest = sums.sum() - sums[largest]
    if place_key(largest) in own or name_key(largest) in ("na", "t", "b"):
        return largest if rest >= 0.8 * sums[largest] and len(sums) > 2 else None
    signed = rows["value"].where(labels == largest, -rows["value"]).groupby([rows[key] for key in _KEYS]).sum()
    is_sum = len(sums) > 2 and rows["value"][labels == largest].nunique() > 2 and signed.abs().sum() <= 0.01 * rest
    return largest if is_sum else None


def add_up(table: SeriesTable, rows: pd.DataFrame, running: bool) -> pd.DataFrame:
    """A row for each site and time, indexed as its first part is. A time for which a part has no count is left out."""
    if running:
        rows = pd.concat([_carried_forward(table, own) for _, own in rows.groupby("site", sort=False)])
    groups = rows.assign(row=rows.index, sd=rows.get("sd", 0) ** 2).groupby(_KEYS, sort=False)
    sums = {name: (name, "sum") for name in ("value", "sd", "tested") if name in rows}
    whole = groups.agg(**sums, held_out=("held_out", "any"), row=("row", "first"), parts=("part", "nunique"))
    whole = whole.reset_index().set_index("row").rename_axis(None)
    if "sd" in whole:
        whole["sd"] **= 0.5
    lacking = whole.pop("parts") < whole["site"].map(rows.groupby("site")["part"].nunique())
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
    if gaps := int(carried.count().sum()):
        table.note(f"{gaps:,} totals of the parts are missing. For each, the part's previous total stands.")
    return own.assign(value=own["value"] + own["upper"].map(carried.sum(axis=1)).mask(own["upper"].duplicated(), 0.0))
