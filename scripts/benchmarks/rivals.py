"""Stock pyPESTO, and emcee on its objective, as a program: rivals.py SAMPLER YAML MODEL_FOLDER SEED SECONDS START OUT.

Both begin at the mode in START, so they are spared the optimisation. They sample for so many CPU seconds.
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path

import numpy as np
import pypesto.petab
import pypesto.sample


def stock(problem: pypesto.Problem, mode: np.ndarray, seconds: float) -> np.ndarray:
    """One chain, less its first tenth."""
    sampler, began = pypesto.sample.AdaptiveMetropolisSampler({"show_progress": False}), time.process_time()
    sampler.initialize(problem, mode)
    while time.process_time() - began < seconds:
        sampler.sample(20)
    return np.array(sampler.trace_x)[None, len(sampler.trace_x) // 10 :]


def ensemble(problem: pypesto.Problem, mode: np.ndarray, seconds: float) -> np.ndarray:
    """Walkers from a small ball, less the first half, in which they spread."""
    import emcee

    def log_density(u: np.ndarray) -> float:
        value = -problem.objective(u) if ((u >= problem.lb) & (u <= problem.ub)).all() else -np.inf
        return value if np.isfinite(value) else -np.inf

    walkers, width, began = 2 * problem.dim + 2, 1e-3 * (problem.ub - problem.lb), time.process_time()
    centre = np.clip(mode, problem.lb + width, problem.ub - width)
    start = centre + width * np.random.uniform(-1, 1, (walkers, problem.dim))  # noqa: NPY002
    steps = []
    for state in emcee.EnsembleSampler(walkers, problem.dim, log_density).sample(start, iterations=None, store=False):
        steps.append(state.coords.copy())
        if time.process_time() - began > seconds and len(steps) >= 16:  # an ESS needs 8 steps
            break
    return np.array(steps[len(steps) // 2 :]).transpose(1, 0, 2)


def main(sampler: str, index: str, model: str, seed: str, seconds: str, start: str = "", out: str = "") -> None:
    importer = pypesto.petab.PetabImporter.from_yaml(index, output_folder=model, model_name=Path(model).name)
    problem = importer.create_problem(verbose=False)
    if sampler == "first-result":
        print(problem.objective(np.array(importer.petab_problem.x_nominal_free_scaled)))
        return
    np.random.seed(int(seed))  # noqa: NPY002
    names, best = [problem.x_names[place] for place in problem.x_free_indices], json.loads(Path(start).read_text())
    draws = {"stock": stock, "emcee": ensemble}[sampler](
        problem, np.array([best[name] for name in names]), float(seconds)
    )
    np.save(out, draws[:, :, [names.index(name) for name in best]])


if __name__ == "__main__":
    main(*sys.argv[1:])
