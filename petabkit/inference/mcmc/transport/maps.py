"""The proposal: a mixture of triangular transport maps.

A map turns a point into residuals r, one coordinate at a time: the coordinate, less a quadratic in the earlier ones,
over a scale that is log-linear in them. That straightens a curved ridge (Parno and Marzouk 2018). The residuals follow
Student's t, most of the time nearly normal and sometimes wide and heavy-tailed.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.transport import tuning
from petabkit.inference.mcmc.transport.tuning import SCALE_RANGE
from petabkit.stored import Stored, stored


@dataclass(eq=False)
class Basis(Stored):
    """The terms 1, w and, if the size allows, their products, of standardised points w."""

    centre: Array = stored("centre")
    spread: Array = stored("spread")

    def __post_init__(self) -> None:
        self.size, self.quadratic = len(self.centre), len(self.centre) <= tuning.QUADRATIC_UP_TO
        left, right = np.triu_indices(self.size + 1)
        count = len(left) if self.quadratic else self.size + 1
        self.left, self.right = left[:count], right[:count]

    def with_one(self, z: Array) -> Array:
        extended = np.ones((*z.shape[:-1], self.size + 1))
        extended[..., 1:] = (z - self.centre) / self.spread
        return extended

    def terms(self, extended: Array) -> Array:
        return extended.take(self.left, -1) * extended.take(self.right, -1) if self.quadratic else extended


@dataclass(frozen=True)
class TriangularMap(Stored):
    """Row j of ``mean`` and ``slope`` reads only coordinates that come before j in ``order``."""

    order: Array = stored("order")
    mean: Array = stored("mean")
    log_scale: Array = stored("log_scale")
    slope: Array = stored("log_scale_slope")

    @classmethod
    def normal(cls, basis: Basis, centre: Array, covariance: Array) -> TriangularMap:
        size = basis.size
        factor = np.linalg.cholesky(covariance / np.outer(basis.spread, basis.spread))
        unit = np.diag(factor)[:, None] * np.linalg.inv(factor)
        mean = np.zeros((size, len(basis.left)))
        mean[:, 0] = unit @ ((centre - basis.centre) / basis.spread)
        mean[:, 1 : size + 1] = -np.tril(unit, -1)
        return cls(np.arange(size), mean, np.log(np.diag(factor)), np.zeros((size, size + 1)))


@dataclass(eq=False)
class MapMixture(Stored):
    """A component is one map with one of the two tails; component p has map p // 2. The ``weights`` sum to 1."""

    basis: Basis = stored("basis", Basis)
    maps: list[TriangularMap] = stored("maps", TriangularMap)
    weights: Array = stored("weights")
    widening: float = stored("widening", default=1.0)

    def __post_init__(self) -> None:
        basis, maps, size = self.basis, self.maps, self.basis.size
        self.size, nearly_normal = size, max(tuning.NEARLY_NORMAL_FREEDOM, tuning.FREEDOM_PER_PARAMETER * size)
        self._mean = np.concatenate([item.mean for item in maps]).T
        self._slope = np.concatenate([item.slope for item in maps]).T
        self._log_scale = np.concatenate([item.log_scale for item in maps])
        self._component_weights = np.outer(self.weights, tuning.TAIL_WEIGHTS).ravel()
        self.freedom = np.tile([nearly_normal, tuning.HEAVY_FREEDOM], len(maps))
        self.width = np.tile(tuning.TAIL_WIDTHS * self.widening, len(maps))
        gammas = [math.lgamma((freedom + size) / 2) - math.lgamma(freedom / 2) for freedom in self.freedom]
        scaling = size * np.log(self.width * np.sqrt(self.freedom * math.pi))
        self._log_constant = np.log(self._component_weights) + gammas - scaling - np.log(basis.spread).sum()
        self._power, self._divisor = -(self.freedom + size) / 2, self.freedom * self.width**2
        self._inverses = [self._prepare_inverse(item) for item in maps]

    def residuals(self, z: Array) -> tuple[Array, Array, Array]:
        """For a point or rows of points: the residuals under each map, the log of each map's volume factor dz/dr, and
        the log density of each component times its weight."""
        extended = self.basis.with_one(z)
        shape = (*z.shape[:-1], len(self.maps), self.size)
        bend = np.minimum(np.maximum(extended @ self._slope, -SCALE_RANGE), SCALE_RANGE)
        log_scale = (bend + self._log_scale).reshape(shape)
        r = (extended[..., None, 1:] - (self.basis.terms(extended) @ self._mean).reshape(shape)) * np.exp(-log_scale)
        volume = log_scale.sum(axis=-1)
        squares = (r * r).sum(axis=-1).repeat(2, -1)
        return r, volume, self._log_constant + self._power * np.log1p(squares / self._divisor) - volume.repeat(2, -1)

    def log_density(self, z: Array) -> Array:
        return np.logaddexp.reduce(self.residuals(z)[2], axis=-1)

    def _prepare_inverse(self, item: TriangularMap) -> Array:
        size, basis = self.size, self.basis
        if not basis.quadratic:
            return np.linalg.inv(np.eye(size) - item.mean[:, 1:])
        forms = np.zeros((size, size + 2, size + 1))  # each coordinate's quadratic form, with its slope below
        forms[:, basis.left, basis.right] = item.mean
        forms[:, -1] = item.slope
        return forms

    def points(self, index: int, r: Array) -> Array:
        """The points that have the rows of residuals ``r`` under one map."""
        item, prepared = self.maps[index], self._inverses[index]
        scaled = r * np.exp(item.log_scale)
        if not self.basis.quadratic:
            return self.basis.centre + self.basis.spread * ((scaled + item.mean[:, 0]) @ prepared.T)
        extended = np.zeros((len(r), self.size + 1))
        extended[:, 0] = 1.0
        for j in item.order:
            halves = extended @ prepared[j].T
            bend = np.exp(np.clip(halves[:, -1], -SCALE_RANGE, SCALE_RANGE))
            extended[:, j + 1] = (halves[:, :-1] * extended).sum(axis=1) + bend * scaled[:, j]
        return self.basis.centre + self.basis.spread * extended[:, 1:]

    def point(self, index: int, r: Array) -> Array:
        """``points`` for one row, several times faster."""
        if not self.basis.quadratic:
            return self.points(index, r)
        item, forms = self.maps[index], self._inverses[index]
        scaled = (r * np.exp(item.log_scale)).tolist()
        extended = np.zeros(self.size + 2)
        extended[0] = 1.0
        inputs = extended[:-1]
        for j in item.order.tolist():
            halves = forms[j].dot(inputs)
            bend = min(max(halves[-1], -SCALE_RANGE), SCALE_RANGE)
            extended[j + 1] = halves.dot(extended) + math.exp(bend) * scaled[j]
        return self.basis.centre + self.basis.spread * extended[1:-1]

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        components = rng.choice(len(self._component_weights), count, p=self._component_weights)
        freedom = self.freedom[components]
        r = rng.standard_normal((count, self.size))
        r *= (self.width[components] * np.sqrt(freedom / rng.chisquare(freedom)))[:, None]
        z = np.empty_like(r)
        for index in range(len(self.maps)):
            z[components // 2 == index] = self.points(index, r[components // 2 == index])
        return z
