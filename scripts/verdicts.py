"""How often the verdict warns of sound fits, and how often it names a fault that is there.

    python scripts/verdicts.py [SOUND FITS OF EACH KIND] [FAULTY FITS OF EACH KIND]

Each fit draws its true values from the prior and its synthetic data from the model, or from the model with a fault.
The curves are closed forms, so nothing is compiled.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import petabkit as pk
from petabkit.problem.definition import Condition, Measurements, Observable, Parameter, Period, Prior, Problem
from petabkit.problem.model.sbml import from_antimony
from petabkit.problem.priors import ScaledPrior

Array = np.ndarray


@dataclass(frozen=True)
class Kind:
    formula: str
    curve: Callable[..., Array]
    """The same in NumPy, of time and the parameters."""
    parameters: tuple[Parameter, ...]
    noise: str
    """A number, or the parameter s."""
    distribution: str = "normal"
    transformation: str = "lin"
    times: int = 20
    sites: int = 1


def estimated(name: str, lower: float, upper: float, scale: str = "lin", *normal: float) -> Parameter:
    return Parameter(name, (lower + upper) / 2, True, lower, upper, scale, Prior("normal" if normal else "", normal))


def growth(t: Array, a: float, r: float, **_: float) -> Array:
    return a * np.exp(r * t)


def logistic(t: Array, a: float, m: float) -> Array:
    return a / (1 + np.exp(m - t))


GROWTH = estimated("a", 20, 200, "log10"), estimated("r", -0.2, 0.2)
LOGISTIC = estimated("a", 0.1, 0.9), estimated("m", 2, 8, "lin", 5, 2)
SIGMA, SIZE = estimated("s", 0.02, 0.3, "log10"), estimated("s", 5, 100, "log10")
KINDS = {
    "normal": Kind("a / (1 + exp(m - time))", logistic, LOGISTIC, "0.02"),
    "normal, 4 points": Kind("a / (1 + exp(m - time))", logistic, LOGISTIC, "0.1", times=4),
    "log-normal, sd estimated": Kind("a * exp(r * time)", growth, (*GROWTH, SIGMA), "s", transformation="log"),
    "Laplace": Kind("a * exp(r * time)", growth, GROWTH, "5", "laplace"),
    "Poisson": Kind("a * exp(r * time)", growth, GROWTH, "1", "poisson"),
    "Poisson, few cases": Kind(
        "a * exp(r * time)", growth, (estimated("a", 0.2, 3), GROWTH[1]), "1", "poisson", times=60
    ),
    "negative binomial, size estimated": Kind(
        "a * exp(r * time)", growth, (*GROWTH, SIZE), "s", "negative-binomial", times=40
    ),
    "binomial, 8 sites": Kind("a / (1 + exp(m - time))", logistic, LOGISTIC, "300", "binomial", times=4, sites=8),
}
FAULTS = {"scatter": "misfit", "wave": "misfit", "bound": "pressed"}
"""With the key of the record that should name it: 2.5 times the noise; a wave as high as twice the noise; a true value
of ``a`` a third above its upper bound."""


def measure(kind: Kind, y: Array, s: float, rng: np.random.Generator) -> Array:
    draws = {
        "normal": lambda: y * np.exp(rng.normal(0, s, y.shape)) if kind.transformation == "log" else rng.normal(y, s),
        "laplace": lambda: rng.laplace(y, s),
        "poisson": lambda: rng.poisson(y),
        "negative-binomial": lambda: rng.negative_binomial(s, s / (s + y)),
        "binomial": lambda: rng.binomial(int(s), np.minimum(y, 1)),
    }
    return draws[kind.distribution]().astype(float)


def with_fault(kind: Kind, fault: str, times: Array, y: Array, s: float, rng: np.random.Generator) -> Array:
    data = measure(kind, y, s, rng)
    if fault in ("scatter", "wave"):
        sd = measure(kind, np.tile(y, (200, 1)), s, rng).std(axis=0)
        data += sd * (2.3 * rng.standard_normal(len(y)) if fault == "scatter" else 2 * np.cos(0.4 * np.pi * times))
    if kind.distribution in ("normal", "laplace"):
        return np.maximum(data, y / 10) if kind.transformation == "log" else data
    return np.clip(np.rint(data), 0, s if kind.distribution == "binomial" else np.inf)


def synthetic_problem(kind: Kind, fault: str, rng: np.random.Generator) -> Problem:
    truth = {item.id: float(ScaledPrior(item, 1).density.quantile(rng.random())) for item in kind.parameters}
    truth |= {"a": 4 / 3 * kind.parameters[0].upper} if fault == "bound" else {}
    times, sites, rows = np.linspace(0, 10, kind.times), [f"site{number}" for number in range(kind.sites)], []
    for site in sites:
        data = with_fault(kind, fault, times, kind.curve(times, **truth), truth.get("s") or float(kind.noise), rng)
        rows += [("y", site, time, value, (), ()) for time, value in zip(times, data, strict=True)]
    return Problem(
        "synthetic",
        1,
        from_antimony("; ".join(f"{name} = 1" for name in truth), "model"),
        kind.parameters,
        {"y": Observable("y", kind.formula, kind.noise, kind.distribution, kind.transformation)},
        {site: Condition(site, {}) for site in sites},
        {site: (Period(0.0, (site,)),) for site in sites},
        Measurements.from_rows(rows),
    )


def fit_one(name: str, fault: str, seed: int) -> pk.Run:
    rng = np.random.default_rng([list(KINDS).index(name), ["", *FAULTS].index(fault), seed])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pk.PetabkitWarning)
        return pk.fit(synthetic_problem(KINDS[name], fault, rng), seed=seed, starts=6, workers=1)


def main(sound: int = 13, faulty: int = 3) -> None:
    print("kind", "sound fits with a warning", *(f"{fault} named" for fault in FAULTS), sep="\t")
    for name, kind in KINDS.items():
        runs = [fit_one(name, "", seed) for seed in range(sound)]
        for warning in (item for run in runs for item in run.warnings):
            print(f"{name}: {warning}", file=sys.stderr)
        cells = [f"{sum(bool(run.warnings) for run in runs)} of {sound}"]
        for fault, key in FAULTS.items():
            count = 0 if fault == "scatter" and kind.noise == "s" else faulty  # more noise is then no fault
            cells.append(f"{sum(bool(fit_one(name, fault, seed).record[key]) for seed in range(count))} of {count}")
        print(name, *cells, sep="\t", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
