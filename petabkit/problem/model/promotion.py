"""Writing into a model the ids that only petabkit gives its local parameters and the parts of its submodels."""

from __future__ import annotations

from dataclasses import replace

import libsbml

from petabkit.errors import InputError
from petabkit.problem.definition import Problem
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import names_in, parse


def with_promoted_model(problem: Problem, notes: list[str]) -> Problem:
    """The problem with a model in which other tools find every id that the tables use; itself if they do already."""
    document = libsbml.readSBMLFromString(problem.sbml)
    used = _ids_in_tables(problem.without_aliases()) | {target for target, _ in problem.aliases.values()}
    if not (hidden := sorted((used & equations_of(problem.sbml).ids) - _global_ids(document.getModel()))):
        return problem
    has_submodels = document.isPackageEnabled("comp")
    for step in [*(["flatten comp"] if has_submodels else []), "promoteLocalParameters"]:
        options = libsbml.ConversionProperties()
        options.addOption(step, True)
        if document.convert(options) != libsbml.LIBSBML_OPERATION_SUCCESS:
            raise InputError(f"libSBML could not make {hidden[0]!r} a global quantity of the model.")
    notes.append(
        f"The model {'is flattened and ' if has_submodels else ''}has its local parameters as global ones, since the "
        f"tables refer to {', '.join(hidden)}."
    )
    return replace(problem, sbml=libsbml.writeSBMLToString(document))


def _global_ids(model: libsbml.Model) -> set[str]:
    reactions = list(model.getListOfReactions())
    references = [item for each in reactions for item in (*each.getListOfReactants(), *each.getListOfProducts())]
    quantities = (*model.getListOfCompartments(), *model.getListOfSpecies(), *model.getListOfParameters())
    return {item.getId() for item in (*quantities, *reactions, *references)}


def _ids_in_tables(problem: Problem) -> set[str]:
    formulas = [text for item in problem.observables.values() for text in (item.formula, item.noise_formula)]
    formulas += [text for item in problem.conditions.values() for text in item.changes.values()]
    rows = [row for table in (problem.measurements, problem.held_out) if table for row in table.rows()]
    return {
        *(item.id for item in problem.parameters),
        *(target for item in problem.conditions.values() for target in item.changes),
        *(name for text in formulas for name in names_in(parse(text))),
        *(item for row in rows for item in (*row[4], *row[5]) if isinstance(item, str)),
    }
