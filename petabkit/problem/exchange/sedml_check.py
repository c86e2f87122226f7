"""Reading an export's SED-ML as another tool would, and comparing what it runs and plots with the problem."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.dom.minidom import Element

import libsbml
import sympy as sp
from defusedxml.minidom import parseString

from petabkit.problem.definition import Problem
from petabkit.problem.exchange.equivalence import Points, row_formulas
from petabkit.problem.exchange.sedml import plotted_rows
from petabkit.problem.experiments import period_changes
from petabkit.problem.model.equations import Equations, equations_of
from petabkit.problem.model.formulas import TIME, symbol
from petabkit.problem.model.mathml import to_sympy

_STEP = re.compile(r"/sbml:(\w+)(?:\[@(\w+)='(\w+)'\])?")


def sedml_differences(problem: Problem, experiments: list[str], sedml: str, sbml: str) -> Iterator[str]:
    """``experiments`` are those that its tasks stand for, in order, and ``sbml`` is the model file beside it."""
    problem, root = problem.without_aliases(), parseString(sedml).documentElement
    by_id = {item.getAttribute("id"): item for item in root.getElementsByTagName("*")}
    tasks, plots = root.getElementsByTagName("task"), root.getElementsByTagName("plot2D")
    if not len(experiments) == len(tasks) == len(plots):
        yield f"the SED-ML has {len(tasks)} tasks and {len(plots)} plots for {len(experiments)} experiments"
    for experiment, task, plot in zip(experiments, tasks, plots, strict=False):
        where = f"in the SED-ML of {experiment or 'the time course'}"
        rows = plotted_rows(problem, experiment)
        course = by_id[task.getAttribute("simulationReference")]
        span = [float(course.getAttribute(name)) for name in ("initialTime", "outputEndTime")]
        if span != [problem.experiments[experiment][0].start, max(row[2] for row in rows)]:
            yield f"time runs from {span[0]:g} to {span[1]:g} {where}"
        meant = _initial_values(problem, experiment)
        try:
            found = Equations(_changed(sbml, by_id[task.getAttribute("modelReference")])).initial_values(set(), {})
        except LookupError as error:
            yield f"the model has no {error.args[0]}, which is changed {where}"
            return
        at_start = Points({TIME.name: 0.0})
        for name in filter(meant.__contains__, found):  # the file may have counters of intervals too
            yield from at_start.difference(f"{name} {where}", meant[name], found[name])
        outside = {symbol(k): value.xreplace({TIME: sp.S.Zero}) for k, value in meant.items() if k not in found}
        plotted = [_formula(by_id[item.getAttribute("yDataReference")]) for item in plot.getElementsByTagName("curve")]
        series = dict.fromkeys((row[0], row[4]) for row in rows)
        if len(plotted) != len(series):
            yield f"there are {len(plotted)} curves for {len(series)} series {where}"
        for (name, own), formula in zip(series, plotted, strict=False):
            observed = row_formulas(problem, name, own, ())[0].xreplace(outside)
            yield from Points({}).difference(f"{name} {where}", observed, formula)


def _initial_values(problem: Problem, experiment: str) -> dict[str, sp.Expr]:
    nominal = {item.id: sp.Float(item.nominal) for item in problem.parameters}
    values = equations_of(problem.sbml).initial_values(set(nominal), period_changes(problem, experiment)[0])
    known = {symbol(name): value for name, value in nominal.items()}
    return nominal | {name: value.xreplace(known) for name, value in values.items()}


def _children(element: Element) -> list[Element]:
    return [item for item in element.childNodes if isinstance(item, Element)]


def _changed(sbml: str, model: Element) -> str:
    """The model file after a SED-ML model's changes. Raises LookupError with a target that is not in it."""
    document = parseString(sbml)
    for change in (item for changes in _children(model) for item in _children(changes)):
        path, _, attribute = change.getAttribute("target").partition("/@")
        element = document
        for tag, key, value in _STEP.findall(path):
            found = [item for item in _children(element) if item.localName == tag and item.getAttribute(key) == value]
            if len(found) != 1:
                raise LookupError(path)
            element = found[0]
        if attribute:
            element.setAttribute(attribute, change.getAttribute("newValue"))
        else:
            element.parentNode.replaceChild(document.importNode(_children(_children(change)[0])[0], True), element)
    return document.toxml(encoding="UTF-8").decode()


def _formula(generator: Element) -> sp.Expr:
    """In the model's ids."""
    meanings = {}
    for variable in generator.getElementsByTagName("variable"):
        steps = _STEP.findall(variable.getAttribute("target"))
        meanings[symbol(variable.getAttribute("id"))] = symbol(steps[-1][2]) if steps else TIME
    node = libsbml.readMathMLFromString(generator.getElementsByTagName("math")[0].toxml())
    return sp.nan if node is None else to_sympy(node).xreplace(meanings)
