"""Steps on an emulator, along and across its longest ridge.

One parameter, the lead, says where on the ridge a point is. For each of its values the others have a centre and a local
shape. A *slide* changes the lead and carries the others along in that frame. A *path* is a Hamiltonian move of the
others, which bounces off the bounds. Each is reversible for the emulated density, whatever the frame.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtrtri

from petabkit._types import Array
from petabkit.inference.mcmc.laplace import positive_inverse
from petabkit.inference.mcmc.surrogate.emulator import Emulated

_KNOTS, _DRAWS_AT_A_KNOT = 7, 12
_MOST_LEAPS, _MOST_BOUNCES = 30, 20


@dataclass(frozen=True)
class Spine:
    lead: int
    middle: float
    width: float
    curve: Array
    """The centre of every parameter, as a polynomial in the standardised lead."""
    knots: Array
    """Values of the standardised lead."""
    roots: Array
    """At each knot, the upper Cholesky factor of the others' precision."""

    def frame(self, value: float) -> tuple[Array, Array]:
        """The centre and the root at one value of the lead."""
        place = (value - self.middle) / self.width
        index, share = divmod(float(np.interp(place, self.knots, np.arange(len(self.knots)))), 1)
        root = self.roots[int(index)]
        root = root + share * (self.roots[int(index) + 1] - root) if share else root
        return (place ** np.arange(len(self.curve))).dot(self.curve), root


def _information(emulated: Emulated, points: Array) -> Array:
    """The bounds count as a normal with the variance of a uniform between them."""
    mean = np.mean([np.nan_to_num(emulated.information(u), posinf=0.0, neginf=0.0) for u in points], axis=0)
    return mean + np.diag(12 / (emulated.upper - emulated.lower) ** 2)


def _root(information: Array, others: Array) -> Array:
    return np.linalg.cholesky(positive_inverse(positive_inverse(information[np.ix_(others, others)]))).T


def straight_spine(emulated: Emulated, u: Array) -> Spine:
    """At a peak. The lead is the parameter that the others can best make up for."""
    information = _information(emulated, u[None])
    covariance = positive_inverse(information)
    lead = int(np.argmax(np.diag(covariance) * np.diag(information)))
    width = math.sqrt(covariance[lead, lead])
    root = _root(information, np.arange(len(u)) != lead)
    return Spine(lead, float(u[lead]), width, np.array([u, covariance[lead] / width]), np.zeros(1), root[None])


def lead_of(emulated: Emulated, draws: Array) -> int:
    """The parameter that reaches farthest beyond its local width, which is the mark of a curved ridge."""
    covariance = positive_inverse(_information(emulated, draws[:: max(1, len(draws) // 40)]))
    return int(np.argmax(draws.var(axis=0) / np.diag(covariance)))


def fitted_spine(emulated: Emulated, draws: Array, lead: int) -> Spine:
    others = np.arange(draws.shape[1]) != lead
    middle, width = float(draws[:, lead].mean()), float(draws[:, lead].std()) + 1e-300
    places = (draws[:, lead] - middle) / width
    powers = places[:, None] ** np.arange(4 if len(draws) > 300 else 3)
    curve = np.linalg.lstsq(powers, draws, rcond=None)[0]
    knots, roots = np.linspace(places.min(), places.max() + 1e-9, _KNOTS), []
    offsets = draws - powers @ curve
    for knot in knots:  # the same offsets at each, so that chance does not make the frames differ
        points = knot ** np.arange(len(curve)) @ curve + offsets[:: max(1, len(draws) // _DRAWS_AT_A_KNOT)]
        roots.append(_root(_information(emulated, np.clip(points, emulated.lower, emulated.upper)), others))
    return Spine(lead, middle, width, curve, knots, np.array(roots))


class Walker:
    """A chain on the emulator. Each step gives the chance that it had of being accepted.

    Its density is raised towards the ends of the ridge, by ``tilt`` for each standard deviation. Where the emulator
    underrates a place the true chain seldom comes and then stays long, so it is better to overrate the ends.
    """

    def __init__(self, emulated: Emulated, spine: Spine, tilt: float, rng: np.random.Generator) -> None:
        self.emulated, self.spine, self.tilt, self.rng = emulated, spine, tilt, rng
        self._others = np.flatnonzero(np.arange(len(emulated.lower)) != spine.lead)
        self._lower, self._upper = emulated.lower[self._others], emulated.upper[self._others]

    def place(self, u: Array) -> None:
        self.u, self.value = u, self._log_density(u)

    def _log_density(self, u: Array) -> float:
        distance = abs(u[self.spine.lead] - self.spine.middle) / self.spine.width
        return self.emulated.log_density(u) + self.tilt * min(max(distance - 1.0, 0.0), 3.0)

    def _decide(self, there: Array, correction: float) -> float:
        value = self._log_density(there)
        gain = value - self.value + correction
        chance = 0.0 if math.isnan(gain) else math.exp(min(gain, 0.0))
        if self.rng.random() < chance:
            self.u, self.value = there, value
        return chance

    def slide(self, size: float) -> float:
        spine, others, emulated = self.spine, self._others, self.emulated
        lead = self.u[spine.lead] + size * spine.width * self.rng.standard_normal()
        if not emulated.lower[spine.lead] < lead < emulated.upper[spine.lead]:
            return 0.0
        (centre, root), (there, new_root) = spine.frame(self.u[spine.lead]), spine.frame(lead)
        there[others] += dtrtri(new_root)[0].dot(root.dot((self.u - centre)[others]))
        there[spine.lead] = lead
        if not ((there > emulated.lower) & (there < emulated.upper)).all():
            return 0.0
        return self._decide(there, float(np.log(root.diagonal() / new_root.diagonal()).sum()))

    def path(self, leap: float, duration: float) -> float:
        others, gradient, rng = self._others, self.emulated.gradient, self.rng
        duration, leap = duration * rng.uniform(0.6, 1.4), leap * rng.uniform(0.5, 1.2)
        leaps = math.ceil(duration / leap)
        leap, leaps = duration / leaps, min(leaps, _MOST_LEAPS)
        root = self.spine.frame(self.u[self.spine.lead])[1]
        factor, noise, there = dtrtri(root)[0], rng.standard_normal(len(others)), self.u.copy()
        covariance = factor.dot(factor.T)
        velocity = factor.dot(noise) + leap / 2 * covariance.dot(gradient(there)[others])
        for left in range(leaps, 0, -1):
            if (moved := self._drift(there[others], velocity, leap, covariance)) is None:
                return 0.0
            there[others], velocity = moved
            velocity = velocity + (leap if left > 1 else leap / 2) * covariance.dot(gradient(there)[others])
        momentum = root.dot(velocity)
        return self._decide(there, (noise.dot(noise) - momentum.dot(momentum)) / 2)

    def _drift(self, u: Array, velocity: Array, duration: float, covariance: Array) -> tuple[Array, Array] | None:
        for _ in range(_MOST_BOUNCES):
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
