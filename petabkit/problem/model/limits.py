"""How deep and how large a formula may be. It is measured on the text, before any library that would choke on it."""

from __future__ import annotations

import itertools
import re
import xml.etree.ElementTree as ET
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

MOST_LEVELS = 50
"""Of operations within operations. A run of sums, of products, of ``and`` or ``or`` or of pieces is one level."""
MOST_BRACKETS = 400
"""Within one another, in such runs too."""
MOST_WRITTEN = 20_000
"""Names, numbers and operations in one formula."""
MOST_WRITTEN_OUT = 200_000
"""The same, with the rules, initial assignments and functions that it uses written out."""
_TOKEN = re.compile(r"[\w.]+|[-+*/^%<>!]|[=&|]{2}")
_REPEATS = {"rem": 4, "quotient": 3, "abs": 3, "xor": 2}
"""How often these read their arguments, once they are written out."""
_DEFINITIONS = ("assignmentRule", "initialAssignment", "functionDefinition", "reaction")
_RUNS = {"plus": "sum", "minus": "sum", "times": "product", "divide": "product", "and": "and", "or": "or"}


def _excess(levels: int = 0, brackets: int = 0, written: int = 0, written_out: int = 0) -> str | None:
    for found, limit, what in (
        (brackets, MOST_BRACKETS, "brackets within one another"),
        (written, MOST_WRITTEN, "names, numbers and operations"),
        (levels, MOST_LEVELS, "levels of operations within operations"),
        (written_out, MOST_WRITTEN_OUT, "names, numbers and operations once its rules and functions are written out"),
    ):
        if found > limit:
            return f"has more than {limit:,} {what}, which is the limit."
    return None


def _brackets(text: str) -> int:
    return max(itertools.accumulate(1 if sign == "(" else -1 for sign in re.findall(r"[()]", text)), default=0)


def excess_of_text(formula: str) -> str | None:
    """For a PEtab formula: the end of a sentence that says which limit it exceeds, if any."""
    return _excess(brackets=max(_brackets(formula), _longest_chain(formula)), written=len(_TOKEN.findall(formula)))


def excess_of_expression(expression: Any) -> str | None:
    """The same once it has been parsed. SymPy takes two levels for a difference or a quotient."""
    layer, depth = {expression}, 0
    while layer := {part for item in layer for part in item.args}:
        depth += 1
    return _excess(levels=depth // 2)


def _longest_chain(formula: str) -> int:
    """Roughly, how many signs in a row a parser turns into brackets."""
    counts, longest = [[0, 0]], 0
    for sign in re.findall(r"[-+/^!(),]", formula):
        if sign == "(":
            counts.append([0, 0])
        elif sign == ")":
            counts[1:] = counts[1:-1]
        else:
            of_sum, of_term = counts[-1]
            counts[-1] = {",": [0, 0], "+": [of_sum, 0], "-": [of_sum + 1, 0]}.get(sign, [of_sum, of_term + 1])
        longest = max(longest, sum(counts[-1]))
    return longest // 3


def excess_of_antimony(text: str) -> str | None:
    """A first look, so that Antimony can safely turn it into SBML. The answer begins with the line."""
    defined: dict[str, tuple[int, list[str]]] = {}
    for number, line in enumerate(re.sub(r"\\\r?\n", " ", text).splitlines(), 1):
        for statement in re.sub(r'"[^"]*"|(//|#).*', "", line).split(";"):
            brackets, tokens = max(_brackets(statement), _longest_chain(statement)), _TOKEN.findall(statement)
            if excess := _excess(brackets=brackets, written=len(tokens)):
                return f"the formula in line {number} {excess}"
            if definition := re.match(r"[^=:']*?(\w+)\s*:?=(?!=)(.*)", statement):
                defined[definition[1]] = number, _TOKEN.findall(definition[2])
    sizes: dict[str, int] = {}

    def size(token: str) -> int:
        if token in defined and token not in sizes:
            sizes[token] = 1  # a circle is for Antimony to report
            sizes[token] = sum(map(size, defined[token][1]))
        return sizes.get(token, 1)

    for name, (number, _) in defined.items():
        try:
            excess = _excess(written_out=size(name))
        except RecursionError:
            excess = _excess(levels=MOST_LEVELS + 1)
        if excess:
            return f"the formula in line {number} {excess}"
    return None


@dataclass
class _Measure:
    levels: int = 0
    size: int = 1
    run: str = ""
    arguments: Counter[str] = field(default_factory=Counter)
    """How often it reads each argument of the function that it is part of."""


class _TooLarge(Exception):
    pass


def _tag(element: ET.Element) -> str:
    return element.tag.rpartition("}")[2]


class _Formulas:
    """The MathML of a model. ``defined`` has that of each name that stands for a formula."""

    def __init__(self, defined: dict[str, ET.Element]) -> None:
        self._defined, self._measured = defined, dict[str, _Measure]()

    def _named(self, name: str) -> _Measure:
        if name in self._defined and name not in self._measured:
            self._measured[name] = _Measure()  # a circle is for libSBML to report
            self._measured[name] = self.measure(self._defined[name])
        return self._measured.get(name, _Measure())

    def _parameters(self, function: str) -> list[str]:
        variables = self._defined[function].iterfind("{*}lambda/{*}bvar/{*}ci") if function in self._defined else []
        return [(item.text or "").strip() for item in variables]

    def measure(self, element: ET.Element, depth: int = 0, bound: frozenset[str] = frozenset()) -> _Measure:
        if excess := _excess(brackets=depth // 2):
            raise _TooLarge(excess)
        tag, children = _tag(element), list(element)
        if tag == "ci":
            name = (element.text or "").strip()
            return _Measure(arguments=Counter([name])) if name in bound else self._named(name)
        if not children or tag == "cn":
            return _Measure()
        if tag == "lambda":
            names = frozenset((item.text or "").strip() for item in element.iterfind("{*}bvar/{*}ci"))
            return self.measure(children[-1], depth + 1, names)
        if tag in ("math", "otherwise", "semantics"):
            return self.measure(children[0], depth + (tag == "semantics"), bound)
        head = children.pop(0) if tag == "apply" else element
        parts = [self.measure(child, depth + 2, bound) for child in children]
        run = _RUNS.get(_tag(head), "pieces" if tag in ("piecewise", "piece") else "")
        result = _Measure(max((part.levels + (not run or part.run != run) for part in parts), default=0), 1, run)
        uses = [_REPEATS.get(_tag(head), 1)] * len(parts)
        if _tag(head) == "ci":
            function = self._named(name := (head.text or "").strip())
            uses = [function.arguments[item] for item in self._parameters(name)]
            result.levels, result.size = result.levels + function.levels, function.size
        for part, count in zip(parts, uses, strict=False):
            result.size += count * part.size
            result.arguments.update({name: count * times for name, times in part.arguments.items()})
        if excess := _excess(levels=result.levels, written_out=result.size):
            raise _TooLarge(excess)
        return result


def excess_of_sbml(text: str) -> str | None:
    """Which formula exceeds which limit, if any. ``text`` must be free of entities."""
    try:
        root = ET.fromstring(text)
    except ET.ParseError:
        return None  # libSBML says where
    found, defined, pending = [], {}, [(root, "the model", "")]
    while pending:
        element, owner, name = pending.pop()
        tag = _tag(element)
        if excess := _excess(brackets=_brackets(element.get("formula", ""))):
            return f"a formula of {owner} {excess}"
        if tag == "math":
            found.append((owner, element))
            defined[name] = element
        elif tag not in ("annotation", "notes"):
            if key := element.get("variable") or element.get("symbol") or element.get("id"):
                owner, name = repr(key), key if tag in _DEFINITIONS else ""
            pending += [(child, owner, name) for child in reversed(element)]
    formulas = _Formulas(defined)
    for owner, element in found:
        try:
            if excess := _excess(written=sum(_tag(item) != "apply" for item in element.iter())):
                raise _TooLarge(excess)
            formulas.measure(element)
        except _TooLarge as error:
            return f"a formula of {owner} {error}"
        except RecursionError:
            return f"a formula of {owner} {_excess(levels=MOST_LEVELS + 1)}"
    return None
