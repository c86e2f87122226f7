"""Overdispersed noise against SciPy, and against arithmetic of many digits where SciPy's rounding is too coarse."""

import itertools
import math

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from petab.v1.math import sympify_petab
from scipy import stats

import petabkit as pk
from petabkit.problem.building.new_data import with_new_data
from petabkit.problem.building.prior_lines import parse_prior_line
from petabkit.problem.noise import NOISES, make_noise

SIZES = [1e-3, 0.3, 7, 150, 2e3, 1e6, 1e9]


def exact(k, n, y, s):
    """The log probability of a negative binomial, or with n trials of a beta-binomial."""
    k, y, s, log = mp.mpf(k), mp.mpf(y), mp.mpf(s), mp.loggamma
    if n is None:
        return log(k + s) - log(s) - log(k + 1) + (k and k * mp.log(y / (y + s))) - s * mp.log1p(y / s)
    rising = (count and log(x + count) - log(x) for x, count in ((y * s, k), ((1 - y) * s, n - k)))
    return log(n + 1) - log(k + 1) - log(n - k + 1) + sum(rising) - log(s + n) + log(s)


@pytest.fixture(autouse=True)
def many_digits():
    with mp.workdps(80):
        yield


def noise_for(k, n):
    name = "negative-binomial" if n is None else "beta-binomial"
    return make_noise(name, "lin", np.array([float(k)]), pd.DataFrame({"tested": [str(n)]}))


def cases(name):
    if name == "negative-binomial":
        counts = [0, 1, 4, 130, 10**4, 10**7]
        return [(0, None, 0.0), *((k, None, y) for k in counts for y in (1e-300, 1e-6, 2.5, 1.01 * k + 1, 3e7))]
    rows = [(k, n) for n in (1, 12, 775, 10**7) for k in {0, 1, n // 3, n}]
    return [(0, 9, 0.0), (9, 9, 1.0), *((k, n, y) for k, n in rows for y in (1e-200, 1e-6, 0.33, 1 - 1e-9))]


@pytest.mark.parametrize("name", ["negative-binomial", "beta-binomial"])
def test_the_likelihood_and_its_standard_form_are_exact_over_all_sizes_and_counts(name):
    family = NOISES[name]
    names = ["y", "s", *(f"v{number}" for number in range(family.row_size))]
    formula = sympify_petab(family.row_formula("(y)", "(s)", names[2:]))
    standard = sp.lambdify(sorted(formula.free_symbols, key=lambda item: names.index(item.name)), formula, "math")
    for (k, n, y), s in itertools.product(cases(name), SIZES):
        truth = float(exact(k, n, y, s))
        own = noise_for(k, n).log_likelihood(np.array([y]), np.array([float(s)]))[0]
        exported = -standard(y, s, *family.row_values(float(k), {"tested": str(n)}))
        tolerance = 1e-9 if max(k, n or 0) <= 1e4 and s <= 1e6 else 5e-7
        assert [own, exported] == pytest.approx([truth] * 2, abs=tolerance, rel=2e-15), (k, n, y, s)


@pytest.mark.parametrize("s", [*SIZES, 1e14])
@pytest.mark.parametrize(("k", "n", "y"), [(0, None, 3), (130, None, 90), (0, 12, 0.2), (83, 775, 0.15), (5, 5, 0.9)])
def test_scores_keep_their_digits_however_small_the_dispersion(k, n, y, s):
    truth = mp.diff(lambda y: exact(k, n, y, s), y), mp.diff(lambda s: exact(k, n, y, s), s)
    found = noise_for(k, n).score(np.array([float(y)]), np.array([float(s)]))
    assert np.ravel(found) == pytest.approx(list(map(float, truth)), rel=1e-8, abs=0)


@pytest.mark.parametrize("s", [1e15, 1e200, math.inf])
@pytest.mark.parametrize(("n", "y", "law"), [(None, 4.0, stats.poisson(4)), (20, 0.3, stats.binom(20, 0.3))])
def test_without_dispersion_they_are_poisson_and_binomial(n, y, law, s):
    noise, ones = noise_for(7, n), np.ones((20_000, 1))
    assert noise.log_likelihood(y * ones[0], s * ones[0]) == pytest.approx(law.logpmf(7), abs=1e-11)
    found = noise.probabilities(y * ones[0], s * ones[0])
    assert np.ravel(found) == pytest.approx([law.cdf(6), law.pmf(7), law.sf(7)], rel=1e-6)
    draws = noise.draw(y * ones, s * ones, np.random.default_rng(0))
    assert (draws.mean(), draws.std()) == pytest.approx((law.mean(), law.std()), rel=0.02)


def test_a_beta_binomial_outside_its_domain_has_no_likelihood():
    with np.errstate(all="ignore"):
        found = noise_for(3, 9).log_likelihood(np.array([0, 1, 1.5, 0.5]), np.array([2, 2, 2, -1.0]))
    assert found[:2].tolist() == [-math.inf] * 2 and np.isnan(found[2:]).all()


@pytest.mark.parametrize(("k", "n"), [(0, 12), (3, 12), (11, 12), (150, 775), (5000, 20_000)])
def test_a_beta_binomial_has_scipys_probabilities_and_draws(k, n):
    noise, law, ones = noise_for(k, n), stats.betabinom(n, 6, 14), np.ones((40_000, 1))
    found = noise.probabilities(0.3 * ones[:1], 20 * ones[:1])
    assert np.ravel(found) == pytest.approx([law.cdf(k - 1), law.pmf(k), law.sf(k)], rel=1e-3 if n > 1000 else 1e-8)
    assert noise.variance(0.3 * ones[0], 20 * ones[0]) == pytest.approx(law.var())
    shares = noise.draw(0.3 * ones, 20 * ones, np.random.default_rng(0)) / noise.unit(ones)
    assert (shares.mean(), shares.std()) == pytest.approx((0.3, law.std() / n), rel=0.02)


@pytest.fixture
def builder(tmp_path):
    (tmp_path / "model.ant").write_text("p = 0.3; q = 1")
    return pk.ProblemBuilder(tmp_path / "model.ant").estimate("p ~ uniform(0.01, 0.99)")


def test_a_series_may_have_lognormal_noise(builder):
    builder.add_series(pd.DataFrame({"time": [0, 1], "value": [0.5, 3]}), "q", noise="lognormal", noise_formula="0.4")
    assert pk.simulate(builder.build()).llh == pytest.approx(stats.lognorm(0.4).logpdf([0.5, 3]).sum())


def test_a_survey_may_have_beta_binomial_noise(builder):
    survey = pd.DataFrame({"time": [0, 1, 2], "tested": [5, 3, 4], "positive": [2, 0, 4]})
    problem = builder.add_survey(survey, "p", noise="beta-binomial").set("positive_dispersion", 1 / 6).build()
    result = pk.simulate(problem)
    assert result.llh == pytest.approx(stats.betabinom.logpmf(survey["positive"], survey["tested"], 1.8, 4.2).sum())
    assert result.table["simulation"].tolist() == pytest.approx(0.3 * survey["tested"])
    assert with_new_data(problem, survey).held_out.rows() == problem.measurements.rows()


def test_default_estimates_are_lines_with_a_positive_noise_value():
    series = [(key, item.estimate_for(scale)) for item in NOISES.values() for key, scale in item.series_names]
    defaults = {key: default for key, default in series if default}
    assert set(defaults) == {"lognormal", "negative-binomial", "beta-binomial"}
    for name, formula, line in defaults.values():
        parameter = parse_prior_line(f"{name} ~ {line}")
        assert parameter.lower == 0 and float(sympify_petab(formula.format(parameter.nominal))) > 0
