"""The default sampler on problems whose posterior and evidence are known. All data are synthetic."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pypesto.sample
import pytest
from helpers import assert_banana, banana_problem, free_problem, normal_mean_problem, write_problem
from scipy import stats

import petabkit as pk
from petabkit.inference import lane_stages
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.population.coordinates import Coordinates
from petabkit.inference.mcmc.population.fitting import Sample
from petabkit.inference.mcmc.population.geodesics import fit_surface
from petabkit.inference.mcmc.population.learning import proposals_for
from petabkit.inference.mcmc.population.moves import Walkers
from petabkit.inference.mcmc.population.schedule import drifts
from petabkit.inference.storage.checkpoint import read_state
from petabkit.simulation.batch.engine import BatchEngine, LaneSettings
from petabkit.simulation.batch.posterior import BatchPosterior
from petabkit.simulation.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning", "ignore::RuntimeWarning")
LEVELS = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
MEAN, SD = 3.6 / 3.25, 3.25**-0.5
"""Of the posterior of ``normal_mean_problem``."""


def assert_uniform(values, ess):
    assert (np.abs(np.quantile(values, LEVELS) - LEVELS) < 4 * np.sqrt(LEVELS * (1 - LEVELS) / ess)).all()


def assert_evidence(run, truth, most_error=0.03):
    assert abs(run.record["log_evidence"] - truth) < 4 * run.record["log_evidence_se"] < 4 * most_error


def spoil(monkeypatch, change):
    """``change`` is given the engine's outputs and the values of the parameters."""
    solve = BatchEngine.solve

    def wrong(self, values, settings):
        change(outputs := solve(self, values, settings), values)
        return outputs

    monkeypatch.setattr(BatchEngine, "solve", wrong)


def shifted(outputs, values):
    outputs.observable += 0.3


def hiding_a_tail(outputs, values):
    outputs.observable += 50 * (values[:, 0] > 1.7)


def failing_in_a_tail(outputs, values):
    outputs.failed |= values[:, 0] > 1.7


def test_a_curved_posterior_with_bounds_and_its_evidence(tmp_path):
    run = pk.fit(banana_problem(tmp_path), ess=4000, workers=1)
    assert run.converged and (run.record["kernel"], run.record["engine"]) == ("population", "batch")
    assert_banana(*run.draws.to_numpy().T, tolerance=4 / 4000**0.5)
    # b integrates to 1 over its range of 75, and s gives a gamma function over its own.
    assert_evidence(run, -math.log(75 * math.log(1e4) * 2) - 5 * math.log(10 * math.pi) + math.lgamma(5))


@pytest.mark.parametrize("engine", ["auto", "amici"])
def test_the_evidence_of_a_conjugate_model(tmp_path, engine):
    run = pk.fit(normal_mean_problem(tmp_path), workers=1, engine=engine)
    assert_evidence(run, stats.multivariate_normal(cov=4 + np.eye(3)).logpdf([1.2, 0.4, 2.0]))
    assert (run.record["batch_simulations"] == 0) == (run.record["engine"] == "amici") == (engine == "amici")


@pytest.mark.parametrize("change", [shifted, failing_in_a_tail])
def test_amici_corrects_an_engine_that_is_wrong(tmp_path, monkeypatch, change):
    """Even when nothing compares the two beforehand."""
    spoil(monkeypatch, change)
    monkeypatch.setattr(lane_stages, "audit", lambda *_: None)
    run = pk.fit(normal_mean_problem(tmp_path), ess=3000, workers=1)
    assert run.converged and run.record["kernel"] == "population"
    assert_uniform(stats.norm.cdf(p := run.draws["p"].to_numpy(), MEAN, SD), 3000)
    assert np.ptp(run.log_density.to_numpy().ravel() - stats.norm.logpdf(p, MEAN, SD)) < 1e-9
    assert_evidence(run, stats.multivariate_normal(cov=4 + np.eye(3)).logpdf([1.2, 0.4, 2.0]))


@pytest.mark.parametrize("change", [shifted, hiding_a_tail])
def test_an_engine_that_is_far_off_is_set_aside(tmp_path, monkeypatch, change):
    spoil(monkeypatch, change)
    run = pk.fit(normal_mean_problem(tmp_path), ess=3000, workers=1)
    assert run.converged and run.record["engine"] == "amici" and "differs from AMICI's" in run.record["engine_reason"]
    assert_uniform(stats.norm.cdf(run.draws["p"], MEAN, SD), 3000)


def test_optimize_sets_a_wrong_engine_aside_too(tmp_path, monkeypatch):
    spoil(monkeypatch, lambda outputs, values: np.multiply(outputs.noise, 3, out=outputs.noise))
    result = pk.optimize(normal_mean_problem(tmp_path), starts=4, workers=1)
    assert result.record["engine"] == "amici" and result.best["p"] == pytest.approx(MEAN, abs=1e-5)


def test_a_model_that_the_engine_cannot_serve_takes_the_amici_path(tmp_path):
    model = "compartment V = 1; species A in V = 10; k = 1; at (time > 1.5): V = 2"
    observables = "observableId|observableFormula|noiseFormula\nobs|k * A|0.5"
    run = pk.fit(write_problem(tmp_path, model, observables=observables), workers=1)
    assert run.converged and run.record["engine"] == "amici" and "compartment" in run.record["engine_reason"]
    assert run.draws["k"].median() == pytest.approx(77.5 / 125, abs=0.01)


@pytest.mark.parametrize(("engine", "seed"), [("auto", 1), ("auto", 2), ("auto", 3), ("amici", 1)])
def test_seven_modes_get_equal_weights(tmp_path, engine, seed):
    observed = {(f"sin({time} * w)", "0.2"): [math.sin(time)] for time in range(1, 9)}
    run = pk.fit(free_problem(tmp_path, ["w|lin|0|40|3||"], observed), seed=seed, ess=2000, workers=1, engine=engine)
    shares = np.bincount(np.rint((run.draws["w"] - 1) / (2 * math.pi)).astype(int), minlength=7) / len(run.draws)
    assert run.converged and shares == pytest.approx(np.full(7, 1 / 7), abs=0.03)


def test_a_narrow_mode_is_weighed_against_a_wide_one(tmp_path):
    """In four dimensions the prior's draws miss the narrow one, which holds 30%. The optimiser does not."""
    names, parts = "abcd", []
    for weight, centre, sd in ((0.7, -2, 1), (0.3, 4, 0.03)):
        squares = " + ".join(f"({name} - {centre})^2" for name in names)
        parts.append(f"{weight / sd**4} * exp(-({squares}) / {2 * sd**2})")
    formula = f"sqrt(2 * (20 - ln({' + '.join(parts)})))"
    run = pk.fit(
        free_problem(tmp_path, [f"{x}|lin|-10|10|4||" for x in names], {(formula, "1"): [0]}), ess=2000, workers=1
    )
    assert run.converged and (run.draws.min(axis=1) > 3).mean() == pytest.approx(0.3, abs=0.04)
    assert_evidence(run, 1.5 * math.log(2 * math.pi) - 20 - 4 * math.log(20))


VALUES = np.array([-1.1, 0.3, 0.8, 1.9, -0.2, 0.1, 2.4, -0.7, 1.0])


def pooled_problem(folder):
    (folder / "flat.ant").write_text("level = 0")
    builder, table = pk.ProblemBuilder(folder / "flat.ant"), pd.DataFrame({"time": 0, "site": list("ABCDEFGHI")})
    builder.add_series(table.assign(value=VALUES), "level", noise="normal", noise_formula="0.6")
    return builder.estimate("level ~ normal(0, 1)").pool("level").estimate("level_spread ~ halfnormal(sd=1)").build()


def pooled_draws(names, count, rng):
    """Exact ones: the spread from a grid, and the rest from their normal laws given it."""
    grid = np.linspace(0.001, 5, 4000)
    laws = (stats.multivariate_normal(cov=1 + (item**2 + 0.36) * np.eye(9)) for item in grid)
    weights = np.array([law.pdf(VALUES) for law in laws]) * np.exp(-(grid**2) / 2)
    spread = np.interp(rng.random(count), weights.cumsum() / weights.sum(), grid)
    precision = 1 + 9 / (total := spread**2 + 0.36)
    centre = rng.normal(VALUES.sum() / total / precision, precision**-0.5)
    offsets = rng.normal(np.subtract.outer(VALUES, centre) * spread / total, np.sqrt(0.36 / total))
    columns = {f"level_offset_{site}": row for site, row in zip("ABCDEFGHI", offsets, strict=True)}
    return pd.DataFrame(columns | {"level_centre": centre, "level_spread": spread})[names].to_numpy()


@pytest.mark.parametrize("kind", range(tuning.MOVES))
def test_each_move_alone_keeps_the_posterior_under_a_poor_proposal(tmp_path, kind):
    problem, rng = pooled_problem(tmp_path), np.random.default_rng(kind)
    posterior = BatchPosterior(Posterior(problem), LaneSettings())
    start, other, truth = (pooled_draws(problem.parameter_ids, count, rng) for count in (3000, 2000, 20_000))
    sample = Sample(Coordinates.of(posterior), 0.85 * other + 0.1)
    walkers = Walkers(posterior, start, rng)
    proposals = proposals_for(sample.fit(sample.fit(None, 1), 2, 2, rng), other, None)
    walkers.use(replace(proposals, surface=fit_surface(posterior, 0.85 * other + 0.1)), records=False)
    walkers.move([kind] * (2 if kind == tuning.GEODESIC else 25))
    assert (walkers.u != start).any(axis=1).mean() > 0.8
    assert walkers.log_prior + walkers.log_likelihood == pytest.approx(posterior.log_objectives(walkers.u, True))
    for ours, exact in zip(walkers.u.T, truth.T, strict=True):
        assert stats.ks_2samp(ours, exact).pvalue > 1e-4
    densities = (posterior.log_objectives(u, True) for u in (walkers.u, truth))
    assert stats.ks_2samp(*densities).pvalue > 1e-4


def test_a_mixture_gives_the_same_points_in_pieces(tmp_path, monkeypatch):
    problem, rng = pooled_problem(tmp_path), np.random.default_rng(0)
    coordinates = Coordinates.of(BatchPosterior(Posterior(problem), LaneSettings()))
    mixture = Sample(coordinates, pooled_draws(problem.parameter_ids, 2000, rng)).fit(None, 2, 2, rng)
    whole = mixture.draw(101, np.random.default_rng(1))
    monkeypatch.setattr("petabkit.inference.mcmc.population.mixture._MOST_ENTRIES", 2000)
    assert mixture.count == 2 and mixture.draw(101, np.random.default_rng(1)) == pytest.approx(whole, nan_ok=True)


def test_walkers_that_all_drift_are_seen_although_the_chains_agree(tmp_path):
    run = pk.fit(normal_mean_problem(tmp_path / "p"), tmp_path / "run", workers=1)
    chains = read_state(run.path / "checkpoint.npz").chains
    assert not drifts(chains)
    draws = np.concatenate(chains.current.pieces, axis=1)
    draws[..., 0] += np.linspace(0, SD, draws.shape[1])[:, None]
    assert drifts(replace(chains, current=replace(chains.current, pieces=[draws])))


def test_it_is_a_sampler_for_pypesto(tmp_path):
    problem, sampler = pk.to_pypesto(banana_problem(tmp_path)), pk.TransportMetropolisSampler({"seed": 1})
    first = pypesto.sample.sample(problem, 1000, sampler, x0=np.array([0.5, 0.3, 0.5, 0, 0])).sample_result.trace_x
    sampler.sample(4000)
    found = sampler.get_samples()
    assert found.trace_x.shape == (1, 5000, 5) and (found.trace_x[:, :1000] == first).all()
    assert found.trace_neglogpost[0, ::500] == pytest.approx(list(map(problem.objective, found.trace_x[0, ::500])))
    a, b, c, d, s = found.trace_x[0].T
    assert_banana(a, b, c, np.exp(d), np.exp(s), tolerance=4 / 2500**0.5)


@pytest.mark.slow
def test_a_model_that_slides_along_a_threshold_is_left_to_amici(tmp_path):
    model = "x' = piecewise(k, x < 1, -k); x = 0; k = 1"
    observables = "observableId|observableFormula|noiseFormula\nobs|x|0.1"
    measurements = "observableId|simulationConditionId|time|measurement\nobs|c0|1|0.5\nobs|c0|200|1"
    run = pk.fit(write_problem(tmp_path, model, observables=observables, measurements=measurements), workers=1)
    assert run.converged and run.record["engine"] == "amici"
    assert run.draws["k"].median() == pytest.approx(0.48, abs=0.015)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 2])
def test_rahmans_quantiles_and_evidence(data, seed):
    """From importance sampling; see scripts/benchmarks/references/rahman.py. A short warm-up drains one arm."""
    run = pk.fit(data / "petab-benchmarks/Rahman_MBS2016", seed=seed, workers=1)
    truths = {
        "infected_normal_transmission_rate_relative": (0.00, 1.56, 2.92),
        "infected_moderate_transmission_rate": (-2.91, -1.58, -0.09),
        "infected_weak_transmission_rate_relative": (-0.90, 0.77, 2.81),
        "infected_normal_worsen_rate": (-3.91, -2.18, -0.26),
        "behavioural_change_rate": (-6.57, -6.34, -6.29),
    }
    assert run.converged and run.record["log_evidence"] == pytest.approx(-33.26, abs=0.15)
    for name, truth in truths.items():
        assert np.log10(run.draws[name]).quantile([0.025, 0.5, 0.975]).tolist() == pytest.approx(truth, abs=0.17), name
