"""An analysis's job or live view, and its buttons, from its declaration."""

from functools import partial
from typing import Any

from dash import Input, Output, State, no_update
from dash.exceptions import PreventUpdate

from callbacks.batteries import BATTERY_OR_SLIDERS, with_battery
from callbacks.files import file_parts, tables_of
from callbacks.scenario import SCENARIO, apply
from callbacks.shell import entries, pressed
from callbacks.support.guards import MOST_CELL_STEPS, explain, scenario_of
from callbacks.support.jobs import job
from callbacks.support.languages import callback, set_props
from cokesim.analysis import BATTERY_PAGE, Analysis, Apply, NamedFile, Trial
from cokesim.base.progress import Progress, no_progress
from cokesim.catalogue import ANALYSES
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from
from cokesim.files.tables.sheet import Sheet
from cokesim.report import Report
from cokesim.scenario import REFERENCE, check_grid
from cokesim.wording import listing, say
from layouts.analyses import EDITORS
from layouts.forms import form_name
from layouts.reader import page_display
from layouts.results import report_id, report_view

TOO_FINE = say("That is the page's limit for this analysis; the command takes more.")


def _states(analysis: Analysis) -> list[State]:
    """All that the answer depends on, in the order in which `_answer` takes it: cases, forms, and any file."""
    scenario = BATTERY_OR_SLIDERS if analysis.page == BATTERY_PAGE else SCENARIO
    cases = {"baseline": State("baseline", "data"), "scenario": scenario}
    states = [cases[need] for need in analysis.needs if need in cases]
    states += [entries(form_name(model)) for model in analysis.settings]
    if analysis.file:
        states += file_parts(analysis.file.name, State)
    return states


def _sheet(analysis: Analysis, file_values: list[Any]) -> Sheet | list[NamedFile] | None:
    """The analysis's file or files as read. None if it takes none, or if one that may be left out was not uploaded."""
    if analysis.file is None:
        return None
    if not file_values[0] and "file" not in analysis.needs:
        return None
    return tables_of(analysis.file.name, *file_values)


def _answer(analysis: Analysis, progress: Progress, *values: Any) -> Report:
    """The analysis's report, from the values of its `_states`."""
    rest = iter(values)
    given = {need: next(rest) for need in analysis.needs if need != "file"}
    # Until a baseline is pinned, the scenario stands in for it.
    cases = {need: scenario_of(given["scenario"] if each is None else each) for need, each in given.items()}
    settings: dict[str, Any] = {}
    for model in analysis.settings:
        settings |= model.of(next(rest)).values()

    notes = []
    if trial := analysis.trial:
        now = cases["scenario"]
        if trial.wanted(now, cases.get("baseline", now), settings):
            cases = {"baseline": now, "scenario": trial.change(now)}
            example = say("This is an example: {changes}.", changes=listing(changes_from(cases["scenario"], now), ";"))
            notes.append(listing([example, trial.hint], " "))

    for case in cases.values():
        check_grid(case, int(MOST_CELL_STEPS / analysis.grids(settings)), TOO_FINE)
    sheet = _sheet(analysis, list(rest))
    report = analysis.run(cases.get("scenario"), cases.get("baseline"), sheet, progress=progress, **settings)
    if analysis.apply and analysis.page == BATTERY_PAGE:
        start = cases.get("scenario", REFERENCE)
        report = with_battery(report, start.replace(**analysis.apply.changes(report, start)))
    return report.warning_first(notes)


def _follow(analysis: Analysis) -> None:
    """Registers the callback that shows the answer anew at every change."""
    view = f"{analysis.name}-view"
    watched = [Input(s.component_id, s.component_property, allow_optional=s.allow_optional) for s in _states(analysis)]

    @callback(Output(view, "children"), Input("unit", "value"), *watched)
    def show(unit: str, *values: Any) -> Any:
        cases = values[: len(analysis.needs)]
        if None in cases:  # the link has not been opened yet, or the baseline is about to be pinned
            raise PreventUpdate
        display = page_display(unit)
        try:
            return report_view(_answer(analysis, no_progress, *values), display)
        except InputError as error:
            set_props("problem", {"data": {"text": explain(error, display), "view": view, "inputs": error.inputs}})
            return no_update


def _offer_applying(analysis: Analysis, how: Apply) -> None:
    """Registers the button that applies the report to the scenario."""
    button, kept_report = Input({"apply": analysis.name}, "n_clicks"), State(report_id(analysis.name), "data")

    @callback(button, kept_report, SCENARIO, prevent_initial_call=True)
    def press(_: int, report: Any, values: Any) -> None:
        pressed()
        now = scenario_of(values)
        apply(now.replace(**how.changes(Report.model_validate(report), now)), now)


def _offer_trial(analysis: Analysis, trial: Trial) -> None:
    """Registers the button that makes the example's change in the scenario."""

    @callback(Input({"trial": analysis.name}, "n_clicks"), SCENARIO, prevent_initial_call=True)
    def press(_: int, values: Any) -> None:
        pressed()
        now = scenario_of(values)
        apply(trial.change(now), now)


def _register(analysis: Analysis) -> None:
    if analysis.button:
        job(analysis.name, *_states(analysis))(partial(_answer, analysis))
    elif analysis.name not in EDITORS:
        _follow(analysis)
    if analysis.apply and analysis.button and analysis.page != BATTERY_PAGE:
        _offer_applying(analysis, analysis.apply)
    if analysis.trial:
        _offer_trial(analysis, analysis.trial)


for _analysis in ANALYSES:
    if _analysis.page is not None:
        _register(_analysis)
