"""Our figures against a paper's, with verdicts that are computed."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from petabkit.report.page import Page
from petabkit.tables.write import write_table

VERDICTS = ("reproduced", "differs", "not-checkable", "failed")
PARTS = ("", ", lower limit", ", upper limit")
"""What is added to the name of a quantity for its estimate and the two ends of its interval."""
_COLUMNS = ["quantity", "published", "reference", "ours", "tolerance", "verdict", "note"]


@dataclass(frozen=True)
class Target:
    """A value and the range that counts as meeting it."""

    value: float
    low: float
    high: float

    def is_met_by(self, ours: float) -> bool:
        slack = 1e-12 * abs(self.value)
        return self.low - slack <= ours <= self.high + slack

    def tolerance(self, ours: float) -> float:
        """The distance allowed on our side of the value."""
        return float(f"{self.value - self.low if ours < self.value else self.high - self.value:.6g}")


def within(value: float, distance: float) -> Target:
    return Target(value, value - distance, value + distance)


def within_relative(value: float, proportion: float) -> Target:
    return within(value, proportion * abs(value))


def around(
    values: Sequence[float], estimate: float, ends: float | None = None, kind: Callable[[float, float], Target] = within
) -> list[Target]:
    """Targets for an estimate and its interval. The ``ends`` have the tolerance of the ``estimate`` unless given."""
    return [kind(value, ends if part and ends is not None else estimate) for part, value in enumerate(values)]


@dataclass(frozen=True, eq=False)
class Reproduction:
    """What ``reproduce`` found.

    Attributes:
        comparison: the content of ``comparison.tsv``: for each ``quantity``, the ``published`` value, the independently
            recomputed ``reference``, ``ours``, the absolute ``tolerance``, the ``verdict`` and a ``note``.
        path: the folder that holds it and ``report.html``.
    """

    comparison: pd.DataFrame
    path: Path

    @property
    def counts(self) -> dict[str, int]:
        """The number of rows with each of the four verdicts."""
        return _count(self.comparison)

    @property
    def ok(self) -> bool:
        """Whether no row failed. Rows that differ for a known reason, or could not be checked, do not count."""
        return not self.counts["failed"]


def _count(table: pd.DataFrame) -> dict[str, int]:
    return {verdict: int((table["verdict"] == verdict).sum()) for verdict in VERDICTS}


class Comparison:
    def __init__(self) -> None:
        self._rows: list[tuple] = []

    def add(
        self,
        quantity: str,
        ours: float | None,
        *,
        published: Target | None = None,
        reference: Target | None = None,
        note: str = "",
        if_different: str = "",
    ) -> None:
        """``ours`` is None where there are no data to compute it; ``note`` then says why.

        ``reference`` is the independently recomputed value, and missing it is a failure whatever the paper says.
        Missing only the paper is a difference if ``if_different`` gives the known reason, and otherwise a failure too.
        """
        decisive = published or reference
        assert decisive is not None
        if ours is None:
            verdict = "not-checkable"
        elif reference and not reference.is_met_by(ours):
            verdict, decisive = "failed", reference
        elif published is None:
            verdict, note = "reproduced", note or "The paper prints no value; this meets the recomputed one."
        elif published.is_met_by(ours):
            verdict = "reproduced"
        elif reference and if_different:
            verdict, decisive, note = "differs", reference, f"{if_different} {note}".strip()
        else:
            verdict = "failed"
        ours = math.nan if ours is None else float(f"{ours:.10g}")
        values = (math.nan if target is None else float(target.value) for target in (published, reference))
        self._rows.append((quantity, *values, ours, decisive.tolerance(ours), verdict, note))

    def add_interval(
        self,
        quantity: str,
        ours: Iterable[float] | None,
        published: Sequence[Target] | None,
        reference: Sequence[Target],
        note: str = "",
        if_different: str = "",
    ) -> None:
        """A row for an estimate and for each end of its interval."""
        absent = [None] * len(PARTS)
        parts = zip(PARTS, absent if ours is None else ours, published or absent, reference, strict=True)
        for part, value, printed, target in parts:
            self.add(quantity + part, value, published=printed, reference=target, note=note, if_different=if_different)

    def add_convergence(self, name: str, converged: bool | None, note: str = "") -> None:
        """The row that fails if a sampler did not converge. None is for one that was not run."""
        note = note or f"R-hat and ESS {'meet' if converged else 'miss'} their targets."
        self.add(f"{name} converged (1 is yes)", converged, reference=within(1, 0), note=note)

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows, columns=_COLUMNS)

    def open_report(self, title: str, lead: str = "") -> Page:
        """A page that begins with any ``lead``, the verdict, and with whatever failed or could not be checked."""
        page, table = Page(title), self.table
        counts = _count(table)
        if lead:
            page.box("doubt", lead)
        page.box(
            "bad" if counts["failed"] else "good",
            f"Of {len(table)} figures, {counts['reproduced']} are reproduced, {counts['differs']} differ from the "
            f"paper for a known reason, {counts['not-checkable']} could not be checked, and {counts['failed']} failed.",
        )
        if counts["failed"]:
            page.table(table[table["verdict"] == "failed"])
        for note, rows in table[table["verdict"] == "not-checkable"].groupby("note", sort=False):
            page.box("doubt", f"{len(rows)} not checked. {note}")
        return page

    def close_report(self, page: Page, out: Path) -> None:
        page.heading("Every figure")
        page.text(
            "The reference is the value recomputed independently of petabkit. The tolerance is absolute, and applies "
            "to the published value where that is met and otherwise to the reference. The same table is in "
            "comparison.tsv."
        )
        table = self.table
        for verdict in VERDICTS[:3]:
            if len(rows := table[table["verdict"] == verdict]):
                page.table(rows.drop(columns="verdict"), f"{verdict.capitalize()} ({len(rows)})")
        page.write(out / "report.html")

    def write(self, out: Path) -> Reproduction:
        write_table(self.table, out / "comparison.tsv")
        return Reproduction(self.table, out)
