"""The user's SBML with the few additions through which a PEtab problem steers libRoadRunner.

No rate, rule or event assignment is touched, and nothing here shares code with what AMICI is given.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

import libsbml

from petabkit.problem.model.mathml import nodes

_PREFIX = "petabkit_check_"
START, RELEASE = f"{_PREFIX}start", f"{_PREFIX}release"
_EQUALITIES = (libsbml.AST_RELATIONAL_EQ, libsbml.AST_RELATIONAL_NEQ)
_NOT_STRICT = (libsbml.AST_RELATIONAL_LEQ, libsbml.AST_RELATIONAL_GEQ)
_SAWTEETH = [getattr(libsbml, f"AST_FUNCTION_{name}") for name in ("REM", "QUOTIENT", "FLOOR", "CEILING")]


def given(name: str) -> str:
    """The added parameter from which a quantity takes its initial value."""
    return f"{_PREFIX}given_{name}"


def trigger_ids(number: int) -> tuple[str, str, str]:
    """The added parameters for a trigger's own value, and for those that it is held at before and at a start."""
    return f"{_PREFIX}trigger_{number}", f"{_PREFIX}before_{number}", f"{_PREFIX}after_{number}"


def read(sbml: str, needed: Collection[str] = ()) -> libsbml.SBMLDocument:
    """Submodels are flattened, and local parameters made global if the ``needed`` ids ask for one."""
    document = libsbml.readSBMLFromString(sbml)
    if document.isPackageEnabled("comp"):
        _convert(document, "flatten comp")
    if any(document.getModel().getElementBySId(name) is None for name in needed):
        _convert(document, "promoteLocalParameters")
    if (document.getLevel(), document.getVersion()) < (2, 2):
        document.setLevelAndVersion(2, 4, False)  # earlier ones have no initial assignments
    return document


def _convert(document: libsbml.SBMLDocument, step: str) -> None:
    options = libsbml.ConversionProperties()
    options.addOption(step, True)
    document.convert(options)


def _add_parameter(model: libsbml.Model, name: str, value: float, constant: bool = True) -> None:
    parameter = model.createParameter()
    parameter.setId(name), parameter.setValue(float(value)), parameter.setConstant(constant)


def _formula(text: str, trigger: libsbml.ASTNode) -> libsbml.ASTNode:
    formula = libsbml.parseL3Formula(text)
    formula.replaceArgument("TRIGGER", trigger)
    return formula


def _events(model: libsbml.Model) -> list[libsbml.Event]:
    return [event for event in model.getListOfEvents() if event.isSetTrigger() and event.getTrigger().isSetMath()]


def give_values(document: libsbml.SBMLDocument, values: Mapping[str, float]) -> None:
    """Initial assignments from added parameters, which can be set without compiling the model again."""
    model = document.getModel()
    for name, value in values.items():
        _add_parameter(model, given(name), value)
        assignment = model.getInitialAssignment(name) or model.createInitialAssignment()
        assignment.setSymbol(name)
        assignment.setMath(libsbml.parseL3Formula(given(name)))


def hold_triggers(document: libsbml.SBMLDocument) -> None:
    """libRoadRunner fires no event whose trigger turns true because a value was set. So, for the moment before a period
    starts, each trigger is held at its earlier value, and from ``RELEASE`` to ``START`` at its new one."""
    model = document.getModel()
    for name in (START, RELEASE):
        _add_parameter(model, name, 1e300)
    for number, event in enumerate(_events(model)):
        own, before, after = trigger_ids(number)
        trigger = event.getTrigger().getMath().deepCopy()
        for name in (own, before, after):
            _add_parameter(model, name, 0, constant=name != own)
        rule = model.createAssignmentRule()
        rule.setVariable(own), rule.setMath(_formula("piecewise(1, TRIGGER, 0)", trigger))
        held = f"time <= {START} && ({before} > 0.5 || (time >= {RELEASE} && {after} > 0.5))"
        event.getTrigger().setMath(_formula(f"({held}) || (time > {START} && TRIGGER)", trigger))


def order_events(document: libsbml.SBMLDocument, direction: int) -> None:
    """SBML leaves open the order of events that coincide without priorities. Fix it, first to last or the reverse."""
    events = _events(document.getModel())
    if len(events) > 1 and not any(event.isSetPriority() for event in events):
        if document.getLevel() < 3:
            document.setLevelAndVersion(3, 2, False)
        for number, event in enumerate(_events(document.getModel())):
            event.createPriority().setMath(libsbml.parseL3Formula(str(-direction * number)))


def _formulas(model: libsbml.Model) -> Iterator[libsbml.ASTNode]:
    holders = [*model.getListOfRules(), *model.getListOfInitialAssignments(), *model.getListOfFunctionDefinitions()]
    holders += [reaction.getKineticLaw() for reaction in model.getListOfReactions() if reaction.isSetKineticLaw()]
    holders += [item for event in _events(model) for item in (event.getTrigger(), *event.getListOfEventAssignments())]
    return (holder.getMath() for holder in holders if holder.isSetMath())


def _through_rules(model: libsbml.Model, root: libsbml.ASTNode) -> Iterator[libsbml.ASTNode]:
    """The nodes of a formula, and of the rules and functions that it reads."""
    pending, seen = [root], set()
    while pending:
        for node in nodes(pending.pop()):
            yield node
            if node.getType() in (libsbml.AST_NAME, libsbml.AST_FUNCTION) and (name := node.getName()) not in seen:
                seen.add(name)
                source = model.getAssignmentRuleByVariable(name) or model.getFunctionDefinition(name)
                pending += [source.getMath()] if source else []


def _operands(node: libsbml.ASTNode) -> list[libsbml.ASTNode]:
    return [node.getChild(index) for index in range(node.getNumChildren())]


def _is_continuous(model: libsbml.Model, node: libsbml.ASTNode) -> bool:
    if node.getType() != libsbml.AST_NAME:
        return node.getType() == libsbml.AST_NAME_TIME
    return bool(model.getSpecies(node.getName()) or model.getRateRuleByVariable(node.getName()))


def _holds_for_an_instant(model: libsbml.Model, node: libsbml.ASTNode) -> bool:
    """As ``time == 5`` does, or ``rem(time, 7) <= 0`` at the jump of the sawtooth."""
    if node.getType() in _EQUALITIES:
        return any(_is_continuous(model, item) for item in _through_rules(model, node))
    return (
        node.getType() in _NOT_STRICT
        and any(item.isNumber() and item.getValue() == 0 for item in _operands(node))
        and any(item.getType() in _SAWTEETH for item in _through_rules(model, node))
    )


def known_fault(sbml: str) -> str | None:
    """Why libRoadRunner is not to be believed on this model if it disagrees."""
    document = read(sbml)
    _convert(document, "expandFunctionDefinitions")
    model = document.getModel()
    comparisons = (node for root in _formulas(model) for node in nodes(root) if node.isRelational())
    if any(len({item.isBoolean() for item in _operands(node)}) > 1 for node in comparisons):
        return "libRoadRunner is unreliable where a truth value is compared with a number"
    triggers = (node for event in _events(model) for node in _through_rules(model, event.getTrigger().getMath()))
    if any(_holds_for_an_instant(model, node) for node in triggers):
        return "libRoadRunner misses triggers that hold for an instant, such as time == 5 but not time >= 5"
    return None


def reads_time(sbml: str) -> bool:
    return "sbml/symbols/time" in sbml


def starts_by_time(sbml: str) -> bool:
    """Whether an initial assignment depends on time."""
    document = read(sbml)
    model = document.getModel()
    roots = (item.getMath() for item in model.getListOfInitialAssignments())
    return any(node.getType() == libsbml.AST_NAME_TIME for root in roots for node in _through_rules(model, root))
