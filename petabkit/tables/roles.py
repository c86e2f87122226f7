"""Finding the columns of a user's table by what they hold."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from petabkit.errors import InputError, choices, warn
from petabkit.tables.cells.columns import convert, missing_cells
from petabkit.tables.read import Table, TableSource, flag_name, name_key, read_table

Roles = Mapping[str, Sequence[str]]
"""The common names of each column that a command can use."""
Selection = Mapping[str, str | Sequence[str]]
"""The values that are wanted, by column or role."""
DATE_NAMES = (
    *("date", "sample date", "sampling date", "collection date", "date collected", "date sampled"),
    *("test date", "date of test", "survey date", "visit date", "report date", "datum", "fecha"),
)
TIME_NAMES = ("time", "t", "day", "days")
TESTED_NAMES = ("tested", "n tested", "number tested", "total tested", "n", "total", "samples", "sample size", "tests")
SITE_NAMES = ("site", "location", "region", "city", "town", "place", "district", "area")


@dataclass(frozen=True)
class ReadOptions:
    """How to read a table, where it does not say so itself. What is left out is found from the file.

    The values are checked when a table is read, which raises ``InputError`` for a wrong one.

    Attributes:
        columns: The header of a column by its role, as in ``{"date": "Taken on"}``. A blank header means that there is
            none. Other roles are found by their common names.
        sheet: The sheet of a workbook, or the data frame of an R file. By default the one whose header fits best.
        encoding: That of a text file, by Python's name, such as ``cp1252``.
        decimal: The decimal mark, ``.`` or ``,``. It settles numbers such as ``1,234``.
        date_order: ``dmy``, ``mdy`` or ``ymd``. It settles dates such as ``03/04/2021``.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None


@dataclass(frozen=True, eq=False)
class Input:
    """A function's second table with options of its own, as in ``reported=Input("who.csv", options)``.

    Attributes:
        table: A file or a data frame.
        options: How to read it. What they leave out is as it would be without them.
    """

    table: TableSource
    options: ReadOptions


def unwrapped(source: TableSource | Input, options: ReadOptions | None) -> tuple[TableSource, ReadOptions]:
    """The table, and ``options`` under any that it has of its own."""
    if not isinstance(source, Input):
        return source, options or ReadOptions()
    own = vars(source.options)
    shared = {key: value for key, value in vars(options or ReadOptions()).items() if key in own and not own[key]}
    return source.table, replace(source.options, **{key: value for key, value in shared.items() if value})


def _plain(value: object) -> str:
    return " ".join(str(value).casefold().split())


class RoleTable:
    """A table whose columns are known by role.

    The roles ``on_demand`` can be named in the options, but are found by their common names only with ``look_for``.
    ``prefix`` begins the flags that act on this table, as in ``--reported-column``; it is blank if there are none.
    """

    def __init__(
        self,
        source: TableSource | Input,
        roles: Roles,
        options: ReadOptions | None = None,
        *,
        on_demand: Roles | None = None,
        prefix: str = "--",
        about: str | None = None,
    ) -> None:
        source, options = unwrapped(source, options)
        at_once, roles = roles, {**(on_demand or {}), **roles}
        self.flag, self.named = prefix and f"{prefix}column", options.columns
        self.selected: list[tuple[str, str]] = []
        """The names in ``where`` and ``hold_out`` that were used, as in ``("where", "site")``."""
        for role in options.columns:
            if role not in roles:
                raise InputError(f"{self.flag}: there is no role {role!r}. {choices(role, roles)}")
        if options.decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be . or , and not {options.decimal!r}.")
        expected = itertools.chain(filter(None, options.columns.values()), roles, *roles.values())
        self.table: Table = read_table(
            source, list(expected), sheet=options.sheet, encoding=options.encoding, prefix=prefix, about=about
        )
        self.table.decimal_mark, self.table.date_order = options.decimal, options.date_order
        self._roles = roles
        self.found = {role: self.table.find((), name) for role, name in options.columns.items() if name}
        for role, names in at_once.items():
            if role not in options.columns:
                self.found[role] = self._by_common_name(role, names)
        if self.table.cells.empty:
            raise self.table.error("there are no rows below the header.")

    def _by_common_name(self, role: str, names: Sequence[str]) -> str | None:
        try:
            column = self.table.find([role]) or self.table.find(names)
        except InputError as error:
            raise InputError(f"{error} {self._how_to_name(role, 'Give')}") from None
        return None if column in self.found.values() else column

    def _how_to_name(self, role: str, words: str) -> str:
        return f"{words} {self.flag} {role}=NAME." if self.flag else f"Give it the header {role!r}."

    def option(self, name: str) -> str:
        """The flag for this table, such as ``--series-interval`` for ``interval``."""
        return flag_name(self.table.prefix, name)

    def look_for(self, role: str, names: Sequence[str] | None = None) -> bool:
        """Whether there is a column for the role, once it is looked for under its common names or under ``names``."""
        if role not in self and role not in self.named:
            self.found[role] = self._by_common_name(role, names or self._roles[role])
        return role in self

    def unused(self) -> list[str]:
        """The columns that have no role."""
        return [name for name in self.table.cells.columns if name not in self.found.values()]

    def note(self, message: str, row: int | None = None, column: str | None = None) -> None:
        self.table.notes.append(str(self.table.fault(message, row, column)))

    def __contains__(self, role: str) -> bool:
        return bool(self.found.get(role))

    def __getitem__(self, role: str) -> str:
        self.require(role)
        return str(self.found[role])

    def require(self, *roles: str) -> None:
        if (role := next((role for role in roles if role not in self), None)) is None:
            return
        raise self.table.error(
            f"there is no {role} column (such as {', '.join(list(dict.fromkeys([role, *self._roles[role]]))[:3])}). "
            f"The header has: {', '.join(self.table.cells.columns[:15])}. {self._how_to_name(role, 'Name it with')}"
        )

    def matches(self, wanted: Selection, flag: str) -> np.ndarray:
        """The rows that have one of the wanted values in each of the named columns or roles."""
        result = np.ones(len(self.table.cells), dtype=bool)
        for name, values in wanted.items():
            column = self[name] if name in self else self.table.find((), name)
            codes, cells = pd.factorize(convert(self.table, str(column), str, object))
            keys = list(map(_plain, cells))
            accepted = list(map(_plain, [values] if isinstance(values, str | int) else values))
            for value in accepted:
                if value not in keys:
                    raise self.table.error(f"{flag}: no row has {value!r}. {choices(value, cells)}", column=column)
            result &= np.isin(keys, accepted)[codes]
        return result

    def has(self, name: str) -> bool:
        """Whether this is a column, or a role that has one."""
        return name in self or name_key(name) in map(name_key, self.table.cells.columns)

    def _usable(self, wanted: Selection | None, argument: str, optional: bool) -> Selection:
        usable = {name: values for name, values in (wanted or {}).items() if not optional or self.has(name)}
        self.selected += [(argument, name) for name in usable if (argument, name) not in self.selected]
        return usable

    def select(self, where: Selection | None, optional: bool = False) -> None:
        """Keep the rows that ``where`` selects. With ``optional``, names that the table lacks are skipped."""
        if usable := self._usable(where, "where", optional):
            self.keep(self.matches(usable, self.option("where")), f"which {self.option('where')} does not select")

    def held_out(self, hold_out: Selection | None, optional: bool = False) -> np.ndarray:
        """The rows that ``hold_out`` selects, which are none if all its names are skipped."""
        usable = self._usable(hold_out, "hold_out", optional)
        return self.matches(usable, "--hold-out") if usable else np.zeros(len(self.table.cells), dtype=bool)

    def keep_filled(self, columns: Iterable[str], why_not: str) -> None:
        """Drop the rows that have no value in one of these columns."""
        self.keep(~np.any([missing_cells(self.table, column) for column in columns], axis=0), why_not)

    def keep(self, rows: np.ndarray, why_not: str) -> None:
        """Drop the other rows, and note how many and which."""
        if len(dropped := self.table.cells.index[~rows]):
            shown = ", ".join(map(str, dict.fromkeys(map(self.table.row, dropped[:5])))) + ", …" * (len(dropped) > 5)
            note = (
                f"left out {len(dropped):,} of the {'cells' if self.table.origin else 'rows'}, {why_not} (row {shown})."
            )
            self.table.notes.append(f"{self.table.source}: {note}")
            self.table.cells = self.table.cells[rows]
        if self.table.cells.empty:
            raise self.table.error(f"no row is left after leaving out those {why_not}.")

    def tell_notes(self) -> None:
        for note in dict.fromkeys(self.table.notes):
            warn(note)
        self.table.notes.clear()
