"""Runs a sweep's items, each in a process of its own, and counts the outcomes."""

from __future__ import annotations

import multiprocessing
import os
import signal
import time
import warnings
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any, NamedTuple

import petabkit as pk

STATUSES = ("passed", "refused", "failed", "wrong")
Compare = Callable[[Any], list[str]]
"""Takes an item, and describes each way in which petabkit's answer for it is wrong."""


class Outcome(NamedTuple):
    status: str
    detail: str = ""


def judge(compare: Compare, item: Any) -> Outcome:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            mismatches = compare(item)
    except pk.InputError as error:
        return Outcome("refused", " ".join(str(error).split()))
    except Exception as error:
        return Outcome("failed", " ".join(f"{type(error).__name__}: {error}".split()))
    return Outcome("wrong", "\n    ".join(mismatches)) if mismatches else Outcome("passed")


def _judge_in_time(compare: Compare, item: Any, seconds: int) -> Outcome:
    # With no handler the signal ends the process, even inside compiled code.
    signal.alarm(seconds)
    return judge(compare, item)


def _judge_apart(compare: Compare, item: Any, seconds: int) -> tuple[Outcome, float]:
    """A crash or a hang costs one item, not the sweep."""
    began = time.monotonic()
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
        try:
            outcome = process.submit(_judge_in_time, compare, item, seconds).result()
        except BrokenProcessPool:
            late = time.monotonic() - began >= seconds
            outcome = Outcome("failed", f"no answer in {seconds} s" if late else "the process crashed")
    return outcome, time.monotonic() - began


def sweep(compare: Compare, items: dict[str, Any], workers: int, seconds: int) -> Counter[str]:
    """Prints a line for each named item as it ends, and the counts last."""
    os.environ.update(AMICI_PARALLEL_COMPILE="1", OPENBLAS_NUM_THREADS="1")
    multiprocessing.set_forkserver_preload(["petabkit.api", "pypesto"])
    counts: Counter[str] = Counter()
    threads = ThreadPoolExecutor(workers)
    try:
        names = {threads.submit(_judge_apart, compare, item, seconds): name for name, item in items.items()}
        for future in as_completed(names):
            outcome, took = future.result()
            counts[outcome.status] += 1
            print(f"{names[future]} {outcome.status} ({took:.0f} s) {outcome.detail}".rstrip(), flush=True)
    finally:
        threads.shutdown(cancel_futures=True)
    print(", ".join(f"{counts[status]} {status}" for status in STATUSES))
    return counts
