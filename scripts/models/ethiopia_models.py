"""The three SEIR models of Gudina et al. 2021. The ids are those of the authors' own files, so their tables fit."""

from __future__ import annotations

from .writer import Model, Quantity

PAPER = "Gudina EK, Ali S, Girma E, et al. Lancet Glob Health 2021; 9: e1517-27."
DOI = "10.1016/S2214-109X(21)00386-7"
SHARED_NOTE = (
    "Time is in days; in the study, time 0 is 18 March 2020. The first infectious people are added to the susceptible "
    "ones, not taken from them, and the population is always the present sum of all compartments. The values are "
    "round numbers near the fit, not estimates."
)
STAGES = {"Sus": "Susceptible", "Exp": "Exposed", "Infc": "Infectious", "Rec": "Recovered"}


def _parameters(seeded: float) -> dict[str, Quantity]:
    return {
        "beta_0": Quantity("Transmission rate", 0.08, "per_day", "loguniform(1e-5, 10)"),
        "kappa_inverse": Quantity("Incubation time", 5, "day", "lognormal(1.63, 0.5) in 0.1..1000"),
        "gamma_inverse": Quantity("Infectious time", 18, "day", "normal(15.7, 6.7) in 0.1..100"),
        "I_0": Quantity("Infectious people at time 0", seeded, "item", "loguniform(0.1, 1000)", per_site=True),
    }


def _course(suffix: str, source: str, force: str, infectious_time: str = "gamma_inverse") -> dict[str, str]:
    return {
        f"infection{suffix}": f"{source} => Exp{suffix}; {force} * {source} / population",
        f"onset{suffix}": f"Exp{suffix} => Infc{suffix}; Exp{suffix} / kappa_inverse",
        f"recovery{suffix}": f"Infc{suffix} => Rec{suffix}; Infc{suffix} / ({infectious_time})",
    }


def _population(species: dict[str, Quantity]) -> dict[str, Quantity]:
    return {"population": Quantity("All people", " + ".join(species), "item")}


def basic() -> Model:
    starts = {"Sus": 510, "Infc": "I_0"}
    species = {key: Quantity(name, starts.get(key, 0), "item") for key, name in STAGES.items()}
    rules = {
        **_population(species),
        "seroprevalence": Quantity("Share with antibodies", "Rec / population", "dimensionless"),
        "infectious_share": Quantity("Share infectious", "Infc / population", "dimensionless"),
    }
    notes = ["The basic SEIR model of one population.", SHARED_NOTE]
    return Model(
        "ethiopia-basic",
        "Ethiopia: basic SEIR model",
        notes,
        PAPER,
        DOI,
        species,
        _parameters(2),
        rules,
        _course("", "Sus", "beta_0 * Infc"),
    )


def two_populations() -> Model:
    groups, starts = (
        {"_hcw": "hospital workers", "_com": "community"},
        {"Sus_hcw": 510, "Sus_com": 100_000, "Infc_com": "I_0"},
    )
    species = {
        key + suffix: Quantity(f"{name}, {group}", starts.get(key + suffix, 0), "item")
        for suffix, group in groups.items()
        for key, name in STAGES.items()
    }
    alpha = Quantity(
        "Relative risk of hospital workers from the community", 1.5, "dimensionless", "loguniform(0.1, 1000)"
    )
    rules = _population(species)
    for key, (suffix, group) in zip(("hcw", "community"), groups.items(), strict=True):
        formula = f"Rec{suffix} / ({' + '.join(stage + suffix for stage in STAGES)})"
        rules[f"seroprevalence_{key}"] = Quantity(f"Share with antibodies, {group}", formula, "dimensionless")
    reactions = _course("_hcw", "Sus_hcw", "beta_0 * (Infc_hcw + alpha_0 * Infc_com)")
    reactions |= _course("_com", "Sus_com", "beta_0 * (Infc_hcw + Infc_com)")
    notes = [
        "Hospital workers and the community around them. The equations printed in the paper lose the people who are "
        "infected across the two groups; these follow the authors' SBML (BioModels MODEL2212310001), which keeps them.",
        SHARED_NOTE,
    ]
    title = "Ethiopia: SEIR model of two populations"
    return Model(
        "ethiopia-two-populations",
        title,
        notes,
        PAPER,
        DOI,
        species,
        _parameters(150) | {"alpha_0": alpha},
        rules,
        reactions,
    )


def variant() -> Model:
    courses = {"_wild": "wild type", "_var": "variant", "_var_wild": "variant after wild type"}
    species = {"Sus": Quantity("Susceptible", 510, "item")}
    for suffix, course in courses.items():
        for key, name in list(STAGES.items())[1:]:
            species[key + suffix] = Quantity(f"{name}, {course}", "I_0" if key + suffix == "Infc_wild" else 0, "item")
    parameters = _parameters(2) | {
        "t_0": Quantity("Day on which the variant arrives", 180, "day", "uniform(150, 360)"),
        "variant_factor": Quantity("Infectious time of the variant relative to the wild type", 1.35, "dimensionless"),
        "variant_seed": Quantity("People who bring the variant", 1, "item"),
    }
    seropositive = "Rec_wild + Rec_var + Rec_var_wild + Exp_var_wild + Infc_var_wild"
    rules = {
        **_population(species),
        "seroprevalence": Quantity("Share with antibodies", f"({seropositive}) / population", "dimensionless"),
        "infectious_share": Quantity(
            "Share infectious", "(Infc_wild + Infc_var + Infc_var_wild) / population", "dimensionless"
        ),
    }
    force, longer = "beta_0 * (Infc_var + Infc_var_wild)", "variant_factor * gamma_inverse"
    reactions = _course("_wild", "Sus", "beta_0 * Infc_wild") | _course("_var", "Sus", force, longer)
    reactions |= _course("_var_wild", "Rec_wild", force, longer)
    notes = [
        "A variant arrives from outside on day t_0. It stays infectious for longer and also infects people who have "
        "had the wild type, who stay seropositive meanwhile. Whoever has had the variant is immune to both.",
        SHARED_NOTE,
    ]
    events = {"variant_arrives": "time >= t_0: Infc_var = variant_seed"}
    return Model(
        "ethiopia-variant",
        "Ethiopia: SEIR model with a variant",
        notes,
        PAPER,
        DOI,
        species,
        parameters,
        rules,
        reactions,
        events,
    )


MODELS = [basic, two_populations, variant]
