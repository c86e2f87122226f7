"""Whether other tools read the problems of recipes as petabkit does: petab's linter, libRoadRunner and stock pyPESTO.

    .venv/bin/python scripts/check_exports.py RECIPE_OR_RUN ...

A recipe is judged at its nominal values and a run at its best fit. Each takes a minute or two, mostly to compile.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import petab.v1
import petab.v2

import petabkit

_STOCK = Path(__file__).with_name("surveillance") / "stock.py"


def stock_difference(source: petabkit.Problem | Path, folder: Path) -> float:
    """pyPESTO's log-likelihood of the export, with the offset, less petabkit's."""
    exported = petabkit.export(source, "petab1", folder / "v1")
    result = subprocess.run([sys.executable, _STOCK, exported.path], cwd=folder, capture_output=True, text=True)
    if result.returncode:
        raise RuntimeError(result.stderr[-3000:])
    return float(result.stdout.split()[-1]) + exported.llh_offset - petabkit.simulate(exported.path).llh


def main(paths: list[Path]) -> bool:
    passed = True
    for path in paths:
        source = petabkit.from_recipe(path).build(path.stem) if path.suffix == ".toml" else path
        with tempfile.TemporaryDirectory() as name:
            difference, first = stock_difference(source, folder := Path(name)), folder / "v1" / "problem.yaml"
            second = petabkit.export(source, "petab2", folder / "v2").path
            is_valid = not petab.v1.lint_problem(petab.v1.Problem.from_yaml(first))
            is_valid &= not petab.v2.Problem.from_yaml(second).validate().has_errors()
            verdict = petabkit.crosscheck(first).verdict
        print(f"{path.name}: linters {'pass' if is_valid else 'FAIL'}, crosscheck {verdict}, pyPESTO {difference:+.1e}")
        passed &= is_valid and verdict == "agree" and abs(difference) < 1e-4
    return passed


if __name__ == "__main__":
    sys.exit(not main(list(map(Path, sys.argv[1:]))))
