"""The Training page's tab for an instructor: the link that starts an exercise, and the class's saved runs."""

from typing import Annotated

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.inputs import SEED, Choice, Settings, Tick
from cokesim.training.debrief.classroom import MOST_RUNS
from cokesim.training.exercise.files import shipped_titles
from cokesim.version import __version__
from cokesim.wording import say
from layouts.forms import attributes, form, upload
from layouts.results import intro, job_panel


class Linking(Settings):
    exercise: Annotated[str, Choice(say("Exercise"), shipped_titles())] = "wet-coal"
    seed: Annotated[int, SEED] = 1
    own: Annotated[str, Tick(say("On my battery"))] = "no"


def _link() -> Component:
    own = [
        upload("class-own-exercise", say("Use my own exercise")),
        html.Button(say("Remove the file"), id="class-drop-exercise", hidden=True),
    ]
    handing_out = [
        html.Code(id="class-link"),
        html.Button(say("Copy the link"), id="class-copy"),
        html.Button(say("Download it as TOML"), id="class-save"),
    ]
    return html.Div(
        [
            html.H2(say("1. Give the class a link or a file")),
            intro(say("With one seed, all meet the same faults. To write your own exercise, start from a download.")),
            form("linking", Linking),
            html.Div(own, className="row"),
            html.P(id="class-given"),
            html.Div(handing_out, className="row"),
            dcc.Store("class-exercise", storage_type="session"),
            dcc.Store("class-query"),
        ],
        className="box",
    )


def _drop() -> Component:
    zone: list[str | Component] = [
        html.Button(say("Choose the saved runs"), className="primary"),
        " ",
        html.Span(say("or drop them here, all at once.")),
    ]
    return html.Div(
        [
            html.H2(say("2. Collect their saved runs")),
            intro(
                say(
                    "Up to {most} files of 1 MB, and 20 MB in all. The server replays them and keeps none.",
                    most=MOST_RUNS,
                )
            ),
            dcc.Upload(zone, id="class-upload", multiple=True, className="upload"),
            dcc.Store("class-files"),
            dcc.Store("class-picked"),
        ],
        className="box",
    )


def classroom() -> list[Component]:
    def printing(label: str) -> Component:
        return html.Button(label, className="print once-done")

    parts = [
        html.Div([_link(), _drop()], className="cards no-print"),
        job_panel(
            "class",
            say("Replay the runs"),
            printing(say("Print the class")),
            html.Div(id="class-names", className="row"),
        ),
        job_panel("class-debrief", say("Open the debrief"), printing(say("Print this debrief"))),
    ]
    caption = say("cokesim {version}. Training.", version=__version__)
    return [html.Div(parts, id="class", **attributes(data_caption=caption))]
