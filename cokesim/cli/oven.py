"""Commands on one oven."""

import click

from cokesim.cli.options import (
    Output,
    Reader,
    describe,
    gives_report,
    progress_bar,
    reads_tables,
    takes_scenario,
    takes_settings,
)
from cokesim.files.scenarios import save_scenario
from cokesim.oven.charts.tables import run_report, workbook
from cokesim.oven.modes import to_save
from cokesim.oven.result import simulate
from cokesim.sample.programme import Programme
from cokesim.sample.report import sample_report
from cokesim.sample.thermobalance import THERMOBALANCE
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.section.report import section_report
from cokesim.validation.report import validation_report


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
        output.out.write_bytes(workbook(result, unit=output.unit))
    elif output.out and output.form == "folder":
        save_scenario(to_save(result), output.out / "scenario.toml")
        (output.out / "results.xlsx").write_bytes(workbook(result, unit=output.unit))


@click.command()
@takes_scenario
@takes_settings(Programme)
@click.option("--thermobalance", metavar="FILE", help="A measured curve to draw over the release.")
@reads_tables
@gives_report
def sample(scenario: Scenario, settings: Programme, thermobalance: str | None, reader: Reader, output: Output) -> None:
    """Heat a small sample of the scenario's coal."""
    sheet = reader.read(thermobalance, THERMOBALANCE) if thermobalance else None
    output.give(sample_report(scenario, settings, sheet), scenario)


@click.command()
@takes_scenario
@takes_settings(Chamber)
@gives_report
def section(scenario: Scenario, settings: Chamber, output: Output) -> None:
    """Find the place that cokes last, over the height and length of the oven."""
    with progress_bar() as progress:
        report = section_report(simulate(scenario), settings, progress)
    output.give(report, scenario)


@click.command()
@gives_report
def validate(output: Output) -> int:
    """Set the model beside published and exact values. Exits with 1 if a tolerance is broken."""
    with progress_bar() as progress:
        report = validation_report(progress)
    output.give(report)
    return 0 if report.summary["passed"] else 1
