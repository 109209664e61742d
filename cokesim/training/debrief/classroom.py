"""A class: many saved runs, replayed and set side by side."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import ExitStack
from statistics import median
from typing import NamedTuple

from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import cores
from cokesim.errors import InputError, quote
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.report.units import verbatim
from cokesim.training.debrief import opening
from cokesim.training.debrief.review import Review, review
from cokesim.training.debrief.score import NAMES, costs
from cokesim.training.exercise.files import KINDS
from cokesim.training.exercise.run import Run, parse_run
from cokesim.wording import say

MOST_RUNS = 100
SLOW_H = 4  # from the first sign to the answer
COSTLY = 10.0  # points
MOST_TOLD = 3  # common mistakes in the headline
File = tuple[str, Callable[[], bytes]]  # its name, and how to read it


class Member(NamedTuple):
    file: str
    label: str  # no two are alike
    seen: Review


class Class(NamedTuple):
    members: list[Member]
    unread: list[tuple[str, str]]  # files, with the cause


def _replayed(run: Run) -> Review | str:
    try:
        return review(run)
    except InputError as error:  # a battery that cannot run, or was driven out of the model's range
        return str(error)


def _labels(names: Sequence[tuple[str, str]]) -> list[str]:
    """From trainees and files. The file tells apart those who share a name or have none."""
    count = Counter(name.casefold() for name, _ in names)
    labels = [name if name and count[name.casefold()] == 1 else f"{name or 'No name'} ({file})" for name, file in names]
    return [
        f"{label} {labels[:i].count(label) + 1}" if labels.count(label) > 1 else label for i, label in enumerate(labels)
    ]


def replay_class(files: Sequence[File], progress: Progress = no_progress, executor: Executor | None = None) -> Class:
    """Without an executor, on threads, as studies are."""
    if not 0 < len(files) <= MOST_RUNS:
        raise InputError(f"There are {len(files)} files; allowed: 1 to {MOST_RUNS} saved runs.")
    runs, unread = [], []
    for name, read in files:
        file = name.encode(errors="replace").decode()  # an archive may leave names in another code page
        try:
            runs.append((file, parse_run(read())))
        except InputError as error:
            unread.append((file, str(error)))
    runs.sort(key=lambda each: (each[1].exercise.story.title, not each[1].trainee, each[1].trainee.casefold(), each[0]))
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        futures = [pool.submit(_replayed, run) for _, run in runs]
        for future in futures:
            stack.callback(future.cancel)  # so that cancelled work stops
        while waiting := wait(futures, 0.2).not_done:
            progress(1 - len(waiting) / len(futures))
    results = [(file, future.result()) for (file, _), future in zip(runs, futures, strict=True)]
    unread += [(file, result) for file, result in results if isinstance(result, str)]
    good = [(file, result) for file, result in results if isinstance(result, Review)]
    if not good:
        raise InputError("No saved run could be replayed. " + " ".join(_left_out(unread[:5])))
    labels = _labels([(seen.run.trainee, file) for file, seen in good])
    return Class([Member(file, label, seen) for (file, seen), label in zip(good, labels, strict=True)], unread)


def _left_out(unread: Iterable[tuple[str, str]]) -> list[str]:
    return [f"Left out {file!r}: {cause}" for file, cause in unread]


def mistakes(seen: Review) -> list[str]:
    """An event that gave no sign is nobody's mistake, and one that may still be answered in time is none yet."""
    found = []
    for answer in seen.answers:
        label = KINDS[answer.event.kind][0].lower()
        if answer.sign and not answer.action and (seen.run.finished or seen.run.hour - answer.sign.hour > SLOW_H):
            found.append(f"no answer ({label})")
        elif (answer.took_h or 0) > SLOW_H:
            found.append(f"slow answer ({label})")
    found += [NAMES[key].lower() for key, points in costs(seen.faults).items() if points >= COSTLY]
    return list(dict.fromkeys(found))


def _exercises(runs: Sequence[Run]) -> list[str]:
    """Their titles. A file carries its own exercise, so two of one title may differ, even in their scoring."""
    names = []
    for run in runs:
        title = run.exercise.story.title
        alike = list(dict.fromkeys(other.exercise for other in runs if other.exercise.story.title == title))
        names.append(f"{title} (variant {alike.index(run.exercise) + 1})" if len(alike) > 1 else title)
    return names


def _table(members: Sequence[Member], exercises: Sequence[str]) -> Table:
    rows: list[list[Cell]] = []
    for (_, label, seen), exercise in zip(members, exercises, strict=True):
        run, took = seen.run, [answer.took_h for answer in seen.answers]
        played = "to the end" if run.finished else f"{run.hour} of {run.exercise.story.hours} h"
        amounts = [round(fault.amount, 1) + 0 for fault in seen.faults.values()]
        slowest = max((hours for hours in took if hours is not None), default=None)
        answered = f"{len(took) - took.count(None)} of {len(took)}"
        rows.append(
            [label, exercise, run.seed, played, seen.score, *amounts, answered, slowest, "; ".join(mistakes(seen))]
        )
    return Table(
        name="class",
        title=say("The class"),
        reading=f"Every score is found by replaying the run. An answer is timed from the first sign on the screen, and "
        f"is slow beyond {SLOW_H} h. A fault is listed as a mistake from {COSTLY:g} points.",
        columns=[
            Axis(label=say("Trainee"), verbatim=True),
            Axis(label=say("Exercise"), verbatim=True),
            *(Axis(label=label) for label in ("Seed", "Played", "Score")),
            *(Axis(label=NAMES[key], unit=fault.unit) for key, fault in members[0].seen.faults.items()),
            Axis(label=say("Events answered")),
            Axis(label=say("Slowest answer"), unit="h"),
            Axis(label=say("Mistakes")),
        ],
        rows=rows,
    )


def _chart(members: Sequence[Member], exercises: Sequence[str]) -> Chart:
    groups = [name if each.seen.run.finished else "Unfinished" for each, name in zip(members, exercises, strict=True)]
    places = {group: [i for i, each in enumerate(groups) if each == group] for group in groups}
    return Chart(
        name="class-scores",
        title=say("Scores"),
        reading=say("One colour for each exercise. An unfinished run is scored as far as it went."),
        x=Axis(label=say("Score"), unit="of 100", range=(-2, 102)),
        y=Axis(label=say("Trainee"), categories=[member.label for member in reversed(members)], verbatim=True),
        series=[
            Series(
                name=group,
                x=[members[i].seen.score for i in found],
                y=[len(members) - 1 - i for i in found],  # from the top, as in the table
                style="points" if members[found[0]].seen.run.finished else "crosses",
                colour="" if members[found[0]].seen.run.finished else "before",
                verbatim=True,
            )
            for group, found in places.items()
        ],
        wide=True,
    )


def _findings(exercise: str, reviews: Sequence[Review], common: Counter[str]) -> str:
    scores, seeds = [seen.score for seen in reviews if seen.run.finished], {seen.run.seed for seen in reviews}
    text = f"{verbatim(exercise)}: {len(reviews)} run{'s' * (len(reviews) > 1)}"
    text += f" on {len(seeds)} different seeds" * (len(seeds) > 1)
    text += f", {len(reviews) - len(scores)} unfinished." if len(scores) < len(reviews) else "."
    if len(scores) > 1:
        text += (
            f" The finished ones score {min(scores):.0f} to {max(scores):.0f}, with a median of {median(scores):.0f}."
        )
    elif scores:
        text += f" The finished one scores {scores[0]:.0f}."
    told = [f"{mistake}, in {count} runs" for mistake, count in common.most_common(MOST_TOLD) if count > 1]
    return text + f" Common mistakes: {'; '.join(told)}." * bool(told)


def class_report(found: Class) -> Report:
    members = found.members
    runs = [member.seen.run for member in members]
    exercises = _exercises(runs)
    groups = {
        name: [member.seen for member, its in zip(members, exercises, strict=True) if its == name] for name in exercises
    }
    common = {name: Counter(each for seen in group for each in mistakes(seen)) for name, group in groups.items()}
    warnings = _left_out(found.unread)
    warnings += [
        f"{quote(member.file)} holds the same run as {quote(members[runs.index(run)].file)}; both are counted."
        for i, (member, run) in enumerate(zip(members, runs, strict=True))
        if runs.index(run) < i
    ]
    if exercises != [run.exercise.story.title for run in runs]:
        warnings.append("Variants share a title but differ in their battery, events, scoring or text.")
    return Report(
        verdict="\n".join(_findings(name, group, common[name]) for name, group in groups.items()),
        summary={
            "runs": [{**opening.summary(seen), "file": file, "mistakes": mistakes(seen)} for file, _, seen in members],
            "mistakes": [
                {"exercise": name, "mistake": mistake, "runs": count}
                for name, counts in common.items()
                for mistake, count in counts.most_common()
            ],
            "left_out": [{"file": file, "cause": cause} for file, cause in found.unread],
        },
        warnings=warnings,
        items=[_table(members, exercises), _chart(members, exercises)],
    )
