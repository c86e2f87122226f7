"""What the verdict says beyond the chains. All data are synthetic, and the quick tests compile nothing."""

import html
import importlib.util
import json
import os
import re
import signal
import sys

import numpy as np
import pytest
from helpers import ROOT, free_problem, write_problem
from scipy import stats

import petabkit as pk
from petabkit.inference.diagnostics.convergence import mixing
from petabkit.inference.mcmc import schedules
from petabkit.problem.noise import make_noise
from petabkit.simulation.amici.engine import AmiciEngine
from petabkit.simulation.roadrunner.session import Session

QUICK = ("--workers", 1, "--starts", 4)
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def line_problem(folder):
    """A = k·time, by a rule."""
    return write_problem(
        folder,
        "A := k * time; k = 1",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|1|2.2\nobs|c0|2|3.9",
    )


def make_wrong(monkeypatch, when=lambda settings, values: True):
    honest = AmiciEngine.solve

    def wrong(self, values, settings, *rest):
        outputs = honest(self, values, settings, *rest)
        outputs.observable += 0.4 * when(settings, values)
        return outputs

    monkeypatch.setattr(AmiciEngine, "solve", wrong)


def boxes(folder):
    found = re.findall(r'<p class="box (\w+)">(.*)</p>', (folder / "report.html").read_text())
    return [(tone, html.unescape(text)) for tone, text in found]


def fitted(folder, parameters, observed):
    return pk.fit(free_problem(folder, parameters, observed), workers=1, starts=4)


@pytest.mark.parametrize("command", [["fit"], ["fit", "--sampler", "pypesto", "--steps", 600], ["optimize"]])
def test_a_wrong_simulator_leads_the_verdict(tmp_path, cli, monkeypatch, command):
    make_wrong(monkeypatch)
    status, out, error = cli(*command, line_problem(tmp_path / "p"), "--out", tmp_path / "run", *QUICK, "--json")
    result = json.loads(out)
    assert (status, result["converged"], result["crosscheck"]["verdict"]) == (3, False, "disagree")
    assert result["verdict"].startswith("Do not use this result") and "Converged" not in result["verdict"]
    assert result["warnings"][0] in result["verdict"] and error.count("Do not use") == 1
    assert boxes(tmp_path / "run")[0] == ("bad", result["verdict"])


def test_a_right_one_is_green_and_a_resumed_fit_is_checked_again(tmp_path, cli, monkeypatch):
    arguments = ["fit", line_problem(tmp_path / "p"), "--out", tmp_path / "run", *QUICK]
    assert cli(*arguments)[0] == 0 and [tone for tone, _ in boxes(tmp_path / "run")] == ["good"]
    assert pk.load_run(tmp_path / "run").record["crosscheck"]["verdict"] == "agree"
    make_wrong(monkeypatch)
    assert cli(*arguments, "--resume")[0] == 3


def test_a_simulator_that_is_right_only_at_the_best_fit_is_caught_at_a_draw(tmp_path, monkeypatch):
    problem = line_problem(tmp_path / "p")
    best = pk.fit(problem, tmp_path / "run", workers=1, starts=4).best["k"]
    make_wrong(monkeypatch, lambda settings, values: abs(values[0] - best) > 1e-3)
    run = pk.fit(problem, tmp_path / "run", workers=1, resume=True)
    assert not run.converged and "near the best fit" in run.verdict


@pytest.mark.parametrize("function", [pk.fit, pk.optimize])
def test_loose_settings_are_named_as_such(tmp_path, monkeypatch, function):
    make_wrong(monkeypatch, lambda settings, values: settings.rtol > 2e-9)
    result = function(line_problem(tmp_path), workers=1, starts=4)
    assert result.record["converged"] and result.record["crosscheck"]["verdict"] == "agree"
    assert "too loose" in result.verdict and "too loose" in result.warnings[0]


def test_a_crash_of_libroadrunner_is_said_and_costs_no_result(tmp_path, cli, monkeypatch):
    monkeypatch.setattr(Session, "reset", lambda *_: os.kill(os.getpid(), signal.SIGSEGV))
    status, out, _ = cli("fit", line_problem(tmp_path / "p"), "--out", tmp_path / "run", *QUICK)
    run = pk.load_run(tmp_path / "run")
    assert (status, run.converged, run.record["crosscheck"]["verdict"]) == (0, True, "not checked")
    assert "not checked against libRoadRunner" in out and "crashed" in out
    assert boxes(run.path)[0] == ("doubt", run.verdict)


def test_misfit_a_bound_and_an_idle_parameter_are_named_everywhere(tmp_path, cli):
    parameters = ["p|lin|2|5|3||", "idle|log10|0.1|10|1||"]
    problem = free_problem(tmp_path / "p", parameters, {("p", "0.1"): [1.0, 1.1, 0.9]})
    status, out, error = cli("fit", problem, "--out", tmp_path / "run", *QUICK)
    run = pk.load_run(tmp_path / "run")
    assert status == 0 and run.verdict.startswith("Converged, but the model cannot follow the data on obs0, and p")
    assert "nothing about idle" in run.verdict
    assert [run.record[key] for key in ("misfit", "pressed", "uninformed")] == [["obs0"], ["p"], ["idle"]]
    assert len(run.warnings) == 2 and all(warning in error for warning in run.warnings) and run.notes[0] in out
    expected = [("doubt", text) for text in (run.verdict, *run.warnings)] + [("note", run.notes[0])]
    assert boxes(run.path) == expected


@pytest.mark.parametrize(
    ("parameter", "formula", "measured", "is_pressed"),
    [
        ("p|lin|0|5|1||", "p", -0.25, False),
        ("p|lin|1e-9|5|1||", "p", -0.25, False),
        ("p|log10|1e-6|5|1||", "p", -0.25, False),
        ("p|log10|0.5|5|1||", "p", 0.25, True),
        ("p|lin|0.2|1|0.5||", "p", 1.25, True),
        ("p|lin|0.2|1|0.5||", "2 - (1 - p)", 2.25, False),
        ("reported_fraction|lin|0.2|1|0.5||", "reported_fraction", 1.25, False),
        ("p|lin|1|2|1.5||", "p", 1.02, False),
        ("p|lin|1|2|1.5||", "p", 2.25, True),
        ("p|lin|1e-15|2e-15|1.5e-15||", "p * 1e15", 2.25, True),
    ],
)
def test_only_a_bound_that_is_no_natural_limit_and_that_the_data_cross_is_named(
    tmp_path, parameter, formula, measured, is_pressed
):
    run = fitted(tmp_path, [parameter], {(formula, "0.1"): [measured]})
    assert bool(run.record["pressed"]) == is_pressed


def test_a_parameter_that_the_data_only_narrow_is_not_said_to_be_unknown(tmp_path):
    parameters = ["p|lin|-9|9|0|normal|0;1", "q|lin|-9|9|0|normal|0;1"]
    run = fitted(tmp_path, parameters, {("p", "1"): [0], ("q", "30"): [0]})
    assert run.record["uninformed"] == ["q"] and not run.warnings and run.verdict.startswith("Converged.")


def test_data_without_noise_are_no_misfit(tmp_path):
    rows = "\n".join(f"obs|c0|{time}|{2 * time}" for time in range(1, 60))
    folder = line_problem(tmp_path)
    write_problem(
        folder, "A := k * time; k = 1", measurements=f"observableId|simulationConditionId|time|measurement\n{rows}"
    )
    assert pk.fit(folder, workers=1, starts=4).warnings == []


@pytest.mark.parametrize(
    ("distribution", "y", "s", "law"),
    [
        ("normal", 3, 2, stats.norm(3, 2)),
        ("laplace", 3, 2, stats.laplace(3, 2)),
        ("poisson", 0.7, 1, stats.poisson(0.7)),
        ("binomial", 0.1, 12, stats.binom(12, 0.1)),
        ("negative-binomial", 6, 2, stats.nbinom(2, 0.25)),
    ],
)
def test_quantile_residuals_are_standard_normal_under_the_true_noise_alone(distribution, y, s, law):
    rng, ones = np.random.default_rng(0), np.ones((1, 5000))
    noise = make_noise(distribution, "lin", law.rvs(5000, random_state=rng).astype(float))
    right, wrong = (noise.quantile_residuals(mean * ones, s * ones, rng)[0] for mean in (y, 1.3 * y))
    assert stats.kstest(right, "norm").pvalue > 0.01 and stats.kstest(wrong, "norm").pvalue < 1e-6


def test_the_stopping_rule_saw_the_r_hat_of_the_verdict(tmp_path, monkeypatch):
    seen = []
    monkeypatch.setattr(schedules, "mixing", lambda draws: seen.append(mixing(draws)) or seen[-1])
    problem = free_problem(tmp_path / "p", ["p|log10|0.001|1000|1||"], {("log(p)", "2"): [0]})
    run = pk.fit(problem, tmp_path / "run", workers=1, starts=4)
    assert seen[-1].r_hat.tolist() == run.summary["r_hat"].tolist()


@pytest.fixture(scope="module")
def script():
    spec = importlib.util.spec_from_file_location("verdicts", ROOT / "scripts/verdicts.py")
    sys.modules["verdicts"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_a_sample_of_sound_fits_is_quiet(script):
    assert [script.fit_one(name, "", 0).warnings for name in script.KINDS] == [[]] * len(script.KINDS)


@pytest.mark.parametrize(
    ("name", "fault"),
    [("Poisson", "scatter"), ("log-normal, sd estimated", "wave"), ("negative binomial, size estimated", "wave")],
)
def test_a_sample_of_faults_is_named(script, name, fault):
    assert script.fit_one(name, fault, 0).record["misfit"] == ["y"]
