"""The decision that cost a trainee most, found by letting the reference operator take over at different hours."""

import math
from bisect import bisect_left
from contextlib import suppress
from typing import NamedTuple

from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.training.debrief.review import Review
from cokesim.training.debrief.score import score
from cokesim.training.exercise.run import TIMED, Action, Run, move_in_words
from cokesim.training.exercise.world import World, first_world, world_at
from cokesim.training.operator.playing import play_hour
from cokesim.training.operator.reference import advice, reference
from cokesim.training.room import readouts
from cokesim.training.room.view import SHIFT, View, look
from cokesim.wording import listing, say

WORTH_TELLING = 3.0  # points below the reference operator
HARM_BEGINS = 0.1  # the share of a stretch's lost points by which it has begun
MOST_TOLD = 4  # actions, notices or pieces of advice
SAME_SETTING = 0.02  # the share by which a setting may differ from the reference operator's


class Decision(NamedTuple):
    """Moves that were made at one hour, or none, and the hours through which that went on costing points."""

    hour: int
    until: int
    score_before: float  # if the reference operator takes over at `hour`
    score_after: float  # and at `until`
    screen: View  # before the trainee acted
    actions: list[Action]
    next_moves: list[Action]  # of the reference operator, in the hours after it took over


class _Takeovers:
    """The scores of a run if the reference operator plays it from some hour on."""

    def __init__(self, review: Review, reference_score: float, progress: Progress) -> None:
        self.run, self.progress = review.run, progress
        self.scores = {0: reference_score, self.run.hour: review.score}
        self.worlds = {0: first_world(self.run)}

    def world(self, hour: int) -> World:
        known = self.worlds[max(each for each in self.worlds if each <= hour)]
        return self.worlds.setdefault(hour, world_at(self.run.until(hour), known))

    def screen(self, hour: int) -> View:
        return look(self.run.until(hour), self.world(hour))

    def score(self, hour: int) -> float:
        if hour not in self.scores:
            self.progress(len(self.scores) / (len(self.scores) + 4))
            self.scores[hour] = self._played_from(hour)
        return self.scores[hour]

    def next_moves(self, hour: int) -> list[Action]:
        """What the reference operator does in the shift after the hour in which it takes over."""
        taken, world = self.run.until(hour), self.world(hour)
        with suppress(InputError):  # the battery is beyond saving
            while taken.hour < min(hour + SHIFT + 1, self.run.hour):
                taken, world = play_hour(taken, world, reference)
        return [action for action in taken.actions if action.hour > hour and action.kind != "set"]

    def _played_from(self, hour: int) -> float:
        taken, world = self.run.until(hour), self.world(hour)
        try:
            while taken.hour < self.run.hour:
                taken, world = play_hour(taken, world, reference)
            return score(taken, world)
        except InputError:  # the battery is beyond saving
            return 0.0


def _hours_of_moves(run: Run) -> list[int]:
    return sorted({0, run.hour, *(action.hour for action in run.actions)})


def _costliest_stretch(takeovers: _Takeovers) -> tuple[int, int]:
    """From one of the trainee's moves to the next. They are halved again and again, keeping the half that lost more."""
    hours = _hours_of_moves(takeovers.run)
    while len(hours) > 2:
        middle = len(hours) // 2
        first, between, last = (takeovers.score(hours[index]) for index in (0, middle, -1))
        hours = hours[: middle + 1] if first - between >= between - last else hours[middle:]
    return hours[0], hours[1]


def _calls_for_a_move(view: View) -> bool:
    return any(kind != "set" for (kind, _, _), _ in advice(view))  # a set value moves no gas


def _is_advised(action: Action, view: View) -> bool:
    """Whether the reference operator would have made this move too. Any length of a stop, pause or hold will do."""
    for kind, value, place in reference(view):
        if (kind, place) != (action.kind, action.place):
            continue
        if kind in TIMED:
            return bool(value) == bool(action.value)
        return math.isclose(value, action.value, rel_tol=SAME_SETTING)
    return False


def _mends_the_hour_before(takeovers: _Takeovers, hour: int) -> bool:
    """Whether the reference operator would now change a control that the trainee set otherwise an hour ago."""
    to_change = {(kind, place) for kind, _, place in reference(takeovers.screen(hour))}
    just_set = [a for a in takeovers.run.actions if a.hour == hour - 1 and (a.kind, a.place) in to_change]
    return any(not _is_advised(action, takeovers.screen(hour - 1)) for action in just_set)


def _first_chance(takeovers: _Takeovers, start: int, end: int) -> int:
    """The hour from which the reference operator kept wanting to act, until this stretch began to lose points.

    It lies in an earlier stretch only if that lost points too, and never before a message, which asks for a new answer.
    """
    still_good = takeovers.score(start) - HARM_BEGINS * (takeovers.score(start) - takeovers.score(end))
    hour = start + bisect_left(range(start + 1, end), True, key=lambda each: takeovers.score(each) < still_good)
    moves = _hours_of_moves(takeovers.run)
    while hour and _calls_for_a_move(takeovers.screen(hour - 1)):
        if hour in moves and takeovers.score(moves[moves.index(hour) - 1]) - takeovers.score(hour) < WORTH_TELLING:
            break
        if any(message.hour == hour for message in takeovers.screen(hour).messages):
            break
        hour -= 1
    return hour


def costliest_decision(review: Review, reference_score: float, progress: Progress = no_progress) -> Decision | None:
    """None if the trainee did about as well as the reference operator."""
    if reference_score - review.score < WORTH_TELLING or not review.run.hour:
        return None
    takeovers = _Takeovers(review, reference_score, progress)
    start, end = _costliest_stretch(takeovers)
    hour = _first_chance(takeovers, start, end)
    if _mends_the_hour_before(takeovers, hour):
        hour -= 1
    actions = [action for action in review.run.actions if action.hour == hour]
    before, after = takeovers.score(hour), takeovers.score(end)
    return Decision(hour, end, before, after, takeovers.screen(hour), actions, takeovers.next_moves(hour))


def _on_screen(view: View) -> str:
    flues = say(
        "The flues read {mean:.0f °C}, for a set value of {wanted:.0f °C}.",
        mean=view.flue_c,
        wanted=view.set_values[-1],
    )
    notices = [notice.text for notice in readouts.notices(view)[:MOST_TOLD]]
    return listing([flues, *(notices or [say("There was no alarm or message.")])], " ")


def _next_time(decision: Decision) -> str:
    """What to do at that hour, and what follows: a stop needs its end, and a first step of the gas its second."""
    now = [say("{action}. {reason}", action=move_in_words(*move), reason=why) for move, why in advice(decision.screen)]
    found = now[:MOST_TOLD] or [say("Leave the battery as it is.")]
    for action in decision.next_moves[:MOST_TOLD]:
        found.append(say("Then at hour {hour}: {action}.", hour=action.hour, action=action.in_words()))
    return listing(found, " ")


def _what_was_done(decision: Decision) -> str:
    """The decision in a sentence. It blames no move that the reference operator would have made too."""
    hour = decision.hour
    if not decision.actions:
        return say("The decision that cost most was not to act at hour {hour}.", hour=hour)
    own = [action for action in decision.actions if not _is_advised(action, decision.screen)]
    actions = listing([action.in_words() for action in (own or decision.actions)[:MOST_TOLD]], ";")
    if own:
        return say("The decision that cost most came at hour {hour} ({actions}).", hour=hour, actions=actions)
    return say(
        "The decision that cost most was to do no more after a right move at hour {hour} ({actions}).",
        hour=hour,
        actions=actions,
    )


def told(decision: Decision) -> list[str]:
    """What the trainee did and what it cost, what the screen showed, and what to do next time."""
    cost = say(
        "Taking over then, the reference operator scores {before:.0f}; at hour {until}, only {after:.0f}.",
        until=decision.until,
        before=decision.score_before,
        after=decision.score_after,
    )
    return [
        listing([_what_was_done(decision), cost], " "),
        say("On the screen then: {screen}", screen=_on_screen(decision.screen)),
        say("Next time: {advice}", advice=_next_time(decision)),
    ]
