"""An emulator: a cheap stand-in for a costly simulation.

It imitates the simulation, not the density: each observable, on a log scale for counts and log noise, is a quadratic in
the parameters, with a ReLU network added where that is not enough. The true likelihood of those values then has the
thin, curved ridges of the real one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from petabkit._types import Array
from petabkit.inference.labels import hierarchies
from petabkit.inference.mcmc.surrogate import tuning
from petabkit.inference.mcmc.surrogate.network import fit_network
from petabkit.problem.definition import Problem
from petabkit.problem.model.formulas import names_in, parse
from petabkit.problem.scales import LOG_OF_BASE
from petabkit.simulation.engine import Outputs
from petabkit.simulation.posterior import Posterior
from petabkit.stored import Stored, stored


@dataclass(frozen=True)
class Responses(Stored):
    """What is emulated.

    Attributes:
        values: the observables followed by the noise values, at the mode.
        moving: the places in ``values`` that depend on the parameters.
        is_log: for each of those, whether its link is the log or the identity.
        inverted: those of them whose link is the reciprocal instead, if any. A size of 1/φ is then exact.
    """

    values: Array = stored("values")
    moving: Array = stored("moving")
    is_log: Array = stored("is_log")
    inverted: Array | None = stored("inverted", default=None)

    def linked(self, outputs: Outputs) -> Array:
        values = np.concatenate([outputs.observable, outputs.noise])[self.moving]
        linked = np.where(self.is_log, np.log(values), values)
        if self.inverted is not None:
            linked[self.inverted] = 1 / values[self.inverted]
        return linked

    def unlinked(self, linked: Array) -> tuple[Array, Array]:
        """The values, and the derivative of each by its link."""
        if self._all_log:
            return (values := np.exp(linked)), values
        values = np.where(self.is_log, np.exp(linked), linked)
        stretch = np.where(self.is_log, values, 1.0)
        if self.inverted is not None:
            values[self.inverted] = inverse = 1 / linked[self.inverted]
            stretch[self.inverted] = -inverse * inverse
        return values, stretch

    @cached_property
    def _all_log(self) -> bool:
        return bool(self.is_log.all())


@dataclass(frozen=True)
class Emulator(Stored):
    """The linked responses are ``mean`` plus their principal components times ``loadings``.

    Attributes:
        axis: the parameter that runs along the longest ridge.
        forms: each component is the quadratic form of a symmetric matrix in 1, the standardised point, and the square
            of its ``axis``.
        prior: the gradient of the log prior as a straight line in each standardised coordinate: intercepts, slopes.
        inner: with ``outer``, the weights of the ReLU network that is added to the components, if there is one.
    """

    responses: Responses = stored("responses", Responses)
    centre: Array = stored("centre")
    spread: Array = stored("spread")
    axis: int = stored("axis")
    forms: Array = stored("quadratic_forms")
    loadings: Array = stored("loadings")
    mean: Array = stored("mean")
    prior: Array = stored("prior_gradient")
    inner: Array | None = stored("hidden_weights", default=None)
    outer: Array | None = stored("output_weights", default=None)


class EmulatedPosterior:
    """An emulator at work on one posterior."""

    def __init__(self, emulator: Emulator, posterior: Posterior) -> None:
        self._emulator, self._posterior = emulator, posterior
        self.lower, self.upper, responses = posterior.priors.lower, posterior.priors.upper, emulator.responses
        self.hierarchies = hierarchies(posterior.problem)
        self.rescalings = [*self.hierarchies.items(), *((index, []) for index in _of_noise(posterior.problem))]
        self.log_bases = [LOG_OF_BASE[item.scale] for item in posterior.priors.each]
        self._forms = emulator.forms.reshape(-1, emulator.forms.shape[-1])
        self._point, self._values = np.ones(len(emulator.centre) + 2), responses.values.copy()
        self._rows = len(self._values) // 2
        self._outputs = Outputs(self._values[: self._rows], self._values[self._rows :])
        self._scores = np.zeros_like(self._values)
        self._noise_moves = bool(responses.moving[-1] >= self._rows)

    def _place(self, u: Array) -> tuple[Array, Array]:
        """Fills in the outputs. Gives half the components' gradients, and the derivative of each value by its link."""
        emulator, responses, point = self._emulator, self._emulator.responses, self._point
        point[1:-1] = (u - emulator.centre) / emulator.spread
        point[-1] = point[1 + emulator.axis] ** 2
        halves = self._forms.dot(point).reshape(-1, len(point))
        components = halves.dot(point)
        if emulator.inner is not None and emulator.outer is not None:
            self._hidden = np.maximum(point[:-1].dot(emulator.inner), 0.0)
            components += self._hidden.dot(emulator.outer)
        linked = components.dot(emulator.loadings) + emulator.mean
        halves[:, 1 + emulator.axis] += 2 * point[1 + emulator.axis] * halves[:, -1]
        self._values[responses.moving], stretch = responses.unlinked(linked)
        return halves[:, 1:-1], stretch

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
        by_component = emulator.loadings.dot(scores[emulator.responses.moving] * stretch)
        by_point = 2 * by_component.dot(halves)
        if emulator.inner is not None and emulator.outer is not None:
            by_point += emulator.inner[1:].dot(emulator.outer.dot(by_component) * (self._hidden > 0))
        return by_point / emulator.spread + emulator.prior[0] + emulator.prior[1] * self._point[1:-1]

    def information(self, u: Array) -> Array:
        """The Gauss–Newton form of the negative Hessian."""
        emulator = self._emulator
        halves, stretch = self._place(u)
        weights = self._posterior.simulator.output_information(self._values)[emulator.responses.moving] * stretch**2
        slopes = 2 * halves
        if emulator.inner is not None and emulator.outer is not None:
            slopes += ((emulator.inner[1:] * (self._hidden > 0)) @ emulator.outer).T
        slopes = emulator.loadings.T @ (slopes / emulator.spread)
        return (slopes.T * weights) @ slopes + np.diag(np.maximum(-emulator.prior[1] / emulator.spread, 0.0))


def _of_noise(problem: Problem) -> list[int]:
    """The places of the positive parameters of the noise that are on the linear scale. Their posterior is skewed."""
    read = {item for cell in problem.measurements.values["noiseParameters"] for item in cell}
    read = read.union(*(names_in(parse(item.noise_formula)) for item in problem.observables.values()))
    estimated = enumerate(problem.estimated)
    return [index for index, item in estimated if item.id in read and item.scale == "lin" and item.lower >= 0]


def linearised_emulator(posterior: Posterior, u: Array, spread: Array) -> Emulator:
    """From the sensitivities at one scaled point. Raises ``SolveFailed``."""
    x = posterior.priors.to_linear(u)
    outputs = posterior.differentiate(x)
    assert outputs.d_observable is not None and outputs.d_noise is not None
    values = np.concatenate([outputs.observable, outputs.noise])
    slopes = np.nan_to_num(np.vstack([outputs.d_observable, outputs.d_noise])) * posterior.priors.stretch(x) * spread
    moving = np.flatnonzero(slopes.any(axis=1) | (np.arange(len(values)) < len(outputs.observable)))
    is_log, is_inverse = np.ones(len(values), dtype=bool), np.zeros(len(values), dtype=bool)
    for rows, noise in posterior.simulator.noises:
        is_log[rows] = noise.needs_positive
        is_inverse[len(outputs.noise) + rows] = noise.is_count
    # A size that falls as parameters on the linear scale rise is the reciprocal of a dispersion.
    is_inverse &= (slopes <= 0).all(axis=1) & ~slopes[:, posterior.priors.is_log].any(axis=1)
    inverted = np.flatnonzero(is_inverse[moving]) if is_inverse[moving].any() else None
    responses = Responses(values, moving, (is_log & ~is_inverse & (values > 0))[moving], inverted)
    forms = np.zeros((len(u), len(u) + 2, len(u) + 2))
    forms[:, 0, 1:-1] = forms[:, 1:-1, 0] = np.eye(len(u)) / 2
    loadings = (slopes[moving] / responses.unlinked(responses.linked(outputs))[1][:, None]).T.copy()
    _, slope, curvature = posterior.priors.terms(x, True)
    prior = np.array([slope, -curvature * spread])
    return Emulator(responses, u, spread, 0, forms, loadings, responses.linked(outputs), prior)


def fit_emulator(
    posterior: Posterior, responses: Responses, u: Array, linked: Array, weights: Array, axis: int, with_network: bool
) -> Emulator:
    """From simulations at the rows of ``u``, by weighted least squares."""
    weights, size = weights / weights.sum(), u.shape[1]
    centre, mean = weights @ u, weights @ linked
    spread = np.sqrt(weights @ (u - centre) ** 2) + 1e-300
    points, root = np.column_stack([np.ones(len(u)), (u - centre) / spread]), np.sqrt(weights)[:, None]
    typical = np.argsort(-weights, kind="stable")[: max(len(u) // 2, 1) : max(1, len(u) // tuning.TYPICAL_POINTS)]
    scale = _importance(posterior, responses, linked[typical])
    scaled = (linked - mean) * scale
    axes = np.linalg.eigh((scaled.T * weights) @ scaled)[1][:, -(size + tuning.SPARE_COMPONENTS) :]
    forms = _quadratic_forms(points, axis, root, scaled @ axes)
    inner = outer = None
    if with_network:
        extended = np.column_stack([points, points[:, 1 + axis] ** 2])
        missed = scaled @ axes - np.array([((extended @ form) * extended).sum(axis=1) for form in forms]).T
        inner, outer, straight = fit_network(points, missed, weights)
        forms[:, 0, :-1] += straight.T / 2
        forms[:, :-1, 0] += straight.T / 2
    slopes = np.array([posterior.priors.terms(x, True)[1] for x in posterior.priors.to_linear(u[typical])])
    prior = np.array([np.polyfit(points[typical, 1 + j], slopes[:, j], 1)[::-1] for j in range(size)]).T.copy()
    return Emulator(responses, centre, spread, axis, forms, (axes.T / scale).copy(), mean, prior, inner, outer)


def _quadratic_forms(points: Array, axis: int, root: Array, responses: Array) -> Array:
    """Fitted twice: the first fit shows the directions in which the responses bend, and the second favours them."""
    size = points.shape[1] - 1
    left, right = np.triu_indices(size + 2)
    kept = (left == 0) | (size <= tuning.QUADRATIC_UP_TO) | (left == 1 + axis) | (right == 1 + axis)
    left, right = left[kept], right[kept]
    extended = np.column_stack([points, points[:, 1 + axis] ** 2])

    def solve(turn: Array) -> Array:
        turned, forms = extended @ turn, np.zeros((responses.shape[1], size + 2, size + 2))
        terms = turned[:, left] * turned[:, right] * root
        forms[:, left, right] = _ridge_regression(terms, size + 1, responses * root).T / 2
        return turn @ (forms + forms.transpose(0, 2, 1)) @ turn.T

    turn = np.diag([*np.ones(size + 1), tuning.QUARTIC_SCALE])
    forms = solve(turn)
    if size > tuning.QUADRATIC_UP_TO:
        return forms
    factor = np.linalg.cholesky((points[:, 1:] * root).T @ (points[:, 1:] * root) + 1e-9 * np.eye(size))
    bends = factor.T @ forms[:, 1:-1, 1:-1] @ factor
    sizes, axes = np.linalg.eigh((bends @ bends).sum(axis=0))
    favour = np.maximum(sizes / (sizes[-1] + 1e-300), tuning.LEAST_BEND) ** tuning.BEND_POWER
    turn[1:-1, 1:-1] = np.linalg.solve(factor.T, axes) * 2 * favour
    return solve(turn)


def _importance(posterior: Posterior, responses: Responses, linked: Array) -> Array:
    """For each linked value, the scale on which an error of 1 matters to the likelihood."""
    values, total = responses.values.copy(), np.zeros(len(responses.moving))
    for row in linked:
        values[responses.moving], stretch = responses.unlinked(row)
        total += posterior.simulator.output_information(values)[responses.moving] * stretch**2
    return np.sqrt(total / len(linked) + 1e-12)


def _ridge_regression(terms: Array, unpenalised: int, responses: Array) -> Array:
    """Coefficients, of which the later ones are shrunk as generalised cross-validation advises for each response."""
    plain, products = terms[:, :unpenalised], terms[:, unpenalised:]
    inverse = np.linalg.pinv(plain)
    products_left, responses_left = (item - plain @ (inverse @ item) for item in (products, responses))
    sizes, axes = np.linalg.eigh(products_left.T @ products_left)
    sizes, moments = np.maximum(sizes, 0.0), axes.T @ (products_left.T @ responses_left)
    factors = 1 / (sizes + tuning.PENALTIES[:, None])
    errors = (responses_left**2).sum(axis=0) - (factors * (2 - sizes * factors)) @ moments**2
    spare = len(terms) - unpenalised - tuning.GCV_INFLATION * (factors @ sizes)
    chosen = np.where(spare[:, None] >= 1, errors / np.maximum(spare[:, None], 1.0) ** 2, np.inf)[::-1].argmin(axis=0)
    shrunk = axes @ (factors[::-1][chosen].T * moments)
    return np.vstack([inverse @ (responses - products @ shrunk), shrunk])
