import filecmp
import json
import subprocess
import sys

import libsbml
import numpy as np
import pandas as pd
import petab.v1
import pytest
from helpers import ROOT
from scipy import stats

import petabkit as pk
from petabkit.studies.ethiopia import data as ethiopia

COUNTS = pd.DataFrame(
    [
        ("2020-11-01", "North", 200, 30),
        ("2021-01-15", "North", 150, 60),
        ("2020-11-01", "Far south", 100, 0),
        ("2021-02-01", "Far south", 90, 45),
    ],
    columns=["date", "site", "tested", "positive"],
)
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def builder(**options):
    return pk.ProblemBuilder("ethiopia-basic", origin="2020-03-18", **options)


def prevalence(times, **values):
    return (
        pk.simulate_model("ethiopia-basic", 400, set=values)
        .set_index("time")["seroprevalence"]
        .loc[list(times)]
        .to_numpy()
    )


def test_regenerating_changes_nothing(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/regenerate.py", tmp_path], check=True)
    for folder in ("models_sbml", "petab_problems"):
        shipped, fresh = (
            {path.relative_to(root) for path in (root / folder).rglob("*.*")} for root in (ROOT, tmp_path)
        )
        assert shipped == fresh
        assert filecmp.cmpfiles(ROOT, tmp_path, shipped, shallow=False)[1:] == ([], [])


@pytest.mark.parametrize("name", pk.shipped_models())
def test_shipped_models_are_valid_with_consistent_units_and_a_source(name):
    document = libsbml.readSBML(str(pk.shipped_models()[name]))
    assert document.getLevel() == 3 and document.checkConsistency() == 0, document.getErrorLog().toString()
    assert "doi:" in document.getModel().getNotesString()


def test_monthly_binning_keeps_rounds_apart_and_rounds_the_mean_day_down():
    rows = [
        (1, "2020-11-29", "neg"),
        (1, "2020-11-30", "pos"),
        (1, "2020-12-01", "pos"),
        (1, "2020-12-04", "neg"),
        (1, "2020-12-06", "neg"),
    ]
    people = pd.DataFrame([*rows, (1, "2020-12-06", ""), (2, "2020-12-30", "pos")], columns=["round", "date", "result"])
    found = builder().add_survey(people).estimate_defaults().build().measurements.rows()
    assert np.array([(row[2], row[3], *row[5]) for row in found]) == pytest.approx(
        np.array([(256, 1 / 2, 0.22361), (260, 1 / 3, 0.2), (287, 1, 0.2357)]), abs=1e-5
    )


def test_the_histories_bin_to_the_printed_counts():
    table = builder().add_survey(ethiopia.line_list()).estimate_defaults().build().measurements
    found = sorted(
        zip(table.values["time"], table.extras["positive"].astype(int), table.extras["tested"].astype(int), strict=True)
    )
    printed = [(258, 157, 510), (318, 198, 434), (349, 210, 372), (153, 52, 483), (288, 123, 287), (349, 62, 114)]
    printed += [(258, 139, 535), (318, 113, 324), (349, 106, 266), (288, 165, 333), (349, 150, 287), (383, 235, 370)]
    assert found == sorted(printed)


def test_a_daily_rate_is_binned_like_the_authors(data):
    theirs = pd.read_csv(data / "ethiopia-seir/covid_ethiopia_seir_variant_measurements.tsv", sep="\t")[-12:]
    ours = pk.load("ethiopia-variant").measurements.values[-12:]
    assert ours["time"].tolist() == theirs["time"].tolist()
    assert [item[0] for item in ours["noiseParameters"]] == pytest.approx(theirs["noiseParameters"].tolist(), rel=0.011)


def test_binomial_noise_with_an_imperfect_test_and_values_by_site(tmp_path):
    made = (
        builder()
        .add_survey(COUNTS, noise="binomial", sensitivity=0.8, specificity=0.95)
        .set("Sus", 900, site="far SOUTH")
    )
    path = (
        made.set("I_0", 7, site="North")
        .estimate_defaults()
        .estimate("I_0 ~ loguniform(0.1, 100)", per_site=True)
        .write(tmp_path / "out")
    )
    assert not petab.v1.lint_problem(petab.v1.Problem.from_yaml(path))
    assert pk.load(path).parameter_ids == ["beta_0", "kappa_inverse", "gamma_inverse", "I_0_Far_south"]
    true = np.concatenate([prevalence([228, 303], I_0=7), prevalence([228, 320], Sus=900)])
    assert pk.simulate(path).llh == pytest.approx(
        stats.binom.logpmf(COUNTS["positive"], COUNTS["tested"], 0.8 * true + 0.05 * (1 - true)).sum()
    )


def test_series_of_counts_and_of_values_with_their_own_noise():
    cases = pd.DataFrame({"date": ["2020-11-01", "2021-01-15"], "cases": [3, 0]})
    levels = pd.DataFrame({"day": [228], "site": ["north"], "value": [0.3], "sd": [0.05]})
    made = builder().add_series(
        cases, "rate * seroprevalence", noise="negative-binomial", noise_formula="size", name="cases"
    )
    made.add_series(levels, "seroprevalence", noise="normal").set("rate", 10).set("size", 3).estimate(
        "beta_0 ~ uniform(0, 1)"
    )
    mean = 10 * prevalence([228, 303])
    assert pk.simulate(made.build()).llh == pytest.approx(
        stats.nbinom.logpmf([3, 0], 3, 3 / (3 + mean)).sum() + stats.norm.logpdf(0.3, mean[0] / 10, 0.05)
    )


def test_new_from_an_antimony_file_by_flags_alone(tmp_path, cli):
    (tmp_path / "sir.ant").write_text(
        "S -> I; beta * S * I / N\nI -> R; gamma * I\nN := S + I + R\nS = 999; I = 1; R = 0; beta = 0.3; gamma = 0.1"
    )
    COUNTS.to_excel(tmp_path / "survey.xlsx", index=False)
    status, out, _ = cli(
        *(
            "new",
            tmp_path / "sir.ant",
            "--data",
            tmp_path / "survey.xlsx",
            "--origin",
            "2020-10-01",
            "--observe",
            "R / N",
            "--out",
            tmp_path / "p",
        ),
        *(
            "--estimate",
            "beta ~ lognormal(-1, 0.5)",
            "--estimate",
            "I ~ loguniform(0.1, 50)",
            "--per-site",
            "I",
            "--set",
            "gamma=0.2",
        ),
        *("--hold-out-after", "2021-01-20", "--json"),
    )
    result = json.loads(out)
    assert (status, result["measurements"], result["held_out"]) == (0, 3, 1)
    assert {item["parameter"]: round(item["median"], 3) for item in result["priors"]} == {
        "beta": 0.368,
        "I_North": 2.236,
        "I_Far_south": 2.236,
    }
    assert not petab.v1.lint_problem(petab.v1.Problem.from_yaml(result["problem"]))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: pk.ProblemBuilder("ethiopia-basic").add_survey(COUNTS), "give --origin"),
        (
            lambda: pk.ProblemBuilder("ethiopia-basic", origin="2020-12-01").add_survey(COUNTS),
            "row 2: 2020-11-01 is before the origin",
        ),
        (lambda: pk.ProblemBuilder("ethiopia-basic", origin="03/04/2020"), "ambiguous"),
        (lambda: pk.ProblemBuilder("ethiopia-basik"), "Did you mean 'ethiopia-basic'"),
        (lambda: builder().add_survey(COUNTS, sensitivity=0.4, specificity=0.5), "more than 1"),
        (lambda: builder().add_survey(COUNTS, hold_out={"site": "West"}), "no row has 'west'"),
        (lambda: builder().add_survey(COUNTS).build(), "Nothing is estimated"),
        (
            lambda: builder().add_survey(COUNTS, "Rek / population").estimate_defaults().build(),
            "'Rek' is not in the model",
        ),
        (lambda: builder().add_survey(COUNTS).estimate("beta ~ uniform(0, 1)").build(), "Did you mean 'beta_0'"),
        (lambda: builder().add_survey(COUNTS).estimate("population ~ uniform(0, 1)").build(), "computed by a rule"),
        (
            lambda: builder(hold_out_after="2020-04-01").add_survey(COUNTS).estimate_defaults().build(),
            "Every row is held out",
        ),
        (lambda: builder().estimate("beta_0 ~ uniform(1, 0)"), "wrong way round"),
        (lambda: builder().estimate("beta_0 ~ loguniform(0, 1)"), "above 0"),
        (lambda: builder().estimate("beta_0 = 3"), "write it like"),
        (
            lambda: builder().add_series(pd.DataFrame({"date": ["2021-01-01"], "tpr": [12.0]}), "Infc"),
            "row 2, column tpr: 12 is not a rate",
        ),
    ],
)
def test_mistakes_are_named(make, message):
    with pytest.raises(pk.InputError, match=message):
        make()
