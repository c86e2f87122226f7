"""The functions that scripts and the command line call. They join the rooms, and hold no method of their own.

Heavy libraries are imported by the function that needs them, so that a mistake in the input is reported at once.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from petabkit.errors import InputError, warn
from petabkit.files import PathLike
from petabkit.inference import folder
from petabkit.inference.results import Optimization, Result, Run
from petabkit.problem.export import Export, export_problem
from petabkit.problem.load import ProblemLike, load
from petabkit.problem.sbml import read_model
from petabkit.report.bundles import checked_folder, write_prediction

if TYPE_CHECKING:
    import pandas as pd
    import pypesto

    from petabkit.inference.predict import Prediction
    from petabkit.simulation.crosscheck import Crosscheck
    from petabkit.simulation.nominal import Simulation
    from petabkit.simulation.scenarios import Scenarios
    from petabkit.tables.read import TableSource
    from petabkit.tables.roles import ReadOptions

Progress = Callable[[str], None]
Stored = TypeVar("Stored", bound=Result)


def _quiet(status: str) -> None:
    pass


def simulate(problem: ProblemLike, *, progress: Progress | None = None) -> Simulation:
    """Simulate a problem at its nominal values; ``Problem.with_values`` gives it others."""
    problem = load(problem)
    from petabkit.simulation.nominal import simulate_problem

    return simulate_problem(problem, progress)


def simulate_model(
    model: PathLike,
    until: float,
    *,
    set: Mapping[str, float] | None = None,
    step: float | None = None,
    plot: PathLike | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Time courses of an SBML or Antimony file or a shipped model: ``time``, the states, then what rules compute.

    ``set`` changes parameters and initial values. ``plot`` names a figure to write (.png, .svg or .pdf).
    """
    sbml = read_model(model)
    from petabkit.simulation.timecourse import time_course, time_grid

    course = time_course(sbml, str(model), time_grid(until, step), set or {}, progress)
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
    progress: Progress | None = None,
) -> Scenarios:
    """Simulate a model under each named set of values, and compare the variables in ``watch`` (by default all)."""
    sbml = read_model(model)
    from petabkit.simulation.scenarios import run_scenarios

    return run_scenarios(sbml, str(model), until, settings, watch, progress)


def crosscheck(problem: ProblemLike, *, progress: Progress | None = None) -> Crosscheck:
    """Simulate a problem at its nominal values with AMICI and with libRoadRunner, and compare."""
    problem = load(problem)
    from petabkit.simulation.crosscheck import crosscheck_problem

    return crosscheck_problem(problem, progress)


def to_pypesto(problem: ProblemLike, *, jacobian: bool = True) -> pypesto.Problem:
    """The problem for pyPESTO. Its vector holds the estimated parameters, each on its scale (``x_scales``).

    With ``jacobian`` the objective is the negative log density of that vector, as a sampler needs. Without, it is
    PEtab's objective, which ``optimize`` minimises. They differ only where a prior of the linear value is on a log
    scale.
    """
    problem = load(problem)
    from petabkit.simulation.objective import pypesto_problem
    from petabkit.simulation.posterior import Posterior

    return pypesto_problem(Posterior(problem), jacobian)


def _deliver(result: Stored, out: PathLike | None, overwrite: bool, progress: Progress) -> Stored:
    if out is not None:
        result = folder.save(result, Path(out), overwrite)
        progress("Writing the report")
        write_report(result)
    for doubt in [*result.warnings, *([] if result.record.get("converged", True) else [result.verdict])]:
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
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Optimization:
    """Minimise PEtab's objective from many starts, the first of which is the nominal point unless ``nominal`` is off.

    The other arguments are as for ``fit``.
    """
    problem = load(problem)
    if out is not None:
        folder.require_writable(Path(out), overwrite)
    from petabkit.inference.optimize import run_optimize

    result = run_optimize(problem, starts, seed, workers, max_time, nominal, progress or _quiet)
    return _deliver(result, out, overwrite, progress or _quiet)


def fit(
    problem: ProblemLike,
    out: PathLike | None = None,
    *,
    seed: int = 0,
    chains: int = 4,
    ess: float = 400,
    max_time: float = 3600.0,
    workers: int | None = None,
    sampler: str = "adaptive",
    starts: int | None = None,
    steps: int = 100_000,
    burn_in: int | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Find the posterior's modes, then sample until R-hat is at most 1.01 and every ESS at least ``ess``.

    Args:
        out: a new or empty folder for the run and its report. With ``overwrite`` it may hold an earlier run.
        seed: fixes the draws, whatever the number of ``workers`` (by default, all cores).
        max_time: in seconds, not counting compilation and the report. A run that it ends keeps its draws.
        sampler: ``adaptive``, or ``pypesto`` for one chain of pyPESTO's stock sampler, of ``steps`` steps, of which
            ``burn_in`` (by default a tenth) are dropped. That one's intervals run narrow.
        starts: of the optimiser. By default 20, and up to 100 until three agree on the best value.
        progress: called with a line of status now and then; ``print`` will do.

    A run that did not converge is returned all the same, with a warning: look at ``Run.converged``.
    """
    problem = load(problem)
    if out is not None:
        folder.require_writable(Path(out), overwrite)
    from petabkit.inference.fit import Settings, run_fit

    settings = Settings(sampler, chains, ess, max_time, starts, steps, steps // 10 if burn_in is None else burn_in)
    return _deliver(run_fit(problem, settings, seed, workers, progress or _quiet), out, overwrite, progress or _quiet)


def write_report(run: Result | PathLike, path: PathLike | None = None) -> Path:
    """Write the report of a fit or an optimisation, by default as ``report.html`` in its folder."""
    result = run if isinstance(run, Result) else folder.open_folder(run)
    if path is None and result.path is None:
        raise InputError("This run has no folder, so say where to write the report.")
    from petabkit.report.run_report import write_run_report

    return write_run_report(result, Path(path) if path else Path(result.path or "") / folder.REPORT_FILE)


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
    from petabkit.inference.predict import run_predict
    from petabkit.problem.new_data import with_new_data

    problem = run.problem if data is None else with_new_data(run.problem, data, options)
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
