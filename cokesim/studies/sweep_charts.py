"""The charts of a sweep."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.inputs import Number, to_number
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Chart, Series, Surface
from cokesim.scenario import Scenario
from cokesim.studies.cases import Outcome
from cokesim.studies.grid import Grid
from cokesim.wording import say


def kinds(outcome: Outcome) -> list[str]:
    return ["cases", outcome.status, *("overheated" if kind == "destroyed" else kind for kind in outcome.alarms)]


def figure_values(outcomes: list[Outcome], figure: str) -> Array:
    return np.array([outcome.summary.get(figure) for outcome in outcomes], float)


def _places(name: str, values: Sequence[Any]) -> tuple[Axis, Array]:
    if isinstance(Scenario.inputs()[name], Number):
        return input_axis(name), np.array([to_number(value) for value in values])
    return Axis(label=input_axis(name).label, categories=list(map(str, values))), np.arange(len(values), dtype=float)


_TIMES = {
    "cycle_time_h": "neutral",
    "coking_time_h": "axis",
    "plastic_meeting_time_h": "plastic",
    "drying_time_h": "water",
    "wetting_time_h": "before",
}
_TEMPERATURES = {"flue_temperature_end_c": "flue", "wall_temperature_max_c": "wall", "axis_temperature_c": "axis"}
_LINES = {
    "Temperatures": (Axis(label=say("Temperature"), unit="°C"), _TEMPERATURES),
    "Times": (Axis(label=say("Time"), unit="h"), _TIMES),
    "Shares of the cycle": (Axis(label=say("Share of the cycle"), unit="%"), dict(list(_TIMES.items())[1:])),
    "Heat": (
        Axis(label=say("Heat per dry coal"), unit="MJ/kg"),
        {"fuel_heat_mj_kg": "fuel", "heat_to_charge_mj_kg": "heat"},
    ),
    "Throughput": (Axis(label=say("Per oven"), unit="t/day"), {"coal_t_day": "coal", "coke_t_day": "coke"}),
    "Wall storage": (
        Axis(label=say("Share of heat from the wall's store"), unit="fraction"),
        {"wall_storage_share": "wall"},
    ),
    "Coke yield": (KEY_FIGURES["coke_kg_t"], {"coke_kg_t": "coke"}),
    "Axis heating rate": (KEY_FIGURES["axis_heating_rate_k_h"], {"axis_heating_rate_k_h": "axis"}),
    "Mean gradient": (KEY_FIGURES["mean_gradient_k_m"], {"mean_gradient_k_m": "charge"}),
}


def line_charts(grid: Grid, outcomes: list[Outcome], figure: str) -> list[Chart]:
    (x, places), links = _places(*next(iter(grid.items()))), [outcome.link for outcome in outcomes]
    charts = []
    answering = next(({title: each} for title, each in _LINES.items() if figure in each[1]), None)
    for title, (y, lines) in {
        **(answering or {KEY_FIGURES[figure].label: (KEY_FIGURES[figure], {figure: "neutral"})}),
        **_LINES,
    }.items():
        scale = 100 / figure_values(outcomes, "cycle_time_h") if title == "Shares of the cycle" else 1
        series = [
            Series(
                name=KEY_FIGURES[name].label,
                x=places,
                y=scale * figure_values(outcomes, name),
                colour=colour,
                cases=links,
            )
            for name, colour in lines.items()
        ]
        name = "sweep-" + "".join(c if c.isalnum() else "-" for c in title.lower())
        reading = "Click a point to open its oven. A gap is a time that is never reached, or a failed case."
        charts.append(Chart(name=name, title=title, reading=reading, x=x, y=y, series=series))
    return charts


def operating_map(grid: Grid, outcomes: list[Outcome], figure: str) -> Chart:
    (x, across), (y, up) = (_places(*pair) for pair in grid.items())
    shape, links = (len(across), len(up)), np.array([outcome.link for outcome in outcomes])
    xs, ys = np.repeat(across, len(up)), np.tile(up, len(across))
    series = []
    for kind, label, colour in (
        ("green", "Green push", "neutral"),
        ("overheated", "Wall overheats", "alarm"),
        ("failed", "Failed", "before"),
    ):
        marked = np.array([kind in kinds(outcome) for outcome in outcomes])
        if marked.any():
            style: Any = "crosses" if kind == "overheated" else "points"
            series.append(
                Series(name=label, x=xs[marked], y=ys[marked], colour=colour, style=style, cases=links[marked].tolist())
            )
    surface = Surface(
        axis=KEY_FIGURES[figure],
        x=across,
        y=up,
        z=figure_values(outcomes, figure).reshape(shape).T,
        scale="plain",
        style="contours" if min(shape) > 1 and not (x.categories or y.categories) else "cells",
        cases=links.reshape(shape).T.tolist(),
    )
    reading = "The unmarked region gives ready coke within the wall's limit. Click anywhere to open the nearest case."
    title = f"Operating map: {KEY_FIGURES[figure].label}"
    return Chart(
        name="operating-map", title=title, reading=reading, x=x, y=y, surface=surface, series=series, wide=True
    )
