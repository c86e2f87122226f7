"""What a builder has been told."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from petabkit.errors import InputError
from petabkit.problem.definition import Parameter
from petabkit.problem.model.formulas import IDENTIFIER, NUMBER, parse, standard
from petabkit.tables.cells.dates import parse_date

Moment = str | dt.date | float


def slug(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[\W_]+", "_", plain).strip("_")


def id_from(text: str, prefix: str) -> str:
    key = slug(text)
    return key if IDENTIFIER.fullmatch(key) else f"{prefix}_{key}"


def checked_formula(formula: str | float) -> str:
    formula = standard(str(formula).strip())
    try:
        parse(formula)
    except ValueError as error:
        raise InputError(str(error)) from None
    return formula


@dataclass(frozen=True)
class Stream:
    """The rows of one observable. ``noise_formula`` is None where each row has its own value."""

    id: str
    name: str
    formula: str
    distribution: str
    noise_formula: str | None
    rows: pd.DataFrame
    transformation: str = "lin"


@dataclass
class Plan:
    """Nothing in it is checked against the model or the data until a problem is made of it.

    Attributes:
        estimated: each with whether every site has its own.
        suggested: priors of the parameters that the builder brought in, for those that are neither estimated nor set.
        values: by site; None stands for all.
        pooled: the scale of each parameter that is pooled over the sites, or None to choose it by the prior.
        additions: each adds to the model, in turn.
    """

    sbml: str
    origin: dt.date | None
    site_ids: Mapping[str, str]
    taken: set[str]
    streams: list[Stream] = field(default_factory=list)
    estimated: dict[str, tuple[Parameter, bool]] = field(default_factory=dict)
    suggested: dict[str, tuple[Parameter, bool]] = field(default_factory=dict)
    values: dict[str, dict[str | None, float]] = field(default_factory=dict)
    pooled: dict[str, str | None] = field(default_factory=dict)
    additions: list[Callable[..., None]] = field(default_factory=list)

    @property
    def sites(self) -> list[str]:
        """As they were first spelt. One blank if no table has any."""
        spelt: dict[str, str] = {}
        for name in (name for stream in self.streams for name in stream.rows["site"].unique() if name):
            spelt.setdefault(name.casefold(), name)
        return list(spelt.values()) or [""]

    def time_of(self, moment: Moment, what: str) -> float:
        """A number of more than five digits is a date, as 20200301 is."""
        if isinstance(moment, int | float) or (NUMBER.fullmatch(str(moment)) and not re.match(r"\d{6}", str(moment))):
            if not math.isfinite(time := float(str(moment))):
                raise InputError(f"{what} must be finite.")
            return time
        date = parse_date(moment, what)
        if self.origin is None:
            raise InputError(f"{what} is a date, so --origin is needed too.")
        return float((date - self.origin).days)

    def shown(self, time: float) -> str:
        return shown_time(time, self.origin)


def shown_time(time: float, origin: dt.date | None) -> str:
    """For a message."""
    return f"{origin + dt.timedelta(math.floor(time))}" if origin and abs(time) < 1e5 else f"time {time:g}"
