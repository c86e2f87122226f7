"""What petabkit notes about a model's quantities, as SBML annotations that other tools pass over.

A mark is ``<petabkit:KIND key="value" …/>`` in the annotation of a parameter or a species. The kinds are listed in the
manual's page on formats.
"""

from __future__ import annotations

from typing import Any
from xml.sax.saxutils import quoteattr

import libsbml

NAMESPACE = "urn:petabkit:defaults"
Mark = dict[str, str]


def marks(model: libsbml.Model, kind: str) -> dict[str, Mark]:
    """The attributes of each mark of this kind, by the id of what it is on, in the model's order."""
    found = {}
    for element in (*model.getListOfCompartments(), *model.getListOfSpecies(), *model.getListOfParameters()):
        annotation = element.getAnnotation()
        for own in map(annotation.getChild, range(annotation.getNumChildren())) if annotation is not None else ():
            # SBML allows one child for each namespace, so further marks are within the first.
            for node in (own, *map(own.getChild, range(own.getNumChildren()))):
                if node.getURI() == NAMESPACE and node.getName() == kind:
                    count = range(node.getAttributesLength())
                    found[element.getId()] = {node.getAttrName(n): node.getAttrValue(n) for n in count}
    return found


def add_mark(element: Any, kind: str, **attributes: str) -> None:
    text = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    node = libsbml.XMLNode.convertStringToXMLNode(f'<petabkit:{kind} xmlns:petabkit="{NAMESPACE}"{text}/>')
    annotation = element.getAnnotation()
    for own in map(annotation.getChild, range(annotation.getNumChildren())) if annotation is not None else ():
        if own.getURI() == NAMESPACE:
            own.addChild(node)
            return
    element.appendAnnotation(node)


def remove_mark(element: Any, kind: str) -> None:
    """The one that was added last."""
    annotation = element.getAnnotation()
    for index in range(annotation.getNumChildren()):
        if (own := annotation.getChild(index)).getURI() == NAMESPACE:
            inner = [n for n in range(own.getNumChildren()) if own.getChild(n).getName() == kind]
            own.removeChild(inner[-1]) if inner else annotation.removeChild(index)
            break
    if not annotation.getNumChildren():
        element.unsetAnnotation()
