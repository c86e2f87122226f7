"""Partial pooling of a parameter over the sites.

On the pooling scale a site's value is centre + spread × offset, with a standard normal offset. Each of these has a
prior of its own, which is all that PEtab can state.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import sympy as sp

from petabkit.errors import InputError, choices
from petabkit.problem.definition import INNOVATION_COLUMN
from petabkit.problem.model import operators as op
from petabkit.problem.model.formulas import symbol
from petabkit.problem.model.marks import add_mark
from petabkit.problem.priors import ScaledPrior

if TYPE_CHECKING:
    from petabkit.problem.building.extension import Extension

STANDARD_NORMAL = "normal(0, 1) in -8..8"
_SCALES = {
    "log": lambda centre, shift: centre * op.Exp(shift),
    "logit": lambda centre, shift: centre / (centre + (1 - centre) * op.Exp(-shift)),
    "linear": lambda centre, shift: centre + shift,
}
_SPREAD = 1.0
"""The scale of the half-normal prior of a spread on the log or the logit scale: sites may well differ several times."""


def half_normal(scale: float) -> str:
    return f"halfnormal(sd={scale:.6g})"


def pool(extension: Extension, name: str, scale: str | None) -> None:
    """The parameter's prior becomes that of the centre."""
    plan, editor, equations = extension.plan, extension.editor, extension.editor.equations
    if name not in plan.estimated and name not in plan.suggested:
        raise InputError(f"--pool {name} needs a prior for the centre: add --estimate '{name} ~ …'.")
    if len(plan.sites) < 2:
        raise InputError(f"--pool {name}: the data have only one site. Name the column with --series-column site=NAME.")
    if set(values := plan.values.pop(name, {})) - {None}:
        raise InputError(f"{name!r} is pooled, so it cannot be set at one site.")
    if equations.is_computed(name):
        raise InputError(f"{name!r} is computed by a rule of the model, so it cannot be estimated or set.")
    if not extension.has(name) and not any(item.has(symbol(name)) for item in extension.formulas):
        known = choices(name, [*equations.constants, *equations.states], most=30)
        raise InputError(f"{name!r} is neither in the model nor in what is observed. {known}")
    suggested = plan.suggested.pop(name, None)
    parameter = (plan.estimated.pop(name, None) or suggested or (None,))[0]
    assert parameter is not None
    density = ScaledPrior(parameter, 1).density
    scale = scale or (
        "linear" if density.lower < 0 else "logit" if density.upper == 1 and not density.of_log else "log"
    )
    if scale not in _SCALES:
        raise InputError(f"--pool {name}: there is no scale {scale!r}. {choices(scale, _SCALES)}")
    if (scale != "linear" and density.lower < 0) or (scale == "logit" and density.upper > 1):
        raise InputError(
            f"--pool {name}: on the {scale} scale its prior must be within 0..{'1' if scale == 'logit' else 'inf'}."
        )
    extension.read(symbol(name))
    if name in extension.declared:
        extension.declared.remove(name)
    label = editor.model.getElementBySId(name).getName() or name
    centre = extension.suggest(f"{name}_centre", STANDARD_NORMAL, f"{label}, centre of the sites")
    plan.suggested.pop(centre.name)
    plan.estimated.setdefault(centre.name, (replace(parameter, id=centre.name), False))
    own = equations.default(name) if name in equations.elements else sp.nan
    nominal = values.get(None, op.value_of(own) if own.is_number else math.nan)
    if math.isfinite(nominal):
        plan.values.setdefault(centre.name, {None: nominal})
    width = float(np.ptp(density.quantile([0.16, 0.84]))) / 2 if scale == "linear" else _SPREAD
    spread = extension.suggest(f"{name}_spread", half_normal(width), f"{label}, sd between the sites ({scale} scale)")
    extras = {INNOVATION_COLUMN: spread.name}
    offset = extension.suggest(f"{name}_offset", STANDARD_NORMAL, f"{label}, standardised offset", True, **extras)
    editor.start_at(name, _SCALES[scale](centre, spread * offset))
    add_mark(editor.model.getElementBySId(name), "derived")
