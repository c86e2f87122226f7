import json

import numpy as np
import pytest
from helpers import free_problem, normal_mean_problem, write_problem
from scipy import optimize

import petabkit as pk

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def intervals(problem):
    return pk.optimize(problem, starts=4, profile=True, workers=1).intervals.set_index("parameter")


def test_a_normal_mean_has_its_closed_form_interval(tmp_path):
    row = intervals(normal_mean_problem(tmp_path)).loc["p"]
    assert row[["lower", "upper"]].tolist() == pytest.approx(3.6 / 3.25 + np.array([-1.96, 1.96]) / 3.25**0.5, abs=2e-3)
    assert row["verdict"] == "identified"


def test_a_decay_rate_has_the_interval_of_its_profile_and_not_of_its_slice(tmp_path):
    parameters = """parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate
        k|log10|0.01|10|0.5|1\na0|lin|1|100|10|1"""
    row = intervals(write_problem(tmp_path, parameters=parameters)).loc["k"]

    def rise(k):
        shape, data = np.exp(-k * np.array([1, 2])), np.array([6, 3.5])
        return (data @ data - (shape @ data) ** 2 / (shape @ shape)) / (2 * 0.5**2) - 1.9207

    limits = optimize.brentq(rise, 0.01, row["best"]), optimize.brentq(rise, row["best"], 3)
    assert row[["lower", "upper"]].tolist() == pytest.approx(limits, rel=0.005)


def test_each_kind_of_gap_in_the_data_is_named(tmp_path, cli):
    parameters = [
        *(f"{name}|log10|0.01|100|1||" for name in ("a", "b", "slow")),
        *("believed|lin|-10|10|0|normal|0;1", "sharp|lin|-1000|1000|0||", "unbounded|lin|-inf|inf|1||"),
    ]
    observed = {
        ("a * b", "0.1"): [1],
        ("slow", "1"): [0.1],
        ("believed", "30"): [0],
        ("sharp", "0.01"): [5],
        ("unbounded", "2"): [7],
    }
    problem = free_problem(tmp_path / "p", parameters, observed)
    status, out, _ = cli("optimize", problem, "--profile", "--starts", 4, "--out", tmp_path / "out", "--json")
    result = json.loads(out)
    verdicts = ["no limit either way"] * 2 + ["no lower limit", "limited by its prior"] + ["identified"] * 2
    assert status == 0 and [row["verdict"] for row in result["intervals"]] == verdicts
    assert "The data do not identify a (no limit either way), b (" in result["verdict"]
    table = pk.load_optimization(tmp_path / "out").intervals.set_index("parameter")
    assert table["upper"][["slow", "sharp", "unbounded"]].tolist() == pytest.approx([2.06, 5.0196, 10.92], rel=5e-3)
    assert "--profile" in (page := (tmp_path / "out/report.html").read_text()) and "Profiles" in page
    assert 'class="box doubt"' in page and 'class="box good"' not in page


def test_a_profile_that_finds_a_better_optimum_moves_there(tmp_path):
    problem = free_problem(tmp_path, ["p|lin|-3|3|-1||"], {("p^2", "0.8"): [1], ("p", "2"): [1]})
    result = pk.optimize(problem, starts=1, profile=True, workers=1)
    assert (
        result.best["p"] == pytest.approx(1, abs=1e-3)
        and result.profiles["rise"].min() > -1e-3
        and result.intervals["lower"][0] < -1
    )


def test_profiles_that_run_out_of_time_say_so(tmp_path):
    result = pk.optimize("ethiopia-hcw", tmp_path, starts=1, profile=True, max_time=0.001, workers=1)
    assert set(result.intervals["verdict"]) == {"not finished"} and "--max-time" in " ".join(result.warnings)


@pytest.mark.parametrize("scale", ["log10", "lin"])
def test_a_fit_of_which_only_a_product_is_identified_finishes_and_flags_the_pair(tmp_path, scale):
    parameters = [f"{name}|{scale}|0.1|10|1||" for name in ("a", "b", "c")]
    run = pk.fit(free_problem(tmp_path, parameters, {("a * b", "0.1"): [2], ("a * b + c", "0.1"): [5]}), workers=1)
    assert (
        run.converged and run.record["unidentified"] == [["a", "b"]] and "a and b separately" in " ".join(run.warnings)
    )
    product = run.draws["a"] * run.draws["b"]
    assert (product.mean(), product.std()) == pytest.approx((2, 0.1), abs=0.01)
