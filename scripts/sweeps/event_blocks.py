"""Blocks of events."""

from __future__ import annotations

from dataclasses import replace

from sweeps import conditions
from sweeps import formulas as f
from sweeps.draft import Draft, binary
from sweeps.formulas import Formula, Term


def _counter(d: Draft) -> dict[str, Term]:
    count = d.variable("count", 0.0)
    return {count.text: count + 1}


def _contact(d: Draft) -> Formula:
    d.contacts.append(contact := d.variable("contact", 1.0))
    return contact


def _action(d: Draft) -> dict[str, Term]:
    """Something that shows each firing, and when it was."""
    way = d.rng.choice(["import", "cull", "contact", "record"])
    if way == "import":
        return {d.first: f.symbol(d.first) + d.number("arrivals", 0.005 * d.scale, 0.02 * d.scale)}
    if way == "cull":
        name = d.rng.choice(d.compartments)
        return {name: f.symbol(name) * d.number("kept", 0.6, 0.9)}
    if way == "contact":
        contact = _contact(d)
        return {contact.text: contact * d.number("kept", 0.7, 0.9)}
    record = d.variable("record", 0.0)
    return {record.text: record + 1 + f.TIME / 10 + d.I / d.N}


def triggered(d: Draft) -> None:
    trigger = conditions.any_condition(d)
    d.event(trigger, _action(d))


def instant(d: Draft) -> None:
    """A trigger that is true, or false, for an instant only."""
    d.event(d.rng.choice([conditions.dated, conditions.prevalence])(d, "==", "==", "!="), _action(d))


def periodic_event(d: Draft) -> None:
    d.event(d.rng.choice([conditions.season, conditions.weekday])(d), _action(d))


def gated(d: Draft) -> None:
    when = d.rng.choice([conditions.dated, conditions.prevalence])(d, ">", ">=")
    d.event(f.both(conditions.flagged(d), when), _action(d))


def lockdown(d: Draft) -> None:
    """It turns prevalence round at the threshold. A lower one may lift it again."""
    contact, level = _contact(d), d.level()
    d.event(
        f.compare_states(d.I, d.pick(">", ">="), level, 0.05 * d.scale), {contact.text: d.number("low", 0.05, 0.15)}
    )
    if d.chance(0.6):
        d.event(f.compare_states(d.I, d.pick("<", "<="), level * 0.6, 0.03 * d.scale), {contact.text: 1.0})


def reverses_itself(d: Draft) -> None:
    trigger = f.compare_states(d.I, d.pick(">", ">="), d.level(), 0.05 * d.scale)
    d.event(trigger, {"I": d.I * d.number("kept", 0.2, 0.5)} | _counter(d))


def reset(d: Draft) -> None:
    """A state that is emptied whenever it is full."""
    if not d.has_room():
        return reverses_itself(d)
    load = d.variable("load", 0.0)
    d.flow(None, load.text, 1 + 5 * d.I / d.N if d.chance(0.6) else f.formula(1))
    trigger = f.compare_states(load, d.pick(">", ">=", "=="), d.switch(d.number("full", 5, 12)), 8.0)
    return d.event(trigger, {load.text: 0.0} | _action(d))


def rescheduled(d: Draft) -> None:
    """An event that moves its own date on."""
    date, period = d.date(), d.period()
    due = d.variable("due", date)
    times = conditions.repeats(d, period, lambda v: [v[date.text]])
    trigger = f.compare(f.TIME, d.pick(">", ">="), due).switching(times, binary(date, period))
    d.event(trigger, {due.text: due + period} | _action(d))


def coinciding(d: Draft) -> None:
    """Two events whose order matters. They share a trigger, or have dates that are sometimes the same."""
    if d.chance(0.6):
        triggers = [d.rng.choice([conditions.dated, conditions.prevalence])(d, ">", ">=", "==")] * 2
    else:
        sign, dates = d.pick(">", ">="), [d.date(), d.date()]
        if dates[0] != dates[1]:
            first, second = sorted((date.text for date in dates), key=list(d.specials).index)
            d.specials[second], d.model.parameters[second] = [first], d.model.parameters[first]
        triggers = [
            f.compare(f.TIME, sign, date).switching(lambda v, name=date.text: [v[name]], binary(date)) for date in dates
        ]
    contact, priorities = _contact(d), d.rng.sample(range(10 * len(d.model.events), 10 * len(d.model.events) + 9), 2)
    d.event(triggers[0], {contact.text: contact * 0.6}, priorities[0])
    d.event(triggers[1], {contact.text: (contact + 0.5) / 2}, priorities[1])
    last = d.model.events[-2 if priorities[0] < priorities[1] else -1]
    d.note(f"fromTrigger {last.from_trigger}".lower())


def cascade(d: Draft) -> None:
    """One event sets off a second, which sets off a third and makes both ready again."""
    stage = d.variable("stage", 0.0)
    d.event(conditions.simple(d), {stage.text: 1.0})
    d.event(f.compare(stage, d.pick("==", ">="), 1), {stage.text: 2.0})
    d.event(f.compare(stage, ">", 1), {stage.text: 0.0} | _action(d))


def true_at_start(d: Draft) -> None:
    """The same trigger, taken to have been true before the start and taken to have been false."""
    if d.chance(0.5):
        trigger = f.compare(f.TIME, d.pick(">=", ">", "<=", "=="), 0)
    elif d.chance(0.5):
        trigger = f.compare_states(d.I, d.pick("<", "<="), d.level(), 0.05 * d.scale)
    else:
        trigger = conditions.from_start(d)
    actions = [_action(d), _counter(d)]
    for before, action in zip(d.rng.sample([True, False], 2), actions, strict=True):
        d.event(trigger, action)
        d.model.events[-1] = replace(d.model.events[-1], true_before=before)


BLOCKS = (
    triggered,
    instant,
    periodic_event,
    gated,
    lockdown,
    reverses_itself,
    reset,
    rescheduled,
    coinciding,
    cascade,
    true_at_start,
)
