"""Walkers in modes of no or little mass, whose true weights are known. All data are synthetic."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import free_problem
from scipy import stats

import petabkit as pk
from petabkit.inference.mcmc.population import moves, tuning
from petabkit.inference.mcmc.population.geodesics import fit_surface
from petabkit.inference.mcmc.population.starting import Beginning
from petabkit.inference.mcmc.population.strays import apart_in, light_shares
from petabkit.inference.mcmc.target import target_of
from petabkit.inference.storage.checkpoint import read_state
from petabkit.simulation.batch.engine import LaneSettings
from petabkit.simulation.batch.posterior import BatchPosterior
from petabkit.simulation.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning", "ignore::RuntimeWarning")


def test_only_walkers_in_a_mode_without_mass_rejoin_the_others(tmp_path, monkeypatch):
    """At a = 3 the density is lower than at -3 by 16, but only since the mode is wider in b. At 9 it has no mass."""
    monkeypatch.setattr(tuning, "GEODESICS_FROM", 0)
    observed = {("cos(a * 0.5236)", "0.01"): [0], ("b", "piecewise(1e-7, a < 0, 1)"): [0]}
    observed["piecewise(7, a > 6, 0)", "1"] = [0]
    problem = pk.load(free_problem(tmp_path / "p", ["a|lin|-6|12|3||", "b|lin|-5|5|0||"], observed))
    chains = read_state(pk.fit(problem, tmp_path / "run", workers=1).path / "checkpoint.npz").chains
    u = np.zeros(chains.adaptation.starts.shape)
    u[..., 0], u[:, :4, 0], u[0, -2:, 0] = -3, 3, 9
    states = [replace(item, z=own) for item, own in zip(chains.states, u, strict=True)]
    found = chains.adaptation.without_strays(target_of(Posterior(problem)), states, u.repeat(8, axis=1))
    after = np.array([item.z for item in found])
    assert ((after != u).any(axis=2) == (u[..., 0] == 9)).all() and after.max() == 3


def two_modes(folder, odds, wall=5):
    """At a = -3 and 3, with these odds on the second. In the first, b is free only within the wall."""
    misfit = math.sqrt(-2 * math.log(odds * wall / 5))
    observed = {("a * a", "0.01"): [9], (f"piecewise({misfit}, a > 0, 100, abs(b) > {wall}, 0)", "1"): [0]}
    return pk.load(free_problem(folder, ["a|lin|-6|6|-3||", "b|lin|-5|5|0||"], observed))


def shares_of(problem, draws):
    posterior = BatchPosterior(Posterior(problem), LaneSettings())
    return light_shares(posterior, draws, fit_surface(posterior, draws[:, 0]).floors)


def independent_draws(in_second, wall=5):
    rng = np.random.default_rng(0)
    draws = np.stack([rng.normal(3, 0.01 / 6, (64, 96)), rng.uniform(-5, 5, (64, 96))], axis=2)
    draws[in_second:] *= -1, wall / 5
    return draws


@pytest.mark.parametrize("in_second", [1, 6, 50])
def test_a_light_mode_is_weighed_however_many_walkers_it_has(tmp_path, in_second):
    shares = shares_of(two_modes(tmp_path, 5e-4), independent_draws(in_second))
    assert shares[:in_second] == pytest.approx(5e-4, rel=0.5) and np.isnan(shares[in_second:]).all()


@pytest.mark.parametrize(("odds", "wall"), [(0.01, 5), (0.9, 5), (0.5, 0.005)])
def test_a_mode_that_matters_keeps_its_walkers(tmp_path, odds, wall):
    """With the near wall, the second mode is 2,000 times lower, and no curvature shows that it is wider."""
    assert np.isnan(shares_of(two_modes(tmp_path, odds, wall), independent_draws(6, wall))).all()


def test_no_mode_is_weighed_against_walkers_that_have_not_mixed(tmp_path):
    draws = np.sort(independent_draws(6), axis=1)
    assert np.isnan(shares_of(two_modes(tmp_path, 5e-4), draws)).all()


def test_walkers_are_apart_only_if_none_crosses_the_gap():
    draws = independent_draws(1)
    assert apart_in(draws) == 0 and apart_in(draws[..., ::-1]) == 1 and apart_in(draws[1:]) is None
    draws[0, -1] = draws[1, -1]
    assert apart_in(draws) is None


def test_short_runs_of_many_parameters_are_not_apart_by_chance():
    rng = np.random.default_rng(0)
    assert all(apart_in(rng.standard_t(2, (32, 8, 100))) is None for _ in range(200))


@pytest.fixture
def no_crossing(monkeypatch):
    """As where the mixture is poor. One walker of all begins in the second mode."""

    def walkers(self, *arguments, walkers=Beginning.walkers):
        starts, proposals = walkers(self, *arguments)
        starts[..., 0], starts[0, 0, 0] = -3, 3
        return starts, proposals

    def put(self, which, u, *values, put=moves.Walkers.put):
        put(self, which & ((self.beta < 1) | (u[:, 0] * self.u[:, 0] > 0)), u, *values)

    monkeypatch.setattr(Beginning, "walkers", walkers)
    monkeypatch.setattr(moves.Walkers, "put", put)
    monkeypatch.setattr(moves.Walkers, "_independence", lambda self, repeats: None)


def test_a_fit_leaves_out_a_light_mode_that_it_cannot_reach_and_says_so(tmp_path, no_crossing):
    run = pk.fit(two_modes(tmp_path, 5e-4), workers=1)
    assert run.converged and run.draws["a"].max() < 0
    assert stats.kstest(run.draws["b"], stats.uniform(-5, 10).cdf).statistic < 0.06
    (said,) = (item for item in run.warnings if "left out a separate mode" in item)
    assert 0.02 < float(said.split("holds ")[1].split("%")[0]) < 0.1


@pytest.mark.slow
def test_one_walker_in_a_heavy_mode_that_no_other_reaches_is_no_convergence(tmp_path, no_crossing):
    """R-hat and ESS would pass, with 1% of the draws where 47% belong."""
    run = pk.fit(two_modes(tmp_path, 0.9), workers=1, max_time=20)
    assert not run.converged and "never met the others in a" in run.verdict and run.record["apart_in"] == "a"
