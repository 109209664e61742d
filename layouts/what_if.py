"""The What if page: a change with its remedies and its plan, and the kept cases. assets/cases.js fills their list."""

from dash import html
from dash.development.base_component import Component

from cokesim.inputs import Settings
from cokesim.operating.cases import MOST_CASES, Overlays
from cokesim.operating.change_plan.report import CHANGE_PLAN
from cokesim.operating.pace import Pace
from cokesim.operating.paper import Heading
from cokesim.operating.per_day import Prices
from cokesim.operating.what_if import WHAT_IF, Wanted
from cokesim.wording import say
from layouts.analyses import PLAIN_CAPTION, answer, question
from layouts.forms import attributes, form, form_name, upload
from layouts.results import intro, tabbed


def _form(model: type[Settings]) -> Component:
    return form(form_name(model), model)


def _change() -> list[Component]:
    plan = [html.H2(CHANGE_PLAN.title), intro(CHANGE_PLAN.question), _form(Pace), answer(CHANGE_PLAN)]
    return [question(WHAT_IF), _form(Wanted), answer(WHAT_IF), *plan]


def _cases() -> list[Component]:
    buttons = [
        html.Button(say("Download the report"), id="save-report", className="primary"),
        html.Button(say("Save battery and cases"), id="save-cases"),
        upload("load-cases", say("Load such a file")),
    ]
    choices = html.Div([_form(Heading), _form(Overlays)], className="beside")
    return [
        html.Div(id="case-list", className="box", **attributes(data_most=str(MOST_CASES))),
        html.Div(buttons, className="row"),
        html.Details([html.Summary(say("Title and charts")), choices]),
        html.Div(id="cases-view", **attributes(data_caption=PLAIN_CAPTION)),
    ]


def layout(chosen: str = "") -> list[Component]:
    """Two tabs, under what both need: the prices, and the box that keeps the sliders as a case."""
    prices = html.Details([html.Summary(say("Prices")), _form(Prices)], id="prices", className="no-print")
    panels = {"what-if": (WHAT_IF.title, _change()), "cases": (say("Cases"), _cases())}
    return [html.Div(id="keeping", className="row no-print"), prices, *tabbed("what-if", panels, chosen)]
