"""Charts and tables as data. The screen, the CSV and the PNG of a chart all come from the one object defined here.

Temperatures are given in "°C" and their differences in "K"; `units` converts them for display.
"""

import base64
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator

from cokesim.base.arrays import Array

MOST_DRAWN = 600  # points of one measured curve
Cell = str | int | float | None
Style = Literal["line", "dashed", "dotted", "points", "crosses", "steps", "area", "bars"]


def _unpack(value: Any) -> Array:
    if isinstance(value, dict):
        return np.frombuffer(base64.b64decode(value["bytes"]), "<f4").reshape(value["shape"]).astype(float)
    return np.asarray(value, dtype=float)


def _pack(array: Array) -> dict[str, Any]:
    return {"shape": array.shape, "bytes": base64.b64encode(array.astype("<f4").tobytes()).decode()}


Numbers = Annotated[Any, PlainValidator(_unpack), PlainSerializer(_pack)]
"""Takes anything array-like and holds a float array. NaN, or None, is a gap. JSON keeps seven digits."""


class Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: Any) -> Self:
        """An unchecked copy with changes."""
        return self.model_copy(update=changes)


class Axis(Data):
    """A quantity: the axis of a chart or the column of a table."""

    label: str
    unit: str = ""
    categories: list[str] = []  # if given, the values 0, 1, 2... stand for these
    range: tuple[float, float] | None = None
    log: bool = False
    per_row: Literal["", "value", "difference"] = ""  # a column whose unit is each row's, from `Table.units`
    verbatim: bool = False  # the label, categories or cells are users' text, which no change of unit may touch

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def value_columns(first: str, *labels: str) -> list[Axis]:
    """For a table whose rows are quantities: their names, then columns in each row's own unit."""
    return [Axis(label=first), *(Axis(label=label, per_row="value") for label in labels)]


class Series(Data):
    """A curve. In a chart with frames, `x` and `y` may each have one row per frame."""

    name: str
    x: Numbers
    y: Numbers
    colour: str = ""  # a key of charts.palette.COLOURS; by default the next of a cycle
    style: Style = "line"
    baseline: bool = False  # drawn faintly, as the case to compare with
    cases: list[str] = []  # for each point, the link query of the scenario that a click opens
    verbatim: bool = False  # the name is users' text


class Surface(Data):
    """A quantity over both axes, as `z[y, x]`, or `z[frame, y, x]` in a chart with frames."""

    axis: Axis
    x: Numbers
    y: Numbers
    z: Numbers
    scale: Literal["heat", "plain", "signed"] = "heat"
    style: Literal["smooth", "contours", "cells", "numbers"] = "smooth"
    cases: list[list[str]] = []


class Flow(Data):
    """One band of a Sankey diagram, in the unit of the chart's y axis."""

    source: str
    target: str
    value: float
    colour: str = ""


class Mark(Data):
    """A labelled line across the chart, at a value of one axis."""

    label: str
    axis: Literal["x", "y"]
    value: float
    alarm: bool = False


class Frames(Data):
    """The moments through which a chart can be scrubbed and played."""

    axis: Axis
    values: Numbers
    start: float = 0.5  # the share of the way through that is shown first


class Table(Data):
    kind: Literal["table"] = "table"
    name: str  # for file names and ids: lower case with hyphens
    title: str
    reading: str = ""  # one sentence on how to read it
    columns: list[Axis]
    rows: list[list[Cell]]
    units: list[str] = []  # for each row, if the rows are different quantities
    cases: list[str] = []  # for each row, the link query of its scenario


class Chart(Data):
    kind: Literal["chart"] = "chart"
    name: str
    title: str
    reading: str
    x: Axis
    y: Axis
    series: list[Series] = []
    surface: Surface | None = None
    flows: list[Flow] = []
    marks: list[Mark] = []
    frames: Frames | None = None
    wide: bool = False  # takes a whole row of the page

    def still(self) -> "Chart":
        """A chart with frames at the one that is shown first, which its title then names."""
        if self.frames is None:
            return self
        frame = round(self.frames.start * (len(self.frames.values) - 1))

        def at_frame(data: Any, dimensions: int, *names: str) -> Any:
            arrays = {name: getattr(data, name) for name in names}
            return data.model_copy(update={name: a[frame] for name, a in arrays.items() if a.ndim > dimensions})

        title = f"{self.title} at {self.frames.values[frame]:.1f} {self.frames.axis.unit}"
        series = [at_frame(s, 1, "x", "y") for s in self.series]
        surface = self.surface and at_frame(self.surface, 2, "z")
        return self.model_copy(update={"title": title, "frames": None, "series": series, "surface": surface})

    def node_totals(self) -> dict[str, float]:
        """What passes through each end of the flows, in order of first mention."""
        return {
            node: max(sum(f.value for f in self.flows if getattr(f, end) == node) for end in ("source", "target"))
            for flow in self.flows
            for node in (flow.source, flow.target)
        }
