"""Sums over a row's interval against SciPy, by petabkit's route and in their standard form."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.stats
from exports import round_trip
from helpers import edit, finite_gradient, write_problem
from surveillance.truth import SEIR, Truth

import petabkit as pk
from petabkit.problem.petab.intervals import lower_intervals
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.roadrunner.reference import Accuracy, Reference
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.solver import ROBUST, TIGHT

MODEL = f"{SEIR}\nm = 5; s = 2"
DAYS = [(day - 1, day) for day in (1, 2, 3, 10, 11, 13, 40, 60, 61, 90)]
UNEVEN = [(0, 7), (7, 10), (10, 41), (48, 48.5), (48.5, 120)]
TRUTH = Truth(lambda t: 0.6, 700)


def gamma(mean, sd):
    return scipy.stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)


def lognormal(mean, sd):
    return scipy.stats.lognorm(np.log1p((sd / mean) ** 2) ** 0.5, scale=mean / np.hypot(1, sd / mean))


def problem_of(folder, formula, intervals, mean=5, sd=2, model=MODEL, noise="0.3"):
    """An unmeasured observable makes every problem count both flows, so that they share one compiled model."""
    rows = (f"cases|c0|{end}|100|{start}" for start, end in intervals)
    values = {"beta": 0.6, "m": mean, "s": sd, "p": 0.4}
    write_problem(
        folder,
        model,
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\n"
        + "\n".join(f"{name}|log|0.001|100|{value}|1" for name, value in values.items()),
        observables="observableId|observableFormula|noiseFormula|observableTransformation\n"
        f"cases|{formula}|{noise}|log\nother|p * incidence(infection) + incidence(onset)|1|lin",
        measurements="observableId|simulationConditionId|time|measurement|intervalStart\n" + "\n".join(rows),
    )
    return pk.load(folder)


def simulated(problem):
    return pk.simulate(problem).table["simulation"].to_numpy()


def by_roadrunner(problem):
    lowered, wanted = lower_intervals(problem), np.ones(len(problem.measurements), dtype=bool)
    assert not lowered.interval_observables
    point = np.array([item.nominal for item in problem.estimated])
    outputs, reasons = Reference(lowered).simulate(point, Accuracy(1e-11, (1e-40, 1e-18)), wanted)
    assert not any(reasons)
    return outputs.observable


@pytest.mark.parametrize("intervals", [DAYS, UNEVEN])
def test_incidence_is_the_flow_over_each_rows_own_interval(tmp_path, intervals):
    problem = problem_of(tmp_path, "p * incidence(onset)", intervals)
    expected = [0.4 * TRUTH.count("onset", *item) for item in intervals]
    assert simulated(problem) == pytest.approx(expected, rel=1e-8)
    assert by_roadrunner(problem) == pytest.approx(expected, rel=1e-8)


def test_the_tail_of_an_epidemic_keeps_its_digits(tmp_path):
    """The last rows are thirty powers of ten below the total, and one follows a long gap."""
    weeks = [(end - 7, end) for end in (*range(7, 400, 7), 693, 700)]
    problem = problem_of(tmp_path, "incidence(onset)", weeks)
    expected = np.array([TRUTH.count("onset", *item) for item in weeks])
    assert expected[-1] < 1e-30 * expected.sum()
    assert simulated(problem) == pytest.approx(expected, rel=1e-6, abs=0)
    usual = Simulator(problem, ROBUST).simulate(np.array([0.6, 5, 2, 0.4])).observable
    assert usual[expected > 1e-8] == pytest.approx(expected[expected > 1e-8], rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("law", "mean", "sd"), [(gamma, 5, 2), (gamma, 3, 5), (gamma, 6, 0.1), (lognormal, 5, 2), (lognormal, 10, 15)]
)
def test_a_delay_is_the_convolution_with_its_density(tmp_path, law, mean, sd):
    intervals = [*DAYS[3:], (100, 131), (240, 247)]
    problem = problem_of(tmp_path, f"{law.__name__}_delayed(incidence(onset), m, s)", intervals, mean, sd)
    expected = [TRUTH.count("onset", *item, law(mean, sd)) for item in intervals]
    assert simulated(problem) == pytest.approx(expected, rel=1e-7, abs=0)
    assert by_roadrunner(problem) == pytest.approx(expected, rel=1e-7, abs=0)
    usual = Simulator(problem, ROBUST).simulate(np.array([0.6, mean, sd, 0.4])).observable
    assert usual == pytest.approx(expected, rel=1e-5, abs=0)


def test_a_table_of_delays_shifts_whole_intervals(tmp_path):
    formula = "0.2 * incidence(onset) + 0.5 * delayed(incidence(onset), 1) + 0.3 * delayed(incidence(onset), 2.5)"
    problem = problem_of(tmp_path, formula, DAYS)
    table = {0: 0.2, 1: 0.5, 2.5: 0.3}
    expected = [sum(p * TRUTH.count("onset", a - lag, b - lag) for lag, p in table.items()) for a, b in DAYS]
    assert simulated(problem) == pytest.approx(expected, rel=1e-8)
    assert by_roadrunner(problem) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("last", [90, 330])
def test_the_gradient_follows_the_flow_the_delay_and_the_noise(tmp_path, last):
    """The later row is in the tail, where the counters are emptied."""
    formula = "p * gamma_delayed(incidence(onset), m, s) + incidence(infection)"
    problem = problem_of(tmp_path, formula, [*DAYS[3:-1], (last - 1, last)], noise="2 + 1e-4 * incidence(onset)")
    posterior, u = Posterior(problem, replace(TIGHT, rtol=1e-10, atol=1e-24)), np.log([0.6, 5, 2, 0.4])
    assert posterior.terms(u, True)[1] == pytest.approx(finite_gradient(posterior.log_density, u), rel=1e-4)


def test_the_rise_of_a_state_counts_what_events_add_and_not_what_they_empty(tmp_path):
    model = "H' = beta; H = 0; beta = 1; m = 1; s = 1; next = 7\ninfection: -> X; 0\nonset: -> X; 0\n"
    model += (
        "X = 0\nat (time >= next): H = 0, next = next + 7\nat (time >= 10): H = H + 100\nat (time >= 16): H = H + 5"
    )
    intervals = [(0, 7), (7, 10), (10, 14), (14, 21), (30, 44)]
    problem = problem_of(tmp_path, "incidence(H) + average(time) + integral(beta)", intervals, model=model)
    expected = [1.2 * (b - a) + (a + b) / 2 + 100 * (a < 10 <= b) + 5 * (a < 16 <= b) for a, b in intervals]
    assert simulated(problem) == pytest.approx(expected, rel=1e-8)
    assert by_roadrunner(problem)[[0, 2, 3, 4]] == pytest.approx(np.delete(expected, 1), rel=1e-8)


def test_intervals_survive_every_export(tmp_path):
    problem = problem_of(tmp_path / "p", "p * lognormal_delayed(incidence(onset), m, s)", DAYS[3:])
    copy, notes = round_trip(problem, tmp_path)
    assert copy.observables["cases"].formula == problem.observables["cases"].formula
    assert list(copy.conditions) == list(problem.conditions) or len(copy.experiments) == 1
    assert any("interval is a condition" in note for note in notes)
    assert pk.crosscheck(copy).verdict == "agree"


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("conditions.tsv", "\t12\t13", "\t11\t13"),
        ("measurements.tsv", "\t13\t100", "\t14\t100"),
        ("model.xml", "<leq/>", "<geq/>"),
    ],
)
def test_an_edit_that_parts_the_two_forms_is_refused(tmp_path, file, old, new):
    path = pk.export(problem_of(tmp_path / "p", "incidence(onset)", DAYS), "petab1", tmp_path / "out").path
    edit(path.with_name(file), old, new)
    with pytest.raises(pk.InputError, match="no longer agrees with the intervals"):
        pk.load(path)


@pytest.mark.parametrize(
    ("formula", "interval", "message"),
    [
        ("incidence(onsets)", (0, 1), "observableFormula: the model has no reaction or state|'onsets' is not in"),
        ("incidence(N)", (0, 1), "row 2, column observableFormula: nothing flows into 'N'"),
        ("incidence(E + I)", (0, 1), "for a formula, write integral"),
        ("gamma_delayed(incidence(onset), I, 2)", (0, 1), "same at all times"),
        ("incidence(onset)", ("", 1), r"measurements.tsv, row 2: .* the column intervalStart"),
        ("incidence(onset)", (-1, 1), "from 0 on"),
        ("gamma_delayed(incidence(onset), m, s)", (0.1234, 100), "regular grid"),
    ],
)
def test_a_wrong_interval_is_named(tmp_path, formula, interval, message):
    with pytest.raises(pk.InputError, match=message):
        problem_of(tmp_path, formula, [interval])
