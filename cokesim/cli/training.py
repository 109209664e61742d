"""`cokesim exercise`."""

from pathlib import Path

import click

from cokesim.cli.output import Output, gives_report, progress_bar
from cokesim.errors import InputError
from cokesim.files.documents import MOST_BYTES
from cokesim.files.scenarios import load_scenario
from cokesim.files.text import read_bytes
from cokesim.report import Axis, Cell, Report, Table
from cokesim.training.debrief.report import debrief_of
from cokesim.training.debrief.review import review
from cokesim.training.exercise.files import parse_exercise, shipped, shipped_names, shipped_titles
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.room.operators import OPERATORS, operate, reference
from cokesim.wording import say


def _listing() -> Report:
    rows: list[list[Cell]] = [[name, title] for name, title in shipped_titles().items()]
    table = Table(
        name="exercises", title=say("Exercises"), columns=[Axis(label=say("Name")), Axis(label=say("Title"))], rows=rows
    )
    return Report(
        verdict=f"{len(rows)} exercises come with cokesim.", summary={"exercises": shipped_names()}, items=[table]
    )


@click.command()
@click.argument("name", required=False)
@click.option("--list", "listing", is_flag=True, help="Name the exercises that come with cokesim.")
@click.option(
    "--operator", type=click.Choice(list(OPERATORS)), default="reference", show_default=True, help="Who runs it."
)
@click.option("--seed", help="Instead of the exercise's own.")
@click.option("--scenario", metavar="FILE", help="Run it on this battery, with the events scaled to it.")
@click.option("--replay", metavar="FILE", help="Replay a run that was saved on the Training page.")
@gives_report
def exercise(
    name: str | None,
    listing: bool,
    operator: str,
    seed: str | None,
    scenario: str | None,
    replay: str | None,
    output: Output,
) -> None:
    """Play a training exercise and give its debrief. NAME is one of --list, or a TOML file."""
    if listing:
        return output.give(_listing())
    if replay and scenario:
        raise InputError(say("A saved run holds its own battery; give --replay or --scenario, not both."))
    with progress_bar() as progress:
        if replay:
            run = parse_run(read_bytes(replay, MOST_BYTES))
            who = run.trainee or "Trainee"
        elif name:
            is_file = name not in shipped_names() and (Path(name).suffix or Path(name).exists())
            chosen = parse_exercise(read_bytes(name, MOST_BYTES)) if is_file else shipped(name)
            run = start_run(on_battery(chosen, load_scenario(scenario)) if scenario else chosen, seed)
            who, run = f"Operator: {operator}", operate(run, OPERATORS[operator], progress)[0]
        else:
            raise InputError(
                f"Name an exercise ({', '.join(shipped_names())}) or a file, or give --list or --replay FILE."
            )
        seen = review(run, progress)
        beside = operate(run, reference, progress, run.hour) if replay or operator != "reference" else None
    return output.give(debrief_of(who, seen, beside))
