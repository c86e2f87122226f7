"""Print the public surface of the importable petabkit as YAML: a line for each thing that a script can rely on.

    PYTHONPATH=path/to/a/release python scripts/surface.py > tests/fixtures/surface/RELEASE.yaml

tests/test_surface.py holds the package to every file in that folder. A line's facts are promises, so a compatible
change only adds to them: an argument that is required has no ``default``, and one that is keyword-only no ``position``.
"""

from __future__ import annotations

import dataclasses
import inspect
import re
from collections.abc import Callable, Iterator
from typing import Any

import typer.main
import yaml

import petabkit
from petabkit.cli import app

Facts = dict[str, Any]
Entries = Iterator[tuple[str, Facts]]


def arguments(name: str, function: Callable[..., Any], *, skip_self: bool = False) -> Entries:
    for position, item in enumerate(list(inspect.signature(function).parameters.values())[skip_self:]):
        if item.kind in (item.VAR_POSITIONAL, item.VAR_KEYWORD):
            yield f"{name}({'*' if item.kind is item.VAR_POSITIONAL else '**'})", {"kind": "variadic"}
            continue
        facts: Facts = {"kind": "argument", "of": name}
        if item.kind is not item.KEYWORD_ONLY:
            facts["position"] = position
        if item.kind is not item.POSITIONAL_ONLY:
            facts["keyword"] = True
        if item.default is not item.empty:
            facts["default"] = repr(item.default)
        yield f"{name}({item.name})", facts


def _is_ours(cls: type) -> bool:
    return cls.__module__.partition(".")[0] == "petabkit"


def _attributes(cls: type) -> list[str]:
    """The fields of a dataclass, and what a constructor assigns."""
    fields = [item.name for item in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    if not fields and inspect.isfunction(cls.__init__) and cls.__init__.__module__.startswith("petabkit"):
        return re.findall(r"self\.(\w+)(?=[^=\n]* = )", inspect.getsource(cls.__init__))
    return fields


def members(name: str, cls: type) -> Entries:
    """Fields and properties are both attributes, since a caller cannot tell them apart."""
    for base in cls.__mro__[1:-1]:
        if base.__name__ in petabkit.__all__ or not _is_ours(base):
            yield f"{name} < {base.__name__}", {"kind": "base"}
    if inspect.isfunction(cls.__init__):
        yield from arguments(name, cls.__init__, skip_self=True)
    defined = [member for base in cls.__mro__ if _is_ours(base) for member in vars(base)]
    for member in dict.fromkeys([*_attributes(cls), *defined]):
        if member.startswith("_"):
            continue
        if inspect.isfunction(value := getattr(cls, member, None)) or inspect.ismethod(value):
            yield f"{name}.{member}", {"kind": "method"}
            is_unbound = inspect.isfunction(inspect.getattr_static(cls, member))
            yield from arguments(f"{name}.{member}", value, skip_self=is_unbound)
        else:
            yield f"{name}.{member}", {"kind": "attribute"}
    for option, default in getattr(cls, "default_options", dict)().items():
        yield f"{name} option {option}", {"kind": "option", "default": repr(default)}


def library() -> Entries:
    for name in petabkit.__all__:
        value = getattr(petabkit, name)
        yield name, {"kind": "class" if inspect.isclass(value) else "function"}
        yield from members(name, value) if inspect.isclass(value) else arguments(name, value)


def commands(name: str, command: Any) -> Entries:
    """Each spelling of a flag has its own line. An argument goes by its position, since nobody types its name."""
    yield name, {"kind": "command"}
    position = 0
    for item in command.params:
        facts: Facts = {"kind": "argument", "of": name, "values": 0 if getattr(item, "is_flag", False) else item.nargs}
        if item.multiple:
            facts["repeats"] = True
        if not item.required:
            facts["default"] = repr(item.default)
        if item.param_type_name == "argument":
            yield f"{name} <{position}>", facts
            position += 1
        else:
            yield from ((f"{name} {flag}", dict(facts)) for flag in (*item.opts, *item.secondary_opts))
    for word, below in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {word}", below)


def surface() -> dict[str, Facts]:
    return dict([*library(), *commands("petabkit", typer.main.get_command(app))])


def breaks(old: dict[str, Facts], new: dict[str, Facts]) -> list[str]:
    """Every way in which a script written for ``old`` could fail, or do something else, under ``new``."""
    found = [f"{name} is gone" for name in old if name not in new]
    for name, facts in new.items():
        if name in old:
            changed = [key for key in old[name] if facts.get(key) != old[name][key]]
            found += [f"{name}: {key} was {old[name][key]} and is {facts.get(key, 'gone')}" for key in changed]
        elif facts.get("of") in old and "default" not in facts:
            found.append(f"{name} is new and required")
    return found


if __name__ == "__main__":
    print(yaml.safe_dump(surface(), default_flow_style=None, sort_keys=False, width=200), end="")
