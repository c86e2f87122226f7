"""SymPy expressions as fast functions of numbers.

SymPy writes the functions from the parsed expression, with every id replaced by a position. No text of the user's is
part of them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from sympy.printing.numpy import NumPyPrinter
from sympy.printing.pycode import PythonCodePrinter

from petabkit.problem.model import operators as op
from petabkit.problem.model.formulas import names_in, symbol

_OPERATORS = (
    *(op.Less, op.AtMost, op.Equal, op.Negation, op.All, op.Choose, op.Floor, op.Ceiling, op.Factorial),
    *(op.Maximum, op.Minimum, op.Absolute, op.Exp, op.Power),
)
_FOR_ARRAYS = {kind.__name__: kind.compute for kind in _OPERATORS}
_FOR_FLOATS = {"Exp": math.exp, "Power": math.pow, "Absolute": abs, "Floor": math.floor, "Ceiling": math.ceil}
_LARGEST_DIVISOR = 10**9


class _Printer:
    """Numbers keep all their digits, and a division stays one, where SymPy would multiply by a rounded fraction."""

    _print: Callable[[Any], str]

    def _print_Float(self, number: Any) -> str:
        value = op.value_of(number)
        return f"({value!r})" if math.isfinite(value) else f"float('{value}')"

    _print_Rational = _print_Integer = _print_Half = _print_ImaginaryUnit = _print_ComplexInfinity = _print_Float

    def _divided(self, factor: sp.Rational, rest: sp.Expr) -> str:
        return f"(({self._print(factor.p * rest)})/{float(factor.q)!r})"

    def _print_Mul(self, product: Any) -> str:
        factor, rest = product.as_coeff_Mul(rational=True)
        return self._divided(factor, rest) if 1 < factor.q < _LARGEST_DIVISOR else super()._print_Mul(product)  # type: ignore[misc]

    def _print_Add(self, total: Any) -> str:
        factor, rest = total.primitive()
        return self._divided(factor, rest) if 1 < factor.q < _LARGEST_DIVISOR else super()._print_Add(total)  # type: ignore[misc]

    def _print_Operator(self, call: Any) -> str:
        text = f"{type(call).__name__}({', '.join(map(self._print, call.args))})"
        return f"(1.0*{text})" if isinstance(call, op.Truth) else text

    _print_Function = _print_Operator


class _ArrayPrinter(_Printer, NumPyPrinter):
    pass


class _ScalarPrinter(_Printer, PythonCodePrinter):
    def _print_Function(self, call: Any) -> str:
        parts = [self._print(item) for item in call.args]
        if isinstance(call, op.Choose):
            pieces = (f"{value} if {truth} else " for value, truth in zip(parts[:-1:2], parts[1::2], strict=True))
            return f"({''.join(pieces)}{parts[-1]})"
        if isinstance(call, op.Truth):
            sign = f" {getattr(call, 'sign', 'and')} "
            return f"(not {parts[0]})" if isinstance(call, op.Negation) else f"(bool({sign.join(parts)}))"
        return self._print_Operator(call)


class Function:
    """Several expressions of the same named inputs. ``arrays`` says whether the inputs are arrays or plain floats.

    Either way, a value outside a function's domain gives NaN or infinity and raises nothing.
    """

    def __init__(self, expressions: Sequence[sp.Expr], arrays: bool, inputs: Sequence[str] | None = None) -> None:
        self.expressions, self._arrays = list(expressions), arrays
        self.inputs = list(inputs or sorted({name for item in self.expressions for name in names_in(item)}))
        self._derivatives: dict[tuple[bool, ...], tuple[list[tuple[int, int]], Callable[..., list[Any]]]] = {}
        self.evaluate = self._of_arrays if arrays else self._forgiving(self._make(False))

    def _make(self, arrays: bool) -> Callable[..., list[Any]]:
        positions = {symbol(name): symbol(f"v{index}") for index, name in enumerate(self.inputs)}
        return sp.lambdify(
            list(positions.values()),
            [expression.xreplace(positions) for expression in self.expressions],
            modules=[_FOR_ARRAYS, "numpy"] if arrays else [_FOR_ARRAYS | _FOR_FLOATS, "math"],
            printer=(_ArrayPrinter if arrays else _ScalarPrinter)({"fully_qualified_modules": False, "inline": True}),
            cse=arrays or not any(expression.has(op.Choose) for expression in self.expressions),
            docstring_limit=0,
        )

    @cached_property
    def _of_arrays(self) -> Callable[..., list[Any]]:
        return self._make(True)

    def _forgiving(self, fast: Callable[..., list[Any]]) -> Callable[..., list[Any]]:
        def evaluate(*values: float) -> list[Any]:
            try:
                return fast(*values)
            except (ArithmeticError, ValueError):
                return [float(item) for item in self._of_arrays(*np.array(values))]

        return evaluate

    def derivatives(self, moving: tuple[bool, ...]) -> tuple[list[tuple[int, int]], Callable[..., list[Any]]]:
        """The pairs of an expression and a ``moving`` input that it reads, and the function for their derivatives.

        Most inputs of a large model are data, and differentiating by them all would take longer than the fit.
        """
        if moving not in self._derivatives:
            position = {name: index for index, name in enumerate(self.inputs) if moving[index]}
            read = [sorted(names_in(item) & set(position)) for item in self.expressions]
            pairs = [(row, position[name]) for row, names in enumerate(read) for name in names]
            slopes = [self.expressions[row].diff(symbol(self.inputs[column])) for row, column in pairs]
            self._derivatives[moving] = pairs, Function(slopes, self._arrays, self.inputs).evaluate
        return self._derivatives[moving]
