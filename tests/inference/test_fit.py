import json
import os
import shlex
import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import assert_meets, edit, normal_mean_problem, write_problem

import petabkit as pk
from petabkit.inference import stages
from petabkit.inference.execution.workers import Workers
from petabkit.simulation.solver import SolverSettings
from petabkit.studies.ethiopia.published import S4

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def test_a_conjugate_normal_posterior(tmp_path):
    row = pk.fit(normal_mean_problem(tmp_path), ess=10_000, workers=1).summary.iloc[0]
    mean, sd = 3.6 / 3.25, 3.25**-0.5
    assert (row["mean"], row["lower"], row["upper"]) == pytest.approx(
        (mean, mean - 1.96 * sd, mean + 1.96 * sd), abs=0.04
    )
    assert row["sd"] == pytest.approx(sd, rel=0.025)


def test_the_hospital_workers_posterior_is_the_true_one(hcw_run):
    assert hcw_run.converged and hcw_run.record["failed_simulations"] == 0
    assert_meets(hcw_run, S4, "ethiopia-hcw", 3)
    assert hcw_run.best["beta_0"] == pytest.approx(0.0886, rel=0.01)


def test_one_seed_gives_the_same_draws_with_one_worker_or_two(hcw_run):
    assert pk.fit("ethiopia-hcw", seed=1, ess=2000, workers=2).posterior.identical(hcw_run.posterior)


def test_chains_and_seeds_differ(tmp_path):
    first, second = (
        pk.fit(normal_mean_problem(tmp_path), seed=seed, workers=1).posterior["p"].to_numpy() for seed in (0, 1)
    )
    assert len({tuple(chain[:50]) for chain in (*first, *second)}) == 8


def test_a_run_folder_can_be_moved_and_reloads_as_it_was(hcw_run, tmp_path):
    moved = shutil.copytree(hcw_run.path, tmp_path / "moved")
    again = pk.load_run(moved)
    assert again.posterior.identical(hcw_run.posterior) and again.best.equals(hcw_run.best)
    pd.testing.assert_frame_equal(again.summary, hcw_run.summary, check_dtype=False)
    assert list(again.summary) == [
        "parameter",
        "median",
        "lower",
        "upper",
        "mean",
        "sd",
        "ess_bulk",
        "ess_tail",
        "r_hat",
    ]
    with xr.open_dataset(moved / "posterior.nc", group="posterior", engine="h5netcdf") as stored:
        assert stored["beta_0"].dims == ("chain", "draw")
        assert float(stored["beta_0"].median()) == pytest.approx(
            again.summary.set_index("parameter")["median"]["beta_0"]
        )


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("run.json", '"format_version": 3', '"format_version": 99', "newer than this petabkit"),
        ("run.json", "{", "", "damaged"),
        ("problem/parameters.tsv", "1000", "900", "no longer the problem that was fitted"),
    ],
)
def test_a_folder_that_cannot_be_trusted_is_refused(hcw_run, tmp_path, file, old, new, message):
    edit(shutil.copytree(hcw_run.path, tmp_path / "run") / file, old, new)
    with pytest.raises(pk.InputError, match=message):
        pk.load_run(tmp_path / "run")


def test_an_unconverged_run_says_so_and_what_to_do_and_keeps_its_draws(tmp_path, cli):
    status, out, error = cli("fit", "ethiopia-hcw", "--out", tmp_path, "--max-time", 0.01, "--json")
    result = json.loads(out)
    assert (status, result["converged"]) == (3, False)
    assert {"min_ess_bulk", "max_r_hat", "evaluations", "failed_simulations"} <= set(result)
    assert "Not converged" in error and "--max-time" in error
    assert len(pk.load_run(tmp_path).draws) > 0 and "Not converged" in (tmp_path / "report.html").read_text()
    assert cli("predict", tmp_path, "--draws", 10)[0] == 3


def test_the_stock_sampler_is_pypestos_unchanged_and_warns(tmp_path):
    import pypesto.sample

    folder = normal_mean_problem(tmp_path)
    with pytest.warns(pk.PetabkitWarning, match="intervals run narrow"):
        run = pk.fit(folder, sampler="pypesto", steps=1500, burn_in=100, seed=5, workers=1)
    np.random.seed(np.random.SeedSequence(5).spawn(3)[2].generate_state(4))  # noqa: NPY002
    sampler = pypesto.sample.AdaptiveMetropolisSampler({"show_progress": False})
    direct = pypesto.sample.sample(pk.to_pypesto(folder), 1500, sampler, x0=run.best.to_numpy())
    assert run.draws["p"].tolist() == pytest.approx(direct.sample_result.trace_x[0, 101:, 0].tolist())
    assert abs(run.record["geweke"]["p"]) < 4


def test_many_failed_simulations_are_reported(tmp_path):
    run = pk.fit(
        normal_mean_problem(tmp_path, observables="observableId|observableFormula|noiseFormula\nobs|sqrt(p)|1"),
        workers=1,
    )
    assert run.record["failed_simulations"] > 0 and "failed or gave no number" in " ".join(run.warnings)
    assert run.draws["p"].min() >= 0


def test_a_problem_that_no_start_can_simulate_gets_a_message(tmp_path, cli):
    folder = normal_mean_problem(
        tmp_path / "p", observables="observableId|observableFormula|noiseFormula\nobs|log(p - 100)|1"
    )
    status, _, error = cli("fit", folder, "--out", tmp_path / "run", "--workers", 1)
    assert status == 1 and "could not be simulated at any start" in error


@pytest.mark.parametrize("command", ["fit", "optimize"])
def test_only_an_earlier_run_is_ever_overwritten_and_only_when_asked(tmp_path, cli, command):
    arguments = [command, normal_mean_problem(tmp_path / "p"), "--workers", 1, "--starts", 3, "--out", tmp_path / "out"]
    (tmp_path / "out").mkdir()
    (tmp_path / "out/summary.tsv").write_text("mine")
    assert cli(*arguments)[0] == cli(*arguments, "--overwrite")[0] == 2
    assert (tmp_path / "out/summary.tsv").read_text() == "mine"
    (tmp_path / "out/summary.tsv").unlink()
    assert cli(*arguments)[0] == 0
    (tmp_path / "out/notes.txt").write_text("mine")
    assert (cli(*arguments)[0], cli(*arguments, "--overwrite", "--seed", 7)[0]) == (2, 0)
    assert (
        json.loads((tmp_path / "out/run.json").read_text())["seed"] == 7
        and (tmp_path / "out/notes.txt").read_text() == "mine"
    )


def test_optimize_finds_the_mode_from_random_starts(tmp_path):
    result = pk.optimize("ethiopia-two-populations", tmp_path, starts=10, nominal=False, workers=1)
    assert result.record["best"]["chi2"] == pytest.approx(14.30, abs=0.02)
    assert result.best[["alpha_0", "I_0_A"]].tolist() == pytest.approx([1.110, 262.8], rel=0.01)
    assert pk.load_optimization(tmp_path).starts["objective"].is_monotonic_increasing


def test_the_report_is_in_order_keeps_text_as_text_and_its_command_reruns_the_fit(tmp_path, cli, monkeypatch):
    import html
    import re

    parameters = """parameterId|parameterName|parameterScale|lowerBound|upperBound|nominalValue|estimate
    k|<script>alert(1)</script>|log10|0.01|10|0.5|1\nchain|x|lin|1|30|10|1"""
    folder = write_problem(
        tmp_path / "<b>$(name)",
        parameters=parameters,
        conditions="conditionId|conditionName|a0\nc0|$\\oops{$|chain",
        observables="observableId|observableName|observableFormula|noiseFormula\nobs|$\\oops{$|A|0.5",
    )
    run = pk.fit(folder, tmp_path / "run", seed=3, starts=3, workers=1)
    page = (run.path / "report.html").read_text()
    places = [
        page.index(text)
        for text in ("Converged.", "The fit", "Prior against posterior", "Pairs", "Traces", "How to run it again")
    ]
    assert places == sorted(places)
    assert "<script" not in page and "<b>" not in page and "&lt;script&gt;" in page
    assert re.findall(r'(?:src|href)="(?!data:)', page) == []
    monkeypatch.chdir(run.path)
    assert cli(*shlex.split(html.unescape(re.search("<pre>petabkit (.*)</pre>", page)[1])))[0] == 0
    assert pk.load_run(tmp_path / "rerun").draws.equals(run.draws)
    (run.path / "report.html").unlink()
    assert cli("report", run.path)[0] == 0 and (run.path / "report.html").is_file()


def _die(context, item):
    os._exit(1)


def test_a_worker_that_dies_is_reported():
    with pytest.raises(pk.PetabkitError, match="worker process died"), Workers("context", 2) as pool:
        list(pool.map(_die, range(2)))


def test_solver_settings_that_fail_where_warm_up_went_are_replaced_before_sampling(tmp_path, monkeypatch):
    monkeypatch.setattr(stages, "choose_settings", lambda *_: SolverSettings(rtol=0.2, atol=0.1))
    run = pk.fit(write_problem(tmp_path), workers=1)
    assert run.record["solver"]["rtol"] <= 1e-5 and run.record["solver_error"] < 0.01
    k = run.draws["k"].to_numpy()
    exact = -((10 * np.exp(-k) - 6) ** 2 + (10 * np.exp(-2 * k) - 3.5) ** 2) / (2 * 0.5**2)
    assert np.ptp(run.log_density.to_numpy().ravel() - exact) < 0.02
