"""The opening of a debrief: what happened in this run, in sentences and two small tables."""

from cokesim.report import Axis, Cell, Table
from cokesim.training.debrief.responses import STEP_NAMES, Response, Sign
from cokesim.training.debrief.review import Onset, Review
from cokesim.training.debrief.score import FAULT_NAMES, costs
from cokesim.training.exercise.run import Action
from cokesim.wording import listing, render, say, say_n

MOST_TOLD = 3  # events; the table has them all


def _first_sign(sign: Sign | None, finished: bool) -> str:
    if sign is None:
        return say("The screen showed no sign of it.") if finished else say("The screen showed no sign of it yet.")
    if sign.quotes:
        return say("The first sign, at hour {hour}, was {quotation}", hour=sign.hour, quotation=sign.text)
    return say("The first sign, at hour {hour}, was {sign}.", hour=sign.hour, sign=sign.text)


def _no_answer(response: Response, finished: bool) -> str:
    remedies = listing([STEP_NAMES[step] for step in response.remedies], "or")
    if finished:
        return say("No fitting answer came: {remedies}.", remedies=remedies)
    return say("No fitting answer came yet: {remedies}.", remedies=remedies)


def _answer(response: Response, action: Action) -> str:
    """When the answer came."""
    hour, words, took_h = action.hour, action.in_words(), response.took_h
    if response.sign is None or hour < response.sign.hour:
        return say("The answer came ahead of any sign, at hour {hour} ({action}).", hour=hour, action=words)
    if not took_h:
        return say("The answer came at once, at hour {hour} ({action}).", hour=hour, action=words)
    return say(
        "The answer came {took:g h} after that sign, at hour {hour} ({action}).", took=took_h, hour=hour, action=words
    )


def _event_paragraph(response: Response, finished: bool) -> str:
    """What happened, how it first showed, and what the trainee did."""
    told: list[str] = [say("Hour {hour}: {event}.", hour=response.event.at_h, event=response.what)]
    if warning := response.warning:
        told.append(say("A message had come at hour {hour}: '{message}'", hour=warning.at_h, message=warning.message))
    told.append(_first_sign(response.sign, finished))
    if small := response.too_little:
        told.append(say("A move at hour {hour} was too small ({action}).", hour=small.hour, action=small.in_words()))
    told.append(_answer(response, response.action) if response.action else _no_answer(response, finished))
    return listing(told, " ")


def first_wrong(review: Review) -> Onset | None:
    """The earliest onset of a fault that cost points."""
    lost = costs(review.faults)
    costly = [onset for key, onset in review.onsets.items() if lost[key]]
    return min(costly, key=lambda onset: onset.hour, default=None)


def _losses_paragraph(review: Review) -> str:
    """When it first went wrong, and the points that each fault cost, the dearest first."""
    lost = {key: points for key, points in costs(review.faults).items() if points}
    if not lost:
        return say("Nothing went wrong that cost points.")
    if first := first_wrong(review):
        onset = say("It first went wrong by hour {hour}: {what}.", hour=first.hour, what=first.text)
    else:
        onset = say("The harm is left to the next shift.")
    dearest_first = sorted(lost, key=lambda key: -lost[key])
    losses = [say("{points:g} for {fault:lower}", points=lost[key], fault=FAULT_NAMES[key]) for key in dearest_first]
    total = say("Points lost, from 100 to {score:g}: {losses}.", score=review.score, losses=listing(losses))
    return listing([onset, total], " ")


def paragraphs(review: Review) -> list[str]:
    """What follows the debrief's headline: the points lost, and then each of the first few events."""
    found = [_losses_paragraph(review)]
    found += [_event_paragraph(response, review.run.finished) for response in review.responses[:MOST_TOLD]]
    if len(review.responses) > MOST_TOLD:
        found.append(say_n("The table has the {n} event.", "The table has all {n} events.", len(review.responses)))
    return found


def costs_table(review: Review) -> Table:
    lost = costs(review.faults)
    rows: list[list[Cell]] = []
    for key, points in lost.items():
        if not points:
            rows.append([FAULT_NAMES[key], points, None, ""])
        elif onset := review.onsets.get(key):
            rows.append([FAULT_NAMES[key], points, onset.hour, onset.text])
        else:
            rows.append([FAULT_NAMES[key], points, None, say("left to the next shift")])
    return Table(
        name="costs",
        title=say("What each fault cost"),
        reading=say("The points that are missing from 100, shared out by how often each fault halved the score."),
        columns=[
            Axis(label=say("Fault")),
            Axis(label=say("Points lost"), decimals=1),
            Axis(label=say("Since"), unit="h"),
            Axis(label=say("How")),
        ],
        rows=[*rows, [say("All"), sum(lost.values()), None, ""]],
    )


def responses_table(review: Review) -> Table:
    return Table(
        name="answers",
        title=say("Signs and answers"),
        reading=say("An answer is a move of the right kind, and at least half as large as the event calls for."),
        columns=[
            Axis(label=say("Event")),
            Axis(label=say("Began"), unit="h"),
            Axis(label=say("First sign")),
            Axis(label=say("Shown at"), unit="h"),
            Axis(label=say("Answer")),
            Axis(label=say("Answered after"), unit="h"),
        ],
        rows=[
            [
                response.what,
                response.event.at_h,
                response.sign.text if response.sign else say("none"),
                response.sign.hour if response.sign else None,
                response.action.in_words() if response.action else say("none"),
                response.took_h,
            ]
            for response in review.responses
        ],
    )


def summary(review: Review) -> dict[str, object]:
    """The run's figures for programs, as both a debrief and a class give them."""
    first = first_wrong(review)
    return {
        "trainee": review.run.trainee,
        "exercise": render(review.run.exercise.story.title),
        "seed": review.run.seed,
        "score": review.score,
        "hours": review.run.hour,
        "finished": review.run.finished,
        "retries": len(review.run.retries),
        **{key: fault.amount for key, fault in review.faults.items()},
        "points_lost": costs(review.faults),
        "first_wrong_h": first.hour if first else None,
        "events": [
            {
                "kind": response.event.kind,
                "at_h": response.event.at_h,
                "sign_h": response.sign.hour if response.sign else None,
                "answer_h": response.action.hour if response.action else None,
                "response_h": response.took_h,
            }
            for response in review.responses
        ],
    }
