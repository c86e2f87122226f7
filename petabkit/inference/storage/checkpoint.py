"""The state of a fit as one file, from which it can go on.

The file is NumPy's .npz: arrays, and one JSON text that says how they make up objects. It is no pickle, so opening
somebody else's runs no code. The names of the classes below and of their attributes are part of the run folder's
format.
"""

from __future__ import annotations

import json
import os
import time
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from petabkit.errors import Fault, InputError, PetabkitError
from petabkit.files import replacing
from petabkit.inference.diagnostics.convergence import Mixing
from petabkit.inference.mcmc.driver import Chains, Trace
from petabkit.inference.mcmc.laplace import Peak
from petabkit.inference.mcmc.stock import StockChain, StockState
from petabkit.inference.mcmc.surrogate.emulator import Emulator, Outline
from petabkit.inference.mcmc.surrogate.kernel import GlideAdapter, GlideKernel
from petabkit.inference.mcmc.surrogate.moves import Spine
from petabkit.inference.mcmc.transport.adaptation import Adapter
from petabkit.inference.mcmc.transport.kernel import ChainState, Kernel
from petabkit.inference.mcmc.transport.maps import Basis, Map, Proposal
from petabkit.inference.optimization.multistart import Optimum
from petabkit.inference.results import FORMAT_VERSION
from petabkit.simulation.solver import SolverSettings

SECONDS_BETWEEN_SAVES = 2.0
_SHARE_OF_TIME = 0.02
"""Saving takes no more than this, however large the state or slow the disk."""


@dataclass(frozen=True)
class Settings:
    sampler: str
    chains: int
    ess: float
    max_time: float
    starts: int | None
    steps: int
    burn_in: int
    rtol: float | None = None
    atol: float | None = None
    max_step: float | None = None


@dataclass
class FitState:
    """Each stage of a fit adds to this, and skips what is in it already."""

    problem_hash: str
    seed: int
    settings: Settings
    versions: dict[str, str]
    seconds: float = 0.0
    found: list[Optimum] = field(default_factory=list)
    searched: bool = False
    best: Optimum | None = None
    peaks: list[Peak] = field(default_factory=list)
    solver: SolverSettings | None = None
    ridges: list[list[Peak]] = field(default_factory=list)
    chains: Chains | None = None
    stock: StockChain | None = None
    simulations: int = 0
    """Of the sampler."""
    failures: int = 0


_CLASSES: dict[str, Any] = {
    item.__name__: item
    for item in (
        *(FitState, Settings, Optimum, Peak, SolverSettings, Chains, ChainState, Trace, Mixing, StockChain, StockState),
        *(Adapter, Kernel, Proposal, Basis, Map, GlideAdapter, GlideKernel, Emulator, Outline, Spine),
    )
}


class _Packer:
    def __init__(self) -> None:
        self.arrays: dict[str, Any] = {}
        self._numbers: dict[int, int] = {}

    def pack(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if value is None or isinstance(value, int | float | str):
            return value
        if isinstance(value, list):
            return [self.pack(item) for item in value]
        if isinstance(value, dict):
            return {"dict": {key: self.pack(item) for key, item in value.items()}}
        if isinstance(value, np.ndarray):
            self.arrays[name := f"array{len(self.arrays)}"] = value
            return {"array": name}
        if isinstance(value, np.random.Generator):
            return {"generator": value.bit_generator.state}
        if id(value) in self._numbers:
            return {"same": self._numbers[id(value)]}
        assert type(value) in _CLASSES.values(), type(value)
        self._numbers[id(value)] = len(self._numbers)
        return {"class": type(value).__name__, "attributes": self.pack(vars(value))}


def _unpack(value: Any, arrays: Any, objects: list[Any]) -> Any:
    if isinstance(value, list):
        return [_unpack(item, arrays, objects) for item in value]
    if not isinstance(value, dict):
        return value
    if "dict" in value:
        return {key: _unpack(item, arrays, objects) for key, item in value["dict"].items()}
    if "array" in value:
        return arrays[value["array"]]
    if "generator" in value:
        rng = np.random.default_rng(0)
        rng.bit_generator.state = value["generator"]
        return rng
    if "same" in value:
        return objects[value["same"]]
    objects.append(item := object.__new__(_CLASSES[value["class"]]))
    vars(item).update(_unpack(value["attributes"], arrays, objects))
    return item


def read_state(path: Path) -> FitState:
    try:
        with np.load(path, allow_pickle=False) as arrays:
            index = json.loads(arrays["index"].tobytes())
            is_newer = index["format_version"] > FORMAT_VERSION
            state = None if is_newer else _unpack(index["state"], arrays, [])
    except (OSError, EOFError, ValueError, LookupError, TypeError, zipfile.BadZipFile):
        is_newer, state = False, None
    if not isinstance(state, FitState):
        cause = (
            "is newer than this petabkit reads. Upgrade it." if is_newer else "is damaged. Begin again: --overwrite."
        )
        raise InputError(Fault(f"this checkpoint {cause}", str(path)))
    return state


class Checkpoint:
    """Saves a state now and then. Without a path it does nothing."""

    def __init__(self, path: Path | None) -> None:
        self.path, self._due = path, 0.0

    def save(self, state: FitState, now: bool = False) -> None:
        began = time.monotonic()
        if self.path is None or not (now or began >= self._due):
            return
        packer = _Packer()
        index = json.dumps({"format_version": FORMAT_VERSION, "state": packer.pack(state)}).encode()
        try:
            with replacing(self.path) as temporary, temporary.open("wb") as file:
                np.savez(file, index=np.frombuffer(index, dtype=np.uint8), **packer.arrays)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise PetabkitError(
                f"{self.path} could not be written: {error.strerror or error}. What was saved before is intact. Make "
                "room, then give --resume."
            ) from None
        self._due = began + max(SECONDS_BETWEEN_SAVES, (time.monotonic() - began) / _SHARE_OF_TIME)
