"""Numbers as people spell them: decimal commas, thousands marks, per cent."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property

from petabkit.tables.read import Table

_PLAIN = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf(inity)?)", re.IGNORECASE | re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
"""``1.234`` and ``1,234`` are a fraction in one half of the world and a thousand in the other."""
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?", re.ASCII),
}
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’\u00a0\u202f\u2009]\d{3})+([.,]\d*)?")


def _tidy(cell: str) -> str:
    cell = cell.replace("\u2212", "-").removeprefix("'")
    return re.sub(r"[^\d.,+-]", "", cell) if _SPACED.fullmatch(cell) else cell


def is_either_way(cell: str) -> bool:
    return bool(_EITHER_WAY.fullmatch(_tidy(cell.removesuffix("%").rstrip())))


def _read_with(cell: str, mark: str) -> float | None:
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(cell):
        cell = cell.replace(other, "")
    if other in cell:
        return None
    cell = cell.replace(",", ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    shown = set()
    for cell in cells:
        if "." in cell or "," in cell:
            for part in cell.split(";"):
                readable = {mark for mark in ".," if _read_with(_tidy(part.strip(" %")), mark) is not None}
                if len(readable) == 1:
                    shown |= readable
    return shown


class NumberReader:
    """Reads the numbers of one column, settling ``1,234`` by the column's and the table's other cells."""

    def __init__(self, table: Table, column: str, whole: bool = False) -> None:
        self._table, self._column, self._whole = table, column, whole

    def __call__(self, cell: str) -> float:
        """Raises ValueError with the message for the user."""
        spelled = _tidy(cell.removesuffix("%").rstrip() if not self._whole else cell)
        if _EITHER_WAY.fullmatch(spelled):
            value = _read_with(spelled, self._settle(spelled))
        elif (value := _read_with(spelled, ".")) is None:
            value = _read_with(spelled, ",")
        if value is None:
            raise ValueError(f"{cell!r} is not a number." if cell else "the cell is blank; a number is needed.")
        return value / 100 if cell.endswith("%") else value

    def _settle(self, cell: str) -> str:
        written = "." if "." in cell else ","
        if mark := self.mark:
            return mark
        if written == "." and self._table.separator != ";":
            return "."
        if self._whole:
            return "," if written == "." else "."  # a count has no fraction
        if written == "," and self._table.separator == ";":
            return ","
        raise ValueError(
            f"{cell!r} could be {cell.replace(',', '.')} or {cell.replace(written, '')}, and no other cell shows "
            "which decimal mark the file uses. Write it without a thousands mark, or with one more decimal."
        )

    @cached_property
    def mark(self) -> str | None:
        """The decimal mark, if the user or some cell says it."""
        table = self._table
        if table.decimal_mark:
            return table.decimal_mark
        shown = marks_shown(table.cells[self._column].unique())
        if not shown and table.separator:
            shown = marks_shown(cell for _, cells in table.cells.items() for cell in cells.unique()[:5000])
        return shown.pop() if len(shown) == 1 else None
