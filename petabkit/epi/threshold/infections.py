"""Which flows are new infections, and whom they infect."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from petabkit.epi.threshold.system import Flow, System, number
from petabkit.errors import InputError, choices
from petabkit.problem.model.formulas import names_in, symbol


class Infections:
    def __init__(self, system: System, infected: Sequence[str], chosen: Sequence[str] | None) -> None:
        for name in infected:
            if name not in system.states:
                raise InputError(
                    f"{name!r} is not a compartment of the model. Its compartments are: {', '.join(system.states)}."
                )
        if not infected:
            raise InputError(f"Name the infected compartments with --infected. There are: {', '.join(system.states)}.")
        self.system, self.infected = system, list(dict.fromkeys(infected))
        at_one = system.parameters | dict.fromkeys(system.states, 1.0)
        self._signs = {flow.name: {k: number(v, at_one) for k, v in flow.changes.items()} for flow in system.flows}
        self.entering = [flow for flow in system.flows if self.gains(flow, infected=True)]
        self.new = self._chosen(chosen) if chosen else self._recognised()
        if not self.new:
            raise InputError(
                f"No flow brings new infections into {', '.join(self.infected)}, so there is no R0. Are these the "
                f"infected compartments? If so, name the flows with --new-infections. {self._listing()}"
            )

    def _listing(self) -> str:
        flows = "; ".join(f"{flow.name} ({self.describe(flow)})" for flow in self.entering[:20])
        return f"Those that enter them: {flows}." if flows else "None enters them."

    def gains(self, flow: Flow, infected: bool) -> list[str]:
        return [
            name for name, sign in self._signs[flow.name].items() if sign > 0 and (name in self.infected) == infected
        ]

    def losses(self, flow: Flow, infected: bool) -> list[str]:
        return [
            name for name, sign in self._signs[flow.name].items() if sign < 0 and (name in self.infected) == infected
        ]

    def describe(self, flow: Flow) -> str:
        sides = ([name for name, sign in self._signs[flow.name].items() if sign * way > 0] for way in (-1, 1))
        return " → ".join(" + ".join(side) for side in sides).strip()

    def _chosen(self, names: Sequence[str]) -> list[Flow]:
        for name in names:
            if name not in [flow.name for flow in self.entering]:
                hint = choices(name, [flow.name for flow in self.entering])
                raise InputError(f"--new-infections: {name!r} is not a flow into an infected compartment. {hint}")
        return [flow for flow in self.entering if flow.name in names]

    def _recognised(self) -> list[Flow]:
        """Flows that the infected drive, and that add to them without moving one of them on."""
        reading = [flow for flow in self.entering if names_in(flow.rate) & set(self.infected)]
        driven = [flow for flow in reading if not self.losses(flow, infected=True)]
        by_contact = [flow for flow in driven if self.losses(flow, infected=False) or not self._is_linear(flow.rate)]
        # What is left is linear in the infected. As a reaction into a compartment that is also infected by contact,
        # it is birth of the infected; into another, shedding. As a term of a rule it is the gain of some loss.
        receiving = {name for flow in by_contact for name in self.gains(flow, infected=True)}
        return [
            flow
            for flow in driven
            if flow in by_contact
            or (flow.is_reaction and (not by_contact or receiving & set(self.gains(flow, infected=True))))
        ]

    def _is_linear(self, rate: sp.Expr) -> bool:
        read = names_in(rate) & set(self.system.states)
        return read <= set(self.infected) and not any(names_in(rate.diff(symbol(name))) & read for name in read)

    def origins(self) -> Mapping[str, str]:
        """For each infected compartment that holds hosts, the susceptible one from which they first came."""
        found: dict[str, str] = {}
        for flow in self.new:
            drained = [
                name for name in self.system.states if name not in self.infected and self._is_drained_by(name, flow)
            ]
            for source in (self.losses(flow, infected=False) or drained)[:1]:
                found = dict.fromkeys(self.gains(flow, infected=True), source) | found
        for _ in self.infected:
            for flow in self.entering:
                # Rate rules need not spell a loss and its gain alike, so there any infected state in the rate will do.
                earlier = self.losses(flow, infected=True) or ([] if flow.is_reaction else sorted(names_in(flow.rate)))
                for source in (found[name] for name in earlier if name in found):
                    found = dict.fromkeys(self.gains(flow, infected=True), source) | found
        return found

    def _is_drained_by(self, name: str, flow: Flow) -> bool:
        return name in names_in(flow.rate) and any(
            name in self.losses(other, infected=False) and names_in(other.rate) & set(self.infected)
            for other in self.system.flows
        )
