"""A small model, and its text in Antimony."""

from __future__ import annotations

from dataclasses import dataclass, field

from sweeps.formulas import Formula, Term, formula


@dataclass(frozen=True, eq=False)
class Event:
    trigger: Formula
    changes: dict[str, Term]
    priority: int | None = None
    from_trigger: bool = True
    """Whether the new values are computed when it is triggered, not when its turn comes."""
    true_before: bool = True
    """The trigger's value before time 0."""

    @property
    def reads(self) -> frozenset[str]:
        return frozenset().union(*(formula(value).names for value in self.changes.values()))


@dataclass
class Model:
    until: float
    parameters: dict[str, float] = field(default_factory=dict)
    initial: dict[str, Term] = field(default_factory=dict)
    """Of the states, and of the variables that only events change."""
    flows: list[tuple[str | None, str | None, Formula]] = field(default_factory=list)
    """From, to and the rate."""
    rules: dict[str, Formula] = field(default_factory=dict)
    events: list[Event] = field(default_factory=list)
    units: dict[str, float] = field(default_factory=dict)
    """The order of size of each variable that is not near 1."""
    reactions: bool = False
    """Whether flows are written as reactions, not as rate rules."""

    @property
    def variables(self) -> list[str]:
        return [*self.initial, *self.rules]

    @property
    def states(self) -> list[str]:
        return [name for name in self.initial if any(name in flow[:2] for flow in self.flows)]

    def rate(self, name: str) -> Formula:
        terms = [rate if to == name else -1 * rate for source, to, rate in self.flows if name in (source, to)]
        return sum(terms[1:], terms[0]) if terms else formula(0.0)

    def antimony(self) -> str:
        if self.reactions:
            lines = [f"species {', '.join(self.states)}"]
            lines += [f"{source or ''} -> {to or ''}; {rate.text}".strip() for source, to, rate in self.flows]
        else:
            lines = [f"{name}' = {self.rate(name).text}" for name in self.states]
        lines += [f"{name} := {rule.text}" for name, rule in self.rules.items()]
        lines += [f"event{number}: {_event_text(event)}" for number, event in enumerate(self.events, 1)]
        lines += [f"{name} = {formula(value).text}" for name, value in self.initial.items()]
        lines += [f"{name} = {value!r}" for name, value in self.parameters.items()]
        return "\n".join(lines) + "\n"

    def sbml(self) -> str:
        import antimony

        antimony.clearPreviousLoads()
        if antimony.loadAntimonyString(self.antimony()) < 0:
            raise ValueError(antimony.getLastError())
        return antimony.getSBMLString(antimony.getMainModuleName())


def _event_text(event: Event) -> str:
    options = [f"t0 = {event.true_before}".lower(), f"fromTrigger = {str(event.from_trigger).lower()}"]
    options += [] if event.priority is None else [f"priority = {event.priority}"]
    changes = ", ".join(f"{name} = {formula(value).text}" for name, value in event.changes.items())
    return f"at ({event.trigger.text}), {', '.join(options)}: {changes}"
