"""R0 as a formula. The algebra runs in a process of its own, which is stopped if it takes too long."""

from __future__ import annotations

import math
import multiprocessing
import signal
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from sympy.printing.latex import greek_letters_set

from petabkit.epi.threshold.next_generation import Linearised, Solution
from petabkit.epi.threshold.system import number
from petabkit.inference.execution.workers import forking
from petabkit.problem.model.formulas import names_in, symbol

_SECONDS = 4.0
_MOST_INFECTED, _MOST_SOLVED, _MOST_OPERATIONS = 16, 8, 250
"""Infected compartments, and uninfected ones to solve for, beyond which the algebra is not worth trying; and the size
beyond which a formula is not readable."""
STAR = "_star"
"""Marks the disease-free value of a state that has no short formula."""


@dataclass(frozen=True)
class Formula:
    text: str
    latex: str


@dataclass(frozen=True)
class _Task:
    infected: list[sp.Symbol]
    derivatives: sp.Matrix
    new: sp.Matrix
    uninfected: list[sp.Symbol]
    uninfected_derivatives: list[sp.Expr]
    start: list[sp.Expr] | None
    """None if the disease-free state is to be solved for."""
    values: Mapping[str, float]


def derive(model: Linearised, solution: Solution) -> Formula | None:
    """None if there is no readable formula, or none was found in time."""
    if len(model.infected) > _MOST_INFECTED:
        return None
    system, infections = model.system, model.infections
    given = {symbol(name): sp.Float(value) for name, value in system.parameters.items() if name.endswith("(0)")}
    new = [
        sum(flow.changes[name] * flow.rate for flow in infections.new if name in infections.gains(flow, True))
        for name in model.infected
    ]
    task = _Task(
        list(map(symbol, model.infected)),
        sp.Matrix([system.derivatives[name] for name in model.infected]).xreplace(given),
        sp.Matrix(new).xreplace(given),
        list(map(symbol, model.uninfected)),
        [system.derivatives[name].xreplace(given) for name in model.uninfected],
        None if model.has_births else [item.xreplace(given) for item in model.start],
        {
            **system.parameters,
            **{name + STAR: value for name, value in zip(model.uninfected, solution.state.tolist(), strict=True)},
        },
    )
    # The worker is ended by SIGTERM, and must not answer that as the command line does.
    with forking() as context, context.Pool(1, signal.signal, (signal.SIGTERM, signal.SIG_DFL)) as pool:
        try:
            expression = pool.apply_async(_derive, (task,)).get(_SECONDS)
        except multiprocessing.TimeoutError:
            return None
    if expression is None or sp.count_ops(expression) > _MOST_OPERATIONS:
        return None
    if not math.isclose(number(expression, task.values), solution.r0, rel_tol=1e-7):
        return None
    return Formula(
        sp.sstr(expression, full_prec=False),
        sp.latex(expression, symbol_names=_latex_names(expression), mul_symbol=r"\,"),
    )


def _latex_names(expression: sp.Expr) -> dict[sp.Symbol, str]:
    names = {}
    for name in names_in(expression):
        stem = name.removesuffix(STAR)
        head = stem.partition("_")[0]
        plain = (
            sp.latex(sp.Symbol(stem))
            if len(head) == 1 or head in greek_letters_set
            else rf"\mathrm{{{stem}}}".replace("_", r"\_")
        )
        names[symbol(name)] = plain + ("^{*}" if stem != name else "")
    return names


def _exact(expression: Any) -> Any:
    """Whole numbers as integers, so that they cancel."""
    return expression.xreplace(
        {item: sp.Integer(int(item)) for item in expression.atoms(sp.Float) if float(item).is_integer()}
    )


def _disease_free(task: _Task) -> dict[sp.Symbol, sp.Expr]:
    if task.start is not None:
        return {name: _exact(value) for name, value in zip(task.uninfected, task.start, strict=True)}
    derivatives = _exact(sp.Matrix(task.uninfected_derivatives)).xreplace(dict.fromkeys(task.infected, sp.S.Zero))
    matrix = derivatives.jacobian(task.uninfected)
    if len(task.uninfected) <= _MOST_SOLVED and not matrix.has(*task.uninfected):
        numbers = np.array([[number(item, task.values) for item in row] for row in matrix.tolist()])
        if np.linalg.matrix_rank(numbers) == len(numbers):
            solved = matrix.LUsolve(-derivatives.xreplace(dict.fromkeys(task.uninfected, sp.S.Zero)))
            return dict(zip(task.uninfected, map(sp.factor, solved), strict=True))
    return {
        name: symbol(name.name + STAR) if task.values[name.name + STAR] > 1e-12 else sp.S.Zero
        for name in task.uninfected
    }


def _simplest(expression: sp.Expr) -> sp.Expr:
    forms = [expression, sp.factor_terms(expression)]
    return min([*forms, sp.factor(expression)] if not expression.has(sp.Float) else forms, key=sp.count_ops)


def _derive(task: _Task) -> sp.Expr | None:
    absent, state = dict.fromkeys(task.infected, sp.S.Zero), _disease_free(task)
    new, derivatives = (_exact(item).jacobian(task.infected).xreplace(absent) for item in (task.new, task.derivatives))
    transitions = (new - derivatives).applyfunc(lambda item: _simplest(sp.expand(item).xreplace(state)))
    new = new.xreplace(state).applyfunc(_simplest)
    # Only the compartments that new infections enter matter for the spectral radius.
    entered = [row for row in range(new.rows) if any(item != 0 for item in new[row, :])]
    stays = transitions.LUsolve(sp.eye(new.rows)[:, entered]).applyfunc(_simplest)
    matrix = (new[entered, :] * stays).applyfunc(_simplest)
    rng = np.random.default_rng(0)
    generic = {name: value * rng.uniform(0.9, 1.1) or rng.uniform(0.1, 0.2) for name, value in task.values.items()}
    if np.linalg.matrix_rank(np.array([[number(item, generic) for item in row] for row in matrix.tolist()])) <= 1:
        return _simplest(matrix.trace())
    if matrix.is_lower or matrix.is_upper:
        return sp.Max(*matrix.diagonal(), evaluate=False)
    if matrix.rows > 2:
        return None
    (a, b), (c, d) = matrix.tolist()
    return sp.sqrt(_simplest(b * c), evaluate=False) if a == d == 0 else (a + d + sp.sqrt((a - d) ** 2 + 4 * b * c)) / 2
