"""Normal approximations at the peaks of a target, from which the sampler starts."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.target import Target, Terms

_NEWTON_STEPS = 25
_LEAST_SHARE = 1e-5
_MOST_PEAKS = 8
_FULL_HESSIAN_UP_TO = 40


@dataclass(frozen=True)
class Peak:
    centre: Array
    covariance: Array
    log_density: float

    @cached_property
    def log_mass(self) -> float:
        return self.log_density + 0.5 * np.linalg.slogdet(self.covariance)[1]

    def distance(self, z: Array) -> float:
        """In standard deviations."""
        return math.sqrt(max((z - self.centre) @ self._precision @ (z - self.centre), 0.0))

    @cached_property
    def _precision(self) -> Array:
        return np.linalg.inv(self.covariance)


def positive_inverse(hessian: Array) -> Array:
    """The inverse of the nearest thing to a Hessian that is positive definite."""
    hessian = np.nan_to_num(hessian, nan=0.0, posinf=0.0, neginf=0.0)
    scale = np.sqrt(np.where(np.abs(np.diag(hessian)) > 1e-200, np.abs(np.diag(hessian)), 1.0))
    values, vectors = np.linalg.eigh(hessian / np.outer(scale, scale))
    values = np.where(np.abs(values) > 1e-10, np.abs(values), 1e-4)
    return (vectors / values) @ vectors.T / np.outer(scale, scale)


def climb(target: Target, u: Array, enough: float = 1e-3, steps: int = _NEWTON_STEPS) -> Peak | None:
    """The peak near the bounded point u, or None if the density is zero there.

    The peak in free coordinates is not that in bounded ones, which may even lie on a bound.
    """
    z = target.to_free(u)
    inward = target.away_from_bounds(z)
    if target.log_density(inward) > target.log_density(z):
        z = inward
    if target.log_density(z) == -math.inf:
        return None
    z = _off_the_bounds(target, z)
    if not target.has_terms:
        return _climb_without_derivatives(target, z)
    z, value, hessian = ascend(target, target.terms, z, np.ones(target.size, dtype=bool), steps=steps, enough=enough)
    return Peak(z, positive_inverse(hessian), value)


def _off_the_bounds(target: Target, z: Array) -> Array:
    """Beside a bound the log density is straight in z, so a Newton step cannot tell how far away the peak is."""
    value = target.log_density(z)
    for move in np.diag(2.0 * target.inward(z)):
        while move.any() and (found := target.log_density(z + move)) > value:
            z, value = z + move, found
    return z


def ascend(
    target: Target, terms: Callable[[Array], Terms], z: Array, free: Array, steps: int, enough: float
) -> tuple[Array, float, Array]:
    """Damped Newton steps in the ``free`` coordinates until one gains less than ``enough``.

    Returns the point, its log density, and the negative Hessian there or just before.
    """
    value = target.log_density(z)
    for _ in range(steps):
        _, gradient, hessian = terms(z)
        if math.isfinite(value) and not np.isfinite(gradient).all():
            _, gradient, hessian = finite_terms(target, z, _step_sizes(target, z))
        move = np.zeros_like(z)
        move[free] = positive_inverse(hessian[np.ix_(free, free)]) @ np.nan_to_num(
            gradient[free], posinf=0.0, neginf=0.0
        )
        trials = ((z + move * 0.4**shrink, target.log_density(z + move * 0.4**shrink)) for shrink in range(8))
        before = value
        z, value = next((trial for trial in trials if trial[1] > before), (z, value))
        if not value - before > enough:
            break
    return z, value, hessian


def _climb_without_derivatives(target: Target, z: Array) -> Peak:
    from scipy.optimize import minimize

    steps = _step_sizes(target, z)
    found = minimize(lambda v: min(-target.log_density(z + v * steps), 1e100), np.zeros(len(z)), options={"gtol": 1e-3})
    if -found.fun > target.log_density(z):
        z = z + found.x * steps
    value, _, hessian = finite_terms(target, z, _step_sizes(target, z))
    return Peak(z, positive_inverse(hessian), value)


def finite_terms(target: Target, z: Array, steps: Array) -> Terms:
    """By central differences. In many dimensions the Hessian is only its diagonal."""
    value, moves = target.log_density(z), np.diag(steps)

    def differences(move: Array) -> tuple[float, float]:
        ahead, behind = target.log_density(z + move), target.log_density(z - move)
        return (ahead - behind) / 2, 2 * value - ahead - behind

    slopes, bends = np.array([differences(move) for move in moves]).T
    hessian = np.diag(bends)
    for row in range(len(z) if len(z) <= _FULL_HESSIAN_UP_TO else 0):
        for column in range(row):
            hessian[row, column] = hessian[column, row] = (
                differences(moves[row] + moves[column])[1] - bends[row] - bends[column]
            ) / 2
    return value, slopes / steps, hessian / np.outer(steps, steps)


def _step_sizes(target: Target, z: Array) -> Array:
    """For each coordinate, a step over which the log density bends a little."""
    value, steps = target.log_density(z), np.full(len(z), 0.1)
    for index, unit in enumerate(np.eye(len(z))):
        for _ in range(60):
            bend = abs(2 * value - sum(target.log_density(z + sign * steps[index] * unit) for sign in (1, -1)))
            if 0.02 <= bend <= 0.5:
                break
            steps[index] *= 2.0 if bend < 0.02 else 0.3
    return steps


def distinct(peaks: list[Peak]) -> list[Peak]:
    """The peaks that may hold some of the mass, the heaviest first."""
    kept: list[Peak] = []
    for peak in sorted(peaks, key=lambda item: -item.log_density):
        if all(max(other.distance(peak.centre), peak.distance(other.centre)) > 1.5 for other in kept):
            kept.append(peak)
    kept.sort(key=lambda item: -item.log_mass)
    highest = max(peak.log_density for peak in kept)
    least = math.log(_LEAST_SHARE)
    return [peak for peak in kept if peak.log_mass > kept[0].log_mass + least or peak.log_density > highest + least][
        :_MOST_PEAKS
    ]
