"""Workbooks, Stata files and R files into rows of text cells."""

from __future__ import annotations

import bz2
import datetime as dt
import gzip
import io
import lzma
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import pandas as pd

from petabkit.errors import Fault, InputError
from petabkit.files import check_size
from petabkit.tables.formats.text import Row, clean

Sheets = dict[str, list[Row]]
_UNPACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


def unpack(data: bytes, source: str, limit: int) -> bytes:
    """Undo gzip, bzip2 or xz compression, giving up as soon as the result is over the limit."""
    for mark, opener in _UNPACKERS.items():
        if data.startswith(mark):
            try:
                data = opener(io.BytesIO(data)).read(limit + 1)
            except (OSError, EOFError, lzma.LZMAError) as error:
                raise InputError(Fault(f"the compressed data are damaged ({error}).", source)) from None
            check_size(len(data), limit, source)
            break
    return data


def read_sheets(data: bytes, source: str, limit: int) -> Sheets | None:
    """Every table in the file by name, or None for a text file. The content decides, not the file's ending."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Fault("this is an old .xls or a protected workbook. Save it as .xlsx or CSV.", source))
    if data.startswith(b"PK\x03\x04"):
        kind, reader = "an .xlsx workbook", _workbook
    elif data.startswith(b"<stata_dta>") or source.lower().endswith(".dta"):
        kind, reader = "a Stata file", _stata
    elif data.startswith((b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n", b"X\n\0")) or source.lower().endswith(".rds"):
        kind, reader = "an R data file", _r_data
    else:
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and classes, which carry no values
            return reader(data, source, limit)
    except InputError:
        raise
    except Exception as error:  # these parsers raise whatever a damaged file leads them into
        raise InputError(Fault(f"cannot be read as {kind} ({error}).", source)) from None


def _workbook(data: bytes, source: str, limit: int) -> Sheets:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), 2 * limit, source)
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = {}
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # other writers often record them wrongly
            sheets[sheet.title] = [tuple(map(as_text, row)) for row in sheet.iter_rows(values_only=True)]
    return sheets


def _stata(data: bytes, source: str, limit: int) -> Sheets:
    return {"": list(frame_rows(pd.read_stata(io.BytesIO(data))))}


def _r_data(data: bytes, source: str, limit: int) -> Sheets:
    import rdata

    constructors = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: pd.to_datetime(pd.array(days, dtype="Float64").to_numpy(float), unit="D"),
        "POSIXct": _r_times,
    }
    parsed = rdata.parser.parse_data(data, extension=".rda" if data.startswith(b"RD") else ".rds")
    content = rdata.conversion.convert(parsed, constructor_dict=constructors, default_encoding="utf-8")
    objects = content if isinstance(content, dict) else {"": content}
    sheets = {str(name): list(frame_rows(item)) for name, item in objects.items() if isinstance(item, pd.DataFrame)}
    if not sheets:
        raise InputError(Fault("there is no data frame in this R file.", source))
    return sheets


def _r_times(seconds: Any, attributes: dict[str, Any]) -> pd.DatetimeIndex:
    zone = next(iter(attributes.get("tzone", [])), "") or "UTC"
    return pd.to_datetime(seconds, unit="s", utc=True).tz_convert(str(zone)).tz_localize(None)


def frame_rows(frame: pd.DataFrame) -> Iterator[Row]:
    yield tuple(clean(str(name)) for name in frame.columns)
    columns = []
    for _, column in frame.items():
        codes, values = pd.factorize(column)
        texts = [*map(as_text, values.to_numpy() if values.dtype.kind == "f" else values), ""]  # code -1 is missing
        columns.append([texts[code] for code in codes.tolist()])
    yield from zip(*columns, strict=True)


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dt.datetime):
        return value.date().isoformat() if value.time() == dt.time() else value.isoformat()
    if isinstance(value, str):
        return clean(value)
    return clean(str(value).removesuffix(".0"))
