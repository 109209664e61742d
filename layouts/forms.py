"""Form fields, made from the inputs' declarations.

A form is a set of fields and one store. assets/forms.js keeps the store equal to the fields, with temperatures
in °C whatever unit is shown, so callbacks read the store alone. Writing to the form's `load` store sets fields.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.inputs import Choice, Input, Number, Settings


def values_id(form: str) -> dict[str, str]:
    return {"values": "form", "form": form}


def load_id(form: str) -> dict[str, str]:
    return {"load": "form", "form": form}


def dom_id(component_id: Mapping[str, str]) -> str:
    """The id that Dash gives the element, for labels and scripts."""
    return json.dumps(component_id, sort_keys=True, separators=(",", ":"), ensure_ascii=False)


def options(labels: Mapping[str, str]) -> list[Any]:
    return [{"label": label, "value": value} for value, label in labels.items()]


def field(form: str, name: str, declared: Input, slider: bool = False) -> Component:
    unit = getattr(declared, "unit", "")
    identity = {"form": form, "field": name, "unit": unit}
    symbol = [html.Span(declared.symbol, className="symbol")] if declared.symbol else []
    parts: list[Component] = [html.Label([declared.label, *symbol], htmlFor=dom_id(identity))]
    if isinstance(declared, Choice):
        many = len(declared.options) > 8
        parts.append(dcc.Dropdown(options(declared.options), id=identity, clearable=False, searchable=many))
    else:
        # Text, not a number box: that would swallow a decimal comma, and any entry that needs explaining.
        parts.append(dcc.Input(id=identity, type="text", debounce=True, autoComplete="off", maxLength=1000))
    if isinstance(declared, Number):
        parts.append(html.Span(unit, className={"°C": "unit temperature", "K": "unit difference"}.get(unit, "unit")))
        if slider and declared.slider:
            low, high, step = declared.slider
            handle = {"form": form, "slider": name}
            parts.append(dcc.Slider(low, high, step, None, id=handle, updatemode="drag", allow_direct_input=False))
            parts.append(html.Span(id={"note": name}, className="note"))
    data: dict[str, Any] = {"data-field": name, "data-label": declared.label}
    kind = "number" if isinstance(declared, Number) else "long"
    return html.Div(parts, className=f"field {kind}", title=declared.help, **data)


def stores(form: str, values: Mapping[str, Any] | None, keep: bool = True) -> list[Component]:
    """With `keep`, entries survive a reload and a visit to another page."""
    return [
        dcc.Store(values_id(form), data=values, storage_type="session" if keep else "memory"),  # type: ignore[arg-type]
        dcc.Store(load_id(form)),
    ]


def form(name: str, model: type[Settings], only: Iterable[str] = ()) -> Component:
    names, defaults = list(only or model.inputs()), model().values()
    fields = [field(name, each, model.inputs()[each]) for each in names]
    return html.Div([*fields, *stores(name, {each: defaults[each] for each in names})], className="form")


def upload(name: str, label: str, accept: str) -> Component:
    return dcc.Upload(html.Button(label), id=name, accept=accept, className="upload")
