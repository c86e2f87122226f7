"""``r0``, ``scenarios`` and ``rates``."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import petabkit
from petabkit.cli import options as o
from petabkit.cli.output import progress, records, say, say_json, say_table
from petabkit.errors import InputError

_MATRICES = {
    "new_infections": "F, new infections",
    "transitions": "V, transitions",
    "next_generation": "F V⁻¹, the next generation",
}
_LARGEST_PRINTED = 8  # infected compartments; a wider matrix would not fit a terminal
_MOST_COMBINATIONS = 1000  # more than the library accepts, so a huge grid is refused without being listed


def r0(
    model: o.ModelArgument,
    infected: Annotated[
        str, Option(metavar="A,B", help="The compartments that hold infection, exposed ones included.")
    ] = "",
    settings: o.Settings = None,
    time: Annotated[float, Option(metavar="T", help="When to take rates that depend on time.")] = 0.0,
    new_infections: Annotated[
        str | None, Option(metavar="FLOW,FLOW", help="The flows that are new infections, in place of those recognised.")
    ] = None,
    run: Annotated[
        Path | None,
        Option("--run", metavar="RUN", help="A fit of this model, for the posterior of R0, or an optimisation."),
    ] = None,
    out: o.OptionalOutFolder = None,
    as_json: o.Json = False,
) -> None:
    """The reproduction number, its formula and sensitivity indices, stability and the herd threshold."""
    from petabkit.report.bundles import checked_folder, write_r0

    out = checked_folder(out)
    result = petabkit.r0(
        model, o.names(infected), set=o.numbers(settings), time=time, new_infections=o.names(new_infections), run=run
    )
    if out:
        write_r0(result, out)
    for note in result.notes:
        say(f"Note: {note}", error=True)
    if not as_json:
        _print_r0(result)
        return
    frames = {name: getattr(result, name) for name in ("flows", "posterior", "best")}
    tables = {name: None if frame is None else records(frame) for name, frame in frames.items()}
    matrices = {name: getattr(result, name).to_numpy() for name in _MATRICES}
    say_json({**vars(result), **tables, **matrices, "infected": list(result.transitions.index)})


def _print_r0(result: petabkit.ReproductionNumber) -> None:
    formula = f"\n   = {result.formula}\nLaTeX: {result.latex}" if result.formula else " (no readable formula)"
    say(f"R0 = {result.r0:.6g}{formula}")
    say(f"Herd threshold: {result.herd_threshold:.4g}")
    state = ", ".join(f"{name} = {value:.6g}" for name, value in result.disease_free_state.items() if value)
    say(f"The disease-free state ({state or 'all 0'}) is {'stable' if result.stable else 'unstable'}.")
    if result.posterior is not None:
        say("\nPosterior of R0:")
        say_table(result.posterior)
    elif result.best is not None and len(result.best) > 1:
        say("\nR0 at the best fit:")
        say_table(result.best)
    say("\nFlows into the infected compartments:")
    say_table(result.flows.drop(columns="rate"))
    for name, title in _MATRICES.items() if len(result.transitions) <= _LARGEST_PRINTED else ():
        say(f"\n{title}:")
        say_table(getattr(result, name).reset_index(names=""))
    say("\nSensitivity indices:")
    width = max(map(len, result.sensitivity), default=0)
    largest = max(map(abs, result.sensitivity.values()), default=0) or 1
    for name, index in result.sensitivity.items():
        bar = "#" * round(20 * abs(index) / largest)
        say(f"{name:<{width}}  {index:>+11.4g}  {bar if index < 0 else '':>20}|{bar if index > 0 else ''}")


def _settings(named: list[str], varied: list[str], shared: dict[str, float]) -> dict[str, dict[str, float]]:
    found = {}
    for item in named:
        label, _, changes = item.rpartition(":")
        if (label := label.strip() or changes) in found:
            raise InputError(f"Two scenarios are called {label!r}.")
        found[label] = o.numbers(o.names(changes), "--scenario")
    grids = {name: o.names(values) for name, values in o.pairs(varied, "--vary").items()}
    for values in itertools.islice(itertools.product(*grids.values()), _MOST_COMBINATIONS) if grids else ():
        items = [f"{name}={value}" for name, value in zip(grids, values, strict=True)]
        found[", ".join(items)] = o.numbers(items, "--vary")
    return {label: shared | values for label, values in found.items()}


def scenarios(
    model: o.ModelArgument,
    until: Annotated[float, Option(metavar="T", help="Simulate from time 0 to here.")],
    scenario: Annotated[
        list[str] | None, Option(metavar="'NAME: ID=VALUE, …'", help="One scenario. Repeatable.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        Option(metavar="ID=A,B,C", help="A scenario for each value; if repeated, for each combination."),
    ] = None,
    settings: o.Settings = None,
    watch: Annotated[str | None, Option(metavar="A,B", help="The variables to compare. By default all.")] = None,
    solver: o.Solver = o.GROUP,
    out: o.OptionalOutFolder = None,
    as_json: o.Json = False,
) -> None:
    """Compare settings of a model: each variable's peak, its time, and totals."""
    from petabkit.report.bundles import checked_folder, write_scenarios

    out = checked_folder(out)
    chosen = _settings(scenario or [], vary or [], o.numbers(settings))
    with progress() as show:
        result = petabkit.scenarios(model, until, chosen, watch=o.names(watch), progress=show, **solver)
    if out:
        write_scenarios(result, out)
    say_json({"scenarios": records(result.summary)}) if as_json else say_table(result.summary, most_rows=200)


def rates(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="People vaccinated, cases and deaths, in one table or several.")
    ],
    country: Annotated[str | None, Option(metavar="NAME", help="The same as --region.")] = None,
    population: Annotated[
        float | None, Option(metavar="N", help="For the vaccination rate, unless a table has it.")
    ] = None,
    start: Annotated[str | None, Option(metavar="DATE", help="The first day to use.")] = None,
    end: Annotated[str | None, Option(metavar="DATE", help="The last day to use.")] = None,
    active_days: Annotated[int, Option(metavar="N", help="For how long a case is active.")] = 14,
    daily: Annotated[bool, Option("--daily", help="The same as --not-cumulative.")] = False,
    out: o.OptionalOutFolder = None,
    reading: o.Dated = o.GROUP,
    as_json: o.Json = False,
) -> None:
    """The vaccination rate and the mortality rate, per day, from national series."""
    from petabkit.report.bundles import checked_folder, write_rates

    out, options = checked_folder(out), o.read_options(reading)
    result = petabkit.rates(
        files,
        country=country,
        population=population,
        start=start,
        end=end,
        active_days=active_days,
        daily=daily,
        options=options,
    )
    if out:
        write_rates(result, out)
    if as_json:
        say_json({"vaccination_rate": result.vaccination_rate, "mortality_rate": result.mortality_rate})
        return
    for name, unit in (("vaccination", "per head"), ("mortality", "per active case")):
        if (table := getattr(result, name)) is not None:
            period = f"{table['date'].iloc[0]:%Y-%m-%d} to {table['date'].iloc[-1]:%Y-%m-%d}"
            say(f"{name.capitalize()} rate: {getattr(result, f'{name}_rate'):.5g} {unit} and day, {period}")
