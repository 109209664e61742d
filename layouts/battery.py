"""The Battery page."""

from typing import Annotated

from dash import html
from dash.development.base_component import Component

from cokesim.battery.ovens import MOST_OVENS
from cokesim.battery.report import NOT_MODELLED
from cokesim.battery.steady import Battery
from cokesim.inputs import Number, Settings
from layouts.forms import form
from layouts.results import intro


class Opened(Settings):
    oven: Annotated[int, Number("Oven to open", "", 1, MOST_OVENS, whole=True)] = 1


def layout() -> list[Component]:
    return [
        html.Div([form("battery", Battery), form("battery-oven", Opened)], className="desk"),
        html.Div(id="battery-view"),
        intro(NOT_MODELLED),
    ]
