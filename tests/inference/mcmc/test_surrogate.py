"""The sampler for costly models, on a cheap problem whose posterior is known."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import as_if_costly, assert_banana, banana_problem, finite_gradient

import petabkit as pk
from petabkit.inference.mcmc.protocols import ChainState
from petabkit.inference.mcmc.surrogate.emulator import EmulatedPosterior, fit_emulator
from petabkit.inference.mcmc.target import target_of
from petabkit.inference.storage.checkpoint import read_state
from petabkit.simulation.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning", "ignore::RuntimeWarning")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("surrogate")
    with pytest.MonkeyPatch.context() as patch:
        as_if_costly(patch)
        return pk.fit(banana_problem(folder / "problem"), folder / "run", ess=1500, workers=1)


def test_centre_and_spread_are_the_true_ones(run):
    assert run.converged and run.record["kernel"] == "emulator"
    assert_banana(*run.draws.to_numpy().T, tolerance=4 / 1500**0.5)


def test_the_draws_are_exact_under_a_wrong_emulator_and_a_wrong_frame(run):
    posterior, chains = Posterior(run.problem), read_state(run.path / "checkpoint.npz").chains
    kernel, start, target = chains.adaptation.kernel, chains.states[0], target_of(posterior)
    emulator, ridge = kernel.emulator, kernel.ridge
    wrong = replace(
        kernel,
        emulator=replace(emulator, mean=emulator.mean + 0.06, prior=0.6 * emulator.prior),
        ridge=replace(ridge, roots=ridge.roots * np.geomspace(0.7, 1.4, len(ridge.roots))[:, None, None]),
    )
    block = wrong.advance(target, ChainState(start.z, start.log_density, np.random.default_rng(1)), 6000, np.inf)
    assert block.acceptance.mean() < 0.8
    assert_banana(*posterior.priors.to_linear(target.to_bounded(block.z)).T, tolerance=4 / 700**0.5)


@pytest.mark.parametrize("with_network", [False, True])
def test_the_emulator_follows_the_density_and_its_gradient_is_its_own(run, with_network):
    posterior = Posterior(run.problem)
    responses = read_state(run.path / "checkpoint.npz").chains.adaptation.kernel.emulator.responses
    points = posterior.priors.to_scaled(run.draws.to_numpy()[::5][:600])
    true, outputs = zip(*map(posterior.evaluate, points), strict=True)
    linked = np.array([responses.linked(item) for item in outputs])
    emulated = EmulatedPosterior(
        fit_emulator(posterior, responses, points, linked, np.ones(len(points)), 0, with_network), posterior
    )
    assert np.std([emulated.log_density(u) for u in points] - np.array(true)) < 0.2
    assert emulated.gradient(points[7]) == pytest.approx(
        finite_gradient(emulated.log_density, points[7], 1e-7), rel=1e-3, abs=1e-4
    )
