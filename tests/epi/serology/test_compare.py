import json

import numpy as np
import pandas as pd
import pytest
from helpers import run_at
from scipy import stats

import petabkit as pk
from petabkit.epi.serology.antibodies import Antibody, read_surveys, seroprevalence
from petabkit.inference.results import spread_draws

POINT = {"start_day": -45, "rho_3": 0.35, "rho_4": 0.35}
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


@pytest.fixture(scope="module")
def city():
    return run_at(pk.load("synthetic-city"), *({**POINT, "R0": value} for value in np.linspace(2.55, 2.65, 12)))


def test_half_have_reverted_after_the_half_life():
    assert Antibody(1, 1, 120).kernel(700)[[19, 119, 699]] == pytest.approx([1, 0.5, 0], abs=1e-3)
    assert Antibody(13.3, 0.9, np.inf).kernel(700)[[12, 699]] == pytest.approx([0.9 * (1 - np.exp(-13 / 13.3)), 0.9])


def test_seroprevalence_is_a_convolution_that_can_be_delayed():
    daily, kernel = np.random.default_rng(0).uniform(size=(3, 40)), np.linspace(0.1, 0.9, 40)
    expected = np.array([np.convolve(row, kernel)[:40] for row in daily])
    assert seroprevalence(daily, kernel) == pytest.approx(expected)
    assert seroprevalence(daily, kernel, 5, np.array([30, 31])) == pytest.approx(expected[:, 25:27])


def test_a_scan_finds_the_half_life_that_made_the_survey(city):
    far = pd.DataFrame([{"start": "2020-10-01", "end": "2020-10-10", "positive": 1, "tested": 2}])
    share = pk.sero_compare(city, far, igg_half_life=160).surveys["median"].item()
    survey = far.assign(positive=round(2000 * share), tested=2000)
    result = pk.sero_compare(city, survey, igg_half_life=[100, 130, 160, 190, 220])
    assert result.scan["igg_half_life"][result.scan["agrees"]].tolist() == [160] and result.agrees
    assert set(result.curves["igg_half_life"]) == {160}
    best = result.scan["log_likelihood"][0]
    assert best == pytest.approx(stats.binom.logpmf(round(2000 * share), 2000, share), abs=0.05)


def test_if_everybody_has_symptoms_the_attack_rate_is_that_of_infection(city):
    symptoms = pd.DataFrame({"age": range(0, 85, 5), "low": 0.5, "mid": 1.0})
    result = pk.sero_compare(
        city, symptoms=symptoms, symptom_date="2020-06-01", least_age=0, symptom_survey=(0.9, 0.8, 1)
    )
    curves = pk.deaths_outcomes(city).curves.set_index(["variable", "date"])["median"]
    row = result.attack_rates.iloc[0]
    assert row["mid"] == pytest.approx(curves["cumulative_infections", "2020-06-01"] / 1e6, rel=0.02)
    assert row["low"] == pytest.approx(row["mid"] / 2, rel=0.03) and not row["compatible"]


def test_any_fit_can_be_compared_and_disagreement_has_status_3(hcw_run, cli, tmp_path):
    own = ["sero", "compare", hcw_run.path, "--population", 1, "--site", "Jimma", "--draws", 50, "--date", "2021-01-30"]
    prompt = ["--infections", "seroprevalence", "--igg-half-life", "inf", "--conversion-days", 0.01, 0.01]
    bands = pk.predict(hcw_run, draws=50).bands.set_index(["experiment", "variable", "date"])["latent_median"]
    share = bands[
        next(name for name in hcw_run.problem.experiments if "Jimma" in hcw_run.problem.experiment_label(name)),
        "seroprevalence",
        "2021-01-30",
    ]
    status, out, _ = cli(
        *own, *prompt, "--estimate", share, share - 0.02, share + 0.02, "--json", "--out", tmp_path / "out"
    )
    assert status == 0 and json.loads(out)["surveys"][0]["median"] == pytest.approx(share, abs=1e-6)
    assert (tmp_path / "out/seroprevalence.png").is_file()
    assert cli(*own, *prompt, "--positive", 990, "--tested", 1000)[0] == 3
    assert "--infections" in cli(*own, "--positive", 9, "--tested", 10)[2]
    assert "falls on some days" in cli(*own, "--infections", "1 - seroprevalence", "--positive", 9, "--tested", 10)[2]


def test_reweighting_narrows_the_draws(hcw_run):
    from petabkit.epi.serology.infections import chosen_draws

    ordinary, twice = (
        np.log(draws).std(axis=0) for draws in (spread_draws(hcw_run, 400), chosen_draws(hcw_run, 400, True))
    )
    assert 0.55 < (twice / ordinary).mean() < 0.9


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"positive": 11, "tested": 10}, "11 positive of 10"),
        ({"estimate": 25, "lower": 20, "upper": 30}, "0.25 or 25%"),
        ({"estimate": 0.25}, "between a lower and an upper"),
        ({"positive": 1, "tested": 10, "antibody": "IgA"}, "no antibody"),
        ({"positive": 1, "tested": 10, "end": "2020-01-01"}, "ends before"),
    ],
)
def test_a_survey_that_cannot_be_is_refused_by_row(cells, message):
    with pytest.raises(pk.InputError, match=f"row 2.*{message}"):
        read_surveys(pd.DataFrame([{"date": "2020-06-01", **cells}]))
