"""Workbooks, Stata files and R files into rows of text cells."""

from __future__ import annotations

import bz2
import datetime as dt
import gzip
import io
import lzma
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from petabkit.errors import Fault, InputError
from petabkit.files import check_size
from petabkit.tables.formats.text import Row, clean

Sheets = dict[str, list[Row]]
UNCOMPUTED = "#UNCOMPUTED "
"""With the cell's name after it, the text of a cell whose formula has no stored value."""
RECOMPUTE = "Open the workbook in a spreadsheet program, recalculate it and save it."
_HOUR = 3600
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


def read_sheets(data: bytes, source: str, limit: int, notes: list[str]) -> Sheets | None:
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
            return reader(data, source, limit, notes)
    except InputError:
        raise
    except Exception as error:  # these parsers raise whatever a damaged file leads them into
        raise InputError(Fault(f"cannot be read as {kind} ({error}).", source)) from None


def _workbook(data: bytes, source: str, limit: int, notes: list[str]) -> Sheets:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), 2 * limit, source)
        parts = (archive.read(name) for name in archive.namelist() if name.endswith(".xml"))
        has_formulas = any(re.search(rb"[<:]f[ >]", part) for part in parts)
        asks = "xl/workbook.xml" in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    sheets = {
        sheet.title: [tuple(map(as_text, row)) for row in sheet.iter_rows(values_only=True)]
        for sheet in _visible_sheets(data, True)
    }
    for title, cells in _uncomputed(data, asks).items() if has_formulas else ():
        for row, place, name in cells:
            old = sheets[title][row - 1]
            sheets[title][row - 1] = (*old[: place - 1], UNCOMPUTED + name, *old[place:])
        if names := [name for _, _, name in cells]:
            shown = ", ".join(names[:6]) + (f" and {len(names) - 6:,} more" if len(names) > 6 else "")
            notes.append(f"{source}: in the sheet {title!r}, formulas have no stored value: {shown}. {RECOMPUTE}")
    return sheets


def _visible_sheets(data: bytes, values: bool) -> Iterator[Any]:
    import openpyxl

    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # other writers often record them wrongly
            yield sheet


def _uncomputed(data: bytes, asks: bool) -> dict[str, list[tuple[int, int, str]]]:
    """By sheet, the row, column and name of each formula without a value.

    Libraries that cannot compute store nothing, or store 0 for all and have the workbook ``ask`` to be recalculated.
    """
    stored = {}
    for formulas, values in zip(_visible_sheets(data, False), _visible_sheets(data, True), strict=True):
        cells = (pair for rows in zip(formulas.rows, values.rows, strict=True) for pair in zip(*rows, strict=True))
        stored[formulas.title] = [value for formula, value in cells if formula.data_type == "f"]
    are_fillers = asks and all(cell.value in (None, 0, dt.time()) for cells in stored.values() for cell in cells)
    return {
        title: [
            (cell.row, cell.column, cell.coordinate)
            for cell in cells
            if (are_fillers or cell.value is None) and cell.data_type != "str"  # that is an empty text
        ]
        for title, cells in stored.items()
    }


def _stata(data: bytes, source: str, limit: int, notes: list[str]) -> Sheets:
    """pandas would refuse two codes with one label."""
    with pd.read_stata(io.BytesIO(data), iterator=True, convert_categoricals=False) as reader:
        frame, labels = reader.read(), reader.value_labels()
        for name, chosen in zip(frame.columns, reader._lbllist, strict=True):
            if chosen in labels:
                frame[name] = _labelled(frame[name].to_numpy(), labels[chosen])
    return {"": list(frame_rows(frame))}


def _labelled(codes: Any, labels: dict[Any, str | None]) -> np.ndarray:
    """A code without a label stands for itself."""
    places, distinct = pd.factorize(codes)
    return np.array([*(labels.get(code, as_text(code)) for code in distinct), None], dtype=object)[places]


def _r_data(data: bytes, source: str, limit: int, notes: list[str]) -> Sheets:
    import rdata

    constructors = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: pd.to_datetime(pd.array(days, dtype="Float64").to_numpy(float), unit="D"),
        "POSIXct": _r_times,
        **dict.fromkeys(("haven_labelled", "labelled"), _r_labelled),
    }
    parsed = rdata.parser.parse_data(data, extension=".rda" if data.startswith(b"RD") else ".rds")
    content = rdata.conversion.convert(parsed, constructor_dict=constructors, default_encoding="utf-8")
    objects = content if isinstance(content, dict) else {"": content}
    frames = {str(name): item for name, item in objects.items() if isinstance(item, pd.DataFrame)}
    if not frames:
        raise InputError(Fault("there is no data frame in this R file.", source))
    for frame in frames.values():
        for name in frame.select_dtypes("datetimetz"):
            frame[name] = _without_zone(frame[name].dt.tz_localize(None), Fault("", source, None, str(name)), notes)
    return {name: list(frame_rows(frame)) for name, frame in frames.items()}


def _r_labelled(codes: Any, attributes: dict[str, Any]) -> Any:
    """haven's vector. SPSS's codes for a missing value are missing."""
    named: Any = attributes.get("labels")
    if not getattr(named, "dims", None):
        return codes
    labels = dict(zip(named.to_numpy().tolist(), map(str, named[named.dims[0]].to_numpy()), strict=True))
    return _labelled(pd.Series(codes), labels | dict.fromkeys(np.asarray(attributes.get("na_values", [])).tolist()))


def _r_times(seconds: Any, attributes: dict[str, Any]) -> pd.DatetimeIndex:
    """The clock times of the stored zone. Without one they stay marked as UTC."""
    times = pd.to_datetime(pd.array(seconds, dtype="Float64").to_numpy(float), unit="s", utc=True)
    zone = str(next(iter(attributes.get("tzone", [])), ""))
    return times.tz_convert(zone).tz_localize(None) if zone else times


def _without_zone(times: pd.Series, place: Fault, notes: list[str]) -> pd.Series:
    """R shows such times in the zone of whoever opens them. Dates that were made into times are midnights there."""
    shifts = (times - times.dt.round("D")).dt.total_seconds().dropna()
    if not shifts.any():
        return times
    are_midnights = np.ptp(shifts) <= _HOUR and not (shifts % (_HOUR / 4)).any() and shifts.abs().max() < 12 * _HOUR
    taken = f"midnights at UTC{-shifts.iloc[0] / _HOUR:+g}" if are_midnights else "UTC, so a date may be off by one day"
    advice = 'To be sure, save dates, as from as.Date(x, tz = "your/zone").'
    notes.append(str(replace(place, message=f"these times have no time zone, and were read as {taken}. {advice}")))
    return times.dt.round("D") if are_midnights else times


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
