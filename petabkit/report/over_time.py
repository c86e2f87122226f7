"""The part of a report that shows R(t) and the parameters that change with time."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from petabkit._types import Array
from petabkit.epi.threshold.effective import Reproduction
from petabkit.epi.threshold.over_time import courses, transmission
from petabkit.inference.diagnostics.convergence import spread
from petabkit.inference.prediction.bands import first_time
from petabkit.inference.prediction.derived import StartValues
from petabkit.problem.definition import Problem
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME, names_in
from petabkit.problem.model.marks import marks
from petabkit.problem.model.operators import Comparison
from petabkit.report.curves import MOST_PANELS, over_time_figure
from petabkit.report.page import Page

_TIMES = 150
_MOST_STEPS = 200  # more would lie only a pixel or two apart
_BESIDE = 1e-6  # of the span: how far before and after a step the curves are read
_SIMULATIONS, _LEAST_DRAWS = 200, 100  # for R(t) alone, over all sites; it is an extra, and must not hold up a fit
_MOST_LISTED = 24


def over_time_section(page: Page, problem: Problem, draws: Array) -> None:
    """Nothing, for a model that has neither."""
    equations = equations_of(problem.sbml)
    varied = {name: mark.get("of", name) for name, mark in marks(equations.model, "varied").items()}
    model, doubt = transmission(problem)
    if not (varied or model or doubt):
        return
    page.heading(" and ".join(["Parameters over time"] * bool(varied) + ["R(t)"] * bool(model or doubt)))
    measured = set(problem.measurements.values["experimentId"])
    experiments = [name for name in problem.experiments if name in measured]
    draws = draws if varied else spread(draws, max(_LEAST_DRAWS, _SIMULATIONS // len(experiments)))
    try:
        grids = {name: _grid(problem, name, draws) for name in experiments[:MOST_PANELS] if varied or model}
        found = courses(problem, draws, grids, list(varied))
    except Exception as error:  # whatever a model's formulas do here, the fit and the rest of its report stand
        page.box("doubt", f"The curves could not be drawn. {error}")
        return
    if found.bands is not None:
        of_draws = f"The lines are medians and the bands central 95% intervals, of {len(draws)} draws."
        some = f" These are the first {MOST_PANELS} of {len(experiments)} sites." * (len(experiments) > MOST_PANELS)
        page.text(f"{of_draws if len(draws) > 1 else 'These are at the best fit.'}{some}")
        for name, bands in found.bands.groupby("variable", sort=False):
            if found.model and name == found.rt:
                page.text(_explanation(found.model))
                page.figure(over_time_figure(problem, bands, "R(t)", 1.0), "The effective reproduction number")
            else:
                label = varied[str(name)]
                figure = over_time_figure(problem, bands, label, is_shared=_is_shared(bands))
                page.figure(figure, f"{label} over time")
    if found.doubt:
        page.box("note", found.doubt)


def _explanation(model: Reproduction) -> str:
    more = len(model.infected) - _MOST_LISTED
    listed = ", ".join(model.infected[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")
    return (
        "R(t) is the number of infections that one infection would cause if the rates and the susceptible stayed as "
        f"they are at time t, by the next-generation method. The compartments taken as infected are: {listed}."
        + " It is that of the most transmissible strain, or separate population, that has infections at the time."
        * (len(model.strains) > 1)
        + " Each step of the cycle, as from host to vector and from vector to host, counts as one generation."
        * model.alternates
    )


def _is_shared(bands: pd.DataFrame) -> bool:
    """Whether several sites all have the same curve."""
    first, *others = (part.filter(regex="^(time|latent_)").to_numpy() for _, part in bands.groupby("experiment"))
    return bool(others) and all(np.array_equal(item, first, equal_nan=True) for item in others)


def _grid(problem: Problem, experiment: str, draws: Array) -> Array:
    """To the last measurement of any site, with a time on each side of every step, so that it is drawn upright."""
    start, times = first_time(problem, experiment), problem.measurements.values["time"]
    end = max(filter(math.isfinite, times), default=start)
    end = end if end > start else start + 1
    steps = _step_times(problem.without_aliases(), experiment, np.median(draws, axis=0))
    steps = steps[(steps > start) & (steps <= end)]
    if len(steps) > _MOST_STEPS:
        return np.linspace(start, end, 2 * _MOST_STEPS)
    beside = np.add.outer(steps, np.array([-_BESIDE, _BESIDE]) * (end - start)).ravel()
    return np.unique([*np.linspace(start, end, _TIMES), *beside[(beside > start) & (beside < end)]])


def _step_times(problem: Problem, experiment: str, point: Array) -> Array:
    """The starts of periods, and the constants with which rules, rates and events compare the time."""
    equations, values = equations_of(problem.sbml), StartValues(problem, experiment, point)
    formulas = [*map(equations.formula, filter(equations.is_computed, equations.ids)), *equations.triggers]
    sides = {item.args for formula in formulas for item in formula.atoms(Comparison) if TIME in item.args}
    moments = {side for pair in sides for side in pair if names_in(side) <= set(equations.constants)}
    return np.unique([*map(values.evaluate, moments), *(period.start for period in problem.experiments[experiment])])
