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
    "problem.builder": ["ProblemBuilder"],
    "problem.export": ["Export"],
    "simulation.cache": ["CacheInfo", "cache_info", "clear_cache"],
    "simulation.nominal": ["Simulation"],
    "simulation.crosscheck": ["Crosscheck"],
    "inference.results": ["Optimization", "Run"],
    "inference.folder": ["load_optimization", "load_run"],
    "inference.sampler": ["TransportMetropolisSampler"],
    "inference.predict": ["Prediction"],
    "epi.cohort": ["CohortAnalysis", "sero_cohort"],
    "epi.adjust": ["Prevalence", "sero_adjust", "sero_adjust_table"],
    "epi.exposure": ["Exposure", "sero_exposure"],
    "epi.waning": ["read_waning_days", "sero_waning"],
    "epi.households.analysis": ["HouseholdAnalysis", "sero_households"],
    "epi.compare": ["SeroComparison", "sero_compare"],
    "epi.excess": ["Excess", "deaths_excess"],
    "epi.city.problem": ["deaths_problem"],
    "epi.city.outcomes": ["Outcomes", "deaths_outcomes"],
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
