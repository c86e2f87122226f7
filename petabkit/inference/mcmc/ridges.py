"""Following the ridges that lead away from a mode.

A long arm of low density can hold much of the mass, as where a rate is so small that it no longer matters. It is no
optimum, so multistart does not find it, and chains can miss its narrow neck while agreeing with each other. So each
coordinate is pushed out both ways with the others re-optimised, as for a profile, and Laplace approximations along the
path join the sampler's proposal.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product

import numpy as np

from petabkit.inference.mcmc import tuning
from petabkit.inference.mcmc.laplace import LaplaceFit, finite_terms, newton_ascent, positive_inverse
from petabkit.inference.mcmc.target import Target

Direction = tuple[LaplaceFit, int, int]
"""From this mode, along this coordinate, up (1) or down (-1)."""
FollowAll = Callable[[list[Direction]], Iterable[list[LaplaceFit]]]


def follow_ridge(target: Target, direction: Direction) -> list[LaplaceFit]:
    mode, index, sign = direction
    others = np.arange(target.size) != index
    z, tangent = mode.centre, mode.covariance[index] / mode.covariance[index, index]
    step = min(math.sqrt(mode.covariance[index, index]), 1.0 if target.is_bounded[index] else math.inf)
    highest = mode.log_mass - 0.5 * math.log(mode.covariance[index, index])
    narrowest = tuning.RIDGE_DIFFERENCE * np.diag(positive_inverse(mode.covariance)) ** -0.5
    terms = target.terms if target.has_terms else partial(finite_terms, target, steps=narrowest)
    points: list[LaplaceFit] = []
    for _ in range(tuning.RIDGE_STEPS):
        guess = z + sign * step * tangent
        start = target.log_density(guess)
        if start < (points[-1] if points else mode).log_density - tuning.OFF_RIDGE:
            step /= tuning.RIDGE_RETREAT
            continue
        centre, value, hessian = newton_ascent(target, terms, guess, others, *tuning.RIDGE_NEWTON)
        across = np.zeros_like(hessian)
        across[np.ix_(others, others)] = positive_inverse(hessian[np.ix_(others, others)])
        marginal = value + 0.5 * np.linalg.slogdet(across[np.ix_(others, others)])[1]
        highest = max(highest, marginal)
        if not marginal > highest - tuning.RIDGE_DEPTH:
            break
        z, tangent = centre, sign * (centre - z) / step
        points.append(LaplaceFit(z, across + np.outer(tangent, tangent) * (tuning.RIDGE_OVERLAP * step) ** 2, value))
        step *= tuning.RIDGE_STEP_FACTORS[np.digitize(value - start, tuning.RIDGE_BENDS)]
    return points


def ridge_points(target: Target, modes: list[LaplaceFit], follow_all: FollowAll) -> list[LaplaceFit]:
    """Those of the heaviest modes, without those that only repeat another."""
    if not target.has_terms and target.size > tuning.RIDGES_WITHOUT_DERIVATIVES_UP_TO:
        return []
    directions = list(product(modes[: tuning.MODES_FOLLOWED], range(target.size), (1, -1)))
    kept = list(modes)
    for point in sorted((point for path in follow_all(directions) for point in path), key=lambda item: -item.log_mass):
        if all(other.distance(point.centre) > tuning.SAME_RIDGE_POINT for other in kept):
            kept.append(point)
    return kept[len(modes) :]
