"""Work in a child process with a limit on its time, so that a crash or a hang in foreign code costs only that work.

libRoadRunner's compiler also keeps threads, which must not be in a process that forks workers later.
"""

from __future__ import annotations

import os
import pickle
import signal
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NoReturn, TypeVar

Item = TypeVar("Item")
Allow = Callable[[float], None]
"""Sets the seconds of processor time that the work has from now on."""
TOO_LONG = "it took too long"
_SLOWEST_CLOCK, _GRACE = 10, 20.0
"""A child that waits uses no processor time, so it is also ended by the clock, after this many times as long."""


def _allow(seconds: float) -> None:
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, _SLOWEST_CLOCK * seconds + _GRACE)


def _serve(work: Callable[[Allow], Iterator[Any]], seconds: float, pipe: int) -> NoReturn:
    """Each message is an item, or a text that says how the work ended."""
    try:
        import faulthandler

        faulthandler.disable()
        for number in (signal.SIGPROF, signal.SIGALRM, signal.SIGTERM, signal.SIGINT):
            signal.signal(number, signal.SIG_DFL)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        warnings.simplefilter("ignore")
        _allow(seconds)
        with os.fdopen(pipe, "wb") as out:
            try:
                for item in work(_allow):
                    pickle.dump((item, None), out)
                    out.flush()
                pickle.dump((None, ""), out)
            except Exception as error:
                pickle.dump((None, f"it failed with {type(error).__name__}: {str(error)[:200]}"), out)
    finally:
        os._exit(0)  # nothing of the parent's may be flushed or cleaned up twice


def isolated(work: Callable[[Allow], Iterator[Item]], seconds: float) -> tuple[list[Item], str]:
    """The items that ``work`` yielded, and why it did not finish, or a blank if it did."""
    if not hasattr(os, "fork"):
        return list(work(lambda seconds: None)), ""
    reading, writing = os.pipe()
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            child = os.fork()
    except OSError as error:
        os.close(reading)
        os.close(writing)
        return [], f"no process could be started for it ({error.strerror})"
    if not child:
        os.close(reading)
        _serve(work, seconds, writing)
    os.close(writing)
    return _collect(child, reading)


def _collect(child: int, pipe: int) -> tuple[list[Any], str]:
    items, ending, status = [], None, 0
    try:
        with os.fdopen(pipe, "rb") as messages, suppress(EOFError, pickle.UnpicklingError):
            while ending is None:
                item, ending = pickle.load(messages)
                items += [item] if ending is None else []
    finally:
        with suppress(ProcessLookupError, ChildProcessError):  # where the host program reaps its children itself
            os.kill(child, signal.SIGKILL)
            status = os.waitpid(child, 0)[1]
    if ending is None:
        timed_out = os.WIFSIGNALED(status) and os.WTERMSIG(status) in (signal.SIGPROF, signal.SIGALRM)
        ending = TOO_LONG if timed_out else "its process crashed"
    return items, ending
