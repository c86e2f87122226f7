"""Parameters that the data do not tell at all, or only in combination, as a and b where only a·b appears."""

from __future__ import annotations

import numpy as np
from scipy.sparse.csgraph import connected_components

from petabkit._types import Array
from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import SolveFailed

_PARALLEL = 1 - 1e-8
"""The cosine between two parameters' effects on the measurements, above which one can undo the other."""
_LEAST_DISTANCE, _CHANCE_DISTANCE = 0.05, 1.95
"""Kolmogorov's distance of a posterior from its prior: one too small to matter, and that which 1 in 1,000 samples of
the prior exceed, times the root of their size."""
_LEAST_VARIANCE = 0.8


def confounded(posterior: Posterior, points: Array) -> list[list[str]]:
    """The groups whose effects are in proportion at every one of the linear ``points`` that can be simulated."""
    simulator, names = posterior.simulator, posterior.problem.parameter_ids
    parallel, checked = ~np.eye(len(names), dtype=bool), False
    for point in points:
        if not parallel.any():
            break
        try:
            information = simulator.score_and_information(posterior.differentiate(point))[1]
        except SolveFailed:
            continue
        sizes, checked = np.sqrt(np.diag(information)), True
        parallel &= np.abs(information / np.outer(sizes, sizes)) > _PARALLEL
    labels = connected_components(parallel & checked)[1]
    groups = ([names[index] for index in np.flatnonzero(labels == label)] for label in np.unique(labels))
    return [group for group in groups if len(group) > 1]


def uninformed(posterior: Posterior, draws: Array, ess: Array) -> list[str]:
    """The parameters whose linear ``draws`` (draw, parameter) cannot be told from their priors."""
    levels, found = np.linspace(0, 1, 201)[1:-1], []
    for name, prior, values, size in zip(
        posterior.problem.parameter_ids, posterior.priors.each, draws.T, ess, strict=True
    ):
        places = np.searchsorted(prior.density.quantile(levels), values)
        below = np.cumsum(np.bincount(places, minlength=len(levels) + 1))[:-1] / len(values)
        is_close = np.abs(below - levels).max() < max(_LEAST_DISTANCE, _CHANCE_DISTANCE / np.sqrt(size))
        if is_close and 12 * np.var(places / (len(levels) + 1)) > _LEAST_VARIANCE:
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
