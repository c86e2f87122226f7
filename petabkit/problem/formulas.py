"""PEtab's formulas. They are parsed by PEtab's grammar and never handed to ``eval`` or ``sympify``."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

import sympy as sp

IDENTIFIER = re.compile(r"[A-Za-z_]\w*", re.ASCII)
RESERVED = frozenset({"time", "true", "false", "inf", "nan"})
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_VARIABLE = re.compile(r"(?<![\w.])[A-Za-z_]\w*\b(?!\s*\()", re.ASCII)


def symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name, real=True)


TIME = symbol("time")


def names_in(expression: sp.Basic) -> set[str]:
    return {item.name for item in expression.free_symbols}


@lru_cache(maxsize=4096)
def parse(formula: str) -> sp.Expr:
    """Raises ValueError with the message for the user."""
    if NUMBER.fullmatch(formula):
        return sp.Float(float(formula))
    if IDENTIFIER.fullmatch(formula) and formula.lower() not in RESERVED:
        return symbol(formula)
    from petab.v1.math import sympify_petab

    shown = formula if len(formula) < 80 else formula[:77] + "…"
    try:
        expression = sympify_petab(formula)
    except (ValueError, TypeError, AssertionError, AttributeError, ArithmeticError, RecursionError) as error:
        cause = str(error).removeprefix(f"Error parsing {formula!r}: ").split(" expecting ")[0][:120]
        raise ValueError(f"{shown!r} is not a PEtab formula ({cause}).") from None
    if expression.has(sp.zoo, sp.nan):
        raise ValueError(f"{shown!r} divides by zero or is undefined.")
    return as_number(expression)


def as_number(expression: sp.Basic) -> sp.Expr:
    """A truth value as 1 or 0; anything else as it is."""
    return expression if isinstance(expression, sp.Expr) else sp.Piecewise((1, expression), (0, True))


def rename(formula: str, names: Mapping[str, str]) -> str:
    """Replace whole identifiers, leaving the rest as its author wrote it."""
    return _VARIABLE.sub(lambda match: names.get(match[0], match[0]), formula)


def to_formula(expression: sp.Expr) -> str:
    if expression.is_number:
        return repr(float(expression))
    from petab.v1.math import petab_math_str

    # The printer rounds to a number's own precision, which is 15 digits unless it is told otherwise.
    return petab_math_str(
        expression.xreplace({item: sp.Float(repr(float(item)), 17) for item in expression.atoms(sp.Float)})
    )
