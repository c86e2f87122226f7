"""Checkpoints of format 2, translated into the fields of format 3.

Format 2 stored each object as the name of its class and all of its attributes. Those names live on only here. This
module imports nothing of petabkit's, so that no change elsewhere can reach it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

Fields = dict[str, Any]
_STOCK_LEARNED = {"_cov": "covariance", "_mean_hist": "mean", "_cov_hist": "history", "_cov_scale": "scale"}


def _taken(*same: str, **renamed: str) -> Callable[[Fields], Fields]:
    """``renamed`` gives each new name its old one. What is missing was added later, and has a default."""
    names = dict(zip(same, same, strict=True)) | renamed
    return lambda old: {new: old[name] for new, name in names.items() if name in old}


def _proposal(old: Fields) -> Fields:
    """The widening is the width of the first tail."""
    return {"basis": old["basis"], "maps": old["maps"], "weights": old["shares"], "widening": float(old["width"][0])}


def _chains(old: Fields) -> Fields:
    return {
        "kernel": "emulator" if "linked" in old["adapter"] else "transport",
        "adaptation": old["adapter"],
        "states": old["states"],
        "current": old["growing"],
        "previous": None if old["trace"] is old["growing"] else old["trace"],
        "planned": old["growing"]["steps"] + old["_steps_left"],
        "warmup_steps": old["warmup_steps"],
        "ess_rates": old["_rates"],
    }


def _stock_chain(old: Fields) -> Fields:
    state, trace = old["state"], old["trace"]
    extra = {_STOCK_LEARNED[name]: value for name, value in state["learned"].items()}
    extra |= {"steps": state["steps"], "global_generator": state["generator"]}
    chain = {"position": state["u"], "log_density": math.nan, "generator": np.random.default_rng(0), "extra": extra}
    warmup_steps = state["steps"] - trace["steps"] * trace["frozen"]
    return {"kernel": "stock", "adaptation": {}, "states": [chain], "current": trace, "warmup_steps": warmup_steps}


def _fit_state(old: Fields) -> Fields:
    same = "problem_hash seed settings versions seconds searched best solver ridges simulations failures"
    return _taken(*same.split(), starts="found", modes="peaks")(old) | {"chains": old["chains"] or old["stock"]}


_TRANSLATIONS: dict[str, Callable[[Fields], Fields]] = {
    "FitState": _fit_state,
    "Settings": dict,
    "SolverSettings": dict,
    "Optimum": _taken("objective", "message", "evaluations", "failures", position="u", converged="is_converged"),
    "Peak": _taken("centre", "covariance", "log_density"),
    "Chains": _chains,
    "ChainState": _taken("log_density", position="z", generator="rng"),
    "Trace": _taken("steps", "thinning", frozen="is_frozen", most_values="_most_values", draws="_pieces"),
    "Mixing": dict,
    "StockChain": _stock_chain,
    "StockState": dict,
    "Adapter": _taken(
        *("kernel", "first_window", "effective_draws"),
        learned="_learned",
        anchors="_landmarks",
        points="_z",
        weights="_weights",
        held_out="_held_out",
        jumps="_progress",
    ),
    "Kernel": _taken("proposal", "step_sizes", move_weights="move_shares"),
    "Proposal": _proposal,
    "Basis": _taken("centre", "spread"),
    "Map": _taken("order", "mean", "log_scale", log_scale_slope="slope"),
    "GlideAdapter": _taken(
        *("kernel", "first_window", "effective_draws"),
        points="_u",
        linked="_linked",
        densities="_densities",
        acceptance="_acceptance",
    ),
    "GlideKernel": _taken(
        "emulator", "tilt", "reach", ridge="spine", ridge_step="slide", leapfrog_step="leap", correction="strictness"
    ),
    "Emulator": _taken(
        *("centre", "spread", "loadings", "mean"),
        responses="outline",
        axis="lead",
        quadratic_forms="forms",
        prior_gradient="prior",
        hidden_weights="inner",
        output_weights="outer",
    ),
    "Outline": _taken("values", "moving", "is_log"),
    "Spine": _taken("middle", "width", "curve", "knots", axis="lead", precision_roots="roots"),
}


def translate(state: Any, arrays: Any) -> Fields:
    """``state`` is that of the file's index. An object that occurs twice is there by its number the second time."""
    objects: list[Fields] = []

    def read(value: Any) -> Any:
        if isinstance(value, list):
            return [read(item) for item in value]
        if not isinstance(value, dict):
            return value
        if "dict" in value:
            return {key: read(item) for key, item in value["dict"].items()}
        if "array" in value:
            return arrays[value["array"]]
        if "generator" in value:
            (rng := np.random.default_rng(0)).bit_generator.state = value["generator"]
            return rng
        if "same" in value:
            return objects[value["same"]]
        objects.append(fields := {})
        fields.update(_TRANSLATIONS[value["class"]](read(value["attributes"])))
        return fields

    return read(state)
