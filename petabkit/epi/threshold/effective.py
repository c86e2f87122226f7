"""The effective reproduction number at given states and rates.

Each flow that changes an infected compartment is written as a sum of per-capita rates times infected compartments, so
that without imports these obey x' = (F - V) x exactly. R(t) is the spectral radius of F V⁻¹. The per-capita rates keep
the values that they have at time t: a population size still counts the infected, which it would not if they were set to
0, and is not differentiated, as it would be in a Jacobian.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import sympy as sp

from petabkit._types import Array
from petabkit.epi.threshold.compartments import is_population, is_remainder, reached, read_by, transmission_cycles
from petabkit.epi.threshold.infections import Infections
from petabkit.epi.threshold.system import Flow, RunningSystem
from petabkit.errors import InputError
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.marks import marks
from petabkit.problem.model.operators import Choose
from petabkit.simulation.functions import Function

Entries = dict[tuple[str, str], sp.Expr]
"""Of a matrix, by the compartment that changes and the one in proportion to which it does."""
_ABSENT = 1e-12  # of all infected; a strain with fewer has not arrived or has died out, and the rest is rounding
_ROUNDING = 1e-6  # a number of secondary cases this far below 0 comes from the solver's error in an empty compartment
_ENDLESS = 1e-12  # a lower chance of leaving a loop of compartments is 0 but for rounding
_MOST_ENTRIES = 2_000_000  # of the matrices that are held at once
_POWER_STEPS, _SETTLED = 40, 1e-9  # power iteration is far cheaper than LAPACK, which gets the matrices that it leaves


class _PerCapita:
    """Splits a flow's rate into a coefficient for each infected compartment. What is left over is imported."""

    def __init__(self, infections: Infections, flow: Flow) -> None:
        self._infected, self._states = set(infections.infected), set(infections.system.states)
        self._drained = infections.losses(flow, infected=True)
        self._refusal = InputError(f"the flow {infections.describe(flow)} is not proportional to the infected")
        if self._drained and not self._vanishes(flow.rate):
            raise self._refusal
        self.rates = self._split(flow.rate)
        if flow in infections.new and not flow.is_reaction:
            by_contact = {bool(read_by(rate) & self._states) for rate in self.rates.values()}
            if len(by_contact) > 1:
                raise InputError(f"one term of a rule, {infections.describe(flow)}, mixes infection with progression")

    def _vanishes(self, rate: sp.Expr) -> bool:
        """Whether it is 0 without infection."""
        if rate.is_Add or isinstance(rate, Choose):
            return all(map(self._vanishes, rate.args if rate.is_Add else (*rate.args[:-1:2], rate.args[-1])))
        if rate.is_Mul:
            return any(map(self._vanishes, rate.args))
        return rate.name in self._infected if rate.is_Symbol else bool(rate.is_number and rate.is_zero)

    def _is_size(self, factor: sp.Expr) -> bool:
        """Whether it is the size of a population or of its susceptible part, or a power of one."""
        total = factor.base if factor.is_Pow else factor
        uninfected = self._states - self._infected
        return bool(total.is_Add) and (is_population(total, uninfected) or is_remainder(total, self._states))

    def _split(self, rate: sp.Expr) -> dict[str, sp.Expr]:
        if not read_by(rate) & self._infected or self._is_size(rate):
            return {}
        if rate.is_Symbol:
            return {rate.name: sp.S.One}
        if rate.is_Add:
            parts = list(map(self._split, rate.args))
            return {name: sp.Add(*(part.get(name, 0) for part in parts)) for name in sorted(set().union(*parts))}
        if isinstance(rate, Choose):
            values = {n: self._split(item) for n, item in enumerate(rate.args) if n % 2 == 0}
            return {
                name: Choose(*(item if n % 2 else values[n].get(name, sp.S.Zero) for n, item in enumerate(rate.args)))
                for name in sorted(set().union(*values.values()))
            }
        if not rate.is_Mul:
            raise self._refusal
        carriers = [item for item in rate.args if item.is_Symbol and item.name in self._drained]
        carriers = carriers or list(filter(self._vanishes, rate.args)) or list(filter(self._split, rate.args))
        if len(carriers) > 1:
            raise self._refusal
        rest = sp.Mul(*(item for item in rate.args if item not in carriers))
        return {name: rest * value for item in carriers for name, value in self._split(item).items()}


class _Strain:
    """Infected compartments that no flow links to any others."""

    def __init__(self, names: list[str], new: Entries, transitions: Entries) -> None:
        self.names = names
        self._entered = [name for name in names if any(row == name for row, _ in new)]
        self._new, self._moves = ([key for key in entries if key[0] in names] for entries in (new, transitions))
        rates = [*map(new.__getitem__, self._new), *map(transitions.__getitem__, self._moves)]
        self.function = Function(rates, arrays=True)
        self.entries = len(rates) + len(self._entered) ** 2

    def __call__(self, values: Mapping[str, Array]) -> Array:
        """Only the compartments that new infections enter have a row in F, and their block has the same radius."""
        rates = self.function.evaluate(*(values[name] for name in self.function.inputs))
        stays = _stays(self.names, dict(zip(self._moves, rates[len(self._new) :], strict=True)), self._entered)
        size, place = len(self._entered), {name: index for index, name in enumerate(self._entered)}
        cases = np.zeros((size, size, *np.broadcast_shapes((1, 1), *map(np.shape, rates))))
        for (row, column), rate in zip(self._new, rates, strict=False):
            for entry, stay in stays[column].items():
                cases[place[row], place[entry]] += rate * stay
        is_sound = (np.isfinite(cases) & (cases > -_ROUNDING)).all(axis=(0, 1))
        cases = np.where(is_sound, np.maximum(cases, 0.0), 1.0)
        return np.where(is_sound, spectral_radius(cases), np.nan)


def _stays(
    names: list[str], transitions: Mapping[tuple[str, str], Array], entered: list[str]
) -> dict[str, dict[str, Array]]:
    """V⁻¹ by row and column: the mean time in each compartment after an infection that begins in one of ``entered``.

    V is sparse and an M-matrix, so Gauss-Jordan elimination needs no pivoting and works on all draws and times at once.
    A pivot is above 0 unless infection never ends or a rate is negative; there the result is NaN.
    """
    rows = {name: {j: rate for (i, j), rate in transitions.items() if i == name} for name in names}
    stays: dict[str, dict[str, Array]] = {name: {name: np.ones((1, 1))} if name in entered else {} for name in names}
    for name in names:
        pivot = rows[name].pop(name)
        pivot = np.where(pivot > _ENDLESS * np.abs(transitions[name, name]), pivot, np.nan)
        for table in (rows, stays):
            table[name] = {key: value / pivot for key, value in table[name].items()}
        for other in (other for other in names if name in rows[other]):
            factor = rows[other].pop(name)
            for table in (rows, stays):
                table[other] |= {key: table[other].get(key, 0.0) - factor * x for key, x in table[name].items()}
    return stays


def spectral_radius(matrices: Array) -> Array:
    """Of non-negative matrices on the first two axes."""
    if len(matrices) == 1:
        return matrices[0, 0]
    if len(matrices) == 2:
        (a, b), (c, d) = matrices
        return (a + d) / 2 + np.sqrt(((a - d) / 2) ** 2 + b * c)
    vector = np.ones(matrices.shape[1:])
    for _ in range(_POWER_STEPS):
        image = np.einsum("ij...,j...->i...", matrices, vector)
        ratios = image / vector  # the least and the largest enclose the radius (Collatz and Wielandt)
        radius = ratios.max(axis=0)
        is_open = ~(ratios.min(axis=0) >= (1 - _SETTLED) * radius) | np.isinf(radius)
        if not is_open.any():
            return radius
        vector = image / radius
    radius[is_open] = np.abs(np.linalg.eigvals(np.moveaxis(matrices[:, :, is_open], -1, 0))).max(axis=-1)
    return radius


class Reproduction:
    """R(t) of one model.

    Attributes:
        infected: the compartments that were taken as infected.
        inputs: the ids of the model, and perhaps ``time``, whose values it needs.
        strains: the groups of infected compartments between which no infection passes.
        alternates: whether infection needs more than one generation to come back, as from host to vector to host.
    """

    def __init__(self, infections: Infections) -> None:
        self.infected = infections.infected
        new, transitions = _entries(infections)
        if not new:
            raise InputError(f"no flow into {', '.join(self.infected)} is driven by the infected")
        infectious = reached(transitions, (column for _, column in new))  # now or at a later stage
        kept = [name for name in self.infected if name in infectious]
        new, transitions = ({key: x[key] for key in x if infectious.issuperset(key)} for x in (new, transitions))
        if endless := [name for name in kept if (name, name) not in transitions]:
            raise InputError(f"nobody ever leaves {', '.join(endless)}")
        links = [pair for link in (*new, *transitions) for pair in (link, link[::-1])]
        self.strains: list[_Strain] = []
        for name, _ in new:
            if not any(name in strain.names for strain in self.strains):
                linked = reached(links, [name])
                self.strains.append(_Strain([item for item in kept if item in linked], new, transitions))
        if not self.strains:
            raise InputError(f"those who are newly infected never infect others through {', '.join(self.infected)}")
        self.alternates = not any(row in reached(transitions, [column]) for row, column in new)
        read = {name for strain in self.strains for name in strain.function.inputs}
        self.inputs = sorted(read.union(kept if len(self.strains) > 1 else ()))

    def __call__(self, values: Mapping[str, Array], shape: tuple[int, int]) -> Array:
        """(draw, time), from ``values`` of that shape or with an axis of length 1. NaN where it is undefined."""
        result = np.empty(shape)
        step = max(1, _MOST_ENTRIES // (shape[1] * max(strain.entries for strain in self.strains)))
        with np.errstate(all="ignore"):
            for rows in (slice(start, start + step) for start in range(0, shape[0], step)):
                result[rows] = self._largest({key: x[rows] if len(x) > 1 else x for key, x in values.items()})
        return result

    def _largest(self, values: Mapping[str, Array]) -> Array:
        """Among the strains that are present, or among all while none is."""
        if len(self.strains) == 1:
            return self.strains[0](values)
        sizes = [sum(np.abs(values[name]) for name in strain.names) for strain in self.strains]
        least, result = _ABSENT * sum(sizes), np.zeros((1, 1))
        for strain, size in zip(self.strains, sizes, strict=True):
            result = np.maximum(result, np.where(size >= least, strain(values), 0.0))
        return result


def _entries(infections: Infections) -> tuple[Entries, Entries]:
    """F and V."""
    new: Entries = {}
    transitions: Entries = {}
    for flow in infections.system.flows:
        if changed := [name for name in flow.changes if name in infections.infected]:
            newly = infections.gains(flow, infected=True) if flow in infections.new else []
            for source, rate in _PerCapita(infections, flow).rates.items():
                for name in changed:
                    entries, sign = (new, 1) if name in newly else (transitions, -1)
                    entries[name, source] = entries.get((name, source), 0) + sign * flow.changes[name] * rate
    return new, transitions


@lru_cache(maxsize=4)
def reproduction_of(sbml: str) -> Reproduction | None:
    """None if this is no transmission model. Raises ``InputError`` with a clause that says why there is no R(t)."""
    equations = equations_of(sbml)
    system = RunningSystem(equations)
    listed = set(marks(equations.model, "infected"))
    try:
        cycles = transmission_cycles(system)
    except InputError:
        if not listed:
            raise
        cycles = []
    found = listed.union(*(cycle for cycle in cycles if cycle & listed or not listed))
    if not found:
        return None
    if still := sorted(found - set(system.states)):
        raise InputError(f"{still[0]} is listed as infected, but no reaction or rate rule changes it")
    if equations.constraints:
        raise InputError("the model has algebraic rules")
    infected = [name for name in system.states if name in found]
    for place in filter(None, map(equations.container, infected)):
        if place not in equations.constants:
            raise InputError(f"the size of {place} changes")
    try:
        infections = Infections(system, infected, None)
    except InputError:
        raise InputError(f"no flow brings new infections into {', '.join(infected)}") from None
    return Reproduction(infections)
