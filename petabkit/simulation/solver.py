"""What any engine's ODE solver is told, and what it reports: its settings, its work and its failures."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from petabkit.errors import SimulationError
from petabkit.problem.tolerances import Tolerances
from petabkit.stored import Stored, stored


@dataclass(frozen=True)
class SolverSettings(Stored):
    """A value, which is passed to each solve.

    Attributes:
        method: ``bdf`` (Newton, dense), ``bdf-sparse`` (Newton, KLU) or ``adams`` (fixed-point iteration).
        atol: an engine multiplies it by the smallest initial state that is not 0, if that is below 1.
        max_steps: between two output times. A hopeless solve costs this many.
        max_step: the longest step; 0 for no limit.
        sensitivity_atol: the absolute tolerance of sensitivities, if not a thousand times ``atol``.
        is_reference: whether others are judged by these, so that the user's tolerances can only tighten them.
    """

    method: str = stored("method", default="bdf")
    rtol: float = stored("rtol", default=1e-8)
    atol: float = stored("atol", default=1e-12)
    max_steps: int = stored("max_steps", default=10_000)
    max_step: float = stored("max_step", default=0.0)
    sensitivity_atol: float = stored("sensitivity_atol", default=0.0)
    is_reference: bool = stored("is_reference", default=False)


# The dense solver exchanges rows, which leaks rounding errors into a state that is exactly 0, and so starts an
# epidemic without a case. It is used only where it has been compared with these.
ROBUST = SolverSettings("bdf-sparse")
TIGHT = SolverSettings("bdf-sparse", rtol=1e-11, atol=1e-16, max_steps=500_000)
REFERENCE = replace(TIGHT, is_reference=True)
DEEPEST = 1e-270
"""The smallest factor by which an absolute tolerance is lowered."""
_STEPS_IF_LIMITED = 2_000_000


@lru_cache(maxsize=256)
def in_force(settings: SolverSettings, tolerances: Tolerances, magnitude: int) -> SolverSettings:
    """For initial states down to ten to the ``magnitude``, and with what the user has set."""
    scaled = replace(settings, atol=max(settings.atol * 10.0**magnitude, 1e-290))
    given: dict[str, Any] = tolerances.given
    if settings.sensitivity_atol:
        scaled = replace(scaled, sensitivity_atol=min(settings.sensitivity_atol, 1000 * scaled.atol))
    if settings.is_reference:
        given = {name: min(value, getattr(scaled, name) or value) for name, value in given.items()}
    return replace(replace(scaled, max_steps=_STEPS_IF_LIMITED) if tolerances.max_step else scaled, **given)


@dataclass
class Work:
    """A tally that the caller passes to a solve, to learn its cost without a clock."""

    steps: int = 0
    rhs_evaluations: int = 0
    most_steps: int = 0  # between two output times


class SolveFailed(SimulationError):
    def __init__(self, cause: str, time: float = math.nan) -> None:
        """``time`` is how far the solver came, if it was the solver that failed."""
        super().__init__(cause)
        self.time = time


class NeverSettles(SolveFailed):
    """The states follow seasons or switches for ever, which no other settings would change."""
