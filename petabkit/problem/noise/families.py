"""The noise families, each of them one class. ``base.Noise`` explains the attributes and methods."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import scipy  # which loads scipy.stats on first use
from scipy.special import digamma, gammaln, ndtri, ndtri_exp, xlog1py, xlogy

from petabkit._types import Array
from petabkit.problem.noise.base import ContinuousNoise, CountNoise, Extras

_LARGEST_POISSON_MEAN = 1e15
"""Above this a draw is its mean, to seven digits, and NumPy's generator soon refuses."""


def proportion_sd(positive: Any, tested: Any) -> Any:
    """The standard deviation of Beta(k + 1, n - k + 1). Unlike sqrt(p(1 - p)/n) it is not 0 where k is 0 or n."""
    return np.sqrt((positive + 1) * (tested - positive + 1) / ((tested + 2) ** 2 * (tested + 3)))


def _ratio(count: Array, mean: Array) -> Array:
    """count / mean, with 0 / 0 = 0."""
    return count / np.where(count == 0, 1.0, mean)


def _poisson_draws(mean: Array, rng: np.random.Generator) -> Array:
    usable = mean < _LARGEST_POISSON_MEAN
    return np.where(usable, rng.poisson(np.where(usable, mean, 0.0)), mean)


class Normal(ContinuousNoise):
    """With a log transformation it is the lognormal, whose median is y."""

    name, parameter = "normal", "standard deviation"
    petab_versions, v2_transformations = (1, 2), ("log", "log10")
    series_names = (("normal", "lin"),)
    survey_values = staticmethod(lambda positive, tested: (positive / tested, proportion_sd(positive, tested)))
    log_normaliser, scale_information = 0.5 * math.log(2 * math.pi), 2.0

    def log_likelihood(self, y: Array, s: Array) -> Array:
        z = self.residuals(y, s)
        return -0.5 * z * z - np.log(s) - self._offset

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        z = self.residuals(y, s)
        return z / s * self._jacobian(y), (z * z - 1) / s

    def quantile_residuals(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        return self.residuals(y, s)

    def standard_quantile(self, probability: Array) -> Array:
        return ndtri(probability)


class Laplace(ContinuousNoise):
    name, parameter = "laplace", "scale"
    petab_versions, v2_transformations = (1, 2), ("log",)
    log_normaliser, scale_information = math.log(2), 1.0

    def log_likelihood(self, y: Array, s: Array) -> Array:
        return -np.abs(self.residuals(y, s)) - np.log(s) - self._offset

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        z = self.residuals(y, s)
        return np.sign(z) / s * self._jacobian(y), (np.abs(z) - 1) / s

    def quantile_residuals(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        z = self.residuals(y, s)
        return -np.sign(z) * ndtri_exp(-np.abs(z) - math.log(2))

    def standard_quantile(self, probability: Array) -> Array:
        centred = 2 * probability - 1
        return -np.sign(centred) * np.log1p(-np.abs(centred))


class Binomial(CountNoise):
    """Probability y and s trials."""

    name, parameter = "binomial", "number tested"
    survey_values = staticmethod(lambda positive, tested: (positive, tested))
    is_probability = has_trials = True
    terms = "-log({f})", "-log(1 - ({f}))"

    def law(self, y: Array, s: Array) -> Any:
        return scipy.stats.binom(np.rint(s), y)

    def log_likelihood(self, y: Array, s: Array) -> Array:
        k, p = self.measured, self._in_range(y)
        return gammaln(s + 1) - self._log_factorial - gammaln(s - k + 1) + xlogy(k, p) + xlog1py(s - k, -p)

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        k, p = self.measured, self._in_range(y)
        return _ratio(k, p) - _ratio(s - k, 1 - p), np.zeros_like(s)

    def variance(self, y: Array, s: Array) -> Array:
        return s * y * (1 - y)

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        p = self._in_range(y)
        return np.where(np.isnan(p), np.nan, rng.binomial(np.rint(s).astype(int), np.nan_to_num(p)))

    def unit(self, s: Array) -> Array:
        return s

    @classmethod
    def check(cls, value: float, s: float | None, extras: Extras) -> tuple[str, str] | None:
        if s is None or not s.is_integer() or s < 1:
            return "the noise formula of a binomial is the number tested, a fixed whole number from 1 up.", "noise"
        return (f"the count is {value:g}, but only {s:g} were tested.", "measurement") if value > s else None

    @staticmethod
    def term_weights(k: float, c: float, extras: Extras) -> tuple[tuple[float, float], float]:
        return (k, c - k), math.lgamma(c + 1) - math.lgamma(c - k + 1) - math.lgamma(k + 1)


class Poisson(CountNoise):
    """Mean y. In its terms, c is any number above every count."""

    name, series_names = "poisson", (("poisson", "lin"),)
    terms = "({f})/{c} - 1 - log(({f})/{c})", "{f}"

    def law(self, y: Array, s: Array) -> Any:
        return scipy.stats.poisson(y)

    def log_likelihood(self, y: Array, s: Array) -> Array:
        mean = self._in_range(y)
        return xlogy(self.measured, mean) - mean - self._log_factorial

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        return _ratio(self.measured, self._in_range(y)) - 1, np.zeros_like(s)

    def variance(self, y: Array, s: Array) -> Array:
        return y

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        return _poisson_draws(self._in_range(y), rng)

    @classmethod
    def term_value(cls, s: float | None, largest: float) -> float:
        return 10.0 ** math.ceil(math.log10(2 * largest + 1))

    @staticmethod
    def term_weights(k: float, c: float, extras: Extras) -> tuple[tuple[float, float], float]:
        return (k, 1 - k / c), k * (math.log(c) - 1) - math.lgamma(k + 1)


class NegativeBinomial(CountNoise):
    """Mean y and size s, so that the variance is y + y²/s."""

    name, parameter, series_names = "negative-binomial", "size", (("negative-binomial", "lin"),)
    terms = "log(1 + {c}/({f}))", "log(1 + ({f})/{c})"

    def law(self, y: Array, s: Array) -> Any:
        return scipy.stats.nbinom(s, s / (s + y))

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

    def variance(self, y: Array, s: Array) -> Array:
        return y + y * y / s

    def information(self, y: Array, s: Array) -> tuple[Array, Array]:
        # The information about the size has no closed form; this is that of a normal with the same variance.
        return super().information(y, s)[0], 0.5 * (y / (s * (y + s))) ** 2

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        return _poisson_draws(self._in_range(y) * rng.gamma(s, 1 / s, y.shape), rng)

    @staticmethod
    def term_weights(k: float, c: float, extras: Extras) -> tuple[tuple[float, float], float]:
        return (k, c), math.lgamma(k + c) - math.lgamma(c) - math.lgamma(k + 1)
