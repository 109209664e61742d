"""The charts of one round of pushes."""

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

TIME = Axis(label=say("Time since the first push"), unit="h")
OVEN = Axis(label=say("Oven number"))
# The stages of a charge in their order, each with its colour.
STAGES = (
    (say("Drying"), "water"),
    (say("Plastic stage"), "plastic"),
    (say("Coking stage"), "wall"),
    (say("Ready"), "charge"),
)
M3_PER_KMOL = 1e3 * MOLAR_VOLUME


def _ages(periodic: Result, pushes: Round) -> Array:
    """Hours since each oven was charged, by frame and oven."""
    ages = pushes.frames[:, None] - pushes.pushed_at
    return np.where(ages < 0, ages + periodic.figure("cycle_time_h"), ages)


def _stages(periodic: Result, pushes: Round) -> Array:
    """Each oven's place in `STAGES`, by frame and oven."""
    s = periodic.scenario
    dry = _ages(periodic, pushes) >= np.nan_to_num(periodic.figure("drying_time_h"), nan=np.inf)
    resolidified = pushes.axis >= s.coal().resolidification
    ready = pushes.axis - ZERO_C >= s.push_temperature_c
    return np.select([~dry, ~resolidified, ~ready], [0, 1, 2], default=3)


def _oven_links(ovens: int) -> list[str]:
    return [f"oven={number}" for number in range(1, ovens + 1)]


def glance_chart(periodic: Result, pushes: Round) -> Chart:
    """A bar for each oven, through the round."""
    s = periodic.scenario
    axis_c = pushes.axis - ZERO_C
    numbers, links = np.arange(1, s.ovens + 1), _oven_links(s.ovens)
    stages = _stages(periodic, pushes)
    series = []
    for stage, (name, colour) in enumerate(STAGES):
        heights = np.where(stages == stage, axis_c, np.nan)
        series.append(Series(name=name, x=numbers, y=heights, colour=colour, style="bars", cases=links))
    return Chart(
        name="battery-ovens",
        title=say("The ovens at a glance"),
        reading=say("Height is the axis temperature, colour the stage."),
        hint=say("Click an oven to see its cross-section below."),
        x=OVEN.but(range=(0.3, s.ovens + 0.7)),
        y=Axis(label=say("Axis temperature"), unit="°C", range=(0, 1.05 * max(axis_c.max(), s.push_temperature_c))),
        series=series,
        marks=[Mark(label="", axis="y", value=s.push_temperature_c)],
        frames=Frames(axis=TIME, values=pushes.frames),
        wide=True,
    )


def cross_section_chart(periodic: Result, pushes: Round, number: int) -> Chart:
    """The Oven page's cross-section for the oven of this number, counted from one, on the battery's clock."""
    fields = frames(periodic, None, _ages(periodic, pushes)[:, number - 1])
    fields["frames"] = Frames(axis=TIME, values=pushes.frames)
    return Chart(
        name="battery-cross-section",
        title=say("Oven {number}, pushed at {time:.1f h}", number=number, time=pushes.pushed_at[number - 1]),
        reading=CROSS_SECTION.reading,
        hint=CROSS_SECTION.hint,
        **fields,
    )


def schedule_chart(s: Scenario, pushes: Round) -> Chart:
    """When each oven is pushed."""
    numbers, links = np.arange(1, s.ovens + 1), _oven_links(s.ovens)
    return Chart(
        name="battery-schedule",
        title=say("Pushing schedule, {order}", order=s.pushing_order),
        reading=say("Neighbours are pushed hours apart, so that a fresh charge always stands beside older ones."),
        x=TIME,
        y=OVEN,
        series=[Series(name=say("Pushes"), x=pushes.pushed_at, y=numbers, colour="coke", style="points", cases=links)],
    )


def flues_chart(s: Scenario, pushes: Round) -> Chart:
    """What a survey of all flues would read, through the round."""
    readings = pushes.flues + s.flue_reading_offset_k - ZERO_C
    walls = readings.shape[1]
    if s.shares_walls:
        x = Axis(label=say("Wall number"))
        remark = say("Each wall has the number of the oven after it. An end wall heats one oven only, and swings more.")
    else:
        x = OVEN
        remark = say("Each oven has flues of its own here, which swing far more than those of a real battery.")
    return Chart(
        name="battery-flues",
        title=say("Flues along the battery"),
        reading=remark,
        x=x.but(range=(0.3, walls + 0.7)),
        y=Axis(label=say("Flue reading"), unit="°C", range=(readings.min() - 5, readings.max() + 5)),
        series=[Series(name=say("Flue"), x=np.arange(walls) + 1, y=readings, colour="flue")],
        frames=Frames(axis=TIME, values=pushes.frames),
        wide=True,
    )


def totals_charts(pushes: Round) -> list[Chart]:
    """The whole battery's coke, gas and fuel through the round.

    Flows are means from one push to the next: single charges would show only as spikes.
    """
    spans = np.diff(pushes.edges)
    gas = np.diff(pushes.gas, axis=0) / spans[:, None]
    fuel = np.diff(pushes.fuel) / spans
    quality = gas_quality(gas, "gas")
    coke_in_order = pushes.coke[np.argsort(pushes.pushed_at)]
    none_in_break = np.zeros(len(spans) - len(coke_in_order))
    coke_so_far = np.cumsum(np.append(coke_in_order, none_in_break))

    def steps(name: str, values: Array, colour: str) -> Series:
        return Series(name=name, x=pushes.edges, y=np.append(values, values[-1]), colour=colour, style="steps")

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

    return [
        chart(
            "coke",
            say("Coke pushed"),
            say("Each step is one oven; the level stretch is the break."),
            Axis(label=say("Dry coke"), unit="t"),
            steps(say("Coke"), coke_so_far, "coke"),
        ),
        chart(
            "gas",
            say("Gas made and fuel burnt"),
            say("Gas sags in the break, when no fresh charge adds its first burst."),
            Axis(label=say("Flow"), unit="m³/h"),
            steps(say("Gas made"), gas.sum(axis=1) * M3_PER_KMOL, "volatiles"),
            steps(say("Fuel"), fuel * M3_PER_KMOL, "fuel"),
        ),
        chart(
            "composition",
            say("Composition of the battery's gas"),
            say("Gas from ovens at all stages mixes, so the composition hardly changes."),
            SHARE,
            *(steps(name, quality[key], colour) for key, name, colour in composition_lines("gas")),
        ),
        chart(
            "heating-value",
            say("Heating value of the battery's gas"),
            say("Of the dry gas, per volume at the standard state."),
            Axis(label=say("Net heating value"), unit="MJ/m³"),
            steps(say("Gas"), quality["gas_heating_value_mj_m3"], "gas"),
        ),
    ]
