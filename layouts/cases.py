"""The Cases page. assets/cases.js fills its list."""

from dash import html
from dash.development.base_component import Component

from cokesim.operating.cases import MOST_CASES, Overlays
from cokesim.operating.paper import Heading
from cokesim.version import __version__
from layouts.forms import attributes, form, form_name, upload


def layout() -> list[Component]:
    buttons = [
        html.Button("Download the report", id="save-report", className="primary"),
        html.Button("Save all cases", id="save-cases"),
        upload("load-cases", "Load cases"),
    ]
    choices = [form(form_name(model), model) for model in (Heading, Overlays)]
    return [
        html.Div(id="case-list", className="box", **attributes(data_most=str(MOST_CASES))),
        html.Div(buttons, className="row"),
        html.Details([html.Summary("Title and charts"), html.Div(choices, className="beside")]),
        html.Div(id="cases-view", **attributes(data_caption=f"cokesim {__version__}.")),
    ]
