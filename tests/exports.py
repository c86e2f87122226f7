"""Exporting a problem, with petab's linter and the likelihood as judges."""

import zipfile

import petab.v1
import petab.v2
import pytest

import petabkit as pk

QUANTILES = ["lower", "median", "upper"]


def lint(path, version):
    if version == 1:
        assert not petab.v1.lint_problem(petab.v1.Problem.from_yaml(path))
    else:
        results = petab.v2.Problem.from_yaml(path).validate()
        assert not results.has_errors(), [str(item) for item in results]


def assert_same(first, second):
    assert pk.simulate(second).llh == pytest.approx(pk.simulate(first).llh, rel=1e-8)
    assert pk.check(second).priors[QUANTILES].to_numpy() == pytest.approx(
        pk.check(first).priors[QUANTILES].to_numpy(), rel=1e-9
    )


def round_trip(problem, folder, targets=("petab2", "omex", "petab1")):
    current, notes = problem, []
    for target in targets:
        exported = pk.export(current, target, folder / target)
        current, index, notes = pk.load(exported.path), exported.path, [*notes, *exported.notes]
        if target == "omex":
            zipfile.ZipFile(index).extractall(folder / "unpacked")
            index = folder / "unpacked/problem.yaml"
        lint(index, current.version)
        assert_same(problem, current)
    return current, notes
