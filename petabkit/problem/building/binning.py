"""From dated rows to measurements: days since an origin, monthly bins, and the noise of a proportion."""

from __future__ import annotations

import datetime as dt
import math

import numpy as np
import pandas as pd

from petabkit.errors import Fault, InputError, choices, warn
from petabkit.problem.noise import Noise
from petabkit.problem.noise.families import proportion_sd

BINS = ("month", "week", "day")
_ROUNDING = 1e-9
"""Added before rounding down, so that a mean which is a whole number stays that number."""


def with_times(frame: pd.DataFrame, origin: dt.date | None, from_start: bool = True) -> pd.DataFrame:
    """Add ``time`` in days where the table has dates, and ``date`` where it has times and there is an origin.

    With ``from_start``, no row or interval may lie before time 0.
    """
    source = frame.attrs["source"]
    if "date" in frame:
        if origin is None:
            message = "the table has dates, so give --origin DATE: the day on which the model has its initial state."
            raise InputError(Fault(message, source))
        frame = frame.assign(time=(frame["date"] - pd.Timestamp(origin)).dt.days.astype(float))
    elif origin is not None:
        days = pd.to_timedelta(np.floor(frame["time"].clip(upper=1e5)), unit="D")
        frame = frame.assign(date=pd.Timestamp(origin) + days)
    if from_start and "length" in frame:
        frame = _without_early_zeros(frame)
    if from_start and "length" in frame and (starts := frame["time"] - frame["length"]).min() < -_ROUNDING:
        first = float(starts.min())
        advice = f"Give --origin {origin + dt.timedelta(math.floor(first))} or earlier" if origin else "Shift the times"
        message = (
            f"this row's interval begins at time {first:g}, before the simulation does. {advice}, or leave it out."
        )
        raise InputError(Fault(message, source, max(int(starts.idxmin()), 0)))
    if from_start and (frame["time"] < 0).any():
        row = frame["time"].idxmin()
        when = f"{frame['date'][row]:%Y-%m-%d} is before the origin, {origin}" if origin else "the time is negative"
        raise InputError(Fault(f"{when}, where the simulation starts.", source, int(row)))
    return frame


def _without_early_zeros(frame: pd.DataFrame) -> pd.DataFrame:
    """National files begin weeks before a country's first case, which should not dictate the origin."""
    early = frame["time"] - frame["length"] < -_ROUNDING
    if not early.any() or early.all() or frame["value"][early].any():
        return frame
    warn(Fault(f"left out {early.sum():,} counts of 0 from before the simulation begins.", frame.attrs["source"]))
    return frame[~early]


def _bin_key(frame: pd.DataFrame, width: str) -> pd.Series:
    if width not in BINS:
        raise InputError(f"There is no bin {width!r}. {choices(width, BINS)}")
    if width == "day":
        return frame["time"]
    if "date" not in frame:
        raise InputError(
            Fault(f"bins of a {width} need dates or an --origin. Or give --bin day.", frame.attrs["source"])
        )
    dates = frame["date"].dt
    return dates.year * 12 + dates.month if width == "month" else frame["time"] - dates.dayofweek


def bin_survey(frame: pd.DataFrame, width: str) -> pd.DataFrame:
    """A row for each site, group, round and bin, at the mean day of its tests, rounded down."""
    keys = ["site", "group", "round", "held_out", *(["length"] if "length" in frame else [])]
    _warn_of_repeats(frame)
    work = frame[[*keys, "tested", "positive"]].assign(bin=_bin_key(frame, width), time=frame["time"] * frame["tested"])
    sums = work.groupby([*keys, "bin"], sort=False).sum().reset_index()
    sums["time"] = sums["bin"] if width == "day" else np.floor(sums["time"] / sums["tested"] + _ROUNDING)
    return _in_order(sums.drop(columns="bin"), ["site", "group"])


def _in_order(frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """By the keys as they first appear, then by time."""
    order = np.lexsort([frame["time"], *(pd.factorize(frame[key])[0] for key in reversed(keys))])
    return frame.iloc[order].reset_index(drop=True)


def _warn_of_repeats(frame: pd.DataFrame) -> None:
    keys = ["site", "group", "round", "time", "person" if "person" in frame else "tested", "positive"]
    if "person" in frame or not frame.attrs["line_list"]:
        repeats = frame.duplicated(keys) & (frame[keys[4]] != "")
        if repeats.any():
            message = f"this and {repeats.sum() - 1} more rows repeat an earlier one. All are counted; is that meant?"
            warn(Fault(message, frame.attrs["source"], int(repeats.idxmax())))


def bin_rates(frame: pd.DataFrame, width: str) -> pd.DataFrame:
    """The mean of a daily rate in each bin. Its ``sd`` is that of a proportion with one trial a day."""
    if len(outside := frame.index[~frame["value"].between(0, 1)]):
        message = (
            f"{frame['value'][outside[0]]:g} is not a rate from 0 to 1. For counts, give --series-noise "
            "negative-binomial or poisson; for other values, normal or lognormal. Write per cent with a % sign."
        )
        raise InputError(Fault(message, frame.attrs["source"], int(outside[0]), frame.attrs["value_column"]))
    if (repeats := frame.duplicated(["site", "time"])).any():
        raise InputError(Fault("this day is in the table already.", frame.attrs["source"], int(repeats.idxmax())))
    groups = frame.assign(bin=_bin_key(frame, width)).groupby(["site", "held_out", "bin"], sort=False)
    means = groups.agg(value=("value", "mean"), time=("time", "mean"), days=("value", "size")).reset_index()
    means["time"] = means["time"] if width == "day" else np.floor(means["time"] + _ROUNDING)
    means["value"] = means["value"].round(12)
    means["sd"] = proportion_sd(np.floor(means["value"] * means["days"] + _ROUNDING), means["days"])
    return _in_order(means, ["site"])


def survey_values(bins: pd.DataFrame, family: type[Noise]) -> pd.DataFrame:
    """Add the ``measurement`` and the ``noise`` value of each bin."""
    measurement, noise = family.survey_values(bins["positive"], bins["tested"])
    return bins.assign(measurement=measurement, noise=noise)
