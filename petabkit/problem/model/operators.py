"""The functions of SBML and PEtab formulas, as SymPy expressions.

Everything is a number: true is 1, and any number but 0 is true. SymPy's own classes will not do for the functions
below. Its ``Piecewise`` takes no number as a condition and multiplies out nested ones, and its ``exp`` and powers pull
constants out of their argument, so that a steep sigmoid overflows.
"""

from __future__ import annotations

import functools
import math
import operator
import sys
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
import sympy as sp

# SymPy takes some ten calls for each level of a formula; see ``limits``.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 10_000))
_LARGEST_WHOLE = 2.0**53
_LARGEST_PLAIN_EXPONENT = 4


def number(value: float) -> sp.Expr:
    """Whole numbers are exact, so that ``time / 49`` is 1 at time 49."""
    return sp.Integer(int(value)) if abs(value) < _LARGEST_WHOLE and value == int(value) else sp.Float(value)


def value_of(constant: sp.Expr) -> float:
    """NaN for what is not real."""
    return float(constant) if constant.is_extended_real else math.nan


def _computed(function: Callable[..., Any], *constants: sp.Expr) -> sp.Expr:
    with np.errstate(all="ignore"):
        return number(float(function(*(np.float64(value_of(item)) for item in constants))))


class Operator(sp.Function):
    """It is computed as soon as its arguments are numbers. Unless it says otherwise, it is flat between its steps."""

    is_extended_real = True
    compute: ClassVar[Callable[..., Any]]
    """For NumPy's numbers and arrays."""
    standard: ClassVar[Callable[..., Any]]
    """The same in SymPy's own terms."""

    @classmethod
    def eval(cls, *arguments: sp.Expr) -> sp.Expr | None:
        return _computed(cls.compute, *arguments) if all(item.is_number for item in arguments) else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.S.Zero


class Truth(Operator):
    """1 or 0."""


class Comparison(Truth):
    sign: ClassVar[str]


class Less(Comparison):
    sign, compute, standard = "<", operator.lt, sp.Lt


class AtMost(Comparison):
    sign, compute, standard = "<=", operator.le, sp.Le


class Equal(Comparison):
    sign, compute, standard = "==", operator.eq, sp.Eq


class Negation(Truth):
    compute, standard = np.logical_not, sp.Not


class All(Truth):
    compute, standard = staticmethod(lambda *parts: functools.reduce(np.logical_and, parts, True)), sp.And

    @classmethod
    def eval(cls, *parts: sp.Expr) -> sp.Expr | None:
        if any(part.is_zero for part in parts if part.is_number):
            return sp.S.Zero
        left = [part for part in parts if not part.is_number]
        return sp.S.One if not left else left[0] if len(left) == 1 else None if len(left) == len(parts) else cls(*left)


class Choose(Operator):
    """``piecewise``: values, each followed by its truth, and last the value for when none holds."""

    @staticmethod
    def compute(*arguments: Any) -> Any:
        result = arguments[-1]
        for value, truth in zip(arguments[-3::-2], arguments[-2::-2], strict=True):
            result = np.where(truth, value, result)
        return result

    @classmethod
    def eval(cls, *arguments: sp.Expr) -> sp.Expr | None:
        kept, otherwise = [], arguments[-1]
        for value, truth in zip(arguments[:-1:2], arguments[1::2], strict=True):
            if not truth.is_number:
                kept += [value, truth]
            elif not truth.is_zero:
                otherwise = value
                break
        if all(value == otherwise for value in kept[::2]):
            return otherwise
        whole = (*kept, *(otherwise.args if isinstance(otherwise, Choose) else [otherwise]))
        return None if whole == arguments else cls(*whole)

    @property
    def pieces(self) -> list[tuple[sp.Expr, sp.Expr]]:
        return list(zip(self.args[:-1:2], self.args[1::2], strict=True))

    def _eval_derivative(self, by: sp.Symbol) -> sp.Expr:
        return Choose(*(item if index % 2 else item.diff(by) for index, item in enumerate(self.args)))


class Rounding(Operator):
    pass


class Floor(Rounding):
    compute, standard = np.floor, sp.floor


class Ceiling(Rounding):
    compute, standard = np.ceil, sp.ceiling


class Factorial(Operator):
    standard = sp.factorial

    @staticmethod
    def compute(value: Any) -> Any:
        from scipy.special import gamma

        return gamma(value + 1)


class Kink(Operator):
    """Continuous, with a corner."""

    def as_choice(self) -> sp.Expr:
        raise NotImplementedError

    def _eval_derivative(self, by: sp.Symbol) -> sp.Expr:
        return self.as_choice().diff(by)


class Maximum(Kink):
    compute, standard = np.maximum, sp.Max

    def as_choice(self) -> sp.Expr:
        return Choose(self.args[1], Less(*self.args), self.args[0])


class Minimum(Kink):
    compute, standard = np.minimum, sp.Min

    def as_choice(self) -> sp.Expr:
        return Choose(self.args[0], Less(*self.args), self.args[1])


class Absolute(Kink):
    compute, standard = np.abs, sp.Abs

    def as_choice(self) -> sp.Expr:
        return Choose(-self.args[0], Less(self.args[0], 0), self.args[0])

    def _eval_derivative(self, by: sp.Symbol) -> sp.Expr:
        return Choose(-1, Less(self.args[0], 0), 1) * self.args[0].diff(by)


class Exp(Operator):
    compute, standard = np.exp, sp.exp

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return self


class Power(Operator):
    compute, standard = np.power, sp.Pow

    @classmethod
    def eval(cls, base: sp.Expr, exponent: sp.Expr) -> sp.Expr | None:
        if exponent.is_Integer and abs(exponent) <= _LARGEST_PLAIN_EXPONENT and not base.is_number:
            return base**exponent
        return super().eval(base, exponent)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        base, exponent = self.args
        return exponent * Power(base, exponent - 1) if argindex == 1 else self * _log(base)


def as_extreme(expression: sp.Expr) -> sp.Expr | None:
    """A maximum or minimum, also one that is written with ``abs`` or as ``piecewise(a, a > b, b)``."""
    if isinstance(expression, Maximum | Minimum):
        return expression
    if isinstance(expression, Absolute):
        return Maximum(expression.args[0], -expression.args[0])
    if isinstance(expression, Choose) and len(expression.args) == 3:
        value, when, otherwise = expression.args
        for kind, sign in ((Maximum, 1), (Minimum, -1)) if isinstance(when, Less | AtMost) else ():
            if (value - otherwise - sign * (when.args[1] - when.args[0])).is_zero:
                return kind(value, otherwise)
    return None


def truth(value: sp.Expr) -> sp.Expr:
    return value if isinstance(value, Truth) else Negation(Equal(value, 0))


def negation(value: sp.Expr) -> sp.Expr:
    value = truth(value)
    return value.args[0] if isinstance(value, Negation) else Negation(value)


def divide(numerator: sp.Expr, denominator: sp.Expr) -> sp.Expr:
    if denominator.is_number and (numerator.is_number or denominator.is_zero):
        return _computed(np.divide, numerator, denominator) if numerator.is_number else numerator * sp.oo
    if denominator.is_Float and len(written := repr(float(denominator))) <= 7 and "e" not in written:
        denominator = sp.Rational(written)  # or SymPy would multiply by a rounded reciprocal
    return numerator / denominator


def _smooth(symbolic: Callable[[sp.Expr], sp.Expr], numeric: Callable[[Any], Any]) -> Callable[[sp.Expr], sp.Expr]:
    return lambda value: _computed(numeric, value) if value.is_number else symbolic(value)


_log = _smooth(sp.log, np.log)


def _quotient(numerator: sp.Expr, denominator: sp.Expr) -> sp.Expr:
    """Rounded towards 0."""
    ratio = divide(numerator, denominator)
    return Choose(Ceiling(ratio), Less(ratio, 0), Floor(ratio))


def _piecewise(*arguments: sp.Expr) -> sp.Expr:
    """Where no piece holds and nothing is said of otherwise, the value is undefined."""
    whole = [*arguments, *([] if len(arguments) % 2 else [sp.nan])]
    return Choose(*(truth(item) if index % 2 else item for index, item in enumerate(whole)))


def _chain(compare: Callable[[sp.Expr, sp.Expr], sp.Expr]) -> Callable[..., sp.Expr]:
    return lambda *sides: All(*map(compare, sides, sides[1:]))


def _xor(*parts: sp.Expr) -> sp.Expr:
    if len(parts) < 2:
        return truth(parts[0]) if parts else sp.S.Zero
    first, second = _xor(*parts[::2]), _xor(*parts[1::2])
    return All(negation(All(first, second)), negation(All(negation(first), negation(second))))


def _extreme(kind: type[Kink], *values: sp.Expr) -> sp.Expr:
    return values[0] if len(values) == 1 else kind(_extreme(kind, *values[::2]), _extreme(kind, *values[1::2]))


TRIGONOMETRIC = {
    **{name: getattr(sp, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"arc{name}": getattr(sp, f"a{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_RECIPROCALS = {"csc": "sin", "sec": "cos", "cot": "tan", "csch": "sinh", "sech": "cosh", "coth": "tanh"}
FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **{name: _smooth(function, getattr(np, name)) for name, function in TRIGONOMETRIC.items()},
    **{name: lambda x, of=of: divide(sp.S.One, FUNCTIONS[of](x)) for name, of in _RECIPROCALS.items()},
    **{f"arc{name}": lambda x, of=of: FUNCTIONS[f"arc{of}"](divide(sp.S.One, x)) for name, of in _RECIPROCALS.items()},
    "abs": Absolute,
    "and": lambda *parts: All(*map(truth, parts)),
    "ceiling": Ceiling,
    "eq": _chain(Equal),
    "exp": Exp,
    "factorial": Factorial,
    "floor": Floor,
    "geq": _chain(lambda a, b: AtMost(b, a)),
    "gt": _chain(lambda a, b: Less(b, a)),
    "implies": lambda a, b: negation(All(truth(a), negation(b))),
    "leq": _chain(AtMost),
    "ln": _log,
    "log": lambda base, x: divide(_log(x), _log(base)),
    "lt": _chain(Less),
    "max": functools.partial(_extreme, Maximum),
    "min": functools.partial(_extreme, Minimum),
    "neq": lambda a, b: Negation(Equal(a, b)),
    "not": negation,
    "or": lambda *parts: negation(All(*map(negation, parts))),
    "piecewise": _piecewise,
    "power": Power,
    "quotient": _quotient,
    "rem": lambda a, b: a - b * _quotient(a, b),
    "root": lambda degree, x: Power(x, divide(sp.S.One, degree)),
    "xor": _xor,
}
"""By their names in MathML, and with its order of arguments."""


def in_sympy_terms(expression: sp.Expr) -> sp.Expr:
    """For algebra, and for showing to people."""

    def condition(item: sp.Expr) -> sp.Basic:
        return item.standard(*map(in_sympy_terms if isinstance(item, Comparison) else condition, item.args))

    if isinstance(expression, Truth):
        return sp.Piecewise((1, condition(expression)), (0, True))
    if isinstance(expression, Choose):
        pieces = [(in_sympy_terms(value), condition(when)) for value, when in expression.pieces]
        return sp.Piecewise(*pieces, (in_sympy_terms(expression.args[-1]), True))
    if not expression.has(Operator):
        return expression
    parts = [in_sympy_terms(item) for item in expression.args]
    if isinstance(expression, Power) and parts[1] == 0.5:
        return sp.sqrt(parts[0])
    return getattr(expression, "standard", expression.func)(*parts)
