"""Derived values, innovations and the names of sites, in all that a fit shows. No model here has states."""

import json
import warnings

import libsbml
import numpy as np
import pandas as pd
import pytest
from helpers import normal_mean_problem, write_problem
from rich.cells import cell_len

import petabkit as pk
from petabkit.inference import labels
from petabkit.problem.model.marks import add_mark
from petabkit.problem.model.sbml import from_antimony
from petabkit.report import fonts

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
SITES = {"site": "አዲስ አበባ", "site_2": "北京", "site_3": "=SUM(A1) <b>$x$"}
MEASURED = np.array([1.0, 3.0, -1.0])


@pytest.fixture(scope="module")
def pooled(tmp_path_factory):
    """level = centre + 2 z at each site, measured once with unit noise. All priors are standard normal.

    The innovations ``first`` and ``second`` act only as a sum, and ``unseen`` not at all.
    """
    text = "level = centre + 2 * z; twice = 2 * centre; centre = 0; z = 0; first = 0; second = 0; unseen = 0"
    document = libsbml.readSBMLFromString(from_antimony(text, "model"))
    for name in ("level", "twice"):
        add_mark(document.getModel().getParameter(name), "derived")
    document.getModel().getParameter("twice").setName("Twice the centre")
    minor = [*(f"z_{key}" for key in SITES), "first", "second", "unseen"]
    return write_problem(
        tmp_path_factory.mktemp("pooled"),
        libsbml.writeSBMLToString(document),
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate|objectivePriorType"
        "|objectivePriorParameters|innovationOf\n"
        + "".join(f"{name}|lin|-8|8|0|1|normal|0;1|spread\n" for name in minor)
        + "centre|lin|-8|8|0|1|normal|0;1|",
        conditions="conditionId|conditionName|z\n" + "\n".join(f"{key}|{x}|z_{key}" for key, x in SITES.items()),
        observables="observableId|observableFormula|noiseFormula\nobs|level|1\nsum|first + second|1",
        measurements="observableId|simulationConditionId|time|measurement\nsum|site|0|0\n"
        + "\n".join(f"obs|{key}|0|{y}" for key, y in zip(SITES, MEASURED, strict=True)),
    )


@pytest.fixture(scope="module")
def run(pooled, tmp_path_factory):
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # as Matplotlib's of missing glyphs is
        return pk.fit(pooled, tmp_path_factory.mktemp("run") / "run", ess=1500, starts=3, workers=1)


def exact_levels():
    covariance = np.linalg.inv(np.linalg.inv(1 + 4 * np.eye(3)) + np.eye(3))
    return covariance @ MEASURED, np.sqrt(np.diag(covariance))


def test_derived_values_have_the_conjugate_posterior_and_are_stored(run):
    (mean, sd), table = exact_levels(), run.derived
    assert table[["quantity", "site"]].to_numpy().tolist() == [*(["level", x] for x in SITES.values()), ["twice", ""]]
    exact = mean[:, None] + np.outer(sd, [0, -1.96, 1.96])
    assert table[["median", "lower", "upper"]][:3].to_numpy() == pytest.approx(exact, abs=0.2)
    centre = run.summary.set_index("parameter").loc["centre"]
    assert table.iloc[3][["median", "ess_bulk"]].tolist() == pytest.approx([2 * centre["median"], centre["ess_bulk"]])
    stored = pd.read_csv(run.path / "derived.tsv", sep="\t")
    assert stored["median"].tolist() == pytest.approx(table["median"].tolist())
    assert stored["name"][3] == "Twice the centre" and stored["site"][2].startswith("'=")
    pd.testing.assert_frame_equal(pk.load_run(run.path).derived, table)


def test_innovations_raise_no_alarm(run):
    assert run.converged and not run.warnings and not run.notes
    assert run.record["uninformed"] == run.record["unidentified"] == []


def test_the_summary_and_the_report_name_each_site(run):
    assert run.summary.columns[-1] == "site" and run.summary["site"].tolist() == [*SITES.values(), *[""] * 4]
    pd.testing.assert_frame_equal(pk.load_run(run.path).summary, run.summary, check_dtype=False)
    page = (run.path / "report.html").read_text(encoding="utf-8")
    assert "<b>" not in page and "=SUM(A1) &lt;b&gt;$x$" in page and "Twice the centre" in page and "R(t)" not in page
    for key, name in list(SITES.items())[:2]:  # which fonts there are depends on the machine
        assert (f"[{key}] is <bdi>{name}</bdi>" in page) == (fonts.drawable(name, key) != name)


def test_a_name_is_drawn_only_with_a_font_that_has_it():
    assert fonts.drawable("São Paulo, القاهرة", "key") == "São Paulo, القاهرة"
    assert fonts.drawable("A\U0010fffd", "key") == "[key]"


def test_optimize_prints_aligned_tables_with_the_innovations_apart(pooled, cli, tmp_path, monkeypatch):
    command = "optimize", pooled, "--starts", 2, "--workers", 1, "--out", tmp_path / "out", "--overwrite"
    monkeypatch.setattr("petabkit.api.estimation.write_report", lambda result: None)
    result = json.loads(cli(*command, "--json")[1])
    assert [row["value"] for row in result["derived"][:3]] == pytest.approx(exact_levels()[0].tolist(), abs=1e-4)
    assert result["sites"] == {f"z_{key}": name for key, name in SITES.items()}
    assert pd.read_csv(tmp_path / "out/best.tsv", sep="\t")["site"][1] == "北京"
    monkeypatch.setattr(labels, "_FEW_INNOVATIONS", 1)
    lines = cli(*command)[1].splitlines()
    assert lines[3].startswith("centre") and lines[4].startswith("… and 6 standard normal innovations")
    levels = [line for line in lines if line.startswith("level")]
    assert len(levels) == 3 and len(set(map(cell_len, levels))) == 1 and "北京" in levels[1]
    plain = pk.optimize(normal_mean_problem(tmp_path / "plain"), tmp_path / "out", starts=1, workers=1, overwrite=True)
    assert plain.derived.empty and not (tmp_path / "out/derived.tsv").exists()


def test_messages_get_each_site_once():
    sites, text = {"b_site": "北京", "b_site_2": "ጅማ", "a": "A"}, "a bound on b_site, b_site_2 (no limit) or b_site_3."
    named = labels.with_site_names(text, sites)
    assert named == "a bound on b_site (北京), b_site_2 (ጅማ; no limit) or b_site_3."
    assert labels.with_site_names(named, sites) == named
