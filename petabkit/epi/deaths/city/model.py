"""The age-structured transmission model as SBML.

It is the deterministic model of squire, reduced. Every stage except mild infection has an Erlang-2 duration: two
exponential substages, numbered 1 and 2. Hospital stays last equally long at every age, so their stages are summed over
ages, and those who will survive count as immune from admission. Every number of a setting is the value of a parameter,
so all settings share one compiled model.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import Any
from xml.sax.saxutils import escape

import libsbml

from petabkit.epi.deaths.city import setting as clinical
from petabkit.epi.deaths.city.setting import Setting
from petabkit.problem.model.mathml import nodes
from petabkit.problem.model.sbml import define_unit
from petabkit.tables.ages import BAND_NAMES, FIRST_AGES

MODEL_ID = "petabkit_age_structured"
LEAD_DAYS = 56
"""The model's time at the end of the day of the first death."""
STEP_DAYS = 14
_STEPS_AT_A_TIME = 32
"""The model has a multiple of this many steps in R(t), so that series of different lengths share it too."""
_SEEDED = (35, 40, 45, 50)
"""The first ages of the bands that the five seed infections are divided among."""
_DOI = "10.1126/sciadv.adg7676"
_NOTES = (
    "Transmission in 17 age bands, with limited ward and intensive care beds, immunity that wanes, and a reproduction "
    f"number that steps every two weeks. Time is in days, and the day of the first death ends at time {LEAD_DAYS}. "
    "Stages numbered 1 and 2 are the halves of one stay. The survivors' hospital stages only count beds; the people "
    "in them are in R1 and R2 already.",
    f"After squire (Walker et al., Science 2020; 369: 413), as used by McCabe et al., Sci Adv 2023; doi:{_DOI}.",
)
_ERLANG_STAGES = {
    "E": ("Latent", 4.6),
    "C": ("Infectious, will need a hospital", clinical.SEVERE_DAYS),
    "OL": ("On a ward, will survive", 9.0),
    "OD": ("On a ward, will die", 9.0),
    "UD": ("Refused a ward bed, will die", 4.5),
    "VL": ("In intensive care, will survive", 14.8),
    "VD": ("In intensive care, will die", 11.1),
    "XD": ("Refused intensive care, will die", 1.0),
    "P": ("On a ward after intensive care", 3.0),
}
"""The label of each, and its mean duration in days."""
_ADMISSIONS = {
    "OL": "ward_admitted * (ward_demand - ward_fatal_demand)",
    "OD": "ward_admitted * ward_fatal_demand",
    "UD": "(1 - ward_admitted) * ward_demand * refused_ward_fatality",
    "VL": "icu_admitted * (icu_demand - icu_fatal_demand)",
    "VD": "icu_admitted * icu_fatal_demand",
    "XD": "(1 - icu_admitted) * icu_demand * refused_icu_fatality",
}
_FATAL = ("OD", "UD", "VD", "XD")
_UNITS = {"day": (1, 0), "per_day": (-1, 0), "people_per_day": (-1, 1), "per_person": (0, -1)}
_UNITLESS = "dimensionless"


def step_capacity(steps: int) -> int:
    return _STEPS_AT_A_TIME * math.ceil(steps / _STEPS_AT_A_TIME)


def over_ages(term: str) -> str:
    """The sum of a formula in which ``#`` stands for the band."""
    return " + ".join(term.replace("#", str(age)) for age in FIRST_AGES)


def _leaving(stages: Iterable[str]) -> str:
    return " + ".join(f"{stage}_rate * {stage}2" for stage in stages)


class _Writer:
    def __init__(self, title: str, note: str) -> None:
        self.document = libsbml.SBMLDocument(3, 2)
        model = self.model = self.document.createModel(MODEL_ID)
        model.setName(title), model.setMetaId(MODEL_ID)
        paragraphs = "".join(f"<p>{escape(text)}</p>" for text in (note, *_NOTES) if text)
        model.setNotes(f'<body xmlns="http://www.w3.org/1999/xhtml">{paragraphs}</body>')
        source = libsbml.CVTerm(libsbml.MODEL_QUALIFIER)
        source.setModelQualifierType(libsbml.BQM_IS_DESCRIBED_BY)
        source.addResource(f"https://identifiers.org/doi:{_DOI}")
        model.addCVTerm(source)
        for name, exponents in _UNITS.items():
            define_unit(model, name, *exponents)
        model.setTimeUnits("day"), model.setSubstanceUnits("item"), model.setExtentUnits("item")
        place = model.createCompartment()
        place.setId("city"), place.setName("The city"), place.setSize(1), place.setConstant(True)
        place.setUnits(_UNITLESS)

    @staticmethod
    def _math(formula: str) -> Any:
        root = libsbml.parseL3Formula(formula)
        for node in nodes(root):
            if node.isNumber() and not node.hasUnits():
                node.setUnits(_UNITLESS)
        return root

    def _parameter(self, name: str, label: str, unit: str, constant: bool) -> Any:
        parameter = self.model.createParameter()
        parameter.setId(name), parameter.setName(label), parameter.setUnits(unit), parameter.setConstant(constant)
        return parameter

    def _start_at(self, name: str, formula: str) -> None:
        assignment = self.model.createInitialAssignment()
        assignment.setSymbol(name), assignment.setMath(self._math(formula))

    def constant(self, name: str, label: str, unit: str, value: float | str) -> None:
        parameter = self._parameter(name, label, unit, True)
        self._start_at(name, value) if isinstance(value, str) else parameter.setValue(float(f"{value:.12g}"))

    def rule(self, name: str, label: str, unit: str, formula: str) -> None:
        self._parameter(name, label, unit, False)
        rule = self.model.createAssignmentRule()
        rule.setVariable(name), rule.setMath(self._math(formula))

    def integral(self, name: str, label: str, rate: str) -> None:
        self._parameter(name, label, "item", False).setValue(0)
        rule = self.model.createRateRule()
        rule.setVariable(name), rule.setMath(self._math(rate))

    def people(self, name: str, label: str, start: str = "") -> None:
        species = self.model.createSpecies()
        species.setId(name), species.setName(label), species.setCompartment("city"), species.setUnits("item")
        species.setHasOnlySubstanceUnits(True), species.setBoundaryCondition(False), species.setConstant(False)
        self._start_at(name, start) if start else species.setInitialAmount(0)

    def flow(self, source: str, targets: str, rate: str) -> None:
        reaction = self.model.createReaction()
        reaction.setId(f"{source or 'admission'}_to_{(targets or 'out').split()[0]}"), reaction.setReversible(False)
        for create, names in ((reaction.createReactant, source), (reaction.createProduct, targets)):
            for name in names.split():
                reference = create()
                reference.setSpecies(name), reference.setStoichiometry(1), reference.setConstant(True)
        reaction.createKineticLaw().setMath(self._math(rate))


def city_sbml(setting: Setting, steps: int, note: str = "") -> str:
    """The model, with at least so many ``steps`` in R(t)."""
    writer = _Writer("Age-structured transmission with hospital capacity", note)
    _add_transmission(writer, setting, step_capacity(steps))
    _add_course(writer, setting)
    for band in range(len(FIRST_AGES)):
        _add_band(writer, setting, band)
    _add_hospitals(writer, setting)
    _add_counters(writer)
    return libsbml.writeSBMLToString(writer.document)


def _add_transmission(writer: _Writer, setting: Setting, steps: int) -> None:
    add = writer.constant
    add("start_day", "Start of the epidemic, in days after the first death", "day", -30)
    add("R0", "Basic reproduction number", _UNITLESS, 3)
    for step in range(1, steps + 1):
        add(f"rho_{step}", f"Step {step} of R(t); a positive one lowers it", _UNITLESS, 0)
    add("first_step_day", "First step of R(t), in days after the first death", "day", -29)
    add("contact_days", "The reproduction number over the transmission rate", "day", setting.contact_days)
    # The seeds wait in E1 until the start. Nothing else can move before then, so this is an exact shift in time.
    writer.rule("started", "1 from the start on", _UNITLESS, f"piecewise(1, time >= start_day + {LEAD_DAYS} day, 0)")
    taken = " + ".join(
        f"piecewise(rho_{step + 1}, time >= first_step_day + {LEAD_DAYS + STEP_DAYS * step} day, 0)"
        for step in range(steps)
    )
    writer.rule("Rt", "Reproduction number, were nobody immune", _UNITLESS, f"2 * R0 / (1 + exp({taken}))")
    writer.rule("transmission_rate", "Transmission rate", "per_day", "Rt / contact_days")


def _add_course(writer: _Writer, setting: Setting) -> None:
    add = writer.constant
    add("reporting_fraction", "Share of deaths that are reported", _UNITLESS, setting.reporting_fraction)
    add("severity", "Factor on the fatality of treated cases", _UNITLESS, setting.severity or 1)
    add("fatality_cap", "Highest such fatality", _UNITLESS, 1 if setting.severity is None else clinical.FATALITY_CAP)
    add("refused_ward_fatality", "Fatality of a case refused a ward bed", _UNITLESS, 0.6)
    add("refused_icu_fatality", "Fatality of a case refused intensive care", _UNITLESS, 0.95)
    add("M_days", "Mean stay: infectious, mild", "day", clinical.MILD_DAYS)
    add("M_rate", "Rate of leaving it", "per_day", "1 / M_days")
    for stage, (label, days) in _ERLANG_STAGES.items():
        add(f"{stage}_days", f"Mean stay: {label[0].lower()}{label[1:]}", "day", days)
        add(f"{stage}_rate", "Rate of leaving either half of it", "per_day", f"2 / {stage}_days")
    add("R_rate", "Rate of leaving either half of immunity", "per_day", 2 / setting.immunity_days)


def _add_band(writer: _Writer, setting: Setting, band: int) -> None:
    age, ages, add = FIRST_AGES[band], BAND_NAMES[band], writer.constant

    def flow(source: str, targets: str, rate: str) -> None:
        writer.flow(*(text.replace("#", str(age)) for text in (source, targets, rate)))

    add(f"N_{age}", f"Population, {ages}", "item", setting.people[band])
    add(f"hospital_{age}", f"Share of infections that need a hospital, {ages}", _UNITLESS, clinical.HOSPITAL[band])
    add(f"intensive_{age}", f"Share of those that need intensive care, {ages}", _UNITLESS, clinical.INTENSIVE[band])
    for bed, values in (("ward", clinical.WARD_FATALITY), ("icu", clinical.ICU_FATALITY)):
        scaled = f"min(severity * {values[band]}, fatality_cap)"
        add(f"{bed}_fatality_{age}", f"Fatality of treated cases, {bed}, {ages}", _UNITLESS, scaled)
    for other, name, value in zip(
        FIRST_AGES, BAND_NAMES, setting.balanced_contacts[band] / setting.people, strict=True
    ):
        add(f"mixing_{age}_{other}", f"Contacts of {ages} with {name}, over the number of those", "per_person", value)
    seeds = "1.25 item" if age in _SEEDED else ""
    writer.people(f"S_{age}", f"Susceptible, {ages}", f"N_{age} - {seeds}" if seeds else f"N_{age}")
    writer.people(f"M_{age}", f"Infectious, mild, {ages}")
    labels = {"E": "Latent", "C": _ERLANG_STAGES["C"][0], "R": "Immune"}
    for (stage, label), sub in itertools.product(labels.items(), (1, 2)):
        writer.people(f"{stage}{sub}_{age}", f"{label} ({sub}), {ages}", seeds if (stage, sub) == ("E", 1) else "")
    writer.rule(f"I_{age}", f"Infectious, {ages}", "item", f"M_{age} + C1_{age} + C2_{age}")
    force = f"transmission_rate * ({over_ages(f'mixing_{age}_# * I_#')})"
    writer.rule(f"force_{age}", f"Force of infection, {ages}", "per_day", force)
    dying = (
        "intensive_# * (icu_admitted * icu_fatality_# + (1 - icu_admitted) * refused_icu_fatality)"
        " + (1 - intensive_#) * (ward_admitted * ward_fatality_# + (1 - ward_admitted) * refused_ward_fatality)"
    )
    writer.rule(f"dying_{age}", f"Fatality of hospital cases, {ages}", _UNITLESS, dying.replace("#", str(age)))
    flow("S_#", "E1_#", "force_# * S_#")
    flow("E1_#", "E2_#", "started * E_rate * E1_#" if seeds else "E_rate * E1_#")
    flow("E2_#", "M_# infections", "(1 - hospital_#) * E_rate * E2_#")
    flow("E2_#", "C1_# infections", "hospital_# * E_rate * E2_#")
    flow("M_#", "R1_#", "M_rate * M_#")
    flow("C1_#", "C2_#", "C_rate * C1_#")
    flow("C2_#", "R1_#", "(1 - dying_#) * C_rate * C2_#")
    flow("C2_#", "", "dying_# * C_rate * C2_#")
    flow("R1_#", "R2_#", "R_rate * R1_#")
    flow("R2_#", "S_#", "R_rate * R2_#")


def _add_hospitals(writer: _Writer, setting: Setting) -> None:
    for stage in (*_ADMISSIONS, "P"):
        for sub in (1, 2):
            writer.people(f"{stage}{sub}", f"{_ERLANG_STAGES[stage][0]} ({sub})")
        if stage in _ADMISSIONS:
            writer.flow("", f"{stage}1", _ADMISSIONS[stage])
        writer.flow(f"{stage}1", f"{stage}2", f"{stage}_rate * {stage}1")
        writer.flow(f"{stage}2", "deaths" if stage in _FATAL else "P1" if stage == "VL" else "", _leaving([stage]))
    beds = {
        "ward": (setting.ward_beds, "(1 - intensive_#)", ("OL", "OD", "P"), f" - {_leaving(['VL'])}"),
        "icu": (setting.icu_beds, "intensive_#", ("VL", "VD"), ""),
    }
    for bed, (count, proportion, stages, transfers) in beds.items():
        writer.constant(f"{bed}_beds", f"Beds, {bed}", "item", count)
        for name, label, term in (
            ("demand", "New cases", proportion),
            ("fatal_demand", "Fatal ones", f"{proportion} * {bed}_fatality_#"),
        ):
            writer.rule(
                f"{bed}_{name}", f"{label}, {bed}", "people_per_day", f"C_rate * ({over_ages(f'{term} * C2_#')})"
            )
        writer.rule(f"{bed}_occupied", f"Beds in use, {bed}", "item", " + ".join(f"{s}1 + {s}2" for s in stages))
        free = f"({bed}_beds - {bed}_occupied) / 1 day + {_leaving(stages)}{transfers}"
        writer.rule(f"{bed}_free", f"Beds that are free within a day, {bed}", "people_per_day", free)
        # min(1, max(0, free) / demand), with its corners rounded so that the solver need not stop at them
        corners = (f"sqrt(({gap})^2 + (0.1 people_per_day)^2)" for gap in (f"{bed}_free", f"{bed}_free - {bed}_demand"))
        admitted = f"0.5 * (1 + (2 * {bed}_free - {bed}_demand) / ({' + '.join(corners)}))"
        writer.rule(f"{bed}_admitted", f"Share of new cases that get a bed, {bed}", _UNITLESS, admitted)


def _add_counters(writer: _Writer) -> None:
    writer.people("infections", "Infections so far, counted when latency ends")
    writer.people("deaths", "Deaths so far")
    writer.rule("susceptible", "Susceptible", "item", over_ages("S_#"))
    writer.rule("death_rate", "Deaths a day", "people_per_day", _leaving(_FATAL))
    # An observable cannot look back seven days, so the delay is its (4, 4) Padé approximant: four linear states.
    for order in range(3):
        writer.integral(f"week_{order}", "Memory of the last week's deaths", f"10 * week_{order + 1} / 7 day")
    last = "0.24 per_day * (7 day * death_rate - week_0 - 5 * week_1 - 75 / 7 * week_2 - 250 / 21 * week_3)"
    writer.integral("week_3", "Memory of the last week's deaths", last)
    writer.rule("weekly_deaths", "Deaths in the last seven days", "item", "week_0 + 50 / 21 * week_2")
