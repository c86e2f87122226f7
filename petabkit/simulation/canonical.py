"""The SBML that is compiled: a model's equations and nothing else.

It is built anew, element by element, so no name, note, annotation or value of the user's reaches the C++ code or the
cache key. Every id gets a prefix, which keeps ``y``, ``lambda`` and the like away from AMICI, SymPy and C++.
"""

from __future__ import annotations

from typing import Any

import libsbml

from petabkit.problem.equations import Equations, nodes, to_sympy
from petabkit.problem.formulas import TIME, names_in

PREFIX = "pk_"
IDLE = "pkidle"
"""A parameter that nothing reads. Sensitivities to initial states are computed in its name."""
_RIGHT_CONTINUOUS = {
    (libsbml.AST_RELATIONAL_GT, True): libsbml.AST_RELATIONAL_GEQ,
    (libsbml.AST_RELATIONAL_LEQ, True): libsbml.AST_RELATIONAL_LT,
    (libsbml.AST_RELATIONAL_LT, False): libsbml.AST_RELATIONAL_LEQ,
    (libsbml.AST_RELATIONAL_GEQ, False): libsbml.AST_RELATIONAL_GT,
}
"""By operator, and by whether its left side grows faster with time than its right."""


def firing_time(event: int) -> str:
    """The parameter that makes an event fire at the start of a period."""
    return f"pkfire{event}"


def canonical_sbml(equations: Equations, data: frozenset[str] = frozenset()) -> str:
    """``data`` are constants for which no sensitivity will be asked. They are marked by their name."""
    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel()
    model.setId("model")
    _add_quantities(model, equations)
    for name in data:
        model.getParameter(PREFIX + name).setName("data")
    for number, reaction in enumerate(equations.reactions):
        _add_reaction(model, reaction, number, equations)
    for rule in equations.rules:
        if rule.isAlgebraic():
            copy = model.createAlgebraicRule()
        else:
            copy = model.createRateRule() if rule.isRate() else model.createAssignmentRule()
            copy.setVariable(PREFIX + rule.getVariable())
        copy.setMath(_switching_early(rule.getMath(), equations))
    for number, event in enumerate(equations.events):
        # AMICI cannot be told a trigger's earlier value, so whether an event fires at the start of a period is
        # decided outside, and carried out by a twin of the event.
        persistent = event.getTrigger().getPersistent() or not _can_be_cancelled(number, equations)
        _add_event(model, event, f"pkevent{number}", _renamed(event.getTrigger().getMath()), True, persistent)
        _add_parameter(model, firing_time(number))
        _add_event(
            model, event, f"pkstart{number}", libsbml.parseL3Formula(f"time >= {firing_time(number)}"), False, True
        )
    return libsbml.writeSBMLToString(document)


def _can_be_cancelled(number: int, equations: Equations) -> bool:
    """Without delays, persistence matters only if another event at the same instant can turn the trigger false."""
    others = [event for index, event in enumerate(equations.events) if index != number]
    assigned = {item.getVariable() for event in others for item in event.getListOfEventAssignments()}
    read = names_in(equations.triggers[number])
    return bool(
        assigned & (read | {equations.elements[name].getCompartment() for name in read if equations.is_species(name)})
    )


def _add_parameter(model: libsbml.Model, name: str, constant: bool = True) -> None:
    parameter = model.createParameter()
    parameter.setId(name)
    parameter.setValue(1)
    parameter.setConstant(constant)


def _compartment_id(name: str, equations: Equations) -> str:
    return f"pkc_{name}" if name in equations.constants else PREFIX + name


def _add_quantities(model: libsbml.Model, equations: Equations) -> None:
    constants = set(equations.constants)
    _add_parameter(model, IDLE)
    for name, element in equations.elements.items():
        kind = element.getElementName()
        if kind == "species":
            _add_species(model, element, equations)
        elif kind == "compartment":
            compartment = model.createCompartment()
            compartment.setId(_compartment_id(name, equations))
            compartment.setSize(1)
            compartment.setSpatialDimensions(3)
            compartment.setConstant(name in constants)
            if name in constants:  # AMICI would write a constant size into the code
                _add_parameter(model, PREFIX + name)
                assignment = model.createInitialAssignment()
                assignment.setSymbol(compartment.getId())
                assignment.setMath(libsbml.parseL3Formula(PREFIX + name))
        else:
            _add_parameter(model, PREFIX + name, name in constants)


def _add_species(model: libsbml.Model, original: Any, equations: Equations) -> None:
    species = model.createSpecies()
    species.setId(PREFIX + original.getId())
    species.setCompartment(_compartment_id(original.getCompartment(), equations))
    species.setHasOnlySubstanceUnits(original.getHasOnlySubstanceUnits())
    (species.setInitialAmount if original.getHasOnlySubstanceUnits() else species.setInitialConcentration)(1)
    species.setBoundaryCondition(original.getBoundaryCondition() or original.getConstant())
    species.setConstant(False)
    if factor := original.getConversionFactor() or equations.model.getConversionFactor():
        species.setConversionFactor(PREFIX + factor)


def _add_reaction(model: libsbml.Model, original: Any, number: int, equations: Equations) -> None:
    reaction = model.createReaction()
    reaction.setId(PREFIX + original.getId() if original.isSetId() else f"pkreaction{number}")
    reaction.setReversible(True)
    rate = original.getKineticLaw().getMath()
    reaction.createKineticLaw().setMath(_switching_early(rate, equations))
    sides = [
        (reaction.createReactant, original.getListOfReactants()),
        (reaction.createProduct, original.getListOfProducts()),
    ]
    for create, references in sides:
        for reference in references:
            copy = create()
            copy.setSpecies(PREFIX + reference.getSpecies())
            copy.setStoichiometry(reference.getStoichiometry() if reference.isSetStoichiometry() else 1)
            copy.setConstant(not reference.isSetId())
            if reference.isSetId():
                copy.setId(f"pkref_{reference.getId()}")
                rule = model.createAssignmentRule()
                rule.setVariable(copy.getId())
                rule.setMath(libsbml.parseL3Formula(PREFIX + reference.getId()))
    for name in sorted({node.getName() for node in nodes(rate) if node.getType() == libsbml.AST_NAME}):
        if equations.is_species(name):
            reaction.createModifier().setSpecies(PREFIX + name)


def _add_event(model: libsbml.Model, original: Any, name: str, condition: Any, initial: bool, persistent: bool) -> None:
    event = model.createEvent()
    event.setId(name)
    event.setUseValuesFromTriggerTime(original.getUseValuesFromTriggerTime())
    trigger = event.createTrigger()
    trigger.setMath(condition)
    trigger.setInitialValue(initial)
    trigger.setPersistent(persistent)
    if original.isSetPriority() and original.getPriority().isSetMath():
        event.createPriority().setMath(_renamed(original.getPriority().getMath()))
    for assignment in original.getListOfEventAssignments():
        if assignment.isSetMath():
            copy = event.createEventAssignment()
            copy.setVariable(PREFIX + assignment.getVariable())
            copy.setMath(_renamed(assignment.getMath()))


def _renamed(math: libsbml.ASTNode) -> libsbml.ASTNode:
    copy = math.deepCopy()
    for node in nodes(copy):
        node.unsetId(), node.unsetClass(), node.unsetStyle()
        if node.getType() == libsbml.AST_NAME:
            node.setName(PREFIX + node.getName())
        elif node.getType() == libsbml.AST_NAME_TIME:
            node.setName("time")
        elif node.getType() == libsbml.AST_NAME_AVOGADRO:
            node.setName("avogadro")
        elif node.isNumber():
            node.unsetUnits()
    return copy


def _switching_early(math: libsbml.ASTNode, equations: Equations) -> libsbml.ASTNode:
    """The formula renamed, with ``time > a`` as ``time >= a`` and the like, which has the same solution.

    Where a simulation starts at a, AMICI would keep the value that the comparison has at that one instant for good.
    """
    copy = math.deepCopy()
    for node in nodes(copy):
        if node.isRelational() and node.getNumChildren() == 2:
            if any(part.getType() == libsbml.AST_FUNCTION_RATE_OF for part in nodes(node)):
                continue
            gap = equations.expand(to_sympy(node.getChild(0)) - to_sympy(node.getChild(1)))
            slope = gap.diff(TIME)
            if slope.is_number and slope != 0:
                node.setType(_RIGHT_CONTINUOUS.get((node.getType(), bool(slope > 0)), node.getType()))
    return _renamed(copy)
