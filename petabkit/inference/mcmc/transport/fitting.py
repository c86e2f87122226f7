"""Fitting the proposal to weighted warm-up draws.

The mixture is fitted by expectation-maximisation. It grows by one map at a time, and only while that predicts held-out
draws better.
"""

from __future__ import annotations

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.laplace import Peak
from petabkit.inference.mcmc.transport.maps import SCALE_RANGE, Basis, Map, Proposal

_MOST_MAPS = 6
_DRAWS_FOR_A_MAP = 200
"""Effective draws. A mixture fitted to fewer is too thin in the tails, and the chains then never find them."""
_MOST_LANDMARKS = 40
_CORRELATED_DRAWS = 3.0
"""About this many distinct draws of a chain tell as much as one independent draw."""


def first_proposal(peaks: list[Peak]) -> Proposal:
    basis = Basis(peaks[0].centre, np.sqrt(np.diag(peaks[0].covariance)))
    masses = np.exp([peak.log_mass - peaks[0].log_mass for peak in peaks])
    return Proposal(basis, [Map.normal(basis, peak.centre, peak.covariance) for peak in peaks], masses + 0.3)


def completed(proposal: Proposal, landmarks: list[Peak], share: float, widening: float) -> Proposal:
    """The learned proposal made wider, and joined by those peaks and beads that it covers badly.

    They have at most ``share`` between them, divided by the root of their mass, of which they are only a rough guess.
    """
    masses = np.array([item.log_mass for item in landmarks])
    shares = np.exp(0.5 * (masses - masses.max()))
    shares *= share / shares.sum()
    heights = np.array([item.log_density for item in landmarks]) - masses - 0.5 * proposal.size * np.log(2 * np.pi)
    gains = np.log(shares) + heights - proposal.log_density(np.array([item.centre for item in landmarks]))
    needed = [index for index in np.argsort(-shares) if not gains[index] < 0][:_MOST_LANDMARKS]
    maps = [Map.normal(proposal.basis, landmarks[index].centre, landmarks[index].covariance) for index in needed]
    return Proposal(proposal.basis, proposal.maps + maps, np.array([*proposal.shares, *shares[needed]]), widening)


def learn(previous: Proposal, z: Array, weights: Array, held_out: Array, effective_draws: float) -> Proposal:
    """The best of: a normal, the previous mixture fitted again, and that with one map more."""
    weights = weights / weights.sum()
    centre = weights @ z
    spread = np.sqrt(weights @ (z - centre) ** 2)
    if not (spread > 1e-12 * np.abs(centre)).all() or min(held_out.sum(), (~held_out).sum()) < previous.size + 2:
        return previous
    basis = Basis(centre, spread)
    training, everything = _Sample(basis, z[~held_out], weights[~held_out]), _Sample(basis, z, weights)

    def merit(proposal: Proposal | None) -> float:
        return -np.inf if proposal is None else weights[held_out] @ proposal.log_density(z[held_out])

    memberships = _memberships(previous, training.z)
    options = [
        (training.fit(np.ones((len(training.z), 1)), 1, False), False),
        (training.fit(memberships, 2, True), True),
    ]
    if len(previous.maps) < _MOST_MAPS and len(previous.maps) * _DRAWS_FOR_A_MAP <= effective_draws:
        options.append((training.fit(training.split(memberships), 5, True), True))
    best, curved = max(options, key=lambda option: merit(option[0]))
    return (best and everything.fit(_memberships(best, z), 1, curved)) or previous


def _memberships(proposal: Proposal, z: Array) -> Array:
    parts = proposal.residuals(z)[2]
    by_map = np.logaddexp(parts[:, ::2], parts[:, 1::2])
    return np.nan_to_num(np.exp(by_map - np.logaddexp.reduce(by_map, axis=1, keepdims=True)))


def _effective(weights: Array) -> float:
    return float(weights.sum() ** 2 / max(weights @ weights, 1e-300))


class _Sample:
    def __init__(self, basis: Basis, z: Array, weights: Array) -> None:
        self.basis, self.z, self.weights = basis, z, weights
        self.extended = basis.with_one(z)
        self.terms = basis.terms(self.extended)

    def fit(self, memberships: Array, rounds: int, curved: bool) -> Proposal | None:
        proposal = None
        for _ in range(rounds):
            if proposal is not None:
                memberships = _memberships(proposal, self.z)
            parts = [item for item in (memberships * self.weights[:, None]).T if _effective(item) > self.basis.size + 2]
            parts = [item for item in parts if item.sum() > 1e-3 * self.weights.sum()]
            if not parts:
                return None
            maps = [self._fit_map(item, curved and self.basis.quadratic) for item in parts]
            proposal = Proposal(self.basis, maps, np.array([item.sum() for item in parts]))
        return proposal

    def split(self, memberships: Array) -> Array:
        """Halve the heaviest map across its longest axis."""
        heaviest = np.argmax(self.weights @ memberships)
        weights = self.weights * memberships[:, heaviest]
        centred = self.extended[:, 1:] - weights @ self.extended[:, 1:] / weights.sum()
        axis = np.linalg.eigh((centred.T * weights) @ centred)[1][:, -1]
        half = memberships[:, heaviest] * (centred @ axis > 0)
        return np.column_stack([np.delete(memberships, heaviest, axis=1), half, memberships[:, heaviest] - half])

    def _fit_map(self, weights: Array, curved: bool) -> Map:
        basis, size = self.basis, self.basis.size
        rows = weights > 1e-4 * weights.mean()
        weights, extended, terms = weights[rows] / weights[rows].sum(), self.extended[rows], self.terms[rows]
        count = _effective(weights) / _CORRELATED_DRAWS
        centre = weights @ extended[:, 1:]
        centred = extended[:, 1:] - centre
        covariance = (centred.T * weights) @ centred
        covariance += np.diag(1e-9 * np.diag(covariance) + 1e-18)
        if not curved:
            covariance *= (1 + size / (count + size)) * np.outer(basis.spread, basis.spread)  # few draws look too thin
            return Map.normal(basis, basis.centre + basis.spread * centre, covariance)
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
        return Map(order, mean, log_scale, slope)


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
        penalty = 1e-3 / self.count
        for _ in range(4):
            inverse = np.linalg.inv(gram + np.diag(penalty * self.is_product + floor))
            coefficients = inverse @ moments
            determined = float((1 - penalty * np.diag(inverse))[self.is_product].sum())
            variance = max(total - 2 * coefficients @ moments + coefficients @ gram @ coefficients, floor)
            size = coefficients[self.is_product] @ coefficients[self.is_product]
            penalty = min(determined * variance / (max(self.count - determined, 1.0) * max(size, 1e-300)), 1e6)
        return coefficients, self.response - self.terms @ coefficients, determined + (~self.is_product).sum()


def _scale_slopes(inputs: Array, errors: Array, weights: Array, count: float) -> Array:
    """The log of the errors' scale as a linear function of the inputs, which is 0 at their centre."""
    centre = weights @ inputs[:, 1:]
    centred = inputs[:, 1:] - centre
    gram = (centred.T * weights) @ centred
    penalty = np.diag(np.diag(gram) * 25 / count + 1e-12)
    slopes = np.zeros(len(centre))
    for _ in range(3 if len(centre) else 0):
        squares = errors**2 * np.exp(-2 * np.clip(centred @ slopes, -SCALE_RANGE, SCALE_RANGE))
        excess = np.minimum(squares / (weights @ squares + 1e-300), 12.0) - 1
        slopes += np.linalg.solve(2 * gram + penalty, centred.T @ (weights * excess) - penalty @ slopes)
    return np.concatenate([[-centre @ slopes], slopes])
