"""A run as tables, and as the report that `cokesim run` prints."""

from cokesim.files.scenarios import FILE_VERSION
from cokesim.oven.charts import all_charts
from cokesim.oven.modes import SOLVED, in_effect
from cokesim.oven.result import Result
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Axis, Cell, Chart, Report, Table, value_columns
from cokesim.report.units import in_unit, verbatim
from cokesim.report.workbook import xlsx_bytes
from cokesim.version import __version__
from cokesim.wording import say

CASES = ("Value", "Baseline")


def summary_table(result: Result, baseline: Result | None = None) -> Table:
    cases = [result, *([baseline] if baseline else [])]
    return Table(
        name="summary",
        title=say("Key figures"),
        columns=value_columns(say("Figure"), *CASES[: len(cases)]),
        rows=[[axis.label, *(case.summary[name] for case in cases)] for name, axis in KEY_FIGURES.items()],
        units=[axis.unit for axis in KEY_FIGURES.values()],
    )


def scenario_table(result: Result, baseline: Result | None = None) -> Table:
    s = result.scenario
    cases = [{**in_effect(case).values(), "name": verbatim(case.scenario.name)} for case in (result, baseline) if case]

    def note(name: str) -> str:
        return "" if s.acts(name) else "solved for" if name in SOLVED else f"set only {s.condition(name)}"

    return Table(
        name="scenario",
        title=say("Scenario"),
        columns=[
            *value_columns(say("Input"), *CASES[: len(cases)]),
            Axis(label=say("Name in files")),
            Axis(label=say("Note")),
        ],
        rows=[[each.label, *(case[name] for case in cases), name, note(name)] for name, each in s.inputs().items()],
        units=[getattr(declared, "unit", "") for declared in s.inputs().values()],
    )


def workbook(result: Result, baseline: Result | None = None, unit: str = "c", for_reading: bool = False) -> bytes:
    """All results, with the scenario and the version, as xlsx."""
    rows: list[list[Cell]] = [
        ["cokesim version", __version__],
        ["Scenario format", FILE_VERSION],
        ["Verdict", result.verdict],
    ]
    rows += [["Warning", warning] for warning in result.warnings]
    about = Table(
        name="about", title=say("About"), columns=[Axis(label=say("Item")), Axis(label=say("Text"))], rows=rows
    )
    items: list[Chart | Table] = [
        about,
        scenario_table(result, baseline),
        summary_table(result, baseline),
        *all_charts(result, baseline),
    ]
    return xlsx_bytes([in_unit(item, unit) for item in items], for_reading)


def run_report(result: Result) -> Report:
    items: list[Chart | Table] = [summary_table(result), *all_charts(result)]
    return Report(verdict=result.verdict, summary=result.summary, warnings=result.warnings, items=items)
