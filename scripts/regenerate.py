"""Write models_sbml/ and petab_problems/ again, in the checkout or below the folder given.

.venv/bin/python scripts/regenerate.py [FOLDER]
"""

from __future__ import annotations

import math
import shutil
import sys
from pathlib import Path

from models import ethiopia_models, sevir_models
from models.writer import to_sbml

from petabkit.epi.waning import waning_sbml
from petabkit.files import write_file
from petabkit.studies import sevir
from petabkit.studies.ethiopia import problems


def main(root: Path) -> None:
    for make in (*ethiopia_models.MODELS, *sevir_models.MODELS):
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
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent)
