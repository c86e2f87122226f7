"""Between libSBML's formulas and SymPy's."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import libsbml
import sympy as sp

from petabkit.errors import InputError
from petabkit.problem.model import operators as op
from petabkit.problem.model.formulas import TIME, symbol

_CONSTANTS = {
    libsbml.AST_CONSTANT_E: math.e,
    libsbml.AST_CONSTANT_PI: math.pi,
    libsbml.AST_CONSTANT_TRUE: 1.0,
    libsbml.AST_CONSTANT_FALSE: 0.0,
    libsbml.AST_NAME_AVOGADRO: 6.02214179e23,
}
_TYPES = {
    name: getattr(libsbml, key)
    for name in op.FUNCTIONS
    for family in ("FUNCTION", "LOGICAL", "RELATIONAL")
    if hasattr(libsbml, key := f"AST_{family}_{name.upper()}")
}
_NAMES = {libsbml.AST_POWER: "power", **{kind: name for name, kind in _TYPES.items()}}
_USUAL_QUALIFIER = {"log": 10, "root": 2}
_WRITTEN = {
    **{function: _TYPES[name] for name, function in op.TRIGONOMETRIC.items()},
    **{function: _TYPES[name] for name, function in op.FUNCTIONS.items() if isinstance(function, type)},
    sp.Add: libsbml.AST_PLUS,
    sp.Pow: _TYPES["power"],
    sp.log: _TYPES["ln"],
    op.Less: _TYPES["lt"],
    op.AtMost: _TYPES["leq"],
    op.Equal: _TYPES["eq"],
    op.Negation: _TYPES["not"],
    op.All: _TYPES["and"],
    op.Maximum: _TYPES["max"],
    op.Minimum: _TYPES["min"],
}


def _children(node: libsbml.ASTNode) -> list[libsbml.ASTNode]:
    return [node.getChild(index) for index in range(node.getNumChildren())]


def nodes(root: libsbml.ASTNode | None) -> Iterator[libsbml.ASTNode]:
    pending = [] if root is None else [root]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(_children(node))


def rate_of(name: str) -> str:
    """The name that stands for SBML's ``rateOf(name)``."""
    return f"rateOf({name})"


def _operands(node: libsbml.ASTNode, kind: int) -> list[sp.Expr]:
    """libSBML keeps a long sum or product as pairs within pairs."""
    found, pending = [], [node]
    while pending:
        if (item := pending.pop()).getType() == kind:
            pending += _children(item)
        else:
            found.append(to_sympy(item))
    return found[::-1]


def to_sympy(node: libsbml.ASTNode) -> sp.Expr:
    kind = node.getType()
    if kind == libsbml.AST_NAME:
        return symbol(node.getName())
    if kind == libsbml.AST_NAME_TIME:
        return TIME
    if kind in _CONSTANTS or node.isNumber():
        return op.number(_CONSTANTS[kind] if kind in _CONSTANTS else node.getValue())
    if kind in (libsbml.AST_PLUS, libsbml.AST_TIMES):
        return (sp.Add if kind == libsbml.AST_PLUS else sp.Mul)(*_operands(node, kind))
    if kind == libsbml.AST_FUNCTION_DELAY:
        raise InputError("SBML's delay function is not supported.")
    parts = [to_sympy(child) for child in _children(node)]
    if kind == libsbml.AST_MINUS:
        return parts[0] - parts[1] if len(parts) == 2 else -parts[0]
    if kind == libsbml.AST_DIVIDE:
        return op.divide(*parts)
    if kind == libsbml.AST_FUNCTION_RATE_OF and (parts[0].is_Symbol or parts[0].is_number):
        return symbol(rate_of(parts[0].name)) if parts[0].is_Symbol else sp.S.Zero
    if kind not in _NAMES:
        raise InputError(f"The model's formula {libsbml.formulaToL3String(node)[:80]} is not supported.")
    if len(parts) == 1 and _NAMES[kind] in _USUAL_QUALIFIER:
        parts.insert(0, op.number(_USUAL_QUALIFIER[_NAMES[kind]]))
    return op.FUNCTIONS[_NAMES[kind]](*parts)


def _node(kind: int, *children: libsbml.ASTNode) -> libsbml.ASTNode:
    node = libsbml.ASTNode(kind)
    for child in children:
        node.addChild(child)
    return node


def to_mathml(expression: sp.Expr, rename: Callable[[str], str] = str, as_condition: bool = False) -> libsbml.ASTNode:
    """A number, unless ``as_condition``; the two are never mixed. ``rename`` gives each name's id."""

    def condition(item: sp.Expr) -> libsbml.ASTNode:
        return _node(_WRITTEN[type(item)], *map(value if isinstance(item, op.Comparison) else condition, item.args))

    def value(item: sp.Expr) -> libsbml.ASTNode:
        if item.is_Symbol:
            node = _node(libsbml.AST_NAME_TIME if item == TIME else libsbml.AST_NAME)
            node.setName(item.name if item == TIME else rename(item.name))
        elif item.is_number:
            amount = op.value_of(item)
            node = _node(libsbml.AST_REAL)
            node.setValue(int(amount) if amount.is_integer() and abs(amount) < 2**31 else amount)
        elif isinstance(item, op.Truth | op.Choose):
            parts = item.args if isinstance(item, op.Choose) else (sp.S.One, item, sp.S.Zero)
            node = _node(_TYPES["piecewise"], *((condition if i % 2 else value)(x) for i, x in enumerate(parts)))
        else:
            node = _node(libsbml.AST_TIMES if item.is_Mul else _WRITTEN[type(item)], *map(value, item.args))
        return node

    return condition(expression) if as_condition else value(expression)
