"""The Class tab. The runs travel with each request; only the reference operator's are cached."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from dash import ClientsideFunction, Input, Output, State, clientside_callback
from dash.exceptions import PreventUpdate

from callbacks.scenario import SCENARIO
from callbacks.shell import download, entries, pressed
from callbacks.support.guards import NOT_UNDERSTOOD, explain, scenario_of, uploaded
from callbacks.support.jobs import job
from callbacks.support.languages import callback, set_props, users_display
from callbacks.training import chosen_exercise, debriefed, run_of
from cokesim.base.progress import Progress
from cokesim.errors import InputError
from cokesim.files.documents import MOST_BYTES
from cokesim.report import Report
from cokesim.training.debrief.classroom import class_report, replay_class
from cokesim.training.exercise.files import Exercise, parse_exercise
from cokesim.training.exercise.links import packed
from cokesim.training.exercise.own_battery import on_battery
from cokesim.wording import render, say
from layouts.classroom import Linking
from layouts.forms import values_id
from layouts.reader import page_display
from layouts.results import report_id

GIVEN = (entries("linking"), State("class-exercise", "data"), SCENARIO)

clientside_callback(
    ClientsideFunction("classroom", "link"), Output("class-link", "children"), Input("class-query", "data")
)
clientside_callback(
    ClientsideFunction("classroom", "take"), Input("class-upload", "contents"), State("class-upload", "filename")
)
clientside_callback(ClientsideFunction("classroom", "offer"), Input(report_id("class"), "data"))


def _given(form: Any, file: Any, scenario: Any) -> Exercise:
    """The exercise that the instructor hands out: a shipped one or their own file, perhaps on their battery."""
    chosen = Linking.of(form)
    if not isinstance(file, dict):
        return chosen_exercise(chosen.exercise, chosen.own, scenario).with_seed(chosen.seed)
    exercise = parse_exercise(uploaded(file.get("contents"))).with_seed(chosen.seed)
    return on_battery(exercise, scenario_of(scenario)) if chosen.own == "yes" else exercise


@callback(
    Output("class-exercise", "data"),
    Input("class-own-exercise", "contents"),
    Input("class-drop-exercise", "n_clicks"),
    State("class-own-exercise", "filename"),
    prevent_initial_call=True,
)
def take_exercise(contents: str, _: int, name: str) -> dict[str, str] | None:
    if pressed() == "class-drop-exercise":
        return None
    set_props("class-own-exercise", {"contents": None})  # so that the same file can be chosen again
    return {"name": name, "contents": contents}


@callback(
    Output("class-query", "data"),
    Output("class-drop-exercise", "hidden"),
    Output("class-given", "children"),
    Input(values_id("linking"), "data"),
    Input("class-exercise", "data"),
    Input("scenario", "data"),
)
def make_link(form: Any, file: Any, scenario: Any) -> tuple[dict[str, str], bool, str]:
    """The end of the link, or a refusal to show in its place, so that the last good link is not handed out."""
    if scenario is None:
        raise PreventUpdate
    try:
        chosen, exercise = Linking.of(form), _given(form, file, scenario)
        if file or chosen.own == "yes":  # after the #, where no server limits its length
            ending = f"#given={packed(exercise)}"
        else:
            ending = "?" + urlencode({"exercise": chosen.exercise, "seed": chosen.seed})
    except InputError as error:
        return {"refusal": explain(error, users_display())}, not file, ""
    if chosen.own == "yes" and (battery := exercise.scenario.name):
        what = say("The class gets “{title}” on {battery}.", title=exercise.story.title, battery=battery)
    elif chosen.own == "yes":
        what = say("The class gets “{title}” on the current scenario.", title=exercise.story.title)
    else:
        what = say("The class gets “{title}”.", title=exercise.story.title)
    return {"ending": ending}, not file, render(what, users_display())


@callback(Input("class-save", "n_clicks"), *GIVEN, prevent_initial_call=True)
def save_exercise(_: int, form: Any, file: Any, scenario: Any) -> None:
    pressed()
    chosen, exercise = Linking.of(form), _given(form, file, scenario)
    download(exercise.text(), "exercise.toml" if file else f"{chosen.exercise}.toml")


def _read(contents: object) -> bytes:
    if contents is None:  # the browser did not send it, because it is too large
        raise InputError(say("The file is over {most:g} MB, which is the limit.", most=MOST_BYTES / 1e6))
    return uploaded(contents)


@job("class", State("class-files", "data"), *GIVEN)
def show_class(progress: Progress, files: Any, form: Any, own_file: Any, scenario: Any) -> Report:
    if not isinstance(files, list) or not all(isinstance(file, list) and len(file) == 2 for file in files):
        raise InputError(NOT_UNDERSTOOD)
    given = [_given(form, own_file, scenario)] if own_file else []
    readable = [(str(name)[:255], partial(_read, contents)) for name, contents in files]
    found = replay_class(readable, progress, given=given)
    report = class_report(found)
    # The runs go back with the report, so that its debriefs open even after a reload.
    saved = [
        {"label": render(member.label, page_display("c")), "run": member.review.run.document()}
        for member in found.members
    ]
    return report.but(summary={**report.summary, "saved": saved})


@job("class-debrief", State("class-picked", "data"))
def show_one(progress: Progress, document: Any) -> Report:
    return debriefed(run_of(document), say("Trainee"), progress)
