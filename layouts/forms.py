"""Forms, made from the inputs' declarations.

assets/forms.js builds each form's fields as plain HTML controls. As Dash components, the sidebar's alone cost
every drag over 100 ms. Callbacks read a form from its `values` store, where temperatures are in °C whatever
unit is shown, and set fields by writing to its `load` store.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import dash_ag_grid as dag
from dash import dcc, html
from dash.development.base_component import Component

from cokesim.files.tables.rows import MOST_BYTES
from cokesim.inputs import Choice, Input, Settings


def values_id(form: str) -> dict[str, str]:
    return {"values": form}


def load_id(form: str) -> dict[str, str]:
    return {"load": form}


def attributes(**data: str) -> dict[str, Any]:
    """data-* and aria-* attributes, spelt with underscores."""
    return {name.replace("_", "-"): value for name, value in data.items()}


def options(labels: Mapping[str, str]) -> list[Any]:
    return [{"label": label, "value": value} for value, label in labels.items()]


def _describe(name: str, declared: Input) -> dict[str, Any]:
    kept = ("label", "symbol", "help", "group", "acts", "unit", "unit_by", "slider", "optional", "low", "high")
    field = {key: value for key, value in asdict(declared).items() if key in kept}
    choices = list(declared.options.items()) if isinstance(declared, Choice) else None
    return {**field, "name": name, "kind": type(declared).__name__.lower(), "options": choices}


def fields(form: str, inputs: Mapping[str, Input], **more: str) -> Component:
    """Some or all of a form's fields."""
    described = json.dumps([_describe(name, declared) for name, declared in inputs.items()])
    return html.Div(className="form", **attributes(data_form=form, data_fields=described, **more))


def form(name: str, model: type[Settings], only: Iterable[str] = (), defaults: Mapping[str, Any] = {}) -> Component:
    """In its inputs' groups. Its entries survive a reload and a visit to another page."""
    inputs = {each: model.inputs()[each] for each in only or model.inputs()}
    start = {each: defaults.get(each, model.defaults()[each]) for each in inputs}
    how = {"data_folded": json.dumps(model.FOLDED), "data_lasting": "yes" * model.LASTING}
    shown = fields(name, inputs, data_defaults=json.dumps(start), **how)
    return html.Div([shown, dcc.Store(values_id(name), data=start), dcc.Store(load_id(name))])


def form_name(model: type[Settings]) -> str:
    return model.__name__.lower()


def editable_grid(name: str, columns: Mapping[str, str], height: int) -> Component:
    """Cells hold text until the server reads them, so that nothing typed is swallowed."""
    return dag.AgGrid(
        id=name,
        columnDefs=grid_columns(columns),
        rowData=[],
        defaultColDef={
            "editable": True,
            "cellDataType": False,
            "sortable": False,
            "flex": 1,
            "minWidth": 90,
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
        },
        dashGridOptions={"singleClickEdit": True, "stopEditingWhenCellsLoseFocus": True, "rowHeight": 30},
        style={"height": f"{height}px"},
        className="editor",
    )


def grid_columns(columns: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"field": field, "headerName": heading} for field, heading in columns.items()]


def upload(name: str, label: str) -> Component:
    """Takes any name ending: Dash would drop others without a word, while the readers go by content."""
    return dcc.Upload(html.Button(label), id=name, max_size=MOST_BYTES, className="upload")
