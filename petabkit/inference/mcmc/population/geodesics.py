"""Hamiltonian steps along the surface that the model's outputs span, for posteriors that are thin and curved.

A point z is lifted to (z, outputs), each coordinate in units of its own precision. The data hold the outputs within a
few such units, so a ridge that is thin in z is wide on that surface. A step goes along the tangent, and is then pulled
back onto the surface by simulating (RATTLE; compare Au, Graham and Thiery 2023). It counts only if the same iteration
leads back from its end (Lelièvre, Rousset and Stoltz 2019).

The density on the surface is divided by its volume, whose gradient would need second derivatives. Most of that follows
from each parameter's leverage, which is the part of its precision that the data give: the volume grows with a
parameter's effect on the outputs only where that effect counts. Warm-up learns the rest from the steps' errors.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtrtri

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import spread
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.target import Box
from petabkit.simulation.batch.posterior import BatchPosterior
from petabkit.stored import Stored, stored

_TOLERANCE = 1e-3  # of the last step towards the surface; what it leaves is smaller again
_SAME_POINT, _LOST = 1e-2, 1e5  # in the same units
_ROUNDING = 1e-12  # relative, added to the metric's diagonal so that it always has a root
_MOST_SLOPES = 2_000_000  # of all walkers that move together
_POINTS = 256  # to which a surface is fitted


@dataclass(frozen=True)
class Surface(Stored):
    """Any such surface gives exact moves. One that fits the posterior gives long ones.

    Attributes:
        floors: the precision of each z where the data say nothing, and ``limits`` that of each u.
        columns: those of the outputs that count, with their ``weights``.
        tilts: the slope of the log volume in each u, in two rows: at a leverage of a half, and its rise with that.
    """

    floors: Array = stored("floors")
    limits: Array = stored("limits")
    columns: Array = stored("columns")
    weights: Array = stored("weights")
    tilts: Array | float = stored("tilt")

    def retilted(self, errors: Array) -> Surface:
        """By a least-squares step from the sum of ``Geodesics.errors``, which is shorter the fewer steps there were."""
        products, effects, count = errors[:-2, :-2], errors[:-2, -2], errors[-1, -1]
        damping = products.diagonal() * len(effects) / max(count, 1.0) + 1e-300
        return replace(self, tilts=self.tilts - np.linalg.solve(products + np.diag(damping), effects).reshape(2, -1))


class _Places(NamedTuple):
    """Each array has a row for each walker.

    Attributes:
        whitening: the inverse of the metric's root. Momenta and ``forces`` are multiplied by it.
        terms: what the surface's ``tilts`` multiply to give slopes in z.
        energy: minus the log density on the surface; infinite where the batch engine fails.
    """

    z: Array
    u: Array
    stretch: Array
    outputs: Array
    slopes: Array
    whitening: Array
    forces: Array
    terms: Array
    energy: Array


def _times(matrices: Array, vectors: Array) -> Array:
    return (matrices @ vectors[..., None])[..., 0]


def _before(vectors: Array, matrices: Array) -> Array:
    return (vectors[:, None] @ matrices)[:, 0]


def fit_surface(posterior: BatchPosterior, draws: Array, before: Surface | None = None) -> Surface:
    """To rows of u. Outputs that are always equal, such as a common sd, count as one."""
    priors, outputs = posterior.priors, posterior.outputs(spread(draws, _POINTS))
    box = Box(priors.lower, priors.upper)
    outputs, tilts = outputs[np.isfinite(outputs).all(axis=1)], before.tilts if before else 0.0
    quantiles = np.column_stack([item.density.quantile([0.16, 0.84]) for item in priors.each])
    low, high = box.to_free(priors.to_scaled(quantiles))
    floors = (2 / (high - low)) ** 2
    limits = (priors.stretch(np.ones(box.size)) * priors.is_log / tuning.STRAIGHT_LOG_LENGTH) ** 2
    if not len(outputs):
        return Surface(floors, limits, np.zeros(0, dtype=int), np.zeros(0), tilts)
    _, columns, which = np.unique(outputs, axis=1, return_index=True, return_inverse=True)
    weights = np.bincount(which, np.nan_to_num(np.median(posterior.information(outputs), axis=0), posinf=0.0))
    counts = (np.ptp(outputs[:, columns], axis=0) > 0) & (weights > 0)
    return Surface(floors, limits, columns[counts], np.sqrt(weights[counts]), tilts)


class Geodesics:
    """They use the batch engine alone, since differences of AMICI's outputs would be mostly its error.

    Attributes:
        errors: over the steps so far, the weighted sums of the products of these: the effect of each of the surface's
            ``tilts`` on the log ratio, that ratio, and 1.
    """

    def __init__(self, posterior: BatchPosterior, surface: Surface) -> None:
        self.posterior, self.surface = posterior, surface
        self.box = Box(posterior.priors.lower, posterior.priors.upper)
        self.errors = np.zeros((2 * self.box.size + 2,) * 2)

    def groups(self, count: int) -> list[Array]:
        each = max(1, _MOST_SLOPES // (2 * self.box.size * len(self.posterior.problem.measurements)))
        return np.array_split(np.arange(count), math.ceil(count / each))

    def _lifted(self, outputs: Array) -> Array:
        return outputs.take(self.surface.columns, axis=-1) * self.surface.weights

    def at(self, z: Array) -> _Places:
        box, surface, priors = self.box, self.surface, self.posterior.priors
        found = self.posterior.linearised(u := box.to_bounded(z))
        prior, slope, _ = priors.terms(priors.to_linear(u), True)
        energy = -(found.log_likelihood + prior + box.log_jacobian(z))
        gradient = (found.gradient + slope) * (stretch := box.stretch(z))
        slopes = self._lifted(found.slopes) * stretch[..., None]
        metric = slopes @ slopes.transpose(0, 2, 1)
        is_bad = ~np.isfinite(energy + gradient.sum(axis=1) + metric.sum(axis=(1, 2)))
        is_bad |= ((u <= box.lower) | (u >= box.upper)).any(axis=1)
        metric[is_bad], diagonal = 0.0, np.einsum("nii->ni", metric)
        own = surface.floors + surface.limits * np.nan_to_num(stretch * stretch)
        diagonal += own + _ROUNDING * diagonal
        roots = np.linalg.cholesky(metric)
        whitening = np.array([dtrtri(root.T)[0].T for root in roots])
        volume = np.log(np.einsum("nii->ni", roots)).sum(axis=1)
        variances = np.einsum("nij,nij->nj", whitening, whitening)
        terms = np.stack([stretch, stretch * (0.5 - own * variances)], axis=1)
        gradient += surface.floors * variances * box.jacobian_slope(z) - (surface.tilts * terms).sum(axis=1)
        forces, energy = _times(whitening, gradient), np.where(is_bad, math.inf, energy + volume)
        return _Places(z, u, stretch, self._lifted(found.outputs), slopes, whitening, forces, terms, energy)

    def _shadow(self, start: _Places, z: Array, u: Array, outputs: Array) -> Array:
        """Of the chord from the start to a point, on the tangent plane there."""
        own = self.surface.floors * (z - start.z) + self.surface.limits * start.stretch * (u - start.u)
        return _times(start.whitening, own + _times(start.slopes, outputs - start.outputs))

    def _reach(self, start: _Places, shadow: Array, going: Array) -> tuple[Array, Array]:
        """The points with this shadow, by Broyden's method, and whether each was found. Else it is the start."""
        z, outputs = start.z + _before(step := shadow, start.whitening), start.outputs.copy()
        found, going, steps = np.zeros(len(z), dtype=bool), going.copy(), list[tuple[Array, Array]]()
        for _ in range(tuning.MOST_PULLS):
            if not going.any():
                break
            outputs[going] = self._lifted(self.posterior.outputs((u := self.box.to_bounded(z))[going]))
            step = shadow - self._shadow(start, z, u, outputs)
            misses = np.vecdot(step, step)
            # Its updates of the inverse follow from the steps alone (Kelley 1995, section 7.3).
            for (_, scaled), (later, _) in pairwise(steps):
                step += later * np.vecdot(scaled, step)[:, None]
            if steps:
                step /= 1 - np.vecdot(steps[-1][1], step)[:, None]
            squares = np.vecdot(step, step)
            steps.append((step, step / squares[:, None]))
            going &= misses + squares < _LOST**2
            z[going] += _before(step, start.whitening)[going]
            found |= going & (np.maximum(misses, squares) < _TOLERANCE**2)
            going &= ~found
        return np.where(found[:, None], z, start.z), found

    def _step(self, here: _Places, momenta: Array, sizes: Array) -> tuple[_Places, Array, Array]:
        """With the momenta there, and the log ratio for Metropolis's rule."""
        z, found = self._reach(here, sizes * (momenta + sizes / 2 * here.forces), here.energy < math.inf)
        there = self.at(z)
        shadow = self._shadow(there, here.z, here.u, here.outputs)
        back, found = self._reach(there, shadow, found & (there.energy < math.inf))
        missed = (back - here.z) ** 2 @ self.surface.floors + (_before(back - here.z, here.slopes) ** 2).sum(axis=1)
        after = sizes / 2 * there.forces - shadow / sizes
        log_ratios = here.energy - there.energy + (momenta * momenta - after * after).sum(axis=1) / 2
        return there, after, np.where(found & (missed < _SAME_POINT**2), log_ratios, -math.inf)

    def _note(self, here: _Places, there: _Places, log_ratios: Array) -> None:
        effects = ((here.terms + there.terms) * (there.z - here.z)[:, None] / 2).reshape(len(log_ratios), -1)
        rows = np.column_stack([effects, log_ratios, np.ones(len(effects))])[np.isfinite(log_ratios)]
        self.errors += rows.T / (1 + rows[:, -2] ** 2) @ rows

    def follow(self, u: Array, sizes: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """Where the walkers are after a trajectory, and the mean chance of each one's steps.

        Each step is accepted on its own, or else turns the walker round; between them part of the momentum is drawn
        again (Horowitz 1991). Since all of it is at first, the whole is reversible.
        """
        here, momenta, chances = self.at(z := self.box.to_free(u)), rng.standard_normal(u.shape), np.zeros(len(u))
        for _ in range(tuning.GEODESIC_STEPS):
            there, after, log_ratios = self._step(here, momenta, sizes[:, None])
            self._note(here, there, log_ratios)
            refused = ~(log_ratios > -rng.standard_exponential(len(u)))
            for old, new in zip(here, there, strict=True):
                new[refused] = old[refused]
            here, momenta = there, np.where(refused[:, None], -momenta, after) * tuning.KEPT_MOMENTUM
            momenta += math.sqrt(1 - tuning.KEPT_MOMENTUM**2) * rng.standard_normal(u.shape)
            chances += np.nan_to_num(np.exp(np.minimum(log_ratios, 0.0)))
        has_moved = (here.z != z).any(axis=1, keepdims=True)
        return np.where(has_moved, here.u, u), chances / tuning.GEODESIC_STEPS
