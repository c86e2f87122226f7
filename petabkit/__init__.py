"""From an epidemiologist's tables to a posterior. ``__init__.pyi`` lists the public names; each loads on first use."""

from __future__ import annotations

import importlib
import sys
from typing import Any

import lazy_loader

from petabkit._moved import FormerHomes

sys.meta_path.insert(0, FormerHomes())
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version(__name__)
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _load(name)
