"""The samplers that ``fit`` knows, by the names that ``--sampler`` takes."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from petabkit.errors import InputError, choices
from petabkit.inference import mcmc
from petabkit.inference.mcmc import stock
from petabkit.inference.mcmc.chains import Chains
from petabkit.inference.mcmc.population.adaptation import PopulationAdaptation
from petabkit.inference.mcmc.population.schedule import PopulationSchedule
from petabkit.inference.mcmc.protocols import Adaptation, Setup
from petabkit.inference.mcmc.schedules import Schedule, UntilConverged
from petabkit.inference.mcmc.surrogate.adaptation import SurrogateAdaptation
from petabkit.inference.mcmc.transport.adaptation import TransportAdaptation
from petabkit.inference.settings import Settings

MakeSchedule = Callable[[Settings], Schedule]


@dataclass(frozen=True)
class Sampler:
    adaptations: dict[str, type[Adaptation]]
    schedules: dict[str, MakeSchedule]

    def begin(self, setup: Setup) -> Chains:
        *others, last = self.adaptations.values()
        adaptation = next((kind for kind in others if kind.suits(setup)), last).begin(setup)
        return Chains(adaptation, adaptation.first_states(setup))


SAMPLERS: dict[str, Sampler] = {}


def register(
    name: str, *adaptations: type[Adaptation], schedule: MakeSchedule | None = None, **own: MakeSchedule
) -> None:
    """Offer a sampler. It uses the first adaptation that suits a problem, or else the last.

    Without a ``schedule`` it warms up and samples until convergence. An adaptation can have its ``own``, by its name.
    """
    kinds, usual = {kind.name: kind for kind in adaptations}, schedule or (lambda asked: UntilConverged(asked.ess))
    SAMPLERS[name] = Sampler(kinds, {key: own.get(key, usual) for key in kinds})


def sampler_named(name: str) -> Sampler:
    """For an unknown name every module of this package is imported, so a new file needs no mention elsewhere."""
    for module in pkgutil.iter_modules(mcmc.__path__) if name not in SAMPLERS else ():
        importlib.import_module(f"{mcmc.__name__}.{module.name}")
    if name not in SAMPLERS:
        raise InputError(f"There is no sampler {name!r}. {choices(name, SAMPLERS)}")
    return SAMPLERS[name]


register(
    "adaptive",
    PopulationAdaptation,
    SurrogateAdaptation,
    TransportAdaptation,
    population=lambda settings: PopulationSchedule(settings.ess),
)
register("pypesto", stock.StockAdaptation, schedule=stock.schedule)
