"""A table with one serosurvey in each row."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from petabkit.epi.serology.assay import Accuracy, Assay
from petabkit.errors import Fault, InputError
from petabkit.tables.cells.numbers import NumberReader
from petabkit.tables.read import TableSource
from petabkit.tables.roles import Input, ReadOptions, Roles, RoleTable
from petabkit.tables.survey import POSITIVE_NAMES, TESTED_NAMES, outcomes

_ROLES = {"tested": TESTED_NAMES, "positive": POSITIVE_NAMES, "sensitivity": ("sens",), "specificity": ("spec",)}


class SurveyRows:
    def __init__(
        self, source: TableSource | Input, more_roles: Roles, options: ReadOptions | None, prefix: str = "--"
    ) -> None:
        table = self.table = RoleTable(source, {**_ROLES, **more_roles}, options, prefix=prefix)
        table.require("tested", "positive")
        self._tested, self._positive = outcomes(table)
        table.keep((self._tested > 0).to_numpy(), "in which nobody was tested")
        table.tell_notes()

    def counts(self) -> Iterator[tuple[int, int, int]]:
        """Each row's number in the file, and how many were positive and tested."""
        return ((row, int(self._positive[row]), int(self._tested[row])) for row in self.table.table.cells.index)

    def place(self, row: int) -> Fault:
        return self.table.table.fault("", row)

    def assay(self, row: int, sensitivity: Accuracy | None, specificity: Accuracy | None) -> Assay:
        """The row's own accuracy, or else the one given."""
        table = self.table.table
        found: list[Any] = []
        try:
            for role, given in (("sensitivity", sensitivity), ("specificity", specificity)):
                cell = table.cells.loc[row, self.table[role]] if role in self.table else ""
                if not cell and given is None:
                    raise ValueError(f"there is no {role}. Give --{role}, or a column of that name.")
                is_number = cell and "/" not in cell and "of" not in cell
                found.append(NumberReader(table, self.table[role])(cell) if is_number else cell or given)
            return Assay.of(*found)
        except ValueError as error:
            raise InputError(table.fault(str(error), row)) from None
