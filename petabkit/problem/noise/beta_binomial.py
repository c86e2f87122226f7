"""Beta-binomial noise, for proportions that vary more than sampling explains."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy  # which loads scipy.stats on first use
from scipy.special import betainc, betaincc, gammaln, xlogy

from petabkit._types import Array
from petabkit.errors import InputError
from petabkit.problem.noise.base import CountNoise, Extras
from petabkit.problem.noise.loggamma import (
    HUGE,
    HUGE_FOR_SCIPY,
    SHIFT,
    correction_formula,
    digamma_excess,
    log_less_gap,
    log_rising,
)

_TINY = 1e-280
"""Stands in for a shape of 0 of a beta distribution."""
_LONGEST_SUM = 2000
"""Of a beta-binomial's probabilities. Farther from both ends, a beta distribution of the proportion is as good."""
_NO_TRIALS = "beta-binomial noise needs the number of trials in the column tested, as a whole number from 1 up."


class BetaBinomial(CountNoise):
    """Probability y and concentration s: binomial, with a probability that is Beta(y·s, (1 - y)·s) anew in each row.

    The number of trials n is in the column ``tested``. The variance is n·y·(1 - y)·(s + n)/(s + 1).
    """

    name, parameter, series_names = "beta-binomial", "concentration", (("beta-binomial", "lin"),)
    survey_values, survey_formula = staticmethod(lambda positive, tested: (positive, math.nan)), "concentration"
    default_estimate = "dispersion", "1 / {}", "exponential(mean=0.1)"
    is_probability, columns, row_size = True, ("tested",), 5

    def __init__(self, measured: Array, transformation: str, extras: Any) -> None:
        super().__init__(measured, transformation, extras)
        cells = extras["tested"] if extras is not None and "tested" in extras else [""]
        self._trials = n = np.array([_trials(cell) for cell in cells])
        if np.isnan(n).any():
            raise InputError(_NO_TRIALS)
        self._log_choose = gammaln(n + 1) - self._log_factorial - gammaln(n - measured + 1)

    @staticmethod
    def _shapes(p: Array, s: Array) -> tuple[Array, Array, Array]:
        """a, b and their sum. NaN unless s is above 0."""
        s = np.where(s > 0, np.minimum(s, HUGE), np.nan)
        return np.maximum(p * s, _TINY), np.maximum((1 - p) * s, _TINY), s

    def unit(self, s: Array) -> Array:
        return self._trials * np.ones_like(s)

    def law(self, y: Array, s: Array) -> Any:
        return scipy.stats.betabinom(self._trials, *self._shapes(y, np.minimum(s, HUGE_FOR_SCIPY))[:2])

    def log_likelihood(self, y: Array, s: Array) -> Array:
        k, n, p = self.measured, self._trials, self._in_range(y)
        a, b, s = self._shapes(p, s)
        # Where a is floored and k is above 0, Γ(a + k)/Γ(a) is proportional to a, and not to its k-th power.
        floored = xlogy(np.minimum(k, 1), p * s / a) + xlogy(np.minimum(n - k, 1), (1 - p) * s / b)
        return self._log_step(slice(None), a, b, s) + floored

    def score(self, y: Array, s: Array) -> tuple[Array, Array]:
        k, n = self.measured, self._trials
        a, b, s = self._shapes(self._in_range(y), s)
        of_y, of_s = [], -digamma_excess(s, n)
        for shape, count in ((a, k), (b, n - k)):
            excess, p = digamma_excess(shape, count), shape / s
            of_y.append(s * (excess + np.log1p(count / shape)))
            expected = p * (s + n)
            of_s = of_s + p * (excess + log_less_gap((shape + count) / expected, (count - p * n) / expected))
        return of_y[0] - of_y[1], of_s

    def variance(self, y: Array, s: Array) -> Array:
        return self._trials * y * (1 - y) * (1 + (self._trials - 1) / (s + 1))

    def information(self, y: Array, s: Array) -> tuple[Array, Array]:
        # Neither has a closed form; that about the concentration is that of a normal with the same variance.
        return super().information(y, s)[0], 0.5 * ((self._trials - 1) / ((s + self._trials) * (s + 1))) ** 2

    def probabilities(self, y: Array, s: Array) -> tuple[Array, Array, Array]:
        """SciPy would add up the probability of every smaller count, for each draw and row on its own."""
        k, n, (a, b, s) = self.measured, self._trials, self._shapes(y, s)
        step, matched = np.exp(self.log_likelihood(y, s)), (n - 1) / (s + n)
        shapes = a * matched, b * matched
        less, more = betainc(*shapes, (k - 0.5) / n), betaincc(*shapes, (k + 0.5) / n)
        for row in np.flatnonzero(np.minimum(k, n - k) <= _LONGEST_SUM):
            is_low = k[row] <= n[row] - k[row]
            (near, far), (own, other) = ((less, more), (a, b)) if is_low else ((more, less), (b, a))
            j = np.arange(min(k[row], n[row] - k[row]))[::-1]
            falls = np.log((j + 1) / (n[row] - j) * (other[..., row, None] + n[row] - j - 1))
            falls -= np.log(own[..., row, None] + j)
            logs = self._log_step(row, a[..., row], b[..., row], s[..., row])[..., None] + np.cumsum(falls, axis=-1)
            near[..., row] = np.exp(logs).sum(axis=-1)
            far[..., row] = np.maximum(1 - near[..., row] - step[..., row], 0.0)
        return less, step, more

    def _log_step(self, row: Any, a: Array, b: Array, s: Array) -> Array:
        """The log probability of the measured count in these rows, given the shapes."""
        k, n = self.measured[row], self._trials[row]
        binomial = self._log_choose[row] + xlogy(k, (a + k) / (s + n)) + xlogy(n - k, (b + (n - k)) / (s + n))
        return binomial + log_rising(a, k) + log_rising(b, n - k) - log_rising(s, n)

    def draw(self, y: Array, s: Array, rng: np.random.Generator) -> Array:
        a, b, _ = self._shapes(self._in_range(y), np.minimum(s, 1e15))
        p = rng.beta(np.nan_to_num(a, nan=1.0), np.nan_to_num(b, nan=1.0))
        return np.where(np.isnan(a), np.nan, rng.binomial(self._trials.astype(int), p))

    @classmethod
    def check(cls, value: float, s: float | None, extras: Extras) -> tuple[str, str] | None:
        if math.isnan(n := _trials(extras.get("tested", ""))):
            return _NO_TRIALS, "tested"
        if value > n:
            return f"the count is {value:g}, but only {n:g} were tested.", "measurement"
        return super().check(value, s, extras)

    @staticmethod
    def row_formula(f: str, s: str, values: Sequence[str]) -> str:
        """The large terms share their logarithms, so that they cancel before they are rounded."""
        k, no_k, m, no_m, constant = values
        n, parts = f"({k} + {m})", ((f"{s}*{f}", k, no_k), (f"{s}*(1 - {f})", m, no_m))

        def rest(x: str, count: str, none: str) -> str:
            return f"(({x} + {SHIFT - 0.5})*log(1 + {count}/({x} + {SHIFT})) + {correction_formula(x, count, none)})"

        leading = (f"{count}*log(({x} + {count} + {SHIFT})/({s} + {n} + {SHIFT}))" for x, count, _ in parts)
        return " - ".join([f"{constant} + {rest(s, n, '0')}", *leading, *(rest(*part) for part in parts)])

    @staticmethod
    def row_values(k: float, extras: Extras) -> tuple[float, ...]:
        m = _trials(extras["tested"]) - k
        return k, float(k == 0), m, float(m == 0), math.lgamma(k + 1) + math.lgamma(m + 1) - math.lgamma(k + m + 1)


def _trials(cell: str) -> float:
    """NaN unless it is a whole number from 1 up."""
    try:
        value = float(cell)
    except ValueError:
        return math.nan
    return value if value.is_integer() and value >= 1 else math.nan
