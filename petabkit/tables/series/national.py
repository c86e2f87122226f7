"""A country's vaccinations, cases and deaths, from Our World in Data's long or wide files or from a plain table."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from petabkit.errors import InputError, choices, warn
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource, name_key
from petabkit.tables.roles import DATE_NAMES, ReadOptions, RoleTable

MEASURES = ("vaccinated", "cases", "deaths")
_ROLES = {
    "date": (*DATE_NAMES, "day"),
    "location": ("location", "country", "entity"),
    "population": ("population",),
    "vaccinated": ("people vaccinated",),
    "cases": ("total cases", "cumulative cases"),
    "deaths": ("total deaths", "cumulative deaths"),
    "new_vaccinated": ("new people vaccinated", "daily vaccinated"),
    "new_cases": ("new cases", "daily cases"),
    "new_deaths": ("new deaths", "daily deaths"),
}
_MOST_FALLS = 0.2
"""The proportion of reports on which a running total may be revised downwards. Daily numbers fall on about half."""
_IN_FILE_NAME = {"vaccin": "vaccinated", "case": "cases", "death": "deaths"}


def read_national(
    source: TableSource, country: str | None, daily: bool, options: ReadOptions | None
) -> tuple[dict[str, pd.Series], float | None]:
    """The daily increments of each measure that the table has, on a full calendar; and the population, if it is given.

    ``daily`` says that columns which are not called new or daily hold daily numbers all the same.
    """
    table = RoleTable(source, _ROLES, options)
    if "location" in table:
        _keep_country(table, country)
    found = {name: (table[name], daily) for name in MEASURES if name in table}
    found |= {name: (table[f"new_{name}"], True) for name in MEASURES if name not in found and f"new_{name}" in table}
    found = found or _wide_column(table, country, daily)
    dates = columns.dates(table.table, table["date"])
    if (twice := dates.duplicated()).any():
        raise table.table.error("this date is in the table already.", twice.idxmax(), table["date"])
    result = {}
    for name, (column, is_daily) in found.items():
        values = columns.numbers(table.table, column, blanks=True, least=-float("inf") if is_daily else 0)
        if values.notna().any():
            convert, place = _from_daily if is_daily else _from_cumulative, f"{table.table.source}, column {column}"
            result[name] = convert(values.set_axis(dates).sort_index(), place, name)
    population = columns.numbers(table.table, table["population"], blanks=True).max() if "population" in table else None
    table.tell_notes()
    return result, float(population) if population and population > 0 else None


def _keep_country(table: RoleTable, country: str | None) -> None:
    places = table.table.cells[table["location"]].unique()
    if country is None and len(places) > 1:
        raise table.table.error(f"there are several places; choose one with --country. {choices('', places)}")
    if country is not None:
        table.table.cells = table.table.cells[table.matches({"location": country}, "--country")]


def _wide_column(table: RoleTable, country: str | None, daily: bool) -> dict[str, tuple[str, bool]]:
    """A wide file has a column for each place, and says only in its name what it counts."""
    file_name = name_key(Path(table.table.source).stem)
    measures = [measure for word, measure in _IN_FILE_NAME.items() if word in file_name]
    if len(measures) != 1 or country is None:
        raise table.table.error(
            "there is no column of people vaccinated, cases or deaths. Name one with --column ROLE=NAME; or, for a "
            "file with a column for each place, give --country, and have cases, deaths or vaccinated in the file's "
            "name."
        )
    return {measures[0]: (str(table.table.find((), country)), daily or file_name.startswith(("new", "daily")))}


def _from_cumulative(values: pd.Series, place: str, measure: str) -> pd.Series:
    """Reports are joined by straight lines. Cases and deaths are 0 in the blank cells before the first."""
    reports = values.dropna()
    if measure != "vaccinated":
        reports = pd.concat([values[values.index < reports.index[0]].fillna(0.0), reports])
    calendar = reports.reindex(pd.date_range(reports.index[0], reports.index[-1]))
    blanks, falls = int(values[reports.index[0] : reports.index[-1]].isna().sum()), reports.diff()[reports.diff() < 0]
    if len(falls) > _MOST_FALLS * len(reports):
        raise InputError(
            f"{place}: the numbers fall on {len(falls)} days, so they are not cumulative. If they are daily, give "
            "--daily."
        )
    if gaps := int(calendar.isna().sum()):
        warn(f"{place}: {gaps:,} days have no report, and were filled in between the {len(reports):,} that do.")
    if blanks:
        warn(
            f"{place}: {blanks} cells are blank; before the first report of cases or deaths that means 0, and "
            "otherwise no report."
        )
    if len(falls):
        warn(
            f"{place}: the total was revised downwards {len(falls)} times, by {-falls.sum():,.0f} in all, first on "
            f"{falls.index[0]:%Y-%m-%d}. These count as negative days."
        )
    totals = calendar.interpolate()
    return totals.diff().fillna(totals.iloc[0])


def _from_daily(values: pd.Series, place: str, measure: str) -> pd.Series:
    reports = values.dropna()
    calendar = reports.reindex(pd.date_range(reports.index[0], reports.index[-1]))
    if gaps := int(calendar.isna().sum()):
        warn(f"{place}: {gaps:,} days have no number and count as 0, as is right where the next report includes them.")
    if (reports < 0).any():
        warn(f"{place}: {int((reports < 0).sum())} numbers are negative, and count as downward revisions.")
    if columns.looks_cumulative(reports):
        warn(f"{place}: the numbers never fall. Are they cumulative rather than daily {measure}?")
    return calendar.fillna(0.0)
