"""A run as tables, and as the report that `cokesim run` prints."""

from cokesim.files.scenarios import FILE_VERSION
from cokesim.inputs import Points
from cokesim.oven.charts import all_charts
from cokesim.oven.modes import SOLVED, in_effect
from cokesim.oven.result import Result
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Axis, Cell, Chart, Report, Table, for_display, value_columns
from cokesim.report.workbook import xlsx_bytes
from cokesim.scenario import Scenario
from cokesim.version import __version__
from cokesim.wording import METRIC, Display, say

CASE_LABELS = (say("Value"), say("Baseline"))


def _cases(result: Result, baseline: Result | None) -> list[Result]:
    return [result, baseline] if baseline else [result]


def summary_table(result: Result, baseline: Result | None = None) -> Table:
    """Every key figure, beside the baseline's if there is one."""
    cases = _cases(result, baseline)
    return Table(
        name="summary",
        title=say("Key figures"),
        columns=value_columns(say("Figure"), *CASE_LABELS[: len(cases)]),
        rows=[[axis.label, *(case.summary[name] for case in cases)] for name, axis in KEY_FIGURES.items()],
        units=[axis.unit for axis in KEY_FIGURES.values()],
    )


def _input_cells(s: Scenario) -> dict[str, Cell]:
    """Each input's value as a table's cell. Points become Words, so that they follow the unit of their row."""
    cells = s.values()
    for name, declared in s.inputs().items():
        if isinstance(declared, Points) and cells[name]:
            cells[name] = declared.show(getattr(s, name), exactly=True)
    return cells


def _why_not_read(s: Scenario, name: str) -> str:
    """Why the scenario does not read this input; empty if it does."""
    if s.acts(name):
        return ""
    if name in SOLVED:
        return say("solved for")
    return say("set only {condition}", condition=s.condition(name))


def scenario_table(result: Result, baseline: Result | None = None) -> Table:
    """Every input with the value in effect, beside the baseline's if there is one."""
    s = result.scenario
    cases = [_input_cells(in_effect(case)) for case in _cases(result, baseline)]
    shown = {name: declared for name, declared in s.inputs().items() if name != "origins"}
    return Table(
        name="scenario",
        title=say("Scenario"),
        columns=[
            *value_columns(say("Input"), *CASE_LABELS[: len(cases)]),
            Axis(label=say("Name in files")),
            Axis(label=say("Note")),
        ],
        rows=[[s.label(name), *(case[name] for case in cases), name, _why_not_read(s, name)] for name in shown],
        units=[getattr(declared, "unit", "") for declared in shown.values()],
    )


def workbook(
    result: Result, baseline: Result | None = None, display: Display = METRIC, for_reading: bool = False
) -> bytes:
    """An xlsx file of all results, with the scenario and the version. See `xlsx_bytes` for `for_reading`."""
    rows: list[list[Cell]] = [
        [say("cokesim version"), __version__],
        [say("Scenario format"), FILE_VERSION],
        [say("Verdict"), result.finding],
    ]
    rows += [[say("Warning"), note] for note in result.notes]
    about = Table(
        name="about", title=say("About"), columns=[Axis(label=say("Item")), Axis(label=say("Text"))], rows=rows
    )
    items: list[Chart | Table] = [
        about,
        scenario_table(result, baseline),
        summary_table(result, baseline),
        *all_charts(result, baseline),
    ]
    return xlsx_bytes([for_display(item, display) for item in items], for_reading)


def run_report(result: Result) -> Report:
    """The run's verdict, warnings, key figures and every chart."""
    items: list[Chart | Table] = [summary_table(result), *all_charts(result)]
    return Report(verdict=result.finding, summary=result.summary, warnings=result.notes, items=items)
