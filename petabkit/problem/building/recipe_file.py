"""A recipe as a TOML file: its keys, and reading and writing it."""

from __future__ import annotations

import datetime as dt
import os
import tomllib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w

from petabkit.errors import Fault, InputError, choices
from petabkit.files import MEGABYTE, read_bytes
from petabkit.tables.formats.text import decode

Recipe = dict[str, Any]
RECIPE_FILE = "recipe.toml"
_SIZE_LIMIT = 5 * MEGABYTE
_SINGLE: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "a number": (int, float),
    "true or false": (bool,),
    "text or a number": (str, int, float),
    "a date or a time": (str, int, float, dt.date),
}
_TEXT, _NUMBER, _SWITCH, _FORMULA, _MOMENT = _SINGLE
# A kind is one of those above, a list of one kind, a table of one kind under any keys, or a tuple of alternatives.
_TEXTS, _SELECTION = [_TEXT], {"": [_MOMENT]}
_READING = dict.fromkeys(("encoding", "decimal", "date_order"), _TEXT)
_TABLE = {
    "file": _TEXT,
    "rows": [{"": _MOMENT}],
    "sheet": _TEXT,
    "columns": {"": _TEXT},
    "where": _SELECTION,
    **_READING,
}
SECTIONS: dict[str, dict[str, Any]] = {
    "survey": {
        **_TABLE,
        **{"hold_out": _SELECTION, "observe": (_TEXT, {"": _TEXT}), "noise": _TEXT, "bin": _TEXT, "by_age": _SWITCH},
        **dict.fromkeys(("sensitivity", "specificity"), _NUMBER),
    },
    "series": {
        **_TABLE,
        **{"hold_out": _SELECTION, "interval": _FORMULA, "reporting": _FORMULA, "delay": (_TEXT, [_NUMBER])},
        **dict.fromkeys(("observe", "name", "noise", "bin", "site", "dates", "weeks"), _TEXT),
        **dict.fromkeys(("region", "revisions", "missing"), _TEXT),
        **dict.fromkeys(("cumulative", "line_list", "weekday"), _SWITCH),
    },
    "steps": {"parameter": _TEXT, "at": [_MOMENT], "values": [_FORMULA]},
    "walk": {"parameter": _TEXT, "every": _FORMULA, "start": _MOMENT, "shared": _SWITCH},
    "covariate": {**_TABLE, **dict.fromkeys(("parameter", "column", "formula", "between", "region", "weeks"), _TEXT)},
}
_REQUIRED = {
    "series": ["observe"],
    "steps": ["parameter", "at"],
    "walk": ["parameter", "every"],
    "covariate": ["parameter", "column"],
}
_TOP: dict[str, Any] = {
    **{"model": _TEXT, "antimony": _TEXT, "origin": _MOMENT, "hold_out_after": _MOMENT, "defaults": _SWITCH},
    **dict.fromkeys(("estimate", "per_site", "pool", "infected"), _TEXTS),
    **{"set": {"": _MOMENT}, "where": _SELECTION, "hold_out": _SELECTION, **_READING},
    **{"quantities": {"": _TEXT}, "quantities_until": _MOMENT, "region": _TEXT},
}


def read_recipe(path: Path) -> Recipe:
    """Its paths, which are from its own folder, become ones from the working directory."""
    text = decode(read_bytes(path, _SIZE_LIMIT), str(path), [], None)
    try:
        recipe = _checked(tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n")))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = " Text needs straight quotes, and a path with backslashes single ones."
        raise InputError(Fault(f"this is not valid TOML: {error}.{hint}", str(path))) from None
    except InputError as error:
        raise InputError(Fault(str(error), str(path))) from None
    return _with_paths(recipe, lambda name: path.parent / name, lambda name: str(path.parent / name))


def recipe_text(recipe: Recipe, folder: Path) -> str:
    """For a file in that folder. The sections are written out, which the library would not do for short ones."""

    def from_folder(name: str) -> str:
        return Path(os.path.relpath(Path(name).resolve(), folder.resolve())).as_posix()

    def lines(table: Recipe) -> str:
        nested = {key: item for key, item in table.items() if isinstance(item, dict) or key == "rows"}
        plain = tomli_w.dumps({key: item for key, item in table.items() if key not in nested}, multiline_strings=True)
        return plain + "".join(f"{key} = {_inline(item)}\n" for key, item in nested.items())

    recipe = _with_paths(recipe, Path, from_folder)
    parts = [lines({key: item for key, item in recipe.items() if key not in SECTIONS})]
    parts += [f"[[{kind}]]\n{lines(section)}" for kind in recipe if kind in SECTIONS for section in recipe[kind]]
    return "\n".join(parts)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        keys = (tomli_w.dumps({key: 0}).removesuffix(" = 0\n") for key in value)
        return f"{{ {', '.join(f'{key} = {_inline(item)}' for key, item in zip(keys, value.values(), strict=True))} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"x": value}).removeprefix("x = ").rstrip("\n")


def _with_paths(recipe: Recipe, locate: Callable[[str], Path], change: Callable[[str], str]) -> Recipe:
    """A model may also be a shipped one and a delay a formula, so those are paths only if there is such a file."""

    def moved(table: Recipe) -> Recipe:
        maybe = (key for key in ("model", "delay") if isinstance(table.get(key), str))
        files = [key for key in maybe if _is_file(locate(table[key])) or (key == "model" and Path(table[key]).suffix)]
        return table | {key: change(table[key]) for key in ("file", *files) if key in table}

    return moved(recipe) | {kind: list(map(moved, recipe[kind])) for kind in recipe if kind in SECTIONS}


def _is_file(path: Path) -> bool:
    with suppress(OSError):  # a long list of probabilities is too long a name
        return path.is_file()
    return False


def _checked(raw: Recipe) -> Recipe:
    recipe = _table({key: item for key, item in raw.items() if key not in SECTIONS}, _TOP, "", [*SECTIONS])
    if ("model" in recipe) == ("antimony" in recipe):
        raise InputError("give either model, the name of its file, or antimony, its text.")
    for kind in (key for key in raw if key in SECTIONS):
        recipe[kind] = []
        for number, section in enumerate(raw[kind] if isinstance(raw[kind], list) else [raw[kind]], 1):
            if not isinstance(section, dict):
                raise InputError(f"{kind} must be a section that begins with the line [[{kind}]].")
            recipe[kind].append(section := _table(section, SECTIONS[kind], f"{kind} {number}: ", []))
            for key in (key for key in _REQUIRED.get(kind, ()) if key not in section):
                raise InputError(f"{kind} {number}: the key {key} is missing.")
            if "file" in SECTIONS[kind] and ("file" in section) == ("rows" in section):
                raise InputError(f"{kind} {number}: give either file or rows.")
    return recipe


def _table(raw: Recipe, kinds: dict[str, Any], place: str, also: list[str]) -> Recipe:
    table = {}
    for written, value in raw.items():
        if (key := written.replace("-", "_")) not in kinds:
            is_misplaced = place and key in _TOP
            hint = "It belongs above the first section." if is_misplaced else choices(key, [*kinds, *also], most=30)
            raise InputError(f"{place}there is no key {written!r}. {hint}")
        if (found := _as_kind(value, kinds[key])) is None:
            raise InputError(f"{place}{written} must be {_describe(kinds[key])}, not {str(value)[:60]!r}.")
        table[key] = found
    return table


def _as_kind(value: Any, kind: Any) -> Any:
    """None if it is not of the kind. A single value will do for a list."""
    if isinstance(kind, tuple):
        return next((found for item in kind if (found := _as_kind(value, item)) is not None), None)
    if isinstance(kind, list):
        items = [_as_kind(item, kind[0]) for item in (value if isinstance(value, list) else [value])]
        return None if None in items else items
    if isinstance(kind, dict):
        table = (
            {key: _as_kind(item, kind[""]) for key, item in value.items()} if isinstance(value, dict) else {"": None}
        )
        return None if None in table.values() else table
    return value if type(value) in _SINGLE[kind] else None


def _describe(kind: Any) -> str:
    if isinstance(kind, tuple):
        return ", or ".join(map(_describe, kind))
    if isinstance(kind, list):
        return f"a list in [ ], each item {_describe(kind[0])}"
    return f"a table such as {{ name = value }}, each value {_describe(kind[''])}" if isinstance(kind, dict) else kind
