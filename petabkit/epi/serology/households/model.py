"""The hierarchical logistic model, with the household effects integrated out by Gauss–Hermite quadrature.

    P(infected) = expit(b + σ_g·z_group + σ_h·u_household),   z, u ~ Normal(0, 1)

The vector is (b, ln σ_g, ln σ_h, the logits of those of sensitivity and specificity that are uncertain, z).
"""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import expit, logit, roots_hermitenorm

from petabkit._types import Array
from petabkit.epi.serology.assay import Assay

NODES = 61
"""Of the quadrature. ``sero_households`` checks the result against twice as many."""


def gauss_hermite(count: int) -> tuple[Array, Array]:
    """Points and weights for averaging over a standard normal."""
    points, weights = roots_hermitenorm(count)
    return points[weights > 0], weights[weights > 0] / weights.sum()


def marginal_prevalence(logits: Array, sd: Array | float, nodes: int = NODES) -> Array:
    """Averaged over the household effect. ``logits`` are a typical household's; ``sd`` has one value for each row."""
    return sum(
        weight * expit(logits + np.reshape(sd, (-1, 1)) * point)
        for point, weight in zip(*gauss_hermite(nodes), strict=True)
    )


class Accuracies:
    """Sensitivity and specificity as a part of a parameter vector, which holds the logit of each uncertain one."""

    def __init__(self, assay: Assay) -> None:
        self._accuracies = assay.sensitivity, assay.specificity
        self._counts = (
            np.array([accuracy.counts for accuracy in self._accuracies if accuracy.counts]).reshape(-1, 2) + 1.0
        )
        self.start = logit(self._counts[:, 0] / self._counts.sum(axis=1))

    def values(self, logits: Array) -> list:
        """For one vector's part, or for rows of them."""
        uncertain = iter(expit(logits.T))
        return [next(uncertain) if accuracy.counts else accuracy.value for accuracy in self._accuracies]

    def log_density(self, logits: Array) -> float:
        """Of the validation counts under uniform priors, with the Jacobian."""
        return float(self._counts[:, 0] @ logits - self._counts.sum(axis=1) @ np.logaddexp(0, logits))


def log_result_probabilities(logits: Array, sensitivity: float, specificity: float) -> Array:
    """The log probability of a positive test, and below it, of a negative one."""
    infected, uninfected = expit(logits), expit(-logits)
    probabilities = [
        infected * sensitivity + uninfected * (1 - specificity),
        infected * (1 - sensitivity) + uninfected * specificity,
    ]
    return np.log(np.maximum(np.concatenate(probabilities), 1e-300))


class HouseholdModel:
    def __init__(
        self, people: pd.DataFrame, groups: int, assay: Assay, scales: tuple[float, float], nodes: int = NODES
    ) -> None:
        """``people`` has ``household``, ``group`` (a number from 0) and ``positive``. ``scales`` are of σ_g's and σ_h's
        priors.
        """
        households = pd.factorize(people["household"])[0]
        counts = np.zeros((households.max() + 1, 2 * groups))
        negative = 1 - people["positive"].to_numpy(dtype=int)
        np.add.at(counts, (households, people["group"].to_numpy() + groups * negative), 1)
        self._patterns, self._repeats = np.unique(counts, axis=0, return_counts=True)
        self.accuracies, self._scales, self.nodes = Accuracies(assay), np.array(scales), nodes
        self._points, weights = gauss_hermite(nodes)
        self._log_weights = np.log(weights)
        self.first_group = 3 + len(self.accuracies.start)
        apparent = (people["positive"].sum() + 1) / (len(people) + 2)
        self.start = np.concatenate([[logit(apparent), -1.5, -0.5], self.accuracies.start, np.zeros(groups)])

    def log_likelihood(self, logits: Array, household_sd: float, sensitivity: float, specificity: float) -> float:
        """Of the survey alone, without binomial coefficients. ``logits`` are those of each group in a typical
        household.
        """
        at_nodes = log_result_probabilities(logits[:, None] + household_sd * self._points, sensitivity, specificity)
        terms = self._patterns @ at_nodes + self._log_weights
        highest = terms.max(axis=1)
        return float(self._repeats @ (highest + np.log(np.exp(terms - highest[:, None]).sum(axis=1))))

    def unpack(self, vector: Array) -> tuple:
        """The arguments of ``log_likelihood``, for one vector or for rows of them."""
        logits = vector[..., :1] + np.exp(vector[..., 1:2]) * vector[..., self.first_group :]
        return logits, np.exp(vector[..., 2]), *self.accuracies.values(vector[..., 3 : self.first_group])

    def log_posterior(self, vector: Array) -> float:
        intercept, log_sds, z = vector[0], vector[1:3], vector[self.first_group :]
        prior = (
            intercept
            - 2 * np.logaddexp(0, intercept)
            - 0.5 * z @ z
            + (log_sds - 0.5 * (np.exp(log_sds) / self._scales) ** 2).sum()
        )
        likelihood = self.log_likelihood(*self.unpack(vector))
        return likelihood + prior + self.accuracies.log_density(vector[3 : self.first_group])
