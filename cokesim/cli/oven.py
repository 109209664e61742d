"""`cokesim run` and `cokesim share-walls`."""

from pathlib import Path

import click

from cokesim.cli.options import describe, takes_scenario
from cokesim.cli.output import Output, gives_report, takes_language
from cokesim.disk import write_file
from cokesim.files.scenarios import changes_from, save_scenario
from cokesim.oven.charts.tables import run_report, workbook
from cokesim.oven.modes import to_save
from cokesim.oven.result import simulate
from cokesim.oven.sharing import share_walls
from cokesim.scenario import Scenario
from cokesim.wording import Display, listing, render, say


class ListingInputs(click.Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Inputs"):
            formatter.write_dl([(name, describe(Scenario.inputs()[name], value)) for name, value in Scenario()])


@click.command(cls=ListingInputs)
@takes_scenario
@gives_report
def run(scenario: Scenario, output: Output) -> None:
    """Simulate one oven in its periodic state."""
    result = simulate(scenario)
    output.give(run_report(result), scenario)
    if output.out and output.form == "xlsx":  # a workbook, which should say what it shows
        write_file(output.out, workbook(result, display=output.display))
    elif output.out and output.form == "folder":
        save_scenario(to_save(result), output.out / "scenario.toml")
        write_file(output.out / "results.xlsx", workbook(result, display=output.display))


@click.command("share-walls")
@takes_scenario
@click.option("--save", type=click.Path(path_type=Path), required=True, help="Write the new scenario to this file.")
@takes_language
def share(scenario: Scenario, save: Path, language: str) -> None:
    """Give a battery shared heating walls, and keep its fit."""
    shared = share_walls(scenario)
    save_scenario(to_save(simulate(shared)), save)
    if changes := changes_from(shared, scenario):
        told = say("Changed: {changes}.", changes=listing(changes, ";"))
    else:
        told = say("It has shared walls already.")
    click.echo(render(told, Display(language=language)))
