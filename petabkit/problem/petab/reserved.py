"""Parameters whose ids AMICI keeps for itself, under other ids in the model; and back.

AMICI renames a parameter called ``p`` or ``k``, and its PEtab v1 import then cannot find it. So the model and the
formulas read ``p_``. The parameter table keeps ``p``, which every condition hands on.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from petabkit.problem.definition import Problem
from petabkit.problem.model.editing import ModelEditor
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import names_in, parse, rename, unused_id
from petabkit.problem.model.marks import add_mark, marks, remove_mark

_RESERVED = ("x", "k", "p", "y", "w", "h", "t")
_MARK = "renamed"


def _renamed(problem: Problem, editor: ModelEditor, names: Mapping[str, str]) -> Problem:
    """Everywhere but in the parameter table, and where a cell refers to that."""
    in_table = {item.id for item in problem.parameters}
    in_cells = {old: new for old, new in names.items() if old not in in_table}
    observables = {
        key: replace(item, formula=rename(item.formula, names), noise_formula=rename(item.noise_formula, names))
        for key, item in problem.observables.items()
    }
    conditions = {
        key: replace(item, changes={names.get(k, k): in_cells.get(v, v) for k, v in item.changes.items()})
        for key, item in problem.conditions.items()
    }
    problem = problem.with_rows(lambda row: (*row[:4], *(tuple(map(in_cells.get, cell, cell)) for cell in row[4:])))
    return replace(problem, sbml=editor.sbml, observables=observables, conditions=conditions)


def lower_reserved(problem: Problem, notes: list[str]) -> Problem:
    """Itself if there is nothing to do. A fixed size or number of trials is written as a number anyway."""
    equations, table = equations_of(problem.sbml), {item.id: item for item in problem.parameters}
    read = {name for name in equations.constants if equations.is_parameter(name)}
    for item in problem.observables.values():
        of_noise = names_in(parse(item.noise_formula))
        is_number = item.family.terms and all(name in table and not table[name].estimate for name in of_noise)
        read |= (names_in(parse(item.formula)) | (set() if is_number else of_noise)) - equations.ids
    if problem.version != 1 or not (found := [name for name in _RESERVED if name in read]):
        return problem
    editor = ModelEditor(problem.sbml, {*problem.ids_read(), *problem.observables, *problem.conditions, *table})
    names = {name: unused_id(f"{name}_", editor.taken) for name in found}
    for old, new in names.items():
        if old in equations.ids:
            editor.rename(old, new)
        else:
            editor.declare(new)
        add_mark(editor.model.getParameter(new), _MARK, of=old, added=str(old not in equations.ids).lower())
    pairs = ", ".join(f"{old} is {new}" for old, new in names.items())
    notes.append(f"AMICI keeps some ids for itself, so in the model and the formulas {pairs}.")
    problem, handed = _renamed(problem, editor, names), {new: old for old, new in names.items() if old in table}
    conditions = {key: replace(item, changes={**item.changes, **handed}) for key, item in problem.conditions.items()}
    return replace(problem, conditions=conditions)


def restore_reserved(problem: Problem) -> Problem:
    """Undo ``lower_reserved``, unless the tables have been edited to mean something else. Either is sound."""
    equations, in_table = equations_of(problem.sbml), {item.id for item in problem.parameters}

    def is_intact(new: str, old: str) -> bool:
        is_handed = all(item.changes.get(new) == old for item in problem.conditions.values())
        is_target = any(old in item.changes for item in problem.conditions.values())
        return old not in equations.ids and new not in in_table and not is_target and (old not in in_table or is_handed)

    found = {new: mark for new, mark in marks(equations.model, _MARK).items() if is_intact(new, mark.get("of", new))}
    if problem.version != 1 or not found:
        return problem
    editor, names = ModelEditor(problem.sbml), {new: mark["of"] for new, mark in found.items()}
    for new, mark in found.items():
        remove_mark(editor.model.getParameter(new), _MARK)
        editor.remove([new]) if mark.get("added") == "true" else editor.rename(new, names[new])
    conditions = {
        key: replace(item, changes={k: v for k, v in item.changes.items() if names.get(k) not in in_table})
        for key, item in problem.conditions.items()
    }
    return _renamed(replace(problem, conditions=conditions), editor, names)
