"""The pages, by the last part of their URL."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from layouts import analyses, cases, oven, training


class Page(NamedTuple):
    label: str
    by_hand: Callable[[], list[Component]] | None = None  # if not, it holds the analyses that name it


PAGES = {
    "": Page("Oven", oven.layout),
    "my-battery": Page("My battery"),
    "cases": Page("Cases", cases.layout),
    "studies": Page("Studies"),
    "battery": Page("Battery"),
    "training": Page("Training", training.layout),
    "plant": Page("Plant data"),
    "sample": Page("Sample"),
    "validation": Page("Validation"),
}


def layout(key: str) -> Component:
    """With an id of its own, or React would reuse the last page's elements, and the forms built into them."""
    by_hand = PAGES[key].by_hand
    return html.Div(by_hand() if by_hand else analyses.page(key), id=f"page-{key}")
