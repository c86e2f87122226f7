"""Parameters that the data can only tell in combination, as a and b where only a·b appears."""

from __future__ import annotations

import numpy as np
from scipy.sparse.csgraph import connected_components

from petabkit.simulation.posterior import Posterior
from petabkit.simulation.solver import SolveFailed

Array = np.ndarray
_PARALLEL = 1 - 1e-8
"""The cosine between two parameters' effects on the measurements, above which one can undo the other."""


def confounded(posterior: Posterior, points: Array) -> list[list[str]]:
    """The groups whose effects are in proportion at every one of the linear ``points`` that can be simulated."""
    simulator, names = posterior.simulator, posterior.problem.parameter_ids
    parallel, checked = ~np.eye(len(names), dtype=bool), False
    for point in points:
        if not parallel.any():
            break
        try:
            information = simulator.score_and_information(simulator.simulate(point, derivatives=True))[1]
        except SolveFailed:
            continue
        sizes, checked = np.sqrt(np.diag(information)), True
        parallel &= np.abs(information / np.outer(sizes, sizes)) > _PARALLEL
    labels = connected_components(parallel & checked)[1]
    groups = ([names[index] for index in np.flatnonzero(labels == label)] for label in np.unique(labels))
    return [group for group in groups if len(group) > 1]


def describe(group: list[str]) -> str:
    return (
        f"The data do not identify {', '.join(group[:-1])} and {group[-1]} separately, only a combination of them. "
        "Their own intervals come from the priors and bounds. Fix all but one, or estimate the combination."
    )
