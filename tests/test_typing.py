"""A type checker sees through the lazy imports, as it would in a user's script."""

import os
import re
import subprocess
import sys
from importlib.metadata import version

import pytest
from helpers import ROOT

import petabkit as pk

SCRIPT = """\
from typing import assert_type

import petabkit
from petabkit import Run

run = assert_type(petabkit.fit("ethiopia-hcw", seed=1), Run)
assert_type(run.converged, bool)
assert_type(petabkit.sero_adjust(5, 50, 0.9, 0.99).median, float)
assert_type(petabkit.__version__, str)
petabkit.fitt("ethiopia-hcw")  # attr-defined
petabkit.fit("ethiopia-hcw", chain=2)  # call-arg
petabkit.fit("ethiopia-hcw", seed="one")  # arg-type
run.convergd  # attr-defined
"""


@pytest.mark.slow
def test_mypy_passes_a_sound_script_and_finds_its_mistakes(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT + f"from petabkit import {', '.join(pk.__all__)}\n")
    # On PYTHONPATH the package counts as installed, so mypy reads it only if it has py.typed.
    result = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "--config-file=", "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    planted = [(str(n), line.partition("# ")[2]) for n, line in enumerate(SCRIPT.splitlines(), 1) if "# " in line]
    assert re.findall(r"(\d+): error: .*\[([\w-]+)\]", result.stdout) == planted, result.stdout + result.stderr


def test_the_version_is_the_installed_one_and_other_names_do_not_exist():
    assert pk.__version__ == version("petabkit")
    with pytest.raises(AttributeError, match="module 'petabkit' has no attribute 'fitt'"):
        pk.fitt  # noqa: B018
