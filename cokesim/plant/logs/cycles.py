"""A log of many cycles, drawn whole so that the user can pick one."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.charts.building import TEMPERATURE
from cokesim.plant.logs.probes import Log, Probe
from cokesim.report import Axis, Chart, Mark, Series
from cokesim.wording import say

MOST_POINTS = 6000  # of all thermocouples together


def _coldest_readings(celsius: Array, most: int) -> list[int]:
    """The place of the coldest reading in each of so many stretches, since that is the one just after a charging."""
    stretches = np.array_split(np.arange(len(celsius)), min(len(celsius), most))
    return [int(stretch[celsius[stretch].argmin()]) for stretch in stretches]


def whole_log_chart(log: Log) -> Chart:
    """Every thermocouple over the days of the log. Each point carries its time, which a click makes `charged_at`."""
    hours = log.times.hours
    order = np.argsort(hours, kind="stable")
    first = hours.min()

    def series(probe: Probe) -> Series:
        drawn = _coldest_readings(probe.celsius, MOST_POINTS // len(log.probes))
        rows = order[np.searchsorted(hours[order], probe.hours[drawn])]
        return Series(
            name=probe.label,
            colour=probe.colour,
            x=(probe.hours[drawn] - first) / 24,
            y=probe.celsius[drawn],
            cases=[f"charged_at={log.times.stamp(row)}" for row in rows],
        )

    return Chart(
        name="whole-log",
        title=say("The whole log"),
        reading=say("A long log is drawn by the coldest reading of each stretch."),
        hint=say("Click the point at which the oven was charged, where the charge turns cold, and compare again."),
        x=Axis(label=say("Days since {start}", start=log.times.stamp(order[0]))),
        y=TEMPERATURE,
        series=[series(probe) for probe in log.probes if len(probe.hours)],
        marks=[] if log.question else [Mark(label=say("Charged"), axis="x", value=-first / 24)],
        wide=True,
    )
