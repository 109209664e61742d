"""The table of coals on the Blend tab, which a file fills and the user edits."""

from typing import Any

from dash import Input, Output, State, callback, ctx, no_update
from dash.exceptions import PreventUpdate

from callbacks.files import file_parts, sheet_of
from callbacks.scenario import SCENARIO, apply
from callbacks.shell import pressed
from callbacks.support.guards import scenario_of
from cokesim.errors import InputError
from cokesim.plant.blend.coals import read_coals
from cokesim.plant.blend.editing import Typed, as_typed, edited, headings, in_typed_unit, typed_sheet, with_problem
from cokesim.plant.blend.report import applied, read_blend
from cokesim.wording import render, say
from layouts.forms import grid_columns
from layouts.results import notes, page_display, report_view


@callback(
    Output("coals", "data"),
    Input("blend-grid", "cellValueChanged", allow_optional=True),
    *file_parts("blend", Input),
    State("blend-grid", "rowData", allow_optional=True),
    State("unit", "value"),
    State("coals", "data"),
    prevent_initial_call=True,
)
def take_coals(_: Any, file: Any, reading: Any, columns: Any, rows: Any, unit: str, before: Typed | None) -> Typed:
    """What the browser is to keep after a cell was edited, or after a file was chosen, corrected or removed."""
    if ctx.triggered_id == "blend-grid":
        return edited(before, rows, unit)
    if not ctx.triggered_id or not rows:  # the page is not there, or has only just appeared
        raise PreventUpdate
    kept = edited(before, rows, unit)
    if not file:
        return kept
    try:
        return as_typed(*read_coals(sheet_of("blend", file, reading, columns)))
    except InputError as error:
        return with_problem(kept, error)


@callback(
    Output("blend-grid", "rowData"),
    Output("blend-grid", "columnDefs"),
    Output("blend-view", "children"),
    Input("coals", "data"),
    Input("unit", "value"),
    State("blend-grid", "rowData"),
)
def show_blend(typed: Typed | None, unit: str, shown: Any) -> Any:
    """The table's rows and headings in the page's unit, and the blend that they make."""
    display = page_display(unit)
    rows = in_typed_unit(typed, unit)
    view = None
    try:
        if sheet := typed_sheet(typed):
            view = report_view(read_blend(sheet), display)
    except InputError as error:  # as is usual half way through typing
        view = [notes([error.message], display)]
    if rows == shown and ctx.triggered_id == "coals":
        return no_update, no_update, view  # leaves the cell that is being edited alone
    columns = {key: render(heading, display) for key, heading in headings(unit).items()}
    return rows, grid_columns(columns), view


@callback(Input({"apply": "blend"}, "n_clicks"), State("coals", "data"), SCENARIO, prevent_initial_call=True)
def apply_blend(_: int, typed: Typed | None, values: Any) -> None:
    pressed()
    if (sheet := typed_sheet(typed)) is None:
        raise InputError(say("There are no coals yet. Upload a blend, or type one into the table."))
    now = scenario_of(values)
    apply(now.replace(**applied(read_blend(sheet), now)), now)
