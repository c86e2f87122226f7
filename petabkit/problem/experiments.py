"""What changes at the start of each period of an experiment."""

from __future__ import annotations

import sympy as sp

from petabkit.problem.definition import Problem
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import names_in, parse

Changes = dict[str, sp.Expr]


def stated_changes(problem: Problem, experiment: str) -> list[dict[str, str]]:
    """The formulas that the condition table gives for each period."""
    return [
        {target: formula for name in period.conditions for target, formula in problem.conditions[name].changes.items()}
        for period in problem.experiments[experiment]
    ]


def period_changes(problem: Problem, experiment: str) -> list[Changes]:
    """The changes of each period, with the meaning of PEtab v2: a change stays until the next one.

    The first period's replace the model's initial values. Later ones are all computed from the state at the end of the
    period before. ``problem`` must be free of aliases.
    """
    periods = [{target: parse(text) for target, text in item.items()} for item in stated_changes(problem, experiment)]
    if problem.version == 1 and len(periods) == 2:
        periods[1] = after_v1_preequilibration(problem, *periods)
    return periods


def after_v1_preequilibration(problem: Problem, before: Changes, stated: Changes) -> Changes:
    """In v1 only the states carry over; the constants are those of the simulation condition on its own."""
    equations = equations_of(problem.sbml)
    given = {parameter.id for parameter in problem.parameters}
    old, new = equations.initial_values(given, before), equations.initial_values(given, stated)
    states = set(equations.states)

    def is_reset(name: str) -> bool:
        return name not in states and old.get(name) != new[name] and not names_in(equations.default(name)) & states

    return {name: value for name, value in new.items() if name in stated or is_reset(name)}
