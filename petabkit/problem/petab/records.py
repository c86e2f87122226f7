"""Rows of PEtab tables, read so that every fault is noted with its place and the reading goes on."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property

from petabkit.errors import Fault, InputError, choices
from petabkit.problem.model import formulas
from petabkit.problem.petab.sources import FILE_LIMIT, File
from petabkit.tables.cells.numbers import NumberReader, is_either_way, marks_shown
from petabkit.tables.read import Table, name_key, parse_table
from petabkit.tables.write import format_number, unprotect

_BLANK = frozenset({"", "nan", "NaN", "NAN", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None"})
"""What petab's own reader takes for an empty cell."""
_PRIOR_AND_NOISE_COLUMNS = (
    *("parameterScale", "objectivePriorType", "priorType", "priorDistribution"),
    *("observableTransformation", "preequilibrationConditionId"),
)
"""Columns of one version of PEtab that would change the result if they counted in the other."""
_NUMBER_COLUMNS = (
    *("time", "measurement", "observableParameters", "noiseParameters", "lowerBound", "upperBound", "nominalValue"),
    *("observableFormula", "noiseFormula", "targetValue"),
)
"""A table with a decimal comma in one of these is not valid PEtab. Names and extra columns may hold anything."""


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)
    """The kinds of file that could not be read; references into them are not checked."""

    @contextmanager
    def reading(self, kind: str, source: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.faults += [fault if fault.file else Fault(fault.message, source) for fault in error.faults]
            self.unreadable.add(kind)


class Sheet:
    """One table with its PEtab columns found."""

    def __init__(self, table: Table, required: Sequence[str], optional: Sequence[str], findings: Findings) -> None:
        self.table, self.findings = table, findings
        known = [*required, *optional]
        self.columns = {name: found for name in known if (found := self._find(name))}
        self.others = [name for name in table.cells.columns if name not in self.columns.values()]
        if missing := [name for name in required if name not in self.columns]:
            held = ", ".join(table.cells.columns[:12])
            raise InputError(
                *(table.fault(f"the column {name} is missing. The header has: {held}.") for name in missing)
            )
        findings.warnings += map(Fault, table.notes)
        if all(self.columns[name] == name for name in required):
            findings.warnings += [
                table.fault(f"this is read as PEtab's column {name}. If it is not, rename it.", column=found)
                for name, found in self.columns.items()
                if found != name
            ]
        self._absent = [name for name in optional if name not in self.columns]
        self._readers: dict[tuple[str, str | None], NumberReader] = {}

    def _find(self, name: str) -> str | None:
        return name if name in self.table.cells.columns else self.table.find([name])

    def warn_of_lookalikes(self) -> None:
        for name in self.others:
            close = difflib.get_close_matches(name, self._absent, n=1, cutoff=0.88)
            foreign = name_key(name) in map(name_key, _PRIOR_AND_NOISE_COLUMNS)
            if (close or foreign) and not set(self.table.cells[name]) <= {*_BLANK, "lin"}:
                hint = f" Did you mean {close[0]}?" if close else ""
                message = f"this version of PEtab has no such column here, so it has no effect.{hint}"
                self.findings.warnings.append(self.table.fault(message, column=name))

    def number(self, cell: str, column: str) -> float:
        """Raises ValueError with the message for the user."""
        key = column, self._decimal_mark(cell) if is_either_way(cell) else None
        if key not in self._readers:
            self._readers[key] = NumberReader(replace(self.table, decimal_mark=key[1]), column)
        return self._readers[key](cell)

    def _decimal_mark(self, cell: str) -> str | None:
        """For ``3.125`` or ``3,125``. Only a table that is not valid PEtab can show that the first means 3125."""
        marks, has_thousands_points = self._spelling
        if "," in cell:
            return min(marks) if len(marks) == 1 else None
        has_semicolons = self.table.separator == ";"
        if "," not in marks and (marks or not has_semicolons):
            return "."
        if marks == {","} and (has_semicolons or has_thousands_points):
            return ","
        raise ValueError(
            f"{cell!r} could be {cell} or {cell.replace('.', '')}, since this table has "
            f"{'decimal commas' if marks else 'semicolons'}. Use one decimal mark throughout, and no thousands mark."
        )

    @cached_property
    def _spelling(self) -> tuple[set[str], bool]:
        """The decimal marks that PEtab's numbers show here, and whether one is spelled like ``1.234,5``."""
        is_v1_conditions = "conditionName" in (*self.columns, *self._absent)
        columns = self.others if is_v1_conditions else [self.columns[n] for n in _NUMBER_COLUMNS if n in self.columns]
        cells = set(self.table.cells[columns].to_numpy().ravel())
        return marks_shown(cells), "," in marks_shown(cell for cell in cells if "." in cell and ";" not in cell)

    def records(self) -> list[Record]:
        cells = self.table.cells
        rows = zip(cells.index, cells.to_numpy(), strict=True)
        return [Record(self, number, dict(zip(cells.columns, row, strict=True))) for number, row in rows]


@dataclass
class Record:
    sheet: Sheet
    row: int
    cells: dict[str, str]
    sound: bool = True

    def _column(self, name: str) -> str:
        return self.sheet.columns.get(name, name)

    def fault(self, message: str, column: str | None = None) -> None:
        self.sound = False
        self.sheet.findings.faults.append(self.sheet.table.fault(message, self.row, column and self._column(column)))

    def warn(self, message: str, column: str) -> None:
        self.sheet.findings.warnings.append(self.sheet.table.fault(message, self.row, self._column(column)))

    def text(self, column: str) -> str:
        return unprotect(self.cells.get(self._column(column), ""))

    def optional(self, column: str) -> str:
        cell = self.text(column)
        return "" if cell in _BLANK else cell

    def extras(self) -> dict[str, str]:
        return {unprotect(name): unprotect(self.cells[name]) for name in self.sheet.others}

    def identifier(self, column: str, required: bool = True) -> str:
        cell = self.text(column) if required else self.optional(column)
        if not cell and required:
            self.fault("the cell is blank; an id is needed.", column)
        elif cell and not formulas.IDENTIFIER.fullmatch(cell):
            self.fault(f"{cell[:60]!r} is not an id, which has only letters, digits and _ and no digit first.", column)
        return cell

    def choice(self, column: str, options: Sequence[str], default: str | None) -> str:
        cell = self.optional(column)
        if not cell and default is not None:
            return default
        for option in options:
            if name_key(option) == name_key(cell):
                return option
        self.fault(f"{f'{cell!r} is unknown' if cell else 'the cell is blank'}. {choices(cell, options)}", column)
        return options[0] if default is None else default

    def _as_number(self, cell: str, column: str) -> float:
        return self.sheet.number(cell, self._column(column))

    def number(self, column: str, required: bool = True) -> float:
        """NaN for a blank cell or a fault."""
        cell = self.optional(column)
        if not cell and not required:
            return math.nan
        try:
            return self._as_number(cell, column)
        except ValueError as error:
            self.fault(str(error), column)
            return math.nan

    def items(self, column: str, ids: bool = True) -> tuple[float | str, ...]:
        """A list of numbers and ids, separated by semicolons."""
        cell = self.optional(column)
        found: list[float | str] = []
        for part in [part.strip() for part in cell.split(";")] if cell else []:
            try:
                is_id = ids and formulas.IDENTIFIER.fullmatch(part) and part.lower() != "inf"
                found.append(part if is_id else self._as_number(part, column))
            except ValueError as error:
                self.fault(str(error), column)
                found.append(math.nan)
        return tuple(found)

    def formula(self, column: str) -> str:
        """Blank after a fault."""
        cell = formulas.standard(self.text(column))
        if not cell:
            self.fault("the cell is blank; a number or a formula is needed.", column)
            return ""
        try:
            if set(cell) <= set("0123456789.,+-−eE") and any(map(str.isdigit, cell)):
                try:
                    return format_number(self._as_number(cell, column))
                except ValueError:
                    if "," in cell or formulas.NUMBER.fullmatch(cell):
                        raise
            formulas.parse(cell)
        except ValueError as error:
            self.fault(str(error), column)
            return ""
        return cell


def read_sheets(
    files: list[File], kind: str, required: Sequence[str], optional: Sequence[str], findings: Findings
) -> list[Sheet]:
    sheets = []
    for file in files:
        with findings.reading(kind, file.name):
            table = parse_table(file.read(), file.name, [*required, *optional], limit=FILE_LIMIT)
            sheets.append(Sheet(table, required, optional, findings))
    return sheets
