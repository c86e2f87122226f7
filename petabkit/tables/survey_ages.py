"""The ages of a serological survey, as exact ages or as bands."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

import pandas as pd

from petabkit.tables.ages import age_span
from petabkit.tables.cells import columns
from petabkit.tables.cells.dates import is_date, month_number
from petabkit.tables.cells.numbers import NumberReader
from petabkit.tables.read import name_key
from petabkit.tables.roles import RoleTable

_BAND_NAMES = ("age group", "age band", "agegrp", "age range", "age class", "age category")
AGE_ROLES = {
    "age": ("ages", "age years", "age in years", "age yrs", *_BAND_NAMES),
    "age_min": ("min age", "age from", "from age", "from", "age lower", "lower age", "age low", "age start"),
    "age_max": ("max age", "age to", "to age", "to", "age upper", "upper age", "age high", "age end"),
}
_OLDEST = 130
_BAND = re.compile(r"([\[(]?)(\d+(?:\.\d+)?)(?:[-–—−_,;]|to)(\d+(?:\.\d+)?)([\])]?)")
_OPEN = "is an open band. Give its upper end, as in 60-79, since the proportion positive is averaged over the band."
_SURVEY_TIME = re.compile(r"(survey|sampl(e|ing)|study|collection)?(year|period|season)(of(survey|sampling))?")

Band = tuple[float, float, bool]
"""Its ends as they are written, and whether the label says that the upper one is exact, as ``[5,10)`` does."""


def has_ages(table: RoleTable) -> bool:
    names = {name_key(name) for role in ("age", "age_min") for name in (role, *AGE_ROLES[role])} - {"from"}
    return any(role in table for role in AGE_ROLES) or any(name_key(name) in names for name in table.unused())


def find_ages(table: RoleTable) -> None:
    """Settle on the column of ages, or on the two with the ends of bands."""
    if "age" in table or all([table.look_for("age_min"), table.look_for("age_max")]):
        return
    if not table.look_for("age"):
        table.require(*(("age_min", "age_max") if "age_min" in table or "age_max" in table else ("age",)))


def read_ages(table: RoleTable) -> dict[str, pd.Series]:
    """``time`` and ``length``: a row covers the ages (time - length, time]. Rows without an age are left out."""
    column = table["age" if "age" in table else "age_min"]
    table.keep_filled([column], "which have no age")
    is_total = columns.convert(table.table, column, lambda cell: name_key(cell) in ("total", "all", "allages"), bool)
    table.keep(~is_total.to_numpy(), "which are totals")
    bands = _from_labels(table, column) if "age" in table else _from_ends(table)
    low, high = bands["low"], bands["high"]
    if (low != high).any():
        high = high + (_in_completed_years(table, bands) & ~bands["exact"])
    elif name_key(column) in map(name_key, _BAND_NAMES):
        table.note("these numbers are read as exact ages. If they stand for bands, write them like 5-9.", column=column)
    return {"time": high, "length": high - low}


def _not_an_age(cell: str) -> ValueError:
    if is_date(cell) or any(month_number(word) for word in re.findall("[a-z]+", cell.casefold())):
        return ValueError(
            f"{cell!r} is a date, which a spreadsheet may have made of a band such as 5-9. Format the column as text "
            "and type the bands again, or write 5 to 9."
        )
    return ValueError(f"{cell!r} is not an age in years from 0 to {_OLDEST}, or a band like 5-9.")


def _band(cell: str, number: Callable[[str], float]) -> Band:
    try:
        low = high = number(cell)
        exact = False
    except ValueError:
        plain = re.sub(r"aged?|years?|yrs?|y$|\s", "", cell.casefold())
        if match := _BAND.fullmatch(plain):
            low, high, exact = float(match[2]), float(match[3]), match[1] == "(" or match[4] == ")"
        elif span := age_span(cell):
            exact = plain.startswith(("<", "under"))
            low, high = span[0], span[1] + exact
        elif re.fullmatch(r"(>|over|above)\d+|\(\d+,inf[\])]|\d+-", plain):
            low, high, exact = 0, math.inf, False
        else:
            raise _not_an_age(cell) from None
    if high == math.inf:
        raise ValueError(f"{cell!r} {_OPEN}")
    if not 0 <= low <= high <= _OLDEST:
        raise _not_an_age(cell)
    return low, high, exact


def _from_labels(table: RoleTable, column: str) -> pd.DataFrame:
    number = NumberReader(table.table, column)

    def part(place: int, dtype: type) -> pd.Series:
        return columns.convert(table.table, column, lambda cell: _band(cell, number)[place], dtype)

    return pd.DataFrame({"low": part(0, float), "high": part(1, float), "exact": part(2, bool)})


def _from_ends(table: RoleTable) -> pd.DataFrame:
    raw, upper = table.table, table["age_max"]
    low = columns.numbers(raw, table["age_min"], least=0)
    is_open = columns.missing_cells(raw, upper) | raw.cells[upper].str.fullmatch(r"(?i)\d*\+|inf(inity)?")
    if is_open.any():
        raise raw.error(f"{low[is_open.idxmax()]:g}+ {_OPEN}", is_open.idxmax(), upper)
    high = columns.numbers(raw, upper, least=0)
    if len(wrong := high.index[(high < low) | (high > _OLDEST)]):
        row = wrong[0]
        raise raw.error(f"{low[row]:g} to {high[row]:g} is not a band of ages from 0 to {_OLDEST}.", row, upper)
    return pd.DataFrame({"low": low, "high": high, "exact": False})


def _in_completed_years(table: RoleTable, bands: pd.DataFrame) -> pd.Series:
    """Whether 5-9 lasts until the tenth birthday. Each survey's own bands settle it, or else those of the others."""
    labels = [table.table.cells[table[role]] for role in ("site", "group", "round") if role in table]
    surveys = bands.groupby(labels, sort=False).ngroup() if labels else pd.Series(0, bands.index)
    verdicts: dict[int, bool] = {}
    for survey, own in bands.assign(survey=surveys).drop_duplicates().groupby("survey"):
        loose = own[~own["exact"]]
        touches = (loose["high"].isin(own["low"]) & (loose["low"] < loose["high"])).any()
        follows = loose.index[
            (loose["high"] + 1).isin(own["low"]) & ~loose["high"].isin(own["low"][own["low"] < own["high"]])
        ]
        if touches or (loose[["low", "high"]] % 1).any(axis=None):
            verdicts[survey] = False
            if len(follows):
                table.note(
                    "this band ends a year before the next, as completed years do, but others touch or have fractions. "
                    "All are taken as they stand. If that is wrong, write them in one way, as in [5,10).",
                    follows[0],
                )
        elif len(follows):
            verdicts[survey] = True
    return surveys.map({survey: verdicts.get(survey, all(verdicts.values())) for survey in surveys.unique()})


def note_pooled_times(table: RoleTable) -> list[str]:
    """Say so if the people were tested at several times. Returns the columns that show it."""
    cells = table.table.cells
    names = [table[role] for role in ("date", "time") if role in table]
    names += [name for name in table.unused() if _SURVEY_TIME.fullmatch(name_key(name))]
    varied = [name for name in names if cells[name].nunique() > 1]
    for name in varied:
        table.note(
            f"ages are pooled over the {cells[name].nunique():,} values of this column, as if the force of infection "
            f"did not change between them. To use one, give --where {name}={cells[name].max()}.",
            column=name,
        )
    return varied
