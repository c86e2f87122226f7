import numpy as np
import pytest
from helpers import FIXTURES, edit, finite_gradient, write_problem
from scipy import stats

import petabkit as pk
from petabkit.problem.noise import make_noise

TIMES = np.array([0.5, 1, 2, 4])
COUNTS, TESTED = np.array([12, 0, 5, 1]), np.array([12, 7, 20, 9])


def count_problem(folder, estimate_size=False):
    rows = [
        f"{name}|c0|{t}|{k}|{scale}|{noise or ''}"
        for t, k, n in zip(TIMES, COUNTS, TESTED, strict=True)
        for name, scale, noise in (("share", "", n), ("cases", "factor", None), ("deaths", "", None))
    ]
    return write_problem(
        folder,
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\n"
        f"k|log10|0.01|10|0.5|1\nfactor|lin|0.1|10|1.5|1\nsize|log10|0.1|100|2.5|{int(estimate_size)}",
        observables="""observableId|observableFormula|noiseFormula|noiseDistribution
        share|A / (A + B)|noiseParameter1_share|binomial
        cases|observableParameter1_cases * A||poisson
        deaths|B|size|negative-binomial""",
        measurements="\n".join(
            ["observableId|simulationConditionId|time|measurement|observableParameters|noiseParameters", *rows]
        ),
    )


def scipy_llh(k, factor, size=2.5):
    left = np.exp(-k * TIMES)
    gone = 10 * (1 - left)
    parts = (
        stats.binom.logpmf(COUNTS, TESTED, left),
        stats.poisson.logpmf(COUNTS, factor * 10 * left),
        stats.nbinom.logpmf(COUNTS, size, size / (size + gone)),
    )
    return float(np.sum(parts))


def test_count_likelihoods_equal_scipys(tmp_path):
    result = pk.simulate(count_problem(tmp_path))
    assert result.llh == pytest.approx(scipy_llh(0.5, 1.5), abs=1e-6)
    assert result.table["simulation"][::3].tolist() == pytest.approx(TESTED * np.exp(-0.5 * TIMES))


def test_their_gradients_are_those_of_scipys(tmp_path):
    objective = pk.to_pypesto(count_problem(tmp_path, estimate_size=True)).objective
    point = np.array([-0.2, 1.1, 0.3])
    expected = finite_gradient(lambda u: -scipy_llh(10 ** u[0], u[1], 10 ** u[2]), point)
    assert objective(point, sensi_orders=(1,)) == pytest.approx(expected, rel=1e-5)


def test_counts_at_the_edge_of_their_range():
    y, n = np.array([0.0, 1.0, -1e-12, 0.0, 1.5]), np.full(5, 4.0)
    with np.errstate(all="ignore"):
        values = make_noise("binomial", "lin", np.array([0.0, 4, 0, 1, 4])).log_likelihood(y, n)
    assert values[:4].tolist() == [0, 0, 0, -np.inf] and np.isnan(values[4])


@pytest.mark.parametrize(
    ("distribution", "y", "s", "law"),
    [
        ("binomial", 0.3, 20, stats.binom(20, 0.3)),
        ("poisson", 4, 1, stats.poisson(4)),
        ("negative-binomial", 6, 2, stats.nbinom(2, 0.25)),
        ("normal", 1, 2, stats.norm(1, 2)),
        ("laplace", 1, 2, stats.laplace(1, 2)),
    ],
)
def test_new_measurements_have_the_right_centre_and_spread(distribution, y, s, law):
    draws = make_noise(distribution, "lin", np.ones(1)).draw(
        np.full((40_000, 1), float(y)), np.full((40_000, 1), float(s)), np.random.default_rng(0)
    )
    assert (draws.mean(), draws.std()) == pytest.approx((law.mean(), law.std()), rel=0.02)


def test_a_binomial_fit_gives_the_beta_posterior(tmp_path):
    folder = write_problem(
        tmp_path,
        "p = 0.5",
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\np|lin|0|1|0.5|1",
        observables="observableId|observableFormula|noiseFormula|noiseDistribution\nobs|p|15|binomial",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|0|0",
    )
    row = pk.fit(folder, ess=10_000, workers=1).summary.iloc[0]
    assert stats.beta(1, 16).cdf([row["lower"], row["median"], row["upper"]]) == pytest.approx(
        [0.025, 0.5, 0.975], abs=0.008
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("0.5\t12\t\t12", "0.5\t13\t\t12", "only 12 were tested"), ("\t0\tfactor", "\t0.5\tfactor", "not a count")],
)
def test_impossible_counts_are_refused(tmp_path, old, new, message):
    edit(count_problem(tmp_path) / "measurements.tsv", old, new)
    with pytest.raises(pk.InputError, match=message):
        pk.load(tmp_path)


@pytest.mark.parametrize("target", ["petab1", "petab2", "omex"])
def test_exported_counts_read_back_as_counts(tmp_path, target):
    exported = pk.export(count_problem(tmp_path / "in"), target, tmp_path / "out")
    again = pk.load(exported.path)
    assert {item.distribution for item in again.observables.values()} == {"binomial", "poisson", "negative-binomial"}
    assert pk.simulate(again.with_values({"k": 0.8})).llh == pytest.approx(scipy_llh(0.8, 1.5), abs=1e-6)


def test_the_standard_columns_alone_are_exact_up_to_the_stated_constant(tmp_path):
    exported = pk.export(count_problem(tmp_path / "in"), "petab1", tmp_path / "out")
    edit(tmp_path / "out/observables.tsv", "countObservableId", "formerly")
    plain = pk.load(exported.path)
    assert {item.distribution for item in plain.observables.values()} == {"laplace"}
    for k, factor in ((0.5, 1.5), (0.05, 9), (3, 0.2)):
        assert pk.simulate(plain.with_values({"k": k, "factor": factor})).llh + exported.llh_offset == pytest.approx(
            scipy_llh(k, factor), abs=1e-6
        )


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("measurements.tsv", "\t1\t12\t12\n", "\t1\t11\t12\n"),
        ("observables.tsv", "log(1 + (B)/2.5)", "log(1 + (A)/2.5)"),
    ],
)
def test_an_edit_that_parts_the_counts_from_their_residuals_is_refused(tmp_path, file, old, new):
    pk.export(count_problem(tmp_path / "in"), "petab1", tmp_path / "out")
    edit(tmp_path / "out" / file, old, new)
    with pytest.raises(pk.InputError, match=f"{file}.*no longer agrees"):
        pk.load(tmp_path / "out")


def test_counts_that_the_first_release_exported_still_load():
    problem = pk.load(FIXTURES / "counts-a5d8d95")
    assert {item.distribution for item in problem.observables.values()} == {"binomial", "poisson", "negative-binomial"}
    assert pk.simulate(problem).llh == pytest.approx(scipy_llh(0.5, 1.5), abs=1e-6)
