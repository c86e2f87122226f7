"""R(t), against closed forms, R0 and SciPy. Only the model with steps is compiled."""

from dataclasses import replace

import libsbml
import numpy as np
import pytest
from helpers import DECAY, write_problem
from scipy.integrate import solve_ivp

import petabkit as pk
from petabkit.epi.threshold.effective import reproduction_of, spectral_radius
from petabkit.epi.threshold.over_time import courses, rt_bands, transmission
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import symbol
from petabkit.problem.model.marks import add_mark
from petabkit.problem.model.sbml import from_antimony, read_model
from petabkit.report import over_time
from petabkit.report.page import Page

RECOVERY = "I -> R; g * I\n"
MODELS = {
    "a total that is a rule": (f"S -> I; b * S * I / N\n{RECOVERY}N := S + I + R", "I", "b * S / (g * (S + I + R))"),
    "waning and imports": (
        f"S -> I; b * S * (I + k) / (S + I + R)\nS -> I; m * S\n{RECOVERY}R -> S; p * R",
        "I",
        "b * S / (g * (S + I + R))",
    ),
    "Erlang stages, and isolation": (
        "S -> E1; b * S * (I1 + I2)\nE1 -> E2; k * E1\nE2 -> I1; k * E2\nI1 -> I2; g * I1\nI2 -> H; g * I2\n"
        "H -> R; m * H",
        "E1 E2 I1 I2",
        "2 * b * S / g",
    ),
    "an asymptomatic branch": (
        f"S -> E; b * S * (I + m * A)\nE -> I; p * k * E\nE -> A; (1 - p) * k * E\n{RECOVERY}A -> R; k * A",
        "A E I",
        "b * S * (p / g + m * (1 - p) / k)",
    ),
    "a leaky vaccine": (
        f"S -> V; k * S\nS -> I; b * S * I\nV -> I; p * b * V * I\n{RECOVERY}",
        "I",
        "b * (S + p * V) / g",
    ),
    "relapse": (f"S -> I; b * S * I\n{RECOVERY}R -> I; k * R\nR -> ; m * R", "I R", "b * S * (k + m) / (g * m)"),
    "host and vector": (
        f"S -> I; b * S * V / N\nU -> V; k * U * I / N\n{RECOVERY}V -> ; m * V\n-> U; m * (U + V)\nN := S + I + R",
        "I V",
        "(b * S * k * U / (g * m)) ** 0.5 / (S + I + R)",
    ),
    "two ages": (
        "S -> I; S * (b * I + k * J)\nU -> J; U * p * (b * I + k * J)\nI -> ; g * I\nJ -> ; m * J",
        "I J",
        "b * S / g + p * k * U / m",
    ),
    "shedding": ("S -> I; b * S * W\n-> W; k * I\nW -> ; m * W\nI -> ; g * I", "I W", "b * S * k / (g * m)"),
    "rate rules that are spelt differently": (
        "S' = -b * S * (I + A)\nI' = p * b * S * (I + A) - g * I\nA' = (1 - p) * b * S * (I + A) - k * A",
        "A I",
        "b * S * (p / g + (1 - p) / k)",
    ),
    "a factored rule": ("S' = -b * S * I\nI' = (b * S - g) * I", "I", "b * S / g"),
    "no state for the susceptible": ("I' = b * (9 - I - R) * I - g * I\nR' = g * I", "I", "b * (9 - I - R) / g"),
    "saturation": (f"S -> I; b * S * I / (1 + k * I)\n{RECOVERY}", "I", "b * S / (g * (1 + k * I))"),
    "a lockdown above a threshold": (
        f"S -> I; piecewise(k * S * I, I > 0.5, b * S * I)\n{RECOVERY}",
        "I",
        "np.where(I > 0.5, k, b) * S / g",
    ),
    "deaths that rise with crowding": (
        "S -> I; b * S * I\nI -> D; (g + m * (S + I)) * I",
        "I",
        "b * S / (g + m * (S + I))",
    ),
}


def marked(text, kind="", names=(), **attributes):
    document = libsbml.readSBMLFromString(from_antimony(text, "model"))
    for name in names:
        add_mark(document.getModel().getElementBySId(name), kind, **attributes)
    return libsbml.writeSBMLToString(document)


def random_values(sbml, shape=(3, 20)):
    rng = np.random.default_rng(1)
    values = {name: rng.uniform(0.1, 0.9, shape) for name in equations_of(sbml).elements}
    return values | {"default_compartment": np.ones((1, 1))}


@pytest.mark.parametrize("name", MODELS)
def test_the_infected_are_found_and_rt_has_its_closed_form(name):
    text, infected, formula = MODELS[name]
    model, values = reproduction_of(sbml := marked(text)), random_values(sbml)
    assert sorted(model.infected) == infected.split() and model.alternates == (name == "host and vector")
    assert model(values, (3, 20)) == pytest.approx(eval(formula, {"np": np}, values), rel=1e-9)


def test_a_strain_counts_only_while_it_is_present():
    model = reproduction_of(marked("S -> A; S * A\nS -> B; 3 * S * B\nA -> ; A\nB -> ; B"))
    values = {"S": [[0.5]], "A": [[0.0, 0.1, 0.1]], "B": [[0.0, 0.0, 1e-6]], "default_compartment": [[1.0]]}
    assert model({key: np.array(x) for key, x in values.items()}, (1, 3)).tolist() == [[1.5, 0.5, 1.5]]


def test_the_spectral_radius_of_dense_cyclic_and_reducible_matrices():
    dense = np.random.default_rng(0).random((6, 6, 4, 5))
    for pattern in (np.ones((6, 6)), np.roll(np.eye(6), 1, 0), np.tri(6), np.tri(6, k=-1)):
        matrices = dense * pattern[..., None, None]
        with np.errstate(all="ignore"):
            found = spectral_radius(matrices)
        assert found == pytest.approx(np.abs(np.linalg.eigvals(matrices.transpose(2, 3, 0, 1))).max(-1), rel=1e-8)


@pytest.mark.parametrize("name", ["sevir", "carcione", "chitnis", "giordano", "hou", "malkov", "mwalili"])
def test_at_the_disease_free_state_it_is_r0(name, data):
    path = next((data / "biomodels").glob(f"{name}*"), name)
    model, equations = reproduction_of(read_model(path)), equations_of(read_model(path))
    basic = pk.r0(path, model.infected)
    start = {symbol(key): value for key, value in equations.initial_values(set(), {}).items()}
    values = {key: float(equations.default(key).xreplace(start)) for key in model.inputs}
    values = {key: np.full((1, 1), x) for key, x in (values | basic.disease_free_state).items()}
    assert list(basic.transitions.index) == model.infected and model(values, (1, 1)) == pytest.approx(basic.r0)


@pytest.mark.parametrize(
    "text",
    [
        DECAY,
        "S -> R; k * S\nR -> S; m * R",
        "X' = b * X * (1 - X / k)",
        "X' = b * X - k * X * Y\nY' = m * X * Y - g * Y",
        "E + S -> C; k * E * S\nC -> E + S; m * C\nC -> E + P; g * C",
    ],
)
def test_nothing_is_said_of_a_model_without_transmission(text, tmp_path):
    assert transmission(replace(pk.load(write_problem(tmp_path)), sbml=marked(text))) == (None, "")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("S -> I; b * S * I", "nobody ever leaves I"),
        (f"S -> I; b * S * I^0.9\n{RECOVERY}", "the flow S → I is not proportional"),
        (f"S -> I; S * (1 - exp(-b * I))\n{RECOVERY}", "the flow S → I is not proportional"),
        ("S -> I; b * S * I\nI -> R; min(g * I, k)", "the flow I → R is not proportional"),
        (f"S -> E; b * S * I\nE -> I; k * E\nE -> Q; m * E * I\n{RECOVERY}", "it is not clear whether I is infected"),
    ],
)
def test_a_doubtful_model_gets_a_reason_and_no_number(text, reason, tmp_path):
    problem = replace(pk.load(write_problem(tmp_path)), sbml=marked(text))
    with pytest.warns(pk.PetabkitWarning, match=rf"There is no R\(t\), because {reason}"):
        assert rt_bands(problem, np.ones((2, 1)), {"c0": np.arange(3.0)}) is None


def test_listed_compartments_settle_a_doubt_and_endless_infection_gives_no_number():
    sbml = marked(f"S -> E; b * S * I\nE -> I; k * E\nE -> Q; m * E * I\n{RECOVERY}", "infected", "EIQ")
    x = random_values(sbml)
    expected = x["b"] * x["S"] / x["g"] * x["k"] / (x["k"] + x["m"] * x["I"])
    x["g"][0, 0], expected[0, 0] = 0.0, np.nan
    assert reproduction_of(sbml)(x, (3, 20)) == pytest.approx(expected, nan_ok=True)


@pytest.fixture(scope="module")
def stepped(tmp_path_factory):
    """SIR with deaths, at two sites. Transmission changes on day 10.3 and on an estimated day."""
    text = (
        "S -> I; beta_t * S * I / N\nI -> R; 0.15 * I\nI -> ; 0.05 * I\nN := S + I + R\nS = 900; I = 100; R = 0\n"
        "beta_t := beta * piecewise(1, time < 10.3, 0.5, time < day, 1.5)\nbeta = 0.3; day = 20"
    )
    folder = write_problem(
        tmp_path_factory.mktemp("stepped"),
        marked(text, "varied", ["beta_t"], of="beta"),
        parameters="parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\n"
        "b|lin|0.1|1|0.4|1\nday|lin|15|30|20|1",
        conditions="conditionId|conditionName|beta\nc0|北京|b\nc1|Jimma|0.25",
        observables="observableId|observableFormula|noiseFormula\nobs|R|10",
        measurements="observableId|simulationConditionId|time|measurement\nobs|c0|40|500\nobs|c1|40|400",
    )
    return pk.load(folder)


def solved(beta, day, times):
    """beta(t) and R(t)."""

    def rate(t):
        return beta * np.where(t < 10.3, 1, np.where(t < day, 0.5, 1.5))

    def slopes(t, y):
        return np.array([-1, 1, 0]) * rate(t) * y[0] * y[1] / y.sum() + np.array([0, -0.2, 0.15]) * y[1]

    y = solve_ivp(slopes, (0, 40), [900.0, 100, 0], t_eval=times, rtol=1e-10, atol=1e-10).y
    return rate(times), rate(times) * y[0] / y.sum(axis=0) / 0.2


def test_bands_of_a_varied_rate_and_of_rt_are_those_of_scipy(stepped):
    draws, times = np.array([[0.3, 17.5], [0.4, 22.2], [0.6, 28.1]]), np.linspace(0, 40, 33)
    bands = courses(stepped, draws, {"c0": times, "c1": times}, ["beta_t"]).bands
    for site, betas in (("c0", draws[:, 0]), ("c1", [0.25] * 3)):
        exact = np.array([solved(beta, day, times) for beta, day in zip(betas, draws[:, 1], strict=True)])
        found = bands[bands["experiment"] == site].filter(like="latent").to_numpy().T
        assert found == pytest.approx(np.quantile(exact, [0.5, 0.025, 0.975], axis=0).reshape(3, -1), rel=1e-5)


def test_the_report_draws_steps_upright_and_names_the_infected(stepped, tmp_path, monkeypatch):
    page, drawn, draw = Page("Fit"), [], over_time.over_time_figure
    monkeypatch.setattr(over_time, "over_time_figure", lambda *a, **k: drawn.append(draw(*a, **k)) or drawn[-1])
    over_time.over_time_section(page, stepped, np.array([[0.4, 22.2]]))
    text = page.write(tmp_path / "page.html").read_text()
    assert "taken as infected are: I." in text and text.count("<img") == 2
    times, beta = drawn[0].axes[0].lines[0].get_data()
    jumps = np.flatnonzero(np.diff(beta))
    assert [*times[jumps], *times[jumps + 1]] == pytest.approx([10.3, 22.2] * 2, abs=1e-3)
    assert drawn[1].axes[0].lines[0].get_ydata() == pytest.approx(solved(0.4, 22.2, times)[1], rel=1e-5)
    assert drawn[1].axes[1].get_title() == "Jimma" and list(drawn[1].axes[1].lines[1].get_ydata()) == [1, 1]


@pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")
def test_a_forecast_has_rt_under_its_scenario(hcw_run):
    values = {"beta_0": 0.1, "kappa_inverse": 4, "gamma_inverse": 15, "I_0": 3}
    bands = pk.predict(hcw_run, until=200, step=20, set=values, draws=2).bands
    curves = bands[bands["experiment"] == "J"].pivot(index="time", columns="variable", values="latent_median")
    assert curves["Rt"].tolist() == pytest.approx((1.5 * curves["Sus"] / curves["population"]).tolist(), rel=1e-6)
    bands = pk.predict(hcw_run, until=200, step=20, set={"beta_0": 0}, start=100, draws=2).bands
    rt = bands[bands["variable"] == "Rt"]
    assert set(rt["kind"]) == {"derived"} and ((rt["latent_median"] == 0) == (rt["time"] >= 100)).all()
