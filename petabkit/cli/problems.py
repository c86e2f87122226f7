"""``new``, ``check``, ``simulate``, ``export`` and ``crosscheck``."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import petabkit
from petabkit.cli import options as o
from petabkit.cli.output import BAD_INPUT, NOT_MET, progress, records, say, say_json, say_table
from petabkit.errors import Fault, InputError
from petabkit.files import require_free

_MODEL_ENDINGS = (".xml", ".sbml", ".ant", ".antimony", ".txt")


def new(
    model: o.ModelArgument,
    out: o.OutFolder,
    data: Annotated[Path | None, Option(metavar="FILE", help="A line list, or counts of tested and positive.")] = None,
    origin: Annotated[
        str | None, Option(metavar="DATE", help="The date of time 0, when the model has its initial state.")
    ] = None,
    observe: Annotated[
        list[str] | None,
        Option(metavar="[GROUP:]FORMULA", help="The share truly positive. By default the model's seroprevalence."),
    ] = None,
    estimate: Annotated[
        list[str] | None,
        Option(metavar="LINE", help="'beta ~ loguniform(0.01, 1)' or 'days ~ normal(7, 2) in 1..30'. Repeatable."),
    ] = None,
    per_site: Annotated[
        list[str] | None, Option(metavar="ID", help="Give each site its own value of this estimate. Repeatable.")
    ] = None,
    defaults: Annotated[bool, Option(help="Whether to estimate, too, what the model's annotations suggest.")] = True,
    settings: Annotated[
        list[str] | None,
        Option("--set", metavar="ID[@SITE]=VALUE", help="Fix a parameter or an initial value. Repeatable."),
    ] = None,
    noise: Annotated[
        str, Option(metavar="normal|binomial", help="Normal on the share, or the exact binomial.")
    ] = "normal",
    sensitivity: Annotated[float, Option(metavar="SE", help="Of the test, up to 1.")] = 1.0,
    specificity: Annotated[float, Option(metavar="SP", help="Of the test, up to 1.")] = 1.0,
    bin: Annotated[
        str | None, Option(metavar="month|week|day", help="By default month for a line list and day for counts.")
    ] = None,
    where: Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Use only these rows of the survey. Repeatable.")
    ] = None,
    hold_out: Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Keep these rows of the survey from the fit. Repeatable.")
    ] = None,
    hold_out_after: Annotated[str | None, Option(metavar="DATE", help="Keep all later rows from the fit.")] = None,
    series: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Another time series, such as test positivity. Repeatable.")
    ] = None,
    series_observe: Annotated[list[str] | None, Option(metavar="FORMULA", help="What each series measures.")] = None,
    series_noise: Annotated[
        list[str] | None,
        Option(metavar="KIND", help="For each series: rate (default), normal[:SD], poisson or negative-binomial:SIZE."),
    ] = None,
    series_column: Annotated[
        list[str] | None, Option(metavar="ROLE=NAME", help="Like --column, for the series.")
    ] = None,
    reading: o.Reading = o.GROUP,
    as_json: o.Json = False,
) -> None:
    """Make a PEtab problem from a model and your tables."""
    if data is None and not series:
        raise InputError("Give a survey with --data FILE, or a time series with --series FILE.")
    builder = petabkit.ProblemBuilder(model, origin=origin, hold_out_after=hold_out_after)
    if data is not None:
        formulas = {group.strip(): text for group, _, text in (item.rpartition(":") for item in observe or [])}
        builder.add_survey(
            data,
            formulas,
            noise=noise,
            sensitivity=sensitivity,
            specificity=specificity,
            bin=bin,
            where=o.selection(where, "--where"),
            hold_out=o.selection(hold_out, "--hold-out"),
            options=o.read_options(**reading),
        )
    options = o.read_options(**reading | {"column": series_column, "sheet": None})
    _add_series(builder, series or [], series_observe or [], series_noise, bin or "month", options)
    _add_values(builder, estimate or [], per_site or [], o.numbers(settings))
    path = (builder.estimate_defaults() if defaults else builder).write(out)
    problem = petabkit.load(path)
    sizes = {"measurements": len(problem.measurements), "held_out": len(problem.held_out or ())}
    priors = petabkit.check(problem).priors
    if as_json:
        say_json({"problem": path, **sizes, "conditions": list(problem.conditions), "priors": records(priors)})
        return
    say(
        f"Wrote {path}: {sizes['measurements']} measurements to fit and {sizes['held_out']} held out, "
        f"in {', '.join(problem.conditions)}.\n"
    )
    say_table(priors)


def _add_series(
    builder: Any, files: list[Path], formulas: list[str], noises: list[str] | None, bin: str, options: Any
) -> None:
    noises = noises or ["rate"] * len(files)
    if not len(files) == len(formulas) == len(noises):
        raise InputError("Give one --series-observe for each --series, and one --series-noise for each or none at all.")
    for file, formula, noise in zip(files, formulas, noises, strict=True):
        kind, _, noise_formula = noise.partition(":")
        builder.add_series(
            file, formula, name=file.stem, noise=kind, noise_formula=noise_formula or None, bin=bin, options=options
        )


def _add_values(
    builder: petabkit.ProblemBuilder, lines: list[str], per_site: list[str], values: dict[str, float]
) -> None:
    names = [line.partition("~")[0].strip() for line in lines]
    by_site = {name for item in per_site for name in re.split(r"[,\s]+", item.strip())}
    if missing := sorted(by_site - set(names)):
        raise InputError(f"--per-site {missing[0]} needs its prior: add --estimate '{missing[0]} ~ …'.")
    for name, line in zip(names, lines, strict=True):
        builder.estimate(line, per_site=name in by_site)
    for key, value in values.items():
        name, _, site = key.partition("@")
        builder.set(name.strip(), value, site=site.strip() or None)


def check(problem: o.ProblemArgument, allow_remote: o.AllowRemote = False, as_json: o.Json = False) -> None:
    """Find every fault of a problem, and show the prior in force for each parameter. Nothing is compiled."""
    result = petabkit.check(problem, allow_remote=allow_remote)
    for label, faults in (("Warning", result.warnings), ("Error", result.faults)):
        for fault in faults:
            say(f"{label}: {fault}", error=True)
    if as_json:
        lists = {name: [vars(fault) for fault in getattr(result, name)] for name in ("faults", "warnings")}
        say_json({"ok": result.ok, **lists, "priors": records(result.priors)})
    elif result.ok:
        say("No faults. The priors in force, with their median and central 95%:\n")
        say_table(result.priors, most_rows=len(result.priors))
    raise Exit(0 if result.ok else BAD_INPUT)


def simulate(
    source: Annotated[
        str,
        Argument(metavar="PROBLEM|MODEL", help="A problem; with --until, an SBML or Antimony file or a shipped model."),
    ],
    until: Annotated[float | None, Option(metavar="T", help="Simulate a model from time 0 to here.")] = None,
    settings: o.Settings = None,
    step: Annotated[float | None, Option(metavar="T", help="The time between the rows of a model's table.")] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Where to write the table. By default it is printed.")
    ] = None,
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Where to draw a model's time courses. By default beside --out, as .png."),
    ] = None,
    solver: o.Solver = o.GROUP,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace the files if they exist.")] = False,
    allow_remote: o.AllowRemote = False,
    as_json: o.Json = False,
) -> None:
    """Simulate a problem at its nominal values, or a model over time."""
    from petabkit.tables.write import to_tsv, write_table

    values = o.numbers(settings)
    if until is None:
        is_shipped_model = source in petabkit.shipped_models() and source not in petabkit.shipped_problems()
        if source.lower().endswith(_MODEL_ENDINGS) or is_shipped_model or plot or step:
            raise InputError(Fault("to simulate a model, say for how long with --until T.", source))
    elif source.lower().endswith((".yaml", ".yml", ".omex")) or Path(source).is_dir():
        message = "--until is for a model. A problem is simulated at the times of its measurements."
        raise InputError(Fault(message, source))
    else:
        plot = plot or (out and out.with_suffix(".png"))
    for path in filter(None, [] if overwrite else [out, plot]):
        require_free(path, folder=False, advice="Choose another name, or give --overwrite.")
    with progress() as show:
        if until is None:
            problem = petabkit.load(source, allow_remote=allow_remote).with_values(values)
            result = petabkit.simulate(problem, progress=show, **solver)
            table = result.table
            facts = {name: getattr(result, name) for name in ("llh", "chi2", "log_prior", "log_priors")}
        else:
            table = petabkit.simulate_model(source, until, set=values, step=step, plot=plot, progress=show, **solver)
            facts = {"plot": plot}
    if out:
        write_table(table, out)
    if as_json:
        say_json({**facts, "out": out, **({} if out else {"table": records(table)})})
        return
    if not out:
        sys.stdout.write(to_tsv(table))
    if until is None:
        log_prior = round(result.log_prior, 9) + 0  # so that a rounding error is not printed as -0
        say(f"llh {result.llh:.6f}  chi2 {result.chi2:.6f}  log_prior {log_prior:.6f}", error=not out)
    if out or plot:
        say(f"Wrote {' and '.join(str(path) for path in (out, plot) if path)}", error=not out)


def export(
    problem: Annotated[
        str, Argument(metavar="PROBLEM", help="A problem, or a run folder, whose best fit becomes the nominal values.")
    ],
    to: Annotated[str, Option(metavar="petab1|petab2|omex", help="PEtab v1 or v2 in a folder, or a COMBINE archive.")],
    out: Annotated[Path, Option(metavar="PATH", help="A new or empty folder, or for omex a new file.")],
    allow_remote: o.AllowRemote = False,
    as_json: o.Json = False,
) -> None:
    """Write the same problem for other tools."""
    result = petabkit.export(problem, to, out, allow_remote=allow_remote)
    for note in result.notes:
        say(f"Note: {note}", error=True)
    say_json(vars(result)) if as_json else say(f"Wrote {result.path}")


def crosscheck(
    problem: o.ProblemArgument,
    solver: o.Solver = o.GROUP,
    allow_remote: o.AllowRemote = False,
    as_json: o.Json = False,
) -> None:
    """Simulate a problem with AMICI and with libRoadRunner, and compare."""
    loaded = petabkit.load(problem, allow_remote=allow_remote)
    with progress() as show:
        result = petabkit.crosscheck(loaded, **solver, progress=show)
    if as_json:
        say_json({**vars(result), "llh_difference": result.llh_difference, "observables": records(result.observables)})
    else:
        say_table(result.observables, most_rows=len(result.observables))
        say(f"\nLog-likelihood: AMICI {result.llh_amici:.6f}")
        if not result.not_checked:
            say(f"libRoadRunner {result.llh_roadrunner:.6f}, a difference of {result.llh_difference:.2g}")
        for reason in result.not_checked:
            say(f"Not checked: {reason}")
        say(f"Verdict: {result.verdict}")
    raise Exit(0 if result.verdict == "agree" else NOT_MET)
