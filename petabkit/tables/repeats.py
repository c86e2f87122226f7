"""Rows that share a time, and the column that tells them apart."""

from __future__ import annotations

import re
import shlex
from dataclasses import dataclass

import pandas as pd

from petabkit.tables.cells.columns import is_missing
from petabkit.tables.roles import RoleTable

_NUMBER = re.compile(r"[-+\d.,%eE\s'’]+")


@dataclass(frozen=True)
class Repeat:
    """The first row that has the keys of an earlier one."""

    row: int
    earlier: int
    count: int
    """Of all such rows."""
    column: str | None = None
    """One in which the two differ. None for true replicates."""
    value: str = ""
    """One of that column's."""

    def advice(self, flag: str, where_flag: str = "--where") -> str:
        site, where = shlex.quote(f"site={self.column}"), shlex.quote(f"{self.column}={self.value}")
        return (
            f"the column {self.column!r} tells them apart. To make a site of each of its values, give {flag} {site}. "
            f"To use one, give {where_flag} {where}."
        )


def find_repeat(table: RoleTable, keys: pd.DataFrame) -> Repeat | None:
    """``keys`` has some of the table's rows, in the file's order."""
    if not (again := keys.duplicated()).any():
        return None
    groups = keys.groupby(list(keys.columns), sort=False).ngroup()
    first = keys.index.to_series().groupby(groups).transform("first")
    most_rows = groups.value_counts().max()
    found = []
    for column in table.unused():
        cells = table.table.cells[column].loc[keys.index]
        distinct = cells.unique()
        is_varied = len(distinct) > most_rows
        if is_varied and all(is_missing(cell) or _NUMBER.fullmatch(cell) for cell in distinct):
            continue  # another measurement, in which replicates differ too
        if (differs := cells != cells.groupby(groups).transform("first")).any():
            row = int(differs.idxmax())
            repeat = Repeat(row, table.table.row(first[row]), int(again.sum()), column, cells[first[row]] or cells[row])
            found.append(((is_varied, -differs.sum()), repeat))
    if found:
        return min(found, key=lambda item: item[0])[1]
    row = int(again.idxmax())
    return Repeat(row, table.table.row(first[row]), int(again.sum()))
