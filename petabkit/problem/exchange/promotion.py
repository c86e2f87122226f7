"""Writing into a model the ids that only petabkit gives its local parameters and the parts of its submodels."""

from __future__ import annotations

from dataclasses import replace

import libsbml

from petabkit.errors import InputError
from petabkit.problem.definition import Problem
from petabkit.problem.model.equations import equations_of, flatten, quantities


def with_promoted_model(problem: Problem, notes: list[str]) -> Problem:
    """The problem with a model in which other tools find every id that the tables use; itself if they do already."""
    document = libsbml.readSBMLFromString(problem.sbml)
    plain = problem.without_aliases()
    used = plain.ids_read() | {item.id for item in plain.parameters}
    used |= {target for item in plain.conditions.values() for target in item.changes}
    used |= {target for target, _ in problem.aliases.values()}
    visible = {item.getId() for item in (*quantities(document.getModel()), *document.getModel().getListOfReactions())}
    if not (hidden := sorted((used & equations_of(problem.sbml).ids) - visible)):
        return problem
    has_submodels = document.isPackageEnabled("comp")
    if flatten(document, ["promoteLocalParameters"]):
        raise InputError(f"libSBML could not make {hidden[0]!r} a global quantity of the model.")
    notes.append(
        f"The model {'is flattened and ' if has_submodels else ''}has its local parameters as global ones, since the "
        f"tables refer to {', '.join(hidden)}."
    )
    return replace(problem, sbml=libsbml.writeSBMLToString(document))
