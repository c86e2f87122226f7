import codecs
import datetime as dt
import gzip
import zipfile
from unittest import mock

import pandas as pd
import pytest
import rdata
from hypothesis import given, settings
from hypothesis import strategies as st

from petabkit import InputError, PetabkitWarning, ReadOptions
from petabkit.tables import read
from petabkit.tables.cells import columns
from petabkit.tables.read import parse_table, read_table
from petabkit.tables.series.observed import read_series
from petabkit.tables.survey import read_survey
from petabkit.tables.write import protect, to_tsv, unprotect

CLEAN = "date,site,tested,positive\n2021-03-04,Gondar,1200,30\n2021-03-25,Débré,80,0\n"
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def survey(tmp_path, content, name="survey.csv", **options):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_survey(path, ReadOptions(**options))


def essence(frame):
    return [(f"{row.date:%Y-%m-%d}", row.site, row.tested, row.positive) for row in frame.itertuples()]


EXPECTED = [("2021-03-04", "Gondar", 1200, 30), ("2021-03-25", "Débré", 80, 0)]
FORMS = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs, trailing too": CLEAN.replace(",", "\t").replace("\n", "\t\t\n"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons and thousands": CLEAN.replace(",", ";").replace("1200", "1.200"),
    "quoted thousands": CLEAN.replace("1200", '"1,200"'),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "title and empty rows": "Survey of 2021, all sites\n\n" + CLEAN.replace("30\n", "30\n,,,\n\n"),
    "padded": CLEAN.replace(",", " , "),
    "other headers": CLEAN.replace("date,site,tested,positive", "Sample Date,LOCATION,N_tested,Number positive"),
    "day first": CLEAN.replace("2021-03-04", "04/03/2021").replace("2021-03-25", "25/03/2021"),
    "month first": CLEAN.replace("2021-03-04", "3/4/21").replace("2021-03-25", "3/25/21"),
    "dots": CLEAN.replace("2021-03-04", "4.3.2021").replace("2021-03-25", "25.03.2021"),
    "month names": CLEAN.replace("2021-03-04", "04-Mar-21").replace("2021-03-25", '"March 25th, 2021"'),
    "with times": CLEAN.replace("2021-03-04", "2021-03-04T23:30:00Z").replace("2021-03-25", "2021/3/25 1:05 PM"),
    "spreadsheet days": CLEAN.replace("2021-03-04", "44259").replace("2021-03-25", "44280"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_file_reads_like_a_clean_one(tmp_path, form):
    assert essence(survey(tmp_path, FORMS[form])) == EXPECTED


@pytest.mark.parametrize("ending", ["xlsx", "dta", "rds", "rda"])
def test_workbooks_stata_and_r_files_read_like_text(tmp_path, ending):
    frame = pd.DataFrame(EXPECTED, columns=["date", "site", "tested", "positive"]).astype(
        {"site": object, "date": object}
    )
    path = tmp_path / f"survey.{ending}"
    if ending == "xlsx":
        with pd.ExcelWriter(path) as book:
            pd.DataFrame({"About": ["notes"]}).to_excel(book, sheet_name="Read me", index=False)
            frame.assign(date=pd.to_datetime(frame["date"])).to_excel(
                book, sheet_name="Data", index=False, startrow=2, startcol=1
            )
    elif ending == "dta":
        frame.assign(date=pd.to_datetime(frame["date"])).to_stata(
            path, write_index=False, convert_dates={"date": "td"}, version=118
        )
    else:
        rdata.write_rds(path, frame) if ending == "rds" else rdata.write_rda(path, {"survey": frame})
    assert essence(read_survey(path)) == EXPECTED


def test_dates_in_files_that_r_and_stata_wrote(data):
    weekly = read_table(data / "alternative-mortality/addis_covid_deaths.rds")
    days = columns.dates(weekly, weekly.find(["date"]))
    assert days.is_monotonic_increasing and days.dt.year.iloc[0] == 2020
    assert len(read_table(data / "alternative-mortality/addis_grave_data.dta").cells) == len(
        pd.read_stata(data / "alternative-mortality/addis_grave_data.dta")
    )


@pytest.mark.parametrize(
    "words",
    [("1", "0"), ("pos", "NEG"), ("Yes", "no"), ("P", "N"), ("positive", "negative"), ("TRUE", "FALSE"), ("+", "-")],
)
def test_the_usual_words_for_results(tmp_path, words):
    frame = survey(tmp_path, "date,result\n" + "".join(f"2021-01-0{day},{word}\n" for day, word in enumerate(words, 1)))
    assert frame["positive"].tolist() == [1, 0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "date,tested,positive\n03/04/2021,5,1\n",
            r"row 2, column date: '03/04/2021' could be 4 March 2021 or 3 April 2021",
        ),
        (
            "date,tested,positive\n25/03/2021,5,1\n03/26/2021,5,1\n",
            r"row 3, column date: .* another order than '25/03/2021'",
        ),
        ("date,tested,positive\n2021-02-30,5,1\n", r"row 2, column date: '2021-02-30' is not a date"),
        ("Title\n\ndate,tested,positive\n2021-01-01,50,61\n", r"row 4, column positive: 61 are positive, but only 50"),
        ("date,tested,positive\n2021-01-01,50,-1\n", r"row 2, column positive: '-1' is not a count"),
        ("date,tested,positive\n2021-01-01,50.5,1\n", r"row 2, column tested: '50.5' is not a count"),
        ("date,tested,positive\n2021-01-01,50,\n", r"row 2, column positive: the cell is blank"),
        ("date,tested,positive\n2021-01-01,50,1\nTotal,50,1\n", r"row 3, column date: 'Total' is not a date"),
        ("date,tested,positive\n2021-01-01,1,200,30\n", r"row 2: this row has more cells"),
        ('date,site,result\n2021-01-01,"A,1\n2021-01-02,B,0\n', r"row 2: a quotation mark"),
        ("date,result\n2021-01-01,maybe\n", r"row 2, column result: 'maybe' is not a test result"),
        ("date,city,region,result\n2021-01-01,A,B,1\n", r"'city' and 'region' could mean the same.*--column site=NAME"),
        ("when,result\n2021-01-01,1\n", r"there is no date column.*--column date=NAME"),
        ("date,result\n", r"no rows"),
        ("", r"the file is empty"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=f"survey.csv.*{message}"):
        survey(tmp_path, content)


def test_options_settle_what_the_file_does_not(tmp_path):
    frame = survey(tmp_path, "when,result\n03/04/2021,1\n", columns={"date": "WHEN"}, date_order="mdy")
    assert frame["date"].iloc[0].date() == dt.date(2021, 3, 4)


@pytest.mark.parametrize(
    ("cells", "separator", "values"),
    [
        (["1,234", "0,5"], "\t", [1.234, 0.5]),
        (["1,234", "0.5"], "\t", [1234, 0.5]),
        (["1,234", "7"], ";", [1.234, 7]),
        (["12,5 %", "−3"], ";", [0.125, -3]),
    ],
)
def test_other_cells_settle_the_decimal_mark(cells, separator, values):
    table = parse_table("".join(f"a{separator}{cell}\n" for cell in ["value", *cells]).encode(), "t", ["value"])
    assert columns.numbers(table, "value").tolist() == values


def test_a_number_that_could_be_either_is_refused():
    with pytest.raises(InputError, match=r"row 2, column value: '1,234' could be 1.234 or 1234"):
        columns.numbers(parse_table(b"a\tvalue\nx\t1,234\n", "t", ["value"]), "value")


def test_no_row_is_dropped_silently(tmp_path):
    with pytest.warns(PetabkitWarning, match=r"left out 2 of the rows, which have no result \(row 3, 4\)"):
        assert len(survey(tmp_path, "date,result\n2021-01-01,1\n2021-01-02,NA\n,missing\n")) == 1
    (tmp_path / "series.csv").write_text("date,whatever\n2021-01-01,0.1\n2021-01-02,\n")
    with pytest.warns(PetabkitWarning, match=r"left out 1 of the rows, which have no value \(row 3\)"):
        assert read_series(tmp_path / "series.csv")["value"].tolist() == [0.1]


def test_what_is_too_large_is_refused_before_it_is_unpacked(tmp_path):
    with pytest.raises(InputError, match="the limit is 1 MB"):
        parse_table(gzip.compress(b"a,b\n" * 1_000_000), "t.gz", limit=1_000_000)
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/worksheets/sheet1.xml", b" " * 3_000_000)
    with pytest.raises(InputError, match="the limit is 2 MB"):
        parse_table((tmp_path / "t.xlsx").read_bytes(), "t.xlsx", limit=1_000_000)


@given(st.text("=+-@'a1( ", max_size=6))
def test_protected_text_reads_back(text):
    assert unprotect(protect(text)) == text


def test_text_does_not_become_a_spreadsheet_formula():
    frame = pd.DataFrame({"a": ["=1+1", "@SUM(A1)", "-2+3", "-2;0.5", "-1e-3"], "b": -1.5})
    assert [line.split("\t")[0] for line in to_tsv(frame).splitlines()[1:]] == [
        "'=1+1",
        "'@SUM(A1)",
        "'-2+3",
        "-2;0.5",
        "-1e-3",
    ]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_written_numbers_read_back_exactly(value):
    table = parse_table(to_tsv(pd.DataFrame({"a": ["x"], "value": [value]})).encode(), "t", ["value"])
    assert columns.numbers(table, "value").iloc[0] == value


@pytest.mark.parametrize("separator", ["\t", ", ", " ; "])
def test_a_known_word_within_a_header_does_not_make_spaces_the_separator(separator):
    text = "".join(f"{separator.join(row)}\n" for row in (("case", "onset date"), ("1", "2021-01-14")))
    assert list(parse_table(text.encode(), "list", ["date"]).cells) == ["case", "onset date"]


@given(st.lists(st.text('a1 ,,;"\t\u00a0', max_size=8), max_size=6), st.sampled_from(["", "Title\n\n"]), st.booleans())
@settings(max_examples=300)
def test_a_long_text_is_read_as_a_short_one_is(lines, title, ends):
    def outcome(long):
        with mock.patch.object(read, "_LONG", long):
            try:
                table = parse_table(
                    (title + "\n".join(["date,n,", *lines, "date,n,"]) + "\n" * ends).encode(), "a", ["date", "n"]
                )
            except InputError as error:
                return str(error)
        return table.cells.to_dict(), table.notes

    assert outcome(0) == outcome(1e9)
