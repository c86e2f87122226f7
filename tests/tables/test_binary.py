"""What workbooks, Stata files and R files can hold besides plain values. The fixtures are synthetic."""

import datetime as dt
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from helpers import FIXTURES

from petabkit.errors import Fault
from petabkit.tables.formats import binary
from petabkit.tables.read import read_table

ADJUST = ("--sensitivity", 0.9, "--specificity", 0.99)


def workbook(path, rows, stored=None):
    """``stored`` replaces the empty value that openpyxl gives each formula."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    if stored is not None:
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, re.sub(rb"><f>([^<]*)</f><v ?(/>|></v>)", stored, part))
    return path


ROWS = [("date", "tested", "positive"), (dt.date(2021, 3, 4), 100, 10), ("=A2+30", "=B2*2", "=C2*4")]


@pytest.mark.parametrize("stored", [None, rb"><f>\1</f><v>0</v>"], ids=["nothing", "zero for all"])
def test_a_row_of_formulas_that_were_never_computed_is_named(tmp_path, cli, stored):
    status, _, error = cli("sero", "adjust", workbook(tmp_path / "a.xlsx", ROWS, stored), *ADJUST)
    assert status == 2 and "row 3, column tested: the formula in B3 has no stored value" in error


def test_stored_values_and_empty_texts_are_read(tmp_path):
    for stored, cell in ((rb"><f>\1</f><v>40</v>", "40"), (rb' t="str"><f>\1</f><v></v>', "")):
        table = read_table(workbook(tmp_path / "a.xlsx", [("tested", "positive"), (100, "=4*10")], stored))
        assert (table.cells["positive"].tolist(), table.notes) == ([cell], [])


def test_formulas_in_a_column_that_is_not_used_are_only_mentioned(tmp_path, cli):
    path = workbook(tmp_path / "a.xlsx", [("tested", "positive", "share"), (100, 10, "=B2/A2")])
    status, _, error = cli("sero", "adjust", path, *ADJUST)
    assert status == 0 and "no stored value: C2" in error


def test_codes_are_read_as_their_labels(tmp_path):
    assert read_table(FIXTURES / "binary/labelled.rds").cells["result"].tolist() == ["negative", "positive"]
    labels = read_table(FIXTURES / "binary/dup.dta").cells["result"]
    assert (len(labels), labels.nunique(), labels.str.isdigit().any()) == (4, 3, False)
    frame = pd.DataFrame({"age": [30, 99, None], "id": [1, 2, 3]})
    frame.to_stata(tmp_path / "a.dta", write_index=False, value_labels={"age": {99: "missing"}})
    assert read_table(tmp_path / "a.dta").cells["age"].tolist() == ["30", "missing", ""]


def test_midnight_without_a_zone_keeps_its_date():
    table = read_table(FIXTURES / "binary/posix_local.rds")
    assert table.cells["date"].tolist() == ["2021-03-01"] and "midnights at UTC+3" in table.notes[0]


@pytest.mark.parametrize("zone", ["Asia/Kathmandu", "Europe/London", "America/Lima", "Australia/Sydney"])
def test_midnights_of_any_zone_keep_their_dates_through_summer_time(zone):
    days, notes = pd.date_range("2021-01-01", periods=365), []
    times = pd.Series(days.tz_localize(zone).tz_convert(None))
    assert binary._without_zone(times, Fault(""), notes).tolist() == days.tolist()
    binary._without_zone(times + pd.to_timedelta(range(365), "min"), Fault(""), notes)
    assert "off by one day" in notes[1]
