"""The deaths that ordinary years lead one to expect, and the variance of their sum over a period.

Both baselines take a calendar: each day's ``share`` of its row's count, and that row's ``last`` day and ``length``.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from petabkit._types import Array
from petabkit.errors import InputError

_MONTH = 365.25 / 12
_LEAST_FREEDOM = 6
"""With fewer months that come twice, their differences say too little of the variance."""


@dataclass(frozen=True)
class Spread:
    """Of a sum of expected deaths about the deaths that there would have been."""

    sd: float
    freedom: float

    def interval(self, centre: float) -> tuple[float, float]:
        half = self.sd * scipy.special.stdtrit(self.freedom, 0.975)
        return float(centre - half), float(centre + half)


def middles(days: pd.DataFrame) -> pd.Series:
    """The middle day of each day's row. A row belongs to the span of time in which that lies."""
    middle = days["last"] - pd.to_timedelta(days["length"] // 2, unit="D")
    return middle.fillna(days.index.to_series())


def _seasons(dates: pd.DatetimeIndex, months: int, weekday: int = 6) -> pd.DataFrame:
    """The ``year``, ``season``, ``length`` and ``middle`` of each day's block of so many months, or else of its week.

    A week ends on ``weekday`` and is numbered by its middle day, which gives ISO's numbers and the MMWR's alike.
    """
    if months:
        first = (dates.to_numpy().astype("datetime64[M]").astype(int) // months * months).astype("datetime64[M]")
        length = ((first + months).astype("datetime64[D]") - first.astype("datetime64[D]")).astype(int)
        middle = pd.DatetimeIndex(first.astype("datetime64[D]") + length // 2)
        season = (middle.month - 1) // months + 1
    else:
        middle, length = (
            dates + pd.to_timedelta((weekday - dates.day_of_week) % 7 - 3, unit="D"),
            np.full(len(dates), 7),
        )
        season = (middle.day_of_year - 1) // 7 + 1
    return pd.DataFrame({"year": middle.year, "season": season, "length": length, "middle": middle}, dates)


class Trend:
    """Karlinsky and Kobak (2021): least squares, with an intercept for each week or month and one slope in the year.

    Days are added up to ISO weeks. A week or month that is known in part counts in proportion.
    """

    def __init__(self, days: pd.DataFrame, first: pd.Timestamp, last: pd.Timestamp, by_month: bool = False) -> None:
        """``by_month`` takes months whatever the rows are, all equally long, so that leap days add no noise."""
        months = 1 if by_month and not days["length"].median() > 31 else _months_in_row(days[first:last])
        weekly = days["last"][days["length"] == 7]
        seasons = _seasons(days.index, months, int(weekly.dt.day_of_week.mode()[0]) if len(weekly) else 6)
        seasons = seasons.assign(length=_MONTH * months) if by_month else seasons
        self.usual = seasons["middle"].between(first, last)
        self.unit = "week" if not months else "month" if months == 1 else f"{months} months"
        known = seasons.assign(share=days["share"])[self.usual & (seasons["season"] < 53)].dropna()
        blocks = known.groupby(["year", "season"]).agg(
            mean=("share", "mean"), days=("share", "size"), length=("length", "first")
        )
        years, numbers = (blocks.index.get_level_values(name).to_numpy() for name in ("year", "season"))
        levels = np.unique(numbers)
        self.freedom = len(blocks) - len(levels) - 1
        if self.freedom < 1:
            raise InputError("--method trend needs two or more baseline years with the same weeks or months.")

        def design(year: Array, season: Array) -> Array:
            return np.column_stack([np.minimum(season, 52)[:, None] == levels, year - years.mean()]).astype(float)

        weights = np.sqrt(blocks["days"] / blocks["length"]).to_numpy()
        rows, counts = (
            design(years, numbers) * weights[:, None],
            (blocks["mean"] * blocks["length"]).to_numpy() * weights,
        )
        self._inverse = np.linalg.inv(rows.T @ rows)
        coefficients = self._inverse @ rows.T @ counts
        self._residuals, self._lags = counts - rows @ coefficients, 12 if not months else 2
        self._variance = float(self._residuals @ self._residuals / self.freedom)
        self._lengths = seasons["length"]
        self._design = pd.DataFrame(design(seasons["year"].to_numpy(), seasons["season"].to_numpy()), days.index)
        self._design = self._design.div(self._lengths, axis=0)
        self.expected = (self._design @ coefficients).where(self._design.iloc[:, :-1].any(axis=1))
        self.slope = float(coefficients[-1] * 365.25 / blocks["length"].mean())
        """In deaths a year, each year."""
        error = math.sqrt(self._variance * self._inverse[-1, -1])
        self.is_sloped = bool(abs(coefficients[-1]) > error * scipy.special.stdtrit(self.freedom, 0.995))

    def spread(self, period: pd.DatetimeIndex) -> Spread:
        total = self._design.loc[period].sum().to_numpy()
        blocks = (1 / self._lengths[period]).sum()
        return Spread(math.sqrt(self._variance * (total @ self._inverse @ total + blocks)), self.freedom)

    def widening(self) -> float:
        """How much wider the interval would be if it allowed for the residuals' autocorrelation, where that is clear.

        This is Newey and West's estimate, over a quarter of a year.
        """
        residuals, lags = self._residuals, np.arange(1, self._lags + 1)
        if self._variance < 1e-6:
            return 1.0
        correlations = np.array([residuals[lag:] @ residuals[:-lag] for lag in lags]) / (residuals @ residuals)
        if correlations[0] * math.sqrt(self.freedom) < 3:
            return 1.0
        return math.sqrt(1 + 2 * (1 - lags / (self._lags + 1)) @ correlations)


def _months_in_row(days: pd.DataFrame) -> int:
    """0 for days and weeks."""
    length = days["length"].median()
    if not length > 7:
        return 0
    months, ends = round(length / _MONTH), days["last"].dropna()
    if months not in (1, 2, 3, 4, 6, 12) or not (ends.dt.is_month_end & (ends.dt.month % months == 0)).all():
        raise InputError(
            f"--method trend takes days, weeks or calendar months, but these rows cover {length:g} days each. Use "
            "--method mean; or if they are calendar months, write them like 2020-03."
        )
    return months


class MonthlyMean:
    """McCabe et al. (2023): the mean day of each calendar month, without a trend."""

    def __init__(self, days: pd.DataFrame, first: pd.Timestamp, last: pd.Timestamp) -> None:
        self.usual = days.index.to_series().between(first, last)
        self._known = known = days[self.usual].dropna()
        means = known["share"].groupby(known.index.month).mean()
        self.expected = pd.Series(means.reindex(days.index.month).to_numpy(), days.index)

    def spread(self, period: pd.DatetimeIndex) -> Spread:
        """Chance in the period's own deaths, and in the baseline's means."""
        variance, freedom = self._daily_variance()
        wanted, had = period.month.value_counts(), self._known.index.month.value_counts()
        return Spread(math.sqrt(variance * (len(period) + (wanted**2 / had).sum())), freedom)

    def _daily_variance(self) -> tuple[float, float]:
        """From how a month differs between years, which takes in whatever makes neighbouring days alike."""
        known = self._known
        blocks = [known.index.year, known.index.month]
        residuals = (known["share"] - self.expected[known.index]).groupby(blocks).sum()
        sizes = known.groupby(blocks).size()
        freedom = len(sizes) - sizes.index.get_level_values(1).nunique()
        if freedom < _LEAST_FREEDOM:
            return self._within_year()
        # A row that lies across two months gives each a part of its count, which varies less than those days would.
        inside = known.groupby([*blocks, known["last"]])["length"].transform("size") / known["length"]
        expected = inside.groupby(blocks).sum() * (1 - sizes / sizes.groupby(level=1).transform("sum"))
        return float((residuals**2).sum() / expected.sum()), freedom

    def _within_year(self) -> tuple[float, float]:
        """From the second differences of weeks or longer rows, in which a smooth season all but cancels."""
        known = self._known
        short = known["last"] + pd.to_timedelta(6 - known.index.day_of_week, unit="D")
        blocks = known.groupby(known["last"].where(known["length"] >= 7, short))
        rates, lengths = (
            blocks["share"].mean().to_numpy(),
            blocks["length"].agg(lambda item: max(len(item), item.max())),
        )
        if len(rates) < _LEAST_FREEDOM:
            return math.nan, math.nan
        scales = np.convolve(1 / lengths.to_numpy(float), [1, 4, 1], "valid")
        return float((np.diff(rates, 2) ** 2).sum() / scales.sum()), len(scales) * 18 / 35
