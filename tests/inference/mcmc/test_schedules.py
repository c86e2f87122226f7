"""The rules of the manual for the ends of warm-up and of sampling, on kernels whose mixing is known."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from scipy.signal import lfilter

from petabkit.inference.diagnostics.convergence import mixing
from petabkit.inference.mcmc.chains import Chains
from petabkit.inference.mcmc.driver import drive
from petabkit.inference.mcmc.protocols import Adaptation, Block, ChainState
from petabkit.inference.mcmc.schedules import FixedLength, UntilConverged, WarmUp
from petabkit.inference.mcmc.target import Target

TARGET = Target(lambda u: -0.5 * u @ u, np.full(3, -np.inf), np.full(3, np.inf))


@dataclass(frozen=True)
class Autoregression:
    """Its ESS per draw is (1 - rho) / (1 + rho)."""

    rho: float

    def advance(self, target, state, steps, deadline):
        noise = (1 - self.rho**2) ** 0.5 * state.rng.standard_normal((steps, 3))
        z = lfilter([1], [1, -self.rho], noise, axis=0, zi=self.rho * state.z[None])[0]
        return Block(z, np.zeros(steps), ChainState(z[-1], 0.0, state.rng))


@dataclass
class Scripted(Adaptation):
    """After each window it takes the next of ``rhos``, and on freezing the next of ``frozen``, if any is left."""

    rhos: list[float]
    frozen: list[float] = field(default_factory=list)
    trained_after: int = 0
    windows: list[int] = field(default_factory=list)
    first_window = 500

    @classmethod
    def begin(cls, setup):
        raise NotImplementedError

    def __post_init__(self):
        self.kernel = Autoregression(self.rhos[min(len(self.windows), len(self.rhos) - 1)])

    def refit(self, target, z, effective_draws):
        self.windows.append(z.shape[1])
        self.__post_init__()

    def is_trained(self):
        return len(self.windows) >= self.trained_after

    def freeze(self):
        self.kernel = Autoregression(self.frozen.pop(0)) if self.frozen else self.kernel


def run(adaptation, schedule):
    states = [ChainState(np.full(3, chain - 1.5), 0.0, np.random.default_rng(chain)) for chain in range(4)]
    chains = Chains(adaptation, states)
    assert drive(chains, schedule, TARGET)
    return chains


def test_windows_grow_and_there_are_at_least_four():
    chains = run(Scripted([0.0]), WarmUp(400))
    assert chains.adaptation.windows == [500, 700, 979, 1370] and chains.warmup_steps == 3549 and chains.is_frozen


def test_warm_up_waits_for_the_adaptation():
    assert len(run(Scripted([0.0], trained_after=6), WarmUp(400)).adaptation.windows) == 6


def test_warm_up_goes_on_while_the_chains_disagree():
    chains = run(Scripted([1 - 1e-6]), schedule := WarmUp(400, most_steps=8000))
    assert chains.warmup_steps == 8000 and not schedule.is_warm


@pytest.mark.parametrize(("ess", "windows"), [(400, 4), (1e6, 7)])
def test_an_improving_kernel_is_adapted_only_for_as_long_as_that_pays(ess, windows):
    assert len(run(Scripted([0.9, 0.8, 0.7, 0.5, 0.3, 0.0]), WarmUp(ess)).adaptation.windows) == windows


def test_sampling_ends_soon_after_the_ess_is_reached():
    chains = run(Scripted([0.5]), UntilConverged(8000))
    assert mixing(chains.trace.z).meets(8000) and 0.9 < 4 * chains.trace.steps / 3 / 8000 < 1.5


def test_the_draws_of_a_kernel_that_breaks_its_promise_become_warm_up():
    chains = run(Scripted([0.0], frozen=[1 - 1e-6]), UntilConverged(400))
    assert len(chains.adaptation.windows) == 6 and chains.adaptation.windows[4] >= 3 * 3549
    assert chains.warmup_steps == sum(chains.adaptation.windows)
    assert chains.trace.z.std(axis=1) == pytest.approx(np.ones((4, 3)), abs=0.15)


def test_a_fixed_length_drops_its_burn_in_and_refits_nothing():
    chains = run(Scripted([0.0]), FixedLength(1200, 2500, np.inf))
    assert chains.trace.z.shape == (4, 2500, 3) and chains.warmup_steps == 1200 and not chains.adaptation.windows
