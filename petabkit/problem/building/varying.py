"""Parameters that change with time: steps, a random walk on the log, and covariates. Each acts on what came before."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import sympy as sp

from petabkit.errors import Fault, InputError, choices, warn
from petabkit.problem.building.extension import Extension
from petabkit.problem.building.plan import Moment, checked_formula, slug
from petabkit.problem.building.pooling import STANDARD_NORMAL, half_normal
from petabkit.problem.definition import INNOVATION_COLUMN
from petabkit.problem.model import operators as op
from petabkit.problem.model.formulas import IDENTIFIER, TIME, names_in, parse, symbol
from petabkit.problem.model.lookups import table_in_time
from petabkit.problem.model.windows import Window
from petabkit.tables.write import format_number

_FACTOR = "lognormal(0, 1)"  # of a step: within a factor of seven either way, with 95%
_WALK_SD = 0.3  # the scale of its half-normal prior: transmission seldom doubles in one step
_MOST_STEPS, _MANY_STEPS = 400, 80  # of a walk, over all sites; each is a parameter
_MOST_ROWS = 2000  # of a covariate at one site; more pieces exceed the size of one formula
BETWEEN = ("steps", "linear")


def _span(extension: Extension, fitted: bool, site: str = "") -> tuple[float, float]:
    """From where the first row begins to where the last ends, at one site or at all."""
    rows = pd.concat([item.rows for item in extension.plan.streams])
    rows = rows[rows["site"].str.casefold().isin([site.casefold(), ""])] if site else rows
    rows = rows[~rows["held_out"]] if fitted and not rows["held_out"].all() else rows
    starts = rows["time"] - (rows["length"].fillna(0) if "length" in rows else 0)
    return float(starts.min()), float(rows["time"].max())


def _formula(extension: Extension, text: str | float, name: str, meanings: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    """In it the parameter's id stands for what it would be otherwise."""
    formula = parse(checked_formula(text))
    if formula.has(Window):
        raise InputError(f"{text!r}: a parameter cannot depend on a sum over an interval.")
    return extension.read(formula.xreplace(meanings))


def _check_baseline(extension: Extension, name: str, course: sp.Expr, advice: str) -> None:
    if not course.has(symbol(name)):
        if name in extension.plan.estimated or name in extension.plan.values:
            raise InputError(f"{name!r} is estimated or set, but what it changes to does not read it. {advice}")
        if name in extension.declared:
            extension.declared.remove(name)


@dataclass(frozen=True)
class Steps:
    name: str
    at: Sequence[Moment]
    values: Sequence[str | float] | None

    def __call__(self, extension: Extension) -> None:
        name, plan, what = self.name, extension.plan, f"--steps {self.name}"
        if not self.at or (self.values is not None and len(self.values) != len(self.at)):
            raise InputError(f"{what}: give at least one date, and one value for each date or none at all.")
        before, last = extension.course(name, what), _span(extension, False)[1]
        is_name = [isinstance(item, str) and bool(IDENTIFIER.fullmatch(item)) for item in self.at]
        pairs = zip(self.at, is_name, strict=True)
        knots = [extension.read(symbol(str(x))) if named else op.number(plan.time_of(x, what)) for x, named in pairs]
        given = [float(knot) for knot in knots if knot.is_number]
        for earlier, later in itertools.pairwise([0.0, *given]):
            if later <= earlier:
                raise InputError(f"{what}: {plan.shown(later)} is not after {plan.shown(earlier)}. Give them in order.")
        if given and given[-1] > last and self.values is None:
            warn(f"{what}: the data end before {plan.shown(given[-1])}, so that step rests on its prior alone.")
        if self.values is None:
            labels = [
                str(x) if named else plan.shown(float(knot))
                for x, named, knot in zip(self.at, is_name, knots, strict=True)
            ]
            factors = [
                extension.suggest(f"{name}_factor_{number}", _FACTOR, f"Factor on {name} from {label}")
                for number, label in enumerate(labels, 1)
            ]
            factor = extension.editor.rule(f"{name}_factor", table_in_time([sp.S.One, *factors], knots))
            extension.courses[name] = before * symbol(factor)
        else:
            values = [_formula(extension, item, name, {symbol(name): before}) for item in self.values]
            extension.courses[name] = table_in_time([before, *values], knots)


@dataclass(frozen=True)
class Walk:
    name: str
    every: float
    start: Moment | None
    shared: bool

    def __call__(self, extension: Extension) -> None:
        name, plan, editor, what = self.name, extension.plan, extension.editor, f"--walk {self.name}"
        before, (first, last) = extension.course(name, what), _span(extension, True)
        begin = first + self.every if self.start is None else plan.time_of(self.start, what)
        count = math.ceil((last - begin) / self.every - 1e-9)
        total = count * (1 if self.shared else len(plan.sites))
        if count < 1 or begin <= 0:
            raise InputError(
                f"{what}: its first step, at {plan.shown(begin)}, must be after time 0 and before the data end."
            )
        if total > _MOST_STEPS:
            raise InputError(
                f"{what}: that makes {total:,} steps to estimate, and the limit is {_MOST_STEPS}. Take longer ones."
            )
        if total > _MANY_STEPS:
            warn(
                f"{what}: each of its {total} steps is a parameter, so the fit will be slow. Longer steps are quicker."
            )
        knots = [op.number(round(begin + self.every * number, 9)) for number in range(count)]
        spread = extension.suggest(f"{name}_walk_sd", half_normal(_WALK_SD), f"Sd of a step of ln {name}")
        levels, extras = [sp.S.Zero], {INNOVATION_COLUMN: spread.name}
        for number, knot in enumerate(knots, 1):
            label = f"Standardised step of {name} at {plan.shown(float(knot))}"
            step = extension.suggest(f"{name}_step_{number}", STANDARD_NORMAL, label, not self.shared, **extras)
            levels.append(symbol(editor.constant(f"{name}_level_{number}", levels[-1] + step)))
        walk = {"every": format_number(self.every), "next": format_number(begin + self.every * count)}
        path = editor.rule(f"{name}_walk", table_in_time(levels, knots), table={}, walk=walk)
        extension.courses[name] = before * op.Exp(spread * symbol(path))


@dataclass(frozen=True)
class Covariate:
    """``rows`` have a ``site``, a ``time`` and a ``value``."""

    name: str
    rows: pd.DataFrame
    column: str
    formula: str | None
    between: str

    def __call__(self, extension: Extension) -> None:
        name, plan, editor = self.name, extension.plan, extension.editor
        before = extension.course(name, f"--covariate {name}")
        words = [item for item in (self.column, "x") if item not in editor.equations.ids and IDENTIFIER.fullmatch(item)]
        word = next((item for item in words if item in names_in(parse(self.formula or item))), None)
        if word is None and self.formula:
            how = (
                f"as {' or '.join(words)}"
                if words
                else "but its header and x are both ids of the model. Rename the column"
            )
            raise InputError(f"--covariate {name}: the formula {self.formula!r} must read the column, {how}.")
        word = word or "covariate"
        by_site = {str(key): part for key, part in self.rows.groupby(self.rows["site"].str.casefold(), sort=False)}
        if len(by_site) == 1 and "" in (*by_site, *plan.sites):
            value = self._table(extension, next(iter(by_site.values())), "")
        else:
            for site in (site for site in plan.sites if site.casefold() not in by_site):
                wanted = (
                    f"there are no rows for {site!r}."
                    if site
                    else "it has several sites, but the data have none. Choose one with --where."
                )
                raise InputError(
                    Fault(f"{wanted} {choices(site, self.rows['site'].unique())}", self.rows.attrs["source"])
                )
            tables = [self._table(extension, by_site[site.casefold()], site) for site in plan.sites]
            number = symbol(editor.constant("site_number", 1.0))
            plan.values[number.name] = {site: float(index) for index, site in enumerate(plan.sites, 1)}
            pieces = ((table, op.Less(number, index + 1.5)) for index, table in enumerate(tables[:-1]))
            value = op.Choose(*itertools.chain.from_iterable(pieces), tables[-1])
        course = _formula(extension, self.formula or word, name, {symbol(name): before, symbol(word): value})
        advice = f"Give the covariate a formula, such as '{name} * {word}' or '{name} * exp(effect * {word})'."
        if name in extension.courses and not course.has(before):
            raise InputError(f"--covariate {name} would undo its other changes with time. {advice}")
        _check_baseline(extension, name, course, advice)
        extension.courses[name] = course

    def _table(self, extension: Extension, rows: pd.DataFrame, site: str) -> sp.Expr:
        """The row that holds at time 0 is the first that matters. As steps, the last lasts as long as the usual one."""
        plan, source, of_site = extension.plan, self.rows.attrs["source"], f" of {site}" if site else ""
        times, values = rows["time"].to_numpy(), rows["value"].to_numpy()
        usual = float(np.median(np.diff(times))) if len(times) > 1 else 0.0
        until, (first, last) = times[-1] + usual * (self.between == "steps"), _span(extension, False, site)
        is_observed = self.between == "steps" and any(item.has(symbol(self.name)) for item in extension.formulas)
        if until < last or (until == last and is_observed and usual):  # a row at that time would read the next value
            message = (
                f"{self.column}{of_site} ends at {plan.shown(times[-1])}, but the data go on to {plan.shown(last)}."
            )
            raise InputError(Fault(message, source, int(rows.index[-1])))
        if times[0] > first + usual:
            message = f"{self.column}{of_site} begins at {plan.shown(times[0])}, after the data do."
            raise InputError(Fault(f"{message} Add a row for the start.", source, int(rows.index[0])))
        if times[0] > usual:
            message = f"{self.column}{of_site} begins at {plan.shown(times[0])}; its first value is used before that."
            warn(Fault(message, source))
        skipped = max(int(np.searchsorted(times, 0.0, "right")) - 1, 0)
        times, values = times[skipped:].tolist(), values[skipped:].tolist()
        if len(times) > _MOST_ROWS:
            raise InputError(
                Fault(f"{self.column}{of_site} has {len(times):,} rows, and the limit is {_MOST_ROWS:,}.", source)
            )
        pieces, knots = list(map(sp.Float, values)), times[1:]
        if self.between == "linear":
            slopes = (np.diff(values) / np.diff(times)).tolist()
            lines = [
                value - slope * time + slope * TIME for value, slope, time in zip(values, slopes, times, strict=False)
            ]
            pieces, knots = [pieces[0], *lines, pieces[-1]], times
        mark = {"between": self.between, "until": format_number(until), "column": self.column, "site": site}
        table = table_in_time(pieces, list(map(op.number, knots)))
        return symbol(extension.editor.rule(f"covariate_{slug(self.column) or self.name}", table, table=mark))
