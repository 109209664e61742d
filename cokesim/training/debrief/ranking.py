"""Which runs of a class can be ranked with each other, and their ranks."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from cokesim.errors import InputError
from cokesim.training.debrief.review import Review
from cokesim.training.exercise.files import Exercise, shipped, shipped_titles
from cokesim.training.exercise.own_battery import on_battery
from cokesim.wording import say, say_n


class Standing(NamedTuple):
    """A run's rank among those of its exercise, or why it has none."""

    rank: int | None
    cause: str = ""  # for programs: unfinished, retried or edited
    words: str = ""


def _seedless(exercise: Exercise) -> Exercise:
    """The exercise as it is compared. An instructor's link or file writes their seed into it, and that is no edit."""
    return exercise.with_seed(0)


def _is_shipped(exercise: Exercise, name: str) -> bool:
    """Whether this is the shipped exercise, as it comes or on some battery."""
    if exercise == _seedless(shipped(name)):
        return True
    with suppress(InputError):
        return exercise == _seedless(on_battery(shipped(name), exercise.scenario))
    return False


def _original(variants: Sequence[Exercise], given: Sequence[Exercise]) -> Exercise | None:
    """Of the runs' exercises with one title, the one that the class was set. None if that cannot be told.

    It is the instructor's if that is given, and otherwise the one that most runs have. Under the title of a shipped
    exercise, only that one counts, but for runs from before today's rules.
    """
    title = variants[0].story.title
    if own := [exercise for exercise in given if exercise.story.title == title]:
        return _seedless(own[0])
    counts = Counter(variants)
    for name in (name for name, shipped_title in shipped_titles().items() if shipped_title == title):
        genuine = {each: count for each, count in counts.items() if _is_shipped(each, name)}
        as_shipped = _seedless(shipped(name))
        if counts[as_shipped] and counts[as_shipped] == max(genuine.values()):
            return as_shipped
        counts = Counter(genuine or {each: count for each, count in counts.items() if each.old_rules})
    commonest = counts.most_common(2)
    if not commonest or (len(commonest) == 2 and commonest[0][1] == commonest[1][1]):
        return None
    return commonest[0][0]


def _unranked(review: Review, original: Exercise | None) -> Standing | None:
    run = review.run
    if _seedless(run.exercise) != original:
        return Standing(None, "edited", say("edited exercise"))
    if not run.finished:
        return Standing(
            None, "unfinished", say("unfinished: {hour} of {hours:g h}", hour=run.hour, hours=run.exercise.story.hours)
        )
    if run.retries:
        words = say_n(
            "{score:.0f} after {n} retry", "{score:.0f} after {n} retries", len(run.retries), score=review.score
        )
        return Standing(None, "retried", words)
    return None


def standings(reviews: Sequence[Review], given: Sequence[Exercise] = ()) -> list[Standing]:
    """Each run's standing. `given` are the exercises that the instructor handed out, if known."""
    by_title: dict[str, list[Exercise]] = {}
    for review in reviews:
        by_title.setdefault(review.run.exercise.story.title, []).append(_seedless(review.run.exercise))
    originals = {title: _original(variants, given) for title, variants in by_title.items()}
    left_out = [_unranked(review, originals[review.run.exercise.story.title]) for review in reviews]
    ranked = [review for review, standing in zip(reviews, left_out, strict=True) if not standing]

    def rank(review: Review) -> int:
        title = review.run.exercise.story.title  # the ranked runs of one title have one exercise
        return 1 + sum(other.run.exercise.story.title == title and other.score > review.score for other in ranked)

    return [standing or Standing(rank(review)) for review, standing in zip(reviews, left_out, strict=True)]
