"""Compares petabkit with the reference on a generated model: time courses, and the gradient of a likelihood."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import petabkit as pk
from sweeps.generator import Case, Trial, derivatives, draw_case, magnitude
from sweeps.problems import write_problem

TOLERANCE = 1e-6
"""In each variable's size."""
GRADIENT_TOLERANCE = 1e-3
"""In the norm of the measurements' terms of the derivative, since their sum may be near 0 by chance."""
TIGHTER = 1e-11
NOISE = 0.1
MEASURED_AT = (0.1873, 0.4391, 0.7129, 0.9847)
"""Parts of the whole time, away from round numbers and so from the switches."""


def course_mismatches(model: Path, trial: Trial) -> Iterator[str]:
    """The first wrong value on each grid."""
    for grid, right in trial.courses.items():
        course = pk.simulate_model(model, grid.until, step=grid.step, set=trial.values)
        found = []
        for name, theirs in right.items():
            ours = course[name].to_numpy()
            bad = np.flatnonzero(~np.isnan(theirs) & ~(abs(ours - theirs) <= TOLERANCE * trial.sizes[name]))
            found += [(grid.times[at], name, ours[at], theirs[at]) for at in bad[:1]]
        if found:
            time, name, got, wanted = min(found)
            yield f"{name} at time {time:g} is {got:.9g}, not {wanted:.9g} (--until {grid.until} --step {grid.step})"


def gradient_mismatches(folder: Path, case: Case, trial: Trial) -> Iterator[str]:
    """The data lie a known number of standard deviations from the right values, which makes the gradient a sum."""
    times, names = [part * case.model.until for part in MEASURED_AT], list(case.model.initial)
    centre, slopes = derivatives(case, trial, times)
    if not slopes:
        return
    residuals = np.random.default_rng(case.seed).normal(size=centre.shape)
    rows = [
        (name, time, value * trial.sizes[name])
        for name, data in zip(names, (centre - NOISE * residuals).tolist(), strict=True)
        for time, value in zip(times, data, strict=True)
    ]
    noise = {name: NOISE * trial.sizes[name] for name in names}
    written = write_problem(folder, case.model.sbml(), noise, rows, trial.values, slopes)

    def mismatches(problem: Any) -> Iterator[str]:
        gradient = problem.objective(np.array([trial.values[name] for name in problem.x_names]), sensi_orders=(1,))
        for name, ours in zip(problem.x_names, gradient, strict=True):
            terms = residuals * slopes[name] / NOISE
            allowed = GRADIENT_TOLERANCE * np.linalg.norm(terms) + 1e-4 / magnitude(case, trial, name)
            if not abs(ours - terms.sum()) <= allowed:
                yield f"the gradient by {name} is {ours:.6g}, not {terms.sum():.6g}"

    # The sensitivities to a pulse's date rise and fall back to 0, and what is left is the solver's error.
    if found := list(mismatches(pk.to_pypesto(written))):
        print(f"seed {case.seed}: at the default tolerance {found[0]}; trying {TIGHTER:g}", flush=True)
        yield from mismatches(pk.to_pypesto(written, rtol=TIGHTER))


def settings(trial: Trial) -> str:
    return " ".join(f"--set {name}={value!r}" for name, value in trial.values.items())


def compare(seed: int) -> list[str]:
    """An error at one set of values is raised only if no answer at any was wrong, which is the worse fault."""
    case, found, errors = draw_case(seed), [], []
    with tempfile.TemporaryDirectory() as temporary:
        model = Path(temporary, "model.ant")
        model.write_text(case.model.antimony())
        for number, trial in enumerate(case.trials, 1):
            wrong: list[str] = []
            try:
                wrong.extend(course_mismatches(model, trial))
                wrong.extend([] if wrong else gradient_mismatches(Path(temporary), case, trial))
            except pk.SimulationError as error:
                errors.append(f"{error} With values {number}: {settings(trial)}")
            found += [*wrong, f"with values {number}: {settings(trial)}"] if wrong else []
    if errors and not found:
        raise pk.SimulationError(errors[0])
    return found + errors


def describe(seed: int) -> str:
    """The model in Antimony, with its constructs, values and grids as comments."""
    case = draw_case(seed)
    notes = [f"Seed {seed}: {', '.join(sorted(case.constructs))}"]
    for number, trial in enumerate(case.trials, 1):
        grids = " and ".join(f"--until {grid.until} --step {grid.step}" for grid in trial.courses)
        notes.append(f"Values {number}, on {grids}: {settings(trial)}")
    return "".join(f"// {note}\n" for note in notes) + case.model.antimony()
