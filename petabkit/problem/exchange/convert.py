"""From one version of PEtab to the other, with the same likelihood and the same prior distributions.

Each function appends to ``notes`` what the user should know, and raises ``InputError`` for what cannot be expressed.
"""

from __future__ import annotations

import math
from dataclasses import replace

from petabkit.errors import InputError
from petabkit.problem.definition import Condition, Observable, Parameter, Period, Prior, Problem
from petabkit.problem.densities import LINEAR, LOG, ON_SCALE, find_prior
from petabkit.problem.experiments import after_v1_preequilibration, period_changes, stated_changes
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import IDENTIFIER, names_in, parse, rename, to_formula, unused_id
from petabkit.problem.priors import ScaledPrior
from petabkit.problem.scales import to_scale
from petabkit.tables.write import format_number


def _note_moved_optimum(before: Problem, after: Problem, notes: list[str]) -> None:
    """Each version's objective uses the density on another scale: the distribution is kept, its peak is not."""

    def is_of_log(item: Parameter, version: int) -> bool:
        return item.scale != "lin" and ScaledPrior(item, version).stated_on_scale

    pairs = zip(before.estimated, after.estimated, strict=True)
    if moved := [new.id for old, new in pairs if is_of_log(old, before.version) != is_of_log(new, after.version)]:
        notes.append(
            f"The priors of {', '.join(moved)} are the same distributions, but v1 states their density on a log scale "
            "and v2 on the linear one. The posterior is the same; the log prior, and so the optimum, differ."
        )


def to_v2(problem: Problem, notes: list[str]) -> Problem:
    observables = {key: _natural_log_noise(item, notes) for key, item in problem.observables.items()}
    if problem.version == 2:
        return replace(problem, observables=observables, visualizations=())
    if any(item.start_prior.kind for item in problem.estimated):
        notes.append("PEtab v2 has no initialization priors. They only guide an optimiser's starts, and were left out.")
    if problem.visualizations:
        notes.append("PEtab v2 has no visualization table, so it was left out.")
    parameters = tuple(map(_v2_parameter, problem.parameters))
    converted = _v2_experiments(problem)
    converted = replace(converted, version=2, parameters=parameters, observables=observables, visualizations=())
    _note_moved_optimum(problem, converted, notes)
    return converted


def _natural_log_noise(item: Observable, notes: list[str]) -> Observable:
    if item.transformation != "log10":
        return item
    notes.append(f"The noise of {item.id} is now on the natural log scale; its formula is multiplied by ln 10.")
    return replace(item, transformation="log", noise_formula=f"{math.log(10)!r} * ({item.noise_formula})")


def _v2_parameter(item: Parameter) -> Parameter:
    if not item.estimate:
        return item
    density = ScaledPrior(item, 1).density
    if density.is_proper:
        values = (density.lower, density.upper) if density.is_uniform else density.values
        prior = Prior(density.names(2)[LOG if density.of_log else LINEAR], values)
    elif density.of_log:
        raise InputError(f"PEtab v2 cannot express the prior of {item.id!r}: log-uniform without finite bounds.")
    else:
        prior = Prior()
    return replace(item, prior=prior, start_prior=Prior())


def _v2_experiments(problem: Problem) -> Problem:
    equations, given = equations_of(problem.sbml), {item.id for item in problem.parameters}
    taken = {*equations.ids, *problem.observables, *given}
    conditions: dict[tuple, Condition] = {}

    def condition_for(original: Condition, changes: dict[str, str]) -> tuple[str, ...]:
        key = (original.id, *changes.items())
        if changes and key not in conditions:
            conditions[key] = Condition(unused_id(original.id, taken), changes, original.name)
        return (conditions[key].id,) if changes else ()

    def as_first(item: Condition) -> dict[str, str]:
        """v1 lets a condition read the model's parameters; the first period of v2 does not."""
        values = equations.initial_values(given, {target: parse(text) for target, text in item.changes.items()})
        return {k: x if names_in(parse(x)) <= given else to_formula(values[k]) for k, x in item.changes.items()}

    experiments, new_ids, labels = {}, {}, {}
    for name, periods in problem.experiments.items():
        originals = [problem.conditions[period.conditions[0]] for period in periods]
        changes = [as_first(originals[0])]
        changes += [{k: to_formula(v) for k, v in later.items()} for later in period_changes(problem, name)[1:]]
        new_ids[name] = unused_id(f"experiment_{name}", taken)
        parts = zip(periods, map(condition_for, originals, changes), strict=True)
        experiments[new_ids[name]] = tuple(Period(period.start, conditions) for period, conditions in parts)
        if not changes[-1] and originals[-1].name:
            labels[new_ids[name]] = originals[-1].name
    used = {period.conditions[0] for periods in problem.experiments.values() for period in periods}
    for item in problem.conditions.values():
        if item.id not in used:
            condition_for(item, as_first(item))
    labels |= {item.id: item.name for item in conditions.values() if item.name}
    return replace(
        problem.with_rows(lambda row: (row[0], new_ids[row[1]], *row[2:])),
        conditions={item.id: item for item in conditions.values()},
        experiments=experiments,
        aliases={key: ("", label) for key, label in labels.items()},
    )


def to_v1(problem: Problem, notes: list[str]) -> Problem:
    if problem.version == 1:
        return replace(problem, parameters=tuple(_with_start_prior(item, notes) for item in problem.parameters))
    if renamed := [
        f"{alias} is now {target}" for alias, (target, _) in problem.aliases.items() if target and target != alias
    ]:
        notes.append(f"PEtab v1 has no mapping table, so the model's own ids are used: {', '.join(renamed)}.")
    labels = {key: name for key, (_, name) in problem.aliases.items()}
    problem = problem.without_aliases()
    converted = _v1_placeholders(_v1_conditions(problem, labels, notes))
    converted = replace(converted, version=1, parameters=tuple(map(_v1_parameter, problem.parameters)))
    _note_moved_optimum(problem, converted, notes)
    return converted


def _with_start_prior(item: Parameter, notes: list[str]) -> Parameter:
    """petab's linter takes a bound of 0 on a log scale only with an initialization prior."""
    if not item.estimate or item.scale == "lin" or item.lower > 0 or item.start_prior.kind:
        return item
    if not find_prior(item.prior.kind)[0].is_in_petab(1):
        return item  # it gets one when it becomes a measurement
    notes.append(f"The prior of {item.id} is also its initialization prior, which a bound of 0 on a log scale needs.")
    return replace(item, start_prior=item.prior)


def _v1_parameter(item: Parameter) -> Parameter:
    """Where it can, the prior becomes a density on the parameter's scale, which every v1 tool samples correctly."""
    if not item.estimate:
        return replace(item, scale="lin")
    density = ScaledPrior(item, 2).density
    if not density.is_in_petab(1):
        return replace(item, scale="lin")
    scale = item.scale if density.of_log and density.lower > 0 else "lin"
    lower = item.lower if scale == "lin" else max(item.lower, density.lower * (item.lower <= 0))
    kind = density.v1_names[LOG if density.of_log and scale == "lin" and not density.is_uniform else ON_SCALE]
    if not density.is_uniform:
        prior = Prior(kind, density.values)
    elif (density.lower, density.upper) == (lower, item.upper):
        prior = Prior()
    else:
        prior = Prior(kind, (float(to_scale(density.lower, scale)), float(to_scale(density.upper, scale))))
    return replace(item, scale=scale, lower=lower, prior=prior)


def _v1_placeholders(problem: Problem) -> Problem:
    """In v1 a placeholder is known by its name, so an unused one cannot be declared."""
    observables, kept = {}, {}
    for key, item in problem.observables.items():
        noise = item.noise_formula
        if key not in equations_of(problem.sbml).ids:
            noise = rename(noise, {key: f"({item.formula})"})
        read = names_in(parse(item.formula)) | names_in(parse(noise))
        kept[key] = [[name in read for name in names] for names in (item.placeholders, item.noise_placeholders)]
        own, of_noise = (
            {name: f"{use}Parameter{number}_{key}" for number, name in enumerate(filter(read.__contains__, names), 1)}
            for use, names in (("observable", item.placeholders), ("noise", item.noise_placeholders))
        )
        observables[key] = replace(
            item,
            formula=rename(item.formula, own),
            noise_formula=rename(noise, own | of_noise),
            placeholders=tuple(own.values()),
            noise_placeholders=tuple(of_noise.values()),
        )

    def drop_unused(row: tuple) -> tuple:
        cells = zip(row[4:], kept[row[0]], strict=True)
        return *row[:4], *(tuple(item for item, keep in zip(*pair, strict=True) if keep) for pair in cells)

    return replace(problem.with_rows(drop_unused), observables=observables)


def _v1_conditions(problem: Problem, labels: dict[str, str], notes: list[str]) -> Problem:
    measured = {row[1] for row in problem.all_rows()}
    conditions: dict[tuple, Condition] = {}
    experiments, taken = {}, set[str]()
    for name, periods in problem.experiments.items():
        if name not in measured:
            notes.append(f"The experiment {name} has no measurements and was left out.")
            continue
        converted = []
        for period, changes in zip(periods, _v1_changes(problem, name), strict=True):
            single = problem.conditions[period.conditions[0]] if len(period.conditions) == 1 else None
            wanted = single.id if single else name.removeprefix("experiment_") or "default"
            wanted = wanted if IDENTIFIER.fullmatch(wanted) else name
            if (key := (wanted, *changes.items())) not in conditions:
                label = single.name if single else labels.get(name, "")
                conditions[key] = Condition(unused_id(wanted, taken), changes, label)
            converted.append(Period(period.start, (conditions[key].id,)))
        experiments[name] = tuple(converted)
    used = {name for periods in problem.experiments.values() for period in periods for name in period.conditions}
    for item in problem.conditions.values():
        if item.id not in used:
            own_id = unused_id(item.id, taken)
            conditions[item.id,] = Condition(own_id, _plain_changes(problem, dict(item.changes)), item.name)
    return replace(problem, conditions={item.id: item for item in conditions.values()}, experiments=experiments)


def _plain_changes(problem: Problem, changes: dict[str, str]) -> dict[str, str]:
    given = {item.id for item in problem.parameters}
    plain = {}
    for target, text in changes.items():
        value = parse(text)
        if not value.is_number and not (value.is_Symbol and value.name in given):
            raise InputError(f"PEtab v1 can set {target!r} only to a number or a parameter, not to {text!r}.")
        plain[target] = format_number(float(value)) if value.is_number else value.name
    return plain


def _v1_changes(problem: Problem, experiment: str) -> list[dict[str, str]]:
    starts = [period.start for period in problem.experiments[experiment] if math.isfinite(period.start)]
    if starts != [0.0]:
        what = f"has {len(starts)} periods" if len(starts) > 1 else f"starts at time {starts[0]:g}"
        raise InputError(f"PEtab v1 cannot express the experiment {experiment!r}, which {what}.")
    changes = [_plain_changes(problem, item) for item in stated_changes(problem, experiment)]
    if len(changes) == 2:
        states = equations_of(problem.sbml).states
        changes[1] = {target: text for target, text in changes[0].items() if target not in states} | changes[1]
        parsed = [{target: parse(text) for target, text in item.items()} for item in changes]
        if reset := set(after_v1_preequilibration(problem, *parsed)) - set(changes[1]):
            raise InputError(
                f"PEtab v1 cannot express the experiment {experiment!r}: it would compute {min(reset)!r} anew after "
                "pre-equilibration, where v2 keeps it."
            )
    return changes
