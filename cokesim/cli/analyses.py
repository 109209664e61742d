"""An analysis's command, from its declaration."""

from contextlib import ExitStack
from functools import wraps
from pathlib import Path
from typing import Any

import click

from cokesim.analysis import Analysis, NamedFile
from cokesim.catalogue import EXAMPLES
from cokesim.cli.options import Command, Decorator, changed, reads_tables, runs_anywhere, takes_scenario, takes_settings
from cokesim.cli.output import Output, gives_report, progress_bar
from cokesim.errors import InputError
from cokesim.files.scenarios import load_scenario, save_scenario
from cokesim.oven.modes import to_save
from cokesim.oven.result import simulate
from cokesim.scenario import REFERENCE, Scenario
from cokesim.studies.cases import command_executor
from cokesim.wording import listing, say

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods")


def _options(a: Analysis) -> list[Decorator]:
    """The command's arguments and options, in the order of its help."""
    found: list[Decorator] = [click.argument("file")] if "file" in a.needs else []
    if "scenario" in a.needs or (a.apply and a.file):
        found.append(takes_scenario)
    if a.file and a.file.several:
        found.append(click.argument("more_files", nargs=-1, metavar="[FILE]..."))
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


def _is_scenario(path: str) -> bool:
    """Whether an argument is the scenario rather than a further table. A scenario's file may have any name."""
    suffix = Path(path).suffix.lower()
    if suffix not in TABLE_SUFFIXES:
        return True
    try:
        load_scenario(path)
    except InputError:
        return False
    return True


def _tells_files_from_scenario(command: Command) -> Command:
    """Lets further files stand before or after the scenario, so that `cokesim survey *.xlsx oven.toml` works."""

    @wraps(command)
    def wrapper(scenario_file: str | None, more_files: tuple[str, ...], **others: Any) -> Any:
        paths = [scenario_file, *more_files] if scenario_file else []
        scenarios = [path for path in paths if _is_scenario(path)]
        if len(scenarios) > 1:
            raise InputError(
                say(
                    "Only one of {files} can be the scenario. The names of further tables must end in {endings}.",
                    files=listing(scenarios, "and"),
                    endings=listing(TABLE_SUFFIXES, "or"),
                )
            )
        tables = [path for path in paths if path not in scenarios]
        return command(scenario_file=scenarios[0] if scenarios else None, more_files=tables, **others)

    return wrapper


def _read_each(a: Analysis, given: dict[str, Any]) -> list[NamedFile]:
    """The tables of all the files that the command was given."""
    if not a.file or given["file"] is None:
        return []
    paths, files = [given["file"], *given.get("more_files", ())], []
    for path in paths:
        file = NamedFile(Path(path).name, path)
        with file.named_in_errors(len(paths) > 1):
            files.append(file._replace(table=given["read"](path, a.file.kind)))
    return files


def command_of(a: Analysis) -> click.Command:
    def command(settings: dict[str, Any], output: Output, scenario: Scenario = REFERENCE, **given: Any) -> int:
        files = _read_each(a, given)
        sheet = files[-1].table if files else None
        tables = files if len(files) > 1 else sheet
        after = changed(scenario, given.get("changes", ()))
        with ExitStack() as stack:
            if a.parallel:
                settings["executor"] = stack.enter_context(command_executor(given["scheduler"], given["workers"]))
            report = a.run(after, scenario, tables, progress=stack.enter_context(progress_bar()), **settings)
        if a.apply and given["save"]:
            save_scenario(to_save(simulate(scenario.replace(**a.apply.changes(report, scenario)))), given["save"])
        if sheet:
            items = [sheet.understood(), *report.items]
            report = report.but(items=items, main=report.main_item().name)
        output.give(report, scenario if "scenario" in a.needs else None)
        return 1 if report.summary.get("passed") is False else 0

    for decorate in reversed(_options(a)):
        command = decorate(command)
    if a.file and a.file.several:
        command = _tells_files_from_scenario(command)
    return click.command(a.name, help=a.question, short_help=a.title)(command)


@click.command()
@click.argument("kind", type=click.Choice(list(EXAMPLES)))
def example(kind: str) -> None:
    """Print a synthetic example of a kind of file."""
    click.echo(EXAMPLES[kind](), nl=False)
