"""The public names. Type checkers read this file, and so does ``__init__.py``, to load each name on first use."""

from .api import (
    compare as compare,
    crosscheck as crosscheck,
    export as export,
    fit as fit,
    optimize as optimize,
    predict as predict,
    recover as recover,
    scenarios as scenarios,
    simulate as simulate,
    simulate_data as simulate_data,
    simulate_model as simulate_model,
    to_pypesto as to_pypesto,
    write_report as write_report,
)
from .epi.deaths.city.outcomes import Outcomes as Outcomes, deaths_outcomes as deaths_outcomes
from .epi.deaths.city.problem import deaths_problem as deaths_problem
from .epi.deaths.excess import Excess as Excess, deaths_excess as deaths_excess
from .epi.rates import Rates as Rates, rates as rates
from .epi.serology.adjust import (
    Prevalence as Prevalence,
    sero_adjust as sero_adjust,
    sero_adjust_table as sero_adjust_table,
)
from .epi.serology.cohort import CohortAnalysis as CohortAnalysis, sero_cohort as sero_cohort
from .epi.serology.compare import SeroComparison as SeroComparison, sero_compare as sero_compare
from .epi.serology.exposure import Exposure as Exposure, sero_exposure as sero_exposure
from .epi.serology.households.analysis import HouseholdAnalysis as HouseholdAnalysis, sero_households as sero_households
from .epi.serology.waning import read_waning_days as read_waning_days, sero_waning as sero_waning
from .epi.threshold.analysis import ReproductionNumber as ReproductionNumber, r0 as r0
from .errors import (
    Fault as Fault,
    InputError as InputError,
    PetabkitError as PetabkitError,
    PetabkitWarning as PetabkitWarning,
    SimulationError as SimulationError,
)
from .inference.assessment.calibration import Recovery as Recovery
from .inference.assessment.comparison import Comparison as Comparison
from .inference.mcmc.pypesto_sampler import TransportMetropolisSampler as TransportMetropolisSampler
from .inference.prediction.predict import Prediction as Prediction
from .inference.results import Optimization as Optimization, Run as Run
from .inference.storage.folder import load_optimization as load_optimization, load_run as load_run
from .problem.building.builder import ProblemBuilder as ProblemBuilder
from .problem.building.recipe import from_recipe as from_recipe
from .problem.definition import Problem as Problem
from .problem.exchange.export import Export as Export
from .problem.load import Check as Check, check as check, load as load
from .resources import shipped_models as shipped_models, shipped_problems as shipped_problems
from .simulation.amici.cache import CacheInfo as CacheInfo, cache_info as cache_info, clear_cache as clear_cache
from .simulation.crosscheck import Crosscheck as Crosscheck
from .simulation.nominal import Simulation as Simulation
from .simulation.scenarios import Scenarios as Scenarios
from .studies.catalogue import reproduce as reproduce, shipped_studies as shipped_studies
from .studies.comparison import Reproduction as Reproduction
from .tables.roles import Input as Input
from .tables.roles import ReadOptions as ReadOptions
from .tables.series.options import SeriesOptions as SeriesOptions

__version__: str
