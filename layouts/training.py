"""The Training page: briefing, control room, debrief, and the guided tour."""

from dataclasses import replace
from typing import Annotated

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.inputs import SEED, Choice, Number, Settings
from cokesim.scenario import MOST_OVENS
from cokesim.training.exercise import Story, shipped, shipped_names
from cokesim.training.panels import CHARTS
from cokesim.training.run import ACTIONS
from cokesim.training.tour import STOPS
from layouts.classroom import classroom
from layouts.forms import attributes, form, upload
from layouts.results import chart_card, figures_id, job_panel, tabbed, tabs

STEPS = {"step-1": ("1 h on", 1), "step-8": ("A shift on", 8)}


class Choosing(Settings):
    exercise: Annotated[str, Choice("Exercise", {name: shipped(name).story.title for name in shipped_names()})] = (
        "wet-coal"
    )
    seed: Annotated[int | None, replace(SEED, optional=True)] = None


class Desk(Settings):
    gas: Annotated[float, ACTIONS["gas"]] = 100.0
    set: Annotated[float, ACTIONS["set"]] = 1300.0
    pause: Annotated[int, ACTIONS["pause"]] = 1
    cycle: Annotated[float, ACTIONS["cycle"]] = 18.0
    oven: Annotated[int, Number("Oven", "", 1, MOST_OVENS, whole=True)] = 1
    trim: Annotated[float, ACTIONS["trim"]] = 100.0
    hold: Annotated[int, ACTIONS["hold"]] = 2


def briefing(story: Story) -> list[Component]:
    return [
        html.H2(story.title),
        html.P(story.briefing, className="briefing"),
        html.P(
            [html.Strong("Goal: "), f"{story.goal} {story.ovens} ovens, {story.hours} hours."], className="briefing"
        ),
    ]


def _lobby() -> Component:
    buttons = [
        html.Button("Start this exercise", id="start", className="primary"),
        html.Button("Download it as TOML", id="save-exercise"),
        upload("load-exercise", "Start your own exercise"),
        upload("load-run", "Load a saved run"),
    ]
    return html.Div(
        [form("choosing", Choosing), html.Div(id="briefing"), html.Div(buttons, className="row")],
        id="lobby",
        className="box",
        hidden=True,
    )


def _control(name: str) -> Component:
    verb = name.capitalize() if name in ("pause", "hold") else "Set"
    button = [html.Button(verb, title=ACTIONS[name].label, **attributes(data_act=name))] if name in ACTIONS else []
    return html.Div([form(f"desk-{name}", Desk, [name]), *button])


def _room() -> Component:
    clock = [
        html.P(id="clock", className="verdict", role="status"),
        *(html.Button(label, id=name, className="primary") for name, (label, _) in STEPS.items()),
        html.Button("Play", id="play-time"),
        html.Button("Save the run", id="save-run"),
        html.Button("Leave the exercise", id="leave"),
    ]
    cards = [
        html.Div([chart_card(name, *words) for name, words in CHARTS.items()], id="room-charts"),
        html.Div(id="room-tables"),
        dcc.Store(figures_id("room")),
    ]
    return html.Div(
        [
            html.Div(
                [
                    html.Div(clock, className="row"),
                    html.Details(id="room-briefing", className="box"),
                    html.Div(id="room-figures", className="key-figures"),
                    html.Div([_control(name) for name in Desk.inputs()], id="desk", className="desk box"),
                    html.Div(id="room-alarms", role="status"),
                ],
                className="no-print",
            ),
            html.Div(
                job_panel("debrief", "Show the debrief", html.Button("Print", className="print once-done")),
                id="debrief",
                hidden=True,
            ),
            html.Div(html.Div(cards, className="cards"), id="room", className="no-print"),
        ],
        id="exercise",
        hidden=True,
        **attributes(data_caption=""),
    )


def layout() -> list[Component]:
    tour = [tabs("tour-stop", {str(i): f"{i + 1}. {name}" for i, name in enumerate(STOPS)}), html.Div(id="tour-view")]
    return tabbed(
        "training",
        {
            "exercise": ("Exercises", [_lobby(), _room()]),
            "tour": ("Guided tour of one cycle", tour),
            "class": ("Class", classroom()),
        },
    )
