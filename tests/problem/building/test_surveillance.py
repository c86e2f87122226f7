"""Problems made from surveillance tables, against SciPy. All data are synthetic."""

import datetime as dt
import json

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from check_exports import stock_difference
from exports import round_trip
from surveillance.daily import draw_outbreak
from surveillance.truth import SEIR, Truth

import petabkit as pk
from petabkit.inference.prediction.bands import bands, measured_series, simulate_formulas
from petabkit.inference.prediction.horizon import intervals_until, last_time, with_walks_continued
from petabkit.inference.prediction.interventions import apply_scenario
from petabkit.problem.building.new_data import with_new_data
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME, symbol
from petabkit.simulation.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
ORIGIN, ONSETS, RNG = dt.date(2020, 12, 27), "incidence(onset)", np.random.default_rng(0)
WEEKLY = pd.DataFrame({"time": np.arange(7, 71, 7), "cases": 10})
DAILY = pd.DataFrame({"date": pd.date_range("2020-12-28", periods=21), "cases": 5})
MOBILITY = pd.DataFrame({"time": np.arange(71.0), "mobility": RNG.normal(0, 1, 71).round(2)})
PLAIN = Truth(lambda t: 0.6, 130)


@pytest.fixture
def new(tmp_path):
    def builder(model=SEIR, **settings):
        (tmp_path / "model.ant").write_text(model)
        return pk.ProblemBuilder(tmp_path / "model.ant", **settings).estimate("I ~ lognormal(3, 1)")

    return builder


def simulated(builder, **values):
    return pk.simulate(builder.build().with_values(values)).table["simulation"].to_numpy()


def weekly_counts(truth):
    return pytest.approx([truth.count("onset", end - 7, end) for end in WEEKLY["time"]], rel=1e-7)


@pytest.mark.parametrize(
    ("table", "settings", "intervals"),
    [
        ({"week": ["2020-W53", "2021-W01", "2021-W03"]}, {}, [(0, 7), (7, 14), (21, 28)]),
        ({"mmwr_year": 2021, "mmwr_week": [1, 2, 9]}, {}, [(6, 13), (13, 20), (62, 69)]),
        ({"month": ["2021-01", "2021-02", "2021-04"]}, {}, [(4, 35), (35, 63), (94, 124)]),
        ({"week_start": ["2021-01-04", "2021-01-11", "2021-01-18"]}, {}, [(7, 14), (14, 21), (21, 28)]),
        ({"time": [8, 11, 14, 19]}, {}, [(5, 8), (8, 11), (11, 14), (14, 19)]),
        ({"time": [3, 4, 9]}, {"cumulative": True}, [(3, 4), (4, 9)]),
    ],
)
def test_each_row_is_fitted_over_its_own_interval(new, table, settings, intervals):
    builder = new(origin=ORIGIN).add_series(pd.DataFrame(table).assign(cases=4), ONSETS, reporting=0.5, **settings)
    assert simulated(builder) == pytest.approx([0.5 * PLAIN.count("onset", *item) for item in intervals], rel=1e-7)


def test_a_line_list_is_counted_and_gets_count_noise_with_an_estimated_size(new):
    cases = pd.DataFrame({"date": ["2020-12-28", "2020-12-30", "2020-12-28"], "name": ["a", "b", "c"]})
    problem = (
        new(origin=ORIGIN).add_series(cases, ONSETS, line_list=True).build().with_values({"series_dispersion": 0.2})
    )
    means = np.array([PLAIN.count("onset", day, day + 1) for day in range(3)])
    assert pk.simulate(problem).llh == pytest.approx(scipy.stats.nbinom.logpmf([2, 0, 1], 5, 5 / (5 + means)).sum())


def test_a_delay_a_weekday_effect_and_a_walk_together(tmp_path):
    outbreak = draw_outbreak(0)
    problem = outbreak.problem(tmp_path).with_values(outbreak.values)
    assert set(problem.parameter_ids) == set(outbreak.values)
    assert pk.simulate(problem).table["simulation"].to_numpy() == pytest.approx(outbreak.cases["expected"], rel=1e-7)


def test_a_file_of_delays_is_its_list(new, tmp_path):
    (tmp_path / "delay.csv").write_text("days;prob\n2;0,3\n0;0,2\n1;0,5\n")
    found = [simulated(new().add_series(WEEKLY, ONSETS, delay=item)) for item in (tmp_path / "delay.csv", "0.2,.5,0.3")]
    table = {0: 0.2, 1: 0.5, 2: 0.3}
    expected = [sum(p * PLAIN.count("onset", t - 7 - lag, t - lag) for lag, p in table.items()) for t in WEEKLY["time"]]
    assert np.array(found) == pytest.approx(np.array([expected] * 2), rel=1e-7)


def test_steps_at_given_and_estimated_dates_reach_what_is_computed_from_the_parameter(new):
    builder = new(SEIR.replace("beta = 0.6", "R0 = 2.4; beta = R0 / 4"), origin=ORIGIN).add_series(WEEKLY, ONSETS)
    builder.add_steps("R0", ["2021-01-16", "easing"]).estimate("easing ~ uniform(2021-01-26, 2021-02-25)")
    assert pk.check(builder.build()).priors.set_index("parameter")["median"]["easing"] == 45
    truth = Truth(lambda t: 0.6 if t < 20 else 0.18 if t < 40.3 else 0.42, 70, [20, 40.3])
    assert simulated(builder, R0_factor_1=0.3, R0_factor_2=0.7, easing=40.3) == weekly_counts(truth)


def test_changes_of_a_parameter_and_of_what_it_is_computed_from_multiply(new):
    builder = new(SEIR.replace("beta = 0.6", "R0 = 2.4; beta = R0 / 4")).add_series(WEEKLY, ONSETS)
    problem = builder.add_steps("beta", [10], ["beta / 2"]).add_steps("R0", [20], [1.2]).build()
    course = equations_of(problem.sbml).expand(symbol("beta_t"))
    assert [course.subs({TIME: t, symbol("R0"): 2.4}) for t in (5, 15, 25)] == pytest.approx([0.6, 0.3, 0.15])


@pytest.mark.parametrize("between", ["steps", "linear"])
def test_a_covariate_is_followed_and_its_values_are_not_compiled(new, between):
    for number, table in enumerate([MOBILITY, MOBILITY[::5].assign(mobility=lambda x: 1 - x["mobility"])]):
        builder = new().add_series(WEEKLY, ONSETS).set("effect", 0.2)
        builder.add_covariate("beta", table, "mobility", formula="beta * exp(effect * x)", between=between)
        Posterior(builder.build(), announce=(messages := []).append)
        assert not (number and messages)

        def beta(t, table=table):
            times, x = table.to_numpy().T
            return 0.6 * np.exp(0.2 * (x[times <= t][-1] if between == "steps" else np.interp(t, times, x)))

        assert simulated(builder) == weekly_counts(Truth(beta, 70, table["time"]))


def two_sites(table, column, second):
    return pd.concat([table.assign(country="ጅማ"), table.assign(country="South", **{column: second})])


def test_each_site_has_its_covariate_and_a_row_reads_that_of_its_own_day(new):
    tests = two_sites(DAILY.assign(tests=np.arange(21) + 1.0), "tests", 50 - np.arange(21.0))
    builder = new(origin=ORIGIN).add_series(tests, f"p * {ONSETS}").set("p", 0.01)
    builder.add_covariate("p", tests, "tests", formula="p * tests")
    counts = np.tile([PLAIN.count("onset", day, day + 1) for day in range(21)], 2)
    assert simulated(builder) == pytest.approx(0.01 * tests["tests"].to_numpy() * counts, rel=1e-7)
    problem = builder.build()
    assert last_time(problem, "South", 30, is_asked=False) == 22
    with pytest.raises(pk.InputError, match="tests of South lasts until 2021-01-18, but the forecast goes on"):
        last_time(problem, "South", 30, is_asked=True)


def test_pooled_sites_are_normal_on_their_scale(new):
    builder = new().add_series(two_sites(WEEKLY, "cases", 3), f"p * {ONSETS}").estimate("p ~ beta(2, 2)")
    problem = builder.pool("p").pool("I").build()
    assert {"p", "I"}.isdisjoint(problem.parameter_ids) and problem.conditions["site"].name == "ጅማ"
    values = {"p_centre": 0.2, "p_spread": 0.5, "p_offset_South": 2, "I_spread": 0.3, "I_offset_site": -1}
    first = [0.2 * Truth(lambda t: 0.6, 7, seed=20 * np.exp(-0.3)).count("onset", 0, 7)]
    second = [scipy.special.expit(scipy.special.logit(0.2) + 1) * PLAIN.count("onset", 0, 7)]
    assert simulated(builder, **values)[[0, 10]] == pytest.approx(first + second, rel=1e-7)


@pytest.fixture
def walking(new):
    problem = new().add_series(WEEKLY, ONSETS, noise="poisson").add_walk("beta", 14).build()
    values = {"beta_walk_sd": 0.3, "beta_step_1": -2, "beta_step_4": 1}
    return problem, np.array([values.get(item.id, item.nominal) for item in problem.estimated])


def test_a_forecast_continues_the_walk_with_its_spread(walking):
    problem, draws = with_walks_continued(walking[0], np.tile(walking[1], (400, 1)), 112, np.random.default_rng(1))
    logs = np.log(simulate_formulas(problem, "all", ["beta_t"], np.array([69.0, 70, 111]), draws)[:, 0] / 0.6)
    assert logs.mean(axis=0) == pytest.approx(-0.3, abs=0.07)
    assert logs.std(axis=0) == pytest.approx([0, 0.3, 0.3 * 3**0.5], rel=0.1, abs=1e-9)


def test_a_scenario_changes_a_varying_parameter_as_it_is_at_each_time(walking):
    problem, draws = apply_scenario(walking[0], walking[1][None], {"beta": "min(beta, 0.4)"}, 10.0)
    found = bands(problem, measured_series(problem), {"all": np.array([0, 80.0])}, draws, np.random.default_rng(0))
    truth = Truth(lambda t: 0.6 if t < 10 else 0.6 * np.exp(-0.6) if 14 <= t < 56 else 0.4, 77, [10, 14, 56])
    assert found["latent_median"].tolist() == pytest.approx(
        [truth.count("onset", t, t + 7) for t in range(0, 77, 7)], 1e-5
    )


def test_an_updated_file_of_counts_gives_its_new_rows_to_score(walking):
    later = with_new_data(walking[0], pd.DataFrame({"time": np.arange(7, 85, 7), "cases": np.arange(12)})).held_out
    assert [row[2:4] for row in later.rows()] == [(77, 10), (84, 11)] and later.starts().tolist() == [70, 77]


def test_a_forecast_keeps_the_intervals_of_the_data():
    assert intervals_until([(9, 16), (30, 37)], 0, 46, None) == [(a, a + 7) for a in range(2, 38, 7)]
    assert intervals_until([(35, 63)], 0, 130, ORIGIN) == [(4, 35), (35, 63), (63, 94), (94, 124)]
    assert intervals_until([(0, 1), (1, 2), (2, 9), (9, 16), (16, 23)], 0, 30, None)[-1] == (23, 30)


def test_bands_of_age_are_averaged_over():
    table = pd.DataFrame({"age": ["1-10", "11-20", "21-60"], "tested": 50, "positive": [10, 30, 45]})
    builder = pk.ProblemBuilder("serocatalytic").add_survey(table, by_age=True, sensitivity=0.9).estimate_defaults()
    low, high = np.array([1, 11, 21]), np.array([11, 21, 61])
    share = 1 - (np.exp(-0.05 * low) - np.exp(-0.05 * high)) / (0.05 * (high - low))
    assert pk.simulate(builder.build()).llh == pytest.approx(
        scipy.stats.binom.logpmf([10, 30, 45], 50, 0.9 * share).sum()
    )


@pytest.fixture
def everything(new):
    cases = two_sites(DAILY[:9], "cases", 12)
    builder = new(origin=ORIGIN, hold_out_after=8).estimate("k ~ gamma(mean=3, sd=1)").pool("I").add_walk("beta", 4)
    builder.add_series(cases, ONSETS, delay="lognormal(mean=k, sd=2)", weekday=True, reporting="p")
    builder.estimate("p ~ beta(2, 2)")
    return builder.add_series(cases, ONSETS, name="others", noise="poisson", delay=[0.5, 0.5]).build()


def test_everything_survives_every_export_and_the_crosscheck(everything, tmp_path):
    copy, _ = round_trip(everything, tmp_path)
    assert len(copy.held_out) == 4 and pk.crosscheck(copy).verdict == "agree"


@pytest.mark.slow
def test_unmodified_pypesto_gives_the_same_likelihood(everything, tmp_path):
    problem = everything.with_values({"beta_step_1_South": 1.0, "series_monday": 2.0, "I_offset_site": -1.0})
    assert abs(stock_difference(problem, tmp_path)) < 1e-6


OVERLAPPING = pd.DataFrame({"start": [0, 5], "end": [7, 14], "cases": 1})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda b: b.add_series(WEEKLY, "incidence(onsett)"), "no reaction or state 'onsett'. Did you mean 'onset'"),
        (lambda b: b.add_series(OVERLAPPING, ONSETS), "row 3.*overlap"),
        (lambda b: b.add_series(WEEKLY.assign(time=WEEKLY["time"] - 2), ONSETS), "row 2: .* begins at time -2"),
        (lambda b: b.add_series(WEEKLY, ONSETS, delay=[0.5, 0.3]), "add up to 0.8"),
        (lambda b: b.add_series(WEEKLY, ONSETS, delay="gamma(5, 2)"), "name its mean and its sd"),
        (lambda b: b.add_series(WEEKLY, ONSETS, delay="gamma(mean=m, sd=2)"), "'m' is not in the model"),
        (lambda b: b.add_series(WEEKLY, "I", noise="poisson", delay=[1]), "nothing to act on"),
        (lambda b: b.add_series(WEEKLY, "I", noise="poisson", cumulative=True), "no intervals to act on"),
        (lambda b: b.add_series(WEEKLY, ONSETS, weekday=True), "row 2: --series-weekday is for daily rows"),
        (lambda b: b.add_series(WEEKLY, ONSETS, reporting=30), "a fraction"),
        (lambda b: b.add_series(WEEKLY, "I"), "row 2.*For counts, give --series-noise"),
        (lambda b: b.add_series(WEEKLY.assign(cases=0), ONSETS, noise="lognormal"), "row 2.*not above 0"),
        (lambda b: b.add_covariate("beta", MOBILITY[:50], "mobility"), "row 51: mobility ends at time 49"),
        (lambda b: b.add_covariate("beta", MOBILITY[9:], "mobility"), "begins at time 9"),
        (lambda b: b.add_covariate("beta", MOBILITY, "mobility").set("beta", 1), r"beta \* mobility"),
        (lambda b: b.add_covariate("beta", MOBILITY, "mobility", formula="2 * beta"), "must read the column"),
        (lambda b: b.add_walk("bta", 7), "Did you mean 'beta'"),
        (lambda b: b.add_walk("I", 7), "no constant parameter"),
        (lambda b: b.add_walk("beta", 100), "before the data end"),
        (lambda b: b.add_steps("beta", [20, 10]), "in order"),
        (lambda b: b.pool("I"), "only one site"),
    ],
)
def test_bad_input_is_named(new, change, message):
    with pytest.raises(pk.InputError, match=message):
        change(new()).add_series(WEEKLY, ONSETS, name="more").build()


def test_likely_mistakes_are_warned_of(new):
    with pytest.warns(pk.PetabkitWarning, match=r"net rise of I.*incidence\(onset\)"):
        new().add_series(WEEKLY, "incidence(I)")
    with pytest.warns(pk.PetabkitWarning, match=r"An event empties H.*incidence\(H\)"):
        new(f"{SEIR}H' = E; H = 0\nat (time >= 7): H = 0").add_series(WEEKLY, "H", noise="poisson")


FLAT = ("flat.ant", "--series", "counts.csv", "--series-observe", "level", "--series-noise", "poisson")
LEVEL = ("--estimate", "level ~ uniform(1, 200)")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flat.ant").write_text("level = 20")
    rows = "".join(f"{t},{site},{n + t},{t}\n" for site, n in (("北京", 8), ("South", 98)) for t in (1, 2, 3))
    (tmp_path / "counts.csv").write_text(f"time,country,cases,deaths\n{rows}")
    return tmp_path


@pytest.mark.parametrize(
    ("flags", "fitted", "held_out"),
    [(("--where", "country=北京"), 3, 0), (("--hold-out", "site=south"), 3, 3), (("--per-site", "level"), 6, 0)],
)
def test_selections_and_sites_apply_to_series(folder, cli, flags, fitted, held_out):
    result = json.loads(cli("new", *FLAT, *LEVEL, "--series-column", "value=cases", *flags, "--out", "p", "--json")[1])
    assert (result["measurements"], result["held_out"], result["sites"]["site"]) == (fitted, held_out, "北京")
    assert pk.load("p").measurements.values["measurement"].tolist()[:3] == [9, 10, 11]


def test_flags_write_a_recipe_that_gives_the_same_problem_from_anywhere(folder, cli, monkeypatch):
    second = "--series-observe", "level / 10", "--series-column", "value=cases", "--series-column", "value=deaths"
    more = "--pool", "level", "--steps", "level@2", "--hold-out-after", "2", "--set", "level_spread=0.5"
    assert cli("new", *FLAT, *LEVEL, *second, *more, "--origin", "2021-01-01", "--out", "a/b")[0] == 0
    assert list(pk.load("a/b").observables) == ["cases", "deaths"]
    monkeypatch.chdir(folder / "a")
    assert cli("new", "b/recipe.toml", "--out", "c")[0] == 0
    first, again = ({path.name: path.read_text() for path in (folder / "a" / name).iterdir()} for name in "bc")
    assert first == again


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--where", "place=x"), "no column 'place'"),
        (("--sensitivity", "0.9"), "--sensitivity is for a survey"),
        (("--column", "value=cases"), "--series-column"),
        (("--bin", "week"), "--bin is for a survey"),
        (("--hold-out-after", "3"), "nothing to act on"),
        (("--covariate-between", "linear"), "nothing to act on"),
        (("--series-weeks", "us"), "--series-weeks"),
        (("--series-name", "a", "--series-name", "b"), "once for each --series"),
        (("--walk", "level"), "write it like beta:7"),
        (("--series-column", "site=", "--per-site", "level"), "no table has a column of sites"),
    ],
)
def test_a_flag_with_nothing_to_act_on_is_an_error(folder, cli, flags, message):
    status, _, error = cli("new", *FLAT, *LEVEL, "--series-column", "value=cases", *flags, "--out", "p")
    assert status == 2 and message in " ".join(error.split()) and not (folder / "p").exists()


RECIPE = (
    'model = "flat.ant"\nestimate = "level ~ uniform(1, 200)"\n[[series]]\nfile = "counts.csv"\nobserve = "level"\n'
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{RECIPE}nosie = 'poisson'", "r.toml: series 1: there is no key 'nosie'. Did you mean 'noise'"),
        (f"{RECIPE}origin = 2021-01-01", "belongs above the first section"),
        (f"{RECIPE}weekday = 'yes'", "weekday must be true or false"),
        (f"{RECIPE}noise = 'gauss'", "r.toml: series 1: There is no series noise"),
        (f"{RECIPE}noise = poisson", r"not valid TOML.*line 6"),
        (RECIPE.replace('observe = "level"', ""), "the key observe is missing"),
        (RECIPE.replace("counts", "other"), "other.csv: there is no such file"),
        (RECIPE.replace('model = "flat.ant"', ""), "give either model"),
    ],
)
def test_a_wrong_recipe_is_named(folder, text, message):
    (folder / "r.toml").write_text(text)
    with pytest.raises(pk.InputError, match=message):
        pk.from_recipe("r.toml")
