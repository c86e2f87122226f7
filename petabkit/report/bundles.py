"""Results as a folder of tables and figures. Matplotlib is imported only when one is written."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from petabkit.files import PathLike, require_free
from petabkit.tables.write import write_table

if TYPE_CHECKING:
    from petabkit.epi.deaths.excess import Excess
    from petabkit.epi.rates import Rates
    from petabkit.epi.serology.cohort import CohortAnalysis
    from petabkit.epi.serology.compare import SeroComparison
    from petabkit.epi.serology.exposure import Exposure
    from petabkit.epi.serology.households.analysis import HouseholdAnalysis
    from petabkit.epi.threshold.analysis import ReproductionNumber
    from petabkit.inference.prediction.predict import Prediction
    from petabkit.simulation.scenarios import Scenarios


def checked_folder(out: PathLike | None) -> Path | None:
    """Call this before the work, so that a folder in use is refused at once."""
    if out is not None:
        require_free(Path(out))
    return None if out is None else Path(out)


def _write_tables(out: Path, **tables: pd.DataFrame | None) -> None:
    for name, table in tables.items():
        if table is not None:
            write_table(table, out / f"{name}.tsv")


def write_prediction(prediction: Prediction, out: Path) -> None:
    from petabkit.report import curves, style

    _write_tables(out, bands=prediction.bands, scores=prediction.scores)
    for kind, bands in prediction.bands.groupby("kind"):
        if kind == "derived":
            style.save(curves.over_time_figure(prediction.problem, bands, "R(t)", 1.0), out / "rt.png")
        else:
            figure = curves.bands_figure(prediction.problem, bands, prediction.fitted, prediction.scores)
            style.save(figure, out / f"{kind}s.png")


def write_cohort(analysis: CohortAnalysis, out: Path) -> None:
    from petabkit.report import intervals, style

    _write_tables(out, **analysis.tables())
    style.save(intervals.prevalence_figure(analysis.prevalence), out / "prevalence.png")


def write_r0(result: ReproductionNumber, out: Path) -> None:
    from petabkit.report import epidemic, style

    indices = pd.DataFrame(list(result.sensitivity.items()), columns=["parameter", "index"])
    _write_tables(out, sensitivity=indices, flows=result.flows, posterior=result.posterior)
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
    from petabkit.report import deaths, style

    _write_tables(out, excess=result.daily, deaths=result.series, summary=pd.DataFrame([result.totals]))
    style.save(deaths.excess_figure(result), out / "excess.png")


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
