import json
import subprocess
import sys
import zipfile

import libsbml
import numpy as np
import pandas as pd
import petab.v2
import pytest
from exports import lint, round_trip
from helpers import DECAY, write_problem
from lxml import etree

import petabkit as pk

V2_MEASUREMENTS = "observableId|experimentId|time|measurement\nobs|e|1|6\nobs|e|3|3"
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


@pytest.mark.parametrize("name", pk.shipped_problems())
def test_shipped_problems_survive_v1_v2_archive_v1(tmp_path, name):
    original = pk.load(name)
    lint(pk.shipped_problems()[name], 1)
    final, notes = round_trip(original, tmp_path)
    assert [item.scale for item in final.parameters] == [item.scale for item in original.parameters]
    assert (final.conditions, final.time_origin) == (original.conditions, original.time_origin)
    assert len(final.held_out or ()) == len(original.held_out or ())
    has_log_scale = any(item.scale != "lin" for item in original.estimated)
    assert any("the log prior, and so the optimum, differ" in note for note in notes) == has_log_scale


def test_petabs_own_v2_priors_have_the_quantiles_of_the_v1_problem(tmp_path):
    exported = petab.v2.Problem.from_yaml(pk.export("ethiopia-variant", "petab2", tmp_path / "v2").path)
    for parameter, row in zip(exported.parameters, pk.check("ethiopia-variant").priors.itertuples(), strict=True):
        grid = np.geomspace(parameter.lb, row.median, 20_001)
        assert np.trapezoid(parameter.prior_dist.pdf(grid), grid) == pytest.approx(0.5, abs=1e-3)


def test_transformations_overrides_and_preequilibration_survive(tmp_path):
    problem = write_problem(
        tmp_path / "in",
        "A -> B; k * A - back * B\nA = 10; B = 0; k = 0.5; back = 2 * base; base = 0.1; spare = 0.3",
        parameters="""parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate|objectivePriorType|objectivePriorParameters
        gain|log10|0.01|10|2|1|normal|1;3
        rate|log|0.01|10|0.7|1|logLaplace|0;1
        sd|log10|0.001|10|0.2|1|parameterScaleUniform|-2;0""",
        conditions=(
            "conditionId|conditionName|k|base|A\nbefore|=1+1|rate|0.4|3\nafter||NaN|spare|NaN\nplain|Nothing changes|||"
        ),
        observables="""observableId|observableFormula|noiseFormula|observableTransformation|noiseDistribution
        a|observableParameter1_a * A|noiseParameter1_a|log10|normal
        b|-B + 20|0.1 * B + sd|log|laplace""",
        measurements="""observableId|preequilibrationConditionId|simulationConditionId|time|measurement|observableParameters|noiseParameters|experimentId
        a|before|after|1|3|gain|sd|x
        a||plain|2|4|1.5|0.3|y
        b|before|after|inf|17|||x""",
    )
    final, _ = round_trip(problem, tmp_path)
    assert final.conditions["before"].name == "=1+1"
    assert "\t=1+1" not in (tmp_path / "petab1/conditions.tsv").read_text()
    assert "\t(-B + 20)" in (tmp_path / "petab1/observables.tsv").read_text()


def test_a_mapping_table_is_resolved_for_v1_and_kept_for_v2(tmp_path):
    problem = write_problem(
        tmp_path / "in",
        version=2,
        mapping="petabEntityId|modelEntityId\nrate|k\nleft|A",
        parameters="parameterId|lowerBound|upperBound|nominalValue|estimate\nrate|0|10|0.8|true",
        observables=(
            "observableId|observableFormula|noiseFormula|observablePlaceholders\nobs|gain * left|0.1 * obs|unused;gain"
        ),
        measurements="observableId|time|measurement|observableParameters\nobs|1|6|7;2",
    )
    assert pk.simulate(problem).table["simulation"][0] == pytest.approx(20 * np.exp(-0.8))
    assert pk.load(pk.export(problem, "petab2", tmp_path / "v2").path).parameter_ids == ["rate"]
    final, notes = round_trip(problem, tmp_path, ["petab1"])
    assert final.parameter_ids == ["k"] and "rate is now k" in notes[0]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"experiments": "experimentId|time|conditionId\ne|0|\ne|2|c"}, "has 2 periods"),
        ({"experiments": "experimentId|time|conditionId\ne|0.5|c"}, "starts at time 0.5"),
        ({"conditions": "conditionId|targetId|targetValue\nc|A|2 * k"}, "only to a number or a parameter"),
    ],
)
def test_what_v1_cannot_express_is_refused_by_name(tmp_path, cli, tables, message):
    base = {
        "conditions": "conditionId|targetId|targetValue\nc|A|5",
        "experiments": "experimentId|time|conditionId\ne|0|c",
        "measurements": V2_MEASUREMENTS,
    }
    status, _, error = cli(
        "export",
        write_problem(tmp_path / "in", DECAY, 2, **(base | tables)),
        "--to",
        "petab1",
        "--out",
        tmp_path / "out",
    )
    assert status == 2 and message in error
    assert not (tmp_path / "out").exists()


def test_a_run_is_exported_with_its_best_fit(tmp_path, hcw_run):
    exported = pk.load(pk.export(hcw_run.path, "petab1", tmp_path / "out").path)
    assert {item.id: item.nominal for item in exported.estimated} == hcw_run.best.to_dict()
    assert pk.simulate(exported).chi2 == pytest.approx(0.19, abs=0.02)


def test_an_export_never_replaces_anything(tmp_path):
    (tmp_path / "mine").write_text("mine")
    for target, out in (("omex", tmp_path / "mine"), ("petab2", tmp_path)):
        with pytest.raises(pk.InputError):
            pk.export("ethiopia-hcw", target, out)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


READ_ARCHIVE = """
import json, sys, libcombine
archive = libcombine.CombineArchive()
assert archive.initializeFromArchive(sys.argv[1])
formats = [archive.getEntry(index).getFormat() for index in range(archive.getNumEntries())]
import libsedml
document = libsedml.readSedMLFromString(archive.extractEntryToString("./simulation.sedml"))
print(json.dumps({
    "master": archive.getMasterFile().getLocation(), "formats": formats,
    "about": archive.getMetadataForLocation(".").getDescription(),
    "errors": document.getErrorLog().toString(), "tasks": document.getNumTasks(),
}))
"""


def test_libcombine_and_libsedml_read_the_archive(tmp_path):
    """In a process of their own, because they take over libSBML's classes."""
    path = pk.export("ethiopia-variant", "omex", tmp_path / "variant.omex").path
    result = subprocess.run([sys.executable, "-c", READ_ARCHIVE, path], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    found = json.loads(result.stdout)
    assert (found["master"], found["errors"], found["tasks"]) == ("./problem.yaml", "", 2)
    assert "ethiopia-variant" in found["about"] and any(item.endswith("sbml") for item in found["formats"])


def test_the_sedml_describes_the_problems_time_courses(tmp_path):
    """Carries out its changes and its formula, with libRoadRunner as the simulator."""
    import roadrunner

    problem = write_problem(
        tmp_path / "in",
        conditions="conditionId|A|B\nc0|4|1",
        parameters=(
            "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\nk|lin|0|9|0.8|1\ngain|lin|0|9|3|1"
        ),
        observables="observableId|observableFormula|noiseFormula\nobs|gain * B|1",
    )
    archive = zipfile.ZipFile(pk.export(problem, "omex", tmp_path / "out.omex").path)
    sedml, model = (etree.fromstring(archive.read(name)) for name in ("simulation.sedml", "model.xml"))
    spaces = {"sbml": sedml.nsmap["sbml"]}
    for change in sedml.find(".//{*}listOfChanges"):
        path, _, attribute = change.get("target").partition("/@")
        (element,) = model.xpath(path, namespaces=spaces)
        element.set(attribute, change.get("newValue")) if attribute else element.getparent().replace(
            element, change[0][0]
        )
    end = float(sedml.find(".//{*}uniformTimeCourse").get("outputEndTime"))
    course = pd.DataFrame(
        roadrunner.RoadRunner(etree.tostring(model).decode()).simulate(0, end, 3, ["time", "B"]), columns=["time", "B"]
    )
    generator = sedml.findall(".//{*}dataGenerator")[1]
    formula = libsbml.formulaToL3String(
        libsbml.readMathMLFromString(etree.tostring(generator.find("{*}math")).decode())
    )
    (variable,) = generator.iter("{*}variable")
    assert variable.get("target").endswith("[@id='B']")
    assert course.eval(formula.replace(variable.get("id"), "B"))[1:].tolist() == pytest.approx(
        pk.simulate(problem).table["simulation"].tolist(), rel=1e-4
    )
