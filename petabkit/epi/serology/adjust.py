"""True prevalence from an imperfect test, with a uniform prior on it. Nothing is sampled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import betainc, betaincc, betainccinv, betaincinv, betaln, xlog1py, xlogy

from petabkit._types import Array
from petabkit.epi.serology.assay import Accuracy, Assay, Proportion
from petabkit.errors import Fault, InputError, warn

if TYPE_CHECKING:
    import pandas as pd

    from petabkit.tables.read import TableSource
    from petabkit.tables.roles import ReadOptions

Quantiles = Callable[[Any], Array]
_NEGLIGIBLE = 22.0
"""A grid covers what is within this much of the highest log density."""
_NODES = 80
"""Of the midpoint rule, for each of sensitivity and specificity."""
_REFINEMENTS = 5
"""How often a grid is narrowed. Each time can shrink it some 25-fold, which resolves any real count of controls."""
_NEGLIGIBLE_NODE = 16.0
"""A pair of sensitivity and specificity this far below the highest log density weighs 1e-7, and is dropped."""


@dataclass(frozen=True)
class Prevalence:
    """The posterior of the true prevalence. All values are proportions.

    Attributes:
        median: the posterior median.
        lower: the 2.5% quantile.
        upper: the 97.5% quantile.
        mean: the posterior mean.
        shortest: the ends of the 95% highest-density interval.
        raw: the apparent prevalence: the proportion that tested positive.
    """

    median: float
    lower: float
    upper: float
    mean: float
    shortest: tuple[float, float]
    raw: float


def _midpoints(low: float, high: float, count: int) -> Array:
    return low + (high - low) * (np.arange(count) + 0.5) / count


def _narrowed(points: Array, log_density: Array) -> tuple[float, float]:
    kept, step = points[log_density > log_density.max() - _NEGLIGIBLE], points[1] - points[0]
    return max(kept[0] - 1.5 * step, 0.0), min(kept[-1] + 1.5 * step, 1.0)


class _Survey:
    def __init__(self, positive: int, tested: int, assay: Assay) -> None:
        self.k, self.rest, self.assay = positive, tested - positive, assay
        self.shapes = positive + 1, tested - positive + 1

    def _log_likelihood(self, apparent: Array) -> Array:
        return xlogy(self.k, apparent) + xlog1py(self.rest, -apparent) - betaln(*self.shapes)

    def exact(self) -> Quantiles | None:
        """The apparent prevalence is a Beta truncated to [1 - sp, se]. None if its mass there underflows."""
        ends = np.array([1 - self.assay.specificity.value, self.assay.sensitivity.value])
        upper_tail = betainc(*self.shapes, ends[0]) > 0.5
        first, last = (betaincc if upper_tail else betainc)(*self.shapes, ends)
        if abs(last - first) < 1e-100:
            return None
        inverse = betainccinv if upper_tail else betaincinv
        return lambda u: np.clip(
            (inverse(*self.shapes, first + np.asarray(u) * (last - first)) - ends[0]) / (ends[1] - ends[0]), 0, 1
        )

    def _log_evidence(self, se: Array, sp: Array) -> Array:
        """The marginal likelihood, with prevalence integrated out; where that underflows, roughly."""
        mass = np.maximum(
            betainc(*self.shapes, se) - betainc(*self.shapes, 1 - sp),
            betaincc(*self.shapes, 1 - sp) - betaincc(*self.shapes, se),
        )
        rough = self._log_likelihood(np.clip(self.k / (self.k + self.rest), 1 - sp, se)) - np.log(sum(self.shapes))
        return np.where(se + sp > 1, np.where(mass > 1e-200, np.log(mass), rough) - np.log(se + sp - 1), -np.inf)

    def _accuracy_nodes(self) -> tuple[Array, Array, Array]:
        """The pairs of sensitivity and specificity that matter, with the log of their validation's likelihood."""
        accuracies = self.assay.sensitivity, self.assay.specificity
        ranges = [(0.0, 1.0), (0.0, 1.0)]
        for _ in range(_REFINEMENTS):
            se, sp = (
                _midpoints(*span, _NODES) if accuracy.counts else np.array([accuracy.value])
                for accuracy, span in zip(accuracies, ranges, strict=True)
            )
            validation = _validation(accuracies[0], se)[:, None] + _validation(accuracies[1], sp)
            total = validation + self._log_evidence(se[:, None], sp[None, :])
            ranges = [
                _narrowed(axis, total.max(axis=other)) if len(axis) > 1 else (0.0, 1.0)
                for axis, other in ((se, 1), (sp, 0))
            ]
        rows, columns = np.nonzero(total > total.max() - _NEGLIGIBLE_NODE)
        return se[rows], sp[columns], validation[rows, columns]

    def by_quadrature(self) -> Quantiles:
        se, sp, validation = self._accuracy_nodes()
        tails = np.array([betaincinv(*self.shapes, 1e-10), betainccinv(*self.shapes, 1e-10)])
        reach = np.clip((tails[:, None] - (1 - sp)) / (se + sp - 1), 0, 1)
        span: tuple[float, float] = (reach.min(), reach.max()) if reach.max() > reach.min() else (0.0, 1.0)
        # Coarse grids narrow the span, and a last fine one gives the distribution function.
        for count in [400] * (6 if len(se) == 1 else 1) + [max(600, 100_000 // len(se))]:
            points, used = _midpoints(*span, count), span
            terms = validation + self._log_likelihood(1 - sp + points[:, None] * (se + sp - 1))
            density = np.exp(terms - terms.max()).sum(axis=1)
            span = _narrowed(points, np.log(density))
        below = np.concatenate([[0.0], np.cumsum(density)]) / density.sum()
        return lambda u: np.asarray(np.interp(u, below, np.linspace(*used, len(below))))


def _validation(accuracy: Proportion, values: Array) -> Array:
    right, wrong = accuracy.counts or (0, 0)
    return xlogy(right, values) + xlog1py(wrong, -values)


def prevalence_quantiles(positive: int, tested: int, assay: Assay, place: Fault | None = None) -> Quantiles:
    """The posterior's quantile function. ``place`` is where the counts stand, for messages."""

    def told(message: str) -> Fault:
        return Fault(message, place.file, place.row) if place else Fault(message[0].upper() + message[1:])

    if not (0 <= positive <= tested and tested >= 1 and float(positive).is_integer() and float(tested).is_integer()):
        raise InputError(told(f"there cannot be {positive:g} positive among {tested:g} tested."))
    raw, false_positives = positive / tested, 1 - assay.specificity.value
    if raw < false_positives:
        warn(
            told(
                f"only {raw:.2%} tested positive, fewer than the {false_positives:.2%} false positives expected. The "
                "result rests on the specificity."
            )
        )
    elif raw > assay.sensitivity.value:
        warn(
            told(
                f"as many as {raw:.1%} tested positive, more than the sensitivity allows. The result rests on the "
                "sensitivity."
            )
        )
    survey = _Survey(int(positive), int(tested), assay)
    with np.errstate(all="ignore"):
        return (survey.exact() if assay.is_known else None) or survey.by_quadrature()


def _summary(quantiles: Quantiles, raw: float) -> Prevalence:
    """The highest-density interval is found on the quantile function itself, so it has no Monte Carlo error."""
    starts = np.linspace(0, 0.05, 501)
    lows, highs = quantiles(starts), quantiles(np.minimum(starts + 0.95, 1.0))
    best = int(np.argmin(highs - lows))
    median, lower, upper = quantiles([0.5, 0.025, 0.975]).tolist()
    mean = float(quantiles(_midpoints(0, 1, 4000)).mean())
    return Prevalence(median, lower, upper, mean, (float(lows[best]), float(highs[best])), raw)


def sero_adjust(positive: int, tested: int, sensitivity: Accuracy, specificity: Accuracy) -> Prevalence:
    """The true prevalence behind one survey with an imperfect test: a Bayesian Rogan–Gladen correction.

    The prevalence x has a uniform prior, and the positives are Binomial(tested, se·x + (1 - sp)·(1 - x)). Nothing is
    sampled. It assumes a simple random sample; for clustered ones see ``sero_households``. A warning is given where the
    apparent prevalence is below 1 - sp or above se.

    Args:
        positive: the number who tested positive.
        tested: the number tested.
        sensitivity: a proportion such as ``0.92`` or ``"92%"``, or validation counts such as ``"81/88"`` or ``(81,
            88)``. With counts it has a uniform prior and is integrated out.
        specificity: in the same forms.

    Returns:
        The posterior's median, mean and 95% intervals.

    Raises:
        InputError: the counts are impossible, an accuracy cannot be read or is out of range, or sensitivity and
            specificity add up to 1 or less.
    """
    return _summary(prevalence_quantiles(positive, tested, Assay.of(sensitivity, specificity)), positive / tested)


def sero_adjust_table(
    table: TableSource,
    sensitivity: Accuracy | None = None,
    specificity: Accuracy | None = None,
    *,
    options: ReadOptions | None = None,
) -> pd.DataFrame:
    """``sero_adjust`` for each row of a table, each on its own.

    Args:
        table: a file or frame with ``tested`` and ``positive``, and perhaps ``sensitivity`` and ``specificity``. Rows
            in which nobody was tested are left out.
        sensitivity: as for ``sero_adjust``, for the rows that have none of their own.
        specificity: likewise.
        options: how to read the table, where it does not say so itself.

    Returns:
        The table's other columns as text, then ``tested``, ``positive``, and as proportions ``raw``, ``median``,
        ``lower``, ``upper`` (central 95%) and ``mean``.

    Raises:
        InputError: the table cannot be read, or a row has impossible counts or no usable accuracy.
    """
    import pandas as pd

    from petabkit.epi.serology.surveys import SurveyRows

    surveys = SurveyRows(table, {}, options)
    rows = []
    for row, positive, tested in surveys.counts():
        result = _summary(
            prevalence_quantiles(positive, tested, surveys.assay(row, sensitivity, specificity), surveys.place(row)),
            positive / tested,
        )
        rows.append((tested, positive, result.raw, result.median, result.lower, result.upper, result.mean))
    results = pd.DataFrame(rows, columns=["tested", "positive", "raw", "median", "lower", "upper", "mean"])
    others = surveys.table.table.cells.drop(columns=[surveys.table["tested"], surveys.table["positive"]])
    others = others.rename(columns=lambda name: f"{name} (given)" if name in results else name)
    return pd.concat([others.reset_index(drop=True), results], axis=1)
