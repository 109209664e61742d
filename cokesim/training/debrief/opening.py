"""The head of a debrief: what happened in this run, in sentences and two small tables."""

from cokesim.report import Axis, Cell, Table
from cokesim.training.debrief.responses import Answer
from cokesim.training.debrief.review import Review
from cokesim.training.debrief.score import NAMES, costs
from cokesim.wording import say

MOST_TOLD = 3  # events; the table has them all


def _either(moves: tuple[str, ...]) -> str:
    return " or ".join(filter(None, [", ".join(moves[:-1]), moves[-1]]))


def _told(answer: Answer, finished: bool) -> str:
    sign, action, yet = answer.sign, answer.action, "" if finished else " yet"
    seen = f"The first sign, at hour {sign.hour}, was {sign.text}" if sign else f"The screen showed no sign of it{yet}"
    seen += "" if seen.endswith((".”", ".'", '."')) else "."
    if warning := answer.warning:
        seen = f"A message had come at hour {warning.at_h}: {warning.message!r} {seen}"
    if action is None:
        done = f"No fitting answer came{yet}: {_either(answer.fitting)}" if answer.fitting else f"No action came{yet}"
    else:
        when = f"{answer.took_h} h after that sign" if answer.took_h else "at once"
        when = when if sign and action.hour >= sign.hour else "ahead of any sign"
        done = f"The {'answer' if answer.fitting else 'first action'} came {when}, at hour {action.hour} ({action})"
    return f"Hour {answer.event.at_h}: {answer.what}. {seen} {done}."


def first_wrong(seen: Review) -> tuple[int, str] | None:
    """Of the faults that cost points."""
    lost = costs(seen.faults)
    return min((onset for key, onset in seen.onsets.items() if lost[key]), default=None)


def sentences(seen: Review) -> list[str]:
    lost = sorted(((points, NAMES[key].lower()) for key, points in costs(seen.faults).items() if points), reverse=True)
    if not lost:
        wrong = "Nothing went wrong that cost points."
    else:
        first = first_wrong(seen)
        wrong = (
            f"It first went wrong by hour {first[0]}: {first[1]}." if first else "The harm is left to the next shift."
        )
        wrong += (
            f" Points lost, from 100 to {seen.score:g}: {', '.join(f'{points:g} for {name}' for points, name in lost)}."
        )
    told = [_told(answer, seen.run.finished) for answer in seen.answers[:MOST_TOLD]]
    more = [f"The table has all {len(seen.answers)} events."] * (len(seen.answers) > MOST_TOLD)
    return [wrong, *told, *more]


def costs_table(seen: Review) -> Table:
    lost = costs(seen.faults)
    rows: list[list[Cell]] = []
    for key, points in lost.items():
        hour, text = seen.onsets.get(key, (None, "left to the next shift")) if points else (None, "")
        rows.append([NAMES[key], points, hour, text])
    return Table(
        name="costs",
        title=say("What each fault cost"),
        reading=say("The points that are missing from 100, shared out by how often each fault halved the score."),
        columns=[
            Axis(label=say("Fault")),
            Axis(label=say("Points lost")),
            Axis(label=say("Since"), unit="h"),
            Axis(label=say("How")),
        ],
        rows=[*rows, ["All", round(sum(lost.values()), 1), None, ""]],
    )


def answers_table(seen: Review) -> Table:
    return Table(
        name="answers",
        title=say("Signs and answers"),
        reading=say("The answer is the first action of a kind that fits the event; it may still have been too little."),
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
                answer.what,
                answer.event.at_h,
                answer.sign.text if answer.sign else "none",
                answer.sign.hour if answer.sign else None,
                str(answer.action or "none"),
                answer.took_h,
            ]
            for answer in seen.answers
        ],
    )


def summary(seen: Review) -> dict[str, object]:
    first = first_wrong(seen)
    return {
        "trainee": seen.run.trainee,
        "exercise": seen.run.exercise.story.title,
        "seed": seen.run.seed,
        "score": seen.score,
        "hours": seen.run.hour,
        "finished": seen.run.finished,
        **{key: fault.amount for key, fault in seen.faults.items()},
        "points_lost": costs(seen.faults),
        "first_wrong_h": first[0] if first else None,
        "events": [
            {
                "kind": answer.event.kind,
                "at_h": answer.event.at_h,
                "sign_h": answer.sign.hour if answer.sign else None,
                "answer_h": answer.action.hour if answer.action else None,
                "response_h": answer.took_h,
            }
            for answer in seen.answers
        ],
    }
