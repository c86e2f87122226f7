"""A model while it is being drawn: a nonlinear core, and the places where blocks attach to it."""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import replace

from sweeps.formulas import TIME, Formula, Term, Values, formula, symbol, written_as
from sweeps.model import Event, Model

MOST_STATES = 5
CORES = {"SIS": "I", "SIR": "SIR", "SIRS": "SI", "SEIR": "SEIR", "predation": "SI"}
SCALES = (1e-15, 1e-9, 1e-4, 1.0, 1.0, 1e3, 1e5, 1e7, 1e10)


def short(value: float) -> float:
    """Few enough digits to pass through Antimony and SBML unchanged."""
    return float(f"{value:.5g}")


def binary(*parameters: Formula) -> Callable[[Values], bool]:
    """Whether sums and multiples of these are free of rounding."""
    return lambda values: all((values[item.text] * 64).is_integer() for item in parameters)


class Draft:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.model = Model(rng.choice([28.0, 42.0]), reactions=rng.random() < 0.5)
        self.redraws: dict[str, Callable[[], float]] = {}
        self.specials: dict[str, list[float | str]] = {}
        """Values, or names of other parameters, that put a parameter on a threshold or make switches coincide."""
        self.switches: list[str] = []
        """The parameters that say when or where something switches."""
        self.constructs: set[str] = set()
        self.contacts: list[Formula] = []
        self._dates: list[Formula] = []
        self._count = 0
        self.core, self.scale = rng.choice(list(CORES)), rng.choice(SCALES)
        self.compartments = list(CORES[self.core])
        self.model.parameters["N"] = self.scale
        self.N, self.I = symbol("N"), symbol("I")
        self._seed_core()
        self.note("tiny states" if self.scale < 1e-6 else "huge states" if self.scale > 1e6 else "plain states")

    def _seed_core(self) -> None:
        """An SEIR epidemic starts with I on 0, which it leaves at first order and R at second."""
        self.first = "E" if self.core == "SEIR" else "I"
        seeded = self.number("seeded", 0.004 * self.scale, 0.02 * self.scale, [0.0] if self.chance(0.3) else [])
        self.seeded = seeded.text
        for name in self.compartments:
            self.model.initial[name] = {self.first: seeded, "S": self.N - seeded}.get(name, 0.0)
            self.model.units[name] = self.scale

    def note(self, construct: str) -> None:
        self.constructs.add(construct)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def pick(self, *constructs: str) -> str:
        self.note(construct := self.rng.choice(constructs))
        return construct

    def name(self, stem: str) -> str:
        self._count += 1
        return f"{stem}{self._count}"

    def parameter(self, stem: str, draw: Callable[[], float], specials: list | None = None) -> Formula:
        name = self.name(stem)
        self.model.parameters[name], self.redraws[name], self.specials[name] = draw(), draw, specials or []
        return symbol(name)

    def number(self, stem: str, low: float, high: float, specials: list | None = None) -> Formula:
        return self.parameter(stem, lambda: short(self.rng.uniform(low, high)), specials)

    def switch(self, parameter: Formula) -> Formula:
        self.switches.append(parameter.text)
        return parameter

    def among(self, stem: str, *options: float) -> Formula:
        return self.parameter(stem, lambda: self.rng.choice(options))

    def flag(self) -> Formula:
        return self.among("flag", 0.0, 0.0, 1.0, 1.0, 2.0, -0.5)

    def period(self) -> Formula:
        return self.switch(self.among("period", 7.0, 7.0, 7.0, 14.0, 3.5, 5.3))

    def date(self, zero: bool = True) -> Formula:
        """Often on the fine grid, and sometimes the date of another switch."""
        if self._dates and self.chance(0.2):
            return self.rng.choice(self._dates)

        def draw() -> float:
            parts = self.rng.choice([1, 4, 100])
            return round(self.rng.uniform(2, 0.75 * self.model.until) * parts) / parts

        specials = [*([0.0] if zero else []), 7.0, *(item.text for item in self._dates * 2)]
        self._dates.append(self.switch(self.parameter("date", draw, specials)))
        return self._dates[-1]

    def level(self, start: bool = True) -> Formula:
        """A prevalence that most epidemics pass, or with ``start`` sometimes the one at which they start."""
        specials = [self.seeded if self.first == "I" else 0.0] if start else []
        return self.switch(self.number("level", 0.025 * self.scale, 0.09 * self.scale, specials))

    def has_room(self) -> bool:
        return len({*self.compartments, *self.model.states}) < MOST_STATES

    def variable(self, stem: str, initial: Term, unit: float = 1.0) -> Formula:
        name = self.name(stem)
        self.model.initial[name], self.model.units[name] = initial, unit
        return symbol(name)

    def flow(self, source: str | None, to: str | None, rate: Formula) -> None:
        self.model.flows.append((source, to, rate))

    def time(self, *parameters: Formula) -> tuple[Formula, Callable[[Values], bool]]:
        """Time or a state that keeps it, and whether a switch at these parameters is then exact."""
        if self.chance(0.75) or not ("clock" in self.model.initial or self.has_room()):
            return TIME, binary(*parameters)
        if "clock" not in self.model.initial:
            self.model.initial["clock"] = 0.0
            self.flow(None, "clock", formula(1))
        self.note("clock")
        return written_as(symbol("clock"), TIME), lambda values: False

    def rule(self, meaning: Formula) -> Formula:
        name = self.name("rule")
        self.model.rules[name] = meaning
        self.note("assignment rule")
        return replace(meaning, text=name)

    def event(self, trigger: Formula, changes: dict[str, Term], priority: int | None = None) -> None:
        event = Event(trigger, changes, priority, from_trigger=self.chance(0.5), true_before=self.chance(0.5))
        self.model.events.append(event)

    def finish(self) -> Model:
        """Adds the core's flows, with what the blocks have made of its contact rate."""
        beta, recovery = self.number("beta", 0.45, 0.7), self.number("recovery", 0.1, 0.2)
        for factor in self.contacts:
            beta = beta * factor
        susceptible = self.N - self.I if self.core == "SIS" else symbol("S")
        self.flow(None if self.core == "SIS" else "S", self.first, beta * susceptible * self.I / self.N)
        self.flow("I", "R" if "R" in self.compartments else None, recovery * self.I)
        if self.core == "SEIR":
            self.flow("E", "I", self.number("onset", 0.4, 0.8) * symbol("E"))
        elif self.core == "SIRS":
            self.flow(None, "S", self.number("waning", 0.02, 0.08) * (self.N - susceptible - self.I))
        elif self.core == "predation":
            self.flow(None, "S", self.number("growth", 0.1, 0.3) * susceptible * (1 - susceptible / (2 * self.N)))
        return self.model
