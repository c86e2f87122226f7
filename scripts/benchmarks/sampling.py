"""petabkit beside stock pyPESTO and emcee: effective draws, intervals, one evaluation, and the first result."""

from __future__ import annotations

import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np

import petabkit as pk
from benchmarks.measuring import PETABKIT, measure
from petabkit.inference.diagnostics.convergence import mixing
from petabkit.inference.results import chain_array, spread_draws
from petabkit.resources import available_cores
from petabkit.simulation.posterior import Posterior, Priors
from petabkit.simulation.solver import SolverSettings
from petabkit.studies.mortality.cities import problem_of

RIVALS = [sys.executable, Path(__file__).with_name("rivals.py")]
SAMPLERS = {"petabkit": "petabkit", "stock": "stock pyPESTO", "emcee": "emcee"}
REFERENCE_SEED, RIVAL_SECONDS = 1000, 30
_SHORTEST_CHAIN = 20


@dataclass(frozen=True)
class Case:
    name: str
    index: Path
    ess: int
    """That petabkit is asked for. The reference run is asked for ``reference_ess``."""
    reference_ess: int


@cache
def cases(folder: Path) -> list[Case]:
    data = Path(os.environ["PETABKIT_DATA"]).resolve()
    city = pk.export(problem_of("B3"), "petab1", folder / "aden").path
    return [
        Case("Rahman", next(data.glob("petab-benchmarks/Rahman_*/*.yaml")), 400, 10_000),
        Case("Aden B3", city, 400, 4000),
        Case("Boehm", next(data.glob("petab-benchmarks/Boehm_*/*.yaml")), 2000, 10_000),
        Case("Ethiopia, authors", next((data / "ethiopia-seir").glob("*.y*ml")), 2000, 20_000),
        Case("ethiopia-hcw", pk.shipped_problems()["ethiopia-hcw"], 2000, 20_000),
    ]


def _key(case: Case) -> str:
    return "".join(filter(str.isalnum, case.name))


def _stock_model(case: Case, folder: Path) -> list:
    return [case.index, folder / f"stock{_key(case)}"]


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def _head(*cells: str) -> None:
    _row(*cells)
    print("|---" * len(cells) + "|")


def first_result(folder: Path, seeds: int) -> None:
    """From a new process to the objective at the nominal values, first with an empty cache and then again."""
    _head("Problem", "Stock, cold", "petabkit, cold", "Ratio", "Stock, cached", "petabkit, cached")
    for case in cases(folder):
        command, empty = [*RIVALS, "first-result", *_stock_model(case, folder), 0, 0], str(folder / f"own{_key(case)}")
        stock = [measure(command, folder).seconds for _ in range(2)]
        ours = [measure([*PETABKIT, "simulate", case.index], folder, PETABKIT_CACHE=empty).seconds for _ in range(2)]
        cold = f"{stock[0]:.0f} s", f"{ours[0]:.0f} s", f"{ours[0] / stock[0]:.0%}"
        _row(case.name, *cold, f"{stock[1]:.1f} s", f"{ours[1]:.1f} s")


def _fit(case: Case, folder: Path, seed: int, ess: int) -> tuple[pk.Run, float]:
    out = folder / f"{_key(case)}-{seed}"
    command = [*PETABKIT, "fit", case.index, "--out", out, "--seed", seed, "--ess", ess, "--workers", 1]
    cost = measure([*command, "--max-time", 600 if seed == REFERENCE_SEED else 150], folder)
    return pk.load_run(out), cost.cpu_seconds


def _scaled(run: pk.Run) -> np.ndarray:
    return Priors(run.problem).to_scaled(chain_array(run))


def _sample(case: Case, folder: Path, sampler: str, seed: int, reference: pk.Run) -> tuple[float, float, float]:
    """The CPU seconds, the least bulk ESS, and the worst error of a 95% limit as a share of the interval's width."""
    if sampler == "petabkit":
        run, seconds = _fit(case, folder, seed, case.ess)
        draws = _scaled(run)
    else:
        start, out = (folder / f"{_key(case)}-{sampler}-{seed}.{kind}" for kind in ("json", "npy"))
        mode = Priors(reference.problem).to_scaled(reference.best.to_numpy())
        start.write_text(json.dumps(dict(zip(reference.best.index, mode, strict=True))))
        command = [*RIVALS, sampler, *_stock_model(case, folder), seed, RIVAL_SECONDS, start, out]
        seconds, draws = measure(command, folder).cpu_seconds, np.load(out)
    truth, found = (np.quantile(item, [0.025, 0.975], axis=(0, 1)) for item in (_scaled(reference), draws))
    # Walkers that have not moved yet would give an ESS of 0, and an infinite ratio.
    moved = draws[np.ptp(draws, axis=1).min(axis=1) > 0]
    ess = max(float(mixing(moved).ess_bulk.min()) if len(moved) else 0.0, 1.0)
    if draws.shape[1] < _SHORTEST_CHAIN:  # the estimator then gives more effective draws than there are draws
        ess = float(len(draws))
    return seconds, ess, float((np.abs(found - truth) / (truth[1] - truth[0])).max())


def sampling(folder: Path, seeds: int) -> None:
    """One process to a core, each of which uses one."""
    chosen = cases(folder)
    for case in chosen:
        measure([*RIVALS, "first-result", *_stock_model(case, folder), 0, 0], folder)
        pk.simulate(case.index)
    with ThreadPoolExecutor(available_cores()) as pool:
        references = {case: pool.submit(_fit, case, folder, REFERENCE_SEED, case.reference_ess) for case in chosen}

        def sample(case: Case, sampler: str, seed: int) -> tuple[float, float, float]:
            return _sample(case, folder, sampler, seed, references[case].result()[0])

        runs = {
            (case, name): [pool.submit(sample, case, name, seed) for seed in range(seeds)]
            for case in chosen
            for name in SAMPLERS
        }
        _head("Problem", "Sampler", "CPU s", "ESS", "ESS per CPU s", "By seed", "petabkit's ratio", "Interval error")
        for case in chosen:
            rates = {}
            for name, label in SAMPLERS.items():
                seconds, ess, errors = np.array([run.result() for run in runs[case, name]]).T
                rates[name] = ess.sum() / seconds.sum()
                ratio = "" if name == "petabkit" else _figure(rates["petabkit"] / rates[name])
                means = f"{seconds.mean():.0f}", f"{ess.mean():,.0f}", _figure(rates[name])
                span = f"{_figure(min(ess / seconds))} to {_figure(max(ess / seconds))}"
                _row(case.name, label, *means, span, ratio, f"{errors.mean():.0%}")
    print()
    _head("Problem", "Reference's ESS", "Its R-hat", "One evaluation", "Bare solve", "Ratio")
    for case in chosen:
        run = references[case].result()[0]
        whole, bare = evaluation(run)
        quality = f"{run.record['min_ess_bulk']:,.0f}", f"{run.record['max_r_hat']:.3f}"
        _row(case.name, *quality, f"{1e3 * whole:.3g} ms", f"{1e3 * bare:.3g} ms", f"{whole / bare:.2f}")


def evaluation(run: pk.Run) -> tuple[float, float]:
    """The seconds for the log posterior, and for AMICI's solves within it."""
    from amici._installation import amici

    posterior, solve, solving, times = (
        Posterior(run.problem, SolverSettings(**run.record["solver"])),
        amici.run_simulation,
        [],
        [],
    )

    def timed(*arguments: object) -> object:
        began = time.perf_counter()
        result = solve(*arguments)
        solving.append(time.perf_counter() - began)
        return result

    with mock.patch.object(amici, "run_simulation", timed):
        for u in posterior.priors.to_scaled(spread_draws(run, 300)):
            solving.clear()
            began = time.perf_counter()
            posterior.log_density(u)
            times.append((time.perf_counter() - began, sum(solving)))
    whole, bare = np.median(times, axis=0)
    return whole, bare
