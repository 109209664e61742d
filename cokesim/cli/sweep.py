"""`cokesim sweep`, which takes more than a form could and streams its rows."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, nullcontext
from pathlib import Path

import click

from cokesim.base.progress import Progress
from cokesim.cli.options import assignments, reads_tables, runs_anywhere, takes_scenario
from cokesim.cli.output import Output, gives_report, progress_bar
from cokesim.disk import replacing
from cokesim.errors import InputError, unknown
from cokesim.files.tables.sheet import Sheet
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Report
from cokesim.report.writer import RowWriter
from cokesim.scenario import Scenario
from cokesim.studies.case_table import CASES, table_cases
from cokesim.studies.cases import MOST_KEPT, ROW_INPUTS, Outcome, collect, command_executor, run_cases
from cokesim.studies.grid import count_cases, grid_cases, mode_notes, parse_values, with_needed_modes
from cokesim.studies.sweep import Tally, sweep_report
from cokesim.wording import say


def _write_rows(
    outcomes: Iterable[Outcome], varied: list[str], path: Path, semicolon: bool, count: int, progress: Progress
) -> Report:
    """Writes a row for each case, in metric units and English, and gives a report of the counts.

    Each row goes to disk as it arrives, so memory stays flat. An interrupted sweep keeps its rows in a new file, and
    leaves an old file as it was.
    """
    tally = Tally()
    names = list(dict.fromkeys([*varied, "status", "alarms", "message", *KEY_FIGURES, *ROW_INPUTS]))
    path.parent.mkdir(parents=True, exist_ok=True)
    # Messages hold °, which Excel reads only behind a byte-order mark; programs do better without one.
    encoding = "utf-8-sig" if semicolon else "utf-8"
    with (
        replacing(path) if path.exists() else nullcontext(path) as target,
        target.open("w", newline="", encoding=encoding, buffering=1) as file,
    ):
        writer = RowWriter(file, semicolon)
        writer.write(names)
        for outcome in outcomes:
            row = outcome.row()
            writer.write(row[name] for name in names)
            tally.add(outcome)
            progress(tally.cases / count)
    return tally.report()


@click.command()
@takes_scenario
@click.option(
    "--vary", multiple=True, metavar="NAME=FROM:TO:COUNT", help="Or NAME=A,B,C. Repeat it for every combination."
)
@click.option("--cases", "table", metavar="FILE", help="A table with a row for each case and a column for each input.")
@click.option("--figure", default="axis_temperature_c", show_default=True, help="The key figure to draw.")
@runs_anywhere
@reads_tables
@gives_report
def sweep(
    scenario: Scenario,
    vary: Sequence[str],
    table: str | None,
    figure: str,
    read: Callable[..., Sheet],
    output: Output,
    scheduler: str | None,
    workers: int | None,
) -> None:
    """Run many cases. With --out FILE.csv, one row is written for each case as it finishes.

    For a fixed push temperature instead of a fixed cycle time, add --set push=axis_temperature.
    """
    if bool(vary) == bool(table):
        raise InputError(
            say("Give either --vary NAME=FROM:TO:COUNT, such as --vary moisture_pct=6:12:7, or --cases FILE.")
        )
    if figure not in KEY_FIGURES:
        raise unknown(say("figure"), figure, KEY_FIGURES)
    grid = {name: parse_values(name, text) for name, text in assignments(vary, "--vary", "NAME=FROM:TO:COUNT").items()}
    if table:
        sheet = read(table, CASES)
        cases = table_cases(sheet)
        count = len(sheet.rows)
        varied = [column.role for column in sheet.used()]
        notes = sheet.remarks()
        if "heating" not in varied and "push" not in varied:  # or else each row decides which inputs have an effect
            notes = notes + scenario.unread(varied)
    else:
        cases = grid_cases(grid)
        count = count_cases(grid)
        varied = list(grid)
        notes = mode_notes(scenario, grid)
    rows_to = output.out if output.form == "csv" else None
    if count > MOST_KEPT and not rows_to:
        raise InputError(
            say("That is {count:,} cases; above {most:,}, add --out results.csv.", count=count, most=MOST_KEPT)
        )
    with (
        command_executor(scheduler, workers) as executor,
        progress_bar() as progress,
        closing(run_cases(with_needed_modes(scenario, grid), cases, executor)) as outcomes,
    ):
        if rows_to:
            report = _write_rows(outcomes, varied, rows_to, output.semicolon, count, progress)
        else:
            report = sweep_report(collect(outcomes, count, progress), grid, figure)
    output.give(report.warning_first(notes), scenario)
