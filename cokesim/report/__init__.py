"""Charts and tables as data, their units and their writers. Nothing here knows of an oven."""

from cokesim.report.answer import Report
from cokesim.report.display import for_display
from cokesim.report.items import Axis, Cell, Chart, Flow, Frames, Mark, Series, Style, Surface, Table, value_columns

__all__ = [
    "Axis",
    "Cell",
    "Chart",
    "Flow",
    "Frames",
    "Mark",
    "Report",
    "Series",
    "Style",
    "Surface",
    "Table",
    "for_display",
    "value_columns",
]
