import json
import subprocess
import sys

import pytest
from typer import Typer

import petabkit as pk
from petabkit.cli import options as o


def test_list_names_what_is_shipped(cli):
    listed = json.loads(cli("list", "--json")[1])
    assert {"ethiopia-hcw", "ethiopia-community", "ethiopia-two-populations", "ethiopia-variant"} <= set(
        listed["problems"]
    )
    assert "ethiopia-basic" in listed["models"] and "ethiopia-seir" in listed["studies"]


@pytest.mark.parametrize("arguments", [["--help"], ["list"], ["cache"]])
def test_light_commands_import_nothing_heavy(arguments):
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "petabkit", *arguments], capture_output=True, text=True, check=True
    )
    assert not {line.split()[-1] for line in result.stderr.splitlines()} & {
        "numpy",
        "pandas",
        "amici",
        "pypesto",
        "matplotlib",
    }


def test_json_is_alone_on_standard_output():
    result = subprocess.run(
        [sys.executable, "-m", "petabkit", "simulate", "ethiopia-hcw", "--json"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert {"llh", "chi2", "log_prior"} <= set(json.loads(result.stdout))


def test_check_shows_the_priors_in_force(cli):
    status, out, _ = cli("check", "ethiopia-variant")
    assert (
        status == 0
        and "log-uniform on [1e-05, 10]" in out
        and "log-normal(meanlog=1.63, sdlog=0.5) on [0.1, 1000]" in out
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fit", "ethiopia-varient", "--out", "x"], "Did you mean 'ethiopia-variant'?"),
        (["fit", "ethiopia-hcw", "--out", "x", "--chains", "0"], "--chains must be at least 1"),
        (["fit", "ethiopia-hcw", "--out", "x", "--sampler", "nuts"], "no sampler 'nuts'"),
        (["simulate", "ethiopia-basic"], "--until"),
        (["simulate", "ethiopia-basic", "--until", "5", "--set", "beta_0"], "NAME=VALUE"),
        (["export", "ethiopia-hcw", "--to", "cellml", "--out", "x"], "petab1, petab2, omex"),
        (["report", "."], "not a run folder"),
        (["reproduce", "nothing", "--out", "x"], "ethiopia-seir"),
    ],
)
def test_a_wrong_argument_gets_status_2_and_writes_nothing(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    status, out, error = cli(*arguments, "--json")
    assert status == 2 and message in error and message in json.loads(out)["error"]
    assert not list(tmp_path.iterdir())


def test_a_command_gets_each_group_of_flags_as_one_value():
    seen = []

    def command(name: str, solver: o.Solver = o.GROUP, reading: o.Reading = o.GROUP) -> None:
        seen.extend([name, solver, o.read_options(reading)])

    app = Typer()
    app.command()(o.with_groups(command))
    app(["x", "--atol", "1e-9", "--column", "date=Day", "--date-order", "dmy"], standalone_mode=False)
    options = pk.ReadOptions({"date": "Day"}, date_order="dmy")
    assert seen == ["x", {"rtol": None, "atol": 1e-9, "max_step": None}, options]
