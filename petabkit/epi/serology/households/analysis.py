"""From a household line list to conditional risks and post-stratified prevalence."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import expit

from petabkit._types import Array
from petabkit.epi.sampling import sample_posterior
from petabkit.epi.serology.assay import Accuracy, Assay
from petabkit.epi.serology.households.model import NODES, HouseholdModel, marginal_prevalence
from petabkit.epi.serology.households.reading import KEYS, read_people, read_weights
from petabkit.epi.serology.households.risk import conditional_risk
from petabkit.errors import InputError, warn
from petabkit.inference.diagnostics.convergence import R_HAT_LIMIT, summarise
from petabkit.inference.mcmc.tuning import ASSURED_STEPS
from petabkit.tables.read import TableSource
from petabkit.tables.roles import Input, ReadOptions

_QUADRATURE_ERROR = 0.05
"""In the log-likelihood. It changes the posterior density by 5%."""


@dataclass(frozen=True, eq=False)
class HouseholdAnalysis:
    """The tables of ``sero_households``. The model's are None where no sensitivity and specificity were given.

    There are two of each prevalence, told apart by ``kind``. ``population`` is marginal over the household effect: the
    proportion of people who are seropositive. ``typical household`` is conditional on an effect of 0, and is lower when
    infection clusters in a minority of households. Estimates are posterior means, with the central 95% interval.

    Attributes:
        risk: the conditional risk of infection (``cri``) with its 95% bootstrap interval, overall and for each subgroup
            of households. It is not corrected for the test.
        prevalence: post-stratified over all groups, with ``ess_bulk`` and ``r_hat``.
        groups: the prevalence by age and sex, with each group's weight and counts.
        sex_differences: male minus female, for each age and over all ages. None without both sexes.
        parameters: the intercept, the two standard deviations and any estimated accuracy, with the columns of a run's
            summary.
        converged: whether R-hat and ESS meet their targets. True if the model was not fitted.
    """

    risk: pd.DataFrame
    prevalence: pd.DataFrame | None = None
    groups: pd.DataFrame | None = None
    sex_differences: pd.DataFrame | None = None
    parameters: pd.DataFrame | None = None
    converged: bool = True

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables that were computed.

        Returns:
            Those that are not None, by the name of their attribute.
        """
        return {name: table for name, table in vars(self).items() if isinstance(table, pd.DataFrame)}


def sero_households(
    table: TableSource,
    sensitivity: Accuracy | None = None,
    specificity: Accuracy | None = None,
    *,
    weights: TableSource | Input | None = None,
    age_bands: Sequence[float] | None = None,
    by: str | None = None,
    group_scale: float = 0.5,
    household_scale: float = 0.5,
    nodes: int = NODES,
    ess: float = 1000,
    max_time: float = 600.0,
    seed: int = 0,
    options: ReadOptions | None = None,
) -> HouseholdAnalysis:
    """The conditional risk of infection in households, and post-stratified prevalence (Nisar et al. 2021).

    The model is a logistic regression with random effects of age-sex group and of household, and an imperfect test. A
    warning is given if it does not converge.

    Args:
        table: one area and wave, with a row for each person: ``household``, ``result``, and perhaps ``age``, ``sex``
            and ``symptomatic``.
        sensitivity: a proportion, or validation counts such as ``"81/88"``, with which it is estimated too. Without it
            and ``specificity`` the model is not fitted.
        specificity: in the same forms.
        weights: the population of each group: ``age``, ``sex`` and ``weight``. By default that of the sample.
        age_bands: the first age of each band, where ages are in years. By default each value of ``age`` is a group.
        by: a column that sorts households into subgroups, for the conditional risk.
        group_scale: of the half-normal prior on the standard deviation between groups, on the logit scale.
        household_scale: the same between households.
        nodes: of the Gauss–Hermite quadrature over the household effect, from 3 to 500.
        ess: the least effective sample size of any parameter.
        max_time: the seconds after which sampling stops, converged or not.
        seed: of the sampler and the bootstrap; at least 0.
        options: how to read ``table``. Its encoding, decimal mark and date order apply to ``weights`` too.

    Returns:
        The tables, and whether the model converged.

    Raises:
        InputError: a table cannot be read, only one accuracy is given, a number is out of range, ``by`` varies within a
            household, a group has no weight, or there are more than 60 groups.
    """
    if (sensitivity is None) != (specificity is None):
        raise InputError("Give both --sensitivity and --specificity, or neither.")
    if not (
        0 < group_scale < math.inf
        and 0 < household_scale < math.inf
        and 3 <= nodes <= 500
        and ess >= 1
        and max_time > 0
        and seed >= 0
    ):
        raise InputError(
            "The scales, --ess and --max-time must be above 0, --nodes from 3 to 500, and --seed at least 0."
        )
    assay = None if sensitivity is None or specificity is None else Assay.of(sensitivity, specificity)
    people = read_people(table, age_bands, by, options)
    risk = _risks(people, np.random.default_rng(seed))
    if assay is None:
        warn("Prevalence needs the test's --sensitivity and --specificity, so only the conditional risk is given.")
        return HouseholdAnalysis(risk)
    groups = read_weights(weights, people, age_bands, options and replace(options, columns={}, sheet=None))
    counts = people.groupby("group")["positive"].agg(tested="size", positive="sum")
    groups = groups.join(counts).fillna(0).astype({"tested": int, "positive": int})
    model, finer = (
        HouseholdModel(people, len(groups), assay, (group_scale, household_scale), count)
        for count in (nodes, 2 * nodes)
    )
    chains, found = sample_posterior(model.log_posterior, model.start, ess, seed, max_time)
    centre = model.unpack(chains.mean(axis=(0, 1)))
    if (error := abs(model.log_likelihood(*centre) - finer.log_likelihood(*centre))) > _QUADRATURE_ERROR:
        warn(f"Twice as many nodes would move the log-likelihood by {error:.2f}. Raise --nodes from {nodes}.")
    prevalence, by_group, sex_differences, parameters = _describe(model, chains, groups)
    converged = (
        chains.shape[1] > ASSURED_STEPS and found.meets(ess) and bool((prevalence["r_hat"] <= R_HAT_LIMIT).all())
    )
    if not converged:
        warn(
            f"The household model did not converge (least ESS {found.least_ess:.0f}, R-hat {found.r_hat.max():.3f}). "
            "Raise --max-time."
        )
    return HouseholdAnalysis(risk, prevalence, by_group, sex_differences, parameters, converged)


def _risks(people: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    kinds = [name for name in people if name.startswith("by ")]
    households = people.groupby("household").agg(
        tested=("positive", "size"), positive=("positive", "sum"), **{name: (name, "first") for name in kinds}
    )
    parts = [("all", households), *(item for name in kinds for item in households.groupby(name))]
    table = pd.DataFrame({"subgroup": name, **conditional_risk(part, rng)} for name, part in parts)
    if undefined := list(table["subgroup"][table["cri"].isna()]):
        warn(
            f"The conditional risk is undefined for {', '.join(undefined)}: no positive person there has a tested "
            "housemate."
        )
    return table


def _estimate(draws: Array) -> dict[str, float]:
    return dict(zip(("mean", "lower", "upper"), (draws.mean(), *np.quantile(draws, [0.025, 0.975])), strict=True))


def _describe(model: HouseholdModel, chains: Array, groups: pd.DataFrame) -> tuple:
    """The tables of prevalence, groups, sex differences and parameters."""
    draws = chains.reshape(-1, chains.shape[2])
    logits, household_sd, sensitivity, specificity = model.unpack(draws)
    kinds = {
        "population": marginal_prevalence(logits, household_sd, model.nodes),
        "typical household": expit(logits),
    }
    weights = groups["weight"].to_numpy()
    overall = summarise(
        np.column_stack([prevalences @ weights for prevalences in kinds.values()]).reshape(*chains.shape[:2], -1),
        list(kinds),
    )
    prevalence = overall.rename(columns={"parameter": "kind"})[["kind", "mean", "lower", "upper", "ess_bulk", "r_hat"]]
    by_group = [
        {**group, "kind": kind, **_estimate(prevalences[:, index])}
        for kind, prevalences in kinds.items()
        for index, group in enumerate(groups.to_dict("records"))
    ]
    named = {
        "intercept": draws[:, 0],
        "group_sd": np.exp(draws[:, 1]),
        "household_sd": household_sd,
        "sensitivity": sensitivity,
        "specificity": specificity,
    }
    named = {name: values for name, values in named.items() if np.ndim(values)}
    parameters = summarise(np.column_stack(list(named.values())).reshape(*chains.shape[:2], -1), list(named))
    return prevalence, pd.DataFrame(by_group), _sex_differences(groups, kinds), parameters


def _sex_differences(groups: pd.DataFrame, kinds: dict[str, Array]) -> pd.DataFrame | None:
    """Over all ages, each sex has its own age structure."""
    male, female = ((groups[KEYS[1]] == sex).to_numpy() for sex in ("male", "female"))
    rows = []
    for kind, prevalences in kinds.items():
        for age in [*dict.fromkeys(filter(None, groups["age"])), None]:
            chosen = groups["weight"].to_numpy() if age is None else (groups["age"] == age).to_numpy()
            if (chosen * male).any() and (chosen * female).any():
                first, second = (prevalences @ (chosen * sex) / (chosen * sex).sum() for sex in (male, female))
                rows.append({"kind": kind, "age": age or "all", **_estimate(first - second)})
    return pd.DataFrame(rows) if rows else None
