"""The Plant data page."""

from typing import Any

from dash import Input, Output, State, callback, ctx, no_update
from dash.exceptions import PreventUpdate

from callbacks.files import file_parts, sheet_of
from callbacks.scenario import SCENARIO, apply
from callbacks.shell import entries, pressed
from callbacks.support.cache import simulated
from callbacks.support.guards import scenario_of
from callbacks.support.jobs import job
from cokesim.errors import InputError
from cokesim.plant.blend.coals import read_coals
from cokesim.plant.blend.editing import Typed, as_typed, headings, in_typed_unit, typed_sheet
from cokesim.plant.blend.report import applied, blend_report
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.calibration.report import calibration_report
from cokesim.plant.logs.probes import Timing, read_probes
from cokesim.plant.logs.report import comparison_report
from cokesim.plant.waste_gas.periods import Furnace, read_periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.progress import Progress
from cokesim.report import Report
from layouts.forms import grid_columns
from layouts.results import notes, report_id, report_view


def _apply(values: Any, changes: dict[str, Any]) -> None:
    scenario = scenario_of(values)
    apply(scenario.replace(**changes), scenario)


@callback(
    Output("coals", "data"),
    Input("blend-grid", "cellValueChanged", allow_optional=True),
    *file_parts("blend", Input),
    State("blend-grid", "rowData", allow_optional=True),
    State("unit", "value"),
    prevent_initial_call=True,
)
def take_coals(_: Any, file: Any, reading: Any, columns: Any, rows: Any, unit: str) -> Typed:
    if ctx.triggered_id == "blend-grid":
        return {"unit": unit, "rows": rows}
    kept: Typed = {"unit": unit, "rows": rows or []}
    if not ctx.triggered_id or not rows:  # the page is not there, or has only just appeared
        raise PreventUpdate
    try:
        return as_typed(*read_coals(sheet_of("blend", file, reading, columns))) if file else kept
    except InputError as error:
        return {**kept, "problem": f"The file is not in the table yet. {error}"}


@callback(
    Output("blend-grid", "rowData"),
    Output("blend-grid", "columnDefs"),
    Output("blend-view", "children"),
    Input("coals", "data"),
    Input("unit", "value"),
    State("blend-grid", "rowData"),
)
def show_blend(typed: Typed | None, unit: str, shown: Any) -> Any:
    rows, view = in_typed_unit(typed, unit), None
    try:
        if sheet := typed_sheet(typed):
            view = report_view(blend_report(sheet), unit)
    except InputError as error:  # as is usual half way through typing
        view = [notes([str(error)], unit)]
    if rows == shown and ctx.triggered_id == "coals":
        return no_update, no_update, view  # leaves the cell that is being edited alone
    return rows, grid_columns(headings(unit)), view


@callback(Input("apply-blend", "n_clicks"), State("coals", "data"), SCENARIO, prevent_initial_call=True)
def apply_blend(_: int, typed: Typed | None, values: Any) -> None:
    pressed()
    if (sheet := typed_sheet(typed)) is None:
        raise InputError("There are no coals yet. Upload a blend, or type one into the table.")
    _apply(values, applied(blend_report(sheet), scenario_of(values)))


@job("compare", SCENARIO, entries("timing"), *file_parts("log", State))
def compare(progress: Progress, values: Any, timing: Any, file: Any, reading: Any, columns: Any) -> Report:
    return comparison_report(sheet_of("log", file, reading, columns), Timing.of(timing), simulated(scenario_of(values)))


@job("calibration", SCENARIO, entries("calibration"), entries("timing"), *file_parts("log", State))
def calibrate(progress: Progress, values: Any, form: Any, timing: Any, file: Any, reading: Any, columns: Any) -> Report:
    probes = read_probes(sheet_of("log", file, reading, columns), Timing.of(timing)) if file else []
    return calibration_report(scenario_of(values), PlantFigures.of(form), probes, progress)


@job("reconcile", SCENARIO, entries("furnace"), *file_parts("waste-gas", State))
def reconcile(progress: Progress, values: Any, form: Any, file: Any, reading: Any, columns: Any) -> Report:
    furnace = Furnace.of(form)
    return reconciliation_report(
        read_periods(sheet_of("waste-gas", file, reading, columns), furnace), scenario_of(values).fuel_gas(), furnace
    )


@callback(
    Input({"apply": "calibration"}, "n_clicks"),
    State(report_id("calibration"), "data"),
    SCENARIO,
    prevent_initial_call=True,
)
def apply_factors(_: int, report: Any, values: Any) -> None:
    pressed()
    _apply(values, report["summary"]["scenario"])


@callback(
    Input({"apply": "reconcile"}, "n_clicks"),
    State(report_id("reconcile"), "data"),
    SCENARIO,
    prevent_initial_call=True,
)
def apply_air_ratio(_: int, report: Any, values: Any) -> None:
    pressed()
    _apply(values, {"air_ratio": round(report["summary"]["air_ratio"], 3)})
