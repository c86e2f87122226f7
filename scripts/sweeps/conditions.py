"""Conditions in time, in states and in flags, for rates, rules and triggers alike."""

from __future__ import annotations

import math
from collections.abc import Callable

from sweeps import formulas as f
from sweeps.draft import Draft, binary
from sweeps.formulas import Formula, Values

ORDERS = ("<", "<=", ">", ">=")


def repeats(d: Draft, period: Formula, phases: Callable[[Values], list[float]]) -> Callable[[Values], list[float]]:
    """The times that lie at each phase of each period."""

    def times(values: Values) -> list[float]:
        length = values[period.text]
        reach = math.ceil(d.model.until / length) + 1
        return [turn * length + phase for turn in range(-reach, reach) for phase in phases(values)]

    return times


def dated(d: Draft, *signs: str) -> Formula:
    date = d.date()
    time, exact = d.time(date)
    sides = (time, date) if d.chance(0.8) else (date, time)
    return f.compare(sides[0], d.pick(*signs or f.COMPARISONS), sides[1]).switching(lambda v: [v[date.text]], exact)


def window(d: Draft, width: Formula | None = None) -> Formula:
    start, width = d.date(), width or d.switch(d.number("width", 1, 8, [0.0, 2.0]))
    time, exact = d.time(start, width)
    if d.pick("window", "window", "window by abs") == "window":
        inside = f.both(f.compare(time, d.pick(">", ">="), start), f.compare(time, d.pick("<", "<="), start + width))
    else:
        inside = f.compare(f.call("abs", time - start - width / 2), d.pick("<", "<="), width / 2)
    return inside.switching(lambda v: [v[start.text], v[start.text] + v[width.text]], exact)


def season(d: Draft) -> Formula:
    """At level 0 the sine starts on its threshold."""
    period, level, wave = d.period(), d.switch(d.among("height", 0.0, 0.0, 0.5, -0.3, 0.98)), d.pick("sin", "cos")

    def phases(values: Values) -> list[float]:
        angle = math.asin(values[level.text])
        angles = [angle, math.pi - angle] if wave == "sin" else [math.pi / 2 - angle, angle - math.pi / 2]
        return [item / math.tau * values[period.text] for item in angles]

    condition = f.compare(f.call(wave, 2 * f.PI * d.time()[0] / period), d.pick(*ORDERS), level)
    return condition.switching(repeats(d, period, phases), lambda values: False)


def day_of(d: Draft, time: Formula, period: Formula) -> Formula:
    """The time since the period began, in one of the ways in which people write it."""
    way = d.pick("rem", "%", "floor", "ceil", "quotient")
    if way in ("rem", "%"):
        return f.remainder(time, period, percent=way == "%")
    if way == "ceil":
        return time - period * (f.rounded("ceil", time / period) - 1)
    return time - period * (f.quotient(time, period) if way == "quotient" else f.rounded("floor", time / period))


def weekday(d: Draft) -> Formula:
    period, days = d.period(), d.switch(d.among("days", 1.0, 2.0, 2.5, 3.1, 0.125))
    time, exact = d.time(period, days)
    condition = f.compare(day_of(d, time, period), d.pick(*ORDERS), days)
    return condition.switching(repeats(d, period, lambda v: [0.0, v[days.text]]), exact)


def nth_week(d: Draft) -> Formula:
    period = d.period()
    week = f.quotient(f.TIME, period) if d.pick("quotient", "floor") == "quotient" else None
    week = week or f.rounded("floor", f.TIME / period)
    if d.chance(0.5):
        d.note("number as truth")
        condition = f.remainder(week, 2, percent=d.pick("rem", "%") == "%")
        condition = f.written_as(condition, f.compare(condition, "!=", 0))
    else:
        condition = f.compare(week, d.pick("==", "!="), d.among("week", 0.0, 1.0, 2.0))
    return condition.switching(repeats(d, period, lambda v: [0.0]), binary(period))


def prevalence(d: Draft, *signs: str) -> Formula:
    sign, size = d.pick(*signs or f.COMPARISONS), 0.05 * d.scale
    way = d.pick("state threshold", "state threshold", "proportion threshold", "moving threshold")
    if way == "state threshold":
        return f.compare_states(d.I, sign, d.level(), size)
    if way == "proportion threshold":
        return f.compare_states(d.I / d.N, sign, d.switch(d.number("proportion", 0.025, 0.09)), 0.05)
    level = d.level(start=False)
    moving = level * (1 + f.TIME / 50) if "R" not in d.compartments else level + 0.2 * f.symbol("R")
    return f.compare_states(d.I, sign, moving, size, constant=False)


def from_start(d: Draft) -> Formula:
    """A compartment against its own initial value."""
    name = d.rng.choice([name for name in d.compartments if name != "S"] + ["R"] * 2 * ("R" in d.compartments))
    d.note("leaves at second order" if (name, d.core) == ("R", "SEIR") else "leaves at first order")
    return f.compare_states(f.symbol(name), d.pick(*f.COMPARISONS), d.model.initial[name], 0.01 * d.scale)


def flagged(d: Draft) -> Formula:
    flag = d.flag()
    if d.chance(0.5):
        return f.compare(flag, d.pick(*f.COMPARISONS), d.rng.choice([0, 1]))
    d.note("number as truth")
    number = d.rng.choice([flag, flag - 1, flag * 2])
    return f.written_as(number, f.compare(number, "!=", 0))


def simple(d: Draft) -> Formula:
    return d.rng.choice([dated, dated, window, season, weekday, nth_week, prevalence, prevalence, from_start])(d)


def compound(d: Draft) -> Formula:
    first, second = simple(d), flagged(d) if d.chance(0.3) else simple(d)
    if d.chance(0.4):
        d.note("not")
        second = f.negated(second)
    return {"and": f.both, "or": f.either, "xor": f.one_of}[d.pick("and", "or", "xor")](first, second)


def any_condition(d: Draft) -> Formula:
    return compound(d) if d.chance(0.3) else simple(d)
