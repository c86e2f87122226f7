"""Tab-separated output that a spreadsheet opens as it is meant."""

from __future__ import annotations

import csv
import io
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from petabkit.files import write_file
from petabkit.tables.formats.binary import as_text

_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_NUMBER_LIST = re.compile(
    r"([+-]?(\d+\.?\d*(e[+-]?\d+)?|\.\d+|inf)|[a-z_]\w*)(;([+-]?[\w.]+([+-]\d+)?))*", re.IGNORECASE
)


def format_number(value: float) -> str:
    """The shortest spelling that reads back as the same number; blank for NaN."""
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def protect(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) and not _NUMBER_LIST.fullmatch(text) else text


def unprotect(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return format_number(value)
    return "" if pd.isna(value) else protect(as_text(value))


def to_tsv(frame: pd.DataFrame, separator: str = "\t") -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=separator, lineterminator="\n")
    writer.writerow(protect(str(name)) for name in frame.columns)
    writer.writerows(map(_cell, row) for row in frame.itertuples(index=False))
    return buffer.getvalue()


def write_table(frame: pd.DataFrame, path: Path) -> None:
    """Tab-separated, or comma-separated where the name ends in .csv."""
    write_file(path, to_tsv(frame, "," if path.suffix.lower() == ".csv" else "\t"))


def for_people(value: Any) -> str:
    """A cell as a page or a terminal shows it: four significant digits, and yes or no."""
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.4g}"
    return as_text(value)
