import io
import shutil
import zipfile

import pandas as pd
import pytest
from helpers import edit, write_problem

import petabkit as pk
from petabkit.problem.petab.write import problem_files

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def shipped_copy(tmp_path):
    return shutil.copytree(pk.shipped_problems()["ethiopia-variant"].parent, tmp_path / "problem")


def with_decimal_commas(text):
    return (
        pd.read_csv(io.StringIO(text), sep="\t", dtype=str)
        .map(lambda cell: cell.replace(".", ",") if isinstance(cell, str) else cell)
        .to_csv(sep=";", index=False)
    )


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "trailing tabs": lambda text: text.replace("\n", "\t\t\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\t\t\n\n")).encode(),
    "padded cells": lambda text: text.replace("\t", " \t  ").encode(),
    "semicolons and decimal commas": lambda text: with_decimal_commas(text).encode(),
}


@pytest.mark.parametrize("form", [*SAVED_AS, "xlsx"])
def test_tables_saved_by_a_spreadsheet_give_the_same_problem(tmp_path, form):
    folder = shipped_copy(tmp_path)
    for path in folder.glob("*.tsv"):
        if form == "xlsx":
            pd.read_csv(path, sep="\t", dtype=str).to_excel(path.with_suffix(".xlsx"), index=False)
            edit(folder / "problem.yaml", path.name, path.with_suffix(".xlsx").name)
            path.unlink()
        else:
            path.write_bytes(SAVED_AS[form](path.read_text()))
    assert problem_files(pk.load(folder)) == problem_files(pk.load("ethiopia-variant"))


def test_several_files_make_one_table(tmp_path):
    folder = shipped_copy(tmp_path)
    for name in ("measurements", "parameters", "observables", "conditions"):
        header, first, *rest = (folder / f"{name}.tsv").read_text().splitlines(keepends=True)
        (folder / f"{name}.tsv").write_text(header + first)
        (folder / f"{name}2.tsv").write_text(header + "".join(rest))
        both = f"[{name}.tsv, {name}2.tsv]"
        edit(
            folder / "problem.yaml",
            *((f"{name}.tsv", both) if name == "parameters" else (f"\n  - {name}.tsv", f" {both}")),
        )
    assert problem_files(pk.load(folder)) == problem_files(pk.load("ethiopia-variant"))


def test_check_finds_all_faults_in_one_pass_with_their_places(tmp_path):
    folder = shipped_copy(tmp_path)
    edit(folder / "parameters.tsv", "150\t360", "360\t150")
    edit(folder / "parameters.tsv", "parameterScaleNormal\t15.7;6.7\n", "parameterScaleNormal\t15.7\n")
    edit(folder / "observables.tsv", "infectious_share", "infectious_shore")
    edit(folder / "conditions.tsv", "I_0_A", "I_0_B")
    edit(folder / "measurements.tsv", "J\t318\t0.3487654320987654", "J\t318\t")
    edit(folder / "measurements.tsv", "A\t288", "Q\t288")
    found = {(fault.file.rpartition("/")[2], fault.row, fault.column) for fault in pk.check(folder).faults}
    assert found == {
        ("parameters.tsv", 7, "lowerBound"),
        ("parameters.tsv", 6, "objectivePriorParameters"),
        ("parameters.tsv", 3, "parameterId"),
        ("observables.tsv", 3, "observableFormula"),
        ("conditions.tsv", 3, "I_0"),
        ("measurements.tsv", 3, "measurement"),
        ("measurements.tsv", 5, "simulationConditionId"),
    }


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("model.xml", "</listOfSpecies>", "", "model.xml: broken XML in line"),
        ("problem.yaml", "observables.tsv", "gone.tsv", "gone.tsv: there is no such file"),
        ("problem.yaml", "format_version: 1", "format_version: [1", "problem.yaml: broken YAML in line"),
        ("problem.yaml", "format_version: 1", "format_version: 1\nparameter_file: other.tsv", "stands twice"),
        (
            "problem.yaml",
            "format_version: 1",
            "format_version: 1\nextensions: {sciml: {required: true}}",
            "extension 'sciml'",
        ),
        ("parameters.tsv", "k\t", "kk\t", "'kk' is not in the model"),
        ("parameters.tsv", "0.01", "0", "log scale"),
        ("parameters.tsv", "estimate", "guess", "the column estimate is missing"),
        ("parameters.tsv", "log10", "log2", "column parameterScale: 'log2' is unknown"),
        ("observables.tsv", "\t0.5", "\t-1", "it must be above 0"),
        ("observables.tsv", "\t0.5", "\tnoiseParameter1_obs", "row 2, column noiseParameters: the cell is blank"),
        ("observables.tsv", "\tA\t", "\tA +\t", "is not a PEtab formula"),
        ("measurements.tsv", "c0\t1", "c0\t-1", "row 2, column time: time -1 is before"),
        ("conditions.tsv", "conditionId\nc0", "conditionId\tk\nc0\t1", "in the parameter table too"),
        ("conditions.tsv", "c0", "c0\nc0", "row 3, column conditionId: 'c0' is given already in row 2"),
    ],
)
def test_bad_input_gets_one_paragraph_and_status_2(tmp_path, cli, file, old, new, message):
    folder = write_problem(tmp_path / "problem")
    edit(folder / file, old, new)
    status, out, error = cli("fit", folder, "--out", tmp_path / "run")
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert message in error and str(folder) in error
    assert not (tmp_path / "run").exists()


def test_pysb_and_several_models_are_refused_by_name(tmp_path):
    folder = write_problem(tmp_path, version=2)
    edit(folder / "problem.yaml", "model_files:", "model_files:\n  n: {language: sbml, location: other.xml}")
    with pytest.raises(pk.InputError, match="several models"):
        pk.load(folder)
    edit(folder / "problem.yaml", "language: sbml", "language: pysb")
    with pytest.raises(pk.InputError, match="PySB"):
        pk.load(folder)


def test_a_column_of_the_other_version_is_not_ignored_silently(tmp_path):
    parameters = "parameterId|lowerBound|upperBound|nominalValue|estimate|objectivePriorType\nk|0.01|10|0.5|true|normal"
    (warning,) = pk.check(write_problem(tmp_path, version=2, parameters=parameters)).warnings
    assert warning.column == "objectivePriorType"


@pytest.mark.parametrize("place", ["formula", "id", "yaml", "entity"])
def test_nothing_in_a_problem_is_run_or_fetched(tmp_path, place):
    folder, mark = write_problem(tmp_path / "problem"), tmp_path / "mark"
    code = f"__import__('pathlib').Path('{mark}').touch()"
    (tmp_path / "private").write_text("private words")
    file, old, new = {
        "formula": ("observables.tsv", "\tA\t", f"\t{code}\t"),
        "id": ("parameters.tsv", "k\t", f"{code}\t"),
        "yaml": ("problem.yaml", "format_version: 1", f"format_version: !!python/object/apply:os.mkdir ['{mark}']"),
        "entity": (
            "model.xml",
            "<sbml ",
            f'<!DOCTYPE sbml [<!ENTITY e SYSTEM "file://{tmp_path}/private">]><sbml name="&e;" ',
        ),
    }[place]
    edit(folder / file, old, new)
    with pytest.raises(pk.InputError, match=file) as error:
        pk.simulate(folder)
    assert not mark.exists() and "private words" not in str(error.value)


def archive(tmp_path, **extra):
    folder = write_problem(tmp_path / "problem")
    members = {f"inner/{path.name}": path.read_text() for path in folder.iterdir()} | extra
    with zipfile.ZipFile(tmp_path / "problem.omex", "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return tmp_path / "problem.omex"


def test_an_archive_needs_no_manifest_and_may_have_folders(tmp_path):
    assert pk.load(archive(tmp_path)).parameter_ids == ["k"]


@pytest.mark.parametrize("name", ["../outside.txt", "/outside.txt", "inner/../../outside.txt", "..\\outside.txt"])
def test_a_member_cannot_leave_the_archive(tmp_path, name):
    with pytest.raises(pk.InputError, match="leads out of the archive"):
        pk.load(archive(tmp_path, **{name: "text"}))


def test_an_archive_cannot_name_files_outside_itself(tmp_path):
    index = (
        (write_problem(tmp_path / "beside") / "problem.yaml").read_text().replace("model.xml", "../../beside/model.xml")
    )
    with pytest.raises(pk.InputError, match="leads out of the archive"):
        pk.load(archive(tmp_path, **{"inner/problem.yaml": index}))


def test_entities_in_a_manifest_are_refused(tmp_path):
    with pytest.raises(pk.InputError, match="entities"):
        pk.load(archive(tmp_path, **{"manifest.xml": '<!DOCTYPE m [<!ENTITY e "x">]><m>&e;</m>'}))


def test_large_archives_and_tables_are_refused_unread(tmp_path, monkeypatch):
    folder = write_problem(tmp_path / "large")
    with (folder / "measurements.tsv").open("ab") as file:
        file.truncate(60_000_000)
    with pytest.raises(pk.InputError, match="holds 60 MB; the limit is 50 MB"):
        pk.load(folder)
    monkeypatch.setattr("petabkit.problem.petab.archive.SIZE_LIMIT", 1_000_000)
    with pytest.raises(pk.InputError, match=r"\(unpacked\): holds 2 MB"):
        pk.load(archive(tmp_path, filler=" " * 2_000_000))
