"""The pages, by the last part of their URL."""

from collections.abc import Callable
from typing import NamedTuple

from dash.development.base_component import Component

from layouts import battery, oven, plant, sample, studies, training, validation


class Page(NamedTuple):
    label: str
    layout: Callable[[], list[Component]]


PAGES = {
    "": Page("Oven", oven.layout),
    "studies": Page("Studies", studies.layout),
    "battery": Page("Battery", battery.layout),
    "training": Page("Training", training.layout),
    "plant": Page("Plant data", plant.layout),
    "sample": Page("Sample", sample.layout),
    "validation": Page("Validation", validation.layout),
}
