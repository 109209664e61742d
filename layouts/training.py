"""The Training page: the lobby with its briefing, the control room, and the guided tour."""

from dataclasses import replace
from typing import Annotated

from dash import html
from dash.development.base_component import Component

from cokesim.inputs import SEED, Choice, Settings, Tick
from cokesim.report.units import convert_text
from cokesim.training.debrief.score import explanation
from cokesim.training.exercise.files import Exercise, shipped, shipped_names, shipped_titles
from cokesim.training.exercise.run import TRAINEE
from cokesim.training.tour import STOPS
from cokesim.wording import say
from layouts.classroom import classroom
from layouts.forms import form, upload
from layouts.results import tabbed, tabs
from layouts.room import room


class Trainee(Settings):
    LASTING = True
    trainee: Annotated[str, TRAINEE] = ""


class Choosing(Settings):
    exercise: Annotated[str, Choice(say("Exercise"), shipped_titles())] = "wet-coal"
    seed: Annotated[int | None, replace(SEED, optional=True)] = None
    own: Annotated[str, Tick(say("On my battery"))] = "no"


def briefing(exercise: Exercise, unit: str) -> list[Component]:
    story = exercise.story
    ours = any(story.briefing == shipped(name).story.briefing for name in shipped_names())  # users' text stays as it is
    return [
        html.H2(story.title),
        html.P(convert_text(story.briefing, unit if ours else "c"), className="briefing"),
        html.P(
            [html.Strong("Goal: "), f"{story.goal} {story.ovens} ovens, {story.hours} hours."], className="briefing"
        ),
        html.P([html.Strong("Score: "), explanation(exercise)], className="briefing"),
    ]


def _lobby() -> Component:
    buttons = [
        html.Button("Start this exercise", id="start", className="primary"),
        html.Button("Download it as TOML", id="save-exercise"),
        upload("load-exercise", "Start your own exercise"),
        upload("load-run", "Load a saved run"),
    ]
    return html.Div(
        [
            form("trainee", Trainee),
            form("choosing", Choosing),
            html.Div(id="briefing"),
            html.Div(buttons, className="row"),
        ],
        id="lobby",
        className="box",
        hidden=True,
    )


def layout() -> list[Component]:
    tour = [tabs("tour-stop", {str(i): f"{i + 1}. {name}" for i, name in enumerate(STOPS)}), html.Div(id="tour-view")]
    return tabbed(
        "training",
        {"exercise": ("Exercises", [_lobby(), room()]), "tour": ("Guided tour", tour), "class": ("Class", classroom())},
    )
