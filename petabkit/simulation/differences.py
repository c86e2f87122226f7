"""Finite differences of the observables and the noise, for where forward sensitivities fail or are not finite."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array

_CHANGE = 1e-4
"""The relative change of the outputs that a step aims at: far above the solver's error, and yet nearly linear."""
_LEEWAY, _TRIES, _LARGEST_RESCALING = 30.0, 6, 1e4
_LONGEST_STEP = 1e-3
"""As a part of the parameter's size or spread."""


@dataclass(frozen=True)
class Differences:
    """Derivatives of a function at the point u, which never leave the bounds."""

    function: Callable[[Array], Array | None]
    """None where it cannot be evaluated."""
    u: Array
    value: Array
    weights: Array
    """One over the standard error of each output."""
    lower: Array
    upper: Array

    def slope(self, index: int, size: float, spread: float) -> Array:
        """By a central difference, or a one-sided one at a bound or beside a failure. NaN if neither can be taken.

        The step begins as a part of the parameter's ``size``, and is then fitted to how much the outputs change.
        """
        longest = _LONGEST_STEP * min(max(size, spread), self.upper[index] - self.lower[index])
        step, slope = min(_CHANGE * (size or spread), longest), np.full(len(self.value), np.nan)
        for _ in range(_TRIES):
            (end, ahead), (start, behind) = self._moved(index, step), self._moved(index, -step)
            if end == start:
                step /= _LEEWAY
                continue
            slope = (ahead - behind) / (end - start)
            change = np.linalg.norm(self.weights * (ahead - behind)) / (1 + np.linalg.norm(self.weights * self.value))
            if change < _CHANGE * _LEEWAY and (change > _CHANGE / _LEEWAY or step == longest):
                break
            step = min(step * _CHANGE / max(float(change), _CHANGE / _LARGEST_RESCALING), longest)
        return slope

    def _moved(self, index: int, step: float) -> tuple[float, Array]:
        """The coordinate and the outputs one step away; those at u if the function fails there."""
        u = self.u.copy()
        u[index] = np.clip(u[index] + step, self.lower[index], self.upper[index])
        value = None if u[index] == self.u[index] else self.function(u)
        return (self.u[index], self.value) if value is None or not np.isfinite(value).all() else (u[index], value)
