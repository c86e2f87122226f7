"""A real Dask scheduler and workers on loopback. Each worker has its own working folder and cache."""

import json
import operator
import os
import socket
import subprocess
import sys
import time

import distributed
import pytest
from helpers import normal_mean_problem

import petabkit as pk
from petabkit.inference.execution import cluster
from petabkit.inference.execution.workers import Deadline
from petabkit.studies.catalogue import Request
from petabkit.studies.jobs import Job, run_jobs

pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Dask:
    def __init__(self, folder):
        self.folder, self.workers, file = folder, [], folder / "scheduler.json"
        self.scheduler = self._start("scheduler", folder, "--port", "0", "--scheduler-file", file)
        for _ in range(600):
            if file.exists() and file.read_text().endswith("}"):
                break
            time.sleep(0.1)
        self.address = json.loads(file.read_text())["address"]

    def _start(self, role, folder, *arguments, clock_error=0):
        folder.mkdir(exist_ok=True)
        program = (
            f"import runpy, time; now = time.time; time.time = lambda: now() + {clock_error}\n"
            f"runpy.run_module('distributed.cli.dask_{role}', run_name='__main__')"
        )
        command = [sys.executable, "-c", program, *LOOPBACK, *map(str, arguments)]
        variables = {**os.environ, "PETABKIT_CACHE": str(folder / "cache")}
        return subprocess.Popen(command, cwd=folder, env=variables, stderr=subprocess.DEVNULL)

    def add_workers(self, count, clock_error=0):
        for number in range(count):
            arguments = self.folder / f"worker{number}", self.address, "--nthreads", 1, "--no-nanny"
            self.workers.append(self._start("worker", *arguments, clock_error=clock_error))
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=120)


@pytest.fixture
def dask(tmp_path):
    started = Dask(tmp_path)
    yield started
    for process in (*started.workers, started.scheduler):
        process.kill(), process.wait()


@pytest.mark.slow
def test_cluster_equals_local_though_a_worker_is_killed_midway(dask, hcw_run, tmp_path):
    dask.add_workers(2)
    remote = pk.optimize("ethiopia-hcw", starts=6, profile=True, scheduler=dask.address)
    local = pk.optimize("ethiopia-hcw", starts=6, profile=True, workers=1)
    assert remote.starts.equals(local.starts) and remote.profiles.equals(local.profiles)
    built = {path: path.stat().st_mtime_ns for path in tmp_path.glob("worker*/cache/models/*/checksum")}
    assert sorted(path.parts[-5] for path in built) == ["worker0", "worker1"]

    def kill_one(status):
        if status.startswith("Warming up"):
            dask.workers[0].kill()

    run = pk.fit("ethiopia-hcw", tmp_path / "run", seed=1, ess=2000, scheduler=dask.address, progress=kill_one)
    assert dask.workers[0].wait(10) == -9 and run.posterior.identical(hcw_run.posterior)
    assert built == {path: path.stat().st_mtime_ns for path in tmp_path.glob("worker*/cache/models/*/checksum")}


def test_a_studys_fits_come_back_from_the_cluster_as_they_are_made_here(dask, tmp_path):
    dask.add_workers(1)
    problem = pk.load(normal_mean_problem(tmp_path / "problem"))
    jobs = [Job("ours", problem, {}), Job("stock", problem, {"sampler": "pypesto", "steps": 2500})]
    remote, local = (
        run_jobs(Request(tmp_path / name, False, 2, 1, lambda status: None, address), jobs)
        for name, address in (("remote", dask.address), ("local", None))
    )
    for theirs, ours in zip(remote, local, strict=True):
        assert theirs.posterior.identical(ours.posterior)
        assert {path.name for path in theirs.path.rglob("*")} == {path.name for path in ours.path.rglob("*")}


def test_a_worker_whose_clock_is_a_day_ahead_gives_the_local_results(dask, tmp_path):
    dask.add_workers(1, clock_error=86400)
    problem = normal_mean_problem(tmp_path / "problem")
    remote, local = (
        pk.optimize(problem, starts=3, profile=True, **where) for where in ({"scheduler": dask.address}, {"workers": 1})
    )
    assert remote.starts.equals(local.starts) and remote.intervals.equals(local.intervals)
    assert pk.fit(problem, scheduler=dask.address).posterior.identical(pk.fit(problem, workers=1).posterior)


def test_a_task_that_waited_in_the_queue_gets_no_fresh_budget(dask):
    """There is no worker until the deadline has passed. The one that comes is a day behind."""
    with cluster.Cluster(0.0, dask.address) as pool:

        def deadlines():
            yield from (Deadline(began + 0.1), Deadline(began + 1000))
            time.sleep(3)
            dask.add_workers(1, clock_error=-86400)

        began = time.time()
        on_the_worker = list(pool.map(operator.add, deadlines()))
    assert [moment + 86400 - began for moment in on_the_worker] == pytest.approx([0.1, 1000], abs=2)


def test_a_cluster_without_workers_or_scheduler_is_reported(dask, tmp_path, monkeypatch, cli):
    monkeypatch.setattr(cluster, "PATIENCE", 1.0), monkeypatch.setattr(cluster, "_CONNECTING", 2)
    arguments = ["fit", normal_mean_problem(tmp_path / "problem"), "--out", tmp_path / "run", "--resume", "--scheduler"]
    status, _, error = cli(*arguments, dask.address)
    assert status == 1 and "no worker" in error
    monkeypatch.setattr(cluster, "PATIENCE", 60.0)
    with pytest.raises(pk.PetabkitError, match="was lost"):
        pk.fit(arguments[1], scheduler=dask.address, progress=lambda status: dask.scheduler.kill())
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        status, _, error = cli(*arguments, f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert status == 2 and "no Dask scheduler" in error
