"""Measurement noise: likelihood, derivatives and random draws.

Each model has two inputs a row: the observable ``y`` and the value ``s`` of the noise formula. For normal and Laplace
noise ``s`` is the scale, for the binomial the number of trials, and for the negative binomial the size.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy.special import digamma, gammaln, ndtri, xlog1py, xlogy

from petabkit._types import Array
from petabkit.problem.priors import LOG_OF_BASE, from_scale, to_scale

COUNT_DISTRIBUTIONS = ("binomial", "poisson", "negative-binomial")
_SOLVER_NOISE = 1e-7
"""A mean or probability this far outside its range is the solver's error, not the model's meaning."""


class Noise(ABC):
    """The noise of a set of measurements. Values outside the model's domain give NaN or minus infinity."""

    needs_positive = True
    """Whether the observable cannot be negative."""

    def __init__(self, measured: Array) -> None:
        self.measured = measured

    @abstractmethod
    def log_likelihood(self, y: Array, s: Array) -> Array: ...

    @abstractmethod
    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        """The derivatives of the log-likelihood in y and s."""

    def slope(self, y: Array, s: Array) -> Array:
        """The derivative in y alone, where that is cheaper."""
        return self.score(y, s)[0]

    @abstractmethod
    def information(self, y: Array, s: Array) -> tuple[Array, Array]:
        """The Fisher information about y and about s, from which the optimiser's Hessian is made."""

    @abstractmethod
    def residuals(self, y: Array, s: Array) -> Array: ...

    @abstractmethod
    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        """New measurements, a row for each draw. Each column is right on its own; they need not be independent."""

    def unit(self, s: Array) -> Array:
        """What a measurement is divided by to compare it with the observable."""
        return np.ones_like(s)


class _Continuous(Noise):
    _constant: float
    _information_of_scale: float

    def __init__(self, measured: Array, transformation: str) -> None:
        super().__init__(measured)
        self._scale, self._factor = transformation, LOG_OF_BASE[transformation]
        self.needs_positive = transformation != "lin"
        self._target = to_scale(measured, transformation)
        self._offset = self._constant + (np.log(measured * self._factor) if self._factor else 0.0)

    def residuals(self, y: Array, s: Array) -> Array:
        return (self._target - to_scale(y, self._scale)) / s

    def _stretch(self, y: Array) -> Array | float:
        return 1 / (y * self._factor) if self._factor else 1.0

    def information(self, y: Array, s: Array) -> tuple[Array, Array]:
        return (self._stretch(y) / s) ** 2, self._information_of_scale / s**2

    def _shifted(self, y: Array, error: Array) -> Array:
        return from_scale(to_scale(y, self._scale) + error, self._scale)


def _strata(count: int, rng: np.random.Generator) -> Array:
    """A column of evenly spread probabilities in random order. Sharing it among all times keeps a band smooth."""
    return rng.permutation((np.arange(count) + 0.5) / count)[:, None]


class Normal(_Continuous):
    _constant, _information_of_scale = 0.5 * math.log(2 * math.pi), 2.0

    def log_likelihood(self, y: Array, s: Array) -> Array:
        z = self.residuals(y, s)
        return -0.5 * z * z - np.log(s) - self._offset

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        z = self.residuals(y, s)
        return z / s * self._stretch(y), (z * z - 1) / s

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        return self._shifted(y, s * ndtri(_strata(len(y), rng)))


class Laplace(_Continuous):
    _constant, _information_of_scale = math.log(2), 1.0

    def log_likelihood(self, y: Array, s: Array) -> Array:
        return -np.abs(self.residuals(y, s)) - np.log(s) - self._offset

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        z = self.residuals(y, s)
        return np.sign(z) / s * self._stretch(y), (np.abs(z) - 1) / s

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        centred = 2 * _strata(len(y), rng) - 1
        return self._shifted(y, -s * np.sign(centred) * np.log1p(-np.abs(centred)))


class _Count(Noise):
    _largest = math.inf

    def __init__(self, measured: Array) -> None:
        super().__init__(measured)
        self._log_factorial = gammaln(measured + 1)

    def _in_range(self, y: Array) -> Array:
        clipped = np.minimum(np.maximum(y, 0.0), self._largest)
        return np.where(np.abs(y - clipped) <= _SOLVER_NOISE, clipped, np.nan)

    @abstractmethod
    def _variance(self, y: Array, s: Array) -> Array: ...

    def _floored_variance(self, y: Array, s: Array) -> Array:
        return np.maximum(self._variance(self._in_range(y), s), 1e-12)

    def residuals(self, y: Array, s: Array) -> Array:
        """Pearson's."""
        return (self.measured - y * self.unit(s)) / np.sqrt(self._floored_variance(y, s))

    def information(self, y: Array, s: Array) -> tuple[Array, Array]:
        return self.unit(s) ** 2 / self._floored_variance(y, s), np.zeros_like(s)


def _ratio(count: Array, mean: Array) -> Array:
    """count / mean, with 0 / 0 = 0."""
    return count / np.where(count == 0, 1.0, mean)


class Binomial(_Count):
    _largest = 1.0

    def log_likelihood(self, y: Array, s: Array) -> Array:
        k, p = self.measured, self._in_range(y)
        return gammaln(s + 1) - self._log_factorial - gammaln(s - k + 1) + xlogy(k, p) + xlog1py(s - k, -p)

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        k, p = self.measured, self._in_range(y)
        return _ratio(k, p) - _ratio(s - k, 1 - p), np.zeros_like(s)

    def _variance(self, y: Array, s: Array) -> Array:
        return s * y * (1 - y)

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        p = self._in_range(y)
        return np.where(np.isnan(p), np.nan, rng.binomial(np.rint(s).astype(int), np.nan_to_num(p)))

    def unit(self, s: Array) -> Array:
        return s


class Poisson(_Count):
    def log_likelihood(self, y: Array, s: Array) -> Array:
        mean = self._in_range(y)
        return xlogy(self.measured, mean) - mean - self._log_factorial

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        return _ratio(self.measured, self._in_range(y)) - 1, np.zeros_like(s)

    def _variance(self, y: Array, s: Array) -> Array:
        return y

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        return _poisson_draws(self._in_range(y), rng)


class NegativeBinomial(_Count):
    """Mean y and variance y + y²/s."""

    def log_likelihood(self, y: Array, s: Array) -> Array:
        k, mean = self.measured, self._in_range(y)
        choose = gammaln(k + s) - gammaln(s) - self._log_factorial
        return choose + xlogy(k, mean / (mean + s)) - s * np.log1p(mean / s) + 0 * np.log(s)  # NaN unless s > 0

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        k, mean = self.measured, self._in_range(y)
        of_size = digamma(k + s) - digamma(s) - np.log1p(mean / s) + (mean - k) / (mean + s)
        return _ratio(k, mean) - (k + s) / (mean + s), of_size

    def slope(self, y: Array, s: Array) -> Array:
        return self.measured / (y + 1e-300) - (self.measured + s) / (y + s)

    def _variance(self, y: Array, s: Array) -> Array:
        return y + y * y / s

    def information(self, y: Array, s: Array) -> tuple[Array, Array]:
        # The information about the size has no closed form; this is that of a normal with the same variance.
        return super().information(y, s)[0], 0.5 * (y / (s * (y + s))) ** 2

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        return _poisson_draws(self._in_range(y) * rng.gamma(s, 1 / s, y.shape), rng)


def _poisson_draws(mean: Array, rng: np.random.Generator) -> Array:
    usable = mean < 1e15
    return np.where(usable, rng.poisson(np.where(usable, mean, 0.0)), mean)


def make_noise(distribution: str, transformation: str, measured: Array) -> Noise:
    if distribution in COUNT_DISTRIBUTIONS:
        counts: dict[str, type[_Count]] = {
            "binomial": Binomial,
            "poisson": Poisson,
            "negative-binomial": NegativeBinomial,
        }
        return counts[distribution](measured)
    return Normal(measured, transformation) if distribution == "normal" else Laplace(measured, transformation)
