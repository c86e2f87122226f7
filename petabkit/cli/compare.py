"""``sero compare``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import petabkit
from petabkit.cli import options as o
from petabkit.cli.output import NOT_MET, records, say, say_json, say_table


def compare(
    runs: Annotated[list[Path], Argument(metavar="RUN...", help="Run folders, or the folder of a scan.")],
    surveys: Annotated[
        Path | None, Option(metavar="FILE", help="Antibody, start, end, and counts or an estimate with its limits.")
    ] = None,
    positive: o.Positive = None,
    tested: o.Tested = None,
    estimate: Annotated[
        tuple[float, float, float] | None,
        Option(metavar="SHARE LOWER UPPER", help="One survey, with its 95% interval."),
    ] = None,
    date: Annotated[str | None, Option("--date", metavar="DATE[..DATE]", help="The days of that survey.")] = None,
    antibody: Annotated[str, Option(metavar="IgG|IgM|combined", help="What it measured.")] = "IgG",
    igg_half_life: Annotated[str, Option(metavar="DAYS[,…]", help="A list is a scan; inf is no waning.")] = "180",
    igm_half_life: Annotated[str, Option(metavar="DAYS[,…]", help="The same for IgM.")] = "50",
    igg_sensitivity: Annotated[float, Option(metavar="SHARE", help="Of the assay, unless corrected for.")] = 1.0,
    igm_sensitivity: Annotated[float, Option(metavar="SHARE", help="The same for IgM.")] = 1.0,
    conversion_days: Annotated[
        tuple[float, float], Option(metavar="IGG IGM", help="The mean times to seroconversion.")
    ] = (13.3, 12.3),
    waning_corrected: Annotated[
        bool, Option("--waning-corrected", help="People count until they are susceptible again.")
    ] = False,
    delay: Annotated[int, Option(metavar="DAYS", help="From infection to the start of seroconversion.")] = 0,
    infections: Annotated[str | None, Option(metavar="FORMULA", help="In your own model: infections so far.")] = None,
    population: Annotated[str | None, Option(metavar="FORMULA", help="In your own model: the people.")] = None,
    site: Annotated[str | None, Option(metavar="NAME", help="Where the problem has several.")] = None,
    symptoms: Annotated[Path | None, Option(metavar="FILE", help="The probability of symptoms by age.")] = None,
    of_symptoms: o.Reading = o.OWN,
    symptom_date: Annotated[str | None, Option(metavar="DATE", help="Of the symptomatic attack rate.")] = None,
    symptom_survey: Annotated[
        tuple[float, float, float] | None, Option(metavar="SHARE LOWER UPPER", help="A survey of that rate.")
    ] = None,
    least_age: Annotated[int, Option(metavar="YEARS", help="Of the people in that rate.")] = 15,
    draws: Annotated[int, Option(metavar="N", help="How many posterior draws to simulate.")] = 400,
    reweight: Annotated[bool, Option("--reweight", help="Pick draws by density; intervals run narrow.")] = False,
    seed: o.Seed = 0,
    out: o.OptionalOutFolder = None,
    reading: o.Reading = o.GROUP,
    as_json: o.Json = False,
) -> None:
    """The seroprevalence that a fit implies, against surveys that it never saw."""
    import pandas as pd

    from petabkit.report.bundles import checked_folder, write_comparison

    out = checked_folder(out)
    interval = dict(zip(("estimate", "lower", "upper"), estimate or (), strict=False))
    given = {"positive": positive, "tested": tested, **interval}
    given = {name: value for name, value in given.items() if value is not None}
    if bool(given) != bool(date) or (given and surveys):
        raise petabkit.InputError("Give --surveys; or --date with --positive and --tested, or with --estimate.")
    table: pd.DataFrame | Path | None = surveys
    if date:
        start, _, end = date.partition("..")
        table = pd.DataFrame([{"antibody": antibody, "start": start, "end": end or start, **given}])
    result = petabkit.sero_compare(
        runs,
        table,
        igg_half_life=o.number_list(igg_half_life, "--igg-half-life"),
        igm_half_life=o.number_list(igm_half_life, "--igm-half-life"),
        igg_sensitivity=igg_sensitivity,
        igm_sensitivity=igm_sensitivity,
        conversion_days=conversion_days,
        waning_corrected=waning_corrected,
        delay=delay,
        infections=infections,
        population=population,
        site=site,
        symptoms=o.second_table(symptoms, of_symptoms, "symptoms"),
        symptom_date=symptom_date,
        symptom_survey=symptom_survey,
        least_age=least_age,
        draws=draws,
        reweight=reweight,
        seed=seed,
        options=o.read_options(reading),
    )
    place = _site_name(runs, site)
    if out:
        write_comparison(result, out, place)
    last = result.curves[result.curves["date"] == result.curves.groupby("run")["date"].transform("max")]
    if as_json:
        tables = {name: records(getattr(result, name)) for name in ("surveys", "scan", "attack_rates")}
        facts = {"out": out, "agrees": result.agrees, "converged": result.converged}
        say_json({**facts, **tables, "last_day": records(last), **({"site": place} if place else {})})
    else:
        if place:
            say(f"Site: {place}\n")
        _show(result, last)
        if out:
            say(f"\nTables and figures: {out}")
    raise Exit(0 if result.agrees and result.converged else NOT_MET)


def _site_name(runs: list[Path], site: str | None) -> str:
    """``--site`` takes an id too."""
    from petabkit.inference.storage.folder import is_run_folder

    problem = petabkit.load(runs[0]) if site and is_run_folder(runs[0]) else None
    return problem.experiment_label(site) if problem and site and site in problem.experiments else site or ""


def _show(result: petabkit.SeroComparison, last: Any) -> None:
    if result.scan.empty:
        say("Seroprevalence on the last day:")
        say_table(last)
    else:
        if len(result.scan) > 1:
            say("The settings, best first:")
            say_table(result.scan, most_rows=10)
            say()
        best = result.surveys.merge(result.scan.iloc[:1, :3])
        say(
            f"{best['run'][0]}, with half-lives of {best['igg_half_life'][0]:g} (IgG) and "
            f"{best['igm_half_life'][0]:g} (IgM) days:"
        )
        say_table(best[["antibody", "start", "end", "survey", "median", "lower", "upper", "p", "agrees"]])
    if len(result.attack_rates):
        say("\nSymptomatic attack rate:")
        say_table(result.attack_rates.filter(regex="^(run|date|low|mid|high|compatible)$"))
