"""Where the shipped models and problems and the cache are. Imports nothing heavy."""

from __future__ import annotations

import os
from pathlib import Path

import platformdirs


def _data_folder(name: str) -> Path:
    package = Path(__file__).resolve().parent
    in_wheel = package / "shipped" / name
    return in_wheel if in_wheel.is_dir() else package.parent / name


def shipped_models() -> dict[str, Path]:
    """The SBML file of each shipped model, by name."""
    return {path.stem: path for path in sorted(_data_folder("models_sbml").glob("*.xml"))}


def shipped_problems() -> dict[str, Path]:
    """The YAML file of each shipped problem, by name."""
    return {path.parent.name: path for path in sorted(_data_folder("petab_problems").glob("*/problem.yaml"))}


def cache_folder() -> Path:
    chosen = os.environ.get("PETABKIT_CACHE")
    return Path(chosen).expanduser().resolve() if chosen else platformdirs.user_cache_path("petabkit")
