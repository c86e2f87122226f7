"""The SEVIR model of Nabavi and Hussaini 2026, with the published rates and with those that the data give."""

from __future__ import annotations

from dataclasses import replace

from .writer import Model, Quantity

PAPER = "Nabavi and Hussaini. Afghan J Infect Dis 2026; 4(1): 114-126."
LIVING = ("susceptible", "exposed", "vaccinated", "infectious", "recovered")
NOTES = [
    "Susceptible, exposed, vaccinated, infectious and recovered people, in units of the initial population. "
    "Transmission is mass action, and is not divided by the present total. Time is in days. The paper gives no "
    "initial state; this one is ours.",
    "The model has structural faults and is no forecast. Recruitment is 100 times the birth rate, so the population "
    "grows 4.5-fold in a year, and the efficacy also serves as the rate at which the vaccinated become immune.",
]


def published() -> Model:
    starts = {"susceptible": 0.999, "infectious": 0.001}
    names = (*LIVING, "cumulative_infections", "cumulative_deaths")
    species = {
        name: Quantity(name.replace("_", " ").capitalize(), starts.get(name, 0), "dimensionless") for name in names
    }
    parameters = {
        "recruitment_rate": Quantity("Recruitment rate, Lambda", 0.00971, "per_day"),
        "transmission_rate": Quantity("Transmission rate, beta", 0.5, "per_day"),
        "vaccination_rate": Quantity("Vaccination rate, alpha", 0.00325, "per_day"),
        "natural_death_rate": Quantity("Natural death rate, mu", 0.000016, "per_day"),
        "efficacy": Quantity("Vaccine efficacy, epsilon", 0.75, "dimensionless"),
        "progression_rate": Quantity("Rate of becoming infectious, gamma", 0.33, "per_day"),
        "disease_death_rate": Quantity("Death rate from the disease, delta", 0.0025, "per_day"),
        "recovery_rate": Quantity("Recovery rate, kappa", 0.196, "per_day"),
    }
    reactions = {
        "recruitment": "=> susceptible; recruitment_rate",
        "infection": "susceptible => exposed + cumulative_infections; transmission_rate * susceptible * infectious",
        "vaccination": "susceptible => vaccinated; vaccination_rate * susceptible",
        "breakthrough": (
            "vaccinated => exposed + cumulative_infections; (1 fraction - efficacy) * transmission_rate * vaccinated "
            "* infectious"
        ),
        "immunisation": "vaccinated => recovered; efficacy * vaccinated * 1 per_day",
        "progression": "exposed => infectious; progression_rate * exposed",
        "recovery": "infectious => recovered; recovery_rate * infectious",
        "disease_death": "infectious => cumulative_deaths; disease_death_rate * infectious",
        **{f"death_of_{name}": f"{name} => ; natural_death_rate * {name}" for name in LIVING},
    }
    rules = {"population": Quantity("All living people", " + ".join(LIVING), "dimensionless")}
    notes = [*NOTES, "These are the published rates. The vaccination rate is seven times what the data give."]
    return Model(
        "sevir",
        "SEVIR model of Afghanistan",
        notes,
        PAPER,
        "10.60141/ajid.135",
        species,
        parameters,
        rules,
        reactions,
        substance="dimensionless",
    )


def from_data() -> Model:
    model = published()
    changed = {
        name: replace(model.parameters[name], value=value)
        for name, value in (("vaccination_rate", 0.000456), ("disease_death_rate", 0.00251))
    }
    notes = [
        *NOTES,
        "The vaccination and disease death rates are those that the paper's stated method gives on its data.",
    ]
    return replace(
        model,
        file="sevir-from-data",
        title=f"{model.title}, with rates from the data",
        notes=notes,
        parameters=model.parameters | changed,
    )


MODELS = [published, from_data]
