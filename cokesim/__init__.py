"""See what happens inside a coke oven. The names listed here are kept working in every release."""

from cokesim.battery.report import run_battery
from cokesim.errors import InputError
from cokesim.files.scenarios import load_scenario, save_scenario
from cokesim.notebook import Result, simulate
from cokesim.operating.best import best_setting
from cokesim.operating.cases import compare_cases
from cokesim.operating.change_plan.report import change_plan
from cokesim.operating.compensation import compensate
from cokesim.operating.heating_chart import heating_chart
from cokesim.operating.transient import transient
from cokesim.operating.what_if import what_if
from cokesim.oven.sharing import share_walls
from cokesim.plant.blend.report import read_blend
from cokesim.plant.calibration.report import calibrate
from cokesim.plant.logs.report import compare_log
from cokesim.plant.setup.report import set_up
from cokesim.plant.survey.report import flue_survey
from cokesim.plant.waste_gas.report import reconcile
from cokesim.report import Report
from cokesim.sample.report import run_sample
from cokesim.scenario import Scenario
from cokesim.section.report import run_section
from cokesim.studies.influence import influence
from cokesim.studies.risk import risk
from cokesim.studies.schedule import compare_schedule
from cokesim.studies.sweep import sweep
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
    "calibrate",
    "change_plan",
    "compare_cases",
    "compare_log",
    "compare_schedule",
    "compensate",
    "flue_survey",
    "heating_chart",
    "influence",
    "load_scenario",
    "read_blend",
    "reconcile",
    "risk",
    "run_battery",
    "run_sample",
    "run_section",
    "save_scenario",
    "set_up",
    "share_walls",
    "simulate",
    "sweep",
    "transient",
    "what_if",
]
