"""A problem simulated with libRoadRunner.

It reads the user's SBML as it is, and works out initial values, rules and events for itself. Only the parsing of the
PEtab tables is shared with the AMICI path.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import libsbml
import numpy as np
import sympy as sp

from petabkit.errors import InputError
from petabkit.problem.definition import Problem
from petabkit.problem.equations import equations_of
from petabkit.problem.experiments import period_changes
from petabkit.problem.formulas import TIME, names_in, symbol
from petabkit.simulation.simulator import observable_formulas

_STEADY = 1e-9
_LONGEST = 1e12


class NotChecked(Exception):
    """libRoadRunner cannot do this; the message says what."""


def roadrunner() -> Any:
    try:
        import roadrunner as module
    except ImportError as error:
        raise InputError(
            f"crosscheck needs libRoadRunner ({error}). Install it with: pip install libroadrunner"
        ) from None
    module.Logger.setLevel(module.Logger.LOG_FATAL)
    return module


def _with_values(sbml: str, values: Mapping[str, float]) -> str:
    document = libsbml.readSBMLFromString(sbml)
    if document.getLevel() < 2 or (document.getLevel(), document.getVersion()) == (2, 1):
        document.setLevelAndVersion(2, 4, False)  # the first with initial assignments
    model = document.getModel()
    for name, value in values.items():
        if model.getElementBySId(name) is not None:
            assignment = model.getInitialAssignment(name) or model.createInitialAssignment()
            assignment.setSymbol(name)
            number = libsbml.ASTNode(libsbml.AST_REAL)
            number.setValue(float(value))
            assignment.setMath(number)
    return libsbml.writeSBMLToString(document)


class _Session:
    """One experiment in progress."""

    def __init__(self, problem: Problem, experiment: str) -> None:
        self.equations = equations_of(problem.sbml)
        if any(rule.isAlgebraic() for rule in self.equations.rules):
            raise NotChecked("libRoadRunner has no algebraic rules")
        self.starts = [period.start for period in problem.experiments[experiment]]
        if self.equations.events and self.starts != [0.0]:
            raise NotChecked("libRoadRunner cannot carry the triggers of events from one period to the next")
        self.changes = period_changes(problem, experiment)
        self.time = 0.0 if math.isinf(self.starts[0]) else self.starts[0]
        self.outside = {item.id: item.nominal for item in problem.parameters}
        if any(names_in(item) - {*self.outside, TIME.name} for item in self.changes[0].values()):
            self.runner = self._load(problem.sbml, self.outside)  # the conditions read the model's own values
        first = {name: self.evaluate(formula) for name, formula in self.changes[0].items()}
        self.runner = self._load(problem.sbml, self.outside | first)
        self.outside = {name: value for name, value in (self.outside | first).items() if name not in self.equations.ids}

    def _load(self, sbml: str, values: Mapping[str, float]) -> Any:
        runner = roadrunner().RoadRunner(_with_values(sbml, values))
        integrator = runner.integrator
        integrator.relative_tolerance, integrator.absolute_tolerance, integrator.maximum_num_steps = (
            1e-10,
            1e-14,
            2_000_000,
        )
        return runner

    def _selection(self, name: str) -> str:
        is_concentration = (
            self.equations.is_species(name) and not self.equations.elements[name].getHasOnlySubstanceUnits()
        )
        return f"[{name}]" if is_concentration else name

    def value(self, name: str) -> float:
        if name == TIME.name:
            return self.time
        return self.outside[name] if name in self.outside else self.runner.getValue(self._selection(name))

    def evaluate(self, formula: sp.Expr, given: Mapping[str, float] | None = None) -> float:
        given = given or {}
        result = formula.xreplace(
            {symbol(name): sp.Float(given[name] if name in given else self.value(name)) for name in names_in(formula)}
        )
        return float(result) if result.is_extended_real else math.nan

    def change(self, changes: Mapping[str, sp.Expr]) -> None:
        values = {name: self.evaluate(formula) for name, formula in changes.items()}
        # libRoadRunner keeps amounts when a volume changes; PEtab keeps what each symbol stands for.
        values = {name: self.value(name) for name in self.equations.states if self.equations.is_species(name)} | values
        for name in sorted(values, key=self.equations.is_species):
            if name in self.equations.ids:
                self.runner.setValue(self._selection(name), values[name])
            else:
                self.outside[name] = values[name]

    def restart_at(self, time: float) -> None:
        self.time = time
        self.runner.model.setTime(time)

    def advance(self, until: float, span: float) -> None:
        if math.isinf(until):
            self._settle()
        elif until > self.time:
            # It does not look for the switches of a piecewise, so long steps could pass over a pulse.
            self.runner.integrator.maximum_time_step = span / 2000
            self.runner.simulate(self.time, until, 2)
            self.time = until

    def _settle(self) -> None:
        self.runner.integrator.maximum_time_step = 0
        step = 1.0
        while step < _LONGEST:
            before = np.array([self.value(name) for name in self.equations.states])
            self.runner.simulate(self.time, self.time + step, 2)
            self.time, step = self.time + step, 4 * step
            if step > 100 and np.allclose(
                [self.value(name) for name in self.equations.states], before, rtol=_STEADY, atol=1e-14
            ):
                return
        raise NotChecked("libRoadRunner reached no steady state")


def simulate_experiment(problem: Problem, experiment: str, rows: list[tuple]) -> np.ndarray:
    """The observable and the noise for each of ``rows``. Raises ``NotChecked``."""
    try:
        session = _Session(problem, experiment)
        finite = [time for time in (*session.starts, *(row[2] for row in rows)) if math.isfinite(time)]
        span, result, period = max(finite) - min(finite), np.empty((len(rows), 2)), 0
        session.restart_at(session.time)
        for index in np.argsort([row[2] for row in rows], kind="stable"):
            name, _, time, _, own, of_noise = rows[index]
            while period + 1 < len(session.starts) and session.starts[period + 1] <= time:
                session.advance(math.inf if math.isinf(session.starts[period]) else session.starts[period + 1], span)
                period += 1
                session.restart_at(session.starts[period])
                session.change(session.changes[period])
            session.advance(time, span)
            observable = problem.observables[name]
            overrides = zip((*observable.placeholders, *observable.noise_placeholders), (*own, *of_noise), strict=True)
            given = {key: session.value(item) if isinstance(item, str) else item for key, item in overrides}
            result[index] = [session.evaluate(formula, given) for formula in observable_formulas(problem, observable)]
    except RuntimeError as error:
        raise NotChecked(f"libRoadRunner failed: {' '.join(str(error).split())[:200]}") from None
    return result
