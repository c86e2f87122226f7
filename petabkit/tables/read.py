"""The one reader of users' tables."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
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
FRAME = "the data frame"
"""The source of a table that is no file."""
_LONG = 5 * MEGABYTE
_PERIOD = re.compile(r"X?\d+[-/.]\d+[-/.]\d+(T.*)?|\d{4}-?[WM-]\d\d|\d\d?[- ][A-Za-z]{3}[- ]\d+")
_SHARED_FLAGS = dict.fromkeys(("--series-", "--covariate-"), ("where", "date-order", "decimal"))
"""``new`` has these once for all its tables."""


def name_key(name: str) -> str:
    """A header reduced to what matters: ``Sample  Date`` and ``sample_date`` have the same key."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def place_key(name: str) -> str:
    """Accents do not matter either."""
    return name_key(re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name)))


def flag_name(prefix: str, name: str) -> str:
    """The flag that acts on the table whose flags begin with ``prefix``, as ``--reported-sheet`` does."""
    return f"--{name}" if name in _SHARED_FLAGS.get(prefix, ()) else prefix + name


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
    prefix: str = "--"
    """Of the flags that act on this table."""
    unselected: pd.DataFrame | None = None
    """The cells before a place was picked. They may show the order within dates where its own do not."""
    is_partial: bool = False
    """Whether rows that are not about the wanted place were passed over unread."""
    origin: Callable[[int], tuple[int, str]] | None = None
    """For a wide table that was made long, whose index is negative: the row and column that a row was in the file."""

    def row(self, index: int) -> int:
        return self.origin(index)[0] if self.origin else int(index)

    def fault(self, message: str, row: int | None = None, column: str | None = None) -> Fault:
        if self.origin and row is not None:
            row, column = self.origin(row)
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
    prefix: str = "--",
    about: str | None = None,
) -> Table:
    """Read CSV, TSV, space-separated text, .xlsx, Stata or R data.

    ``expect`` holds names that the header is likely to have; they tell it from a title above it. If only the rows
    ``about`` one place are wanted, others may have too many cells, and in a long text they are not all read.
    """
    if isinstance(source, pd.DataFrame):
        return replace(_assemble(binary.frame_rows(source), 0, FRAME, None, []), prefix=prefix)
    path = Path(source)
    return parse_table(
        read_bytes(path, SIZE_LIMIT), str(path), expect, sheet=sheet, encoding=encoding, prefix=prefix, about=about
    )


def parse_table(
    data: bytes,
    source: str,
    expect: Collection[str] = (),
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    limit: int = SIZE_LIMIT,
    prefix: str = "--",
    about: str | None = None,
) -> Table:
    check_size(len(data), limit, source)
    data = binary.unpack(data, source, limit)
    keys = {name_key(name) for name in expect}
    notes: list[str] = []

    def assembled(rows: Iterable[Row], separator: str | None = None, long: str | None = None) -> Table:
        head = list(itertools.islice(rows := iter(rows), HEAD_ROWS))
        if not any(map(any, head)):
            raise InputError(Fault("the file is empty.", source))
        position = _find_header(head, keys)[1]
        grid = text.regular_grid(long, separator, position) if long and separator else None
        table = _assemble(itertools.chain(head, rows), position, source, separator, notes[:], about, grid)
        return replace(table, prefix=prefix)

    def of_text(content: str, is_long: bool) -> Table:
        rows, separator = text.split_rows(content, source, lambda head: _find_header(head, keys)[0])
        return assembled(rows, separator, content if is_long else None)

    if (sheets := binary.read_sheets(data, source, limit, notes)) is not None:
        return assembled(_choose_sheet(sheets, sheet, keys, source, notes, prefix))
    content, key = text.decode(data, source, notes, encoding), place_key(about or "")
    del data
    if len(content) > _LONG and re.search(r"\D", key) and (some := text.lines_with(content, key)):
        table = of_text(some, False)
        distinct = (cells.unique() for _, cells in table.cells.items())
        if any(all(names) and key in map(place_key, names) for names in distinct):  # a blank may repeat the name above
            return replace(table, is_partial=True)
    return of_text(content, len(content) > _LONG)


def _periods_across(row: Row) -> str:
    """``dates``, ``years`` or ``seasons``, if the row looks like a header with a column for each; or else a blank."""
    filled = [cell.rstrip("*") for cell in row if cell]
    if sum(bool(_PERIOD.fullmatch(cell)) for cell in filled[-8:]) >= max(3, len(filled[-8:]) - 4):
        return "dates"
    numbers = [int(cell) for cell in filled[:50] if cell.isdecimal() and len(cell) < 5]
    if len(numbers) >= max(3, len(filled[:50]) - 3) and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return "years" if 1900 < numbers[0] < 2100 else "seasons" * (numbers[0] == 1 and len(numbers) >= 12)
    return "seasons" * ({"jan", "feb", "sep", "nov"} <= {cell[:3].casefold() for cell in filled[:20]})


def _corner(header: Row, rows: int) -> str:
    """What the first column must hold, if periods run across the header and it has none."""
    names = {"dates": "place", "seasons": "year", "years": "month" if rows < 20 else "week"}
    return names.get(_periods_across(header), "")


def _find_header(head: list[Row], keys: set[str]) -> tuple[tuple[int, ...], int]:
    """How much like a table these rows look, and the position of their header."""
    widths = [sum(map(bool, row)) for row in head]
    if not any(widths):
        return (0, 0, 0), 0
    matches = [len(set(map(name_key, row)) & keys) if width else -1 for row, width in zip(head, widths, strict=True)]
    kinds = list(map(_periods_across, head))
    dated = [index for index, kind in enumerate(kinds) if kind == ("dates" if "dates" in kinds else kind or "none")]
    if len(dated) == 1 and all(kinds[index] or widths[index] < widths[dated[0]] for index in range(dated[0])):
        matches[dated[0]] += 3
    position = matches.index(max(matches))
    if not matches[position]:
        usual = Counter(width for width in widths if width).most_common(1)[0][0]
        position = next(index for index, width in enumerate(widths) if width >= usual)
    below = [row for row in head[position + 1 :] if any(row)]
    regular = all(len(row) == len(head[position]) for row in below)
    return (matches[position], regular and widths[position] > 1, widths[position] > 1), position


def _choose_sheet(
    sheets: binary.Sheets, chosen: str | None, keys: set[str], source: str, notes: list[str], prefix: str
) -> list[Row]:
    if chosen is not None:
        if chosen not in sheets:
            raise InputError(Fault(f"there is no sheet {chosen!r}. {choices(chosen, sheets)}", source))
        return sheets[chosen]
    merits = {name: _find_header(rows[:HEAD_ROWS], keys)[0][0] for name, rows in sheets.items() if any(map(any, rows))}
    best = [name for name, merit in merits.items() if merit == max(merits.values())]
    if len(best) > 1:
        advice = f"Name one with {prefix}sheet, or keep one." if prefix else "Keep one."
        raise InputError(Fault(f"the sheets {', '.join(map(repr, best))} could each be the table. {advice}", source))
    if len(merits) > 1:
        notes.append(f"{source}: read the sheet {best[0]!r} and no other.")
    return sheets[best[0]] if best else []


def _assemble(
    rows: Iterable[Row],
    position: int,
    source: str,
    separator: str | None,
    notes: list[str],
    about: str | None = None,
    grid: np.ndarray | None = None,
) -> Table:
    """``grid`` is the rows from the header on, if they have been read in another way."""
    rows = iter(rows)
    *above, header = itertools.islice(rows, position + 1)
    if titles := [str(number) for number, row in enumerate(above, 1) if any(row)]:
        notes.append(f"{source}: the header is in row {position + 1}; passed over row {', '.join(titles)} above it.")
    if grid is None:
        grid, numbers = _body(rows, position + 2, len(header), source, separator, about)
    else:
        grid, numbers = grid[1:], np.arange(position + 2, position + 1 + len(grid))
    repeats, blanks = (_rows_like(grid, row) for row in (header, ("",) * len(header)))
    notes += [f"{source}: passed over row {number}, which repeats the header." for number in numbers[repeats]]
    if len(dropped := np.union1d(repeats, blanks)):
        grid, numbers = np.delete(grid, dropped, axis=0), np.delete(numbers, dropped)
    columns: dict[str, np.ndarray] = {}
    for index, name in enumerate((header[0] or _corner(header, len(numbers)), *header[1:]) if header else ()):
        cells = grid[:, index]
        if name in columns:
            raise InputError(Fault(f"two columns are called {name!r}.", source, position + 1))
        if name:
            columns[name] = cells
        elif any(cells):
            if index and not any(header[index:]):
                raise _too_wide(source, int(numbers[cells != ""][0]), separator)
            notes.append(f"{source}: passed over column {index + 1}, which has no header.")
    return Table(source, pd.DataFrame(columns, index=numbers, dtype=object), separator, notes)


def _body(
    rows: Iterable[Row], first: int, width: int, source: str, separator: str | None, about: str | None
) -> tuple[np.ndarray, np.ndarray]:
    """The cells of the rows that have any, and the rows' numbers."""
    cells: list[str] = []
    numbers = []
    for number, row in enumerate(rows, first):
        is_others = about and any(row[width:]) and place_key(about) not in place_key("".join(row))
        if any(row) and not is_others:
            cells += row if len(row) == width else _fit_width(row, width, source, number, separator)
            numbers.append(number)
    return np.fromiter(cells, object, len(cells)).reshape(len(numbers), width), np.array(numbers, int)


def _rows_like(grid: np.ndarray, row: Row) -> np.ndarray:
    places = np.arange(len(grid))
    for column, cell in enumerate(row):
        places = places[grid[places, column] == cell]
    return places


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
