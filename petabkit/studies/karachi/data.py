"""Synthetic stand-ins for Karachi, and the real surveys that check the method."""

from __future__ import annotations

import itertools
import re

import pandas as pd

from petabkit.tables.download import fetch, on_github
from petabkit.tables.read import read_table

ASSAY = ("81/88", "5262/5272")
"""Karachi's validation counts: known positives that tested positive, and known negatives that tested negative."""
GROUPS = [(age, sex) for sex in ("female", "male") for age in ("0-4", "5-9", "10-18", "19-39", "40-59", "60+")]
STAND_INS = {
    "Gulshan Town": (
        "1,0×3 2,0×5 3,0×5 3,1×4 3,2×1 3,3×2 4,0×13 4,1×4 4,2×1 4,3×2 5,0×9 5,1×1 5,3×3 5,4×3 5,5×1 6,0×4 6,1×4 "
        "6,4×1 6,5×1 7,0×4 7,1×2 7,2×2 7,4×1 8,0×2 8,1×2 8,4×1 8,6×1 9,0×2 9,1×2 9,4×1 10,0×1 11,1×2 12,1×1 12,2×1 "
        "14,3×1"
    ),
    "Ibrahim Hyderi": (
        "1,0×6 2,0×13 2,1×2 2,2×2 3,0×13 3,1×2 3,2×3 4,0×18 4,1×4 4,3×1 4,4×1 5,0×12 5,1×6 5,2×1 5,5×1 6,0×3 6,1×3 "
        "6,4×2 7,0×4 7,1×3 7,2×2 8,0×4 8,1×3 9,0×2 9,1×1 10,1×1 10,3×1"
    ),
}
"""Synthetic households for wave 2, as tested,positive×count. They match the published totals and conditional risk."""
WAVE_1 = {"Gulshan Town": (89, 2), "Ibrahim Hyderi": (110, 0)}
"""Households and positives among 500 people."""
VO = (
    "1,0×436 1,1×8 2,0×406 2,1×13 2,2×6 3,0×215 3,1×11 3,2×3 3,3×1 4,0×151 4,1×7 4,2×3 4,3×3 4,4×1 5,0×20 5,1×1 "
    "6,0×7 7,0×2 8,0×2 11,0×1 24,0×1 44,0×1"
)
"""Real, by PCR: tabulated from the line list of Lavezzo et al., Nature 2020, doi:10.1038/s41586-020-2488-1."""
JUBA_AGES = ["[1,5)", "[5,10)", "[10,20)", "[20,30)", "[30,40)", "[40,50)", "[50,65)", "[65,105)"]
JUBA = {
    "female": [(15, 37), (24, 112), (73, 289), (69, 340), (34, 188), (17, 65), (17, 68), (11, 50)],
    "male": [(5, 31), (28, 112), (51, 159), (20, 119), (18, 119), (9, 74), (14, 52), (6, 25)],
}
"""Real, positive and tested: tabulated from the line list of Wiens et al., Emerg Infect Dis 2021; 27(6)."""
UTAH_FILE = on_github(
    "household-serosurvey/householdData2021.txt",
    "damontoth/householdTransmission2021",
    "e213263fbb1bc01381fc8bbe4b4919f53522624a",
    "householdData2021.txt",
    "d48aded700911a67beb433b1d754e21ece9593a23c421c04b87646c39c880b33",
)
JUBA_WEIGHTS_FILE = on_github(
    "household-serosurvey/ssd_urban_age_sex.csv",
    "HopkinsIDD/juba-sars-cov-2-serosurvey",
    "2a9920fba8debe35b14f88d18bd13a2a1a388021",
    "data/raw_data/population_data/ssd_urban_age_sex.csv",
    "2909faf9ac185476c80bfd114fa4b28a9a93259243d27662ed017c12009b40c6",
)


def sizes(text: str) -> list[tuple[int, int]]:
    return [
        (int(tested), int(positive))
        for tested, positive, count in re.findall(r"(\d+),(\d+)×(\d+)", text)
        for _ in range(int(count))
    ]


def wave_1(area: str) -> list[tuple[int, int]]:
    """Synthetic: as even as can be, with any positives in the first households."""
    count, positives = WAVE_1[area]
    return [(500 // count + (index < 500 % count), int(index < positives)) for index in range(count)]


def people(households: list[tuple[int, int]]) -> pd.DataFrame:
    """The positives take the twelve groups in turn, and so do the negatives."""
    turns = {result: itertools.cycle(GROUPS) for result in (0, 1)}
    results = [
        (index, int(member < positive))
        for index, (tested, positive) in enumerate(households)
        for member in range(tested)
    ]
    return pd.DataFrame(
        [(index, *next(turns[result]), result) for index, result in results],
        columns=["household", "age", "sex", "result"],
    )


def utah() -> pd.DataFrame:
    """Toth et al., medRxiv, doi:10.1101/2024.04.18.24306047. Two of the assays react to vaccination, so count only
    without it.
    """
    cells = read_table(fetch(UTAH_FILE), ["houseID"]).cells
    certain = (cells[["priorTest", "AbbottResult"]] == "P").any(axis=1)
    others = (cells[["EuroimmunResult", "SiemensResult"]] == "P").any(axis=1) & (cells["numVaccineDoses"] == "0")
    return pd.DataFrame(
        {"household": cells["houseID"], "age": cells["ageCategory"], "result": (certain | others).astype(int)}
    )
