"""AMICI against libRoadRunner at given parameter values, row by row of the measurement table.

Both begin cheaply, and are tightened only where they differ. What remains counts if libRoadRunner is sure of it.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from petabkit._types import Array
from petabkit.problem.petab.intervals import lower_intervals
from petabkit.simulation.engine import Outputs
from petabkit.simulation.isolation import TOO_LONG, Allow, isolated
from petabkit.simulation.roadrunner.document import known_fault
from petabkit.simulation.roadrunner.reference import Accuracy, Reference
from petabkit.simulation.scale import simulate_exactly
from petabkit.simulation.simulator import Simulator
from petabkit.simulation.solver import REFERENCE, SolveFailed, SolverSettings

RELATIVE_TOLERANCE = 1e-4
"""Of an observable's largest value."""
_NOTICEABLE = 0.02
"""Of a measurement's noise. Such a difference counts even in a value that is small for its observable."""
_LAST_DIGITS = 1e-6
_NO_FLOOR = 1e-250
"""Between two waves of an endemic model the infectious fall by hundreds of powers of ten, and must not be lost."""
_QUICK, _DEEP = Accuracy(1e-9, (1e-14,)), Accuracy(1e-9, (_NO_FLOOR, 1e-8))
_TIGHT = Accuracy(1e-11, (_NO_FLOOR, 1e-15, 1e-9), refinement=10)
_SHAKEN = tuple(Accuracy(1e-10, (_NO_FLOOR, 1e-14, 1e-8), 7, shake) for shake in (1, -1))
_TO_CONFIRM = 20
"""A difference is worth this many times the usual limit on the time."""
_UNSURE = (
    "the result depends on rounding, as at the very time of an event, with events that coincide, or in a chaotic model"
)


@dataclass(frozen=True, eq=False)
class Comparison:
    """At one point. The arrays have a value for each measurement."""

    ours: Outputs
    """Under the tightest settings that were needed."""
    theirs: Outputs
    differs: Array
    reasons: Array
    """Why a row was not checked, or a blank."""
    solver_error: float
    """How far the log-likelihood under the simulator's own settings is from that of ``ours``."""


class _Judge:
    def __init__(self, simulator: Simulator, negligible: float) -> None:
        """libRoadRunner is given intervals in their standard form, as any other tool is."""
        self.simulator, self.negligible = simulator, negligible
        self.reference = Reference(lower_intervals(simulator.problem))

    def differs(self, ours: Outputs, theirs: Outputs) -> Array:
        size, sd = np.zeros((2, len(ours.observable)))
        both = np.nan_to_num(np.fmax(np.abs(ours.observable), np.abs(theirs.observable)), posinf=0.0)
        for rows in self.simulator.series:
            size[rows] = both[rows].max()
        for rows, noise in self.simulator.noises:
            information = (noise.information(x.observable[rows], x.noise[rows])[0] for x in (ours, theirs))
            sd[rows] = np.fmax(*(item**-0.5 for item in information))
        sd = np.where((sd > 0) & (sd < math.inf), sd, np.fmax(size, 1.0))
        by_size = np.maximum(RELATIVE_TOLERANCE * size, self.negligible * sd)
        allowed = np.minimum(by_size, np.maximum(_NOTICEABLE * sd, _LAST_DIGITS * both))
        same = np.isclose(ours.observable, theirs.observable, rtol=0, atol=allowed, equal_nan=True)
        return ~(same & np.isclose(ours.noise, theirs.noise, rtol=_NOTICEABLE, atol=0, equal_nan=True))

    def _solve(self, point: Array, settings: SolverSettings) -> Outputs | None:
        try:
            if settings == REFERENCE:
                return simulate_exactly(self.simulator, point, settings)
            return self.simulator.simulate_with(settings, point)
        except SolveFailed:
            return None

    def _improve(self, point: Array, accuracy: Accuracy, rows: Array, theirs: Outputs, reasons: Array) -> None:
        if rows.any():
            better, why = self.reference.simulate(point, accuracy, rows)
            theirs.observable[rows], theirs.noise[rows] = better.observable[rows], better.noise[rows]
            reasons[rows] = why[rows]

    def compare(self, point: Array, more_time: Allow, seconds: float) -> Comparison:
        simulator = self.simulator
        ours = own = simulator.simulate(point)
        theirs, reasons = self.reference.simulate(point, _QUICK, np.ones(len(own.observable), dtype=bool))

        def left() -> Array:
            return self.differs(ours, theirs) & (reasons == "")

        if left().any():  # the simulator's own method may be far faster than the robust one
            ours = self._solve(point, replace(REFERENCE, method=simulator.settings.method, rtol=1e-9)) or ours
        self._improve(point, _DEEP, left() | (reasons != ""), theirs, reasons)
        if left().any():
            more_time(_TO_CONFIRM * seconds)
            self._improve(point, _TIGHT, left(), theirs, reasons)
        if left().any():
            if (tight := self._solve(point, REFERENCE)) is None:
                reasons[left()] = "the two differ, but AMICI failed under tight settings"
            ours = tight or ours
        if left().any():
            self._excuse(point, ours, theirs, left(), reasons)
        error = abs(simulator.log_likelihood(own) - simulator.log_likelihood(ours)) if own is not ours else 0.0
        return Comparison(ours, theirs, left(), reasons, error)

    def _excuse(self, point: Array, ours: Outputs, theirs: Outputs, rows: Array, reasons: Array) -> None:
        """Give a reason to each of the ``rows`` on which libRoadRunner is not to be believed."""
        if fault := known_fault(self.simulator.problem.sbml):
            reasons[rows] = fault
            return
        for accuracy in _SHAKEN:
            shaken, why = self.reference.simulate(point, accuracy, rows)
            # It is sure of a row that moves by less than a third of the difference.
            moved = Outputs(*(b + 3 * (a - b) for a, b in zip(_pair(shaken), _pair(theirs), strict=True)))
            gaps = [np.abs(a - b) for x in (moved, ours) for a, b in zip(_pair(x), _pair(theirs), strict=True)]
            unsure = self.differs(moved, theirs) & ~((gaps[0] < gaps[2]) | (gaps[1] < gaps[3]))
            reasons[rows & unsure] = _UNSURE
            reasons[rows & (why != "")] = why[rows & (why != "")]
        reasons[rows & ~np.isfinite(theirs.observable) & (why == "")] = "libRoadRunner gave no number"


def _pair(outputs: Outputs) -> tuple[Array, Array]:
    return outputs.observable, outputs.noise


def compare_at(simulator: Simulator, points: Array, seconds: float, negligible: float) -> tuple[list[Comparison], str]:
    """The comparisons at linear ``points``, and why they ended early, if something went wrong.

    They stop at the first disagreement, or after two points if half of the ``seconds`` of processor time are used. A
    difference below the ``negligible`` share of a measurement's noise never counts.
    """

    def work(allow: Allow) -> Iterator[Comparison]:
        began = time.process_time()
        with np.errstate(all="ignore"):
            judge = _Judge(simulator, negligible)
            for number, point in enumerate(points):
                yield (comparison := judge.compare(point, allow, seconds))
                if comparison.differs.any() or (number and time.process_time() - began > seconds / 2):
                    return

    found, failure = isolated(work, seconds)
    return found, f"{failure}, as where a state slides along a threshold" if failure == TOO_LONG else failure
