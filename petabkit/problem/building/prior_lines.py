"""A prior and bounds in one line, such as ``incubation ~ lognormal(1.6, 0.5) in 0.1..100``."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from petabkit.errors import InputError, choices, warn
from petabkit.problem.definition import Parameter, Prior
from petabkit.problem.model.equations import Equations
from petabkit.problem.priors import make_density

FAMILIES = ("uniform", "loguniform", "normal", "lognormal", "laplace", "loglaplace")
NAMESPACE = "urn:petabkit:defaults"
_LINE = re.compile(
    r"\s*(?P<name>[A-Za-z_]\w*)\s*~\s*(?P<family>[\w-]+)\s*\((?P<first>[^,()]+),(?P<second>[^,()]+)\)"
    r"(\s*in\s*(?P<lower>\S+?)\s*\.\.\s*(?P<upper>\S+))?\s*",
    re.ASCII,
)
_REACH = {"normal": 6.0, "laplace": 20.0}
"""Without bounds, those this many scales from the centre are used, which cut off a billionth of the prior."""


def parse_prior_line(line: str) -> Parameter:
    """A v1 parameter whose prior is a density on its scale, and whose nominal value is the prior's median."""
    match = _LINE.fullmatch(line)
    try:
        if match is None:
            raise ValueError("write it like 'beta ~ loguniform(0.01, 1)' or 'days ~ normal(7, 2) in 1..30'.")
        family = re.sub("[-_]", "", match["family"].lower())
        if family not in FAMILIES:
            raise ValueError(f"there is no prior {match['family']!r}. {choices(family, FAMILIES)}")
        first, second = _number(match["first"]), _number(match["second"])
        bounds = (_number(match["lower"]), _number(match["upper"])) if match["lower"] else None
        parameter = _parameter(match["name"], family, first, second, bounds)
        if not parameter.lower < parameter.upper:
            raise ValueError("the limits are the wrong way round, or the scale is not above 0.")
        if parameter.scale != "lin" and parameter.lower <= 0:
            raise ValueError("a prior on a log scale needs limits above 0.")
        density = make_density(parameter.prior, parameter.scale, parameter.lower, parameter.upper)
    except (ValueError, OverflowError) as error:
        raise InputError(f"--estimate {line!r}: {error}") from None
    return replace(parameter, nominal=float(f"{float(density.quantile(0.5)):.6g}"))


def _number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise ValueError(f"{text.strip()!r} is not a finite number.")


def _parameter(name: str, family: str, first: float, second: float, bounds: tuple[float, float] | None) -> Parameter:
    base, of_log = family.removeprefix("log"), family.startswith("log")
    if base == "uniform":
        lower, upper = (max(first, bounds[0]), min(second, bounds[1])) if bounds else (first, second)
        return Parameter(name, math.nan, True, lower, upper, "log10" if of_log else "lin")
    lower, upper = first - _REACH[base] * second, first + _REACH[base] * second
    if of_log:
        lower, upper = math.exp(lower), math.exp(upper)
    elif not bounds and lower < 0 < first:
        warn(
            f"The prior of {name} reaches below 0, where rates and times have no meaning. Add 'in LOW..HIGH' if it "
            "should not."
        )
    lower, upper = bounds or (float(f"{lower:.6g}"), float(f"{upper:.6g}"))
    prior = Prior(f"parameterScale{base.capitalize()}", (first, second))
    return Parameter(name, math.nan, True, lower, upper, "log" if of_log else "lin", prior, prior)


def model_defaults(equations: Equations) -> list[tuple[str, bool]]:
    """The prior lines that a model suggests in its parameters' annotations, each with whether it is for each site."""
    found = []
    for name, element in equations.elements.items():
        annotation = element.getAnnotation()
        for child in map(annotation.getChild, range(annotation.getNumChildren())) if annotation is not None else ():
            if child.getURI() == NAMESPACE and child.getName() == "estimate":
                found.append((f"{name} ~ {child.getAttrValue('prior')}", child.getAttrValue("perSite") == "true"))
    return found
