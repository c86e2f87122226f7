"""What a series of counts needs before a fit: weekly reports among zeros, downward revisions, and fractions."""

from __future__ import annotations

import numpy as np
import pandas as pd

from petabkit._types import Array
from petabkit.tables.series import spacing
from petabkit.tables.series.intervals import merged
from petabkit.tables.series.layout.table import SeriesTable
from petabkit.tables.series.layout.values import COUNT, RATE
from petabkit.tables.series.timing import Timing

_MOST_NEGATIVE, _FEW_NEGATIVE = 0.2, 4
"""With a larger share of negative values, they are changes of some other kind."""
_MANY = 50
_LARGE = 20
"""Values of this size are counts whatever their header, and rounding hardly changes them."""
_DONE = {
    "previous": "Each was taken back from the rows just before",
    "proportional": "Each was taken back from all earlier rows in proportion",
    "merge": "Each was merged with the rows that follow",
    "keep": "They stand as negative counts",
}


def by_reports(table: SeriesTable, timing: Timing, own: pd.DataFrame) -> pd.DataFrame:
    """One site's rows, where each run of zeros that only stands for no report is merged with the report after it."""
    upper, values = own["upper"].to_numpy(), own["value"].to_numpy()
    is_day = upper - own["lower"].to_numpy() == 1
    breaks = np.flatnonzero((np.diff(upper) != 1) | ~is_day[1:] | ~is_day[:-1]) + 1
    closes = np.concatenate([spacing.reporting_days(part) for part in np.split(values, breaks)])
    if closes.all():
        return own
    closes[breaks - 1] = True
    table.note(
        f"from {timing.text(upper[closes.argmin()])}, counts come about once a week, with {(~closes).sum():,} days "
        "of 0 between. Each is taken to cover the days since the one before. If not, give "
        f"{table.option('interval')} day.",
        own.index[closes.argmin()],
    )
    return merged(own, closes)


def revised(
    table: SeriesTable, timing: Timing, sites: list[pd.DataFrame], counts: bool, register: bool
) -> list[pd.DataFrame]:
    """The rows of each site without negative values, by the user's rule. Every rule keeps a site's total."""
    if not table.how.revisions:
        sites = [_without_slips(table, own, register) for own in sites]
    rows, rule, flag = pd.concat(sites), table.how.revisions or "previous", table.option("revisions")
    negative = rows[rows["value"] < 0]
    if negative.empty:
        return sites
    first, column, day = negative.index[0], table["value"], timing.text(negative["upper"].iloc[0])
    told = (
        f"{len(negative):,} downward {'revision' if len(negative) == 1 else 'revisions'}, of "
        f"{-negative['value'].sum():,.10g} in all, first on {day}"
    )
    if rule == "refuse" or (rule == "keep" and counts):
        cause = f"{flag} refuse allows none" if rule == "refuse" else "The fit needs counts from 0 up"
        raise table.table.error(f"{told}. {cause}. To take them back, give {flag} previous.", first, column)
    if not table.how.revisions and len(negative) > max(_FEW_NEGATIVE, _MOST_NEGATIVE * len(rows)):
        message = f"{len(negative):,} of the {len(rows):,} values are negative, too many for revisions of a count."
        raise table.table.error(f"{message} If that is what they are, give {flag} previous.", first, column)
    for own in (own for own in sites if own["value"].sum() < 0 and rule != "keep"):
        cause = "the last total is below the first" if table.how.cumulative else "the counts add up to less than 0"
        raise table.table.error(f"{cause}, so the revisions cannot be taken back.", own.index[-1], column)
    table.note(f"{told}. {_DONE[rule]}, which keeps the total. For other rules, see {flag}.", first, column)
    return [own if rule == "keep" or own["value"].min() >= 0 else _without_falls(own, rule) for own in sites]


def _without_slips(table: SeriesTable, own: pd.DataFrame, register: bool) -> pd.DataFrame:
    """Falls that are no revisions: a code for a missing value, or a total that is lost for a row or restarts."""
    counts, flag = own["value"].to_numpy(), table.option("revisions")
    if counts.min() >= 0:
        return own
    before = counts.cumsum() - counts
    is_code = np.isin(counts, (-999, -9999, -99999, *[-99] * register)) & (not table.how.cumulative)
    is_loss = (before >= _MANY) & (-counts > before / 2)
    is_dip = is_loss & (counts + np.append(counts[1:], 0) >= 0)
    for wrong, cause in (
        (is_code, "this looks like a code for a missing value. If so, blank it"),
        (is_loss & ~is_dip, "more than half of the total so far is lost here. If it is a slip, correct or blank it"),
    ):
        if wrong.any():
            raise table.table.error(
                f"{cause}; if it is a revision, give {flag} previous.", own.index[wrong][0], table["value"]
            )
    if is_dip.any():
        message = "most of the total is lost here and back in the next row, so the two rows are merged."
        table.note(message, own.index[is_dip][0], table["value"])
    return merged(own, ~is_dip)


def _without_falls(own: pd.DataFrame, rule: str) -> pd.DataFrame:
    totals = own["value"].to_numpy().cumsum().round(9)
    if rule == "merge":  # a total above the last was revised down for good, so nothing after it would catch up with it
        possible = np.where(totals <= totals[-1], totals, -np.inf)
        return merged(own, possible == np.maximum(np.maximum.accumulate(possible), 0))
    if rule == "proportional":
        totals = _scaled_back(totals)
    return own.assign(value=np.diff(np.minimum.accumulate(totals[::-1])[::-1].clip(0), prepend=0.0).round(9))


def _scaled_back(totals: Array) -> Array:
    """At each fall, all earlier totals shrink by its factor. Whole numbers stay whole."""
    before, after = totals[:-1], totals[1:].clip(0)
    factors = np.divide(after, before, out=np.ones(len(before)), where=after < before)
    scaled = totals * np.append(np.cumprod(factors[::-1])[::-1], 1.0)
    return scaled if (totals % 1).any() else np.rint(scaled)


def made_whole(table: SeriesTable, rows: pd.DataFrame) -> pd.DataFrame:
    """Counts that were scaled or shared out, rounded so that each site's running total stays within one half."""
    fractions = rows["value"][rows["value"] % 1 > 0]
    if fractions.empty:
        return rows
    header, place = table.description, (fractions.index[0], table["value"])
    is_count = COUNT.search(header) or rows["value"].median() >= _LARGE
    if RATE.search(header) or not (is_count or table.value_role != "value"):
        message = f"{fractions.iloc[0]:g} is not a count, which is a whole number and not negative."
        raise table.table.error(message, *place)
    table.note(
        f"{len(fractions):,} counts have fractions, first here. They are rounded, and the total is kept.", *place
    )
    totals = np.floor(rows.groupby("site")["value"].cumsum().round(9) + 0.5)
    return rows.assign(value=totals - totals.groupby(rows["site"]).shift(fill_value=0.0))
