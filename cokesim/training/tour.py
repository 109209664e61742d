"""A guided tour of one cycle and of the control room, for a new operator."""

from functools import cache
from typing import NamedTuple

from cokesim.oven.charts.cross_section import CROSS_SECTION
from cokesim.oven.result import Result, simulate
from cokesim.report import Axis, Report, Table
from cokesim.scenario import Scenario
from cokesim.training.room import help_texts
from cokesim.training.room.help_texts import Help
from cokesim.wording import say

CYCLE_STOPS = (
    say("Charging"),
    say("The drying front"),
    say("The plastic layers meet"),
    say("Soaking"),
    say("The push"),
)


class RoomStop(NamedTuple):
    title: str
    text: str
    parts: list[Help]  # of the control room, which its table explains


ROOM_STOPS = (
    RoomStop(
        say("The screen"),
        say(
            "In the control room you cannot see into an oven. Trouble shows first in the laboratory, then in the "
            "flues, then in the standpipes, and last in the pushes, when it is too late."
        ),
        [help_texts.BATTERY, *help_texts.CHARTS.values()],
    ),
    RoomStop(
        say("The figures"),
        say(
            "Two coefficients judge the heating: uniformity compares the walls with each other, and stability "
            "compares the battery with its set value."
        ),
        list(help_texts.READOUTS.values()),
    ),
    RoomStop(
        say("The desk"),
        say(
            "Make few moves, and give each some hours to work. In the room, point at anything, touch it or tab to it "
            "to read this again. Now try an exercise."
        ),
        [*help_texts.CONTROLS.values(), *help_texts.CLOCK.values()],
    ),
)
STOPS = (*CYCLE_STOPS, *(stop.title for stop in ROOM_STOPS))


def tour_stop(number: int) -> Report:
    """The text of one of STOPS, counted from zero, with its chart or its table."""
    if number < len(CYCLE_STOPS):
        return _cycle_stop(number)
    stop = ROOM_STOPS[number - len(CYCLE_STOPS)]
    table = Table(
        name=f"tour-{number + 1}",
        title=stop.title,
        columns=[Axis(label=say("Name")), Axis(label=say("What it means"))],
        rows=[[part.label, part.tip] for part in stop.parts],
    )
    return Report(verdict=stop.text, items=[table])


def _moments(result: Result) -> list[tuple[float, str]]:
    """For each of CYCLE_STOPS, the hour that its picture shows, and its text. Every figure comes from the result."""
    dry, meet = result.figure("drying_time_h"), result.figure("plastic_meeting_time_h")
    ready, end = result.figure("coking_time_h"), result.figure("cycle_time_h")
    wall = result.curves["wall_coal_side_temperature_c"]
    charging = say(
        "Cold, wet coal falls against a wall at {wall:.0f °C} and chills its face to {chilled:.0f °C} "
        "within minutes. For the first hours the coal lives on the heat stored in the brick. That store is why "
        "an oven answers so slowly to the gas.",
        wall=wall[0],
        chilled=wall.min(),
    )
    drying = say(
        "Water boils at a front that creeps inward, with the plastic layer and the coke close behind. The coal "
        "beyond waits at {boiling:g °C}, so the axis tells you nothing until the charge is dry, after {dry:.1f h}. "
        "Wetter coal makes that wait longer.",
        boiling=100,
        dry=dry,
    )
    meeting = say(
        "After {meet:.1f h} the plastic layers from the two walls meet at the axis. Gas flow peaks, the coke "
        "shrinks away from the wall, and the centre begins to heat quickly.",
        meet=meet,
    )
    soaking = say(
        "The axis reaches {axis:.0f °C} after {ready:.1f h}. The rest of the "
        "cycle is soaking: the coke hardens and the wall refills its store. Soaking is also your only reserve "
        "against wet coal or weak gas.",
        axis=result.scenario.push_temperature_c,
        ready=ready,
    )
    pushing = say(
        "After {end:.0f h} the coke is pushed with its axis at {axis:.0f °C}. "
        "Pushed before it is ready, it is green: weak, and smoking. Left too long, it wastes fuel and "
        "overheats the wall.",
        end=end,
        axis=result.figure("axis_temperature_c"),
    )
    return [(0.25, charging), (dry / 2, drying), (meet, meeting), (ready, soaking), (end, pushing)]


@cache
def _cycle_stop(number: int) -> Report:
    """A stop in the cycle of the reference oven, with its cross-section at that moment."""
    result = simulate(Scenario())
    hour, text = _moments(result)[number]
    chart = CROSS_SECTION.chart(result)
    frames = chart.frames and chart.frames.but(start=hour / result.figure("cycle_time_h"))
    chart = chart.but(name=f"tour-{number + 1}", title=STOPS[number], frames=frames, wide=True)
    return Report(verdict=text, items=[chart])
