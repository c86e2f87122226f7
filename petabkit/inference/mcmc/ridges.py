"""Following the ridges that lead away from a peak.

A long arm of low density can hold much of the mass, as where a rate is so small that it no longer matters. It is no
optimum, so multistart does not find it, and chains can miss its narrow neck while agreeing with each other. So each
coordinate is pushed out both ways with the others re-optimised, and normal approximations are strung along the path
like beads, for the sampler to propose from.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from petabkit.inference.mcmc.laplace import Peak, ascend, finite_terms, positive_inverse
from petabkit.inference.mcmc.target import Target

Direction = tuple[Peak, int, int]
"""From this peak, along this coordinate, up (1) or down (-1)."""
_MOST_STEPS = 30
_DEPTH = 9.0
"""The path ends where the log of the marginal density has fallen by this much."""
_PEAKS_FOLLOWED = 2
_MOST_WITHOUT_DERIVATIVES = 10
"""By finite differences the cost grows with the cube of the number of parameters."""


def follow(target: Target, direction: Direction) -> list[Peak]:
    peak, index, sign = direction
    others = np.arange(target.size) != index
    z, tangent = peak.centre, peak.covariance[index] / peak.covariance[index, index]
    step = min(math.sqrt(peak.covariance[index, index]), 1.0 if target.is_bounded[index] else math.inf)
    highest = peak.log_mass - 0.5 * math.log(peak.covariance[index, index])
    narrowest = np.diag(positive_inverse(peak.covariance)) ** -0.5
    terms = target.terms if target.has_terms else partial(finite_terms, target, steps=0.1 * narrowest)
    beads: list[Peak] = []
    for _ in range(_MOST_STEPS):
        guess = z + sign * step * tangent
        start = target.log_density(guess)
        if start < (beads[-1] if beads else peak).log_density - 25:  # far off a ridge that bends, or past its end
            step /= 3
            continue
        centre, value, hessian = ascend(target, terms, guess, others, steps=4, enough=0.3)
        across = np.zeros_like(hessian)
        across[np.ix_(others, others)] = positive_inverse(hessian[np.ix_(others, others)])
        marginal = value + 0.5 * np.linalg.slogdet(across[np.ix_(others, others)])[1]
        highest = max(highest, marginal)
        if not marginal > highest - _DEPTH:
            break
        z, tangent = centre, sign * (centre - z) / step
        beads.append(Peak(z, across + np.outer(tangent, tangent) * (0.6 * step) ** 2, value))
        step *= 1.4 if value - start < 1 else 1.0 if value - start < 4 else 0.6
    return beads


def beads_around(
    target: Target, peaks: list[Peak], follow_all: Callable[[list[Direction]], Iterable[list[Peak]]]
) -> list[Peak]:
    """The beads of the heaviest peaks, without those that only repeat another."""
    if not target.has_terms and target.size > _MOST_WITHOUT_DERIVATIVES:
        return []
    directions = [
        (peak, index, sign) for peak in peaks[:_PEAKS_FOLLOWED] for index in range(target.size) for sign in (1, -1)
    ]
    kept = list(peaks)
    for bead in sorted((bead for path in follow_all(directions) for bead in path), key=lambda item: -item.log_mass):
        if all(other.distance(bead.centre) > 1.0 for other in kept):
            kept.append(bead)
    return kept[len(peaks) :]
