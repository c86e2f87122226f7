"""The time and memory of single commands."""

from __future__ import annotations

import statistics
import sys
from pathlib import Path

from benchmarks.measuring import PETABKIT, measure


def first_fit(folder: Path, seeds: int) -> None:
    measure([*PETABKIT, "simulate", "ethiopia-variant"], folder)
    for seed in range(seeds):
        cost = measure([*PETABKIT, "fit", "ethiopia-variant", "--out", f"first{seed}", "--seed", seed], folder)
        print(f"fit ethiopia-variant, seed {seed}: {cost.seconds:.0f} s, {cost.megabytes:.0f} MB", flush=True)


def line_list(folder: Path, seeds: int) -> None:
    """A synthetic million rows, from the file to a written problem."""
    with (folder / "people.csv").open("w") as file:
        file.write("person,site,group,round,date,result\n")
        for row in range(1_000_000):
            date, result = f"{1 + row % 28:02}/{1 + row % 11:02}/2021", "pos" if row % 13 < 4 else "neg"
            file.write(f"P{row:07},Site {row % 5},community,{1 + row % 3},{date},{result}\n")
    cost = measure(
        [*PETABKIT, "new", "ethiopia-basic", "--data", "people.csv", "--origin", "2020-03-18", "--out", "made"], folder
    )
    print(f"new, from a line list of a million rows: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")


def households(folder: Path, seeds: int) -> None:
    """Utah's survey, and ten times as many households drawn from it, in which 3% of the results are turned around."""
    import numpy as np
    import pandas as pd

    from petabkit.studies.karachi import data

    utah, rng = data.utah(), np.random.default_rng(0)
    members = [part for _, part in utah.groupby("household")]
    drawn = pd.concat(
        members[index].assign(household=number)
        for number, index in enumerate(rng.integers(len(members), size=10 * len(members)))
    )
    drawn["result"] ^= rng.uniform(size=len(drawn)) < 0.03  # so that they are no mere copies, which would be merged
    for name, table in (("utah", utah), ("tenfold", drawn)):
        table.to_csv(folder / f"{name}.csv", index=False)
        cost = measure(
            [
                *PETABKIT,
                "sero",
                "households",
                f"{name}.csv",
                "--sensitivity",
                data.ASSAY[0],
                "--specificity",
                data.ASSAY[1],
            ],
            folder,
        )
        print(
            f"sero households, {table['household'].nunique():,} households: {cost.seconds:.0f} s, "
            f"{cost.megabytes:.0f} MB",
            flush=True,
        )


def closed_forms(folder: Path, seeds: int) -> None:
    deaths = Path(__file__).resolve().parents[2] / "docs/examples/synthetic_deaths.csv"
    survey = ["--positive", 50, "--tested", 3330, "--sensitivity", "103/122", "--specificity", "399/401"]
    commands = {
        "sero adjust": survey,
        "sero exposure": [deaths, *survey, "--date", "2021-04-01", "--waning-days", 120, "--out", "exposure"],
        "r0": ["sevir", "--infected", "exposed,infectious"],
    }
    for name, arguments in commands.items():
        print(f"{name}: {measure([*PETABKIT, *name.split(), *arguments], folder).seconds:.1f} s")


def light(folder: Path, seeds: int) -> None:
    for argument in ("--help", "list"):
        seconds = statistics.median(measure([*PETABKIT, argument], folder).seconds for _ in range(5))
        print(f"{argument}: {seconds:.2f} s")


def long_run(folder: Path, seeds: int) -> None:
    cost = measure([sys.executable, Path(__file__).with_name("long_run.py")], folder)
    print(f"{cost.output.strip()}: {cost.seconds:.0f} s, {cost.megabytes:.0f} MB")
