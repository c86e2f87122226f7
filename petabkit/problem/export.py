"""Problems for other tools: standard PEtab v1 or v2, or a COMBINE archive."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from petabkit.errors import InputError, choices
from petabkit.files import require_free, write_file, write_folder
from petabkit.problem.archive import pack
from petabkit.problem.convert import to_v1, to_v2
from petabkit.problem.counts import lower_counts
from petabkit.problem.definition import Problem
from petabkit.problem.sedml import time_courses
from petabkit.problem.write import INDEX_FILE, problem_files

TARGETS = ("petab1", "petab2", "omex")


@dataclass(frozen=True)
class Export:
    path: Path
    """The YAML file or the archive."""
    notes: tuple[str, ...]
    """Everything that is expressed differently or was left out."""
    llh_offset: float
    """Add this to the log-likelihood that another tool computes to get petabkit's. It is 0 without count data."""


def standard_files(problem: Problem, notes: list[str]) -> tuple[dict[str, str], float]:
    """The files of a problem with its counts lowered, and the offset of the log-likelihood."""
    lowered, offset = lower_counts(problem)
    if lowered is not problem:
        notes.append(
            "PEtab has no count likelihoods, so each count is written as two Laplace residuals. This is exact: add "
            f"{offset!r} to the log-likelihood that another tool computes. The counts are in the count… columns."
        )
    return problem_files(lowered), offset


def export_problem(problem: Problem, to: str, out: Path, notes: list[str]) -> Export:
    if to not in TARGETS:
        raise InputError(f"Cannot export to {to!r}. {choices(to, TARGETS)}")
    require_free(out, folder=to != "omex")
    version = {"petab1": 1, "petab2": 2}.get(to, problem.version)
    converted = (to_v1 if version == 1 else to_v2)(problem, notes)
    files, offset = standard_files(converted, notes)
    if problem.held_out:
        notes.append("The held-out rows are in held_out.tsv, which the YAML file does not name and other tools ignore.")
    if to == "omex" and (sedml := time_courses(problem, notes)):
        files["simulation.sedml"] = sedml
    if notes:
        files["README.md"] = "# Notes on this export\n\n" + "".join(f"- {note}\n" for note in notes)
    if to == "omex":
        write_file(out, pack(files, version, f"The PEtab problem {problem.name}."))
    else:
        write_folder(out, files)
    return Export(out if to == "omex" else out / INDEX_FILE, tuple(notes), offset)
