"""The manual's examples run: each page's ``sh`` and ``python`` blocks, in order, beside the example files."""

import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest
from examples import outbreak_beta
from surveillance.truth import Truth

import petabkit as pk

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
QUICK = ("tutorial", "sero-adjust", "sero-cohort", "r0", "rates", "scenarios")
WITH_EXAMPLES = [
    pytest.param(page, id=page.stem, marks=[] if page.stem in QUICK else pytest.mark.slow)
    for page in PAGES
    if BLOCK.search(page.read_text())
]


@pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_the_examples_run(page, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs/examples", tmp_path / "examples"))
    names = {}
    for language, code in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(code, names)
            continue
        for program, *arguments in map(shlex.split, code.replace("\\\n", " ").splitlines()):
            status, _, error = cli(*arguments)
            assert (program, status) == ("petabkit", 0), error
    if page.stem == "tutorial":
        beta = pk.load_run("runs/survey").summary.set_index("parameter").loc["beta"]
        assert beta["lower"] < 0.21 < beta["upper"] and Path("forecast/observables.png").is_file()
    if page.stem == "tutorial-cases":
        bands = pd.read_csv("forecast/bands.tsv", sep="\t").query("variable == 'Rt' and time < 98")
        true = Truth(outbreak_beta, 98, (35, 77), seed=100).reproduction_number(bands["time"].to_numpy())
        assert ((bands["latent_lower"] < true) & (true < bands["latent_upper"])).mean() > 0.85


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_python_page_lists_every_public_name():
    text = (ROOT / "docs/python.md").read_text()
    assert [name for name in pk.__all__ if f"`{name}`" not in text] == []
