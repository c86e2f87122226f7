"""Each table of a command has column flags of its own, which its messages name."""

import json

import pandas as pd
import pytest
from helpers import ROOT

import petabkit as pk

EXAMPLES = ROOT / "docs/examples"
DEATHS = EXAMPLES / "synthetic_deaths.csv"
ASSAY = ["--sensitivity", 0.9, "--specificity", 0.99]
DAYS = pd.date_range("2020-12-25", periods=200)
OUTBREAK = ["new", EXAMPLES / "seir.ant", "--origin", "2021-01-01", "--estimate", "beta ~ loguniform(0.1, 1)"]
CITY = ["deaths", "fit", EXAMPLES / "synthetic_reported.csv", "--contacts", EXAMPLES / "synthetic_contacts.csv"]
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


@pytest.mark.parametrize(
    ("command", "flag", "table", "role"),
    [
        (
            ["sero", "exposure", DEATHS, *ASSAY, "--date", "2021-04-01", "--waning-days", 120],
            "surveys",
            pd.DataFrame({"region": ["all"], "odd": 170, "tested": 1000}),
            "positive",
        ),
        (
            [*CITY, "--problem-only"],
            "population",
            pd.read_csv(EXAMPLES / "synthetic_ages.csv").rename(columns={"population": "odd"}),
            "population",
        ),
        (
            [*OUTBREAK, "--data", EXAMPLES / "synthetic_survey.csv", "--observe", "R / N"],
            "covariate",
            pd.DataFrame({"odd": pd.date_range(DAYS[0], periods=800), "x": 5}),
            "date",
        ),
    ],
    ids=["surveys", "population", "covariate"],
)
def test_the_advice_for_a_column_can_be_followed(command, flag, table, role, tmp_path, cli):
    table.to_csv(path := tmp_path / "second.csv", index=False)
    command = [
        *command,
        "--out",
        tmp_path / "out",
        f"--{flag}",
        f"infectious_days={path}:x" if flag == "covariate" else path,
    ]
    status, _, error = cli(*command)
    assert status == 2 and f"--{flag}-column {role}=NAME" in error
    status, _, error = cli(*command, f"--{flag}-column", f"{role}=odd")
    assert status == 0, error


def test_flags_for_a_table_that_is_not_given_are_refused(cli):
    status, _, error = cli("deaths", "excess", DEATHS, "--baseline", 2019, "--reported-region", "Oz")
    assert status == 2 and "there is no --reported" in error


def test_each_series_can_have_its_own_region(tmp_path, cli):
    pd.DataFrame({"date": DAYS[10:], "Oz": 3, "Ys": 5, "Mu": 7}).to_csv(tmp_path / "a.csv", index=False)
    series = [item for name in ("oz", "mu") for item in ("--series-observe", "incidence(R)", "--series-region", name)]
    made = json.loads(cli(*OUTBREAK, "--series", tmp_path / "a.csv", *series, "--out", tmp_path / "out", "--json")[1])
    problem = pk.load(tmp_path / "out")
    assert (list(made["sites"].values()), len(problem.observables)) == (["Oz", "Mu"], 1)
    assert problem.measurements.values["measurement"].tolist() == [3] * 190 + [7] * 190
