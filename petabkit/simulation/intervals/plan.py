"""The inner problem that reads the counters, and the way from its outputs to those of the problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse

from petabkit._types import Array
from petabkit.problem.definition import Condition, Measurements, Observable, Period, Problem
from petabkit.problem.intervals import common_step, first_time
from petabkit.problem.model.formulas import to_formula
from petabkit.problem.model.windows import Average, FixedDelay, RandomDelay, Window
from petabkit.simulation.engine import Outputs
from petabkit.simulation.intervals.cells import Cells, Counter
from petabkit.simulation.intervals.observables import Piece, WindowedObservable

_MOST_CELLS, _ALWAYS_ALLOWED = 60_000, 8
"""Of a delay's grids over all experiments, since each is a stop of the solver; and in one step of a grid."""


@dataclass(frozen=True)
class Counted:
    """A problem whose model has counters.

    Attributes:
        counters: the id of each, by the incidence or integral that it adds up.
        bases: for each counter, the id under which a careful solve keeps its base.
        observables: those that have windows and rows.
    """

    problem: Problem
    counters: Mapping[Window, str]
    bases: Mapping[str, str]
    observables: Mapping[str, WindowedObservable]


class Plan:
    """For one fineness of the delays' grids. The inner rows are the plain ones, the parts, and the counters' edges."""

    def __init__(self, counted: Counted, cells_per_step: int) -> None:
        problem = self._problem = counted.problem
        self._counted, self._cells_per_step, self._cells = counted, cells_per_step, Cells()
        self._observables = {key: item for key, item in problem.observables.items() if key not in counted.observables}
        table, rows = problem.measurements.values, problem.measurements.rows()
        self._starts, self._plain = (
            problem.measurements.starts(),
            np.flatnonzero(table["observableId"].isin(self._observables)),
        )
        self._rows, self._series = [rows[index] for index in self._plain], []
        for name, own in table.groupby("observableId", sort=False).indices.items():
            if item := counted.observables.get(str(name)):
                parts = self._add_parts(problem.observables[str(name)], item, [rows[index] for index in own])
                self._series.append((own, item, parts, [self._add_window(window, own) for window in item.windows]))
        self._cells.lay_out(np.array([*table["time"], *(first_time(problem, name) for name in problem.experiments)]))
        self._edges = slice(len(self._rows), None)
        for counter in self._cells.counters.values():
            times = self._cells.times[counter.places].tolist()
            self._rows += [(f"counter {counter.name}", counter.experiment, time, 0.0, (), ()) for time in times]

    def _add_parts(
        self, observable: Observable, item: WindowedObservable, rows: list[tuple]
    ) -> list[tuple[int, slice]]:
        """Two to an inner observable, as its formula and its noise. Gives which of these each is, and its rows."""
        places = []
        for index in range(0, len(item.parts), 2):
            texts = [to_formula(part, for_others=False) for part in item.parts[index : index + 2]]
            key, own = f"part {index} of {observable.id}", slice(len(self._rows), len(self._rows) + len(rows))
            self._observables[key] = replace(observable, id=key, formula=texts[0], noise_formula=texts[-1])
            self._rows += [(key, *row[1:]) for row in rows]
            places += [(0, own), (1, own)][: len(texts)]
        return places

    def _add_window(self, window: Window, rows: Array) -> list[Piece]:
        table, pieces = self._problem.measurements.values.iloc[rows], []
        by_experiment = table.groupby("experimentId", sort=False).indices
        for name, own in by_experiment.items():
            key, begin = (self._counted.counters[window.source], str(name)), first_time(self._problem, str(name))
            counter = self._cells.counters.setdefault(key, Counter(*key, begin))
            starts, ends = self._starts[rows][own], table["time"].to_numpy()[own]
            if isinstance(window, RandomDelay):
                pieces.append(self._add_grid(counter, own, starts - begin, ends - begin, len(by_experiment)))
                continue
            lag = float(window.args[1]) if isinstance(window, FixedDelay) else 0.0
            weights = 1 / (ends - starts) if isinstance(window, Average) else 1.0
            pieces.append(Piece(own, self._cells.add_sums(counter, starts - lag, ends - lag, weights)))
        return pieces

    def _add_grid(self, counter: Counter, rows: Array, starts: Array, ends: Array, experiments: int) -> Piece:
        step = common_step(np.concatenate([starts, ends]))
        first, last = (np.rint(times / step).astype(int) for times in (starts, ends))
        steps = int(last.max())
        cells = min(self._cells_per_step, max(_ALWAYS_ALLOWED, 2 * (_MOST_CELLS // (2 * steps * experiments))))
        edges = counter.begin + step / cells * np.arange(steps * cells + 1)
        pairs = np.array([(row, n) for row, span in enumerate(zip(first, last, strict=True)) for n in range(*span)])
        by_row = scipy.sparse.csr_array((np.ones(len(pairs)), tuple(pairs.T)), (len(rows), steps))
        return Piece(rows, self._cells.add_sums(counter, edges[:-1], edges[1:], 1.0, cells), step, by_row)

    def inner_problem(self, is_careful: bool) -> Problem:
        """A careful one leaves in a counter only its last interval, and keeps that as its base. From exactly 0, a
        solver could not start again under a tiny absolute tolerance."""
        problem, bases, cells = self._problem, self._counted.bases, self._cells
        reading = [Observable(f"counter {name}", name, base if is_careful else "0") for name, base in bases.items()]
        observables = self._observables | {item.id: item for item in reading}
        inner = replace(problem, observables=observables, measurements=Measurements.from_rows(self._rows))
        if not is_careful:
            return inner
        changes = {f"empty {name}": dict.fromkeys((name, base), f"{name} - {base}") for name, base in bases.items()}
        changes["no bases"] = dict.fromkeys(bases.values(), "0")
        periods = {name: {item.start: item.conditions for item in own} for name, own in problem.experiments.items()}
        for name, own in periods.items():
            own[first_time(problem, name)] += ("no bases",)
        for counter in cells.counters.values():
            own = periods[counter.experiment]
            for time in cells.times[counter.places][cells.is_mark[counter.places]].tolist():
                own[time] = (*own.get(time, ()), f"empty {counter.name}")
        experiments = {name: tuple(Period(*item) for item in sorted(own.items())) for name, own in periods.items()}
        conditions = {**problem.conditions, **{key: Condition(key, item) for key, item in changes.items()}}
        return replace(inner, version=2, conditions=conditions, experiments=experiments)

    def _flows(self, totals: Array, bases: Array) -> Array:
        """In each cell, or their derivatives. The first of each counter is never used."""
        totals, flows = totals[self._edges], np.zeros_like(totals[self._edges])
        flows[1:] = totals[1:] - totals[:-1] + (bases[self._edges][:-1].T * self._cells.is_mark[1:]).T
        return flows

    def loses_digits(self, inner: Outputs, least: float, floor: float) -> bool:
        """Whether the flow in some interval is below the ``least`` part of its counter, by more than the ``floor``."""
        totals, used = inner.observable[self._edges], self._cells.used
        flows = np.abs(totals[used] - totals[used - 1]) * self._cells.to_interval
        return bool((least * np.abs(totals[used]) > flows + floor).any())

    def fill(self, outputs: Outputs, inner: Outputs) -> None:
        """The problem's ``outputs``, with derivatives if the inner ones have them."""
        read, count = (inner.observable, inner.noise), len(self._plain)
        sums, parts = self._cells.sums @ self._flows(*read), []
        outputs.observable[self._plain], outputs.noise[self._plain] = read[0][:count], read[1][:count]
        for rows, item, places, pieces in self._series:
            parts.append([read[side][own] for side, own in places])
            outputs.observable[rows], outputs.noise[rows] = item.values(pieces, sums, parts[-1])
        if inner.d_observable is None or inner.d_noise is None:
            return
        d_read, slopes = (inner.d_observable, inner.d_noise), np.empty((2, len(outputs.noise), inner.d_noise.shape[1]))
        d_sums, slopes[:, self._plain] = self._cells.sums @ self._flows(*d_read), (d_read[0][:count], d_read[1][:count])
        for (rows, item, places, pieces), own_parts in zip(self._series, parts, strict=True):
            slopes[:, rows] = item.slopes(pieces, sums, own_parts, d_sums, [d_read[side][own] for side, own in places])
        outputs.d_observable, outputs.d_noise = slopes
