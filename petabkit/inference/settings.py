"""What a fit is asked to do. The names are those of ``fit``'s arguments."""

from __future__ import annotations

from dataclasses import dataclass

from petabkit.stored import Stored, stored

STEPS = 100_000  # of a chain of fixed length
STEPS_PER_BURN_IN = 10


@dataclass(frozen=True)
class Settings(Stored):
    sampler: str = stored("sampler", default="adaptive")
    chains: int = stored("chains", default=4)
    ess: float = stored("ess", default=400)
    max_time: float = stored("max_time", default=3600.0)
    starts: int | None = stored("starts", default=None)
    steps: int = stored("steps", default=STEPS)
    burn_in: int = stored("burn_in", default=STEPS // STEPS_PER_BURN_IN)
    rtol: float | None = stored("rtol", default=None)
    atol: float | None = stored("atol", default=None)
    max_step: float | None = stored("max_step", default=None)
