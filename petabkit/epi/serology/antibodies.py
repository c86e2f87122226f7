"""From daily infections to seroprevalence, and its comparison with a survey (McCabe et al. 2023)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, stats

from petabkit._types import Array
from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource, name_key
from petabkit.tables.roles import DATE_NAMES, ReadOptions, RoleTable

IGG, IGM, COMBINED = "IgG", "IgM", "combined"
CONVERSION_DAYS = {IGG: 13.3, IGM: 12.3}
_WEIBULL_SHAPE = 3.7
"""Of the time to seroreversion, as in McCabe et al."""
HALF_LIFE_PER_SCALE = math.log(2) ** (1 / _WEIBULL_SHAPE)
_ALL_CONVERTED = 600
"""The day at which their exponential time to seroconversion is truncated."""
_NAMES = {
    "igg": IGG,
    "igm": IGM,
    **dict.fromkeys(("combined", "iggigm", "iggm", "iggorigm", "either", "total"), COMBINED),
}
_ROLES = {
    "antibody": ("assay", "isotype", "test"),
    "start": (*DATE_NAMES, "from", "start date", "first day"),
    "end": ("to", "until", "end date", "last day"),
    "positive": ("positives", "n positive", "pos"),
    "tested": ("n", "n tested", "sample size", "total"),
    "estimate": ("seroprevalence", "prevalence"),
    "lower": ("low", "lower limit"),
    "upper": ("high", "upper limit"),
}


@dataclass(frozen=True)
class Antibody:
    conversion_days: float
    sensitivity: float
    half_life: float

    def __post_init__(self) -> None:
        if not (0 < self.sensitivity <= 1 and self.half_life > 0 and 0 < self.conversion_days < math.inf):
            raise InputError(
                "A sensitivity must be above 0 and at most 1, and half-lives and conversion times above 0. They are "
                f"{self.sensitivity:g}, {self.half_life:g} and {self.conversion_days:g}."
            )

    def kernel(self, days: int) -> Array:
        """The probability of a positive test 1, 2, … days after infection. Reversion is subtracted from it."""
        lags = np.arange(1, days + 1)
        converted = np.expm1(-lags / self.conversion_days) / math.expm1(-_ALL_CONVERTED / self.conversion_days)
        reverted = -np.expm1(-((lags * HALF_LIFE_PER_SCALE / self.half_life) ** _WEIBULL_SHAPE))
        return np.maximum(self.sensitivity * np.minimum(converted, 1.0) - reverted, 0.0)


def kernels(igg: Antibody, igm: Antibody, days: int) -> dict[str, Array]:
    of_igg, of_igm = igg.kernel(days), igm.kernel(days)
    return {IGG: of_igg, IGM: of_igm, COMBINED: 1 - (1 - of_igg) * (1 - of_igm)}


def seroprevalence(daily: Array, kernel: Array, delay: int = 0, days: Array | slice = slice(None)) -> Array:
    """The convolution of the ``daily`` incidence per head, a row for each draw, with a kernel, on some ``days``."""
    delayed = np.concatenate([np.zeros(delay), kernel])[: daily.shape[1]]
    return daily @ linalg.toeplitz(delayed, np.zeros(len(delayed)))[days].T


@dataclass(frozen=True)
class Survey:
    antibody: str
    start: pd.Timestamp
    end: pd.Timestamp
    estimate: float
    lower: float
    upper: float
    positive: float = math.nan
    tested: float = math.nan

    @property
    def variance(self) -> float:
        """From the 95% interval, taken to be normal."""
        return ((self.upper - self.lower) / 3.92) ** 2

    def p_value(self, median: float, variance: float) -> tuple[float, float]:
        """χ² with one degree of freedom for the gap to a model's value, and its upper tail."""
        statistic = (median - self.estimate) ** 2 / (variance + self.variance)
        return statistic, float(stats.chi2.sf(statistic, 1))

    def log_likelihood(self, prevalence: float) -> float:
        """Binomial where the counts are known, and otherwise normal."""
        if math.isnan(self.tested):
            return float(stats.norm.logpdf(self.estimate, prevalence, math.sqrt(self.variance)))
        return float(stats.binom.logpmf(self.positive, self.tested, min(max(prevalence, 1e-12), 1 - 1e-12)))


def read_surveys(source: TableSource, options: ReadOptions | None = None) -> list[Survey]:
    """Each row has counts, or an estimate with its 95% interval, or both. Counts alone get Wilson's interval."""
    table = RoleTable(source, _ROLES, options)
    raw = table.table
    rows = pd.DataFrame({"start": columns.dates(raw, table["start"])})
    rows["end"] = columns.dates(raw, table["end"]) if "end" in table else rows["start"]
    for role in ("estimate", "lower", "upper", "positive", "tested"):
        read = columns.counts if role in ("positive", "tested") else columns.shares
        rows[role] = read(raw, table[role], blanks=True) if role in table else math.nan
    surveys = []
    for row, item in rows.iterrows():
        name = raw.cells.at[row, table["antibody"]] if "antibody" in table else IGG
        try:
            surveys.append(_survey(name, *item))
        except ValueError as error:
            raise InputError(raw.fault(str(error), row)) from None
    table.tell_notes()
    return surveys


def _survey(name: str, start: pd.Timestamp, end: pd.Timestamp, *numbers: float) -> Survey:
    *stated, positive, tested = numbers
    has_counts = not (math.isnan(positive) and math.isnan(tested))
    if name_key(name) not in _NAMES:
        raise ValueError(f"{name!r} is no antibody. Write IgG, IgM or combined.")
    if end < start:
        raise ValueError("the survey ends before it starts.")
    if has_counts and not positive <= tested > 0:
        raise ValueError(f"{positive:g} positive of {tested:g} tested is not possible.")
    if has_counts and np.isnan(stated).all():
        stated = [positive / tested, *stats.binomtest(int(positive), int(tested)).proportion_ci(method="wilson")]
    if not (stated[1] <= stated[0] <= stated[2] and stated[1] < stated[2]):
        raise ValueError("a survey needs positive and tested, or an estimate between a lower and an upper limit.")
    return Survey(_NAMES[name_key(name)], start, end, stated[0], stated[1], stated[2], positive, tested)
