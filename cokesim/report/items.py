"""Charts and tables as data. The screen, the CSV and the PNG of a chart all come from the one object defined here.

Numbers are in metric units, with temperatures in "°C" and their differences in "K". Texts are Words, or a user's own.
`display.for_display` turns both into what one reader sees.
"""

import base64
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, PlainValidator, WrapValidator

from cokesim.base.arrays import Array
from cokesim.wording import AnyText, Display, quantity, render, say
from cokesim.wording.languages import ENGLISH, in_language
from cokesim.wording.stored import from_json, to_json

MOST_DRAWN = 600  # points of one measured curve
Cell = str | int | float | None
Decimals = Annotated[int, Field(ge=-9, le=12)] | None
Style = Literal["line", "dashed", "dotted", "points", "crosses", "steps", "area", "bars"]


def _unpack(value: Any) -> Array:
    if isinstance(value, dict):
        return np.frombuffer(base64.b64decode(value["bytes"]), "<f4").reshape(value["shape"]).astype(float)
    return np.asarray(value, dtype=float)


def _pack(array: Array) -> dict[str, Any]:
    return {"shape": array.shape, "bytes": base64.b64encode(array.astype("<f4").tobytes()).decode()}


Numbers = Annotated[Any, PlainValidator(_unpack), PlainSerializer(_pack)]
"""Takes anything array-like and holds a float array. NaN, or None, is a gap. JSON keeps seven digits."""


def _cell(value: Any, as_number: Callable[[Any], Cell]) -> Cell:
    return from_json(value) if isinstance(value, str | dict) else as_number(value)


_StoredCell = Annotated[Cell, WrapValidator(_cell), PlainSerializer(to_json, return_type=Any, when_used="json")]


class Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="ignore")  # a browser may still hold fields of an earlier release

    def but(self, **changes: Any) -> Self:
        """An unchecked copy with changes."""
        return self.model_copy(update=changes)


class Axis(Data):
    """A quantity: the axis of a chart or the column of a table."""

    label: AnyText
    unit: AnyText = ""  # a metric unit, which is converted; or Words, which are not
    decimals: Decimals = None  # of a column, in the metric unit
    categories: list[AnyText] = []  # if given, the values 0, 1, 2... stand for these
    range: tuple[float, float] | None = None
    log: bool = False
    per_row: Literal["", "value", "difference"] = ""  # a column whose unit is each row's, from `Table.units`

    @property
    def heading(self) -> str:
        return say("{label} ({unit})", label=self.label, unit=self.unit) if self.unit else self.label


def value_columns(first: str, *labels: str) -> list[Axis]:
    """For a table whose rows are quantities: their names, then columns in each row's own unit."""
    return [Axis(label=first), *(Axis(label=label, per_row="value") for label in labels)]


class Series(Data):
    """A curve. In a chart with frames, `x` and `y` may each have one row per frame."""

    name: AnyText
    x: Numbers
    y: Numbers
    colour: str = ""  # a key of palette.COLOURS; by default the next of a cycle
    style: Style = "line"
    in_legend: bool = True
    baseline: bool = False  # drawn faintly, as the case to compare with
    cases: list[str] = []  # for each point, the link query of the scenario that a click opens

    @property
    def full_name(self) -> str:
        return say("{name}, baseline", name=self.name) if self.baseline else self.name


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

    source: AnyText
    target: AnyText
    value: float
    colour: str = ""


class Mark(Data):
    """A labelled line across the chart, at a value of one axis."""

    label: AnyText
    axis: Literal["x", "y"]
    value: float
    alarm: bool = False


class Frames(Data):
    """The moments through which a chart can be scrubbed and played."""

    axis: Axis
    values: Numbers
    start: float = 0.5  # the share of the way through that is shown first

    def moment(self, frame: int) -> str:
        return quantity(self.values[frame], self.axis.unit, ".1f")


class Item(Data):
    """A table or a chart."""

    language: str = ENGLISH  # in which `for_display` has written its texts

    def words(self, text: str) -> str:
        """Further Words in the same language, for whatever writes the item."""
        return render(text, Display(language=self.language))

    def number(self, text: str) -> str:
        """A number that Python has written, with that language's marks."""
        return in_language(text, self.language)


class Table(Item):
    kind: Literal["table"] = "table"
    name: str  # for file names and ids: lower case with hyphens
    title: AnyText
    reading: AnyText = ""  # one sentence on how to read it
    hint: AnyText = ""  # what can be clicked; only the page shows it
    columns: list[Axis]
    rows: list[list[_StoredCell]]
    units: list[AnyText] = []  # for each row, if the rows are different quantities
    decimals: list[Decimals] = []  # for each of these units
    cases: list[str] = []  # for each row, the link query of its scenario
    takes_cases: bool = False  # its links set the sliders and stay on the page; others open the Oven page

    def decimals_at(self, row: int, column: int) -> int | None:
        """None leaves the number as it is, and shows its first few digits."""
        return self.decimals[row] if self.decimals and self.columns[column].per_row else self.columns[column].decimals


class Chart(Item):
    kind: Literal["chart"] = "chart"
    name: str
    title: AnyText
    reading: AnyText
    hint: AnyText = ""  # what can be clicked or played; only the page shows it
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

        title = self.words(say("{title} at {moment}", title=self.title, moment=self.frames.moment(frame)))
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
