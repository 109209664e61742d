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
from cokesim.cli.options import UNREAD, Command
from cokesim.errors import InputError
from cokesim.files.scenarios import caption
from cokesim.oven.modes import in_effect
from cokesim.oven.result import simulate
from cokesim.report import Cell, Report, Table
from cokesim.report.export import write_report
from cokesim.report.paper import as_html
from cokesim.report.tabulate import as_table
from cokesim.report.units import UNIT, convert_text, in_unit
from cokesim.report.workbook import xlsx_bytes
from cokesim.report.writer import all_rows, csv_bytes
from cokesim.scenario import Scenario
from cokesim.version import __version__

MOST_ROWS_SHOWN = 150


def _text(value: Cell) -> str:
    if isinstance(value, str):  # a file's names must not steer the terminal
        return "".join(character if character.isprintable() else " " for character in value)
    return "–" if value is None else f"{value:.0f}" if 1e5 <= abs(value) < 1e12 else f"{value:.5g}"


def _print_table(table: Table) -> None:
    rows = [[_text(value) for value in row] for row in all_rows(table)[: MOST_ROWS_SHOWN + 1]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    click.echo(f"\n{table.title}")
    if table.reading:
        click.echo(_text(table.reading))
    for row in rows:
        click.echo("  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)).rstrip())
    if len(table.rows) > MOST_ROWS_SHOWN:
        click.echo(f"… and {len(table.rows) - MOST_ROWS_SHOWN} more rows; --out FOLDER writes them all.")


def _footer(scenario: Scenario | None) -> str:
    with suppress(InputError):  # a sweep may start from an oven that cannot run
        if scenario:
            return caption(in_effect(simulate(scenario)))
    return f"cokesim {__version__}"


@dataclass(frozen=True)
class Output:
    as_json: bool
    out: Path | None
    unit: str
    semicolon: bool
    footer: bool

    @property
    def form(self) -> str:
        """What --out names: csv, xlsx, html or a folder."""
        suffix = self.out.suffix.lower() if self.out else ""
        return suffix[1:] if suffix in (".csv", ".xlsx", ".html") else "folder"

    def _write(self, report: Report, out: Path, footer: str, paper: Callable[[], str] | None) -> None:
        out.parent.mkdir(parents=True, exist_ok=True)
        if self.form == "csv":
            out.write_bytes(csv_bytes(as_table(in_unit(report.main_item(), self.unit)), self.semicolon))
        elif self.form == "xlsx":
            out.write_bytes(xlsx_bytes([in_unit(item, self.unit) for item in report.items]))
        elif self.form == "html":
            command = click.get_current_context().info_name or ""
            title, source = command.replace("-", " ").capitalize(), {"What this shows": footer}
            out.write_text(paper() if paper else as_html(report, title, source, self.unit), encoding="utf-8")
        else:
            write_report(report, out, footer * self.footer, self.unit, self.semicolon)

    def give(self, report: Report, scenario: Scenario | None = None, paper: Callable[[], str] | None = None) -> None:
        """`paper` gives the HTML file, where the usual one will not do."""
        report = report.warning_first(click.get_current_context().meta.get(UNREAD, []))
        if self.out and report.items:
            self._write(report, self.out, _footer(scenario), paper)
        if self.as_json:
            document = {**report.model_dump(exclude={"items", "main"}), "version": __version__}
            click.echo(json.dumps(document, indent=2, allow_nan=False))
            return
        for line in report.verdict.split("\n"):
            click.echo(_text(convert_text(line, self.unit)))
        for warning in report.warnings:
            click.echo(_text(f"Warning: {convert_text(warning, self.unit)}"))
        for item in report.items:
            if isinstance(item, Table):
                _print_table(in_unit(item, self.unit))


def gives_report(command: Command) -> Command:
    """Gives the command an `output`."""

    @click.option("--json", "as_json", is_flag=True, help="Print one JSON object; its units never change.")
    @click.option(
        "--out",
        type=click.Path(path_type=Path),
        help="A folder for every chart and table, as CSV and PNG; FILE.xlsx for all in one workbook; "
        "FILE.html for a sheet to print; or FILE.csv for the main table alone.",
    )
    @click.option("--unit", default="C", metavar="C|K|F", help=f"{UNIT.label}. {UNIT.help}")
    @click.option("--semicolon", is_flag=True, help="CSV with semicolons and decimal commas.")
    @click.option("--no-footer", is_flag=True, help="PNG files without the line that names the case.")
    @wraps(command)
    def wrapper(as_json: bool, out: Path | None, unit: str, semicolon: bool, no_footer: bool, **others: Any) -> Any:
        return command(output=Output(as_json, out, UNIT.check("--unit", unit), semicolon, not no_footer), **others)

    return wrapper


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shown on a terminal only, and only once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(total=100, disable=None, leave=False, delay=1, bar_format="{l_bar}{bar}| {remaining} left") as bar:
        yield lambda share: bar.update(100 * share - bar.n) and None
