"""Formulas that are written twice as they are built: in Antimony for petabkit, and in Python for the reference.

The Python has two times. ``t`` is the time, and ``m`` the moment at which switches in time are judged: the instant
itself, or the middle of the interval between two switches. Comparisons of states read their sign from ``s``. So the
rates are smooth wherever the reference integrates them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

Values = Mapping[str, float]
SAME = 1e-9
"""Times that are closer than this are one instant."""
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
FUNCTIONS = {
    "sin": math.sin,
    "cos": math.cos,
    "tanh": math.tanh,
    "pi": math.pi,
    "exp": lambda x: math.exp(min(x, 700.0)),
    "floor": lambda x: math.floor(x + SAME),
    "ceil": lambda x: math.ceil(x - SAME),
    "side": lambda x: (x > SAME) - (x < -SAME),
}


@dataclass(frozen=True)
class Timetable:
    """The times at which a formula may jump or bend, known by construction."""

    times: Callable[[Values], Iterable[float]]
    exact: Callable[[Values], bool]
    """Whether floating point can tell the instant of a switch from the times around it."""


@dataclass(frozen=True)
class Threshold:
    """A comparison of states, whose crossings the reference has to find."""

    gap: str
    """Python for the left side less the right."""
    size: float
    state: str | None
    """The left side, if it is one state and the right side is a constant."""
    level: str


@dataclass(frozen=True)
class Formula:
    text: str
    code: str
    names: frozenset[str] = frozenset()
    thresholds: tuple[Threshold, ...] = ()
    timetables: tuple[Timetable, ...] = ()

    def __add__(self, other: Term) -> Formula:
        return join("({} + {})", self, other)

    def __sub__(self, other: Term) -> Formula:
        return join("({} - {})", self, other)

    def __mul__(self, other: Term) -> Formula:
        return join("({} * {})", self, other)

    def __truediv__(self, other: Term) -> Formula:
        return join("({} / {})", self, other)

    def __radd__(self, other: Term) -> Formula:
        return join("({} + {})", other, self)

    def __rsub__(self, other: Term) -> Formula:
        return join("({} - {})", other, self)

    def __rmul__(self, other: Term) -> Formula:
        return join("({} * {})", other, self)

    def __rtruediv__(self, other: Term) -> Formula:
        return join("({} / {})", other, self)

    def switching(self, times: Callable[[Values], Iterable[float]], exact: Callable[[Values], bool]) -> Formula:
        return replace(self, timetables=(*self.timetables, Timetable(times, exact)))


Term = Formula | float
TIME = Formula("time", "t")
PI = Formula("pi", "pi")


def symbol(name: str) -> Formula:
    return Formula(name, name, frozenset([name]))


def formula(term: Term) -> Formula:
    return term if isinstance(term, Formula) else Formula(*[f"({term!r})" if term < 0 else repr(term)] * 2)


def join(text: str, *terms: Term, code: str | None = None) -> Formula:
    """Fills a pattern with terms. The Python has the same pattern unless ``code`` gives another."""
    parts = [formula(term) for term in terms]
    return Formula(
        text.format(*(part.text for part in parts)),
        (code or text).format(*(part.code for part in parts)),
        frozenset().union(*(part.names for part in parts)),
        tuple(dict.fromkeys(item for part in parts for item in part.thresholds)),
        tuple(dict.fromkeys(item for part in parts for item in part.timetables)),
    )


def _held(step: Formula) -> Formula:
    return replace(step, code=re.sub(r"\bt\b", "m", step.code))


def call(function: str, *terms: Term) -> Formula:
    """A continuous function that has one name in both languages."""
    return join(f"{function}({', '.join(['{}'] * len(terms))})", *terms)


def square(term: Term) -> Formula:
    return join("({}^2)", term, code="({}**2)")


def rounded(function: str, term: Term) -> Formula:
    """``floor`` or ``ceil`` of a formula that has no state in it."""
    return _held(call(function, term))


def quotient(top: Term, bottom: Term) -> Formula:
    """Of a positive ``bottom``. It rounds towards 0."""
    return _held(join("quotient({0}, {1})", top, bottom, code="(floor({0} / {1}) if {0} >= 0 else ceil({0} / {1}))"))


def remainder(top: Term, bottom: Term, percent: bool = False) -> Formula:
    """It has the sign of ``top``, both as ``rem`` and as Antimony's ``%``."""
    text = "({0} % {1})" if percent else "rem({0}, {1})"
    return join(text, top, bottom, quotient(top, bottom), code="({0} - {1} * {2})")


def compare(left: Term, sign: str, right: Term) -> Formula:
    """Of formulas in time, constants and variables that only events change."""
    return _held(join(f"({{}} {sign} {{}})", left, right, code=f"(side({{}} - {{}}) {sign} 0)"))


def compare_states(left: Formula, sign: str, right: Term, size: float, constant: bool = True) -> Formula:
    """``size`` is a typical distance between the sides; ``constant`` says that the right one does not move."""
    state = left.code if constant and left.code.isidentifier() else None
    threshold = Threshold((left - right).code, size, state, formula(right).code)
    written = join(f"({{}} {sign} {{}})", left, right)
    return replace(written, code=f"(s[{threshold.gap!r}] {sign} 0)", thresholds=(threshold,))


def written_as(text: Formula, meaning: Formula) -> Formula:
    return replace(meaning, text=text.text)


def piecewise(*terms: Term) -> Formula:
    """Value, condition, value, condition and so on, then the value otherwise."""
    code = "{} if {} else " * (len(terms) // 2) + "{}"
    return join(f"piecewise({', '.join(['{}'] * len(terms))})", *terms, code=f"({code})")


def both(first: Term, second: Term) -> Formula:
    return join("({} && {})", first, second, code="(bool({}) and bool({}))")


def either(first: Term, second: Term) -> Formula:
    return join("({} || {})", first, second, code="(bool({}) or bool({}))")


def one_of(first: Term, second: Term) -> Formula:
    return join("xor({}, {})", first, second, code="(bool({}) != bool({}))")


def negated(term: Term) -> Formula:
    return join("(!({}))", term, code="(not {})")
