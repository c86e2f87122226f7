"""The conditional risk of infection: the probability that a household's member is positive, given that another is."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

REPLICATES = 10_000
"""Of the bootstrap: 250 lie in each 2.5% tail."""


def conditional_risk(households: pd.DataFrame, rng: np.random.Generator) -> dict[str, float]:
    """From each household's ``tested`` and ``positive``. The interval is a percentile bootstrap of households.

    The risk is NaN if no positive person has a housemate; replicates in which none has are dropped and counted.
    """
    patterns = households.value_counts(["tested", "positive"], sort=False)
    tested, positive = (patterns.index.get_level_values(level).to_numpy() for level in (0, 1))
    pairs = np.column_stack([positive * (positive - 1), positive * (tested - 1)])
    both, first = patterns.to_numpy() @ pairs
    replicates = rng.multinomial(len(households), patterns.to_numpy() / len(households), REPLICATES) @ pairs
    usable = replicates[replicates[:, 1] > 0]
    lower, upper = np.quantile(usable[:, 0] / usable[:, 1], [0.025, 0.975]) if first else (math.nan, math.nan)
    return {
        "households": len(households),
        "positive_households": int((households["positive"] > 0).sum()),
        "tested": int(households["tested"].sum()),
        "positive": int(households["positive"].sum()),
        "raw_prevalence": households["positive"].sum() / households["tested"].sum(),
        "cri": both / first if first else math.nan,
        "lower": lower,
        "upper": upper,
        "dropped_replicates": REPLICATES - len(usable),
    }
