"""Compiled models, kept by content.

A model is built in a folder of its own and renamed into place when it is complete, under a lock. So a killed build
leaves nothing that could be taken for a model, and of two processes one builds while the other waits.
"""

from __future__ import annotations

import hashlib
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from petabkit.errors import Fault, InputError, Progress, SimulationError
from petabkit.resources import available_cores, cache_folder

_RECIPE = "1"
"""Raise this when the way of building changes what is built."""
_ENTRY = re.compile(r"(model_[0-9a-f]{20})(\.build.*)?")
_loaded: dict[Path, Any] = {}


@dataclass(frozen=True)
class CacheInfo:
    """The cache of compiled models.

    Attributes:
        path: its folder, which the environment variable ``PETABKIT_CACHE`` moves.
        models: how many compiled models it holds.
        size_bytes: their size on disk, with that of unfinished builds.
    """

    path: Path
    models: int
    size_bytes: int


def _root() -> Path:
    return cache_folder() / "models"


def _entries() -> list[Path]:
    """Only what petabkit made; the cache may have been pointed at a folder with other things in it."""
    return sorted(path for path in _root().glob("model_*") if _ENTRY.fullmatch(path.name) and path.is_dir())


def cache_info() -> CacheInfo:
    """Look at the cache of compiled models.

    Returns:
        Where it is, how many models it holds and their size.
    """
    entries = _entries()
    size = sum(file.stat().st_size for entry in entries for file in entry.rglob("*") if file.is_file())
    return CacheInfo(cache_folder(), sum(not entry.suffix for entry in entries), size)


def clear_cache() -> CacheInfo:
    """Delete the compiled models, except any that is being built. Other files in the folder are left alone.

    Returns:
        What is left.

    Raises:
        OSError: the folder cannot be written.
    """
    for entry in _entries():
        try:
            with FileLock(_root() / f"{entry.name.split('.')[0]}.lock", timeout=0):
                _discard(entry)
        except Timeout:
            continue
    return cache_info()


def _discard(folder: Path) -> None:
    """Renamed first, so that no other process finds half a model."""
    if folder.exists() and not folder.suffix:
        folder = folder.rename(folder.with_name(f"{folder.name}.build-discarded-{os.getpid()}"))
    shutil.rmtree(folder, ignore_errors=True)


def model_name(sbml: str) -> str:
    versions = [importlib.metadata.version(package) for package in ("amici", "swig")]
    # A compiled model links to the libraries of the environment that built it.
    home = str(importlib.metadata.distribution("amici").locate_file(""))
    key = "\n".join([_RECIPE, *versions, home, sysconfig.get_config_var("EXT_SUFFIX"), sbml])
    return f"model_{hashlib.sha256(key.encode()).hexdigest()[:20]}"


def compiled_model(sbml: str, announce: Progress | None = None) -> Any:
    """The AMICI module for canonical SBML, built if it is not in the cache."""
    name = model_name(sbml)
    folder = _root() / name
    if folder in _loaded:
        return _loaded[folder]
    if not _is_whole(folder):
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(folder.parent / f"{name}.lock"):
                if not _is_whole(folder):
                    _build(sbml, folder, announce)
        except OSError as error:
            message = f"the cache cannot be written ({error.strerror}). Point PETABKIT_CACHE at another folder."
            raise InputError(Fault(message, str(cache_folder()))) from None
    import amici
    import amici.sim.sundials

    _loaded[folder] = amici.import_model_module(name, folder)
    return _loaded[folder]


def _checksum(folder: Path) -> str:
    files = sorted(path for path in folder.glob("model_*/*") if path.is_file())
    return hashlib.sha256(b"".join(path.name.encode() + path.read_bytes() for path in files)).hexdigest()


def _is_whole(folder: Path) -> bool:
    try:
        return (folder / "checksum").read_text() == _checksum(folder)
    except OSError:
        return False


def _build(sbml: str, folder: Path, announce: Progress | None) -> None:
    environment = _build_environment()
    for leftover in folder.parent.glob(f"{folder.name}*"):
        if leftover.is_dir():
            _discard(leftover)
    if announce:
        announce("Compiling the model; this is needed once.")
    work = Path(tempfile.mkdtemp(prefix=f"{folder.name}.build", dir=folder.parent))
    try:
        (work / "model.xml").write_text(sbml)
        command = [sys.executable, "-P", str(Path(__file__).with_name("compiler.py")), folder.name]
        result = subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True, errors="replace")
        if result.returncode:
            raise _failure(result, folder.with_suffix(".log"))
        (work / "done" / "checksum").write_text(_checksum(work / "done"))
        (work / "done").rename(folder)
    finally:
        shutil.rmtree(work, ignore_errors=True)


def _build_environment() -> dict[str, str]:
    """cmake, ninja and swig are in the environment's own folder of programs, which need not be on the PATH."""
    folders = sysconfig.get_path("scripts"), str(Path(sys.executable).parent), os.environ.get("PATH", "")
    path = os.pathsep.join(folders)
    named = os.environ.get("CXX", "").split()[:1]
    if not any(shutil.which(compiler, path=path) for compiler in named or ["c++", "g++", "clang++"]):
        raise InputError(
            f"No C++ compiler was found{f' (CXX is {named[0]})' if named else ''}, and one is needed to compile the "
            "model. Install one: 'apt install g++' (Debian, Ubuntu), 'dnf install gcc-c++' (Fedora) or "
            "'xcode-select --install' (macOS)."
        )
    return {"AMICI_PARALLEL_COMPILE": str(available_cores()), **os.environ, "PATH": path}


def _failure(result: subprocess.CompletedProcess[str], log: Path) -> Exception:
    if refusal := re.search(r"^unsupported: (.*)", result.stdout, re.MULTILINE):
        return InputError(f"AMICI cannot simulate this model: {refusal[1].replace('pk_', '')}")
    log.write_text(result.stdout + result.stderr)
    return SimulationError(f"The model did not compile. The compiler's output is in {log}.")
