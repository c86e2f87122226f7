"""``sero``: serology without a transmission model."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

import petabkit
from petabkit.cli import options as o
from petabkit.cli.output import records, say, say_json, say_table

app = Typer(no_args_is_help=True, help="Serology without a transmission model.", rich_markup_mode=None)


def _contrast(text: str) -> tuple[tuple[str, str], ...]:
    sides = [side.rpartition("@") for side in text.split(" vs ")]
    if len(sides) != 2 or not all(cohort for cohort, _, _ in sides):
        raise petabkit.InputError(f"--contrast takes 'COHORT@ROUND vs COHORT@ROUND', not {text!r}.")
    return tuple((cohort.strip(), visit.strip()) for cohort, _, visit in sides)


@app.command()
def cohort(
    file: Annotated[
        Path, Argument(metavar="FILE", help="A line list, or counts of tested and positive, by group and round.")
    ],
    out: o.OptionalOutFolder = None,
    person_time: Annotated[
        Path | None, Option(metavar="FILE", help="A table of cohort, events and person_time, for incidence.")
    ] = None,
    reference: Annotated[
        str | None, Option(metavar="COHORT", help="The cohort that coefficients are relative to.")
    ] = None,
    reference_round: Annotated[str | None, Option(metavar="ROUND", help="The round that they are relative to.")] = None,
    contrast: Annotated[
        list[str] | None, Option(metavar="'A@1 vs B@2'", help="One more odds ratio. Repeatable.")
    ] = None,
    draws: Annotated[int, Option(metavar="N", help="Posterior draws.")] = 100_000,
    seed: o.Seed = 0,
    column: o.Columns = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    date_order: o.DateOrder = None,
    as_json: o.Json = False,
) -> None:
    """Prevalence by group and round, incidence, contrasts, drop-out and complete cases."""
    from petabkit.report.bundles import checked_folder, write_cohort

    out = checked_folder(out)
    result = petabkit.sero_cohort(
        file,
        person_time=person_time,
        reference=reference,
        reference_round=reference_round,
        contrasts=[_contrast(item) for item in contrast or []],
        draws=draws,
        seed=seed,
        options=o.read_options(column, sheet, encoding, decimal, date_order),
    )
    if out:
        write_cohort(result, out)
    if as_json:
        say_json({name: records(table) for name, table in result.tables().items()})
        return
    for name, table in result.tables().items():
        if len(table) and name != "transitions":
            say(f"{name.replace('_', ' ').capitalize()}:")
            say_table(table, most_rows=40)
            say()
    if out:
        say(f"Tables and figure: {out}")
