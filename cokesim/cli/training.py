"""`cokesim exercise`."""

from pathlib import Path

import click

from cokesim.cli.output import Output, gives_report, progress_bar
from cokesim.disk import write_file
from cokesim.errors import InputError
from cokesim.files.documents import MOST_BYTES
from cokesim.files.scenarios import load_scenario
from cokesim.files.text import read_bytes
from cokesim.report import Axis, Cell, Report, Table
from cokesim.training.debrief.report import debrief_of
from cokesim.training.debrief.review import review
from cokesim.training.exercise.files import Exercise, parse_exercise, shipped, shipped_names, shipped_titles
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.operator.playing import OPERATORS, operate
from cokesim.training.operator.reference import reference
from cokesim.wording import listing, say, say_n


def _shipped_report() -> Report:
    rows: list[list[Cell]] = [[name, title] for name, title in shipped_titles().items()]
    columns = [Axis(label=say("Name")), Axis(label=say("Title"))]
    return Report(
        verdict=say_n("{n} exercise comes with cokesim.", "{n} exercises come with cokesim.", len(rows)),
        summary={"exercises": shipped_names()},
        items=[Table(name="exercises", title=say("Exercises"), columns=columns, rows=rows)],
    )


def _chosen(name: str, scenario_file: str | None) -> Exercise:
    """The shipped exercise or the file of this name, on the scenario's battery if one is given."""
    is_file = name not in shipped_names() and (Path(name).suffix or Path(name).exists())
    chosen = parse_exercise(read_bytes(name, MOST_BYTES)) if is_file else shipped(name)
    return on_battery(chosen, load_scenario(scenario_file)) if scenario_file else chosen


@click.command()
@click.argument("name", required=False)
@click.option("--list", "list_them", is_flag=True, help="Name the exercises that come with cokesim.")
@click.option(
    "--operator", type=click.Choice(list(OPERATORS)), default="reference", show_default=True, help="Who runs it."
)
@click.option("--seed", help="Instead of the exercise's own.")
@click.option("--scenario", metavar="FILE", help="Run it on this battery, with the events scaled to it.")
@click.option("--replay", metavar="FILE", help="Replay a run that was saved on the Training page.")
@click.option(
    "--save", type=click.Path(path_type=Path), help="Write the exercise as TOML, for a class, and play nothing."
)
@gives_report
def exercise(
    name: str | None,
    list_them: bool,
    operator: str,
    seed: str | None,
    scenario: str | None,
    replay: str | None,
    save: Path | None,
    output: Output,
) -> None:
    """Play a training exercise and give its debrief. NAME is one of --list, or a TOML file."""
    if list_them:
        return output.give(_shipped_report())
    if replay and scenario:
        raise InputError(say("A saved run holds its own battery; give --replay or --scenario, not both."))
    if save and name:
        write_file(save, _chosen(name, scenario).with_seed(seed).text())
        return output.give(Report(verdict=say("The exercise is saved."), summary={"file": str(save)}))
    with progress_bar() as progress:
        if replay:
            run = parse_run(read_bytes(replay, MOST_BYTES))
            who = run.trainee or say("Trainee")
        elif name:
            run, _ = operate(start_run(_chosen(name, scenario), seed), OPERATORS[operator], progress)
            who = say("Operator: {operator}", operator=operator)
        else:
            names = listing(shipped_names())
            raise InputError(say("Name an exercise ({names}) or a file, or give --list or --replay FILE.", names=names))
        reviewed = review(run, progress)
        beside = operate(run, reference, progress, run.hour) if replay or operator != "reference" else None
        report = debrief_of(who, reviewed, beside, progress)
    return output.give(report)
