"""Parameters that the data do not tell at all, or only in combination, as a and b where only a·b appears."""

from __future__ import annotations

import numpy as np
from scipy.sparse.csgraph import connected_components

from petabkit._types import Array
from petabkit.inference.labels import innovations
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import SolveFailed

POINTS = 5  # each costs a gradient; sensitivities are collinear at several points only by structure
_COLLINEAR = 1 - 1e-8  # the cosine between two parameters' sensitivities, above which one can undo the other
_LEAST_DISTANCE = 0.05  # a Kolmogorov distance of the posterior from the prior that is too small to matter
_CHANCE_DISTANCE = 1.95  # that which 1 in 1,000 samples of the prior exceed, times the root of their size
_LEAST_VARIANCE = 0.8  # of the draws' prior quantiles, over a uniform's: a narrower posterior has learned something
_LEVELS = np.linspace(0, 1, 201)[1:-1]  # far finer than those distances


def confounded(posterior: Posterior, points: Array) -> list[list[str]]:
    """The groups whose sensitivities are collinear at every one of the linear ``points`` that can be simulated.

    Innovations are in none: their prior is part of the model, and is meant to settle what the data leave open.
    """
    simulator, names = posterior.simulator, posterior.problem.parameter_ids
    collinear, checked = ~np.eye(len(names), dtype=bool), False
    is_minor = np.isin(names, innovations(posterior.problem))
    collinear[is_minor] = collinear[:, is_minor] = False
    for point in points:
        if not collinear.any():
            break
        try:
            information = simulator.score_and_information(posterior.differentiate(point))[1]
        except SolveFailed:
            continue
        sizes, checked = np.sqrt(np.diag(information)), True
        collinear &= np.abs(information / np.outer(sizes, sizes)) > _COLLINEAR
    labels = connected_components(collinear & checked)[1]
    groups = ([names[index] for index in np.flatnonzero(labels == label)] for label in np.unique(labels))
    return [group for group in groups if len(group) > 1]


def uninformed(posterior: Posterior, draws: Array, ess: Array) -> list[str]:
    """The parameters whose linear ``draws`` (draw, parameter) cannot be told from their priors.

    Of an innovation that is no news: the last steps of a random walk always rest on the prior.
    """
    levels, found, minor = _LEVELS, [], innovations(posterior.problem)
    for name, prior, values, size in zip(
        posterior.problem.parameter_ids, posterior.priors.each, draws.T, ess, strict=True
    ):
        places = np.searchsorted(prior.density.quantile(levels), values)
        below = np.cumsum(np.bincount(places, minlength=len(levels) + 1))[:-1] / len(values)
        is_close = np.abs(below - levels).max() < max(_LEAST_DISTANCE, _CHANCE_DISTANCE / np.sqrt(size))
        if name not in minor and is_close and 12 * np.var(places / (len(levels) + 1)) > _LEAST_VARIANCE:
            found.append(name)
    return found


def describe_uninformed(names: list[str]) -> str:
    subject = "its posterior is its prior" if len(names) == 1 else "their posteriors are their priors"
    return f"The data say nothing, or next to nothing, about {', '.join(names)}: {subject}."


def describe(group: list[str]) -> str:
    return (
        f"The data do not identify {', '.join(group[:-1])} and {group[-1]} separately, only a combination of them. "
        "Their own intervals come from the priors and bounds. Fix all but one, or estimate the combination."
    )
