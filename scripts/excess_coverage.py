"""How often the 95% interval of ``deaths excess`` holds 0, on synthetic registers without an epidemic.

Deaths are Poisson about 100 a day, with a season of ±15%. For the trend method they also rise by 2% a year.
"""

import argparse
import warnings

import numpy as np
import pandas as pd

import petabkit as pk

DAYS = pd.date_range("2014-12-29", "2021-01-31")
PERIOD = {"start": "2020-03-01", "end": "2020-12-31"}


def register(rng: np.random.Generator, unit: str, growth: float = 0.0) -> pd.DataFrame:
    years = (DAYS - DAYS[0]).days.to_numpy() / 365.25
    deaths = pd.Series(rng.poisson(100 * (1 + 0.15 * np.cos(2 * np.pi * years) + growth * years)), DAYS)
    sums = deaths.resample({"day": "D", "week": "W", "month": "ME"}[unit]).sum()
    return sums.iloc[int(unit == "month") :].rename("deaths").rename_axis("date").reset_index()


def trials(method: str, unit: str, years: int, count: int) -> pd.DataFrame:
    rng, rows = np.random.default_rng(0), []
    for _ in range(count):
        table = register(rng, unit, 0.02 if method == "trend" else 0.0)
        found = pk.deaths_excess(table, f"{2020 - years}-2019", method=method, **PERIOD)
        rows.append((found.net_lower <= 0 <= found.net_upper, found.net / found.net_sd))
    return pd.DataFrame(rows, columns=["holds", "z"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000)
    count = parser.parse_args().trials
    warnings.simplefilter("ignore", pk.PetabkitWarning)
    print("| Method | Baseline years | Days | Weeks | Months |\n|---|---|---|---|---|")
    for method, years in (("trend", 5), ("mean", 5), ("mean", 1)):
        shares = (trials(method, unit, years, count)["holds"].mean() for unit in ("day", "week", "month"))
        print(f"| `{method}` | {years} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)
