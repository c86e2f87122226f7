"""Figures of estimates with their intervals."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petabkit.report.curves import MOST_PANELS
from petabkit.report.style import BLUE, GREEN, GREY, INK, ORANGE, log_axis, panels, shorten, styled

_COLOURS = [INK, ORANGE, BLUE, GREEN, GREY]


@styled()
def prevalence_figure(prevalence: pd.DataFrame) -> Figure:
    """A panel for each cohort, from the table of ``sero_cohort``."""
    groups = list(prevalence.groupby("cohort", sort=False))[:MOST_PANELS]
    figure, all_axes = panels(len(groups), 2 if len(groups) == 4 else 3, height=2.1)
    for axes, (cohort, part) in zip(all_axes, groups, strict=True):
        places = np.arange(len(part))
        axes.vlines(places, 100 * part["lower"], 100 * part["upper"], color=BLUE)
        axes.plot(places, 100 * part["prevalence"], "o", color=BLUE, clip_on=False)
        axes.set_xticks(places, [shorten(name, 10) for name in part["round"]])
        axes.set(title=shorten(str(cohort)), xlabel="round", ylabel="prevalence, %", xlim=(-0.5, len(part) - 0.5))
        axes.set_ylim(0, 105 * prevalence["upper"].max())
    return figure


@styled()
def sources_figure(table: pd.DataFrame) -> Figure:
    """A forest plot for each ``parameter``, with each ``source``'s ``median``, ``lower`` and ``upper``."""
    groups, sources = list(table.groupby("parameter", sort=False)), list(dict.fromkeys(table["source"]))
    figure, all_axes = panels(len(groups), 3 if len(groups) in (5, 6, 9) else 4, 2.45, 1.35)
    for axes, (name, part) in zip(all_axes, groups, strict=True):
        for item in part.itertuples():
            place = sources.index(item.source)
            axes.plot([item.lower, item.upper], [-place] * 2, color=_COLOURS[place], lw=2, label=item.source)
            axes.plot(item.median, -place, "o", color=_COLOURS[place])
        axes.set(title=str(name), yticks=[], ylim=(0.4 - len(sources), 0.6))
        axes.spines["left"].set_visible(False)
        if part["lower"].min() > 0 and part["upper"].max() > 10 * part["lower"].min():
            log_axis(axes.xaxis)
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=len(sources))
    return figure


def side_by_side(table: pd.DataFrame, heading: str) -> pd.DataFrame:
    """The table of ``sources_figure`` with a column for each source, and each estimate written with its interval."""
    texts = ["{:.3g} ({:.3g}, {:.3g})".format(*row) for row in table[["median", "lower", "upper"]].to_numpy()]
    wide = table.assign(text=texts).pivot(index="parameter", columns="source", values="text")
    return wide.loc[table["parameter"].unique(), table["source"].unique()].reset_index(names=heading)
