"""The age-structured model. The example city is synthetic."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, run_at
from scipy import stats

import petabkit as pk
from petabkit.epi.deaths.city.outcomes import setting_of
from petabkit.inference.prediction.bands import simulate_formulas
from petabkit.problem.model.dynamics import dynamics_of
from petabkit.simulation.amici.canonical import Canonical
from petabkit.simulation.amici.engine import _data_constants

EXAMPLES = ROOT / "docs/examples"
AGES, CONTACTS, REPORTED = (EXAMPLES / f"synthetic_{name}.csv" for name in ("ages", "contacts", "reported"))
BEDS = {"ward_beds": 1500, "icu_beds": 40}
TRUTH = {"start_day": -30, "R0": 2.6, "rho_4": 0.35, "rho_5": 0.35}
"""From which the example's deaths were drawn, with day 1 of the model on 2020-02-01."""
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def courses(problem, formulas, times, **values):
    draw = np.array([[item.nominal for item in problem.with_values(values).estimated]])
    return simulate_formulas(problem, "city_wide", formulas, np.asarray(times, dtype=float), draw)[0]


def weekly():
    daily = pd.read_csv(REPORTED, parse_dates=["date"]).set_index("date")["deaths"]
    return daily.rolling(7).sum().iloc[::-7].dropna().sort_index().reset_index()


def test_settings_and_lengths_share_one_compiled_model():
    problems = [
        pk.load("synthetic-city"),
        pk.deaths_problem(weekly(), AGES, CONTACTS, total=5e6, reporting_fraction=0.1, severity=2, immunity_days=200),
        pk.deaths_problem(pd.read_csv(REPORTED)[:70], AGES, np.ones((16, 16)), ifr=0.005, **BEDS),
    ]
    assert len({Canonical(dynamics_of(item.sbml), _data_constants(item)).sbml for item in problems}) == 1
    assert setting_of(run_at(problems[2], {}))["demographic_ifr"] == pytest.approx(0.005)


def test_nobody_is_lost_and_beds_are_not_exceeded():
    problem = pk.deaths_problem(REPORTED, AGES, CONTACTS, immunity_days=100, **BEDS)
    alive = " + ".join(f"{stage}_{age}" for stage in ("S", "E1", "E2", "I", "R1", "R2") for age in range(0, 85, 5))
    dying = "OD1 + OD2 + UD1 + UD2 + VD1 + VD2 + XD1 + XD2 + deaths"
    living, dead, ward, icu = courses(problem, [alive, dying, "ward_occupied", "icu_occupied"], range(300), R0=3.5)
    assert living + dead == pytest.approx(pd.read_csv(AGES)["population"].sum(), rel=1e-6) and dead[-1] > 2000
    assert (ward.max(), icu.max()) == pytest.approx((1500, 40), rel=0.01)


@pytest.mark.parametrize("days", [1, 7])
def test_the_likelihood_is_scipys_negative_binomial_of_the_deaths_in_each_interval(days):
    table = weekly() if days == 7 else pd.read_csv(REPORTED, parse_dates=["date"])
    problem = pk.deaths_problem(table, AGES, CONTACTS, reporting_fraction=0.5, **BEDS)
    point = {"start_day": -45, "R0": 2.6, "rho_3": 0.35, "rho_4": 0.35}
    table = table[table["deaths"].cumsum() > 0]
    ends = (table["date"] - pd.Timestamp(problem.time_origin)).dt.days.to_numpy() + 1
    deaths = courses(problem, ["deaths"], range(ends[-1] + 1), **point)[0]
    mean, size = 0.5 * (deaths[ends] - deaths[ends - days]), 2 * days
    result = pk.simulate(problem.with_values(point))
    errors = np.abs(result.table["simulation"].to_numpy() / mean - 1)
    assert np.median(errors) < 0.002 and errors.max() < 0.02  # the largest are where the ICU fills up
    assert result.llh == pytest.approx(stats.nbinom.logpmf(table["deaths"], size, size / (size + mean)).sum(), abs=0.1)


def test_daily_reports_that_turn_weekly_are_fitted_by_their_own_intervals(tmp_path):
    daily, weeks = pd.read_csv(REPORTED, parse_dates=["date"]), weekly()
    table = pd.concat([daily[daily["date"] <= weeks["date"].iloc[-9]], weeks[-8:]])
    pk.deaths_problem(table, AGES, CONTACTS, tmp_path, reporting_fraction=0.5, **BEDS)
    problem, table = pk.load(tmp_path), table[table["deaths"].cumsum() > 0]
    ends = (table["date"] - pd.Timestamp(problem.time_origin)).dt.days.to_numpy() + 1
    days = np.diff(ends, prepend=ends[0] - 1)
    deaths = courses(problem, ["deaths"], range(ends[-1] + 1), **TRUTH)[0]
    mean, size = 0.5 * (deaths[ends] - deaths[ends - days]), 2 * days
    expected = stats.nbinom.logpmf(table["deaths"], size, size / (size + mean)).sum()
    assert set(days) == {1, 7} and pk.simulate(problem.with_values(TRUTH)).llh == pytest.approx(expected, abs=0.01)


def test_outcomes_are_dated_by_the_end_of_each_day():
    problem = pk.load("synthetic-city")
    run = run_at(problem, *({**TRUTH, "R0": value} for value in np.linspace(1.7, 1.8, 10)))
    outcomes = pk.deaths_outcomes(run)
    rt = outcomes.curves[outcomes.curves["variable"] == "Rt"].set_index("date")["median"]
    first_death = pd.Timestamp(problem.measurements.extras["date"][0])
    step = first_death + pd.Timedelta(days=-29 + 3 * 14)
    assert rt[step - pd.Timedelta(days=1) : step].tolist() == pytest.approx([1.75, 3.5 / (1 + np.exp(0.35))])
    assert rt.index[-1] == pd.Timestamp(pd.read_csv(REPORTED)["date"].iloc[-1])
    assert "Not converged" in outcomes.verdict


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--reporting-fraction", "4"], "as in 0.04 for 4%"),
        (["--ward-beds", "10"], "both --ward-beds and --icu-beds"),
        (["--severity", "2", "--ifr", "0.01"], "Give one"),
        (["--ifr", "0.3"], "0.3% is 0.003"),
        (["--severity", "1;2"], "numbers with commas"),
        (["--dispersion", "0"], "above 0"),
    ],
)
def test_a_wrong_setting_is_refused_before_any_work(cli, tmp_path, arguments, message):
    status, _, error = cli(
        "deaths", "fit", REPORTED, "--population", AGES, "--contacts", CONTACTS, "--out", tmp_path / "out", *arguments
    )
    assert status == 2 and message in error and not list(tmp_path.iterdir())


def test_a_scan_writes_a_standard_problem_for_each_setting(cli, tmp_path):
    arguments = ["--population", AGES, "--contacts", CONTACTS, "--reporting-fraction", "0.25,0.5", "--problem-only"]
    assert cli("deaths", "fit", REPORTED, *arguments, "--out", tmp_path)[0] == 0
    low, high = (pk.simulate(tmp_path / f"reporting-fraction-{share}").table["simulation"] for share in (0.25, 0.5))
    assert (high - 1e-6).tolist() == pytest.approx(2 * (low - 1e-6))
    assert "laplace" in (tmp_path / "reporting-fraction-0.5/observables.tsv").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("to", ["petab1", "petab2"])
def test_the_exported_problem_passes_the_crosscheck(tmp_path, to):
    problem = (
        pk.load("synthetic-city")
        if to == "petab1"
        else pk.deaths_problem(weekly(), AGES, CONTACTS, immunity_days=200, **BEDS)
    )
    assert pk.crosscheck(pk.export(problem.with_values(TRUTH), to, tmp_path / "out").path).verdict == "agree"


@pytest.mark.slow
@pytest.mark.parametrize("days", [1, 7])
def test_a_fit_recovers_the_synthetic_citys_infections(cli, tmp_path, days):
    (weekly() if days == 7 else pd.read_csv(REPORTED)).to_csv(tmp_path / "deaths.csv", index=False)
    city = [
        "--population",
        AGES,
        "--contacts",
        CONTACTS,
        "--ward-beds",
        1500,
        "--icu-beds",
        40,
        "--reporting-fraction",
        0.5,
    ]
    status, out, error = cli(
        "deaths", "fit", tmp_path / "deaths.csv", *city, "--out", tmp_path / "run", "--workers", 1, "--json"
    )
    assert status == 0 and json.loads(out)["quantities_converged"] and "cannot follow" not in error
    curves = pk.deaths_outcomes(tmp_path / "run").curves
    band = curves[curves["variable"] == "cumulative_infections"].set_index("date")
    true = courses(pk.load("synthetic-city"), ["infections"], range(1, 161), **TRUTH)[0]
    band["true"] = pd.Series(true, pd.date_range("2020-02-01", periods=160))
    for date in ("2020-04-15", "2020-05-15", "2020-07-09"):
        assert band.at[date, "lower"] < band.at[date, "true"] < band.at[date, "upper"]
    assert band["upper"].iloc[-1] < 1.5 * band["lower"].iloc[-1]
    page = (tmp_path / "run/report.html").read_text()
    assert all(text in page for text in ("start_day", "realised_ifr", "Convergence of the curves"))
