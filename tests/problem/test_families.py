"""A new family is one class: each is defined here, and no file of the package knows of it."""

import dataclasses
import math

import numpy as np
import pandas as pd
import pytest
from helpers import STILL, edit, finite_gradient, write_problem
from scipy import special, stats

import petabkit as pk
from petabkit.inference.diagnostics.misfit import find_misfits
from petabkit.problem.building.new_data import with_new_data
from petabkit.problem.definition import Prior
from petabkit.problem.densities import PRIORS, Density, finite_number
from petabkit.problem.noise import NOISES, CountNoise, make_noise
from petabkit.problem.noise.families import Normal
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


def test_lognormal_noise_for_a_series_is_one_more_spelling_of_the_normal(model, monkeypatch):
    monkeypatch.setattr(Normal, "series_names", (*Normal.series_names, ("lognormal", "log")))
    builder = pk.ProblemBuilder(model).estimate("q ~ uniform(0.1, 9)")
    builder.add_series(pd.DataFrame({"time": [0, 1], "value": [0.5, 3]}), "q", noise="lognormal", noise_formula="0.4")
    assert pk.simulate(builder.build()).llh == pytest.approx(stats.lognorm(0.4).logpdf([0.5, 3]).sum())


def test_a_noise_with_further_data_and_many_terms_is_one_class_too(model, tmp_path):
    class BetaBinomial(CountNoise):
        name, parameter, survey_formula, is_probability = "beta-binomial", "concentration", "concentration", True
        survey_values = staticmethod(lambda positive, tested: (positive, math.nan))
        terms = "log(({c} + {j})/({c}*({f}) + {j}))", "log(({c} + {j})/({c}*(1 - ({f})) + {j}))"

        def unit(self, s):
            return self.extras["tested"].to_numpy(int)

        def law(self, y, s):
            return stats.betabinom(self.unit(s), y * s, (1 - y) * s)

        def score(self, y, s):
            k, n, psi = self.measured, self.unit(s), special.digamma
            of_a, of_b = psi(k + y * s) - psi(y * s), psi(n - k + (1 - y) * s) - psi((1 - y) * s)
            return s * (of_a - of_b), y * of_a + (1 - y) * of_b + psi(s) - psi(n + s)

        @staticmethod
        def term_weights(k, c, extras):
            n = int(extras["tested"])
            weights = [float(j < count) for j in range(n) for count in (k, n - k)]
            return weights, math.log(
                special.comb(n, k) * special.poch(c, k) * special.poch(c, n - k) / special.poch(c, n)
            )

    survey = pd.DataFrame({"time": [0, 1, 2], "tested": [5, 3, 4], "positive": [2, 0, 4]})
    builder = pk.ProblemBuilder(model).add_survey(survey, "p", noise="beta-binomial").set("concentration", 6)
    problem = builder.estimate("p ~ uniform(0.01, 0.99)").build()
    expected = stats.betabinom.logpmf(survey["positive"], survey["tested"], 0.3 * 6, 0.7 * 6).sum()
    table = problem.measurements
    assert pk.simulate(problem).llh == pytest.approx(expected)
    assert with_new_data(problem, survey).held_out.rows() == table.rows()
    exported = pk.export(problem, "petab1", tmp_path / "out")
    assert pk.load(exported.path).measurements.rows() == table.rows()
    assert pk.simulate(as_plain_petab(exported)).llh + exported.llh_offset == pytest.approx(expected)


def test_a_noise_without_a_standard_form_is_not_exported(geometric, tmp_path):
    NOISES["geometric"].terms = ()
    with pytest.raises(pk.InputError, match="cannot express the geometric of 'obs'"):
        pk.export(counted(tmp_path / "in"), "petab1", tmp_path / "out")


@pytest.fixture
def beta():
    class Beta(Density):
        name, line_names, parameters, support = "beta", ("beta",), ("a", "b"), (0.0, 1.0)

        def log_density(self, w):
            (a, b), w = self.values, min(max(w, 1e-150), 1 - 1e-16)
            value = (a - 1) * math.log(w) + (b - 1) * math.log1p(-w) - special.betaln(a, b)
            return value, (a - 1) / w - (b - 1) / (1 - w), -(a - 1) / w**2 - (b - 1) / (1 - w) ** 2

        def law(self):
            return stats.beta(*self.values)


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
def test_a_new_prior_is_read_checked_and_evaluated(beta, tmp_path, version):
    law, row = stats.beta(2, 5), pk.check(with_prior(tmp_path, version, "beta", "2;5")).priors.iloc[0]
    assert row["prior"] == "beta(2, 5) on [0, 1]"
    assert row[["lower", "median", "upper"]].tolist() == pytest.approx(law.ppf([0.025, 0.5, 0.975]))
    assert pk.simulate(tmp_path).log_prior == pytest.approx(law.logpdf(0.3))
    with pytest.raises(pk.InputError, match=f"PEtab v{version} has no beta prior"):
        pk.export(tmp_path, f"petab{version}", tmp_path / "out")
    assert "shape above 0" in pk.check(with_prior(tmp_path, version, "beta", "-2;5")).faults[0].message


def test_a_new_prior_can_be_given_in_one_line(beta, model):
    with pytest.warns(pk.PetabkitWarning, match="PEtab v1 has no beta prior"):
        problem = with_line(model, "p ~ beta(2, 5)").build()
    assert (problem.estimated[0].lower, problem.estimated[0].upper) == (0, 1)
    assert pk.simulate(problem).log_prior == pytest.approx(stats.beta(2, 5).logpdf(0.3))


def test_a_prior_may_have_three_values(tmp_path):
    class Student(Density):
        name, line_names, parameters = "student", ("student",), ("degrees of freedom", "location", "scale")

        def log_density(self, w):
            freedom, location, scale = self.values
            gap, spread = w - location, freedom * scale**2 + (w - location) ** 2
            slope = -(freedom + 1) * gap / spread
            return self.law().logpdf(w), slope, -(freedom + 1) * (spread - 2 * gap**2) / spread**2

        def law(self):
            return stats.t(*self.values)

    law = stats.t(3, -1, 2)
    found = pk.simulate(with_prior(tmp_path, 2, "student", "3;-1;2")).log_prior
    assert found == pytest.approx(law.logpdf(0.3) - math.log(law.cdf(5) - law.cdf(-5)))
    assert "takes 3 values" in pk.check(with_prior(tmp_path, 2, "student", "3;2")).faults[0].message


def test_a_family_decides_how_its_line_is_spelled(model, tmp_path):
    class Exponential(PRIORS["exponential"]):
        line_names = ("exponential",)

        @classmethod
        def line_values(cls, arguments):
            key, _, text = arguments[0].partition("=")
            if key not in ("rate", "mean"):
                raise ValueError("say rate= or mean=.")
            return (finite_number(text) ** (-1 if key == "rate" else 1),)

    with pytest.raises(pk.InputError, match="say rate= or mean="):
        with_line(model, "p ~ exponential(5)")
    with pytest.warns(pk.PetabkitWarning, match="PEtab v1 has no exponential prior"):
        problem = with_line(model, "p ~ exponential(rate=5)").build()
    exported = pk.export(problem, "petab2", tmp_path / "out")
    assert pk.simulate(exported.path).log_prior == pytest.approx(stats.expon(scale=0.2).logpdf(0.3))


def test_an_unknown_family_is_refused_with_the_known_ones(tmp_path):
    observable = pk.load(counted(tmp_path, "poisson")).observables["obs"]
    known = r"no noise 'geometric'\. There are: normal, laplace, binomial, poisson, negative-binomial\."
    with pytest.raises(pk.InputError, match=known):
        dataclasses.replace(observable, distribution="geometric")
    with pytest.raises(pk.InputError, match=known):
        make_noise("geometric", "lin", np.ones(1))
    with pytest.raises(pk.InputError, match=r"no prior 'beta'\. There are: uniform, normal, .*rayleigh"):
        make_density(Prior("beta", (2, 5)), "lin", 0, 1)
