"""Model files, SBML or Antimony, into checked SBML text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

import libsbml

from petabkit.errors import Fault, InputError, choices
from petabkit.files import MEGABYTE, PathLike, check_size, read_bytes
from petabkit.problem.model.limits import excess_of_antimony, excess_of_sbml
from petabkit.resources import shipped_models
from petabkit.tables.formats.text import decode

SIZE_LIMIT = 50 * MEGABYTE
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_ANTIMONY_KEYWORDS = re.compile(r"\b(gamma|formula|uniform|normal)\b(?!\s*\()")
_DISGUISE = "__petabkit"
_MOD = "function mod(a, b) a - b * floor(a / b) end; "
"""Antimony has only ``%`` and ``rem``. This takes no line of its own, so that those of errors stay right."""


@dataclass(frozen=True)
class ModelText:
    """A model that has been read already, such as one within a recipe. It passes for the path of its ``source``."""

    sbml: str
    source: str

    def __fspath__(self) -> str:
        return self.source


def read_model(model: PathLike) -> str:
    """The SBML of a model file or of a shipped model."""
    if isinstance(model, ModelText):
        return model.sbml
    path = Path(model)
    if not path.exists() and str(model) in (shipped := shipped_models()):
        path = shipped[str(model)]
    elif not path.exists() and not path.suffix:
        raise InputError(Fault(f"there is no such file or shipped model. {choices(str(model), shipped)}", str(model)))
    return parse_model(read_bytes(path, SIZE_LIMIT), str(path))


def parse_model(data: bytes, source: str) -> str:
    check_size(len(data), SIZE_LIMIT, source)
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data)
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
    text = decode(data, source, [], encoding).lstrip()
    if not text:
        raise InputError(Fault("the file is empty.", source))
    if not text.startswith("<") and not source.lower().endswith((".xml", ".sbml")):
        text = from_antimony(text, source)
    refuse_entities(text, source)
    text = _DECLARATION + re.sub(r"^<\?xml[^>]*\?>", "", text)
    if excess := excess_of_sbml(text):
        raise InputError(Fault(excess, source))
    _check(text, source)
    return text


def refuse_entities(text: str, source: str) -> None:
    if re.search(r"<!(DOCTYPE|ENTITY)", text):
        raise InputError(Fault("XML entities and DOCTYPE declarations are not read. Remove them.", source))


def from_antimony(text: str, source: str) -> str:
    import antimony

    if re.search(r"(^|[;\s])import\s*\"", text):
        raise InputError(Fault("Antimony's import is not followed. Put the model in one file.", source))
    if excess := excess_of_antimony(text):
        raise InputError(Fault(excess, source))
    if re.search(r"\bmod\s*\(", text) and not re.search(r"\b(function|model|module)\s+\*?mod\b", text):
        text = _MOD + text
    antimony.clearPreviousLoads()
    # Antimony reserves some names that epidemic models use as a matter of course.
    if antimony.loadAntimonyString(_ANTIMONY_KEYWORDS.sub(rf"\1{_DISGUISE}", text) + "\n") < 0:
        cause = " ".join(antimony.getLastError().replace(_DISGUISE, "").split())
        raise InputError(Fault(f"this is neither SBML nor valid Antimony. {cause}", source))
    return antimony.getSBMLString(antimony.getMainModuleName()).replace(_DISGUISE, "")


def define_unit(model: libsbml.Model, name: str, days: int, people: int = 0, length: float = 1.0) -> None:
    """A unit that is a day, or so many as the ``length``, and a person, each to its power."""
    definition = model.createUnitDefinition()
    definition.setId(name)
    for kind, size, exponent in ((libsbml.UNIT_KIND_SECOND, 86400 * length, days), (libsbml.UNIT_KIND_ITEM, 1, people)):
        if exponent:
            unit = definition.createUnit()
            unit.initDefaults()
            unit.setKind(kind), unit.setMultiplier(size), unit.setExponent(exponent)


def _check(text: str, source: str) -> None:
    document = libsbml.readSBMLFromString(text)
    if re.search(r"<(\w+:)?externalModelDefinition\b", text):
        raise InputError(Fault("the model refers to other model files, which are not followed. Flatten it.", source))
    if not errors_in(document, source):
        for category in (libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, libsbml.LIBSBML_CAT_MODELING_PRACTICE):
            document.setConsistencyChecks(category, False)
        document.checkConsistency()
    if faults := errors_in(document, source):
        raise InputError(*faults)
    if document.getModel() is None:
        raise InputError(Fault("there is no model in this file.", source))


def errors_in(document: libsbml.SBMLDocument, source: str) -> list[Fault]:
    faults = []
    for error in map(document.getError, range(document.getNumErrors())):
        # Units change no number, so one that is named and not defined does no harm.
        if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR and error.getErrorId() != libsbml.DanglingUnitReference:
            kind = "broken XML" if error.getCategory() == libsbml.LIBSBML_CAT_XML else "invalid SBML"
            detail = error.getMessage().strip().splitlines()[-1].strip()
            short = error.getShortMessage().rstrip(".")
            detail = "" if detail.startswith("Reference:") or short in detail else f" {detail}"
            faults.append(Fault(f"{kind} in line {error.getLine()}: {short}.{detail}", source))
    return faults
