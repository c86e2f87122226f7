"""The baselines of excess deaths, and their intervals."""

import json
import runpy

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from scipy import stats

import petabkit as pk

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
script = runpy.run_path(str(ROOT / "scripts/excess_coverage.py"))
register, PERIOD = script["register"], script["PERIOD"]


@pytest.mark.parametrize(
    ("region", "net", "sd"),
    [
        ("Albania", 6004, 671),
        ("S Korea", 225, 2282),
        ("Romania", 39073, 2802),
        ("Switzerland", 9539, 796),
        ("Netherlands", 16471, 1396),
    ],
)
def test_karlinsky_and_kobaks_countries(region, net, sd, data, cli):
    """Every sd is as their table for 2020 prints it, and so are the excesses of Albania and Romania. The file is an
    earlier edition of their data, in which the other three differ a little; those are from ``by_hand``."""
    name = "world_mortality_albania_2015_2020.csv" if region == "Albania" else "world_counts.rda"
    found = json.loads(
        cli("deaths", "excess", data / "surveillance" / name, "--region", region, "--method", "trend", "--json")[1]
    )
    assert (found["net"], found["net_sd"]) == pytest.approx((net, sd), abs=0.51)


def by_hand(year, season, deaths, wanted):
    """The paper's formulas, a row for each week or month."""
    design = np.column_stack(
        [*(np.minimum(season, 52) == level for level in np.unique(season[season < 53])), year - 2017.0]
    )
    fitted = (year <= 2019) & (season < 53)
    coefficients, (squares,), rank, _ = np.linalg.lstsq(design[fitted], deaths[fitted], rcond=None)
    total, freedom = design[wanted].sum(axis=0), fitted.sum() - rank
    variance = squares / freedom * (total @ np.linalg.solve(design[fitted].T @ design[fitted], total) + wanted.sum())
    return deaths[wanted].sum() - total @ coefficients, variance**0.5, freedom


@pytest.mark.parametrize("unit", ["week", "month"])
def test_the_trend_is_the_papers_least_squares_with_rows_missing(unit):
    table = register(np.random.default_rng(1), unit, growth=0.03).drop([7, 30, 31]).iloc[:-1]
    dates = pd.DatetimeIndex(table["date"])
    year, season = (
        (dates.isocalendar()[["year", "week"]].to_numpy(int).T) if unit == "week" else (dates.year, dates.month)
    )
    wanted = (year == 2020) & (season >= (10 if unit == "week" else 3))
    net, sd, freedom = by_hand(np.array(year), np.array(season), table["deaths"].to_numpy(float), wanted)
    found = pk.deaths_excess(table, method="trend")
    assert (found.net, found.net_sd) == pytest.approx((net, sd), rel=1e-9)
    assert (found.net_lower, found.net_upper) == pytest.approx(stats.t.interval(0.95, freedom, net, sd))


def test_days_give_what_their_weeks_give_and_so_do_days_that_turn_weekly():
    days, weeks = (register(np.random.default_rng(2), unit, growth=0.03) for unit in ("day", "week"))
    mixed = pd.concat([days[days["date"] <= "2018-06-03"], weeks[weeks["date"] > "2018-06-03"]])
    found = [
        pk.deaths_excess(item, method="trend", start="2020-03-02", end="2021-01-03") for item in (weeks, days, mixed)
    ]
    assert np.ptp([(item.net, item.net_sd) for item in found], axis=0) == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("case", [("trend", "week", 5), ("trend", "month", 5), ("mean", "day", 1), ("mean", "week", 3)])
def test_without_an_epidemic_the_interval_holds_zero(case):
    """A sample of the script's sweep. The limits are those of 150 trials at about one in a thousand."""
    found = script["trials"](*case, 150)
    assert found["holds"].mean() >= 0.89 and 0.82 < found["z"].std() < 1.22 and abs(found["z"].mean()) < 0.3


def test_the_mean_warns_of_a_trend_only_where_there_is_one(recwarn):
    flat, rising = (register(np.random.default_rng(3), "week", growth) for growth in (0, 0.02))
    pk.deaths_excess(flat, "2015-2019", **PERIOD, weeks="last")
    assert not recwarn.list
    with pytest.warns(pk.PetabkitWarning, match=r"Deaths rise by about 7\d\d a year.*--method trend"):
        assert pk.deaths_excess(rising, "2015-2019", **PERIOD).net > 1500


def test_autocorrelated_years_are_said_to_need_a_wider_interval(recwarn):
    table = register(np.random.default_rng(4), "week")
    pk.deaths_excess(table, method="trend", weeks="last")
    assert not recwarn.list
    waves = np.convolve(np.random.default_rng(4).normal(0, 15, len(table)), np.ones(8), "same").round()
    with pytest.warns(pk.PetabkitWarning, match=r"about [12]\.\d times as wide"):
        pk.deaths_excess(table.assign(deaths=table["deaths"] + waves), method="trend")


@pytest.mark.parametrize("method", ["mean", "trend"])
@pytest.mark.parametrize("missing", ["2018-07-08", "2020-07-05"])
def test_a_missing_week_is_unknown_unless_it_is_said_to_be_zero(method, missing):
    table = pd.DataFrame({"date": pd.date_range("2017-01-01", "2021-02-01", freq="7D"), "deaths": 700})
    table = table[table["date"] != missing]
    found = pk.deaths_excess(table, "2017-2019", method=method, **PERIOD)
    assert (found.net, found.unknown_days) == pytest.approx((0, 7 * (missing > "2020")), abs=1e-6)
    zero = pk.deaths_excess(table, "2017-2019", method=method, **PERIOD, options=pk.SeriesOptions(missing="zero"))
    assert zero.net == pytest.approx(-700 if missing > "2020" else 700 / 3, abs=1e-6)


def test_the_reporting_fractions_interval_is_that_of_the_excess():
    table = register(np.random.default_rng(5), "week")
    reported = pd.DataFrame({"date": pd.date_range("2020-01-01", "2021-02-01"), "deaths": 2})
    none = pk.deaths_excess(table, method="trend", reported=reported)
    assert none.net_lower < 0 and none.reporting_fraction_upper == np.inf
    table.loc[table["date"].between("2020-04-01", "2020-06-01"), "deaths"] += 300
    found = pk.deaths_excess(table, method="trend", reported=reported)
    ends = found.reporting_fraction_lower, found.reporting_fraction, found.reporting_fraction_upper
    assert found.net == pytest.approx(none.net + 2700)
    assert ends == pytest.approx(2 * 308 / np.array([found.net_upper, found.net, found.net_lower]))


def test_what_the_trend_cannot_take_is_refused():
    weeks = register(np.random.default_rng(6), "week")
    for table, baseline, message in ((weeks, 2019, "two or more"), (weeks[::2], None, "cover 14 days")):
        with pytest.raises(pk.InputError, match=message):
            pk.deaths_excess(table, baseline, method="trend")
