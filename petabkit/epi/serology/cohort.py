"""Prevalence, incidence, contrasts and drop-out in cohorts that are tested in rounds."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats
from scipy import stats
from scipy.special import expit

from petabkit._types import Array
from petabkit.epi.regression import binomial_cell, poisson_cell, sample_cells
from petabkit.epi.serology.histories import Histories, dropout_tests
from petabkit.errors import Fault, InputError, choices, warn
from petabkit.tables.cells import columns
from petabkit.tables.read import TableSource
from petabkit.tables.roles import Input, ReadOptions, RoleTable
from petabkit.tables.survey import read_survey

CellName = tuple[str, str]
"""A cohort and a round."""
PER = 100_000
_MOST_CELLS, _MOST_PAIRED_COHORTS = 200, 8
"""The draws of every cell are held in memory, and the number of pairs grows as the square of the cohorts."""
_INTERVAL = [0.025, 0.975]
_PERSON_TIME_ROLES = {
    "cohort": ("cohort", "group", "site"),
    "events": ("events", "cases", "new cases", "seroconversions", "k"),
    "person_time": ("person time", "person weeks", "person years", "person days", "person months", "time at risk", "w"),
}


@dataclass(frozen=True, eq=False)
class CohortAnalysis:
    """The tables of ``sero_cohort``. Those that the input cannot give are None. Intervals are 95%.

    Attributes:
        prevalence: for each ``cohort`` and ``round``, the counts, and the posterior mean and central interval as
            proportions.
        coefficients: for each ``term`` of the logistic regression, exp(posterior mean) and the central interval.
        odds_ratios: the posterior median and highest-density interval, between cohorts in a round, between successive
            rounds, and for each contrast. ``significant`` says that the interval excludes 1.
        incidence: for each cohort, per 100,000 units of person-time: the posterior mean ``rate`` and central interval,
            and the ``crude_rate`` with its exact Poisson confidence interval.
        rate_ratios: between cohorts, with the median and highest-density interval.
        transitions: for each pair of rounds and earlier result, how many were negative, positive and missing in the
            later.
        dropout: whether negatives and positives go missing alike, by Pearson's χ² and Fisher's exact test.
        complete_cases: the results of the people who were tested in every round of their cohort.
        converged: whether R-hat and ESS meet their targets in both regressions.
    """

    prevalence: pd.DataFrame
    coefficients: pd.DataFrame
    odds_ratios: pd.DataFrame
    incidence: pd.DataFrame | None = None
    rate_ratios: pd.DataFrame | None = None
    transitions: pd.DataFrame | None = None
    dropout: pd.DataFrame | None = None
    complete_cases: pd.DataFrame | None = None
    converged: bool = True

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables that were computed.

        Returns:
            Those that are not None, by the name of their attribute.
        """
        return {name: table for name, table in vars(self).items() if isinstance(table, pd.DataFrame)}


def sero_cohort(
    table: TableSource,
    *,
    person_time: TableSource | Input | None = None,
    reference: str | None = None,
    reference_round: str | None = None,
    contrasts: Sequence[tuple[CellName, CellName]] = (),
    draws: int = 100_000,
    seed: int = 0,
    options: ReadOptions | None = None,
) -> CohortAnalysis:
    """Prevalence, incidence, contrasts and drop-out in cohorts that are tested in rounds (Gudina et al. 2021).

    A cohort is a site and group. Prevalence is a saturated logistic regression on cohort and round, and incidence a
    Poisson regression on cohort; every coefficient is Normal(0, sd 10). There is no correction for the test, and
    repeated tests count as independent. A warning is given if a regression does not converge.

    Args:
        table: a line list, or counts of tested and positive, by group and round; a file or a frame.
        person_time: a table of ``cohort``, ``events`` and ``person_time``. Without it, incidence needs a line list with
            persons, rounds and dates, and is per week.
        reference: the cohort that the coefficients are relative to. By default the first.
        reference_round: the round that they are relative to. By default the first.
        contrasts: pairs of (cohort, round) for odds ratios, beside those between cohorts in a round and between rounds.
        draws: the least number of posterior draws, from 1,000 to 1,000,000. At least 10,000 are always taken.
        seed: of the draws; at least 0.
        options: how to read ``table``. Its encoding, decimal mark and date order apply to ``person_time`` too.

    Returns:
        The tables, and whether the regressions converged.

    Raises:
        InputError: a table cannot be read, a number is out of range, a cohort or round is unknown, there are more than
            200 pairs of cohort and round, or a person is unnamed, has two results in a round or has dates out of order.
    """
    if not (1000 <= draws <= 1_000_000 and seed >= 0):
        raise InputError("--draws must be from 1,000 to 1,000,000 and --seed at least 0.")
    survey = read_survey(table, options, dated=False)
    survey["cohort"] = (survey["site"] + " " + survey["group"]).str.strip().replace("", "all")
    survey["round"] = survey["round"].replace("", "1")
    if "date" in survey or "time" in survey:
        survey["day"] = (
            (survey["date"] - survey["date"].min()).dt.days.astype(float) if "date" in survey else survey["time"]
        )
    rounds, rng = _rounds_in_order(survey), np.random.default_rng(seed)
    result = _prevalence(survey, rounds, reference, reference_round, contrasts, draws, rng)
    events = None
    if "person" in survey and len(rounds) > 1:
        histories = Histories(survey, rounds)
        transitions, events = histories.transitions(), histories.seroconversions()
        result = replace(
            result,
            transitions=transitions,
            dropout=dropout_tests(transitions),
            complete_cases=histories.complete_cases(),
        )
    if person_time is not None:
        events = _read_person_time(person_time, replace(options, columns={}, sheet=None) if options else None)
    elif events is not None and not (has_time := events["person_time"] > 0).all():
        warn(
            f"There is no incidence for {', '.join(events['cohort'][~has_time])}: that needs dated repeat tests of "
            "negatives."
        )
        events = events[has_time]
    return result if events is None or events.empty else with_incidence(result, events, draws, rng)


def _rounds_in_order(survey: pd.DataFrame) -> list[str]:
    """By their number, as in 2 or R2; else by their mean date; else as they first appear."""
    names = list(dict.fromkeys(survey["round"]))
    numbers = [re.fullmatch(r"\D*(\d+)", name) for name in names]
    if all(numbers):
        return [name for _, name in sorted((int(match[1]), match[0]) for match in numbers if match)]
    return list(survey.groupby("round")["day"].mean().sort_values().index) if "day" in survey else names


def _choose(wanted: str | None, names: list[str], what: str) -> str:
    found = [name for name in names if wanted is None or name.casefold() == str(wanted).casefold()]
    if not found:
        raise InputError(f"There is no {what} {wanted!r}. {choices(str(wanted), names)}")
    return found[0]


def _ratio(log_draws: Array) -> tuple[float, float, float, bool]:
    ratios = np.exp(log_draws)
    lower, upper = array_stats.hdi(ratios, 0.95).tolist()
    return float(np.median(ratios)), lower, upper, not lower <= 1 <= upper


def _pairs(names: list[str], reference: str) -> list[tuple[str, str]]:
    pairs = list(itertools.permutations(names, 2))
    return pairs if len(names) <= _MOST_PAIRED_COHORTS else [pair for pair in pairs if pair[1] == reference]


def _prevalence(
    survey: pd.DataFrame,
    rounds: list[str],
    reference: str | None,
    reference_round: str | None,
    contrasts: Sequence[tuple[CellName, CellName]],
    draws: int,
    rng: np.random.Generator,
) -> CohortAnalysis:
    cohorts = list(dict.fromkeys(survey["cohort"]))
    base = _choose(reference, cohorts, "cohort"), _choose(reference_round, rounds, "round")
    sums = survey.groupby(["cohort", "round"])[["tested", "positive"]].sum().astype(int)
    names = [name for name in itertools.product(cohorts, rounds) if name in sums.index]
    if len(names) > _MOST_CELLS:
        raise InputError(
            Fault(
                f"there are {len(names)} pairs of cohort and round; the limit is {_MOST_CELLS}.", survey.attrs["source"]
            )
        )
    sums = sums.loc[names].reset_index()
    # A term is the cohort and the round that it applies to, with None for any.
    terms: list[tuple[str | None, str | None]] = [(None, None), *((name, None) for name in cohorts if name != base[0])]
    for visit in (name for name in rounds if name != base[1]):
        terms += [(None, visit), *(name for name in names if name[1] == visit and name[0] != base[0])]
    design = np.array(
        [[cohort in (None, name[0]) and visit in (None, name[1]) for cohort, visit in terms] for name in names],
        dtype=float,
    )
    cells = [binomial_cell(*counts) for counts in zip(sums["positive"], sums["tested"], strict=True)]
    logits, coefficients, converged = sample_cells(cells, design, draws, rng)

    lower, upper = expit(np.quantile(logits, _INTERVAL, axis=0))
    prevalence = sums.assign(prevalence=expit(logits).mean(axis=0), lower=lower, upper=upper)
    lower, upper = np.exp(np.quantile(coefficients, _INTERVAL, axis=0))
    labels = [" × ".join(filter(None, [cohort, visit and f"round {visit}"])) or "intercept" for cohort, visit in terms]
    effects = pd.DataFrame(
        {"term": labels, "estimate": np.exp(coefficients.mean(axis=0)), "lower": lower, "upper": upper}
    )
    effects["significant"] = (lower > 1) | (upper < 1)

    pairs = [((first, visit), (second, visit)) for visit in rounds for first, second in _pairs(cohorts, base[0])]
    pairs += [
        ((cohort, later), (cohort, earlier)) for cohort in cohorts for earlier, later in itertools.pairwise(rounds)
    ]
    pairs = [pair for pair in pairs if set(pair) <= set(names)]
    pairs += [(_cell(first, names), _cell(second, names)) for first, second in contrasts]
    rows = [
        (*first, *second, *_ratio(logits[:, names.index(first)] - logits[:, names.index(second)]))
        for first, second in dict.fromkeys(pairs)
    ]
    header = ["cohort", "round", "versus_cohort", "versus_round", "odds_ratio", "lower", "upper", "significant"]
    return CohortAnalysis(prevalence, effects, pd.DataFrame(rows, columns=header), converged=converged)


def _cell(wanted: CellName, names: list[CellName]) -> CellName:
    cohort = _choose(wanted[0], list(dict.fromkeys(name[0] for name in names)), "cohort")
    return cohort, _choose(wanted[1], [name[1] for name in names if name[0] == cohort], f"round of {cohort} called")


def _read_person_time(source: TableSource | Input, options: ReadOptions | None) -> pd.DataFrame:
    table = RoleTable(source, _PERSON_TIME_ROLES, options, prefix="--person-time-")
    frame = pd.DataFrame(
        {
            "cohort": columns.labels(table.table, table["cohort"]),
            "events": columns.counts(table.table, table["events"]).astype(int),
            "person_time": columns.numbers(table.table, table["person_time"], least=0),
        }
    )
    if (empty := frame["person_time"] == 0).any():
        raise InputError(table.table.fault("the person-time is 0.", empty.idxmax(), table["person_time"]))
    table.tell_notes()
    return frame.groupby("cohort", sort=False).sum().reset_index()


def with_incidence(
    result: CohortAnalysis, events: pd.DataFrame, draws: int, rng: np.random.Generator
) -> CohortAnalysis:
    """Adds the Poisson regression of a table of ``cohort``, ``events`` and ``person_time``, with its rate ratios."""
    names, counts, times = list(events["cohort"]), events["events"].to_numpy(), events["person_time"].to_numpy()
    design = np.eye(len(names))
    design[:, 0] = 1.0
    logs, _, converged = sample_cells(list(map(poisson_cell, counts, times)), design, draws, rng)
    lower, upper = PER * np.exp(np.quantile(logs, _INTERVAL, axis=0))
    incidence = events.reset_index(drop=True).assign(
        rate=PER * np.exp(logs).mean(axis=0),
        lower=lower,
        upper=upper,
        crude_rate=PER * counts / times,
        exact_lower=PER * np.nan_to_num(stats.gamma.ppf(_INTERVAL[0], counts)) / times,
        exact_upper=PER * stats.gamma.ppf(_INTERVAL[1], counts + 1) / times,
    )
    rows = [
        (first, second, *_ratio(logs[:, names.index(first)] - logs[:, names.index(second)]))
        for first, second in _pairs(names, names[0])
    ]
    ratios = pd.DataFrame(rows, columns=["cohort", "versus_cohort", "rate_ratio", "lower", "upper", "significant"])
    return replace(result, incidence=incidence, rate_ratios=ratios, converged=result.converged and converged)
