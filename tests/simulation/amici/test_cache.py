import os
import signal
import subprocess
import sys
import time

import pytest
from helpers import DECAY, write_problem

import petabkit as pk
from petabkit.problem.model.dynamics import dynamics_of
from petabkit.problem.model.sbml import from_antimony
from petabkit.simulation.amici.cache import model_name
from petabkit.simulation.amici.canonical import Canonical


def key(antimony):
    return model_name(Canonical(dynamics_of(from_antimony(antimony, "model")), frozenset()).sbml)


def test_the_key_follows_the_equations_and_nothing_else():
    assert key(DECAY) == key(DECAY.replace("0.5", "7").replace("A = a0", "A = 3") + '\nk is "a name"')
    assert key(DECAY) != key(DECAY.replace("k * A", "k * A * A"))
    assert key(DECAY) != key(DECAY.replace("-> B", "-> 2 B"))


def start(folder, cache):
    environment = {**os.environ, "PETABKIT_CACHE": str(cache), "PATH": "/usr/bin:/bin"}  # as if never activated
    command = [sys.executable, "-m", "petabkit", "simulate", folder, "--json"]
    return subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    )


def finish(process):
    out, error = process.communicate(timeout=300)
    assert process.returncode == 0, error
    return out, "Compiling" in error


def test_a_killed_build_two_processes_new_data_and_a_damaged_model(tmp_path, monkeypatch):
    folder, cache = write_problem(tmp_path / "problem"), tmp_path / "cache"
    monkeypatch.setenv("PETABKIT_CACHE", str(cache))
    doomed = start(folder, cache)
    while not list(cache.rglob("*.cpp")):
        assert doomed.poll() is None
        time.sleep(0.05)
    os.killpg(doomed.pid, signal.SIGKILL)
    doomed.communicate()
    assert pk.cache_info().models == 0

    (first, built_first), (second, built_second) = map(finish, [start(folder, cache), start(folder, cache)])
    assert first == second and built_first + built_second == 1
    assert len([path for path in (cache / "models").iterdir() if path.is_dir()]) == 1

    other = write_problem(
        tmp_path / "other", measurements="observableId|simulationConditionId|time|measurement\nobs|c0|9|1"
    )
    assert not finish(start(other, cache))[1]

    next(cache.rglob("*.so")).write_bytes(b"damaged")
    assert finish(start(folder, cache)) == (first, True)

    (cache / "models/mine").mkdir()
    assert pk.cache_info().size_bytes > 0 and pk.clear_cache().size_bytes == 0
    assert (cache / "models/mine").exists()


def test_no_compiler_gets_a_message_that_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PETABKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CXX", raising=False)
    with pytest.raises(pk.InputError, match=r"No C\+\+ compiler.*apt install g\+\+"):
        pk.simulate(write_problem(tmp_path / "problem"))
