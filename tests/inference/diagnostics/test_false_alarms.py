"""libRoadRunner confirms the shipped problems and other people's, at their nominal values and around them."""

from dataclasses import replace

import numpy as np
import pytest

import petabkit as pk
from petabkit.inference.diagnostics.trajectories import check_trajectories
from petabkit.problem.definition import Parameter
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.sbml import read_model
from petabkit.resources import shipped_problems
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.timecourse import course_problem, variables_of
from petabkit.simulation.tuning import quick_settings

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")]
BENCHMARKS = "Bertozzi Boehm Brannmark Fujita Giordano Okuonghae Perelson Rahman Schwen Sneyd"


def assert_confirmed(problem):
    simulator, rng = Simulator(problem), np.random.default_rng(0)
    nominal = np.array([item.nominal for item in problem.estimated])
    lower, upper = np.array([(item.lower, item.upper) for item in problem.estimated]).reshape(-1, 2).T
    around = [np.clip(nominal * np.exp(rng.normal(0, sd, len(nominal))), lower, upper) for sd in (0.01, 0.1, 0.1, 0.3)]
    simulator = simulator.under(quick_settings(simulator, nominal)[0])
    check = check_trajectories(simulator, np.array([nominal, *around]), seconds=1e6)
    assert (check.disagreement, check.not_checked, check.points) == ("", (), 5), problem.name


@pytest.mark.parametrize("name", shipped_problems())
def test_shipped_problems(name):
    assert_confirmed(pk.load(name))


@pytest.mark.parametrize("name", BENCHMARKS.split())
def test_benchmark_problems(data, name):
    assert_confirmed(pk.load(next((data / "petab-benchmarks").glob(f"{name}*"))))


def test_the_ethiopian_authors_problem(data):
    assert_confirmed(pk.load(data / "ethiopia-seir"))


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_the_conformance_cases(data, version):
    cases = sorted((data / "petab-test-suite" / version).iterdir())
    assert len(cases) >= 16
    for case in cases:
        assert_confirmed(pk.load(case))


@pytest.mark.parametrize("name", ["carcione", "chitnis", "giordano", "hou", "malkov", "mwalili"])
def test_biomodels(data, name):
    """Each is made a problem in which its positive constants are estimated."""
    sbml = read_model(next((data / "biomodels").glob(f"{name}*.xml")))
    equations = equations_of(sbml)
    free = [item for item in equations.constants if equations.is_parameter(item)]
    values = {item: equations.elements[item].getValue() for item in free if not equations.has_initial_assignment(item)}
    parameters = tuple(Parameter(key, value, True, 0.0, 2 * value) for key, value in values.items() if value > 0)
    problem = course_problem(sbml, name, {}, variables_of(equations), np.linspace(0, 100, 11))
    assert_confirmed(replace(problem, parameters=parameters))
