"""The studies by name. A study is a module with ``run(request) -> Comparison``, which also writes its report."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from petabkit.errors import InputError, choices
from petabkit.files import PathLike, require_free

if TYPE_CHECKING:
    from petabkit.studies.comparison import Reproduction

_STUDIES = {
    "ethiopia-seir": ("ethiopia.study", "Gudina et al. 2021: SARS-CoV-2 antibodies in Jimma and Addis Ababa"),
    "afghanistan-exposure": ("exposure.study", "Saeedzai et al. 2022: exposure over time from deaths and one survey"),
    "karachi-households": ("karachi.study", "Nisar et al. 2021: household risk and prevalence, on synthetic stand-ins"),
    "afghanistan-sevir": ("sevir", "Nabavi and Hussaini 2026: R0 and vaccination in an SEVIR model"),
}


@dataclass(frozen=True)
class Request:
    out: Path
    quick: bool
    seed: int
    workers: int | None
    progress: Callable[[str], None]


def shipped_studies() -> dict[str, str]:
    """A line on each study that ``reproduce`` takes."""
    return {name: description for name, (_, description) in _STUDIES.items()}


def reproduce(
    study: str,
    out: PathLike,
    *,
    quick: bool = False,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Reproduction:
    """Recompute a study, and write ``comparison.tsv`` and ``report.html`` to a new or empty folder.

    Published data come from ``PETABKIT_DATA`` or are downloaded. Without them, the rows that need them are not
    checkable.
    """
    if study not in _STUDIES:
        raise InputError(f"There is no study {study!r}. {choices(study, _STUDIES)}")
    if seed < 0 or (workers is not None and workers < 1):
        raise InputError("--seed must be at least 0 and --workers at least 1.")
    require_free(Path(out))
    module = importlib.import_module(f"petabkit.studies.{_STUDIES[study][0]}")
    return module.run(Request(Path(out), quick, seed, workers, progress or (lambda status: None))).write(Path(out))
