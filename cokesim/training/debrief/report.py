"""After the run: what happened in it, the score, what was hidden, and the reference operator beside the trainee."""

from collections.abc import Sequence

from cokesim.base.progress import Progress, no_progress
from cokesim.report import Axis, Cell, Chart, Report, Table
from cokesim.training.debrief import decision, opening
from cokesim.training.debrief.charts import Player, begun_events, charts
from cokesim.training.debrief.hand_over import hand_over
from cokesim.training.debrief.responses import happened
from cokesim.training.debrief.review import Review
from cokesim.training.debrief.score import FAULT_DECIMALS, OF_100, faults, handed_over, score, score_of
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World
from cokesim.training.operator.playing import reasons
from cokesim.training.room.panels import TIME
from cokesim.wording import listing, say, say_n

REFERENCE_OPERATOR = say("Reference operator")
Entries = list[tuple[int, str]]  # one column of the timeline: hours and sentences


def _event_entries(run: Run) -> Entries:
    entries: Entries = []
    for event in begun_events(run):
        if event.kind == "message":
            if event.message:
                entries.append((event.at_h, say("Announced: {message}", message=event.message)))
        elif event.message:
            entries.append((event.at_h, say("Announced: {event}.", event=happened(event))))
        else:
            entries.append((event.at_h, say("Hidden: {event}.", event=happened(event))))
    return entries


def _timeline(players: Sequence[Player]) -> Table:
    """The events and each player's actions side by side, with the reference operator's reasons."""
    trainee, *references = (player.run for player in players)
    columns = [_event_entries(trainee)]
    columns.append([(action.hour, say("{action}.", action=action.in_words())) for action in trainee.actions])
    for run in references:
        explained = zip(run.actions, reasons(run), strict=True)
        columns.append([(a.hour, say("{action}. {reason}", action=a.in_words(), reason=why)) for a, why in explained])

    def cell(entries: Entries, hour: int) -> str:
        return listing([text for at, text in entries if at == hour], " ")

    hours = sorted({hour for entries in columns for hour, _ in entries})
    return Table(
        name="timeline",
        title=say("Timeline"),
        columns=[TIME, Axis(label=say("What happened")), *(Axis(label=player.name) for player in players)],
        rows=[[hour, *(cell(entries, hour) for entries in columns)] for hour in hours],
    )


def _scores(players: Sequence[Player]) -> Table:
    """A row for each fault and one for the score. Each player has a column of amounts and one of factors."""
    by_player = [faults(player.run, player.world, player.left) for player in players]
    own = by_player[0]
    columns = [Axis(label=say("Measure"))]
    rows: list[list[Cell]] = [[fault.label] for fault in own.values()]
    last_row: list[Cell] = [say("Score")]
    for player, found in zip(players, by_player, strict=True):
        columns.append(Axis(label=player.name, per_row="value"))
        columns.append(Axis(label=say("{name}: factor", name=player.name), decimals=2))
        for row, fault in zip(rows, found.values(), strict=True):
            row.extend([fault.amount, fault.factor])
        last_row += [score_of(found), None]
    return Table(
        name="score",
        title=say("Score"),
        reading=listing([say("The score is 100 times the factors."), players[0].run.exercise.story.lesson], " "),
        columns=columns,
        rows=[*rows, last_row],
        units=[*(fault.unit for fault in own.values()), OF_100],
        decimals=[*(FAULT_DECIMALS[key] for key in own), 1],
    )


def _hand_over(players: Sequence[Player]) -> Table:
    by_player = [handed_over(player.run, player.world, player.left) for player in players]
    own = by_player[0]
    return Table(
        name="hand-over",
        title=say("Hand-over"),
        reading=say(
            "What you leave counts, and is part of the score above: the reference operator pushes the charges "
            "left in the ovens, and heat missing since the start is added to your fuel (a surplus is taken off)."
        ),
        columns=[
            Axis(label=say("Left to the next shift")),
            *(Axis(label=player.name, per_row="value") for player in players),
        ],
        rows=[[own[key].label, *(found[key].amount for found in by_player)] for key in own],
        units=[inherited.unit for inherited in own.values()],
        decimals=[FAULT_DECIMALS[key] for key in own],
    )


def _signed(table: Table, trainee: str) -> Table:
    """The table with the trainee's name in a first column, so that its file says whose it is."""
    columns = [Axis(label=say("Trainee")), *table.columns]
    return table.but(columns=columns, rows=[[trainee, *row] for row in table.rows])


def _headline(review: Review, reference_score: float | None) -> str:
    run, story = review.run, review.run.exercise.story
    whose = listing([run.trainee, story.title])
    hours = {"hour": run.hour, "hours": story.hours}
    if reference_score is None:
        if run.finished:
            return say("{run}: {score:.0f} of 100.", run=whose, score=review.score)
        return say("{run}: {score:.0f} of 100, after {hour} of {hours:g h}.", run=whose, score=review.score, **hours)
    own = say("{run}: {score:.0f} of 100.", run=whose, score=review.score)
    if run.finished:
        beside = say("The reference operator scores {score:.0f}.", score=reference_score)
    else:
        beside = say(
            "The reference operator scores {score:.0f}, after {hour} of {hours:g h}.", score=reference_score, **hours
        )
    return listing([own, beside], " ")


def debrief_of(
    name: str, review: Review, reference: tuple[Run, World] | None, progress: Progress = no_progress
) -> Report:
    """The debrief of a reviewed run, whose columns and curves carry this name.

    `reference` is the reference operator's run to the same hour, or None if that is the run under review.
    """
    run, world = review.run, review.world
    if name == REFERENCE_OPERATOR:  # a trainee may type any name, but two columns must not share one
        name = say("{name} (trainee)", name=name)
    players = [Player(name, run, world, review.left)]
    summary = {**opening.summary(review), "pushes": len(world.pushes)}
    for key, inherited in handed_over(run, world, review.left).items():
        summary[f"hand_over_{key}"] = inherited.amount
    reference_score, costliest = None, None
    if reference:
        left = hand_over(*reference)
        players.append(Player(REFERENCE_OPERATOR, *reference, left))
        reference_score = score(*reference, left)
        costliest = decision.costliest_decision(review, reference_score, progress)
        summary |= {"reference_score": reference_score, "costliest_hour": costliest and costliest.hour}
    told = [_headline(review, reference_score)]
    if run.retries:
        hours = listing([retry.to_h for retry in run.retries], "and")
        told.append(
            say_n("Tried again from hour {hours}.", "Tried again from hours {hours}.", len(run.retries), hours=hours)
        )
    if costliest:
        told += decision.told(costliest)

    first_tables = [opening.costs_table(review)]
    if review.responses:
        first_tables.insert(0, opening.responses_table(review))
    name_ending = ""
    if run.trainee:
        first_tables = [_signed(table, run.trainee) for table in first_tables]  # the others name them in a heading
        name_ending = "-" + run.file_name("")  # an item's name is that of its files
    items: list[Chart | Table] = [
        *first_tables,
        _scores(players),
        _hand_over(players),
        *charts(players),
        _timeline(players),
    ]
    return Report(
        verdict=listing([*told, *opening.paragraphs(review)], "\n"),
        summary=summary,
        warnings=run.exercise.notes(),
        items=[item.but(name=item.name + name_ending) for item in items],
        main="score" + name_ending,
    )
