"""The Plant data page."""

from dash import html
from dash.development.base_component import Component

from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.logs.probes import Timing
from cokesim.plant.waste_gas.periods import Furnace
from layouts.files import file_panel
from layouts.forms import editable_grid, form
from layouts.results import apply_button, intro, job_panel, tabbed


def layout() -> list[Component]:
    panels = {
        "blend": (
            "Blend",
            [
                intro(
                    "Upload a laboratory's table, or type the coals below. The table shows them on the bases that "
                    "the model uses."
                ),
                file_panel("blend", "Upload a blend"),
                editable_grid("blend-grid", {}, 270),
                html.Div(
                    html.Button("Apply the blend to the scenario", id="apply-blend", className="primary"),
                    className="row",
                ),
                html.Div(id="blend-view"),
            ],
        ),
        "log": (
            "Measurements",
            [
                intro(
                    "A thermocouple log of one cycle, over the scenario on the left. Thermobalance curves go on "
                    "the Sample page."
                ),
                file_panel("log", "Upload a log"),
                form("timing", Timing),
                job_panel("compare", "Compare with the model"),
            ],
        ),
        "calibration": (
            "Calibration",
            [
                intro(
                    "First set the sliders to your oven and coal. The fit uses the log under Measurements, if "
                    "there is one, and whichever of these figures you give."
                ),
                form("calibration", PlantFigures),
                job_panel(
                    "calibration", "Fit the factors", apply_button("calibration", "Apply the factors to the scenario")
                ),
            ],
        ),
        "waste-gas": (
            "Waste gas",
            [
                intro(
                    "Fuel, air and dry analyses before and after the regenerators, period by period. The fuel gas "
                    "is the scenario's."
                ),
                file_panel("waste-gas", "Upload the periods"),
                form("furnace", Furnace),
                job_panel("reconcile", "Reconcile", apply_button("reconcile", "Apply the air ratio to the scenario")),
            ],
        ),
    }
    return tabbed("plant", panels)
