"""How the proposals follow from draws, and from what the moves achieved."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import spread
from petabkit.inference.mcmc.population import tuning
from petabkit.inference.mcmc.population.coordinates import Coordinates
from petabkit.inference.mcmc.population.fitting import Sample
from petabkit.inference.mcmc.population.mixture import Mixture
from petabkit.inference.mcmc.population.moves import Proposals, Record
from petabkit.inference.mcmc.population.tuning import CRANK_NICOLSON, GEODESIC, INDEPENDENCE, SITES


def proposals_for(mixture: Mixture, u: Array, before: Proposals | None) -> Proposals:
    """``u`` are rows of draws. A new component takes the step size of the old ones whose draws it has."""
    coordinates, archive = mixture.coordinates, spread(u, tuning.ARCHIVE)
    normal = mixture if coordinates.has_sites else None
    if normal and normal.count > 1:
        normal = Sample(coordinates, u).fit(before.normal if before else None, 1)
    if before is None:
        counts = [1, mixture.count, 1, coordinates.size, coordinates.size, max(coordinates.sites.max() + 1, 1), 1, 1]
        sizes = [np.full(count, tuning.FIRST_SIZE) for count in counts]
        sizes[tuning.DIFFERENCE] /= math.sqrt(coordinates.size)
        sizes[GEODESIC][:] = tuning.FIRST_GEODESIC_SIZE
        return Proposals(mixture, normal, archive, _shares(tuning.FIRST_SHARES, coordinates, False), sizes)
    forms, sizes = coordinates.forms(archive), list(before.sizes)
    old, new = (np.nan_to_num(item.memberships(*forms)[0]) for item in (before.mixture, mixture))
    logs = old @ np.log(sizes[CRANK_NICOLSON])
    sizes[CRANK_NICOLSON] = np.exp((logs @ new + logs.mean()) / (new.sum(axis=0) + 1))
    return replace(before, mixture=mixture, normal=normal, archive=archive, sizes=sizes)


def _shares(weights: Array, coordinates: Coordinates, has_surface: bool) -> Array:
    """Of the moves that the problem has."""
    weights = weights.copy()
    weights[tuning.RESCALING] *= coordinates.spreads.max() >= 0
    weights[SITES] *= coordinates.has_sites
    weights[tuning.SHARED] *= coordinates.has_sites and coordinates.sites.min() < 0
    weights[GEODESIC] *= has_surface
    return weights / weights.sum()


def resized(proposals: Proposals, records: list[Record]) -> Proposals:
    sizes = list(proposals.sizes)
    for kind in range(CRANK_NICOLSON, tuning.MOVES):
        tries, chances = sum(item.tries[kind] for item in records)  # type: ignore[misc]
        rates = (chances + tuning.SIZE_PRIOR_TRIES * tuning.ACCEPTANCE[kind]) / (tries + tuning.SIZE_PRIOR_TRIES)
        sizes[kind] = np.minimum(
            sizes[kind] * np.clip(rates / tuning.ACCEPTANCE[kind], *tuning.RESIZING), tuning.MOST_SIZE
        )
    sizes[GEODESIC] = np.maximum(sizes[GEODESIC], tuning.LEAST_GEODESIC_SIZE)
    if proposals.surface and isinstance(errors := sum(item.errors for item in records), np.ndarray):
        proposals = replace(proposals, surface=proposals.surface.retilted(errors))
    return replace(proposals, sizes=sizes)


def achievements(records: list[Record]) -> Array:
    """For each move: the number of its tries, the sum of their chances, and that of each parameter's jumps."""
    tries = sum(np.array([item.sum(axis=1) for item in record.tries]) for record in records)
    found = np.column_stack([tries, sum(record.jumps for record in records)])
    found[SITES, :2] /= records[0].tries[SITES].shape[1]
    return found


def reweighed(proposals: Proposals, achieved: Array) -> Proposals:
    """The moves' shares follow their part in the expected squared jumps of the parameters that move least."""
    tries = np.maximum(achieved[:, :1], 1.0)
    rates, trust = achieved[:, 2:] / tries + 1e-300, achieved[INDEPENDENCE, 1] / tries[INDEPENDENCE, 0]
    rates[INDEPENDENCE] *= min(trust / tuning.JUMPS_TO_TRUST, 1.0) ** tuning.TRUST_POWER
    totals = proposals.shares @ rates
    merits = (rates / totals @ (totals.min() / totals)) ** tuning.MERIT_POWER
    weights = tuning.LEAST_SHARES + tuning.EARNED_SHARES * merits / (merits.sum() + 1e-300)
    return replace(proposals, shares=_shares(weights, proposals.mixture.coordinates, bool(proposals.surface)))
