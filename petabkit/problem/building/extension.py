"""A plan with its additions written into the model."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from petabkit.errors import InputError, choices
from petabkit.problem.building.plan import Plan
from petabkit.problem.building.pooling import pool
from petabkit.problem.building.prior_lines import parse_prior_line
from petabkit.problem.definition import Parameter
from petabkit.problem.model.editing import ModelEditor
from petabkit.problem.model.formulas import TIME, names_in, parse, rename, symbol, unused_id
from petabkit.problem.model.marks import add_mark
from petabkit.problem.model.windows import Incidence, windows_in


class Extension:
    """The model that is being added to, and a copy of the plan that follows it.

    Attributes:
        courses: for each parameter that changes with time, its formula so far.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = replace(
            plan, **{key: copy.copy(getattr(plan, key)) for key in ("estimated", "suggested", "streams")}
        )
        self.plan.values, self.plan.taken = copy.deepcopy(plan.values), set(plan.taken)
        self.editor, self.courses = ModelEditor(plan.sbml, plan.taken), dict[str, sp.Expr]()
        self.declared: list[str] = []
        self.formulas = [parse(text) for item in plan.streams for text in (item.formula, item.noise_formula) if text]

    def has(self, name: str) -> bool:
        return name == TIME.name or self.editor.model.getElementBySId(name) is not None

    def read(self, formula: sp.Expr) -> sp.Expr:
        """Make parameters of the model of the names that it lacks. Each must be estimated or set."""
        for name in sorted(names_in(formula)):
            if not self.has(name):
                self.editor.declare(name)
                self.declared.append(name)
        return formula

    def suggest(self, wanted: str, prior: str, label: str, per_site: bool = False, **extras: str) -> sp.Symbol:
        """A new parameter of the model, with a prior that the user's own replaces."""
        name = unused_id(wanted, self.editor.taken)
        self.editor.declare(name, label)
        self.declared.append(name)
        parameter = parse_prior_line(f"{name} ~ {prior}")
        nominal = round(parameter.nominal, 12) + 0.0
        self.plan.suggested[name] = replace(parameter, nominal=nominal, extras=extras), per_site
        return symbol(name)

    def course(self, name: str, what: str) -> sp.Expr:
        """What a parameter is so far, which is about to change with time."""
        equations = self.editor.equations
        if name in equations.ids and not (name in equations.constants and equations.is_parameter(name)):
            raise InputError(f"{what}: {name!r} is no constant parameter of the model, so it cannot be made to change.")
        if name not in equations.ids and not any(item.has(symbol(name)) for item in self.formulas):
            known = filter(equations.is_parameter, equations.constants)
            raise InputError(
                f"{what}: {name!r} is neither in the model nor in what is observed. {choices(name, known)}"
            )
        return self.courses.get(name, self.read(symbol(name)))

    def put_courses_in_place(self) -> None:
        """The parameter itself stays, as the baseline, so that it can be estimated, set and pooled as before."""
        editor, equations = self.editor, self.editor.equations
        observed = {name for item in self.formulas for name in names_in(item)}
        observed |= {name for own, course in self.courses.items() for name in names_in(course) - {own}}
        for name in self.courses:
            if self._with_followers(name).isdisjoint({*equations.running, *observed}):
                raise InputError(f"{name!r} only sets values at the start, so changing it later does nothing.")
        names = {
            name: editor.rule(f"{name}_t", course, equations.label(name), varied={"of": name})
            for name, course in self.courses.items()
        }
        for name, rule in names.items():
            editor.read_instead(name, rule)
        for index, item in enumerate(self.plan.streams):
            noise = item.noise_formula and rename(item.noise_formula, names)
            self.plan.streams[index] = replace(item, formula=rename(item.formula, names), noise_formula=noise)

    def _with_followers(self, name: str) -> set[str]:
        """The constants that are computed from it, as beta = R0 * gamma is, become rules and so change with it."""
        equations, found, given = self.editor.equations, {name}, {*self.plan.estimated, *self.plan.values}
        free = [item for item in equations.constants if item not in given]
        while followers := [item for item in free if item not in found and names_in(equations.formula(item)) & found]:
            for item in followers:
                if not equations.is_parameter(item) or names_in(equations.default(item)) - set(equations.constants):
                    raise InputError(f"{item!r} is computed once from {name}, which changes with time. Make it a rule.")
                self.editor.compute(item, equations.formula(item))
            found.update(followers)
        return found


def extended(plan: Plan) -> Plan:
    """With the suggested priors in force. The model stays as it was written unless something must be added to it."""
    formulas = [parse(text) for item in plan.streams for text in (item.formula, item.noise_formula) if text]
    windows = windows_in(sp.Tuple(*formulas))
    if not (plan.additions or plan.pooled or windows):
        return replace(plan, estimated=_in_force(plan))
    extension = Extension(plan)
    plan = extension.plan
    for addition in plan.additions:
        addition(extension)
    for window in windows:
        extension.read(sp.Tuple(*window.args[1:]) if isinstance(window.source, Incidence) else window)
    extension.put_courses_in_place()
    for name, scale in plan.pooled.items():
        pool(extension, name, scale)
    plan.estimated = _in_force(plan)
    for name in extension.declared:
        values = plan.values.get(name, {})
        covered = None in values or {site.casefold() for site in plan.sites} <= {str(x).casefold() for x in values}
        if name not in plan.estimated and not covered:
            known = [*extension.editor.equations.ids, *plan.estimated, *plan.values]
            raise InputError(f"{name!r} is not in the model, and is neither estimated nor set. {choices(name, known)}")
        value = plan.estimated[name][0].nominal if name in plan.estimated else next(iter(values.values()))
        extension.editor.model.getParameter(name).setValue(value)
    return replace(plan, sbml=extension.editor.sbml, taken=extension.editor.taken)


def _in_force(plan: Plan) -> dict[str, tuple[Parameter, bool]]:
    suggested = {name: item for name, item in plan.suggested.items() if None not in plan.values.get(name, {})}
    return plan.estimated | {name: item for name, item in suggested.items() if name not in plan.estimated}


def mark_infected(extension: Extension, names: Sequence[str]) -> None:
    for name in names.split(",") if isinstance(names, str) else names:
        if name not in (states := extension.editor.equations.states):
            raise InputError(f"--infected: the model has no compartment {name!r}. {choices(name, states)}")
        add_mark(extension.editor.model.getElementBySId(name), "infected")
