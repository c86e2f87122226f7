"""The former homes of public names can still be imported, so that pickled results and old imports keep working."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from typing import Any

_SEROLOGY = "adjust cohort compare exposure households households.analysis waning"
_MOVED = {
    **{f"epi.{name}": f"epi.serology.{name}" for name in _SEROLOGY.split()},
    **{f"epi.{name}": f"epi.deaths.{name}" for name in ("excess", "city", "city.outcomes", "city.problem")},
    "problem.builder": "problem.building.builder",
    "problem.export": "problem.exchange.export",
    "simulation.cache": "simulation.amici.cache",
    "inference.folder": "inference.storage.folder",
    "inference.sampler": "inference.mcmc.pypesto_sampler",
    "inference.predict": "inference.prediction.predict",
}
MOVED = {f"petabkit.{old}": f"petabkit.{new}" for old, new in _MOVED.items()}


class FormerHomes:
    """A finder and loader for ``sys.meta_path``. An old name gives the very module of the new one."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
