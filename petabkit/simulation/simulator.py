"""A problem's observables, noise and likelihood at given parameter values, through any engine."""

from __future__ import annotations

import copy
from dataclasses import replace
from functools import lru_cache
from typing import Final

import numpy as np

from petabkit._types import Array
from petabkit.errors import Progress
from petabkit.problem.definition import Problem
from petabkit.problem.noise import Noise, make_noise
from petabkit.simulation.amici.engine import AmiciEngine
from petabkit.simulation.engine import MakeEngine, Outputs, chain_product
from petabkit.simulation.intervals import engine_for
from petabkit.simulation.solver import DEEPEST, ROBUST, TIGHT, NeverSettles, SolveFailed, SolverSettings, Work

_SMALL_UP_TO = 30  # states; beyond, a dense linear solve costs more than the model's rates


def noise_models(problem: Problem) -> list[tuple[Array, Noise]]:
    """The rows that share a kind of noise, with its model."""
    table = problem.measurements.values
    rows: dict[tuple[str, str], list[int]] = {}
    for index, name in enumerate(table["observableId"]):
        observable = problem.observables[name]
        rows.setdefault((observable.distribution, observable.transformation), []).append(index)
    measured, extras = table["measurement"].to_numpy(), problem.measurements.extras
    return [(np.array(own), make_noise(*kind, measured[own], extras.iloc[own])) for kind, own in rows.items()]


@lru_cache(maxsize=64)
def _attempts(settings: SolverSettings) -> list[SolverSettings]:
    """These, the robust ones, and last those without a floor: a state that falls below the absolute tolerance can turn
    negative, and then run away."""
    robust = replace(ROBUST, atol=settings.atol) if settings.atol < TIGHT.atol else ROBUST
    if settings.rtol == robust.rtol:
        robust = replace(robust, max_steps=max(settings.max_steps, robust.max_steps))
    return list(dict.fromkeys([settings, robust, replace(robust, atol=DEEPEST * ROBUST.atol)]))


class Simulator:
    """An engine under fixed solver settings, with the problem's likelihood. It never changes once it is made.

    Attributes:
        noises: the rows that share a kind of noise, with its model.
        series: the rows of each observable.
    """

    def __init__(
        self,
        problem: Problem,
        settings: SolverSettings = ROBUST,
        announce: Progress | None = None,
        engine: MakeEngine = AmiciEngine,
    ) -> None:
        self.problem, self.make_engine, self.noises = problem, engine, noise_models(problem)
        self.engine = engine_for(problem, announce, engine)
        self.settings: Final = settings
        self.is_large = self.engine.size > _SMALL_UP_TO
        self.series = list(problem.measurements.values.groupby("observableId", sort=False).indices.values())

    def under(self, settings: SolverSettings) -> Simulator:
        """A simulator with other settings, which shares the engine and so costs nothing."""
        vars(other := copy.copy(self)).update(settings=settings)
        return other

    def simulate(self, values: Array, derivatives: bool = False) -> Outputs:
        """``values`` are those of the estimated parameters, on the linear scale. Raises ``SolveFailed``.

        Call it with NumPy's floating-point warnings off: a value outside a formula's domain just becomes NaN.
        """
        failures = []
        for settings in _attempts(self.settings):
            try:
                return self.engine.solve(values, settings, derivatives, None)
            except NeverSettles:
                raise
            except SolveFailed as error:
                failures.append(error)
        raise failures[-min(2, len(failures))]  # the robust attempt's, which says more than that without a floor

    def simulate_with(self, settings: SolverSettings, values: Array, work: Work | None = None) -> Outputs:
        """Under these settings alone, without a second try under the robust ones. Its cost is added to ``work``."""
        return self.engine.solve(values, settings, False, work)

    def pointwise_log_likelihood(self, outputs: Outputs) -> Array:
        result = np.empty(len(outputs.noise))
        for rows, noise in self.noises:
            result[rows] = noise.log_likelihood(outputs.observable[rows], outputs.noise[rows])
        return result

    def log_likelihood(self, outputs: Outputs) -> float:
        if len(self.noises) == 1:
            return float(self.noises[0][1].log_likelihood(outputs.observable, outputs.noise).sum())
        return float(self.pointwise_log_likelihood(outputs).sum())

    def chi2(self, outputs: Outputs) -> float:
        residuals = (noise.residuals(outputs.observable[rows], outputs.noise[rows]) for rows, noise in self.noises)
        return float(sum(item @ item for item in residuals))

    def output_information(self, values: Array) -> Array:
        """The Fisher information about each of ``values``, which are the observables and then the noise values."""
        (observable, of_noise), result = values.reshape(2, -1), np.zeros((2, len(values) // 2))
        for rows, noise in self.noises:
            result[:, rows] = noise.information(observable[rows], of_noise[rows])
        return np.nan_to_num(result.ravel(), posinf=0.0)

    def score_and_information(self, outputs: Outputs) -> tuple[Array, Array]:
        """The gradient of the log-likelihood and the Fisher information matrix."""
        assert outputs.d_observable is not None and outputs.d_noise is not None
        size = outputs.d_observable.shape[1]
        gradient, information = np.zeros(size), np.zeros((size, size))
        for rows, noise in self.noises:
            inputs = outputs.observable[rows], outputs.noise[rows]
            slopes = outputs.d_observable[rows], outputs.d_noise[rows]
            for slope, score, weight in zip(slopes, noise.score(*inputs), noise.information(*inputs), strict=True):
                gradient += chain_product(score[:, None], slope).sum(axis=0)
                information += chain_product(weight[:, None], slope).T @ slope
        return gradient, information
