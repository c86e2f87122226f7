"""Telling evenly spaced rows, some of which are missing, from uneven reports."""

from __future__ import annotations

import numpy as np

from petabkit._types import Array

TOLERANCE = 1e-6
"""As a proportion of an interval. Times such as 0.1 and 0.3 are not exact."""
_DECIMALS = 9
_WEEK = 7
_LEAST_GAPS = 5
"""With fewer, their variety says nothing."""
_LAST_RUN = 4
"""So many long gaps in a row at the end mean that reports have become rarer for good."""
_WIDE_RUN, _WIDE = 3, 5
"""So many gaps in a row anywhere, each so many times the usual one, mean the same for a while."""


def gaps(times: Array) -> Array:
    return np.diff(times).round(_DECIMALS)


def _commonest(gaps: Array) -> float:
    """Of several, the shortest."""
    values, counts = np.unique(gaps, return_counts=True)
    return float(values[counts.argmax()])


def _are_multiples(gaps: Array, step: float) -> bool:
    return bool(np.allclose(gaps / step, np.maximum(np.rint(gaps / step), 1), rtol=0, atol=TOLERANCE))


def slows(gaps: Array, step: float) -> bool:
    """Whether long gaps come in a run, which rows that go missing one by one seldom make."""
    steps = np.rint(gaps / step)
    if len(gaps) >= _LAST_RUN and (steps[-_LAST_RUN:] > 1).all():
        return True
    return len(gaps) >= _WIDE_RUN and bool((np.convolve(steps >= _WIDE, np.ones(_WIDE_RUN)) == _WIDE_RUN).any())


def regular_step(gaps: Array) -> float | None:
    """The length of every row, or None if the reports are uneven."""
    step = _WEEK if gaps.min() == _WEEK and _are_multiples(gaps, _WEEK) else _commonest(gaps)
    # Whole days are all multiples of one day, so that shows daily reports only if most gaps are one day.
    is_sparse = step == 1 and len(gaps) >= _LEAST_GAPS and np.mean(gaps == 1) < 0.5
    return float(step) if _are_multiples(gaps, step) and not is_sparse and not slows(gaps, step) else None


def to_neighbours(gaps: Array, forward: bool) -> Array:
    """The length of each row if it runs from the previous one, or ``forward`` to the next.

    The row without a neighbour is as long as those beside it if they agree, and otherwise as the usual one.
    """
    beside = gaps[-3:] if forward else gaps[:3]
    outer = beside[0] if (beside == beside[0]).all() else _commonest(gaps)
    return np.append(gaps, outer) if forward else np.append(outer, gaps)


def reporting_days(values: Array) -> Array:
    """Which of these consecutive days had a report. Agencies that report weekly write 0 for the days between.

    That shows as a run of long gaps, each of whole weeks or ended by a count too large to have come in one day.
    """
    reported, days = np.ones(len(values), dtype=bool), np.flatnonzero(values)
    if len(days) <= _WIDE_RUN:
        return reported
    steps, counts = np.diff(days, prepend=max(days[0] - _WEEK, -1)), np.abs(values[days])
    is_long = (steps >= _WIDE) & ((steps % _WEEK == 0) | (counts >= _WIDE))
    is_long[0] = is_long[1] and steps[1] == _WEEK
    for run in np.split(np.arange(len(days)), np.flatnonzero(np.diff(is_long)) + 1):
        if not is_long[run[0]] or len(run) < _WIDE_RUN or counts[run].sum() < _WIDE_RUN * _WIDE:
            continue
        for day, step in zip(days[run], steps[run], strict=True):
            reported[day - step + 1 : day] = np.arange(1, step) % _WEEK == 0 if step % _WEEK == 0 else False
        if run[-1] == len(days) - 1:
            reported[days[-1] :] = np.arange(len(values) - days[-1]) % _WEEK == 0
    return reported
