"""Laying out data, priors and fixed values as PEtab's tables, with a condition for each site."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import replace

from petabkit.errors import InputError, choices
from petabkit.problem.building.plan import Plan, Stream, slug
from petabkit.problem.definition import (
    ORIGIN_COLUMN,
    START_COLUMN,
    Condition,
    Measurements,
    Observable,
    Parameter,
    Period,
    Problem,
)
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import IDENTIFIER, TIME, names_in, parse, rename, unused_id
from petabkit.tables.write import format_number

_OWN_VALUE = "<the row's own value>"


class Assembly:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.equations, self.streams = plan, equations_of(plan.sbml), plan.streams
        self.taken = {*plan.taken, *plan.estimated, *plan.values}
        self.sites = self._sites()
        self.parameters: list[Parameter] = []
        self.at_site: dict[str, dict[str, float | str]] = {}
        """For each quantity that the tables set by site: its number or parameter at each."""
        formulas = [text for item in self.streams for text in (item.formula, item.noise_formula) if text]
        self.read = {name for text in formulas for name in names_in(parse(text))}

    def _sites(self) -> dict[str, tuple[str, str]]:
        """The id and the name of each site, by its name in lower case."""
        sites: dict[str, tuple[str, str]] = {}
        for name in self.plan.sites:
            wanted = self.plan.site_ids.get(name) or slug(name) or ("site" if name else "all")
            wanted = wanted if IDENTIFIER.fullmatch(wanted) else f"site_{wanted}"
            sites[name.casefold()] = unused_id(wanted, self.taken), name
        return sites

    def problem(self, name: str) -> Problem:
        for quantity in dict.fromkeys([*self.plan.estimated, *self.plan.values]):
            self._add_quantity(quantity)
        known = {*self.equations.ids, *self.plan.estimated, *self.plan.values, TIME.name}
        for unknown in sorted(self.read - known):
            raise InputError(
                f"{unknown!r} is not in the model, and is neither estimated nor set. {choices(unknown, sorted(known))}"
            )
        in_model = {quantity: values for quantity, values in self.at_site.items() if quantity in self.equations.ids}
        conditions = {}
        for site, (key, label) in self.sites.items():
            changes = {item: _text(values[site]) for item, values in in_model.items() if site in values}
            conditions[key] = Condition(key, changes, label)
        observables, rows = {}, []
        for stream in self.streams:
            observables[stream.id], outside = self._observable(stream)
            rows += self._rows(stream, outside)
        parts = [item for item in rows if not item[2]], [item for item in rows if item[2]]
        fitted, held_out = (Measurements.from_rows([x[0] for x in part], [x[1] for x in part]) for part in parts)
        if not fitted:
            raise InputError("Every row is held out, so there is nothing to fit.")
        experiments = {key: (Period(0.0, (key,)),) for key in conditions}
        tables = tuple(self.parameters), observables, conditions, experiments, fitted, held_out or None
        return Problem(name, 1, self.plan.sbml, *tables)

    def _add_quantity(self, name: str) -> None:
        equations, values = self.equations, self.plan.values.get(name, {})
        settable = [*equations.constants, *equations.states]
        if equations.is_computed(name):
            raise InputError(f"{name!r} is computed by a rule of the model, so it cannot be estimated or set.")
        if name not in settable and name not in self.read:
            raise InputError(
                f"{name!r} is neither in the model nor in what is observed. {choices(name, settable, most=30)}"
            )
        labels = [label for _, label in self.sites.values()]
        for site in values:
            if site is not None and site.casefold() not in self.sites:
                raise InputError(f"--set {name}: there is no site {site!r}. {choices(site, labels)}")
        fixed = {site.casefold(): value for site, value in values.items() if site is not None}
        parameter, per_site = self.plan.estimated.get(name, (None, False))
        is_constant = name in equations.constants and equations.is_parameter(name)
        is_plain = name not in settable or (is_constant and not equations.has_initial_assignment(name))
        if parameter:
            nominal = self._nominal(parameter, values.get(None))
            parameter = replace(parameter, nominal=nominal, name=parameter.name or equations.label(name))
        if is_plain and not fixed and not (per_site and len(self.sites) > 1):
            self.parameters.append(parameter or Parameter(name, values[None], False, name=equations.label(name)))
            return
        self.at_site[name] = {site: fixed.get(site, values.get(None, math.nan)) for site in self.sites}
        open_sites = [site for site in self.sites if site not in fixed]
        if parameter and per_site and len(self.sites) > 1:
            for site in open_sites:
                key, label = self.sites[site]
                own_id = unused_id(f"{name}_{key}", self.taken)
                self.parameters.append(replace(parameter, id=own_id, name=f"{parameter.name}, {label}"))
                self.at_site[name][site] = self.parameters[-1].id
        elif parameter and open_sites:
            own_id = unused_id(f"{name}_{'shared' if is_plain else 'initial'}", self.taken)
            self.parameters.append(replace(parameter, id=own_id))
            self.at_site[name] |= dict.fromkeys(open_sites, self.parameters[-1].id)
        elif None not in values:
            if open_sites and name not in settable:
                raise InputError(f"{name!r} has no value at {self.sites[open_sites[0]][1]}.")
            self.at_site[name] = dict(fixed)

    def _nominal(self, parameter: Parameter, given: float | None) -> float:
        """The value that was set, or else the model's own if the bounds allow it, or else the prior's median."""
        own = self.equations.default(parameter.id) if parameter.id in self.equations.elements else None
        value = given if given is not None else float(own) if own is not None and own.is_number else math.nan
        return value if parameter.lower <= value <= parameter.upper else parameter.nominal

    def _observable(self, stream: Stream) -> tuple[Observable, list[list[str]]]:
        """Also the quantities outside the model that differ by site, which become its two kinds of placeholder."""
        texts = [stream.formula, stream.noise_formula or _OWN_VALUE]
        free = [name for name in self.at_site if name not in self.equations.ids]
        outside = [[x] if x == _OWN_VALUE else [name for name in free if name in names_in(parse(x))] for x in texts]
        names = [
            {name: f"{use}Parameter{n}_{stream.id}" for n, name in enumerate(part, 1)}
            for use, part in zip(("observable", "noise"), outside, strict=True)
        ]
        formula, noise = (new.get(text) or rename(text, new) for text, new in zip(texts, names, strict=True))
        own, of_noise = (tuple(mapping.values()) for mapping in names)
        kind = stream.distribution, stream.transformation
        return Observable(stream.id, formula, noise, *kind, own, of_noise, stream.name), outside

    def _rows(self, stream: Stream, outside: list[list[str]]) -> list[tuple[tuple, dict[str, str], bool]]:
        """Each measurement with its extra columns, and whether it is held out."""
        result = []
        for site, (key, _) in self.sites.items():
            for item in stream.rows[stream.rows["site"].str.casefold().isin([site, ""])].to_dict("records"):
                overrides = (
                    tuple(item["noise"] if name == _OWN_VALUE else self.at_site[name][site] for name in part)
                    for part in outside
                )
                row = (stream.id, key, item["time"], item["measurement"], *overrides)
                result.append((row, describe_row(item, self.plan.origin), item["held_out"]))
        return result


def describe_row(item: Mapping, origin: dt.date | None) -> dict[str, str]:
    """The extra columns of a measurement, which say in the user's terms where it came from."""
    shown = ("site", "group", "round", "tested", "positive")
    extras = {name: text for name in shown if (text := _text(item.get(name, "")))}
    if item.get("length", 0) > 0:
        extras[START_COLUMN] = format_number(round(item["time"] - item["length"], 9))
    if origin:
        date = origin + dt.timedelta(math.floor(item["time"]))
        extras |= {"date": date.isoformat(), ORIGIN_COLUMN: origin.isoformat()}
    return extras


def _text(value: float | str) -> str:
    return value if isinstance(value, str) else format_number(value)
