import json
import math

import numpy as np
import pytest
import sympy as sp

import petabkit as pk
from petabkit.epi.threshold import formula

VALUES = {"beta": 0.6, "sigma": 0.25, "gamma": 0.2, "mu": 0.01, "Lambda": 3.0}
GIVEN = "; ".join(f"{name} = {value}" for name, value in VALUES.items())
SEIR_R0 = "beta * sigma / ((sigma + mu) * (gamma + mu))"
SIR = "infection: S -> I; beta * S * I / N\nI -> R; gamma * I\nN := S + I + R\nS = 990; I = 10; R = 0\n"
DEATHS = "S -> ; mu * S\nE -> ; mu * E\nI -> ; mu * I\nR -> ; mu * R\n"
START = "N := S + E + I + R\nS = 90; E = 4; I = 6; R = 0\n"
MODELS = {
    "SEIR with births": (
        f"-> S; Lambda\nS -> E; beta * S * I / N\nE -> I; sigma * E\nI -> R; gamma * I\n{DEATHS}{START}",
        "E,I",
        SEIR_R0,
    ),
    "births that balance deaths": (
        f"-> S; mu * N\nS -> E; beta * S * I / N\nE -> I; sigma * E\nI -> R; gamma * I\n{DEATHS}{START}",
        "E,I",
        SEIR_R0,
    ),
    "rate rules": (
        "S' = Lambda - beta * S * I - mu * S\nE' = beta * S * I - (sigma + mu) * E\nI' = sigma * E - (gamma + mu) * "
        f"I\nR' = gamma * I - mu * R\n{START}",
        "E,I",
        f"Lambda / mu * {SEIR_R0}",
    ),
    "a factored rule": ("S' = -beta * S * I\nI' = (beta * S - gamma) * I\nS = 0.99; I = 0.01\n", "I", "beta / gamma"),
    "S + I -> 2 I": ("S + I -> 2 I; beta * S * I\nI -> ; gamma * I\nS = 1.5; I = 0.5\n", "I", "2 * beta / gamma"),
    "a function and a volume": (
        "function force(a, b) a * b end\ncompartment room = 4; species S in room, I in room\nS -> I; force(beta, S) "
        "* I\nI -> ; gamma * I * room\nS = 2.5; I = 0.5\n",
        "I",
        "3 * beta / (4 * gamma)",
    ),
    "host and vector": (
        "-> Sh; mu * 100\n-> Sv; Lambda\nSh -> Ih; beta * Sh * Iv / 100\nSv -> Iv; beta * Sv * Ih / 100\nIh -> Sh; "
        "gamma * Ih\nSh -> ; mu * Sh\nIh -> ; mu * Ih\nSv -> ; sigma * Sv\nIv -> ; sigma * Iv\nSh = 99; Ih = 1; Sv = "
        "5; Iv = 0\n",
        "Ih,Iv",
        "sqrt(beta**2 * Lambda / (100 * sigma**2 * (gamma + mu)))",
    ),
    "Ross, without susceptibles": (
        "H' = beta * Lambda * (1 - H) * V - gamma * H\nV' = beta * (1 - V) * H - sigma * V\nH = 0.01; V = 0\n",
        "H,V",
        "sqrt(beta**2 * Lambda / (gamma * sigma))",
    ),
    "shedding is no infection": (
        "S -> I; beta * S * W\n-> W; Lambda * I\nW -> ; sigma * W\nI -> ; gamma * I\nS = 0.9; I = 0.1; W = 7\n",
        "I,W",
        "beta * Lambda / (gamma * sigma)",
    ),
    "two strains": (
        "S -> A; beta * S * A\nS -> B; sigma * S * B\nA -> ; gamma * A\nB -> ; mu * B\nS = 1; A = 0; B = 0\n",
        "A,B",
        "Max(beta / gamma, sigma / mu)",
    ),
}


def analyse(tmp_path, text, infected, **options):
    (tmp_path / "model.ant").write_text(f"{text}\n{GIVEN}")
    return pk.r0(tmp_path / "model.ant", infected.split(","), **options)


def value_of(text, values):
    return float(sp.sympify(text, locals={name: sp.Float(value) for name, value in values.items()}))


@pytest.mark.parametrize("name", MODELS)
def test_textbook_values_formulas_and_indices(tmp_path, name):
    text, infected, expected = MODELS[name]
    result = analyse(tmp_path, text, infected)
    assert result.r0 == pytest.approx(value_of(expected, VALUES), rel=1e-9)
    assert result.stable == (result.r0 < 1) and result.herd_threshold == max(0, 1 - 1 / result.r0)
    others = {key: value * (1.1 + 0.07 * index) for index, (key, value) in enumerate(VALUES.items())}
    state = {f"{key}_star": value for key, value in result.disease_free_state.items()}
    assert value_of(result.formula, {**others, **state, "room": 4}) == pytest.approx(value_of(expected, others))
    for key, value in VALUES.items():
        index = math.log(value_of(expected, VALUES | {key: value * 1.000001}) / result.r0) / math.log(1.000001)
        assert result.sensitivity.get(key, 0) == pytest.approx(index, abs=2e-3)


def test_the_basic_ethiopian_model_gives_beta_times_the_infectious_time(cli, tmp_path):
    status, out, error = cli(
        "r0", "ethiopia-basic", "--infected", "Exp,Infc", "--set", "beta_0=0.05", "--out", tmp_path, "--json"
    )
    result = json.loads(out)
    assert (status, result["formula"], result["stable"], result["herd_threshold"]) == (
        0,
        "beta_0*gamma_inverse",
        True,
        0,
    )
    assert result["r0"] == pytest.approx(0.9) and result["sensitivity"] == pytest.approx(
        {"beta_0": 1, "gamma_inverse": 1, "kappa_inverse": 0}
    )
    assert [item["flow"] for item in result["flows"] if item["new_infection"]] == ["infection"]
    assert (
        "not unique" in error
        and result["disease_free_state"]["Sus"] == 512
        and (tmp_path / "sensitivity.png").is_file()
    )


def test_the_sevir_closed_form():
    values = {"transmission_rate": 0.37, "efficacy": 0.4, "vaccination_rate": 0.02, "natural_death_rate": 0.001}
    expected = 0.37 * 0.33 * 0.00971 * (1 + 0.6 * 0.02 / 0.401) / (0.021 * 0.331 * 0.1995)
    result = pk.r0("sevir", ["exposed", "infectious"], set=values)
    fixed = {
        "recruitment_rate": 0.00971,
        "progression_rate": 0.33,
        "recovery_rate": 0.196,
        "disease_death_rate": 0.0025,
    }
    assert (result.r0, value_of(result.formula, values | fixed)) == pytest.approx((expected, expected), rel=1e-10)
    assert r"\frac" in result.latex and not result.notes


def test_local_parameters(tmp_path):
    import libsbml

    from petabkit.problem.model.sbml import from_antimony

    document = libsbml.readSBMLFromString(from_antimony(SIR + GIVEN, "m"))
    local = document.getModel().getReaction("infection").getKineticLaw().createLocalParameter()
    local.setId("beta"), local.setValue(0.9)
    libsbml.writeSBMLToFile(document, str(tmp_path / "model.xml"))
    assert pk.r0(tmp_path / "model.xml", ["I"]).r0 == pytest.approx(4.5)


def test_rates_that_depend_on_time_are_taken_at_the_stated_time(tmp_path):
    text = (
        SIR.replace("beta * S", "beta * piecewise(0.5, time >= 10, 1) * (1 + time / 100) * S")
        + "at time > 20: gamma = 2 * gamma\nat time > 30: gamma = 0.1"
    )
    assert [analyse(tmp_path, text, "I", time=time).r0 for time in (0, 10, 25, 50)] == pytest.approx(
        [3, 1.65, 0.9375, 4.5]
    )
    assert any("taken at time 0" in note for note in analyse(tmp_path, text, "I").notes)


def test_the_user_can_overrule_what_a_new_infection_is(tmp_path):
    text = MODELS["shedding is no infection"][0].replace("S -> I", "contact: S -> I").replace("-> W", "shed: -> W")
    assert analyse(tmp_path, text, "I,W", new_infections=["contact", "shed"]).r0 == pytest.approx(6)


def test_a_compartment_that_also_infects_is_added_and_named(tmp_path):
    result = analyse(tmp_path, MODELS["SEIR with births"][0].replace("beta * S * I", "beta * S * (I + R / 10)"), "E,I")
    assert (
        result.r0 == pytest.approx(value_of(f"{SEIR_R0} * (1 + gamma / mu / 10)", VALUES))
        and "R can pass infection on" in result.notes[0]
    )


@pytest.mark.parametrize(
    ("text", "infected", "message"),
    [
        (SIR, "X", "'X' is not a compartment.*S, I, R"),
        (SIR, "I,R", "never ends in R"),
        ("S -> I; beta * S\nI -> ; gamma * I\nS = 1; I = 0", "I", "No flow brings new infections"),
        (SIR + "-> I; mu", "I", "no disease-free state"),
        (SIR + "-> S; mu * S", "I", "does not settle"),
        (SIR.replace("990", "0").replace("I = 10; R = 0", "I = 0; R = 9"), "I", "nobody is susceptible"),
    ],
)
def test_a_model_without_an_r0_gets_a_message(tmp_path, text, infected, message):
    with pytest.raises(pk.InputError, match=f"model.ant: .*{message}"):
        analyse(tmp_path, text, infected)


def age_model(count):
    contacts = np.random.default_rng(0).uniform(0.1, 1, (count, count)).round(2)
    lines = []
    for i in range(count):
        force = " + ".join(f"c_{i}_{j} * I{j}" for j in range(count))
        lines += [
            f"S{i} -> I{i}; S{i} * ({force})",
            f"I{i} -> ; gamma * I{i}",
            f"S{i} = 1; I{i} = 0",
            *(f"c_{i}_{j} = {contacts[i, j]}" for j in range(count)),
        ]
    return "\n".join(lines), ",".join(f"I{i}" for i in range(count)), np.abs(np.linalg.eigvals(contacts)).max() / 0.2


@pytest.mark.parametrize("count", [4, 17])
def test_large_models_fall_back_to_numbers(tmp_path, count):
    text, infected, expected = age_model(count)
    result = analyse(tmp_path, text, infected)
    assert result.r0 == pytest.approx(expected) and result.formula is None


def never_ending(task):
    while True:
        pass


def test_algebra_that_does_not_end_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(formula, "_derive", never_ending)
    monkeypatch.setattr(formula, "_SECONDS", 0.2)
    result = analyse(tmp_path, SIR, "I")
    assert result.formula is None and result.r0 == pytest.approx(3)


def test_the_posterior_of_r0(hcw_run):
    posterior = pk.r0("ethiopia-basic", ["Exp", "Infc"], run=hcw_run.path).posterior
    assert posterior["experiment"].tolist() == ["J", "A"]
    assert posterior.loc[0, ["median", "lower", "upper", "above_one"]].tolist() == pytest.approx(
        [1.49, 1.36, 1.70, 1], abs=0.025
    )
    with pytest.raises(pk.InputError, match="of another model"):
        pk.r0("sevir", ["exposed", "infectious"], run=hcw_run)


BIOMODELS = {
    "carcione": "Exposed,Infected",
    "chitnis": "Exposed_Human,Infected_Human,Recovered,Exposed_Mosquito,Infected_Mosquito",
    "giordano": "Infected,Diagnosed,Ailing,Recognized,Threatened",
    "hou": "Exposed,Infected",
    "malkov": "Exposed,Infected",
    "mwalili": "Exposed,Infected_Symptomatic,Infected_Asymptomatic,Pathogen_0",
}


def test_giordanos_published_value(data):
    result = pk.r0(next((data / "biomodels").glob("giordano*")), BIOMODELS["giordano"].split(","))
    assert result.r0 == pytest.approx(2.38, abs=0.005)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
@pytest.mark.parametrize(
    ("name", "settings"),
    [
        *((name, {}) for name in BIOMODELS),
        ("carcione", {"beta": 0.12}),
        ("hou", {"r_1": 0.5, "r_2": 3}),
        ("malkov", {"R_fixed": 0.9}),
        ("mwalili", {"b": 0.00022}),
        ("giordano", {"alpha": 0.05, "gamma": 0.05}),
        ("chitnis", {"Baseline_dummy_variable": 1}),
    ],
)
def test_r0_is_above_1_exactly_when_a_small_seed_grows(data, name, settings):
    """The seed has the shape that grows fastest, so the rate can be seen before any event changes a parameter."""
    path, infected = next((data / "biomodels").glob(f"{name}*")), BIOMODELS[name].split(",")
    result = pk.r0(path, infected, set=settings)
    rates, shapes = np.linalg.eig(result.new_infections - result.transitions)
    seed = 1e-7 * max(result.disease_free_state.values()) * np.abs(shapes[:, rates.real.argmax()])
    total = pk.simulate_model(
        path, 3, step=3, set={**settings, **result.disease_free_state, **dict(zip(infected, seed, strict=True))}
    )[infected].sum(axis=1)
    assert (total[1] > total[0]) == (result.r0 > 1) != result.stable
    assert math.log(total[1] / total[0]) / 3 == pytest.approx(result.growth_rate, rel=0.01)
