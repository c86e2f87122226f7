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
from petabkit.problem.definition import Problem, unused_id
from petabkit.problem.exchange.convert import missing_priors
from petabkit.problem.exchange.equivalence import require_same
from petabkit.problem.exchange.export import standard_files
from petabkit.problem.exchange.promotion import with_promoted_model
from petabkit.problem.load import load_files
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import IDENTIFIER, parse, standard
from petabkit.problem.model.sbml import read_model
from petabkit.problem.noise import NOISES, Noise
from petabkit.problem.noise.families import Normal
from petabkit.problem.petab.write import INDEX_FILE, problem_files
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions
from petabkit.tables.series.observed import read_series
from petabkit.tables.survey import Selection, read_survey

_RATE = "rate"
"""The series noise that is no family: daily proportions are averaged over bins, and then have normal noise."""
_DEFAULT_OBSERVABLE = "seroprevalence"


class ProblemBuilder:
    """Collects data and priors for a model, and makes a PEtab v1 problem of them. Each site is a condition.

    The methods that add something return the builder, so calls can be chained. Ids and sites are checked against the
    model and the data only by ``build`` and ``write``.

    Args:
        model: An SBML or Antimony file, or the name of a shipped model. Its time must be in days if there are dates.
        origin: The date of time 0, when the model has its initial state. Tables with dates need it.
        hold_out_after: A date, or a time of the model. Later rows are kept from the fit, for ``predict`` to score. By
            default none are.
        site_ids: The condition id for a site's name. By default it is made from the name.

    Raises:
        InputError: If the model cannot be read or is not supported, a date is not one, or ``hold_out_after`` is a date
            and there is no ``origin``.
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
        """Estimate a parameter, or a species' initial value.

        Args:
            line: ``"NAME ~ FAMILY(A, B)"``, with ``in LOW..HIGH`` for bounds on the linear scale. For ``uniform`` and
                ``loguniform``, A and B are the ends of the interval. For ``normal`` and ``laplace`` they are the
                location and the scale, and for ``lognormal`` and ``loglaplace`` those of the natural log. Without
                bounds, those that cut off about a billionth of the prior on each side are used.
            per_site: Whether each site has its own value, independently and with this same prior.

        Returns:
            The builder.

        Raises:
            InputError: If the line cannot be read, its values or bounds are impossible, or the name has a prior.
        """
        parameter = parse_prior_line(line)
        if parameter.id in self._plan.estimated:
            raise InputError(f"There are two priors for {parameter.id!r}.")
        self._plan.estimated[parameter.id] = parameter, per_site
        return self

    def estimate_defaults(self) -> ProblemBuilder:
        """Estimate what the model's annotations suggest, except what has a prior or a value already.

        Returns:
            The builder.

        Raises:
            InputError: If an annotation's prior cannot be read.
        """
        for line, per_site in model_defaults(self._equations):
            if line.split()[0] not in {*self._plan.estimated, *self._plan.values}:
                self.estimate(line, per_site=per_site)
        return self

    def set(self, name: str, value: float, *, site: str | None = None) -> ProblemBuilder:
        """Fix a parameter or an initial value, everywhere or at one site.

        Args:
            name: Its id in the model or in an observed formula.
            value: On the linear scale. For what is estimated too, a value for all sites is only the nominal one, and is
                passed over if it is outside the bounds.
            site: The site's name as in the data, in any case. By default all sites that have no value of their own.

        Returns:
            The builder.

        Raises:
            InputError: If the value is not finite.
        """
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
        """Add a line list, or counts of tested and positive. Each group becomes an observable.

        Args:
            table: A file or a data frame with dates or times, and optionally sites, groups and rounds.
            observe: The formula for the proportion truly positive, or one for each group by its name. By default the
                model's ``seroprevalence_GROUP`` or ``seroprevalence``.
            noise: ``binomial``, which is exact, or ``normal``: on the proportion, with the standard deviation of
                Beta(k + 1, n - k + 1) for k positive of n.
            sensitivity: The test's, as a fixed proportion up to 1.
            specificity: The same. The two must add up to more than 1.
            bin: ``month``, ``week`` or ``day``: the rows in each are pooled at their mean day. By default ``month`` for
                a line list and ``day`` for counts.
            where: Use only the rows with these values, by column or role: ``{"round": ["1", "2"]}``. By default all.
            hold_out: Keep the rows with these values from the fit, given in the same way.
            options: How to read the table, where it does not say so itself.

        Returns:
            The builder.

        Raises:
            InputError: If the table cannot be read, has dates but there is no origin, or has rows before time 0; if a
                group has no formula; or if another argument is wrong.
        """
        known = {key: family for key, family in NOISES.items() if family.survey_values}
        if (family := known.get(noise)) is None:
            raise InputError(f"There is no survey noise {noise!r}. {choices(noise, known)}")
        frame = self._timed(read_survey(table, options, where=where, hold_out=hold_out))
        bins = survey_values(bin_survey(frame, bin or ("month" if frame.attrs["line_list"] else "day")), family)
        test = self._test_parameters(sensitivity, specificity)
        groups = list(dict.fromkeys(bins["group"]))
        for group, formula in zip(groups, self._group_formulas(observe, groups), strict=True):
            if test:
                formula = f"{test[0]} * ({formula}) + (1 - {test[1]}) * (1 - ({formula}))"
            name = unused_id("_".join(filter(None, ["positive", slug(group)])), self._plan.taken)
            label = f"Share positive, {group}" if group else "Share positive"
            rows = bins[bins["group"] == group]
            self._plan.streams.append(Stream(name, label, formula, noise, family.survey_formula, rows))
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
        by_group = {"": observe} if isinstance(observe, str) else observe or {}
        given = {key.casefold(): text for key, text in by_group.items()}
        for key in set(given) - {"", *map(str.casefold, groups)}:
            raise InputError(f"--observe: the table has no group {key!r}. {choices(key, filter(None, groups))}")
        formulas, elements = [], self._equations.elements
        for group in groups:
            own = f"{_DEFAULT_OBSERVABLE}_{slug(group)}".lower()
            found = [name for wanted in (own, _DEFAULT_OBSERVABLE) for name in elements if name.lower() == wanted]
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

        Args:
            table: A file or a data frame with dates or times and a value, and optionally a site and an ``sd``.
            observe: The formula for what the series measures, at the time of each row.
            name: Its name for people, from which the observable's id is made.
            noise: ``rate`` (a daily proportion, averaged over each bin, with the normal noise of one trial a day),
                ``normal``, ``poisson`` or ``negative-binomial``.
            noise_formula: A number, parameter or formula for the standard deviation of normal noise, in place of an
                ``sd`` column, or for the size of a negative binomial. Poisson noise does not read it.
            bin: ``month``, ``week`` or ``day``. Only ``rate`` is binned.
            options: How to read the table, where it does not say so itself.

        Returns:
            The builder.

        Raises:
            InputError: If the table cannot be read, has dates but there is no origin, or has rows before time 0; if its
                values do not suit the noise; if a formula is not one; or if the noise is unknown or lacks its value.
        """
        known: dict[str, tuple[type[Noise], str]] = {_RATE: (Normal, "lin")}
        known |= {key: (family, scale) for family in NOISES.values() for key, scale in family.series_names}
        if noise not in known:
            raise InputError(f"There is no series noise {noise!r}. {choices(noise, known)}")
        family, scale = known[noise]
        frame = self._timed(read_series(table, options, counts=family.is_count))
        rows = bin_rates(frame, bin) if noise == _RATE else frame
        if not family.parameter:
            noise_formula = "1"
        elif noise_formula is None and (family.is_count or "sd" not in rows):
            raise InputError(
                f"{noise} noise needs {'' if family.is_count else 'an sd column or '}a {family.parameter}: give a "
                f"number or a parameter, as in --series-noise {noise}:2."
            )
        rows, key = rows.assign(measurement=rows["value"], noise=rows.get("sd", math.nan)), slug(name).lower()
        key = unused_id(key if IDENTIFIER.fullmatch(key) else f"series_{key}", self._plan.taken)
        formulas = _checked_formula(observe), noise_formula and _checked_formula(noise_formula)
        self._plan.streams.append(Stream(key, name, formulas[0], family.name, formulas[1], rows, scale))
        return self

    def _timed(self, frame: pd.DataFrame) -> pd.DataFrame:
        if "date" in frame and (unit := self._equations.seconds_per_time_unit) not in (None, 86400):
            warn(Fault(f"the model's unit of time is {unit:g} s, but dates are counted in days.", self._source))
        frame = with_times(frame, self._origin)
        return frame.assign(held_out=frame.get("held_out", False) | (frame["time"] > self._last_fitted))

    def build(self, name: str = "problem") -> Problem:
        """The problem, checked as ``load`` would check its files. Nothing is written or compiled.

        Args:
            name: The problem's name.

        Returns:
            The problem, as it is read back from the files that ``write`` would make.

        Raises:
            InputError: If there are no data to fit, nothing is estimated, an id or a site is unknown, or ``load`` would
                find a fault.
            PetabkitError: If the files do not read back as the same problem, which is a fault in petabkit.
        """
        return self._checked(name)[1]

    def write(self, out: PathLike) -> Path:
        """Write the problem as standard PEtab v1.

        A negative binomial with an estimated size has no standard form. Then all counts are written with petabkit's own
        values of ``noiseDistribution``, and a warning says so.

        Args:
            out: A new or empty folder, whose name is the problem's.

        Returns:
            The path of the YAML file.

        Raises:
            InputError: As ``build`` does, and if the folder is in use or cannot be written.
            PetabkitError: If the files do not read back as the same problem. Nothing is written then.
        """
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
        for missing in missing_priors(problem, problem.version):
            warn(f"{missing} It is written all the same, and other tools do not read it.")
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
