"""Time courses of a bare model."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from petabkit.errors import Fault, InputError, Progress, SimulationError, choices, warn
from petabkit.problem.definition import Condition, Measurements, Observable, Period, Problem
from petabkit.problem.model.dynamics import checked_equations
from petabkit.problem.model.equations import Equations
from petabkit.problem.model.formulas import formula_of
from petabkit.problem.tolerances import Tolerances
from petabkit.simulation.scale import simulate_exactly
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.solver import TIGHT, SolveFailed


def read_equations(sbml: str, source: str, values: Mapping[str, float]) -> Equations:
    """The model's equations, after checking that ``values`` can be set and that nothing else lacks a value."""
    try:
        equations = checked_equations(sbml)
    except InputError as error:
        raise InputError(Fault(str(error), source)) from None
    settable = [*equations.constants, *equations.states, *equations.algebraic]
    for name, value in values.items():
        if equations.cannot_be_set(name):
            raise InputError(Fault(f"{name!r} is computed by a rule of the model and cannot be set.", source))
        if name not in settable:
            raise InputError(Fault(f"there is no {name!r} to set. {choices(name, settable, most=40)}", source))
        if not math.isfinite(value):
            raise InputError(f"{name} must be set to a finite number, not {value}.")
    for name in (name for name in equations.unset if name not in values):
        if equations.is_species(name):
            warn(Fault(f"{name!r} has no initial value and starts at 0.", source))
        elif name in equations.used:
            raise InputError(Fault(f"{name!r} has no value. Give it one in the model, or with --set.", source))
    return equations


def course_problem(
    sbml: str, name: str, values: Mapping[str, float], variables: list[str], times: np.ndarray
) -> Problem:
    """A problem that observes each variable at each time, variable by variable."""
    observables = {f"observed {item}": Observable(f"observed {item}", formula_of(item), "1") for item in variables}
    rows = [(key, "", time, 0.0, (), ()) for key in observables for time in times.tolist()]
    condition = Condition("given", {key: repr(float(value)) for key, value in values.items()})
    experiments = {"": (Period(0.0, ("given",)),)}
    return Problem(name, 2, sbml, (), observables, {"given": condition}, experiments, Measurements.from_rows(rows))


def time_grid(until: float, step: float | None) -> np.ndarray:
    """Without a step: whole time units for spans from 20 to 2000, and otherwise 200 steps."""
    if not 0 < until < math.inf or not (step is None or 0 < step < math.inf):
        raise InputError("--until and --step must be finite and above 0.")
    step = step or (1.0 if 20 <= until <= 2000 else until / 200)
    if until / step > 200_000:
        raise InputError("That is more than 200,000 times. Raise --step or lower --until.")
    return np.append([float(f"{time:.12g}") for time in np.arange(0, until - 1e-9 * step, step)], until)


def variables_of(equations: Equations) -> list[str]:
    """What can change with time: the states, then what rules compute. If nothing can, the constants."""
    computed = [name for name in equations.elements if equations.is_computed(name)]
    return [*equations.states, *computed] or equations.constants


def time_course(
    sbml: str,
    source: str,
    times: np.ndarray,
    values: Mapping[str, float],
    announce: Progress | None = None,
    tolerances: Tolerances | None = None,
) -> pd.DataFrame:
    variables = variables_of(read_equations(sbml, source, values))
    if not variables:
        raise InputError(Fault("this model has no species, parameter or compartment.", source))
    problem = replace(course_problem(sbml, source, values, variables, times), tolerances=tolerances or Tolerances())
    simulator = Simulator(problem, TIGHT, announce)
    try:
        outputs = simulate_exactly(simulator, np.empty(0))
    except SolveFailed as error:
        raise SimulationError(f"{source} cannot be simulated: {error}.") from None
    courses = outputs.observable.reshape(len(variables), -1)
    return pd.DataFrame({"time": times, **dict(zip(variables, courses, strict=True))})
