"""See what happens inside a coke oven. The names listed here are kept working in every release."""

from cokesim.errors import InputError
from cokesim.files.scenarios import load_scenario, save_scenario
from cokesim.oven.result import Result, simulate
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.studies.best import best_setting
from cokesim.studies.compensation import compensate
from cokesim.studies.influence import influence
from cokesim.studies.risk import risk
from cokesim.studies.schedule import compare_schedule
from cokesim.studies.sweep import sweep
from cokesim.studies.transient import transient
from cokesim.validation.two_slabs import Slab, TwoSlabs
from cokesim.version import __version__

__all__ = [
    "InputError",
    "Report",
    "Result",
    "Scenario",
    "Slab",
    "TwoSlabs",
    "__version__",
    "best_setting",
    "compare_schedule",
    "compensate",
    "influence",
    "load_scenario",
    "risk",
    "save_scenario",
    "simulate",
    "sweep",
    "transient",
]
