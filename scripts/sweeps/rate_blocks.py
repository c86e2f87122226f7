"""Blocks that switch, bend or pulse a rate."""

from __future__ import annotations

from sweeps import conditions
from sweeps import formulas as f
from sweeps.draft import SCALES, Draft, binary
from sweeps.formulas import Formula, Values


def _tally(d: Draft, signal: Formula) -> None:
    """A state with a scale of its own, which adds up the signal."""
    unit = d.rng.choice([d.scale, d.scale, *SCALES])
    rate = d.number("gain", 0.5 * unit, 2 * unit) * signal
    d.flow(None, d.variable("tally", 0.0, unit).text, rate * (1 + d.I / d.N) if d.chance(0.5) else rate)


def apply(d: Draft, signal: Formula, brief: bool = False) -> None:
    """Lets a signal from 0 to about 1 act on the core, or be added up. A brief one is tall, with an area near 1."""
    signal = d.rule(signal) if d.chance(0.4) else signal
    if d.has_room() and d.chance(0.3):
        _tally(d, signal)
    elif brief or d.chance(0.25):
        most = (0.03 if brief else 0.003) * d.scale
        d.flow(None, d.first, d.number("imports", most / 3, most) * signal)
    elif d.chance(0.7):
        d.contacts.append(1 / (1 + d.number("effect", 0.2, 0.8) * signal))
    else:
        d.flow("I", None, d.number("isolation", 0.03, 0.1) * signal * d.I)


def _indicator(d: Draft, condition: Formula) -> Formula:
    if d.chance(0.3):
        d.note("truth as number")
        return 0.9 * condition
    return f.piecewise(1, condition, 0) if d.chance(0.6) else f.piecewise(0.1, condition, 1)


def switched(d: Draft) -> None:
    apply(d, _indicator(d, conditions.simple(d)))


def logic(d: Draft) -> None:
    apply(d, _indicator(d, conditions.compound(d)))


def seasonal(d: Draft) -> None:
    apply(d, _indicator(d, conditions.season(d)))


def weekly(d: Draft) -> None:
    apply(d, _indicator(d, conditions.weekday(d)))


def starts_on_threshold(d: Draft) -> None:
    apply(d, _indicator(d, conditions.from_start(d)))


def nested(d: Draft) -> None:
    first, second = conditions.simple(d), d.rng.choice([conditions.simple, conditions.flagged])(d)
    if d.chance(0.5):
        apply(d, f.piecewise(1, first, 0.4, second, 0))
    else:
        apply(d, f.piecewise(f.piecewise(1, second, 0.5), first, f.piecewise(0, conditions.dated(d), 0.2)))


def narrow_window(d: Draft) -> None:
    width = d.switch(d.among("width", 0.01, 0.03125, 0.1, 0.25))
    apply(d, f.piecewise(1 / width, conditions.window(d, width), 0), brief=True)


def staircase(d: Draft) -> None:
    """Rounding as a number. With a date taken off, it is of negative numbers too."""
    period, date = d.period(), d.date()
    time, exact = d.time(period, date)
    way = d.pick("floor", "ceil", "quotient", "rem", "%")
    if way in ("rem", "%"):
        signal = (1 + f.remainder(time - date, period, percent=way == "%") / period) / 2
    else:
        steps = f.quotient(time - date, period) if way == "quotient" else f.rounded(way, (time - date) / period)
        signal = 0.6 + steps * period / 80
    apply(d, signal.switching(conditions.repeats(d, period, lambda v: [v[date.text]]), exact))


def ramp(d: Draft) -> None:
    date, length = d.date(), d.switch(d.number("length", 2, 10))
    time, exact = d.time(date)
    part = (time - date) / length
    if d.pick("min and max", "abs") == "abs":
        signal = f.call("abs", part) / (1 + f.call("abs", part))
    else:
        signal = f.call("min", 1, f.call("max", 0, part))
    apply(d, signal.switching(lambda v: [v[date.text], v[date.text] + v[length.text]], exact))


def _pulse(d: Draft, shape: str) -> None:
    date, width = d.date(zero=False), d.switch(d.number("width", 0.01, 0.15))
    x = (d.time()[0] - date) / width
    if shape == "gaussian":
        signal, marks = f.call("exp", -0.5 * f.square(x)) / 2.5, [-9, -4, 0, 4, 9]
    elif shape == "triangular":
        signal, marks = f.call("max", 0, 1 - f.call("abs", x)), [-1, 0, 1]
    elif d.chance(0.5):
        signal, marks = (f.call("tanh", 2 * x) - f.call("tanh", 2 * (x - 2))) / 4, [-9, -2, 1, 4, 11]
    else:
        signal, marks = 0.5 / (1 + f.call("exp", -4 * x)) / (1 + f.call("exp", 4 * (x - 2))), [-9, -2, 1, 4, 11]

    def times(values: Values) -> list[float]:
        return [values[date.text] + mark * values[width.text] for mark in marks]

    apply(d, (signal / width).switching(times, binary(date, width)), brief=True)


def gaussian_pulse(d: Draft) -> None:
    _pulse(d, "gaussian")


def triangular_pulse(d: Draft) -> None:
    _pulse(d, "triangular")


def sigmoid_pulse(d: Draft) -> None:
    _pulse(d, "sigmoid")


def undefined_branch(d: Draft) -> None:
    """The branch that is not taken divides by 0: at the start, and throughout if nobody is infected."""
    d.specials[d.seeded] = [0.0]
    some = f.compare_states(d.I, d.pick(">", "!="), 0.0, 1e-3 * d.scale)
    level = d.level(start=False)
    # The reference enters the branch at I = 0 when I is about to rise, so it is given the limit there.
    if d.chance(0.5):
        share = f.written_as(1 / (1 + level / d.I), d.I / (d.I + level))
    else:
        ratio = level * f.call("tanh", d.I / level) / d.I
        share = f.written_as(ratio, f.piecewise(ratio, d.I, 1))
    apply(d, f.piecewise(share, some, 0))


def used_up(d: Draft) -> None:
    """Vaccination goes on until no susceptible is left or, where the core has none, no dose."""
    name = "S" if "S" in d.compartments else d.variable("doses", d.N, d.scale).text
    rate = d.switch(d.number("vaccination", 0.05 * d.scale, 0.12 * d.scale))
    going = f.compare_states(f.symbol(name), ">", 0.0, 0.1 * d.scale)
    going = f.both(going, conditions.dated(d, ">", ">=")) if d.chance(0.4) else going
    d.flow(name, "R" if "R" in d.compartments else None, f.piecewise(rate, going, 0))
    if name != "S":
        d.contacts.append(0.6 + 0.4 * f.symbol(name) / d.N)


def rests_on_threshold(d: Draft) -> None:
    """A reserve sits on its threshold until a date, and then leaves it at first or second order."""
    if not d.has_room():
        return switched(d)
    date, full = d.date(), d.number("full", 0.5 * d.scale, 2 * d.scale)
    reserve = d.variable("reserve", full, d.scale)
    speed = d.rng.choice([0.02, -0.02]) * d.N * (1 if d.chance(0.5) else (f.TIME - date) / 20)
    opened = f.compare(f.TIME, d.pick(">", ">="), date).switching(lambda v: [v[date.text]], binary(date))
    d.flow(None, reserve.text, f.piecewise(speed, opened, 0))
    return apply(d, _indicator(d, f.compare_states(reserve, d.pick(*f.COMPARISONS), full, 0.01 * d.scale)))


def sliding(d: Draft) -> None:
    """Measures that are strong enough to hold prevalence at their threshold."""
    over = f.compare_states(d.I, d.pick(">", ">="), d.level(), 0.05 * d.scale)
    if d.first == "I" and d.chance(0.6):
        d.contacts.append(f.piecewise(d.number("low", 0.03, 0.12), over, 1))
    else:
        d.flow("I", None, f.piecewise(d.number("isolation", 0.8, 1.2), over, 0) * d.I)


def capacity(d: Draft) -> None:
    """``min`` of a state: no more are treated than there are beds."""
    beds = d.level()
    treated = f.piecewise(d.I, f.compare_states(d.I, "<", beds, 0.05 * d.scale), beds)
    d.flow("I", None, d.number("treatment", 0.03, 0.1) * f.written_as(f.call("min", d.I, beds), treated))


BLOCKS = (
    switched,
    logic,
    seasonal,
    weekly,
    starts_on_threshold,
    nested,
    narrow_window,
    staircase,
    ramp,
    gaussian_pulse,
    triangular_pulse,
    sigmoid_pulse,
    undefined_branch,
    used_up,
    rests_on_threshold,
    sliding,
    capacity,
)
