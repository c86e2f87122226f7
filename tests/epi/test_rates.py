import json

import numpy as np
import pandas as pd
import pytest

import petabkit as pk

DAYS = pd.date_range("2021-01-01", periods=400)
DAILY = pd.DataFrame({"date": DAYS, "new_cases": 100, "new_deaths": 2, "new_people_vaccinated": 50})
TOTALS = pd.DataFrame(
    {
        "date": DAYS,
        "total_cases": 100 * np.arange(1, 401),
        "total_deaths": 2 * np.arange(1, 401),
        "people_vaccinated": 50 * np.arange(1, 401),
    }
)
EXPECTED = (50 / 1e5, 2 * 400 / (98 * (14 * 400 - 91)))
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def both(result):
    return result.vaccination_rate, result.mortality_rate


@pytest.mark.parametrize("table", [DAILY, TOTALS, TOTALS[::-1]])
def test_steady_series_give_the_rates_worked_out_by_hand(table):
    assert both(pk.rates(table, population=1e5)) == pytest.approx(EXPECTED)


def test_irregular_reports_and_blank_cells_are_filled_in_and_mentioned():
    sparse = TOTALS.iloc[[0, 3, 50, 51, 200, 399]].astype({"people_vaccinated": float})
    sparse.loc[50, "people_vaccinated"] = np.nan
    with pytest.warns(pk.PetabkitWarning) as caught:
        assert both(pk.rates(sparse, population=1e5)) == pytest.approx(EXPECTED)
    said = " ".join(str(item.message) for item in caught)
    assert "395 days have no report" in said and "no value (row 4)" in said


def test_a_downward_revision_nets_out_and_is_mentioned():
    revised = TOTALS.copy()
    revised.loc[100:120, "total_deaths"] += 30
    with pytest.warns(pk.PetabkitWarning, match="1 downward revision, of 28 in all, first on 2021-05-02"):
        assert both(pk.rates(revised, population=1e5)) == pytest.approx(EXPECTED, rel=1e-3)


def test_long_and_wide_files_for_any_country(tmp_path, cli):
    other = TOTALS.assign(total_deaths=3 * TOTALS["total_deaths"], location="Côte d'Ivoire", population=1)
    long = pd.concat([other, TOTALS.assign(location="Sri Lanka", population=1e5)])
    long.to_csv(tmp_path / "all.csv", index=False)
    for column in ("total_cases", "total_deaths", "people_vaccinated"):
        long.pivot(index="date", columns="location", values=column).to_csv(tmp_path / f"{column}.csv")
    wide = [tmp_path / f"{name}.csv" for name in ("total_deaths", "people_vaccinated", "total_cases")]
    for files in ([tmp_path / "all.csv", "--out", tmp_path / "out"], [*wide, "--population", 1e5]):
        assert tuple(json.loads(cli("rates", *files, "--country", "sri lanka", "--json")[1]).values()) == pytest.approx(
            EXPECTED
        )
    assert (tmp_path / "out/rates.png").is_file()
    for arguments, message in (([], "--region"), (["--country", "Sri Lanca"], "Did you mean 'Sri Lanka'")):
        status, _, error = cli("rates", tmp_path / "all.csv", *arguments)
        assert status == 2 and message in error


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TOTALS, "give --population"),
        (TOTALS[["date", "total_cases"]], "needs both cases and deaths"),
        (pd.concat([TOTALS, TOTALS[:1]]), "row 402, column date: this date is in the table already"),
        (TOTALS.assign(total_cases=np.arange(400) % 2), "--not-cumulative"),
    ],
)
def test_mistakes_are_named(table, message):
    with pytest.raises(pk.InputError, match=message):
        pk.rates(table)


def test_provinces_add_up_with_their_populations():
    parts = [TOTALS.assign(country="Oz", province=name, population=size) for name, size in (("A", 5e4), ("B", 1.5e5))]
    assert both(pk.rates(pd.concat(parts), country="Oz")) == pytest.approx(EXPECTED)
