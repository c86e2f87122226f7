import json

import numpy as np
import pandas as pd
import pytest

import petabkit as pk

DAYS = pd.date_range("2018-01-01", "2020-12-31")
WAVE = (DAYS >= "2020-05-01") & (DAYS <= "2020-06-19")
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def register():
    """10 a day, 14 in May, and 7 more on each of 50 days."""
    return pd.DataFrame({"date": DAYS, "deaths": 10 + 4 * (DAYS.month == 5) + 7 * WAVE})


def test_the_excess_and_its_reported_share(tmp_path, cli):
    register().to_csv(tmp_path / "all.csv", index=False)
    pd.DataFrame({"date": DAYS, "deaths": 2 * WAVE})[850:].to_csv(tmp_path / "reported.csv", index=False)
    files = [tmp_path / "all.csv", "--reported", tmp_path / "reported.csv", "--out", tmp_path / "out"]
    result = json.loads(cli("deaths", "excess", *files, "--baseline", "2018-2019", "--json")[1])
    assert [result[key] for key in ("total", "net", "reported", "reporting_fraction")] == pytest.approx(
        [350, 350, 100, 2 / 7]
    )
    assert (
        pd.read_csv(tmp_path / "out/deaths.tsv", sep="\t")["deaths"].sum() == 350
        and (tmp_path / "out/excess.png").is_file()
    )


def test_a_line_list_sites_and_shuffled_rows_give_the_same():
    counts = register()
    people = counts.loc[counts.index.repeat(counts["deaths"]), ["date"]]
    sites = pd.concat(
        [counts.assign(deaths=3, cemetery="East"), counts.assign(deaths=counts["deaths"] - 3, cemetery="West")]
    )
    expected = pk.deaths_excess(counts, 2019).daily
    for table in (people, sites.sample(frac=1, random_state=0)):
        pd.testing.assert_frame_equal(pk.deaths_excess(table, "2019-01-01..2019-12-31").daily, expected)


def test_weekly_totals_are_spread_over_their_days():
    weekly = register().set_index("date")["deaths"].rolling(7).sum().iloc[6::7].reset_index()
    assert pk.deaths_excess(weekly, "2018-2019").net == pytest.approx(350, abs=8)


def test_noise_alone_raises_the_total_but_not_the_net():
    noisy = pd.DataFrame({"date": DAYS, "deaths": np.random.default_rng(0).poisson(30, len(DAYS))})
    result = pk.deaths_excess(noisy, "2018-2019")
    assert abs(result.net) < 3 * (1.5 * 30 * 360) ** 0.5 and result.total > result.net + 150


def test_a_cumulative_series_may_fall_and_have_gaps():
    totals = pd.DataFrame({"date": DAYS[:41], "deaths": np.r_[-np.arange(11), -10 + 2.5 * np.arange(1, 31)]}).drop(
        [20, 21]
    )
    with pytest.warns(pk.PetabkitWarning, match="2 days have no total"):
        result = pk.deaths_excess(totals, cumulative=True, smoothing=1)
    assert result.total == 65 and result.series["deaths"].tolist() == [0] * 10 + [2] * 30


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "Give --baseline"),
        ({"baseline": "2010-2012"}, "runs from 2018-01-01"),
        ({"baseline": "last year"}, "takes years like"),
        ({"baseline": "2019-06-01..2019-12-31"}, "no day in January"),
        ({"baseline": 2019, "start": "2022-01-01"}, "none of that"),
        ({"baseline": 2019, "smoothing": 4}, "odd number"),
    ],
)
def test_a_baseline_or_period_that_cannot_be_used_is_refused(arguments, message):
    with pytest.raises(pk.InputError, match=message):
        pk.deaths_excess(register(), **arguments)
