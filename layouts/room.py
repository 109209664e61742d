"""The control room: one screen. assets/room.js draws its battery, and assets/tips.js shows each `data-help`."""

from dataclasses import replace
from typing import Annotated

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.inputs import Number, Settings
from cokesim.report import Chart, Table
from cokesim.report.figure import Figure
from cokesim.report.units import convert_text
from cokesim.scenario import MOST_OVENS
from cokesim.training.exercise.run import ACTIONS, TRAINEE
from cokesim.training.room import help_texts
from cokesim.training.room.help_texts import CHARTS
from layouts.forms import attributes, form
from layouts.results import card, chart_card, figures, figures_id, job_panel

STEPS = {"step-1": 1, "step-8": 8}  # hours
LEGEND = {"age": "age", "next": "next pushes", "trim": "trim", "hold": "held", "late": "late"}


class Desk(Settings):
    gas: Annotated[float, replace(ACTIONS["gas"], unit="%")] = 100.0
    set: Annotated[float, replace(ACTIONS["set"], label=help_texts.CONTROLS["set"][0])] = 1300.0
    pause: Annotated[int, ACTIONS["pause"]] = 0
    cycle: Annotated[float, ACTIONS["cycle"]] = 18.0
    oven: Annotated[int, Number(help_texts.CONTROLS["oven"][0], "", 1, MOST_OVENS, whole=True)] = 1
    trim: Annotated[float, replace(ACTIONS["trim"], unit="%")] = 100.0
    hold: Annotated[int, ACTIONS["hold"]] = 0


class Signing(Settings):
    trainee: Annotated[str, TRAINEE] = ""


def _control(name: str) -> Component:
    label, meaning = help_texts.CONTROLS[name]
    verb = name.capitalize() if name in ("pause", "hold") else "Set"
    button = html.Button(verb, **attributes(data_act=name, aria_description=label))
    parts = [form(f"desk-{name}", Desk, [name]), *[button] * (name in ACTIONS)]
    return html.Div(parts, **attributes(data_help=meaning))


def _fold(label: str, name: str) -> Component:
    return html.Details([html.Summary(label), html.Div(id=name, className="sheet")], className="fold")


def _bar() -> Component:
    buttons = [
        html.Button(label, id=name, className="primary" * (name in STEPS), **attributes(data_help=meaning))
        for name, (label, meaning) in help_texts.CLOCK.items()
    ]
    parts = [html.P(id="clock", role="status"), *buttons[:3], _fold("Briefing", "room-briefing")]
    return html.Div([*parts, form("signing", Signing), *buttons[3:]], id="room-bar", className="no-print")


def _battery() -> Component:
    title, meaning = help_texts.BATTERY
    head = [
        html.H2(title, tabIndex=0, **attributes(data_help=meaning)),
        html.Span(id="selected-oven"),
        *(html.Span(text, className=f"key {name}") for name, text in LEGEND.items()),
        _fold("Schedule", "room-schedule"),
    ]
    picture = html.Div(id="ovens", role="toolbar", **attributes(aria_label="Ovens of the battery"))
    return html.Section([html.Div(head, className="card-head"), picture], id="room-battery", className="box")


def room() -> Component:
    plant = [
        html.Div(id="room-figures", className="key-figures"),
        _battery(),
        html.Div([_control(name) for name in Desk.inputs()], id="desk"),
        html.Div([chart_card(name, *words) for name, words in CHARTS.items()], id="room-charts"),
    ]
    alarms = html.Div(id="room-alarms", role="status", tabIndex=0)
    side = [html.Section([html.H2("Alarms and messages"), alarms], className="box"), html.Div(id="room-tables")]
    debrief = job_panel("debrief", "Show the debrief", html.Button("Print", className="print once-done"))
    return html.Div(
        [
            _bar(),
            html.Div(debrief, id="debrief", hidden=True),
            html.Div([html.Div(plant), html.Div(side, id="room-side")], id="room", className="no-print"),
            *(dcc.Store(name) for name in (figures_id("room"), "room-state", "saving")),
        ],
        id="exercise",
        hidden=True,
        **attributes(data_caption=""),
    )


def key_figures(values: dict[str, str], unit: str) -> list[Component]:
    return [
        html.Div(
            [html.Span(label), html.Strong(values[name])],
            tabIndex=0,
            **attributes(data_figure=name, data_help=convert_text(meaning, unit)),
        )
        for name, (label, meaning) in help_texts.READOUTS.items()
    ]


def log_card(log: Table) -> Component:
    """One text, since a long log as table cells would slow every step."""
    lines = "\n".join(f"{hour:g} h\t{entry}" for hour, entry in log.rows) or "Nothing yet."
    body = html.Div(lines, className="scroll lines", tabIndex=0, role="group", **attributes(aria_label=log.title))
    return card(log.name, log.title, log.reading, [body], "wide", data_item=log.model_dump_json())


def small_figures(charts: list[Chart], unit: str) -> dict[str, Figure]:
    """With the narrow margins that six charts on one screen need."""
    drawn = figures(charts, unit)
    for chart in charts:
        layout = drawn[chart.name]["layout"]
        layout["font"] = layout["font"] | {"size": 10.5}
        layout["margin"] |= {"l": 52, "r": 78 if chart.surface else 8, "t": 24 if layout["showlegend"] else 8, "b": 36}
        layout["legend"] |= {
            "font": {"size": 10},
            "x": 0.02,
            "xref": "container",
            "traceorder": "normal",
            "bgcolor": "#FFFFFF00",
        }
        for trace in drawn[chart.name]["data"]:
            if trace.get("mode") == "markers":
                trace["marker"]["size"] = 8 if trace["marker"]["symbol"] == "x" else 5
            trace.pop("legendgroup", None)  # a legend in groups needs more width
            if trace.get("name", "").endswith(", set"):
                trace["showlegend"] = False
    return drawn
