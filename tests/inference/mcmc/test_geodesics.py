"""Geodesic moves, on thin and curved posteriors whose marginals are known. All data are synthetic."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import free_problem
from scipy import stats

import petabkit as pk
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.population.geodesics import Geodesics, fit_surface
from petabkit.inference.storage.checkpoint import read_state
from petabkit.simulation.batch.engine import BatchEngine, LaneSettings
from petabkit.simulation.batch.posterior import BatchPosterior
from petabkit.simulation.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning", "ignore::RuntimeWarning")
ALONG = stats.truncexpon(4, loc=-2)
"""The law of a: the wave is thinner where a is high, and holds less there."""


def wave_problem(folder, sd):
    observed = {("(b - sin(2 * a)) * exp(a)", str(sd)): [0]}
    return pk.load(free_problem(folder, ["a|lin|-2|2|0||", "b|lin|-3|3|0||"], observed))


def on_wave(a, sd, rng):
    return np.column_stack([a, np.sin(2 * a) + rng.normal(0, sd, len(a)) * np.exp(-a)])


def across(u, sd):
    return (u[:, 1] - np.sin(2 * u[:, 0])) * np.exp(u[:, 0]) / sd


def followed(posterior, u, sd, trajectories, rng):
    geodesics = Geodesics(posterior, fit_surface(posterior, on_wave(rng.uniform(-2, 2, 200), sd, rng)))
    for _ in range(trajectories):
        u = geodesics.follow(u, rng.uniform(0.05, 0.5, len(u)), rng)[0]
    return u


@pytest.mark.parametrize("sd", [1e-5, 0.03])
def test_from_one_point_they_fill_a_wave_however_thin(tmp_path, sd):
    posterior, rng = BatchPosterior(Posterior(wave_problem(tmp_path, sd)), LaneSettings()), np.random.default_rng(0)
    u = followed(posterior, on_wave(np.ones(1500), sd, rng), sd, 20, rng)
    assert stats.kstest(u[:, 0], ALONG.cdf).pvalue > 1e-3 and stats.kstest(across(u, sd), "norm").pvalue > 1e-3


def test_they_are_exact_with_a_wrong_slope_of_the_volume(tmp_path):
    posterior, rng = BatchPosterior(Posterior(wave_problem(tmp_path, 1e-3)), LaneSettings()), np.random.default_rng(0)
    start = u = on_wave(ALONG.rvs(3000, rng), 1e-3, rng)
    geodesics = Geodesics(posterior, replace(fit_surface(posterior, u), tilts=np.array([[-3.0, 1.0], [2.0, -2.0]])))
    for _ in range(5):
        u = geodesics.follow(u, rng.uniform(0.05, 0.5, len(u)), rng)[0]
    assert np.corrcoef(start[:, 0], u[:, 0])[0, 1] < 0.7
    assert stats.kstest(u[:, 0], ALONG.cdf).pvalue > 1e-3 and stats.kstest(across(u, 1e-3), "norm").pvalue > 1e-3


def test_they_learn_the_slope_of_the_volume_from_their_errors(tmp_path):
    """Only the sum of six rates is known, so their shares are Dirichlet."""
    names, rng = "abcdef", np.random.default_rng(0)
    observed = {(" + ".join(names), "1e-4"): [1]}
    problem = pk.load(free_problem(tmp_path, [f"{name}|log10|1e-3|2|0.1|uniform|1e-3;2" for name in names], observed))
    posterior = BatchPosterior(Posterior(problem), LaneSettings())
    u = np.log10(1e-3 + (1 - 6e-3) * rng.dirichlet(np.ones(6), 1000))
    surface, refused = replace(fit_surface(posterior, u), tilts=np.full((2, 6), 3.0)), []
    for _ in range(6):
        geodesics = Geodesics(posterior, surface)
        u, chances = geodesics.follow(u, np.full(len(u), 0.1), rng)
        surface, refused = surface.retilted(geodesics.errors), [*refused, 1 - chances.mean()]
    assert refused[-1] < refused[0] / 3
    assert stats.kstest((10 ** u[:, 0] - 1e-3) / (1 - 6e-3), stats.beta(1, 5).cdf).pvalue > 1e-3


def test_they_neither_enter_nor_leave_a_place_where_the_engine_fails(tmp_path, monkeypatch):
    def failing(self, values, settings, solve=BatchEngine.solve):
        (outputs := solve(self, values, settings)).failed |= values[:, 0] > 0
        return outputs

    monkeypatch.setattr(BatchEngine, "solve", failing)
    posterior, rng = BatchPosterior(Posterior(wave_problem(tmp_path, 1e-3)), LaneSettings()), np.random.default_rng(0)
    start = on_wave(ALONG.rvs(3000, rng), 1e-3, rng)
    u, is_beyond = followed(posterior, start, 1e-3, 5, rng), start[:, 0] > 0
    assert (u[is_beyond] == start[is_beyond]).all() and (u[~is_beyond] != start[~is_beyond]).all()
    assert u[~is_beyond, 0].max() <= 0 and stats.kstest(u[:, 0], ALONG.cdf).pvalue > 1e-3


@pytest.mark.slow
def test_a_fit_that_takes_them_is_right_and_resumes_as_if_unbroken(tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "GEODESICS_FROM", 0)
    problem, seen = wave_problem(tmp_path / "p", 1e-4), []

    def interrupt(status):
        seen.append(status)
        if sum(item.startswith("Warming") for item in seen) == 8:
            raise KeyboardInterrupt

    whole = pk.fit(problem, tmp_path / "whole", ess=2000, workers=1)
    assert whole.converged and read_state(whole.path / "checkpoint.npz").chains.adaptation.kernel.proposals.surface
    assert stats.kstest(whole.draws["a"], ALONG.cdf).statistic < 1.95 / 2000**0.5
    assert across(whole.draws.to_numpy(), 1e-4).std() == pytest.approx(1, abs=0.05)
    monkeypatch.setattr("petabkit.inference.storage.checkpoint.SECONDS_BETWEEN_SAVES", 0)
    with pytest.raises(KeyboardInterrupt):
        pk.fit(problem, tmp_path / "broken", ess=2000, workers=1, progress=interrupt)
    assert pk.fit(problem, tmp_path / "broken", resume=True, workers=1).draws.equals(whole.draws)
