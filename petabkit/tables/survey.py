"""Survey results, as a line list or as counts."""

from __future__ import annotations

import pandas as pd

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.repeats import find_repeat
from petabkit.tables.roles import DATE_NAMES, SITE_NAMES, TESTED_NAMES, TIME_NAMES, ReadOptions, RoleTable, Selection
from petabkit.tables.survey_ages import AGE_ROLES, find_ages, has_ages, note_pooled_times, read_ages

__all__ = ["POSITIVE_NAMES", "RESULT_NAMES", "SURVEY_ROLES", "TESTED_NAMES", "Selection", "outcomes", "read_survey"]
POSITIVE_NAMES = ("positive", "n positive", "number positive", "positives", "pos", "n pos", "k", "seropositive")
RESULT_NAMES = ("result", "test result", "serostatus", "serology", "outcome", "status", "antibody")
SURVEY_ROLES = {
    "date": DATE_NAMES,
    "time": TIME_NAMES,
    "site": SITE_NAMES,
    "group": ("group", "cohort", "population group"),
    "round": ("round", "visit", "wave", "survey round"),
    "person": ("person", "person id", "participant", "participant id", "subject", "subject id", "patient id", "id"),
    "tested": TESTED_NAMES,
    "positive": POSITIVE_NAMES,
    "result": RESULT_NAMES,
}
_MORE_NAMES = {"tested": ("tot", "n sample", "n samples", "n total"), "positive": ("n seropositive", "seropositives")}
"""For a table whose results are not found under the usual names."""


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
    by_age: bool = False,
    optional: bool = False,
) -> pd.DataFrame:
    """A row for each of the table's that has a result, indexed by its number in the file.

    The columns are ``site``, ``group``, ``round``, ``tested``, ``positive``, ``held_out``, ``date`` or ``time``, and
    for a line list that names people ``person``. ``attrs`` holds ``source``, ``line_list`` and ``selected``.

    With ``by_age`` there is no date: a row covers the ages (``time`` - ``length``, ``time``] in years, and an exact age
    has length 0. With ``optional``, names in ``where`` and ``hold_out`` that the table lacks are skipped. Those that
    were used are in ``selected``, as in ``("where", "site")``.
    """
    table = RoleTable(source, SURVEY_ROLES, options, on_demand=AGE_ROLES)
    if "result" not in table and (by_age or "positive" not in table):
        for role, names in _MORE_NAMES.items():
            table.look_for(role, names)
    if by_age:
        find_ages(table)
    elif dated and "date" not in table and "time" not in table and has_ages(table):
        raise table.table.error(
            "there is no date column, but there are ages. To fit antibodies by age, give --by-age. Or name the dates "
            "with --column date=NAME."
        )
    table.select(where, optional)
    tested, positive = outcomes(table)
    table.keep((tested > 0).to_numpy(), "which have no result")
    when = read_ages(table) if by_age else _times(table, dated)
    frame = pd.DataFrame({"tested": tested, "positive": positive}).loc[table.table.cells.index]
    frame = frame.assign(**_labels(table, "site", "group", "round"), **when)
    frame["held_out"] = table.held_out(hold_out, optional)
    if "person" in table and "tested" not in table:
        frame["person"] = table.table.cells[table["person"]]
    told = note_pooled_times(table) if by_age else []
    if "tested" in table and (dated or by_age):
        _note_pooled_rows(table, frame[["site", "group", "round", "held_out", *when]], told)
    table.tell_notes()
    frame.attrs = {"source": table.table.source, "line_list": "tested" not in table, "selected": table.selected}
    return frame


def _note_pooled_rows(table: RoleTable, keys: pd.DataFrame, told: list[str]) -> None:
    repeat = find_repeat(table, keys)
    if repeat and repeat.column and repeat.column not in told:
        what = "age" if "length" in keys else "time"
        message = f"this row has the {what} of row {repeat.earlier}, and their counts are pooled, though "
        table.note(message + repeat.advice(table.flag), repeat.row)
