"""Where a simulation is: the vector at one time, its derivatives, and the smooth equations that carry it on."""

from __future__ import annotations

import itertools
import math
from dataclasses import replace

import numpy as np
import sympy as sp

from petabkit._types import Array
from petabkit.problem.model import operators as op
from petabkit.problem.model.formulas import names_in
from petabkit.simulation.amici.canonical import part_of
from petabkit.simulation.amici.layout import Formulas, Layout
from petabkit.simulation.amici.model import CompiledModel
from petabkit.simulation.solver import ROBUST, SolveFailed, Work

FAR = 1e300
"""A time or a level that is never reached."""
TRACE = 1e-100
"""A time that is not 0, and too short to matter."""
_UNGUARDED = {"lower": -FAR, "upper": FAR, "turn": 0.0, "margin": 1.0}


def slack(time: float) -> float:
    """Times that differ by no more than this are one instant."""
    return 1e-12 * abs(time)


class Point:
    """``d`` holds the vector's derivatives, with a column for each unknown, or is None."""

    def __init__(self, model: CompiledModel, layout: Layout) -> None:
        self.model, self.layout, dynamics = model, layout, model.dynamics
        self.vector, self.time, self.settings = np.zeros(layout.size), 0.0, ROBUST
        self.work: Work | None = None
        self.d: Array | None = None
        self.shift: Array | None = None
        """While a switch is being made, the derivatives of its time; ``d`` then includes the effect of that."""
        self.sliding: dict[int, tuple[float, float]] = {}
        """For each threshold along which the states slide: the share of the time spent above it, and the width of the
        layer in which that share goes from 0 to 1."""
        self.positions = layout.places(item.position.name for item in dynamics.thresholds)
        self._settings = model.form.settings
        self._setting_places = layout.places(item.name for item in self._settings)
        self._conditions = Formulas([item.formula for item in self._settings], layout)
        plain = {"impossible": op.negation, "slope": lambda _: sp.S.Zero}
        self._plain = Formulas([plain.get(item.role, sp.S)(item.formula) for item in self._settings], layout)
        changed = dynamics.moving.union(*(event.assignments for event in dynamics.plain_events.values()))
        self._still = [index for index, name in enumerate(model.states) if name not in changed]
        guarded = [item for item in dynamics.thresholds if item.kind == "state"]
        unguarded = {part_of(item, part): value for item in guarded for part, value in _UNGUARDED.items()}
        self._unguarded = layout.places(unguarded), list(unguarded.values())
        read = {name for item in dynamics.thresholds for name in names_in(item.gap)}
        clocks = {name: rate for name, rate in dynamics.clocks.items() if name in read}
        self._clocks, self._speeds = list(map(model.states.index, clocks)), Formulas(list(clocks.values()), layout)
        self._concentrations = layout.places(dynamics.volumes)
        self._volumes = Formulas(list(dynamics.volumes.values()), layout)
        self._is_set = False
        self._rates: Array | None = None

    def move_to(self, time: float) -> None:
        self.vector[self.layout.time] = self.time = time
        self._rates = None

    def skip(self, moment: float) -> None:
        """Move the time and the clocks by next to nothing."""
        self.vector[self.layout.states][self._clocks] += moment * np.array(self._speeds(self.vector), dtype=float)
        self.move_to(self.time + moment)

    def changed(self) -> None:
        """To be called after any change of the vector but by ``integrate``."""
        self._is_set, self._rates = False, None

    def _inputs(self) -> Array:
        if self._settings and not self._is_set:
            self.vector[self._setting_places] = self._sliding_settings() if self.sliding else self._plain(self.vector)
            self._is_set = True
        return self.vector[self.layout.inputs]

    def _sliding_settings(self) -> list[float]:
        """Each condition is its mean over both sides of the thresholds."""
        trial, mean = self.vector.copy(), np.zeros(len(self._settings))
        slopes = {number: np.zeros(len(mean)) for number in self.sliding}
        for sides in itertools.product((-0.5, 0.5), repeat=len(self.sliding)):
            places = self.positions[list(self.sliding)]
            trial[places] = self.vector[places] + sides
            pairs = zip(sides, self.sliding.values(), strict=True)
            shares = [0.5 + 2 * side * (share - 0.5) for side, (share, _) in pairs]
            weighted = math.prod(shares) * np.array(self._conditions(trial), dtype=float)
            mean += weighted
            for (number, (_, width)), side, share in zip(self.sliding.items(), sides, shares, strict=True):
                slopes[number] += 2 * side * weighted / (share * width)
        by_role = {"value": mean, "possible": mean > 0, "impossible": mean == 0, "slope": np.zeros(len(mean))}
        return [slopes.get(item.across, by_role[item.role])[row] for row, item in enumerate(self._settings)]

    def rates(self) -> Array:
        """The states' derivatives in time."""
        if self._rates is None:
            if self.model.dynamics.constraints:
                raise SolveFailed("with algebraic rules, there is no derivative by the time of a switch")
            moves = self.model.dynamics.moving
            self._rates = self.model.rates(self._inputs(), self.time) if moves else np.zeros(len(self.model.states))
        return self._rates

    def solve_constraints(self) -> None:
        """The variables of algebraic rules follow a sudden change at once."""
        if self.model.dynamics.constraints:
            self.integrate([self.time])

    def retime(self, shift: Array | None) -> None:
        """Make ``d`` that at a moving time, whose derivatives are ``shift``; or with None, that at a fixed time again.

        Doing the one before a switch and the other after it gives the jump of the sensitivities.
        """
        if self.d is None or shift is self.shift:
            return
        step = (0.0 if shift is None else shift) - self.d[self.layout.time]
        if step.any():
            self.d[self.layout.states] += np.outer(self.rates(), step)
            self.d[self.layout.time] = 0.0 if shift is None else shift
        self.shift = shift

    def volumes(self) -> tuple[Array, Array | None]:
        sizes = np.array(self._volumes(self.vector), dtype=float)
        return sizes, None if self.d is None else self._volumes.chain(self.vector, self.d)

    def keep_amounts(self, before: Array, d_before: Array | None) -> None:
        """A concentration follows a sudden change of its compartment's size."""
        (after, d_after), places = self.volumes(), self._concentrations
        ratio = np.where(before == after, 1.0, before / after)
        if self.d is not None:
            d_ratio = (d_before - ratio[:, None] * d_after) / after[:, None]
            self.d[places] = self.d[places] * ratio[:, None] + self.vector[places, None] * d_ratio
        self.vector[places] *= ratio
        self.changed()

    def integrate(self, times: list[float]) -> tuple[Array, Array | None]:
        """Go on to the last of the ``times``, or until a guard stops the solver.

        Gives the states and their derivatives at those that were reached, and last at the time that it is now.
        """
        model, states = self.model, self.layout.states
        if not model.dynamics.moving:
            rows = np.tile(self.vector[states], (len(times), 1))
            d_rows = None if self.d is None else np.tile(self.d[states], (len(times), 1, 1))
        elif model.can_stop:
            rows, d_rows, times = self._until_stopped(times)
        else:
            rows, d_rows = self._solve(self._inputs(), times, self.d)
        if self._still or self._clocks:  # without the solver's rounding, since they may be compared for equality
            rows, before = rows.copy(), self.vector[states]
            rows[:, self._still] = before[self._still]
            if self._clocks:
                elapsed = np.array(times) - self.time
                rows[:, self._clocks] = before[self._clocks] + np.outer(elapsed, self._speeds(self.vector))
        self.vector[states] = rows[-1]
        if self.d is not None and d_rows is not None:
            self.d[states] = d_rows[-1]
        self.move_to(times[-1])
        return rows, d_rows

    def _until_stopped(self, times: list[float]) -> tuple[Array, Array | None, list[float]]:
        rows, d_rows = self._solve(self._inputs(), times, None)
        if rows[-1, -2] < 0.5:
            stop = min(max(float(rows[-1, -1]), self.time), times[-1])
            times = [*(time for time in times if time < stop), stop]
            rows = np.vstack([rows[: len(times) - 1], rows[-1]])
        if self.d is not None:  # AMICI's own jumps of sensitivities are wrong where switches coincide
            unguarded = self.vector.copy()
            unguarded[self._unguarded[0]] = self._unguarded[1]
            d_rows = self._solve(unguarded[self.layout.inputs], times, self.d)[1]
        return rows[:, :-2], d_rows, times

    def _solve(self, inputs: Array, times: list[float], d: Array | None, spare: int = 0) -> tuple[Array, Array | None]:
        """AMICI needs a ``spare`` time after the last if there is a single one for algebraic rules, or if the last is
        within rounding of the one before."""
        settings = replace(self.settings, method=ROBUST.method) if self.sliding else self.settings
        spare = spare or (times[1:2] <= [self.time] and bool(self.model.dynamics.constraints))
        asked = [*times, times[-1] + max(1e3 * slack(times[-1]), 1e-9)] if spare else times
        try:
            if d is None:
                rows, d_rows = self.model.solve(inputs, self.time, asked, settings, self.work), None
            else:
                d_inputs = d[self.layout.inputs]
                rows, d_rows = self.model.solve_with_sensitivities(inputs, self.time, asked, settings, d_inputs)
        except SolveFailed as error:
            named = zip((*self.model.parameters, *self.model.states), inputs.tolist(), strict=True)
            if bad := [f"{name} is {value}" for name, value in named if name[0] != "<" and not math.isfinite(value)]:
                raise SolveFailed(f"{bad[0]} at time {self.time:g}") from None
            raise error from None
        if spare:
            return rows[:-1], None if d_rows is None else d_rows[:-1]
        return self._solve(inputs, times, d, spare=1) if math.isnan(rows[-1, 0]) else (rows, d_rows)
