"""A household line list and the population's weights, in the same groups."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from petabkit.errors import Fault, InputError, choices, warn
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import Input, ReadOptions, RoleTable
from petabkit.tables.survey import POSITIVE_NAMES, RESULT_NAMES

KEYS = ["age", "sex"]
_GROUP_ROLES = {"age": ("age group", "age band", "age category", "age cat", "group"), "sex": ("gender",)}
_PEOPLE_ROLES = {
    "household": ("household id", "house", "house id", "hh", "hh id", "family", "family id"),
    **_GROUP_ROLES,
    "result": (*RESULT_NAMES, *POSITIVE_NAMES),
    "symptomatic": ("symptoms", "symptom", "had symptoms"),
}
_WEIGHT_ROLES = {**_GROUP_ROLES, "weight": ("population", "pop", "count", "people", "share", "n")}
_SEXES = dict.fromkeys(("f", "female", "woman", "women"), "female") | dict.fromkeys(("m", "male", "man", "men"), "male")
_TOTALS = ("total", "sum", "all", "all ages", "both", "both sexes")
_MOST_GROUPS = 60


def _groups(table: RoleTable, age_bands: Sequence[float] | None) -> pd.DataFrame:
    frame = pd.DataFrame(
        {key: columns.labels(table.table, table[key]) if key in table else "" for key in KEYS}, table.table.cells.index
    )
    frame["sex"] = frame["sex"].map(lambda label: _SEXES.get(label.casefold(), label))
    if age_bands is not None:
        names = [f"{low:g}-{high - 1:g}" for low, high in itertools.pairwise(age_bands)] + [f"{age_bands[-1]:g}+"]
        frame["age"] = frame["age"].str.replace("–", "-")
        if not set(frame["age"]) <= set(names):  # a table of weights may have the bands already
            ages = columns.numbers(table.table, table["age"], least=age_bands[0])
            frame["age"] = np.array(names)[np.searchsorted(age_bands, ages, side="right") - 1]
    return frame


def read_people(
    source: TableSource, age_bands: Sequence[float] | None, by: str | None, options: ReadOptions | None
) -> pd.DataFrame:
    """``household``, ``age``, ``sex`` and ``positive``; and for each kind of subgroup a column ``by …``, alike in a
    household.

    People without a result are left out, after their symptoms have counted for their household.
    """
    if age_bands is not None and (
        not len(age_bands) or not all(low < high for low, high in itertools.pairwise(age_bands))
    ):
        raise InputError("--age-bands takes the first age of each band, in rising order, as in 0,5,18,60.")
    table = RoleTable(source, _PEOPLE_ROLES, options)
    cells = table.table.cells[table["household"]]
    if (unnamed := cells.map(columns.is_missing)).any():
        raise InputError(table.table.fault("the household is missing.", unnamed.idxmax(), table["household"]))
    frame = pd.DataFrame({"household": cells, "positive": columns.results(table.table, table["result"])})
    if "symptomatic" in table:
        any_ill = columns.results(table.table, table["symptomatic"]).groupby(cells).transform("max")
        frame["by symptoms"] = any_ill.map({1.0: "symptomatic", 0.0: "not symptomatic"}).fillna("symptoms unknown")
    if by is not None:
        column = str(table.table.find((), by))
        labels = columns.labels(table.table, column)
        if (mixed := labels != labels.groupby(cells).transform("first")).any():
            raise InputError(
                table.table.fault("--by needs the same value for all of a household.", mixed.idxmax(), column)
            )
        frame["by column"] = f"{column}: " + labels
    table.keep(frame["positive"].notna().to_numpy(), "which have no result")
    frame = frame.dropna().join(_groups(table, age_bands))
    table.tell_notes()
    frame.attrs["source"] = table.table.source
    return frame


def _natural(label: str) -> tuple[float, str]:
    digits = "".join(itertools.takewhile(str.isdigit, label.lstrip("[(<")))
    return (-1.0 if label.startswith("<") else float(digits) if digits else np.inf), label


def read_weights(
    source: TableSource | Input | None,
    people: pd.DataFrame,
    age_bands: Sequence[float] | None,
    options: ReadOptions | None,
) -> pd.DataFrame:
    """``age``, ``sex`` and ``weight`` for each group, adding up to 1. Also numbers each person's ``group``."""
    if source is None:
        weights = people.value_counts(KEYS, sort=False).rename("weight").reset_index()
        if len(weights) > 1:
            warn("There are no --weights, so each group counts as much as it does in the sample.")
    else:
        weights = _given_weights(RoleTable(source, _WEIGHT_ROLES, options, prefix="--weights-"), age_bands)
    if len(weights) > _MOST_GROUPS:
        raise InputError(
            Fault(
                f"there are {len(weights)} groups; the limit is {_MOST_GROUPS}. Give --age-bands.",
                people.attrs["source"],
            )
        )
    order = sorted(weights.index, key=lambda row: (weights["sex"][row], _natural(weights["age"][row])))
    weights = (
        weights.loc[order].reset_index(drop=True).assign(weight=lambda table: table["weight"] / table["weight"].sum())
    )
    keys = [
        pd.MultiIndex.from_frame(table[KEYS].apply(lambda labels: labels.str.casefold())) for table in (weights, people)
    ]
    people["group"] = keys[0].get_indexer(keys[1])
    if (lost := people["group"] < 0).any():
        name = " ".join(people.loc[lost.idxmax(), KEYS]).strip()
        known = (weights["age"] + " " + weights["sex"]).str.strip()
        raise InputError(
            Fault(f"the group {name!r} has no weight. {choices('', known)}", people.attrs["source"], int(lost.idxmax()))
        )
    return weights


def _given_weights(table: RoleTable, age_bands: Sequence[float] | None) -> pd.DataFrame:
    """One column of weights, or one for each sex. Rows of the same group add up."""
    keys = table.table.cells[[table[key] for key in KEYS if key in table]]
    totals = keys.map(str.casefold).isin(_TOTALS).any(axis=1).to_numpy()
    if not totals.all():
        table.keep(~totals, "which are totals")
    groups = _groups(table, age_bands)
    by_sex = {name: _SEXES[name.casefold()] for name in table.table.cells.columns if name.casefold() in _SEXES}
    if by_sex and "weight" not in table and "sex" not in table:
        parts = [
            groups.assign(sex=sex, weight=columns.numbers(table.table, name, least=0)) for name, sex in by_sex.items()
        ]
    else:
        parts = [groups.assign(weight=columns.numbers(table.table, table["weight"], least=0))]
    weights = pd.concat(parts).groupby(KEYS, sort=False)["weight"].sum().reset_index()
    if not weights["weight"].sum() > 0:
        raise InputError(table.table.fault("all weights are 0."))
    table.tell_notes()
    return weights
