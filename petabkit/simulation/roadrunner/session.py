"""One model loaded in libRoadRunner: setting and reading values, integrating, and finding the steady state."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import libsbml
import numpy as np

from petabkit._types import Array
from petabkit.problem.model.equations import equations_of
from petabkit.simulation.roadrunner import document

_SPARE_STEPS = 100_000
"""Between two outputs, beyond those that the largest step calls for. A model that chatters is given up after these."""
_FLOOR_AT_ZERO = 1e-15
"""A state cannot leave 0 under a purely relative tolerance."""
_STEADY, _VANISHED = 1e-7, 1e-9
"""A steady state moves by less than the first share of its values, or than the second of the largest that they had."""
_EARLIEST_STEADY, _LATEST_SWITCH, _LONGEST = 1e6, 1e9, 1e14


class NotChecked(Exception):
    """libRoadRunner cannot do this; the message says what."""


def _load(sbml: str) -> Any:
    try:
        import roadrunner
    except ImportError as error:
        raise NotChecked(f"libRoadRunner could not be imported ({error})") from None
    roadrunner.Logger.setLevel(roadrunner.Logger.LOG_FATAL)
    return roadrunner.RoadRunner(sbml)


class Session:
    """Loading compiles the model, so a session is made once and reset. libRoadRunner's failures are ``RuntimeError``.

    ``values`` are the initial values that can be set, and ``needed`` the ids that will be read or changed. With
    ``holds`` the triggers can be carried over a change of values. ``order`` is 1 or -1 to fix that of events.
    """

    def __init__(
        self, sbml: str, values: Mapping[str, float], needed: Collection[str], holds: bool, order: int
    ) -> None:
        self._equations, self._reads_time = equations_of(sbml), document.reads_time(sbml)
        prepared = document.read(sbml, {*values, *needed})
        document.give_values(prepared, values)
        if order:
            document.order_events(prepared, order)
        if holds:
            document.hold_triggers(prepared)
        self._triggers = [document.trigger_ids(number) for number in range(len(self._equations.events) * holds)]
        self._runner = _load(libsbml.writeSBMLToString(prepared))
        model, size = self._runner.model, len(self._runner.integrator.getAbsoluteToleranceVector())
        model.setRandomSeed(0)
        self._integrated = list(filter(None, map(model.getStateVectorId, range(size if self._equations.states else 0))))
        self.time, self._steps, self._floor, self._sizes = 0.0, 1, 1.0, np.ones(len(self._integrated))

    def reset(self, values: Mapping[str, float]) -> None:
        """The model's initial assignments follow the ``values``."""
        for name, value in values.items():
            self._runner.model.setValue(f"init({document.given(name)})", float(value))
        self._runner.resetAll()
        self.time = 0.0

    def set_accuracy(self, rtol: float, floor: float, steps: int) -> None:
        """Each state's absolute tolerance is ``floor`` times its initial amount, or if that is 0, times the least."""
        integrator, sizes = self._runner.integrator, self._amounts()
        integrator.relative_tolerance, integrator.maximum_num_steps = rtol, 2 * steps + _SPARE_STEPS
        self._sizes = np.where(sizes > 0, sizes, sizes[sizes > 0].min(initial=1.0))
        self._floor, self._steps = floor, steps

    def _amounts(self) -> Array:
        """The sizes of what is integrated, in the solver's order."""
        return np.abs([self._runner.model.getValue(name) for name in self._integrated])

    def _selection(self, name: str) -> str:
        equations = self._equations
        is_concentration = equations.is_species(name) and not equations.elements[name].getHasOnlySubstanceUnits()
        return f"[{name}]" if is_concentration else name

    def value(self, name: str) -> float:
        return self._runner.getValue(self._selection(name))

    def change(self, values: Mapping[str, float]) -> None:
        # libRoadRunner keeps amounts when a volume changes; PEtab keeps what each symbol stands for.
        equations = self._equations
        values = {name: self.value(name) for name in equations.states if equations.is_species(name)} | dict(values)
        for name in sorted(values, key=equations.is_species):
            self._runner.model.setValue(self._selection(name), float(values[name]))

    def set_time(self, time: float) -> None:
        self.time = time
        self._runner.model.setTime(time)

    def triggers(self) -> list[bool]:
        return [self.value(own) > 0 for own, _, _ in self._triggers]

    def fire_events(self, were_true: Sequence[bool], moment: float) -> None:
        """Fire those whose trigger has just turned true, by going over the last ``moment`` with the triggers held."""
        now, model = self.time, self._runner.model
        for (_, before, after), was, is_true in zip(self._triggers, were_true, self.triggers(), strict=True):
            model.setValue(before, float(was and is_true))
            model.setValue(after, float(is_true))
        model.setValue(document.START, now)
        model.setValue(document.RELEASE, now - moment / 2)
        self.set_time(now - moment)
        self.advance(np.array([now]), [], moment * self._steps)

    def advance(self, times: Array, names: Sequence[str], span: float) -> Array:
        """(time, name) at sorted ``times``. Steps are short against ``span``, so that they pass over no pulse."""
        grid, places = np.unique([self.time, *np.maximum(times, self.time)], return_inverse=True)
        if len(grid) == 1:
            return np.tile([self.value(name) for name in names], (len(times), 1))
        integrator = self._runner.integrator
        integrator.maximum_time_step = span / self._steps
        if self._integrated:
            floors = np.where(self._amounts() > 0, self._floor, max(self._floor, _FLOOR_AT_ZERO))
            integrator.absolute_tolerance = (floors * self._sizes).tolist()
        rows = self._runner.simulate(times=grid.tolist(), selections=["time", *map(self._selection, names)])
        self.time = float(grid[-1])
        return np.array(rows)[places[1:], 1:]

    def settle(self, must_be_stable: bool) -> None:
        """Integrate to the steady state. With ``must_be_stable``, see that it is none of rounding's making."""
        names = self._equations.states
        steady, largest = self._run_until_steady()
        vanished = (largest > 0) & (np.abs(steady) < _VANISHED * largest)
        if must_be_stable and vanished.any():
            # An infection that falls below the tolerance between two waves is lost, and the model settles without it.
            time = self.time
            self.change(dict(zip(names, np.where(vanished, 1e-6 * largest, steady), strict=True)))
            self.set_time(time)
            if not (np.abs(self._run_until_steady()[0] - steady) <= 1e-3 * largest).all():
                raise NotChecked("libRoadRunner ended on a steady state that is not stable")
            self.change(dict(zip(names, steady, strict=True)))

    def _run_until_steady(self) -> tuple[Array, Array]:
        """The states, and the largest size that each had on the way. The stretches grow fourfold."""
        names, length = self._equations.states, max(1.0, 1e-9 * self.time)
        largest = np.zeros(len(names))
        while length < _LONGEST:
            span = 20 * length if self._reads_time else self._steps * length
            values = self.advance(self.time + np.linspace(0, length, 21), names, span)
            largest = np.maximum(largest, np.abs(values).max(axis=0))
            is_late = length > _EARLIEST_STEADY and (self.time > _LATEST_SWITCH or not self._reads_time)
            if is_late and (np.ptp(values, axis=0) <= _STEADY * np.abs(values[-1]) + _VANISHED * largest).all():
                return values[-1], largest
            length *= 4
        raise NotChecked("libRoadRunner reached no steady state")
