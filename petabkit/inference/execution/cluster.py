"""Running tasks on Dask distributed, with the same results as here. The workers need no disk in common."""

from __future__ import annotations

import hashlib
import importlib.metadata
import io
import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import cache, lru_cache, partial
from types import TracebackType
from typing import Any
from uuid import uuid4

from threadpoolctl import ThreadpoolController

from petabkit.errors import InputError, PetabkitError, warn
from petabkit.inference.execution.workers import Deadline, Result, Workers, call
from petabkit.resources import available_cores

PATIENCE = 120.0
"""The seconds that a cluster may be without any worker."""
_CONNECTING = 15
_ONE_AT_A_TIME = threading.Lock()
"""Tasks use process-wide state, so the threads of one worker take turns."""
_unpickled = lru_cache(maxsize=4)(pickle.loads)


@cache
def _version() -> str:
    return ", ".join(f"{name} {importlib.metadata.version(name)}" for name in ("petabkit", "amici", "pypesto"))


@lru_cache(maxsize=4)
def _thread_pools(context: bytes) -> ThreadpoolController:
    """Looked for again with each context, which may have loaded other libraries."""
    return ThreadpoolController()


def _pack(work: Any, now: float) -> bytes:
    """Each deadline becomes the seconds that are left at ``now``, since no two machines have the same clock."""

    class Pickler(pickle.Pickler):
        def persistent_id(self, item: Any) -> float | None:
            return item - now if isinstance(item, Deadline) else None

    Pickler(file := io.BytesIO()).dump(work)
    return file.getvalue()


def _unpack(work: bytes, sent: float) -> Any:
    """``sent`` is when it was packed, by this machine's clock."""

    class Unpickler(pickle.Unpickler):
        def persistent_load(self, left: float) -> Deadline:
            return Deadline(sent + left)

    return Unpickler(io.BytesIO(work)).load()


def _waited(sent: float) -> float:
    """The seconds since the scheduler's clock showed ``sent``. Each heartbeat tells a worker how far off its own is."""
    from distributed import get_worker, metrics

    return max(metrics.time() + get_worker().scheduler_delay - sent, 0.0)


def _run(version: str, context: bytes, work: bytes, sent: float) -> Any:
    """The time in the queue counts against a task's deadlines, and so does a try on a worker that died."""
    with _ONE_AT_A_TIME:
        if version != _version():
            raise PetabkitError(f"A worker has {_version()}, but here there is {version}. Install the same.")
        ready, (task, item) = _unpickled(context), _unpack(work, time.time() - _waited(sent))
        with _thread_pools(context).limit(limits=1):
            return pickle.dumps(call(task, item, ready))


class Cluster(Workers):
    """Dask runs a task again elsewhere when its worker dies. The context is sent once, and unpacked once a worker."""

    def __init__(self, context: Any, address: str) -> None:
        super().__init__(context)
        self._address = address

    def __enter__(self) -> Cluster:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None
        try:
            self._client = distributed.Client(self._address, timeout=_CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler: there is no Dask scheduler at {self._address} ({error}).") from None
        super().__enter__()
        if max(self._client.nthreads().values(), default=1) > 1:
            warn("A Dask worker runs one of these tasks at a time. To use all its cores, start it with --nthreads 1.")
        packed = pickle.dumps(self._context)
        self._packed = self._client.submit(bytes, packed, key=f"context-{hashlib.sha256(packed).hexdigest()}")
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self._client.close(timeout=5)
        super().__exit__(kind, error, traceback)

    def _results(self, task: Callable[[Any, Any], Result], items: Iterable[Any], in_order: bool) -> Iterator[Result]:
        from distributed import KilledWorker

        client, name = self._client, task.__name__.strip("_")
        try:
            sent, now = self._schedulers_clock(), time.time()
            works = (_pack((task, item), now) for item in items)
            submit = partial(client.submit, _run, _version(), self._packed)
            pending = [submit(work, sent, key=f"{name}-{uuid4().hex}") for work in works]
            while pending:
                future, packed = self._first_done(pending[:1] if in_order else pending)
                pending.remove(future)
                yield pickle.loads(packed)
        except KilledWorker:
            raise PetabkitError(
                "One task killed several of the cluster's workers, perhaps for lack of memory."
            ) from None
        except ModuleNotFoundError as error:
            raise PetabkitError(f"A worker of the cluster lacks a package ({error}). Install petabkit there.") from None
        except (CancelledError, ConnectionError) as error:
            raise self._lost() from error
        except Exception as error:
            raise error if client.status == "running" else self._lost() from None

    def _schedulers_clock(self) -> float:
        from distributed import metrics

        try:
            return self._client.run_on_scheduler(metrics.time)
        except OSError as error:
            raise self._lost() from error

    def _lost(self) -> PetabkitError:
        return PetabkitError(f"The connection to the scheduler at {self._address} was lost.")

    def _first_done(self, futures: list[Any]) -> tuple[Any, bytes]:
        from distributed import wait

        staffed = time.monotonic()
        while True:
            try:
                with self._client.as_current():
                    done = wait(futures, timeout=1, return_when="FIRST_COMPLETED").done
                future = next(item for item in futures if item in done)
                return future, future.result(timeout=PATIENCE)
            except TimeoutError:
                if self._client.status != "running":
                    raise self._lost() from None
            if self._client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > PATIENCE:
                raise PetabkitError(f"The cluster at {self._address} has had no worker for {PATIENCE:g} s.")


def open_workers(context: Any, count: int | None, tasks: int, scheduler: str | None) -> Workers:
    """The cluster if there is one, or else ``count`` processes: by default one a core, and no more than ``tasks``."""
    return Cluster(context, scheduler) if scheduler else Workers(context, min(count or available_cores(), tasks))
