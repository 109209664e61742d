"""The scenario's sliders, shared by all pages."""

import json

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.operating.per_day import Prices
from cokesim.oven.modes import MODES
from cokesim.presets import PRESETS
from cokesim.scenario import Scenario
from layouts.forms import attributes, fields, form, form_name, load_id, upload


def _fields(group: str) -> Component:
    return fields(
        "scenario", {name: declared for name, declared in Scenario.inputs().items() if declared.group == group}
    )


def _fold(title: str, *content: Component) -> Component:
    return html.Details([html.Summary(title), *content])


def sidebar() -> Component:
    groups = dict.fromkeys(declared.group for declared in Scenario.inputs().values())
    advanced = [_fold(group, _fields(group)) for group in groups if group not in ("Main", "Control", "Battery")]
    presets = [html.Option(label, value=json.dumps(scenario.values())) for label, scenario in PRESETS.values()]
    return html.Aside(
        [
            html.Div(
                [
                    html.Select(
                        [html.Option("Presets", value=""), *presets], id="preset", **attributes(aria_label="Presets")
                    ),
                    html.Button("Reset", id="reset"),
                    html.Button("Undo", id="undo"),
                    html.Button("Redo", id="redo"),
                ],
                className="row",
            ),
            _fields("Main"),
            html.Div(
                [
                    html.Button("Pin baseline", id="pin"),
                    html.Button("Save", id="save-scenario"),
                    upload("load-scenario", "Load"),
                ],
                className="row",
            ),
            _fold("Heating and push", _fields("Control")),
            _fold("Battery and prices", _fields("Battery"), form(form_name(Prices), Prices)),
            _fold("Advanced", *advanced),
            dcc.Store(load_id("scenario")),
        ],
        **attributes(aria_label="Scenario", data_modes=" ".join(MODES)),
    )
