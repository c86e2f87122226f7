"""Write models_sbml/ and petab_problems/ again, in the checkout or below the folder given.

.venv/bin/python scripts/regenerate.py [FOLDER]
"""

from __future__ import annotations

import math
import shutil
import sys
from pathlib import Path

from models import ethiopia_models, serocatalytic, sevir_models
from models.writer import to_sbml

from petabkit.epi.deaths.city.problem import city_problem
from petabkit.epi.deaths.city.setting import Setting
from petabkit.epi.serology.waning import waning_sbml
from petabkit.files import write_file, write_folder
from petabkit.problem.exchange.export import standard_files
from petabkit.studies import sevir
from petabkit.studies.ethiopia import problems
from petabkit.tables.ages import read_contacts, read_pyramid
from petabkit.tables.series.counts import read_deaths

ROOT = Path(__file__).resolve().parent.parent


def write_city(root: Path) -> None:
    ages, contacts, deaths = (ROOT / f"docs/examples/synthetic_{name}.csv" for name in ("ages", "contacts", "reported"))
    setting = Setting(read_pyramid(ages), read_contacts(contacts), 1500, 40, reporting_fraction=0.5)
    note = "This city is synthetic: its people, contacts, beds and deaths are made up."
    problem = city_problem("synthetic-city", setting, read_deaths(deaths), note=note)
    write_file(root / "models_sbml/age-structured.xml", problem.sbml)
    shutil.rmtree(root / "petab_problems" / problem.name, ignore_errors=True)
    write_folder(root / "petab_problems" / problem.name, standard_files(problem, [])[0])


def main(root: Path) -> None:
    write_city(root)
    for make in (*ethiopia_models.MODELS, *sevir_models.MODELS, serocatalytic.model):
        model = make()
        write_file(root / "models_sbml" / f"{model.file}.xml", to_sbml(model))
    deaths = [round(40 * math.exp(-(((day - 55) / 18) ** 2))) for day in range(120)]
    write_file(
        root / "models_sbml/waning.xml", waning_sbml(deaths, "These deaths are synthetic: one wave in 120 days.")
    )
    for name, builder in (problems.builders() | {"sevir-synthetic": sevir.synthetic_example()}).items():
        shutil.rmtree(root / "petab_problems" / name, ignore_errors=True)
        builder.write(root / "petab_problems" / name)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT)
