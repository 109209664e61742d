"""The Battery page's charts."""

from typing import Annotated, Any

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.battery.charts import (
    M3_PER_KMOL,
    OVEN,
    TIME,
    cross_section_chart,
    flues_chart,
    glance_chart,
    totals_charts,
)
from cokesim.battery.round import steady_round
from cokesim.inputs import Number, Settings
from cokesim.oven.history import gas_quality
from cokesim.oven.result import simulate
from cokesim.report import Chart, Report, Series
from cokesim.scenario import MOST_OVENS, Scenario
from cokesim.wording import say


class Battery(Settings):
    break_h: Annotated[
        float,
        Number(
            say("Break in pushing"), "h", 0, 6, help=say("Once in each cycle, for repairs and the change of shift.")
        ),
    ] = 1.0
    oven: Annotated[
        int, Number(say("Oven to open"), "", 1, MOST_OVENS, whole=True, help=say("For the cross-section."))
    ] = 1


def run_battery(scenario: Scenario, *, progress: Progress = no_progress, **settings: Any) -> Report:
    """A row of `ovens` in steady running; see `cokesim battery --help` for the settings."""
    scenario.need_periodic("A battery")
    if "order" in settings:
        settings["pushing_order"] = Scenario.inputs()["pushing_order"].check("order", settings.pop("order"))
    s = scenario.taking(settings, *BATTERY.own_inputs)
    battery, periodic = Battery.of(settings), simulate(s)
    course, oven = steady_round(periodic, battery.break_h, progress), min(battery.oven, s.ovens)
    hours = periodic.figure("cycle_time_h")
    coal = s.ovens * 2 * s.chamber_length_m * s.chamber_height_m * s.half_width_mm * s.bulk_density_kg_m3 / 1e6
    figures = {
        "coal_t_day": coal * 24 / hours,
        "coke_t_day": course.coke.sum() * 24 / hours,
        "gas_m3_h": course.gas[-1].sum() * M3_PER_KMOL / hours,
        "fuel_m3_h": course.fuel[-1] * M3_PER_KMOL / hours,
        "pushes_per_day": s.ovens * 24 / hours,
        **gas_quality(course.gas[-1], "gas"),
    }
    pushes = Series(name=say("Push"), x=course.pushed_at, y=np.arange(1, s.ovens + 1), colour="coke", style="points")
    schedule = Chart(
        name="battery-schedule",
        title=f"Pushing schedule, {s.pushing_order}",
        x=TIME,
        y=OVEN,
        series=[pushes.but(cases=[f"oven={number:.0f}" for number in pushes.y])],
        reading=say("Neighbours are pushed hours apart, so that a fresh charge always stands beside older ones."),
    )
    return Report(
        verdict=f"A battery of {s.ovens} turns {figures['coal_t_day']:.0f} t of dry coal a day into "
        f"{figures['coke_t_day']:.0f} t of coke and {figures['gas_m3_h']:.0f} m³/h of gas, burning "
        f"{figures['fuel_m3_h']:.0f} m³/h.",
        summary={
            "ovens": s.ovens,
            "cycle_time_h": hours,
            **{name: plain(float(value)) for name, value in figures.items()},
        },
        warnings=periodic.warnings,
        items=[
            glance_chart(periodic, course),
            cross_section_chart(periodic, course, oven),
            schedule,
            flues_chart(s, course),
            *totals_charts(course),
        ],
    )


BATTERY = Analysis(
    "battery",
    say("Battery"),
    say(
        "What does a row of ovens make and burn in steady running? Reversals, the loss at the ends of the row and the "
        "minutes that an oven stands empty are not modelled."
    ),
    run_battery,
    page="battery",
    settings=(Battery,),
    own_inputs=("ovens", "pushing_order"),
    grids=lambda settings: 4,
)
