"""Bayesian regressions with a coefficient for every cell: binomial with a logit link, and Poisson with a log link.

The sampler works on the cells' linear predictors, whose prior is normal because the coefficients' is. It updates one
cell at a time, in many chains at once. A cell's own likelihood is the proposal, so the wide prior hardly ever rejects.
Where that likelihood is improper (none or all positive, no events), the prior proposes and the likelihood decides.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.errors import warn

PRIOR_SD = 10.0
_CHAINS = 500
_BURN_IN = {"interior": 10, "edge": 300}
_TRIES_AT_AN_EDGE = 5


@dataclass(frozen=True)
class Cell:
    start: float
    propose: Callable[[np.random.Generator, int], Array] | None
    """Draws of the linear predictor from the likelihood, where that is proper."""
    log_likelihood: Callable[[Array], Array]


def binomial_cell(positive: float, tested: float) -> Cell:
    negative = tested - positive

    def propose(rng: np.random.Generator, count: int) -> Array:
        return np.log(rng.gamma(positive, size=count) / rng.gamma(negative, size=count))

    start = float(np.log((positive + 0.5) / (negative + 0.5)))
    return Cell(
        start, propose if positive and negative else None, lambda eta: positive * eta - tested * np.logaddexp(0, eta)
    )


def poisson_cell(events: float, exposure: float) -> Cell:
    def propose(rng: np.random.Generator, count: int) -> Array:
        return np.log(rng.gamma(events, 1 / exposure, count))

    start = float(np.log((events + 0.5) / exposure))
    return Cell(start, propose if events else None, lambda eta: events * eta - exposure * np.exp(np.minimum(eta, 300)))


def sample_cells(cells: list[Cell], design: Array, draws: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Draws of the cells' linear predictors and of the coefficients, a row for each draw."""
    inverse = np.linalg.inv(design @ design.T)
    precision = inverse / PRIOR_SD**2
    state = np.tile([[cell.start] for cell in cells], _CHAINS)
    burn_in = _BURN_IN["interior" if all(cell.propose for cell in cells) else "edge"]
    kept = np.empty((max(-(-draws // _CHAINS), 20), len(cells), _CHAINS))
    for sweep in range(-burn_in, len(kept)):
        for index, cell in enumerate(cells):
            variance = 1 / precision[index, index]
            mean = state[index] - variance * (precision[index] @ state)
            state[index] = _update(cell, state[index], mean, variance, rng)
        kept[max(sweep, 0)] = state
    _warn_unless_mixed(kept)
    predictors = kept.transpose(0, 2, 1).reshape(-1, len(cells))
    # Where a cell is missing there are more coefficients than cells; the rest of them is left to the prior.
    free = PRIOR_SD * rng.standard_normal((len(predictors), design.shape[1]))
    return predictors, free + (predictors - free @ design.T) @ inverse @ design


def _update(cell: Cell, current: Array, mean: Array, variance: float, rng: np.random.Generator) -> Array:
    if cell.propose:
        new = cell.propose(rng, _CHAINS)
        log_ratio = ((current - mean) ** 2 - (new - mean) ** 2) / (2 * variance)
        return np.where(np.log(rng.uniform(size=_CHAINS)) < log_ratio, new, current)
    for _ in range(_TRIES_AT_AN_EDGE):
        # Crank–Nicolson steps of any length leave the prior invariant, and the short ones work in its far tail too.
        step = rng.uniform(size=_CHAINS) ** 0.5
        new = mean + np.sqrt(1 - step**2) * (current - mean) + step * np.sqrt(variance) * rng.standard_normal(_CHAINS)
        current = np.where(
            np.log(rng.uniform(size=_CHAINS)) < cell.log_likelihood(new) - cell.log_likelihood(current), new, current
        )
    return current


def _warn_unless_mixed(kept: Array) -> None:
    """With so many chains, each sweep is a sample of its own: the first and the last must agree."""
    gap = np.abs(kept[0].mean(axis=1) - kept[-1].mean(axis=1)) / kept[-1].std(axis=1) * np.sqrt(_CHAINS / 2)
    if gap.max() > 5:
        warn("The regression's chains were still drifting, which many empty or full cells can cause. Merge some cells.")


def shortest_interval(draws: Array, share: float = 0.95) -> tuple[float, float]:
    ordered, span = np.sort(draws), int(share * len(draws))
    first = int(np.argmin(ordered[span:] - ordered[: len(draws) - span]))
    return float(ordered[first]), float(ordered[first + span])
