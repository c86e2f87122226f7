"""From a model and an epidemiologist's tables to a PEtab problem."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from petabkit.errors import Fault, InputError, choices, warn
from petabkit.files import PathLike, write_folder
from petabkit.problem.building.assembly import Assembly, Plan, Stream, slug
from petabkit.problem.building.binning import bin_rates, bin_survey, survey_values, with_times
from petabkit.problem.building.prior_lines import model_defaults, parse_prior_line
from petabkit.problem.definition import (
    Problem,
    unused_id,
)
from petabkit.problem.exchange.equivalence import require_same
from petabkit.problem.exchange.export import standard_files
from petabkit.problem.load import load_files
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import IDENTIFIER, parse, standard
from petabkit.problem.model.promotion import with_promoted_model
from petabkit.problem.model.sbml import read_model
from petabkit.problem.petab.write import INDEX_FILE, problem_files
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions
from petabkit.tables.survey import Selection, read_series, read_survey

SURVEY_NOISES = ("normal", "binomial")
SERIES_NOISES = ("rate", "normal", "poisson", "negative-binomial")
_DEFAULT_OBSERVABLE = "seroprevalence"


class ProblemBuilder:
    """Collects data and priors for a model, and makes a PEtab v1 problem of them. Each site is a condition.

    ``model`` is an SBML or Antimony file or the name of a shipped model; its time must be in days if there are dates.
    ``origin`` is the date of time 0. Rows dated after ``hold_out_after`` are kept from the fit, for ``predict`` to
    score. ``site_ids`` gives sites other ids than those made from their names. The methods return the builder.
    """

    def __init__(
        self,
        model: PathLike,
        *,
        origin: str | dt.date | None = None,
        hold_out_after: str | dt.date | float | None = None,
        site_ids: Mapping[str, str] | None = None,
    ) -> None:
        sbml, self._source = read_model(model), str(model)
        try:
            self._equations = equations_of(sbml)
        except InputError as error:
            raise InputError(Fault(str(error), self._source)) from None
        self._origin = None if origin is None else parse_date(origin, "--origin")
        self._last_fitted = math.inf if hold_out_after is None else self._time_of(hold_out_after)
        self._plan = Plan(sbml, self._origin, dict(site_ids or {}), set(self._equations.ids))

    def _time_of(self, moment: str | dt.date | float) -> float:
        if isinstance(moment, int | float) or re.fullmatch(r"\d{1,5}(\.\d*)?", str(moment)):
            return float(str(moment))
        if self._origin is None:
            raise InputError("--hold-out-after is a date, so --origin is needed too.")
        return float((parse_date(moment, "--hold-out-after") - self._origin).days)

    def estimate(self, line: str, *, per_site: bool = False) -> ProblemBuilder:
        """Estimate a parameter, or a species' initial value: ``"NAME ~ FAMILY(A, B)"``, with ``in LOW..HIGH`` for
        bounds.

        The families are uniform, loguniform, normal, lognormal, laplace and loglaplace. The values of the last and of
        lognormal are those of the natural log.
        """
        parameter = parse_prior_line(line)
        if parameter.id in self._plan.estimated:
            raise InputError(f"There are two priors for {parameter.id!r}.")
        self._plan.estimated[parameter.id] = parameter, per_site
        return self

    def estimate_defaults(self) -> ProblemBuilder:
        """Estimate what the model's annotations suggest, except what has a prior or a value already."""
        for line, per_site in model_defaults(self._equations):
            if line.split()[0] not in {*self._plan.estimated, *self._plan.values}:
                self.estimate(line, per_site=per_site)
        return self

    def set(self, name: str, value: float, *, site: str | None = None) -> ProblemBuilder:
        """Fix a parameter or an initial value, everywhere or at one site."""
        if not math.isfinite(value):
            raise InputError(f"{name} must be set to a finite number, not {value}.")
        self._plan.values.setdefault(name, {})[site] = float(value)
        return self

    def add_survey(
        self,
        table: TableSource,
        observe: str | Mapping[str, str] | None = None,
        *,
        noise: str = "normal",
        sensitivity: float = 1.0,
        specificity: float = 1.0,
        bin: str | None = None,
        where: Selection | None = None,
        hold_out: Selection | None = None,
        options: ReadOptions | None = None,
    ) -> ProblemBuilder:
        """Add a line list, or counts of tested and positive.

        ``observe`` is the formula for the share truly positive, or one for each group; by default the model's
        ``seroprevalence_GROUP`` or ``seroprevalence``. ``noise`` is ``normal`` (on the share) or ``binomial`` (exact).
        ``bin`` is ``month`` (the default for a line list), ``week`` or ``day`` (for counts). ``where`` selects rows and
        ``hold_out`` keeps rows from the fit, both by the values in columns: ``{"round": "3"}``.
        """
        if noise not in SURVEY_NOISES:
            raise InputError(f"There is no survey noise {noise!r}. {choices(noise, SURVEY_NOISES)}")
        frame = self._timed(read_survey(table, options, where=where, hold_out=hold_out))
        bins = survey_values(bin_survey(frame, bin or ("month" if frame.attrs["line_list"] else "day")), noise)
        test = self._test_parameters(sensitivity, specificity)
        groups = list(dict.fromkeys(bins["group"]))
        for group, formula in zip(groups, self._group_formulas(observe, groups), strict=True):
            if test:
                formula = f"{test[0]} * ({formula}) + (1 - {test[1]}) * (1 - ({formula}))"
            name = unused_id("_".join(filter(None, ["positive", slug(group)])), self._plan.taken)
            label = f"Share positive, {group}" if group else "Share positive"
            self._plan.streams.append(Stream(name, label, formula, noise, None, bins[bins["group"] == group]))
        return self

    def _test_parameters(self, sensitivity: float, specificity: float) -> list[str]:
        if not (0 < sensitivity <= 1 and 0 < specificity <= 1 and sensitivity + specificity > 1):
            raise InputError("Sensitivity and specificity are shares up to 1, and must add up to more than 1.")
        if sensitivity == specificity == 1:
            return []
        names = [unused_id(f"test_{name}", self._plan.taken) for name in ("sensitivity", "specificity")]
        for name, value in zip(names, (sensitivity, specificity), strict=True):
            self.set(name, value)
        return names

    def _group_formulas(self, observe: str | Mapping[str, str] | None, groups: list[str]) -> list[str]:
        given = (
            {"": observe}
            if isinstance(observe, str)
            else {key.casefold(): text for key, text in (observe or {}).items()}
        )
        for key in set(given) - {"", *map(str.casefold, groups)}:
            raise InputError(f"--observe: the table has no group {key!r}. {choices(key, filter(None, groups))}")
        formulas = []
        for group in groups:
            own = f"{_DEFAULT_OBSERVABLE}_{slug(group)}".lower()
            found = [
                name
                for wanted in (own, _DEFAULT_OBSERVABLE)
                for name in self._equations.elements
                if name.lower() == wanted
            ]
            formula = given.get(group.casefold()) or given.get("") or next(iter(found), None)
            if formula is None:
                example = f"{group}: R / N" if group and len(groups) > 1 else "R / N"
                raise InputError(
                    f"Say what share of the model's people would test positive, as in --observe '{example}'."
                )
            formulas.append(_checked_formula(formula))
        return formulas

    def add_series(
        self,
        table: TableSource,
        observe: str,
        *,
        name: str = "series",
        noise: str = "rate",
        noise_formula: str | None = None,
        bin: str = "month",
        options: ReadOptions | None = None,
    ) -> ProblemBuilder:
        """Add another time series, such as test positivity. One without a site column counts at every site.

        ``noise`` is ``rate`` (a daily share, averaged over each ``bin``), ``normal`` (with an ``sd`` column or
        ``noise_formula``), ``poisson``, or ``negative-binomial`` (with its size in ``noise_formula``).
        """
        if noise not in SERIES_NOISES:
            raise InputError(f"There is no series noise {noise!r}. {choices(noise, SERIES_NOISES)}")
        frame = self._timed(read_series(table, options, counts=noise in SERIES_NOISES[2:]))
        rows = bin_rates(frame, bin) if noise == "rate" else frame
        if noise == "poisson":
            noise_formula = "1"
        elif noise_formula is None and (noise == "negative-binomial" or "sd" not in rows):
            what = "an sd column or a standard deviation" if noise == "normal" else "a size"
            raise InputError(
                f"{noise} noise needs {what}: give a number or a parameter, as in --series-noise {noise}:2."
            )
        rows = rows.assign(measurement=rows["value"], noise=rows.get("sd", math.nan))
        distribution, key = "normal" if noise == "rate" else noise, slug(name).lower()
        key = unused_id(key if IDENTIFIER.fullmatch(key) else f"series_{key}", self._plan.taken)
        formulas = _checked_formula(observe), noise_formula and _checked_formula(noise_formula)
        self._plan.streams.append(Stream(key, name, formulas[0], distribution, formulas[1], rows))
        return self

    def _timed(self, frame: pd.DataFrame) -> pd.DataFrame:
        if "date" in frame and (unit := self._equations.seconds_per_time_unit) not in (None, 86400):
            warn(Fault(f"the model's unit of time is {unit:g} s, but dates are counted in days.", self._source))
        frame = with_times(frame, self._origin)
        return frame.assign(held_out=frame.get("held_out", False) | (frame["time"] > self._last_fitted))

    def build(self, name: str = "problem") -> Problem:
        """The problem, checked as ``load`` would check its files."""
        return self._checked(name)[1]

    def write(self, out: PathLike) -> Path:
        """Write the problem as standard PEtab to a new or empty folder, and return the path of its YAML file."""
        write_folder(Path(out), self._checked(Path(out).name)[0])
        return Path(out) / INDEX_FILE

    def _checked(self, name: str) -> tuple[dict[str, str], Problem]:
        """The files, and the problem that they are read back as."""
        if not self._plan.streams:
            raise InputError("There are no data. Add a survey or a series.")
        if not self._plan.estimated:
            raise InputError(
                "Nothing is estimated. Give each unknown a prior, as in --estimate 'beta ~ loguniform(0.01, 1)'."
            )
        problem = Assembly(self._plan).problem(name)
        promoted = with_promoted_model(problem, [])
        try:
            files = standard_files(promoted, [])[0]
        except InputError as error:
            warn(f"{error} The problem is written with petabkit's count noise, which other tools do not read.")
            files = problem_files(promoted)
        require_same(problem, loaded := load_files(files, name))
        return files, loaded


def _checked_formula(formula: str) -> str:
    formula = standard(formula.strip())
    try:
        parse(formula)
    except ValueError as error:
        raise InputError(str(error)) from None
    return formula
