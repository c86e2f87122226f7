"""State that is written to disk, field by field, under names that no renaming in the code can change."""

from __future__ import annotations

import dataclasses
from typing import Any, Protocol, Self

Fields = dict[str, Any]
"""Numbers, text, None, arrays and random generators, and lists and dicts of those."""


def stored(name: str, kind: type[Stored] | None = None, **options: Any) -> Any:
    """A field of a ``Stored`` dataclass.

    Args:
        name: in the file. It is part of the run folder's format.
        kind: the class of the value, or of the items of a list, if that is ``Stored`` too.
        options: for ``dataclasses.field``. A field that has a default may be missing from the file.
    """
    return dataclasses.field(metadata={"name": name, "kind": kind}, **options)


class Stored(Protocol):
    """A dataclass declares each field with ``stored``. Any other class writes these two methods itself."""

    def dump(self) -> Fields:
        return {field.metadata["name"]: _dump(getattr(self, field.name)) for field in _fields(self)}

    @classmethod
    def restore(cls, fields: Fields) -> Self:
        found = [(item, fields[item.metadata["name"]]) for item in _fields(cls) if item.metadata["name"] in fields]
        return cls(**{item.name: _restore(value, item.metadata["kind"]) for item, value in found})


def _fields(item: Any) -> tuple[dataclasses.Field, ...]:
    if bare := [field.name for field in dataclasses.fields(item) if "name" not in field.metadata]:
        raise NotImplementedError(f"The field {bare[0]} would be lost in a checkpoint. Declare it with stored().")
    return dataclasses.fields(item)


def _dump(value: Any) -> Any:
    if isinstance(value, list):
        return [_dump(item) for item in value]
    return value.dump() if hasattr(value, "restore") else value


def _restore(value: Any, kind: type[Stored] | None) -> Any:
    if kind is None or value is None:
        return value
    return [_restore(item, kind) for item in value] if isinstance(value, list) else kind.restore(value)
