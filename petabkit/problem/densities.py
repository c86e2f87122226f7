"""The prior families, each of them one class. The rest of the package asks ``PRIORS`` and ``Density``."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import scipy  # which loads scipy.stats on first use

from petabkit.errors import InputError
from petabkit.problem.scales import LOG_OF_BASE, from_scale, to_scale

PRIORS: dict[str, type[Density]] = {}
"""The registry: every family by its name, in the order of definition."""
Values = tuple[float, ...]
Terms = tuple[float, float, float]
"""A log density with its first and second derivative."""
LINEAR, LOG, ON_SCALE = range(3)
"""The forms of a prior: a distribution of x, of ln x, or of x on the parameter's own scale."""
DEFAULT_KIND = "parameterScaleUniform"
"""What PEtab means by a blank."""
_TAIL = 1e-9
"""The probability beyond each default bound of a one-line prior. A ``line_reach`` leaves about as much."""


@dataclass(frozen=True)
class Density(ABC):
    """A distribution of x or of ln x, truncated to bounds. Each subclass is a family, and enters ``PRIORS``.

    Attributes:
        name: The family's own.
        parameters: What its values are. Each must be finite, and above 0 unless it is called ``location``.
        support: The interval outside of which the density is 0.
        v1_names: What PEtab v1 calls each form: ``LINEAR``, ``LOG``, ``ON_SCALE``. Blank or left out for a form that it
            lacks. Only a location-scale family can have the third.
        v2_names: The same for PEtab v2. A family is exported only to the versions that name it.
        line_names: The same for ``new --estimate``, in lower case and without hyphens. With these, petabkit also reads
            ``name``, as the linear form, in the tables of a version that lacks the family. The ``LOG`` form needs
            an ``ON_SCALE`` name in v1.
        line_reach: For a location-scale family: how many scales from the location a one-line prior's default bounds
            lie. With 0 they are found from the quantiles.
        is_uniform: Whether it is flat, so that its bounds say all.
        of_log: Whether it is the distribution of ln x.
        values: Those of its ``parameters``.
        lower: The lower bound of x.
        upper: The upper bound of x.
    """

    name: ClassVar[str]
    parameters: ClassVar[tuple[str, ...]] = ("location", "scale")
    support: ClassVar[tuple[float, float]] = (-math.inf, math.inf)
    v1_names: ClassVar[tuple[str, ...]] = ()
    v2_names: ClassVar[tuple[str, ...]] = ()
    line_names: ClassVar[tuple[str, ...]] = ()
    line_reach: ClassVar[float] = 0
    is_uniform: ClassVar[bool] = False
    of_log: bool
    values: Values
    lower: float
    upper: float

    def __init_subclass__(cls) -> None:
        PRIORS[cls.name] = cls

    @abstractmethod
    def log_density(self, w: float) -> Terms:
        """Before truncation, at w = x or ln x, with its derivatives in w. It must be finite at the support's ends."""

    @abstractmethod
    def law(self) -> Any:
        """The distribution of w before truncation, as a frozen one of SciPy's."""

    @classmethod
    def make(cls, kind: str, values: Values, of_log: bool, scale: str, lower: float, upper: float) -> Density:
        """From a table's ``values``, which are on ``scale``. Raises ValueError with a message that names ``kind``."""
        values = tuple(value * (LOG_OF_BASE[scale] or 1) for value in values)
        for name, value in zip(cls.parameters, values, strict=True):
            if not math.isfinite(value) or (value <= 0 and name != "location"):
                raise ValueError(f"the prior {kind} needs finite values, and a scale or shape above 0.")
        least, most = (0.0, math.inf) if of_log else cls.support
        density = cls(of_log, values, max(lower, least), min(upper, most))
        if density.lower >= density.upper or not density.mass > 0:
            raise ValueError(f"the prior {kind} has no mass between the bounds.")
        return density

    @classmethod
    def names(cls, version: int) -> tuple[str, ...]:
        """The name of each form that is read in the tables of a version of PEtab."""
        return (cls.v1_names if version == 1 else cls.v2_names) or ((cls.name,) if cls.line_names else ())

    @classmethod
    def line_values(cls, arguments: list[str]) -> Values:
        """The values of a one-line prior, from the text of each argument. Raises ValueError."""
        return tuple(map(finite_number, arguments))

    @classmethod
    def line_bounds(cls, values: Values) -> Values:
        """The bounds of w for a one-line prior without any: the ends of the support, or else far quantiles."""
        if cls.line_reach:
            return values[0] - cls.line_reach * values[1], values[0] + cls.line_reach * values[1]
        whole = cls.make(cls.name, values, False, "lin", -math.inf, math.inf)
        return tuple(np.where(np.isfinite(whole.support), whole.support, whole.quantile([_TAIL, 1 - _TAIL])).tolist())

    @property
    def is_proper(self) -> bool:
        return True

    def terms(self, x: float) -> Terms:
        """ln p(x) before truncation, and its derivatives in ln x if ``of_log``, else in x."""
        if not self.of_log:
            return self.log_density(x)
        w = math.log(max(x, 1e-300))
        value, slope, curvature = self.log_density(w)
        return value - w, slope - 1, curvature

    @cached_property
    def _tail(self) -> tuple[Any, float, float]:
        """The inverse function and its argument at both bounds, from the tail in which they are precise."""
        ends, law = to_scale(np.array([self.lower, self.upper]), "log" if self.of_log else "lin"), self.law()
        return (law.isf, *law.sf(ends)) if law.cdf(ends[0]) > 0.5 else (law.ppf, *law.cdf(ends))

    @property
    def mass(self) -> float:
        """The probability within the bounds before truncation."""
        return abs(self._tail[2] - self._tail[1]) if self.is_proper else 1.0

    def quantile(self, probability: Any) -> np.ndarray:
        """Of the truncated distribution, on the linear scale."""
        inverse, start, end = self._tail
        value = inverse(start + np.asarray(probability) * (end - start))
        return np.clip(from_scale(value, "log" if self.of_log else "lin"), self.lower, self.upper)

    def __str__(self) -> str:
        values = "" if self.is_uniform else f"({', '.join(f'{value:.6g}' for value in self.values)})"
        return f"{'log-' * self.of_log}{self.name}{values} on [{self.lower:.6g}, {self.upper:.6g}]"


def prior_kinds(version: int) -> dict[str, tuple[type[Density], int]]:
    """The family and the form for each name in the tables of a version of PEtab."""
    kinds = {name: (item, form) for item in PRIORS.values() for form, name in enumerate(item.names(version)) if name}
    return dict(sorted(kinds.items(), key=lambda kind: kind[1][1]))


def find_prior(kind: str) -> tuple[type[Density], int]:
    """The family and the form, whatever the case and the hyphens. Raises ``InputError``, which lists the names."""
    known = prior_kinds(1) | prior_kinds(2)
    for name, found in known.items():
        if name.lower().replace("-", "") == (kind or DEFAULT_KIND).lower().replace("-", ""):
            return found
    raise InputError(f"There is no prior {kind!r}. There are: {', '.join(known)}.")


def finite_number(text: str) -> float:
    """Raises ValueError with the message for the user."""
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise ValueError(f"{text.strip()!r} is not a finite number.")


class Uniform(Density):
    """PEtab's default. It is improper without finite ends."""

    name, parameters, is_uniform = "uniform", ("low", "high"), True
    v1_names, v2_names = ("uniform", "", DEFAULT_KIND), ("uniform", "log-uniform")
    line_names = "uniform", "loguniform"

    def log_density(self, w: float) -> Terms:
        width = self.values[1] - self.values[0]
        return (-math.log(width) if math.isfinite(width) else 0.0), 0.0, 0.0

    def law(self) -> Any:
        return scipy.stats.uniform(self.values[0], self.values[1] - self.values[0])

    @property
    def is_proper(self) -> bool:
        return math.isfinite(self.values[1] - self.values[0])

    @classmethod
    def make(cls, kind: str, values: Values, of_log: bool, scale: str, lower: float, upper: float) -> Density:
        if not values[0] < values[1]:
            raise ValueError("the prior's limits are the wrong way round.")
        low, high = (float(from_scale(value, scale)) for value in values)
        if of_log and low < 0:
            raise ValueError("a log-uniform prior needs limits above 0.")
        lower, upper = max(lower, low), min(upper, high)
        if lower >= upper:
            raise ValueError("the prior has no mass between the bounds.")
        return cls(of_log, tuple(to_scale(np.array([low, high]), "log" if of_log else "lin").tolist()), lower, upper)


class Normal(Density):
    name, line_names, line_reach = "normal", ("normal", "lognormal"), 6
    v1_names, v2_names = ("normal", "logNormal", "parameterScaleNormal"), ("normal", "log-normal")

    def log_density(self, w: float) -> Terms:
        mean, sd = self.values
        z = (w - mean) / sd
        return -0.5 * z * z - math.log(sd * math.sqrt(2 * math.pi)), -z / sd, -1 / sd**2

    def law(self) -> Any:
        return scipy.stats.norm(*self.values)


class Laplace(Density):
    name, line_names, line_reach = "laplace", ("laplace", "loglaplace"), 20
    v1_names, v2_names = ("laplace", "logLaplace", "parameterScaleLaplace"), ("laplace", "log-laplace")

    def log_density(self, w: float) -> Terms:
        centre, scale = self.values
        return -abs(w - centre) / scale - math.log(2 * scale), -math.copysign(1 / scale, w - centre), 0.0

    def law(self) -> Any:
        return scipy.stats.laplace(*self.values)


class Cauchy(Density):
    name, v2_names = "cauchy", ("cauchy",)

    def log_density(self, w: float) -> Terms:
        centre, scale = self.values
        z = (w - centre) / scale
        q = 1 + z * z
        return -math.log(math.pi * scale * q), -2 * z / (scale * q), (2 * z * z - 2) / (scale * scale * q * q)

    def law(self) -> Any:
        return scipy.stats.cauchy(*self.values)


class ChiSquare(Density):
    """It is made, and shown, as a gamma distribution."""

    name, v2_names, parameters = "chisquare", ("chisquare",), ("degrees of freedom",)

    @classmethod
    def make(cls, kind: str, values: Values, of_log: bool, scale: str, lower: float, upper: float) -> Density:
        return Gamma.make(kind, (values[0] / 2, 2.0), of_log, scale, lower, upper)


class Exponential(Density):
    """It is made, and shown, as a gamma distribution."""

    name, v2_names, parameters = "exponential", ("exponential",), ("mean",)

    @classmethod
    def make(cls, kind: str, values: Values, of_log: bool, scale: str, lower: float, upper: float) -> Density:
        return Gamma.make(kind, (1.0, values[0]), of_log, scale, lower, upper)


class Gamma(Density):
    name, v2_names, parameters, support = "gamma", ("gamma",), ("shape", "scale"), (0.0, math.inf)

    def log_density(self, w: float) -> Terms:
        (shape, scale), w = self.values, max(w, 1e-150)
        value = (shape - 1) * math.log(w) - w / scale - math.lgamma(shape) - shape * math.log(scale)
        return value, (shape - 1) / w - 1 / scale, -(shape - 1) / (w * w)

    def law(self) -> Any:
        return scipy.stats.gamma(self.values[0], scale=self.values[1])


class Rayleigh(Density):
    name, v2_names, parameters, support = "rayleigh", ("rayleigh",), ("scale",), (0.0, math.inf)

    def log_density(self, w: float) -> Terms:
        (scale,), w = self.values, max(w, 1e-150)
        return math.log(w / scale**2) - w * w / (2 * scale**2), 1 / w - w / scale**2, -1 / (w * w) - 1 / scale**2

    def law(self) -> Any:
        return scipy.stats.rayleigh(0.0, *self.values)
