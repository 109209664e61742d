"""The Training page: the lobby with its briefing, the control room, and the guided tour."""

from dataclasses import replace
from typing import Annotated

from dash import html
from dash.development.base_component import Component

from cokesim.inputs import SEED, Choice, Settings, Tick
from cokesim.training.debrief.score import explanation
from cokesim.training.exercise.files import Exercise, shipped_titles
from cokesim.training.exercise.run import TRAINEE
from cokesim.training.tour import STOPS
from cokesim.wording import Display, listing, render, say, say_n
from layouts.classroom import classroom
from layouts.forms import form, upload
from layouts.results import tabbed, tabs
from layouts.room import room


class Trainee(Settings):
    LASTING = True
    trainee: Annotated[str, TRAINEE] = ""


class Choosing(Settings):
    exercise: Annotated[str, Choice(say("Exercise"), shipped_titles())] = "wet-coal"
    seed: Annotated[
        int | None,
        replace(SEED, optional=True, help=say("Decides the faults and the scatter. Empty: a new one each time.")),
    ] = None
    own: Annotated[str, Tick(say("On my battery"))] = "no"


def briefing(exercise: Exercise, display: Display) -> list[Component]:
    """The exercise's title, briefing and goal, and how it is scored."""
    story = exercise.story
    ovens = say_n("{n} oven", "{n} ovens", story.ovens)
    size = say_n("{ovens}, {n} hour.", "{ovens}, {n} hours.", story.hours, ovens=ovens)

    def paragraph(lead: str, text: str) -> Component:
        return html.P([html.Strong(lead), " ", render(text, display)], className="briefing")

    return [
        html.H2(render(story.title, display)),
        html.P(render(story.briefing, display), className="briefing"),
        *(html.P(render(note, display), className="briefing") for note in exercise.notes()),
        paragraph(say("Goal:"), listing([story.goal, size], " ")),
        paragraph(say("Score:"), explanation(exercise)),
    ]


def _lobby() -> Component:
    buttons = [
        html.Button(say("Start this exercise"), id="start", className="primary"),
        upload("load-exercise", say("Start an exercise file")),
        upload("load-run", say("Load a saved run")),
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


def _tour() -> list[Component]:
    stops = {str(i): say("{number}. {title}", number=i + 1, title=title) for i, title in enumerate(STOPS)}
    return [tabs("tour-stop", stops), html.Div(id="tour-view")]


def layout() -> list[Component]:
    panels = {
        "exercise": (say("Exercises"), [_lobby(), room()]),
        "tour": (say("Guided tour"), _tour()),
        "class": (say("Class"), classroom()),
    }
    return tabbed("training", panels)
