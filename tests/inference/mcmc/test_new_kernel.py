"""A plain random walk, defined in this one file, gets all that the shipped samplers have."""

import json
import re
import subprocess
import sys
import time
from dataclasses import dataclass

import numpy as np
import pytest
from helpers import ROOT, Break, assert_same, breaking_at, free_problem, write_problem
from scipy import integrate, stats

import petabkit as pk
from petabkit.inference.mcmc import registry
from petabkit.inference.mcmc.protocols import Adaptation, Block, ChainState, Kernel, acceptance_probability
from petabkit.stored import Stored, stored

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


@dataclass(frozen=True)
class RandomWalk(Stored, Kernel):
    covariance: np.ndarray = stored("covariance")

    def advance(self, target, state, steps, deadline):
        """It never looks at the clock, which the driver must then do."""
        z, value, rng, draws, values = state.z, state.log_density, state.rng, [], []
        root = 2.38 * np.linalg.cholesky(self.covariance / target.size)
        for _ in range(steps):
            proposed = z + root @ rng.standard_normal(target.size)
            if rng.random() < acceptance_probability((found := target.log_density(proposed)) - value):
                z, value = proposed, found
            draws.append(z), values.append(value)
        return Block(np.array(draws), np.array(values), ChainState(z, value, rng))


@dataclass
class CovarianceAdaptation(Adaptation):
    name = "walk"
    kernel: RandomWalk = stored("kernel", RandomWalk)

    @classmethod
    def begin(cls, setup):
        return cls(RandomWalk(setup.modes[0].covariance))

    def refit(self, target, z, effective_draws):
        self.kernel = RandomWalk((self.kernel.covariance + np.cov(np.concatenate(z).T)) / 2)


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(registry, "SAMPLERS", dict(registry.SAMPLERS))
    registry.register("walk", CovarianceAdaptation)


@pytest.fixture
def problem(tmp_path):
    """a ~ Normal(0, 1), b ~ Normal(a, 0.3) and 10 / s² ~ χ²(10)."""
    parameters = ["a|lin|-8|8|0.5|normal|0;1", "b|lin|-10|10|0||", "s|log|0.01|100|1||"]
    return free_problem(tmp_path / "problem", parameters, {("b - a", "0.3"): [0], ("0", "s"): [1, -1] * 5})


def test_it_fits_to_the_true_posterior_and_gets_a_run_folder(problem, tmp_path):
    run = pk.fit(problem, tmp_path / "run", sampler="walk", ess=2000, starts=3, workers=1)
    assert run.converged and pk.load_run(run.path).record["kernel"] == "walk"
    a, b, s = run.draws.to_numpy().T
    for uniform in (stats.norm.cdf(a), stats.norm.cdf((b - a) / 0.3), stats.chi2.cdf(10 / s**2, 10)):
        assert stats.kstest(uniform, "uniform").statistic < 1.95 / 2000**0.5
        assert uniform.var() == pytest.approx(1 / 12, rel=0.07)
    assert "--chains 4" in (run.path / "report.html").read_text()


def test_it_resumes_from_any_checkpoint_and_on_other_workers_to_the_same_draws(problem, tmp_path, eager):
    settings, out = {"sampler": "walk", "seed": 2, "starts": 3}, tmp_path / "run"
    for stage, count in [("Warming", 2), ("Warming", 5), ("Sampling", 1)]:
        with pytest.raises(Break):
            pk.fit(problem, out, **settings, workers=1, resume=True, progress=breaking_at(stage, count))
    with np.load(out / "checkpoint.npz") as checkpoint:
        assert checkpoint["chains/adaptation/kernel/covariance"].shape == (3, 3)
    stages = []
    run = pk.fit(problem, out, resume=True, workers=2, progress=stages.append)
    assert not any(stage.startswith(("Optimising", "Warming")) for stage in stages)
    assert_same(run, pk.fit(problem, **settings, workers=1))


def test_the_time_limit_holds_for_it_and_costs_no_draw(problem, tmp_path):
    settings, now = {"sampler": "walk", "starts": 3, "workers": 1}, time.time
    with pytest.MonkeyPatch.context() as patch:

        def jump(status):
            if status.startswith("Warming"):
                patch.setattr(time, "time", lambda: now() + 5000)

        late = pk.fit(problem, tmp_path / "run", **settings, progress=jump)
    assert late.record["stopped_in"] == "warm-up" and not late.converged
    assert_same(pk.fit(problem, tmp_path / "run", resume=True, workers=1), pk.fit(problem, **settings))


def test_without_its_file_the_run_opens_and_resuming_says_what_is_missing(problem, tmp_path):
    run = pk.fit(problem, tmp_path / "run", sampler="walk", starts=3, workers=1)
    del registry.SAMPLERS["walk"]
    assert_same(pk.load_run(run.path), run)
    with pytest.raises(pk.InputError, match=r"cannot be resumed here\. There is no sampler 'walk'"):
        pk.fit(problem, run.path, resume=True)


def test_a_field_that_would_not_be_saved_is_refused(problem, tmp_path):
    @dataclass
    class Forgetful(CovarianceAdaptation):
        scale: float = 1.0

    registry.register("walk", Forgetful)
    with pytest.raises(NotImplementedError, match="scale would be lost"):
        pk.fit(problem, tmp_path / "run", sampler="walk", starts=3, workers=1)


def test_the_manuals_kernel_needs_only_to_be_put_into_the_package(tmp_path):
    """On a differential equation with one parameter, against quadrature."""
    blocks = re.findall(r"^```py\n(.*?)^```", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE | re.DOTALL)
    (tmp_path / "random_walk.py").write_text(next(block for block in blocks if "Adaptation" in block))
    program = (
        "import sys; from petabkit.inference import mcmc; mcmc.__path__.append(sys.argv.pop()); import petabkit.cli"
    )
    arguments = ["fit", write_problem(tmp_path / "p"), "--out", tmp_path / "run", "--sampler", "random-walk", "--json"]
    command = [sys.executable, "-c", f"{program}; petabkit.cli.main()", *arguments, "--ess", "2000", tmp_path]
    assert json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["converged"]
    k = np.geomspace(0.01, 10, 5000)
    density = stats.norm.pdf(6, 10 * np.exp(-k), 0.5) * stats.norm.pdf(3.5, 10 * np.exp(-2 * k), 0.5)
    below = integrate.cumulative_trapezoid(density, initial=0)
    found = pk.load_run(tmp_path / "run").summary.loc[0, ["lower", "median", "upper"]].to_numpy(dtype=float)
    assert np.interp(found, k, below / below[-1]) == pytest.approx([0.025, 0.5, 0.975], rel=0.03, abs=0.012)
