"""Observables over each row's interval, on top of any engine. One simulation of a site serves all its rows."""

from petabkit.simulation.intervals.engine import engine_for

__all__ = ["engine_for"]
