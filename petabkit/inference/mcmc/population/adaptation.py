"""Warm-up of the population sampler: what is learned from each window."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import mixing, spread
from petabkit.inference.mcmc.population import learning, tuning
from petabkit.inference.mcmc.population.fitting import fit_to_walkers
from petabkit.inference.mcmc.population.geodesics import fit_surface
from petabkit.inference.mcmc.population.kernel import PopulationBlock, PopulationKernel
from petabkit.inference.mcmc.population.mixture import Mixture
from petabkit.inference.mcmc.population.patches import patches_for
from petabkit.inference.mcmc.population.starting import Beginning
from petabkit.inference.mcmc.population.strays import apart_in, find_strays, light_shares, rejoined
from petabkit.inference.mcmc.protocols import Adaptation, ChainState, Setup
from petabkit.inference.mcmc.target import Target
from petabkit.simulation.batch.engine import LaneSettings
from petabkit.simulation.batch.posterior import BatchPosterior
from petabkit.simulation.batch.tuning import ALLOWED_ERROR, choose_lane_settings
from petabkit.stored import Fields, stored

_TUNING_POINTS = 24


@dataclass(eq=False)
class PopulationAdaptation(Adaptation):
    """The kernel, and what is needed to improve it.

    Attributes:
        learned: the mixture as it was fitted. The kernel's also has patches, which were made at the ``spots``.
        anchors: the modes that may hold mass. They get a patch whenever the mixture misses them.
        starts: where the walkers began, as (chain, walker, parameter).
        achieved: by the moves in this window, as ``learning.achievements`` gives it.
        lane_work: that of a simulation, in the latest block.
        moves_made: by each walker in warm-up.
        refusals: since the kernel was frozen, the steps that AMICI is expected to have refused, and all steps.
        left_out: the rough share of the heaviest mode from which walkers were taken away.
    """

    name, is_unconstrained = "population", False
    kernel: PopulationKernel = stored("kernel", PopulationKernel)
    learned: Mixture = stored("learned", Mixture)
    anchors: Mixture | None = stored("anchors", Mixture)
    rng: np.random.Generator = stored("generator")
    starts: Array = stored("starts")
    lane_work: float = stored("lane_work")
    spots: Array = stored("spots")
    achieved: Array | float = stored("achieved", default=0.0)
    moves_made: int = stored("moves_made", default=0)
    refusals: Array = stored("refusals", default_factory=lambda: np.zeros(2))
    left_out: float = stored("left_out", default=0.0)

    @classmethod
    def suits(cls, setup: Setup) -> bool:
        return setup.has_lanes

    @classmethod
    def begin(cls, setup: Setup) -> Self:
        posterior = BatchPosterior(setup.target.posterior, LaneSettings())
        beginning, rng = Beginning.of(setup, posterior), np.random.default_rng(setup.seed.spawn(1)[0])
        x = posterior.priors.to_linear(beginning.typical(_TUNING_POINTS))
        posterior = posterior.under(lanes := choose_lane_settings(posterior, x))
        posterior.log_likelihoods(x)
        work = posterior.work / (len(x) + -len(x) % tuning.LANES)
        walkers = tuning.WALKERS_IF_COSTLY if work > tuning.COSTLY_WORK else tuning.WALKERS
        count = tuning.LANES * math.ceil(walkers / tuning.LANES / setup.chains)
        starts, proposals = beginning.walkers(posterior, count, rng)
        kernel = PopulationKernel(proposals, lanes, tuning.FIRST_MOVES)
        return cls(kernel, proposals.mixture, beginning.anchors, rng, starts, work, x[:0])

    def first_states(self, setup: Setup) -> list[ChainState]:
        each = zip(self.starts, setup.seed.spawn(setup.chains), strict=True)
        return [ChainState(u, np.full(len(u), math.nan), np.random.default_rng(seed)) for u, seed in each]

    @property
    def walkers(self) -> int:
        """Of all chains."""
        return self.starts.shape[0] * self.starts.shape[1]

    @property
    def move_work(self) -> float:
        """Of one walker, with Python's part."""
        count, size = self.starts.shape[1:]
        return self.lane_work + tuning.WORK_OF_A_MOVE / count + tuning.WORK_OF_A_PARAMETER * size

    @property
    def amici_work(self) -> float:
        return tuning.AMICI_WORK + tuning.AMICI_PER_LANE * self.lane_work

    def block_range(self) -> tuple[int, int]:
        step = self.kernel.moves * self.move_work + self.kernel.is_exact * self.amici_work
        return 1, max(1, int(tuning.BLOCK_WORK / step / self.starts.shape[1]))

    def observe(self, blocks: list[PopulationBlock]) -> None:
        if self.kernel.is_exact:
            self.refusals += sum(item.refused for item in blocks), sum(item.log_density.size for item in blocks)

    def tune(self, blocks: list[PopulationBlock]) -> None:
        records, moves = [item.record for item in blocks if item.record], len(blocks[0].z) * self.kernel.moves
        self.lane_work = sum(item.work for item in blocks) / len(blocks)
        self.achieved, self.moves_made = self.achieved + learning.achievements(records), self.moves_made + moves
        self.kernel = replace(self.kernel, proposals=learning.resized(self.kernel.proposals, records))

    def _geodesic_cost(self, posterior: BatchPosterior) -> float:
        """In other moves."""
        (count, size), slopes = self.starts.shape[1:], self.starts.shape[2] * len(posterior.problem.measurements)
        lanes, python = posterior.sites.turns.max() + 2 + tuning.USUAL_PULLS, 2 * tuning.MOST_PULLS / count
        step = lanes * self.lane_work + python * tuning.WORK_OF_A_PULL + slopes * (tuning.WORK_OF_A_SLOPE + size)
        return float(tuning.GEODESIC_STEPS * step / self.move_work) if slopes < tuning.MOST_SLOPES else math.inf

    def refit(self, target: Target, z: Array, effective_draws: float) -> None:
        """``z`` are rows of u for each chain, walker after walker. The first quarter of each is left out."""
        proposals, draws = self.kernel.proposals, z.reshape(self.walkers, -1, target.size)
        draws = draws[:, draws.shape[1] // 4 :]
        coordinates, u = proposals.mixture.coordinates, draws.reshape(-1, target.size)
        posterior = BatchPosterior(target.posterior, self.kernel.lanes)
        cost, moves = self._geodesic_cost(posterior), z.shape[0] * z.shape[1] * self.kernel.moves
        is_slow = proposals.surface or moves / max(mixing(z).least_ess, self.walkers) > tuning.GEODESICS_FROM * cost
        allowed = ALLOWED_ERROR * (tuning.GEODESIC_ERROR if is_slow else 1)
        lanes = choose_lane_settings(posterior, posterior.priors.to_linear(spread(u, _TUNING_POINTS)), allowed)
        learned = self.learned = fit_to_walkers(coordinates, draws, self.learned, self.rng)
        mixture = replace(learned, weights=learned.weights**tuning.FLATTENING)
        spots = np.concatenate([self.spots, self.anchors.centres()]) if self.anchors else self.spots
        patches, self.spots = patches_for(posterior, mixture, u, spots)
        if patches:
            mixture = mixture.joined(patches, tuning.PATCH_WEIGHT * (patches.count / tuning.MOST_PATCHES) ** 0.5)
        if is_slow:
            proposals = replace(proposals, surface=fit_surface(posterior.under(lanes), u, proposals.surface), cost=cost)
        if isinstance(self.achieved, np.ndarray):
            proposals = learning.reweighed(proposals, self.achieved)
        self.kernel = PopulationKernel(learning.proposals_for(mixture, u, proposals), lanes, self.kernel.moves)
        self.achieved = 0.0

    def without_strays(self, target: Target, states: list[ChainState], z: Array) -> list[ChainState] | None:
        """None if the window's draws ``z`` show none. Strays are left to the moves, unless those have proved slow."""
        posterior, draws = BatchPosterior(target.posterior, self.kernel.lanes), z.reshape(self.walkers, -1, target.size)
        if not (surface := self.kernel.proposals.surface) and apart_in(draws) is None:
            return None
        surface = surface or fit_surface(posterior, draws[:, -1])
        if not (is_stray := find_strays(posterior, draws, surface.floors)).any():
            is_stray = ~np.isnan(shares := light_shares(posterior, draws, surface.floors))
            self.left_out = float(shares[is_stray].max(initial=self.left_out))
        if not (is_stray := is_stray.reshape(len(states), -1)).any():
            return None
        positions = rejoined(np.array([item.z for item in states]), is_stray, self.rng)
        return [replace(item, z=own) for item, own in zip(states, positions, strict=True)]

    def freeze(self) -> None:
        self.kernel, self.refusals = replace(self.kernel, is_exact=True), np.zeros(2)

    def diagnose(self, target: Target, draws: Array) -> tuple[list[str], Fields]:
        scaled, facts = target.posterior.priors.to_scaled(draws), {}
        if (place := apart_in(scaled.reshape(self.walkers, -1, target.size))) is not None:
            facts["apart_in"] = target.posterior.problem.parameter_ids[place]
        message = (
            "Warm-up left out a separate mode, to which the chains could not cross. By a rough estimate it holds "
            f"{100 * self.left_out:.1g}% of the posterior."
        )
        return [message] if self.left_out >= tuning.MENTIONED_SHARE else [], facts
