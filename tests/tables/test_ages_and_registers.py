import numpy as np
import pandas as pd
import pytest

import petabkit as pk
from petabkit.tables.ages import read_contacts, read_pyramid
from petabkit.tables.series.registers import read_death_series

LABELS = [*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+"]
PYRAMID = pd.DataFrame({"age": LABELS, "n": np.arange(1700, 0, -100)})
MATRIX = np.random.default_rng(0).uniform(0, 3, (16, 16)).round(4)
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def test_bands_are_sorted_by_their_labels_unless_row_order_is_asked_for():
    shuffled = PYRAMID.sort_values("age")
    assert read_pyramid(shuffled).tolist() == PYRAMID["n"].tolist()
    assert read_pyramid(shuffled, row_order=True).tolist() == shuffled["n"].tolist() != PYRAMID["n"].tolist()


def test_single_years_sexes_totals_and_shares_are_added_up():
    years = pd.DataFrame({"Age": [*range(100), "100+", "Total"], "Male": 30, "Female": 20})
    assert read_pyramid(years).tolist() == [250] * 16 + [1050]
    assert read_pyramid(PYRAMID.assign(n=PYRAMID["n"] / 15_300), total=153_000).tolist() == (10 * PYRAMID["n"]).tolist()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (PYRAMID.drop(3), "row 5.*no band has age 15"),
        (PYRAMID.replace("5-9", "0-4"), "row 3.*overlaps"),
        (PYRAMID.replace("5-9", "09-May"), "spreadsheet made a date"),
        (PYRAMID.drop(16).replace("75-79", "75+"), "spans several"),
        (PYRAMID.drop(16), "must reach 80"),
        (PYRAMID.replace(100, -100), "row 18.*below 0"),
        (PYRAMID.assign(n=1 / 17), "Give --total"),
    ],
)
def test_a_pyramid_that_does_not_fit_is_refused(table, message):
    with pytest.raises(pk.InputError, match=message):
        read_pyramid(table)


def test_a_comma_before_three_digits_in_a_population_separates_thousands():
    assert set(read_pyramid(pd.DataFrame({"age": LABELS, "population": "12,345"}))) == {12_345}


def test_a_contact_matrix_is_read_with_or_without_labels_in_any_order(tmp_path):
    names = [*LABELS[:15], "75+"]
    labelled, path = pd.DataFrame(MATRIX, names, names), tmp_path / "contacts.csv"
    for table, options in (
        (labelled, {"header": False, "index": False}),
        (labelled, {"index": False, "sep": ";", "decimal": ","}),
        (labelled.sort_index().sort_index(axis=1), {"index_label": "age"}),
        (labelled.assign(source="diary", age=names), {"index": False}),
        (pd.DataFrame(MATRIX), {}),
        (pd.DataFrame(MATRIX, range(1, 17)).add_prefix("V"), {"sep": " ", "index_label": False}),
    ):
        table.to_csv(path, **options)
        assert read_contacts(path) == pytest.approx(MATRIX)
    labelled.to_excel(tmp_path / "contacts.xlsx")
    for source in (tmp_path / "contacts.xlsx", labelled.iloc[::-1], MATRIX):
        assert read_contacts(source) == pytest.approx(MATRIX)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [(MATRIX[:15], "15 rows and 16 columns"), (MATRIX - 0.01, "below 0"), (0 * MATRIX, "every contact")],
)
def test_a_contact_matrix_of_the_wrong_shape_or_sign_is_refused(matrix, message):
    with pytest.raises(pk.InputError, match=message):
        read_contacts(matrix)


def series(days, counts, **options):
    table = pd.DataFrame({"date": pd.Timestamp("2020-05-01") + pd.to_timedelta(days, "D"), "deaths": counts})
    return read_death_series(table, **options)


def test_duplicates_are_added_and_gaps_stay_unknown_and_both_are_mentioned():
    with pytest.warns(pk.PetabkitWarning) as caught:
        found = series([5, 0, 1, 1, 2], [4, 1, 2, 3, 0])
    assert found.counts.tolist() == [1, 5, 0, 4] and found.counts.index.day.tolist() == [1, 2, 3, 6]
    assert ["repeat a date" in str(caught[0].message), "2 days have no count" in str(caught[1].message)] == [True] * 2
    assert series([0, 1, 2, 5, 6], [1, 3, 3, 9, 10], cumulative=True).counts.tolist() == [1, 2, 0, 1]


def test_weeks_are_dated_by_their_last_day():
    assert (found := series([0, 7, 21], [1, 2, 3], weeks="first")).days == 7 and found.counts.index[0].day == 7


@pytest.mark.parametrize(
    ("days", "counts", "options", "message"),
    [
        ([0, 1, 2], [1, -2, 3], {}, "row 3, column deaths.*not negative"),
        ([0, 1, 2], [1, 3, 2], {"cumulative": True}, "falls on 2020-05-03"),
        ([0, 1, 1], [1, 2, 3], {"cumulative": True}, "another total"),
        ([0, 7, 14, 22, 29], [1] * 5, {}, "row 5.*whole number of weeks"),
        ([0, 31, 61], [1] * 3, {}, "neither days nor weeks"),
    ],
)
def test_a_series_that_cannot_be_is_refused(days, counts, options, message):
    with pytest.raises(pk.InputError, match=message):
        series(days, counts, **options)
