"""The posterior of the Swiss analysis without petabkit: Runge–Kutta in NumPy, and adaptive importance sampling.

    .venv/bin/python scripts/surveillance/switzerland.py swiss_agg_data.csv

It prints the quantiles of each of the two modes, and their weights. It takes about a minute.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.stats
from scipy.special import gammaln, logsumexp

Array = np.ndarray
NAMES = ["beta", "gamma", "a", "I_initial", "E_initial", "phi", "p", "eta", "nu", "xi"]
USUAL = [2.0, 0.62, 0.2, 0.25, 0.5, 0.12, 0.032, 0.21, 6.7, 0.75]
SLOW = [1.45, 0.0033, 0.067, 2.5, 5.8, 0.116, 0.0035, 0.53, 6.0, 1.0]
"""A point in each mode. In the second, people are infectious for 300 days, and nearly all are infected by April."""
_PEOPLE, _DRAWS, _ROUNDS, _KEPT_ROUNDS = 8.57e6, 10_000, 14, 12


def log_likelihood(x: Array, file: Path, steps: int = 4) -> Array:
    """For each row of ``x``, with so many ``steps`` a day."""
    table = pd.read_csv(file, parse_dates=["date"])
    counts = dict(zip((table["date"] - pd.Timestamp("2020-01-29")).dt.days, table["report_dt"], strict=True))
    beta, gamma, a, infectious, exposed, phi, p, eta, nu, xi = x.T

    def rates(t: float, y: Array) -> Array:
        new = beta * (eta + (1 - eta) / (1 + np.exp(np.minimum(xi * (t - 44 - nu), 700)))) * y[0] * y[2] / _PEOPLE
        return np.array([-new, new - a * y[1], a * y[1] - gamma * y[2], a * y[1]])

    y, h, total = np.array([_PEOPLE - infectious - exposed, exposed, infectious, 0 * a]), 1 / steps, 0 * a
    for day in range(1, max(counts) + 1):
        y[3] = 0
        for t in day - 1 + h * np.arange(steps):
            second = rates(t + h / 2, y + h / 2 * (first := rates(t, y)))
            third = rates(t + h / 2, y + h / 2 * second)
            y += h / 6 * (first + 2 * (second + third) + rates(t + h, y + h * third))
        if (k := counts.get(day)) is not None:
            mean, size = p * y[3], 1 / phi
            total += gammaln(k + size) - gammaln(size) - gammaln(k + 1)
            total += k * np.log(mean / (mean + size)) - size * np.log1p(mean / size)
        if day == 97:
            total += scipy.stats.binom.logpmf(83, 775, 1 - y[:3].sum(axis=0) / _PEOPLE)
    return total


def log_prior(x: Array) -> Array:
    """Up to a constant."""
    beta, gamma, a, infectious, exposed, phi, p, eta, nu, xi = x.T
    squares = (beta - 2) ** 2 + ((gamma - 0.4) ** 2 + (a - 0.4) ** 2) / 0.25 + (infectious**2 + exposed**2) / 100
    value = -squares / 2 - 5 * phi + np.log1p(-p) + 1.5 * np.log(eta) + 3 * np.log1p(-eta) - nu / 5
    return np.where((x > 0).all(axis=1) & (np.abs(xi - 1) < 0.5), value, -np.inf)


def by_growth(z: Array) -> tuple[Array, Array]:
    """The parameters, and the log Jacobian, from coordinates in which the usual mode is nearly normal: the growth rates
    before and after the measures, and the size of the growing part of the seed with the infectious people's share."""
    before, gamma, a, size, share, phi, p, after, nu, xi = z.T
    gamma, a = np.exp(gamma), np.exp(a)
    beta, later = ((rate + a) * (rate + gamma) / a for rate in (before, after))
    seed = np.exp(size) * (2 * before + a + gamma) / (a * (before + gamma))
    start = share * seed * a / (before + a), (1 - share) * seed
    x = np.column_stack([beta, gamma, a, *start, np.exp(phi), np.exp(p), later / beta, nu, xi])
    stretch = (2 * before + a + gamma) * (2 * after + a + gamma) * gamma * seed**2 / (beta * (before + a))
    return x, np.log(stretch) + phi + p


def by_logs(z: Array) -> tuple[Array, Array]:
    return np.exp(z), z.sum(axis=1)


def sample(place: Callable[[Array], tuple[Array, Array]], centre: Array, file: Path) -> tuple[Array, Array]:
    """Draws with their log weights. Each early round refits a t proposal to its draws, with tempered weights."""
    rng, covariance, kept = np.random.default_rng(0), 1e-4 * np.eye(len(centre)), []
    for number in range(_ROUNDS + _KEPT_ROUNDS):
        proposal = scipy.stats.multivariate_t(centre, covariance, df=6)
        x, jacobian = place(z := proposal.rvs(_DRAWS, random_state=rng))
        logs = np.nan_to_num(log_likelihood(x, file) + log_prior(x) + jacobian - proposal.logpdf(z), nan=-np.inf)
        if number >= _ROUNDS:
            kept.append((x, logs))
            continue
        tempered = (np.exp(np.maximum(logs - logs.max(), -1e6) * 0.7**power) for power in range(40))
        weights = next(item for item in tempered if item.sum() ** 2 > 300 * item @ item)
        centre, covariance = np.average(z, 0, weights), 1.2 * np.cov(z.T, aweights=weights)
    return np.vstack([x for x, _ in kept]), np.concatenate([logs for _, logs in kept])


def main(file: Path) -> None:
    growth = np.array([0.25, *np.log(USUAL[1:3]), -0.7, 0.5, *np.log(USUAL[5:7]), -0.05, *USUAL[8:]])
    modes = {"usual": sample(by_growth, growth, file), "slow": sample(by_logs, np.log(SLOW), file)}
    total = logsumexp([logs for _, logs in modes.values()])
    for name, (x, logs) in modes.items():
        weights, x = np.exp(logs - logs.max()), np.nan_to_num(np.column_stack([x, x[:, 0] / x[:, 1]]))
        ess = weights.sum() ** 2 / (weights @ weights)
        print(f"The {name} mode: weight {np.exp(logsumexp(logs) - total):.3f}, ESS {ess:,.0f}")
        quantiles = np.quantile(x, [0.5, 0.025, 0.975], axis=0, weights=weights, method="inverted_cdf")
        print(pd.DataFrame(quantiles, ["median", "lower", "upper"], [*NAMES, "R0"]).round(4).to_string())


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main(Path(sys.argv[1]))
