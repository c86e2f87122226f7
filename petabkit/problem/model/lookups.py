"""Rules that are tables in time, such as a covariate or the steps of a random walk.

Compiled piece by piece, such a rule takes a time that grows with the square of its length. So it is taken out of the
model, and what is left reads one level and one slope, which a simulation sets anew at each row of the table.
"""

from __future__ import annotations

import itertools
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from petabkit.problem.model import operators as op
from petabkit.problem.model.editing import ModelEditor
from petabkit.problem.model.equations import Equations, equations_of
from petabkit.problem.model.formulas import TIME, names_in, symbol
from petabkit.problem.model.marks import marks

_FLAT_PIECES = 8
_FEW_PIECES = 30
"""Up to so many the solver takes the steps faster by itself, and compiling them is bearable."""


@dataclass(frozen=True)
class Lookup:
    """``rows[n]`` has the values of the new constants up to ``knots[n]``, and the last row those from then on."""

    knots: list[float]
    rows: list[dict[str, sp.Expr]]

    def at(self, time: float) -> dict[str, sp.Expr]:
        return self.rows[bisect_right(self.knots, time)]


def table_in_time(values: Sequence[sp.Expr], knots: Sequence[sp.Expr]) -> sp.Expr:
    """The first value before the first knot, and each further one from its knot on.

    A long one is split in halves again and again. Written flat, 1,000 pieces take libRoadRunner over a minute to load.
    """
    if len(knots) > _FLAT_PIECES and all(knot.is_number for knot in knots):
        half = len(knots) // 2
        early = table_in_time(values[: half + 1], knots[:half])
        late = table_in_time(values[half + 1 :], knots[half + 1 :])
        return op.Choose(early, op.Less(TIME, knots[half]), late)
    pieces = zip(values, (op.Less(TIME, knot) for knot in knots), strict=False)
    return op.Choose(*itertools.chain.from_iterable(pieces), values[-1])


def pieces_of(formula: sp.Expr) -> tuple[list[sp.Expr], list[float]] | None:
    """The values and knots, if it is written with ``time < T`` for rising T, or with ``time >= T`` for falling T."""
    if not isinstance(formula, op.Choose):
        return [formula], []
    truths = formula.args[1::2]
    for kind, side, order in ((op.Less, 0, 1), (op.AtMost, 1, -1)):
        if all(isinstance(item, kind) and item.args[side] == TIME and item.args[1 - side].is_number for item in truths):
            values, knots = list[sp.Expr](), list[float]()
            ends = [[op.value_of(item.args[1 - side])] for item in truths][::order]
            for value, end in zip([*formula.args[:-1:2], formula.args[-1]][::order], [*ends, []], strict=True):
                inner = pieces_of(value) or ([value], [])
                values, knots = values + inner[0], knots + inner[1] + end
            return (values, knots) if all(a < b for a, b in itertools.pairwise(knots)) else None
    return None


def _lines(values: list[sp.Expr], equations: Equations) -> list[tuple[sp.Expr, sp.Expr]] | None:
    """Each value as its level at time 0 and its slope, if all are straight lines in time."""
    lines, constants = [], set(equations.constants)
    for value in values:
        level, rest = value.as_independent(TIME, as_Add=True)
        slope, power = rest.as_independent(TIME, as_Add=False) if rest != 0 else (rest, TIME)
        if power != TIME or level is sp.nan or not names_in(sp.Tuple(level, slope)) <= constants:
            return None
        lines.append((level, slope))
    return lines


@lru_cache(maxsize=16)
def without_lookups(sbml: str) -> tuple[str, tuple[Lookup, ...]]:
    """The model as it is compiled, and the tables that were taken out: the long ones, and those marked as such."""
    equations, found = equations_of(sbml), {}
    marked = marks(equations.model, "table")
    for name in (rule.getVariable() for rule in equations.rules if rule.isAssignment()):
        pieces = pieces_of(equations.formula(name)) if equations.is_parameter(name) else None
        if pieces and (len(pieces[1]) > _FEW_PIECES or name in marked) and (lines := _lines(pieces[0], equations)):
            found[name] = pieces[1], lines
    if not found:
        return sbml, ()
    editor, lookups = ModelEditor(sbml), []
    for name, (knots, lines) in found.items():
        is_sloped = any(slope != 0 for _, slope in lines) or marked.get(name, {}).get("between") == "linear"
        ids = [editor.constant(f"{name}__{part}") for part in ("level", "slope")[: 1 + is_sloped]]
        editor.compute(name, symbol(ids[0]) + (symbol(ids[1]) * TIME if is_sloped else 0))
        lookups.append(Lookup(knots, [dict(zip(ids, line, strict=False)) for line in lines]))
    return editor.sbml, tuple(lookups)
