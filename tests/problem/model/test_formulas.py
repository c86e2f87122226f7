"""What formulas mean, how large they may be, and what is refused. Nothing here is compiled."""

import math

import libsbml
import numpy as np
import pytest
from helpers import write_problem
from hypothesis import given
from hypothesis import strategies as st

import petabkit as pk
from petabkit.problem.model import limits
from petabkit.problem.model.formulas import parse, to_formula
from petabkit.problem.model.mathml import to_mathml, to_sympy
from petabkit.problem.model.sbml import from_antimony
from petabkit.simulation.functions import Function

CONVERSIONS = {
    "piecewise(1, flag*z, 2)": 2,
    "!(z-2)": 1,
    "piecewise(1, flag, 2)": 2,
    "flag && z": 0,
    "flag || z": 1,
    "(time>5)*z": 0,
    "(z > flag) + (z == 2) - (z != 2) + true": 3,
    ".5*z + 1.*z": 3,
    "(z > 1) > (flag > 1)": 1,
    "max(z * time, 1) + sign(-z) + log(8, z)": 4,
}


def test_numbers_and_truth_values_convert_in_observables_and_conditions(tmp_path):
    ids = [f"y{number}" for number in range(len(CONVERSIONS))]
    pairs = list(zip(ids, CONVERSIONS, strict=True))
    folder = write_problem(
        tmp_path,
        "; ".join(f"set_{name} = 7" for name in ids),
        2,
        parameters="parameterId|lowerBound|upperBound|nominalValue|estimate\nflag|0|1|0|false\nz|0|9|2|true",
        conditions="conditionId|targetId|targetValue",
        observables="observableId|observableFormula|noiseFormula",
        experiments="experimentId|time|conditionId\ne|1|c",
        measurements="observableId|experimentId|time|measurement\n"
        + "\n".join(f"{name}{way}|e|1|0" for way in ("", "_set") for name in ids),
    )
    with (folder / "conditions.tsv").open("a") as conditions, (folder / "observables.tsv").open("a") as observables:
        conditions.writelines(f"c\tset_{name}\t{text}\n" for name, text in pairs)
        observables.writelines(f"{name}\t{text}\t1\n{name}_set\tset_{name}\t1\n" for name, text in pairs)
    assert pk.simulate(folder).table["simulation"].tolist() == pytest.approx(2 * list(CONVERSIONS.values()))


def grow(parts):
    """Pairs of a formula and its value, worked out in plain Python."""

    def two(template, function):
        return st.tuples(parts, parts).map(lambda p: (template.format(p[0][0], p[1][0]), function(p[0][1], p[1][1])))

    return st.one_of(
        two("({}) - ({})", lambda a, b: a - b),
        two("({}) * -({})", lambda a, b: -a * b),
        two("({}) / (1.3 + ({})^2)", lambda a, b: a / (1.3 + b * b)),
        two("sqrt(1 + abs({})) ^ -sin({})", lambda a, b: math.sqrt(1 + abs(a)) ** -math.sin(b)),
        two("min({}, exp(tanh({})))", lambda a, b: min(a, math.exp(math.tanh(b)))),
        two(
            "piecewise({0}, (({1}) > 0.123) && !(({0}) <= -0.456), 2)",
            lambda a, b: a if b > 0.123 and a > -0.456 else 2,
        ),
        two("(({}) < 0.123) || (({}) >= 0.789)", lambda a, b: float(a < 0.123 or b >= 0.789)),
    )


@given(st.recursive(st.sampled_from([("x", 0.7), ("y", -1.9), ("3", 3.0), ("0.25", 0.25)]), grow, max_leaves=8))
def test_a_formula_has_its_value_also_when_written_as_petab_or_mathml(pair):
    expression = parse(pair[0])
    mathml = libsbml.readMathMLFromString(libsbml.writeMathMLToString(to_mathml(expression)))
    for form in (expression, parse(to_formula(expression)), to_sympy(mathml)):
        for arrays in (False, True):
            with np.errstate(all="ignore"):
                [value] = Function([form], arrays, ["x", "y"]).evaluate(np.float64(0.7), np.float64(-1.9))
            assert value == pytest.approx(pair[1], rel=1e-9, abs=1e-12)


def simulated(tmp_path, text, until=1):
    (tmp_path / "model.txt").write_text(text)
    return pk.simulate_model(tmp_path / "model.txt", until, step=until).iloc[-1].to_dict()


def test_rounding_follows_sbml_and_is_exact_on_whole_numbers(tmp_path):
    text = """n = -7; a := rem(n, 3); b := quotient(n, 2); c := mod(n, 3); d := floor(time / 49)
    e := ceil((time - 42) / 7); f := piecewise(1, time / 49 >= 1, 0); g := factorial(ceil(time / 10))"""
    assert simulated(tmp_path, text, 49) == {"time": 49, "a": -1, "b": -3, "c": 2, "d": 1, "e": 1, "f": 1, "g": 120}


def test_a_model_in_which_nothing_changes_gives_its_constants(tmp_path):
    assert simulated(tmp_path, "a = 2; b = 3 * a") == {"time": 1, "a": 2, "b": 6}


@pytest.mark.parametrize("name", ["Inf", "inf", "NaN", "true", "Time"])
def test_only_time_is_reserved(tmp_path, name):
    text = from_antimony("species placeholder = 3; twice := 2 * placeholder", "model").replace("placeholder", name)
    assert simulated(tmp_path, text) == {"time": 1, name: 3, "twice": 6}


def test_a_name_that_other_tools_reserve_is_observed_but_not_exported(tmp_path):
    model = from_antimony("species placeholder = 3; k = 1", "model").replace("placeholder", "Inf")
    folder = write_problem(
        tmp_path / "p", model, observables="observableId|observableFormula|noiseFormula\nobs|Inf/2|1"
    )
    assert pk.simulate(folder).table["simulation"].tolist() == [1.5, 1.5]
    with pytest.raises(pk.InputError, match="'Inf', which other tools take"):
        pk.export(folder, "petab2", tmp_path / "out")


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("A' = -k * delay(A, 1); A = 1; k = 1", "delay function is not supported"),
        ("A = 1; k = 1; boost: at 2 after (time > 1): A = 2", "'boost' has a delay"),
        ("A' = factorial(k * time); A = 1; k = 1", "factorial of k * time, which changes continuously"),
        ("A' = z; A = 1; k = 1; var z = 1; 0 = z^3 + z - A; at (A > 2): A = 0", "rules for z are not linear"),
        ("A' = 1; A = 1; k = 1; var z = 1; var y = 1; 0 = z + y - A", "1 algebraic rules for 2 variables"),
    ],
)
def test_check_refuses_what_cannot_be_simulated(tmp_path, model, message):
    [fault] = pk.check(write_problem(tmp_path, model)).faults
    assert message in fault.message and fault.file.endswith("model.xml")


def nested(count, template, core="x"):
    for _ in range(count):
        core = template.format(core)
    return core


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"x' = {nested(3000, '({} + 1) * x')}", "line 1 has more than 400 brackets"),
        (f"x' = {nested(51, 'sin({})')}", "'x' has more than 50 levels"),
        (f"x' = {'-'.join(['x'] * 5000)}", "line 1 has more than 400 brackets"),
        (f"x' = {'+'.join(['x'] * 11000)}", "more than 20,000 names"),
        (f"x' = {nested(20, 'rem({}, 7)')}", "more than 200,000"),
        ("\n".join(["r0 := time", *(f"r{n + 1} := r{n} * r{n}" for n in range(60))]), "line 18 has more than 200,000"),
        (
            "\n".join(["function f0(a) a end", *(f"function f{n + 1}(a) f{n}(a) + f{n}(a) end" for n in range(22))]),
            "has more than 200,000",
        ),
    ],
    ids=["brackets", "levels", "differences", "terms", "remainders", "rules", "functions"],
)
def test_formulas_beyond_the_limits_are_refused(tmp_path, text, message):
    with pytest.raises(pk.InputError, match=message):
        simulated(tmp_path, text)


def test_the_limits_hold_for_sbml_and_for_petab_formulas(tmp_path):
    model = from_antimony("A := abs(k); k = 1", "model")
    deep = model.replace("<ci> k </ci>", nested(20_000, "<apply><minus/>{}</apply>", "<ci> k </ci>"))
    assert "'A' has more than" in pk.check(write_problem(tmp_path / "a", deep)).faults[0].message
    for formula in (
        nested(3000, "({} + 1) * k", "k"),
        nested(390, "sin({})", "k"),
        "-" * 5000 + "k",
        "^".join(["k"] * 5000),
    ):
        observables = f"observableId|observableFormula|noiseFormula\nobs|{formula}|1"
        [fault] = pk.check(write_problem(tmp_path / "b", model, observables=observables)).faults
        assert "which is the limit" in fault.message and fault.row == 2


def test_formulas_at_the_limits_work(tmp_path):
    depth, value = limits.MOST_LEVELS // 2 - 1, 1.0
    pieces = "".join(f"piecewise({day}, time < {day}, " for day in range(365)) + "0" + ")" * 365
    for _ in range(depth):
        value = math.sin(value + 1)
    terms = "+".join(f"time / {n}" for n in range(1, 2000))
    text = f"a := {nested(depth, 'sin({} + 1)', 'time / 200')}; b := {pieces}; c := {terms}"
    expected = {"time": 200, "a": value, "b": 201, "c": sum(200 / n for n in range(1, 2000))}
    assert simulated(tmp_path, text, 200) == pytest.approx(expected)
