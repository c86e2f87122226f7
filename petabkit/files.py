"""Reading with a size limit, and writing without losing anything of the user's."""

from __future__ import annotations

import itertools
import json
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from petabkit.errors import Fault, InputError

PathLike = str | os.PathLike[str]
MEGABYTE = 1_000_000
TEMPORARY_FILES = ".*.petabkit-tmp.*"
"""What a killed ``replacing`` leaves behind."""


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a regular file of at most ``limit`` bytes."""
    try:
        if not path.is_file():
            cause = "this is not a regular file." if path.exists() else "there is no such file."
            raise InputError(Fault(cause, str(path)))
        check_size(path.stat().st_size, limit, str(path))
        return path.read_bytes()
    except OSError as error:
        raise InputError(Fault(f"cannot be read: {error.strerror}.", str(path))) from None


def check_size(size: int, limit: int, source: str) -> None:
    if size > limit:
        raise InputError(Fault(f"holds {size / MEGABYTE:,.0f} MB; the limit is {limit / MEGABYTE:,.0f} MB.", source))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that takes the place of ``path`` once it is completely written."""
    if path.is_dir():
        raise InputError(Fault("this is a folder; give the name of a file.", str(path)))
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.stem}.{os.getpid()}.petabkit-tmp{path.suffix}")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_file(path: Path, content: str | bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(content.encode() if isinstance(content, str) else content)


def require_free(
    path: Path, *, folder: bool = True, advice: str = "Choose another name.", ignore: Sequence[str] = ()
) -> None:
    """Refuse an output path that is in use. Where a folder is wanted, one with only files to ``ignore`` is free."""
    if folder and path.is_dir():
        if held := sorted(entry.name for entry in path.iterdir() if not any(map(entry.match, ignore))):
            shown = ", ".join(held[:3]) + (", …" if len(held) > 3 else "")
            raise InputError(Fault(f"this folder is not empty ({shown}). Choose a new or empty one.", str(path)))
    elif path.exists() or path.is_symlink():
        raise InputError(Fault(f"this exists already. {advice}", str(path)))
    parent = next(folder for folder in path.absolute().parents if folder.exists())
    if not parent.is_dir():
        raise InputError(Fault(f"cannot be created, because {parent} is a file.", str(path)))
    if not os.access(path if path.exists() else parent, os.W_OK):
        raise InputError(Fault("cannot be written: permission denied.", str(path)))


def next_free(path: Path) -> Path:
    """``path``, or else the first of ``path-2``, ``path-3`` and so on that does not exist."""
    numbered = (path.absolute().with_name(f"{path.absolute().name}-{number}") for number in itertools.count(2))
    return next(item for item in itertools.chain([path], numbered) if not item.exists())


def write_folder(folder: Path, contents: Mapping[str, str | bytes]) -> None:
    require_free(folder)
    for name, content in contents.items():
        write_file(folder / name, content)


def to_json(value: Any) -> str:
    """Strict JSON: NaN and infinities become null."""
    return json.dumps(_plain(value), indent=2, allow_nan=False)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)
