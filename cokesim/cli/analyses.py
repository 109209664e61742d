"""An analysis's command, from its declaration."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from cokesim.analysis import Analysis
from cokesim.catalogue import EXAMPLES
from cokesim.cli.options import Decorator, changed, reads_tables, runs_anywhere, takes_scenario, takes_settings
from cokesim.cli.output import Output, gives_report, progress_bar
from cokesim.files.scenarios import save_scenario
from cokesim.oven.modes import to_save
from cokesim.oven.result import simulate
from cokesim.scenario import REFERENCE, Scenario
from cokesim.studies.cases import command_executor


def _options(a: Analysis) -> list[Decorator]:
    """The command's arguments and options, in the order of its help."""
    found: list[Decorator] = [click.argument("file")] if "file" in a.needs else []
    if "scenario" in a.needs or (a.apply and a.file):
        found.append(takes_scenario)
    if "baseline" in a.needs:
        text = "An input's new value."
        found.append(click.option("--change", "changes", multiple=True, metavar="NAME=VALUE", help=text))
    if a.file and "file" not in a.needs:
        found.append(click.option(f"--{a.file.name}", "file", metavar="FILE", help=f"Use {a.file.noun}."))
    found.append(takes_settings(*a.settings, own_inputs=a.own_inputs))
    if a.apply:
        text = f"Write the scenario, with {a.apply.what} applied, to this file."
        found.append(click.option("--save", type=click.Path(path_type=Path), help=text))
    if a.file:
        found.append(reads_tables)
    if a.parallel:
        found.append(runs_anywhere)
    return [*found, gives_report]


def command_of(a: Analysis) -> click.Command:
    def command(settings: dict[str, Any], output: Output, scenario: Scenario = REFERENCE, **given: Any) -> int:
        sheet = given["read"](given["file"], a.file.kind) if a.file else None
        after = changed(scenario, given.get("changes", ()))
        with ExitStack() as stack:
            if a.parallel:
                settings["executor"] = stack.enter_context(command_executor(given["scheduler"], given["workers"]))
            report = a.run(after, scenario, sheet, progress=stack.enter_context(progress_bar()), **settings)
        if a.apply and given["save"]:
            save_scenario(to_save(simulate(scenario.replace(**a.apply.changes(report, scenario)))), given["save"])
        if sheet:
            items = [sheet.understood(), *report.items]
            report = report.but(items=items, main=report.main_item().name)
        output.give(report, scenario if "scenario" in a.needs else None)
        return 1 if report.summary.get("passed") is False else 0

    for decorate in reversed(_options(a)):
        command = decorate(command)
    return click.command(a.name, help=a.question, short_help=a.title)(command)


@click.command()
@click.argument("kind", type=click.Choice(list(EXAMPLES)))
def example(kind: str) -> None:
    """Print a synthetic example of a kind of file."""
    click.echo(EXAMPLES[kind](), nl=False)
