"""The pages, by the last part of their URL."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from cokesim.analysis import BATTERY_PAGE
from cokesim.wording import say
from layouts import analyses, oven, training, what_if


class Page(NamedTuple):
    label: str
    manual: str  # the chapter and the part of the manual that describe it
    by_hand: Callable[[], list[Component]] | None = None  # its layout; without one, it holds its analyses
    apart: bool = False  # it stands under "More"


class Tab(NamedTuple):
    """A tab of a page that has an address of its own."""

    page: str
    layout: Callable[[], list[Component]]


PAGES = {
    "": Page(say("Oven"), "dashboard#oven", oven.layout),
    BATTERY_PAGE: Page(say("Battery"), "my-battery"),
    "what-if": Page(say("What if"), "my-battery#3-ask-what-if", what_if.layout),
    "studies": Page(say("Studies"), "dashboard#studies"),
    "plant": Page(say("Plant data"), "dashboard#plant-data"),
    "training": Page(say("Training"), "training", training.layout),
    "sample": Page(say("Sample"), "dashboard#sample", apart=True),
    "validation": Page(say("Validation"), "validation", apart=True),
}
TABS = {
    "battery": Tab(BATTERY_PAGE, partial(analyses.page, BATTERY_PAGE, "battery")),
    "cases": Tab("what-if", partial(what_if.layout, "cases")),
}


def _content(key: str) -> list[Component]:
    if key in TABS:
        return TABS[key].layout()
    if key not in PAGES:
        return [html.P(say("There is no such page. Choose one above."), className="answer")]
    by_hand = PAGES[key].by_hand
    return by_hand() if by_hand else analyses.page(key)


def layout(key: str) -> Component:
    """A page's content. Without an id of its own, React would reuse the last page's elements and their forms."""
    return html.Div(_content(key), id=f"page-{key}")
