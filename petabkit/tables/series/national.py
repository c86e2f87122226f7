"""A country's vaccinations, cases and deaths: which of them a table has."""

from __future__ import annotations

import re
from dataclasses import replace

import pandas as pd

from petabkit.errors import warn
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.series.counts import TALLY, pooled
from petabkit.tables.series.layout import values
from petabkit.tables.series.layout.region import place_columns, several_places
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.observed import arrange
from petabkit.tables.series.options import SeriesOptions

_MEASURES = {"vaccinated": "vaccin", "cases": "case|confirmed", "deaths": "death"}
"""Each with what says so in the name of a file."""
_ROLES = {
    **{name: (name,) for name in ("population", "cases", "deaths")},
    "vaccinated": ("people vaccinated",),
    **{f"new_{name}": () for name in _MEASURES},
}


def read_national(source: TableSource, options: SeriesOptions) -> tuple[dict[str, pd.Series], float | None]:
    """The daily increments of each measure that the table has, on a full calendar; and the population, if it is given.

    The values are running totals, unless the header or the options say otherwise.
    """
    table = SeriesTable(source, options, "--", more_roles=_ROLES)
    roles, result, parts = arrange(table, spans=True), {}, None
    for column in (name for name in place_columns(table) if table.table.cells[name].nunique() > 1):
        if not table.region:
            raise several_places(table, column)
    has_population = table.look_for("population")
    for measure, column in _columns(table).items():
        if all(map(columns.is_missing, table.table.cells[column].unique())):
            continue
        own = table.copy()
        own.found = {role: name for role, name in own.found.items() if role not in _ROLES} | {"value": column}
        is_new = column == table.found.get(f"new_{measure}") or re.search(r"(?<![a-z])(new|daily)", own.description)
        own.value_role, own.how = measure, replace(own.how, cumulative=own.how.cumulative is not False and not is_new)
        values.drop_totals(own, roles)
        counts, parts = pooled(own, roles, TALLY), own.parts
        result[measure], place = counts.by_day(), f"{table.table.source}, column {column}"
        if gaps := int(result[measure].isna().sum()):
            warn(f"{place}: the {gaps:,} days without a number count as 0, as is right if the next includes them.")
        if filled := int((counts.lengths - 1).sum()):
            warn(f"{place}: {filled:,} days have no report, and were filled in from the next that does.")
    sizes = columns.numbers(table.table, table["population"], blanks=True) if has_population else pd.Series([0.0])
    if has_population and parts is not None:
        sizes = pd.Series([sizes[parts.index].groupby(parts).max().sum()])
        warn(f"{table.table.source}: the parts' populations add up to {sizes[0]:,.0f}. --population overrules.")
    return {name: days.fillna(0.0) for name, days in result.items()}, float(sizes.max()) if sizes.max() > 0 else None


def _columns(table: SeriesTable) -> dict[str, str]:
    """A wide file has a column for each place or date, and says only in its name what it counts."""
    found: dict[str, str | None] = {}
    if "value" in table:
        found = {name: table["value"] for name, words in _MEASURES.items() if re.search(words, table.description)}
        found = found if len(found) == 1 else {}
    kinds = ("new", "total") if table.how.cumulative is False else ("total", "new")
    for name in _MEASURES if "value" not in table else ():
        own = table.found.get(name) or table.found.get(f"new_{name}") or (table[name] if table.look_for(name) else None)
        found[name] = own or next(filter(None, (values.measure_column(table, name, kind) for kind in kinds)), None)
    if any(found.values()):
        return {name: column for name, column in found.items() if column}
    if table.how.region and not table.region:
        raise values.no_values(table)
    raise table.table.error(
        "there is no column of people vaccinated, cases or deaths. Name one with --column ROLE=NAME; or, for a file "
        "with a column for each place or date, give --region, and have cases, deaths or vaccinated in the file's name."
    )
