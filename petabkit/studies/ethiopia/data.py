"""The study's counts, as printed in its appendix unless a comment says otherwise, and the authors' files."""

from __future__ import annotations

import datetime as dt
import itertools

import pandas as pd

from petabkit.tables.download import on_github

ORIGIN = dt.date(2020, 3, 18)
"""Recovered: only this origin puts the authors' monthly test positivity at the middle of each month."""
COHORTS = [("Jimma", "HCW"), ("Jimma", "community"), ("Addis Ababa", "HCW"), ("Addis Ababa", "community")]
DATES = [
    ("2020-12-01", "2021-01-30", "2021-03-02"),
    ("2020-12-01", "2021-01-30", "2021-03-02"),
    ("2020-08-18", "2020-12-31", "2021-03-02"),
    ("2020-12-31", "2021-03-02", "2021-04-05"),
]
"""Assumed, for each cohort and round: the middle of the printed period, rounded down."""
_RESULTS = ("negative", "positive", "")
_HISTORIES = [
    [(151, 43, 41), (121, 6, 80), (19, 12, 72), (9, 6, 69)],
    [(1, 55, 10), (1, 19, 11), (4, 4, 45), (0, 5, 17)],
    [(7, 2, 43), (32, 7, 119), (17, 11, 247), (14, 15, 33)],
    [(1, 0, 0), (3, 0, 1), (0, 1, 4), (1, 1, 3)],
    [(2, 107, 23), (3, 59, 20), (0, 4, 18), (8, 29, 55)],
    [(0, 3, 21), (0, 15, 38), (1, 2, 22), (3, 6, 59)],
    [(0, 0, 0), (0, 0, 0), (9, 14, 33), (1, 3, 44)],
    [(0, 0, 0), (0, 0, 0), (2, 14, 32), (4, 6, 26)],
    [(0, 0, 0), (0, 0, 0), (0, 0, 0), (95, 164, 0)],
]
"""A row for each pair of results in rounds 1 and 2, a cell for each cohort, and in it the people by result in round 3.
"""
_POSITIVITY = {
    "2020-11": 0.090,
    "2020-12": 0.087,
    "2021-01": 0.081,
    "2021-02": 0.125,
    "2021-03": 0.211,
    "2021-04": 0.225,
}
"""Monthly means of the national test positivity as the authors used them, rounded. They are not in the appendix."""
_SUBCOHORTS = {
    "Addis Ketema": [(123, 228), (90, 154), (130, 178)],
    "Yeka": [(83, 208), (70, 153), (105, 192)],
    "Jimma City": [(96, 297), (78, 191), (75, 166)],
    "Jimma Rural": [(43, 238), (35, 133), (31, 100)],
}
"""Recovered: Jimma's from the printed percentages and intervals, and Addis Ababa's, approximately, from Table S3."""
PERSON_WEEKS = {"Jimma HCW": 2913, "Addis Ababa HCW": 4051, "Jimma community": 2556, "Addis Ababa community": 1017}
SUBCOHORT_INCIDENCE = {
    "Jimma Rural": (23, 1261),
    "Jimma City": (21, 1295),
    "Yeka": (24, 557),
    "Addis Ketema": (19, 409),
}

_STEM = "covid_ethiopia_seir_variant"
AUTHORS_PROBLEM = [
    on_github(
        f"ethiopia-seir/{_STEM}{ending}",
        "vwiela/Inference-Methods-for-Stochastic-Compartmental-Models",
        "a660237a24822e49818d8c71cbca322c30a9f45c",
        f"petab/virus_variant_model/{_STEM}{ending}",
        sha256,
    )
    for ending, sha256 in {
        ".yaml": "7b2a30d8b10beef53fc96ecc61e99c9a97f6aade8d6f30db99cdced13c71d605",
        "_model.sbml": "ef61374c8698cf982c53fab04b30ca6f68b22e9e2cb4d632c127b5ea2f077666",
        "_conditions.tsv": "42fc398e95459c124a1933b427460b30cf3d10b994e5a961c7bb26a71d54e00e",
        "_observables.tsv": "1d653f5228b709c0c2519cc2c39a75ed214b30f557dfb051b8a21f740928ee6a",
        "_measurements.tsv": "a065d9b99bdf66dead4e4d4e897294c28c16fa47ed00a50022bf8d791b2d1ee3",
        "_parameters.tsv": "df1779401c8fd8aa4edbbeaa9c79f1a64f64d4d290f5ef0f5b1b7736e0288fa0",
    }.items()
]
"""A third party's copy of the authors' PEtab problem for the variant model. The YAML file is first."""


def line_list() -> pd.DataFrame:
    """A row for each person and round with a result: the true histories, on the assumed dates."""
    rows, people = [], itertools.count(1)
    for index, (site, group) in enumerate(COHORTS):
        counts = (count for row in _HISTORIES for count in row[index])
        for history, count in zip(itertools.product(_RESULTS, repeat=3), counts, strict=True):
            for person in itertools.islice(people, count):
                rows += [
                    (person, site, group, n + 1, DATES[index][n], result) for n, result in enumerate(history) if result
                ]
    return pd.DataFrame(rows, columns=["person", "site", "group", "round", "date", "result"])


def positivity() -> pd.DataFrame:
    """Each day has its month's mean, so that monthly binning gives the means back."""
    days = pd.date_range("2020-11-01", "2021-04-30")
    return pd.DataFrame({"date": days, "positivity": [_POSITIVITY[f"{day:%Y-%m}"] for day in days]})


def six_cohorts() -> pd.DataFrame:
    """The counts of the prevalence regression."""
    rows = [(name, n + 1, *counts) for name, rounds in _SUBCOHORTS.items() for n, counts in enumerate(rounds)]
    people = line_list().query("group == 'HCW'")
    for (site, visit), part in people.groupby(["site", "round"], sort=False):
        rows.append((f"{site} HCW", visit, (part["result"] == "positive").sum(), len(part)))
    return pd.DataFrame(rows, columns=["cohort", "round", "positive", "tested"])
