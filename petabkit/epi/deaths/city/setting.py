"""Who lives in a city, who meets whom, and what the disease does at each age.

The clinical values are those of COVID-19 in squire 0.7.0 (Walker et al., Science 2020; 369: 413).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from petabkit._types import Array
from petabkit.errors import InputError

UNLIMITED_BEDS = 1e10
FATALITY_CAP = 0.95
"""No scaled fatality of a treated case exceeds that of a case refused intensive care."""
MILD_DAYS, SEVERE_DAYS = 2.1, 4.5
HOSPITAL, INTENSIVE, WARD_FATALITY, ICU_FATALITY = np.array(
    [
        (0.000840764, 0.181354223, 0.012553468, 0.226668959),
        (0.001182411, 0.181354223, 0.013979635, 0.252420241),
        (0.001662887, 0.181354223, 0.015567823, 0.281097009),
        (0.002338607, 0.137454906, 0.016454101, 0.413005389),
        (0.003288907, 0.121938236, 0.017999605, 0.518451493),
        (0.004625365, 0.122775613, 0.020063626, 0.573413613),
        (0.006504897, 0.136057441, 0.022686491, 0.576222065),
        (0.009148183, 0.160922182, 0.026012496, 0.542535730),
        (0.012865577, 0.196987378, 0.030268714, 0.493557696),
        (0.018093546, 0.242011054, 0.035709645, 0.447376527),
        (0.025445917, 0.289368845, 0.042416637, 0.416666608),
        (0.035785947, 0.326537862, 0.049842448, 0.411186639),
        (0.050327683, 0.337229819, 0.056400332, 0.443382594),
        (0.070778500, 0.309082553, 0.060249095, 0.538718871),
        (0.099539573, 0.243794865, 0.122602446, 0.570434076),
        (0.139987800, 0.160480254, 0.184472303, 0.643352843),
        (0.233470395, 0.057084366, 0.340529746, 0.992620047),
    ]
).T
"""Probabilities by age band: that an infection needs a hospital, that such a case needs intensive care, and that a
treated case dies on a ward and in intensive care."""


def demographic_ifr(people: Array, hospital: Array, intensive: Array, on_ward: Array, in_icu: Array) -> float:
    """Deaths per infection if every age were infected alike and every case had a bed."""
    return float(people @ (hospital * (intensive * in_icu + (1 - intensive) * on_ward)) / people.sum())


@dataclass(frozen=True, eq=False)
class Setting:
    """What tells one city, or one fit of a scan, from another. The other fields are as in ``deaths_problem``.

    Attributes:
        people: in each of the 17 bands.
        contacts: 16 or 17 square. A row is the age of the person who reports them.
        severity: a factor on the fatality of treated cases, which is then capped.
    """

    people: Array
    contacts: Array
    ward_beds: float = UNLIMITED_BEDS
    icu_beds: float = UNLIMITED_BEDS
    severity: float | None = None
    reporting_fraction: float = 1.0
    immunity_days: float = math.inf

    def __post_init__(self) -> None:
        rules = {
            "--ward-beds": (self.ward_beds, 0 <= self.ward_beds < math.inf, "at least 0"),
            "--icu-beds": (self.icu_beds, 0 <= self.icu_beds < math.inf, "at least 0"),
            "--severity": (self.severity, self.severity is None or 0 < self.severity < math.inf, "above 0"),
            "--reporting-fraction": (
                self.reporting_fraction,
                0 < self.reporting_fraction <= 1,
                "above 0 and at most 1, as in 0.04 for 4%",
            ),
            "--immunity-days": (self.immunity_days, self.immunity_days >= 1, "at least 1"),
        }
        for flag, (value, holds, wanted) in rules.items():
            if not holds:
                raise InputError(f"{flag} must be {wanted}, not {value:g}.")

    @cached_property
    def balanced_contacts(self) -> Array:
        """17 square, and reciprocal: the young meet the old as often as the old meet the young."""
        contacts, people = self.contacts, self.people
        if len(contacts) < len(people):  # the last band of the matrix is 75+
            contacts = np.vstack([contacts, contacts[-1]])
            contacts = np.column_stack([contacts[:, :-1], np.outer(contacts[:, -1], people[-2:] / people[-2:].sum())])
        meetings = people[:, None] * contacts
        return (meetings + meetings.T) / (2 * people[:, None])

    @property
    def contact_days(self) -> float:
        """The reproduction number over the transmission rate: the spectral radius of contacts times duration."""
        days = SEVERE_DAYS * HOSPITAL + MILD_DAYS * (1 - HOSPITAL)
        return float(np.linalg.eigvals(days[:, None] * self.balanced_contacts).real.max())

    @property
    def demographic_ifr(self) -> float:
        treated = np.array([WARD_FATALITY, ICU_FATALITY])
        if self.severity is not None:
            treated = np.minimum(self.severity * treated, FATALITY_CAP)
        return demographic_ifr(self.people, HOSPITAL, INTENSIVE, *treated)

    def with_ifr(self, ifr: float) -> Setting:
        """The setting with the severity that gives this demographic IFR."""
        from scipy.optimize import brentq

        def ifr_at(severity: float) -> float:
            return replace(self, severity=severity).demographic_ifr

        ends = 1e-6, FATALITY_CAP / WARD_FATALITY.min()
        if not ifr_at(ends[0]) < ifr < ifr_at(ends[1]):
            raise InputError(
                f"--ifr must be above 0 and, with these ages, below {ifr_at(ends[1]):.3g}; it is {ifr:g}. It is a "
                "share, so 0.3% is 0.003."
            )
        return replace(self, severity=float(f"{brentq(lambda value: ifr_at(value) - ifr, *ends):.8g}"))
