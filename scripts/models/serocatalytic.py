"""The catalytic model of antibodies by age."""

from __future__ import annotations

from models.writer import Model, Quantity


def model() -> Model:
    return Model(
        "serocatalytic",
        "Serocatalytic model",
        [
            "Time is age in years. A birth cohort seroconverts at the force of infection, and reverts at a rate that "
            "is 0 unless it is set or estimated. The force of infection is taken to be the same in every past year."
        ],
        "Hens et al. 2012, Modeling Infectious Disease Parameters Based on Serological and Social Contact Data.",
        "10.1007/978-1-4614-4072-7",
        {
            "seronegative": Quantity("Seronegative", 1, "dimensionless"),
            "seropositive": Quantity("Seropositive", 0, "dimensionless"),
        },
        {
            "foi": Quantity("Force of infection", 0.05, "per_year", "loguniform(0.0001, 10)"),
            "reversion": Quantity("Rate of seroreversion", 0, "per_year"),
        },
        {"seroprevalence": Quantity("Seroprevalence", "seropositive", "dimensionless")},
        {
            "seroconversion": "seronegative -> seropositive; foi * seronegative",
            "seroreversion": "seropositive -> seronegative; reversion * seropositive",
        },
        substance="dimensionless",
        time="year",
    )
