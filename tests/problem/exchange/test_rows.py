"""Counts and priors that are carried by Laplace rows mean the same to a tool that knows only standard PEtab."""

import json
import math
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import petab.v1
import pytest
from exports import lint
from helpers import DECAY, STILL, edit, finite_gradient, tsv, write_problem
from scipy import stats

import petabkit as pk

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
PARAMETERS = "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate"
PRIORS = "objectivePriorType|objectivePriorParameters"
MEASUREMENTS = "observableId|simulationConditionId|time|measurement|observableParameters|noiseParameters|tested"
TIMES, COUNTS, TESTED = np.array([0, 1, 2, 4]), np.array([0, 12, 5, 5]), np.array([7, 12, 20, 9])
NOMINAL = {"rate": 0.5, "north": 1.5, "phi": 0.2, "share": 0.6}


def mixed(folder, model=STILL, gone="10 * (1 - exp(-rate * time))"):
    """Each kind of count, with values by site in both formulas, and a count of 0 where the mean is 0."""
    rows = [
        row
        for t, k, n in zip(TIMES, COUNTS, TESTED, strict=True)
        for row in (
            f"cases|c0|{t}|{k}|north|phi|",
            f"cases|c1|{t}|{2 * k}|3|0.5|",
            f"positive|c0|{t}|{k}|||{n}",
            f"survey|c1|{t + 1}|{k}||{n}|",
            f"deaths|c1|{t + 1}|{k}|||",
            f"stays|c1|{t + 1}|{k}|||",
        )
    ]
    write_problem(
        folder,
        f"{model}; step := piecewise(2, time > 1.5, 1)",
        parameters=f"""{PARAMETERS}|{PRIORS}
        rate|log|0|inf|0.5|1|gamma|0.5;2
        north|lin|0|inf|1.5|1|student-t|3;1;2
        phi|lin|0|inf|0.2|1|exponential|0.2
        share|lin|0|1|0.6|1|beta|2.5;4
        later|lin|||0.7|0||""",
        conditions="conditionId|conditionName|q\nc0|North|1\nc1|South|2",
        observables=f"""observableId|observableFormula|noiseFormula|noiseDistribution
        cases|observableParameter1_cases * step * q * {gone}|1 / noiseParameter1_cases|negative-binomial
        positive|share * {gone} / 10|3 / phi|beta-binomial
        survey|{gone} / 10|noiseParameter1_survey|binomial
        deaths|{gone}||poisson
        stays|{gone}|2.5|negative-binomial""",
        measurements="\n".join([MEASUREMENTS, *rows]),
    )
    held_out = "cases|c0|5|3|north|phi|\ncases|c1|5|8|3|later|\npositive|c0|5|3|||11"
    (folder / "held_out.tsv").write_text(tsv(f"{MEASUREMENTS}\n{held_out}"))
    return folder


def scipy_llh(rate, north, phi, share):
    def negative_binomial(k, mean, size):
        return stats.nbinom.logpmf(k, size, size / (size + mean)).sum()

    gone, later = 1 - np.exp(-rate * TIMES), 1 - np.exp(-rate * (TIMES + 1))
    cases, p = np.where(TIMES > 1.5, 20, 10) * gone, share * gone[1:]
    return (
        negative_binomial(COUNTS, north * cases, 1 / phi)
        + negative_binomial(2 * COUNTS, 6 * cases, 2)
        + stats.betabinom.logpmf(COUNTS[1:], TESTED[1:], 3 * p / phi, 3 * (1 - p) / phi).sum()
        + stats.binom.logpmf(COUNTS, TESTED, later).sum()
        + stats.poisson.logpmf(COUNTS, 10 * later).sum()
        + negative_binomial(COUNTS, 10 * later, 2.5)
    )


def carried(version, rate, north, phi, share):
    """The log density of the priors that a version lacks, on the parameters' scales."""
    both = stats.t(3, 1, 2).logpdf(north) + stats.beta(2.5, 4).logpdf(share)
    of_v1 = stats.gamma(0.5, scale=2).logpdf(rate) + math.log(rate) + stats.expon(scale=0.2).logpdf(phi)
    return both + of_v1 * (version == 1)


def expected(version, point):
    return scipy_llh(**point) + carried(version, **point) - carried(version, **NOMINAL)


def as_plain_petab(folder, copy):
    (shutil.copytree(folder, copy) / "held_out.tsv").unlink(missing_ok=True)
    text = (copy / "observables.tsv").read_text()
    (copy / "observables.tsv").write_text(text.replace("countObservableId", "was").replace("priorOf", "stood"))
    return pk.load(copy)


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    problem = pk.load(mixed(folder / "in"))
    return problem, {version: pk.export(problem, f"petab{version}", folder / f"v{version}") for version in (1, 2)}


@pytest.mark.parametrize("version", [1, 2])
def test_the_standard_columns_alone_give_the_likelihood_and_the_change_in_the_prior(exports, tmp_path, version):
    exported = exports[1][version]
    lint(exported.path, version)
    plain = as_plain_petab(exported.path.parent, tmp_path / "plain")
    assert {item.distribution for item in plain.observables.values()} == {"laplace"}
    for point in (NOMINAL, {"rate": 0.05, "north": 9, "phi": 1e-4, "share": 0.99}):
        found = pk.simulate(plain.with_values(point)).llh + exported.llh_offset
        assert found == pytest.approx(expected(version, point), abs=1e-7)
    assert any("away from them, these rows add the change in the log prior" in note for note in exported.notes)


@pytest.mark.parametrize("version", [1, 2])
def test_they_read_back_as_counts_and_priors(exports, version):
    original, again = exports[0], pk.load(exports[1][version].path)
    assert pk.simulate(again).llh == pytest.approx(scipy_llh(**NOMINAL), abs=1e-10)
    assert pk.check(again).priors["prior"].tolist() == pk.check(original).priors["prior"].tolist()
    assert (len(again.conditions), len(again.experiments)) == (2, 2)
    assert list(again.measurements.extras) == ["tested"] and not any(x.extras for x in again.observables.values())
    assert [row[5] for row in again.held_out.rows()] == [("phi",), (0.7,), ()]
    assert version == 2 or again.estimated == original.estimated


@pytest.mark.parametrize("phi", [1e-12, 0])
def test_an_export_says_when_its_formula_is_too_coarse_at_the_nominal_values(exports, tmp_path, phi):
    notes = pk.export(exports[0].with_values({"phi": phi}), "petab1", tmp_path / "out").notes
    assert any("the size of cases is above 1e+09" in note for note in notes)
    assert not any("is above" in note for note in exports[1][1].notes)


def test_stock_tools_find_one_set_of_overrides_in_a_condition_and_finite_starts(exports):
    problem = petab.v1.Problem.from_yaml(exports[1][1].path)
    assert not petab.v1.lint.measurement_table_has_timepoint_specific_mappings(
        problem.measurement_df, allow_scalar_numeric_noise_parameters=True
    )
    starts = petab.v1.sample_parameter_startpoints(problem.parameter_df, 50, seed=0)
    ends = stats.expon(scale=0.2).ppf([0.05, 0.95])
    assert np.isfinite(starts).all() and ends[0] <= starts[:, 2].min() < starts[:, 2].max() <= ends[1]


@pytest.mark.parametrize(
    ("file", "row", "column", "cell", "message"),
    [
        ("measurements", 6, "countValue", "11", "stands for a count"),
        ("measurements", 6, "measurement", "12", "stands for a count"),
        ("measurements", 8, "tested", "13", "stands for a count"),
        ("measurements", 6, "countCopyOf", "c1", "a copy of 'c1', but the two differ"),
        ("conditions", 0, "q", "5", "a copy of 'c0', but the two differ"),
        ("observables", 0, "countNoiseFormula", "noiseParameter1_cases", "stands for a count"),
        ("observables", 0, "noiseFormula", "2", "stands for a count"),
        ("observables", -1, "priorValues", "2.5;5", "stands for a prior"),
        ("observables", -1, "priorOf", "phi", "stands for a prior"),
        ("measurements", -1, "measurement", "9", "stands for a prior"),
        ("parameters", 0, "parameterScale", "lin", "stands for a prior"),
        ("parameters", 3, "upperBound", "2", "the bounds of share reach beyond 0..1"),
    ],
)
def test_an_edit_that_parts_a_row_from_what_it_stands_for_is_refused(
    exports, tmp_path, file, row, column, cell, message
):
    folder = shutil.copytree(exports[1][1].path.parent, tmp_path / "copy")
    table = pd.read_csv(folder / f"{file}.tsv", sep="\t", dtype=str, keep_default_na=False)
    rows = table.index[table["observableId"].str.startswith(("cases", "positive"))] if file == "measurements" else []
    table.loc[{6: rows[3], 8: rows[5]}[row] if len(rows) and row > 0 else table.index[row], column] = cell
    table.to_csv(folder / f"{file}.tsv", sep="\t", index=False)
    assert message in pk.check(folder).faults[0].message


def test_bounds_may_be_edited_and_a_parameter_fixed(exports, tmp_path):
    folder = shutil.copytree(exports[1][1].path.parent, tmp_path / "copy")
    edit(folder / "parameters.tsv", "share\tlin\t0\t1\t", "share\tlin\t0.1\t0.9\t")
    edit(folder / "parameters.tsv", "\t0.2\t1\t", "\t0.2\t0\t")
    assert pk.check(folder).priors["prior"].tolist()[2:] == ["beta(a=2.5, b=4) on [0.1, 0.9]"]


def test_counts_after_preequilibration_or_without_an_experiment_keep_their_place(tmp_path):
    observables = "observableId|observableFormula|noiseFormula|noiseDistribution\nobs|p * q|r * obs|negative-binomial"
    v1 = write_problem(
        tmp_path / "v1",
        STILL,
        parameters=f"{PARAMETERS}\nr|lin|0.1|9|2|1",
        conditions="conditionId|q\nbefore|7\nafter|3",
        observables=observables,
        measurements="observableId|preequilibrationConditionId|simulationConditionId|time|measurement\n"
        "obs|before|after|0|1\nobs|before|after|1|4",
    )
    v2 = write_problem(
        tmp_path / "v2",
        "p = 1; q = 3",
        2,
        parameters="parameterId|lowerBound|upperBound|nominalValue|estimate\nr|0.1|9|2|true",
        observables=observables,
        measurements="observableId|time|measurement\nobs|0|1\nobs|1|4",
    )
    for version, folder in ((1, v1), (2, v2)):
        exported = pk.export(folder, f"petab{version}", tmp_path / f"out{version}")
        lint(exported.path, version)
        assert pk.load(exported.path).experiments == pk.load(folder).experiments
        found = pk.simulate(as_plain_petab(exported.path.parent, tmp_path / f"plain{version}")).llh
        assert found + exported.llh_offset == pytest.approx(stats.nbinom.logpmf([1, 4], 6, 6 / 9).sum())


def test_every_prior_of_v2_is_carried_to_v1_even_beside_a_pole(tmp_path):
    laws = {
        "cauchy|-3;0.5": stats.cauchy(-3, 0.5),
        "chisquare|4": stats.chi2(4),
        "rayleigh|3": stats.rayleigh(scale=3),
        "gamma|0.1;2": stats.gamma(0.1, scale=2),
        "beta|0.5;0.5": stats.beta(0.5, 0.5),
        "beta|1;1": stats.beta(1, 1),
    }
    names = [f"x{number}" for number in range(len(laws))]
    folder = write_problem(
        tmp_path / "in",
        "; ".join([STILL, *(f"{name} = 1" for name in names)]),
        2,
        parameters="parameterId|lowerBound|upperBound|nominalValue|estimate|priorDistribution|priorParameters\n"
        + "\n".join(f"{name}|-inf|inf|0.5|true|{prior}" for name, prior in zip(names, laws, strict=True)),
        observables="observableId|observableFormula|noiseFormula\nobs|p|1",
    )
    exported = pk.export(folder, "petab1", tmp_path / "out")
    lint(exported.path, 1)
    plain = as_plain_petab(tmp_path / "out", tmp_path / "plain")
    for x in (0.5, 1e-250, 1 - 1e-15):
        found = pk.simulate(plain.with_values(dict.fromkeys(names, x))).llh + exported.llh_offset
        change = sum(law.logpdf(x) - law.logpdf(0.5) for law in laws.values())
        assert found == pytest.approx(stats.norm.logpdf([5, 2.5]).sum() + change, abs=1e-8)


@pytest.mark.parametrize(("cell", "message"), [("", "number of trials in the column tested"), ("11", "only 11 were")])
def test_a_beta_binomial_needs_its_trials(tmp_path, cell, message):
    edit(mixed(tmp_path) / "measurements.tsv", "1\t12\t\t\t12", f"1\t12\t\t\t{cell}")
    (fault,) = pk.check(tmp_path).faults
    assert fault.row == 10 and message in fault.message


STOCK = """
import json, os, sys, sysconfig
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
os.environ["AMICI_PARALLEL_COMPILE"] = "2"
import pypesto.petab
importer = pypesto.petab.PetabImporter.from_yaml(sys.argv[1], output_folder="model", model_name="counts")
objective = importer.create_problem(verbose=False).objective
results = [objective(point, sensi_orders=(0, 1)) for point in json.loads(sys.argv[2])]
print(json.dumps([(value, gradient.tolist()) for value, gradient in results]))
"""


@pytest.mark.slow
def test_unmodified_pypesto_gives_the_same_value_and_gradient(tmp_path):
    def at(u):
        return expected(1, dict(zip(NOMINAL, [math.exp(u[0]), *u[1:]], strict=True)))

    folder = mixed(tmp_path / "in", DECAY.replace("k", "rate") + "; q = 1", "B")
    exported = pk.export(folder, "petab1", tmp_path / "out")
    points = [[math.log(0.5), 1.5, 0.2, 0.6], [0.2, 4.0, 0.01, 0.9]]
    command = [sys.executable, "-c", STOCK, exported.path, json.dumps(points)]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    for point, (value, gradient) in zip(points, json.loads(result.stdout.splitlines()[-1]), strict=True):
        assert exported.llh_offset - value == pytest.approx(at(point), abs=1e-4)
        assert gradient == pytest.approx(-finite_gradient(at, np.array(point), 1e-6), rel=1e-4)
