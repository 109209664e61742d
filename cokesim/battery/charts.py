"""The charts of one round of pushes."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import MOLAR_VOLUME, ZERO_C
from cokesim.battery.round import Round
from cokesim.oven.charts.cross_section import CROSS_SECTION, frames
from cokesim.oven.charts.gas import SHARE, composition_lines
from cokesim.oven.history import gas_quality
from cokesim.oven.result import Result
from cokesim.report import Axis, Chart, Frames, Mark, Series
from cokesim.scenario import Scenario
from cokesim.wording import say

TIME, OVEN = Axis(label=say("Time since the first push"), unit="h"), Axis(label=say("Oven number"))
STAGES = {"Drying": "water", "Plastic": "plastic", "Coking": "wall", "Ready": "charge"}
M3_PER_KMOL = 1e3 * MOLAR_VOLUME


def _ages(periodic: Result, course: Round) -> Array:
    ages = course.frames[:, None] - course.pushed_at
    return np.where(ages < 0, ages + periodic.figure("cycle_time_h"), ages)


def glance_chart(periodic: Result, course: Round) -> Chart:
    s, axis, numbers = periodic.scenario, course.axis - ZERO_C, np.arange(1, len(course.coke) + 1)
    dry = _ages(periodic, course) >= np.nan_to_num(periodic.figure("drying_time_h"), nan=np.inf)
    stage = dry * (1 + (course.axis >= s.coal().resolidification).astype(int) + (axis >= s.push_temperature_c))
    links = [f"oven={number}" for number in numbers]
    return Chart(
        name="battery-ovens",
        title=say("The ovens at a glance"),
        reading=say("Height is the axis temperature, colour the stage. Click an oven to see its cross-section below."),
        x=OVEN.but(range=(0.3, len(numbers) + 0.7)),
        y=Axis(label=say("Axis temperature"), unit="°C", range=(0, 1.05 * max(axis.max(), s.push_temperature_c))),
        series=[
            Series(name=name, x=numbers, y=np.where(stage == i, axis, np.nan), colour=colour, style="bars", cases=links)
            for i, (name, colour) in enumerate(STAGES.items())
        ],
        marks=[Mark(label="", axis="y", value=s.push_temperature_c)],
        frames=Frames(axis=TIME, values=course.frames),
        wide=True,
    )


def cross_section_chart(periodic: Result, course: Round, number: int) -> Chart:
    fields: dict[str, Any] = frames(periodic, None, _ages(periodic, course)[:, number - 1]) | {
        "frames": Frames(axis=TIME, values=course.frames)
    }
    title = f"Oven {number}, pushed at {course.pushed_at[number - 1]:.1f} h"
    return Chart(name="battery-cross-section", title=title, reading=CROSS_SECTION.reading, **fields)


def flues_chart(s: Scenario, course: Round) -> Chart:
    readings = course.flues + s.flue_reading_offset_k - ZERO_C
    walls = Series(name=say("Flue"), x=np.arange(readings.shape[1]) + 1, y=readings, colour="flue")
    reading = "Each oven has flues of its own here, which swing far more than those of a real battery."
    if s.shares_walls:
        reading = "Wall n lies before oven n. An end wall heats one oven only, and swings more."
    return Chart(
        name="battery-flues",
        title=say("Flues along the battery"),
        reading=f"The pushing order shows as a wave that travels along the row. {reading}",
        x=Axis(label="Wall number" if s.shares_walls else "Oven number", range=(0.3, readings.shape[1] + 0.7)),
        y=Axis(label=say("Flue reading"), unit="°C", range=(readings.min() - 5, readings.max() + 5)),
        series=[walls],
        frames=Frames(axis=TIME, values=course.frames),
        wide=True,
    )


def totals_charts(course: Round) -> list[Chart]:
    """Flows are means from one push to the next: single charges would show only as spikes."""
    spans = np.diff(course.edges)
    gas, fuel = np.diff(course.gas, axis=0) / spans[:, None], np.diff(course.fuel) / spans
    quality = gas_quality(gas, "gas")

    def steps(name: str, values: Array, colour: str) -> Series:
        return Series(name=name, x=course.edges, y=np.append(values, values[-1]), colour=colour, style="steps")

    def chart(name: str, title: str, reading: str, y: Axis, *series: Series) -> Chart:
        top = 1.1 * max(float(np.nan_to_num(each.y).max()) for each in series)
        return Chart(
            name=f"battery-{name}",
            title=title,
            reading=reading,
            x=TIME,
            y=y.but(range=(0, top or 1)),
            series=list(series),
        )

    order = np.argsort(course.pushed_at)
    pushed = np.cumsum(np.append(course.coke[order], np.zeros(len(spans) - len(order))))
    return [
        chart(
            "coke",
            "Coke pushed",
            "Each step is one oven; the level stretch is the break.",
            Axis(label=say("Dry coke"), unit="t"),
            steps("Coke", pushed, "coke"),
        ),
        chart(
            "gas",
            "Gas made and fuel burnt",
            "Gas sags in the break, when no fresh charge adds its first burst.",
            Axis(label=say("Flow"), unit="m³/h"),
            steps("Gas made", gas.sum(axis=1) * M3_PER_KMOL, "volatiles"),
            steps("Fuel", fuel * M3_PER_KMOL, "fuel"),
        ),
        chart(
            "composition",
            "Composition of the battery's gas",
            "Ovens at all stages mix, so it hardly changes.",
            SHARE,
            *(steps(name, quality[key], colour) for key, name, colour in composition_lines("gas")),
        ),
        chart(
            "heating-value",
            "Heating value of the battery's gas",
            "Of the dry gas, at 0 °C and normal pressure.",
            Axis(label=say("Net heating value"), unit="MJ/m³"),
            steps("Gas", quality["gas_heating_value_mj_m3"], "gas"),
        ),
    ]
