"""States that add up an incidence or an integral."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp

from petabkit.errors import InputError, choices
from petabkit.problem.model.editing import ModelEditor
from petabkit.problem.model.equations import Equations
from petabkit.problem.model.formulas import TIME, names_in, symbol
from petabkit.problem.model.marks import Mark
from petabkit.problem.model.mathml import to_sympy
from petabkit.problem.model.windows import Incidence, RandomDelay, Window


@dataclass(frozen=True)
class Flow:
    """What is added up: a ``rate``, and for some of the model's events what they add at once."""

    rate: sp.Expr
    jumps: tuple[tuple[Any, sp.Expr], ...] = ()


def flow_of(window: Window, equations: Equations) -> Flow:
    """Raises ``InputError`` if the model has no such thing."""
    source = window.source
    if unknown := sorted(names_in(window) - equations.ids - {TIME.name}):
        if source.args[0] == symbol(unknown[0]) and isinstance(source, Incidence):
            known = [*filter(None, (item.getId() for item in equations.reactions)), *equations.states]
            raise InputError(f"the model has no reaction or state {unknown[0]!r}. {choices(unknown[0], known)}")
        raise InputError(f"{unknown[0]!r} is within {window.word}(…), so it must be a quantity of the model.")
    flow = _rise(source.args[0].name, equations) if isinstance(source, Incidence) else Flow(source.args[0])
    if isinstance(window, RandomDelay):
        for name in sorted(names_in(equations.expand(sp.Tuple(*window.args[1:]))) - set(equations.constants)):
            raise InputError(f"a delay must be the same at all times, but it depends on {name!r}.")
        if flow.jumps:
            raise InputError(f"events add to {source.args[0]} at once, so its delay must be a table of probabilities.")
    derivatives = [symbol(name) for name in names_in(flow.rate) if name.startswith("rateOf(")]
    return Flow(flow.rate.xreplace({item: equations.expand(item) for item in derivatives}), flow.jumps)


def _rise(name: str, equations: Equations) -> Flow:
    """An event that sets a state afresh empties a tally, and does not count. One that adds to it does."""
    if any(reaction.getId() == name for reaction in equations.reactions):
        return Flow(symbol(name))
    if equations.is_computed(name) or name in equations.algebraic:
        raise InputError(
            f"{name!r} is computed by a rule. If it is a rate, write integral({name}); if it is a sum of states, add "
            "up their incidences."
        )
    assignments = [(event, event.getEventAssignment(name)) for event in equations.events]
    values = [(event, to_sympy(item.getMath())) for event, item in assignments if item is not None and item.isSetMath()]
    jumps = [(event, value - symbol(name)) for event, value in values if equations.expand(value).has(symbol(name))]
    flow = Flow(equations.rate(name), tuple(jumps))
    if flow.rate == 0 and not jumps:
        raise InputError(f"nothing flows into {name!r}, so its incidence is always 0.")
    return flow


def add_counter(
    editor: ModelEditor, wanted: str, flow: Flow, weights: tuple[sp.Expr, sp.Expr] = (sp.S.One,) * 2, **marks: Mark
) -> str:
    """The ``weights`` multiply the rate and the jumps."""
    name = editor.state(wanted, flow.rate * weights[0], **marks)
    for event, jump in flow.jumps:
        editor.assign_at(event, name, symbol(name) + jump * weights[1])
    return name


def emptied_states(equations: Equations) -> set[str]:
    """The tallies: states that fill up, and that an event sets to 0."""
    assignments = (item for event in equations.events for item in event.getListOfEventAssignments() if item.isSetMath())
    names = {item.getVariable() for item in assignments if to_sympy(item.getMath()) == 0}
    return {name for name in names if equations.rate(name) != 0}
