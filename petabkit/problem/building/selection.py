"""One ``--where`` or ``--hold-out`` for several tables, of which each takes the columns that it has."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd


class SharedSelection(dict[str, str | Sequence[str]]):
    """``used`` gathers the names that some table had."""

    def __init__(self, wanted: Mapping[str, str | Sequence[str]]) -> None:
        super().__init__(wanted)
        self.used: set[str] = set()


def selecting(read: Callable[..., pd.DataFrame], *arguments: Any, **settings: Any) -> pd.DataFrame:
    """Call a reader that takes ``where``, and perhaps ``hold_out``."""
    shared = {key: item for key, item in settings.items() if isinstance(item, SharedSelection)}
    frame = read(*arguments, **settings, optional=bool(shared))
    for key, name in frame.attrs["selected"] if shared else ():
        shared[key].used.add(name)
    return frame
