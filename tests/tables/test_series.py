import datetime as dt
import re
import warnings

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from petabkit import InputError, PetabkitWarning, SeriesOptions
from petabkit.tables.cells import periods
from petabkit.tables.series.covariates import read_covariate
from petabkit.tables.series.observed import read_series

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
BY_INTERVAL = {}


def table(text):
    """Rows are separated by bars."""
    header, *rows = (row.split(",") for row in text.split("|"))
    return pd.DataFrame(rows, columns=header)


def series(source, how, columns=None, **arguments):
    """By interval, unless ``how`` is None."""
    return read_series(source, SeriesOptions(columns or {}, **how or {}), by_interval=how is not None, **arguments)


def read(text, intervals=BY_INTERVAL, columns=None, **arguments):
    """The frame, and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        frame = series(table(text), intervals, columns, **arguments)
    return frame, [str(item.message) for item in caught]


def spans(frame):
    ends = frame["date"].dt.strftime("%Y-%m-%d") if "date" in frame else frame["time"]
    return list(zip(ends, frame["length"], strict=True))


def at_times(times):
    return "time,value|" + "|".join(f"{time},5" for time in times)


def test_iso_weeks_are_those_of_the_standard_library():
    for year in range(1990, 2040):
        weeks = dt.date(year, 12, 28).isocalendar().week
        for week in (1, 27, weeks):
            assert periods.day_text(periods.week_start(year, week, "iso")) == str(
                dt.date.fromisocalendar(year, week, 1)
            )
        with pytest.raises(ValueError, match="has no week"):
            periods.week_start(year, weeks + 1, "iso")


def test_us_weeks_end_on_the_saturdays_of_the_mmwr_calendar():
    frame, notes = read("MMWR year,MMWR week,cases|2014,53,1|2015,1,1|2020,1,1|2020,53,1|2021,1,1|2022,1,1")
    ends = ["2015-01-03", "2015-01-10", "2020-01-04", "2021-01-02", "2021-01-09", "2022-01-08"]
    assert spans(frame) == [(end, 7) for end in ends]
    assert not any("assumed" in note for note in notes)


WEEKS = [("2020-03-08", 7), ("2020-03-15", 7)]
US_WEEKS = [("2020-03-07", 7), ("2020-03-14", 7)]
MONTHS = [("2020-02-29", 29), ("2020-03-31", 31)]


@pytest.mark.parametrize(
    ("text", "how", "expected"),
    [
        ("date,cases|2020-03-01,1|2020-03-02,2", {}, [("2020-03-01", 1), ("2020-03-02", 1)]),
        ("year,month,day,cases|2020,2,29,1|2020,3,1,2", {}, [("2020-02-29", 1), ("2020-03-01", 1)]),
        ("date,cases|2020-W10,1|2020-W11,2", {}, WEEKS),
        ("time,cases|2020W10,1|2020W11,2", {}, WEEKS),
        ("iso week,cases|202010,1|202011,2", {}, WEEKS),
        ("year,iso_week,cases|2020,10,1|2020,11,2", {}, WEEKS),
        ("year_week,cases|2020-10,1|2020-11,2", {"weeks": "iso"}, WEEKS),
        ("epiweek,cases|202010,1|202011,2", {}, US_WEEKS),
        ("week,cases|2020-W10,1|2020-W11,2", {"weeks": "us"}, US_WEEKS),
        ("week_start,cases|2020-03-02,1|2020-03-09,2", {}, WEEKS),
        ("Week commencing,cases|2 Mar 2020,1|9 Mar 2020,2", {}, WEEKS),
        ("week ending,cases|2020-03-08,1|2020-03-15,2", {}, WEEKS),
        ("date,cases|2020-03-02,1|2020-03-09,2", {"dates": "start"}, WEEKS),
        ("start,end,cases|2020-03-02,2020-03-08,1|2020-03-09,2020-03-15,2", {}, WEEKS),
        ("date,cases|2020-02,1|2020-03,2", {}, MONTHS),
        ("month,cases|Feb 2020,1|March 2020,2", {}, MONTHS),
        ("month,cases|Feb-20,1|Mar-20,2", {}, MONTHS),
        ("year,month,cases|2020,2,1|2020,Mar,2", {}, MONTHS),
        ("date,cases|2020-02-01,1|2020-03-01,2", {}, MONTHS),
        ("date,cases|2020-02-29,1|2020-03-31,2", {}, MONTHS),
        ("date,cases|2020-01-01,1|2020-04-01,2", {}, [("2020-03-31", 91), ("2020-06-30", 91)]),
        ("week,cases|2020-W10,1|2020-W12,2", {"interval": 14}, [("2020-03-08", 14), ("2020-03-22", 14)]),
        ("week,cases|10,1|11,2", {"interval": "week"}, [(10, 1), (11, 1)]),
        ("start,end,cases|0,2.5,1|2.5,7,2", {}, [(2.5, 2.5), (7, 4.5)]),
        ("time,cases|0.2,1|0.3,2|0.4,1", {}, [(0.2, 0.1), (0.3, 0.1), (0.4, 0.1)]),
        ("time,cases|0,1|3,2|4,1", {"interval": "since-previous", "dates": "start"}, [(3, 3), (4, 1), (5, 1)]),
        ("week,cases|2020-W10,1", {}, WEEKS[:1]),
        ("date,cases|2020-03-08,1", {"interval": "7", "dates": "end"}, WEEKS[:1]),
    ],
)
def test_each_form_gives_its_intervals_without_a_warning_and_in_any_order(text, how, expected):
    header, *rows = text.split("|")
    for ordered in (rows, rows[::-1]):
        frame, notes = read("|".join([header, *ordered]), how)
        assert (spans(frame), frame["value"].iloc[0], notes) == (expected, 1, [])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("year,week,cases|2020,10,1|2020,11,2", "assumed ISO weeks.*--series-weeks"),
        ("date,site,cases|2020-03-08,A,1|2020-03-15,A,2|2020-03-08,B,1|2020-03-15,B,2", "last day.*--series-dates"),
        ("time,site,cases|7,A,1|14,A,1|7,B,1|21,B,1", "differs by site: 7 at A, 14 at B"),
        ("time,total|" + "|".join(f"{day},{day}" for day in range(7)), "running totals.*--series-not-cumulative"),
        ("time,cases|" + "|".join(f"{day},{day}" for day in range(15)), "running total.*--series-cumulative"),
        ("month,cases|2020-01,1|2020-02,1|2020-06,1", "row 4: 3 intervals are missing"),
    ],
)
def test_what_is_assumed_or_doubtful_is_told_once(text, warning):
    (note,) = read(text)[1]
    assert re.search(warning, note)


@pytest.mark.parametrize(
    ("times", "lengths", "warning"),
    [
        ([7, 14, 28, 35], [7] * 4, "1 interval is missing"),
        ([7, 21, 35, 42], [7] * 4, "2 intervals are missing"),
        ([1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 15], [1] * 11, "4 intervals are missing"),
        ([3, 6, 10, 13], [3, 3, 4, 3], "not evenly spaced"),
        ([1, 2, 4, 7, 8, 12, 14, 15], [1, 1, 2, 3, 1, 4, 2, 1], "not evenly spaced"),
        ([*range(1, 11), 17, 24, 31], [1] * 10 + [7] * 3, "not evenly spaced"),
        ([1, 2, 3, 4, *range(11, 50, 7)], [1] * 4 + [7] * 6, "not evenly spaced"),
    ],
)
def test_missing_rows_are_told_from_uneven_reports(times, lengths, warning):
    frame, (note,) = read(at_times(times))
    assert frame["length"].tolist() == lengths
    assert warning in note and "--series-interval" in note


def test_a_blank_value_does_not_widen_the_next_row():
    assert spans(read("time,cases|1,5|2,|3,5|Source: a bulletin,")[0]) == [(1, 1), (3, 1)]
    assert spans(read("time,cases|3,5|6,5|10,NA|13,5")[0]) == [(3, 3), (6, 3), (13, 3)]


def test_weekly_values_in_a_daily_table_cover_their_weeks():
    frame, notes = read("time,cases|" + "|".join(f"{day},{'' if day % 7 else 5}" for day in range(1, 36)))
    assert frame["length"].tolist() == [7] * 5
    assert any("blank rows beside it" in note for note in notes)


@pytest.mark.parametrize(
    ("text", "how", "message"),
    [
        ("year,week,cases|2021,52,1|2021,53,1", {}, "row 3, column week: 2021 has no week 53"),
        ("week,cases|2020-W10,1|2020-W11,1|Later,2", {}, "row 4, column week: 'Later' is not a week"),
        ("date,cases|2020-12,1|2020-13,1", {}, "row 3, column date: there is no month 13.*week=date"),
        ("date,cases|Mar 20,1|Mar 21,1", {}, "row 2, column date: 'Mar 20' is not a date"),
        ("time,cases|7,1|10,1", {"interval": "week"}, "row 3.*3 to 10, overlaps that of row 2, 0 to 7"),
        ("start,end,cases|2020-03-01,2020-03-08,1|2020-03-08,2020-03-15,1", {}, "row 3.*row 2.*last day"),
        ("start,end,cases|7,0,1", {}, "row 2, column end: the interval from 7 to 0 is empty"),
        ("time,cases|1,1|2,1|1,3", {}, "row 4: .*overlaps that of row 2"),
        ("date,cases|2020-03-01,1", {}, "row 2.*only row.*--series-interval"),
        ("week,cases|2020-W10,1", {"interval": "day"}, "each row has a week"),
        ("date,cases|2020-03-04,1|2020-03-11,1", {"interval": "month"}, "not whole months apart"),
        ("date,cases|2020-03-04,1", {"interval": 1.5}, "whole days"),
        ("date,sex,age|2020-03-04,f,3", {}, "no value column.*--series-column value=NAME.*--series-line-list"),
        ("date,sex|2020-03-04,f", {}, "no value column.*--series-line-list"),
        ("date|2020-03-04", {}, "no value column.*--series-line-list"),
        ("when,cases|1,2", {}, "--series-column date=NAME"),
        ("time,sex,cases|1,f,2|1,m,3", {}, "row 3.*'sex'.*--series-column site=sex.*--where sex=f"),
        ("time,cases|1,9|2,3", {"cumulative": True}, "row 3.*below the first"),
        ("time,cases,sd|1,1,1|2,3,1", {"cumulative": True}, "--series-column sd="),
    ],
)
def test_a_fault_is_named_with_its_place(text, how, message):
    with pytest.raises(InputError, match=message):
        read(text, how)


@pytest.mark.parametrize(
    "how",
    [{"interval": 0}, {"interval": "year"}, {"dates": "mid"}, {"weeks": "uk"}, {"cumulative": True, "line_list": True}],
)
def test_wrong_settings_are_refused_before_a_table_is_read(how):
    with pytest.raises(InputError, match="series"):
        series("no such file", how)


@pytest.mark.parametrize(
    ("rule", "lengths", "values"),
    [
        (None, [1, 3, 1, 3, 1, 1], [3, 0, 1, 6, 5, 0]),
        ("proportional", [1, 3, 1, 3, 1, 1], [2, 0, 1, 5, 7, 0]),
        ("merge", [1, 7, 2], [5, 5, 5]),
        ("keep", [1, 3, 1, 3, 1, 1], [5, -2, 1, 6, 10, -5]),
    ],
)
def test_each_rule_for_a_fall_in_a_running_total(rule, lengths, values):
    text = "time,cases|1,10|2,15|4,|5,13|6,14|9,20|10,30|11,25"
    frame, notes = read(text, {"cumulative": True, "revisions": rule})
    assert (frame["length"].tolist(), frame["value"].tolist()) == (lengths, values)
    assert "left out the first total" in notes[1] and "row 5, column cases: 2 downward revisions, of 7 in" in notes[2]


@settings(max_examples=25, deadline=None)
@given(st.lists(st.integers(0, 50), min_size=1, max_size=12), st.sampled_from(["previous", "proportional", "merge"]))
def test_differences_tile_the_time_and_add_up_to_the_last_total(totals, rule):
    frame = series(
        pd.DataFrame({"value": [0, *totals]}).reset_index(names="t"), {"cumulative": True, "revisions": rule}
    )
    assert (frame["value"].sum(), frame["length"].sum()) == (totals[-1], len(totals))
    assert frame.attrs["whole"]


@settings(max_examples=25, deadline=None)
@given(
    st.lists(st.tuples(st.dates(dt.date(1969, 11, 1), dt.date(1970, 3, 1)), st.sampled_from("AB")), min_size=1),
    st.sampled_from([None, "week", "month", 10]),
)
def test_each_case_of_a_line_list_is_counted_in_the_interval_that_holds_it(cases, interval):
    frame = series(pd.DataFrame(cases, columns=["date", "site"]), {"interval": interval, "line_list": True})
    assert frame["value"].sum() == len(cases) and frame.index.is_unique
    for row in frame.itertuples():
        assert row.value == sum(
            site == row.site and 0 <= (row.date.date() - day).days < row.length for day, site in cases
        )
    assert set(frame.groupby("site")["length"].sum()) == {(max(cases)[0] - min(cases)[0]).days + 1}


def test_a_partly_covered_week_of_a_line_list_is_cut_short():
    text = "id,onset_date|1,2020-03-01|2,|3,2020-03-07|4,2020-03-17"
    frame, notes = read(text, {"interval": "week", "weeks": "us", "line_list": True})
    assert (spans(frame), frame["value"].tolist()) == ([*US_WEEKS, ("2020-03-17", 3)], [2, 0, 1])
    assert "no date (row 3)" in notes[0] and "part of its last interval" in notes[1]


def test_a_line_list_holds_out_whole_intervals_only():
    text, how = "time,site,sex|1,A,f|1,A,m|4,A,f|2,B,f", {"line_list": True}
    assert read(text, how, hold_out={"site": "B"})[0]["held_out"].tolist() == [False] * 4 + [True] * 4
    with pytest.raises(InputError, match=r"row 3: --hold-out takes this case but not that of row 2"):
        read(text, how, hold_out={"sex": "m"})


COUNTRIES = "time,country,value|1,North,9|2,North,10|1,South,90|2,South,100"


@pytest.mark.parametrize(
    ("text", "sites"),
    [
        (COUNTRIES, ["North", "North", "South", "South"]),
        (COUNTRIES + "|Source: WHO,,", ["North", "North", "South", "South"]),
        ("time,country,region,value|1,X,A,1|1,Y,B,1", ["A", "B"]),
        ("time,country,province,value|1,X,A,1|1,X,B,1|1,Y,C,1", ["A", "B", "C"]),
        ("time,country,value|1,X,1|2,X,1", ["", ""]),
        ("time,state,value|1,final,1|2,provisional,1", ["", ""]),
        ("time,state|1,4|2,5", ["", ""]),
    ],
)
def test_a_column_of_places_gives_sites_only_where_it_tells_rows_apart(text, sites):
    assert read(text, None)[0]["site"].tolist() == sites


def test_replicates_at_an_instant_are_kept_with_a_warning():
    frame, (note,) = read("time,value,weight|1,5,0.3|1,6,0.4|2,5,0.7", None)
    assert len(frame) == 3 and "replicate" in note
    assert len(read("time,value,run|1,5,a|1,6,b", None, {"site": ""})[0]) == 2


def test_where_comes_before_parsing_and_held_out_rows_keep_their_place():
    text = "time,site,phase,value|1,A,x,1|3,A,y,2|6,A,x,3|soon,B,x,many"
    frame, _ = read(text, {"interval": "since-previous"}, where={"site": "a"}, hold_out={"phase": "y"})
    assert (spans(frame), frame["held_out"].tolist()) == ([(1, 2), (3, 2), (6, 3)], [False, True, False])


def test_optional_selections_skip_the_columns_that_a_table_lacks():
    selections = {"where": {"site": "North", "sex": "f"}, "hold_out": {"round": "2"}}
    frame, _ = read(COUNTRIES, None, optional=True, **selections)
    assert (len(frame), frame["held_out"].any(), frame.attrs["selected"]) == (2, False, [("where", "site")])
    with pytest.raises(InputError, match="no column 'sex'"):
        read(COUNTRIES, None, **selections)


def test_a_given_site_is_that_of_all_rows():
    for name, held in (("guinea", True), ("Liberia", False)):
        frame, _ = read(at_times([1, 2]), site="Guinea", hold_out={"site": name})
        assert (set(frame["site"]), set(frame["held_out"])) == ({"Guinea"}, {held})
    with pytest.raises(InputError, match="column country: the series is given the site"):
        read(COUNTRIES, site="Guinea")


def test_the_number_tested_is_read_only_when_it_is_needed():
    assert "tested" not in read("time,cases,n|1,2,9", None)[0]
    assert read("time,pos,n|1,2,9", None, needs=("tested",))[0][["value", "tested"]].to_numpy().tolist() == [[2, 9]]
    with pytest.raises(InputError, match="--series-column tested=NAME"):
        read("time,cases|1,2", None, needs=("tested",))


def test_a_week_is_its_last_day_for_a_value_and_its_first_for_a_covariate():
    text = "week,rain|2020-W12,3|2020-W11,|2020-W10,1.5"
    assert read(text, None)[0]["date"].dt.day.tolist() == [22, 8]
    with pytest.warns(PetabkitWarning, match=r"no rain \(row 3\)"):
        rain = read_covariate(table(text), "rain")
    assert (rain["date"].dt.day.tolist(), rain["value"].tolist(), set(rain["site"])) == ([2, 16], [1.5, 3], {""})


def test_a_covariate_has_one_value_at_a_time():
    assert set(read_covariate(table(COUNTRIES), "value")["site"]) == {"North", "South"}
    for text, message in (("t,x|1,2|1,3", "row 3.*time of row 2"), ("t,x,kind|1,2,a|1,3,b", "--where kind=a")):
        with pytest.raises(InputError, match=message):
            read_covariate(table(text), "x")


def test_published_series_read_as_they_are(data):
    def published(name, intervals=None, **columns):
        return series(data / "surveillance" / name, intervals, columns, counts=True)

    assert published("influenza_england_1978_school.RData", value="in_bed")["value"].max() == 298
    swiss = published("swiss_agg_data.csv", BY_INTERVAL, value="report_dt")
    assert (len(swiss), set(swiss["length"])) == (132, {1})
    guinea = published("ebola_west_africa.csv", {"cumulative": True}, value="Guinea_Cases")
    assert (guinea["value"].sum(), guinea["length"].sum(), guinea["value"].min()) == (607 - 49, 151, 0)
    niamey = published("niamey.csv", BY_INTERVAL, time="biweek")
    assert (set(niamey["site"]), set(niamey["length"])) == (set("ABC"), {1})
    measles = published("measles_hagelloch_1861.RData", {"line_list": True}, date="date_of_prodrome")
    assert (measles["value"].sum(), spans(measles)[0]) == (188, ("1861-10-30", 1))
