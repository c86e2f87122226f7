"""The table of a series, with the names that its columns go by."""

from __future__ import annotations

import copy
import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from petabkit.tables.read import TableSource, name_key
from petabkit.tables.roles import (
    DATE_NAMES,
    SITE_NAMES,
    TESTED_NAMES,
    TIME_NAMES,
    Input,
    ReadOptions,
    Roles,
    RoleTable,
    unwrapped,
)
from petabkit.tables.series.options import checked, series_options
from petabkit.tables.series.timing import TIME_ROLES

COUNTRIES = (
    *("country", "country name", "country region", "countries and territories", "nation", "entity"),
    *("iso code", "iso3c", "iso3", "country code", "geo", "ref area"),
)
PLACES = (
    *COUNTRIES,
    *("state", "state name", "province", "province state", "jurisdiction", "territory", "canton", "prefecture"),
    *("governorate", "department", "county", "admin2", "zone", "municipality", "woreda", "community", "village"),
    *("locality", "hospital", "facility", "cemetery", "cemetery code"),
)
"""Further names of the site column, from large places to small."""
_MEASURES = {
    "value": (
        "value",
        "positivity",
        "test positivity",
        "positive rate",
        "tpr",
        "rate",
        "count",
        "cases",
        "deaths",
        "obs value",
    ),
    "sd": ("sd", "sigma", "standard deviation", "se", "standard error"),
    "tested": TESTED_NAMES,
}
_NUMBER = re.compile(r"[-+−]?[\d.,'’\s]*\d[.,]?([eE][-+]?\d+)? ?%?")


class SeriesTable(RoleTable):
    """``value`` is the role by which the user names the column of values, such as ``deaths``."""

    def __init__(
        self,
        source: TableSource | Input,
        options: ReadOptions | None,
        prefix: str,
        value: str = "value",
        more_roles: Roles | None = None,
    ) -> None:
        source, options = unwrapped(source, options and series_options(options))
        aliases = {"region": "site", "location": "site"} | dict.fromkeys(
            {value, "deaths", "cases"} - set(more_roles or ()), "value"
        )
        named = {aliases.get(role, role): name for role, name in options.columns.items()}
        self.how = checked(series_options(options, columns=named), prefix)
        later = {**_MEASURES, **TIME_ROLES, "region": PLACES, value: _MEASURES["value"], **(more_roles or {})}
        at_once = {"date": (*DATE_NAMES, "time period"), "time": TIME_NAMES, "site": SITE_NAMES}
        super().__init__(source, at_once, self.how, on_demand=later, prefix=prefix, about=self.how.region)
        self.value_role = value
        self.region: str | None = None
        """As the table spells it, once its rows or its column are picked."""
        self.chosen = self.table.cells
        """The rows of the series, with those that have no value."""
        self.parts: pd.Series | None = None
        """A number for the part of each row, if parts were added up."""
        self.value_is_place = False
        """Whether the header of the values is a place or a date, so that only the file's name says what they are."""
        self.runs_elsewhere = False
        """Whether the rows of a table with dates across its header look like running totals."""

    def copy(self, **how: object) -> SeriesTable:
        """To read another place or column, with these options changed."""
        twin = copy.copy(self)
        twin.table = replace(self.table, notes=self.table.notes[:])
        twin.found, twin.how = dict(self.found), replace(self.how, **how)  # type: ignore[arg-type]
        self.table.notes.clear()  # they are told once
        return twin

    def named_like(self, names: tuple[str, ...], also: str | None = None) -> list[str]:
        """The columns that have one of these headers, in the order of the names. They have no role, or are ``also``."""
        headers = {name_key(name): name for name in [*self.unused(), *filter(None, [also])]}
        return [headers[key] for key in map(name_key, names) if key in headers]

    def holds_numbers(self, column: str) -> bool:
        """Whether most of the cells with a letter or figure do. One that is all blank does not."""
        cells = self.table.cells[column]
        sample = [cell for cell in cells.iloc[:: 1 + len(cells) // 5000].unique()[:200] if name_key(cell)]
        return 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in sample) >= max(len(sample), 1)

    @property
    def description(self) -> str:
        """What says what the values are, in lower case."""
        return (Path(self.table.source).stem if self.value_is_place else self["value"]).casefold()

    @property
    def line_list_hint(self) -> str:
        return (
            f"If each row is one {'death' if self.value_role == 'deaths' else 'case'}, give {self.option('line-list')}."
        )
