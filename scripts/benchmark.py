"""Speed and memory. Each measurement is a process of its own; models are compiled beforehand and that is not counted.

    PETABKIT_DATA=... .venv/bin/python scripts/benchmark.py [PART ...] [--seeds N]

Run it on a machine that is otherwise idle.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

STOCK_STEPS, STOCK_BURN_IN, ESS = 100_000, 10_000, 2000
PETABKIT = [sys.executable, "-m", "petabkit"]


@dataclass(frozen=True)
class Cost:
    output: str
    seconds: float
    cpu_seconds: float
    """With its workers."""
    megabytes: float
    """The most that any one process held."""


def measure(command: list, folder: Path) -> Cost:
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {
        **os.environ,
        "PATH": path,
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "AMICI_PARALLEL_COMPILE": "2",
    }
    with (folder / "out.txt").open("w+") as out, (folder / "error.txt").open("w+") as error:
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), cwd=folder, env=environment, stdout=out, stderr=error)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{command} failed:\n{(folder / 'error.txt').read_text()}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost((folder / "out.txt").read_text(), seconds, usage.ru_utime + usage.ru_stime, megabytes)


def stock(index: str, seed: int, steps: int) -> None:
    """pyPESTO with its own importer, objective and sampler, from the mode. It is spared the optimisation."""
    import numpy as np
    import pypesto.petab
    import pypesto.sample
    from arviz_stats.base import array_stats

    importer = pypesto.petab.PetabImporter.from_yaml(index, output_folder="stock-model", model_name="stock")
    problem = importer.create_problem(verbose=False)
    np.random.seed(seed)  # noqa: NPY002
    sampler = pypesto.sample.AdaptiveMetropolisSampler({"show_progress": False})
    result = pypesto.sample.sample(problem, steps, sampler, x0=np.array(importer.petab_problem.x_nominal_free_scaled))
    draws = result.sample_result.trace_x[0, min(STOCK_BURN_IN, steps // 10) :]
    limits = np.quantile(draws[:, problem.x_names.index("gamma_inverse")], [0.025, 0.975])
    print(json.dumps([min(float(array_stats.ess(column[None], method="bulk")) for column in draws.T), *limits]))


def sampling(folder: Path, seeds: int) -> None:
    from petabkit.studies.ethiopia.data import AUTHORS_PROBLEM
    from petabkit.tables.download import fetch

    index = [fetch(file).resolve() for file in AUTHORS_PROBLEM][0]  # noqa: RUF015  (all are needed)
    as_stock = [sys.executable, Path(__file__).resolve(), "--stock", index]
    measure([*as_stock, 0, 100], folder)
    measure([*PETABKIT, "simulate", index], folder)
    print(
        "| Sampler | Seed | CPU s | Least bulk ESS | ESS per CPU s | Infectious time, 95% |\n|---|---|---|---|---|---|"
    )
    rates: dict[str, list[float]] = {"stock pyPESTO": [], "petabkit": []}
    for seed in range(seeds):
        theirs = measure([*as_stock, seed, STOCK_STEPS], folder)
        ours = measure([*PETABKIT, "fit", index, "--out", f"fit{seed}", "--seed", seed, "--ess", ESS, "--json"], folder)
        run = json.loads(ours.output)
        row = next(item for item in run["summary"] if item["parameter"] == "gamma_inverse")
        found = json.loads(theirs.output.splitlines()[-1]), (run["min_ess_bulk"], row["lower"], row["upper"])
        for name, cost, (ess, lower, upper) in zip(rates, (theirs, ours), found, strict=True):
            rates[name].append(ess / cost.cpu_seconds)
            print(
                f"| {name} | {seed} | {cost.cpu_seconds:.0f} | {ess:.0f} | {rates[name][-1]:.3g} | {lower:.1f} to "
                f"{upper:.1f} |",
                flush=True,
            )
    print(f"\nRatio of the mean rates: {sum(rates['petabkit']) / sum(rates['stock pyPESTO']):.0f}\n")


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
    deaths = Path(__file__).resolve().parent.parent / "docs/examples/synthetic_deaths.csv"
    survey = ["--positive", 50, "--tested", 3330, "--sensitivity", "103/122", "--specificity", "399/401"]
    commands = {
        "sero adjust": survey,
        "sero exposure": [deaths, *survey, "--date", "2021-04-01", "--waning-days", 120, "--out", "exposure"],
        "r0": ["sevir", "--infected", "exposed,infectious"],
    }
    for name, arguments in commands.items():
        print(f"{name}: {measure([*PETABKIT, *name.split(), *arguments], folder).seconds:.1f} s")


PARTS = {
    "households": households,
    "closed-forms": closed_forms,
    "sampling": sampling,
    "first-fit": first_fit,
    "line-list": line_list,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--stock", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.stock:
        stock(arguments.stock[0], *map(int, arguments.stock[1:]))
        return
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)!r}")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.parts or PARTS:
            PARTS[name](Path(folder), arguments.seeds)


if __name__ == "__main__":
    main()
