"""The pages, by the last part of their URL."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from layouts import analyses, cases, oven, training


class Page(NamedTuple):
    label: str
    manual: str  # its chapter and part
    by_hand: Callable[[], list[Component]] | None = None  # if not, it holds the analyses that name it


PAGES = {
    "": Page("Oven", "dashboard#oven", oven.layout),
    "my-battery": Page("My battery", "my-battery"),
    "cases": Page("Cases", "my-battery#4-put-it-on-paper", cases.layout),
    "studies": Page("Studies", "dashboard#studies"),
    "battery": Page("Battery", "dashboard#battery"),
    "training": Page("Training", "training", training.layout),
    "plant": Page("Plant data", "dashboard#plant-data"),
    "sample": Page("Sample", "dashboard#sample"),
    "validation": Page("Validation", "validation"),
}


def layout(key: str) -> Component:
    """With an id of its own, or React would reuse the last page's elements, and the forms built into them."""
    by_hand = PAGES[key].by_hand
    return html.Div(by_hand() if by_hand else analyses.page(key), id=f"page-{key}")
