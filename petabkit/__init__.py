"""From an epidemiologist's tables to a posterior. These are the public names; each loads on first use."""

from __future__ import annotations

import importlib
from typing import Any

_PUBLIC = {
    "errors": ["Fault", "InputError", "PetabkitError", "PetabkitWarning", "SimulationError"],
    "resources": ["shipped_models", "shipped_problems"],
    "tables.roles": ["ReadOptions"],
    "problem.definition": ["Problem"],
    "problem.load": ["Check", "check", "load"],
    "problem.building.builder": ["ProblemBuilder"],
    "problem.exchange.export": ["Export"],
    "simulation.amici.cache": ["CacheInfo", "cache_info", "clear_cache"],
    "simulation.nominal": ["Simulation"],
    "simulation.crosscheck": ["Crosscheck"],
    "inference.results": ["Optimization", "Run"],
    "inference.storage.folder": ["load_optimization", "load_run"],
    "inference.mcmc.pypesto_sampler": ["TransportMetropolisSampler"],
    "inference.prediction.predict": ["Prediction"],
    "epi.serology.cohort": ["CohortAnalysis", "sero_cohort"],
    "epi.serology.adjust": ["Prevalence", "sero_adjust", "sero_adjust_table"],
    "epi.serology.exposure": ["Exposure", "sero_exposure"],
    "epi.serology.waning": ["read_waning_days", "sero_waning"],
    "epi.serology.households.analysis": ["HouseholdAnalysis", "sero_households"],
    "epi.serology.compare": ["SeroComparison", "sero_compare"],
    "epi.deaths.excess": ["Excess", "deaths_excess"],
    "epi.deaths.city.problem": ["deaths_problem"],
    "epi.deaths.city.outcomes": ["Outcomes", "deaths_outcomes"],
    "epi.rates": ["Rates", "rates"],
    "epi.threshold.analysis": ["ReproductionNumber", "r0"],
    "simulation.scenarios": ["Scenarios"],
    "api": [
        "crosscheck",
        "export",
        "fit",
        "optimize",
        "predict",
        "scenarios",
        "simulate",
        "simulate_model",
        "to_pypesto",
        "write_report",
    ],
    "studies.catalogue": ["reproduce", "shipped_studies"],
    "studies.comparison": ["Reproduction"],
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
