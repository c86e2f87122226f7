"""One call of AMICI: from parameters and an initial state to the states at given times."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from amici._installation import amici as core

from petabkit.errors import SimulationError
from petabkit.problem.equations import Equations
from petabkit.simulation.cache import Announce, compiled_model
from petabkit.simulation.canonical import IDLE, PREFIX, canonical_sbml, firing_time

Array = np.ndarray
_TwoAddresses = ctypes.c_void_p * 2
_NO_STATES = np.empty(0)
_canonical_sbml = lru_cache(maxsize=16)(canonical_sbml)


@dataclass(frozen=True)
class SolverSettings:
    method: str = "bdf"
    """``bdf`` (Newton, dense), ``bdf-sparse`` (Newton, KLU) or ``adams`` (fixed-point iteration)."""
    rtol: float = 1e-8
    atol: float = 1e-12
    max_steps: int = 10_000
    """Between two output times. A hopeless solve costs this many."""


ROBUST = SolverSettings()
TIGHT = SolverSettings(rtol=1e-11, atol=1e-16, max_steps=500_000)


class SolveFailed(SimulationError):
    pass


def _as_array(vector: Any) -> Array:
    """A copy of a C++ vector of doubles, made in one piece.

    ``np.array`` fetches it number by number, which takes longer than a small solve, and AMICI's own ``stdVec2ndarray``
    crashes in 1.1. A vector begins with the addresses of its two ends; if it does not look so, go the slow way.
    """
    begin, end = _TwoAddresses.from_address(int(vector.this))
    if begin and end and end - begin == 8 * len(vector):
        return np.frombuffer(ctypes.string_at(begin, end - begin))
    return np.array(vector, dtype=float)


def _plain(pointer: Any) -> Any:
    return pointer.get() if type(pointer).__name__.endswith("Ptr") else pointer


class CompiledModel:
    """A compiled model with its solvers. ``parameters`` and ``states`` give the order of its vectors."""

    def __init__(self, equations: Equations, data: frozenset[str], announce: Announce | None = None) -> None:
        self.parameters: list[str] = []
        self.states: list[str] = []
        self.firing_times = [f"<{firing_time(number)}>" for number in range(len(equations.events))]
        self.steps = self.rhs_evaluations = 0
        self.counting = False
        self._solvers: dict[tuple[SolverSettings, bool], tuple[Any, Any]] = {}
        if not equations.states:
            return
        self._owner = compiled_model(_canonical_sbml(equations, data), announce).get_model()
        model = self._model = _plain(self._owner)
        # Newton's method can land on a steady state that the dynamics never reach, such as the disease-free one.
        model.set_steady_state_computation_mode(core.SteadyStateComputationMode.integrationOnly)
        model.set_steady_state_sensitivity_mode(core.SteadyStateSensitivityMode.integrationOnly)
        model.set_always_check_finite(False)
        self.parameters = [self._own_name(name) for name in model.get_free_parameter_ids()]
        self._free = len(self.parameters)
        self.parameters += [self._own_name(name) for name in model.get_fixed_parameter_ids()]
        self.states = [self._own_name(name) for name in model.get_state_ids()]
        self.idle = self.parameters.index(f"<{IDLE}>")
        # Even without sensitivities, AMICI copies a vector for each listed parameter at every output time.
        model.set_parameter_list([])
        self._has_algebraic_rules = any(rule.isAlgebraic() for rule in equations.rules)
        if set(self.states) != set(equations.states):
            odd = sorted(set(self.states) ^ set(equations.states))
            raise SimulationError(f"AMICI and petabkit disagree on whether {', '.join(odd)} change with time.")

    @staticmethod
    def _own_name(name: str) -> str:
        return name.removeprefix(PREFIX) if name.startswith(PREFIX) else f"<{name}>"

    def request(self, start: float, times: Array) -> Any:
        """What AMICI needs to know of a period, to be used again for every solve."""
        if not self.states:
            return None
        request = core.ExpData(self._model)
        request.set_timepoints(times.tolist())
        request.t_start = start
        return request

    def _solver(self, settings: SolverSettings, sensitivities: bool) -> Any:
        if (settings, sensitivities) not in self._solvers:
            owner = self._model.create_solver()
            solver = _plain(owner)
            solver.set_relative_tolerance(settings.rtol)
            solver.set_absolute_tolerance(settings.atol)
            solver.set_max_steps(settings.max_steps)
            solver.set_relative_tolerance_steady_state(min(100 * settings.rtol, 1e-7))
            solver.set_absolute_tolerance_steady_state(min(100 * settings.atol, 1e-10))
            solver.set_linear_solver(
                core.LinearSolver.KLU if settings.method == "bdf-sparse" else core.LinearSolver.dense
            )
            if settings.method == "adams" and not self._has_algebraic_rules:
                solver.set_stability_limit_flag(False)
                solver.set_linear_multistep_method(core.LinearMultistepMethod.adams)
                solver.set_non_linear_solver_iteration(core.NonlinearSolverIteration.fixedpoint)
            if sensitivities:
                solver.set_relative_tolerance_fsa(100 * settings.rtol)
                solver.set_absolute_tolerance_fsa(1000 * settings.atol)
                solver.set_sensitivity_order(core.SensitivityOrder.first)
                solver.set_sensitivity_method(core.SensitivityMethod.forward)
            self._solvers[settings, sensitivities] = owner, solver
        return self._solvers[settings, sensitivities][1]

    def _run(self, request: Any, parameters: Array, state: Array, settings: SolverSettings, sensitivities: bool) -> Any:
        request.free_parameters = parameters[: self._free].tolist()
        if self._free < len(parameters):
            request.fixed_parameters = parameters[self._free :].tolist()
        request.x0 = state.tolist()
        result = core.run_simulation(self._solver(settings, sensitivities), request, self._model)
        if result.status != core.AMICI_SUCCESS:  # the other fields of a failed result look like an answer
            causes = [item.message for item in result.messages if item.severity == core.LogSeverity_error]
            cause = causes[0].strip().replace(PREFIX, "") if causes else core.simulation_status_to_str(result.status)
            raise SolveFailed(f"the solver failed: {cause.rstrip('.')}")
        if self.counting:
            self.steps += max(result.numsteps, default=0) + sum(result.posteq_numsteps)
            self.rhs_evaluations += max(result.num_rhs_evals, default=0) + 2 * sum(result.posteq_numsteps)
        return result

    def solve(self, request: Any, parameters: Array, state: Array, settings: SolverSettings) -> Array:
        """The states, time by time, in one flat array."""
        if request is None:
            return _NO_STATES
        result = self._run(request, parameters, state, settings, False)
        return _as_array(result.x)

    def solve_with_sensitivities(
        self,
        request: Any,
        parameters: Array,
        state: Array,
        settings: SolverSettings,
        d_parameters: Array,
        d_state: Array,
    ) -> tuple[Array, Array]:
        """Also the derivatives of the states, given those of the inputs; each has one column for each unknown."""
        columns, initial, weights = (
            self._sensitivity_columns(d_parameters, d_state) if request is not None else ([], [], [])
        )
        if not columns:
            states = self.solve(request, parameters, state, settings)
            return states, np.zeros((len(states), d_state.shape[1]))
        request.plist = columns
        request.sx0 = np.concatenate(initial).tolist()
        try:
            result = self._run(request, parameters, state, settings, True)
        finally:
            request.sx0, request.plist = [], []
        by_column = _as_array(result.sx).reshape(-1, len(columns), len(state))
        return _as_array(result.x), (by_column.transpose(0, 2, 1) @ np.array(weights)).reshape(-1, d_state.shape[1])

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
                columns.append(self.idle)
                initial.append(d_state[:, unknown])
                weights.append(np.eye(d_state.shape[1])[unknown])
        return columns, initial, weights
