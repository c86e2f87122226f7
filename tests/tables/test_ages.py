import numpy as np
import pandas as pd
import pytest

import petabkit as pk
from petabkit.tables.ages import read_contacts, read_pyramid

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
