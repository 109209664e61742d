"""The scenario's sliders, shared by all pages."""

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.presets import PRESETS
from cokesim.scenario import Scenario
from layouts.forms import field, options, stores, upload
from layouts.results import attributes


def _fields(group: str) -> list[Component]:
    inputs = Scenario.inputs().items()
    return [field("scenario", name, declared, slider=True) for name, declared in inputs if declared.group == group]


def _fold(title: str, content: list[Component]) -> Component:
    return html.Details([html.Summary(title), *content])


def sidebar() -> Component:
    groups = dict.fromkeys(declared.group for declared in Scenario.inputs().values())
    advanced = [_fold(group, _fields(group)) for group in groups if group not in ("Main", "Control")]
    presets = options({name: preset.label for name, preset in PRESETS.items()})
    return html.Aside(
        [
            html.Div(
                [
                    html.Div(
                        dcc.Dropdown(presets, id="preset", placeholder="Presets", clearable=False, searchable=False),
                        className="grow",
                        **attributes(data_label="Presets"),
                    ),
                    html.Button("Reset", id="reset"),
                ],
                className="row",
            ),
            html.Div(_fields("Main"), className="sliders"),
            html.Div(
                [
                    html.Button("Pin baseline", id="pin"),
                    html.Button("Save", id="save-scenario"),
                    upload("load-scenario", "Load", ".toml,.json"),
                ],
                className="row",
            ),
            _fold("Heating and push", _fields("Control")),
            _fold("Advanced", advanced),
            *stores("scenario", None, keep=False),
        ],
        **attributes(aria_label="Scenario"),
    )
