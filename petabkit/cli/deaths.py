"""``deaths``: excess deaths, and the age-structured fit."""

from __future__ import annotations

import itertools
import math
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

import petabkit
from petabkit.cli import options as o
from petabkit.cli.fitting import fit_facts, say_report, verdict_and_notes
from petabkit.cli.output import NOT_MET, progress, records, say, say_json, say_table
from petabkit.files import require_free

app = Typer(no_args_is_help=True, help="Unreported deaths: the excess, and a city's epidemic.", rich_markup_mode=None)


@app.command()
def excess(
    file: Annotated[
        Path,
        Argument(
            metavar="FILE",
            help="All deaths by day, week or month, or a row for each. With --cumulative and no baseline, an excess.",
        ),
    ],
    baseline: Annotated[str | None, Option(metavar="2015-2019", help="The ordinary years, or days as A..B.")] = None,
    method: Annotated[
        str, Option(metavar="mean|trend", help="Each month's mean, or Karlinsky and Kobak's baseline with a trend.")
    ] = "mean",
    start: Annotated[str | None, Option("--start", "--from", metavar="DATE", help="The first day to add up.")] = None,
    end: Annotated[str | None, Option("--end", "--to", metavar="DATE", help="The last day to add up.")] = None,
    reported: Annotated[Path | None, Option(metavar="FILE", help="The epidemic's reported deaths, by date.")] = None,
    of_reported: o.Dated = o.OWN,
    smoothing: Annotated[int, Option(metavar="DAYS", help="Of the centred moving mean.")] = 7,
    out: o.OptionalOutFolder = None,
    reading: o.Dated = o.GROUP,
    as_json: o.Json = False,
) -> None:
    """Excess deaths against a baseline, and the share of them that was reported."""
    from petabkit.epi.deaths.excess import excess_text, fraction_text
    from petabkit.report.bundles import checked_folder, write_excess

    out, options = checked_folder(out), o.read_options(reading)
    result = petabkit.deaths_excess(
        file,
        baseline,
        method=method,
        start=start,
        end=end,
        reported=o.second_table(reported, of_reported, "reported"),
        smoothing=smoothing,
        options=options,
    )
    if out:
        write_excess(result, out)
    if as_json:
        say_json({"out": out, **result.totals})
        return
    above = f"{result.total:,.0f} on the days above the baseline, and net of the days below it, "
    say(f"Excess deaths from {result.start} to {result.end}: {above * (result.method == 'mean')}{excess_text(result)}.")
    if reported:
        fraction = f", which is {fraction_text(result)} of the excess" if result.total > 0 else ""
        correlation = "" if math.isnan(result.correlation) else f" Rank correlation by day: {result.correlation:.2f}."
        say(f"Reported: {result.reported:,.0f}{fraction}.{correlation}")
    if out:
        say(f"Tables and figure: {out}")


def _scan(**lists: str | None) -> dict[str, dict[str, Any]]:
    """The settings of each fit, by the name of its folder; that is blank if there is one fit."""
    values = {
        name: o.number_list(text, f"--{name.replace('_', '-')}") for name, text in lists.items() if text is not None
    }
    settings = [dict(zip(values, chosen, strict=True)) for chosen in itertools.product(*values.values())]
    scanned = [name for name in values if len(values[name]) > 1]
    return {"_".join(f"{name.replace('_', '-')}-{item[name]:.10g}" for name in scanned): item for item in settings}


@app.command()
def fit(
    file: Annotated[Path, Argument(metavar="FILE", help="The epidemic's deaths, by date.")],
    population: Annotated[Path, Option(metavar="FILE", help="People by age, in five-year bands or finer.")],
    contacts: Annotated[Path, Option(metavar="FILE", help="The contact matrix, of 16 or 17 five-year bands.")],
    out: o.OutFolder,
    total: Annotated[float | None, Option(metavar="N", help="Scale the population to this many people.")] = None,
    ward_beds: Annotated[float | None, Option(metavar="N", help="By default, beds have no limit.")] = None,
    icu_beds: Annotated[float | None, Option(metavar="N", help="Intensive care beds.")] = None,
    reporting_fraction: Annotated[
        str | None, Option(metavar="SHARE[,…]", help="Of deaths that are in FILE; by default 1. A list is a scan.")
    ] = None,
    severity: Annotated[str | None, Option(metavar="K[,…]", help="A factor on the fatality of treated cases.")] = None,
    ifr: Annotated[str | None, Option(metavar="SHARE[,…]", help="Choose the severity by its demographic IFR.")] = None,
    immunity_days: Annotated[float, Option(metavar="DAYS", help="The mean time until immunity is lost.")] = math.inf,
    dispersion: Annotated[float, Option(metavar="K", help="The negative binomial's size for one day.")] = 2.0,
    row_order: Annotated[bool, Option("--row-order", help="Take the ages by position, whatever their labels.")] = False,
    problem_only: Annotated[bool, Option("--problem-only", help="Write the PEtab problem, and do not fit.")] = False,
    seed: o.FitSeed = None,
    chains: o.Chains = None,
    ess: o.Ess = None,
    starts: o.Starts = None,
    max_time: o.FitTime = None,
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    solver: o.Solver = o.GROUP,
    resume: o.Resume = False,
    overwrite: o.Overwrite = False,
    reading: o.Dated = o.GROUP,
    of_population: o.Reading = o.OWN,
    as_json: o.Json = False,
) -> None:
    """Fit the age-structured model to one city's deaths: infections, R(t), bed use and the IFR."""
    scan = _scan(reporting_fraction=reporting_fraction, severity=severity, ifr=ifr)
    if problem_only or (len(scan) > 1 and not (resume or overwrite)):
        require_free(out)
    shared: dict[str, Any] = {
        **{"total": total, "ward_beds": ward_beds, "icu_beds": icu_beds, "immunity_days": immunity_days},
        **{"dispersion": dispersion, "row_order": row_order},
        "options": o.read_options(reading),
    }
    people = o.second_table(population, of_population, "population")
    problems = {name: petabkit.deaths_problem(file, people, contacts, **shared, **item) for name, item in scan.items()}
    if problem_only:
        for name, problem in problems.items():
            petabkit.export(problem, "petab1", out / name)
        say_json({"problems": [out / name for name in scan]}) if as_json else say(f"Wrote {out}. Now run fit on it.")
        return
    asked: dict[str, Any] = {"seed": seed, "chains": chains, "ess": ess, "starts": starts, "max_time": max_time}
    asked |= {"workers": workers, "scheduler": scheduler, "resume": resume, "overwrite": overwrite}
    facts = {}
    for name, problem in problems.items():
        with progress() as show:
            run = petabkit.fit(problem, out / name, **asked, **solver, progress=show)
        facts[name] = _show_fit(run, as_json)
    converged = all(item["converged"] for item in facts.values())
    if as_json:
        say_json(facts.get("") or {"out": out, "converged": converged, "runs": list(facts.values())})
    raise Exit(0 if converged else NOT_MET)


def _show_fit(run: petabkit.Run, as_json: bool) -> dict[str, Any]:
    outcomes = petabkit.deaths_outcomes(run)
    if run.record.get("misfit"):
        from petabkit.report.deaths import MISFIT_ADVICE

        say(MISFIT_ADVICE, error=True)
    if not as_json:
        say(f"Parameters: {verdict_and_notes(run)}\n{outcomes.verdict}\n")
        say_table(outcomes.quantities.drop(columns=["mean", "sd"]).round({"ess_bulk": 0, "ess_tail": 0}))
        say_report(run)
    return fit_facts(run) | {
        "quantities_converged": not outcomes.unconverged,
        "quantities": records(outcomes.quantities),
    }
