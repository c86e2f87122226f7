"""A short description of a compartmental model as annotated SBML Level 3. Antimony writes the equations."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

import libsbml

from petabkit.problem.model.marks import NAMESPACE
from petabkit.problem.model.sbml import define_unit, from_antimony

_OF_NUMBERS = {"per_day": "1 / second", "fraction": "dimensionless"}
_DAYS = {"day": 1.0, "year": 365.25}


@dataclass(frozen=True)
class Quantity:
    name: str
    value: float | str
    unit: str
    prior: str = ""
    """What ``new`` estimates it with unless it is told otherwise."""
    per_site: bool = False


@dataclass(frozen=True)
class Model:
    file: str
    title: str
    notes: list[str]
    paper: str
    doi: str
    species: dict[str, Quantity]
    parameters: dict[str, Quantity]
    rules: dict[str, Quantity]
    reactions: dict[str, str]
    events: dict[str, str] = field(default_factory=dict)
    substance: str = "item"
    time: str = "day"


def _antimony(model: Model) -> str:
    lines = [f"model *{model.file.replace('-', '_')}()", "compartment place = 1"]
    lines += [f"unit {key} = {unit}" for key, unit in _OF_NUMBERS.items() if key in " ".join(model.reactions.values())]
    lines += [f"substanceOnly species {key} in place; {key} = {item.value}" for key, item in model.species.items()]
    lines += [f"const {key} = {item.value}" for key, item in model.parameters.items()]
    lines += [f"{key} := {item.value}" for key, item in model.rules.items()]
    lines += [f"{key}: {text}" for key, text in model.reactions.items()]
    lines += [f"{key}: at {text}" for key, text in model.events.items()]
    return "\n".join([*lines, "end"])


def _add_units(sbml: libsbml.Model, model: Model) -> None:
    for name, exponent in {model.time: 1, f"per_{model.time}": -1}.items():
        sbml.removeUnitDefinition(name)  # Antimony needed a stand-in, for the numbers that name it
        define_unit(sbml, name, exponent, length=_DAYS[model.time])
    sbml.setTimeUnits(model.time)
    sbml.setSubstanceUnits(model.substance)
    sbml.setExtentUnits(model.substance)
    sbml.getCompartment(0).setUnits("dimensionless")


def to_sbml(model: Model) -> str:
    document = libsbml.readSBMLFromString(from_antimony(_antimony(model), model.file))
    sbml = document.getModel()
    sbml.setName(model.title)
    _add_units(sbml, model)
    for key, item in (model.species | model.parameters | model.rules).items():
        element = sbml.getElementBySId(key)
        element.setName(item.name)
        element.setUnits(item.unit)
        if item.prior:
            per_site = ' perSite="true"' if item.per_site else ""
            element.setAnnotation(
                f'<petabkit:estimate xmlns:petabkit="{NAMESPACE}" prior={quoteattr(item.prior)}{per_site}/>'
            )
    paragraphs = "".join(f"<p>{escape(text)}</p>" for text in [*model.notes, f"{model.paper} doi:{model.doi}"])
    sbml.setNotes(f'<body xmlns="http://www.w3.org/1999/xhtml">{paragraphs}</body>')
    source = libsbml.CVTerm(libsbml.MODEL_QUALIFIER)
    source.setModelQualifierType(libsbml.BQM_IS_DESCRIBED_BY)
    source.addResource(f"https://identifiers.org/doi:{model.doi}")
    sbml.addCVTerm(source)
    return re.sub(r"<!-- Created by .*?-->\n", "", libsbml.writeSBMLToString(document))
