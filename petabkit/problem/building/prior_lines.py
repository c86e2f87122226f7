"""A prior and bounds in one line, such as ``incubation ~ lognormal(1.6, 0.5) in 0.1..100``."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from petabkit.errors import InputError, choices, warn
from petabkit.problem.definition import Parameter, Prior
from petabkit.problem.densities import LOG, ON_SCALE, PRIORS, Density, Values, finite_number
from petabkit.problem.model.equations import Equations
from petabkit.problem.model.marks import marks
from petabkit.problem.priors import make_density

_LINE = re.compile(
    r"\s*(?P<name>[A-Za-z_]\w*)\s*~\s*(?P<family>[\w-]+)\s*\((?P<arguments>[^,()]+(,[^,()]+)*)\)"
    r"(\s*in\s*(?P<lower>\S+?)\s*\.\.\s*(?P<upper>\S+))?\s*",
    re.ASCII,
)
_USAGE = "write it like 'beta ~ loguniform(0.01, 1)' or 'days ~ normal(7, 2) in 1..30'."


def parse_prior_line(line: str) -> Parameter:
    """A v1 parameter whose prior is a density on its scale, and whose nominal value is the prior's median."""
    known = {name: (item, form == LOG) for item in PRIORS.values() for form, name in enumerate(item.line_names)}
    try:
        if (match := _LINE.fullmatch(line)) is None:
            raise ValueError(_USAGE)
        if (key := re.sub("[-_]", "", match["family"].lower())) not in known:
            raise ValueError(f"there is no prior {match['family']!r}. {choices(key, known)}")
        (family, of_log), arguments = known[key], match["arguments"].split(",")
        if len(arguments) != len(family.parameters):
            raise ValueError(_USAGE)
        values = family.line_values(arguments)
        bounds = (finite_number(match["lower"]), finite_number(match["upper"])) if match["lower"] else None
        parameter = _parameter(match["name"], family, of_log, values, bounds)
        if not parameter.lower < parameter.upper:
            raise ValueError("the limits are the wrong way round, or the scale is not above 0.")
        if parameter.scale != "lin" and parameter.lower <= 0:
            raise ValueError("a prior on a log scale needs limits above 0.")
        density = make_density(parameter.prior, parameter.scale, parameter.lower, parameter.upper)
    except (ValueError, OverflowError) as error:
        raise InputError(f"--estimate {line!r}: {error}") from None
    return replace(parameter, nominal=float(f"{float(density.quantile(0.5)):.6g}"))


def _parameter(name: str, family: type[Density], of_log: bool, values: Values, bounds: Values | None) -> Parameter:
    if family.is_uniform:
        lower, upper = (max(values[0], bounds[0]), min(values[1], bounds[1])) if bounds else values
        return Parameter(name, math.nan, True, lower, upper, "log10" if of_log else "lin")
    lower, upper = family.line_bounds(values)
    if of_log:
        lower, upper = math.exp(lower), math.exp(upper)
    elif not bounds and lower < 0 < lower + upper:
        warn(
            f"The prior of {name} reaches below 0, where rates and times have no meaning. Add 'in LOW..HIGH' if it "
            "should not."
        )
    lower, upper = bounds or (float(f"{lower:.6g}"), float(f"{upper:.6g}"))
    prior = Prior(family.v1_names[ON_SCALE] if of_log or family.v1_names else family.name, values)
    return Parameter(name, math.nan, True, lower, upper, "log" if of_log else "lin", prior, prior)


def model_defaults(equations: Equations) -> list[tuple[str, bool]]:
    """The prior lines that a model suggests in its parameters' annotations, each with whether it is for each site."""
    found = marks(equations.model, "estimate").items()
    return [(f"{name} ~ {mark.get('prior', '')}", mark.get("perSite") == "true") for name, mark in found]
