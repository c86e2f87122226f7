"""A second engine stands behind the simulator's interface, and solver settings are values."""

import pickle

import numpy as np
import pytest
from helpers import write_problem

import petabkit as pk
from petabkit.simulation.engine import Engine, Outputs
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import ROBUST, SolverSettings
from petabkit.simulation.tuning import choose_settings, largest_error


class ClosedForm(Engine):
    """A(t) = 10 exp(-k t), with an error and a cost that follow the tolerance."""

    size, has_dynamics, is_observed = 1, True, np.array([True])

    def __init__(self, problem, announce):
        self.times = problem.measurements.values["time"].to_numpy()

    def solve(self, values, settings, derivatives, work):
        if work:
            work.rhs_evaluations += int(settings.rtol**-0.5)
        exact = 10 * np.exp(-values[0] * self.times)
        slopes = ((-self.times * exact)[:, None], np.zeros((2, 1))) if derivatives else ()
        return Outputs(exact + 1e3 * settings.rtol * (settings.rtol > 1e-7), np.full(2, 0.5), *slopes)

    def moving_states(self, outputs):
        return outputs.observable[:, None]


@pytest.fixture
def problem(tmp_path):
    return pk.load(write_problem(tmp_path))


def test_another_engine_gives_amicis_posterior_also_on_a_worker(problem):
    ours, theirs = pickle.loads(pickle.dumps(Posterior(problem, engine=ClosedForm))), Posterior(problem)
    assert isinstance(ours.simulator.engine, ClosedForm)
    for found, wanted in zip(ours.terms(np.array([-0.5]), True), theirs.terms(np.array([-0.5]), True), strict=True):
        assert found == pytest.approx(wanted, rel=1e-5)


def test_its_settings_are_tuned_by_its_own_errors_and_counts(problem):
    simulator, points = Posterior(problem, engine=ClosedForm).simulator, np.array([[0.4], [0.6]])
    assert choose_settings(simulator, points).rtol == 1e-6
    assert largest_error(simulator.under(SolverSettings(rtol=1e-5)), points) > 0.01


def test_other_settings_and_their_counts_leave_the_original_alone(problem):
    posterior, u = Posterior(problem), np.array([-0.5])
    before = posterior.log_density(u)
    loose = posterior.under(SolverSettings(rtol=0.1, atol=0.1))
    assert abs(loose.log_density(u) - before) > 0.01 and loose.simulator.engine is posterior.simulator.engine
    assert posterior.log_density(u) == before and posterior.simulator.settings == ROBUST
    assert (posterior.counts.evaluations, loose.counts.evaluations) == (2, 1)
