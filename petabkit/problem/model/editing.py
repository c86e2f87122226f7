"""Adding to a model, and taking such additions out again."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from typing import Any

import libsbml
import sympy as sp

from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME, unused_id
from petabkit.problem.model.marks import Mark, add_mark
from petabkit.problem.model.mathml import to_mathml
from petabkit.problem.model.operators import AtMost


class ModelEditor:
    """Works on a copy in Level 3 Version 2, without submodels, function definitions or local parameters.

    Attributes:
        equations: those of the model as it was given.
        taken: the ids that a new element may not have.
    """

    def __init__(self, sbml: str, reserved: Iterable[str] = ()) -> None:
        self.equations = equations_of(sbml)
        self._document = self.equations.document.clone()
        self._document.setLevelAndVersion(3, 2, False)
        self.model = self._document.getModel()
        named = (self.model, *self.model.getListOfEvents(), *self.equations.reactions)
        self.taken = {*self.equations.ids, *(item.getId() for item in named), *reserved}

    @property
    def sbml(self) -> str:
        return re.sub(r"\n *<listOf\w+/>", "", libsbml.writeSBMLToString(self._document))

    def declare(self, name: str, label: str = "", **marks: Mark) -> Any:
        """A constant under exactly this id, with the value 0."""
        parameter = self.model.createParameter()
        parameter.setId(name), parameter.setValue(0.0), parameter.setConstant(True)
        if label:
            parameter.setName(label)
        for kind, attributes in marks.items():
            add_mark(parameter, kind, **attributes)
        self.taken.add(name)
        return parameter

    def constant(self, wanted: str, value: float | sp.Expr = 0.0, label: str = "", **marks: Mark) -> str:
        """This and the next two give the new id."""
        parameter = self.declare(unused_id(wanted, self.taken), label, **marks)
        self.start_at(parameter.getId(), value) if isinstance(value, sp.Expr) else parameter.setValue(float(value))
        return parameter.getId()

    def rule(self, wanted: str, formula: sp.Expr | libsbml.ASTNode, label: str = "", **marks: Mark) -> str:
        self.compute(name := self.constant(wanted, 0.0, label, **marks), formula)
        return name

    def state(self, wanted: str, rate: sp.Expr, **marks: Mark) -> str:
        """It starts at 0."""
        self._fill(self.model.createRateRule(), name := self.constant(wanted, 0.0, "", **marks), rate)
        return name

    def switch(self, wanted: str, time: sp.Expr, **marks: Mark) -> str:
        """It is 0 until an event sets it to 1, at once if the time has passed. Every solver stops for an event, which
        not every one does for a ``piecewise``."""
        name, event = self.constant(wanted, 0.0, "", **marks), self.model.createEvent()
        self.model.getParameter(name).setConstant(False)
        event.setId(unused_id(f"{name}_event", self.taken)), event.setUseValuesFromTriggerTime(False)
        trigger, assignment = event.createTrigger(), event.createEventAssignment()
        trigger.setInitialValue(False), trigger.setPersistent(True)
        trigger.setMath(to_mathml(AtMost(time, TIME), as_condition=True))
        assignment.setVariable(name), assignment.setMath(to_mathml(sp.S.One))
        return name

    def compute(self, name: str, formula: sp.Expr | libsbml.ASTNode) -> None:
        """From now on a rule gives this parameter."""
        self.model.removeInitialAssignment(name)
        self._fill(self.model.getRule(name) or self.model.createAssignmentRule(), name, formula)

    def _fill(self, rule: Any, name: str, formula: sp.Expr | libsbml.ASTNode) -> None:
        self.model.getParameter(name).setConstant(False)
        rule.setVariable(name)
        rule.setMath(formula if isinstance(formula, libsbml.ASTNode) else to_mathml(formula))

    def start_at(self, name: str, formula: sp.Expr) -> None:
        assignment = self.model.getInitialAssignment(name) or self.model.createInitialAssignment()
        assignment.setSymbol(name), assignment.setMath(to_mathml(formula))

    def assign_at(self, event: Any, name: str, formula: sp.Expr) -> None:
        """``event`` is one of ``equations.events``."""
        index = [item.this for item in self.equations.model.getListOfEvents()].index(event.this)
        assignment = self.model.getEvent(index).createEventAssignment()
        assignment.setVariable(name), assignment.setMath(to_mathml(formula))

    def read_instead(self, name: str, other: str) -> None:
        """Wherever the model reads ``name``, but for the rule of ``other``."""
        holders = [reaction.getKineticLaw() for reaction in self.model.getListOfReactions()]
        holders += [rule for rule in self.model.getListOfRules() if rule.getVariable() != other]
        holders += self.model.getListOfInitialAssignments()
        for event in self.model.getListOfEvents():
            holders += [event.getTrigger(), event.getPriority(), *event.getListOfEventAssignments()]
        for holder in (item for item in holders if item is not None and item.isSetMath()):
            formula = holder.getMath().deepCopy()
            formula.renameSIdRefs(name, other)
            holder.setMath(formula)

    def rename(self, name: str, other: str) -> None:
        self.model.getParameter(name).setId(other)
        for element in (self.model, *self.model.getListOfAllElements()):
            element.renameSIdRefs(name, other)

    def remove(self, names: Collection[str]) -> None:
        for name in names:
            self.model.removeParameter(name), self.model.removeRule(name), self.model.removeInitialAssignment(name)
            for index, event in reversed(list(enumerate(self.model.getListOfEvents()))):
                if event.removeEventAssignment(name) is not None and not event.getNumEventAssignments():
                    self.model.removeEvent(index)
