"""From a model and an epidemiologist's tables to a PEtab problem."""

from __future__ import annotations

import datetime as dt
import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from petabkit.errors import Fault, InputError, choices, warn
from petabkit.files import PathLike, write_folder
from petabkit.problem.building import streams, varying
from petabkit.problem.building.assembly import Assembly
from petabkit.problem.building.binning import bin_survey, survey_values, with_times
from petabkit.problem.building.extension import extended, mark_infected
from petabkit.problem.building.plan import Moment, Plan, Stream, checked_formula, id_from
from petabkit.problem.building.prior_lines import model_defaults, parse_prior_line
from petabkit.problem.building.reporting import DelaySpec, with_delay, with_fraction, with_weekdays
from petabkit.problem.building.selection import selecting
from petabkit.problem.definition import Problem, Quantity
from petabkit.problem.exchange.export import checked_files
from petabkit.problem.intervals import interval_faults
from petabkit.problem.model.equations import equations_of
from petabkit.problem.model.formulas import unused_id
from petabkit.problem.model.sbml import read_model
from petabkit.problem.model.windows import has_window
from petabkit.problem.noise import NOISES
from petabkit.problem.petab.write import INDEX_FILE
from petabkit.problem.quantities import Formulas
from petabkit.tables.cells.dates import parse_date
from petabkit.tables.read import TableSource
from petabkit.tables.roles import ReadOptions, Selection
from petabkit.tables.series.covariates import read_covariate
from petabkit.tables.series.observed import read_series
from petabkit.tables.series.options import series_options
from petabkit.tables.survey import read_survey

_DATE = re.compile(r"(?<![\w.])\d{4}-\d\d-\d\d(?!\d)")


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
        infected: The compartments that hold infection, from which R(t) is derived. By default they are looked for.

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
        infected: Sequence[str] = (),
    ) -> None:
        sbml, self._source = read_model(model), os.fspath(model)
        try:
            self._equations = equations_of(sbml)
        except InputError as error:
            raise InputError(Fault(str(error), self._source)) from None
        self._origin = None if origin is None else parse_date(origin, "--origin")
        self._plan = Plan(sbml, self._origin, dict(site_ids or {}), set(self._equations.ids))
        self._last_fitted = (
            math.inf if hold_out_after is None else self._plan.time_of(hold_out_after, "--hold-out-after")
        )
        self._alike: dict[tuple, Stream] = {}
        self._quantities: list[Quantity] = []
        if infected:
            self._plan.additions.append(lambda extension: mark_infected(extension, infected))

    def estimate(self, line: str, *, per_site: bool = False) -> ProblemBuilder:
        """Estimate a parameter, or a species' initial value.

        Args:
            line: ``"NAME ~ FAMILY(…)"``, with ``in LOW..HIGH`` for bounds on the linear scale, as in
                ``"days ~ lognormal(95%: 2..10)"`` or ``"beta ~ normal(2, 1) in 0..inf"``. The manual's page on priors
                lists the families. A date such as 2020-03-01 stands for its time. The line replaces the prior of a
                parameter that the builder brings in.
            per_site: Whether each site has its own value, independently and with this same prior.

        Returns:
            The builder.

        Raises:
            InputError: If the line cannot be read, its values or bounds are impossible, or the name has a prior.
        """
        parameter = parse_prior_line(
            _DATE.sub(lambda date: f"{self._plan.time_of(date[0], f'{date[0]} in {line!r}'):g}", line)
        )
        if parameter.id in self._plan.estimated:
            raise InputError(f"There are two priors for {parameter.id!r}.")
        self._plan.estimated[parameter.id] = parameter, per_site
        return self

    def pool(self, name: str, *, scale: str | None = None) -> ProblemBuilder:
        """Let each site have its own value of an estimate, drawn from a normal with an estimated centre and spread.

        The estimate's prior becomes that of ``NAME_centre``. ``NAME_spread`` is half-normal unless it is given a prior.

        Args:
            name: A parameter or a species that is estimated.
            scale: On which the sites are normal: ``log``, ``logit`` or ``linear``. By default linear if the prior
                reaches below 0, logit if it ends at 1, and otherwise log.

        Returns:
            The builder.
        """
        self._plan.pooled[name] = scale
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
        by_age: bool = False,
    ) -> ProblemBuilder:
        """Add a line list, or counts of tested and positive. Each group becomes an observable.

        Args:
            table: A file or a data frame with dates or times, and optionally sites, groups and rounds.
            observe: The formula for the proportion truly positive, or one for each group by its name. By default the
                model's ``seroprevalence_GROUP`` or ``seroprevalence``.
            noise: ``binomial``, which is exact; ``beta-binomial``, with an estimated concentration; or ``normal``: on
                the proportion, with the standard deviation of Beta(k + 1, n - k + 1) for k positive of n. By age, where
                each row has few tests, binomial takes the place of normal.
            sensitivity: The test's, as a fixed proportion up to 1.
            specificity: The same. The two must add up to more than 1.
            bin: ``month``, ``week`` or ``day``: the rows in each are pooled at their mean day. By default ``month`` for
                a line list and ``day`` for counts.
            where: Use only the rows with these values, by column or role: ``{"round": ["1", "2"]}``. By default all.
            hold_out: Keep the rows with these values from the fit, given in the same way.
            options: How to read the table, where it does not say so itself.
            by_age: Whether the model's time is age, as in a serocatalytic model. The table then has ages in years, or
                bands of them, over which the formula is averaged.

        Returns:
            The builder.

        Raises:
            InputError: If the table cannot be read, has dates but there is no origin, or has rows before time 0; if a
                group has no formula; or if another argument is wrong.
        """
        known = {key: family for key, family in NOISES.items() if family.survey_values}
        noise = "binomial" if by_age and noise == "normal" else noise
        if (family := known.get(noise)) is None:
            raise InputError(f"There is no survey noise {noise!r}. {choices(noise, known)}")
        if by_age and (self._origin or bin):
            raise InputError("--by-age makes age the model's time, so --origin and --bin have nothing to act on.")
        frame = self._timed(selecting(read_survey, table, options, where=where, hold_out=hold_out, by_age=by_age))
        bins = bin_survey(frame, bin or ("month" if frame.attrs["line_list"] and not by_age else "day"))
        bins = survey_values(bins, family)
        streams.add_groups(self._plan, bins, observe, family, (sensitivity, specificity))
        return self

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
        where: Selection | None = None,
        hold_out: Selection | None = None,
        site: str | None = None,
        interval: str | float | None = None,
        dates: str | None = None,
        weeks: str | None = None,
        cumulative: bool = False,
        line_list: bool = False,
        delay: DelaySpec | None = None,
        reporting: str | float | None = None,
        weekday: bool = False,
        region: str | None = None,
    ) -> ProblemBuilder:
        """Add a time series, such as weekly cases or test positivity. One without a site column counts at every site.

        Args:
            table: A file or a data frame with dates, weeks, months or times and a value. It may have a site, an ``sd``
                and the number ``tested``.
            observe: The formula for what the series measures, at the time of each row. In it, ``incidence(ID)`` is the
                flow through a reaction or the rise of a state over the row's interval, and ``integral(FORMULA)`` and
                ``average(FORMULA)`` are those of any formula.
            name: Its name for people, from which the observable's id is made.
            noise: ``negative-binomial``, ``poisson``, ``normal``, ``lognormal``, ``binomial``, ``beta-binomial``, or
                ``rate``: a daily proportion, averaged over each bin, with the normal noise of one trial a day. For a
                sum over an interval this default means negative binomial.
            noise_formula: A number, parameter or formula for the standard deviation, the size or the concentration. By
                default the ``sd`` column, or else one that is estimated.
            bin: ``month``, ``week`` or ``day``. Only ``rate`` is binned.
            options: How to read the table, where it does not say so itself. ``SeriesOptions`` can say more.
            where: Use only the rows with these values, by column or role: ``{"country": "Niger"}``. By default all.
            hold_out: Keep the rows with these values from the fit, given in the same way.
            site: The site of a table that has no column for it.
            interval: What each row covers: ``day``, ``week``, ``month``, a length, or ``since-previous``. By default it
                is found from the table.
            dates: Whether a row's date is the ``start`` or the ``end`` of its interval. By default the end.
            weeks: ``iso`` or ``us``, for numbered weeks.
            cumulative: Whether the values are running totals, which are to be differenced.
            line_list: Whether each row is one case, to be counted into intervals.
            delay: From an event to its report: ``"gamma(mean=5, sd=2)"`` or ``"lognormal(mean=5, sd=2)"``, with numbers
                or parameters; or the probabilities of 0, 1, 2 … days, or a table of ``delay`` and ``probability``.
            reporting: The fraction that is reported, as a number, a parameter or a formula.
            weekday: Whether to estimate a factor for each day of the week.
            region: The place to read from a table of several, with its provinces added up. It is the series' site.

        Returns:
            The builder.

        Raises:
            InputError: If the table cannot be read, has dates but there is no origin, or has rows before time 0; if its
                intervals overlap or its values do not suit the noise; if a formula is not one or names an unknown
                reaction; or if another argument is wrong or has nothing to act on.
        """
        plan, formula = self._plan, checked_formula(observe)
        streams.check_observed(formula, plan.sbml)
        family, scale = streams.series_noise(noise, formula)
        given = {"interval": interval, "dates": dates, "weeks": weeks, "cumulative": cumulative, "line_list": line_list}
        how, by_interval = series_options(options, region=region, **given), has_window(formula)
        if not by_interval and any(
            (how.interval, how.dates, how.cumulative, how.line_list, how.revisions, how.missing)
        ):
            raise InputError(
                f"{formula!r} is a value at one moment, so the series has no intervals to act on. For the count in "
                "each interval, observe incidence(…); a running total can be fitted as it is, without "
                "--series-cumulative."
            )
        reading = {"counts": family.is_count, "site": site, "needs": ("tested",) * family.is_probability}
        frame = selecting(read_series, table, how, where=where, hold_out=hold_out, by_interval=by_interval, **reading)
        site = site or frame.attrs["region"]
        streams.check_unit(frame, plan)
        rows = streams.series_rows(self._timed(frame), noise, family, scale, bin)
        alike = (name, formula, noise, noise_formula, str(delay), reporting, weekday)
        if site and (earlier := self._alike.get(alike)):
            streams.add_site(plan, earlier.id, rows, site)
            return self
        key = unused_id(id_from(name.lower(), "series"), plan.taken)
        formula = formula if delay is None else with_delay(formula, delay, options)
        formula = formula if reporting is None else with_fraction(formula, reporting)
        formula = with_weekdays(formula, plan, key, name, rows) if weekday else formula
        of_noise = streams.noise_formula(plan, family, noise, noise_formula, rows, key, name)
        plan.streams.append(Stream(key, name, formula, family.name, of_noise, rows, scale))
        self._alike |= {alike: plan.streams[-1]} if site else {}
        return self

    def add_steps(self, name: str, at: Sequence[Moment], values: Sequence[str | float] | None = None) -> ProblemBuilder:
        """Let a parameter change in steps. The parameter itself is its value before the first.

        Args:
            name: A constant parameter of the model or of an observed formula.
            at: In order, the dates or times from which the steps hold. The id of a parameter, which is then estimated
                or set, may stand for one.
            values: For each step, a number or a formula in which ``name`` is the baseline. By default each is the
                baseline times its own ``NAME_factor_1``, ``NAME_factor_2`` …, which is estimated.

        Returns:
            The builder.
        """
        self._plan.additions.append(varying.Steps(name, list(at), None if values is None else list(values)))
        return self

    def add_walk(self, name: str, every: float, *, start: Moment | None = None, shared: bool = False) -> ProblemBuilder:
        """Let the log of a parameter take a random walk, whose spread ``NAME_walk_sd`` is estimated.

        The steps go on to the end of the fitted data, and ``predict`` continues them at random.

        Args:
            name: A constant parameter of the model or of an observed formula. It is the value before the first step.
            every: The time between two steps.
            start: The date or time of the first step. By default one step after the data begin.
            shared: Whether all sites take the same steps. By default each has its own, with the same spread.

        Returns:
            The builder.

        Raises:
            InputError: If ``every`` is not above 0.
        """
        if not 0 < every < math.inf:
            raise InputError(f"--walk {name}: the time between its steps must be above 0, not {every}.")
        self._plan.additions.append(varying.Walk(name, every, start, shared))
        return self

    def add_covariate(
        self,
        name: str,
        table: TableSource,
        column: str,
        *,
        formula: str | None = None,
        between: str = "steps",
        where: Selection | None = None,
        options: ReadOptions | None = None,
    ) -> ProblemBuilder:
        """Let a parameter follow a column of a table, which must last as long as the data and any forecast.

        Args:
            name: A constant parameter of the model or of an observed formula.
            table: A file or a data frame with dates or times, and optionally sites.
            column: Its header. In the formula it is ``x``, or the header itself if that is an id.
            formula: The parameter's value, such as ``"beta * exp(effect * x)"``, in which ``name`` is the baseline.
                New ids in it are then estimated or set. By default the column is the value.
            between: ``steps``, for a value that holds from its row to the next, or ``linear``.
            where: Use only the rows with these values, by column or role. By default all.
            options: How to read the table, where it does not say so itself.

        Returns:
            The builder.

        Raises:
            InputError: If the table cannot be read, or has dates but there is no origin; or if ``between`` is unknown.
        """
        if between not in varying.BETWEEN:
            raise InputError(f"--covariate-between: there is no {between!r}. {choices(between, varying.BETWEEN)}")
        rows = with_times(selecting(read_covariate, table, column, options, where=where), self._origin, False)
        self._plan.additions.append(
            varying.Covariate(name, rows, column, formula and checked_formula(formula), between)
        )
        return self

    def add_quantity(self, name: str, formula: str, *, until: Moment | None = None) -> ProblemBuilder:
        """Name a result, with which the report of a fit then leads. ``predict`` gives it too.

        Args:
            name: An id.
            formula: Such as ``"max(I)"`` or ``"total(death, 2021-01-01, 2021-06-30)"``. The manual's page on
                quantities lists the functions.
            until: The date or time up to which a peak or a total is looked for, unless the formula gives a period. By
                default the last measurement.

        Returns:
            The builder.
        """
        last = None if until is None else self._plan.time_of(until, f"The horizon of {name}")
        self._quantities.append(Quantity(name, " ".join(formula.split()), last))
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
        streams.check_sites(self._plan)
        if not (plan := extended(self._plan)).estimated:
            raise InputError(
                "Nothing is estimated. Give each unknown a prior, as in --estimate 'beta ~ loguniform(0.01, 1)'."
            )
        problem = replace(Assembly(plan).problem(name), quantities=tuple(self._quantities))
        Formulas(problem, problem.quantities)
        for table in filter(None, (problem.measurements, problem.held_out)):
            for key, _, message in interval_faults(problem, table):
                raise InputError(f"{problem.observables[key].name}: {message}")
        return checked_files(problem, name)
