"""Coordinates in which every parameter is of order one.

The trust region, the stopping rules and the distance from the bounds are absolute in fides, and so are the steps of
pyPESTO's profiles. A rate of 1e-10 beside a population of 1e9 defeats them all.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypesto

from petabkit._types import Array
from petabkit.simulation.objective import PosteriorObjective
from petabkit.simulation.posterior import Posterior, Priors


@dataclass(frozen=True)
class Expansion:
    """The objective at the point u, with its gradient and Gauss–Newton Hessian."""

    u: Array
    value: float
    gradient: Array
    hessian: Array

    @property
    def widths(self) -> Array:
        """The standard error of each parameter with the others held. Infinite where it has no effect."""
        with np.errstate(divide="ignore"):
            return np.abs(np.diag(self.hessian)) ** -0.5

    def promised_gain(self, priors: Priors) -> float:
        """The most that a Newton step in one parameter should lower the objective by, within the bounds."""
        curvature = np.maximum(np.diag(self.hessian), 1e-200)
        step = np.clip(-self.gradient / curvature, priors.lower - self.u, priors.upper - self.u)
        return float((-step * (self.gradient + curvature * step / 2)).max())


def expand(posterior: Posterior, u: Array, jacobian: bool) -> Expansion | None:
    """None where the objective or its gradient is not finite."""
    value, gradient, hessian = posterior.terms(u, jacobian)
    if not (math.isfinite(value) and np.isfinite(gradient).all()):
        return None
    return Expansion(u, -value, -gradient, np.nan_to_num(hessian, posinf=0.0, neginf=0.0))


def units_at(priors: Priors, point: Expansion, beyond_spread: bool = False) -> Array:
    """1 on a log scale. On the linear one, the parameter's size or its standard error, and at most its range.

    A standard error above the prior's spread is that of a plateau, and counts only with ``beyond_spread``.
    """
    widths = point.widths
    widths = np.where(beyond_spread & np.isfinite(widths), widths, np.minimum(widths, priors.spread))
    return np.where(priors.is_log, 1.0, np.minimum(np.maximum(np.abs(point.u), widths), priors.upper - priors.lower))


class LocalObjective(PosteriorObjective):
    """The objective as a function of v, where u = centre + units · v.

    It is infinite where it has no gradient, so that the optimiser steps back from there.
    """

    def __init__(self, posterior: Posterior, jacobian: bool, centre: Expansion, units: Array) -> None:
        super().__init__(posterior, jacobian)
        self.centre, self.units = centre, units
        self._lowest = [centre]  # a list, which pyPESTO's copies of this objective share

    @property
    def lowest(self) -> Expansion:
        """The best point at which derivatives were asked for."""
        return self._lowest[0]

    def to_scaled(self, v: Array) -> Array:
        """For one point or for rows of points."""
        return np.clip(self.centre.u + self.units * v, self.priors.lower, self.priors.upper)

    def to_local(self, u: Array) -> Array:
        return (u - self.centre.u) / self.units

    def problem(self, reach: Array | float = math.inf) -> pypesto.Problem:
        """``reach`` stands in for a bound that is infinite."""
        lower, upper = self.to_local(self.priors.lower), self.to_local(self.priors.upper)
        bounds = np.where(np.isfinite(lower), lower, -reach), np.where(np.isfinite(upper), upper, reach)
        return pypesto.Problem(self, *bounds, startpoint_method=_FromCentre())

    def _is_inside(self, u: Array) -> bool:
        return True

    def _terms(self, u: Array, derivatives: bool) -> tuple[float, Any, Any]:
        if not derivatives:
            return super()._terms(self.to_scaled(u), False)
        point = expand(self.posterior, self.to_scaled(u), self.jacobian) if u.any() else self.centre
        if point is None:
            return -math.inf, np.full(len(u), np.nan), np.full((len(u), len(u)), np.nan)
        if point.value < self.lowest.value:
            self._lowest[0] = point
        return -point.value, -point.gradient * self.units, point.hessian * np.outer(self.units, self.units)


class _FromCentre(pypesto.startpoint.StartpointMethod):
    """pyPESTO's last resort in a profile is a random start, which no seed of ours would fix."""

    def __call__(self, n_starts: int, problem: pypesto.Problem) -> Array:
        return np.zeros((n_starts, problem.dim))
