"""Further measurements for a problem: a PEtab measurement table, or a table like one that it was made from."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from petabkit.errors import Fault, InputError, choices
from petabkit.problem.building.assembly import describe_row
from petabkit.problem.building.binning import bin_survey, survey_values, with_times
from petabkit.problem.building.plan import slug
from petabkit.problem.definition import Measurements, Problem
from petabkit.problem.load import load_files
from petabkit.problem.noise.families import Normal
from petabkit.problem.petab.sources import File
from petabkit.problem.petab.write import problem_files
from petabkit.tables.read import TableSource, read_table
from petabkit.tables.roles import ReadOptions
from petabkit.tables.series.observed import read_series
from petabkit.tables.series.options import series_options
from petabkit.tables.survey import POSITIVE_NAMES, RESULT_NAMES, SURVEY_ROLES, read_survey
from petabkit.tables.write import to_tsv


def with_new_data(problem: Problem, source: TableSource, options: ReadOptions | None = None) -> Problem:
    """The problem with these measurements as its held-out rows."""
    options = how = series_options(options)
    expected = [
        "observableId",
        "measurement",
        *options.columns.values(),
        *SURVEY_ROLES,
        "week",
        "month",
        "cases",
        "value",
    ]
    table = read_table(source, expected, sheet=options.sheet, encoding=options.encoding, about=how.region)
    is_petab, is_survey = (
        table.find(["observableId"]),
        any(table.find([name]) for name in (*POSITIVE_NAMES, *RESULT_NAMES)),
    )
    if problem.interval_observables and not is_survey and not is_petab:
        return replace(problem, held_out=_series_rows(problem, source, options))
    for name in (name for name, value in vars(how).items() if value and name not in vars(ReadOptions())):
        raise table.error(f"--{name.replace('_', '-')} is for a series of counts, which this table is not.")
    if not is_petab:
        return replace(problem, held_out=_survey_rows(problem, read_survey(source, options)))
    # Blank lines keep the rows at the numbers that they have in the user's file.
    spaced = table.cells.reindex(range(2, max(table.cells.index, default=1) + 1), fill_value="")
    file = File(table.source, lambda: to_tsv(spaced, ";" if table.separator == ";" else "\t").encode())
    extended = load_files(problem_files(replace(problem, held_out=None)), problem.name, file)
    if not extended.held_out:
        raise InputError(Fault("there are no measurements.", table.source))
    return replace(extended, tolerances=problem.tolerances)


def _agree(given: str, own: str) -> bool:
    return not given or not own or given.casefold() == own.casefold()


def _series_rows(problem: Problem, source: TableSource, options: ReadOptions) -> Measurements:
    """Further counts by interval. The rows that were fitted are passed over, so an updated file will do."""
    frame = with_times(read_series(source, options, counts=True, by_interval=True, prefix="--"), problem.time_origin)
    file, column = frame.attrs["source"], str(frame.attrs["value_column"])
    known = sorted(key for key in problem.interval_observables if problem.observables[key].family.is_count)
    names = known if len(known) == 1 else [key for key in known if key == slug(column).lower()]
    if not names or problem.observables[names[0]].family.is_probability:
        message = "this must be a PEtab measurement table, or counts under the id of their series"
        raise InputError(Fault(f"{message}. {choices(column, known)}", file))
    examples = {problem.experiment_label(row[1]): row for row in problem.all_rows() if row[0] == names[0]}
    fitted, rows, described = {row[:3] for row in problem.measurements.rows()}, [], []
    for item in frame.to_dict("records"):
        found = [row for site, row in examples.items() if _agree(item["site"], site)]
        if len(found) != 1:
            cause = "the table must say the site" if found else f"the problem has no site {item['site']!r}"
            raise InputError(Fault(f"{cause}. {choices(item['site'], examples)}", file))
        if (key := (*found[0][:2], item["time"])) not in fitted:
            rows.append((*key, item["value"], *found[0][4:]))
            described.append(describe_row(item, problem.time_origin))
    if not rows:
        raise InputError(Fault("all of its rows were fitted, so there is nothing to score.", file))
    return Measurements.from_rows(rows, described)


def _survey_rows(problem: Problem, survey: pd.DataFrame) -> Measurements:
    """Each site and group is measured as it was in the problem's own survey."""
    source = survey.attrs["source"]
    examples = {}
    for table in (problem.measurements, problem.held_out):
        for row, extras in zip(table.rows(), table.extra_rows(), strict=True) if table else ():
            if extras.get("tested"):
                examples[extras.get("site", ""), extras.get("group", "")] = row
    if not examples:
        raise InputError(
            Fault("the problem was not made from a survey, so this must be a PEtab measurement table.", source)
        )
    bins = bin_survey(with_times(survey, problem.time_origin), "month" if survey.attrs["line_list"] else "day")
    rows, described = [], []
    for labels, part in bins.groupby(["site", "group"], sort=False):
        found = [row for key, row in examples.items() if all(map(_agree, labels, key))]
        if len(found) != 1:
            wanted, known = " / ".join(filter(None, labels)), [" / ".join(filter(None, key)) for key in examples]
            unknown = f"the problem has no site and group {wanted!r}"
            cause = "the table must say the site and group" if found else unknown
            raise InputError(Fault(f"{cause}. {choices(wanted, known)}", source))
        name, experiment, _, _, own, of_noise = found[0]
        family = problem.observables[name].family
        # The user may have put a family that is not for surveys, such as Laplace, in place of the normal.
        for item in survey_values(part, family if family.survey_values else Normal).to_dict("records"):
            noise = of_noise if family.survey_formula else (item["noise"],)
            rows.append((name, experiment, item["time"], item["measurement"], own, noise))
            described.append(describe_row(item, problem.time_origin))
    return Measurements.from_rows(rows, described)
