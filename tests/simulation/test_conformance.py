"""Other people's problems and models."""

import numpy as np
import pandas as pd
import pytest
import yaml
from helpers import finite_gradient
from scipy import stats

import petabkit as pk
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.sbml import read_model
from petabkit.simulation.crosscheck import crosscheck_problem
from petabkit.simulation.timecourse import course_problem, variables_of

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")]
REFERENCE_LLH = {
    "Boehm_JProteomeRes2014": -138.221997,
    "Sneyd_PNAS2002": 319.791778,
    "Brannmark_JBC2010": -141.889114,
    "Fujita_SciSignal2010": 53.083777,
    "Schwen_PONE2014": -943.999299,
    "Rahman_MBS2016": -21.153490,
}
BENCHMARKS = [
    *REFERENCE_LLH,
    "Bertozzi_PNAS2020",
    "Giordano_Nature2020",
    "Okuonghae_ChaosSolitonsFractals2020",
    "Perelson_Science1996",
]


def cases(data, version):
    found = sorted((data / "petab-test-suite" / version).iterdir())
    assert len(found) >= 16
    return found


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_the_conformance_cases(data, version):
    for case in cases(data, version):
        solution = yaml.safe_load((case / f"_{case.name}_solution.yaml").read_text())
        result = pk.simulate(case)
        assert result.llh == pytest.approx(solution["llh"], abs=solution["tol_llh"]), case
        assert result.chi2 == pytest.approx(solution["chi2"], abs=solution["tol_chi2"]), case
        expected = pd.read_csv(case / solution["simulation_files"][0], sep="\t")
        assert result.table["simulation"].tolist() == pytest.approx(
            expected["simulation"].tolist(), abs=solution["tol_simulations"]
        ), case
        if "log_prior" in solution:
            assert result.log_priors == pytest.approx(solution["log_prior"], abs=1e-9), case
            assert result.llh + result.log_prior == pytest.approx(solution["unnorm_log_posterior"], abs=1e-9), case


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_the_cases_agree_in_both_simulators(data, version):
    verdicts = {case.name: pk.crosscheck(case).verdict for case in cases(data, version)}
    assert {name: verdict for name, verdict in verdicts.items() if verdict != "agree"} == {}


@pytest.mark.parametrize(
    ("version", "target"), [("v1", "petab2"), ("v1", "petab1"), ("v2", "petab2"), ("v2", "petab1")]
)
def test_the_cases_survive_export_or_are_refused(data, tmp_path, version, target):
    refused = []
    for case in cases(data, version):
        try:
            path = pk.export(case, target, tmp_path / case.name).path
        except pk.InputError:
            refused.append(case.name)
        else:
            assert pk.simulate(path).llh == pytest.approx(pk.simulate(case).llh, rel=1e-8), case
    assert refused == (
        ["0016", "0022", "0027", "0028", "0029", "0031"] if (version, target) == ("v2", "petab1") else []
    )


@pytest.mark.parametrize("name", BENCHMARKS)
def test_benchmark_problems(data, tmp_path, name):
    problem = pk.load(data / "petab-benchmarks" / name)
    llh = pk.simulate(problem).llh
    if name in REFERENCE_LLH:
        assert llh == pytest.approx(REFERENCE_LLH[name], rel=1e-4)
    assert pk.crosscheck(problem).verdict == "agree"
    assert pk.simulate(pk.export(problem, "petab2", tmp_path / "v2").path).llh == pytest.approx(llh, rel=1e-7)


@pytest.mark.parametrize("name", ["Boehm_JProteomeRes2014", "Brannmark_JBC2010", "Schwen_PONE2014"])
def test_gradients_of_benchmark_problems(data, name):
    problem = pk.load(data / "petab-benchmarks" / name)
    stock = pk.to_pypesto(problem)
    nominal = [np.log10(item.nominal) if item.scale == "log10" else item.nominal for item in problem.estimated]
    point = np.clip(np.array(nominal) + 0.02, stock.lb + 0.01, stock.ub - 0.01)
    expected = finite_gradient(stock.objective, point, step=1e-3)
    assert stock.objective(point, sensi_orders=(1,)) == pytest.approx(
        expected, rel=0.01, abs=1e-3 * np.abs(expected).max()
    )


def test_boehms_optimum_is_found_from_random_starts(data):
    result = pk.optimize(data / "petab-benchmarks/Boehm_JProteomeRes2014", nominal=False, workers=1)
    assert result.record["best"]["llh"] == pytest.approx(REFERENCE_LLH["Boehm_JProteomeRes2014"], abs=0.01)


@pytest.mark.parametrize("name", ["carcione", "chitnis", "giordano", "hou", "malkov", "mwalili"])
def test_biomodels_simulate_alike_in_both_simulators(data, name):
    sbml = read_model(next((data / "biomodels").glob(f"{name}*.xml")))
    result = crosscheck_problem(
        course_problem(sbml, name, {}, variables_of(equations_of(sbml)), np.linspace(0.3, 100.3, 11))
    )
    assert (result.observables["verdict"] == "agree").all(), result.observables.to_string()


def against_table(data, name, **values):
    """Our simulation and the curators', row for row, with the largest value of each row's observable."""
    folder = data / "petab-benchmarks" / name
    tables = [
        pk.simulate(pk.load(folder).with_values(values)).table,
        pd.read_csv(next(folder.glob("simulat*")), sep="\t"),
    ]
    if name == "Sneyd_PNAS2002":  # two conditions are exchanged in its table; we meet its reference log-likelihood
        pair = ["Ca_dose_response__5", "Ca_dose_response__6"]
        tables[1]["simulationConditionId"] = tables[1]["simulationConditionId"].replace(pair, pair[::-1])
        tables = [table.sort_values(["simulationConditionId", "time"]) for table in tables]
    ours, theirs = (table["simulation"].to_numpy() for table in tables)
    return ours, theirs, tables[0].groupby("observableId")["simulation"].transform("max").to_numpy()


@pytest.mark.parametrize(
    "name", [name for name in BENCHMARKS if not name.startswith(("Fujita", "Perelson", "Okuonghae"))]
)
def test_the_curators_simulation_tables(data, name):
    """Okuonghae has no table."""
    ours, theirs, size = against_table(data, name)
    assert np.abs((ours - theirs) / size).max() < 1e-4


def test_perelsons_table_is_not_of_the_nominal_values(data):
    """Two rates, found by least squares, account for all of its sixteen rows."""
    ours, theirs, _ = against_table(data, "Perelson_Science1996", c=1.863925, delta=0.657894)
    assert ours == pytest.approx(theirs, rel=1e-5)
    assert against_table(data, "Perelson_Science1996")[0] != pytest.approx(theirs, rel=0.1)


def test_fujitas_table_is_stale(data):
    """It names conditions that no longer exist, and misses the reference log-likelihood, which we meet."""
    ours, theirs, size = against_table(data, "Fujita_SciSignal2010")
    rows = pk.load(data / "petab-benchmarks/Fujita_SciSignal2010").measurements.values
    sd = np.array([item[0] for item in rows["noiseParameters"]])
    assert REFERENCE_LLH["Fujita_SciSignal2010"] - stats.norm.logpdf(rows["measurement"], theirs, sd).sum() > 0.2
    assert np.abs((ours - theirs) / size).max() < 0.01
