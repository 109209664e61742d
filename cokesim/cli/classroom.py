"""`cokesim class`."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path

import click

from cokesim.base.progress import Progress
from cokesim.cli.options import takes_workers
from cokesim.cli.output import Output, gives_report, progress_bar
from cokesim.disk import write_folder
from cokesim.files.documents import MOST_BYTES
from cokesim.files.text import read_bytes
from cokesim.report.paper import as_html
from cokesim.studies.cases import command_executor
from cokesim.training.debrief.classroom import Member, class_report, replay_class
from cokesim.training.debrief.report import debrief_of
from cokesim.training.exercise.run import Run
from cokesim.training.operator.playing import operate
from cokesim.training.operator.reference import reference
from cokesim.wording import Display, render, say


def _files(names: Sequence[str]) -> Iterator[Path]:
    """The files that are named, and the .json files in the folders that are named."""
    for path in map(Path, names):
        if path.is_dir():
            yield from sorted(each for each in path.iterdir() if each.suffix.lower() == ".json")
        else:
            yield path


def _write_debriefs(members: Sequence[Member], folder: Path, display: Display, progress: Progress) -> None:
    """Writes a sheet for each run. They are numbered as the table's rows, so that no two share a file."""
    reference_run = cache(lambda exercise, seed, hour: operate(Run(exercise, seed), reference, hours=hour))
    sheets = {}
    for number, member in enumerate(members, 1):
        run = member.review.run
        beside = reference_run(run.exercise, run.seed, run.hour)
        report = debrief_of(run.trainee or say("Trainee"), member.review, beside)
        sheet = as_html(report, say("Debrief: {trainee}", trainee=member.label), {}, display)
        sheets[f"{number:02}-{run.file_name('.html')}"] = sheet
        progress(number / len(members))
    write_folder(folder, sheets)


@click.command("class")
@click.argument("runs", metavar="RUN...", nargs=-1, required=True)
@click.option(
    "--debriefs", type=click.Path(path_type=Path), help="A folder for each run's debrief, as a sheet to print."
)
@takes_workers
@gives_report
def classroom(runs: tuple[str, ...], debriefs: Path | None, workers: int | None, output: Output) -> None:
    """Replay the saved training runs of a class, and compare them. RUN is a file, or a folder of .json files.

    If you set an exercise of your own, name its .toml file too: runs on any other version of it are not ranked.
    """
    paths = list({path.resolve(): path for path in _files(runs)}.values())  # each file once
    names_differ = len({path.name for path in paths}) == len(paths)
    files = [(path.name if names_differ else str(path), partial(read_bytes, path, MOST_BYTES)) for path in paths]
    with command_executor(workers=workers) as executor, progress_bar() as progress:
        found = replay_class(files, progress, executor)
    output.give(class_report(found))
    if debriefs:
        with progress_bar() as progress:
            _write_debriefs(found.members, debriefs, output.display, progress)
    elif not output.as_json:
        hint = say("For one debrief: cokesim exercise --replay FILE. For all: add --debriefs FOLDER.")
        click.echo("\n" + render(hint, output.display))
