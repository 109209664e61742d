"""The Battery page."""

from typing import Any

from dash import Input, Output, callback
from dash.exceptions import PreventUpdate

from callbacks.support.cache import simulated
from callbacks.support.guards import MOST_CELL_STEPS, scenario_of
from cokesim.battery.report import battery_report
from cokesim.battery.steady import Battery
from cokesim.scenario import check_grid
from layouts.battery import Opened
from layouts.forms import values_id
from layouts.results import report_view


@callback(
    Output("battery-view", "children"),
    Input("scenario", "data"),
    Input(values_id("battery"), "data"),
    Input(values_id("battery-oven"), "data"),
    Input("unit", "value"),
)
def show_battery(values: Any, form: Any, opened: Any, unit: str) -> Any:
    if values is None:
        raise PreventUpdate
    scenario = scenario_of(values)
    check_grid(scenario, MOST_CELL_STEPS // 4, " for a battery on the page")
    battery = Battery.of(form)
    return report_view(battery_report(simulated(scenario), battery, min(Opened.of(opened).oven, battery.ovens)), unit)
