"""The one reader of users' tables."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from petabkit.errors import Fault, InputError, choices
from petabkit.files import MEGABYTE, PathLike, check_size, read_bytes
from petabkit.tables.formats import binary, text
from petabkit.tables.formats.text import HEAD_ROWS, Row

SIZE_LIMIT = 200 * MEGABYTE
TableSource: TypeAlias = PathLike | pd.DataFrame


def name_key(name: str) -> str:
    """A header reduced to what matters: ``Sample  Date`` and ``sample_date`` have the same key."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


@dataclass
class Table:
    """Trimmed text cells, indexed by their row number in the file."""

    source: str
    cells: pd.DataFrame
    separator: str | None = None
    """None for a workbook or data frame, whose numbers are not spelled."""
    notes: list[str] = field(default_factory=list)
    """What was assumed or passed over, for the user."""
    decimal_mark: str | None = None
    """The user's word on it, if any."""
    date_order: str | None = None

    def fault(self, message: str, row: int | None = None, column: str | None = None) -> Fault:
        return Fault(message, self.source, None if row is None else int(row), column)

    def error(self, message: str, row: int | None = None, column: str | None = None) -> InputError:
        return InputError(self.fault(message, row, column))

    def find(self, names: Iterable[str], chosen: str | None = None) -> str | None:
        """The column called ``chosen``, or else the one with one of the common ``names``."""
        columns = list(self.cells.columns)
        if chosen in columns:
            return chosen
        keys = {name_key(name) for name in ([chosen] if chosen else names)}
        found = [column for column in columns if name_key(column) in keys]
        if len(found) > 1:
            raise self.error(f"the columns {' and '.join(map(repr, found))} could mean the same. Name the one to use.")
        if chosen and not found:
            raise self.error(f"there is no column {chosen!r}. {choices(chosen, columns)}")
        return found[0] if found else None


def read_table(
    source: TableSource,
    expect: Collection[str] = (),
    *,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Table:
    """Read CSV, TSV, space-separated text, .xlsx, Stata or R data.

    ``expect`` holds names that the header is likely to have; they tell it from a title above it.
    """
    if isinstance(source, pd.DataFrame):
        return _assemble(binary.frame_rows(source), 0, "the data frame", None, [])
    path = Path(source)
    return parse_table(read_bytes(path, SIZE_LIMIT), str(path), expect, sheet=sheet, encoding=encoding)


def parse_table(
    data: bytes,
    source: str,
    expect: Collection[str] = (),
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    limit: int = SIZE_LIMIT,
) -> Table:
    check_size(len(data), limit, source)
    data = binary.unpack(data, source, limit)
    keys = {name_key(name) for name in expect}
    notes: list[str] = []
    separator = None
    rows: Iterable[Row]
    if (sheets := binary.read_sheets(data, source, limit, notes)) is not None:
        rows = _choose_sheet(sheets, sheet, keys, source, notes)
    else:
        content = text.decode(data, source, notes, encoding)
        rows, separator = text.split_rows(content, source, lambda head: _find_header(head, keys)[0])
    rows = iter(rows)
    head = list(itertools.islice(rows, HEAD_ROWS))
    if not any(map(any, head)):
        raise InputError(Fault("the file is empty.", source))
    return _assemble(itertools.chain(head, rows), _find_header(head, keys)[1], source, separator, notes)


def _find_header(head: list[Row], keys: set[str]) -> tuple[tuple[int, ...], int]:
    """How much like a table these rows look, and the position of their header."""
    widths = [sum(map(bool, row)) for row in head]
    if not any(widths):
        return (0, 0, 0), 0
    matches = [len(set(map(name_key, row)) & keys) if width else -1 for row, width in zip(head, widths, strict=True)]
    position = matches.index(max(matches))
    if not matches[position]:
        usual = Counter(width for width in widths if width).most_common(1)[0][0]
        position = next(index for index, width in enumerate(widths) if width >= usual)
    below = [row for row in head[position + 1 :] if any(row)]
    regular = all(len(row) == len(head[position]) for row in below)
    return (matches[position], regular and widths[position] > 1, widths[position] > 1), position


def _choose_sheet(
    sheets: binary.Sheets, chosen: str | None, keys: set[str], source: str, notes: list[str]
) -> list[Row]:
    if chosen is not None:
        if chosen not in sheets:
            raise InputError(Fault(f"there is no sheet {chosen!r}. {choices(chosen, sheets)}", source))
        return sheets[chosen]
    merits = {name: _find_header(rows[:HEAD_ROWS], keys)[0][0] for name, rows in sheets.items() if any(map(any, rows))}
    best = [name for name, merit in merits.items() if merit == max(merits.values())]
    if len(best) > 1:
        message = (
            f"the sheets {', '.join(map(repr, best))} could each be the table. Name one with --sheet, or keep one."
        )
        raise InputError(Fault(message, source))
    if len(merits) > 1:
        notes.append(f"{source}: read the sheet {best[0]!r} and no other.")
    return sheets[best[0]] if best else []


def _assemble(rows: Iterable[Row], position: int, source: str, separator: str | None, notes: list[str]) -> Table:
    rows = iter(rows)
    *above, header = itertools.islice(rows, position + 1)
    if titles := [str(number) for number, row in enumerate(above, 1) if any(row)]:
        notes.append(f"{source}: the header is in row {position + 1}; passed over row {', '.join(titles)} above it.")
    width = len(header)
    body, numbers = [], []
    for number, row in enumerate(rows, position + 2):
        if not any(row):
            continue
        if len(row) != width:
            row = _fit_width(row, width, source, number, separator)
        if row == header:
            notes.append(f"{source}: passed over row {number}, which repeats the header.")
            continue
        body.append(row)
        numbers.append(number)
    grid = np.array(body, dtype=object).reshape(len(body), width)
    columns: dict[str, np.ndarray] = {}
    for index, name in enumerate(header):
        cells = grid[:, index]
        if name in columns:
            raise InputError(Fault(f"two columns are called {name!r}.", source, position + 1))
        if name:
            columns[name] = cells
        elif any(cells):
            if index and not any(header[index:]):
                raise _too_wide(source, numbers[np.flatnonzero(cells != "")[0]], separator)
            notes.append(f"{source}: passed over column {index + 1}, which has no header.")
    return Table(source, pd.DataFrame(columns, index=numbers, dtype=object), separator, notes)


def _fit_width(row: Row, width: int, source: str, number: int, separator: str | None) -> Row:
    if any(row[width:]):
        raise _too_wide(source, number, separator)
    if separator == text.SPACES:
        message = f"has {len(row)} cells but the header has {width}. Write NA for a missing value."
        raise InputError(Fault(message, source, number))
    return row[:width] + ("",) * (width - len(row))


def _too_wide(source: str, number: int, separator: str | None) -> InputError:
    hint = f" Does a value hold an unquoted {separator!r}?" if separator else ""
    return InputError(Fault(f"this row has more cells than the header.{hint}", source, number))
