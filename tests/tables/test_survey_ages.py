import pandas as pd
import pytest

from petabkit import InputError, PetabkitWarning
from petabkit.tables.survey import read_survey

pytestmark = pytest.mark.filterwarnings("error::petabkit.errors.PetabkitWarning")


def bands(frame):
    return list(zip(frame["time"] - frame["length"], frame["time"], strict=True))


def by_age(**columns):
    return read_survey(pd.DataFrame(columns).assign(tested=10, positive=4), by_age=True)


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"age": [1.5, 7]}, [(1.5, 1.5), (7, 7)]),
        ({"age": ["<1", "1", "2-4", "5–9 years"]}, [(0, 1), (1, 2), (2, 5), (5, 10)]),
        ({"age group": ["5-10", "<1", "1 to 5"]}, [(5, 10), (0, 1), (1, 5)]),
        ({"age": ["[0,5)", "[5,10)", "(10,15]"]}, [(0, 5), (5, 10), (10, 15)]),
        ({"age": ["0.5-1", "1-4"]}, [(0.5, 1), (1, 4)]),
        ({"age_min": [1, 11], "age_max": [10, 20]}, [(1, 11), (11, 21)]),
        ({"from": [0, 5], "to": [5, 10]}, [(0, 5), (5, 10)]),
        ({"age_min": [1, 2], "age_max": [1, 2]}, [(1, 1), (2, 2)]),
        ({"age_min": [1, 2], "age_max": [1, 4]}, [(1, 2), (2, 5)]),
        ({"age": ["0-4", "5-9", "0-5", "5-10"], "site": list("AABB")}, [(0, 5), (5, 10)] * 2),
    ],
)
def test_ages_are_exact_or_bands(columns, expected):
    assert bands(by_age(**columns)) == expected


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"age": ["0-59", "60+"]}, r"row 3, column age: '60\+' is an open band. Give its upper end"),
        ({"age_min": [0, 60], "age_max": [59, None]}, r"row 3, column age_max: 60\+ is an open band"),
        ({"age": ["0-4", "05-Sep"]}, "row 3, column age: '05-Sep' is a date, which a spreadsheet"),
        ({"age": ["0-4", "2020-09-05"]}, "row 3.*spreadsheet"),
        ({"age": ["0-4", "44079"]}, "row 3.*spreadsheet"),
        ({"age": [3, 999]}, "row 3.*not an age"),
        ({"age_min": [9], "age_max": [5]}, "row 2.*9 to 5 is not a band"),
        ({"age_min": [9]}, "no age_max column"),
        ({"date": ["2020-01-01"]}, "no age column"),
    ],
)
def test_a_fault_in_ages_is_named_with_its_place(columns, message):
    with pytest.raises(InputError, match=message):
        by_age(**columns)


def test_a_line_list_by_age_leaves_out_people_without_one():
    with pytest.warns(PetabkitWarning, match=r"no age \(row 3\)"):
        frame = read_survey(pd.DataFrame({"age": [3, None, 3], "result": ["pos", "neg", "neg"]}), by_age=True)
    assert (bands(frame), frame["positive"].tolist(), frame.attrs["line_list"]) == ([(3, 3)] * 2, [1, 0], True)


def test_pooling_is_never_silent():
    with pytest.warns(PetabkitWarning, match="column survey_year: ages are pooled over the 2 values"):
        by_age(age=[3, 3], survey_year=[2012, 2015])
    counts = pd.DataFrame({"time": 1, "country": ["A", "B"], "tested": 9, "positive": 1})
    with pytest.warns(PetabkitWarning, match="row 3.*--column site=country.*--where country=A"):
        assert len(read_survey(counts)) == 2


def test_optional_selections_skip_the_columns_that_a_survey_lacks():
    counts = pd.DataFrame({"time": [1, 2], "tested": 9, "positive": 1})
    frame = read_survey(counts, where={"site": "A"}, hold_out={"time": "2"}, optional=True)
    assert (frame["held_out"].tolist(), frame.attrs["selected"]) == ([False, True], [("hold_out", "time")])


@pytest.mark.parametrize(
    ("name", "first", "counts"),
    [
        ("HAV-BUL.dat", (1, 1), [16, 3]),
        ("rubella_uk_1986_1987.rda", (1.5, 1.5), [206, 31]),
        ("chagas2012.RData", (1, 1), [34, 0]),
        ("veev2012.RData", (1, 11), [20, 14]),
        ("chik2015.RData", (40, 60), [144, 63]),
    ],
)
def test_published_surveys_read_as_they_are(data, name, first, counts):
    frame = read_survey(data / "surveillance" / name, by_age=True)
    assert (bands(frame)[0], frame[["tested", "positive"]].iloc[0].tolist()) == (first, counts)
    with pytest.raises(InputError, match="--by-age"):
        read_survey(data / "surveillance" / name)
