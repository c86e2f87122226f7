"""The time by the clock and the memory of single commands, with their defaults."""

from __future__ import annotations

import resource
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from benchmarks import fits
from benchmarks.measuring import PETABKIT, PROGRAMS, ROOT, measure
from benchmarks.session import Result, Session
from benchmarks.tables import table

EXAMPLES = ROOT / "docs/examples"
SURVEY = ["--positive", 50, "--tested", 3330, "--sensitivity", "103/122", "--specificity", "399/401"]


def plain(*arguments: object) -> Callable[[Path, int], Result]:
    return lambda folder, seed: measure([*PETABKIT, *arguments], folder).figures


def _fit(folder: Path, seed: int, arguments: list, **variables: str) -> Result:
    cost = measure([*PETABKIT, *arguments, "--out", "run", "--seed", seed], folder, **variables)
    return cost.figures | {"converged": fits.read_run(folder / "run")["converged"]}


def first_fit(folder: Path, seed: int) -> Result:
    fits.compile_model(folder, "ethiopia-variant")
    return _fit(folder, seed, ["fit", "ethiopia-variant"])


def first_fit_cold(folder: Path, seed: int) -> Result:
    return _fit(folder, seed, ["fit", "ethiopia-variant"], PETABKIT_CACHE=str(folder / "cache"))


def after_fit(folder: Path, seed: int, arguments: list, is_cold: bool = False) -> Result:
    """On the README's run, in the folder ``run``. Unless it ``is_cold``, the command has been given once before."""
    own = {"PETABKIT_CACHE": str(folder / "cache")}
    measure([*PETABKIT, "fit", "ethiopia-variant", "--out", "run", "--seed", seed], folder, **own)
    costs = [measure([*PETABKIT, *arguments, "--out", f"made{n}"], folder, **own) for n in range(2 - is_cold)]
    return costs[-1].figures


def city(folder: Path, seed: int) -> Result:
    """The example of docs/deaths-fit.md."""
    command = ["deaths", "fit", EXAMPLES / "synthetic_reported.csv", "--population", EXAMPLES / "synthetic_ages.csv"]
    command += ["--contacts", EXAMPLES / "synthetic_contacts.csv", "--ward-beds", 1500, "--icu-beds", 40]
    command += ["--reporting-fraction", 0.5]
    measure([*PETABKIT, *command, "--problem-only", "--out", "problem"], folder)
    fits.compile_model(folder, folder / "problem")
    return _fit(folder, seed, command)


def long_run(folder: Path, seed: int) -> Result:
    return measure([sys.executable, PROGRAMS / "long_run.py"], folder).figures


def line_list(folder: Path, seed: int) -> Result:
    """A synthetic million rows, from the file to a written problem."""
    with (folder / "people.csv").open("w") as file:
        file.write("person,site,group,round,date,result\n")
        for row in range(1_000_000):
            date, result = f"{1 + row % 28:02}/{1 + row % 11:02}/2021", "pos" if row % 13 < 4 else "neg"
            file.write(f"P{row:07},Site {row % 5},community,{1 + row % 3},{date},{result}\n")
    return plain("new", "ethiopia-basic", "--data", "people.csv", "--origin", "2020-03-18", "--out", "made")(
        folder, seed
    )


def countries(folder: Path, seed: int, region: str) -> Result:
    """A synthetic million rows with the WHO's eight columns: 500 countries on 2,000 days, all in one WHO region."""
    days, rng = pd.date_range("2015-07-12", periods=2000).strftime("%Y-%m-%d"), np.random.default_rng(0)
    with (folder / "world.csv").open("w") as file:
        file.write("Date_reported,Country_code,Country,WHO_region,New_cases,Cumulative_cases,New_deaths,")
        file.write("Cumulative_deaths\n")
        for number in range(500):
            cases, deaths = rng.poisson(2000, len(days)), rng.poisson(20, len(days))
            for day, *counts in zip(days, cases, cases.cumsum(), deaths, deaths.cumsum(), strict=True):
                file.write(f"{day},C{number},Country {number},EURO,{','.join(map(str, counts))}\n")
    return plain("deaths", "excess", "world.csv", "--region", region, "--method", "trend")(folder, seed)


def households(folder: Path, seed: int, is_tenfold: bool = False) -> Result:
    """Utah's survey, or ten times as many households drawn from it, in which 3% of the results are turned around."""
    from petabkit.studies.karachi import data

    people, rng = data.utah(), np.random.default_rng(0)
    if is_tenfold:
        members = [part for _, part in people.groupby("household")]
        people = pd.concat(
            members[index].assign(household=number)
            for number, index in enumerate(rng.integers(len(members), size=10 * len(members)))
        )
        people["result"] ^= rng.uniform(size=len(people)) < 0.03  # mere copies would be merged
    people.to_csv(folder / "people.csv", index=False)
    assay = "--sensitivity", data.ASSAY[0], "--specificity", data.ASSAY[1]
    return plain("sero", "households", "people.csv", *assay)(folder, seed)


_EXPOSURE = [EXAMPLES / "synthetic_deaths.csv", *SURVEY, "--date", "2021-04-01", "--waning-days", 120, "--out", "made"]
_AVERTED = ["predict", "run", "--until", "2021-12-31", "--set", "beta_0=0.7*beta_0", "--from", "2020-12-01"]
_AVERTED += ["--quantity", "peak=max(infectious_share)", "--quantity", "day=argmax(infectious_share)"]
_AVERTED += ["--quantity", "infections=total(infection_var)"]
_HUB = ["predict", "run", "--until", "2021-05-13", "--step", 7, "--hub"]
COMMANDS: dict[str, tuple[str, str, Callable[[Path, int], Result]]] = {
    "help": ("`--help`", "", plain("--help")),
    "list": ("`list`", "", plain("list")),
    "first-fit": ("`fit`", "`ethiopia-variant`, with the model cached", first_fit),
    "first-fit-cold": ("`fit`", "`ethiopia-variant`, with an empty cache", first_fit_cold),
    "prior": ("`predict --prior`", "The same", partial(after_fit, arguments=["predict", "run", "--prior"])),
    "noise": ("`simulate --noise`", "The same", partial(after_fit, arguments=["simulate", "run", "--noise"])),
    "recover": ("`recover`", "The same, with 100 data sets", plain("recover", "ethiopia-variant")),
    "averted": (
        "`predict --quantity`",
        "Its run: a peak, its day and a total under a scenario, to day 653",
        partial(after_fit, arguments=_AVERTED),
    ),
    "averted-cold": (
        "`predict --quantity`",
        "The same, the first time: the total's counter is compiled",
        partial(after_fit, arguments=_AVERTED, is_cold=True),
    ),
    "hub": ("`predict --hub`", "Its run, four weeks ahead", partial(after_fit, arguments=_HUB)),
    "compare": ("`compare`", "Its run, twice", partial(after_fit, arguments=["compare", "run", "run"])),
    "city": ("`deaths fit`", "The synthetic city, with the model cached", city),
    "long-run": ("The sampler alone", "Ten million steps with checkpoints, on a normal of five dimensions", long_run),
    "line-list": ("`new`", "A synthetic line list of a million rows, as CSV", line_list),
    "one-country": (
        "`deaths excess --region`",
        "One country of a synthetic million rows with the WHO's columns, as CSV",
        partial(countries, region="Country 77"),
    ),
    "all-countries": (
        "`deaths excess --region`",
        "The same, with all the rows added up",
        partial(countries, region="EURO"),
    ),
    "households": ("`sero households`", "Utah's 2,514 households", households),
    "households-tenfold": (
        "`sero households`",
        "25,140 households drawn from those, with 3% of the results reversed",
        partial(households, is_tenfold=True),
    ),
    "adjust": ("`sero adjust`", "One survey, with validation counts", plain("sero", "adjust", *SURVEY)),
    "exposure": (
        "`sero exposure`",
        "180 days of deaths, with validation counts and the figure",
        plain("sero", "exposure", *_EXPOSURE),
    ),
    "r0": ("`r0`", "`sevir`, with the formula", plain("r0", "sevir", "--infected", "exposed,infectious")),
}


def _in_new_folder(run: Callable[[Path, int], Result], seed: int) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        result = run(Path(folder), seed)
    # A child's peak memory begins at its parent's, so a figure that is not above this process's says nothing.
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return result if result["megabytes"] > own else result | {"megabytes": 0}


def commands(session: Session) -> str:
    rows = []
    for name, (command, subject, run) in COMMANDS.items():
        if runs := session.by_seed("commands", name, "petabkit", partial(_in_new_folder, run)):
            seconds, memory = median(x["seconds"] for x in runs), max(x["megabytes"] for x in runs)
            time = f"{seconds:.{0 if seconds >= 20 else 1 if seconds >= 1 else 2}f} s"
            doubt = "" if all(x.get("converged", True) for x in runs) else ", not converged"
            rows.append([command, subject, time + doubt, f"{memory:,.0f} MB" if memory else ""])
    return table(["Command", "On", "Time", "Memory of the largest process"], rows)
