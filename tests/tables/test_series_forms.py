"""One synthetic epidemic in each layout that agencies use, and as spreadsheets save it."""

import csv
import datetime as dt
import re
import shlex
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

from petabkit import InputError, SeriesOptions
from petabkit.tables import read
from petabkit.tables.series.counts import deaths_by_region, open_deaths, read_deaths
from petabkit.tables.series.covariates import read_covariate
from petabkit.tables.series.observed import read_series

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
DAYS = pd.date_range("2020-03-02", periods=28)
NORTH, SOUTH, ELSEWHERE = np.random.default_rng(0).poisson([[900], [400], [30]], (3, 28)) * (np.arange(28) > 0)
TRUTH, NAME = NORTH + SOUTH, "Côte Bleue"
COUNTRIES = {"Atlantis": ELSEWHERE, NAME: TRUTH}
PROVINCES = [("", "Atlantis", ELSEWHERE), ("North", NAME, NORTH), ("South", NAME, SOUTH)]


def long(parts, **columns):
    """``parts`` are labels and their deaths."""
    frames = [pd.DataFrame({**labels, "date": DAYS, "deaths": deaths}) for labels, deaths in parts]
    return pd.concat(frames, ignore_index=True).rename(columns=columns)


def by_country(**columns):
    return long([({"country": name}, deaths) for name, deaths in COUNTRIES.items()], **columns)


def by_province(*more):
    return long([({"country": country, "province": name}, deaths) for name, country, deaths in (*PROVINCES, *more)])


def across(change):
    rows = [[name, country, 1.5, *change(deaths)] for name, country, deaths in PROVINCES]
    return pd.DataFrame(rows, columns=["Province/State", "Country/Region", "Lat", *DAYS])


def with_totals(frame):
    return frame.assign(Cumulative_deaths=frame.groupby("country")["New_deaths"].cumsum())


FORMS = {
    "long": by_country(),
    "new and running": with_totals(by_country(date="Date_reported", deaths="New_deaths")),
    "running": with_totals(by_country(deaths="New_deaths")).drop(columns="New_deaths"),
    "a column for each place": pd.DataFrame({"date": DAYS, **COUNTRIES}),
    "dates across": across(list),
    "running, dates across": across(np.cumsum),
    "provinces": by_province(),
    "provinces and their total": by_province(("Total", NAME, TRUTH)),
    "provinces and the country, unnamed": by_province(("", NAME, TRUTH)),
    "provinces and the country, by a code": by_province(("CB0", NAME, TRUTH)),
    "a row of totals": pd.DataFrame({"date": [*DAYS, "Total"], "deaths": [*TRUTH, TRUTH.sum()]}),
    "a sum without a label": pd.DataFrame({"date": [*DAYS, ""], "deaths": [*TRUTH, TRUTH.sum()]}),
}


def save(frame, folder, style):
    """As a plain file, a workbook, or a spreadsheet's CSV in the United States or in Germany."""
    rows = [list(frame.columns), *frame.astype(object).to_numpy().tolist()]
    if style == "workbook":
        book = openpyxl.Workbook()
        for row in [["Deaths by date"], [], *rows]:
            book.active.append(row)
        book.save(folder / "a.xlsx")
        return folder / "a.xlsx"

    def text(cell):
        if isinstance(cell, dt.date):
            return {"plain": f"{cell:%F}", "us": f"{cell.month}/{cell.day}/{cell:%y}"}.get(style, f"{cell:%d.%m.%Y}")
        if isinstance(cell, str) or style == "plain" or (cell in range(2015, 2022) and "year" in str(rows[0]).lower()):
            return cell
        return f"{cell:,}".translate(str.maketrans(",.", ".,") if style == "german" else {})

    encoding = {"plain": "utf-8", "us": "utf-8-sig", "german": "cp1252"}[style]
    with (folder / "a.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=";" if style == "german" else ",").writerows([map(text, row) for row in rows])
    return folder / "a.csv"


STYLES = ["plain", "workbook", "us", "german"]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_deaths_to_each_command(form, style, tmp_path):
    path, how = save(FORMS[form], tmp_path, style), SeriesOptions(region="cote bleue")
    expected = pd.Series(TRUTH, DAYS).to_dict()
    assert read_deaths(path, how, register=True).by_day().to_dict() == expected
    assert deaths_by_region(open_deaths(path, None), [NAME])[NAME].to_dict() == expected
    series = read_series(path, how, by_interval=True, counts=True)
    assert series["value"].tolist()[-27:] == TRUTH[1:].tolist() and series["date"].iloc[-1] == DAYS[-1]


WEEKS = pd.date_range("2019-01-06", "2021-01-03", freq="7D")
MONTHS = pd.date_range("2019-01-01", periods=24, freq="ME")
WEEKLY, MONTHLY = (np.random.default_rng(1).integers(4000, 6000, len(ends)) / 4 for ends in (WEEKS, MONTHS))
BY_WEEK = WEEKS.isocalendar().assign(deaths=WEEKLY)[["year", "week", "deaths"]].astype({"year": int, "week": int})
BY_MONTH = pd.DataFrame({"Year": MONTHS.year, "Month": MONTHS.strftime("%b"), "deaths": MONTHLY})
PERIODS = {
    "year and week": BY_WEEK,
    "time and unit, weekly": BY_WEEK.rename(columns={"week": "time"}).assign(time_unit="weekly"),
    "week labels": pd.DataFrame({"week": WEEKS.strftime("%G-W%V"), "deaths": WEEKLY}),
    "weeks across": pd.DataFrame([["Here", *WEEKLY]], columns=["geo", *WEEKS.strftime("%G-W%V")]),
    "years across": BY_WEEK.pivot(index="week", columns="year", values="deaths")
    .astype(object)
    .fillna("")
    .reset_index(),
    "year and month": BY_MONTH,
    "time and unit, monthly": BY_MONTH.drop(columns="Month").assign(time=MONTHS.month, time_unit="monthly"),
    "first days": pd.DataFrame({"date": MONTHS - pd.offsets.MonthBegin(), "deaths": MONTHLY}),
    "months across": pd.DataFrame(MONTHLY.reshape(2, 12), columns=BY_MONTH["Month"][:12]).assign(Year=[2019, 2020]),
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", PERIODS)
def test_each_form_of_weeks_and_months_with_fractions(form, style, tmp_path):
    frame = PERIODS[form].rename(columns=str)
    ends, expected = (WEEKS, WEEKLY) if "week" in form or form == "years across" else (MONTHS, MONTHLY)
    path = save(frame, tmp_path, style)
    how = SeriesOptions(date_order="mdy" if (form, style) == ("first days", "us") else None)  # 2/1/19 could be either
    found = read_deaths(path, how, register=True)
    assert found.counts.to_dict() == dict(zip(ends, expected, strict=True)) and found.by_day().notna().all()
    rounded = read_deaths(path, how, whole=True).counts
    assert not (rounded % 1).any() and np.abs(rounded.cumsum() - expected.cumsum()).max() <= 0.5


def told(source, register=False, **how):
    """The counts and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = read_deaths(source, SeriesOptions(**how), register=register)
    return found, " ".join(str(item.message) for item in caught)


def series(days, counts):
    return pd.DataFrame({"date": pd.Timestamp("2020-05-01") + pd.to_timedelta(days, "D"), "deaths": counts})


@pytest.mark.parametrize("is_long", [False, True])
def test_faults_in_other_places_rows_do_not_matter(tmp_path, monkeypatch, is_long):
    others = [f"Land {number},soon,many" for number in range(600)] + ["Bonaire, Saba,3/25/2020,1", "Oz,3/25/2020,-9"]
    (path := tmp_path / "a.csv").write_text(
        "\n".join(
            ["country,date,deaths", *["Oz,3/25/2020,1"] * 9, *others, "CÔTE-BLEUE,3/4/2020,7", "Cote Bleue,3/5/2020,x"]
        )
    )
    monkeypatch.setattr(read, "_LONG", 0 if is_long else 1e9)
    with pytest.raises(InputError, match="row 614, column deaths: 'x' is not a number") as error:
        told(path, region=NAME)
    assert len(error.value.faults) == 1
    path.write_text(path.read_text().replace(",x", ",2"))
    assert told(path, region=NAME)[0].counts.to_dict() == {pd.Timestamp("2020-03-04"): 7, pd.Timestamp("2020-03-05"): 2}
    with pytest.raises(InputError, match="Did you mean 'Land 333'"):
        told(path, region="Lant 333")


@pytest.mark.parametrize(
    ("wanted", "near"),
    [
        ("Itly", "Italy"),
        ("South Korea", "Republic of Korea"),
        ("UK", "United Kingdom"),
        ("Russia", "Russian Federation"),
    ],
)
def test_near_names_are_suggested(wanted, near):
    names = ["Italy", "Republic of Korea", "South Africa", "United Kingdom", "Russian Federation", "Ukraine"]
    for table in (long(({"Land": name}, TRUTH) for name in names), pd.DataFrame(dict.fromkeys(names, TRUTH), DAYS)):
        with pytest.raises(InputError, match=f"no region '{wanted}'. Did you mean '{near}'\\?"):
            told(table if "date" in table else table.reset_index(names="date"), region=wanted)
        with pytest.raises(InputError, match=f"Did you mean '{near}'"):
            deaths_by_region(open_deaths(table if "date" in table else table.reset_index(names="date"), None), [wanted])


def test_rows_that_may_be_the_regions_are_not_passed_over_or_added_quietly():
    table = by_country()
    table.loc[28, "country"] = "Cote Blue"
    assert "row 30, column country: 'Cote Blue' is taken to be another place" in told(table, region=NAME)[1]
    with pytest.raises(InputError, match="no column says which"):
        told(table.drop(columns="country"), region=NAME)
    with pytest.raises(InputError, match="in the table already, in row 3"):
        told(across(np.cumsum).drop(columns="Province/State"), region=NAME)


def test_a_fault_under_a_date_is_named_with_its_cell():
    table = across(list).astype(object)
    table.iloc[2, 5] = "few"
    with pytest.raises(InputError, match="row 4, column 2020-03-04 00:00:00: 'few' is not a number"):
        told(table, region=NAME)
    swapped = across(list).rename(columns={DAYS[2]: "2020-04-03"})
    with pytest.raises(InputError, match=r"out of order.*swapped day and month"):
        told(swapped, region=NAME)


def test_a_province_without_a_count_makes_the_sum_unknown():
    table = by_province().drop(28 + 5)
    found, notes = told(table, region=NAME)
    assert np.isnan(found.by_day().iloc[5]) and "some part has no count" in notes
    assert told(table, region=NAME, missing="zero")[0].counts.iloc[5] == SOUTH[5]
    running = by_province().assign(deaths=lambda rows: rows.groupby("province")["deaths"].cumsum()).drop(28 + 5)
    found = told(running, region=NAME, cumulative=True)[0].counts
    assert found.iloc[5:7].tolist() == [SOUTH[5], TRUTH[6] + NORTH[5]]


def test_a_mainland_is_added_to_its_territories_and_a_covariate_is_never_a_sum():
    table = by_province(("", NAME, 20 * TRUTH))
    assert told(table, region=NAME)[0].counts.tolist() == (21 * TRUTH).tolist()
    assert read_covariate(table, "deaths", SeriesOptions(region=NAME))["value"].tolist() == (20 * TRUTH).tolist()
    with pytest.raises(InputError, match="'province' tells them apart"):
        read_covariate(by_province(), "deaths", SeriesOptions(region=NAME))


def test_groups_are_added_once_and_other_measures_never():
    sexes = long([({"Sex": "m"}, NORTH), ({"Sex": "f"}, SOUTH), ({"Sex": "b"}, TRUTH)])
    assert told(sexes)[0].counts.tolist() == TRUTH.tolist()
    mixed = long([({"indicator": "cases"}, NORTH), ({"indicator": "deaths"}, SOUTH)], deaths="count")
    with pytest.raises(InputError, match=r"different things.*--where indicator=deaths"):
        told(mixed)
    with pytest.raises(InputError, match=r"2 places.*--region"):
        told(by_country())


def test_a_total_that_the_rows_do_not_add_up_to_is_mentioned():
    assert "other rows add up to" in told(FORMS["a row of totals"].drop(3))[1]
    assert "add up to" not in told(FORMS["a row of totals"])[1]


def test_repeats_are_added_and_gaps_stay_unknown_unless_they_are_said_to_be_zero():
    table = series([5, 0, 1, 1, 2], [4, 1, 2, 3, 0])
    found, notes = told(table)
    assert found.by_day().fillna(-1).tolist() == [1, 5, 0, -1, -1, 4]
    assert "repeat a date" in notes and "2 intervals are missing" in notes
    assert told(table, missing="zero")[0].counts.tolist() == [1, 5, 0, 0, 0, 4]
    assert told(series([0, 1, 2, 5, 6], [1, 3, 3, 9, 10]), cumulative=True)[0].by_day().tolist() == [
        1,
        2,
        0,
        2,
        2,
        2,
        1,
    ]
    assert told(series([0, 7, 21], [1, 2, 3]), weeks="first")[0].counts.index.day.tolist() == [7, 14, 28]


@pytest.mark.parametrize(
    ("counts", "rule", "expected"),
    [
        ([4, 6, 2, -5, 3], None, [4, 3, 0, 0, 3]),
        ([4, 6, 2, -6, 3], "proportional", [2, 3, 1, 0, 3]),
        ([4, 6, 2, -5, 7], "merge", [4, 6, 2, 2]),
        ([1, -3, 5, 2, 2], None, [0, 0, 3, 2, 2]),
    ],
)
def test_a_revision_keeps_the_total_and_is_counted(counts, rule, expected):
    found, notes = told(series(range(5), counts), revisions=rule)
    assert found.counts.tolist() == expected and f"1 downward revision, of {-min(counts)} in all" in notes


@pytest.mark.parametrize("filler", ["no row", "", 0], ids=["no row", "blank", "zero"])
@pytest.mark.parametrize("running", [False, True])
def test_daily_reports_that_turn_weekly_keep_their_own_intervals(filler, running):
    days, counts = [*range(20), 26, 33, 40, 47], [*TRUTH[1:21], 700, 350, 0, 70]
    table = series(days, np.cumsum(counts) if running else counts).set_index("date").astype(object)
    if filler != "no row":
        table = table.asfreq("D").ffill() if running and filler == 0 else table.asfreq("D").fillna(filler)
    found = told(table.reset_index(), cumulative=running)[0]
    assert (found.counts.tolist(), found.lengths.tolist()) == (counts, [1] * 20 + [7] * 4)


def test_rare_deaths_stay_daily():
    for mean in (0.1, 0.5, 2):
        assert set(told(series(range(2000), np.random.default_rng(0).poisson(mean, 2000)))[0].lengths) == {1}


def test_a_running_total_beside_the_counts_shows_what_a_gap_holds():
    table = series([0, 1, 2, 5, 6, 7], [1, 2, 3, 9, 1, 1]).rename(columns={"deaths": "new_deaths"})
    assert told(table.assign(total_deaths=[1, 3, 6, 15, 16, 17]))[0].by_day().tolist() == [1, 2, 3, 3, 3, 3, 1, 1]
    assert told(table.assign(total_deaths=[1, 3, 6, 19, 20, 21]))[0].by_day().isna().sum() == 2


@pytest.mark.parametrize(
    ("table", "how", "message"),
    [
        (series([0, 1, 1], [1, 2, 3]), {"cumulative": True}, "row 4.*another total"),
        (series([0, 1, 2], [1, -2, 3]), {"revisions": "refuse"}, "row 3, column deaths: 1 downward revision"),
        (series([0, 1, 2], [1, -9, 3]), {}, "add up to less than 0"),
        (series([0, 7, 14, 21, 380, 387, 394], [700] * 7), {}, "comes 359 days after"),
        (series([0, 7, 14, 22, 28, 42, 49, 56], [700] * 8), {}, "comes 14 days after"),
        (pd.DataFrame({"time": [1, 2], "deaths": 1}), {}, "dates are needed"),
    ],
)
def test_a_register_that_cannot_be_is_refused(table, how, message):
    with pytest.raises(InputError, match=message):
        told(table, register=True, **how)


def test_the_advice_for_a_second_table_can_be_followed(tmp_path, cli):
    days = pd.date_range("2019-01-01", "2020-12-31")
    pd.DataFrame({"date": days, "deaths": 10 + 4 * (days.year == 2020)}).to_csv(tmp_path / "all.csv", index=False)
    with pd.ExcelWriter(tmp_path / "b.xlsx") as book:
        for sheet in ("one", "two"):
            rows = [(f"0{day}/03/2020", land, day, 0) for land in ("Oz", "Ys") for day in (1, 2, 3)]
            pd.DataFrame(rows, columns=["Taken", "country", "x", "y"]).to_excel(book, sheet_name=sheet, index=False)
    command = ["deaths", "excess", tmp_path / "all.csv", "--baseline", 2019, "--reported", tmp_path / "b.xlsx"]
    answers = {"sheet": "two", "column date=": "Taken", "column deaths=": "x", "date-order": "dmy", "region": "Ys"}
    for flag, answer in answers.items():
        status, _, error = cli(*command)
        assert status == 2 and f"--reported-{flag}" in error
        command += shlex.split(f"--reported-{flag}{'' if flag.endswith('=') else ' '}{answer}")
    assert re.search("Reported: 6,", cli(*command)[1])


EAST = ELSEWHERE * 9


@pytest.mark.parametrize(
    ("column", "parts", "expected"),
    [
        ("district", {"A": NORTH, "B": NORTH + 1, "C": SOUTH}, NORTH + 1 + TRUTH),
        ("district", {"A": NORTH, "B": 2 * NORTH, "C": 3 * NORTH}, 6 * NORTH),
        ("cause", {"": NORTH, "heart": SOUTH, "lung": NORTH - EAST}, TRUTH + NORTH - EAST),
        ("cause", {"All-cause deaths": TRUTH, "COVID-19": EAST}, TRUTH),
        ("area", {"A": NORTH, "B": SOUTH, "West total": TRUTH, "C": EAST, "East total": EAST}, TRUTH + EAST),
        ("area", {"A": NORTH, "B": SOUTH, "West": TRUTH, "C": EAST, "Realm": TRUTH + EAST + 1}, TRUTH + EAST + 1),
        ("age", {"0-64": NORTH, "65-84": NORTH, "85+": NORTH, "65+": 2 * NORTH}, 3 * NORTH),
    ],
)
def test_no_part_is_lost_and_none_is_counted_twice(column, parts, expected):
    table = long(({column: name}, deaths) for name, deaths in parts.items())
    assert told(table, register=True)[0].counts.tolist() == expected.tolist()


def test_a_total_stands_for_its_own_parts_at_its_own_times():
    parts = [("N", "a", NORTH), ("N", "b", SOUTH), ("N", "Total", TRUTH), ("S", "c", EAST)]
    table = long(({"state": state, "county": county}, deaths) for state, county, deaths in parts)
    table = table[(table["county"] != "Total") | (table["date"] > DAYS[9])]
    assert told(table)[0].counts.tolist() == (TRUTH + EAST).tolist()


@pytest.mark.parametrize("order", [["country", "province", "date"], ["date", "country", "province"]])
def test_merged_cells_repeat_the_label_above(order):
    table = by_province().replace({"province": {"": "Isle"}}).sort_values(order).astype(str)
    for column in order[: order.index("country") + 1]:
        table[column] = table[column].mask(table[column] == table[column].shift(), "")
    assert told(table, region=NAME)[0].counts.tolist() == TRUTH.tolist()


def test_a_name_in_two_larger_places_must_be_told_apart():
    table = long(({"state": state, "county": "Lane"}, deaths) for state, deaths in (("Oz", NORTH), ("Ys", SOUTH)))
    with pytest.raises(InputError, match="--where state=Oz"):
        told(table, region="Lane")
    assert told(table, region="Lane", where={"state": "Ys"})[0].counts.tolist() == SOUTH.tolist()


def test_a_matrix_with_a_blank_corner_and_footnotes(tmp_path):
    rows = [f"{month},{100 + place},{200 + place},{300 + place}*" for place, month in enumerate(BY_MONTH["Month"][:12])]
    (tmp_path / "a.csv").write_text("\n".join([",2018,2019,2020*", *rows, "* provisional,,,"]))
    assert told(tmp_path / "a.csv")[0].counts.tolist() == [
        year + place for year in (100, 200, 300) for place in range(12)
    ]


def test_what_only_looks_like_a_revision_or_a_count(tmp_path):
    totals = np.arange(1, 21) * 10
    assert told(series(range(20), totals * (totals != 150)), cumulative=True)[0].by_day().tolist() == [10] * 20
    found, notes = told(series(range(0, 70, 7), [700] * 8 + [0, 0]), register=True)
    assert len(found.counts) == 8 and "not yet reported" in notes
    (tmp_path / "a.csv").write_text("date,deaths\n2020-01-05,3.001\n2020-01-12,2.982\n")
    assert told(tmp_path / "a.csv", decimal=",")[0].counts.tolist() == [3001, 2982]
    groups = long([({"sex": "m"}, NORTH), ({"sex": "f"}, SOUTH)], deaths="x").assign(y=1)
    for table, how, message in (
        (series(range(20), totals * (totals != 200)), {"cumulative": True}, "more than half of the total"),
        (series(range(5), [900, 900, 900, -999, 900]), {}, "code for a missing value"),
        (tmp_path / "a.csv", {}, "could be a fraction or 3001"),
        (groups, {}, "no deaths column"),
    ):
        with pytest.raises(InputError, match=message):
            told(table, register=True, **how)
