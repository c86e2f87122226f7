"""Every public name, argument and flag of an earlier release still works. scripts/surface.py makes the lists."""

import dataclasses
import pickle
import runpy
from pathlib import Path
from typing import Annotated

import pytest
import typer.main
import yaml
from helpers import FIXTURES, ROOT
from typer import Option, Typer

import petabkit as pk

script = runpy.run_path(str(ROOT / "scripts/surface.py"))
breaks = script["breaks"]


def test_today_keeps_every_promise_of_each_release():
    releases = {path.stem: yaml.safe_load(path.read_text()) for path in (FIXTURES / "surface").glob("*.yaml")}
    assert {"fit(seed)", "Run.draws", "InputError.faults", "petabkit deaths excess --from"} <= set(releases["a5d8d95"])
    today = script["surface"]()
    assert {name: breaks(old, today) for name, old in releases.items()} == {name: [] for name in releases}


def test_a_pickle_finds_each_public_name_in_its_former_module():
    for module, names in yaml.safe_load((FIXTURES / "homes-a5d8d95.yaml").read_text()).items():
        for name in names:
            assert pickle.loads(f"c{module}\n{name}\n.".encode()) is getattr(pk, name)


def of_function(function):
    return {"f": {"kind": "function"}, **dict(script["arguments"]("f", function))}


@pytest.mark.parametrize(
    ("changed", "found"),
    [
        (lambda a, b=1, *, c=2: 0, []),
        (lambda a=0, b=1, c=2, d=3, *, e=4: 0, []),
        (lambda a, b=1: 0, ["f(c) is gone"]),
        (lambda a, b=1, *, d=2: 0, ["f(c) is gone"]),
        (lambda a, d=0, b=1, *, c=2: 0, ["f(b): position was 1 and is 2"]),
        (lambda a, *, b=1, c=2: 0, ["f(b): position was 1 and is gone"]),
        (lambda a, /, b=1, *, c=2: 0, ["f(a): keyword was True and is gone"]),
        (lambda a, b=5, *, c=2: 0, ["f(b): default was 1 and is 5"]),
        (lambda a, b, *, c=2: 0, ["f(b): default was 1 and is gone"]),
        (lambda a, b=1, *, c=2, d: 0, ["f(d) is new and required"]),
    ],
)
def test_a_changed_function_is_judged(changed, found):
    assert breaks(of_function(lambda a, b=1, *, c=2: 0), of_function(changed)) == found


def of_class(fields, base=object, **members):
    cls = dataclasses.make_dataclass("C", fields, bases=(base,), namespace=members)
    cls.__module__ = "petabkit.example"
    return {"C": {"kind": "class"}, **dict(script["members"]("C", cls))}


def test_a_changed_class_is_judged():
    old = of_class(["a"], ValueError, run=lambda self, n=1: 0, size=property(len))
    assert breaks(old, of_class(["a", ("b", int, 0)], ValueError, run=lambda self, n=1: 0, size=1, more=2)) == []
    assert set(breaks(old, of_class(["b"], KeyError, run=lambda self, n=2: 0, size=lambda self: 0))) == {
        "C < ValueError is gone",
        "C(a) is gone",
        "C.a is gone",
        "C(b) is new and required",
        "C.run(n): default was 1 and is 2",
        "C.size: kind was attribute and is method",
    }


def of_command(function):
    app = Typer(add_completion=False)
    app.command()(function)
    return dict(script["commands"]("go", typer.main.get_command(app)))


def test_a_changed_command_is_judged():
    def old(
        file: Path, seed: Annotated[int, Option("--seed", "-s")] = 0, only: list[str] | None = None, n: int = 1
    ): ...

    def wider(
        path: Path,
        seed: Annotated[int, Option("--seed", "-s", "--rng")] = 0,
        only: list[str] | None = None,
        n: int = 1,
        m: int = 2,
    ): ...

    def broken(file: Path, out: Path, seed: int = 1, only: str | None = None, n: bool = False): ...

    assert breaks(of_command(old), of_command(wider)) == []
    assert set(breaks(of_command(old), of_command(broken))) == {
        "go -s is gone",
        "go <1> is new and required",
        "go --seed: default was 0 and is 1",
        "go --only: repeats was True and is gone",
        "go --n: values was 1 and is 0",
        "go --n: default was 1 and is False",
    }
