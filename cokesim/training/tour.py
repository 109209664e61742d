"""A guided tour of one cycle and of the control room, for a new operator."""

from functools import cache

from cokesim.oven.charts.cross_section import CROSS_SECTION
from cokesim.oven.result import simulate
from cokesim.report import Axis, Report, Table
from cokesim.scenario import Scenario
from cokesim.training.room import help_texts
from cokesim.training.room.help_texts import CHARTS
from cokesim.wording import say

CYCLE_STOPS = ("Charging", "The drying front", "The plastic layers meet", "Soaking", "The push")
ROOM_STOPS = {
    "The screen": (
        "In the control room you cannot see into an oven. Trouble shows first in the laboratory, then in the flues, "
        "then in the standpipes, and last in the pushes, when it is too late.",
        [help_texts.BATTERY, *CHARTS.values()],
    ),
    "The figures": (
        "Two coefficients judge the heating: uniformity compares the walls with each other, and stability compares "
        "the battery with its set value.",
        list(help_texts.READOUTS.values()),
    ),
    "The desk": (
        "Make few moves, and give each some hours to work. In the room, point at anything, touch it or tab to it to "
        "read this again. Now try an exercise.",
        [*help_texts.CONTROLS.values(), *help_texts.CLOCK.values()],
    ),
}
STOPS = (*CYCLE_STOPS, *ROOM_STOPS)


def tour_stop(number: int) -> Report:
    if number < len(CYCLE_STOPS):
        return _cycle_stop(number)
    text, rows = ROOM_STOPS[STOPS[number]]
    columns = [Axis(label=say("Name")), Axis(label=say("What it means"))]
    table = Table(name=f"tour-{number + 1}", title=STOPS[number], columns=columns, rows=[list(row) for row in rows])
    return Report(verdict=text, items=[table])


@cache
def _cycle_stop(number: int) -> Report:
    """Every figure in the text is the reference oven's, from the model."""
    result = simulate(Scenario())
    dry, meet, ready, end = (
        result.figure(f"{name}_time_h") for name in ("drying", "plastic_meeting", "coking", "cycle")
    )
    wall = result.curves["wall_coal_side_temperature_c"]
    hours, text = [
        (
            0.25,
            f"Cold, wet coal falls against a wall at {wall[0]:.0f} °C and chills its face to {wall.min():.0f} °C "
            "within minutes. For the first hours the coal lives on the heat stored in the brick. That store is why "
            "an oven answers so slowly to the gas.",
        ),
        (
            dry / 2,
            "Water boils at a front that creeps inward, with the plastic layer and the coke close behind. The coal "
            f"beyond waits at 100 °C, so the axis tells you nothing until the charge is dry, after {dry:.1f} h. "
            "Wetter coal makes that wait longer.",
        ),
        (
            meet,
            f"After {meet:.1f} h the plastic layers from the two walls meet at the axis. Gas flow peaks, the coke "
            "shrinks away from the wall, and the centre begins to heat quickly.",
        ),
        (
            ready,
            f"The axis reaches {result.scenario.push_temperature_c:.0f} °C after {ready:.1f} h. The rest of the "
            "cycle is soaking: the coke hardens and the wall refills its store. Soaking is also your only reserve "
            "against wet coal or weak gas.",
        ),
        (
            end,
            f"After {end:.0f} h the coke is pushed with its axis at {result.figure('axis_temperature_c'):.0f} °C. "
            "Pushed before it is ready, it is green: weak, and smoking. Left too long, it wastes fuel and "
            "overheats the wall.",
        ),
    ][number]
    chart = CROSS_SECTION.chart(result)
    frames = chart.frames and chart.frames.but(start=hours / end)
    changes = {"name": f"tour-{number + 1}", "title": STOPS[number], "frames": frames, "wide": True}
    return Report(verdict=text, items=[chart.model_copy(update=changes)])
