"""Excess deaths from a register or a cumulative series, and the proportion of them that was reported."""

from __future__ import annotations

import datetime as dt
import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from petabkit.errors import InputError, warn
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions
from petabkit.tables.series.registers import read_cumulative_excess, read_death_series, read_register

Day = str | dt.date


@dataclass(frozen=True, eq=False)
class Excess:
    """Excess deaths by day, and their totals over a period.

    Attributes:
        daily: ``date``, for a register ``observed`` and ``baseline``, then ``excess``, ``smoothed`` and any
            ``reported``. It covers all days after the baseline, not only the period.
        series: ``date`` and ``deaths``: whole counts over the period, not below 0, for ``deaths_problem``.
        start: the period's first day.
        end: its last day.
        total: from a register, the smoothed excess of the days on which it is positive, so that noise alone makes it
            positive; from a cumulative series, ``net``.
        net: the smoothed excess of all the period's days, negative ones included.
        reported: the reported deaths of the period. This and the next two are NaN if none were given.
        reporting_fraction: ``reported`` over ``total``.
        correlation: Spearman's, between the rounded smoothed excess and the reported deaths of each day.
    """

    daily: pd.DataFrame
    series: pd.DataFrame
    start: dt.date
    end: dt.date
    total: float
    net: float
    reported: float = math.nan
    reporting_fraction: float = math.nan
    correlation: float = math.nan

    @property
    def totals(self) -> dict[str, Any]:
        """Everything but the tables."""
        return {name: value for name, value in vars(self).items() if not isinstance(value, pd.DataFrame)}


def _baseline_days(baseline: str | int) -> tuple[pd.Timestamp, pd.Timestamp]:
    text = str(baseline).strip()
    if match := re.fullmatch(r"([12]\d{3})(?:\s*(?:-|–|\.\.)\s*([12]\d{3}))?", text):
        return pd.Timestamp(int(match[1]), 1, 1), pd.Timestamp(int(match[2] or match[1]), 12, 31)
    if text.count("..") != 1:
        raise InputError(f"--baseline takes years like 2015-2019, or days like 2018-03-01..2020-02-29; not {text!r}.")
    first, last = (pd.Timestamp(parse_date(part.strip(), "--baseline")) for part in text.split(".."))
    return first, last


def _against_baseline(observed: pd.Series, baseline: str | int) -> pd.DataFrame:
    """The days after the baseline. Each is set against the baseline's mean day in the same month of the year."""
    first, last = _baseline_days(baseline)
    usual, later = observed[first:last], observed[last + pd.Timedelta(days=1) :]
    span = f"The register runs from {observed.index[0]:%Y-%m-%d} to {observed.index[-1]:%Y-%m-%d}."
    if usual.empty or later.empty:
        raise InputError(f"--baseline {baseline} needs days within it and days after it. {span}")
    if (usual.index[0] - first).days > 31:
        warn(f"The baseline is shorter than asked for. {span}")
    by_month = usual.groupby([usual.index.year, usual.index.month]).sum()
    if len(empty := by_month.index[by_month == 0]) and by_month.median() >= 10:
        warn(
            f"The baseline has no deaths in {len(empty)} months, first {empty[0][0]}-{empty[0][1]:02}. "
            "It is too low if their records are missing."
        )
    expected = usual.groupby(usual.index.month).mean().reindex(later.index.month).to_numpy()
    return pd.DataFrame({"observed": later, "baseline": expected, "excess": later - expected})


def deaths_excess(
    deaths: TableSource,
    baseline: str | int | None = None,
    *,
    cumulative: bool = False,
    start: Day | None = None,
    end: Day | None = None,
    reported: TableSource | None = None,
    smoothing: int = 7,
    weeks: str | None = None,
    options: ReadOptions | None = None,
) -> Excess:
    """Excess deaths by day and in total, and the reporting fraction, as in McCabe et al. (2023).

    The baseline is the mean day of each calendar month, without a trend. No interval is given: the choice of baseline
    usually matters more than chance.

    Args:
        deaths: a register of all deaths or burials, as counts by date and perhaps site, or as a row for each death.
        baseline: the ordinary years, as ``"2015-2019"`` or ``2019``, or days, as ``"2018-03-01..2020-02-29"``.
        cumulative: ``deaths`` is instead the running total of an excess that is known already. It takes no baseline.
        start: the first day to add up. By default the first after the baseline that has a moving mean.
        end: the last day to add up. By default the last that has a moving mean.
        reported: the deaths that were attributed to the epidemic, by date, for the reporting fraction.
        smoothing: the days of the centred moving mean; an odd number.
        weeks: whether the dates of a weekly register are each week's ``last`` day or its ``first``. By default the
            last, unless the header says "start".
        options: how to read ``deaths``, where it does not say so itself. Only its date order applies to ``reported``.

    Returns:
        The daily table, the series to fit and the totals.

    Raises:
        InputError: a table or date cannot be read, both or neither of ``baseline`` and ``cumulative`` are given,
            ``smoothing`` is not odd and positive, the baseline lacks a month of the period, or the period has no days.
    """
    if cumulative == (baseline is not None):
        raise InputError(
            "Give --baseline for a register, as in 2015-2019, or --cumulative for a running total of excess."
        )
    if smoothing < 1 or smoothing % 2 == 0:
        raise InputError(f"--smoothing must be an odd number of days, not {smoothing}.")
    if baseline is None:
        daily = read_cumulative_excess(deaths, options).to_frame("excess")
    else:
        daily = _against_baseline(read_register(deaths, weeks, options), baseline)
    daily["smoothed"] = daily["excess"].rolling(smoothing, center=True).mean().round(9)
    if reported is not None:
        order = ReadOptions(date_order=options.date_order if options else None)
        series = read_death_series(reported, options=order, gaps="They count as 0.")
        daily["reported"] = series.by_day().reindex(daily.index)
        daily.loc[: series.counts.index[-1], "reported"] = daily["reported"].fillna(0.0)
    period = _period(daily, start, end)
    positive, net = period["smoothed"].clip(lower=0), float(period["smoothed"].sum())
    total, counts = (net, np.floor(positive)) if cumulative else (float(positive.sum()), positive.round())
    return Excess(
        daily.reset_index(names="date"),
        counts.rename("deaths").rename_axis("date").reset_index(),
        period.index[0].date(),
        period.index[-1].date(),
        total,
        net,
        *(() if reported is None else _reporting(period, total)),
    )


def _period(daily: pd.DataFrame, start: Day | None, end: Day | None) -> pd.DataFrame:
    unknown = daily.index[daily["baseline" if "baseline" in daily else "excess"].isna()]
    known = daily["smoothed"].dropna().index
    if known.empty:
        raise InputError("There are too few days with a baseline for the moving mean. Lower --smoothing.")
    first = known[0] if start is None else pd.Timestamp(parse_date(start, "--start"))
    last = known[-1] if end is None else pd.Timestamp(parse_date(end, "--end"))
    if len(lacking := unknown[((unknown >= first) | (start is None)) & ((unknown <= last) | (end is None))]):
        raise InputError(f"The baseline has no day in {lacking[0]:%B}. Widen it, or narrow --start and --end.")
    span = f"The smoothed excess runs from {known[0]:%Y-%m-%d} to {known[-1]:%Y-%m-%d}"
    if (period := daily[first:last].dropna(subset="smoothed")).empty:
        raise InputError(f"{span}, and none of that is between --start and --end.")
    if first < known[0] or last > known[-1]:
        warn(f"{span}, so the totals stop there.")
    return period


def _reporting(period: pd.DataFrame, total: float) -> tuple[float, float, float]:
    known = period.dropna(subset="reported")
    if len(known) < len(period):
        warn(f"The reported deaths end {len(period) - len(known)} days before the period, so the fraction is too low.")
    reported = float(known["reported"].sum())
    if total <= 0 or reported > total:
        warn(f"More deaths were reported ({reported:,.0f}) than there is excess ({total:,.0f}). Check the baseline.")
    ranks = known[["smoothed", "reported"]].round().rank()
    correlation = ranks.corr().iloc[0, 1] if len(known) > 2 else math.nan
    return reported, reported / total if total > 0 else math.nan, float(correlation)
