"""The authors' files and squire's, pinned by commit and checksum."""

from __future__ import annotations

from pathlib import Path

from petabkit.tables.download import fetch, on_github

_AUTHORS = "mrc-ide/covid-alternative-mortality", "1531c655c4208cc7d7f14ee666761470ffb3a217"
_SQUIRE = "mrc-ide/squire", "15f6d1134f3430d561a8a8880b9bdb6ad337693e"
_CHECKSUMS = {
    "raw/addis_grave_data.dta": ("4827c0238e244d9ad6620fded66b0c07fd257dcc9c77c94bf81f39f375f955fb"),
    "raw/addis_population.rds": ("bd0b22ce05b2aa23c9d7195b7c811778768c54000ff705c7d9e3cef3c11ee1b3"),
    "raw/aden_excess_deaths.csv": ("43ed6a9efc8197a1c2852c65a9ed81d34fba11c00ce3cd5ccf81b44870d207b6"),
    "raw/aden_population.rds": ("e45be0c0a54e82e9ae314cfa5c543ebd08506ac550c6ae373a44d1fea020ea07"),
    "raw/symptom_probability.csv": ("10bcdb4cb3cad2eabd83cc7026f93e8113b4443fdf2ac26c7a14c0873531fa00"),
    "derived/deaths_time_series/addis_covid_deaths.rds": (
        "c44f24272bd752975ccdfa492a240a1ce514a2b5c24f07455d60ac93fd4ec5ea"
    ),
    "derived/deaths_time_series/aden_covid_deaths.rds": (
        "0a9164e8f9722d401d7db7557a723f800bc312c72f19b1296e4957419ba357d7"
    ),
    "derived/deaths_time_series/khartoum_covid_deaths.rds": (
        "6743ddf66202a2988ddb059a20afbb332c111f6c55d14ef267c6c64e2301c0db"
    ),
    "data/contact_matrices.rda": ("0502a07d8af7fbdaced7142975189502310d303c59b413572487e81ddc3877ec"),
    "data/population.rda": ("8e2dda51f701f53aed7585026235a736c8dea35214ed632b499e21f3b3098257"),
    "derived/deaths_time_series/addis_excess_deaths.rds": (
        "83e1088b0dd8193fd100f453189520356aa192f5cad3c11cbbc1777bacee8d80"
    ),
    "derived/seroprevalence/Addis/addis_seroprevalence_model_estimates.rds": (
        "3e04800953de3649ee81cfc199d175485b3c690bab8e914f4a10fa398c548c3a"
    ),
    "derived/seroprevalence/Aden/aden_sero_excess_summary.rds": (
        "df275a30dcd2feaadf6a7c3f94881ef12f6bb04d64a36ef416c16696bec8cbb7"
    ),
    "derived/seroprevalence/Aden/aden_sero_excess_ll.rds": (
        "c1114824809aa6685c4e57d3064faa14a2fdc13973c26b93546b116d611ff7b6"
    ),
    "derived/seroprevalence/Aden/aden_sero_covid_summary.rds": (
        "c09829a401904596aa28f46d9ba29171a4cd5d6e44b9efed9225199645808874"
    ),
    "derived/seroprevalence/Khartoum/likelihood_rf.rds": (
        "1c0a9fbd29d7bbb1625d55004af09d194d4a8dd5c5c428660c096d354a1e8d2e"
    ),
}
"""By path: in squire for data/, and otherwise below the authors' analysis/data/."""


def path_of(name: str) -> Path:
    """Raises ``DataUnavailable``."""
    path = next(path for path in _CHECKSUMS if Path(path).name == name)
    source = (*_SQUIRE, path) if path.startswith("data/") else (*_AUTHORS, f"analysis/data/{path}")
    return fetch(on_github(f"alternative-mortality/{name}", *source, _CHECKSUMS[path]))
