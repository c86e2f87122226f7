"""Rows that hold the sum of others, which must not be counted twice."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np
import pandas as pd
import scipy

from petabkit._types import Array
from petabkit.tables.ages import age_span
from petabkit.tables.read import place_key
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.layout.values import TOTAL

_WHOLE = re.compile(
    r"(?i)(grand )?total[es]{0,2}:?|sum|summe|gesamt|overall|all|both( sexes)?|persons|national"
    r"|all[ _-](ages?|cause|sexes|persons|people|regions|provinces|states|deaths).*"
)
_MOST_PARTS = 60
"""Among more, only the sum of all the others is looked for."""


def is_total(label: str) -> bool:
    return bool(_WHOLE.fullmatch(label) or TOTAL.fullmatch(label))


def is_own(table: SeriesTable, label: str) -> bool:
    """Whether a part has no name, or the region's. It may be the whole, or a mainland or capital."""
    return place_key(label) in ("", place_key(table.region or ""))


def _totals(labels: Array) -> list[str]:
    return list(filter(is_total, labels))


def _wholes(labels: Array) -> list[str]:
    """One that begins with "total" is no subtotal if it is the only one."""
    totals = _totals(labels)
    is_alone = len(totals) == 1 and totals[0].casefold().startswith("total")
    return totals if is_alone else list(filter(_WHOLE.fullmatch, totals))


def _is_among(cells: pd.Series, pick: Callable[[Array], list[str]]) -> pd.Series:
    return cells.isin(pick(cells.unique()))


def without_totals(table: SeriesTable, rows: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Where a row is called the total, it stands for its parts. A subtotal such as "North total" gives way to them."""
    labels, times = table.table.cells.loc[rows.index, names], [rows["site"], rows["upper"]]
    totals, wholes = (labels.apply(_is_among, args=(pick,)) for pick in (_totals, _wholes))
    if not totals.any(axis=None):
        return rows.assign(level=0)
    grand = wholes.any(axis=1) & (totals | (labels == "")).all(axis=1)
    kept = grand | ~grand.groupby(times).transform("any")
    for column in names:
        groups = [*times, *(labels[name] for name in names if name != column)]
        whole, is_part = kept & wholes[column], kept & ~totals[column]
        kept &= whole | (
            ~whole.groupby(groups).transform("any") & (is_part | ~is_part.groupby(groups).transform("any"))
        )
    if not kept.all():
        example = labels[totals].stack().dropna().iloc[0]
        message = f"left out {(~kept).sum():,} rows that overlap with others, as {example!r} does with its parts."
        table.note(message, (~kept).idxmax())
    return rows.assign(level=(kept & totals.any(axis=1)).groupby(times).transform("sum"))[kept]


def without_inner_ages(table: SeriesTable, rows: pd.DataFrame, labels: pd.Series) -> pd.DataFrame:
    """Without the age bands that lie within another of the same time, as ``85+`` does in ``65+``."""
    spans = {label: span for label in labels.unique() if (span := age_span(label))}
    is_inner = pd.Series(False, rows.index)
    for outer, (first, last) in spans.items():
        inner = [label for label, span in spans.items() if label != outer and first <= span[0] and span[1] <= last]
        if inner := [label for label in inner if spans[label] != (first, last)]:
            is_inner |= labels.isin(inner) & (labels == outer).groupby([rows["site"], rows["upper"]]).transform("any")
    if is_inner.any():
        message = f"left out {is_inner.sum():,} rows whose ages are within those of another band."
        table.note(message, is_inner.idxmax(), str(labels.name))
    return rows[~is_inner]


def without_sums(table: SeriesTable, rows: pd.DataFrame, labels: pd.Series) -> pd.DataFrame:
    """Without the parts of any label whose numbers show it to be their sum, as England's do among its regions'."""
    if labels.nunique() < 3:
        return rows
    by_label = rows["value"].groupby([rows["site"], rows["upper"], labels]).sum().unstack()
    left = list(by_label.sum().sort_values(kind="stable").index)
    for whole in left[2:] if len(left) <= _MOST_PARTS else left[-1:]:
        smaller = left[: left.index(whole)]
        known = by_label[[whole, *smaller]].dropna(subset=whole).fillna(0.0).to_numpy()
        may_be = whole == left[-1] and (is_own(table, whole) or place_key(whole) in ("na", "t", "b"))
        if parts := [smaller[place] for place in _summands(known[:, 0], known[:, 1:], may_be)]:
            name, shown = repr(whole) if whole else "the part without a name", ", ".join(parts[:3])
            message = f"{name} is the sum of {len(parts):,} others ({shown}{', …' * (len(parts) > 3)})"
            table.note(f"{message}, so those are left out.", column=str(labels.name))
            left = [label for label in left if label not in parts]
    return rows[labels.isin(left)]


def _summands(whole: Array, others: Array, may_be: bool) -> Array:
    """The columns that add up to ``whole`` far more closely than chance would have it. Where its name says that it
    ``may_be`` the whole, it is enough that all of them all but make it up, and never exceed it."""
    everything, rest = np.arange(others.shape[1]), whole - others.sum(axis=1)
    if len(everything) < 2 or not whole.sum() > 0:
        return everything[:0]
    if may_be and 0 <= rest.sum() <= 0.1 * whole.sum() and (rest >= -0.01 * whole).mean() >= 0.95:
        return everything
    trials = [everything]
    if 2 * len(everything) < len(whole) and len(everything) <= _MOST_PARTS:
        trials.append(np.flatnonzero(np.rint(scipy.optimize.nnls(others, whole, maxiter=100 * _MOST_PARTS)[0]) == 1))
    for chosen in (item for item in trials if len(item) > 1 and whole.sum() >= 100):
        rest, largest = whole - others[:, chosen].sum(axis=1), others[:, chosen[-1]]
        limit = 0.3 * whole.mean() ** 0.5
        # Parts that are fixed shares of one curve can add up to another by coincidence.
        own_course = (largest - whole * largest.sum() / whole.sum()).std()
        if abs(rest.mean()) <= 0.01 * whole.mean() and rest.std() <= min(limit, own_course / 2) and own_course > 0.6:
            return chosen
    return everything[:0]
