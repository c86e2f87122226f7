"""Metropolis–Hastings moves of many walkers at once. No walker's move depends on another walker.

Each move is reversible for the prior times the batch engine's likelihood to a power. Nothing adapts in here.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from petabkit._types import Array
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.population.geodesics import Geodesics, Surface
from petabkit.inference.mcmc.population.mixture import Mixture, Seen
from petabkit.inference.mcmc.population.tuning import (
    CRANK_NICOLSON,
    DIFFERENCE,
    GEODESIC,
    INDEPENDENCE,
    RESCALING,
    SHARED,
    SINGLE,
    SITES,
)
from petabkit.simulation.batch.posterior import BatchPosterior
from petabkit.stored import Stored, stored

_MOST_AT_ONCE = 1024  # independent proposals, which are simulated together


@dataclass(frozen=True)
class Proposals(Stored):
    """All that the moves need.

    Attributes:
        normal: a single component, whose residuals part into the sites'; None without sites.
        archive: earlier draws, whose differences are steps (ter Braak and Vrugt 2008).
        shares: of each move.
        sizes: of each move's steps: for each component, parameter or site, if they have their own.
        surface: for geodesics, once the other moves have proved slow. One takes the work of ``cost`` others.
    """

    mixture: Mixture = stored("mixture", Mixture)
    normal: Mixture | None = stored("normal", Mixture)
    archive: Array = stored("archive")
    shares: Array = stored("shares")
    sizes: list[Array] = stored("sizes")
    surface: Surface | None = stored("surface", Surface, default=None)
    cost: float = stored("cost", default=1.0)

    def sequences(self, length: int, rng: np.random.Generator) -> Iterator[list[int]]:
        """Each takes the work of so many moves, on average. It reads the same backwards, so its moves together are
        reversible too."""
        due, others = rng.random(), max(1, round(length * (1 - self.shares[GEODESIC])))
        while True:
            count, due = divmod(due + length * self.shares[GEODESIC] / self.cost, 1)
            half = self._others(math.ceil(others / 2 / max(count, 1)), rng)
            yield [*half[::-1], GEODESIC, *half] * int(count) if count else [*half[::-1], *half[others % 2 :]]

    def _others(self, count: int, rng: np.random.Generator) -> list[int]:
        limits = self.shares[:GEODESIC].cumsum()
        moves = (limits[:-1] / limits[-1]).searchsorted((np.arange(count) + rng.random()) / count, side="right")
        rounds = max(1, count // tuning.RUN)
        return np.concatenate([moves[start::rounds] for start in range(rounds)]).tolist()


@dataclass
class Record:
    """What the moves achieved.

    Attributes:
        tries: for each move and each of its sizes, their number and the sum of their chances.
        jumps: for each move and parameter, the sum of the expected squared jumps, in variances.
        errors: the sum of ``Geodesics.errors``.
    """

    tries: list[Array]
    jumps: Array
    errors: Array | float = 0.0


class Walkers:
    """Points ``u`` with their log prior and log-likelihood. Call ``use`` before ``move``."""

    def __init__(self, posterior: BatchPosterior, u: Array, rng: np.random.Generator, beta: float = 1.0) -> None:
        self.posterior, self.u, self.rng, self.beta = posterior, u.copy(), rng, beta
        self.log_prior, self.log_likelihood = self.evaluate(u)
        self.record: Record | None = None

    def use(self, proposals: Proposals, records: bool) -> None:
        self._proposals, self._spreads = proposals, proposals.archive.std(axis=0) + 1e-300
        self._seen: Seen | None = None
        self._by_site: Array | None = None
        tries = [np.zeros((2, len(sizes))) for sizes in proposals.sizes]
        self.record = Record(tries, np.zeros((tuning.MOVES, self.u.shape[1]))) if records else None

    def evaluate(self, u: Array) -> tuple[Array, Array]:
        priors, found = self.posterior.priors, np.full((2, len(u)), -math.inf)
        inside = ((u > priors.lower) & (u < priors.upper)).all(axis=1)
        x = priors.to_linear(u[inside])
        found[0, inside], found[1, inside] = priors.log_density(x), self.posterior.log_likelihoods(x)
        return found[0], found[1]

    def put(self, which: Array, u: Array, log_prior: Array, log_likelihood: Array) -> None:
        """Move the walkers for which ``which`` is true to their rows of the others."""
        np.copyto(self.u, u, where=which[:, None])
        np.copyto(self.log_prior, log_prior, where=which)
        np.copyto(self.log_likelihood, log_likelihood, where=which)
        self._seen = self._by_site = None

    def move(self, sequence: list[int]) -> None:
        local = {CRANK_NICOLSON: self._crank_nicolson, DIFFERENCE: self._difference, SINGLE: self._single}
        local |= {RESCALING: self._rescaling, SITES: self._sites, SHARED: self._shared, GEODESIC: self._geodesic}
        for kind, run in itertools.groupby(sequence):
            left = len(list(run))
            while left:
                count = min(left, max(1, _MOST_AT_ONCE // len(self.u))) if kind == INDEPENDENCE else 1
                self._independence(count) if kind == INDEPENDENCE else local[kind]()
                left -= count

    def _squares(self, steps: Array) -> Array:
        return np.fmin((steps / self._spreads) ** 2, tuning.MOST_SQUARED_JUMP)

    def _note(self, kind: int, sizes: Array | int, log_ratios: Array, steps: Array, by: Array | None = None) -> None:
        if self.record:
            chances, tries = np.nan_to_num(np.exp(np.minimum(log_ratios, 0.0))), self.record.tries[kind]
            sizes = np.broadcast_to(sizes, chances.shape).ravel()
            tries += [np.bincount(sizes, weights, tries.shape[1]) for weights in (None, chances.ravel())]
            squares = self._squares(steps)
            self.record.jumps[kind] += chances @ squares if by is None else (chances[:, by] * squares).sum(axis=0)

    def _decide(self, kind: int, sizes: Array | int, proposed: Array, correction: Array | float = 0.0) -> Array:
        log_prior, log_likelihood = self.evaluate(proposed)
        log_ratios = log_prior - self.log_prior + self.beta * (log_likelihood - self.log_likelihood) + correction
        self._note(kind, sizes, log_ratios, proposed - self.u)
        accepted = log_ratios > -self.rng.standard_exponential(len(proposed))
        self.put(accepted, proposed, log_prior, log_likelihood)
        return accepted

    def _see(self, u: Array) -> Seen:
        mixture = self._proposals.mixture
        return mixture.see(*mixture.coordinates.forms(u))

    def _jittered(self, sizes: Array) -> Array:
        return sizes * np.exp(self.rng.uniform(*tuning.JITTER, sizes.shape))

    def _independence(self, repeats: int) -> None:
        """The proposals do not depend on the walkers, so those of several steps are simulated together."""
        mixture, count = self._proposals.mixture, len(self.u)
        points = np.concatenate([self.u, mixture.draw(repeats * count, self.rng)])
        found = self.evaluate(points[count:])
        log_prior, log_likelihood = np.concatenate([[self.log_prior, self.log_likelihood], found], axis=1)
        weights = log_prior + self.beta * log_likelihood - mixture.log_density(points)
        limits = weights[count:].reshape(repeats, count) + self.rng.standard_exponential((repeats, count))
        here = start = np.arange(count)
        for step, limit in enumerate(limits, 1):
            there = start + step * count
            if self.record:
                self._note(INDEPENDENCE, 0, weights[there] - weights[here], points[there] - points[here])
            here = np.where(limit > weights[here], there, here)
        self.put(here != start, points[here], log_prior[here], log_likelihood[here])

    def _crank_nicolson(self) -> None:
        """Keeps part of the residuals under one component, which is chosen by its share at the walker."""
        mixture, rng, (count, size) = self._proposals.mixture, self.rng, self.u.shape
        here = self._seen or self._see(self.u)
        below = here.shares.reshape(-1, count).cumsum(axis=0)[:-1] < rng.random(count)
        tails, components = np.divmod(below.sum(axis=0), mixture.count)
        residuals = here.residuals[components, :, np.arange(count)]
        # A t is a normal with a random variance. Draw that given the residuals, and leave the normal invariant.
        squares = mixture.squared_radii[tails] + (residuals * residuals).sum(axis=1)
        scales = np.sqrt(squares / rng.chisquare(mixture.freedom[tails] + size))
        steps = np.minimum(self._jittered(self._proposals.sizes[CRANK_NICOLSON][components]), 1.0)
        residuals *= np.sqrt(1 - steps * steps)[:, None]
        proposed = mixture.points(
            components, residuals + (steps * scales)[:, None] * rng.standard_normal((count, size))
        )
        there = self._see(proposed)
        accepted = self._decide(CRANK_NICOLSON, components, proposed, here.log_density - there.log_density)
        for old, new in zip(here, there, strict=True):
            np.copyto(old, new, where=accepted)
        self._seen = here

    def _differences(self) -> Array:
        archive = self._proposals.archive
        first, second = archive[self.rng.integers(len(archive), size=(2, len(self.u)))]
        return first - second

    def _difference(self) -> None:
        sizes = self._jittered(self._proposals.sizes[DIFFERENCE].repeat(len(self.u)))
        sizes[self.rng.random(len(sizes)) < tuning.WHOLE_DIFFERENCES] = 1.0
        self._decide(DIFFERENCE, 0, self.u + sizes[:, None] * self._differences())

    def _single(self) -> None:
        """One parameter alone, which crosses a plateau whatever the others do."""
        (count, size), proposed = self.u.shape, self.u.copy()
        place = np.arange(count), np.asarray(self.rng.integers(size, size=count))
        proposed[place] += self._jittered(self._proposals.sizes[SINGLE][place[1]]) * self._differences()[place]
        self._decide(SINGLE, place[1], proposed)

    def _rescaling(self) -> None:
        """A spread, with its standard normals rescaled to keep their products: the centred half of interweaving (Yu
        and Meng 2011). It moves far where the data fix those products."""
        coordinates, proposed = self._proposals.mixture.coordinates, self.u.copy()
        spread = int(self.rng.choice(np.unique(coordinates.spreads[coordinates.spreads >= 0])))
        steps = self._jittered(self._proposals.sizes[RESCALING][spread].repeat(len(proposed)))
        steps, base = steps * self.rng.standard_normal(len(steps)), coordinates.log_bases[spread]
        proposed[:, spread] = proposed[:, spread] + steps / base if base else proposed[:, spread] * np.exp(steps)
        proposed[:, (own := coordinates.spreads == spread)] *= np.exp(-steps)[:, None]
        self._decide(RESCALING, spread, proposed, steps * ((not base) - own.sum()))

    def _geodesic(self) -> None:
        assert self._proposals.surface and self.beta == 1
        geodesics, u, chances = Geodesics(self.posterior, self._proposals.surface), self.u.copy(), np.empty(len(self.u))
        sizes = self._proposals.sizes[GEODESIC] * np.exp(self.rng.uniform(*tuning.GEODESIC_JITTER, len(u)))
        sizes[self.rng.random(len(u)) < tuning.SHORT_GEODESICS] *= tuning.SHORTENING
        for rows in geodesics.groups(len(u)):
            u[rows], chances[rows] = geodesics.follow(u[rows], sizes[rows], self.rng)
        if self.record:
            self.record.tries[GEODESIC][:, 0] += len(u), chances.sum()
            self.record.errors += geodesics.errors
            self.record.jumps[GEODESIC] += self._squares(u - self.u).sum(axis=0) / self._proposals.cost
        self.put((u != self.u).any(axis=1), u, *self.evaluate(u))

    def _carried(self, steps: Array) -> tuple[Array, Array]:
        """Points whose residuals under the normal have taken these steps, and each parameter's log Hastings factor.

        Half of the walkers take Crank–Nicolson steps, and the others a random walk, which also serves heavy tails.
        """
        normal, rng = self._proposals.normal, self.rng
        assert normal is not None
        places, (values, slopes) = normal.coordinates.places(normal.chosen[0]), normal.coordinates.forms(self.u)
        before, is_walk = normal.see(values, slopes).residuals[0].T, rng.random((len(self.u), 1)) < 0.5
        steps = np.where(is_walk, steps, np.minimum(steps, 1.0))
        after = np.where(is_walk, 1.0, np.sqrt(1 - steps * steps)) * before + steps * rng.standard_normal(steps.shape)
        proposed = normal.points(np.zeros(len(after), dtype=int), after)
        volumes = (slopes - normal.coordinates.forms(proposed)[1])[:, places]
        return proposed, volumes + np.where(is_walk, 0.0, (after * after - before * before) / 2)

    def _shared(self) -> None:
        """The parameters that the sites share, with each site's own carried along."""
        sizes = self._jittered(self._proposals.sizes[SHARED].repeat(len(self.u)))
        proposed, factors = self._carried(np.outer(sizes, self.posterior.sites.of_parameters < 0))
        self._decide(SHARED, 0, proposed, factors.sum(axis=1))

    def _sites(self) -> None:
        """Each site's own parameters, accepted or refused by that site's simulation alone."""
        priors, sites, count = self.posterior.priors, self.posterior.sites, len(self.u)
        own, members = sites.of_parameters, sites.of_parameters[:, None] == np.arange(sites.count)
        sizes = self._jittered(np.tile(self._proposals.sizes[SITES], (count, 1)))
        proposed, factors = self._carried(sizes[:, own] * (own >= 0))
        is_outside = ~((proposed > priors.lower) & (proposed < priors.upper)) @ members
        proposed = np.where(is_outside[:, own] | (own < 0), self.u, proposed)
        old_x, new_x = priors.to_linear(self.u), priors.to_linear(proposed)
        old = self.posterior.log_likelihoods(old_x, by_site=True) if self._by_site is None else self._by_site
        new = self.posterior.log_likelihoods(new_x, by_site=True)
        factors += priors.each_terms(new_x, True)[0] - priors.each_terms(old_x, True)[0]
        log_ratios = np.nan_to_num(factors, nan=-1e300, neginf=-1e300) @ members + self.beta * (new - old)[:, :-1]
        log_ratios[is_outside] = -math.inf
        self._note(SITES, np.arange(sites.count), log_ratios, proposed - self.u, own)
        accepted = log_ratios > -self.rng.standard_exponential(log_ratios.shape)
        old[:, :-1] = np.where(accepted, new[:, :-1], old[:, :-1])
        u = np.where(accepted[:, own], proposed, self.u)
        self.put(np.ones(count, dtype=bool), u, priors.log_density(priors.to_linear(u)), old.sum(axis=1))
        self._by_site = old
