"""Simulating a problem or a model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from petabkit.errors import Progress
from petabkit.files import PathLike
from petabkit.problem.definition import Problem
from petabkit.problem.load import ProblemLike, load
from petabkit.problem.model.sbml import read_model
from petabkit.problem.tolerances import Tolerances

if TYPE_CHECKING:
    import pandas as pd
    import pypesto

    from petabkit.simulation.crosscheck import Crosscheck
    from petabkit.simulation.nominal import Simulation
    from petabkit.simulation.scenarios import Scenarios


def load_with_tolerances(
    problem: ProblemLike, rtol: float | None, atol: float | None, max_step: float | None
) -> Problem:
    """The problem of a run keeps that run's tolerances, unless others are given."""
    given, loaded = Tolerances(rtol, atol, max_step).given, load(problem)
    return replace(loaded, tolerances=replace(loaded.tolerances, **given)) if given else loaded


def simulate(
    problem: ProblemLike,
    *,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """Simulate a problem at its nominal values; ``Problem.with_values`` gives it others.

    Here and elsewhere, the problem of a run (``Run.problem``) keeps the tolerances that were given to that run.

    Args:
        problem: a ``Problem``, or what ``load`` takes: a PEtab YAML file, its folder, a COMBINE archive or a shipped
            name.
        rtol: the ODE solver's relative tolerance, from 1e-15 to 0.1. By default 1e-11.
        atol: its absolute tolerance, in the units of the states. By default it follows their size.
        max_step: its longest step, in the model's unit of time. By default there is no limit.
        progress: called with a line of status now and then; ``print`` will do. By default nothing is shown.

    Returns:
        The PEtab simulation table, with the log-likelihood, χ² and log prior.

    Raises:
        InputError: if the problem has faults, an estimated parameter has no nominal value, or a tolerance is out of
            range.
        SimulationError: if the model cannot be compiled, or cannot be solved at the nominal values.
    """
    problem = load_with_tolerances(problem, rtol, atol, max_step)
    from petabkit.simulation.nominal import simulate_problem

    return simulate_problem(problem, progress)


def simulate_model(
    model: PathLike,
    until: float,
    *,
    set: Mapping[str, float] | None = None,
    step: float | None = None,
    plot: PathLike | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Time courses of a model on its own, from time 0.

    Args:
        model: an SBML or Antimony file, or the name of a shipped model.
        until: the last time, above 0, in the model's unit of time.
        set: other values for parameters and initial states, by id.
        step: the time between rows. By default 1 if ``until`` is from 20 to 2000, and otherwise ``until / 200``.
        plot: a figure to write (.png, .svg or .pdf). A file of that name is replaced.
        rtol: the ODE solver's relative tolerance, from 1e-15 to 0.1. By default 1e-11.
        atol: its absolute tolerance, in the units of the states. By default it follows their size.
        max_step: its longest step, in the model's unit of time. By default there is no limit.
        progress: called with a line of status now and then; ``print`` will do. By default nothing is shown.

    Returns:
        A row for each time, with the columns ``time``, the states, then what the model's rules compute.

    Raises:
        InputError: if the model cannot be read, ``set`` names something that cannot be set, a parameter has no value,
            there would be over 200,000 rows, or an argument is out of range.
        SimulationError: if the model cannot be compiled or solved.
    """
    sbml = read_model(model)
    from petabkit.simulation.timecourse import time_course, time_grid

    course = time_course(
        sbml, str(model), time_grid(until, step), set or {}, progress, Tolerances(rtol, atol, max_step)
    )
    if plot is not None:
        from petabkit.report import curves, style

        style.save(curves.course_figure(course), Path(plot))
    return course


def scenarios(
    model: PathLike,
    until: float,
    settings: Mapping[str, Mapping[str, float]],
    *,
    watch: Sequence[str] = (),
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    progress: Progress | None = None,
) -> Scenarios:
    """Simulate a model under each named set of values, and compare peaks and totals.

    Args:
        model: an SBML or Antimony file, or the name of a shipped model.
        until: the last time, above 0, in the model's unit of time. Every scenario starts at time 0.
        settings: for each of 1 to 100 scenarios, by name, its values of parameters and initial states, by id.
        watch: the variables to compare. By default the states and all that the model's rules compute.
        rtol: the ODE solver's relative tolerance, from 1e-15 to 0.1. By default 1e-11.
        atol: its absolute tolerance, in the units of the states. By default it follows their size.
        max_step: its longest step, in the model's unit of time. By default there is no limit.
        progress: called with a line of status now and then; ``print`` will do. By default nothing is shown.

    Returns:
        The time courses, and each variable's peak, time of the peak, final value and area under the curve.

    Raises:
        InputError: if the model cannot be read, ``settings`` or ``watch`` names something that it cannot, or an
            argument is out of range.
        SimulationError: if the model cannot be compiled, or a scenario cannot be solved.
    """
    sbml = read_model(model)
    from petabkit.simulation.scenarios import run_scenarios

    return run_scenarios(sbml, str(model), until, settings, watch, progress, Tolerances(rtol, atol, max_step))


def crosscheck(
    problem: ProblemLike,
    *,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    progress: Progress | None = None,
) -> Crosscheck:
    """Simulate a problem at its nominal values with AMICI and with libRoadRunner, and compare.

    A disagreement is no error, and neither is a model that libRoadRunner cannot simulate: look at the ``verdict``.

    Args:
        problem: a ``Problem``, or what ``load`` takes: a PEtab YAML file, its folder, a COMBINE archive or a shipped
            name.
        rtol: AMICI's relative tolerance, from 1e-15 to 0.1. By default 1e-11.
        atol: its absolute tolerance, in the units of the states. By default it follows their size.
        max_step: its longest step, in the model's unit of time. By default there is no limit.
        progress: called with a line of status now and then; ``print`` will do. By default nothing is shown.

    Returns:
        The verdict, the largest differences for each observable, and both log-likelihoods.

    Raises:
        InputError: if the problem has faults, an estimated parameter has no nominal value, or a tolerance is out of
            range.
        SimulationError: if AMICI cannot compile the model, or cannot solve it at the nominal values.
    """
    problem = load_with_tolerances(problem, rtol, atol, max_step)
    from petabkit.simulation.crosscheck import crosscheck_problem

    return crosscheck_problem(problem, progress)


def to_pypesto(
    problem: ProblemLike,
    *,
    jacobian: bool = True,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
) -> pypesto.Problem:
    """The problem for pyPESTO. Its vector holds the estimated parameters, each on its scale (``x_scales``).

    Args:
        problem: a ``Problem``, or what ``load`` takes: a PEtab YAML file, its folder, a COMBINE archive or a shipped
            name.
        jacobian: if true, the objective is the negative log density of that vector, as a sampler needs. If false, it is
            PEtab's objective, which ``optimize`` minimises. They differ by the log Jacobian of the change of scale, and
            only where a prior of the linear value is on a log scale.
        rtol: the ODE solver's relative tolerance, from 1e-15 to 0.1. By default 1e-8.
        atol: its absolute tolerance, in the units of the states. By default it follows their size.
        max_step: its longest step, in the model's unit of time. By default there is no limit.

    Returns:
        A ``pypesto.Problem`` whose objective has a gradient and a Gauss–Newton Hessian, and can be pickled.

    Raises:
        InputError: if the problem has faults or nothing to estimate, or a tolerance is out of range.
        SimulationError: if the model cannot be compiled.
    """
    problem = load_with_tolerances(problem, rtol, atol, max_step)
    from petabkit.simulation.objective import pypesto_problem
    from petabkit.simulation.posterior import scaled_posterior

    return pypesto_problem(scaled_posterior(problem), jacobian)
