"""A log of many cycles, drawn whole so that the user can pick one."""

import numpy as np

from cokesim.oven.charts.building import TEMPERATURE
from cokesim.plant.logs.probes import PLACES, Log
from cokesim.report import Axis, Chart, Mark, Series
from cokesim.wording import say

MOST_POINTS = 6000  # of all thermocouples together


def whole_log_chart(log: Log) -> Chart:
    hours, series = log.times.hours, []
    order = np.argsort(hours, kind="stable")
    ordered, first = hours[order], hours.min()
    for probe in (probe for probe in log.probes if len(probe.hours)):
        # The coldest of each stretch is drawn, since that is the reading just after a charging.
        stretches = np.array_split(np.arange(len(probe.hours)), min(len(probe.hours), MOST_POINTS // len(log.probes)))
        drawn = [stretch[probe.celsius[stretch].argmin()] for stretch in stretches]
        rows = order[np.searchsorted(ordered, probe.hours[drawn])]
        series.append(
            Series(
                name=probe.name,
                verbatim=True,
                colour=PLACES[probe.place][1] if probe.place in PLACES else "",
                x=(probe.hours[drawn] - first) / 24,
                y=probe.celsius[drawn],
                cases=[f"charged_at={log.times.stamp(row)}" for row in rows],
            )
        )
    return Chart(
        name="whole-log",
        title=say("The whole log"),
        reading=say(
            "Click the point at which the oven was charged, where the charge turns cold, and compare again. "
            "A long log is drawn by the coldest reading of each stretch."
        ),
        x=Axis(label=f"Days since {log.times.stamp(order[0])}"),
        y=TEMPERATURE,
        series=series,
        marks=[] if log.question else [Mark(label=say("Charged"), axis="x", value=-first / 24)],
        wide=True,
    )
