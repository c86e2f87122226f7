"""Bytes of a text file into rows of cells: encoding and separator."""

from __future__ import annotations

import codecs
import csv
import io
import itertools
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from petabkit.errors import Fault, InputError

Row = tuple[str, ...]
SPACES = " "
HEAD_ROWS = 60
"""The header is looked for within this many rows."""

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PADDING = " \t\r\n\v\f\u00a0\u2007\u2009\u202f\u200b\u200e\u200f\u3000\ufeff\x1a"
_LOWER = bytes(range(256)).lower()
_NOT_IN_KEY = bytes(code for code in range(128) if not chr(code).isalnum())
_SAMPLED = 499
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')


def clean(cell: str) -> str:
    return sys.intern(cell.strip(_PADDING))


def decode(data: bytes, source: str, notes: list[str], encoding: str | None = None) -> str:
    """Text with ``\\n`` line ends. A guessed code page is recorded in ``notes``."""
    chosen = encoding or _detect_encoding(data, source, notes)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"There is no encoding called {chosen!r}.") from None
    except UnicodeError as error:
        raise InputError(Fault(f"this is not {chosen} text ({error}).", source)) from None
    if "\0" in text:
        raise InputError(Fault("this is not a text file.", source))
    return text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _detect_encoding(data: bytes, source: str, notes: list[str]) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeError:
        guess = _guess_code_page(data)
        notes.append(f"{source} is not UTF-8 and was read as {guess}; check that accented names look right.")
        return guess
    return "utf-8"


def _guess_code_page(data: bytes) -> str:
    import charset_normalizer

    sample = b"\n".join(re.findall(rb"(?m)^.*[\x80-\xff].*$", data[:2_000_000])[:500])
    # Lone accents among ASCII letters are too little for a statistical guess, and nearly always Windows-1252.
    if re.search(rb"[\x80-\xff]{3}", sample) and (match := charset_normalizer.from_bytes(sample).best()):
        return match.encoding
    return "mac_roman" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"


def lines_with(text: str, key: str) -> str | None:
    """The text with most lines blank that cannot hold a name; None if that saves little, or if a cell may span lines.

    ``key`` is the name's letters and figures in lower case. The first lines and a sample of the others are kept too.
    """
    lines, wanted, follows = text.split("\n"), key.encode(), False

    def may_hold(line: str) -> bool:
        return not line.isascii() or wanted in line.encode().translate(_LOWER, _NOT_IN_KEY)

    if 2 * sum(map(may_hold, lines[::_SAMPLED])) > len(lines) / _SAMPLED:
        return None
    for number, line in enumerate(lines):
        if line.count('"') % 2:
            return None
        if not ((holds := may_hold(line)) or follows or number < 2 * HEAD_ROWS or number % _SAMPLED == 0):
            lines[number] = ""
        follows = holds
    return "\n".join(lines)


def split_rows(text: str, source: str, score: Callable[[list[Row]], tuple[int, ...]]) -> tuple[Iterable[Row], str]:
    """The rows of ``text`` under the separator whose first rows ``score`` likes best, and that separator.

    A score's second item is whether the rows are equally wide.
    """
    if declared := re.match(r'"?sep=(.)"?[^\n]*\n', text):
        return _rows(text[declared.end() - 1 :], declared[1], source), declared[1]
    head = text[:200_000]

    def merit(separator: str) -> tuple[int, ...]:
        try:
            return score(list(itertools.islice(_rows(head, separator, source, strict=False), HEAD_ROWS)))
        except InputError:
            return ()

    merits = {separator: merit(separator) for separator in ("\t", ";", ",", "|", SPACES)}
    regular = {separator for separator, found in merits.items() if found and found[1]}
    if regular and SPACES not in regular:  # spaces also cut known names out of longer ones, as in "onset date"
        del merits[SPACES]
    best = max(merits, key=merits.__getitem__)
    return _rows(text, best, source), best


def _rows(text: str, separator: str, source: str, strict: bool = True) -> Iterator[Row]:
    # StringIO would hold four bytes a character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")
    if separator == SPACES:
        for line in lines:
            yield tuple(clean(quoted or bare) for quoted, bare in _SPACED_CELL.findall(line))
        return
    count, padding = 0, itertools.repeat(_PADDING)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        read_lines = 0
        for count, cells in enumerate(reader, 1):
            if strict and reader.line_num - read_lines > 1 and _swallows_rows(cells, separator):
                raise InputError(Fault('a quotation mark (") opens here and is not closed in this row.', source, count))
            read_lines = reader.line_num
            yield tuple(map(sys.intern, map(str.strip, cells, padding)))  # as clean does, but faster
    except csv.Error as error:
        raise InputError(Fault(f"cannot be split into cells ({error}). Is a quote open?", source, count + 1)) from None


def regular_grid(text: str, separator: str, skip: int) -> np.ndarray | None:
    """What ``split_rows`` gives after so many rows, in half the time; or None if the text needs its care.

    The first row sets the width. Shorter ones are filled with blanks.
    """
    if separator == SPACES or re.match('"?sep=', text):
        return None
    file = io.BytesIO(text.encode())
    if '"' in text and any(line.count(b'"') % 2 for line in file):
        return None
    file.seek(0)
    for _ in range(skip):
        file.readline()
    plain: dict[str, Any] = {"header": None, "dtype": object, "na_filter": False, "skip_blank_lines": False}
    try:
        frame = pd.read_csv(file, sep=separator, skipinitialspace=True, **plain)
    except ValueError:  # a row is too wide
        return None
    grid = np.empty(frame.shape, object, order="F")
    for place in range(frame.shape[1]):
        codes, cells = pd.factorize(frame.pop(place))
        grid[:, place] = np.array([*(cell.strip(_PADDING) for cell in cells.tolist()), ""], object)[codes]
    return grid if len(grid) + skip == text.count("\n") + (not text.endswith("\n")) else None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what look like further rows rather than a note with line breaks."""
    least = max(len(cells) - 1, 1)
    return any(line.count(separator) >= least for cell in cells for line in cell.split("\n")[1:])
