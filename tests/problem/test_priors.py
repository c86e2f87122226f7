"""With no information in the data, the posterior is the prior: as SciPy has it, on every scale."""

import math

import numpy as np
import pytest
from helpers import STILL, finite_gradient, write_problem
from scipy import stats

import petabkit as pk

LOWER, UPPER = 0.05, 30.0
LN10 = math.log(10)
OF_LINEAR_VALUE = {
    ("uniform", "0.5;8"): stats.uniform(0.5, 7.5),
    ("normal", "2;1.5"): stats.norm(2, 1.5),
    ("laplace", "3;1"): stats.laplace(3, 1),
    ("logNormal", "0;1"): stats.lognorm(1),
    ("logLaplace", "0.5;0.4"): stats.loglaplace(1 / 0.4, scale=math.exp(0.5)),
}
OF_SCALED_VALUE = {
    "lin": [
        stats.uniform(LOWER, UPPER - LOWER),
        stats.uniform(0.2, 0.8),
        stats.norm(0.3, 0.4),
        stats.laplace(0.3, 0.2),
    ],
    "log": [
        stats.loguniform(LOWER, UPPER),
        stats.loguniform(math.exp(0.2), math.e),
        stats.lognorm(0.4, scale=math.exp(0.3)),
        stats.loglaplace(5, scale=math.exp(0.3)),
    ],
    "log10": [
        stats.loguniform(LOWER, UPPER),
        stats.loguniform(10**0.2, 10),
        stats.lognorm(0.4 * LN10, scale=10**0.3),
        stats.loglaplace(5 / LN10, scale=10**0.3),
    ],
}
SCALED_KINDS = [
    ("", ""),
    ("parameterScaleUniform", "0.2;1"),
    ("parameterScaleNormal", "0.3;0.4"),
    ("parameterScaleLaplace", "0.3;0.2"),
]
V2 = {
    ("", ""): stats.uniform(LOWER, UPPER - LOWER),
    ("uniform", "0.5;8"): stats.uniform(0.5, 7.5),
    ("normal", "2;1.5"): stats.norm(2, 1.5),
    ("laplace", "3;1"): stats.laplace(3, 1),
    ("log-normal", "0;1"): stats.lognorm(1),
    ("log-laplace", "0.5;0.4"): stats.loglaplace(1 / 0.4, scale=math.exp(0.5)),
    ("log-uniform", "0.1;20"): stats.loguniform(0.1, 20),
    ("cauchy", "3;0.5"): stats.cauchy(3, 0.5),
    ("chisquare", "4"): stats.chi2(4),
    ("exponential", "3"): stats.expon(scale=3),
    ("gamma", "3;2"): stats.gamma(3, scale=2),
    ("rayleigh", "3"): stats.rayleigh(scale=3),
}


def prior_only(folder, version, laws, scale="lin", bounds=(LOWER, UPPER)):
    names = [f"x{index}" for index in range(len(laws))]
    if version == 1:
        header = "parameterId|lowerBound|upperBound|nominalValue|estimate|"
        header += "objectivePriorType|objectivePriorParameters|parameterScale"
    else:
        header = "parameterId|lowerBound|upperBound|nominalValue|estimate|priorDistribution|priorParameters|note"
    rows = [
        f"{name}|{bounds[0]}|{bounds[1]}|0.9|1|{kind}|{values}|{scale}"
        for name, (kind, values) in zip(names, laws, strict=True)
    ]
    model = "; ".join([STILL, *(f"{name} = 1" for name in names)])
    return write_problem(
        folder,
        model,
        version,
        parameters="\n".join([header, *rows]),
        observables="observableId|observableFormula|noiseFormula\nobs|p|1",
    )


def v1_laws(scale):
    return OF_LINEAR_VALUE | dict(zip(SCALED_KINDS, OF_SCALED_VALUE[scale], strict=True))


def share_below(law, values, bounds=(LOWER, UPPER)):
    low, high = law.cdf(bounds)
    return (law.cdf(values) - low) / (high - low)


def assert_draws_follow(run, laws, bounds=(LOWER, UPPER)):
    assert run.converged
    for (_, draws), (kind, law) in zip(run.draws.items(), laws.items(), strict=True):
        found = share_below(law, draws.quantile([0.025, 0.25, 0.5, 0.75, 0.975]), bounds)
        assert (np.abs(found - [0.025, 0.25, 0.5, 0.75, 0.975]) < [0.01, 0.03, 0.03, 0.03, 0.01]).all(), (kind, found)


@pytest.mark.parametrize("scale", ["lin", "log", "log10"])
def test_every_v1_prior_is_sampled_right_on_every_scale(tmp_path, scale):
    laws = v1_laws(scale)
    assert_draws_follow(pk.fit(prior_only(tmp_path, 1, laws, scale), ess=4000, starts=3, workers=1), laws)


@pytest.mark.parametrize("bounds", [(LOWER, UPPER), (0.001, 1000), (0, math.inf)])
def test_every_v2_prior_is_sampled_right_whatever_coordinates_are_chosen(tmp_path, bounds):
    laws = {key: law for key, law in V2.items() if key[0]} if bounds != (LOWER, UPPER) else V2
    assert_draws_follow(
        pk.fit(prior_only(tmp_path, 2, laws, bounds=bounds), ess=4000, starts=3, workers=1), laws, bounds
    )


@pytest.mark.parametrize(("version", "scale"), [(1, "lin"), (1, "log"), (1, "log10"), (2, "lin")])
def test_check_shows_the_prior_in_force(tmp_path, version, scale):
    laws = v1_laws(scale) if version == 1 else V2
    table = pk.check(prior_only(tmp_path, version, laws, scale)).priors
    for row, law in zip(table.itertuples(), laws.values(), strict=True):
        assert share_below(law, [row.lower, row.median, row.upper]) == pytest.approx([0.025, 0.5, 0.975])


@pytest.mark.parametrize("jacobian", [True, False])
@pytest.mark.parametrize(("version", "scale"), [(1, "lin"), (1, "log10"), (2, "lin")])
def test_gradients_of_priors(tmp_path, version, scale, jacobian):
    problem = pk.to_pypesto(
        prior_only(tmp_path, version, v1_laws(scale) if version == 1 else V2, scale), jacobian=jacobian
    )
    point = problem.lb + 0.37 * (problem.ub - problem.lb)
    assert problem.objective(point, sensi_orders=(1,)) == pytest.approx(
        finite_gradient(problem.objective, point), rel=1e-5, abs=1e-7
    )


def test_the_optimum_is_petabs_and_not_moved_by_the_sampling_scale(tmp_path):
    folder = prior_only(tmp_path, 1, [("normal", "2;1.5")], "log10")
    assert pk.optimize(folder, starts=3, workers=1).best["x0"] == pytest.approx(2, rel=1e-4)
    assert pk.fit(folder, starts=3, workers=1).best["x0"] == pytest.approx(2, rel=1e-4)


def test_a_flat_prior_without_bounds_is_not_sampled(tmp_path):
    with pytest.raises(pk.InputError, match="finite bounds or a prior for x0"):
        pk.fit(prior_only(tmp_path, 2, [("", "")], bounds=(0, math.inf)))
