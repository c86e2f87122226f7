"""PEtab's scales for parameters and measurements: ``lin``, ``log`` and ``log10``."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

LOG_OF_BASE = {"lin": 0.0, "log": 1.0, "log10": math.log(10)}


def to_scale(value: Any, scale: str) -> Any:
    if scale == "lin":
        return value
    with np.errstate(divide="ignore"):
        return np.log10(value) if scale == "log10" else np.log(value)


def from_scale(value: Any, scale: str) -> Any:
    if scale == "lin":
        return value
    with np.errstate(over="ignore"):
        return np.power(10.0, value) if scale == "log10" else np.exp(value)
