"""SED-ML for a problem's time courses at the nominal values."""

from __future__ import annotations

import math
import xml.etree.ElementTree as ET

import libsbml
import sympy as sp

from petabkit.problem.definition import Problem
from petabkit.problem.experiments import period_changes
from petabkit.problem.model.formulas import TIME, names_in, parse, symbol, unused_id
from petabkit.problem.model.mathml import to_mathml
from petabkit.problem.model.operators import Maximum, Minimum, value_of
from petabkit.problem.petab.archive import xml_text
from petabkit.problem.petab.write import MODEL_FILE

_POINTS = 200
_MODEL = "/sbml:sbml/sbml:model"
_LISTS = {"parameter": "listOfParameters", "species": "listOfSpecies", "compartment": "listOfCompartments"}
_SECTIONS = ("listOfModels", "listOfSimulations", "listOfTasks", "listOfDataGenerators", "listOfOutputs")


class _NotExpressible(Exception):
    pass


def time_courses(problem: Problem, notes: list[str]) -> tuple[str, list[str]]:
    """One model, task and plot for each experiment that is a plain time course, and those experiments.

    The others are named in ``notes``.
    """
    writer, written = _Writer(problem.without_aliases()), []
    for experiment in dict.fromkeys(problem.measurements.values["experimentId"]):
        try:
            writer.add(experiment)
            written.append(experiment)
        except _NotExpressible as reason:
            notes.append(
                f"The SED-ML leaves out {experiment or 'the time course'}, because {reason}. The PEtab files have it."
            )
    return xml_text(writer.root), written


def plotted_rows(problem: Problem, experiment: str) -> list[tuple]:
    """A time course shows neither a steady state nor a sum over an interval."""
    rows, sums = problem.measurements.rows(), problem.interval_observables
    return [row for row in rows if row[1] == experiment and math.isfinite(row[2]) and row[0] not in sums]


class _Writer:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.document = libsbml.readSBMLFromString(problem.sbml)
        self.model = self.document.getModel()
        sbml_space = self.document.getSBMLNamespaces().getURI()
        spaces = {"xmlns": "http://sed-ml.org/sed-ml/level1/version3", "xmlns:sbml": sbml_space}
        self.root = ET.Element("sedML", spaces, level="1", version="3")
        self.sections = {name: ET.SubElement(self.root, name) for name in _SECTIONS}
        self.taken: set[str] = set()

    def _element(self, tag: str, wanted: str, **attributes: str) -> ET.Element:
        return ET.Element(tag, {"id": unused_id(wanted, self.taken), **attributes})

    def _path(self, name: str) -> str | None:
        element = self.model.getElementBySId(name)
        kind = element.getElementName() if element is not None else None
        return f"{_MODEL}/sbml:{_LISTS[kind]}/sbml:{kind}[@id='{name}']" if kind in _LISTS else None

    def add(self, experiment: str) -> None:
        problem = self.problem
        rows = plotted_rows(problem, experiment)
        if [period.start for period in problem.experiments[experiment]] != [0.0]:
            raise _NotExpressible("it has pre-equilibration, several periods or a start other than 0")
        if not (end := max((row[2] for row in rows), default=0.0)):
            raise _NotExpressible("it is not measured at instants over time")
        values = {item.id: item.nominal for item in problem.parameters}
        known = {TIME: sp.Float(0), **{symbol(name): sp.Float(value) for name, value in values.items()}}
        changes = {name: formula.xreplace(known) for name, formula in period_changes(problem, experiment)[0].items()}
        if not all(value.is_number for value in changes.values()) or any(map(math.isnan, values.values())):
            raise _NotExpressible("not all of its values are given as numbers")
        values |= {target: value_of(value) for target, value in changes.items()}

        label = experiment or "default"
        model = self._model(label, values)
        times = {"initialTime": "0", "outputStartTime": "0", "outputEndTime": repr(end)}
        course = times | {"numberOfPoints": str(_POINTS)}
        simulation = self._element("uniformTimeCourse", f"simulation_{label}", **course)
        ET.SubElement(simulation, "algorithm", kisaoID="KISAO:0000019")  # CVODE
        references = {"modelReference": model.attrib["id"], "simulationReference": simulation.attrib["id"]}
        task = self._element("task", f"task_{label}", **references)
        generators = [self._generator(f"time_{label}", TIME, task)]
        for name, overrides in dict.fromkeys((row[0], row[4]) for row in rows):
            formula = self._observable(name, overrides, values)
            generators.append(self._generator(f"{name}_{label}", formula, task))
        plot = self._element("plot2D", f"plot_{label}")
        curves = ET.SubElement(plot, "listOfCurves")
        time, *series = (generator.attrib["id"] for generator in generators)
        for name in series:
            axes = {"logX": "false", "logY": "false", "xDataReference": time, "yDataReference": name}
            curves.append(self._element("curve", f"curve_{name}", **axes))
        for section, elements in zip(_SECTIONS, ([model], [simulation], [task], generators, [plot]), strict=True):
            self.sections[section].extend(elements)

    def _observable(self, name: str, overrides: tuple, values: dict[str, float]) -> sp.Expr:
        observable = self.problem.observables[name]
        pairs = zip(observable.placeholders, overrides, strict=True)
        given = {symbol(k): symbol(v) if isinstance(v, str) else sp.Float(v) for k, v in pairs}
        formula = parse(observable.formula).xreplace(given)
        return formula.xreplace({symbol(key): sp.Float(value) for key, value in values.items() if not self._path(key)})

    def _model(self, label: str, values: dict[str, float]) -> ET.Element:
        model = self._element("model", f"model_{label}", language="urn:sedml:language:sbml", source=MODEL_FILE)
        changes = ET.Element("listOfChanges")
        for name, value in values.items():
            if path := self._path(name):
                changes.append(self._change(name, path, value))
        if len(changes):
            model.append(changes)
        return model

    def _change(self, name: str, path: str, value: float) -> ET.Element:
        """Change whatever gives the quantity its initial value: an initial assignment or an attribute."""
        element = self.model.getElementBySId(name)
        if self.model.getInitialAssignment(name) is not None:
            target = f"{_MODEL}/sbml:listOfInitialAssignments/sbml:initialAssignment[@symbol='{name}']"
            change = ET.Element("changeXML", target=target)
            spaces = {"xmlns": self.root.attrib["xmlns:sbml"]}
            assignment = ET.SubElement(ET.SubElement(change, "newXML"), "initialAssignment", spaces, symbol=name)
            assignment.append(_math(sp.Float(value)))
            return change
        attribute = {"parameter": "value", "compartment": "size"}.get(element.getElementName())
        if attribute is None:
            attribute = "initialAmount" if element.isSetInitialAmount() else "initialConcentration"
            as_amount = element.getHasOnlySubstanceUnits()
            if (attribute == "initialAmount") != as_amount and self._size_matters(element.getCompartment()):
                raise _NotExpressible(f"the model states {name} in other terms than its condition does")
        if not getattr(element, f"isSet{attribute[0].upper()}{attribute[1:]}")():
            raise _NotExpressible(f"the model gives {name} no value that could be changed")
        return ET.Element("changeAttribute", target=f"{path}/@{attribute}", newValue=repr(value))

    def _size_matters(self, compartment: str) -> bool:
        changed = any(compartment in item.changes for item in self.problem.conditions.values())
        computed = any(find(compartment) is not None for find in (self.model.getInitialAssignment, self.model.getRule))
        return changed or computed or self.model.getCompartment(compartment).getSize() != 1

    def _generator(self, wanted: str, formula: sp.Expr, task: ET.Element) -> ET.Element:
        generator = self._element("dataGenerator", wanted)
        variables = ET.Element("listOfVariables")
        renamed = {}
        for name in sorted(names_in(formula)):
            path = self._path(name)
            if path is None and name != TIME.name:
                raise _NotExpressible(f"an observable reads {name}, which is not a species, parameter or compartment")
            source = {"target": path} if path else {"symbol": "urn:sedml:symbol:time"}
            own_id = f"{generator.attrib['id']}_{name}"
            variable = self._element("variable", own_id, taskReference=task.attrib["id"], **source)
            variables.append(variable)
            renamed[symbol(name)] = symbol(variable.attrib["id"])
        generator.extend([*([variables] if renamed else []), _math(formula.xreplace(renamed))])
        return generator


def _math(formula: sp.Expr) -> ET.Element:
    """This version of SED-ML has no ``max`` or ``min``."""
    plain = formula.replace(lambda item: isinstance(item, Maximum | Minimum), lambda item: item.as_choice())
    element = ET.fromstring(libsbml.writeMathMLToString(to_mathml(plain)))
    for item in element.iter():
        item.tag = item.tag.rpartition("}")[2]
    element.set("xmlns", "http://www.w3.org/1998/Math/MathML")
    return element
