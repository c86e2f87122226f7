"""What people's results over several rounds show: drop-out, complete cases and seroconversions."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from petabkit.errors import Fault, InputError
from petabkit.tables.cells.columns import identifier

_RESULTS = {"negative": 0.0, "positive": 1.0, "missing": -1.0}


class Histories:
    """For each cohort, a row of results for each person and a column for each round, with -1 where there is none."""

    def __init__(self, survey: pd.DataFrame, rounds: list[str]) -> None:
        source = survey.attrs["source"]
        survey = survey.assign(person=survey["person"].map(identifier))
        if (blank := survey["person"] == "").any():
            raise InputError(Fault("the person is not named.", source, int(blank.idxmax())))
        if (twice := survey.duplicated(["cohort", "person", "round"])).any():
            row = survey.loc[twice.idxmax()]
            raise InputError(
                Fault(f"{row['person']!r} has a second result in round {row['round']}.", source, int(twice.idxmax()))
            )
        self._survey, self._rounds = survey, rounds

    def _wide(self, column: str) -> Iterator[tuple[str, pd.DataFrame]]:
        for cohort, part in self._survey.groupby("cohort", sort=False):
            wide = part.pivot(index="person", columns="round", values=column)
            yield str(cohort), wide[[name for name in self._rounds if name in wide]]

    def transitions(self) -> pd.DataFrame:
        """For each pair of rounds and earlier result, how many were negative, positive and missing in the later."""
        rows = []
        for cohort, wide in self._wide("positive"):
            wide = wide.fillna(_RESULTS["missing"])
            for earlier, later in itertools.combinations(wide.columns, 2):
                for name, code in _RESULTS.items():
                    then = wide[later][wide[earlier] == code]
                    rows.append(
                        (cohort, earlier, later, name, *(int((then == other).sum()) for other in _RESULTS.values()))
                    )
        return pd.DataFrame(rows, columns=["cohort", "from_round", "to_round", "earlier", *_RESULTS])

    def complete_cases(self) -> pd.DataFrame:
        """Among the people with a result in every round of their cohort."""
        rows = []
        for cohort, wide in self._wide("positive"):
            complete = wide.dropna()
            rows += [(cohort, name, len(complete), int(complete[name].sum()), complete[name].mean()) for name in wide]
        return pd.DataFrame(rows, columns=["cohort", "round", "people", "positive", "share"])

    def seroconversions(self) -> pd.DataFrame:
        """``events`` are people whose first result is negative and a later one positive.

        With dates, ``person_time`` is in weeks: from the first test to the last, or to halfway between the last
        negative and the first positive one.
        """
        days = dict(self._wide("day")) if "day" in self._survey else {}
        rows = []
        for cohort, wide in self._wide("positive"):
            results = wide.to_numpy()
            since_positive = np.cumsum(results == 1, axis=1) > 0
            negative = (results == 0) & ~since_positive
            at_risk, converted = negative.any(axis=1), since_positive[:, -1]
            weeks = math.nan
            if days:
                day = days[cohort].to_numpy()[at_risk]
                self._require_order(day, cohort, wide.index[at_risk])
                first, last = (
                    pick(np.where(negative[at_risk], day, np.nan), axis=1) for pick in (np.nanmin, np.nanmax)
                )
                first_positive = np.where(results[at_risk] == 1, day, np.inf).min(axis=1)
                weeks = float((np.where(converted[at_risk], (last + first_positive) / 2, last) - first).sum()) / 7
            rows.append((cohort, int((at_risk & converted).sum()), weeks))
        return pd.DataFrame(rows, columns=["cohort", "events", "person_time"])

    def _require_order(self, days: np.ndarray, cohort: str, people: pd.Index) -> None:
        if len(wrong := people[(days < np.fmax.accumulate(days, axis=1)).any(axis=1)]):
            survey = self._survey
            row = survey.index[(survey["cohort"] == cohort) & (survey["person"] == wrong[0])][-1]
            raise InputError(
                Fault(
                    f"the dates of {wrong[0]!r} are not in the order of the rounds.", survey.attrs["source"], int(row)
                )
            )


def dropout_tests(transitions: pd.DataFrame) -> pd.DataFrame:
    """Whether negatives and positives go missing alike: Pearson's χ² without correction, and Fisher's exact test."""
    rows = []
    for keys, part in transitions.groupby(["cohort", "from_round", "to_round"], sort=False):
        counts = part.set_index("earlier").loc[["negative", "positive"]]
        missing, total = counts["missing"].to_numpy(), counts[list(_RESULTS)].sum(axis=1).to_numpy()
        table = np.array([missing, total - missing])
        testable = table.sum(axis=0).all() and table.sum(axis=1).all()
        tests = (
            (*stats.chi2_contingency(table, correction=False)[:2], stats.fisher_exact(table)[1])
            if testable
            else (math.nan,) * 3
        )
        rows.append((*keys, missing[0], total[0], missing[1], total[1], *tests))
    counted = ["negatives_missing", "negatives", "positives_missing", "positives"]
    return pd.DataFrame(rows, columns=["cohort", "from_round", "to_round", *counted, "chi2", "p", "fisher_p"])
