"""What a formula can say about a row's interval: ``incidence``, ``integral`` and ``average``, and their delays.

These are petabkit's additions to PEtab's formulas. ``petab/intervals.py`` writes them in standard form, and
``simulation/intervals.py`` computes them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
import scipy  # which loads scipy.special on first use
import sympy as sp

from petabkit._types import Array
from petabkit.problem.model import operators as op

WINDOWS: dict[str, type[Window]] = {}
"""By their names in a formula."""
_SHIFT = 9
"""Stirling's series with four terms is within 1e-12 from an argument of 10."""


class Window(sp.Function):
    """A number that belongs to the interval of a row. Its first argument is what is added up."""

    is_extended_real = True
    word: ClassVar[str]
    count: ClassVar[int] = 1

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "word" in vars(cls):
            WINDOWS[cls.word] = cls

    @classmethod
    def read(cls, *arguments: sp.Expr) -> Window:
        """Raises ValueError with the message for the user."""
        if len(arguments) != cls.count:
            raise ValueError(f"{cls.word} does not take {len(arguments)} arguments")
        cls.check(*arguments)
        return cls(*arguments)

    @classmethod
    def check(cls, summed: sp.Expr, *others: sp.Expr) -> None:
        if summed.has(Window):
            raise ValueError(f"{cls.word} cannot hold another sum over an interval")

    @property
    def source(self) -> Window:
        """The incidence or the integral that it is made from."""
        return self


class Incidence(Window):
    """The flow through a reaction, or the rise of a state."""

    word = "incidence"

    @classmethod
    def check(cls, summed: sp.Expr, *others: sp.Expr) -> None:
        if not summed.is_Symbol:
            raise ValueError("incidence takes the id of one reaction or state; for a formula, write integral")


class TimeIntegral(Window):
    """Of any rate."""

    word = "integral"


class Average(Window):
    word = "average"

    @property
    def source(self) -> Window:
        return TimeIntegral(self.args[0])


class Delay(Window):
    """What is reported in the interval, when each event of its first argument is reported some time later."""

    @classmethod
    def check(cls, summed: sp.Expr, *others: sp.Expr) -> None:
        if not isinstance(summed, Incidence | TimeIntegral) or any(item.has(Window) for item in others):
            raise ValueError(f"{cls.word} takes an incidence or an integral, and then the delay")
        if any(item.is_number and not 0 < op.value_of(item) < math.inf for item in others):
            raise ValueError("a delay must be finite and above 0")

    @property
    def source(self) -> Window:
        return self.args[0]


class FixedDelay(Delay):
    word, count = "delayed", 2

    @classmethod
    def check(cls, summed: sp.Expr, *others: sp.Expr) -> None:
        if not others[0].is_number:
            raise ValueError("delayed takes a number; to estimate a delay, write gamma_delayed")
        super().check(summed, *others)


class RandomDelay(Delay):
    """Its further arguments are the mean and the standard deviation."""

    count = 3

    @staticmethod
    def tails(power: int, x: Array, mean: float, sd: float) -> tuple[Array, Array]:
        """The integrals of the density times the delay to this power: up to each x, and beyond it."""
        raise NotImplementedError

    @staticmethod
    def density(mean: sp.Expr, sd: sp.Expr, named: Callable[[str, sp.Expr], sp.Expr]) -> tuple[Any, sp.Expr]:
        """A bounded function g of x > 0 and a factor c, such that the distribution function is ∫g + c·g.

        ``named`` gives a constant a name.
        """
        raise NotImplementedError


class GammaDelay(RandomDelay):
    word = "gamma_delayed"

    @staticmethod
    def tails(power: int, x: Array, mean: float, sd: float) -> tuple[Array, Array]:
        shape, scale, special = (mean / sd) ** 2, sd * sd / mean, scipy.special
        moment = special.poch(shape, power) * scale**power
        return moment * special.gammainc(shape + power, x / scale), moment * special.gammaincc(shape + power, x / scale)

    @staticmethod
    def density(mean: sp.Expr, sd: sp.Expr, named: Callable[[str, sp.Expr], sp.Expr]) -> tuple[Any, sp.Expr]:
        """That of the next shape, since its own is infinite at 0 if the shape is below 1."""
        shape, scale = named("shape", (mean / sd) ** 2), named("scale", sd**2 / mean)
        z = shape + 1 + _SHIFT
        series = 1 / (12 * z) - 1 / (360 * z**3) + 1 / (1260 * z**5) - 1 / (1680 * z**7)
        stirling = (z - 0.5) * sp.log(z) - z + math.log(2 * math.pi) / 2 + series
        log_gamma = named("log_gamma", stirling - sp.log(sp.Mul(*(shape + n for n in range(1, _SHIFT + 1)))))
        return lambda x: op.Exp(shape * sp.log(x / scale) - x / scale - log_gamma) / scale, scale


class LognormalDelay(RandomDelay):
    word = "lognormal_delayed"

    @staticmethod
    def tails(power: int, x: Array, mean: float, sd: float) -> tuple[Array, Array]:
        variance = np.log1p((sd / mean) ** 2)
        centre = np.log(mean) - variance / 2
        z = (np.log(np.maximum(x, 1e-300)) - centre - power * variance) / np.sqrt(variance)
        moment = np.exp(power * centre + power * power * variance / 2)
        return moment * scipy.special.ndtr(z), moment * scipy.special.ndtr(-z)

    @staticmethod
    def density(mean: sp.Expr, sd: sp.Expr, named: Callable[[str, sp.Expr], sp.Expr]) -> tuple[Any, sp.Expr]:
        variance = named("variance", sp.log(1 + (sd / mean) ** 2))
        centre = named("centre", sp.log(mean) - variance / 2)
        height = named("height", op.Exp(-sp.log(2 * math.pi * variance) / 2))
        return lambda x: height * op.Exp(-((sp.log(x) - centre) ** 2) / (2 * variance) - sp.log(x)), sp.S.Zero


_CALL = re.compile(rf"(?<![\w.])({'|'.join(WINDOWS)})\s*\(", re.ASCII)


def windows_in(expression: sp.Expr) -> list[Window]:
    """Without those that a delay holds."""
    if isinstance(expression, Window):
        return [expression]
    return list(dict.fromkeys(found for part in expression.args for found in windows_in(part)))


def has_window(formula: str) -> bool:
    return bool(_CALL.search(formula))


def replace_windows(formula: str, change: Callable[[str], str]) -> str:
    """Replace the text of each, leaving the rest as its author wrote it. The formula must be one that parses."""
    if not (call := _CALL.search(formula)):
        return formula
    depth, end = 1, call.end()
    while depth:
        depth, end = depth + {"(": 1, ")": -1}.get(formula[end], 0), end + 1
    return formula[: call.start()] + change(formula[call.start() : end]) + replace_windows(formula[end:], change)
