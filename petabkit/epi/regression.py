"""Bayesian regressions with a coefficient for every cell: binomial with a logit link, and Poisson with a log link.

The sampler is Metropolis-within-Gibbs on the cells' linear predictors, whose prior is normal because the coefficients'
is, in many chains at once. A cell's own likelihood is an independence proposal, which the wide prior hardly ever
rejects. Where that likelihood is improper (none or all positive, no events), the steps are preconditioned
Crank–Nicolson: the prior proposes and the likelihood decides.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.errors import warn
from petabkit.inference.diagnostics.convergence import mixing

PRIOR_SD = 10.0
_CHAINS = 500
"""Independent, so that even one sweep has more than ``_LEAST_ESS`` effective draws."""
_LEAST_ESS = 400
_SCHEDULE_IF_PROPER, _SCHEDULE_IF_IMPROPER = (10, 10), (300, 75)
"""The sweeps of warm-up, and the longest lag at which the chains may still be autocorrelated. Independence proposals
forget the start within a few sweeps, while Crank–Nicolson steps have to diffuse through the wide prior."""
_LEAST_SWEEPS = 20
"""To keep, and to judge convergence by. With fewer, noise alone would take some cell's R-hat over the limit."""
_CRANK_NICOLSON_STEPS = 5
"""In each sweep, since the likelihood rejects many of them."""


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


def sample_cells(cells: list[Cell], design: Array, draws: int, rng: np.random.Generator) -> tuple[Array, Array, bool]:
    """Draws of the cells' linear predictors and of the coefficients, a row for each, and whether they converged.

    R-hat on a few successive sweeps would only measure their autocorrelation, which so many chains make harmless. What
    matters is that warm-up was long enough to forget the start. So R-hat and ESS are those of thinned chains: of the
    warm-up itself, or if that falls short, of a continuation that has a generator of its own and is not kept.
    """
    inverse = np.linalg.inv(design @ design.T)
    precision = inverse / PRIOR_SD**2
    state = np.tile([[cell.start] for cell in cells], _CHAINS)

    def advance(count: int, thinning: int, rng: np.random.Generator) -> Array:
        kept = np.empty((count, _CHAINS, len(cells)))
        for sweep in range(count * thinning):
            for index, cell in enumerate(cells):
                variance = 1 / precision[index, index]
                mean = state[index] - variance * (precision[index] @ state)
                state[index] = _update(cell, state[index], mean, variance, rng)
            kept[sweep // thinning] = state.T
        return kept

    sweeps, lag = _SCHEDULE_IF_PROPER if all(cell.propose for cell in cells) else _SCHEDULE_IF_IMPROPER
    warm_up = advance(min(sweeps, _LEAST_SWEEPS), max(sweeps // _LEAST_SWEEPS, 1), rng)
    predictors = advance(max(-(-draws // _CHAINS), _LEAST_SWEEPS), 1, rng).reshape(-1, len(cells))
    if not (found := mixing(warm_up.swapaxes(0, 1))).meets(_LEAST_ESS):
        found = mixing(advance(_LEAST_SWEEPS, lag, rng.spawn(1)[0]).swapaxes(0, 1))
    if not (converged := found.meets(_LEAST_ESS)):
        warn(
            f"The regression did not converge (least ESS {found.least_ess:.0f}, R-hat {found.r_hat.max():.3f}), which "
            "many empty or full cells can cause. Merge some cells."
        )
    # Where a cell is missing there are more coefficients than cells; the rest of them is left to the prior.
    free = PRIOR_SD * rng.standard_normal((len(predictors), design.shape[1]))
    return predictors, free + (predictors - free @ design.T) @ inverse @ design, converged


def _update(cell: Cell, current: Array, mean: Array, variance: float, rng: np.random.Generator) -> Array:
    if cell.propose:
        new = cell.propose(rng, _CHAINS)
        log_ratio = ((current - mean) ** 2 - (new - mean) ** 2) / (2 * variance)
        return np.where(np.log(rng.uniform(size=_CHAINS)) < log_ratio, new, current)
    for _ in range(_CRANK_NICOLSON_STEPS):
        # Crank–Nicolson steps of any length leave the prior invariant, and the short ones work in its far tail too.
        step = rng.uniform(size=_CHAINS) ** 0.5
        new = mean + np.sqrt(1 - step**2) * (current - mean) + step * np.sqrt(variance) * rng.standard_normal(_CHAINS)
        current = np.where(
            np.log(rng.uniform(size=_CHAINS)) < cell.log_likelihood(new) - cell.log_likelihood(current), new, current
        )
    return current
