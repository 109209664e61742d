"""Commands on a plant's own files."""

from pathlib import Path

import click

from cokesim.cli.options import Output, Reader, gives_report, progress_bar, reads_tables, takes_scenario, takes_settings
from cokesim.files.scenarios import save_scenario
from cokesim.files.tables.sheet import Sheet
from cokesim.oven.result import simulate
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import applied, blend_report
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.calibration.report import calibration_report
from cokesim.plant.examples import EXAMPLES
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import Timing, read_probes
from cokesim.plant.logs.report import comparison_report
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, read_periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.report import Report
from cokesim.scenario import Scenario

file_argument = click.argument("file")
save_option = click.option(
    "--save", type=click.Path(path_type=Path), help="Write the scenario, with the result applied, to this file."
)


def _with_reading(report: Report, sheet: Sheet | None) -> Report:
    if sheet is None:
        return report
    warnings = list(dict.fromkeys([*sheet.warnings(), *report.warnings]))
    items = [sheet.understood(), *report.items]
    return report.model_copy(update={"warnings": warnings, "items": items, "main": report.main_item().name})


@click.command()
@file_argument
@takes_scenario
@save_option
@reads_tables
@gives_report
def blend(file: str, scenario: Scenario, save: Path | None, reader: Reader, output: Output) -> None:
    """A blend's properties from a table of coals."""
    sheet = reader.read(file, BLEND)
    report = blend_report(sheet)
    if save:
        save_scenario(scenario.replace(**applied(report, scenario)), save)
    output.give(_with_reading(report, sheet))


@click.command()
@file_argument
@takes_scenario
@takes_settings(Timing)
@reads_tables
@gives_report
def compare(file: str, scenario: Scenario, settings: Timing, reader: Reader, output: Output) -> None:
    """Draw a thermocouple log over the model."""
    sheet = reader.read(file, LOG)
    output.give(_with_reading(comparison_report(sheet, settings, simulate(scenario)), sheet), scenario)


@click.command()
@takes_scenario
@click.option("--log", metavar="FILE", help="A thermocouple log of one cycle of this scenario.")
@takes_settings(PlantFigures)
@takes_settings(Timing, "timing")
@save_option
@reads_tables
@gives_report
def calibrate(
    scenario: Scenario,
    log: str | None,
    settings: PlantFigures,
    timing: Timing,
    save: Path | None,
    reader: Reader,
    output: Output,
) -> None:
    """Fit the model's factors to a log, or to a plant's coking time, heat consumption and coke yield."""
    sheet = reader.read(log, LOG) if log else None
    with progress_bar() as progress:
        report = calibration_report(scenario, settings, read_probes(sheet, timing) if sheet else [], progress)
    if save:
        save_scenario(scenario.replace(**report.summary["scenario"]), save)
    output.give(_with_reading(report, sheet), scenario)


@click.command()
@file_argument
@takes_scenario
@takes_settings(Furnace)
@save_option
@reads_tables
@gives_report
def reconcile(
    file: str, scenario: Scenario, settings: Furnace, save: Path | None, reader: Reader, output: Output
) -> None:
    """Reconcile fuel, air and waste-gas analyses. The fuel gas is the scenario's."""
    sheet = reader.read(file, WASTE_GAS)
    report = reconciliation_report(read_periods(sheet, settings), scenario.fuel_gas(), settings)
    if save:
        save_scenario(scenario.replace(air_ratio=round(report.summary["air_ratio"], 3)), save)
    output.give(_with_reading(report, sheet))


@click.command()
@click.argument("kind", type=click.Choice(list(EXAMPLES)))
def example(kind: str) -> None:
    """Print a synthetic example of a kind of file."""
    click.echo(EXAMPLES[kind](), nl=False)
