"""All quantities of a simulation live in one vector."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
import sympy as sp

from petabkit._types import Array
from petabkit.problem.model.formulas import TIME
from petabkit.simulation.amici.canonical import GUARD, part_of
from petabkit.simulation.amici.model import CompiledModel
from petabkit.simulation.functions import Function


class Layout:
    """The place of each quantity in the vector: AMICI's parameters, its states, then everything else."""

    def __init__(self, model: CompiledModel, others: Iterable[str]) -> None:
        thresholds = model.dynamics.thresholds
        own = [item.position.name for item in thresholds] + [item.name for item in model.form.settings]
        own += [part_of(item, part) for item in thresholds if item.kind == "state" for part in GUARD]
        own += [part_of(item, "time") for item in thresholds if item.position.name in model.dynamics.steps]
        names = dict.fromkeys([*model.parameters, *model.states, *own, *others, TIME.name])
        self.place = {name: index for index, name in enumerate(names)}
        self.states = slice(len(model.parameters), len(model.parameters) + len(model.states))
        self.inputs = slice(0, self.states.stop)
        self.time = self.place[TIME.name]
        self.size = len(names)
        self.formulas = cache(lambda expressions: Formulas(expressions, self))
        """Made once, however many periods make the same changes."""

    def places(self, names: Iterable[str]) -> Array:
        return np.array([self.place[name] for name in names], dtype=int)


class Formulas:
    """Expressions of the vector's entries."""

    def __init__(self, expressions: Sequence[sp.Expr], layout: Layout) -> None:
        self._function = Function(expressions, arrays=False)
        self._inputs, self._evaluate = layout.places(self._function.inputs), self._function.evaluate

    def __call__(self, vector: Array) -> list[float]:
        return self._evaluate(*vector[self._inputs].tolist())

    def chain(self, vector: Array, d_vector: Array) -> Array:
        """Their derivatives, given those of the vector; each has a column for each unknown."""
        pairs, function = self._function.derivatives(tuple(d_vector[self._inputs].any(axis=1).tolist()))
        result = np.zeros((len(self._function.expressions), d_vector.shape[1]))
        for (row, column), slope in zip(pairs, function(*vector[self._inputs].tolist()), strict=True):
            result[row] += slope * d_vector[self._inputs[column]]
        return result
