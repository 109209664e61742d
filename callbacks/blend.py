"""The table of coals on the Blend tab, which a file fills and the user edits."""

import json
from hashlib import sha256
from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, ctx, no_update
from dash.exceptions import PreventUpdate

from callbacks.files import file_parts, sheet_of
from callbacks.scenario import SCENARIO, apply
from callbacks.shell import pressed
from callbacks.support.guards import scenario_of
from callbacks.support.languages import callback
from cokesim.errors import InputError
from cokesim.plant.blend.coals import read_coals
from cokesim.plant.blend.editing import Typed, as_typed, edited, headings, in_typed_unit, typed_sheet, with_problem
from cokesim.plant.blend.report import applied, read_blend
from cokesim.wording import render, say
from layouts.forms import grid_columns
from layouts.reader import page_display
from layouts.results import notes, report_view

clientside_callback(ClientsideFunction("uploads", "keepCoals"), Input("coals", "data"), prevent_initial_call=True)


def _source(file: Any, reading: Any, columns: Any) -> str:
    """A short text that changes with a file, and with each correction to it."""
    given = [{name: value for name, value in part.items() if value not in ("", None)} for part in (reading, columns)]
    return sha256(json.dumps([file.get("id"), given], sort_keys=True).encode()).hexdigest()[:16]


@callback(
    Output("coals", "data"),
    Input("blend-grid", "cellValueChanged", allow_optional=True),
    *file_parts("blend", Input),
    State("blend-grid", "rowData", allow_optional=True),
    State("unit", "value"),
    State("coals", "data"),
    prevent_initial_call=True,
)
def take_coals(edit: Any, file: Any, reading: Any, columns: Any, rows: Any, unit: str, before: Any) -> Any:
    """What the browser is to keep after a cell was edited, or after a file was chosen, corrected or removed.

    That is a `Typed` with the `source` of its rows. So a file that merely comes back, after a reload or with its
    battery, does not replace what was typed over it.
    """
    taken = before.get("source") if before else None
    if edit and "blend-grid.cellValueChanged" in ctx.triggered_prop_ids:
        return {**edited(before, rows, unit), "source": taken}
    if reading is None:  # the page is not there
        raise PreventUpdate
    kept = edited(before, in_typed_unit(before, unit), unit)
    is_removed = file is None and "file-blend.data" in ctx.triggered_prop_ids
    if is_removed and before and "problem" in before:
        return kept
    if not file:
        raise PreventUpdate
    source = _source(file, reading, columns)
    if source == taken:
        raise PreventUpdate
    try:
        typed = as_typed(*read_coals(sheet_of("blend", file, reading, columns)))
    except InputError as error:
        typed = with_problem(kept, error)
    return {**typed, "source": source}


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
