"""Every PEtab prior as a density, on the parameter and on the scale on which it is sampled.

PEtab v1 has two sorts. ``parameterScale…`` priors and blank ones are densities of the scaled value. The others are
densities of the linear value, and need the Jacobian when the parameter is sampled on a log scale.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from petabkit.problem.definition import Parameter, Prior

LOG_OF_BASE = {"lin": 0.0, "log": 1.0, "log10": math.log(10)}
V1_KINDS = (
    *("uniform", "normal", "laplace", "logNormal", "logLaplace"),
    *("parameterScaleUniform", "parameterScaleNormal", "parameterScaleLaplace"),
)
V2_KINDS = (
    *("uniform", "normal", "laplace", "log-normal", "log-laplace", "log-uniform"),
    *("cauchy", "chisquare", "exponential", "gamma", "rayleigh"),
)
_ONE_VALUE = ("chisquare", "exponential", "rayleigh")
Terms = tuple[float, float, float]
"""A log density with its first and second derivative."""


def to_scale(value: Any, scale: str) -> Any:
    if scale == "lin":
        return value
    with np.errstate(divide="ignore"):
        return np.log10(value) if scale == "log10" else np.log(value)


def from_scale(value: Any, scale: str) -> Any:
    if scale == "lin":
        return value
    with np.errstate(over="ignore"):
        return np.power(10.0, value) if scale == "log10" else np.exp(value)


def _normal(w: float, mean: float, sd: float) -> Terms:
    z = (w - mean) / sd
    return -0.5 * z * z - math.log(sd * math.sqrt(2 * math.pi)), -z / sd, -1 / sd**2


def _laplace(w: float, centre: float, scale: float) -> Terms:
    return -abs(w - centre) / scale - math.log(2 * scale), -math.copysign(1 / scale, w - centre), 0.0


def _uniform(w: float, low: float, high: float) -> Terms:
    return (-math.log(high - low) if math.isfinite(high - low) else 0.0), 0.0, 0.0


def _cauchy(w: float, centre: float, scale: float) -> Terms:
    z = (w - centre) / scale
    q = 1 + z * z
    return -math.log(math.pi * scale * q), -2 * z / (scale * q), (2 * z * z - 2) / (scale * scale * q * q)


def _gamma(w: float, shape: float, scale: float) -> Terms:
    w = max(w, 1e-150)
    value = (shape - 1) * math.log(w) - w / scale - math.lgamma(shape) - shape * math.log(scale)
    return value, (shape - 1) / w - 1 / scale, -(shape - 1) / (w * w)


def _rayleigh(w: float, _: float, scale: float) -> Terms:
    w = max(w, 1e-150)
    return math.log(w / scale**2) - w * w / (2 * scale**2), 1 / w - w / scale**2, -1 / (w * w) - 1 / scale**2


_FAMILIES: dict[str, Callable[[float, float, float], Terms]] = {
    "normal": _normal,
    "laplace": _laplace,
    "uniform": _uniform,
    "cauchy": _cauchy,
    "gamma": _gamma,
    "rayleigh": _rayleigh,
}


@dataclass(frozen=True)
class Density:
    """A family of x or of ln x, cut off at ``lower`` and ``upper`` (both linear)."""

    family: str
    of_log: bool
    first: float
    second: float
    lower: float
    upper: float

    @property
    def is_proper(self) -> bool:
        return self.family != "uniform" or math.isfinite(self.second - self.first)

    def terms(self, x: float) -> Terms:
        """ln p(x) before truncation, and its derivatives in ln x if ``of_log``, else in x."""
        if not self.of_log:
            return _FAMILIES[self.family](x, self.first, self.second)
        w = math.log(max(x, 1e-300))
        value, slope, curvature = _FAMILIES[self.family](w, self.first, self.second)
        return value - w, slope - 1, curvature

    @cached_property
    def _distribution(self) -> Any:
        from scipy import stats

        if self.family == "uniform":
            return stats.uniform(self.first, self.second - self.first)
        if self.family == "gamma":
            return stats.gamma(self.first, scale=self.second)
        return getattr(stats, "norm" if self.family == "normal" else self.family)(self.first, self.second)

    @cached_property
    def _tail(self) -> tuple[Any, float, float]:
        """The inverse function and its argument at both bounds, from the tail in which they are precise."""
        ends = to_scale(np.array([self.lower, self.upper]), "log" if self.of_log else "lin")
        law = self._distribution
        return (law.isf, *law.sf(ends)) if law.cdf(ends[0]) > 0.5 else (law.ppf, *law.cdf(ends))

    @property
    def mass(self) -> float:
        """The share of the uncut distribution that lies within the bounds."""
        return abs(self._tail[2] - self._tail[1]) if self.is_proper else 1.0

    def quantile(self, probability: Any) -> np.ndarray:
        inverse, start, end = self._tail
        value = inverse(start + np.asarray(probability) * (end - start))
        return np.clip(from_scale(value, "log" if self.of_log else "lin"), self.lower, self.upper)

    def __str__(self) -> str:
        bounds = f"[{self.lower:.6g}, {self.upper:.6g}]"
        name = f"log-{self.family}" if self.of_log else self.family
        if self.family == "uniform":
            return f"{name} on {bounds}"
        values = f"{self.second:.6g}" if self.family == "rayleigh" else f"{self.first:.6g}, {self.second:.6g}"
        return f"{name}({values}) on {bounds}"


def make_density(prior: Prior, scale: str, lower: float, upper: float) -> Density:
    """The prior in force. ``scale`` is what a blank or ``parameterScale…`` prior refers to.

    Raises ValueError with the message for the user.
    """
    kind = prior.kind.lower().replace("-", "") or "parameterscaleuniform"
    values = prior.values
    if kind == "parameterscaleuniform" and not values:
        kind, values = "uniform" if scale == "lin" else "loguniform", (lower, upper)
    wanted = 1 if kind in _ONE_VALUE else 2
    if len(values) != wanted:
        raise ValueError(f"the prior {prior.kind} takes {'one value' if wanted == 1 else 'two values, as in 0;1'}.")
    family = kind.removeprefix("parameterscale").removeprefix("log")
    of_log = kind.startswith("log") or (kind.startswith("parameterscale") and scale != "lin")
    first, second = values[0], values[-1]
    if family == "uniform":
        return _uniform_density(kind, first, second, of_log, scale, lower, upper)
    if of_log and kind.startswith("parameterscale"):
        first, second = first * LOG_OF_BASE[scale], second * LOG_OF_BASE[scale]
    family, first, second = {
        "chisquare": ("gamma", first / 2, 2.0),
        "exponential": ("gamma", 1.0, first),
        "rayleigh": ("rayleigh", 0.0, first),
    }.get(family, (family, first, second))
    if not (math.isfinite(first) and 0 < second < math.inf) or (family == "gamma" and first <= 0):
        raise ValueError(f"the prior {prior.kind} needs finite values, and a scale or shape above 0.")
    if of_log or family in ("gamma", "rayleigh"):
        lower = max(lower, 0.0)
    density = Density(family, of_log, first, second, lower, upper)
    if lower >= upper or not density.mass > 0:
        raise ValueError(f"the prior {prior.kind} has no mass between the bounds.")
    return density


def _uniform_density(
    kind: str, low: float, high: float, of_log: bool, scale: str, lower: float, upper: float
) -> Density:
    if not low < high:
        raise ValueError("the prior's limits are the wrong way round.")
    if kind.startswith("parameterscale"):
        low, high = float(from_scale(low, scale)), float(from_scale(high, scale))
    if of_log and low < 0:
        raise ValueError("a log-uniform prior needs limits above 0.")
    lower, upper = max(lower, low), min(upper, high)
    if lower >= upper:
        raise ValueError("the prior has no mass between the bounds.")
    first, second = to_scale(np.array([low, high]), "log" if of_log else "lin").tolist()
    return Density("uniform", of_log, first, second, lower, upper)


def sampling_scale(density: Density) -> str:
    """The scale for a v2 parameter, which has none. It changes the sampler's speed and not the posterior."""
    if density.of_log:
        return "log10" if density.family == "uniform" else "log"
    return "log10" if density.lower > 0 and density.upper >= 1000 * density.lower else "lin"


class ScaledPrior:
    """The prior of one estimated parameter as a function of its scaled value u."""

    def __init__(self, parameter: Parameter, version: int) -> None:
        self.scale = parameter.scale
        self.density = make_density(
            parameter.prior, self.scale if version == 1 else "lin", parameter.lower, parameter.upper
        )
        self.lower, self.upper = to_scale(np.array([self.density.lower, self.density.upper]), self.scale).tolist()
        self._factor = LOG_OF_BASE[self.scale]
        self.stated_on_scale = not self._factor or (version == 1 and parameter.prior.kind[:9] in ("", "parameter"))
        self.is_flat = self.density.family == "uniform" and self.density.of_log == bool(self._factor)
        # PEtab's constants: v2 normalises over the bounds, v1 does not, and a blank v1 prior counts as 0.
        self._offset = -math.log(self.density.mass) if version == 2 else 0.0
        if version == 1 and not parameter.prior.kind:
            self._offset = -self.terms(1.0, jacobian=True)[0]

    def terms(self, x: float, jacobian: bool) -> Terms:
        """The log density at the linear value x, and its derivatives in u.

        With ``jacobian`` it is the density of u, which a sampler needs; without, the term of PEtab's objective.
        """
        value, slope, curvature = self.density.terms(x)
        factor = self._factor
        if not factor:
            if self.density.of_log:
                x = max(x, 1e-150)
                slope, curvature = slope / x, (curvature - slope) / (x * x)
            return value + self._offset, slope, curvature
        if not self.density.of_log:
            slope, curvature = slope * x, (curvature * x + slope) * x
        if jacobian or self.stated_on_scale:
            value, slope = value + math.log(max(x, 1e-300) * factor), slope + 1
        return value + self._offset, slope * factor, curvature * factor**2

    def scaled_density(self, x: float) -> float:
        """The density of u at the linear value x, normalised over the bounds."""
        return math.exp(self.terms(x, True)[0] - self._offset) / self.density.mass

    def log_prior(self, x: float) -> float:
        """PEtab's term for the linear value x; minus infinity outside the prior's support."""
        slack = 1e-9 * abs(x)  # published nominal values are often a rounded bound
        return self.terms(x, False)[0] if self.density.lower - slack <= x <= self.density.upper + slack else -math.inf
