"""Excess deaths from a register or a cumulative series, and the proportion of them that was reported."""

from __future__ import annotations

import datetime as dt
import math
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from petabkit.epi.deaths.baseline import MonthlyMean, Trend, middles
from petabkit.errors import InputError, choices, warn
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import Input, ReadOptions
from petabkit.tables.series.counts import read_deaths
from petabkit.tables.series.options import SeriesOptions, series_options

METHODS = ("mean", "trend")
_PAPER_BASELINE, _PAPER_PERIOD = "2015-2019", ("2020-03-01", "2020-12-31")
_NOTABLY_WIDER = 1.25
Day = str | dt.date


@dataclass(frozen=True, eq=False)
class Excess:
    """Excess deaths by day, and their totals over a period.

    Attributes:
        daily: ``date``, for a register ``observed`` and ``baseline``, then ``excess``, ``smoothed`` and any
            ``reported``. It covers all days after the baseline, not only the period. What is unknown is NaN.
        series: ``date`` and ``deaths``: whole counts over the period, not below 0, for ``deaths_problem``.
        start: the period's first day.
        end: its last day.
        total: by the ``mean`` method, the smoothed excess of the days on which it is positive, so that noise alone
            makes it positive. Otherwise ``net``.
        net: the excess of all the period's days, negative ones included. It is smoothed, except by ``trend``.
        reported: the reported deaths of the period. This and the next two are NaN if none were given.
        reporting_fraction: ``reported`` over ``total``.
        correlation: Spearman's, between the rounded smoothed excess and the reported deaths of each day.
        net_sd: the standard error of ``net``. It and the intervals are NaN for a cumulative series.
        net_lower: the lower end of the 95% interval of the excess.
        net_upper: its upper end.
        reporting_fraction_lower: ``reported`` over ``net_upper``, or over ``total`` if that is larger.
        reporting_fraction_upper: ``reported`` over ``net_lower``. It is infinite if there may be no excess.
        unknown_days: the days of the period that the register lacks. They are in none of the totals.
        method: ``mean``, ``trend``, or ``cumulative`` for an excess that was known already.
        baseline_years: ``date``, ``observed`` and ``baseline`` for the days of the baseline itself.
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
    net_sd: float = math.nan
    net_lower: float = math.nan
    net_upper: float = math.nan
    reporting_fraction_lower: float = math.nan
    reporting_fraction_upper: float = math.nan
    unknown_days: int = 0
    method: str = "mean"
    baseline_years: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def totals(self) -> dict[str, Any]:
        """Everything but the tables."""
        return {name: value for name, value in vars(self).items() if not isinstance(value, pd.DataFrame)}


def excess_text(result: Excess) -> str:
    ends = f" (95%: {round(result.net_lower):,} to {round(result.net_upper):,})" if result.net_sd >= 0 else ""
    return f"{round(result.net):,}{ends}"


def fraction_text(result: Excess) -> str:
    lower, upper = result.reporting_fraction_lower, result.reporting_fraction_upper
    ends = f" (95%: {lower:.1%} {'or more' if math.isinf(upper) else f'to {upper:.1%}'})" if lower >= 0 else ""
    return f"{result.reporting_fraction:.1%}{ends}"


def _baseline_days(baseline: str | int) -> tuple[pd.Timestamp, pd.Timestamp]:
    text = str(baseline).strip()
    if match := re.fullmatch(r"([12]\d{3})(?:\s*(?:-|–|\.\.)\s*([12]\d{3}))?", text):
        return pd.Timestamp(int(match[1]), 1, 1), pd.Timestamp(int(match[2] or match[1]), 12, 31)
    if text.count("..") != 1:
        raise InputError(f"--baseline takes years like 2015-2019, or days like 2018-03-01..2020-02-29; not {text!r}.")
    first, last = (pd.Timestamp(parse_date(part.strip(), "--baseline")) for part in text.split(".."))
    return first, last


def deaths_excess(
    deaths: TableSource,
    baseline: str | int | None = None,
    *,
    method: str = "mean",
    region: str | None = None,
    cumulative: bool = False,
    start: Day | None = None,
    end: Day | None = None,
    reported: TableSource | Input | None = None,
    smoothing: int = 7,
    weeks: str | None = None,
    options: ReadOptions | None = None,
) -> Excess:
    """Excess deaths by day and in total, and the reporting fraction, with 95% intervals.

    The intervals hold chance, not the choice of baseline, which often matters more.

    Args:
        deaths: a register of all deaths or burials: counts by day, week or month, or a row for each death.
        baseline: the ordinary years, as ``"2015-2019"`` or ``2019``, or days, as ``"2018-03-01..2020-02-29"``. For
            ``trend`` it is 2015 to 2019 by default.
        method: ``mean``, the mean day of each calendar month (McCabe et al. 2023); or ``trend``, a level for each week
            or month and a slope in the year (Karlinsky and Kobak 2021).
        region: the place to read from tables that have several, ``reported`` included.
        cumulative: ``deaths`` holds running totals: of the register, or without a baseline, of an excess that is known
            already.
        start: the first day to add up. By default the first after the baseline that has a moving mean. ``trend`` takes
            the weeks or months whose middle is in the period, and after a baseline up to 2019 it starts in March 2020.
        end: the last day to add up. By default the last that has a moving mean; but if ``trend`` starts in March 2020
            by default, the end of 2020.
        reported: the deaths that were attributed to the epidemic, by date, for the reporting fraction.
        smoothing: the days of the centred moving mean; an odd number.
        weeks: whether the dates of a weekly register are each week's ``last`` day or its ``first``. By default the
            last, unless the header says "start".
        options: how to read ``deaths``, where it does not say so itself; ``SeriesOptions`` can say more. Only the date
            order, the region and the rule for revisions apply to ``reported``, which can be an ``Input`` with its own.

    Returns:
        The daily table, the series to fit and the totals.

    Raises:
        InputError: a table or date cannot be read, ``mean`` has neither ``baseline`` nor ``cumulative``, ``smoothing``
            is not odd and positive, the baseline lacks a week or month of the period, or the period has no days.
    """
    if method not in METHODS:
        raise InputError(f"--method cannot be {method!r}. {choices(method, METHODS)}")
    if smoothing < 1 or smoothing % 2 == 0:
        raise InputError(f"--smoothing must be an odd number of days, not {smoothing}.")
    how = series_options(options, region=region, cumulative=cumulative, weeks=weeks)
    baseline = _PAPER_BASELINE if baseline is None and method == "trend" else baseline
    first, last = (
        None if day is None else pd.Timestamp(parse_date(day, flag))
        for day, flag in ((start, "--start"), (end, "--end"))
    )
    if baseline is not None:
        result = _from_register(
            read_deaths(deaths, how, register=True).calendar(), baseline, method, first, last, smoothing
        )
    elif how.cumulative:
        known = read_deaths(deaths, how, signed=True)
        if gaps := int((known.lengths - 1).sum()):
            warn(f"{known.source}: {gaps:,} days have no total. The change across each gap is spread evenly.")
        daily = _smoothed(known.by_day().to_frame("excess"), smoothing)
        period = _period(daily, first, last)
        net = float(period["smoothed"].sum())
        result = _result(daily, period, np.floor, net, net, method="cumulative")
    else:
        raise InputError(
            "Give --baseline for a register, as in 2015-2019, or --cumulative for a running total of excess."
        )
    if reported is None:
        return result
    shared = SeriesOptions(date_order=how.date_order, region=how.region, revisions=how.revisions)
    return _with_reported(result, read_deaths(reported, shared, prefix="--reported-").by_day())


def _from_register(
    days: pd.DataFrame,
    baseline: str | int,
    method: str,
    start: pd.Timestamp | None,
    end: pd.Timestamp | None,
    smoothing: int,
) -> Excess:
    first, last = _baseline_days(baseline)
    _check_baseline(days["share"], baseline, first, last)
    model = Trend(days, first, last) if method == "trend" else MonthlyMean(days, first, last)
    frame = pd.DataFrame({"observed": days["share"], "baseline": model.expected})
    later = frame[(frame.index > last) & ~model.usual]
    daily = _smoothed(later.assign(excess=later["observed"] - later["baseline"]), smoothing, isinstance(model, Trend))
    if isinstance(model, Trend):
        if start is None and last == pd.Timestamp("2019-12-31"):
            start, end = pd.Timestamp(_PAPER_PERIOD[0]), end or pd.Timestamp(_PAPER_PERIOD[1])
        period = _period(daily, start, end, middles(days.loc[daily.index]))
        total = net = float(period["excess"].sum())
    else:
        period = _period(daily, start, end)
        total, net = float(period["smoothed"].clip(lower=0).sum()), float(period["smoothed"].sum())
    spread = model.spread(period.index)
    if isinstance(model, Trend):
        _check_trend(model, period)
    else:
        _check_mean(days, first, last, period, spread.sd)
    lower, upper = spread.interval(net)
    more = {"net_sd": spread.sd, "net_lower": lower, "net_upper": upper, "method": method}
    return _result(daily, period, np.rint, total, net, **more, baseline_years=frame[model.usual].reset_index())


def _result(daily: pd.DataFrame, period: pd.DataFrame, whole: Any, total: float, net: float, **more: Any) -> Excess:
    first, last = period.index[0], period.index[-1]
    if unknown := (last - first).days + 1 - len(period):
        warn(f"The totals leave out the {unknown:,} days of the period that have no count.")
    series = whole(period["smoothed"].clip(lower=0)).rename("deaths").rename_axis("date").reset_index()
    return Excess(
        daily.reset_index(names="date"), series, first.date(), last.date(), total, net, **more, unknown_days=unknown
    )


def _smoothed(daily: pd.DataFrame, days: int, to_ends: bool = False) -> pd.DataFrame:
    """Beside an unknown day, the mean is of the known ones. Only ``to_ends`` is it so at the ends of the series."""
    window = daily["excess"].rolling(days, center=True, min_periods=1)
    is_whole = to_ends | (pd.Series(1.0, daily.index).rolling(days, center=True).sum() == days)
    return daily.assign(smoothed=window.mean().round(9).where(is_whole & daily["excess"].notna()))


def _check_baseline(observed: pd.Series, baseline: str | int, first: pd.Timestamp, last: pd.Timestamp) -> None:
    usual = observed[first:last].dropna()
    span = f"The register runs from {observed.index[0]:%Y-%m-%d} to {observed.index[-1]:%Y-%m-%d}."
    if usual.empty or observed.index[-1] <= last:
        raise InputError(f"--baseline {baseline} needs days within it and days after it. {span}")
    if (usual.index[0] - first).days > 31:
        warn(f"The baseline is shorter than asked for. {span}")
    by_month = usual.groupby([usual.index.year, usual.index.month]).sum()
    if len(empty := by_month.index[by_month == 0]) and by_month.median() >= 10:
        warn(
            f"The baseline has no deaths in {len(empty)} months, first {empty[0][0]}-{empty[0][1]:02}. "
            "It is too low if their records are missing."
        )


def _check_mean(days: pd.DataFrame, first: pd.Timestamp, last: pd.Timestamp, period: pd.DataFrame, sd: float) -> None:
    if math.isnan(sd):
        warn("The baseline has too few rows to show how much deaths vary, so the excess has no interval.")
    with suppress(InputError):  # one year shows no trend
        trend = Trend(days, first, last, by_month=True)
        shift = float((trend.expected[period.index] - period["baseline"]).sum())
        if trend.is_sloped and abs(shift) > max(sd, 1):
            warn(
                f"Deaths {'rise' if trend.slope > 0 else 'fall'} by about {abs(trend.slope):,.0f} a year over the "
                f"baseline. Allowing for that trend would {'lower' if shift > 0 else 'raise'} the excess by about "
                f"{abs(shift):,.0f}, which the interval does not cover. Give --method trend."
            )


def _check_trend(model: Trend, period: pd.DataFrame) -> None:
    if (widening := model.widening()) > _NOTABLY_WIDER:
        warn(
            f"In the baseline years, a {model.unit} above the trend tends to follow another. Karlinsky and Kobak's "
            f"interval takes them as independent; allowing for that would make it about {widening:.1f} times as wide."
        )
    if (period["baseline"] < 0).any():
        warn("The trend takes the baseline below 0. Use --method mean, or a shorter period.")
    leap = period["baseline"][(period.index.month == 2) & (period.index.day == 29)]
    if model.unit != "week" and len(leap):
        warn(f"The monthly baseline has no leap day, so the excess is too high by about {0.75 * leap.sum():,.0f}.")


def _period(
    daily: pd.DataFrame, start: pd.Timestamp | None, end: pd.Timestamp | None, dates: pd.Series | None = None
) -> pd.DataFrame:
    """The known days from ``start`` to ``end``. With ``dates``, a day counts as being on its one of these."""
    known = daily["smoothed"].dropna().index
    if known.empty:
        raise InputError("There are too few days with a baseline for the moving mean. Lower --smoothing.")
    dates = daily.index.to_series() if dates is None else dates
    wanted = daily[dates.between(start or dates.iloc[0], end or dates.iloc[-1])]
    if "baseline" in daily and len(lacking := wanted.index[wanted["baseline"].isna() & wanted["observed"].notna()]):
        raise InputError(
            f"The baseline has no day in {lacking[0]:%B} to set {lacking[0]:%Y-%m-%d} against. Widen it, or narrow "
            "--start and --end."
        )
    span = f"The excess is known from {known[0]:%Y-%m-%d} to {known[-1]:%Y-%m-%d}"
    if (period := wanted.dropna(subset="smoothed")).empty:
        asked = " to ".join(f"{day:%Y-%m-%d}" for day in (start or known[0], end or known[-1]))
        raise InputError(f"{span}, and none of that is in the period, {asked}. Give another --start or --end.")
    starts_late = (
        start and start < period.index[0] and (period.index[0] == known[0] or period.index[0] > wanted.index[0])
    )
    ends_early = (
        end and end > period.index[-1] and (period.index[-1] == known[-1] or period.index[-1] < wanted.index[-1])
    )
    if starts_late or ends_early:
        warn(f"The totals run only from {period.index[0]:%Y-%m-%d} to {period.index[-1]:%Y-%m-%d}. {span}.")
    return period


def _with_reported(result: Excess, by_day: pd.Series) -> Excess:
    """Before the first report, none were reported."""
    daily = result.daily.assign(reported=by_day.reindex(result.daily["date"]).to_numpy())
    daily.loc[daily["date"] < by_day.index[0], "reported"] = 0.0
    period = daily[daily["date"].isin(result.series["date"])]
    known = period.dropna(subset="reported")
    if late := int((period["date"] > by_day.index[-1]).sum()):
        advice = f" To compare like with like, give --end {by_day.index[-1]:%Y-%m-%d}." * (len(known) > 0)
        warn(f"The reported deaths end {late} days before the period, so the fraction is too low.{advice}")
    if (early := int((period["date"] < by_day.index[0]).sum())) and by_day.iloc[:7].mean() > 1:
        warn(f"The reported deaths begin {early} days into the period. If any came before, the fraction is too low.")
    if gaps := len(period) - len(known) - late:
        warn(
            f"The reported deaths lack {gaps:,} days of the period. If any were reported then, the fraction is too low."
        )
    reported, total = float(known["reported"].sum()), result.total
    if total <= 0 or reported > total:
        warn(f"More deaths were reported ({reported:,.0f}) than there is excess ({total:,.0f}). Check the baseline.")
    ranks = known[["smoothed", "reported"]].round().rank()
    most = np.maximum(result.net_upper, total)
    return replace(
        result,
        daily=daily,
        reported=reported,
        reporting_fraction=reported / total if total > 0 else math.nan,
        correlation=float(ranks.corr().iloc[0, 1]) if len(known) > 2 else math.nan,
        reporting_fraction_lower=float(reported / most) if most > 0 else math.nan,
        reporting_fraction_upper=math.inf if result.net_lower <= 0 else reported / result.net_lower,
    )
