"""The second simulator against closed forms. Nothing here is compiled by AMICI."""

import os
import signal
import time
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from helpers import write_problem
from scipy.stats import norm

import petabkit as pk
from petabkit.simulation import isolation
from petabkit.simulation.comparison import compare_at
from petabkit.simulation.engine import Outputs
from petabkit.simulation.simulator import Simulator


def problem_of(folder, model, formula, times, noise=0.01, periods="e|0|", changes=None):
    """Its one estimated parameter is k."""
    tables = {"conditions": f"conditionId|targetId|targetValue\n{changes}"} if changes else {}
    return pk.load(
        write_problem(
            folder,
            f"{model}; k = 0.5",
            2,
            observables=f"observableId|observableFormula|noiseFormula\nobs|{formula}|{noise}",
            measurements="observableId|experimentId|time|measurement\n" + "\n".join(f"obs|e|{t}|1" for t in times),
            experiments=f"experimentId|time|conditionId\n{periods}",
            **tables,
        )
    )


def compared(problem, truth, points=((0.5,),), noise=0.01):
    """The comparisons of libRoadRunner with a simulator whose observables are ``truth`` of the parameters."""

    def solve(point, *_):
        values = np.array(truth(*point) if callable(truth) else truth, dtype=float)
        return Outputs(values, np.full(len(values), noise))

    engine = SimpleNamespace(size=0, solve=solve, moving_states=lambda outputs: np.empty((0, 0)))
    simulator = Simulator(problem, engine=lambda *_: engine)
    found, failure = compare_at(simulator, np.array(points), 60, 1e-3)
    assert not failure
    return found


def verdicts(*arguments, **options):
    return [
        "disagree" if item.differs.any() else "".join(set(item.reasons)) or "agree"
        for item in compared(*arguments, **options)
    ]


ENDEMIC = """S -> E; k * 2 * S * I / N; E -> I; 0.25 * E; I -> R; 0.2 * I; -> S; mu * N
S -> ; mu * S; E -> ; mu * E; I -> ; mu * I; R -> ; mu * R; S = N - 10; E = 0; I = 10; R = 0; N = 1e6; mu = 4e-5"""
BOOST = "x' = 0; x = 10; limit = 1; at x > limit, t0=false: x = x + 100"
CASES = {
    "initial assignments": (
        {"model": "compartment c = 4 * k; species A in c; A -> ; c * r * A; A = 10 * k; r = 2 * k", "formula": "A * c"},
        [0, 1],
        lambda k: 40 * k * k * np.exp([0, -2 * k]),
    ),
    "pulse": (
        {"model": "x' = k * exp(-((time - 60) / 0.02)^2 / 2) / (0.02 * sqrt(2 * pi)); x = 0", "formula": "x"},
        [60.01, 365],
        lambda k: [k * norm.cdf(0.5), k],
    ),
    "week": (
        {"model": "x' = piecewise(k, rem(time, 7) < 5, 0); x = 0", "formula": "x"},
        [70, 703],
        lambda k: [50 * k, 503 * k],
    ),
    "negative remainder": (
        {"model": "y := k * (10 * rem(time - 7, 3) + quotient(time - 7, 3))", "formula": "y"},
        [0],
        lambda k: [-12 * k],
    ),
    "late input": (
        {"model": "x' = piecewise(2, time >= 5e6, 0) - k * x; x = 0", "formula": "x"},
        [5, "inf"],
        lambda k: [0, 2 / k],
    ),
    "endemic": ({"model": ENDEMIC, "formula": "S / N"}, ["inf"], lambda k: [0.25004 * 0.20004 / (0.5 * k)]),
    "events at their very time": (
        {"model": "x = 0; y = 0; at time >= 5: x = k; at time > 5: y = 10", "formula": "x + y"},
        [4, 5, 6],
        lambda k: [0, k, k + 10],
    ),
    "events over periods": (
        {
            "model": BOOST,
            "formula": "k * x",
            "periods": "e|0|\ne|1|\ne|2|high\ne|3|low",
            "changes": "high|limit|1000\nlow|limit|1",
        },
        [0, 1, 2, 2.5, 3, 4],
        lambda k: k * np.array([110, 110, 110, 110, 210, 210]),
    ),
    "an event at the start of a period": (
        {
            "model": "x = 1; y = 0; at time >= 2: x = 2 * x; at x > 3: y = 100",
            "formula": "k * x + y",
            "periods": "e|-1|\ne|2|add",
            "changes": "add|x|x + 1",
        },
        [1, 3],
        lambda k: [k, 4 * k + 100],
    ),
    "events after pre-equilibration": (
        {
            "model": "x' = k * (level - x); x = 0; level = 2; n = 0; at x > 1: n = n + 1; at x > 3: n = n + 10",
            "formula": "n + x",
            "periods": "e|-inf|\ne|0|up",
            "changes": "up|level|4",
        },
        [0, 10],
        lambda k: [3, 15 - 2 * np.exp(-10 * k)],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_right_answer_is_confirmed_and_one_that_is_a_hundredth_off_is_not(tmp_path, name):
    tables, times, truth = CASES[name]
    problem = problem_of(tmp_path, times=times, **tables)
    assert verdicts(problem, truth, [[0.5], [0.15], [1.5]]) == ["agree"] * 3
    assert verdicts(problem, 1.01 * np.array(truth(0.5))) == ["disagree"]


def test_a_condition_can_read_the_models_own_values(tmp_path):
    model = "A' = 0; A = 1; k = 0.5; a = 3 * k"
    problem = pk.load(write_problem(tmp_path, model, conditions="conditionId|A\nc0|a"))
    assert verdicts(problem, lambda k: [3 * k] * 2, [[0.5], [2]], noise=0.5) == ["agree"] * 2


@pytest.mark.parametrize("size", [1e-15, 1e10])
def test_the_comparison_follows_the_size_of_the_states(tmp_path, size):
    problem = problem_of(tmp_path, f"A -> B; k * A; A = {size}; B = 0", "B", [1, 5], size / 100)
    truth = -size * np.expm1([-0.5, -2.5])
    assert verdicts(problem, truth, noise=size / 100) == ["agree"]
    assert verdicts(problem, 1.001 * truth, noise=size / 100) == ["disagree"]


LORENZ = "x' = 20 * k * (y - x); y' = x * (28 - z) - y; z' = x * y - 8 / 3 * z; x = 1; y = 1; z = 1"


@pytest.mark.parametrize(
    ("model", "at", "answer", "reason"),
    [
        ("x' = piecewise(-k, x > 1, k); x = 0", 10, 1, "slides along a threshold"),
        ("x = 0; at rem(time, 2) == 0: x = x + 1", 21, 10, "hold for an instant"),
        ("x = 0; at time == 3.3: x = 1", 10, 1, "hold for an instant"),
        ("y' = k * y; y = 1; x = 0; at y == 2: x = 1", 10, 1, "hold for an instant"),
        ("x := piecewise(1, (k < 1) == 1, 0)", 1, 1, "truth value"),
        ("y' = k; y = 0; x = 0; at y >= 1: x = 1", 2, 1, "very time of an event"),
        ("y' = k; y = 0; x = 0; at y >= 1: x = 1", 2, 0, "very time of an event"),
        ("x = 0; at time > 1: x = 1; at time > 1: x = 2", 2, 1, "coincide"),
        ("x = 0; at time > 1: x = 1; at time > 1: x = 2", 2, 2, "coincide"),
        (LORENZ, 100, 3, "chaotic"),
    ],
)
def test_what_libroadrunner_cannot_be_trusted_on_raises_no_alarm(tmp_path, model, at, answer, reason):
    (verdict,) = verdicts(problem_of(tmp_path, model, "x", [at]), [answer])
    assert verdict == "agree" or reason in verdict


@pytest.mark.slow
@pytest.mark.parametrize("version", ["v1", "v2"])
def test_the_conformance_cases_are_met(data, version):
    for path in sorted((data / "petab-test-suite" / version).glob("*/_simulations.tsv")):
        problem = pk.load(path.parent)
        expected = pd.read_csv(path, sep="\t")["simulation"]
        point = [[item.nominal for item in problem.estimated]]
        (first,) = compared(problem, expected, point)  # the tables give no noise, so libRoadRunner's is taken
        (found,) = compared(problem, expected, point, noise=first.theirs.noise)
        assert found.theirs.observable == pytest.approx(expected.to_numpy(), abs=1e-3), path
        assert not found.reasons.any(), path


def _crash(allow):
    yield 1
    os.kill(os.getpid(), signal.SIGSEGV)


def _spin(allow):
    yield 1
    allow(0.05)
    while True:
        pass


def _wait(allow):
    yield 1
    allow(0.001)
    time.sleep(1000)


def _fail(allow):
    yield 1
    raise KeyError("x")


@pytest.mark.parametrize(
    ("work", "ending"), [(_crash, "crashed"), (_spin, "too long"), (_wait, "too long"), (_fail, "KeyError")]
)
def test_a_crash_or_a_hang_costs_only_the_work_that_was_left(monkeypatch, work, ending):
    monkeypatch.setattr(isolation, "_GRACE", 0.2)
    monkeypatch.setattr(isolation, "_SLOWEST_CLOCK", 100)
    items, why = isolation.isolated(work, 10)
    assert items == [1] and ending in why
