"""The pushing schedule by the clock, with a list for each shift."""

import re
from dataclasses import dataclass
from itertools import groupby
from typing import Annotated, NamedTuple, Self

from pydantic import model_validator

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.inputs import Number, Settings, Text
from cokesim.report import Axis
from cokesim.report.paper import Handout
from cokesim.wording import listing, say, say_n

DAY = 24 * 60  # minutes
SHIFT_HOURS = (4, 6, 8, 12, 24)  # each fills a day
SHIFTS = say("Shifts")
_TYPED_TIME = re.compile(r"(\d{1,2}?)(?:[:.,h]?([0-5]\d))? ?(h|am|pm)?", re.ASCII)


def clock_time(minutes: int) -> str:
    """What a clock shows so long after a midnight."""
    hour, minute = divmod(minutes % DAY, 60)
    return f"{hour:02}:{minute:02}"


def _minutes(time: str) -> int:
    hour, minute = time.split(":")
    return 60 * int(hour) + int(minute)


@dataclass(frozen=True, eq=False)
class Clock(Text):
    """A time of day, as people type it.

    >>> [Clock("").parse(typed) for typed in (6, "6.30", "0630", "6:30 pm")]
    ['06:00', '06:30', '06:30', '18:30']
    """

    def allowed(self) -> str:
        return say("a time of day like 6:00, 06.30, 14 or 2:30 pm")

    def parse(self, value: object) -> str:
        # A fraction is refused: 6.25 may be meant as hours, or as 6:25.
        typed = _TYPED_TIME.fullmatch(str(value).strip().lower()) if isinstance(value, str | int) else None
        if typed is None:
            raise ValueError
        hour, minute, half_of_day = int(typed[1]), int(typed[2] or 0), typed[3]
        if half_of_day in ("am", "pm"):
            if not 1 <= hour <= 12:
                raise ValueError
            hour = hour % 12 + (12 if half_of_day == "pm" else 0)
        if 60 * hour + minute > DAY:
            raise ValueError
        return clock_time(60 * hour + minute)


class Timetable(Settings):
    """When the pushing begins, and how the day is divided into shifts."""

    LASTING = True
    FOLDED = (SHIFTS,)

    # fmt: off
    first_push_at: Annotated[str, Clock(say("First push at"), help=say("The clock time of oven 1's push."))] = "06:00"
    days: Annotated[int, Number(
        say("Days to list"), "", 1, 7, whole=True, group=SHIFTS,
        help=say("The schedule goes on until every oven is pushed."))] = 1
    first_shift_at: Annotated[str, Clock(say("First shift begins at"), group=SHIFTS)] = "06:00"
    shift_h: Annotated[int, Number(say("Length of a shift"), "h", 4, 24, whole=True, group=SHIFTS)] = 8
    # fmt: on

    @model_validator(mode="after")
    def _shifts_fill_a_day(self) -> Self:
        if self.shift_h not in SHIFT_HOURS:
            raise InputError(
                say(
                    "{input} is {given:g h}; allowed: {lengths} hours, so that the shifts fill a day.",
                    input=self.named("shift_h"),
                    given=self.shift_h,
                    lengths=listing([str(hours) for hours in SHIFT_HOURS], "or"),
                )
            )
        return self


class PlannedPush(NamedTuple):
    """One line of the schedule. All count from 1, and a day begins with its first shift."""

    day: int
    shift: int
    time: str
    oven: int


def planned_pushes(pushed_at: Array, cycle_time_h: float, timetable: Timetable) -> list[PlannedPush]:
    """The pushes in their order, as one round follows another. `pushed_at` has each oven's hour in the first round."""
    # Minutes count from the start of the first day's first shift.
    day_begins = _minutes(timetable.first_shift_at)
    first = (_minutes(timetable.first_push_at) - day_begins) % DAY
    shift = 60 * timetable.shift_h
    last_needed = max(timetable.days * DAY - 1, first + round(60 * float(pushed_at.max())))
    end = (last_needed // shift + 1) * shift
    in_order = sorted((hour, oven) for oven, hour in enumerate(pushed_at.tolist(), 1))

    pushes: list[PlannedPush] = []
    rounds_done = 0
    while True:
        for hour, oven in in_order:
            minute = first + round(60 * (rounds_done * cycle_time_h + hour))
            if minute >= end:
                return pushes
            day, in_day = divmod(minute, DAY)
            pushes.append(PlannedPush(day + 1, in_day // shift + 1, clock_time(day_begins + minute), oven))
        rounds_done += 1


def shift_tables(pushes: list[PlannedPush], timetable: Timetable, cycle_h: float, order: str) -> list[Handout]:
    """A table for each shift that has a push."""
    columns = [
        Axis(label=say("Day"), decimals=0),
        Axis(label=say("Shift"), decimals=0),
        Axis(label=say("Push at")),
        Axis(label=say("Oven"), decimals=0),
    ]
    length = 60 * timetable.shift_h
    tables = []
    for (day, shift), in_shift in groupby(pushes, key=lambda push: (push.day, push.shift)):
        own = list(in_shift)
        begins = _minutes(timetable.first_shift_at) + (shift - 1) * length
        title = say(
            "Day {day}, shift {shift}: {begins} to {ends}",
            day=day,
            shift=shift,
            begins=clock_time(begins),
            ends=clock_time(begins + length),
        )
        tables.append(
            Handout(
                name=f"battery-shift-{day}-{shift}",
                title=title,
                reading=say_n(
                    "{n} push, on a cycle of {cycle:.4g h} in the order {order}.",
                    "{n} pushes, on a cycle of {cycle:.4g h} in the order {order}.",
                    len(own),
                    cycle=cycle_h,
                    order=order,
                ),
                columns=columns,
                rows=[list(push) for push in own],
            )
        )
    return tables
