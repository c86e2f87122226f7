"""Normal approximations at the peaks of a target, from which the sampler starts."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from petabkit.inference.target import Target

Array = np.ndarray
_NEWTON_STEPS = 25
_LEAST_SHARE = 1e-5
_MOST_PEAKS = 8
_FULL_HESSIAN_UP_TO = 40


@dataclass(frozen=True)
class Peak:
    centre: Array
    covariance: Array
    log_density: float

    @property
    def log_mass(self) -> float:
        return self.log_density + 0.5 * np.linalg.slogdet(self.covariance)[1]

    def distance(self, z: Array) -> float:
        return math.sqrt(max((z - self.centre) @ np.linalg.solve(self.covariance, z - self.centre), 0.0))


def _inverse(hessian: Array) -> Array:
    """The inverse of the nearest thing to a Hessian that is positive definite."""
    hessian = np.nan_to_num(hessian, nan=0.0, posinf=0.0, neginf=0.0)
    scale = np.sqrt(np.where(np.abs(np.diag(hessian)) > 1e-200, np.abs(np.diag(hessian)), 1.0))
    values, vectors = np.linalg.eigh(hessian / np.outer(scale, scale))
    values = np.where(np.abs(values) > 1e-10, np.abs(values), 1e-4)
    return (vectors / values) @ vectors.T / np.outer(scale, scale)


def climb(target: Target, u: Array) -> Peak | None:
    """The peak near the bounded point u, or None if the density is zero there.

    The peak in free coordinates is not that in bounded ones, which may even lie on a bound.
    """
    z = target.to_free(u)
    inward = target.away_from_bounds(z)
    if target.log_density(inward) > target.log_density(z):
        z = inward
    value = target.log_density(z)
    if value == -math.inf:
        return None
    if not target.has_terms:
        return _climb_without_derivatives(target, z)
    for _ in range(_NEWTON_STEPS):
        _, gradient, hessian = target.terms(z)
        covariance = _inverse(hessian)
        step = covariance @ np.nan_to_num(gradient, nan=0.0, posinf=0.0, neginf=0.0)
        trials = ((z + step * 0.4**shrink, target.log_density(z + step * 0.4**shrink)) for shrink in range(10))
        better = next((trial for trial in trials if trial[1] > value + 1e-3), None)
        if better is None:
            break
        z, value = better
    return Peak(z, covariance, value)


def _climb_without_derivatives(target: Target, z: Array) -> Peak:
    from scipy.optimize import minimize

    steps = _step_sizes(target, z)
    found = minimize(lambda v: min(-target.log_density(z + v * steps), 1e100), np.zeros(len(z)), options={"gtol": 1e-3})
    if -found.fun > target.log_density(z):
        z = z + found.x * steps
    steps, value = _step_sizes(target, z), target.log_density(z)
    moves = np.diag(steps)

    def curvature(move: Array) -> float:
        return 2 * value - target.log_density(z + move) - target.log_density(z - move)

    hessian = np.diag([curvature(move) for move in moves])
    for row in range(len(z) if len(z) <= _FULL_HESSIAN_UP_TO else 0):
        for column in range(row):
            mixed = curvature(moves[row] + moves[column]) - hessian[row, row] - hessian[column, column]
            hessian[row, column] = hessian[column, row] = mixed / 2
    return Peak(z, _inverse(hessian) * np.outer(steps, steps), value)


def _step_sizes(target: Target, z: Array) -> Array:
    """For each coordinate, a step over which the log density bends a little."""
    value, steps = target.log_density(z), np.full(len(z), 0.1)
    for index, unit in enumerate(np.eye(len(z))):
        for _ in range(40):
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
