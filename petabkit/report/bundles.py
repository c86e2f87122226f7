"""Results as a folder of tables and figures. Matplotlib is imported only when one is written."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from petabkit.files import PathLike, require_free
from petabkit.tables.write import write_table

if TYPE_CHECKING:
    from petabkit.epi.cohort import CohortAnalysis
    from petabkit.inference.predict import Prediction


def checked_folder(out: PathLike | None) -> Path | None:
    """Call this before the work, so that a folder in use is refused at once."""
    if out is not None:
        require_free(Path(out))
    return None if out is None else Path(out)


def write_prediction(prediction: Prediction, out: Path) -> None:
    from petabkit.report import curves, style

    write_table(prediction.bands, out / "bands.tsv")
    if prediction.scores is not None:
        write_table(prediction.scores, out / "scores.tsv")
    for kind, bands in prediction.bands.groupby("kind"):
        style.save(
            curves.bands_figure(prediction.problem, bands, prediction.fitted, prediction.scores), out / f"{kind}s.png"
        )


def write_cohort(analysis: CohortAnalysis, out: Path) -> None:
    from petabkit.report import intervals, style

    for name, table in analysis.tables().items():
        write_table(table, out / f"{name}.tsv")
    style.save(intervals.prevalence_figure(analysis.prevalence), out / "prevalence.png")
