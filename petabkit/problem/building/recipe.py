"""From a recipe to a problem. The flags of ``new`` are turned into a recipe, so both take this way."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from petabkit.errors import Fault, InputError
from petabkit.files import PathLike, require_free, write_file
from petabkit.problem.building.builder import ProblemBuilder
from petabkit.problem.building.recipe_file import RECIPE_FILE, SECTIONS, Recipe, read_recipe, recipe_text
from petabkit.problem.building.selection import SharedSelection
from petabkit.problem.model.formulas import NUMBER
from petabkit.problem.model.sbml import ModelText, parse_model
from petabkit.tables.roles import ReadOptions
from petabkit.tables.series.options import SeriesOptions

_LENGTHS = {"day": 1.0, "week": 7.0}
_DATED = ("weeks", "cumulative", "revisions", "missing")
_READING = ("sheet", "encoding", "decimal", "date_order")


def from_recipe(recipe: PathLike) -> ProblemBuilder:
    """Read a recipe: a TOML file that says all that ``new`` can be told. The manual lists its keys.

    Args:
        recipe: The file. Paths within it are from its own folder.

    Returns:
        A builder that has been told all of it. More can be added before ``build`` or ``write``.

    Raises:
        InputError: If the recipe, its model or one of its tables is wrong, or a key has nothing to act on.
    """
    return builder_for(read_recipe(Path(recipe)), str(recipe))


def write_problem(recipe: Recipe, source: str | None, out: Path) -> Path:
    """The problem, and the recipe beside it. ``source`` is the recipe's file, if it has one."""
    require_free(out)
    builder = builder_for(recipe, source)
    with _within(source):
        path = builder.write(out)
    write_file(out / RECIPE_FILE, recipe_text(recipe, out))
    return path


@contextmanager
def _within(source: str | None, place: str = "") -> Iterator[None]:
    """A fault that has no file of its own is the recipe's."""
    try:
        yield
    except InputError as error:
        if source is None:
            raise
        faults = (item if item.file else Fault(f"{place}{item.message}", source) for item in error.faults)
        raise InputError(*faults) from None


def builder_for(recipe: Recipe, source: str | None) -> ProblemBuilder:
    with _within(source):
        if not recipe.get("survey") and not recipe.get("series"):
            raise InputError("There are no data. Give a survey with --data FILE, or a time series with --series FILE.")
        if "region" in recipe and not recipe.get("series") and not recipe.get("covariate"):
            raise InputError("--region is for a series or a covariate. For a survey's site, give --where site=NAME.")
        model = recipe.get("model") or ModelText(
            parse_model(recipe["antimony"].encode(), f"{source}, antimony"), str(source)
        )
        builder = ProblemBuilder(
            model, **{key: recipe[key] for key in ("origin", "hold_out_after", "infected") if key in recipe}
        )
    used: dict[str, set[str]] = {"where": set(), "hold_out": set()}
    for kind in sorted((key for key in recipe if key in SECTIONS), key=lambda key: key not in ("survey", "series")):
        for number, section in enumerate(recipe[kind], 1):
            with _within(source, f"{kind} {number}: "):
                _add(builder, recipe, kind, dict(section), used)
    with _within(source):
        for key, names in used.items():
            for name in (name for name in recipe.get(key, ()) if name not in names):
                raise InputError(f"--{key.replace('_', '-')} {name}: no table has such a column.")
        _add_values(builder, recipe)
    return builder


def _add(builder: ProblemBuilder, recipe: Recipe, kind: str, section: Recipe, used: dict[str, set[str]]) -> None:
    if kind == "steps":
        builder.add_steps(section.pop("parameter"), **section)
        return
    if kind == "walk":
        builder.add_walk(section.pop("parameter"), _length(section.pop("every")), **section)
        return
    reading = {key: section.pop(key, recipe.get(key)) for key in _READING}
    if kind != "survey":
        reading |= {key: section.pop(key, None) for key in _DATED} | {
            "region": section.pop("region", recipe.get("region"))
        }
    options = (ReadOptions if kind == "survey" else SeriesOptions)(section.pop("columns", {}), **reading)
    file = section.pop("file", None)
    table = (
        Path(file) if file else pd.DataFrame([{key: str(x) for key, x in row.items()} for row in section.pop("rows")])
    )
    own = {key: section.get(key, {}) for key in used if key in SECTIONS[kind]}
    is_shared = sum(len(recipe.get(key, ())) for key in ("survey", "series", "covariate")) > 1
    for key in own:
        wanted = {name: list(map(str, values)) for name, values in (recipe.get(key, {}) | own[key]).items()}
        section[key] = SharedSelection(wanted) if is_shared else wanted
    if kind == "survey":
        builder.add_survey(table, options=options, **section)
    elif kind == "covariate":
        builder.add_covariate(section.pop("parameter"), table, options=options, **section)
    else:
        _add_series(builder, recipe, table, section, options)
    for key in own:
        used[key] |= (found := section[key].used if is_shared else set(section[key]))
        for name in (name for name in own[key] if name not in found):
            raise InputError(f"{key}: the table has no column {name!r}.")


def _add_series(builder: ProblemBuilder, recipe: Recipe, table: Any, section: Recipe, options: ReadOptions) -> None:
    """It is named after its file, or after its column if the file holds several."""
    noise, _, noise_formula = section.get("noise", "rate").partition(":")
    if noise_formula and noise.strip() == "poisson":
        raise InputError(f"Poisson noise has no parameter, so {noise_formula!r} has nothing to act on.")
    files = [item.get("file") for item in recipe["series"]]
    stem = table.stem if isinstance(table, Path) else "series"
    is_alone = isinstance(table, Path) and [Path(item) for item in files if item].count(table) == 1
    settings = section | {"noise": noise.strip(), "noise_formula": noise_formula or None, "options": options}
    settings.setdefault("name", stem if is_alone else options.columns.get("value") or stem)
    if isinstance(settings.get("interval"), str) and NUMBER.fullmatch(settings["interval"]):
        settings["interval"] = float(settings["interval"])
    builder.add_series(table, **settings)


def _length(every: str | float) -> float:
    if every not in _LENGTHS and not NUMBER.fullmatch(str(every)):
        raise InputError(f"--walk: {every!r} is not the time between two steps. Give a number, day or week.")
    return _LENGTHS.get(str(every)) or float(every)


def _add_values(builder: ProblemBuilder, recipe: Recipe) -> None:
    plan, lines, by_site = builder._plan, recipe.get("estimate", []), recipe.get("per_site", [])
    names = [line.partition("~")[0].strip() for line in lines]
    for name in by_site:
        if name not in names:
            raise InputError(f"--per-site {name} needs its prior: add --estimate '{name} ~ …'.")
        if plan.sites == [""]:
            raise InputError(
                f"--per-site {name} has nothing to act on, since no table has a column of sites. Name it with "
                "--column site=NAME or --series-column site=NAME."
            )
    for name, line in zip(names, lines, strict=True):
        builder.estimate(line, per_site=name in by_site)
    for item in recipe.get("pool", []):
        name, _, scale = (part.strip() for part in item.partition(":"))
        if name in by_site:
            raise InputError(f"{name} cannot be both --per-site and --pool. Pooling gives each site its own value too.")
        builder.pool(name, scale=scale or None)
    for key, value in recipe.get("set", {}).items():
        name, _, site = key.partition("@")
        number = plan.time_of(value, f"--set {name}") if isinstance(value, str | dt.date) else value
        builder.set(name.strip(), number, site=site.strip() or None)
    if "hold_out_after" in recipe and not any(
        (item.rows["time"] > builder._last_fitted).any() for item in plan.streams
    ):
        raise InputError(f"--hold-out-after has nothing to act on: no row is after {recipe['hold_out_after']}.")
    if "quantities_until" in recipe and not recipe.get("quantities"):
        raise InputError("--quantities-until has nothing to act on, since no quantity is named.")
    for name, formula in recipe.get("quantities", {}).items():
        builder.add_quantity(name, formula, until=recipe.get("quantities_until"))
    if recipe.get("defaults", True):
        builder.estimate_defaults()
