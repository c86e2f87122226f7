"""The family and the arguments of a one-line prior: bare, by name, or as a central interval."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from petabkit.errors import choices
from petabkit.problem.densities import LOG, PRIORS, Density, Values

_INTERVAL = re.compile(r"\s*(?P<level>[\d.]+)\s*%\s*[:=]?\s*(?P<low>\S+?)\s*\.\.\s*(?P<high>\S+)\s*")
_Arguments = list[list[str]]
"""The names of each argument of a spelling."""


@dataclass(frozen=True)
class Call:
    """A family with its values. A half is the part above the location, which is the last value but one."""

    family: type[Density]
    of_log: bool
    is_half: bool
    values: Values
    is_by_quantiles: bool


def read_number(text: str, infinite: bool = False) -> float:
    """Raises ValueError with the message for the user."""
    try:
        value = float(text.replace("∞", "inf").replace("−", "-"))
    except ValueError:
        value = math.nan
    if math.isnan(value) or (math.isinf(value) and not infinite):
        raise ValueError(f"{text.strip()!r} is not a {'' if infinite else 'finite '}number.")
    return value


def read_call(name: str, arguments: str) -> Call:
    """From the two parts of ``name(arguments)``. Raises ValueError with the message for the user."""
    family, of_log, is_half = _family(name)
    bare: list[str] = []
    named: dict[str, float] = {}
    intervals = []
    for text in arguments.split(","):
        key, is_named, number = text.partition("=")
        if interval := _INTERVAL.fullmatch(text):
            intervals.append(interval)
        elif "%" in text or ".." in text:
            raise ValueError("write a central interval like '95%: 2..10', and bounds after the bracket, as 'in 0..10'.")
        elif not is_named:
            read_number(text)
            bare.append(text.strip())
        elif (key := key.strip().lower()) in named:
            raise ValueError(f"{key} is given twice.")
        else:
            named[key] = read_number(number)
    signature = _Signature(name, family, of_log, is_half)
    values = signature.from_interval(intervals, bare, named) if intervals else signature.values(bare, named)
    return Call(family, of_log, is_half, values, bool(intervals))


def _family(name: str) -> tuple[type[Density], bool, bool]:
    """Also whether it is that of the log, and whether it is a half."""
    known: dict[str, tuple[type[Density], bool, bool]] = {}
    usual = []
    for family in PRIORS.values():
        for form, names in enumerate(family.line_names):
            for prefix in ("", "half") if family.has_half and form != LOG else ("",):
                known |= {prefix + key: (family, form == LOG, bool(prefix)) for key in names.split("|")}
                usual.append(prefix + names.split("|")[0])
    if (key := re.sub("[-_]", "", name.lower())) not in known:
        raise ValueError(f"there is no prior {name!r}. {choices(key, usual, most=len(usual))}")
    return known[key]


class _Signature:
    """What one form of a family takes."""

    def __init__(self, name: str, family: type[Density], of_log: bool, is_half: bool) -> None:
        self.name, self.family, self.of_log, self.is_half = name, family, of_log, is_half
        spellings = family.spellings(of_log).items()
        self.spellings = [([part.split("|") for part in key.split()], convert) for key, convert in spellings]
        self.order = self.spellings[0][0]
        self.location = self.order[-2] if is_half else []

    def _refusal(self, cause: str) -> ValueError:
        shown = (
            ", ".join(f"{names[0]}=…" for names in arguments if names != self.location)
            for arguments, _ in self.spellings
        )
        return ValueError(f"{cause} Write {' or '.join(f'{self.name}({text})' for text in dict.fromkeys(shown))}.")

    @staticmethod
    def _fill(arguments: _Arguments, named: dict[str, float]) -> list[float] | None:
        """The numbers in order, if each argument is given once and nothing else is."""
        found = [[named[name] for name in names if name in named] for names in arguments]
        fits = len(named) == len(arguments) and all(len(numbers) == 1 for numbers in found)
        return [numbers[0] for numbers in found] if fits else None

    def _named(self, order: _Arguments, bare: list[str], named: dict[str, float]) -> dict[str, float]:
        """Bare numbers take the first places that no name has, as in R."""
        free = [names[0] for names in order if not named.keys() & set(names)]
        if len(bare) > len(free):
            raise self._refusal("there are too many values.")
        return dict(zip(free, map(read_number, bare), strict=False)) | named

    def values(self, bare: list[str], named: dict[str, float]) -> Values:
        if self.is_half and len(bare) + len(named) < len(self.order) and not named.keys() & set(self.location):
            named = named | {self.location[0]: 0.0}
        if (rivals := self.family.line_rivals) and bare and len(bare) + len(named) == len(self.order):
            given = self._named(self.order, bare, named)
            if self.order[-1][0] in given.keys() - named.keys():
                others = [f"{key}={value:g}" for key, value in given.items() if key != self.order[-1][0]]
                calls = (f"{self.name}({', '.join([*others, f'{rival}={bare[-1]}'])})" for rival in rivals)
                raise ValueError(
                    f"{bare[-1]} is the {rivals[0]} in Stan and R, but the {rivals[1]} in NumPy and PEtab. Say which: "
                    f"{' or '.join(calls)}."
                )
        given = self._named(self.order, bare, named)
        for arguments, convert in self.spellings:
            if (numbers := self._fill(arguments, given)) is not None:
                return convert(*numbers)
        known = {name for arguments, _ in self.spellings for names in arguments for name in names}
        if unknown := [key for key in named if key not in known]:
            raise self._refusal(f"{self.name} has no argument {unknown[0]!r}.")
        raise self._refusal("a value is missing." if len(given) < len(self.order) else "these do not go together.")

    def from_interval(self, intervals: list[re.Match[str]], bare: list[str], named: dict[str, float]) -> Values:
        if self.is_half or len(self.order) < 2:
            raise self._refusal(f"{self.name} cannot be given by a central interval.")
        wanted = self.order[:-2]
        fits = len(intervals) == 1 and len(bare) + len(named) == len(wanted)
        if not fits or (shape := self._fill(wanted, self._named(wanted, bare, named))) is None:
            example = ", ".join([*(f"{names[0]}=…" for names in wanted), intervals[0][0].strip()])
            raise ValueError(f"with a central interval, write {self.name}({example}).")
        level, low, high = (read_number(intervals[0][part]) for part in ("level", "low", "high"))
        if not 1 <= level < 100:
            raise ValueError(f"the probability of a central interval must be from 1% to below 100%, not {level:g}%.")
        if not low < high:
            raise ValueError("the ends of the interval are the wrong way round.")
        if self.of_log and low <= 0:
            raise ValueError("a prior on a log scale needs an interval above 0.")
        ends = (math.log(low), math.log(high)) if self.of_log else (low, high)
        values = self.family.from_quantiles(*ends, (100 - level) / 200, tuple(shape))
        # A log-uniform is given by its ends on the linear scale.
        return tuple(map(math.exp, values)) if self.of_log and self.family.is_uniform else values
