"""Juba (Wiens et al. 2021): a relative of the household model with fixed effects, against published posteriors."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import expit

from petabkit._types import Array
from petabkit.epi.serology.assay import Assay
from petabkit.epi.serology.households.model import Accuracies, averaged_over_households, log_chances, sample_posterior
from petabkit.epi.serology.households.reading import read_weights
from petabkit.studies.comparison import PARTS, Comparison, within
from petabkit.studies.karachi import data
from petabkit.tables.download import fetch

ANALYSES = {
    "allpos": ("414/451", (28.17, 24.78, 31.00), (28.18, 24.74, 30.99), (24.70, 21.06, 27.79), (0.3, 0.7)),
    "mild80": ("45/68", (38.30, 31.79, 46.53), (38.44, 31.86, 46.51), (36.33, 28.77, 45.87), (0.7, 1.5)),
    "mild80-nocovs": ("45/68", (36.32, 31.11, 42.63), (36.38, 30.88, 43.17), (33.78, 27.51, 41.77), (0.7, 1.5)),
}
"""The positive controls; per cent by the authors, recomputed their way, and plain; the tolerances of mean and limits.
"""
_FEMALE_MEANS = (43.1, 39.4, 45.1, 33.4, 30.2, 33.3, 42.9, 38.8)


def weights() -> Array:
    """In the order of ``logit_draws``: females by age, then males."""
    cells = pd.DataFrame([(age, sex) for sex in data.JUBA for age in data.JUBA_AGES], columns=["age", "sex"])
    cells.attrs["source"] = "Juba"
    table = read_weights(fetch(data.JUBA_WEIGHTS_FILE), cells, None, None)
    return table["weight"].to_numpy()[cells["group"]]


def logit_draws(name: str, ess: float, seed: int) -> Array:
    """Every coefficient is Normal(0, 1), and the reference is females aged 1 to 4."""
    positive, tested = np.array([cell for cells in data.JUBA.values() for cell in cells]).T
    ages = np.tile(np.eye(len(data.JUBA_AGES))[:, 1:], (2, 1))
    design = np.column_stack([np.ones(len(tested)), np.repeat([0, 1], len(data.JUBA_AGES)), ages])[
        :, : 1 if "nocovs" in name else None
    ]
    accuracies, size, counts = (
        Accuracies(Assay.of(ANALYSES[name][0], "104/104")),
        design.shape[1],
        np.concatenate([positive, tested - positive]),
    )

    def log_posterior(vector: Array) -> float:
        effects, logits = vector[:size], vector[size:]
        return (
            counts @ log_chances(design @ effects, *accuracies.values(logits))
            - 0.5 * effects @ effects
            + accuracies.log_density(logits)
        )

    draws = sample_posterior(log_posterior, np.concatenate([np.zeros(size), accuracies.start]), ess, seed, max_time=300)
    return draws.reshape(-1, draws.shape[2])[:, :size] @ design.T


def compare(comparison: Comparison, draws: dict[str, Array], shares: Array | None, absent: str) -> pd.DataFrame:
    rows: list[tuple] = []
    for name, (_, authors, recomputed, plain, tolerances) in ANALYSES.items():
        rows.append((name, "published", *authors))
        for way, cells, reference in (
            ("the authors' way", averaged_over_households(draws[name], 1.0), recomputed),
            ("plain", expit(draws[name]), plain),
        ):
            ours = (
                [None] * 3
                if shares is None
                else [100 * (cells @ shares).mean(), *np.quantile(100 * cells @ shares, [0.025, 0.975])]
            )
            rows += [] if shares is None else [(name, way, *ours)]
            for part, suffix in enumerate(PARTS):
                tolerance = tolerances[bool(part)]
                printed = None if way == "plain" else within(authors[part], tolerance)
                comparison.add(
                    f"Juba, {name}, prevalence %, {way}{suffix}",
                    ours[part],
                    published=printed,
                    reference=within(reference[part], tolerance),
                    note=absent,
                )
    means = 100 * averaged_over_households(draws["mild80"], 1.0).mean(axis=0)
    for age, ours, value in zip(data.JUBA_AGES, means, _FEMALE_MEANS, strict=False):
        comparison.add(
            f"Juba, mild80, prevalence %, females {age}",
            ours,
            reference=within(value, 1.0),
            note="The authors' stored mean is within 0.2 of the reference.",
        )
    return pd.DataFrame(rows, columns=["parameter", "source", "median", "lower", "upper"])
