"""Small synthetic models of the kinds that epidemiologists write, with values from closed forms or SciPy."""

from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import petabkit as pk

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")]
CASES = Path(__file__).parent.parent / "fixtures" / "trajectories"


def simulated(case, **values):
    return pk.simulate(pk.load(CASES / case).with_values(values)).table["simulation"].tolist()


@pytest.mark.parametrize(
    ("model", "until", "values", "expected"),
    [
        ("starts-on-threshold/terms", 120, {}, {"R": 49_742.0}),
        ("starts-on-threshold/terms", 730, {}, {"R": 17_736.05}),
        ("starts-on-threshold/seir", 150, {}, {"R": 894.1}),
        ("starts-on-threshold/start", 10, {}, {"C": 10, "D": 0}),
        ("starts-on-threshold/season", 364, {"period": 7, "level": 0}, {"x": 182, "n": 52}),
        ("switched-off-event/gated2", 10, {}, {"a": 0, "b": 0, "c": 0, "d": 1}),
        ("weekly-switch/counter", 140, {}, {"C": 700}),
        ("weekly-switch/vaccine", 280, {"I": 0}, {"V": 280_000}),
        ("floor/weekly", 70, {}, {"doses": 5000}),
        ("floor/weekly_rem", 70, {}, {"doses": 5000}),
        ("threshold-lockdown/simul", 10, {}, {"a": 20, "b": 3, "c": 2, "e": 1, "f": 12, "g": 1}),
        ("arithmetic/m", 1, {}, {"q": 5, "r": -1, "s": -3, "t": 5}),
    ],
)
def test_models_whatever_the_output_times(model, until, values, expected):
    for step in (None, 7, until):
        last = pk.simulate_model(CASES / f"{model}.ant", until, set=values, step=step).iloc[-1]
        assert last[list(expected)].to_dict() == pytest.approx(expected, rel=6e-5, abs=1e-9)


def test_a_campaign_that_is_switched_off():
    settings = {str(flag): {"has_campaign": flag} for flag in (0, 1)}
    summary = pk.scenarios(CASES / "switched-off-event/gated.ant", 60, settings, watch=["V"]).summary
    assert summary["final"].tolist() == pytest.approx([0, 600])


@pytest.mark.parametrize(
    ("case", "expected", "tolerance"),
    [
        ("pulse/problem", [0.0402, 0.6860, 0.7934, 0.7967], 5e-5),
        ("window/window", [0.0149, 0.0861, 0.6557], 5e-5),
        ("window/season", [365 / 3, 730 / 3, 365, 1, 2, 3], 1e-8),
        ("late-input/problem", [0, 4], 1e-8),
        ("endemic/problem", [0.40014], 5e-6),
    ],
)
def test_problems(case, expected, tolerance):
    assert simulated(case) == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("beta", np.linspace(0.3, 3, 10))
def test_the_endemic_state_is_found_however_slowly_it_is_reached(beta):
    mu, problem = 1 / (70 * 365), pk.load(CASES / "endemic/problem")
    share = (0.25 + mu) * (0.2 + mu) / (0.25 * beta)
    assert simulated("endemic/problem", beta=beta) == pytest.approx([share], rel=1e-8)
    gradient = pk.to_pypesto(problem).objective(np.array([beta]), sensi_orders=(1,))
    assert gradient == pytest.approx([(share - 0.4) / 0.01**2 * -share / beta], rel=1e-3)


def test_a_lockdown_at_a_threshold_is_solved_for_every_rate():
    def slope(_, x, beta):
        return [-beta * x[0] * x[1] / 1e5, beta * x[0] * x[1] / 1e5 - 0.2 * x[1], 0.2 * x[1]]

    def reached(_, x, beta):
        return x[1] - 1000

    reached.terminal, options = True, {"method": "DOP853", "rtol": 1e-11, "atol": 1e-9}
    for beta in np.linspace(0.3, 0.88, 30):
        first = solve_ivp(slope, (0, 100), [99_990, 10, 0], args=(beta,), events=reached, **options)
        rest = solve_ivp(slope, (first.t[-1], 100), first.y[:, -1], args=(0.3 * beta,), **options)
        assert simulated("threshold-lockdown/problem", beta=beta)[-1] == pytest.approx(rest.y[2, -1], rel=1e-7)


def test_the_gradient_where_one_time_moves_two_switches():
    def objective(switch):
        times, rates = np.array([0, 1, 3, 5, 10]), np.array([[0.4], [0.5]])
        curves = np.exp(-0.1 * np.minimum(times, switch) - rates * np.maximum(times - switch, 0))
        return ((curves - 0.5) ** 2).sum() / (2 * 0.1**2)

    gradient = pk.to_pypesto(CASES / "two-switches/problem").objective(np.array([2.2]), sensi_orders=(1,))
    assert gradient == pytest.approx([(objective(2.2001) - objective(2.1999)) / 0.0002], rel=1e-5)


def test_tiny_states_are_fitted():
    assert pk.optimize(CASES / "tiny-states/problem", starts=4, workers=1).best["k1"] == pytest.approx(0.3, rel=1e-5)


@pytest.mark.parametrize(
    ("case", "truth"),
    [
        ("starts-on-threshold", {"beta_high": 0.3}),
        ("pulse", {"beta": 0.4}),
        ("threshold-lockdown", {"beta": 0.4, "threshold": 1000}),
    ],
)
def test_fits_hold_the_truth(case, truth):
    run = pk.fit(CASES / case / "problem", seed=1, workers=1)
    summary = run.summary.set_index("parameter")
    assert run.converged and run.warnings == []
    for name, value in truth.items():
        assert abs(summary["median"][name] - value) < 0.5 * summary["sd"][name] < 0.1 * value
    if "beta_low" in summary.index:  # the data end before it applies
        assert summary.loc["beta_low", ["lower", "upper"]].tolist() == pytest.approx([0.1125, 0.5875], abs=0.015)
