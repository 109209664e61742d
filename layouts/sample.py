"""The Sample page."""

from dash import html
from dash.development.base_component import Component

from cokesim.sample.programme import Programme
from layouts.files import file_panel
from layouts.forms import form
from layouts.results import tabs


def layout() -> list[Component]:
    measured = html.Details(
        [html.Summary("Lay a thermobalance curve over the release"), file_panel("thermobalance", "Upload a curve")]
    )
    return [
        form("sample", Programme),
        measured,
        tabs("sample-tab", {"sample": "Curves", "extremum": "Extrema"}),
        html.Div(id="sample-view"),
    ]
