"""Sums over a row's interval in standard PEtab, and back.

An observable of PEtab sees the model at one instant. So each interval becomes a condition, which sets its two ends, and
the model gets a counter that runs only between them. The observable reads that counter at the interval's end. Nothing
is subtracted, so another tool is as exact in the tail of an epidemic as at its peak.

With a delay whose distribution function is F, an event at time s is reported in (a, b] with the probability
W(s) = F(b − s) − F(a − s). SBML has no such F, so W is itself solved for, as W(0) and the change V(s) since then. The
count is W(0)·∫flow + ∫flow·V.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import sympy as sp

from petabkit.errors import InputError
from petabkit.problem.definition import START_COLUMN, Condition, Measurements, Period, Problem
from petabkit.problem.model import operators as op
from petabkit.problem.model.counters import Flow, add_counter, flow_of
from petabkit.problem.model.editing import ModelEditor
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import TIME, parse, rename, symbol, unused_id
from petabkit.problem.model.marks import marks
from petabkit.problem.model.mathml import to_sympy
from petabkit.problem.model.windows import Average, FixedDelay, RandomDelay, Window, replace_windows
from petabkit.tables.write import format_number

EXPERIMENT_COLUMN = "intervalOf"
"""The experiment or v1 condition that a row belongs to, where its own stands for its interval."""
_MARK = "interval"
_INSTANT = 1e-7
"""An event that a solver places so little after the end of an interval is at that end."""
_TINY = 1e-300
EDITED = (
    "no longer agrees with the intervals that it stands for. Change the recipe and run new again, or delete the column "
    f"{EXPERIMENT_COLUMN} to use the tables as plain PEtab."
)


class _Counters:
    """The additions to the model. ``ids`` has the one that stands for each window, by its text."""

    def __init__(self, editor: ModelEditor) -> None:
        self.editor, self.ids = editor, dict[str, str]()
        self.start = symbol(editor.constant("interval_start", 0.0, interval={}))
        self.end = symbol(editor.constant("interval_end", 1.0, interval={}))
        self._after = cache(lambda time: symbol(editor.switch("interval_passed", time, interval={})))

    def id_of(self, text: str) -> str:
        if text not in self.ids:
            window = parse(text)
            flow, summed = flow_of(window, self.editor.equations), window.source.args[0]
            name = f"{window.word}_{summed.name}" if summed.is_Symbol else window.word
            value = (
                self._delayed(name, window, flow) if isinstance(window, RandomDelay) else self._sum(name, window, flow)
            )
            self.ids[text] = self.editor.rule(name, value, interval={"formula": text})
        return self.ids[text]

    def _sum(self, name: str, window: Window, flow: Flow) -> sp.Expr:
        lag = window.args[1] if isinstance(window, FixedDelay) else 0
        start, end = self.start - lag, self.end - lag
        running = self._after(start) - (self._after(end) if lag else 0)
        at_once = op.All(op.Less(start + _INSTANT, TIME), op.AtMost(TIME, end + _INSTANT))
        total = symbol(add_counter(self.editor, f"{name}_sum", flow, (running, at_once), interval={}))
        return total / (end - start) if isinstance(window, Average) else total

    def _delayed(self, name: str, window: RandomDelay, flow: Flow) -> sp.Expr:
        def named(part: str, formula: sp.Expr) -> sp.Expr:
            return symbol(self.editor.rule(f"{name}_{part}", formula, interval={}))

        def state(part: str, rate: sp.Expr) -> sp.Expr:
            return symbol(self.editor.state(f"{name}_{part}", rate, interval={}))

        density, factor = window.density(window.args[1], window.args[2], named)
        delays = {"now": TIME, "to_start": self.start - TIME, "to_end": self.end - TIME}
        now, at_start, at_end = (named(key, density(op.Maximum(x, sp.Float(_TINY)))) for key, x in delays.items())
        first, change = state("first", now * self._after(self.start)), state("change", at_start - at_end)
        # Nothing reads this wave. It keeps a solver from stepping over a narrow density where the model is at rest.
        state("pace", 1 + sp.cos(TIME / (3 * window.args[2])))
        weighted = state("weighted", flow.rate * (change + factor * (at_end - at_start)))
        return first * state("total", flow.rate) + weighted


def lower_intervals(problem: Problem) -> Problem:
    """The problem in standard PEtab, with the same rows in the same order; itself if it has no windows."""
    if not (windowed := problem.interval_observables):
        return problem
    problem = replace(problem.without_aliases(), aliases={k: v for k, v in problem.aliases.items() if not v[0]})
    taken = {*problem.observables, *problem.conditions, *problem.experiments, *(item.id for item in problem.parameters)}
    counters = _Counters(ModelEditor(problem.sbml, taken))
    observables = {
        key: replace(
            item,
            formula=replace_windows(item.formula, counters.id_of),
            noise_formula=replace_windows(item.noise_formula, counters.id_of),
        )
        for key, item in problem.observables.items()
    }
    conditions, experiments = dict(problem.conditions), dict(problem.experiments)
    made: dict[tuple[str, float, float], str] = {}

    def experiment_for(name: str, start: float, end: float) -> str:
        if (name, start, end) not in made:
            ends = {counters.start.name: format_number(start), counters.end.name: format_number(end)}
            wanted = f"{name or 'interval'}_{'_to_'.join(ends.values())}".translate(str.maketrans(".-+", "_m_"))
            made[name, start, end] = key = unused_id(wanted, counters.editor.taken)
            first, *later = problem.experiments[name]
            if problem.version == 1:
                own = problem.conditions[first.conditions[0]]
                conditions[key], used = Condition(key, {**own.changes, **ends}, own.name), (key,)
            else:
                extra = unused_id(f"ends_{key}", counters.editor.taken)
                conditions[extra], used = Condition(extra, ends), (*first.conditions, extra)  # type: ignore[assignment]
            experiments[key] = (Period(first.start, used), *later)
        return made[name, start, end]

    def lowered(table: Measurements) -> Measurements:
        rows, extras = table.rows(), table.extra_rows()
        for index, (row, start) in enumerate(zip(table.rows(), table.starts().tolist(), strict=True)):
            if row[0] in windowed:
                rows[index] = (row[0], experiment_for(row[1], start, row[2]), *row[2:])
                own = problem.experiments[row[1]][0].conditions[0] if problem.version == 1 else row[1]
                extras[index][EXPERIMENT_COLUMN] = own
        return Measurements.from_rows(rows, extras)

    tables = lowered(problem.measurements), problem.held_out and lowered(problem.held_out)
    parts = {"observables": observables, "conditions": conditions, "experiments": experiments}
    return replace(problem, sbml=counters.editor.sbml, **parts, measurements=tables[0], held_out=tables[1])  # type: ignore[arg-type]


def restore_intervals(problem: Problem) -> Problem:
    """Undo ``lower_intervals`` in what was read. Raises ``InputError`` unless doing it again gives the same."""
    if EXPERIMENT_COLUMN not in problem.measurements.extras:
        return problem
    editor = ModelEditor(problem.sbml)
    added = marks(editor.model, _MARK)
    editor.remove(added)
    texts = {name: mark["formula"] for name, mark in added.items() if "formula" in mark}
    observables = {
        key: replace(item, formula=rename(item.formula, texts), noise_formula=rename(item.noise_formula, texts))
        for key, item in problem.observables.items()
    }
    conditions = {key: item for key, item in problem.conditions.items() if added.keys().isdisjoint(item.changes)}
    experiments = {
        key: periods
        for key, periods in problem.experiments.items()
        if all(name in conditions for period in periods for name in period.conditions)
    }

    def restored(table: Measurements) -> Measurements:
        rows, extras, starts = table.rows(), table.extra_rows(), table.starts()
        for index, (row, extra) in enumerate(zip(table.rows(), extras, strict=True)):
            own = extra.pop(EXPERIMENT_COLUMN, "")
            if row[1] not in experiments or observables[row[0]] != problem.observables[row[0]]:
                if own in conditions if problem.version == 1 else not own:
                    experiments.setdefault(own, (Period(0.0, (own,) if own else ()),))
                if own not in experiments or not math.isfinite(starts[index]):
                    raise InputError(f"The row of {row[0]} at time {row[2]:g} {EDITED}")
                rows[index] = (row[0], own, *row[2:])
        return Measurements.from_rows(rows, extras)

    tables = restored(problem.measurements), problem.held_out and restored(problem.held_out)
    parts = {"observables": observables, "conditions": conditions, "experiments": experiments}
    original = replace(problem, sbml=editor.sbml, **parts, measurements=tables[0], held_out=tables[1])  # type: ignore[arg-type]
    for difference in _differences(problem, lower_intervals(original), list(added)):
        raise InputError(f"{difference} {EDITED}")
    return original


def _differences(read: Problem, expected: Problem, added: list[str]) -> Iterator[str]:
    def definition(problem: Problem, name: str) -> tuple | None:
        equations = equations_of(problem.sbml)
        if name not in equations.ids:
            return None
        events = zip(equations.triggers, (event.getEventAssignment(name) for event in equations.events), strict=True)
        jumps = [(trigger, to_sympy(item.getMath())) for trigger, item in events if item is not None]
        return equations.formula(name), name in equations.states and equations.rate(name), jumps

    yield from (f"The model's {name}" for name in added if definition(read, name) != definition(expected, name))

    def periods(problem: Problem, name: str) -> list[tuple]:
        changes = [[problem.conditions[key].changes for key in item.conditions] for item in problem.experiments[name]]
        merged = [{target: parse(text) for part in item for target, text in part.items()} for item in changes]
        return list(zip((item.start for item in problem.experiments[name]), merged, strict=True))

    for found, meant in zip(read.all_rows(), expected.all_rows(), strict=True):
        if periods(read, found[1]) != periods(expected, meant[1]):
            yield f"The condition {found[1]}, or its row's time or {START_COLUMN},"
