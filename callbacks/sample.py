"""The Sample page."""

from typing import Any

from dash import Input, Output, callback
from dash.exceptions import PreventUpdate

from callbacks.files import file_parts, sheet_of
from callbacks.support.guards import scenario_of
from cokesim.sample.programme import Programme
from cokesim.sample.report import sample_report
from layouts.forms import values_id
from layouts.results import report_view


@callback(
    Output("sample-view", "children"),
    Input("scenario", "data"),
    Input(values_id("sample"), "data"),
    Input("sample-tab", "value"),
    Input("unit", "value"),
    *file_parts("thermobalance", Input),
)
def show_sample(values: Any, form: Any, tab: str, unit: str, file: Any, *how: Any) -> Any:
    if values is None:
        raise PreventUpdate
    sheet = sheet_of("thermobalance", file, *how) if file else None
    report = sample_report(scenario_of(values), Programme.of(form), sheet)
    return report_view(
        report.model_copy(update={"items": [item for item in report.items if item.name.startswith(tab)]}), unit
    )
