"""Fitting the proposal to weighted warm-up draws.

The mixture is fitted by expectation-maximisation. It grows by one map at a time, and only while that predicts held-out
draws better.
"""

from __future__ import annotations

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.laplace import LaplaceFit
from petabkit.inference.mcmc.transport import tuning
from petabkit.inference.mcmc.transport.maps import Basis, MapMixture, TriangularMap
from petabkit.inference.mcmc.transport.tuning import SCALE_RANGE


def first_proposal(modes: list[LaplaceFit]) -> MapMixture:
    basis = Basis(modes[0].centre, np.sqrt(np.diag(modes[0].covariance)))
    masses = np.exp([mode.log_mass - modes[0].log_mass for mode in modes])
    maps = [TriangularMap.normal(basis, mode.centre, mode.covariance) for mode in modes]
    return MapMixture(basis, maps, _normalised(masses + tuning.MODE_WEIGHT_FLOOR))


def _normalised(weights: Array | list[float]) -> Array:
    return np.array(weights) / np.sum(weights)


def defensive_mixture(proposal: MapMixture, anchors: list[LaplaceFit], weight: float, widening: float) -> MapMixture:
    """The learned proposal made wider, with those modes and ridge points that it covers badly.

    They have at most ``weight`` between them, divided by the root of their mass, of which they are only a rough guess.
    """
    masses = np.array([item.log_mass for item in anchors])
    weights = np.exp(0.5 * (masses - masses.max()))
    weights *= weight / weights.sum()
    heights = np.array([item.log_density for item in anchors]) - masses - 0.5 * proposal.size * np.log(2 * np.pi)
    gains = np.log(weights) + heights - proposal.log_density(np.array([item.centre for item in anchors]))
    needed = [index for index in np.argsort(-weights) if not gains[index] < 0][: tuning.MOST_DEFENSIVE]
    maps = [TriangularMap.normal(proposal.basis, anchors[index].centre, anchors[index].covariance) for index in needed]
    weights = _normalised([*proposal.weights, *weights[needed]])
    return MapMixture(proposal.basis, proposal.maps + maps, weights, widening)


def fit_mixture(previous: MapMixture, z: Array, weights: Array, held_out: Array, effective_draws: float) -> MapMixture:
    """The best of: a normal, the previous mixture fitted again, and that with one map more."""
    weights = weights / weights.sum()
    centre = weights @ z
    spread = np.sqrt(weights @ (z - centre) ** 2)
    if not (spread > 1e-12 * np.abs(centre)).all() or min(held_out.sum(), (~held_out).sum()) < previous.size + 2:
        return previous
    basis = Basis(centre, spread)
    training, everything = _Sample(basis, z[~held_out], weights[~held_out]), _Sample(basis, z, weights)

    def merit(proposal: MapMixture | None) -> float:
        return -np.inf if proposal is None else weights[held_out] @ proposal.log_density(z[held_out])

    memberships = _memberships(previous, training.z)
    options = [
        (training.fit(np.ones((len(training.z), 1)), 1, False), False),
        (training.fit(memberships, tuning.EM_ROUNDS, True), True),
    ]
    if len(previous.maps) < tuning.MOST_MAPS and len(previous.maps) * tuning.DRAWS_PER_MAP <= effective_draws:
        options.append((training.fit(training.split(memberships), tuning.EM_ROUNDS_AFTER_SPLIT, True), True))
    best, curved = max(options, key=lambda option: merit(option[0]))
    return (best and everything.fit(_memberships(best, z), 1, curved)) or previous


def _memberships(proposal: MapMixture, z: Array) -> Array:
    components = proposal.residuals(z)[2]
    by_map = np.logaddexp(components[:, ::2], components[:, 1::2])
    return np.nan_to_num(np.exp(by_map - np.logaddexp.reduce(by_map, axis=1, keepdims=True)))


def _effective(weights: Array) -> float:
    return float(weights.sum() ** 2 / max(weights @ weights, 1e-300))


class _Sample:
    def __init__(self, basis: Basis, z: Array, weights: Array) -> None:
        self.basis, self.z, self.weights = basis, z, weights
        self.extended = basis.with_one(z)
        self.terms = basis.terms(self.extended)

    def fit(self, memberships: Array, rounds: int, curved: bool) -> MapMixture | None:
        proposal = None
        for _ in range(rounds):
            if proposal is not None:
                memberships = _memberships(proposal, self.z)
            weighted, least = (memberships * self.weights[:, None]).T, tuning.LEAST_MAP_WEIGHT * self.weights.sum()
            components = [item for item in weighted if _effective(item) > self.basis.size + 2 and item.sum() > least]
            if not components:
                return None
            maps = [self._fit_map(item, curved and self.basis.quadratic) for item in components]
            proposal = MapMixture(self.basis, maps, _normalised([item.sum() for item in components]))
        return proposal

    def split(self, memberships: Array) -> Array:
        """Halve the heaviest map across its longest axis."""
        heaviest = np.argmax(self.weights @ memberships)
        weights = self.weights * memberships[:, heaviest]
        centred = self.extended[:, 1:] - weights @ self.extended[:, 1:] / weights.sum()
        axis = np.linalg.eigh((centred.T * weights) @ centred)[1][:, -1]
        half = memberships[:, heaviest] * (centred @ axis > 0)
        return np.column_stack([np.delete(memberships, heaviest, axis=1), half, memberships[:, heaviest] - half])

    def _fit_map(self, weights: Array, curved: bool) -> TriangularMap:
        basis, size = self.basis, self.basis.size
        rows = weights > tuning.LEAST_MEMBERSHIP * weights.mean()
        weights, extended, terms = weights[rows] / weights[rows].sum(), self.extended[rows], self.terms[rows]
        count = _effective(weights) / tuning.CORRELATED_DRAWS
        centre = weights @ extended[:, 1:]
        centred = extended[:, 1:] - centre
        covariance = (centred.T * weights) @ centred
        covariance += np.diag(1e-9 * np.diag(covariance) + 1e-18)
        if not curved:
            covariance *= (1 + size / (count + size)) * np.outer(basis.spread, basis.spread)  # few draws look too thin
            return TriangularMap.normal(basis, basis.centre + basis.spread * centre, covariance)
        order = _best_explained_last(covariance)
        mean, log_scale, slope = np.zeros((size, terms.shape[1])), np.zeros(size), np.zeros((size, size + 1))
        earlier = np.arange(size + 1) == 0
        for j in order:
            used = np.flatnonzero(earlier[basis.left] & earlier[basis.right])
            inputs = np.flatnonzero(earlier)
            regression = _Regression(terms[:, used], basis.left[used] > 0, extended[:, j + 1], count)
            _, errors, _ = regression.solve(weights)
            slope[j, inputs] = _scale_slopes(extended[:, inputs], errors, weights, count)
            bend = np.exp(np.clip(extended @ slope[j], -SCALE_RANGE, SCALE_RANGE))
            mean[j, used], errors, fitted = regression.solve(weights / bend**2)
            variance = weights @ (errors / bend) ** 2 * (1 + 2 * fitted / (count + fitted))
            log_scale[j] = 0.5 * np.log(variance + 1e-12 * covariance[j, j])
            earlier[j + 1] = True
        return TriangularMap(order, mean, log_scale, slope)


def _best_explained_last(covariance: Array) -> Array:
    """Across a ridge a coordinate is nearly a function of the others, which a triangular map can use only if it is
    last.
    """
    left, order = list(range(len(covariance))), []
    while left:
        block = covariance[np.ix_(left, left)]
        order.append(left.pop(int(np.argmax(np.diag(np.linalg.inv(block)) * np.diag(block)))))
    return np.array(order[::-1])


class _Regression:
    """Least squares in which the quadratic terms are shrunk as far as the evidence says (MacKay 1992)."""

    def __init__(self, terms: Array, is_product: Array, response: Array, count: float) -> None:
        self.terms, self.is_product, self.response, self.count = terms, is_product, response, count

    def solve(self, weights: Array) -> tuple[Array, Array, float]:
        """The coefficients, the errors, and the effective number of coefficients."""
        weighted = self.terms.T * (weights / weights.sum())
        gram, moments = weighted @ self.terms, weighted @ self.response
        total = weights @ self.response**2 / weights.sum()
        floor = 1e-12 * np.trace(gram)
        penalty = tuning.FIRST_PENALTY / self.count
        for _ in range(tuning.EVIDENCE_ROUNDS):
            inverse = np.linalg.inv(gram + np.diag(penalty * self.is_product + floor))
            coefficients = inverse @ moments
            determined = float((1 - penalty * np.diag(inverse))[self.is_product].sum())
            variance = max(total - 2 * coefficients @ moments + coefficients @ gram @ coefficients, floor)
            size = coefficients[self.is_product] @ coefficients[self.is_product]
            spare = max(self.count - determined, 1.0)
            penalty = min(determined * variance / (spare * max(size, 1e-300)), tuning.MOST_PENALTY)
        return coefficients, self.response - self.terms @ coefficients, determined + (~self.is_product).sum()


def _scale_slopes(inputs: Array, errors: Array, weights: Array, count: float) -> Array:
    """The log of the errors' scale as a linear function of the inputs, which is 0 at their centre."""
    centre = weights @ inputs[:, 1:]
    centred = inputs[:, 1:] - centre
    gram = (centred.T * weights) @ centred
    penalty = np.diag(np.diag(gram) * tuning.SCALE_PENALTY / count + 1e-12)
    slopes = np.zeros(len(centre))
    for _ in range(tuning.SCALE_ROUNDS if len(centre) else 0):
        squares = errors**2 * np.exp(-2 * np.clip(centred @ slopes, -SCALE_RANGE, SCALE_RANGE))
        excess = np.minimum(squares / (weights @ squares + 1e-300), tuning.MOST_SQUARED_ERROR) - 1
        slopes += np.linalg.solve(2 * gram + penalty, centred.T @ (weights * excess) - penalty @ slopes)
    return np.concatenate([[-centre @ slopes], slopes])
