"""Moves on an emulator, along and across its longest ridge.

One parameter, the axis, says where on the ridge a point is. For each of its values the others have a centre and a local
precision: the frame. A ridge move is a random-walk step of the axis that carries the others along in that frame. A
Hamiltonian move of the others reflects off the bounds. Each is reversible for the emulated density, whatever the frame.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtrtri

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import every_nth
from petabkit.inference.mcmc.laplace import positive_inverse
from petabkit.inference.mcmc.protocols import acceptance_probability
from petabkit.inference.mcmc.surrogate import tuning
from petabkit.inference.mcmc.surrogate.emulator import EmulatedPosterior
from petabkit.stored import Stored, stored


@dataclass(frozen=True)
class Ridge(Stored):
    """The frames along a ridge.

    Attributes:
        middle: with ``width``, what standardises the axis.
        curve: the centre of every parameter, as a polynomial in the standardised axis.
        roots: at each of the ``knots`` on the standardised axis, the upper Cholesky factor of the others' precision.
    """

    axis: int = stored("axis")
    middle: float = stored("middle")
    width: float = stored("width")
    curve: Array = stored("curve")
    knots: Array = stored("knots")
    roots: Array = stored("precision_roots")

    def frame(self, value: float) -> tuple[Array, Array]:
        """The centre and the root at one value of the axis."""
        place = (value - self.middle) / self.width
        index, part = divmod(float(np.interp(place, self.knots, np.arange(len(self.knots)))), 1)
        root = self.roots[int(index)]
        root = root + part * (self.roots[int(index) + 1] - root) if part else root
        return (place ** np.arange(len(self.curve))).dot(self.curve), root


def _information(emulated: EmulatedPosterior, points: Array) -> Array:
    """The bounds count as a normal with the variance of a uniform between them."""
    mean = np.mean([np.nan_to_num(emulated.information(u), posinf=0.0, neginf=0.0) for u in points], axis=0)
    return mean + np.diag(12 / (emulated.upper - emulated.lower) ** 2)


def _root(information: Array, others: Array) -> Array:
    return np.linalg.cholesky(positive_inverse(positive_inverse(information[np.ix_(others, others)]))).T


def _longest(emulated: EmulatedPosterior, lengths: Array) -> int:
    """A spread comes first. Its innovations narrow as it grows, and only the frames can follow such a funnel."""
    return max(emulated.hierarchies or range(len(lengths)), key=lengths.__getitem__)


def straight_ridge(emulated: EmulatedPosterior, u: Array) -> Ridge:
    """At a mode. The axis is the parameter that the others can best make up for."""
    information = _information(emulated, u[None])
    covariance = positive_inverse(information)
    axis = _longest(emulated, np.diag(covariance) * np.diag(information))
    width = math.sqrt(covariance[axis, axis])
    root = _root(information, np.arange(len(u)) != axis)
    return Ridge(axis, float(u[axis]), width, np.array([u, covariance[axis] / width]), np.zeros(1), root[None])


def ridge_axis(emulated: EmulatedPosterior, draws: Array) -> int:
    """The parameter that reaches farthest beyond its local width, which is the mark of a curved ridge."""
    covariance = positive_inverse(_information(emulated, every_nth(draws, tuning.DRAWS_FOR_AXIS)))
    return _longest(emulated, draws.var(axis=0) / np.diag(covariance))


def fit_ridge(emulated: EmulatedPosterior, draws: Array, axis: int) -> Ridge:
    others = np.arange(draws.shape[1]) != axis
    middle, width = float(draws[:, axis].mean()), float(draws[:, axis].std()) + 1e-300
    places = (draws[:, axis] - middle) / width
    powers = places[:, None] ** np.arange(4 if len(draws) > tuning.CUBIC_FROM else 3)
    curve = np.linalg.lstsq(powers, draws, rcond=None)[0]
    knots, roots = np.linspace(places.min(), places.max() + 1e-9, tuning.KNOTS), []
    offsets = draws - powers @ curve
    for knot in knots:  # the same offsets at each, so that chance does not make the frames differ
        points = knot ** np.arange(len(curve)) @ curve + every_nth(offsets, tuning.DRAWS_PER_KNOT)
        roots.append(_root(_information(emulated, np.clip(points, emulated.lower, emulated.upper)), others))
    return Ridge(axis, middle, width, curve, knots, np.array(roots))


class EmulatorChain:
    """A chain on the emulator. Each move gives its probability of acceptance.

    Its density is raised towards the ends of the ridge, by ``tilt`` for each standard deviation. Where the emulator
    underrates a place the true chain seldom comes and then stays long, so it is better to overrate the ends.
    """

    def __init__(self, emulated: EmulatedPosterior, ridge: Ridge, tilt: float, rng: np.random.Generator) -> None:
        self.emulated, self.ridge, self.tilt, self.rng = emulated, ridge, tilt, rng
        self._others = np.flatnonzero(np.arange(len(emulated.lower)) != ridge.axis)
        self._lower, self._upper = emulated.lower[self._others], emulated.upper[self._others]

    def move_to(self, u: Array) -> None:
        self.u, self.value = u, self._log_density(u)

    def _log_density(self, u: Array) -> float:
        distance = abs(u[self.ridge.axis] - self.ridge.middle) / self.ridge.width - tuning.TILT_BEGINS
        return self.emulated.log_density(u) + self.tilt * min(max(distance, 0.0), tuning.TILT_LENGTH)

    def _decide(self, there: Array, correction: float) -> float:
        value = self._log_density(there)
        chance = acceptance_probability(value - self.value + correction)
        if self.rng.random() < chance:
            self.u, self.value = there, value
        return chance

    def ridge_move(self, size: float) -> float:
        ridge, others, emulated = self.ridge, self._others, self.emulated
        place = self.u[ridge.axis] + size * ridge.width * self.rng.standard_normal()
        if not emulated.lower[ridge.axis] < place < emulated.upper[ridge.axis]:
            return 0.0
        (centre, root), (there, new_root) = ridge.frame(self.u[ridge.axis]), ridge.frame(place)
        there[others] += dtrtri(new_root)[0].dot(root.dot((self.u - centre)[others]))
        there[ridge.axis] = place
        if not ((there > emulated.lower) & (there < emulated.upper)).all():
            return 0.0
        return self._decide(there, float(np.log(root.diagonal() / new_root.diagonal()).sum()))

    def rescale_move(self, spread: int, innovations: list[int]) -> None:
        """A step of a spread that keeps its products with the innovations, and so the likelihood: the centred half of
        interweaving (Yu and Meng 2011). It is the one that moves far where the data fix those products. Without
        innovations it is a random-walk step on the log."""
        emulated, there = self.emulated, self.u.copy()
        step = tuning.RESCALE_STEP * self.rng.standard_normal() / math.sqrt(max(len(innovations), 2))
        base = emulated.log_bases[spread]
        there[spread] = there[spread] + step / base if base else there[spread] * math.exp(step)
        there[innovations] *= math.exp(-step)
        if ((there > emulated.lower) & (there < emulated.upper)).all():
            self._decide(there, step * ((not base) - len(innovations)))

    def hamiltonian_move(self, step: float, duration: float) -> float:
        others, gradient, rng = self._others, self.emulated.gradient, self.rng
        duration, step = duration * rng.uniform(*tuning.DURATION_JITTER), step * rng.uniform(*tuning.LEAPFROG_JITTER)
        steps = math.ceil(duration / step)
        step, steps = duration / steps, min(steps, tuning.MOST_LEAPFROGS)
        root = self.ridge.frame(self.u[self.ridge.axis])[1]
        factor, noise, there = dtrtri(root)[0], rng.standard_normal(len(others)), self.u.copy()
        covariance = factor.dot(factor.T)
        velocity = factor.dot(noise) + step / 2 * covariance.dot(gradient(there)[others])
        for left in range(steps, 0, -1):
            if (moved := self._drift(there[others], velocity, step, covariance)) is None:
                return 0.0
            there[others], velocity = moved
            velocity = velocity + (step if left > 1 else step / 2) * covariance.dot(gradient(there)[others])
        momentum = root.dot(velocity)
        return self._decide(there, (noise.dot(noise) - momentum.dot(momentum)) / 2)

    def _drift(self, u: Array, velocity: Array, duration: float, covariance: Array) -> tuple[Array, Array] | None:
        for _ in range(tuning.MOST_REFLECTIONS):
            there = u + duration * velocity
            if ((there > self._lower) & (there < self._upper)).all():
                return there, velocity
            arrivals = (np.where(velocity > 0, self._upper, self._lower) - u) / velocity
            wall = int(np.where(velocity == 0, np.inf, arrivals).argmin())
            if not arrivals[wall] <= duration:
                return None
            u, duration = u + arrivals[wall] * velocity, duration - arrivals[wall]
            velocity = velocity - 2 * velocity[wall] / covariance[wall, wall] * covariance[wall]
        return None
