"""Values that follow from the parameters without a simulation, such as each site's own value of a pooled one."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
import sympy as sp

from petabkit._types import Array
from petabkit.inference.diagnostics.convergence import mixing
from petabkit.problem.definition import Problem
from petabkit.problem.experiments import period_changes
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME, names_in, symbol
from petabkit.problem.model.marks import marks
from petabkit.simulation.functions import Function

_STATISTICS = ["median", "lower", "upper", "ess_bulk", "ess_tail", "r_hat"]


class StartValues:
    """The model's quantities at the start of one experiment, each worked out only when it is asked for.

    ``problem`` is free of aliases. The last axis of ``draws`` is that of the estimated parameters.
    """

    def __init__(self, problem: Problem, experiment: str, draws: Array) -> None:
        self._equations, periods = equations_of(problem.sbml), problem.experiments[experiment]
        self._changes, *later = period_changes(problem, experiment)
        is_equilibrated = math.isinf(periods[0].start) and bool(later)
        self._after_equilibration: Mapping[str, sp.Expr] = later[0] if is_equilibrated else {}
        self._values: dict[str, Array | float] = {item.id: item.nominal for item in problem.parameters}
        self._values |= dict(zip(problem.parameter_ids, np.moveaxis(draws, -1, 0), strict=True))
        self._values[TIME.name] = next((item.start for item in periods if math.isfinite(item.start)), 0.0)

    def __getitem__(self, name: str) -> Array | float:
        return self.evaluate(self._after_equilibration.get(name, symbol(name)))

    def evaluate(self, formula: sp.Expr) -> Array | float:
        if formula.is_Number:
            return float(formula)
        for name in names_in(formula) - self._values.keys():
            self._values[name] = self.evaluate(
                self._changes[name] if name in self._changes else self._equations.formula(name)
            )
        if formula.is_Symbol:
            return self._values[formula.name]
        function = Function([formula], arrays=True)
        with np.errstate(all="ignore"):
            return function.evaluate(*(np.asarray(self._values[name]) for name in function.inputs))[0]


def _by_site(problem: Problem, draws: Array) -> list[tuple[str, str, Array, str]]:
    """The id, site, values and name of each marked quantity. The site is blank if all have the same values."""
    equations = equations_of(problem.sbml)
    if not (marked := marks(equations.model, "derived")):
        return []
    plain, rows = problem.without_aliases(), []
    starts = {name: StartValues(plain, name, draws) for name in problem.experiments}
    for name in marked:
        values = {key: np.broadcast_to(start[name], draws.shape[:-1]) for key, start in starts.items()}
        first = next(iter(values.values()))
        if all(np.array_equal(item, first, equal_nan=True) for item in values.values()):
            rows.append((name, "", first, equations.label(name)))
        else:
            rows += [(name, problem.experiment_label(key), x, equations.label(name)) for key, x in values.items()]
    return rows


def derived_summary(problem: Problem, chains: Array) -> pd.DataFrame:
    """``chains`` is (chain, draw, parameter). A value that no draw changes has no ESS or R-hat."""
    rows = []
    for quantity, site, values, name in _by_site(problem, chains):
        mixed = vars(mixing(values[..., None])).values()
        diagnostics = [float(item[0]) if np.ptp(values) > 0 else math.nan for item in mixed]
        rows.append((quantity, site, *np.quantile(values, [0.5, 0.025, 0.975]), *diagnostics, name))
    table = pd.DataFrame(rows, columns=["quantity", "site", *_STATISTICS, "name"])
    return table.astype(dict.fromkeys(_STATISTICS, float))


def derived_values(problem: Problem, point: Array) -> pd.DataFrame:
    rows = [(quantity, site, float(value), name) for quantity, site, value, name in _by_site(problem, point)]
    return pd.DataFrame(rows, columns=["quantity", "site", "value", "name"]).astype({"value": float})
