"""Picking one place out of a table of many."""

from __future__ import annotations

import difflib
import re
import shlex
from collections.abc import Iterable
from typing import Any

from petabkit.errors import InputError
from petabkit.tables.cells import columns
from petabkit.tables.read import name_key, place_key
from petabkit.tables.series.layout.table import COUNTRIES, PLACES, SeriesTable
from petabkit.tables.series.layout.wide import period_headers

_SMALL_SITES = ("district", "city", "town")
_MEASURE = re.compile(r"(new|daily|total|cum|cumulative|confirmed)?(cases?|deaths?)")
_COMMON_WORDS = {"the", "and", "republic", "democratic", "united", "islands", "north", "south", "east", "west", "new"}


def place_columns(table: SeriesTable) -> list[str]:
    """From large places to small, after any that the user has named."""
    site = [table["site"]] if "site" in table else []
    found = [*table.named_like(COUNTRIES), *site, *table.named_like(PLACES[len(COUNTRIES) :])]
    found.sort(key=lambda name: name_key(name) in _SMALL_SITES)
    return list(dict.fromkeys([*site, *found] if table.named.get("site") else found))


def select_region(table: SeriesTable) -> None:
    """Keep the rows or find the column of the place that the user wants. A table that names no places is its own."""
    if (wanted := table.how.region) is None:
        return
    if not (key := place_key(columns.tidy_name(wanted))):
        raise InputError(f"{table.option('region')} needs the name of a place, not {wanted!r}.")
    cells, places = table.table.cells, place_columns(table)
    others = [name for name in table.unused() if name not in (*places, *period_headers(table)[1])]
    labels = [name for name in others if not table.holds_numbers(name)]
    names = {column: cells[column].unique() for column in (*places, *labels)}
    for column, written in names.items():
        if spellings := [cell for cell in written if place_key(columns.tidy_name(cell)) == key]:
            _keep_rows(table, column, spellings, [name for name in places if wanted in names[name]])
            return
    if table.table.is_partial:  # the name is only among numbers
        raise no_such_region(table, [cell for column in places for cell in names[column]])
    if headers := [name for name in others if _names_place(table, name, key)]:
        _take_column(table, headers)
    elif named := [cell for column in places or _varied_labels(table, names) for cell in names[column] if cell]:
        raise no_such_region(table, [*named, *(cell for column in labels for cell in names[column][:1000])], named)


def _varied_labels(table: SeriesTable, names: dict[str, Any]) -> list[str]:
    """With dates across the header, what tells the rows apart must be places, if a region is asked for."""
    role, headers = period_headers(table)
    return [column for column in names if role == "date" and headers and len(names[column]) > 1]


def _keep_rows(table: SeriesTable, column: str, spellings: list[str], also: list[str]) -> None:
    raw = table.table
    rows = raw.cells[column].isin(spellings)
    for other in (name for name in also if (raw.cells[name].isin(spellings) & ~rows).any()):
        table.note(f"took {spellings[0]!r} from {column!r}. For that of {other!r}, give {table.flag} site={other}.")
    below = raw.cells[rows.shift(fill_value=False) & (raw.cells[column] == "")]
    if len(below) and (below.iloc[0] != "").sum() > 1 and column == next(iter(place_columns(table)), None):
        table.note(f"this row names no place, so it is not taken to be of {spellings[0]}.", below.index[0], column)
    sizes, key = raw.cells[column][~rows].value_counts(), place_key(spellings[0])
    for name in sizes.index[(10 * sizes < rows.sum()) & (not raw.is_partial)][:1000]:
        if key in place_key(name) or difflib.SequenceMatcher(None, key, place_key(name)).ratio() >= 0.8:
            message = f"{name!r} is taken to be another place than {spellings[0]!r}. If it is a slip, correct it."
            table.note(message, (raw.cells[column] == name).idxmax(), column)
    ranked = table.named_like((*PLACES, *_SMALL_SITES), table.found.get("site"))
    larger = ranked[: ranked.index(column)] if column in ranked and column not in table.named_like(COUNTRIES) else []
    for other in (name for name in larger if raw.cells[name][rows].nunique() > 1):
        names, example = raw.cells[other][rows].unique(), shlex.quote(f"{other}={raw.cells[other][rows].iloc[0]}")
        message = f"there is a {spellings[0]} in each of {', '.join(names[:5])}."
        raise raw.error(f"{message} Choose one, as with {table.option('where')} {example}.", column=column)
    raw.unselected, raw.cells, table.region = raw.cells, raw.cells[rows], columns.tidy_name(spellings[0])
    raw.cells = raw.cells.assign(**{column: spellings[0]})
    if not table.named.get("site") or table["site"] == column:
        table.found["site"], table.named = None, {**table.named, "site": ""}


def _names_place(table: SeriesTable, header: str, key: str) -> bool:
    """As ``Guinea`` does, and ``Guinea_Deaths`` unless other things than deaths are wanted."""
    own = place_key(header)
    rest = own.removeprefix(key) if own.startswith(key) else own.removesuffix(key)
    is_wanted = table.value_role == "value" or table.value_role.removesuffix("s") in rest
    return own == key or (rest != own and bool(_MEASURE.fullmatch(rest)) and is_wanted)


def _take_column(table: SeriesTable, headers: list[str]) -> None:
    if "value" in table:
        message = f"{table.option('region')} picks the column {headers[0]!r}, and {table.flag} {table['value']!r}."
        raise table.table.error(f"{message} Leave out one of the two.")
    if len(headers) > 1:
        message = f"the columns {' and '.join(map(repr, headers))} are of this place."
        raise table.table.error(f"{message} Name one with {table.flag} value=NAME, in place of the region.")
    table.found["value"], table.value_is_place = headers[0], place_key(headers[0]) == place_key(str(table.how.region))
    table.region = headers[0] if table.value_is_place else table.how.region


def no_such_region(table: SeriesTable, known: Iterable[str], shown: Iterable[str] | None = None) -> InputError:
    """With the nearest of the ``known`` names, or else the first of those to be ``shown``."""
    wanted, known = str(table.how.region), list(dict.fromkeys(known))
    if near := _near(wanted, known):
        advice = f"Did you mean {' or '.join(map(repr, near))}?"
    else:
        names = list(dict.fromkeys(shown or known))
        advice = f"There are: {', '.join(names[:12])}{', …' if len(names) > 12 else '.'}"
    own = "" if table.option("region") == "--region" else f" {table.option('region')} names it for this table alone."
    return table.table.error(f"there is no region {wanted!r}. {advice}{own}")


def several_places(table: SeriesTable, column: str) -> InputError:
    names = table.table.cells[column].unique()
    message = f"there are {len(names):,} places, such as {names[0]}. Choose one with {table.option('region')} NAME."
    return table.table.error(message, column=column)


def _near(wanted: str, known: list[str]) -> list[str]:
    """Misspellings first; then names that share a word, as ``South Korea`` and ``S Korea`` do, or initials."""

    def words(name: str) -> list[str]:
        return [place_key(word) for word in re.findall(r"\w+", name) if word.casefold() not in ("of", "the", "and")]

    def likeness(name: str) -> float:
        own, other = words(wanted), words(name)
        spelling = difflib.SequenceMatcher(None, "".join(sorted(own)), "".join(sorted(other))).ratio()
        spelling = max(spelling, difflib.SequenceMatcher(None, "".join(own), "".join(other)).ratio())
        shares = any(len(word) > 2 for word in set(own) & set(other) - _COMMON_WORDS)
        short, long = sorted((own, other), key=len)
        abridges = len(short) == 1 < len(short[0]) and "".join(word[:1] for word in long).startswith(short[0])
        begins = len(key := "".join(own)) > 3 and "".join(other).startswith(key)
        return max(spelling, 0.8 + spelling / 10 if shares or begins else 0.75 * abridges)

    scores = {name: score for name in known[:20_000] if (score := likeness(name)) >= 0.75}
    best = sorted(scores, key=lambda name: -scores[name])
    return [name for name in best[:3] if scores[name] > scores[best[0]] - 0.05]
