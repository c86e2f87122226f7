import os
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from petabkit.resources import available_cores

ROOT = Path(__file__).resolve().parent.parent
V2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = (
    "34 25 0:30 {top} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
    "35 25 0:31 {top} /sys/fs/cgroup/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n"
    "36 25 0:32 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw"
)


def v1(group, quota):
    return {f"cpu,cpuacct/{group}cpu.cfs_quota_us": quota, f"cpu,cpuacct/{group}cpu.cfs_period_us": 100000}


@pytest.mark.parametrize(
    ("groups", "mounts", "files", "cores"),
    [
        ("", "", {}, 16),
        ("0::/", V2, {"cpu.max": "max 100000"}, 16),
        ("0::/", V2, {"cpu.max": "150000 100000"}, 2),
        ("0::/", V2, {"cpu.max": "10000 100000"}, 1),
        ("0::/", V2, {"cpu.max": "6400000 100000"}, 16),
        ("0::/", V2, {"cpu.max": "garbled"}, 16),
        ("0::/job/step", V2, {"job/cpu.max": "300000 100000", "job/step/cpu.max": "800000 100000"}, 3),
        ("0::/job/step", V2, {"job/step/cpu.max": "200000 50000", "other/cpu.max": "100000 100000"}, 4),
        ("3:cpuset:/x\n2:cpu,cpuacct:/job/step\n0::/", V1.format(top="/"), v1("job/", 500000) | v1("job/step/", -1), 5),
        ("2:cpu,cpuacct:/docker/abc", V1.format(top="/docker/abc"), v1("", 200000), 2),
        ("2:cpu,cpuacct:/a b/c", V1.format(top=r"/a\040b"), v1("", -1) | v1("c/", 600000), 6),
    ],
)
def test_cores_are_the_least_of_the_affinity_and_every_quota(tmp_path, monkeypatch, groups, mounts, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(16)), raising=False)
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in ({"proc/self/cgroup": groups, "proc/self/mountinfo": mounts} | files).items():
        if text:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
    assert available_cores(tmp_path) == cores


def pins(python):
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    return {
        item.name: next(iter(item.specifier)).version
        for item in map(Requirement, lines)
        if not item.marker or item.marker.evaluate({"python_version": python})
    }


def test_each_lower_bound_is_a_version_that_ci_runs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    oldest, newer = pins("3.11"), pins("3.12")
    for item in map(Requirement, [*project["dependencies"], *extras["cluster"], *extras["crosscheck"]]):
        assert [part.version for part in item.specifier if part.operator == ">="] == [oldest[item.name]], item
        assert item.specifier.contains(newer[item.name]), item
