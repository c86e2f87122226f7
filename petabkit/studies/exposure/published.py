"""The surveys, the authors' values, independently recomputed ones, and where the data are.

Each triple is a median with its central 95%. "Authors'" values come from their stored posterior samples; the article's
own figures were not available.
"""

from __future__ import annotations

from typing import Any

from petabkit.tables.download import on_github

SURVEY: dict[str, Any] = {"date": "2020-07-21", "sensitivity": 1.0, "specificity": 0.975}
WANING_DAYS = 193.0
KABUL_TESTED = 1104
"""The authors' script uses this for every region."""
COUNTS = {
    "Kabul": ("Kabul", 585, 1104),
    "East": ("East", 529, 1233),
    "Central": ("Central", 383, 1056),
    "West": ("West", 401, 1176),
    "North-east": ("NorthEast", 410, 1265),
    "South-east": ("Southeast", 312, 969),
    "North": ("North", 329, 1071),
    "South": ("South", 190, 738),
    "Central highlands": ("CentralHighland", 190, 902),
}
"""The column of deaths, and how many were positive and tested."""
SEROPREVALENCE = {
    "Kabul": ((51.78, 48.76, 54.78), (51.78, 48.76, 54.79), (51.78, 48.76, 54.79)),
    "East": ((46.62, 43.52, 49.6), (46.58, 43.57, 49.61), (41.45, 38.63, 44.29)),
    "Central": ((33.08, 30.21, 35.98), (33.04, 30.2, 35.95), (34.65, 31.72, 37.66)),
    "West": ((34.74, 31.87, 37.71), (34.71, 31.83, 37.64), (32.43, 29.69, 35.24)),
    "North-east": ((35.57, 32.69, 38.5), (35.54, 32.65, 38.49), (30.7, 28.09, 33.38)),
    "South-east": ((26.43, 23.82, 29.18), (26.45, 23.78, 29.22), (30.48, 27.52, 33.55)),
    "North": ((28.01, 25.4, 30.73), (28.03, 25.31, 30.84), (28.97, 26.18, 31.84)),
    "South": ((15.12, 12.9, 17.47), (15.13, 12.92, 17.49), (23.89, 20.74, 27.2)),
    "Central highlands": ((15.11, 12.88, 17.45), (15.13, 12.92, 17.49), (19.08, 16.44, 21.89)),
}
"""Per cent on the survey's day: the authors', recomputed as they coded it, and corrected."""
EXPOSURE = {
    "Kabul": ((64.85, 61.07, 68.61), (64.85, 61.07, 68.62), (64.85, 61.07, 68.62)),
    "East": ((64.56, 60.26, 68.69), (64.51, 60.34, 68.69), (57.4, 53.5, 61.33)),
    "Central": ((40.51, 36.99, 44.05), (40.46, 36.98, 44.02), (42.44, 38.84, 46.11)),
    "West": ((46.8, 42.94, 50.81), (46.76, 42.89, 50.72), (43.69, 40.0, 47.48)),
    "North-east": ((45.43, 41.76, 49.18), (45.39, 41.7, 49.16), (39.21, 35.88, 42.63)),
    "South-east": ((33.64, 30.31, 37.13), (33.66, 30.26, 37.19), (38.79, 35.02, 42.69)),
    "North": ((41.42, 37.56, 45.44), (41.44, 37.42, 45.6), (42.83, 38.72, 47.09)),
    "South": ((19.04, 16.24, 21.99), (19.04, 16.27, 22.01), (30.07, 26.11, 34.24)),
    "Central highlands": ((19.51, 16.63, 22.54), (19.53, 16.69, 22.58), (24.64, 21.23, 28.27)),
}
"""The same for exposure on 14 July 2020."""
CURVE_NAMES = ("M(202)", "M(216)", "S(202)", "S(152)/S(202)", "S(216)/S(202)", "M(216)/S(202)")
CURVES = {
    "Kabul": (460, 512, 408.784034, 0.064859, 1.049907, 1.252495),
    "East": (87, 95, 68.603339, 0.400333, 1.042783, 1.384772),
    "Central": (72, 72, 58.795321, 0.354243, 0.930030, 1.224587),
    "West": (186, 205, 152.147379, 0.320298, 1.050398, 1.347378),
    "North-east": (81, 85, 66.552165, 0.336489, 0.987029, 1.277194),
    "South-east": (109, 115, 90.367668, 0.267049, 0.992802, 1.272579),
    "North": (93, 104, 70.335596, 0.745345, 1.082094, 1.478625),
    "South": (74, 76, 60.379354, 0.257973, 0.961319, 1.258708),
    "Central highlands": (13, 14, 10.841759, 0.152011, 1.019442, 1.291303),
}

ENGLAND_REGIONS = {
    "London": ["London"],
    "North East and Yorkshire": ["NorthEast", "YorkshireHumber"],
    "North West": ["NorthWest"],
    "South East": ["SouthEast"],
    "South West": ["SouthWest"],
    "Midlands": ["EastMidlands", "WestMidlands"],
    "East of England": ["EastofEngland"],
}
"""The files whose deaths and populations add up. The surveys are those of the first."""
AUTHORS_RATE = (0.0057, 0.0051, 0.0063)
RATE = ((0.005687, 0.005094, 0.006281), (0.005778, 0.005159, 0.006399))
"""Per day. This and all that follows: with negative binomial noise, then with log-normal."""
DAYS = ((175.9, 159.2, 196.3), (173.1, 156.3, 193.9))
IFR_PER_CENT = {
    "London": ((0.494, 0.463, 0.527), (0.498, 0.467, 0.531)),
    "North East and Yorkshire": ((1.035, 0.949, 1.127), (1.042, 0.954, 1.137)),
    "North West": ((0.797, 0.731, 0.868), (0.797, 0.73, 0.869)),
    "South East": ((1.184, 1.087, 1.288), (1.183, 1.085, 1.29)),
    "South West": ((0.938, 0.868, 1.012), (0.98, 0.906, 1.059)),
    "Midlands": ((0.848, 0.789, 0.91), (0.856, 0.797, 0.92)),
    "East of England": ((0.832, 0.766, 0.902), (0.848, 0.781, 0.921)),
}
BEST_RATE = (0.005730, 0.005825)
LEAST_NEGATIVE_LLH = (884.528, 884.348)
OTHER_NEGATIVE_LLH = (1499.859, 1348.637)
"""At a rate of 0.0057 and every IFR 0.01."""

DEATHS_FILE = on_github(
    "afghanistan-exposure/RegionalDeath.csv",
    "SiyuChenOxf/AfghanistanSerologyStudy",
    "eaccecf872c786a55f92ac96ebff46d345b1a45e",
    "RegionalDeath.csv",
    "d4cd5610bee97725bbe51692bc168685facd3d55204b987f441bbc034b4d6dc7",
)
ENGLAND_FILES = {
    name: on_github(
        f"afghanistan-exposure/england/{name}_data.csv",
        "SiyuChenOxf/COVID19SeroModel",
        "e5d7723c5014aff7514815281acaf4291e086433",
        f"ConstantIFR/Data/{name}_data.csv",
        sha256,
    )
    for name, sha256 in {
        "London": "c4624253c7225a3c6f4c6cbeb43076bbfc6e230d8722dbe47888eceb87c0b053",
        "NorthEast": "ab2438d39285d26c35da1eda2bf48a931ba146e0034bb3e452bdae2b50aed887",
        "NorthWest": "571a8cde2431576d2bef83e6f339054425084f8ecd62e7a7ce811a2a5068e804",
        "SouthEast": "39bcd38d417a4be6570e315943056194f30442e2c3d1775784e411971905a9ac",
        "SouthWest": "5f9c1d6146808e37efd0ab1332903fcdff31d14ed841954d6bf02db570fc8ea6",
        "EastMidlands": "c4a06d2b61865be99df36bc239d110594037cdd321fb79e9a191737c57c5e91e",
        "EastofEngland": "d162c1194adc1b3e6e345b0945685732aa5b36cd26a1e6d5980567cfd002d2cc",
        "WestMidlands": "d6b0cd2d8c5a50aed8eda2bce8b7a25e6c958d914168304180bcc615e6220096",
        "YorkshireHumber": "cec2bbd31c77bc4b24c41216cbaba6f871ce6bad6b46ab61b5657375c0e35684",
        "Pop": "2bd69c0a72ab9c2857f512e1b98966f0c6caeef15402fd601b69775db7467ad5",
    }.items()
}
