"""Every analysis. The commands and the pages are built from this list, whose order is that of the tabs."""

from cokesim.battery.report import BATTERY
from cokesim.operating.best import BEST
from cokesim.operating.change_plan.report import CHANGE_PLAN
from cokesim.operating.compensation import COMPENSATION
from cokesim.operating.heating_chart import HEATING_CHART
from cokesim.operating.transient import TRANSIENT
from cokesim.operating.what_if import WHAT_IF
from cokesim.plant.blend.report import BLENDING
from cokesim.plant.calibration.report import CALIBRATION
from cokesim.plant.logs.report import COMPARISON
from cokesim.plant.setup.report import SETUP
from cokesim.plant.survey.report import FLUE_SURVEY
from cokesim.plant.waste_gas.report import RECONCILIATION
from cokesim.sample.report import SAMPLE
from cokesim.section.report import SECTION
from cokesim.studies.case_table import example_cases
from cokesim.studies.influence import INFLUENCE
from cokesim.studies.plan import SWEEP
from cokesim.studies.risk import RISK
from cokesim.studies.schedule import SCHEDULE
from cokesim.validation.report import VALIDATION

ANALYSES = (
    SECTION,
    SETUP,
    CALIBRATION,
    HEATING_CHART,
    SWEEP,
    INFLUENCE,
    COMPENSATION,
    BEST,
    WHAT_IF,
    CHANGE_PLAN,
    SCHEDULE,
    TRANSIENT,
    RISK,
    BATTERY,
    BLENDING,
    FLUE_SURVEY,
    COMPARISON,
    RECONCILIATION,
    SAMPLE,
    VALIDATION,
)
UPLOADS = {analysis.file.name: analysis.file for analysis in ANALYSES if analysis.file}
EXAMPLES = {**{name: upload.example for name, upload in UPLOADS.items()}, "cases": example_cases}
