"""Switches, events and pulses against closed forms. Each model holds many, since each is compiled."""

import math

import numpy as np
import pytest
from helpers import write_problem
from scipy.optimize import brentq
from scipy.special import sici

import petabkit as pk


def course(tmp_path, text, until, step=None, **values):
    (tmp_path / "model.ant").write_text(text)
    return pk.simulate_model(tmp_path / "model.ant", until, step=step, set=values).set_index("time")


def of_rates(rates, rest=""):
    return "\n".join([*(f"x{n}' = {rate}; x{n} = 0" for n, rate in enumerate(rates)), rest])


def of_triggers(triggers, rest=""):
    return "\n".join([*(f"at ({when}): n{n} = n{n} + 1; n{n} = 0" for n, when in enumerate(triggers)), rest])


def harmonics(time):
    return math.sin(time) + 0.6 * math.sin(2 * time)


_UP, _DOWN = brentq(lambda t: harmonics(t) - 1.3, 0, 1), brentq(lambda t: harmonics(t) - 1.3, 1, 2)
IN_TIME = {
    "piecewise(1, sin(2 * pi * time / 7) > 0, 0)": 35,
    "piecewise(1, time > T && time < T + 0.001, 0)": 0.001,
    "piecewise(1, time == T, 0) + piecewise(2, time != T, 0)": 140,
    "piecewise(1, time - 7 * floor(time / 7) < 5, 0)": 50,
    "piecewise(1, rem(time - 10, 7) < 0, 0)": 10,
    "piecewise(1, mod(time - 10, 7) < 2, 0) + piecewise(1, time % 7 >= 6, 0)": 30,
    "ceil(time / 7) + quotient(time - 35, 7)": 7 * 55,
    "floor(time^2 / 490)": sum(70 - math.sqrt(490 * k) for k in range(1, 10)),
    "(time > T) * 2 + piecewise(1, floor(time / 60), 0)": 2 * 40 + 10,
    "piecewise(1, sin(time) + 0.6 * sin(2 * time) > 1.3, 0)": 11 * (_DOWN - _UP) + (70 - 22 * math.pi - _UP),
    "piecewise(sqrt(time - T), time > T, 0)": 2 / 3 * 40**1.5,
    "piecewise(sin(time) / time, time > 0, 0) + piecewise(sin(time - T) / (time - T), time > T, 0)": sici(70)[0]
    + sici(40)[0],
    "piecewise(1, time < T, 2, time >= T)": 110,
    "max(0, 1 - abs(time - T) / 0.01)": 0.01,
    "exp(-((time - 41) / 0.01)^2)": 0.01 * math.sqrt(math.pi),
    "abs(time - 47) * exp(-((time - 47) / 0.01)^2)": 1e-4,
    "1 / (1 + exp(-200.5 * (time - 50))) - 1 / (1 + exp(-200.5 * (time - 50.1)))": 0.1,
    "sin(pi * time / 35)^2000": 70 * math.exp(math.lgamma(1000.5) - math.lgamma(1001)) / math.sqrt(math.pi),
    "exp(-((clock - 13) / 0.01)^2) + piecewise(1, cos(clock) > 0.9999, 0)": 0.005 * math.sqrt(math.pi)
    + 22.5 * math.acos(0.9999),
}


@pytest.mark.parametrize("step", [70, 7, 0.37])
def test_nothing_in_time_is_stepped_over(tmp_path, step):
    found = course(tmp_path, of_rates(IN_TIME, "T = 30; clock' = 2; clock = 0"), 70, step).loc[70]
    assert {rate: found[f"x{n}"] for n, rate in enumerate(IN_TIME)} == pytest.approx(IN_TIME, rel=1e-7)


def test_a_measurement_at_a_threshold_sees_only_the_events_that_are_not_strict(tmp_path):
    fired = {
        "time >= 2": [0, 0, 1, 1],
        "time > 2": [0, 0, 0, 1],
        "time == 2": [0, 0, 1, 1],
        "time != 2": [0, 0, 0, 1],
        "time >= 2 && time <= 2": [0, 0, 1, 1],
        "time > 0": [0, 1, 1, 1],
        "time >= 0": [0, 0, 0, 0],
        "time > 1.2 && time < 1.2001": [0, 0, 1, 1],
        "time >= 1 && off > 0": [0, 0, 0, 0],
        "time >= 1 && off": [0, 0, 0, 0],
        "time >= 1 && off >= 0": [0, 1, 1, 1],
        "rem(time, 0.5) == 0": [0, 2, 4, 6],
        "xor(time >= 1, time >= 2, time > 2.5)": [0, 1, 1, 2],
        "cos(2 * pi * time) >= 1": [0, 1, 2, 3],
        "n0 == 1": [0, 0, 1, 1],
    }
    found = course(tmp_path, of_triggers(fired, "off = 0"), 3, 1)
    assert {when: found[f"n{n}"].tolist() for n, when in enumerate(fired)} == fired


def test_events_at_one_instant_follow_priority_persistence_and_the_time_of_their_values(tmp_path):
    text = """at (time >= 1), priority = 1, fromTrigger = false: a = a * 10
    at (time >= 1), priority = a + 1, fromTrigger = false: a = a + 1
    at (time >= 1), priority = 2: b = c
    at (time >= 1), priority = 1: c = b
    at (time >= 1 && a == 1), priority = 0, persistent = false: cancelled = 1
    at (time >= 1 && a == 1), priority = 0, persistent = true: kept = 1
    at (time >= 0), t0 = false: first = 1
    at (time >= last + 0.1): last = time, ticks = ticks + 1
    a = 1; b = 2; c = 3; cancelled = 0; kept = 0; first = 0; last = 0; ticks = 0"""
    found = course(tmp_path, text, 100, 1)
    assert found.loc[1, ["a", "b", "c", "cancelled", "kept"]].tolist() == [20, 3, 2, 0, 1]
    assert found["first"][0] == 1 and found["ticks"].tolist() == list(range(0, 1001, 10))


def test_events_that_never_end_are_named(tmp_path):
    with pytest.raises(pk.SimulationError, match=r"at time 1 events set one another off without end, (on|off)"):
        course(tmp_path, "on: at (time >= 1 && a == 0): a = 1\noff: at (a == 1): a = 0\na = 0", 2)


IN_STATES = """A' = -k * A; B' = k * A - B; C' = B; A = 1; B = 0; C = 0; k = 1
    leaves' = piecewise(1, C > 0, 0); stays' = piecewise(1, C == 0, 0); leaves = 0; stays = 0
    decays' = -30 * decays; positive' = piecewise(1, decays > 0, 0); decays = 1; positive = 0
    stock' = piecewise(-use, stock > 0, 0); empty' = piecewise(1, stock == 0, 0); stock = 3; use = 2; empty = 0
    queue' = 0.25 * time - piecewise(1, queue > 0, 0); queue = 0.875
    height' = speed; speed' = -1; height = 0; speed = 4; above' = piecewise(1, height > limit, 0); above = 0
    limit = 7.9999
    ratio' = piecewise(1, C / B > 1, 0); ratio = 0
    born' = 2 * A; halves' = piecewise((B + C) / born, born > 0, 0); born = 0; halves = 0
    late' = -time; level' = piecewise(1, late >= 1e6, 0); late = 1e6; level = 0
    load' = k * (1 + load); load = 0; resets = 0; at (load >= top): load = 0, resets = resets + 1; top = 2
    whole' = floor(grows); grows' = 0.2 * grows; whole = 0; grows = 1"""


def in_states(k=1.0, use=2.0, limit=7.9999, top=2.0, until=8.0):
    def share(time):
        b = time * math.exp(-time) if k == 1 else k * (math.exp(-k * time) - math.exp(-time)) / (1 - k)
        return (1 - math.exp(-k * time) - b) / b

    resets, rest = divmod(until, math.log(1 + top) / k)
    return {
        "leaves": until,
        "stays": 0,
        "positive": until,
        "stock": 0,
        "empty": until - 3 / use,
        "queue": 0.125 * (until - 4) ** 2,  # empty from time 1, and served as fast as it fills until time 4
        "above": 2 * math.sqrt(2 * (8 - limit)),
        "ratio": until - brentq(lambda time: share(time) - 1, 0.1, 5),
        "halves": until / (2 / k),
        "level": 0,
        "resets": resets,
        "load": math.exp(k * rest) - 1,
        "whole": sum(until - 5 * math.log(level) for level in (1, 2, 3, 4)),
    }


@pytest.mark.parametrize("step", [8, 0.03])
def test_states_start_on_rest_on_slide_along_and_graze_thresholds(tmp_path, step):
    found, expected = course(tmp_path, IN_STATES, 8, step), in_states()
    assert found.loc[8, list(expected)].to_dict() == pytest.approx(expected, rel=1e-6, abs=1e-6)


def test_gradients_through_thresholds_in_states(tmp_path):
    point, names = {"k": 1.2, "use": 2.0, "limit": 7.5, "top": 2.0}, list(in_states())
    folder = write_problem(
        tmp_path,
        IN_STATES,
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\n"
        + "\n".join(f"{name}|lin|0|10|{value}|1" for name, value in point.items()),
        observables="observableId|observableFormula|noiseFormula\n" + "\n".join(f"y_{name}|{name}|1" for name in names),
        measurements="observableId|simulationConditionId|time|measurement\n"
        + "\n".join(f"y_{name}|c0|8|-1" for name in names),
    )

    def misfit(name, step):
        return sum((value + 1) ** 2 / 2 for value in in_states(**point | {name: point[name] + step}).values())

    expected = [(misfit(name, 1e-6) - misfit(name, -1e-6)) / 2e-6 for name in point]
    gradient = pk.to_pypesto(folder).objective(np.array(list(point.values())), sensi_orders=(1,))
    assert gradient == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("times", [(2.0, 3.0, 4.0), (3.0, 3.0, 3.0), (0.0, 0.0, 0.0)])
def test_gradients_by_the_times_of_switches_that_may_coincide(tmp_path, times):
    folder = write_problem(
        tmp_path,
        "x' = piecewise(2, time > a, 0) + piecewise(3, time >= b, 0) + r; x = 0; r = 0; a = 1; b = 1; c = 1\n"
        "at (time > c): r = 5, x = x + 7 * time",
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\n"
        + "\n".join(f"{name}|lin|0|10|1|1" for name in "abc"),
        observables="observableId|observableFormula|noiseFormula\nobs|x|1",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|10|0",
    )
    slopes = np.array([-2, -3, 7 - 5])
    gradient = pk.to_pypesto(folder).objective(np.array(times), sensi_orders=(1,))
    assert gradient == pytest.approx((100 + slopes @ times) * slopes, rel=1e-4)


@pytest.mark.slow
def test_two_events_that_undo_each_other_on_one_threshold_are_named(tmp_path):
    text = "x' = r * x; x = 1; r = 1; at (x > 2): r = -1; at (x < 2): r = 1"
    with pytest.raises(pk.SimulationError, match=r"near time 0.693147 .* comparison of .* without end"):
        course(tmp_path, text, 2)


@pytest.mark.slow
def test_a_piecewise_in_which_no_piece_holds_gives_no_number(tmp_path):
    text = "x' = piecewise(1, time < T); x = 0; T = 5"
    assert course(tmp_path, text, 4)["x"][4] == pytest.approx(4)
    with pytest.raises(pk.SimulationError, match=r"at time 5.*no piece holds"):
        course(tmp_path, text, 6)


@pytest.mark.slow
@pytest.mark.parametrize("size", [1e-15, 1.0, 1e10])
@pytest.mark.parametrize("small_up_to", [30, 0], ids=["small", "as-if-large"])
def test_a_state_is_followed_at_any_size_and_through_a_trough(tmp_path, monkeypatch, small_up_to, size):
    """One starts from nothing. The other falls to 1e-65 of its start, and is back after a year."""
    monkeypatch.setattr("petabkit.simulation.simulator._SMALL_UP_TO", small_up_to)
    text = "x' = size - x; x = 0; y' = -g * sin(2 * pi * time / 365) * y; y = size; size = 1; g = 1.3"
    assert course(tmp_path, text, 1, 1, size=size)["x"][1] == pytest.approx(size * (1 - 1 / math.e), rel=1e-7, abs=0)
    assert course(tmp_path, text, 365, 365, size=size)["y"][365] == pytest.approx(size, rel=1e-6, abs=0)


@pytest.mark.slow
def test_a_steady_state_waits_for_a_pulse_and_a_slow_drift(tmp_path):
    model = "A' = exp(-(time - 5000)^2); A = 0; slow' = k * (1 - slow); slow = 0.5; k = 1"
    folder = write_problem(
        tmp_path,
        model,
        observables="observableId|observableFormula|noiseFormula\nobs|A|1\nother|slow|1",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|inf|0\nother|c0|inf|0",
    )
    for rate in (1, 1e-12):
        found = pk.simulate(pk.load(folder).with_values({"k": rate})).table["simulation"]
        assert found.tolist() == pytest.approx([math.sqrt(math.pi), 1], rel=1e-7)


@pytest.mark.slow
def test_seasons_rule_out_a_steady_state_only_if_they_have_an_effect(tmp_path):
    folder = write_problem(
        tmp_path,
        "A' = 1 - A + k * (sin(time) + piecewise(1, rem(time, 7) < 1, 0)); A = 0; k = 0",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|inf|0",
    )
    assert pk.simulate(pk.load(folder).with_values({"k": 0})).table["simulation"][0] == pytest.approx(1)
    with pytest.raises(pk.SimulationError, match="no steady state: A still changes"):
        pk.simulate(folder)


@pytest.mark.slow
def test_no_epidemic_starts_without_a_case(tmp_path):
    text = """S -> E; 0.9 * S * I / N; E -> I; 0.25 * E; I -> R; 0.2 * I; R -> S; 0.01 * R; S -> V; 0.001 * S
    V -> S; 0.01 * V; N := S + E + I + R + V; S = 1e6; E = 0; I = 0; R = 3e5; V = 0; k = 1"""
    folder = write_problem(
        tmp_path,
        text,
        observables="observableId|observableFormula|noiseFormula\nobs|1e30 * I|1",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|3650|0\nobs|c0|inf|0",
    )
    assert pk.simulate(folder).chi2 == 0
    assert pk.to_pypesto(folder).objective(np.zeros(1)) == pytest.approx(math.log(2 * math.pi))


@pytest.mark.slow
def test_algebraic_rules_follow_steps_and_events(tmp_path):
    """z is the real root of a cubic, and y is linear."""
    text = "A' = piecewise(8, time > 1, 0); A = 2; var z = 1.2; 0 = z^3 + z - A; at (time >= 3): A = 30 + 0 * z"
    assert course(tmp_path, text, 3, 1)["z"].tolist() == pytest.approx([1, 1, 2, 3], rel=1e-6)
    text = "A' = y; A = 1; var y = 5; 0 = 2 * A - y; at (y > 4): A = 1"
    assert course(tmp_path, text, 0.5, 0.5, y=7)["y"].tolist() == pytest.approx([2, math.e], rel=1e-7)


@pytest.mark.parametrize(("first", "second"), [(1.5, 2.5), (2, 2), (1.5, 1.5), (0, 3), (-1, 9)])
def test_timed_doses_are_the_same_whether_or_not_the_solver_gives_them(tmp_path, first, second):
    """It does only if each has a time of its own, between two outputs."""
    text = """x' = -x * piecewise(2, time >= a, 1); x = 1; a = 1; b = 2
    at (time >= a), priority = 1, fromTrigger = false: x = 2 * x
    at (time >= b), priority = 2, fromTrigger = false: x = x + 1"""

    def exact(end):
        value, time = 1.0, 0.0
        for when, _, factor, dose in sorted([(first, 1, 2, 0), (second, 0, 1, 1), (end, 2, 1, 0)]):
            if 0 < when <= end:
                value, time = factor * value * math.exp((time - when) * (1 + (time >= first))) + dose, when
        return value

    found = course(tmp_path, text, 4, 1, a=first, b=second)["x"]
    assert found.tolist() == pytest.approx([exact(time) for time in range(5)], rel=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("times", [(3.0, 3.0), (3.0, 5.0)])
def test_a_gap_at_rest_leaves_at_the_time_of_the_switch_that_wakes_it(tmp_path, times):
    folder = write_problem(
        tmp_path,
        "I' = piecewise(1, time > a, 0); x' = piecewise(2, I > 0, 0) + piecewise(3, time > b, 0)\n"
        "I = 0; x = 0; a = 1; b = 1",
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\na|lin|0|9|1|1\nb|lin|0|9|1|1",
        observables="observableId|observableFormula|noiseFormula\nobs|x|1",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|10|0",
    )
    slopes = np.array([-2, -3])
    gradient = pk.to_pypesto(folder).objective(np.array(times), sensi_orders=(1,))
    assert gradient == pytest.approx((50 + slopes @ times) * slopes, rel=1e-6)


@pytest.mark.slow
def test_a_series_of_ramps_hides_no_pulse(tmp_path):
    """Thirty-six ramps make twelve triangles, each of area 1e-4."""
    ramps = (
        f"piecewise(time - {day}, time > {day}, 0) - 2 * max(time - {day}.01, 0) + max(0, time - {day}.02)"
        for day in range(10, 130, 10)
    )
    found = course(tmp_path, f"x' = {' + '.join(ramps)}; x = 0", 200, 100)["x"]
    assert found.tolist() == pytest.approx([0, 9e-4, 12e-4], rel=1e-5)
