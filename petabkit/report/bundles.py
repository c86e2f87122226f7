"""Results as a folder of tables and figures. Matplotlib is imported only when one is written."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from petabkit.files import PathLike, require_free, write_file
from petabkit.tables.write import write_table

if TYPE_CHECKING:
    from petabkit.epi.deaths.excess import Excess
    from petabkit.epi.rates import Rates
    from petabkit.epi.serology.cohort import CohortAnalysis
    from petabkit.epi.serology.compare import SeroComparison
    from petabkit.epi.serology.exposure import Exposure
    from petabkit.epi.serology.households.analysis import HouseholdAnalysis
    from petabkit.epi.threshold.analysis import ReproductionNumber
    from petabkit.inference.assessment.calibration import Recovery
    from petabkit.inference.assessment.comparison import Comparison
    from petabkit.inference.prediction.predict import Prediction
    from petabkit.problem.definition import Problem
    from petabkit.simulation.scenarios import Scenarios

_LINES = 40  # single curves from the priors, which show shapes that a band hides


def checked_folder(out: PathLike | None) -> Path | None:
    """Call this before the work, so that a folder in use is refused at once."""
    if out is not None:
        require_free(Path(out))
    return None if out is None else Path(out)


def _write_tables(out: Path, **tables: pd.DataFrame | None) -> None:
    for name, table in tables.items():
        if table is not None:
            write_table(table, out / f"{name}.tsv")


def write_prediction(prediction: Prediction, out: Path, is_prior: bool = False) -> None:
    """The figures take longer than the simulations, so they are drawn side by side, the largest first."""
    from petabkit.inference.execution.workers import side_by_side
    from petabkit.report import assessment, curves, style
    from petabkit.report.quantities import quantities_figure

    problem, scores = prediction.problem, prediction.scores
    quantities, draws = prediction.quantities, prediction.quantity_draws

    def write_tables() -> None:
        _write_tables(out, bands=prediction.bands, scores=scores, skill=prediction.skill, quantities=quantities)
        if prediction.hub is not None:
            write_table(prediction.hub, out / "hub.csv")

    def draw_bands(kind: str, bands: pd.DataFrame) -> None:
        if kind == "derived":
            return style.save(curves.over_time_figure(problem, bands, "R(t)", 1.0), out / "rt.png")
        has_lines = is_prior and kind == "observable"
        lines = prediction.trajectories(bands["variable"].unique().tolist(), draws=_LINES) if has_lines else None
        style.save(curves.bands_figure(problem, bands, prediction.fitted, scores, lines), out / f"{kind}s.png")

    jobs: list[Callable[[], None]] = [
        partial(draw_bands, *item) for item in list(prediction.bands.groupby("kind"))[::-1]
    ]
    if quantities is not None and draws is not None:
        jobs.append(lambda: style.save(quantities_figure(problem, quantities, draws), out / "quantities.png"))
    if scores is not None and scores["time"].min() < math.inf:
        jobs.append(lambda: style.save(assessment.scores_figure(scores), out / "scores.png"))
    side_by_side(*jobs, write_tables)


def write_synthetic(problem: Problem, out: Path) -> None:
    from petabkit.report import against_data, style
    from petabkit.simulation.nominal import nominal_values

    style.save(against_data.fit_figure(problem, nominal_values(problem)[None]), out / "synthetic.png")


def write_model_comparison(result: Comparison, out: Path) -> None:
    from petabkit.report import assessment, style

    _write_tables(out, models=result.models, pointwise=result.pointwise)
    style.save(assessment.comparison_figure(result.models), out / "models.png")


def write_recovery(result: Recovery, out: Path) -> None:
    from petabkit.report import assessment, style

    _write_tables(out, summary=result.summary, fits=result.fits)
    write_file(out / "verdict.txt", "".join(f"{text}\n" for text in (result.verdict, *result.warnings)))
    if result.summary["p_value"].count():
        style.save(assessment.recovery_figure(result), out / "recovery.png")
        style.save(assessment.ranks_figure(result), out / "ranks.png")


def write_cohort(analysis: CohortAnalysis, out: Path) -> None:
    from petabkit.report import intervals, style

    _write_tables(out, **analysis.tables())
    style.save(intervals.prevalence_figure(analysis.prevalence), out / "prevalence.png")


def write_r0(result: ReproductionNumber, out: Path) -> None:
    from petabkit.report import epidemic, style

    indices = pd.DataFrame(list(result.sensitivity.items()), columns=["parameter", "index"])
    _write_tables(out, sensitivity=indices, flows=result.flows, posterior=result.posterior, best=result.best)
    for name in ("new_infections", "transitions", "next_generation"):
        write_table(getattr(result, name).reset_index(names="into \\ from"), out / f"{name}.tsv")
    style.save(epidemic.sensitivity_figure(result.sensitivity), out / "sensitivity.png")


def write_scenarios(result: Scenarios, out: Path) -> None:
    from petabkit.report import epidemic, style

    _write_tables(out, scenarios=result.summary, courses=result.courses)
    style.save(epidemic.scenarios_figure(result.courses), out / "scenarios.png")


def write_rates(result: Rates, out: Path) -> None:
    from petabkit.report import epidemic, style

    _write_tables(out, vaccination=result.vaccination, mortality=result.mortality)
    style.save(epidemic.rates_figure(result), out / "rates.png")


def write_exposure(result: Exposure, out: Path) -> None:
    from petabkit.report import serology, style

    _write_tables(out, exposure=result.curves, summary=result.summary)
    style.save(serology.exposure_figure(result), out / "exposure.png")


def write_excess(result: Excess, out: Path) -> None:
    from petabkit.report import excess, style

    _write_tables(out, excess=result.daily, deaths=result.series, summary=pd.DataFrame([result.totals]))
    style.save(excess.excess_figure(result), out / "excess.png")


def write_comparison(result: SeroComparison, out: Path, site: str = "") -> None:
    """``site`` is the one that was read, where the problem has several."""
    from petabkit.report import deaths, style

    for name in ("curves", "surveys", "scan", "attack_rates"):
        if len(table := getattr(result, name)):
            write_table(table.assign(site=site) if site else table, out / f"{name}.tsv")
    style.save(deaths.comparison_figure(result, site), out / "seroprevalence.png")
    if len(result.scan) > 1:
        style.save(deaths.heat_map_figure(result), out / "heat_map.png")
    if len(result.attack_rates):
        style.save(deaths.attack_figure(result.attack_rates), out / "attack_rates.png")


def write_households(result: HouseholdAnalysis, out: Path) -> None:
    from petabkit.report import serology, style

    _write_tables(out, **result.tables())
    style.save(serology.risk_figure(result.risk), out / "risk.png")
    if result.groups is not None:
        style.save(serology.groups_figure(result.groups, result.sex_differences), out / "groups.png")
