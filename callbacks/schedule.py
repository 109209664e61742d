"""The table on the Programmed heating tab, which edits the scenario's gas schedule."""

from typing import Any

from dash import Input, Output, State, no_update

from callbacks.support.guards import scenario_of
from callbacks.support.languages import callback, set_props
from cokesim.inputs import MOST_PAIRS, to_text
from layouts.forms import load_id

EMPTY_ROWS = 4


def _schedule_text(rows: list[dict[str, Any]]) -> str:
    """The schedule as its box in the sidebar spells it. A row that is only half typed is left out."""
    cells = [(to_text(row.get("from")).strip(), to_text(row.get("gas")).strip()) for row in rows]
    return "; ".join(f"{start}:{gas}" for start, gas in cells if start and gas)


@callback(Output("schedule-grid", "rowData"), Input("scenario", "data"), State("schedule-grid", "rowData"))
def show_schedule(values: Any, rows: list[dict[str, Any]]) -> Any:
    points = scenario_of(values).gas_schedule if values else ()
    shown = [{"from": to_text(start), "gas": to_text(gas)} for start, gas in points]
    has_empty_row = rows and not _schedule_text(rows[-1:])
    if has_empty_row and _schedule_text(rows) == _schedule_text(shown):
        return no_update  # new rows would interrupt the user's typing
    empty_rows = min(EMPTY_ROWS, MOST_PAIRS - len(shown))
    return shown + [{"from": "", "gas": ""} for _ in range(empty_rows)]


@callback(Input("schedule-grid", "cellValueChanged"), State("schedule-grid", "rowData"), prevent_initial_call=True)
def edit_schedule(_: Any, rows: list[dict[str, Any]]) -> None:
    set_props(load_id("scenario"), {"data": {"gas_schedule": _schedule_text(rows)}})
