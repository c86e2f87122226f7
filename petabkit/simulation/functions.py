"""SymPy expressions as fast functions of numbers.

SymPy writes the functions from the parsed expression, with every id replaced by a position. No text of the user's is
part of them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp
from sympy.printing.numpy import SciPyPrinter
from sympy.printing.pycode import PythonCodePrinter

from petabkit.errors import InputError
from petabkit.problem.formulas import names_in, symbol


class _ExactNumbers:
    """SymPy prints 15 digits, and long integers that NumPy cannot hold."""

    def _print_Float(self, number: Any) -> str:
        value = float(number)
        return f"({value!r})" if abs(value) < float("inf") else f"float('{value}')"

    _print_Rational = _print_Integer = _print_Half = _print_Float


class _ArrayPrinter(_ExactNumbers, SciPyPrinter):
    def _print_And(self, expression: Any) -> str:
        return f"({' & '.join(f'({self._print(part)})' for part in expression.args)})"

    def _print_Or(self, expression: Any) -> str:
        return f"({' | '.join(f'({self._print(part)})' for part in expression.args)})"


class _ScalarPrinter(_ExactNumbers, PythonCodePrinter):
    pass


def derivative(expression: sp.Expr, by: sp.Symbol) -> sp.Expr:
    """Steps count as flat."""
    result = expression.diff(by).replace(sp.DiracDelta, lambda *_: sp.S.Zero)
    return result.replace(sp.Subs, lambda *_: sp.S.Zero).replace(sp.Derivative, lambda *_: sp.S.Zero)


class Function:
    """Several expressions of the same named inputs. ``arrays`` says whether the inputs are arrays or plain floats."""

    def __init__(self, expressions: Sequence[sp.Basic], arrays: bool) -> None:
        self.expressions, self._arrays = list(expressions), arrays
        self.inputs = sorted({name for expression in self.expressions for name in names_in(expression)})
        self.evaluate = self._make(self.expressions)
        self._derivatives: dict[tuple[bool, ...], tuple[list[tuple[int, int]], Callable[..., list[Any]]]] = {}

    def _make(self, expressions: list[sp.Basic]) -> Callable[..., list[Any]]:
        positions = {symbol(name): symbol(f"v{index}") for index, name in enumerate(self.inputs)}
        printer = (_ArrayPrinter if self._arrays else _ScalarPrinter)(
            {"fully_qualified_modules": False, "inline": True}
        )
        try:
            return sp.lambdify(
                list(positions.values()),
                [expression.xreplace(positions) for expression in expressions],
                modules=["scipy", "numpy"] if self._arrays else "math",
                printer=printer,
                cse=not any(expression.has(sp.Piecewise) for expression in expressions) or self._arrays,
                docstring_limit=0,
            )
        except NotImplementedError as error:
            raise InputError(
                f"A formula uses a function that cannot be evaluated: {str(error).splitlines()[0]}"
            ) from None

    def derivatives(self, moving: tuple[bool, ...]) -> tuple[list[tuple[int, int]], Callable[..., list[Any]]]:
        """The pairs of an expression and a ``moving`` input that it reads, and the function for their derivatives.

        Most inputs of a large model are data, and differentiating by them all would take longer than the fit.
        """
        if moving not in self._derivatives:
            position = {name: index for index, name in enumerate(self.inputs) if moving[index]}
            pairs = [
                (row, position[name])
                for row, item in enumerate(self.expressions)
                for name in sorted(names_in(item) & set(position))
            ]
            slopes = [derivative(self.expressions[row], symbol(self.inputs[column])) for row, column in pairs]
            self._derivatives[moving] = pairs, self._make(slopes)
        return self._derivatives[moving]
