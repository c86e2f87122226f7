"""Samples of the two sweeps in scripts/sweep.py, and tests of what they judge by."""

import math
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))

from sweeps import formulas as f
from sweeps import generated, generator, sbml_suite
from sweeps.model import Event, Model
from sweeps.reference import Doubtful, solve

SEEDS = [6, 8, 18, 20, 26, 45, 73, 75]
CASES = [26, 173, 191, 374, 928, 934, 954, 979, 997, 1071, 1214, 1222, 1273, 1284, 1331, 1496]
X = f.symbol("x")


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_generated_model_agrees_with_the_reference(seed):
    assert generated.compare(seed) == []


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_a_case_of_the_sbml_test_suite_passes(case, data):
    assert sbml_suite.compare(data / "sbml-test-suite" / f"{case:05}") == []


@pytest.mark.slow
def test_the_sampled_seeds_hold_every_block():
    constructs = set().union(*(generator.draw_case(seed).constructs for seed in SEEDS))
    assert {block.__name__ for block in generator.BLOCKS} <= constructs


def test_a_seed_fixes_its_model_and_values():
    assert generated.describe(15) == generated.describe(15)


def at(sign, date, exact=True):
    return f.compare(f.TIME, sign, date).switching(lambda values: [date], lambda values: exact)


def course(times, initial, events=(), **rates):
    flows = [(None, name, f.formula(rate)) for name, rate in rates.items()]
    return solve(Model(10.0, initial=initial, flows=flows, events=list(events)), {}, times)


@pytest.mark.parametrize(
    ("sign", "true_before", "right"),
    [
        (">", True, [0, 0, 1]),
        (">=", True, [0, 1, 1]),
        ("==", True, [0, 1, 1]),
        ("!=", True, [0, 0, 1]),
        ("!=", False, [1, 1, 2]),
        ("<", True, [0, 0, 0]),
        ("<=", False, [1, 1, 1]),
    ],
)
def test_the_reference_fires_when_a_trigger_turns_true(sign, true_before, right):
    event = Event(at(sign, 5.0), {"x": X + 1}, true_before=true_before)
    assert course([0, 5, 6], {"x": 0.0}, [event])["x"].tolist() == right


def test_the_reference_gives_no_value_on_a_jump_that_rounding_could_move():
    np.testing.assert_equal(course([5, 6], {"x": 0.0}, [Event(at(">", 5.0, False), {"x": 1.0})])["x"], [np.nan, 1])


@pytest.mark.parametrize(("from_trigger", "right"), [(True, 10), (False, 20)])
def test_the_reference_orders_events_by_priority(from_trigger, right):
    events = [Event(at(">", 5.0), {"x": X * 10}, 1, from_trigger), Event(at(">", 5.0), {"x": X + 1}, 2)]
    assert course([6], {"x": 1.0}, events)["x"] == [right]
    with pytest.raises(Doubtful, match="without priorities"):
        course([6], {"x": 1.0}, [replace(event, priority=None) for event in events])


@pytest.mark.parametrize("sign", [">", ">=", "=="])
def test_the_reference_repeats_an_event_that_reverses_its_trigger(sign):
    halving = Event(f.compare_states(X, sign, 2.0, 1.0), {"x": 1.0})
    assert course([10], {"x": 1.0}, [halving], x=X)["x"] == pytest.approx([math.exp(10 % math.log(2))], rel=1e-9)


@pytest.mark.parametrize(("sign", "right"), [(">", 6), (">=", 10), ("==", 4), ("!=", 6), ("<", 0), ("<=", 4)])
def test_the_reference_rests_on_a_threshold_and_leaves_it_at_second_order(sign, right):
    rates = {"x": f.piecewise(f.TIME - 4, at(">", 4.0), 0), "y": 1 * f.compare_states(X, sign, 1.0, 1.0)}
    assert course([10], {"x": 1.0, "y": 0.0}, **rates)["y"] == pytest.approx([right])


def test_the_reference_slides_along_a_threshold_until_it_is_let_go():
    """x rises to 6 at time 2, and is held there until its inflow ends at time 4. y adds up what was taken."""
    taken = f.piecewise(5, f.compare_states(X, ">", 6.0, 1.0), 0)
    found = course([1, 3, 6], {"x": 0.0, "y": 0.0}, x=4 - f.TIME - taken, y=taken)
    assert found["x"] == pytest.approx([3.5, 6, 4], rel=1e-9)
    assert found["y"] == pytest.approx([0, 1.5, 2], rel=1e-9)


def test_the_reference_refuses_a_graze():
    with pytest.raises(Doubtful, match="graz"):
        course([10], {"x": 0.0, "y": 0.0}, x=4 - f.TIME, y=1 * f.compare_states(X, ">", 8.001, 8.0))


def test_the_reference_counts_the_first_two_days_of_each_period():
    days = f.compare(f.remainder(f.TIME, 3), "<", 2).switching(lambda values: [2, 3, 5, 6, 8, 9], lambda values: True)
    assert course([4, 10], {"x": 0.0}, x=1 * days)["x"] == pytest.approx([3, 7])


@pytest.mark.parametrize(
    ("ours", "right", "agrees"),
    [
        (100.1, 100, True),
        (100.2, 100, False),
        (math.nan, math.nan, True),
        (math.nan, 1, False),
        (math.inf, math.inf, True),
        (-math.inf, math.inf, False),
    ],
)
def test_the_suite_is_judged_by_its_own_tolerances(ours, right, agrees):
    settings = sbml_suite.Settings(0, 1, 1, ["x"], absolute=0.06, relative=6e-4, amount=[], concentration=[])
    found = sbml_suite.mismatches({"x": np.array([0, ours])}, pd.DataFrame({"x": [0, right]}), settings)
    assert (not found) == agrees
