import itertools
import json

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats
from scipy.special import expit

import petabkit as pk
from petabkit.epi.serology.assay import Assay
from petabkit.epi.serology.households.model import HouseholdModel
from petabkit.epi.serology.households.reading import read_weights
from petabkit.studies.karachi import data as karachi

PEOPLE = pd.DataFrame(
    [
        (1, "F", 30, 1, "no"),
        (1, "m", 3, 1, "no"),
        (1, "M", 35, 0, "no"),
        (2, "f", 70, 1, "no"),
        (2, "M", 71, None, "yes"),
        (2, "F", 9, 0, "no"),
        (3, "F", 20, 0, "no"),
    ],
    columns=["HH id", "Gender", "Age", "Result", "Symptoms"],
)
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def test_the_conditional_risk_counts_ordered_pairs_overall_and_by_symptoms():
    """The symptoms of a person without a result count for the household."""
    risk = pk.sero_households(PEOPLE).risk.set_index("subgroup")
    assert risk["cri"].to_dict() == {"all": 2 / 5, "not symptomatic": 2 / 4, "symptomatic": 0}
    assert risk["dropped_replicates"]["all"] == pytest.approx(10_000 / 27, rel=0.2)


def test_its_interval_is_that_of_resampling_whole_households():
    households = np.array(karachi.sizes(karachi.STAND_INS["Ibrahim Hyderi"]))
    tested, positive = np.moveaxis(np.random.default_rng(1).choice(households, (10_000, len(households))), 2, 0)
    expected = np.quantile(
        (positive * (positive - 1)).sum(axis=1) / (positive * (tested - 1)).sum(axis=1), [0.025, 0.975]
    )
    assert pk.sero_households(karachi.people(households.tolist())).risk.loc[
        0, ["lower", "upper"]
    ].tolist() == pytest.approx(expected, abs=0.01)


def test_without_a_positive_the_risk_is_undefined_and_not_0():
    with pytest.warns(pk.PetabkitWarning, match="undefined"):
        assert np.isnan(pk.sero_households(PEOPLE.assign(Result=0)).risk["cri"]).all()


def test_the_likelihood_is_the_integral_over_each_households_effect():
    people = pd.DataFrame(
        {"household": [1, 1, 1, 2, 3, 3, 3], "group": [0, 1, 1, 0, 0, 1, 1], "positive": [1, 1, 0, 0, 1, 1, 0]}
    )
    logits = np.array([-1.0, 0.3])

    def chance(effect, members):
        shares = 0.02 + 0.88 * expit(logits[members["group"]] + 1.5 * effect)
        return stats.norm.pdf(effect) * stats.bernoulli.pmf(members["positive"], shares).prod()

    expected = sum(
        np.log(integrate.quad(chance, -9, 9, args=(members,))[0]) for _, members in people.groupby("household")
    )
    assert HouseholdModel(people, 2, Assay.of(0.9, 0.98), (0.5, 0.5)).log_likelihood(
        logits, 1.5, 0.9, 0.98
    ) == pytest.approx(expected, abs=1e-7)


def test_the_posterior_agrees_with_importance_sampling_from_the_priors(tmp_path, cli):
    """It has a group with nobody in it, and uneven weights."""
    PEOPLE.to_csv(tmp_path / "people.csv", index=False)
    (tmp_path / "weights.csv").write_text("age,women,men\n0-17,1,1\n18-59,2,2\n60+,3,1\n")
    status, out, _ = cli(
        *(
            "sero",
            "households",
            tmp_path / "people.csv",
            "--sensitivity",
            "18/20",
            "--specificity",
            0.95,
            "--weights",
            tmp_path / "weights.csv",
        ),
        *("--age-bands", "0,18,60", "--household-scale", 1.5, "--ess", 3000, "--out", tmp_path / "out", "--json"),
    )
    rng, count = np.random.default_rng(0), 100_000
    logits = rng.logistic(size=(count, 1)) + np.abs(rng.normal(0, 0.5, (count, 1))) * rng.normal(size=(count, 6))
    sd, sensitivity, likelihood = np.abs(rng.normal(0, 1.5, count)), rng.beta(19, 3, count), np.ones(count)
    for household in ([(1, 1), (3, 1), (4, 0)], [(2, 1), (0, 0)], [(1, 0)]):
        effect = sd * rng.normal(size=count)
        for group, result in household:
            likelihood *= stats.bernoulli.pmf(result, 0.05 + (sensitivity - 0.05) * expit(logits[:, group] + effect))
    points = stats.norm.ppf((np.arange(40) + 0.5) / 40)
    shares = {
        "population": sum(expit(logits + sd[:, None] * point) for point in points) / 40,
        "typical household": expit(logits),
    }
    result = json.loads(out)
    assert status == 0 and result["converged"]
    for row in result["prevalence"]:
        values = shares[row["kind"]] @ np.array([1, 2, 3, 1, 2, 1]) / 10
        assert row["mean"] == pytest.approx(np.average(values, weights=likelihood), abs=0.012)
        assert [row["lower"], row["upper"]] == pytest.approx(
            np.quantile(values, [0.025, 0.975], weights=likelihood, method="inverted_cdf"), abs=0.025
        )
    difference = result["sex_differences"][0]
    assert (difference["kind"], difference["age"]) == ("population", "0-17")
    assert difference["mean"] == pytest.approx(
        np.average(shares["population"][:, 3] - shares["population"][:, 0], weights=likelihood), abs=0.01
    )
    assert {"groups.png", "risk.png", "groups.tsv"} <= {path.name for path in (tmp_path / "out").iterdir()}


def test_a_run_that_time_ends_says_so(tmp_path, cli):
    PEOPLE.drop(columns="Age").to_csv(tmp_path / "people.csv", index=False)
    status, _, error = cli(
        "sero", "households", tmp_path / "people.csv", "--sensitivity", 1, "--specificity", 1, "--max-time", 0.001
    )
    assert status == 3 and "did not converge" in error


def weights(ages, values=1):
    return pd.DataFrame(itertools.product(ages, ["female", "male"]), columns=["age", "sex"]).assign(population=values)


@pytest.mark.parametrize(
    ("people", "options", "message"),
    [
        (PEOPLE.assign(Result=2), {}, "row 2, column Result: '2' is not a test result"),
        (PEOPLE.assign(**{"HH id": [1, None, 1, 2, 2, 2, 3]}), {}, "row 3, column HH id: the household is missing"),
        (PEOPLE, {"weights": weights(["0-17"])}, r"row 2: the group '18\+ female' has no weight"),
        (PEOPLE, {"weights": weights(["0-17", "18+"], -1)}, "row 2, column population: '-1' is below 0"),
        (PEOPLE, {"sensitivity": "89/88"}, "89 of 88"),
        (PEOPLE, {"by": "Gender"}, "the same value for all of a household"),
    ],
)
def test_the_guards(people, options, message):
    with pytest.raises(pk.InputError, match=message):
        pk.sero_households(people, **{"sensitivity": 0.9, "specificity": 0.99, "age_bands": [0, 18], **options})


def test_a_row_of_totals_is_no_group():
    people = pd.DataFrame({"age": ["young", "old"], "sex": ""})
    census = pd.DataFrame({"age": ["young", "old", "Total"], "population": [300, 100, 400]})
    with pytest.warns(pk.PetabkitWarning, match="left out 1 of the rows, which are totals"):
        weights = read_weights(census, people, None, None)
    assert dict(zip(weights["age"], weights["weight"], strict=True)) == {"young": 0.75, "old": 0.25}
