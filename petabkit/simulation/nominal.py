"""A problem simulated at its nominal values."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petabkit.errors import InputError, Progress, SimulationError, warn
from petabkit.problem.definition import Problem
from petabkit.problem.petab.write import measurement_table
from petabkit.problem.priors import ScaledPrior
from petabkit.simulation.engine import Outputs
from petabkit.simulation.scale import simulate_exactly
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.solver import TIGHT, SolveFailed


@dataclass(frozen=True, eq=False)
class Simulation:
    """A problem simulated at its nominal values.

    Attributes:
        table: PEtab's simulation table: the measurement table with ``simulation`` in place of ``measurement``. For a
            count it is the expected count.
        llh: the log-likelihood.
        chi2: the sum of the squared standardised residuals.
        log_prior: as the problem's version of PEtab defines it.
        log_priors: its term for each estimated parameter.
    """

    table: pd.DataFrame
    llh: float
    chi2: float
    log_prior: float
    log_priors: dict[str, float]


def nominal_values(problem: Problem) -> np.ndarray:
    if blank := [item.id for item in problem.estimated if math.isnan(item.nominal)]:
        raise InputError(f"{problem.name}: the parameter table has a blank nominalValue for {', '.join(blank)}.")
    return np.array([item.nominal for item in problem.estimated])


def simulate_tightly(problem: Problem, announce: Progress | None = None) -> tuple[Simulator, Outputs]:
    values = nominal_values(problem)
    simulator = Simulator(problem, TIGHT, announce)
    try:
        return simulator, simulate_exactly(simulator, values)
    except SolveFailed as error:
        raise SimulationError(f"{problem.name} cannot be simulated at its nominal values: {error}.") from None


def simulate_problem(problem: Problem, announce: Progress | None = None) -> Simulation:
    simulator, outputs = simulate_tightly(problem, announce)
    with np.errstate(all="ignore"):
        pointwise, chi2 = simulator.pointwise_log_likelihood(outputs), simulator.chi2(outputs)
    expected = outputs.observable.copy()
    for rows, noise in simulator.noises:
        expected[rows] *= noise.unit(outputs.noise[rows])
    if len(bad := np.flatnonzero(~np.isfinite(pointwise))):
        name, _, time, measured, *_ = problem.measurements.rows()[bad[0]]
        warn(
            f"The likelihood of {len(bad)} measurements is zero or undefined. The first is {name} at time {time:g}: "
            f"measured {measured:g}, observable {outputs.observable[bad[0]]:g}, noise {outputs.noise[bad[0]]:g}."
        )
    table = measurement_table(problem, problem.measurements).assign(measurement=expected).astype({"time": float})
    priors = {item.id: ScaledPrior(item, problem.version).log_prior(item.nominal) for item in problem.estimated}
    table = table.rename(columns={"measurement": "simulation"})
    return Simulation(table, float(pointwise.sum()), chi2, float(sum(priors.values())), priors)
