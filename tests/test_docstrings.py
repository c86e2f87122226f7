"""``help()`` explains every public name: each argument, the result, the errors, and the fields of a class."""

import dataclasses
import functools
import inspect
import pydoc
import re
from dataclasses import dataclass

import pytest

import petabkit as pk

RAISE_NOTHING = {"shipped_models", "shipped_problems", "shipped_studies", "cache_info", "check"}


def section(text, heading):
    """The indented lines under a heading."""
    found = re.search(rf"^{heading}:\n((?: +\S.*\n?|\n(?= ))+)", text, re.MULTILINE)
    return found[1] if found else ""


def entries(text, heading):
    """The names before a colon and some text, at the first level of indentation."""
    return re.findall(r"^ {4}\*{0,2}([\w.]+)(?: \(.*?\))?:\s+\S", section(text, heading), re.MULTILINE)


def own_docstring(cls):
    """Neither a base's, which ``help()`` would show in its place, nor the signature that a dataclass is given."""
    text = inspect.cleandoc(vars(cls).get("__doc__") or "")
    return "" if text.startswith(f"{cls.__name__}(") else text


def mismatches(heading, documented, names):
    return [
        *(f"{heading}: lacks {name}" for name in names if name not in documented),
        *(f"{heading}: has {name}, which does not exist" for name in documented if name not in names),
    ]


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]


def function_gaps(function, raises):
    if not (text := inspect.getdoc(function)):
        return ["no docstring"]
    gaps = mismatches("Args", entries(text, "Args"), parameters(function))
    if inspect.signature(function).return_annotation not in (None, "None") and not section(text, "Returns"):
        gaps.append("no Returns")
    if raises and not entries(text, "Raises"):
        gaps.append("no Raises")
    return gaps


def is_ours(item):
    return item.__module__.partition(".")[0] in ("petabkit", __name__.partition(".")[0])


def class_gaps(cls):
    """A constructor's arguments may be in its docstring or in the class's. A property needs only a summary."""
    text, bases = own_docstring(cls), [base for base in cls.__mro__ if is_ours(base)]
    gaps = [] if text else ["no docstring"]
    if dataclasses.is_dataclass(cls):
        fields = [item.name for item in dataclasses.fields(cls) if not item.name.startswith("_")]
        documented = [name for base in bases for name in entries(own_docstring(base), "Attributes")]
        gaps += mismatches(
            "Attributes", [name for name in documented if name in fields or not hasattr(cls, name)], fields
        )
    elif inspect.isfunction(cls.__init__) and is_ours(cls.__init__):
        documented = entries(text, "Args") or entries(inspect.getdoc(cls.__init__), "Args")
        gaps += mismatches("Args", documented, parameters(cls.__init__))
    for name in sorted({name for base in bases for name in vars(base) if not name.startswith("_")}):
        if isinstance(member := getattr(cls, name), property | functools.cached_property):
            gaps += [] if inspect.getdoc(member) else [f"{name}: no docstring"]
        elif inspect.isroutine(member):
            gaps += [f"{name}: {gap}" for gap in function_gaps(member, raises=False)]
    return gaps


@pytest.mark.parametrize("name", pk.__all__)
def test_a_public_name_is_documented(name):
    item = getattr(pk, name)
    gaps = class_gaps(item) if inspect.isclass(item) else function_gaps(item, raises=name not in RAISE_NOTHING)
    assert not gaps, "; ".join(gaps)


def test_help_on_the_package_lists_every_public_name():
    text = pydoc.render_doc(pk, renderer=pydoc.plaintext)
    assert [name for name in pk.__all__ if not re.search(rf"^    (class )?{name}\(", text, re.MULTILINE)] == []
    assert dir(pk) == pk.__all__ and set(pk.__all__) >= RAISE_NOTHING


def test_the_gaps_of_a_function_are_found():
    def sloppy(a, b, c) -> int:
        """Do it.

        Args:
            a: with a second line, on which
                b: is only mentioned.
            old: is gone.
            c:
        """

    assert function_gaps(sloppy, raises=True) == [
        *("Args: lacks b", "Args: lacks c", "Args: has old, which does not exist", "no Returns", "no Raises")
    ]


def test_the_gaps_of_a_class_are_found():
    @dataclass
    class Base:
        """A base.

        Attributes:
            inherited: is documented here.
        """

        inherited: int

    @dataclass
    class Bare(Base):
        own: int
        """help() does not show this."""

        @property
        def size(self): ...

        def run(self, steps) -> None:
            """Run."""

    assert class_gaps(Base) == []
    assert class_gaps(Bare) == ["no docstring", "Attributes: lacks own", "run: Args: lacks steps", "size: no docstring"]
