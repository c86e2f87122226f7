import copy
import pickle
import shutil

import numpy as np
import pytest
from helpers import DECAY, edit, finite_gradient, write_problem
from scipy.integrate import solve_ivp

import petabkit as pk
from petabkit.problem.model.sbml import from_antimony
from petabkit.simulation.amici.engine import AmiciEngine
from petabkit.simulation.posterior import Counts, Posterior
from petabkit.simulation.solver import ROBUST, Work
from petabkit.simulation.tuning import ALLOWED_ERROR, choose_settings, largest_error
from petabkit.studies.ethiopia.published import CURVE_TIMES, CURVES

MODE = np.array(
    [np.log10(0.0766433), np.log(5.337195), 17.195405, 170.287348, *np.log10([2.336126, 2.700572, 2.240698, 16.237677])]
)


def simulated(folder):
    return pk.simulate(folder).table["simulation"].tolist()


def v2(folder, model, times, **tables):
    rows = "\n".join(f"obs|e|{time}|1" for time in times)
    return write_problem(folder, model, 2, measurements=f"observableId|experimentId|time|measurement\n{rows}", **tables)


@pytest.mark.parametrize("key", CURVES)
def test_the_shipped_models_give_the_recomputed_curves(key):
    model, variable, factor = key
    course = pk.simulate_model(model, 400).set_index("time")
    assert (factor * course[variable][list(CURVE_TIMES)]).tolist() == pytest.approx(CURVES[key], abs=1e-5)


@pytest.mark.parametrize("model", ["theirs", "ours"])
def test_the_authors_tables_give_the_recomputed_values(data, tmp_path, model):
    folder = shutil.copytree(data / "ethiopia-seir", tmp_path / "problem", copy_function=shutil.copyfile)
    folder.chmod(0o755)
    if model == "ours":
        shutil.copyfile(pk.shipped_models()["ethiopia-variant"], folder / "covid_ethiopia_seir_variant_model.sbml")
    result = pk.simulate(folder)
    assert (result.chi2, result.llh, result.log_prior) == pytest.approx((11.7059, 40.2391, -3.0757), abs=1e-3)
    assert pk.to_pypesto(folder).objective(MODE) == pytest.approx(-37.1634, abs=1e-3)


def independent_objective(problem, u):
    """The variant model from its equations, by SciPy."""
    beta, incubation, infectious, entry = 10 ** u[0], np.exp(u[1]), u[2], u[3]

    def slope(_, x):
        susceptible, exposed, ill, recovered = x[0], x[1:4], x[4:7], x[7:]
        force = beta * np.array([ill[0], ill[1] + ill[2], ill[1] + ill[2]]) / x.sum()
        infections = force * [susceptible, susceptible, recovered[0]]
        onsets, recoveries = exposed / incubation, ill / infectious / [1, 1.35, 1.35]
        return [
            -infections[:2].sum(),
            *(infections - onsets),
            *(onsets - recoveries),
            *(recoveries - [infections[2], 0, 0]),
        ]

    total = 0.5 * ((u[1] - 1.63) / 0.5) ** 2 + 0.5 * ((u[2] - 15.7) / 6.7) ** 2
    for site, scaling, seeded in (("c_J", u[4], u[6]), ("c_A", u[5], u[7])):
        options = {"method": "DOP853", "rtol": 1e-11, "atol": 1e-11, "dense_output": True}
        before = solve_ivp(slope, (0, entry), [510, 0, 0, 0, 10**seeded, 0, 0, 0, 0, 0], **options)
        after = solve_ivp(slope, (entry, 400), before.y[:, -1] + np.eye(10)[5], **options)
        for name, _, time, value, _, (sd,) in (row for row in problem.measurements.rows() if row[1] == site):
            x = (before if time < entry else after).sol(time)
            people = x[7:].sum() + x[3] + x[6] if name == "prev_comb" else 10**scaling * x[4:7].sum()
            total += 0.5 * ((value - people / x.sum()) / sd) ** 2
    return total


@pytest.mark.parametrize("entry", [200.5, 300.0])
def test_gradients_agree_with_an_independent_integrator_entry_time_included(data, entry):
    problem, point = pk.load(data / "ethiopia-seir"), np.where(np.arange(8) == 3, entry, MODE + 0.01)
    expected = finite_gradient(lambda u: independent_objective(problem, u), point, step=1e-5)
    assert pk.to_pypesto(problem).objective(point, sensi_orders=(1,)) == pytest.approx(expected, rel=1e-3)


def test_ids_that_mean_other_things_to_amici_sympy_or_cpp(tmp_path):
    model = """x -> y; beta * gamma * lambda * k * p * w * t * h * x
    E -> I; 0 * NULL * int * double * pow_ * sigma_y * sx0 * E
    N := x + y + E + I + S
    x = 10; y = 0; E = 1; I = 2; species S = 3; k = 0.5; beta = 2; gamma = 0.5; lambda = 1; p = 1; w = 1; t = 1; h = 1
    NULL = 1; int = 1; double = 1; pow_ = 1; sigma_y = 1; sx0 = 1"""
    folder = write_problem(
        tmp_path,
        from_antimony(model, "m").replace('id="k"', 'id="k" name="&quot;}; not C++ */"'),
        observables=(
            "observableId|observableFormula|noiseFormula\nobs|x * lambda + E + I + S - N + gamma * beta * t|p\ny|y|w"
        ),
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|2|1\ny|c0|2|1",
    )
    assert simulated(folder) == pytest.approx([10 / np.e - 10 + 1, 10 - 10 / np.e])


def test_gradients_through_initial_values_periods_and_preequilibration(tmp_path):
    folder = v2(
        tmp_path,
        "A -> B; k * A - back * B\nA = 10 * k; B = 0; k = 0.5; back = 0.2",
        [0, 1, 2, 3, "inf"],
        parameters=(
            "parameterId|lowerBound|upperBound|nominalValue|estimate\nk|0|10|0.5|true\ndose|0|10|2|true\nsd|0|9|1|true"
        ),
        observables=(
            "observableId|observableFormula|noiseFormula|noiseDistribution\nobs|A * dose|sd + 0.1 * obs|log-normal"
        ),
        conditions="conditionId|targetId|targetValue\nfirst|B|dose^2\nadd|A|A + dose * B\nadd|back|back * dose",
        experiments="experimentId|time|conditionId\ne|-inf|first\ne|0|add\ne|2|add",
    )
    objective, point = pk.to_pypesto(folder).objective, np.array([0.5, 2, 1])
    assert objective(point, sensi_orders=(1,)) == pytest.approx(finite_gradient(objective, point, 1e-3), rel=1e-3)
    assert simulated(folder)[0] == pytest.approx(2 * (9 * 2 / 7 + 2 * 9 * 5 / 7))
    assert pk.crosscheck(folder).verdict == "agree"


EVENTS = (
    "A' = -k * A + piecewise(1, time > 2, 0) * feed; A = 10; k = 0; feed = 0; limit = 1\nboost: at A > limit, "
    "t0=false: A = A + 100"
)


def test_events_and_switches_at_the_start_of_a_period(tmp_path):
    """The event fires at time 0, not again at 1, and again at 3 when a condition makes its trigger true once more."""
    folder = v2(
        tmp_path,
        EVENTS,
        [0, 1, 2, 2.5, 3],
        parameters="parameterId|lowerBound|upperBound|nominalValue|estimate\nk|0|1|0|true",
        conditions="conditionId|targetId|targetValue\nhigh|limit|1000\nhigh|feed|2\nlow|limit|1",
        experiments="experimentId|time|conditionId\ne|0|\ne|1|\ne|2|high\ne|3|low",
    )
    assert simulated(folder) == pytest.approx([110, 110, 110, 111, 212])
    assert pk.crosscheck(folder).verdict == "agree"


def test_a_measurement_at_the_time_of_an_event_sees_its_effect():
    course = pk.simulate_model("ethiopia-variant", 181).set_index("time")["Infc_var"]
    assert (course[179], course[180]) == (0, 1)


def test_in_v1_constants_do_not_carry_over_from_preequilibration(tmp_path):
    folder = write_problem(
        tmp_path,
        "A -> B; k * A - back * B\nA = 10; B = 0; k = 0.5; back = 0.5",
        conditions="conditionId|back\nbefore|2\nc0|NaN",
        measurements=(
            "observableId|preequilibrationConditionId|simulationConditionId|time|measurement\nobs|before|c0|0|1\n"
            "obs|before|c0|inf|1"
        ),
    )
    assert simulated(folder) == pytest.approx([8, 5])


def test_the_same_point_gives_the_same_value_whatever_came_before():
    objective = pk.to_pypesto("ethiopia-variant").objective
    point = np.array([0.5, 1.5, -1.1, 1.6, 16, 170, 0.4, 0.5])
    first = objective(point)
    objective(point + 0.2, sensi_orders=(0, 1, 2))
    objective(point - 0.1)
    assert objective(point) == objective(point, sensi_orders=(0,)) == first
    assert pickle.loads(pickle.dumps(objective))(point) == copy.deepcopy(objective)(point) == first


def test_a_failed_simulation_is_counted_and_is_never_a_likelihood(tmp_path):
    folder = write_problem(
        tmp_path,
        DECAY,
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\nk|lin|-1000|1|-900|1",
    )
    posterior = Posterior(pk.load(folder))
    with np.errstate(all="ignore"):
        assert posterior.log_density(np.array([-900.0])) == -np.inf
        assert np.isfinite(posterior.log_density(np.array([0.5])))
    assert posterior.counts == Counts(2, 1) and posterior.under(ROBUST).counts == Counts(0, 0)
    with pytest.raises(pk.SimulationError, match="the solver failed"):
        pk.simulate(folder)


def test_tuned_settings_are_cheaper_and_still_accurate():
    simulator = Posterior(pk.load("ethiopia-hcw")).simulator
    points = np.array([[1, 1.5, 0.089, 5.3, 16.7], [0.5, 1, 0.13, 4, 11]])
    tuned, cheap, usual = simulator.under(choose_settings(simulator, points)), Work(), Work()
    simulator.simulate_with(tuned.settings, points[0], cheap), simulator.simulate_with(ROBUST, points[0], usual)
    assert 0 < cheap.rhs_evaluations < 0.7 * usual.rhs_evaluations and simulator.settings == ROBUST
    assert largest_error(tuned, points) <= ALLOWED_ERROR


def test_the_pypesto_problem_can_be_carried_on_by_hand():
    import pypesto.optimize

    problem = pk.to_pypesto("ethiopia-hcw")
    problem.fix_parameters([problem.x_names.index("gamma_inverse")], [16.67])
    np.random.seed(0)  # noqa: NPY002
    result = pypesto.optimize.minimize(
        problem, pypesto.optimize.FidesOptimizer(verbose=0), n_starts=6, progress_bar=False
    )
    assert 10 ** result.optimize_result.x[0][problem.x_names.index("beta_0")] == pytest.approx(0.0886, rel=0.01)


def test_a_model_is_simulated_to_a_table_and_a_plot(tmp_path, cli):
    (tmp_path / "decay.ant").write_text(DECAY)
    assert (
        cli(
            "simulate", tmp_path / "decay.ant", "--until", 2, "--step", 1, "--set", "a0=4", "--out", tmp_path / "t.tsv"
        )[0]
        == 0
    )
    assert np.loadtxt(tmp_path / "t.tsv", skiprows=1)[:, 1] == pytest.approx(4 * np.exp([0, -0.5, -1]))
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")
    for arguments, message in (
        (["--set", "kk=1"], "no 'kk' to set"),
        (["--out", tmp_path / "t.tsv"], "exists already"),
    ):
        status, _, error = cli("simulate", tmp_path / "decay.ant", "--until", 2, *arguments)
        assert status == 2 and message in error


def test_crosscheck_notices_a_difference(tmp_path, cli, monkeypatch):
    folder = write_problem(tmp_path)
    assert cli("crosscheck", folder)[0] == 0
    honest = AmiciEngine.solve
    monkeypatch.setattr(AmiciEngine, "solve", lambda self, k, *rest: honest(self, 1.002 * k, *rest))
    status, out, _ = cli("crosscheck", folder)
    assert status == 3 and "Verdict: disagree" in out


@pytest.mark.slow
def test_less_common_sbml(tmp_path):
    """A function, a local parameter, a growing compartment, a variable stoichiometry and a boundary species."""
    model = """function twice(z) 2 * z end
    compartment cell = 2; cell' = 0.1; species A in cell, B in cell, $F in cell
    r: A + $F -> n B; twice(k) * A * F * cell; n := 1 + time
    A = 10; B = 0; F = 0.5; k = 0.5"""
    folder = write_problem(tmp_path, model, observables="observableId|observableFormula|noiseFormula\nobs|B + r + F|1")
    assert pk.crosscheck(folder).verdict == "agree"


@pytest.mark.slow
def test_an_algebraic_rule_is_simulated_and_not_crosschecked(tmp_path):
    folder = write_problem(tmp_path, "A' = -k * A; A = 10; k = 0.5; var z = 20; 0 = z - 2 * A")
    edit(folder / "observables.tsv", "\tA\t", "\tz\t")
    assert simulated(folder) == pytest.approx(20 * np.exp([-0.5, -1]), rel=1e-6)
    assert pk.crosscheck(folder).verdict == "not checked"
