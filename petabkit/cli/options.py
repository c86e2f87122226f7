"""Arguments that several commands share."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypedDict, get_args, get_type_hints

from typer import Argument, Option

import petabkit
from petabkit.errors import InputError

ProblemArgument = Annotated[
    str, Argument(metavar="PROBLEM", help="A PEtab YAML file, its folder, a COMBINE archive, or a shipped problem.")
]
ModelArgument = Annotated[str, Argument(metavar="MODEL", help="An SBML or Antimony file, or a shipped model.")]
RunArgument = Annotated[Path, Argument(metavar="RUN", help="A run folder.")]
OutFolder = Annotated[Path, Option(metavar="DIR", help="A new or empty folder for the results.")]
OptionalOutFolder = Annotated[
    Path | None, Option(metavar="DIR", help="A new or empty folder for the tables and figures.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object, and nothing else, on standard output.")]
AllowRemote = Annotated[bool, Option("--allow-remote", help="Follow URLs in the problem's YAML file.")]
Seed = Annotated[int, Option(metavar="N", help="Fixes the random numbers.")]
Workers = Annotated[int | None, Option(metavar="N", help="Processes to use. By default, one for each core.")]
MaxTime = Annotated[float, Option(metavar="S", help="Stop after this many seconds, and keep what there is.")]
Overwrite = Annotated[
    bool, Option("--overwrite", help="Replace an earlier run in the folder. Nothing else is ever replaced.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler, whose workers do the work.")]
Resume = Annotated[
    bool, Option("--resume", help="Go on with the fit in the folder, if there is one, or extend it to a higher --ess.")
]
# A resumed fit keeps the settings that are not given, so these have their defaults in the library.
FitSeed = Annotated[int | None, Option(metavar="N", help="Fixes the random numbers. By default 0.")]
FitTime = Annotated[
    float | None, Option(metavar="S", help="Stop after this many seconds, and keep what there is. By default 3600.")
]
Chains = Annotated[int | None, Option(metavar="N", help="Chains of the adaptive sampler. By default 4.")]
Ess = Annotated[
    int | None,
    Option(metavar="N", help="The least bulk and tail effective sample size of any parameter. By default 400."),
]
Starts = Annotated[int | None, Option(metavar="N", help="Starts of the optimiser. By default, until several agree.")]
Engine = Annotated[str | None, Option(metavar="auto|amici", help="amici does without the batch engine, and is slower.")]
Rtol = Annotated[float | None, Option(metavar="TOL", help="The solver's relative tolerance. By default it is chosen.")]
Atol = Annotated[float | None, Option(metavar="TOL", help="Its absolute tolerance. By default it follows the states.")]
MaxStep = Annotated[float | None, Option(metavar="T", help="Its longest step. By default there is no limit.")]
Positive = Annotated[int | None, Option(metavar="K", help="How many tested positive.")]
Tested = Annotated[int | None, Option(metavar="N", help="How many were tested.")]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="ID=VALUE", help="Change a parameter or an initial value. Repeatable.")
]
Quantities = Annotated[
    list[str] | None,
    Option("--quantity", metavar="NAME=FORMULA", help="A result, as in 'peak=max(I)' or 'day=argmax(I)'. Repeatable."),
]
Columns = Annotated[
    list[str] | None, Option("--column", metavar="ROLE=NAME", help="Name a column, as in date='Taken on'. Repeatable.")
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook, or the data frame of an R file.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The text encoding, if it is guessed wrongly.")]
Decimal = Annotated[str | None, Option(metavar=".|,", help="The decimal mark, if the table does not show it.")]
DateOrder = Annotated[
    str | None, Option(metavar="dmy|mdy|ymd", help="The order within dates, if the table does not show it.")
]
Region = Annotated[
    str | None, Option(metavar="NAME", help="The place to read, where a table has several. Its provinces are added up.")
]
Revisions = Annotated[
    str | None,
    Option(
        metavar="RULE",
        help="For downward revisions: previous (taken back from the days before; the default), proportional, merge, "
        "keep or refuse.",
    ),
]
GROUP: Any = object()  # the default of a parameter that stands for a group of flags
OWN: Any = object()  # the same for a second table: ``of_reported`` stands for --reported-column and so on


class Solver(TypedDict):
    rtol: Rtol
    atol: Atol
    max_step: MaxStep


class Reading(TypedDict):
    column: Columns
    sheet: Sheet
    encoding: Encoding
    decimal: Decimal
    date_order: DateOrder


class Dated(Reading):
    """For a dated series."""

    region: Region
    where: Annotated[list[str] | None, Option(metavar="COLUMN=VALUE", help="Use only these rows. Repeatable.")]
    cumulative: Annotated[bool, Option("--cumulative", help="The values are running totals.")]
    not_cumulative: Annotated[bool, Option("--not-cumulative", help="They are not, whatever they look like.")]
    line_list: Annotated[bool, Option("--line-list", help="Each row is one death or case.")]
    interval: Annotated[
        str | None, Option(metavar="LENGTH", help="What a row covers: day, week, month, a number or since-previous.")
    ]
    dates: Annotated[str | None, Option(metavar="start|end", help="Which day of its interval a row's date is.")]
    weeks: Annotated[
        str | None, Option(metavar="iso|us", help="How weeks are numbered. first or last is --dates start or end.")
    ]
    revisions: Revisions
    missing: Annotated[str | None, Option(metavar="unknown|zero", help="A period without a count. By default unknown.")]


def _own_flag(owner: str, key: str, hint: Any) -> tuple[str, Any]:
    """A second table's flags are the first's with a prefix, so one line of help does for all."""
    (kind, option), flag = get_args(hint), f"--{owner}".replace("_", "-")
    text = f"Like --column, for {flag}. So is {flag}-sheet, and every other flag that says how to read a table."
    own = Option(f"{flag}-{key.replace('_', '-')}", metavar=option.metavar, help=text, hidden=key != "column")
    return f"{owner}_{key}", Annotated[kind, own]


def with_groups(command: Any) -> Callable[..., None]:
    """The command as Typer must see it: in place of ``solver: Solver = GROUP``, an optional flag for each key."""
    parameters = []
    groups: dict[str, dict[str, str]] = {}
    for name, item in inspect.signature(command, eval_str=True).parameters.items():
        if item.default not in (GROUP, OWN):
            parameters.append(item)
            continue
        for key, shared in get_type_hints(item.annotation, include_extras=True).items():
            own, hint = (key, shared) if item.default is GROUP else _own_flag(name.removeprefix("of_"), key, shared)
            groups.setdefault(name, {})[key] = own
            default = False if get_args(hint)[0] is bool else None
            parameters.append(item.replace(name=own, annotation=hint, default=default))

    def grouped(**values: Any) -> None:
        gathered = {name: {key: values.pop(own) for key, own in keys.items()} for name, keys in groups.items()}
        command(**values, **gathered)

    grouped.__name__, grouped.__doc__ = command.__name__, command.__doc__
    grouped.__annotations__ = {item.name: item.annotation for item in parameters}
    grouped.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return grouped


def _split(item: str, flag: str) -> tuple[str, str]:
    name, equals, value = item.partition("=")
    if not equals or not name.strip():
        raise InputError(f"{flag} takes NAME=VALUE, not {item!r}.")
    return name.strip(), value.strip()


def pairs(items: list[str] | None, flag: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in (_split(item, flag) for item in items or []):
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} twice.")
    return found


def selection(items: list[str] | None, flag: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name, value in (_split(item, flag) for item in items or []):
        found.setdefault(name, []).append(value)
    return found


def numbers(items: list[str] | None, flag: str = "--set") -> dict[str, float]:
    values = {}
    for name, text in pairs(items, flag).items():
        try:
            values[name] = float(text)
        except ValueError:
            raise InputError(f"{flag} {name}: {text!r} is not a number.") from None
    return values


def number_list(text: str, flag: str) -> list[float]:
    try:
        return list(dict.fromkeys(float(item) for item in text.split(",")))
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas between them, not {text!r}.") from None


def read_options(flags: Reading, prefix: str = "--") -> petabkit.ReadOptions:
    """``SeriesOptions`` for the flags of a dated series."""
    given: dict[str, Any] = dict(flags)
    columns = pairs(given.pop("column"), f"{prefix}column")
    if "region" not in given:
        return petabkit.ReadOptions(columns, **given)
    given["where"] = selection(given["where"], f"{prefix}where")
    given["cumulative"] = is_cumulative(given["cumulative"], given.pop("not_cumulative"), prefix)
    return petabkit.SeriesOptions(columns, **given)


def is_cumulative(yes: bool, no: bool, prefix: str) -> bool | None:
    if yes and no:
        raise InputError(f"Give {prefix}cumulative or {prefix}not-cumulative, not both.")
    return yes or (False if no else None)


def second_table(file: Path | None, flags: Reading, owner: str) -> Any:
    """The file of ``--owner`` with its own flags."""
    for key in (key for key, value in flags.items() if value and file is None):
        raise InputError(f"--{owner}-{key.replace('_', '-')} has nothing to act on, since there is no --{owner}.")
    return file and petabkit.Input(file, read_options(flags, f"--{owner}-"))


def names(text: str | None) -> list[str]:
    return [name.strip() for name in (text or "").split(",") if name.strip()]
