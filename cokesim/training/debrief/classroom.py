"""A class: many saved runs, replayed and set side by side."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import ExitStack
from statistics import median
from typing import NamedTuple

from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import cores
from cokesim.errors import InputError, quote
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.training.debrief import opening
from cokesim.training.debrief.ranking import Standing, standings
from cokesim.training.debrief.review import Review, review
from cokesim.training.debrief.score import FAULT_DECIMALS, FAULT_NAMES, OF_100, costs
from cokesim.training.exercise.events import EVENT_LABELS
from cokesim.training.exercise.files import Exercise, parse_exercise
from cokesim.training.exercise.run import Run, parse_run
from cokesim.wording import listing, render, say, say_n

MOST_RUNS = 100
SLOW_H = 4  # an answer that comes later after the first sign is a mistake
COSTLY = 10.0  # points; a fault that costs so many is a mistake
MOST_TOLD = 3  # common mistakes in the headline
MOST_CAUSES = 5  # in the error for a class without one good file
File = tuple[str, Callable[[], bytes]]  # its name, and how to read it


class Member(NamedTuple):
    file: str
    label: str  # no two are alike
    review: Review
    standing: Standing

    @property
    def title(self) -> str:
        return self.review.run.exercise.story.title


class LeftOut(NamedTuple):
    """A file that could not be read or replayed."""

    file: str
    cause: str

    def in_words(self) -> str:
        return say("Left out {file}: {cause}", file=repr(self.file), cause=self.cause)


class Class(NamedTuple):
    members: list[Member]
    left_out: list[LeftOut]


def _labels(trainees: Sequence[str], files: Sequence[str]) -> list[str]:
    """A different label for each run: the trainee's name, with the file and a number where they are needed."""
    namesakes = Counter(trainee.casefold() for trainee in trainees)
    labels: list[str] = []
    for trainee, file in zip(trainees, files, strict=True):
        if not trainee:
            labels.append(say("No name ({file})", file=file))
        elif namesakes[trainee.casefold()] > 1:
            labels.append(say("{trainee} ({file})", trainee=trainee, file=file))
        else:
            labels.append(trainee)
    return [
        say("{label} {number}", label=label, number=labels[: i + 1].count(label)) if labels.count(label) > 1 else label
        for i, label in enumerate(labels)
    ]


def _place_in_class(file_and_run: tuple[str, Run]) -> tuple[str, bool, str, str]:
    """A key that sorts by exercise, then by name with the nameless last, and then by file."""
    file, run = file_and_run
    return run.exercise.story.title, not run.trainee, run.trainee.casefold(), file


def replay_class(
    files: Sequence[File],
    progress: Progress = no_progress,
    executor: Executor | None = None,
    given: Sequence[Exercise] = (),
) -> Class:
    """The review of every file that can be read and replayed. Without an executor, the work is done on threads.

    A .toml file among them is an exercise that the class was set, like those that are `given`.
    """
    if not 0 < len(files) <= MOST_RUNS:
        raise InputError(
            say_n(
                "There is {n} file; allowed: 1 to {most} saved runs.",
                "There are {n} files; allowed: 1 to {most} saved runs.",
                len(files),
                most=MOST_RUNS,
            )
        )
    runs, left_out, exercises = [], [], []
    for name, read in files:
        file = name.encode(errors="replace").decode()  # an archive may leave names in another code page
        try:
            if file.lower().endswith(".toml"):
                exercises.append(parse_exercise(read()))
            else:
                runs.append((file, parse_run(read())))
        except InputError as error:
            left_out.append(LeftOut(file, error.message))
    runs.sort(key=_place_in_class)

    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        futures = [pool.submit(review, run) for _, run in runs]
        for future in futures:
            stack.callback(future.cancel)  # so that cancelled work stops
        while waiting := wait(futures, 0.2).not_done:
            progress(1 - len(waiting) / len(futures))

    good_files, reviews = [], []
    for (file, _), future in zip(runs, futures, strict=True):
        try:
            reviews.append(future.result())
            good_files.append(file)
        except InputError as error:  # a battery that cannot run, or was driven out of the model's range
            left_out.append(LeftOut(file, error.message))
    if not reviews:
        causes = [each.in_words() for each in left_out[:MOST_CAUSES]]
        raise InputError(listing([say("No saved run could be replayed."), *causes], " "))
    labels = _labels([each.run.trainee for each in reviews], good_files)
    return Class(list(map(Member, good_files, labels, reviews, standings(reviews, [*exercises, *given]))), left_out)


def mistakes(reviewed: Review) -> list[str]:
    """The run's missing and slow answers, and its costly faults.

    An event that gave no sign is nobody's mistake, and one that may still be answered in time is none yet.
    """
    found: list[str] = []
    run = reviewed.run
    for response in reviewed.responses:
        label = EVENT_LABELS[response.event.kind]
        overdue = response.sign and (run.finished or run.hour - response.sign.hour > SLOW_H)
        if overdue and not response.action:
            found.append(say("no answer ({event:lower})", event=label))
        elif (response.took_h or 0) > SLOW_H:
            found.append(say("slow answer ({event:lower})", event=label))
    for key, points in costs(reviewed.faults).items():
        if points >= COSTLY:
            found.append(say("{fault:lower}", fault=FAULT_NAMES[key]))
    return list(dict.fromkeys(found))


def _row(member: Member) -> list[Cell]:
    reviewed, run, standing = member.review, member.review.run, member.standing
    answered_after = [response.took_h for response in reviewed.responses if response.took_h is not None]
    return [
        member.label,
        run.exercise.story.title,
        run.seed,
        standing.rank,
        reviewed.score if standing.rank else None,
        standing.words,
        *(fault.amount for fault in reviewed.faults.values()),
        say("{answered} of {events}", answered=len(answered_after), events=len(reviewed.responses)),
        max(answered_after, default=None),
        listing(mistakes(reviewed), ";"),
    ]


def _table(members: Sequence[Member]) -> Table:
    faults = members[0].review.faults
    return Table(
        name="class",
        title=say("The class"),
        reading=say(
            "Every score is found by replaying the run. An answer is timed from the first sign on the screen, and "
            "is slow beyond {slow:g h}. A fault is listed as a mistake from {costly:g} points.",
            slow=SLOW_H,
            costly=COSTLY,
        ),
        columns=[
            Axis(label=say("Trainee")),
            Axis(label=say("Exercise")),
            Axis(label=say("Seed")),
            Axis(label=say("Rank")),
            Axis(label=say("Score"), decimals=1),
            Axis(label=say("Not ranked")),
            *(Axis(label=FAULT_NAMES[key], unit=faults[key].unit, decimals=FAULT_DECIMALS[key]) for key in faults),
            Axis(label=say("Events answered")),
            Axis(label=say("Slowest answer"), unit="h"),
            Axis(label=say("Mistakes")),
        ],
        rows=list(map(_row, members)),
    )


def _chart(ranked: Sequence[Member]) -> Chart:
    series = []
    for title in dict.fromkeys(member.title for member in ranked):
        places = [place for place, member in enumerate(ranked) if member.title == title]
        heights = [len(ranked) - 1 - place for place in places]  # from the top, as in the table
        series.append(Series(name=title, x=[ranked[place].review.score for place in places], y=heights, style="points"))
    return Chart(
        name="class-scores",
        title=say("Scores"),
        reading=say("The runs that are ranked, with one colour for each exercise."),
        x=Axis(label=say("Score"), unit=OF_100, range=(-2, 102)),
        y=Axis(label=say("Trainee"), categories=[member.label for member in reversed(ranked)]),
        series=series,
        wide=True,
    )


def _count_mistakes(reviews: Sequence[Review]) -> list[tuple[str, int]]:
    """Each mistake with the number of runs that have it, the commonest first."""
    return Counter(mistake for reviewed in reviews for mistake in mistakes(reviewed)).most_common()


def _findings(exercise: str, members: Sequence[Member]) -> str:
    """The headline for one exercise: its runs, their scores, and their common mistakes."""
    reviews = [member.review for member in members]
    scores = [member.review.score for member in members if member.standing.rank]
    runs = say_n("{n} run", "{n} runs", len(reviews))
    if (seeds := len({reviewed.run.seed for reviewed in reviews})) > 1:
        runs = say_n("{runs} on {n} seed", "{runs} on {n} different seeds", seeds, runs=runs)
    if unranked := len(reviews) - len(scores):
        told = [say("{exercise}: {runs}, {count} not ranked.", exercise=exercise, runs=runs, count=unranked)]
    else:
        told = [say("{exercise}: {runs}.", exercise=exercise, runs=runs)]

    if len(scores) > 1:
        spread = {"low": min(scores), "high": max(scores), "median": median(scores)}
        told.append(say("The ranked ones score {low:.0f} to {high:.0f}, with a median of {median:.0f}.", **spread))
    elif scores:
        told.append(say("The ranked one scores {score:.0f}.", score=scores[0]))

    common = [
        say_n("{mistake}, in {n} run", "{mistake}, in {n} runs", count, mistake=mistake)
        for mistake, count in _count_mistakes(reviews)[:MOST_TOLD]
        if count > 1
    ]
    if common:
        told.append(say("Common mistakes: {mistakes}.", mistakes=listing(common, ";")))
    return listing(told, " ")


def _warnings(found: Class) -> list[str]:
    warnings = [each.in_words() for each in found.left_out]
    runs = [member.review.run for member in found.members]
    for member in found.members:
        first = found.members[runs.index(member.review.run)]
        if first is not member:
            files = {"file": quote(member.file), "other": quote(first.file)}
            warnings.append(say("{file} holds the same run as {other}; both are counted.", **files))
    if any(member.standing.cause == "edited" for member in found.members):
        warnings.append(
            say(
                "A run counts as edited if its battery, events, scoring or texts differ from what the class was set. "
                "If you set an exercise of your own, add its TOML file to the runs."
            )
        )
    return warnings


def _run_summary(member: Member) -> dict[str, object]:
    its_mistakes = [render(mistake) for mistake in mistakes(member.review)]
    return {
        **opening.summary(member.review),
        "file": member.file,
        "mistakes": its_mistakes,
        "rank": member.standing.rank,
        "not_ranked": member.standing.cause or None,
    }


def class_report(found: Class) -> Report:
    """A headline for each exercise, and a table and a chart of all the runs."""
    members = found.members
    by_exercise: dict[str, list[Member]] = {}
    for member in members:
        by_exercise.setdefault(member.title, []).append(member)
    items: list[Chart | Table] = [_table(members)]
    if ranked := [member for member in members if member.standing.rank]:
        items.append(_chart(ranked))
    return Report(
        verdict=listing([_findings(title, its_members) for title, its_members in by_exercise.items()], "\n"),
        summary={
            "runs": [_run_summary(member) for member in members],
            "mistakes": [
                {"exercise": render(title), "mistake": render(mistake), "runs": count}
                for title, its_members in by_exercise.items()
                for mistake, count in _count_mistakes([member.review for member in its_members])
            ],
            "left_out": [{"file": file, "cause": render(cause)} for file, cause in found.left_out],
        },
        warnings=_warnings(found),
        items=items,
    )
