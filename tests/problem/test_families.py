"""A new family is one class: each is defined here, and no file of the package knows of it."""

import dataclasses
import math

import numpy as np
import pandas as pd
import pytest
from helpers import STILL, edit, finite_gradient, write_problem
from scipy import stats

import petabkit as pk
from petabkit.inference.diagnostics.misfit import find_misfits
from petabkit.problem.definition import Prior
from petabkit.problem.densities import PRIORS, Density
from petabkit.problem.noise import NOISES, CountNoise, make_noise
from petabkit.problem.priors import make_density
from petabkit.simulation.simulator import Simulator

PARAMETERS = "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate"
COUNTS = stats.nbinom(1, 1 / 5).rvs(60, random_state=1)
"""Geometric, with mean 4."""


@pytest.fixture(autouse=True)
def registries_as_they_were():
    before = [(registry, dict(registry)) for registry in (NOISES, PRIORS)]
    yield
    for registry, families in before:
        registry.clear()
        registry.update(families)


@pytest.fixture
def model(tmp_path):
    (tmp_path / "model.ant").write_text("p = 0.3; q = 1")
    return tmp_path / "model.ant"


@pytest.fixture
def geometric():
    class Geometric(CountNoise):
        """Mean y and variance y + y²."""

        name, series_names = "geometric", (("geometric", "lin"),)
        terms = "log(1 + 1/({f}))", "log(1 + ({f}))"

        def law(self, y, s):
            return stats.nbinom(1, 1 / (1 + y))

        def score(self, y, s):
            return self.measured / y - (self.measured + 1) / (1 + y), np.zeros_like(s)

        @staticmethod
        def term_weights(k, c, extras):
            return (k, 1), 0.0


def counted(folder, distribution="geometric"):
    return write_problem(
        folder,
        STILL,
        parameters=f"{PARAMETERS}\np|lin|0.1|100|4|1",
        observables=f"observableId|observableFormula|noiseFormula|noiseDistribution\nobs|p||{distribution}",
        measurements="observableId|simulationConditionId|time|measurement\n"
        + "\n".join(f"obs|c0|{time}|{count}" for time, count in enumerate(COUNTS)),
    )


def geometric_llh(mean):
    return stats.geom.logpmf(COUNTS + 1, 1 / (1 + mean)).sum()


def as_plain_petab(exported):
    edit(exported.path.parent / "observables.tsv", "countObservableId", "formerly")
    return pk.load(exported.path)


def test_a_new_noise_is_read_checked_and_simulated(geometric, tmp_path):
    result = pk.simulate(counted(tmp_path))
    assert (result.llh, result.chi2) == pytest.approx((geometric_llh(4), ((COUNTS - 4) ** 2).sum() / 20))
    gradient = pk.to_pypesto(tmp_path).objective(np.array([3.0]), sensi_orders=(1,))
    assert gradient == pytest.approx(finite_gradient(lambda x: -geometric_llh(x[0]), np.array([3.0])), rel=1e-6)
    edit(tmp_path / "measurements.tsv", f"\t0\t{COUNTS[0]}\n", "\t0\t0.5\n")
    assert [fault.message for fault in pk.check(tmp_path).faults] == [
        "0.5 is not a count, which geometric noise needs."
    ]


def test_a_new_noise_is_drawn_from(geometric):
    ones = np.ones((40_000, 1))
    draws = make_noise("geometric", "lin", np.ones(1)).draw(4 * ones, ones, np.random.default_rng(0))
    assert (draws.mean(), draws.var()) == pytest.approx((4, 20), rel=0.04)


@pytest.mark.parametrize("target", ["petab1", "petab2"])
def test_a_new_noise_is_exported_exactly_and_read_back(geometric, tmp_path, target):
    exported = pk.export(counted(tmp_path / "in"), target, tmp_path / "out")
    again = pk.load(exported.path)
    assert again.observables["obs"].distribution == "geometric"
    assert again.measurements.values["measurement"].tolist() == COUNTS.tolist()
    del NOISES["geometric"]
    plain = as_plain_petab(exported).with_values({"p": 7})
    assert pk.simulate(plain).llh + exported.llh_offset == pytest.approx(geometric_llh(7), abs=1e-8)


def test_the_misfit_check_knows_a_new_noise(geometric, tmp_path):
    def misfits(distribution, mean):
        simulator = Simulator(pk.load(counted(tmp_path / distribution, distribution)))
        return find_misfits(simulator, np.full((20, 1), mean))

    assert not misfits("geometric", 4.0)
    assert "below the curve" in misfits("geometric", 40.0)[0].fault
    assert "as far off as the noise explains" in misfits("poisson", 4.0)[0].fault


def test_a_new_noise_is_offered_for_a_series(geometric, model):
    series = pd.DataFrame({"time": range(len(COUNTS)), "cases": COUNTS})
    problem = (
        pk.ProblemBuilder(model).add_series(series, "q", noise="geometric").estimate("q ~ uniform(0.1, 9)").build()
    )
    assert pk.simulate(problem).llh == pytest.approx(geometric_llh(1))


def test_a_noise_may_have_many_terms(geometric, tmp_path):
    family = NOISES["geometric"]
    family.terms = "log(1 + 1/({f})) * ({j} + 1)", "log(1 + ({f})) * ({j} + 1)"
    family.term_weights = staticmethod(lambda k, c, extras: ((k / 2, 1 / 2, k / 4, 1 / 4), 0.0))
    exported = pk.export(counted(tmp_path / "in"), "petab1", tmp_path / "out")
    assert pk.load(exported.path).measurements.values["measurement"].tolist() == COUNTS.tolist()
    assert pk.simulate(as_plain_petab(exported)).llh + exported.llh_offset == pytest.approx(geometric_llh(4))


def test_a_noise_without_a_standard_form_is_not_exported(geometric, tmp_path):
    NOISES["geometric"].terms = ()
    with pytest.raises(pk.InputError, match="cannot express the geometric of 'obs'"):
        pk.export(counted(tmp_path / "in"), "petab1", tmp_path / "out")


@pytest.fixture
def weibull():
    class Weibull(Density):
        name, line_names, parameters, support = "weibull", ("weibull",), ("shape", "scale"), (0.0, math.inf)

        def log_density(self, w):
            (shape, scale), w = self.values, max(w, 1e-150)
            power = (w / scale) ** shape
            value = math.log(shape / w) + shape * math.log(w / scale) - power
            return value, (shape - 1 - shape * power) / w, -(shape - 1) * (1 + shape * power) / w**2

        def law(self):
            return stats.weibull_min(self.values[0], scale=self.values[1])

        def formula(self, x):
            shape, scale = self.values
            return f"({x} / {scale})^{shape} - ({shape} - 1) * log({x})"


def with_prior(folder, version, kind, values):
    columns = "objectivePriorType|objectivePriorParameters" if version == 1 else "priorDistribution|priorParameters"
    return write_problem(
        folder,
        STILL,
        version,
        parameters=f"{PARAMETERS}|{columns}\np|lin|-5|5|0.3|1|{kind}|{values}",
        observables="observableId|observableFormula|noiseFormula\nobs|q|1",
    )


def with_line(model, line):
    series = pd.DataFrame({"time": [0], "value": [1], "sd": [1]})
    return pk.ProblemBuilder(model).add_series(series, "q", noise="normal").estimate(line)


@pytest.mark.parametrize("version", [1, 2])
def test_a_new_prior_is_read_checked_evaluated_and_exported(weibull, tmp_path, version):
    folder = with_prior(tmp_path / "in", version, "weibull", "2;0.5")
    law, row = stats.weibull_min(2, scale=0.5), pk.check(folder).priors.iloc[0]
    assert row["prior"] == "weibull(shape=2, scale=0.5) on [0, 5]"
    assert row[["lower", "median", "upper"]].tolist() == pytest.approx(law.ppf([0.025, 0.5, 0.975]))
    exported = pk.export(folder, f"petab{version}", tmp_path / "out")
    assert pk.simulate(exported.path).log_prior == pytest.approx(law.logpdf(0.3))
    assert "shape above 0" in pk.check(with_prior(folder, version, "weibull", "-2;5")).faults[0].message


def test_a_prior_without_a_formula_is_not_exported(weibull, tmp_path):
    del PRIORS["weibull"].formula
    with pytest.raises(pk.InputError, match="PEtab v1 has no weibull prior, which 'p' has"):
        pk.export(with_prior(tmp_path / "in", 1, "weibull", "2;5"), "petab1", tmp_path / "out")


@pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
def test_a_new_prior_can_be_given_in_one_line(weibull, model):
    problem = with_line(model, "p ~ weibull(2, scale=5)").build()
    assert pk.simulate(problem).log_prior == pytest.approx(stats.weibull_min(2, scale=5).logpdf(0.3))


def test_a_prior_may_have_three_values(tmp_path):
    law = stats.t(3, -1, 2)
    found = pk.simulate(with_prior(tmp_path, 2, "student-t", "3;-1;2")).log_prior
    assert found == pytest.approx(law.logpdf(0.3) - math.log(law.cdf(5) - law.cdf(-5)))
    assert "takes 3 values" in pk.check(with_prior(tmp_path, 2, "student-t", "3;2")).faults[0].message


def test_an_unknown_family_is_refused_with_the_known_ones(tmp_path):
    observable = pk.load(counted(tmp_path, "poisson")).observables["obs"]
    known = r"no noise 'geometric'\. There are: normal, laplace, binomial, poisson, negative-binomial, beta-binomial"
    with pytest.raises(pk.InputError, match=known):
        dataclasses.replace(observable, distribution="geometric")
    with pytest.raises(pk.InputError, match=known):
        make_noise("geometric", "lin", np.ones(1))
    with pytest.raises(pk.InputError, match=r"no prior 'weibull'\. There are: uniform, normal, .*rayleigh"):
        make_density(Prior("weibull", (2, 5)), "lin", 0, 1)
