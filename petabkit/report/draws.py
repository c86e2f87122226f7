"""Figures of parameter draws."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import every_nth
from petabkit.inference.optimization.profile import IDENTIFIED, THRESHOLD
from petabkit.problem.priors import ScaledPrior
from petabkit.problem.scales import from_scale, to_scale
from petabkit.report.style import BLUE, GREY, ORANGE, log_axis, panels, shared_legend, shorten, styled

MOST_PARAMETERS = 48
MOST_PAIRED = 8
# Draws are thinned to about these many, which show as much as all would.
_TO_CORRELATE, _TO_SCATTER, _TO_TRACE = 2000, 2500, 700


def _title(name: str, sites: Mapping[str, str], length: int) -> str:
    """``sites`` has the label of each parameter's site, where its id does not tell."""
    return "\n".join(filter(None, (shorten(name, length), sites.get(name))))


def _edges(values: Array, prior: ScaledPrior, count: int, margin: float) -> Array:
    """The edges of ``count`` histogram bins of equal width on the parameter's scale, as scaled values."""
    low, high = np.quantile(to_scale(values, prior.scale), [0.001, 0.999])
    pad = margin * (high - low) or 1e-3 * (abs(high) or 1.0)
    return np.linspace(max(low - pad, prior.lower), min(high + pad, prior.upper), count + 1)


@styled()
def marginals_figure(draws: pd.DataFrame, priors: list[ScaledPrior], sites: Mapping[str, str]) -> Figure:
    names = list(draws.columns)[:MOST_PARAMETERS]
    figure, all_axes = panels(len(names), 4, 2.5 if len(names) > 1 else 4, 1.9)
    for axes, name, prior in zip(all_axes, names, priors, strict=False):
        edges = _edges(draws[name].to_numpy(), prior, 45, 0.2)
        counts = np.histogram(to_scale(draws[name].to_numpy(), prior.scale), edges)[0]
        density = counts / len(draws) / np.diff(edges)
        axes.stairs(density, from_scale(edges, prior.scale), fill=True, color=BLUE, alpha=0.65, label="posterior")
        points = from_scale(np.linspace(edges[0], edges[-1], 202)[1:-1], prior.scale)
        axes.plot(points, [prior.scaled_density(float(point)) for point in points], color=ORANGE, label="prior")
        axes.set(title=_title(name, sites, 30), yticks=[])
        axes.spines["left"].set_visible(False)
        if prior.scale != "lin":
            log_axis(axes.xaxis)
    shared_legend(figure)
    return figure


def most_related(draws: pd.DataFrame) -> list[str]:
    """The parameters with the strongest Spearman rank correlations, in their own order."""
    thinned = every_nth(draws, _TO_CORRELATE)
    correlations = thinned.corr("spearman").fillna(0.0).abs() - np.eye(draws.shape[1])
    chosen = set(correlations.max().nlargest(MOST_PAIRED).index)
    return [name for name in draws.columns if name in chosen]


@styled()
def pairs_figure(draws: pd.DataFrame, priors: dict[str, ScaledPrior], sites: Mapping[str, str]) -> Figure:
    names, size = list(draws.columns), draws.shape[1] - 1
    shown = every_nth(draws, _TO_SCATTER)
    side = min(9.8, max(3.5, 2.0 * size))
    figure = Figure(figsize=(side, side))
    margin = (0.95 if sites else 0.8) / side
    grid = figure.add_gridspec(size, size, left=margin, bottom=margin, right=0.99, top=0.99, wspace=0.1, hspace=0.1)
    for row, column in zip(*np.tril_indices(size), strict=True):
        axes = figure.add_subplot(grid[int(row), int(column)])
        axes.plot(shown[names[column]], shown[names[row + 1]], ".", ms=2, alpha=0.25, mew=0, color=BLUE)
        for axis, name, is_outer in (
            (axes.xaxis, names[column], row == size - 1),
            (axes.yaxis, names[row + 1], column == 0),
        ):
            if priors[name].scale != "lin":
                log_axis(axis)
            axis.set_minor_locator(NullLocator())
            axis.set_label_text(_title(name, sites, 18) if is_outer else "", fontsize=8)
            axis.set_tick_params(label1On=bool(is_outer), labelsize=7, labelrotation=45 if axis is axes.xaxis else 0)
    return figure


@styled()
def traces_figure(chains: Array, names: list[str], priors: list[ScaledPrior], sites: Mapping[str, str]) -> Figure:
    names = names[:MOST_PARAMETERS]
    figure, all_axes = panels(len(names), 2, 4.9, 1.35)
    steps = np.arange(0, chains.shape[1], max(1, chains.shape[1] // _TO_TRACE))
    for index, (axes, name, prior) in enumerate(zip(all_axes, names, priors, strict=False)):
        axes.plot(steps, chains[:, steps, index].T, lw=0.4, alpha=0.7)
        axes.set_title(shorten(name), loc="left")
        axes.set_title(sites.get(name, ""), loc="right")
        if prior.scale != "lin":
            log_axis(axes.yaxis)
    figure.supxlabel("draw (a colour for each chain)", fontsize=9)
    return figure


@styled()
def profiles_figure(
    profiles: pd.DataFrame, intervals: pd.DataFrame, scales: dict[str, str], sites: Mapping[str, str]
) -> Figure:
    groups, verdicts = list(profiles.groupby("parameter", sort=False)), intervals.set_index("parameter")["verdict"]
    figure, all_axes = panels(len(groups[:MOST_PARAMETERS]), 3, 3.3 if len(groups) > 1 else 4.5, 2.0)
    for axes, (name, path) in zip(all_axes, groups, strict=False):
        colour = BLUE if verdicts[name] == IDENTIFIED else ORANGE
        axes.plot(path["value"], path["rise"], ".-", ms=3, lw=1, color=colour)
        axes.axhline(THRESHOLD, color=GREY, lw=1)
        lowest = min(-0.15, path["rise"].min())
        axes.set(title=f"{_title(str(name), sites, 30)}\n{verdicts[name]}", ylim=(lowest, 1.5 * THRESHOLD))
        if scales[str(name)] != "lin":
            log_axis(axes.xaxis)
    figure.supylabel("rise of the objective", fontsize=9)
    return figure


@styled()
def waterfall_figure(objectives: Array) -> Figure:
    figure, (axes,) = panels(1, 1, 6.0, 2.8)
    finite = np.sort(objectives[np.isfinite(objectives)])
    axes.plot(np.arange(1, len(finite) + 1), finite - finite[:1] + 1, "o-", ms=4, color=GREY, mfc=BLUE, mec=BLUE)
    axes.set(xlabel="start, best first", ylabel="objective above the best, plus 1")
    axes.update_datalim([(1, 10)])  # or rounding errors on a plateau would fill the panel
    log_axis(axes.yaxis)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure
