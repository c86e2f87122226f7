"""Whether a run converged, in plain words, with what to do if it did not."""

from __future__ import annotations

import math

import pandas as pd

from petabkit.inference.diagnostics import R_HAT_LIMIT


def judge(summary: pd.DataFrame, ess: float, max_time: float, stopped_in: str | None, sampler: str) -> tuple[bool, str]:
    """``stopped_in`` is the phase in which the time limit ended the run, if it did."""
    table = summary.set_index("parameter")
    sizes, r_hats = table[["ess_bulk", "ess_tail"]].min(axis=1), table["r_hat"].fillna(math.inf)
    faults = []
    if stopped_in == "warm-up":
        faults.append("these are warm-up draws, which do not yet follow the posterior")
    if math.isinf(r_hats.max()):
        faults.append(f"a chain is too short or never moved in {r_hats.idxmax()}")
    elif r_hats.max() > R_HAT_LIMIT:
        faults.append(
            f"the chains disagree on {r_hats.idxmax()} (R-hat {r_hats.max():.3f}, where {R_HAT_LIMIT} is the limit)"
        )
    if sizes.min() < ess:
        faults.append(f"{sizes.idxmin()} has only {sizes.min():,.0f} effective draws of the {ess:,.0f} asked for")
    if not faults:
        return True, (
            f"Converged. The chains agree (R-hat at most {r_hats.max():.3f}), and every parameter has at least "
            f"{sizes.min():,.0f} effective draws."
        )
    cause = f"The time limit of {max_time:g} s ended the run" if stopped_in else "The chain reached its length"
    if sampler == "pypesto" and not stopped_in:
        advice = "Raise --steps, or use the default sampler"
    else:
        advice = "Go on with --resume, perhaps with a larger --max-time"
    if stopped_in != "warm-up" and r_hats.max() > 1.1:
        advice += "; if the chains still disagree, look in the report for separate modes and tighten the priors"
    return (
        False,
        f"Not converged. {cause}: {'; '.join(faults)}. The draws are kept, but do not rely on their intervals. "
        f"{advice}.",
    )
