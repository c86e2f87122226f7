"""Where the shipped models and problems and the cache are, and how many cores there are. Imports nothing heavy."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import platformdirs


def _data_folder(name: str) -> Path:
    package = Path(__file__).resolve().parent
    in_wheel = package / "shipped" / name
    return in_wheel if in_wheel.is_dir() else package.parent / name


def shipped_models() -> dict[str, Path]:
    """The models that come with petabkit. A name will do wherever a model is asked for.

    Returns:
        The SBML file of each, by name, in alphabetical order.
    """
    return {path.stem: path for path in sorted(_data_folder("models_sbml").glob("*.xml"))}


def shipped_problems() -> dict[str, Path]:
    """The PEtab problems that come with petabkit. A name will do wherever a problem is asked for.

    Returns:
        The YAML file of each, by name, in alphabetical order.
    """
    return {path.parent.name: path for path in sorted(_data_folder("petab_problems").glob("*/problem.yaml"))}


def cache_folder() -> Path:
    chosen = os.environ.get("PETABKIT_CACHE")
    return Path(chosen).expanduser().resolve() if chosen else platformdirs.user_cache_path("petabkit")


def available_cores(root: Path = Path("/")) -> int:
    """The cores that this process may use: those of its affinity, and no more than any of its cgroups' CPU quotas.

    A quota of 1.5 cores counts as 2. ``root`` is the folder that holds ``proc`` and ``sys``.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min([cores, *map(_quota, _cpu_cgroups(root))]))


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""


def _cpu_cgroups(root: Path) -> Iterator[Path]:
    """The folder of this process's cgroup, v1 or v2, and those of the groups above it as far as they are mounted."""
    groups = {}
    for controllers, group in re.findall(r"(?m)^\d+:([^:\n]*):(.*)$", _read(root / "proc/self/cgroup")):
        if not controllers or "cpu" in controllers.split(","):
            groups["cgroup" if controllers else "cgroup2"] = PurePosixPath(group)
    mounts = re.findall(r"(?m)^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$", _read(root / "proc/self/mountinfo"))
    for top, folder, kind, options in mounts:
        if kind in groups and (kind == "cgroup2" or "cpu" in options.split(",")):
            group, top = groups[kind], _unescaped(top)
            parts = group.relative_to(top).parts if group.is_relative_to(top) and ".." not in group.parts else ()
            yield from (
                root.joinpath(_unescaped(folder).lstrip("/"), *parts[:depth]) for depth in range(len(parts) + 1)
            )


def _unescaped(path: str) -> str:
    """mountinfo writes spaces and backslashes in octal."""
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), path)


def _quota(group: Path) -> float:
    """In cores. No limit is spelled ``max`` in v2 and -1 in v1."""
    text = _read(group / "cpu.max") or f"{_read(group / 'cpu.cfs_quota_us')} {_read(group / 'cpu.cfs_period_us')}"
    match = re.fullmatch(r"([1-9]\d*)\s+([1-9]\d*)\s*", text)
    return int(match[1]) / int(match[2]) if match else math.inf
