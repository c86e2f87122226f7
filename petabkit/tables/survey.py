"""Survey results, as a line list or as counts, and other dated series."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pandas as pd

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import DATE_NAMES, SITE_NAMES, ReadOptions, RoleTable

Selection = Mapping[str, str | Sequence[str]]
_WHEN = {"date": DATE_NAMES, "time": ("time", "t", "day", "days")}
TESTED_NAMES = ("tested", "n tested", "number tested", "total tested", "n", "total", "samples", "sample size", "tests")
POSITIVE_NAMES = ("positive", "n positive", "number positive", "positives", "pos", "n pos", "k", "seropositive")
RESULT_NAMES = ("result", "test result", "serostatus", "serology", "outcome", "status", "antibody")
SURVEY_ROLES = {
    **_WHEN,
    "site": SITE_NAMES,
    "group": ("group", "cohort", "population group"),
    "round": ("round", "visit", "wave", "survey round"),
    "person": ("person", "person id", "participant", "participant id", "subject", "subject id", "patient id", "id"),
    "tested": TESTED_NAMES,
    "positive": POSITIVE_NAMES,
    "result": RESULT_NAMES,
}
SERIES_ROLES = {
    **_WHEN,
    "site": SITE_NAMES,
    "value": ("value", "positivity", "test positivity", "positive rate", "tpr", "rate", "count", "cases", "deaths"),
    "sd": ("sd", "sigma", "standard deviation", "se", "standard error"),
}


def _times(table: RoleTable, required: bool) -> dict[str, pd.Series]:
    if "time" in table and "date" not in table:
        return {"time": columns.numbers(table.table, table["time"])}
    return {"date": columns.dates(table.table, table["date"])} if required or "date" in table else {}


def _labels(table: RoleTable, *roles: str) -> dict[str, pd.Series | str]:
    return {role: columns.labels(table.table, table[role]) if role in table else "" for role in roles}


def outcomes(table: RoleTable) -> tuple[pd.Series, pd.Series]:
    """The numbers tested and positive in each row, of a line list or of counts. Both are 0 where there is no result."""
    if "tested" not in table:
        role = "positive" if "positive" in table and "result" not in table else "result"
        if role not in table:
            raise table.table.error(
                "there is neither a result column nor columns of tested and positive. Name them with --column "
                f"ROLE=NAME. The header has: {', '.join(table.table.cells.columns[:15])}."
            )
        results = columns.results(table.table, table[role])
        return results.notna().astype(float), results.fillna(0.0)
    tested, positive = (columns.counts(table.table, table[role], blanks=True) for role in ("tested", "positive"))
    faults = [
        table.table.fault("the cell is blank, but the row has the other count.", row, table[role])
        for role, own, other in (("tested", tested, positive), ("positive", positive, tested))
        for row in own.index[own.isna() & (other > 0)][: columns.MOST_FAULTS]
    ]
    for row in tested.index[positive > tested][: columns.MOST_FAULTS]:
        message = f"{positive[row]:g} are positive, but only {tested[row]:g} were tested. Are the columns swapped?"
        faults.append(table.table.fault(message, row, table["positive"]))
    if faults:
        raise InputError(*faults)
    return tested.fillna(0.0), positive.fillna(0.0)


def read_survey(
    source: TableSource,
    options: ReadOptions | None = None,
    *,
    where: Selection | None = None,
    hold_out: Selection | None = None,
    dated: bool = True,
) -> pd.DataFrame:
    """A row for each of the table's that has a result, indexed by its number in the file.

    The columns are ``site``, ``group``, ``round``, ``tested``, ``positive``, ``held_out``, ``date`` or ``time``, and
    for a line list that names people ``person``. ``attrs`` holds ``source`` and ``line_list``.
    """
    table = RoleTable(source, SURVEY_ROLES, options)
    if where:
        table.keep(table.matches(where, "--where"), "which --where does not select")
    tested, positive = outcomes(table)
    table.keep((tested > 0).to_numpy(), "which have no result")
    frame = pd.DataFrame({"tested": tested[tested > 0], "positive": positive[tested > 0]})
    frame = frame.assign(**_labels(table, "site", "group", "round"), **_times(table, dated))
    frame["held_out"] = table.matches(hold_out, "--hold-out") if hold_out else False
    if "person" in table and "tested" not in table:
        frame["person"] = table.table.cells[table["person"]]
    table.tell_notes()
    frame.attrs = {"source": table.table.source, "line_list": "tested" not in table}
    return frame


def read_series(source: TableSource, options: ReadOptions | None = None, *, counts: bool = False) -> pd.DataFrame:
    """``site``, ``value``, ``date`` or ``time``, and ``sd`` if there is one. A lone other column is the value."""
    table = RoleTable(source, SERIES_ROLES, options)
    others = [name for name in table.table.cells.columns if name not in table.found.values()]
    if "value" not in table and len(others) == 1:
        table.found["value"] = others[0]
    values = (columns.counts if counts else columns.numbers)(table.table, table["value"], blanks=True)
    table.keep(values.notna().to_numpy(), "which have no value")
    frame = values.dropna().to_frame("value").assign(**_labels(table, "site"), **_times(table, True))
    if "sd" in table:
        frame["sd"] = columns.numbers(table.table, table["sd"], least=1e-300)
    table.tell_notes()
    frame.attrs = {"source": table.table.source, "value_column": table["value"]}
    return frame
