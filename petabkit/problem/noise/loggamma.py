"""Differences of log-gamma functions by Stirling's series: as numbers that stay accurate for huge arguments, and as
PEtab formulas, which have no gamma function."""

from __future__ import annotations

import numpy as np
from scipy.special import digamma, gammaln

from petabkit._types import Array

_LARGE = 100.0
"""From here on, the terms of the series that are used leave an error below 1e-17."""
HUGE = 1e100
"""Stands in for a larger size or concentration, such as the infinite one of a dispersion of 0."""
HUGE_FOR_SCIPY = 1e8
"""The same for SciPy's laws, relative to the count. Beyond, their rounding exceeds what is left of the dispersion."""
SHIFT = 5
"""A formula applies the series this far above its argument, where four terms are within 5e-10."""


def _remainder(x: Array) -> Array:
    """ln Γ(x) less (x - 1/2) ln x - x + ln √(2π)."""
    square = x**-2.0
    return (1 / 12 - (1 / 360 - square / 1260) * square) / x


def log_rising(x: Array, k: Array) -> Array:
    """ln(Γ(x + k) / (Γ(x) (x + k)^k)), which tends to 0 as x grows."""
    small, large = np.minimum(x, _LARGE), np.maximum(x, _LARGE)
    series = (large - 0.5) * np.log1p(k / large) - k + _remainder(large + k) - _remainder(large)
    return np.where(x < _LARGE, gammaln(small + k) - gammaln(small) - k * np.log(small + k), series)


def digamma_excess(x: Array, k: Array) -> Array:
    """ψ(x + k) - ψ(x) - ln(1 + k/x), which is about k / (2x²) for a large x."""
    small, large = np.minimum(x, _LARGE), np.maximum(x, _LARGE)
    near, far = (square * (1 / 12 - (1 / 120 - square / 252) * square) for square in (large**-2.0, (large + k) ** -2.0))
    series = k / (2 * large) / (large + k) + (near - far)
    return np.where(x < _LARGE, digamma(small + k) - digamma(small) - np.log1p(k / small), series)


def log_less_gap(ratio: Array, gap: Array) -> Array:
    """ln(ratio) - gap, where ratio is 1 + gap and each of them is given to full precision."""
    near = np.clip(gap, -0.01, 0.01)
    series = np.polynomial.polynomial.polyval(-near, 1 / np.arange(2, 10))
    return np.where(np.abs(gap) < 0.01, -near * near * series, np.log(ratio) - gap)


def correction_formula(x: str, k: str, none: str) -> str:
    """ln Γ(x + k) - ln Γ(x) less the leading terms (X - 1/2) ln(1 + k/X) + k ln(X + k) - k, where X = x + ``SHIFT``.

    ``none`` is 1 if k is 0, and else 0. It keeps the formula finite where x is 0 too.
    """

    def remainder(z: str) -> str:
        z = f"({z} + {SHIFT})"
        return f"1/(12*{z}) - 1/(360*{z}^3) + 1/(1260*{z}^5) - 1/(1680*{z}^7)"

    def product(z: str) -> str:
        """(z + 1)(z + 2)(z + 3)(z + 4), with z written once."""
        return f"((({z} + 2.5)^2 - 1.25)^2 - 1)"

    shifts = f"log(({x} + {k} + {none})/({x} + {none})) + log({product(f'{x} + {k}')}/{product(x)})"
    return f"({remainder(f'{x} + {k}')} - ({remainder(x)}) - ({shifts}))"
