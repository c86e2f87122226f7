"""A study's fits, one to a worker. Those that are finished are kept, and those that were interrupted go on."""

from __future__ import annotations

import gc
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from petabkit import api
from petabkit.files import write_file
from petabkit.inference.execution.cluster import open_workers
from petabkit.inference.results import Run, problem_hash
from petabkit.inference.storage import folder
from petabkit.problem.definition import Problem
from petabkit.studies.catalogue import Request
from petabkit.studies.reading import quietly


@dataclass(frozen=True)
class Job:
    name: str
    problem: Problem
    settings: dict[str, Any]


def _fit(seed: int, task: tuple[Job, Path], **where: Any) -> None:
    job, path = task
    with quietly():  # each run's own report has its warnings
        api.fit(job.problem, path, seed=seed, resume=True, **job.settings, **({"workers": 1} | where))
    gc.collect()  # the command line seldom does, and a large model's solvers hold hundreds of megabytes in cycles


def _fit_remotely(seed: int, task: tuple[Job, Path]) -> tuple[Path, dict[str, bytes]]:
    """The folder is not on this worker's disk, so its files travel back."""
    with tempfile.TemporaryDirectory() as name:
        _fit(seed, (task[0], Path(name)))
        files = [path for path in Path(name).rglob("*") if path.is_file()]
        return task[1], {path.relative_to(name).as_posix(): path.read_bytes() for path in files}


def _is_finished(job: Job, path: Path) -> bool:
    """A fit that the time limit ended is not, so that each run of the study takes it further."""
    if not (folder.is_run_folder(path) and (path / folder.REPORT_FILE).is_file()):
        return False
    record = folder.read_record(path)
    is_long_enough = record["settings"]["ess"] >= job.settings.get("ess", 0)
    return record["problem_hash"] == problem_hash(job.problem) and not record.get("stopped_in") and is_long_enough


def run_jobs(request: Request, jobs: list[Job]) -> list[Run]:
    """The run of each job, from ``runs/NAME`` in the study's folder."""
    tasks = [(job, request.out / "runs" / job.name) for job in jobs]
    left = [task for task in tasks if not _is_finished(*task)]
    request.progress(f"Fitting: {len(jobs) - len(left)} of {len(jobs)} runs are done")
    if len(left) == 1:
        _fit(request.seed, left[0], workers=request.workers, scheduler=request.scheduler, progress=request.progress)
    elif left:
        work: Any = _fit_remotely if request.scheduler else _fit
        with open_workers(request.seed, request.workers, len(left), request.scheduler) as pool:
            for done, result in enumerate(pool.as_completed(work, left), len(jobs) - len(left) + 1):
                if result:
                    _store(*result)
                request.progress(f"Fitting: {done} of {len(jobs)} runs are done")
    return [folder.load_run(path) for _, path in tasks]


def _store(path: Path, files: dict[str, bytes]) -> None:
    with folder.claimed(path, overwrite=True):
        (path / folder.RECORD_FILE).unlink(missing_ok=True)
        for name in sorted(files, key=lambda name: (name != folder.CHECKPOINT_FILE, name == folder.RECORD_FILE)):
            write_file(path / name, files[name])
