"""How events become reports: a delay, a reporting fraction and a day-of-week effect."""

from __future__ import annotations

import calendar
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd
import sympy as sp

from petabkit.errors import Fault, InputError
from petabkit.files import PathLike
from petabkit.problem.building.extension import Extension
from petabkit.problem.building.plan import Plan, checked_formula, slug
from petabkit.problem.building.prior_lines import parse_prior_line
from petabkit.problem.model.formulas import NUMBER, TIME, parse, symbol, unused_id
from petabkit.problem.model.windows import Incidence, TimeIntegral, has_window, replace_windows
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions, RoleTable
from petabkit.tables.write import format_number

DelaySpec: TypeAlias = str | PathLike | Sequence[float] | pd.DataFrame
_FAMILY = re.compile(r"\s*(gamma|log-?normal)\s*\((.*)\)\s*", re.IGNORECASE | re.DOTALL)
_USAGE = "write it like 'gamma(mean=5, sd=2)' or 'lognormal(mean=delay, sd=2)', or give probabilities or their file."
_DELAY_ROLES = {
    "delay": ("delay", "day", "days", "lag", "time", "t"),
    "probability": ("probability", "prob", "p", "pmf", "proportion", "fraction", "share", "weight", "value"),
}
_ROUNDING = 0.0051
"""Probabilities that add up to within so much of 1 were rounded, and are scaled."""
_MOST_DELAYS = 400
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_REFERENCE = calendar.WEDNESDAY
"""The other days are estimated against this one, on which hardly any register is closed."""
_WEEKDAY = "lognormal(0, 1)"


def with_delay(formula: str, delay: DelaySpec, options: ReadOptions | None) -> str:
    """Each incidence and integral of the formula, as it is reported."""
    if not has_window(formula):
        raise InputError(f"--series-delay has nothing to act on: {formula!r} has no incidence(…) or integral(…).")
    if isinstance(delay, str) and (match := _FAMILY.fullmatch(delay)):
        named = dict(re.findall(r"(?:^|,)\s*(\w+)\s*=(?!=)(.*?)(?=,\s*\w+\s*=(?!=)|$)", match[2], re.DOTALL))
        if set(named) != {"mean", "sd"}:
            raise InputError(f"--series-delay {delay!r}: name its mean and its sd; {_USAGE}")
        word = f"{match[1].lower().replace('-', '')}_delayed"
        pattern = f"{word}({{0}}, {checked_formula(named['mean'])}, {checked_formula(named['sd'])})"
    else:
        terms = (
            f"{format_number(chance)} * " + (f"delayed({{0}}, {format_number(lag)})" if lag else "{0}")
            for lag, chance in _probabilities(delay, options)
            if chance
        )
        pattern = f"({' + '.join(terms)})"

    def delayed(text: str) -> str:
        if not isinstance(parse(text), Incidence | TimeIntegral):
            raise InputError(f"--series-delay cannot act on {text}.")
        return pattern.format(text)

    return checked_formula(replace_windows(formula, delayed))


def _probabilities(delay: DelaySpec, options: ReadOptions | None) -> list[tuple[float, float]]:
    """Each delay with its probability. Without their own column, the delays are 0, 1, 2 and so on."""
    if isinstance(delay, str) and all(NUMBER.fullmatch(item.strip()) for item in delay.split(",")):
        delay = [float(item) for item in delay.split(",")]
    if isinstance(delay, str) and "(" in delay and not Path(delay).is_file():
        raise InputError(f"--series-delay {delay!r}: {_USAGE}")
    if isinstance(delay, Sequence) and not isinstance(delay, str):
        source, lags, chances = "--series-delay", list(map(float, range(len(delay)))), list(map(float, delay))
        if not all(chance >= 0 for chance in chances):
            raise InputError(f"{source}: a probability cannot be below 0.")
    else:
        source, lags, chances = _delay_table(delay, options)
    if not abs((total := math.fsum(chances)) - 1) < _ROUNDING:
        hint = (
            " For a fixed delay of 3, give 0,0,0,1."
            if len(chances) == 1
            else " Cases that are never reported belong in the reporting fraction."
        )
        raise InputError(Fault(f"the probabilities of the delay add up to {total:.6g}, not to 1.{hint}", source))
    if len(chances) > _MOST_DELAYS:
        raise InputError(Fault(f"there are {len(chances):,} delays, and the limit is {_MOST_DELAYS}.", source))
    return [(lag, float(f"{chance / total:.15g}")) for lag, chance in zip(lags, chances, strict=True)]


def _delay_table(source: TableSource, options: ReadOptions | None) -> tuple[str, list[float], list[float]]:
    table = RoleTable(
        source, _DELAY_ROLES, options and ReadOptions({}, None, options.encoding, options.decimal), prefix=""
    )
    chances = columns.numbers(table.table, table["probability"], least=0.0)
    lags = columns.numbers(table.table, table["delay"], least=0.0)
    if (repeats := lags.duplicated()).any():
        raise InputError(
            table.table.fault("this delay is in the table already.", int(repeats.idxmax()), table["delay"])
        )
    table.tell_notes()
    return table.table.source, lags.tolist(), chances.tolist()


def with_fraction(formula: str, fraction: str | float) -> str:
    text = checked_formula(fraction)
    if (value := parse(text)).is_number and not 0 < value <= 1:
        raise InputError(f"--series-reporting is a fraction above 0 and up to 1, not {text}.")
    return f"{text if value.is_Atom else f'({text})'} * ({formula})"


def _only_on(day: int) -> sp.Expr:
    """1 on this day of each week and 0 on the six others: Fejér's kernel. Not every tool has a remainder or a
    ``piecewise`` for observables, and each has a cosine."""
    wave = sp.cos(2 * math.pi / 7 * (TIME - day))
    return ((((8 * wave + 4) * wave - 4) * wave - 1) / 7) ** 2


@dataclass(frozen=True)
class _Weekdays:
    """``ratios`` are the ids of each day's reports against the reference day's, from Monday on, which is the time
    ``monday``. ``effect`` is the id of the factor at each time, whose mean over a week is 1."""

    series: str
    days: Sequence[str]
    ratios: Sequence[str]
    effect: str
    monday: int

    def __call__(self, extension: Extension) -> None:
        editor, terms = extension.editor, []
        ratios = [extension.read(symbol(name)) if name else sp.S.One for name in self.ratios]
        for number, (day, ratio) in enumerate(zip(self.days, ratios, strict=True)):
            if ratio.is_Symbol:
                editor.model.getParameter(ratio.name).setName(f"{self.series}, {day} against {self.days[_REFERENCE]}")
            wanted, label = f"{self.effect}_{slug(day).lower()}", f"{self.series}, factor on {day}"
            factor = editor.constant(wanted, 7 * ratio / sp.Add(*ratios), label, derived={})
            terms.append(symbol(factor) * _only_on((self.monday + number) % 7))
        editor.declare(self.effect, f"{self.series}, day-of-week effect")
        editor.compute(self.effect, sp.Add(*terms))


def with_weekdays(formula: str, plan: Plan, key: str, name: str, rows: pd.DataFrame) -> str:
    """Without an origin the days are the times modulo 7."""
    is_day = (rows["time"] % 1 == 0) & (rows.get("length", 1) == 1)
    if not is_day.all():
        message = "--series-weekday is for daily rows, but this one is not of a single whole day."
        raise InputError(Fault(message, rows.attrs["source"], int(is_day.idxmin())))
    if (rows["time"] % 7).nunique() < 2:
        raise InputError(
            Fault("--series-weekday has nothing to act on: all rows are of one weekday.", rows.attrs["source"])
        )
    days = _DAYS if plan.origin else tuple(f"day {number}" for number in range(7))
    ids = [f"{key}_{slug(day).lower()}" for day in days]
    ratios = ["" if number == _REFERENCE else unused_id(item, plan.taken) for number, item in enumerate(ids)]
    plan.suggested |= {item: (parse_prior_line(f"{item} ~ {_WEEKDAY}"), False) for item in ratios if item}
    effect = unused_id(f"{key}_weekday", plan.taken)
    plan.additions.append(_Weekdays(name, days, ratios, effect, -plan.origin.weekday() if plan.origin else 0))
    return f"{effect} * ({formula})"
