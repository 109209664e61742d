"""The Cases page. assets/cases.js fills its list."""

from dash import html
from dash.development.base_component import Component

from cokesim.operating.cases import MOST_CASES, Overlays
from cokesim.operating.paper import Heading
from cokesim.wording import say
from layouts.analyses import PLAIN_CAPTION
from layouts.forms import attributes, form, form_name, upload


def layout() -> list[Component]:
    """The list of kept cases, the buttons that save and load them, and the place for their comparison."""
    buttons = [
        html.Button(say("Download the report"), id="save-report", className="primary"),
        html.Button(say("Save all cases"), id="save-cases"),
        upload("load-cases", say("Load cases")),
    ]
    choices = [form(form_name(model), model) for model in (Heading, Overlays)]
    return [
        html.Div(id="case-list", className="box", **attributes(data_most=str(MOST_CASES))),
        html.Div(buttons, className="row"),
        html.Details([html.Summary(say("Title and charts")), html.Div(choices, className="beside")]),
        html.Div(id="cases-view", **attributes(data_caption=PLAIN_CAPTION)),
    ]
