"""An analysis's job or live view, and its buttons, from its declaration."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from dash import Input, Output, State, callback, set_props
from dash.exceptions import PreventUpdate

from callbacks.files import file_parts, sheet_of
from callbacks.scenario import SCENARIO, apply, load, tell
from callbacks.shell import entries, pressed
from callbacks.support.guards import MOST_CELL_STEPS, scenario_of
from callbacks.support.jobs import job
from cokesim.analysis import Analysis, Apply, Trial
from cokesim.base.progress import Progress, no_progress
from cokesim.catalogue import ANALYSES
from cokesim.files.scenarios import changes_from, to_link
from cokesim.report import Report
from cokesim.scenario import check_grid
from layouts.analyses import EDITORS
from layouts.forms import form_name
from layouts.results import report_id, report_view

NEEDS = {"baseline": State("baseline", "data"), "scenario": SCENARIO}


def _states(a: Analysis) -> list[State]:
    """All that the answer depends on."""
    cases, forms = [NEEDS[need] for need in a.needs if need in NEEDS], [entries(form_name(m)) for m in a.settings]
    return [*cases, *forms, *(file_parts(a.file.name, State) if a.file else ())]


def _answer(a: Analysis, progress: Progress, *values: Any) -> Report:
    rest = iter(values)
    given = {need: next(rest) for need in a.needs if need in NEEDS}
    cases = {need: scenario_of(given["scenario"] if each is None else each) for need, each in given.items()}
    example = []
    if a.trial and a.trial.wanted(now := cases["scenario"], cases.get("baseline", now)):
        cases = {"baseline": now, "scenario": a.trial.change(now)}
        example = [f"This is an example: {'; '.join(changes_from(cases['scenario'], now))}. {a.trial.hint}"]
    settings = {name: value for model in a.settings for name, value in model.of(next(rest)).values().items()}
    for case in cases.values():
        check_grid(case, int(MOST_CELL_STEPS / a.grids(settings)), " for this on the page; the command takes more")
    file = list(rest)
    sheet = sheet_of(a.file.name, *file) if a.file and (file[0] or "file" in a.needs) else None
    report = a.run(cases.get("scenario"), cases.get("baseline"), sheet, progress=progress, **settings)
    return report.warning_first(example)


def _follow(a: Analysis, states: Sequence[State]) -> None:
    watched = [Input(s.component_id, s.component_property, allow_optional=s.allow_optional) for s in states]

    @callback(Output(f"{a.name}-view", "children"), Input("unit", "value"), *watched)
    def show(unit: str, *values: Any) -> Any:
        if values[0] is None:  # the link has not been opened yet
            raise PreventUpdate
        return report_view(_answer(a, no_progress, *values), unit)


def _offer_applying(a: Analysis, how: Apply) -> None:
    @callback(
        Input({"apply": a.name}, "n_clicks"), State(report_id(a.name), "data"), SCENARIO, prevent_initial_call=True
    )
    def press(_: int, report: Any, values: Any) -> None:
        pressed()
        now = scenario_of(values)
        new = now.replace(**how.changes(Report.model_validate(report), now))
        if not how.as_case:
            return apply(new, now)
        load(new)
        set_props("baseline", {"data": new.values()})
        set_props("new-cases", {"data": {"links": [to_link(new)], "first": True}})
        return tell(
            "This battery is now the scenario, the baseline and a kept case. Its heating chart is on the next tab."
        )


def _offer_trial(a: Analysis, trial: Trial) -> None:
    @callback(Input({"trial": a.name}, "n_clicks"), SCENARIO, prevent_initial_call=True)
    def press(_: int, values: Any) -> None:
        pressed()
        now = scenario_of(values)
        apply(trial.change(now), now)
        if "baseline" in a.needs:
            set_props("baseline", {"data": now.values()})


for _a in ANALYSES:
    if _a.button:
        job(_a.name, *_states(_a))(partial(_answer, _a))
    elif _a.name not in EDITORS:
        _follow(_a, _states(_a))
    if _a.apply and _a.button:
        _offer_applying(_a, _a.apply)
    if _a.trial:
        _offer_trial(_a, _a.trial)
