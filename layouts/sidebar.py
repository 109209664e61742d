"""The scenario's sliders, shared by all pages."""

import json

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.oven.modes import MODES
from cokesim.presets import PRESETS
from cokesim.scenario import Scenario
from cokesim.scenario.declarations import BATTERY, CONTROL, MAIN, RECORD
from cokesim.wording import say
from layouts.forms import attributes, fields, load_id, upload
from layouts.units import texts


def _fields(group: str) -> Component:
    return fields(
        "scenario", {name: declared for name, declared in Scenario.inputs().items() if declared.group == group}
    )


def _fold(title: str, *content: Component) -> Component:
    return html.Details([html.Summary(title), *content])


def _preset(label: str, scenario: Scenario) -> Component:
    """An option that holds a preset's entries. A quantity in its label follows the Units menu."""
    return html.Option(label, value=json.dumps(scenario.values()), **attributes(data_texts=json.dumps(texts(label))))


def sidebar() -> Component:
    """The main sliders, with the scenario's other inputs in folds below them."""
    groups = dict.fromkeys(declared.group for declared in Scenario.inputs().values())
    advanced = [_fold(group, _fields(group)) for group in groups if group not in (MAIN, CONTROL, BATTERY, RECORD)]
    presets = [_preset(label, scenario) for label, scenario in PRESETS.values()]
    return html.Aside(
        [
            html.P(id="sidebar-verdict", className="verdict", **attributes(aria_hidden="true")),  # for phones
            html.Div(
                [
                    html.Select(
                        [html.Option(say("Presets"), value=""), *presets],
                        id="preset",
                        **attributes(aria_label=say("Presets")),
                    ),
                    html.Button(say("Reset"), id="reset"),
                    html.Button(say("Undo"), id="undo"),
                    html.Button(say("Redo"), id="redo"),
                ],
                className="row",
            ),
            _fields(MAIN),
            html.Div(
                [
                    html.Button(say("Pin baseline"), id="pin"),
                    html.Button(say("Save"), id="save-scenario"),
                    upload("load-scenario", say("Load")),
                ],
                className="row",
            ),
            _fold(say("Heating and push"), _fields(CONTROL)),
            _fold(say("Battery"), _fields(BATTERY)),
            _fold(say("Advanced"), *advanced),
            dcc.Store(load_id("scenario")),
        ],
        **attributes(aria_label=say("Scenario"), data_modes=" ".join(MODES)),
    )
