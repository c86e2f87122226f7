import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit

import petabkit as pk
from petabkit.epi import regression

PEOPLE = pd.DataFrame(
    [
        (person, "A", visit, day, result)
        for person, results in enumerate(["NNN", "NPN", "N.P", ".NP", "PNP", "N..", "PP."])
        for visit, (day, result) in enumerate(zip(["2021-01-01", "2021-01-15", "2021-02-12"], results, strict=True), 1)
    ],
    columns=["id", "group", "round", "date", "result"],
)
pytestmark = pytest.mark.filterwarnings("ignore:.*left out")


def counts(*rows):
    return pd.DataFrame(rows, columns=["group", "round", "tested", "positive"])


@pytest.mark.parametrize("cells", [((20, 0), (10, 10)), ((5, 0), (8, 0)), ((30, 12), (9, 0)), ((30, 12), (40, 5))])
def test_the_regression_agrees_with_quadrature_also_with_none_or_all_positive(cells):
    result = pk.sero_cohort(counts(("A", 1, *cells[0]), ("B", 1, *cells[1]))).prevalence
    grid = np.linspace(-70, 70, 2801)
    first, second = grid[:, None], grid[None, :]
    log_density = -(first**2 + (second - first) ** 2) / 200
    for logit, (tested, positive) in zip((first, second), cells, strict=True):
        log_density = log_density + positive * logit - tested * np.logaddexp(0, logit)
    density = np.exp(log_density - log_density.max())
    for axis, row in zip((1, 0), result.itertuples(), strict=True):
        marginal = density.sum(axis=axis) / density.sum()
        assert row.prevalence == pytest.approx(marginal @ expit(grid), abs=0.002)
        shares = np.interp([row.lower, row.upper], expit(grid), np.cumsum(marginal) - marginal / 2)
        assert shares == pytest.approx([0.025, 0.975], abs=0.004)


def test_a_missing_cell_leaves_the_others_right():
    result = pk.sero_cohort(counts(("A", 1, 200, 50), ("A", 2, 200, 80), ("B", 2, 100, 20)))
    assert result.prevalence["upper"].tolist() == pytest.approx(
        stats.beta.ppf(0.975, [50, 80, 20], [150, 120, 80]), abs=0.003
    )
    effects = result.coefficients.set_index("term")
    assert effects["estimate"]["round 2"] == pytest.approx(2, rel=0.02) and effects["upper"]["B"] > 1e4


def test_incidence_from_a_table_of_person_time_with_and_without_events():
    time = pd.DataFrame({"cohort": ["A", "B"], "events": [40, 0], "person weeks": [2000, 500]})
    incidence = pk.sero_cohort(counts(("A", 1, 9, 3)), person_time=time).incidence.set_index("cohort")
    assert incidence.loc["A", ["lower", "upper"]].tolist() == pytest.approx(
        stats.gamma(40, scale=50).interval(0.95), rel=0.01
    )
    assert incidence.loc["B", ["exact_lower", "exact_upper"]].tolist() == pytest.approx([0, -np.log(0.025) * 200])
    assert 0 < incidence.loc["B", "upper"] < incidence.loc["B", "exact_upper"]


@pytest.mark.filterwarnings("error::petabkit.errors.PetabkitWarning")
@pytest.mark.parametrize(
    ("cohorts", "tested", "prevalences"),
    [(4, 100, [0.2, 0.3, 0.4]), (6, 200, [0, 0.1, 0.2]), (6, 30, [0.03] * 5), (4, 30, [0] * 3), (3, 3, [0.5, 1])],
)
def test_few_draws_and_empty_cells_raise_no_false_alarm(cohorts, tested, prevalences):
    rng = np.random.default_rng(0)
    rows = [
        (f"G{cohort}", visit, tested, rng.binomial(tested, prevalence))
        for cohort in range(cohorts)
        for visit, prevalence in enumerate(prevalences, 1)
    ]
    assert pk.sero_cohort(counts(*rows), draws=1000).converged


def test_chains_that_have_not_mixed_give_a_warning_and_status_3(tmp_path, cli):
    """The likelihood puts the log rate at 184, 18 prior sd out, so its proposals never reach the posterior at 100."""
    time = pd.DataFrame({"cohort": ["A"], "events": [1], "person_time": [1e-80]})
    with pytest.warns(pk.PetabkitWarning, match="regression did not converge"):
        result = pk.sero_cohort(counts(("A", 1, 9, 3)), person_time=time, draws=1000)
    assert not result.converged and np.log(result.incidence["lower"][0] / 1e5) > 150
    counts(("A", 1, 9, 3)).to_csv(tmp_path / "counts.csv", index=False)
    time.to_csv(tmp_path / "time.csv", index=False)
    arguments = "sero", "cohort", tmp_path / "counts.csv", "--person-time", tmp_path / "time.csv", "--draws", 1000
    status, out, _ = cli(*arguments, "--json")
    assert (status, json.loads(out)["converged"], cli(*arguments)[0]) == (3, False, 3)


def test_a_warm_up_too_short_for_the_empty_cells_is_noticed(monkeypatch):
    monkeypatch.setattr(regression, "_SCHEDULE_IF_IMPROPER", (20, 2))
    with pytest.warns(pk.PetabkitWarning, match="regression did not converge"):
        result = pk.sero_cohort(counts(*((name, visit, 30, 0) for name in "ABCD" for visit in (1, 2, 3))), draws=1000)
    assert not result.converged


def test_a_ratio_has_the_highest_density_interval():
    """The ratio of two Gamma variables is beta prime, which is skewed, so that its central interval is another."""
    time = pd.DataFrame({"cohort": ["A", "B"], "events": [8, 4], "person_time": [1.0, 1.0]})
    ratio = pk.sero_cohort(counts(("A", 1, 9, 3)), person_time=time).rate_ratios.iloc[0]
    below = np.linspace(0, 0.05, 501)[:-1]
    intervals = stats.betaprime(8, 4).ppf([below, below + 0.95])
    exact = intervals[:, np.diff(intervals, axis=0).argmin()]
    assert [ratio["lower"], ratio["upper"]] == pytest.approx(exact, abs=0.12)


def test_histories_give_events_person_time_dropout_and_complete_cases():
    result = pk.sero_cohort(PEOPLE, draws=2000)
    assert result.incidence[["events", "person_time"]].iloc[0].tolist() == [3, 6 + 1 + 3 + 2]
    assert result.dropout.iloc[0, 3:7].tolist() == [2, 4, 0, 2]
    assert result.dropout["fisher_p"][0] == pytest.approx(stats.fisher_exact([[2, 2], [0, 2]])[1])
    assert result.complete_cases[["people", "positive"]].to_numpy().tolist() == [[3, 1], [3, 1], [3, 1]]


def test_the_command_writes_tables_in_which_text_stays_text(tmp_path, cli):
    PEOPLE.assign(group="=cmd()").to_csv(tmp_path / "people.csv", index=False)
    status, out, _ = cli(
        "sero",
        "cohort",
        tmp_path / "people.csv",
        "--out",
        tmp_path / "out",
        "--contrast",
        "=cmd()@3 vs =cmd()@1",
        "--draws",
        2000,
        "--json",
    )
    assert status == 0 and json.loads(out)["converged"] and json.loads(out)["odds_ratios"][-1]["versus_round"] == "1"
    assert (
        "\n'=cmd()\t" in (tmp_path / "out/prevalence.tsv").read_text() and (tmp_path / "out/prevalence.png").is_file()
    )


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (pd.concat([PEOPLE, PEOPLE[:1]]), {}, "row 23: '0' has a second result in round 1"),
        (
            PEOPLE.assign(date=PEOPLE["date"].mask(PEOPLE.index == 2, "2020-01-01")),
            {},
            "not in the order of the rounds",
        ),
        (PEOPLE, {"reference": "Z"}, "no cohort 'Z'"),
    ],
)
def test_mistakes_are_named(table, options, message):
    with pytest.raises(pk.InputError, match=message):
        pk.sero_cohort(table, draws=1000, **options)


@pytest.mark.filterwarnings("ignore:There is no incidence")
def test_people_rounds_and_groups_are_the_same_however_they_were_saved(tmp_path):
    def transitions(*rows):
        (tmp_path / "people.csv").write_text("\n".join(["person,group,round,result", *rows]), encoding="utf-8")
        return pk.sero_cohort(tmp_path / "people.csv").transitions

    clean = transitions("1,staff,1,neg", "1,staff,2,pos", "2,staff,1,neg", "2,staff,2,neg")
    with pytest.warns(pk.PetabkitWarning, match=r"took 'staff\.' in column 'group' to mean 'staff'"):
        saved = transitions("1.0,staff,1.0,neg", "1,staff.,2.0,pos", "\uff12,staff,1,neg", "2,staff,2,neg")
    assert saved.equals(clean)
    for nobody in ("n/a", "#REF!"):
        with pytest.raises(pk.InputError, match="row 2: the person is not named"):
            transitions(f"{nobody},staff,1,neg", f"{nobody},staff,2,pos")
