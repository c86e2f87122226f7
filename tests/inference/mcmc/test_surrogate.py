"""The sampler for costly models, on a cheap problem whose posterior is known."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import as_if_costly, banana_problem, finite_gradient
from scipy import stats

import petabkit as pk
from petabkit.inference.mcmc.surrogate.emulator import Emulated, fitted
from petabkit.inference.mcmc.surrogate.kernel import glide
from petabkit.inference.mcmc.target import target_of
from petabkit.inference.mcmc.transport.kernel import ChainState
from petabkit.inference.storage.checkpoint import read_state
from petabkit.simulation.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning", "ignore::RuntimeWarning")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("glide")
    with pytest.MonkeyPatch.context() as patch:
        as_if_costly(patch)
        return pk.fit(banana_problem(folder / "problem"), folder / "run", ess=1500, workers=1)


def assert_true_posterior(a, b, c, d, s, tolerance):
    uniforms = [
        *map(stats.norm.cdf, (a, (b - a**2) / 0.1, np.log(d) / 0.5)),
        c,
        stats.chi2.cdf(10 / s**2, 10),
    ]
    levels = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
    for values in uniforms:
        errors = np.abs(np.quantile(values, levels) - levels) / np.sqrt(levels * (1 - levels))
        assert errors.max() < tolerance


def test_centre_and_spread_are_the_true_ones(run):
    assert run.converged and run.record["kernel"] == "emulator"
    assert_true_posterior(*run.draws.to_numpy().T, tolerance=4 / 1500**0.5)


def test_the_draws_are_exact_under_a_wrong_emulator_and_a_wrong_frame(run):
    posterior, chains = Posterior(run.problem), read_state(run.path / "checkpoint.npz").chains
    kernel, start, target = chains.adapter.kernel, chains.states[0], target_of(posterior)
    emulator, spine = kernel.emulator, kernel.spine
    wrong = replace(
        kernel,
        emulator=replace(emulator, mean=emulator.mean + 0.06, prior=0.6 * emulator.prior),
        spine=replace(spine, roots=spine.roots * np.geomspace(0.7, 1.4, len(spine.roots))[:, None, None]),
    )
    block = glide(
        posterior, target, ChainState(start.z, start.log_density, np.random.default_rng(1)), wrong, 6000, np.inf
    )
    assert block.acceptance.mean() < 0.8
    assert_true_posterior(*posterior.priors.to_linear(target.to_bounded(block.z)).T, tolerance=4 / 700**0.5)


@pytest.mark.parametrize("hinged", [False, True])
def test_the_emulator_follows_the_density_and_its_gradient_is_its_own(run, hinged):
    posterior = Posterior(run.problem)
    outline = read_state(run.path / "checkpoint.npz").chains.adapter.kernel.emulator.outline
    points = posterior.priors.to_scaled(run.draws.to_numpy()[::5][:600])
    true, outputs = zip(*map(posterior.evaluate, points), strict=True)
    linked = np.array([outline.linked(item) for item in outputs])
    emulated = Emulated(fitted(posterior, outline, points, linked, np.ones(len(points)), 0, hinged), posterior)
    assert np.std([emulated.log_density(u) for u in points] - np.array(true)) < 0.2
    assert emulated.gradient(points[7]) == pytest.approx(
        finite_gradient(emulated.log_density, points[7], 1e-7), rel=1e-3, abs=1e-4
    )
