"""The functions that scripts and the command line call. They join the rooms, and hold no method of their own.

Heavy libraries are imported by the function that needs them, so that a mistake in the input is reported at once.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from petabkit.errors import InputError, Progress, warn
from petabkit.files import PathLike
from petabkit.inference.results import Optimization, Result, Run, further_warnings
from petabkit.inference.storage import folder
from petabkit.problem.definition import Problem, Tolerances
from petabkit.problem.exchange.export import Export, export_problem
from petabkit.problem.load import ProblemLike, load
from petabkit.problem.model.sbml import read_model
from petabkit.report.bundles import checked_folder, write_prediction
from petabkit.tables.write import write_table

if TYPE_CHECKING:
    import pandas as pd
    import pypesto

    from petabkit.epi.deaths.city.outcomes import Outcomes
    from petabkit.inference.prediction.predict import Prediction
    from petabkit.simulation.crosscheck import Crosscheck
    from petabkit.simulation.nominal import Simulation
    from petabkit.simulation.scenarios import Scenarios
    from petabkit.tables.read import TableSource
    from petabkit.tables.roles import ReadOptions

Stored = TypeVar("Stored", bound=Result)


def _quiet(status: str) -> None:
    pass


def _load(problem: ProblemLike, rtol: float | None, atol: float | None, max_step: float | None) -> Problem:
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

    ``rtol`` and ``atol`` are the solver's relative and absolute tolerances, and ``max_step`` is its longest step. By
    default they are chosen to suit the model. Every function that simulates takes them.
    """
    problem = _load(problem, rtol, atol, max_step)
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
    """Time courses of an SBML or Antimony file or a shipped model: ``time``, the states, then what rules compute.

    ``set`` changes parameters and initial values. ``plot`` names a figure to write (.png, .svg or .pdf).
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
    """Simulate a model under each named set of values, and compare the variables in ``watch`` (by default all)."""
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
    """Simulate a problem at its nominal values with AMICI and with libRoadRunner, and compare."""
    problem = _load(problem, rtol, atol, max_step)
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

    With ``jacobian`` the objective is the negative log density of that vector, as a sampler needs. Without, it is
    PEtab's objective, which ``optimize`` minimises. They differ only where a prior of the linear value is on a log
    scale.
    """
    problem = _load(problem, rtol, atol, max_step)
    from petabkit.simulation.objective import pypesto_problem
    from petabkit.simulation.posterior import scaled_posterior

    return pypesto_problem(scaled_posterior(problem), jacobian)


def _outcomes(result: Result) -> Outcomes | None:
    """A fit of the age-structured model has more to show than its parameters."""
    from petabkit.epi.deaths.city.outcomes import deaths_outcomes, has_outcomes

    return deaths_outcomes(result) if isinstance(result, Run) and has_outcomes(result) else None


def _deliver(result: Stored, out: PathLike | None, overwrite: bool, resumed: bool, progress: Progress) -> Stored:
    if out is not None:
        result = folder.save(result, Path(out), overwrite, resumed)
        progress("Writing the report")
        if isinstance(result, Run) and result.path and (outcomes := _outcomes(result)):
            for name, table in zip(folder.OUTCOME_FILES, (outcomes.curves, outcomes.quantities), strict=True):
                write_table(table, result.path / name)
            if outcomes.unconverged:
                warn(outcomes.verdict)
        write_report(result)
    is_converged = result.record.get("converged", True)
    for doubt in result.warnings if is_converged else [result.verdict, *further_warnings(result)]:
        warn(doubt)
    return result


def optimize(
    problem: ProblemLike,
    out: PathLike | None = None,
    *,
    starts: int = 100,
    seed: int = 0,
    workers: int | None = None,
    max_time: float = 3600.0,
    nominal: bool = True,
    profile: bool = False,
    scheduler: str | None = None,
    overwrite: bool = False,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    progress: Progress | None = None,
) -> Optimization:
    """Minimise PEtab's objective from many starts, the first of which is the nominal point unless ``nominal`` is off.

    ``profile`` adds each parameter's profile, with its 95% interval and whether the data identify it. The other
    arguments are as for ``fit``, and so is the check against libRoadRunner: see ``record["converged"]``.
    """
    problem = _load(problem, rtol, atol, max_step)
    with nullcontext() if out is None else folder.claimed(Path(out), overwrite):
        from petabkit.inference.diagnostics.trajectories import with_check
        from petabkit.inference.optimization.optimize import run_optimize

        result = run_optimize(
            problem,
            starts=starts,
            seed=seed,
            max_time=max_time,
            nominal=nominal,
            profile=profile,
            workers=workers,
            scheduler=scheduler,
            progress=progress or _quiet,
        )
        return _deliver(with_check(result), out, overwrite, False, progress or _quiet)


def fit(
    problem: ProblemLike,
    out: PathLike | None = None,
    *,
    seed: int | None = None,
    chains: int | None = None,
    ess: float | None = None,
    max_time: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    sampler: str | None = None,
    starts: int | None = None,
    steps: int | None = None,
    burn_in: int | None = None,
    overwrite: bool = False,
    resume: bool = False,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    progress: Progress | None = None,
) -> Run:
    """Find the posterior's modes, then sample until R-hat is at most 1.01 and every ESS at least ``ess`` (400).

    Args:
        out: a new or empty folder for the run and its report. With ``overwrite`` it may hold an earlier run.
        seed: (0) fixes the draws of the ``chains`` (4), whatever the number of ``workers`` (all cores).
        max_time: in seconds (3600), not counting compilation and the report. A run that it ends keeps its draws.
        scheduler: the address of a Dask scheduler, whose workers take the place of the local ones.
        sampler: ``adaptive``, or ``pypesto`` for one chain of pyPESTO's stock sampler, of ``steps`` (100,000) steps, of
            which ``burn_in`` (a tenth) are dropped. That one's intervals run narrow.
        starts: of the optimiser. By default they are added until several agree on the best value.
        resume: go on with the fit in ``out``, if there is one. Settings that are not given stay as they were; ``ess``,
            ``max_time`` and ``steps`` may be raised, also to extend a finished fit.
        rtol: with ``atol`` and ``max_step``, as for ``simulate``. The run keeps them for its report and forecasts.
        progress: called with a line of status now and then; ``print`` will do.

    A run that did not converge is returned all the same, with a warning: look at ``Run.converged``. That is also
    false if libRoadRunner gives other trajectories. ``Run.warnings`` names data that the model cannot follow and
    posteriors that are pressed against a bound, and ``Run.notes`` the parameters about which the data say nothing.
    """
    problem = _load(problem, rtol, atol, max_step)
    if resume and out is None:
        raise InputError("To resume a fit, give its folder as out.")
    asked = {"seed": seed, "chains": chains, "ess": ess, "max_time": max_time, "sampler": sampler, "starts": starts}
    asked = {name: value for name, value in (asked | {"steps": steps, "burn_in": burn_in}).items() if value is not None}
    asked |= problem.tolerances.given
    with nullcontext() if out is None else folder.claimed(Path(out), overwrite, resume):
        from petabkit.inference.fit import new_state, resumed_state, run_fit

        path = None if out is None else Path(out, folder.CHECKPOINT_FILE)
        state = resumed_state(problem, asked, path) if resume and path and path.exists() else None
        run = run_fit(problem, state or new_state(problem, asked), path, workers, scheduler, progress or _quiet)
        return _deliver(run, out, overwrite, state is not None, progress or _quiet)


def write_report(run: Result | PathLike, path: PathLike | None = None) -> Path:
    """Write the report of a fit or an optimisation, by default as ``report.html`` in its folder."""
    result = run if isinstance(run, Result) else folder.open_folder(run)
    if path is None and result.path is None:
        raise InputError("This run has no folder, so say where to write the report.")
    from petabkit.report.run_report import write_run_report

    outcomes = _outcomes(result)
    return write_run_report(result, Path(path) if path else Path(result.path or "") / folder.REPORT_FILE, outcomes)


def predict(
    run: Run | PathLike,
    out: PathLike | None = None,
    *,
    until: float | str | dt.date | None = None,
    data: TableSource | None = None,
    set: Mapping[str, float | str] | None = None,
    start: float | str | dt.date | None = None,
    step: float = 1.0,
    draws: int = 1000,
    seed: int = 0,
    rtol: float | None = None,
    atol: float | None = None,
    max_step: float | None = None,
    options: ReadOptions | None = None,
) -> Prediction:
    """Bands for every observable and state, and scores of the measurements that were not fitted.

    Args:
        out: a new or empty folder for ``bands.tsv``, ``scores.tsv`` and the figures.
        until: a time, or a date if the problem has an origin. By default the last measurement.
        data: measurements to score in place of the problem's held-out rows: a PEtab measurement table, or a survey if
            the problem was made from one. ``options`` helps to read it.
        set: a scenario. Each value is a number, or a formula such as ``"0.7 * beta"``.
        start: when the scenario begins. By default it holds throughout, which changes the past too.
    """
    run = folder.load_run(run)
    target = checked_folder(out)
    from petabkit.inference.prediction.predict import run_predict
    from petabkit.problem.building.new_data import with_new_data

    problem = _load(run.problem, rtol, atol, max_step)
    problem = problem if data is None else with_new_data(problem, data, options)
    prediction = run_predict(run, problem, until, set or {}, start, step, draws, seed)
    if target:
        write_prediction(prediction, target)
    return prediction


def export(problem: ProblemLike | Run | Optimization, to: str, out: PathLike, *, allow_remote: bool = False) -> Export:
    """Write a problem as ``petab1`` or ``petab2`` (a folder) or as ``omex`` (a COMBINE archive).

    A run, or its folder, is written with its best fit as the nominal values. What the target cannot express is refused,
    and what it expresses differently is in ``Export.notes``.
    """
    source = (
        folder.open_folder(problem) if isinstance(problem, str | Path) and folder.is_run_folder(problem) else problem
    )
    if isinstance(source, Result):
        notes = ["The nominal values are the best fit of the run."]
        return export_problem(source.problem.with_values(source.best.to_dict()), to, Path(out), notes)
    return export_problem(load(source, allow_remote=allow_remote), to, Path(out), [])
