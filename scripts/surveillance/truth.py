"""One SEIR model with its truth by SciPy, for checks of incidence, delays and changing transmission."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

SEIR = """
infection: S -> E; beta * S * I / N
onset: E -> I; E / 3
recovery: I -> R; 0.25 * I
N = 1e6; beta = 0.6; S = N - I; E = 0; I = 20; R = 0
"""
GAMMA, PEOPLE = 0.25, 1e6


class Truth:
    """``beta`` is a function of time that is smooth between the ``knots``. The states are solved for in logs, so that
    they keep their digits however far they fall, and flows are added up by Gauss–Legendre quadrature."""

    def __init__(
        self, beta: Callable[[float], float], until: float, knots: Iterable[float] = (), seed: float = 20.0
    ) -> None:
        def rates(t: float, y: np.ndarray, middle: float) -> list[float]:
            s, e, i = np.exp(y)
            force = beta(t + 1e-12 * np.sign(middle - t)) * i / PEOPLE
            return [-force, force * s / e - 1 / 3, e / 3 / i - GAMMA]

        self.beta, self.pieces, tiny = beta, [], 1e-9
        self.knots = np.array([tiny, *(knot for knot in knots if tiny < knot < until), until])
        y = np.log([PEOPLE - seed, beta(0) * seed * (1 - seed / PEOPLE) * tiny, seed * (1 - GAMMA * tiny)])
        for a, b in itertools.pairwise(self.knots):
            with np.errstate(all="ignore"):  # in steps that it rejects
                found = solve_ivp(
                    rates, (a, b), y, "DOP853", rtol=1e-13, atol=1e-13, dense_output=True, args=((a + b) / 2,)
                )
            self.pieces.append(found.sol)
            y = found.y[:, -1]

    def states(self, times: np.ndarray) -> np.ndarray:
        """S, E and I."""
        times, result = np.maximum(times, self.knots[0]), np.empty((3, len(times)))
        which = np.searchsorted(self.knots[1:-1], times)
        for index in np.unique(which):
            result[:, which == index] = np.exp(self.pieces[index](times[which == index]))
        return result

    def flow(self, name: str, times: np.ndarray) -> np.ndarray:
        s, e, i = self.states(times)
        rates = {"infection": np.vectorize(self.beta)(times) * s * i / PEOPLE, "onset": e / 3, "recovery": GAMMA * i}
        return rates[name]

    def count(self, name: str, start: float, end: float, delay: Any = None) -> float:
        """Reported in the interval. ``delay`` is a frozen distribution of SciPy's."""
        first = 0.0 if delay else max(start, 0.0)
        if end <= first:
            return 0.0
        near = [edge - 2.0**-power for edge in (start, end) for power in range(40 if delay else 0)]
        edges = np.unique([first, start, end, *np.arange(np.ceil(first), end), *self.knots, *near])
        edges = edges[(edges >= first) & (edges <= end)]
        nodes, weights = np.polynomial.legendre.leggauss(12)
        times = (edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2).ravel()
        chance = delay.sf(start - times) - delay.sf(end - times) if delay else 1.0
        return (self.flow(name, times) * chance) @ (np.diff(edges)[:, None] * weights / 2).ravel()

    def reproduction_number(self, times: np.ndarray) -> np.ndarray:
        return np.vectorize(self.beta)(times) * self.states(times)[0] / PEOPLE / GAMMA
