"""A cheap stand-in for a costly posterior.

It imitates the simulation, not the density: each observable, on a log scale for counts and log noise, is a quadratic in
the parameters, with hinges added where that is not enough. The true likelihood of those values then has the thin,
curved ridges of the real one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.surrogate.network import fit_hinges
from petabkit.simulation.engine import Outputs
from petabkit.simulation.posterior import Posterior

MOST_MEASUREMENTS = 2000
_QUADRATIC_UP_TO = 60
_SPARE_COMPONENTS = 25
"""The values are reduced to this many principal components more than there are parameters."""
_PENALTIES = np.geomspace(1e-7, 1e3, 31)


@dataclass(frozen=True)
class Outline:
    """What is imitated. ``values`` are the observables followed by the noise values, at the peak."""

    values: Array
    moving: Array
    """The places in ``values`` that depend on the parameters."""
    is_log: Array
    """For each of those."""

    def linked(self, outputs: Outputs) -> Array:
        values = np.concatenate([outputs.observable, outputs.noise])[self.moving]
        return np.where(self.is_log, np.log(values), values)


@dataclass(frozen=True)
class Emulator:
    outline: Outline
    centre: Array
    spread: Array
    lead: int
    """The parameter along the longest ridge."""
    forms: Array
    """Each component is the quadratic form of a symmetric matrix in 1, the standardised point, and its lead squared."""
    loadings: Array
    mean: Array
    prior: Array
    """The gradient of the log prior as a straight line in each standardised coordinate: intercepts, then slopes."""
    inner: Array | None = None
    outer: Array | None = None
    """Of the hinges that are added to the components, if there are any."""


class Emulated:
    """An emulator at work on one posterior."""

    def __init__(self, emulator: Emulator, posterior: Posterior) -> None:
        self._emulator, self._posterior = emulator, posterior
        self.lower, self.upper, outline = posterior.priors.lower, posterior.priors.upper, emulator.outline
        self._forms = emulator.forms.reshape(-1, emulator.forms.shape[-1])
        self._point, self._values = np.ones(len(emulator.centre) + 2), outline.values.copy()
        self._rows = len(self._values) // 2
        self._outputs = Outputs(self._values[: self._rows], self._values[self._rows :])
        self._scores = np.zeros_like(self._values)
        self._noise_moves = bool(outline.moving[-1] >= self._rows)
        self._all_log = bool(outline.is_log.all())

    def _place(self, u: Array) -> tuple[Array, Array]:
        """Fills in the outputs. Gives half the components' gradients, and the derivative of each value by its link."""
        emulator, outline, point = self._emulator, self._emulator.outline, self._point
        point[1:-1] = (u - emulator.centre) / emulator.spread
        point[-1] = point[1 + emulator.lead] ** 2
        halves = self._forms.dot(point).reshape(-1, len(point))
        components = halves.dot(point)
        if emulator.inner is not None and emulator.outer is not None:
            self._hidden = np.maximum(point[:-1].dot(emulator.inner), 0.0)
            components += self._hidden.dot(emulator.outer)
        linked = components.dot(emulator.loadings) + emulator.mean
        halves[:, 1 + emulator.lead] += 2 * point[1 + emulator.lead] * halves[:, -1]
        values = np.exp(linked) if self._all_log else np.where(outline.is_log, np.exp(linked), linked)
        self._values[outline.moving] = values
        return halves[:, 1:-1], values if self._all_log else np.where(outline.is_log, values, 1.0)

    def log_density(self, u: Array) -> float:
        self._place(u)
        (intercepts, slopes), point = self._emulator.prior, self._point[1:-1]
        prior = (intercepts + slopes * point / 2).dot(point * self._emulator.spread)
        value = self._posterior.simulator.log_likelihood(self._outputs) + float(prior)
        return value if value < math.inf else -math.inf

    def gradient(self, u: Array) -> Array:
        emulator, outputs, scores = self._emulator, self._outputs, self._scores
        halves, stretch = self._place(u)
        for rows, noise in self._posterior.simulator.noises:
            if self._noise_moves:
                scores[rows], scores[self._rows + rows] = noise.score(outputs.observable[rows], outputs.noise[rows])
            else:
                scores[rows] = noise.slope(outputs.observable[rows], outputs.noise[rows])
        by_component = emulator.loadings.dot(scores[emulator.outline.moving] * stretch)
        by_point = 2 * by_component.dot(halves)
        if emulator.inner is not None and emulator.outer is not None:
            by_point += emulator.inner[1:].dot(emulator.outer.dot(by_component) * (self._hidden > 0))
        return by_point / emulator.spread + emulator.prior[0] + emulator.prior[1] * self._point[1:-1]

    def information(self, u: Array) -> Array:
        """The Gauss–Newton form of the negative Hessian."""
        emulator = self._emulator
        halves, stretch = self._place(u)
        weights = _information(self._posterior, self._values)[emulator.outline.moving] * stretch**2
        slopes = 2 * halves
        if emulator.inner is not None and emulator.outer is not None:
            slopes += ((emulator.inner[1:] * (self._hidden > 0)) @ emulator.outer).T
        slopes = emulator.loadings.T @ (slopes / emulator.spread)
        return (slopes.T * weights) @ slopes + np.diag(np.maximum(-emulator.prior[1] / emulator.spread, 0.0))


def _information(posterior: Posterior, values: Array) -> Array:
    """The Fisher information about each observable, then about each noise value."""
    observable, of_noise = values.reshape(2, -1)
    result = np.zeros((2, len(observable)))
    for rows, noise in posterior.simulator.noises:
        result[:, rows] = noise.information(observable[rows], of_noise[rows])
    return np.nan_to_num(result.ravel(), posinf=0.0)


def linearised(posterior: Posterior, u: Array, spread: Array) -> Emulator:
    """From the sensitivities at one scaled point. Raises ``SolveFailed``."""
    x = posterior.priors.to_linear(u)
    outputs = posterior.differentiate(x)
    assert outputs.d_observable is not None and outputs.d_noise is not None
    values = np.concatenate([outputs.observable, outputs.noise])
    slopes = np.nan_to_num(np.vstack([outputs.d_observable, outputs.d_noise])) * posterior.priors.stretch(x) * spread
    moving = np.flatnonzero(slopes.any(axis=1) | (np.arange(len(values)) < len(outputs.observable)))
    is_log = np.ones(len(values), dtype=bool)
    for rows, noise in posterior.simulator.noises:
        is_log[rows] = noise.needs_positive
    outline = Outline(values, moving, (is_log & (values > 0))[moving])
    forms = np.zeros((len(u), len(u) + 2, len(u) + 2))
    forms[:, 0, 1:-1] = forms[:, 1:-1, 0] = np.eye(len(u)) / 2
    loadings = (slopes[moving] / np.where(outline.is_log, values[moving], 1.0)[:, None]).T.copy()
    _, slope, curvature = posterior.priors.terms(x, True)
    return Emulator(
        outline, u, spread, 0, forms, loadings, outline.linked(outputs), np.array([slope, -curvature * spread])
    )


def fitted(
    posterior: Posterior, outline: Outline, u: Array, linked: Array, weights: Array, lead: int, hinged: bool
) -> Emulator:
    """From simulations at the rows of ``u``, by weighted least squares."""
    weights, size = weights / weights.sum(), u.shape[1]
    centre, mean = weights @ u, weights @ linked
    spread = np.sqrt(weights @ (u - centre) ** 2) + 1e-300
    points, root = np.column_stack([np.ones(len(u)), (u - centre) / spread]), np.sqrt(weights)[:, None]
    typical = np.argsort(-weights, kind="stable")[: max(len(u) // 2, 1) : max(1, len(u) // 100)]
    scale = _importance(posterior, outline, linked[typical])
    scaled = (linked - mean) * scale
    axes = np.linalg.eigh((scaled.T * weights) @ scaled)[1][:, -(size + _SPARE_COMPONENTS) :]
    forms = _quadratic_forms(points, lead, root, scaled @ axes)
    inner = outer = None
    if hinged:
        extended = np.column_stack([points, points[:, 1 + lead] ** 2])
        missed = scaled @ axes - np.array([((extended @ form) * extended).sum(axis=1) for form in forms]).T
        inner, outer, straight = fit_hinges(points, missed, weights)
        forms[:, 0, :-1] += straight.T / 2
        forms[:, :-1, 0] += straight.T / 2
    slopes = np.array([posterior.priors.terms(x, True)[1] for x in posterior.priors.to_linear(u[typical])])
    prior = np.array([np.polyfit(points[typical, 1 + j], slopes[:, j], 1)[::-1] for j in range(size)]).T.copy()
    return Emulator(outline, centre, spread, lead, forms, (axes.T / scale).copy(), mean, prior, inner, outer)


def _quadratic_forms(points: Array, lead: int, root: Array, responses: Array) -> Array:
    """Fitted twice: the first fit shows the directions in which the responses bend, and the second favours them."""
    size = points.shape[1] - 1
    left, right = np.triu_indices(size + 2)
    kept = (left == 0) | (size <= _QUADRATIC_UP_TO) | (left == 1 + lead) | (right == 1 + lead)
    left, right = left[kept], right[kept]
    extended = np.column_stack([points, points[:, 1 + lead] ** 2])

    def solve(turn: Array) -> Array:
        turned, forms = extended @ turn, np.zeros((responses.shape[1], size + 2, size + 2))
        forms[:, left, right] = _ridge(turned[:, left] * turned[:, right] * root, size + 1, responses * root).T / 2
        return turn @ (forms + forms.transpose(0, 2, 1)) @ turn.T

    turn = np.diag([*np.ones(size + 1), 0.3])
    forms = solve(turn)
    if size > _QUADRATIC_UP_TO:
        return forms
    factor = np.linalg.cholesky((points[:, 1:] * root).T @ (points[:, 1:] * root) + 1e-9 * np.eye(size))
    bends = factor.T @ forms[:, 1:-1, 1:-1] @ factor
    sizes, axes = np.linalg.eigh((bends @ bends).sum(axis=0))
    turn[1:-1, 1:-1] = np.linalg.solve(factor.T, axes) * 2 * np.maximum(sizes / (sizes[-1] + 1e-300), 1e-6) ** 0.25
    return solve(turn)


def _importance(posterior: Posterior, outline: Outline, linked: Array) -> Array:
    """For each linked value, the scale on which an error of 1 matters to the likelihood."""
    values, total = outline.values.copy(), np.zeros(len(outline.moving))
    for row in linked:
        values[outline.moving] = moving = np.where(outline.is_log, np.exp(row), row)
        total += _information(posterior, values)[outline.moving] * np.where(outline.is_log, moving, 1.0) ** 2
    return np.sqrt(total / len(linked) + 1e-12)


def _ridge(terms: Array, unpenalised: int, responses: Array) -> Array:
    """Coefficients, of which the later ones are shrunk as generalised cross-validation advises for each response."""
    plain, products = terms[:, :unpenalised], terms[:, unpenalised:]
    inverse = np.linalg.pinv(plain)
    products_left, responses_left = (item - plain @ (inverse @ item) for item in (products, responses))
    sizes, axes = np.linalg.eigh(products_left.T @ products_left)
    sizes, moments = np.maximum(sizes, 0.0), axes.T @ (products_left.T @ responses_left)
    factors = 1 / (sizes + _PENALTIES[:, None])
    errors = (responses_left**2).sum(axis=0) - (factors * (2 - sizes * factors)) @ moments**2
    spare = len(terms) - unpenalised - 1.3 * (factors @ sizes)  # plain cross-validation shrinks too little
    chosen = np.where(spare[:, None] >= 1, errors / np.maximum(spare[:, None], 1.0) ** 2, np.inf)[::-1].argmin(axis=0)
    shrunk = axes @ (factors[::-1][chosen].T * moments)
    return np.vstack([inverse @ (responses - products @ shrunk), shrunk])
