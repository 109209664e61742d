"""What all pages share: routing, forms, tabs, reports, played charts and CSV export."""

import base64
from typing import Any

from dash import ALL, MATCH, ClientsideFunction, Input, Output, State, clientside_callback, ctx
from dash.exceptions import PreventUpdate
from pydantic import TypeAdapter

from callbacks.support.languages import callback, set_props
from cokesim.disk import hyphenated
from cokesim.report import Chart, Report, Table
from cokesim.report.tabulate import as_table
from cokesim.report.writer import csv_bytes
from layouts.forms import values_id
from layouts.pages import layout
from layouts.reader import page_display
from layouts.results import report_view

ITEM: TypeAdapter[Chart | Table] = TypeAdapter(Chart | Table)

clientside_callback(ClientsideFunction("router", "start"), Input("shell", "id"))
clientside_callback(ClientsideFunction("page", "setUnit"), Input("unit", "value"))
clientside_callback(ClientsideFunction("page", "showProblem"), Input("problem", "data"))
clientside_callback(
    ClientsideFunction("page", "showPanel"),
    Output({"tabs": MATCH, "panel": ALL}, "hidden"),
    Input({"tabs": MATCH}, "value"),
)
clientside_callback(ClientsideFunction("forms", "load"), Input({"load": MATCH}, "data"), prevent_initial_call=True)
clientside_callback(ClientsideFunction("plots", "show"), Input({"figures": MATCH}, "data"), prevent_initial_call=True)


def entries(form: str) -> State:
    """A form's entries, as a callback's State."""
    return State(values_id(form), "data")


def download(data: bytes | str, name: str) -> None:
    """Sends the user a file from within any callback."""
    stem, _, suffix = name.rpartition(".")
    safe_stem = hyphenated(stem, 160) or "cokesim"
    content = base64.b64encode(data if isinstance(data, bytes) else data.encode()).decode()
    set_props("download", {"data": {"content": content, "base64": True, "filename": f"{safe_stem}.{suffix}"}})


def pressed() -> Any:
    """The id of the button that was pressed. Ends the callback if a page with that button has merely appeared."""
    if not ctx.triggered_id or not ctx.triggered[0]["value"]:
        raise PreventUpdate
    return ctx.triggered_id


@callback(Output("content", "children"), Input("page", "data"), prevent_initial_call=True)
def show_page(key: str) -> Any:
    return layout(str(key))


@callback(
    Output({"report": "view", "job": MATCH}, "children"),
    Input({"report": "data", "job": MATCH}, "data"),
    Input("unit", "value"),
    prevent_initial_call=True,
)
def show_report(report: Any, unit: str) -> Any:
    return report and report_view(Report.model_validate(report), page_display(unit))


@callback(Input("export", "data"), State("semicolon", "value"), prevent_initial_call=True)
def export_csv(wanted: dict[str, str], semicolon: list[str]) -> None:
    item = ITEM.validate_json(wanted["item"])
    download(csv_bytes(as_table(item), bool(semicolon)), f"{item.name}.csv")
