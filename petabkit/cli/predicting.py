"""``predict``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import petabkit
from petabkit.cli import options as o
from petabkit.cli.output import NOT_MET, progress, records, say, say_json, say_table
from petabkit.errors import Fault, InputError
from petabkit.files import next_free


def predict(
    run: Annotated[Path, Argument(metavar="RUN", help="A run folder. With --prior, any problem.")],
    until: Annotated[str | None, Option(metavar="T|DATE", help="The horizon. By default the last measurement.")] = None,
    quantity: o.Quantities = None,
    prior: Annotated[bool, Option("--prior", help="Draw the parameters from their priors. No fit is needed.")] = False,
    data: Annotated[
        Path | None, Option(metavar="FILE", help="A survey, counts or PEtab measurements to score.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        Option("--set", metavar="ID=VALUE", help="A scenario: a number, or a formula such as 'beta=0.7*beta'."),
    ] = None,
    start: Annotated[
        str | None, Option("--from", metavar="T|DATE", help="When the scenario begins. By default, at the start.")
    ] = None,
    hub: Annotated[bool, Option("--hub", help="Write hub.csv, the forecast hubs' table of quantiles.")] = False,
    reference_date: Annotated[
        str | None, Option(metavar="DATE", help="From which its horizons count. By default the last fitted row's.")
    ] = None,
    out: Annotated[
        Path | None,
        Option(
            metavar="DIR", help="A new or empty folder. By default the next free RUN/prediction… or prior-prediction…"
        ),
    ] = None,
    step: Annotated[float, Option(metavar="T", help="The time between rows.")] = 1.0,
    draws: Annotated[int, Option(metavar="N", help="How many draws to simulate.")] = 1000,
    seed: o.Seed = 0,
    solver: o.Solver = o.GROUP,
    reading: o.Dated = o.GROUP,
    allow_remote: o.AllowRemote = False,
    as_json: o.Json = False,
) -> None:
    """Bands, quantities such as a peak or deaths averted, forecasts with their scores, and scenarios."""
    loaded = petabkit.load(run, allow_remote=allow_remote) if prior else _fit_in(run)
    out = out or next_free(Path("prior-prediction") if prior else run / "prediction")
    with progress() as show:
        result = petabkit.predict(
            loaded,
            out,
            until=until,
            data=data,
            set=o.pairs(settings, "--set"),
            start=start,
            step=step,
            draws=draws,
            seed=seed,
            options=o.read_options(reading),
            quantities=o.pairs(quantity, "--quantity"),
            prior=prior,
            hub=hub,
            reference_date=reference_date,
            **solver,
            progress=show,
        )
    facts: dict[str, Any] = {"converged": loaded.converged} if isinstance(loaded, petabkit.Run) else _of_prior(result)
    if as_json:
        if (scores := result.scores) is not None:
            facts |= {"coverage": scores["inside"].mean(), "log_score": scores["log_score"].sum()}
        tables = {name: getattr(result, name) for name in ("quantities", "skill", "scores", "hub", "bands")}
        say_json({"out": out, **facts, **{name: None if x is None else records(x) for name, x in tables.items()}})
    else:
        _say_prediction(result, facts.get("verdict"), bool(settings))
        say(f"\nTables and figures: {out}")
    raise Exit(0 if facts.get("converged", True) else NOT_MET)


def _fit_in(run: Path) -> petabkit.Run:
    is_problem = run.is_file() or str(run) in petabkit.shipped_problems() or any(run.glob("*.y*ml"))
    if is_problem and not (run / "run.json").is_file():
        raise InputError(Fault("this is not a run folder. Fit the problem first, or give --prior.", str(run)))
    return petabkit.load_run(run)


def _of_prior(result: petabkit.Prediction) -> dict[str, Any]:
    fitted = result.fitted
    text = f"{fitted['inside'].sum():,} of the {len(fitted):,} measurements lie in the 95% band that the priors allow."
    for side, outside in (
        ("above it", fitted["observed"] > fitted["with_noise_upper"]),
        ("below it", fitted["observed"] < fitted["with_noise_lower"]),
        ("that no draw could give", fitted["with_noise_median"].isna()),
    ):
        counts = fitted["variable"][outside].value_counts(sort=False)
        text += f" Those {side}: {', '.join(f'{n} of {name}' for name, n in counts.items())}." * bool(len(counts))
    return {"prior_coverage": fitted["inside"].mean(), "verdict": text}


def _say_prediction(result: petabkit.Prediction, of_prior: str | None, is_scenario: bool) -> None:
    from petabkit.inference.prediction.quantities.wording import effects, quantities_for_people

    bands, scores = result.bands, result.scores
    if of_prior:
        say(f"{of_prior}\n")
    if result.quantities is None or result.quantity_draws is None:
        last = bands[(bands["time"] == bands["time"].max()) & (bands["kind"] != "state")]
        say_table(last.drop(columns=["kind", "with_noise_median"]))
    else:
        say_table(quantities_for_people(result.quantities, result.problem))
        if sentences := effects(result.quantities, result.quantity_draws.attrs["times"]):
            say("\n" + "\n".join(sentences))
    if scores is not None and result.skill is not None and not of_prior:
        inside = f"{scores['inside'].sum()} of {len(scores)}"
        whose = "the scenario's" if is_scenario else "their"
        say(f"\n{inside} measurements that were not fitted are inside {whose} band with noise:")
        say_table(
            scores.drop(columns=["latent_lower", "latent_upper", "with_noise_median", "inside_50", "flat_inside"])
        )
        say("\nThe weighted interval score, beside a flat forecast's. A ratio below 1 is better than that:")
        say_table(result.skill)
