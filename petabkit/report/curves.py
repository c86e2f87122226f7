"""Figures of curves over time."""

from __future__ import annotations

from typing import Any

import matplotlib.dates
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petabkit.problem.definition import Problem
from petabkit.report.fonts import drawable
from petabkit.report.style import BLUE, GREY, INK, ORANGE, date_axis, log_axis, panels, shared_legend, shorten, styled

MOST_PANELS = 36  # in one figure; more would be slow to draw and too small to read
_FAN = 5


def site_title(problem: Problem, experiment: str) -> str:
    """Blank if there is only one."""
    return drawable(shorten(problem.experiment_label(experiment)), experiment) if len(problem.experiments) > 1 else ""


def _title(problem: Problem, experiment: str, variable: str) -> str:
    name, _, variant = variable.partition("[")
    label = drawable(shorten((problem.observables[name].name if name in problem.observables else "") or name), name)
    return "\n".join(
        filter(None, (shorten(f"{label} [{variant}") if variant else label, site_title(problem, experiment)))
    )


@styled()
def bands_figure(problem: Problem, bands: pd.DataFrame, fitted: pd.DataFrame, held_out: pd.DataFrame | None) -> Figure:
    """A panel for each curve of ``bands``, with the measurements of ``at_measurements`` on it."""
    groups = list(bands.groupby(["variable", "experiment"], sort=False))[:MOST_PANELS]
    wide = len(groups) in (1, 2, 4)
    figure, all_axes = panels(len(groups), 2 if wide else 3, *((4.9, 3.0) if wide else (3.3, 2.6)))
    x = "date" if "date" in bands else "time"
    for axes, ((variable, experiment), band) in zip(all_axes, groups, strict=True):
        has_spread = (band["latent_upper"] > band["latent_lower"]).any()
        for kind, is_shown, alpha, label in (
            ("with_noise", band["with_noise_lower"].notna().any(), 0.13, "new measurement, 95%"),
            ("latent", has_spread, 0.4, "latent curve, 95%"),
        ):
            if is_shown:
                lower, upper = band[f"{kind}_lower"], band[f"{kind}_upper"]
                axes.fill_between(band[x], lower, upper, color=BLUE, alpha=alpha, lw=0, label=label)
        axes.plot(band[x], band["latent_median"], color=BLUE, label="median" if has_spread else "model")
        for table, label, style in (
            (fitted, "fitted data", {"color": INK}),
            (held_out, "held-out data", {"color": ORANGE, "marker": "D"}),
        ):
            if table is not None:
                points = table[(table["experiment"] == experiment) & (table["variable"] == variable)]
                _draw_points(axes, points, band, x, label, style)
        observable = problem.observables.get(str(variable).partition("[")[0])
        is_sum = observable and observable.id in problem.interval_observables
        if observable and observable.transformation != "lin" and (band["latent_median"] > 0).any():
            log_axis(axes.yaxis)
        elif is_sum and _fans_out(band):
            axes.set_yscale("symlog", linthresh=1, linscale=0.3)
            axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.set_title(_title(problem, str(experiment), str(variable)))
        date_axis(axes) if x == "date" else axes.set_xlabel("end of the interval" if is_sum else "time")
    shared_legend(figure)
    return figure


def _fans_out(band: pd.DataFrame) -> bool:
    """Whether a forecast of counts would flatten the data on a linear axis."""
    return bool(band["latent_upper"].max() > _FAN * max(band["latent_median"].max(), _FAN))


def _draw_points(
    axes: Any, points: pd.DataFrame, band: pd.DataFrame, x: str, label: str, style: dict[str, str]
) -> None:
    """Steady-state measurements stand at the right edge, beside their own band."""
    steady = np.isinf(points["time"])
    shown = points[~steady & (points["time"] <= band["time"].max())]
    if len(shown):
        axes.scatter(shown[x], shown["observed"], s=16 if len(shown) < 60 else 6, zorder=3, label=label, **style)
    if steady.any():
        edge = [band[x].iloc[-1]] * int(steady.sum())
        axes.scatter(
            edge, points["observed"][steady], marker=">", color=style["color"], zorder=3, label="steady-state data"
        )
        axes.scatter(edge, points["latent_median"][steady], marker="_", s=150, color=BLUE, label="steady state")


@styled()
def over_time_figure(
    problem: Problem, bands: pd.DataFrame, label: str, threshold: float | None = None, is_shared: bool = False
) -> Figure:
    """One variable, with a panel for each experiment on the same scale, or one for all if it ``is_shared``."""
    groups = list(bands.groupby("experiment", sort=False))[: 1 if is_shared else MOST_PANELS]
    size = (6.5, 2.8) if len(groups) == 1 else (4.9, 2.6) if len(groups) in (2, 4) else (3.3, 2.3)
    figure, all_axes = panels(len(groups), 2 if len(groups) == 4 else 3, *size)
    values = np.append(pd.concat(band for _, band in groups).filter(like="latent_"), [0.0, threshold or 0.0])
    low, high = values[np.isfinite(values)].min(), values[np.isfinite(values)].max()
    for axes, (experiment, band) in zip(all_axes, groups, strict=True):
        x, origin = band["time"], problem.time_origin
        x = x if origin is None else matplotlib.dates.date2num(origin) + x  # with the time of day, unlike ``date``
        if (band["latent_upper"] > band["latent_lower"]).any():
            axes.fill_between(x, band["latent_lower"], band["latent_upper"], color=BLUE, alpha=0.3, lw=0)
        axes.plot(x, band["latent_median"], color=BLUE)
        if threshold is not None:
            axes.axhline(threshold, color=GREY, lw=1, ls="--")
        title = "All sites" if is_shared else site_title(problem, str(experiment))
        axes.set(title=title, ylabel=shorten(label, 30), ylim=(1.06 * low, 1.06 * high or 1.0))
        axes.set_xlabel("time") if origin is None else date_axis(axes)
    return figure


@styled()
def course_figure(course: pd.DataFrame) -> Figure:
    """A panel for each column beside ``time``."""
    names = list(course.columns[1:])[:MOST_PANELS]
    figure, all_axes = panels(len(names), 2 if len(names) == 4 else 3, height=2.1)
    for axes, name in zip(all_axes, names, strict=True):
        values = course[name].to_numpy()
        constant = np.allclose(values, values[0], rtol=1e-9, atol=0)  # but for the solver's rounding
        axes.plot(course["time"], np.full_like(values, values[0]) if constant else values, color=BLUE)
        axes.set(title=shorten(name), xlabel="time")
    return figure
