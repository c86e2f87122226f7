"""Prior distributions. ``base`` says what a family must provide, and ``families`` has one class for each."""

from petabkit.problem.densities import families
from petabkit.problem.densities.base import (
    DEFAULT_KIND,
    LINEAR,
    LOG,
    ON_SCALE,
    PRIORS,
    Density,
    Terms,
    Values,
    find_prior,
    prior_kinds,
)

__all__ = [
    "DEFAULT_KIND",
    "LINEAR",
    "LOG",
    "ON_SCALE",
    "PRIORS",
    "Density",
    "Terms",
    "Values",
    "families",
    "find_prior",
    "prior_kinds",
]
