"""What petabkit raises and warns with."""

from __future__ import annotations

import difflib
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass

Progress = Callable[[str], None]
"""Is given a line of status now and then."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input, and where. ``str`` gives the place and then the message.

    Attributes:
        message: what is wrong, and often what to do about it.
        file: the file or other source, if the fault has one.
        row: counted from 1, header included, as in a spreadsheet; None if the fault is not of one row.
        column: the name of the column; None if the fault is not of one column.
    """

    message: str
    file: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [self.file, (self.row or 0) > 0 and f"row {self.row}", self.column and f"column {self.column}"]
        where = ", ".join(str(part) for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class PetabkitError(Exception):
    """Base of the errors whose message is meant for the user as it stands."""


class InputError(PetabkitError, ValueError):
    """A file or an argument is wrong. ``str`` gives the first five faults. A command ends with exit status 2.

    Args:
        *faults: what was found. A string becomes a ``Fault`` without a place.

    Attributes:
        faults: every ``Fault`` that was found, as a tuple.
    """

    _MOST_SHOWN = 5

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(fault if isinstance(fault, Fault) else Fault(fault) for fault in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        text = " ".join(str(fault) for fault in self.faults[: self._MOST_SHOWN])
        hidden = len(self.faults) - self._MOST_SHOWN
        return f"{text} There are {hidden} more faults." if hidden > 0 else text


class SimulationError(PetabkitError):
    """The model could not be compiled or solved. A command ends with exit status 1."""


class PetabkitWarning(UserWarning):
    """The work went on, but on an assumption or with a doubt that the user should know of."""


def quiet(status: str) -> None:
    """The ``Progress`` that shows nothing."""


def warn(message: str | Fault) -> None:
    warnings.warn(str(message), PetabkitWarning, stacklevel=3)


def choices(wrong: str, known: Iterable[str], most: int = 12) -> str:
    """The sentence that follows "unknown name": the nearest match, or else what there is."""
    names = list(known)
    by_letters = {name.lower(): name for name in names}
    if close := difflib.get_close_matches(wrong.lower(), by_letters, n=1, cutoff=0.75):
        return f"Did you mean {by_letters[close[0]]!r}?"
    if not names:
        return "There are none."
    return f"There are: {', '.join(names[:most])}{', …' if len(names) > most else '.'}"
