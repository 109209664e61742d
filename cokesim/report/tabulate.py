"""A chart's numbers as a table, for CSV and xlsx."""

from itertools import zip_longest

import numpy as np

from cokesim.base.arrays import Array
from cokesim.report.items import Axis, Cell, Chart, Table
from cokesim.wording import say

Column = tuple[Axis, list[Cell]]


def _column(axis: Axis, values: Array, owner: str = "") -> Column:
    numbers = np.ravel(values).tolist()
    cells: list[Cell] = [axis.categories[round(number)] for number in numbers] if axis.categories else numbers
    label = say("{owner}: {label}", owner=owner, label=axis.label) if owner else axis.label
    return Axis(label=label, unit=axis.unit), cells


def _surface_columns(chart: Chart) -> list[Column]:
    if chart.surface is None:
        return []
    axes = [(chart.y, chart.surface.y), (chart.x, chart.surface.x)]
    if chart.frames and chart.surface.z.ndim == 3:
        axes.insert(0, (chart.frames.axis, chart.frames.values))
    grids = np.meshgrid(*(values for _, values in axes), indexing="ij")
    places = [_column(axis, grid) for (axis, _), grid in zip(axes, grids, strict=True)]
    return [*places, _column(chart.surface.axis, chart.surface.z)]


def _series_columns(chart: Chart) -> list[Column]:
    """Neighbouring series with the same positions share that column."""
    columns: list[Column] = []
    previous = None
    along, across = (chart.y, chart.x) if chart.y.categories else (chart.x, chart.y)
    for series in chart.series:
        name = series.full_name
        if series.style == "points" and sum(other.name == series.name for other in chart.series) > 1:
            name = say("{name}, measured", name=name)
        positions, values = np.broadcast_arrays(*((series.y, series.x) if chart.y.categories else (series.x, series.y)))
        if previous is None or not np.array_equal(previous, positions):
            owner = name if columns or chart.surface else ""
            if chart.frames and positions.ndim == 2:
                columns.append(_column(chart.frames.axis, np.repeat(chart.frames.values, positions.shape[1]), owner))
            columns.append(_column(along, positions, owner))
        columns.append(_column(across.but(label=name), values))
        previous = positions
    return columns


def as_table(item: Chart | Table) -> Table:
    if isinstance(item, Table):
        return item
    columns = _surface_columns(item) + _series_columns(item)
    if item.flows:
        columns = [
            (Axis(label=say("From")), [flow.source for flow in item.flows]),
            (Axis(label=say("To")), [flow.target for flow in item.flows]),
            (item.y, [flow.value for flow in item.flows]),
        ]
    rows = [list(row) for row in zip_longest(*(cells for _, cells in columns))]
    return Table(
        name=item.name, title=item.title, columns=[axis for axis, _ in columns], rows=rows, language=item.language
    )
