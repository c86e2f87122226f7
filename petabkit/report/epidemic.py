"""Figures of sensitivity indices, scenarios and rates."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.figure import Figure

from petabkit.report.style import BLUE, GREY, INK, ORANGE, date_axis, panels, shared_legend, shorten, styled

if TYPE_CHECKING:
    from petabkit.epi.rates import Rates

_MOST_BARS, _MOST_PANELS = 30, 24


@styled()
def sensitivity_figure(indices: Mapping[str, float]) -> Figure:
    """A tornado plot of the largest normalised sensitivity indices (elasticities), which come first."""
    shown = list(indices.items())[:_MOST_BARS]
    figure, (axes,) = panels(1, 1, 6.5, 0.7 + 0.27 * len(shown))
    values = [value for _, value in shown]
    bars = axes.barh(range(len(shown)), values, color=[ORANGE if value > 0 else BLUE for value in values])
    axes.bar_label(bars, [f"{value:.3g}" for value in values], padding=3)
    axes.set_yticks(range(len(shown)), [shorten(name, 34) for name, _ in shown])
    axes.axvline(0, color=INK, lw=0.8)
    reach = 1.3 * max(map(abs, values), default=1.0) or 1.0
    axes.set(xlabel="% change in R0 for a 1% rise in the parameter", xlim=(-reach, reach))
    axes.invert_yaxis()
    return figure


@styled()
def scenarios_figure(courses: pd.DataFrame) -> Figure:
    """A panel for each variable, and a line in it for each scenario."""
    count = min(courses.shape[1] - 2, _MOST_PANELS)
    figure, all_axes = panels(count, 2 if count == 4 else 3, *((4.9, 2.6) if count in (1, 2, 4) else (3.3, 2.3)))
    for column, axes in enumerate(all_axes, 2):
        for label, course in courses.groupby(courses.iloc[:, 0], sort=False):
            # Matplotlib leaves a label that begins with _ out of the legend, hence the space.
            axes.plot(course["time"], course.iloc[:, column], label=" " + shorten(str(label)))
        axes.set(title=shorten(courses.columns[column]), xlabel="time")
    shared_legend(figure)
    return figure


@styled()
def rates_figure(rates: Rates) -> Figure:
    curves = []
    if rates.vaccination is not None:
        curves.append((rates.vaccination, "rate", "Vaccinated per head and day", rates.vaccination_rate))
    if rates.mortality is not None:
        curves.append((rates.mortality, "active", "Active cases", None))
        curves.append((rates.mortality, "deaths", "Deaths a day", None))
        curves.append((rates.mortality, "rate", "Deaths per active case and day", rates.mortality_rate))
    figure, all_axes = panels(len(curves), 3 if len(curves) == 3 else 2, 3.3 if len(curves) == 3 else 4.9)
    for axes, (table, column, title, overall) in zip(all_axes, curves, strict=True):
        axes.plot(table["date"], table[column], color=BLUE, lw=1, label="7-day mean")
        if overall is not None:
            axes.axhline(overall, color=GREY, ls="--", label="over the whole period")
        axes.set_title(title if overall is None else f"{title}: {overall:.3g}")
        date_axis(axes)
    shared_legend(figure)
    return figure
