"""The proposal: a mixture of Student's t, each component in its own form of each parameter, and bent along its ridges.

Across a ridge a parameter is nearly a function of the others. A component takes that function's curvature off before it
whitens a point. This is a triangular transport map (Parno and Marzouk 2018) of two layers, which keeps volumes.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.population.coordinates import FORMS, Coordinates
from petabkit.stored import Stored, stored

_MOST_VALUES = 100_000  # of residuals at a time, which keeps them in the processor's cache
_MOST_ENTRIES = 2_000_000  # of the matrices that are gathered at a time, one for each point


class Seen(NamedTuple):
    """Points as a mixture sees them.

    Attributes:
        residuals: as (component, parameter, point).
        shares: of the density, as (tail, component, point).
    """

    residuals: Array
    shares: Array
    log_density: Array


@cache
def _factors(count: int) -> tuple[Array, Array]:
    partners = ([*((row, other) for other in range(row + 1)), (count + row, -1), (row, -1)] for row in range(count))
    pairs = [pair for own in partners for pair in own]
    return tuple(np.array(pairs, dtype=int).reshape(-1, 2).T)  # type: ignore[return-value]


def linear_terms(count: int) -> Array:
    """The places of the terms that are the first forms of so many inputs."""
    return np.flatnonzero((_factors(count)[0] < count) & (_factors(count)[1] < 0))


def bend_terms(inputs: Array) -> Array:
    """From (…, 2, input, point) to (…, term, point): the products of the first forms, and both forms as they are.

    The terms of fewer inputs come first.
    """
    *leading, _, count, points = inputs.shape
    flat = np.concatenate([inputs.reshape(*leading, 2 * count, points), np.ones((*leading, 1, points))], axis=-2)
    left, right = _factors(count)
    return flat.take(left, axis=-2) * flat.take(right, axis=-2)


@dataclass(frozen=True)
class Bends(Stored):
    """Each array has a row for each of a mixture's first components.

    Attributes:
        inputs: as (2, input), the columns of ``Coordinates.forms`` whose differences from the ``centres`` give the
            terms. They are of parameters that are not bent themselves.
        weights: as (parameter, term).
    """

    inputs: Array = stored("inputs")
    centres: Array = stored("centres")
    weights: Array = stored("weights")


@dataclass(eq=False)
class Mixture(Stored):
    """Each array has a row for each component: in the ``chosen`` forms, a point is mean + root × residuals + bend.

    The residuals are mostly nearly normal, and sometimes wide and heavy-tailed. The density is that of u.
    """

    coordinates: Coordinates = stored("coordinates", Coordinates)
    chosen: Array = stored("forms")
    means: Array = stored("means")
    roots: Array = stored("roots")
    weights: Array = stored("weights")
    bends: Bends | None = stored("bends", Bends, default=None)

    def __post_init__(self) -> None:
        count, size = self.count, self.size = self.means.shape
        self.roots = np.ascontiguousarray(self.roots)  # as after a checkpoint, so that sums are rounded alike
        inverses = np.linalg.inv(self.roots)
        places = self.coordinates.places(self.chosen)
        rows = np.arange(count)[:, None]
        whitening, self._taken = np.zeros((count, size, FORMS * size)), np.zeros((count, FORMS * size))
        whitening[rows, :, places], self._taken[rows, places] = inverses.transpose(0, 2, 1), 1.0
        self._whitening, self._shift = whitening.reshape(count * size, -1), inverses @ self.means[:, :, None]
        self._terms = self.bends.weights.shape[2] if self.bends else 0
        self._unbending = None if self.bends is None else inverses[: len(self.bends.weights)] @ self.bends.weights
        freedom = np.array([tuning.NEARLY_NORMAL_FREEDOM + tuning.FREEDOM_PER_PARAMETER * size, tuning.HEAVY_FREEDOM])
        self.freedom, self.squared_radii = freedom, freedom * tuning.TAIL_WIDTHS**2
        weights = np.outer(tuning.TAIL_WEIGHTS, self.weights / self.weights.sum())
        gammas = np.array([math.lgamma((item + size) / 2) - math.lgamma(item / 2) for item in freedom])
        by_tail = gammas - size / 2 * np.log(math.pi * self.squared_radii)
        self._constants = (np.log(weights) + by_tail[:, None] - np.linalg.slogdet(self.roots)[1])[..., None]
        self._cumulative, self._powers = weights.cumsum()[:-1], -(freedom[:, None, None] + size) / 2

    def see(self, values: Array, slopes: Array) -> Seen:
        """From what ``Coordinates.forms`` gives."""
        residuals = (self._whitening @ values.T).reshape(self.count, self.size, -1)
        residuals -= self._shift
        if self.bends:
            terms = bend_terms(values.T[self.bends.inputs] - self.bends.centres[..., None])
            residuals[: len(terms)] -= self._unbending @ terms
        squares = np.einsum("kdn,kdn->kn", residuals, residuals)
        logs = self._powers * np.log(1 + squares / self.squared_radii[:, None, None])
        logs += self._constants + self._taken @ slopes.T
        highest = logs.max(axis=(0, 1))
        shares = np.exp(np.maximum(logs - highest, -200.0))
        total = shares.sum(axis=(0, 1))
        return Seen(residuals, shares / total, highest + np.log(total))

    def memberships(self, values: Array, slopes: Array) -> tuple[Array, Array]:
        """For any number of points: each component's share, and the log density."""
        step = max(1, _MOST_VALUES // (self.count * (self.size + self._terms)))
        parts = (self.see(values[n : n + step], slopes[n : n + step]) for n in range(0, len(values), step))
        shares, logs = zip(*((item.shares.sum(axis=0).T, item.log_density) for item in parts), strict=True)
        return np.concatenate(shares), np.concatenate(logs)

    def log_density(self, u: Array) -> Array:
        return self.memberships(*self.coordinates.forms(u))[1]

    def points(self, components: Array, residuals: Array) -> Array:
        """Rows of u, from rows of residuals."""
        step = max(1, _MOST_ENTRIES // (self.size * (self.size + self._terms)))
        if len(components) <= step:
            return self._points(components, residuals)
        pieces = (slice(start, start + step) for start in range(0, len(components), step))
        return np.concatenate([self._points(components[rows], residuals[rows]) for rows in pieces])

    def _points(self, components: Array, residuals: Array) -> Array:
        chosen, bends = self.chosen[components], self.bends
        moved = (
            residuals @ self.roots[0].T if self.count == 1 else (self.roots[components] @ residuals[..., None])[..., 0]
        )
        u = self.coordinates.scaled(values := self.means[components] + moved, chosen)
        if bends is None or not len(rows := np.flatnonzero(components < len(bends.weights))):
            return u
        own = components[rows]
        inputs = self.coordinates.forms(u)[0][rows[:, None, None], bends.inputs[own]] - bends.centres[own]
        values[rows] += (bends.weights[own] @ bend_terms(inputs.transpose(1, 2, 0)).T[..., None])[..., 0]
        return self.coordinates.scaled(values, chosen)

    def centres(self) -> Array:
        return self.points(np.arange(self.count), np.zeros_like(self.means))

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Rows of u, some of which may be beyond the bounds."""
        tails, components = np.divmod(self._cumulative.searchsorted(rng.random(count)), self.count)
        scales = np.sqrt(self.squared_radii[tails] / rng.chisquare(self.freedom[tails]))
        return self.points(components, scales[:, None] * rng.standard_normal((count, self.size)))

    def joined(self, other: Mixture, share: float) -> Mixture:
        """With the other's components, which are not bent, and get this share of the weight."""
        parts = [np.concatenate([getattr(self, name), getattr(other, name)]) for name in ("chosen", "means", "roots")]
        weights = [part * item.weights / item.weights.sum() for part, item in ((1 - share, self), (share, other))]
        return Mixture(self.coordinates, *parts, np.concatenate(weights), self.bends)  # type: ignore[call-arg, arg-type]

    def only(self, components: Array) -> Mixture:
        """Without their bends."""
        return Mixture(self.coordinates, *(x[components] for x in (self.chosen, self.means, self.roots, self.weights)))
