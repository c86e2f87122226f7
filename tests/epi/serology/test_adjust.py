import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import petabkit as pk

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def limits(result):
    return [result.lower, result.median, result.upper]


def by_brute_force(positive, tested, sensitivities, specificities, top):
    """The posterior on a fine grid up to ``top``, averaged over equally likely pairs of accuracies."""
    grid = top * (np.arange(4000) + 0.5) / 4000
    logs = np.array(
        [
            stats.binom.logpmf(positive, tested, se * grid + (1 - sp) * (1 - grid))
            for se in sensitivities
            for sp in specificities
        ]
    )
    density = np.exp(logs - logs.max()).sum(axis=0)
    return np.interp([0.025, 0.5, 0.975], (np.cumsum(density) - density / 2) / density.sum(), grid)


def test_a_perfect_test_gives_the_beta_posterior():
    assert limits(pk.sero_adjust(7, 40, 1, 1)) == pytest.approx(stats.beta(8, 34).ppf([0.025, 0.5, 0.975]), rel=1e-10)


@pytest.mark.parametrize(
    ("positive", "tested", "se", "sp", "top"),
    [
        (585, 1104, 1, 0.975, 1),
        (0, 500, 0.9, 0.99, 0.04),
        (5, 1000, 0.9, 0.95, 0.02),
        (0, 20_000, 0.9, 0.9, 0.001),
        (50, 50, 0.8, 0.99, 1),
    ],
)
def test_fixed_accuracy_also_at_no_positives_and_below_the_false_positive_rate(positive, tested, se, sp, top):
    assert limits(pk.sero_adjust(positive, tested, se, sp)) == pytest.approx(
        by_brute_force(positive, tested, [se], [sp], top), rel=2e-3
    )


@pytest.mark.parametrize(("positive", "tested", "top"), [(50, 3330, 0.05), (0, 300, 0.08), (20_000, 100_000, 0.4)])
def test_validation_counts_carry_their_uncertainty(positive, tested, top):
    shares = (np.arange(40) + 0.5) / 40
    expected = by_brute_force(positive, tested, stats.beta(104, 20).ppf(shares), stats.beta(400, 3).ppf(shares), top)
    assert limits(pk.sero_adjust(positive, tested, "103/122", (399, 401))) == pytest.approx(
        expected, rel=0.02, abs=5e-5
    )


def test_very_large_validation_counts_are_like_fixed_values():
    assert limits(pk.sero_adjust(60, 500, "900000/1000000", 0.98)) == pytest.approx(
        limits(pk.sero_adjust(60, 500, 0.9, 0.98)), rel=2e-3
    )


def test_a_result_below_the_false_positive_rate_is_flagged():
    with pytest.warns(pk.PetabkitWarning, match="fewer than the 5.00% false positives"):
        pk.sero_adjust(5, 1000, 0.9, 0.95)


def test_one_survey_by_flags_and_a_table_of_many(tmp_path, cli):
    one = json.loads(
        cli(
            "sero", "adjust", "--positive", 190, "--tested", 738, "--sensitivity", 1, "--specificity", "97.5%", "--json"
        )[1]
    )
    assert [one["median"], one["lower"], one["upper"]] == pytest.approx([0.2389, 0.2074, 0.2720], abs=1e-4)
    (tmp_path / "many.csv").write_text(
        "place;n;positive;sensitivity\nSouth;738;190;\nOther;500;100;0,9\nThird;500;100;81/88\n"
    )
    assert (
        cli(
            "sero",
            "adjust",
            tmp_path / "many.csv",
            "--sensitivity",
            1,
            "--specificity",
            0.975,
            "--out",
            tmp_path / "out.tsv",
        )[0]
        == 0
    )
    table = pd.read_csv(tmp_path / "out.tsv", sep="\t").set_index("place")["median"]
    assert table.tolist() == pytest.approx(
        [one["median"], pk.sero_adjust(100, 500, 0.9, 0.975).median, pk.sero_adjust(100, 500, "81/88", 0.975).median]
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 10, 0.5, 0.5), "more than 1"),
        ((11, 10, 1, 1), "cannot be 11 positive"),
        ((-1, 10, 1, 1), "cannot be -1"),
        ((5, 10, "90/88", 1), "90 of 88"),
        ((5, 10, 92, 1), "at most 1"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(pk.InputError, match=message):
        pk.sero_adjust(*arguments)
