"""The pages, by the last part of their URL."""

from collections.abc import Callable
from typing import NamedTuple

from dash.development.base_component import Component

from layouts import oven


class Page(NamedTuple):
    label: str
    layout: Callable[[], list[Component]]


PAGES = {
    "": Page("Oven", oven.layout),
}
