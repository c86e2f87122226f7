"""Draws a model, values for it and output times from a seed, and finds the right answers by the reference."""

from __future__ import annotations

import random
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sweeps import event_blocks, rate_blocks
from sweeps.draft import MOST_STATES, Draft
from sweeps.model import Model
from sweeps.reference import Doubtful, solve, switching_times

Array = np.ndarray
BLOCKS = (*rate_blocks.BLOCKS, *event_blocks.BLOCKS)
FINE_STEP = 0.25
ATTEMPTS = 4
"""At each further set of values."""
DIFFERENCE_STEP = 1e-5
MOST_DERIVATIVES = 4


@dataclass(frozen=True)
class Grid:
    until: float
    step: float

    @property
    def times(self) -> list[float]:
        return [*(round(time, 9) for time in np.arange(0, self.until - 1e-6, self.step).tolist()), self.until]


@dataclass(frozen=True, eq=False)
class Trial:
    """A set of parameter values, and the right course of each variable on a coarse grid and on a fine one."""

    values: dict[str, float]
    courses: dict[Grid, dict[str, Array]]
    sizes: dict[str, float]


@dataclass(frozen=True)
class Case:
    seed: int
    model: Model
    trials: list[Trial]
    constructs: set[str]
    switches: list[str]
    """The parameters that say when or where something switches."""


def draw_case(seed: int) -> Case:
    """The first block goes by the seed, so a run of seeds has every block. Only the reference rejects a draw."""
    rng = random.Random(seed)
    while True:
        draft = Draft(rng)
        for block in [BLOCKS[seed % len(BLOCKS)], *rng.sample(BLOCKS, rng.randint(1, 4))]:
            block(draft)
            draft.note(block.__name__)
        model = draft.finish()
        if len(model.states) > MOST_STATES:
            continue
        with suppress(Doubtful):
            trials = [_trial(model, dict(model.parameters), rng), *_further(draft, False), *_further(draft, True)]
            if len(trials) > 1:
                return Case(seed, model, trials, draft.constructs, draft.switches)


def _further(draft: Draft, special: bool) -> list[Trial]:
    """New values; with ``special``, ones that put parameters on thresholds and make switches coincide."""
    for _ in range(ATTEMPTS):
        values = draft.model.parameters | {name: draw() for name, draw in draft.redraws.items()}
        for name, options in draft.specials.items():
            if special and options and draft.chance(0.7):
                option = draft.rng.choice(options)
                values[name] = values[option] if isinstance(option, str) else option
        with suppress(Doubtful):
            return [_trial(draft.model, values, draft.rng)]
    return []


def _coarse_grid(model: Model, values: dict[str, float], rng: random.Random) -> Grid:
    """The end is a whole number of weeks. Half of the grids have an output on a switch."""
    switches = [round(time, 6) for time, _ in switching_times(model, values) if model.until / 8 < time < model.until]
    if switches and rng.random() < 0.5:
        step = rng.choice(switches)
        return Grid(min(model.until, round(3 * step, 6)), step)
    return Grid(model.until, model.until / rng.choice([1, 2]))


def _trial(model: Model, values: dict[str, float], rng: random.Random) -> Trial:
    grids = [_coarse_grid(model, values, rng), Grid(model.until, FINE_STEP)]
    whole = solve(model, values, grids[0].times + grids[1].times)
    split = len(grids[0].times)
    parts = (slice(split), slice(split, None))
    courses = {grid: {name: row[part] for name, row in whole.items()} for grid, part in zip(grids, parts, strict=True)}
    sizes = {name: max(float(np.nanmax(abs(row))), 1e-3 * model.units.get(name, 1.0)) for name, row in whole.items()}
    return Trial(values, courses, sizes)


def derivatives(case: Case, trial: Trial, times: list[float]) -> tuple[Array, dict[str, Array]]:
    """The states at ``times`` in their sizes, and their central differences by some parameters, switches first.

    A parameter is left out unless the differences on its two sides agree.
    """

    def states(values: dict[str, float]) -> Array:
        course = solve(case.model, values, times)
        return np.array([course[name] / trial.sizes[name] for name in case.model.initial])

    rng = random.Random(case.seed + case.trials.index(trial))
    others = [name for name in trial.values if name not in case.switches and not name.startswith(("flag", "week", "N"))]
    names = rng.sample(case.switches, min(len(case.switches), MOST_DERIVATIVES - 1))
    centre, slopes = states(trial.values), {}
    for name in [*names, rng.choice(others)]:
        value, step = trial.values[name], DIFFERENCE_STEP * magnitude(case, trial, name)
        with suppress(Doubtful):
            up, down = (states(trial.values | {name: value + side * step}) - centre for side in (1, -1))
            if np.abs(up + down).max() <= 1e-3 * np.abs(up - down).max() + 1e-11:
                slopes[name] = (up - down) / (2 * step)
                if not value:  # a pulse that peaks at the start leaves an error in proportion to the step
                    up, down = (states(trial.values | {name: side * step / 2}) for side in (1, -1))
                    slopes[name] = 2 * (up - down) / step - slopes[name]
    return centre, slopes


def magnitude(case: Case, trial: Trial, name: str) -> float:
    """A parameter's size: its value, or where that is 0 its value in the model."""
    return abs(trial.values[name] or case.model.parameters[name] or 1.0)
