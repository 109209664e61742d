"""The pages, by the last part of their URL."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from cokesim.wording import say
from layouts import analyses, cases, oven, training


class Page(NamedTuple):
    label: str
    manual: str  # the chapter and the part of the manual that describe it
    by_hand: Callable[[], list[Component]] | None = None  # its layout; without one, it holds its analyses


PAGES = {
    "": Page(say("Oven"), "dashboard#oven", oven.layout),
    "my-battery": Page(say("My battery"), "my-battery"),
    "cases": Page(say("Cases"), "my-battery#4-put-it-on-paper", cases.layout),
    "studies": Page(say("Studies"), "dashboard#studies"),
    "battery": Page(say("Battery"), "dashboard#battery"),
    "training": Page(say("Training"), "training", training.layout),
    "plant": Page(say("Plant data"), "dashboard#plant-data"),
    "sample": Page(say("Sample"), "dashboard#sample"),
    "validation": Page(say("Validation"), "validation"),
}


def layout(key: str) -> Component:
    """A page's content. Without an id of its own, React would reuse the last page's elements and their forms."""
    by_hand = PAGES[key].by_hand
    return html.Div(by_hand() if by_hand else analyses.page(key), id=f"page-{key}")
