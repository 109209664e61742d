"""How a command gives its report."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

from cokesim.base.progress import Progress
from cokesim.catalogue import ANALYSES
from cokesim.cli.options import UNREAD, Command
from cokesim.disk import note_output, write_file
from cokesim.errors import InputError
from cokesim.files.scenarios import caption
from cokesim.inputs import Choice
from cokesim.oven.modes import in_effect
from cokesim.oven.result import simulate
from cokesim.report import Report, Table, for_display
from cokesim.report.export import write_report
from cokesim.report.markup import shown_rows
from cokesim.report.paper import as_html, standard_state
from cokesim.report.tabulate import as_table
from cokesim.report.workbook import xlsx_bytes
from cokesim.report.writer import csv_bytes
from cokesim.scenario import Scenario
from cokesim.version import __version__
from cokesim.wording import Display, render, say, say_n
from cokesim.wording.languages import ENGLISH, languages, width
from cokesim.wording.units import SYSTEMS, TEMPERATURE_UNITS

MOST_ROWS_SHOWN, DIGITS = 150, 5
UNITS = Choice(say("Units"), {name: name for name in SYSTEMS})
UNIT = Choice(say("Temperature unit"), TEMPERATURE_UNITS)
LANGUAGE = Choice(say("Language"), {code: code for code in languages()})
TITLES = {  # of each command's sheet to print
    **{analysis.name: analysis.title for analysis in ANALYSES},
    "run": say("Oven"),
    "exercise": say("Training"),
    "class": say("The class"),
}


def _echo(text: str) -> None:
    """A name from a file must not steer the terminal."""
    click.echo("".join(character if character.isprintable() else " " for character in text))


def _print_table(table: Table) -> None:
    first_rows = table.but(rows=table.rows[:MOST_ROWS_SHOWN], units=table.units[:MOST_ROWS_SHOWN])
    rows = [[cell.text for cell in row] for row in shown_rows(first_rows, DIGITS)]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    click.echo()
    _echo(table.title)
    if table.reading:
        _echo(table.reading)
    for row in rows:
        _echo("  ".join(text + " " * (room - width(text)) for text, room in zip(row, widths, strict=True)).rstrip())
    if (more := len(table.rows) - MOST_ROWS_SHOWN) > 0:
        cut = say_n(
            "… and {n} more row; --out FOLDER writes all.", "… and {n} more rows; --out FOLDER writes all.", more
        )
        _echo(table.words(cut))


def _footer(scenario: Scenario | None) -> str:
    with suppress(InputError):  # a sweep may start from an oven that cannot run
        if scenario:
            return caption(in_effect(simulate(scenario)))
    return f"cokesim {__version__}"


@dataclass(frozen=True)
class Output:
    as_json: bool
    out: Path | None
    display: Display
    semicolon: bool
    footer: bool

    @property
    def form(self) -> str:
        """What --out names: csv, xlsx, html or a folder."""
        suffix = self.out.suffix.lower() if self.out else ""
        return suffix[1:] if suffix in (".csv", ".xlsx", ".html") else "folder"

    def _write(self, report: Report, out: Path, footer: str, paper: Callable[[], str] | None) -> list[str]:
        """Writes what --out asks for, and gives any warnings about it."""
        out.parent.mkdir(parents=True, exist_ok=True)
        if self.form == "csv":
            write_file(out, csv_bytes(as_table(for_display(report.main_item(), self.display)), self.semicolon))
        elif self.form == "xlsx":
            write_file(out, xlsx_bytes([for_display(item, self.display) for item in report.items]))
        elif self.form == "html" and paper:
            write_file(out, paper())
        elif self.form == "html":
            title = TITLES.get(click.get_current_context().info_name or "", "cokesim")
            write_file(out, as_html(report, title, {say("What this shows"): footer}, self.display))
        else:
            return write_report(report, out, footer if self.footer else "", self.display, self.semicolon)
        return []

    def give(self, report: Report, scenario: Scenario | None = None, paper: Callable[[], str] | None = None) -> None:
        """Prints the report, and writes what --out asks for. `paper` gives the HTML file, if not the usual one."""
        report = report.warning_first(click.get_current_context().meta.get(UNREAD, []))
        if self.out and report.items:
            report = report.warning_first(self._write(report, self.out, _footer(scenario), paper))
        if self.as_json:
            document = {"verdict": report.verdict, "summary": report.summary, "warnings": report.warnings}
            click.echo(json.dumps({**document, "version": __version__}, indent=2, allow_nan=False))
            return
        for line in render(report.finding, self.display).split("\n"):
            _echo(line)
        for note in report.notes:
            _echo(render(say("Warning: {warning}", warning=note), self.display))
        for item in report.items:
            if isinstance(item, Table):
                _print_table(for_display(item, self.display))
        if self.display.system == "us":
            _echo(render(standard_state(self.display), self.display))


@dataclass
class Asked:
    """What `main` must know of a command's options to word an error, whenever that is raised."""

    language: str = ENGLISH
    as_json: bool = False

    def worded(self, text: str) -> str:
        return render(text, Display(language=ENGLISH if self.as_json else self.language))


def _note(context: click.Context, option: click.Parameter, value: Any) -> Any:
    if option.name == "language":
        value = LANGUAGE.check("--language", value)
    setattr(context.ensure_object(Asked), str(option.name), value)
    return value


takes_language = click.option(
    "--language",
    default=ENGLISH,
    metavar="|".join(LANGUAGE.options),
    callback=_note,
    help="Of what is printed or written, but not of --json or stored files.",
)


def _display(system: str, temperature: str | None, language: str) -> Display:
    display = Display.of(UNITS.check("--units", system), language=language)
    return display if temperature is None else display._replace(temperature=UNIT.check("--unit", temperature))


def gives_report(command: Command) -> Command:
    """Gives the command an `output`."""

    @click.option(
        "--json", "as_json", is_flag=True, callback=_note, help="Print one JSON object, in English and metric units."
    )
    @click.option(
        "--out",
        type=click.Path(path_type=Path),
        help="A folder for every chart and table, as CSV and PNG; FILE.xlsx for all in one workbook; "
        "FILE.html for a sheet to print; or FILE.csv for the main table alone.",
    )
    @click.option(
        "--units",
        default="metric",
        metavar="|".join(UNITS.options),
        help="For what is printed or written. A number that you give may name its own unit, like '49.5 ft'.",
    )
    @click.option("--unit", metavar="C|K|F", help="Of temperatures alone; F with US units. [default: C]")
    @takes_language
    @click.option("--semicolon", is_flag=True, help="CSV with semicolons and decimal commas.")
    @click.option("--no-footer", is_flag=True, help="PNG files without the line that names the case.")
    @wraps(command)
    def wrapper(
        as_json: bool,
        out: Path | None,
        units: str,
        unit: str | None,
        language: str,
        semicolon: bool,
        no_footer: bool,
        **others: Any,
    ) -> Any:
        output = Output(as_json, out, _display(units, unit, language), semicolon, not no_footer)
        if out:
            note_output(out)
        try:
            return command(output=output, **others)
        except InputError as error:
            if as_json or error.inputs:  # an input is typed in the unit that its name says
                raise
            raise InputError(render(error.message, output.display)) from None

    return wrapper


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shown on a terminal only, and only once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(total=100, disable=None, leave=False, delay=1, bar_format="{l_bar}{bar}| {remaining} left") as bar:
        yield lambda share: bar.update(100 * share - bar.n) and None
