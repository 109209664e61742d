"""The charts of a sweep: lines over one input, or a map over two."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.inputs import Number, to_number
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Chart, Series, Style, Surface
from cokesim.scenario import Scenario
from cokesim.studies.cases import Outcome
from cokesim.studies.grid import Grid
from cokesim.wording import render, say


class LineChart(NamedTuple):
    name: str
    title: str
    y: Axis
    colours: dict[str, str]  # by the name of each key figure that is drawn
    as_share_of_cycle: bool = False


STAGE_COLOURS = {
    "coking_time_h": "axis",
    "plastic_meeting_time_h": "plastic",
    "drying_time_h": "water",
    "wetting_time_h": "before",
}
LINE_CHARTS = (
    LineChart(
        "temperatures",
        say("Temperatures"),
        Axis(label=say("Temperature"), unit="°C"),
        {"flue_temperature_end_c": "flue", "wall_temperature_max_c": "wall", "axis_temperature_c": "axis"},
    ),
    LineChart("times", say("Times"), Axis(label=say("Time"), unit="h"), {"cycle_time_h": "neutral", **STAGE_COLOURS}),
    LineChart(
        "shares-of-the-cycle",
        say("Shares of the cycle"),
        Axis(label=say("Share of the cycle"), unit="%"),
        STAGE_COLOURS,
        as_share_of_cycle=True,
    ),
    LineChart(
        "heat",
        say("Heat"),
        Axis(label=say("Heat per dry coal"), unit="MJ/kg"),
        {"fuel_heat_mj_kg": "fuel", "heat_to_charge_mj_kg": "heat"},
    ),
    LineChart(
        "throughput",
        say("Throughput"),
        Axis(label=say("Per oven"), unit="t/day"),
        {"coal_t_day": "coal", "coke_t_day": "coke"},
    ),
    LineChart(
        "wall-storage",
        say("Wall storage"),
        Axis(label=say("Share of heat from the wall's store"), unit=say("fraction")),
        {"wall_storage_share": "wall"},
    ),
    LineChart("coke-yield", say("Coke yield"), KEY_FIGURES["coke_kg_t"], {"coke_kg_t": "coke"}),
    LineChart(
        "axis-heating-rate",
        say("Axis heating rate"),
        KEY_FIGURES["axis_heating_rate_k_h"],
        {"axis_heating_rate_k_h": "axis"},
    ),
    LineChart("mean-gradient", say("Mean gradient"), KEY_FIGURES["mean_gradient_k_m"], {"mean_gradient_k_m": "charge"}),
)
# How a map marks its cases: the kind of trouble, its name in the legend, its colour and its style.
MAP_MARKS: tuple[tuple[str, str, str, Style], ...] = (
    ("green", say("Green push"), "neutral", "points"),
    ("overheated", say("Wall overheats"), "alarm", "crosses"),
    ("failed", say("Failed"), "before", "points"),
)


def figure_values(outcomes: list[Outcome], figure: str) -> Array:
    """One key figure of every case. It is NaN for a failed case, and for a time that is never reached."""
    return np.array([outcome.summary.get(figure) for outcome in outcomes], float)


def _axis_and_places(name: str, values: Sequence[Any]) -> tuple[Axis, Array]:
    """The axis of a varied input, and where its values lie on it."""
    if isinstance(Scenario.inputs()[name], Number):
        return input_axis(name), np.array([to_number(value) for value in values])
    labels = getattr(Scenario.inputs()[name], "options", {})
    axis = Axis(label=Scenario.label(name), categories=[labels.get(str(value), str(value)) for value in values])
    return axis, np.arange(len(values), dtype=float)


def _line_chart_of(figure: str) -> LineChart:
    """The first of the usual charts that draws this figure, or else one for it alone."""
    for chart in LINE_CHARTS:
        if figure in chart.colours:
            return chart
    axis = KEY_FIGURES[figure]
    # Users' programs know such a chart by a name that follows its English title.
    name = "".join(letter if letter.isalnum() else "-" for letter in render(axis.label).lower())
    return LineChart(name, axis.label, axis, {figure: "neutral"})


def line_charts(grid: Grid, outcomes: list[Outcome], figure: str) -> list[Chart]:
    """The charts of a sweep over one input. The one that draws `figure` comes first."""
    ((varied, values),) = grid.items()
    x, places = _axis_and_places(varied, values)
    links = [outcome.link for outcome in outcomes]

    def drawn(chart: LineChart) -> Chart:
        scale = 100 / figure_values(outcomes, "cycle_time_h") if chart.as_share_of_cycle else 1
        series = []
        for name, colour in chart.colours.items():
            y = scale * figure_values(outcomes, name)
            series.append(Series(name=KEY_FIGURES[name].label, x=places, y=y, colour=colour, cases=links))
        return Chart(
            name=f"sweep-{chart.name}",
            title=chart.title,
            reading=say("A gap is a time that is never reached, or a failed case."),
            hint=say("Click a point to open its oven."),
            x=x,
            y=chart.y,
            series=series,
        )

    first = _line_chart_of(figure)
    others = [chart for chart in LINE_CHARTS if chart is not first]
    return [drawn(chart) for chart in (first, *others)]


def operating_map(grid: Grid, outcomes: list[Outcome], figure: str) -> Chart:
    """A figure over two inputs, with a mark on each case that is green, overheats or fails."""
    (x, across), (y, up) = (_axis_and_places(name, values) for name, values in grid.items())
    shape = (len(across), len(up))
    links = np.array([outcome.link for outcome in outcomes])
    case_x, case_y = np.repeat(across, len(up)), np.tile(up, len(across))
    series = []
    for trouble, label, colour, style in MAP_MARKS:
        marked = np.array([trouble in outcome.troubles for outcome in outcomes])
        if marked.any():
            cases = links[marked].tolist()
            series.append(
                Series(name=label, x=case_x[marked], y=case_y[marked], colour=colour, style=style, cases=cases)
            )
    continuous = min(shape) > 1 and not x.categories and not y.categories
    surface = Surface(
        axis=KEY_FIGURES[figure],
        x=across,
        y=up,
        z=figure_values(outcomes, figure).reshape(shape).T,
        scale="plain",
        style="contours" if continuous else "cells",
        cases=links.reshape(shape).T.tolist(),
    )
    return Chart(
        name="operating-map",
        title=say("Operating map: {figure}", figure=KEY_FIGURES[figure].label),
        reading=say("The unmarked region gives ready coke within the wall's limit."),
        hint=say("Click anywhere to open the nearest case."),
        x=x,
        y=y,
        surface=surface,
        series=series,
        wide=True,
    )
