"""One call of AMICI: from parameters and an initial state to the states at given times."""

from __future__ import annotations

import ctypes
import operator
import re
from functools import cache, lru_cache
from typing import Any

import numpy as np
from amici._installation import amici as core

from petabkit._types import Array
from petabkit.errors import Progress, SimulationError
from petabkit.problem.model.dynamics import Dynamics
from petabkit.simulation.amici.cache import compiled_model
from petabkit.simulation.amici.canonical import CLOCK, RUNNING, Canonical
from petabkit.simulation.solver import ROBUST, SolveFailed, SolverSettings, Work

_TwoAddresses = ctypes.c_void_p * 2
_canonical = lru_cache(maxsize=16)(Canonical)
_MOST_SOLVERS = 200


def _ends(vector: Any) -> tuple[int, int]:
    begin, end = _TwoAddresses.from_address(int(vector.this))
    return begin or 0, end or 0


@cache
def _can_copy_memory() -> bool:
    """Whether a C++ vector begins with the addresses of its two ends, as with the compilers that we know.

    No address is followed until vectors of several lengths have shown that.
    """
    samples = [np.arange(size) + 0.5 for size in (1, 3, 50)]
    vectors = [core.DoubleVector(sample.tolist()) for sample in samples]
    ends = [_ends(vector) for vector in vectors]
    pairs = list(zip(samples, ends, strict=True))
    fits = all(begin and end - begin == sample.nbytes for sample, (begin, end) in pairs)
    return fits and all(ctypes.string_at(begin, sample.nbytes) == sample.tobytes() for sample, (begin, _) in pairs)


def _as_array(vector: Any, size: int) -> Array:
    """A copy of a C++ vector of doubles, made in one piece if that is safe.

    ``np.array`` fetches it number by number, which takes longer than a small solve, and AMICI's own ``stdVec2ndarray``
    crashes in 1.1.
    """
    if _can_copy_memory():
        begin, end = _ends(vector)
        if end - begin == 8 * size:
            return np.frombuffer(ctypes.string_at(begin, end - begin))
    return np.array(vector, dtype=float)


def _plain(pointer: Any) -> Any:
    return pointer.get() if type(pointer).__name__.endswith("Ptr") else pointer


class CompiledModel:
    """A compiled model with its solvers. ``parameters`` and ``states`` give the order of its vectors.

    A model in which no state moves between events is not compiled, and must not be solved.
    """

    def __init__(self, dynamics: Dynamics, data: frozenset[str], announce: Progress | None = None) -> None:
        self.dynamics, self.form = dynamics, _canonical(dynamics, data)
        self.parameters, self.states = [*self.form.free, *self.form.fixed], dynamics.equations.states
        self.can_stop = RUNNING in self.form.states
        self._solvers: dict[tuple[SolverSettings, bool], tuple[Any, Any]] = {}
        if not dynamics.moving:
            return
        self._owner = compiled_model(self.form.sbml, announce).get_model()
        model = self._model = _plain(self._owner)
        model.set_always_check_finite(False)
        # Even without sensitivities, AMICI copies a vector for each listed parameter at every output time.
        model.set_parameter_list([])
        names = {key: name for name, key in self.form.ids.items()}
        self._free = len(model.get_free_parameter_ids())
        self.parameters = [names[key] for key in (*model.get_free_parameter_ids(), *model.get_fixed_parameter_ids())]
        self._idle = self.parameters.index(self.form.free[0])
        states = [names[key] for key in model.get_state_ids()]
        if set(states) != set(self.form.states):
            raise SimulationError("AMICI and petabkit disagree on what changes with time.")
        self.states = [name for name in states if name not in (RUNNING, CLOCK)]
        self._order = [states.index(name) for name in (*self.states, *self.form.states[len(self.states) :])]
        """AMICI's number for each state, and last for the two that stop it."""
        self._from_order = np.argsort(self._order).tolist()
        self._in_order = operator.itemgetter(*self._from_order)
        self._request = core.ExpData(model)

    def _solver(self, settings: SolverSettings, sensitivities: bool = False) -> Any:
        if (settings, sensitivities) not in self._solvers:
            if len(self._solvers) > _MOST_SOLVERS:
                self._solvers.clear()
            owner = self._model.create_solver()
            solver = _plain(owner)
            solver.set_relative_tolerance(settings.rtol)
            solver.set_absolute_tolerance(settings.atol)
            solver.set_max_steps(settings.max_steps)
            solver.set_max_step_size(settings.max_step)
            solver.set_linear_solver(getattr(core.LinearSolver, "KLU" if settings.method == "bdf-sparse" else "dense"))
            if settings.method == "adams" and not self.dynamics.constraints:
                solver.set_stability_limit_flag(False)
                solver.set_linear_multistep_method(core.LinearMultistepMethod.adams)
                solver.set_non_linear_solver_iteration(core.NonlinearSolverIteration.fixedpoint)
            if sensitivities:
                # The sensitivity to the date of a pulse or a window is the small difference of a large rise and fall.
                has_pulses = self.dynamics.inputs or len(self.dynamics.thresholds) > len(self.dynamics.steps)
                solver.set_relative_tolerance_fsa(min((2 if has_pulses else 100) * settings.rtol, 0.01))
                solver.set_absolute_tolerance_fsa(settings.sensitivity_atol or 1000 * settings.atol)
                solver.set_sensitivity_order(core.SensitivityOrder.first)
                solver.set_sensitivity_method(core.SensitivityMethod.forward)
            self._solvers[settings, sensitivities] = owner, solver
        return self._solvers[settings, sensitivities][1]

    def _run(self, inputs: Array, start: float, times: list[float], solver: Any, work: Work | None = None) -> Any:
        request, values, count = self._request, inputs.tolist(), len(self.parameters)
        request.set_timepoints(times)
        request.t_start = start
        request.free_parameters = values[: self._free]
        if self._free < count:
            request.fixed_parameters = values[self._free : count]
        request.x0 = self._in_order([*values[count:], 1.0, start]) if self.can_stop else values[count:]
        result = core.run_simulation(solver, request, self._model)
        if result.status != core.AMICI_SUCCESS:  # the other fields of a failed result look like an answer
            message = f"the solver failed at time {result.t_last:g}: {_cause(result)}"
            raise SolveFailed(message, result.t_last)
        if work is not None:
            steps = [0, *result.numsteps]
            work.steps += max(steps)
            work.most_steps = int(np.diff(steps).max(initial=work.most_steps))
            work.rhs_evaluations += max(result.num_rhs_evals, default=0)
        return result

    def solve(
        self, inputs: Array, start: float, times: list[float], settings: SolverSettings, work: Work | None
    ) -> Array:
        """A row of states for each time. ``inputs`` are the parameters and then the states at the ``start``.

        If the model ``can_stop``, two more columns say whether it was still running, and until when it ran.
        """
        result = self._run(inputs, start, times, self._solver(settings), work)  # it owns the memory of its vectors
        return self._rows(result.x, len(times))

    def _rows(self, vector: Any, count: int) -> Array:
        rows = _as_array(vector, count * len(self._order)).reshape(count, -1)
        return rows[:, self._order] if self.can_stop else rows

    def jacobian(self, inputs: Array, time: float) -> Array:
        """Of the rates by the states, or its transpose."""
        result, count = self._run(inputs, time, [time], self._solver(ROBUST)), len(self.states)
        whole = self._rows(result.J, len(self._order))
        return whole[self._order[:count], :count]

    def rates(self, inputs: Array, time: float) -> Array:
        result = self._run(inputs, time, [time], self._solver(ROBUST))
        return self._rows(result.xdot, 1)[0, : len(self.states)]

    def solve_with_sensitivities(
        self, inputs: Array, start: float, times: list[float], settings: SolverSettings, d_inputs: Array
    ) -> tuple[Array, Array]:
        """Also the derivatives of the states as (time, state, unknown), given those of the inputs."""
        count, width, request = len(self.parameters), len(self.form.states), self._request
        columns, initial, weights = self._sensitivity_columns(d_inputs[: self._free], d_inputs[count:])
        if not columns:
            return self.solve(inputs, start, times, settings, None), np.zeros((len(times), *d_inputs[count:].shape))
        request.plist = columns
        request.sx0 = np.pad(initial, ((0, 0), (0, width - len(self.states))))[:, self._from_order].ravel().tolist()
        try:
            result = self._run(inputs, start, times, self._solver(settings, True))
        finally:
            request.sx0, request.plist = [], []
        by_column = self._rows(result.sx, len(times) * len(columns)).reshape(-1, len(columns), width)
        slopes = by_column[:, :, : len(self.states)].transpose(0, 2, 1) @ np.array(weights)
        return self._rows(result.x, len(times)), slopes

    def _sensitivity_columns(self, d_parameters: Array, d_state: Array) -> tuple[list[int], list[Array], list[Array]]:
        """AMICI's parameter, initial sensitivity and weight on each unknown, for each column that it integrates.

        An unknown that moves the initial state shares the column of a parameter that it alone moves, if there is one.
        """
        columns = np.flatnonzero(d_parameters.any(axis=1)).tolist()
        weights = [d_parameters[column] for column in columns]
        initial = [np.zeros(len(d_state)) for _ in columns]
        alone = {int(np.flatnonzero(row)[0]): place for place, row in enumerate(weights) if np.count_nonzero(row) == 1}
        for unknown in np.flatnonzero(d_state.any(axis=0)).tolist():
            if unknown in alone:
                initial[alone[unknown]] = d_state[:, unknown] / weights[alone[unknown]][unknown]
            else:
                columns.append(self._idle)
                initial.append(d_state[:, unknown])
                weights.append(np.eye(d_state.shape[1])[unknown])
        return columns, initial, weights


def _cause(result: Any) -> str:
    name = core.simulation_status_to_str(result.status)
    causes = [item.message for item in result.messages if item.severity == core.LogSeverity_error]
    if "RHSFUNC" in name or any(
        re.search(r"\b(NaN|Inf) value for (xdot|w)\b", item.message) for item in result.messages
    ):
        return "a rate is not a finite number there. Look for a division by 0, or a piecewise in which no piece holds"
    if re.search("TOO_MUCH|ERR_FAILURE|CONV_FAILURE", name):
        return (
            "its steps became too small. Look for a state that grows without limit or a rate that is undefined, or try "
            "other --rtol and --atol"
        )
    return causes[0].strip().rstrip(".") if causes else name
