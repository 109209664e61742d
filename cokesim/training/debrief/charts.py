"""The charts of a debrief: what was hidden from the control room, and what each operator did."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from cokesim.report import Axis, Chart, Mark, Series, Style
from cokesim.training.exercise.files import KINDS
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, faulty_oven
from cokesim.training.room.panels import TIME
from cokesim.training.room.view import look, true_analysis
from cokesim.wording import say

Played = tuple[Run, World]
COLOURS = ("axis", "flue")


def _lag(oven: int, run: Run, world: World) -> tuple[ArrayLike, ArrayLike]:
    return range(world.hour + 1), world.flues[:, oven - 1] - world.flues.mean(axis=1)


def charts(runs: dict[str, Played]) -> list[Chart]:
    run, world = next(iter(runs.values()))
    hours, ready = range(world.hour + 1), run.exercise.scenario.push_temperature_c
    time = TIME.but(range=(0, max(world.hour, 1)))
    begun = [event for event in run.exercise.events if event.at_h <= run.hour]
    starts = [Mark(label="", axis="x", value=event.at_h) for event in begun if event.kind != "message"]

    def both(curve: Callable[[Run, World], tuple[ArrayLike, ArrayLike]], style: Style = "line") -> list[Series]:
        curves = {name: curve(*played) for name, played in runs.items()}
        return [
            Series(name=name, x=x, y=y, colour=colour, style=style, verbatim=True)
            for (name, (x, y)), colour in zip(curves.items(), COLOURS, strict=False)
        ]

    def chart(name: str, title: str, reading: str, y: Axis, series: list[Series], *marks: Mark) -> Chart:
        return Chart(
            name=f"debrief-{name}", title=title, reading=reading, x=time, y=y, series=series, marks=[*starts, *marks]
        )

    flue = Axis(label=say("Flue temperature"), unit="°C")
    charts = [
        chart(
            "pushes",
            "True axis temperature of each push",
            "Dashed uprights are the events. See how much later the pushes show them.",
            Axis(label=say("Axis at the push"), unit="°C"),
            both(lambda _, w: (w.pushes["time_h"], w.pushes["axis_c"]), "points"),
            Mark(label=say("Green below"), axis="y", value=ready),
        ),
        chart(
            "gas",
            "Gas flow",
            "Each step is an action; zero is a pause.",
            Axis(label=say("Gas flow"), unit="% of the start"),
            both(lambda r, w: (hours, look(r, w).gas_pct), "steps"),
        ),
        chart(
            "flues",
            "True mean flue temperature",
            "Without the scatter of the readings. The walls follow the gas over hours.",
            flue,
            both(lambda _, w: (hours, w.flues.mean(axis=1))),
        ),
        chart(
            "cycle",
            "Cycle time",
            "As set. The ovens' ages at the push follow over one whole cycle.",
            Axis(label=say("Cycle time"), unit="h"),
            both(
                lambda r, w: (hours, np.array([r.controls(hour, w.first_cycle_h).cycle_h for hour in hours])), "steps"
            ),
        ),
    ]
    if not any(action.kind == "cycle" for each, _ in runs.values() for action in each.actions):
        charts.pop()
    reports = look(run, world).laboratory
    for kind, field in (("moisture", 1), ("density", 2), ("volatile_matter", 3), ("fuel", 4)):
        if any(event.kind == kind for event in begun):
            label, value = KINDS[kind]
            truth = Series(
                name=say("True"),
                x=hours,
                y=[true_analysis(run, hour)[field] for hour in hours],
                colour="neutral",
                style="steps",
            )
            known = Series(
                name=say("Laboratory, on arrival"),
                x=[r.sampled_h - reports[0].sampled_h for r in reports],
                y=[r[field] for r in reports],
                colour="charge",
                style="points",
            )
            charts.append(
                chart(
                    kind.replace("_", "-"),
                    label,
                    "What was so, and when you could know.",
                    Axis(label=label, unit=value.unit if value else ""),
                    [truth, known],
                )
            )
    for oven in dict.fromkeys(faulty_oven(run, event) for event in begun if event.kind == "wall"):
        lag = both(partial(_lag, oven))
        charts.append(
            chart(
                f"oven-{oven}",
                f"Oven {oven} against the mean",
                "The faulty wall, without scatter.",
                Axis(label=say("Flue, from the mean"), unit="K"),
                lag,
            )
        )
    return charts
