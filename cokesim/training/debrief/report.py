"""After the run: what happened in it, the score, what was hidden, and the reference operator beside the trainee."""

from cokesim.report import Axis, Cell, Chart, Report, Table
from cokesim.report.units import verbatim
from cokesim.training.debrief import opening
from cokesim.training.debrief.charts import Played, charts
from cokesim.training.debrief.hand_over import HandOver, hand_over
from cokesim.training.debrief.responses import happened
from cokesim.training.debrief.review import Review
from cokesim.training.debrief.score import faults, handed_over, score
from cokesim.training.room.operators import reasons
from cokesim.training.room.panels import TIME
from cokesim.wording import say

REFERENCE = "Reference operator"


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
    items: list[Chart | Table] = [*told, _scores(runs, left), _hand_over(runs, left), *charts(runs), _timeline(runs)]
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
