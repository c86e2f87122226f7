"""The times at which counters are read, and the sums of the cells between them."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import scipy.sparse

from petabkit._types import Array

_DECIMALS = 9
"""Times that agree to so many are one, however they were computed."""


@dataclass
class Counter:
    """One counter in one experiment, which begins at ``begin``. Nothing flows before that.

    Attributes:
        marks: the times at which a careful solve empties it.
        edges: all the times at which it is read, once ``Cells`` has given them their ``places``.
    """

    name: str
    experiment: str
    begin: float
    marks: Array = field(default_factory=lambda: np.empty(0))
    edges: Array = field(default_factory=lambda: np.empty(0))
    places: slice = field(default_factory=lambda: slice(0))

    def snapped(self, times: Array) -> Array:
        return np.maximum(np.round(times, _DECIMALS), round(self.begin, _DECIMALS))


class Cells:
    """First say what is to be added up, then ``lay_out``. A cell ends at an edge and has the same place as that."""

    def __init__(self) -> None:
        self.counters: dict[tuple[str, str], Counter] = {}
        self._sums: list[tuple[Counter, Array, Array, Array]] = []
        self._count = 0

    def add_sums(self, counter: Counter, starts: Array, ends: Array, weights: Array | float, parts: int = 1) -> slice:
        """Gives their places among all the sums. So many of them together are one interval of the data."""
        starts, ends = counter.snapped(starts), counter.snapped(ends)
        self._sums.append((counter, starts, ends, np.broadcast_to(weights, starts.shape)))
        first, last = starts[::parts], ends[parts - 1 :: parts]
        # A counter is emptied down to its last cell, so a long gap must end before an interval begins.
        counter.marks = np.unique([*counter.marks, *counter.snapped(2 * first - last), *first, *last])
        counter.edges = np.unique([*counter.edges, *counter.marks, *starts, *ends])
        self._count += len(starts)
        return slice(self._count - len(starts), self._count)

    def lay_out(self, exact_times: Array) -> None:
        """An edge that is near one of the ``exact_times`` is read at that, since an event may happen just then."""
        size, exact = 0, dict(zip(np.round(exact_times, _DECIMALS).tolist(), exact_times.tolist(), strict=True))
        for counter in self.counters.values():
            counter.places = slice(size, size := size + len(counter.edges))
        blocks = [self._matrix(size, *item) for item in self._sums]
        self.sums = scipy.sparse.vstack(blocks, format="csr")
        """From the cells to the sums."""
        counters = list(self.counters.values())
        self.times = np.array([exact.get(time, time) for item in counters for time in item.edges.tolist()])
        self.is_mark = np.concatenate(
            [np.isin(item.edges, item.marks) & (item.edges > item.edges[0]) for item in counters]
        )
        usual = [np.median(np.diff(item.marks)) if len(item.marks) > 1 else 1.0 for item in counters]
        scale = np.concatenate(
            [x / np.diff(item.edges, prepend=-np.inf) for x, item in zip(usual, counters, strict=True)]
        )
        self.used = np.unique(self.sums.indices)
        self.to_interval = scale[self.used]
        """From the flow in each cell that is ``used`` to that in a usual interval."""

    @staticmethod
    def _matrix(size: int, counter: Counter, starts: Array, ends: Array, weights: Array) -> scipy.sparse.csr_array:
        low, high = (counter.places.start + 1 + np.searchsorted(counter.edges, times) for times in (starts, ends))
        pointers = np.concatenate([[0], np.cumsum(high - low)])
        columns = np.arange(pointers[-1]) + np.repeat(low - pointers[:-1], high - low)
        return scipy.sparse.csr_array((np.repeat(weights, high - low), columns, pointers), (len(starts), size))
