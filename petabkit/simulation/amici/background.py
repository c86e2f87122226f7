"""Beginning a problem's build early, so that it runs beside other work."""

from __future__ import annotations

from petabkit.problem.definition import Problem
from petabkit.simulation.amici.cache import start_build
from petabkit.simulation.amici.engine import model_of
from petabkit.simulation.amici.model import canonical
from petabkit.simulation.intervals.engine import first_inner_problem


def start_compiling(problem: Problem) -> bool:
    """Whether the model of ``Simulator(problem)`` has yet to be built. If so, another process is now building it.

    The simulator waits for that process, and raises any error of the build. No thread is started, so the caller may
    fork.
    """
    _, _, dynamics, data = model_of(first_inner_problem(problem))
    return bool(dynamics.moving) and start_build(canonical(dynamics, data).sbml)
