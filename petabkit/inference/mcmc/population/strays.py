"""Walkers that began in a mode of no or little mass. Where the mixture is poor they cannot leave it."""

from __future__ import annotations

import math

import numpy as np

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import mixing, spread
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.target import Box
from petabkit.simulation.batch.posterior import BatchPosterior

_POINTS, _POINTS_IN_GROUPS = 6, 16  # of each walker


def _log_masses(posterior: BatchPosterior, u: Array, floors: Array) -> Array:
    """Up to a constant: the density times the width that the data allow there, or ``floors`` where they allow any.

    Rows of floors give rows of masses.
    """
    box = Box(posterior.priors.lower, posterior.priors.upper)
    value, gradient, hessian = posterior.terms(u, True)
    value, _, hessian = box.free_terms(box.to_free(u), value, np.zeros_like(gradient), hessian)
    return value - np.linalg.slogdet(hessian + floors[..., None, None, :] * np.eye(box.size))[1] / 2


def find_strays(posterior: BatchPosterior, draws: Array, floors: Array) -> Array:
    """Whether each walker is one, by the second half of its ``draws`` (walker, draw, parameter).

    They are judged as the optimiser's modes were. One at which the batch engine fails is left alone.
    """
    points = spread(draws[:, draws.shape[1] // 2 :].swapaxes(0, 1), _POINTS)
    masses = np.median([_log_masses(posterior, u, floors) for u in points], axis=0)
    usual = np.quantile(np.nan_to_num(masses, nan=-np.inf), 0.75, method="lower")
    return np.isfinite(masses) & (masses < usual - tuning.mass_margin(draws.shape[2]))


def apart_in(draws: Array) -> int | None:
    """A parameter in which some walkers stayed clear of all the others, by more than half a walker's usual sd."""
    lowest, highest = draws.min(axis=1), draws.max(axis=1)
    order = lowest.argsort(axis=0)
    reached = np.maximum.accumulate(np.take_along_axis(highest, order, axis=0))
    gaps = (np.take_along_axis(lowest, order, axis=0)[1:] - reached[:-1]).max(axis=0)
    usual = np.median(draws.std(axis=1), axis=0)
    widths = np.divide(gaps, usual, out=np.zeros(len(gaps)), where=usual > 0)
    return int(widths.argmax()) if widths.max() > tuning.LEAST_GAP else None


def _groups(draws: Array) -> list[Array]:
    """The walkers of each. Two belong together if their ranges overlap in every parameter."""
    from scipy.sparse.csgraph import connected_components

    overlaps = (draws.min(axis=1)[:, None] <= draws.max(axis=1)).all(axis=2)
    count, labels = connected_components(overlaps & overlaps.T, directed=False)
    return [np.flatnonzero(labels == label) for label in range(count)]


def light_shares(posterior: BatchPosterior, draws: Array, floors: Array) -> Array:
    """For each walker of a group that stayed apart and clearly holds next to no mass, a rough share; else not a number.

    A group is weighed against the heaviest that has mixed in itself. Where the data leave a parameter free, its width
    is taken once as the prior's and once as the group's own, and the group must be light both ways.
    """
    shares, groups = np.full(len(draws), math.nan), _groups(draws := draws[:, draws.shape[1] // 4 :])
    large = [n for n, rows in enumerate(groups) if len(rows) >= tuning.LEAST_GROUP and len(groups) > 1]
    mixed = [n for n in large if mixing(draws[groups[n]]).typical_ess > tuning.GROUP_ESS_PER_WALKER * len(groups[n])]
    if not mixed:
        return shares
    box, masses = Box(posterior.priors.lower, posterior.priors.upper), list[Array]()
    for rows in groups:
        both = np.array([floors, 1 / np.maximum(box.to_free(draws[rows]).var(axis=(0, 1)), 1e-100)])
        masses.append(np.array([_log_masses(posterior, spread(u, _POINTS_IN_GROUPS), both) for u in draws[rows]]))
    heaviest = max((masses[n].mean(axis=2) for n in mixed), key=lambda item: np.nan_to_num(item.mean(), nan=-math.inf))
    for rows, own in zip(groups, masses, strict=True):
        gaps = own.mean(axis=(0, 2)) - heaviest.mean(axis=0)
        errors = heaviest.std(axis=0) * math.sqrt(1 / len(rows) + 1 / len(heaviest))
        if np.isfinite(gaps).all() and (gaps + 2 * errors < math.log(tuning.LIGHT_SHARE)).all():
            shares[rows] = math.exp(gaps.max())
    return shares


def rejoined(positions: Array, is_stray: Array, rng: np.random.Generator) -> Array:
    """``positions`` are (chain, walker, parameter). A stray joins another walker, of its own chain if it can."""
    found = positions.copy()
    for own, strays in zip(found, is_stray, strict=True):
        own[strays] = rng.choice(positions[~is_stray] if strays.all() else own[~strays], strays.sum())
    return found
