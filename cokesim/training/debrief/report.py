"""After the run: what happened in it, the score, what was hidden, and the reference operator beside the trainee."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from cokesim.report import Axis, Cell, Chart, Mark, Report, Series, Style, Table
from cokesim.report.units import verbatim
from cokesim.training.debrief import opening
from cokesim.training.debrief.hand_over import HandOver, hand_over
from cokesim.training.debrief.responses import happened
from cokesim.training.debrief.review import Review
from cokesim.training.debrief.score import faults, handed_over, score
from cokesim.training.exercise.files import KINDS
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, faulty_oven
from cokesim.training.room.operators import reasons
from cokesim.training.room.panels import TIME
from cokesim.training.room.view import look, true_analysis
from cokesim.wording import say

Played = tuple[Run, World]
REFERENCE = "Reference operator"
COLOURS = ("axis", "flue")


def _timeline(runs: dict[str, Played]) -> Table:
    run = next(iter(runs.values()))[0]
    events = [
        (event.at_h, ("Announced: " if event.message else "Hidden: ") + happened(run, event))
        for event in run.exercise.events
        if event.at_h <= run.hour
    ]
    columns = [events, *([(action.hour, str(action)) for action in each.actions] for each, _ in runs.values())]
    if REFERENCE in runs:
        why = reasons(runs[REFERENCE][0])
        columns[-1] = [(hour, f"{text}. {reason}") for (hour, text), reason in zip(columns[-1], why, strict=True)]
    hours = sorted({hour for column in columns for hour, _ in column})
    rows: list[list[Cell]] = [
        [hour, *(" ".join(text.rstrip(".") + "." for at, text in column if at == hour) for column in columns)]
        for hour in hours
    ]
    return Table(
        name="timeline",
        title=say("Timeline"),
        columns=[
            TIME,
            Axis(label=say("What happened"), verbatim=True),
            *(Axis(label=verbatim(name)) for name in runs),
        ],
        rows=rows,
    )


def _column(name: str) -> Axis:
    return Axis(label=name, per_row="value", verbatim=True)


def _scores(runs: dict[str, Played], left: dict[str, HandOver]) -> Table:
    found = [list(faults(*runs[name], left[name]).values()) for name in runs]
    rows: list[list[Cell]] = [
        [same[0].label, *(value for fault in same for value in (round(fault.amount, 1), round(fault.factor, 2)))]
        for same in zip(*found, strict=True)
    ]
    lesson = " ".join(next(iter(runs.values()))[0].exercise.story.lesson.split())
    return Table(
        name="score",
        title=say("Score"),
        reading=f"The score is 100 times the four factors. {verbatim(lesson)}".strip(),
        columns=[
            Axis(label=say("Measure")),
            *(axis for name in runs for axis in (_column(name), Axis(label=f"{name}: factor", verbatim=True))),
        ],
        rows=[*rows, ["Score", *(value for name in runs for value in (score(*runs[name], left[name]), None))]],
        units=[*(fault.unit for fault in found[0]), "of 100"],
    )


def _hand_over(runs: dict[str, Played], left: dict[str, HandOver]) -> Table:
    found = [list(handed_over(*runs[name], left[name]).values()) for name in runs]
    return Table(
        name="hand-over",
        title=say("Hand-over"),
        reading=say(
            "What you leave counts, and is part of the score above: the reference operator pushes the charges "
            "left in the ovens, and heat missing since the start is added to your fuel (a surplus is taken off)."
        ),
        columns=[Axis(label=say("Left to the next shift")), *map(_column, runs)],
        rows=[[same[0][0], *(round(amount, 1) for _, _, amount in same)] for same in zip(*found, strict=True)],
        units=[unit for _, unit, _ in found[0]],
    )


def _lag(oven: int, run: Run, world: World) -> tuple[ArrayLike, ArrayLike]:
    return range(world.hour + 1), world.flues[:, oven - 1] - world.flues.mean(axis=1)


def _charts(runs: dict[str, Played]) -> list[Chart]:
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


def debrief_of(name: str, seen: Review, reference: Played | None) -> Report:
    """`reference` is the reference operator's run to the same hour, unless that is what was played."""
    run, world = seen.run, seen.world
    name += " (trainee)" * (name == REFERENCE)
    runs, left = {name: (run, world)}, {name: seen.left}
    summary = {**opening.summary(seen), "pushes": len(world.pushes)}
    summary |= {f"hand_over_{key}": amount for key, (_, _, amount) in handed_over(run, world, seen.left).items()}
    verdict = f"{verbatim(run.trainee)}, " * bool(run.trainee)
    verdict += f"{verbatim(run.exercise.story.title)}: {seen.score:.0f} of 100"
    if reference:
        runs[REFERENCE], left[REFERENCE] = reference, hand_over(*reference)
        summary["reference_score"] = score(*reference, left[REFERENCE])
        verdict += f". The reference operator scores {summary['reference_score']:.0f}"
    verdict += "." if run.finished else f", after {run.hour} of {run.exercise.story.hours} h."
    told = [*([opening.answers_table(seen)] if seen.answers else []), opening.costs_table(seen)]
    items: list[Chart | Table] = [*told, _scores(runs, left), _hand_over(runs, left), *_charts(runs), _timeline(runs)]
    whose = f"-{run.file_name('')}" * bool(run.trainee)  # an item's name is that of its files
    if run.trainee:
        items[: len(told)] = [_signed(table, run.trainee) for table in told]
    return Report(
        verdict="\n".join([verdict, *opening.sentences(seen)]),
        summary=summary,
        items=[item.but(name=item.name + whose) for item in items],
        main="score" + whose,
    )


def _signed(table: Table, trainee: str) -> Table:
    """The other tables have the name above their columns."""
    columns = [Axis(label=say("Trainee"), verbatim=True), *table.columns]
    return table.but(columns=columns, rows=[[trainee, *row] for row in table.rows])
