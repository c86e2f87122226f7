"""Reading other people's files, which may be out of reach and have faults that a study knows of."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from petabkit.errors import PetabkitWarning, warn
from petabkit.tables.download import DataUnavailable

T = TypeVar("T")


def if_available(read: Callable[[], T], lead: str = "") -> tuple[T | None, str]:
    """What ``read`` gives and an empty note; or if its files are missing, None and the reason, with a warning."""
    try:
        return read(), ""
    except DataUnavailable as error:
        warn(reason := f"{lead}{error}")
        return None, reason


@contextmanager
def quietly() -> Iterator[None]:
    """Without the warnings whose subjects the study's report covers: faults in the files, and convergence."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PetabkitWarning)
        warnings.filterwarnings("ignore", module="rdata")
        yield
