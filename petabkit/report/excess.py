"""The figure of excess deaths: the register with its baseline years, and the excess."""

from __future__ import annotations

import pandas as pd
from matplotlib.figure import Figure

from petabkit.epi.deaths.excess import Excess, excess_text, fraction_text
from petabkit.report.deaths import draw_excess, draw_reported
from petabkit.report.style import BLUE, GREY, ORANGE, date_axis, panels, shared_legend, styled

_MARGIN = pd.Timedelta(days=90)


@styled()
def excess_figure(result: Excess) -> Figure:
    start, end, years = pd.Timestamp(result.start), pd.Timestamp(result.end), result.baseline_years
    daily = result.daily[result.daily["date"] <= end + _MARGIN]
    figure, all_axes = panels(1 + ("baseline" in daily), 1, 8.0, 2.7)
    if "baseline" in daily:
        axes, days = all_axes[0], pd.concat([years, daily])
        axes.plot(days["date"], days["observed"], color=GREY, lw=0.8, label="register")
        axes.plot(days["date"], days["baseline"], color=ORANGE, lw=1.2, drawstyle="steps-mid", label="baseline")
        axes.axvspan(years["date"].min(), years["date"].max(), color=ORANGE, alpha=0.08, lw=0, label="baseline years")
        axes.axvspan(start, end, color=BLUE, alpha=0.07, lw=0)
        kind = "a trend" if result.method == "trend" else "each month's mean"
        axes.set(title=f"All deaths, against {kind}", ylabel="deaths a day")
        date_axis(axes)
    axes, daily = all_axes[-1], daily[daily["date"] >= start - _MARGIN]
    draw_excess(axes, daily)
    axes.axvspan(start, end, color=BLUE, alpha=0.07, lw=0, label="period")
    above = f"{result.total:,.0f} above the baseline; net " * (result.method == "mean")
    title = f"Excess in the period: {above}{excess_text(result)}"
    if "reported" in daily:
        draw_reported(axes, daily["date"], daily["reported"])
        title += f"\nReported: {result.reported:,.0f}" + f", or {fraction_text(result)}" * (result.total > 0)
    axes.set_title(title)
    shared_legend(figure)
    return figure
