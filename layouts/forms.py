"""Forms, made from the inputs' declarations.

assets/forms.js builds each form's fields as plain HTML controls. As Dash components, the sidebar's alone cost
every drag over 100 ms. Callbacks read a form from its `values` store, where numbers are metric whatever units are
shown, and set fields by writing to its `load` store.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import dash_ag_grid as dag
from dash import dcc, html
from dash.development.base_component import Component

from cokesim.files.tables.rows import MOST_BYTES
from cokesim.files.tables.sheet import Reading
from cokesim.inputs import Choice, Input, Number, Points, Settings, Several
from cokesim.plant.setup.figures import Setup
from cokesim.scenario import Scenario
from layouts.units import scales, texts


def values_id(form: str) -> dict[str, str]:
    """The id of the store that holds a form's entries."""
    return {"values": form}


def load_id(form: str) -> dict[str, str]:
    """The id of the store through which a callback sets a form's entries."""
    return {"load": form}


def attributes(**data: str) -> dict[str, Any]:
    """data-* and aria-* attributes, spelt with underscores."""
    return {name.replace("_", "-"): value for name, value in data.items()}


def options(labels: Mapping[str, str]) -> list[Any]:
    """Labels by value, as Dash's lists of choices take them."""
    return [{"label": label, "value": value} for value, label in labels.items()]


def _measure(unit: str, limited: Number | Several | Points) -> dict[str, Any]:
    """All that a box needs to read and to show its numbers: its scale in all units, and its metric limits."""
    return {"scales": scales(unit), "low": limited.low, "high": limited.high}


def _measure_of_option(declared: Number, option: str, unit: str) -> dict[str, Any]:
    """The measure of a box whose unit follows a choice. An input of the scenario that is chosen lends its limits."""
    chosen = Scenario.inputs().get(option)
    return _measure(unit, chosen if isinstance(chosen, Number) else declared)


def describe(name: str, declared: Input) -> dict[str, Any]:
    """An input as the scripts take it, with its texts and scales in all units."""
    field: dict[str, Any] = {
        "name": name,
        "kind": type(declared).__name__.lower(),
        "label": texts(declared.label),
        "symbol": declared.symbol,
        "help": texts(declared.help),
        "group": declared.group,
        "groupTitle": texts(declared.group),
        "acts": [asdict(when) for when in declared.acts],
    }
    if isinstance(declared, Choice):
        field["options"] = [[value, texts(label)] for value, label in declared.options.items()]
    if isinstance(declared, Number | Several | Points):
        field["measure"] = _measure(declared.unit, declared)
    if isinstance(declared, Several):
        field["most"] = declared.most
    if isinstance(declared, Number):
        field |= {"slider": declared.slider, "whole": declared.whole, "needed": not declared.optional}
        if declared.unit_by:
            choice, units = declared.unit_by
            measures = {option: _measure_of_option(declared, option, unit) for option, unit in units.items()}
            field["measureBy"] = {"choice": choice, "measures": measures}
    return field


def fields(form: str, inputs: Mapping[str, Input], **more: str) -> Component:
    """Some or all of a form's fields. `more` are further attributes for assets/forms.js."""
    described = json.dumps([describe(name, declared) for name, declared in inputs.items()], ensure_ascii=False)
    return html.Div(className="form", **attributes(data_form=form, data_fields=described, **more))


def _lasting(model: type[Settings]) -> str:
    """Whether a form's entries outlive the session: with the "battery" that is shown, for all ("yes"), or not ("")."""
    if issubclass(model, Setup | Reading):
        return "battery"
    return "yes" if model.LASTING else ""


def form(
    name: str,
    model: type[Settings],
    only: Iterable[str] = (),
    defaults: Mapping[str, Any] = {},
    when_empty: Mapping[str, float] = {},
) -> Component:
    """A form with its fields in their groups. Its entries survive a reload and a visit to another page.

    `when_empty` gives the values that are in effect for boxes that are left empty.
    """
    inputs = {each: model.inputs()[each] for each in only or model.inputs()}
    start = {each: defaults.get(each, model.defaults()[each]) for each in inputs}
    shown = fields(
        name,
        inputs,
        data_defaults=json.dumps(start),
        data_folded=json.dumps(model.FOLDED),
        data_lasting=_lasting(model),
        data_when_empty=json.dumps(when_empty),
    )
    return html.Div([shown, dcc.Store(values_id(name), data=start), dcc.Store(load_id(name))])


def form_name(model: type[Settings]) -> str:
    """The name of the form that holds these settings."""
    return model.__name__.lower()


def editable_grid(name: str, columns: Mapping[str, str], height: int) -> Component:
    """A table to type in. Its cells hold text until the server reads them, so that nothing typed is lost."""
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
        dashGridOptions={
            "localeText": {"noRowsToShow": ""},
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "rowHeight": 30,
        },
        style={"height": f"{height}px"},
        className="editor",
    )


def grid_columns(columns: Mapping[str, str]) -> list[dict[str, str]]:
    """Headings by field, as the grid takes them."""
    return [{"field": field, "headerName": heading} for field, heading in columns.items()]


def upload(name: str, label: str) -> Component:
    """A button that uploads a file.

    It takes files of any name, since the readers go by content, and Dash would drop an unlisted kind without a word.
    """
    return dcc.Upload(html.Button(label), id=name, max_size=MOST_BYTES, className="upload")
