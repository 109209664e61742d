"""The control room: one screen. assets/room.js draws its battery, and assets/tips.js shows each `data-help`."""

from dataclasses import replace
from typing import Annotated

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.inputs import Settings
from cokesim.report import Chart, Table, for_display
from cokesim.report.figure import Figure
from cokesim.training.exercise.events import OVEN, WALL
from cokesim.training.exercise.run import ACTIONS, HOUR, TRAINEE
from cokesim.training.room import help_texts
from cokesim.training.room.alarm_list import Entry, alarm_table, in_order
from cokesim.training.room.alarms import Alarm
from cokesim.wording import Display, listing, render, say
from cokesim.wording.units import conversion
from layouts.forms import attributes, form
from layouts.results import card, chart_card, figures, figures_id, job_panel

STEPS = {"step-1": 1, "step-8": 8}  # hours
LEGEND = {"age": say("age"), "next": say("next pushes"), "trim": say("trim"), "hold": say("held"), "late": say("late")}
VERBS = {"pause": say("Pause"), "stop": say("Stop"), "hold": say("Hold")}  # on the desk's buttons; the others say "Set"
SIDE_TABLES = ("laboratory", "heating-chart", "corrections")
EXPORTED = {
    **{name: about.label for name, about in help_texts.CHARTS.items()},
    "alarms": say("Alarms and messages"),
    "log": say("Log"),
    "laboratory": say("Laboratory"),
    "heating-chart": say("Heating chart"),
    "corrections": say("Corrections"),
    "next-pushes": say("Schedule"),
}
MOST_CLEARED_SHOWN = 12


class Desk(Settings):
    gas: Annotated[float, replace(ACTIONS["gas"], unit="%")] = 100.0
    set: Annotated[float, replace(ACTIONS["set"], label=help_texts.CONTROLS["set"].label)] = 1300.0
    pause: Annotated[int, ACTIONS["pause"]] = 0
    cycle: Annotated[float, ACTIONS["cycle"]] = 18.0
    stop: Annotated[int, ACTIONS["stop"]] = 0
    wall: Annotated[int, replace(WALL, optional=False)] = 1
    trim: Annotated[float, replace(ACTIONS["trim"], unit="%")] = 100.0
    oven: Annotated[int, replace(OVEN, optional=False)] = 1
    hold: Annotated[int, ACTIONS["hold"]] = 0


class Retrying(Settings):
    hour: Annotated[int, HOUR] = 0


class Signing(Settings):
    trainee: Annotated[str, TRAINEE] = ""


def _control(name: str) -> Component:
    """One box of the desk, with a button if it makes an action."""
    about = help_texts.CONTROLS[name]
    parts = [form(f"desk-{name}", Desk, [name])]
    if name in ACTIONS:
        parts.append(
            html.Button(VERBS.get(name, say("Set")), **attributes(data_act=name, aria_description=about.label))
        )
    return html.Div(parts, **attributes(data_help=about.tip))


def _fold(label: str, name: str, *content: Component) -> Component:
    return html.Details([html.Summary(label), html.Div(list(content), id=name, className="sheet")], className="fold")


def _export_menu() -> Component:
    """One menu for all of the room's charts and tables: see assets/export.js."""
    choices = [html.Option(title, value=name) for name, title in EXPORTED.items()]
    menu = html.Select(choices, id="room-exported", **attributes(aria_label=say("What to export")))
    buttons = [html.Button(file, className="export", **attributes(data_export=file)) for file in ("PNG", "CSV")]
    return _fold(say("Export"), "room-export", html.Div([menu, *buttons], className="row"))


def _retry_menu() -> Component:
    about = help_texts.CLOCK["retry"]
    row = html.Div([form("retrying", Retrying), html.Button(about.label, id="retry")], className="row")
    return _fold(say("Try again"), "room-retry", html.P(about.meaning, className="intro"), row)


def _bar_button(name: str) -> Component:
    about = help_texts.CLOCK[name]
    return html.Button(
        about.label, id=name, className="primary" if name in STEPS else "", **attributes(data_help=about.tip)
    )


def _bar() -> Component:
    parts = [
        html.P(id="clock", role="status"),
        *map(_bar_button, STEPS),
        _bar_button("play-time"),
        _fold(say("Briefing"), "room-briefing"),
        _retry_menu(),
        _fold(
            say("Save"), "room-saving", html.Div([form("signing", Signing), _bar_button("save-run")], className="row")
        ),
        _bar_button("leave"),
    ]
    return html.Div(parts, id="room-bar", className="no-print")


def _battery() -> Component:
    head = [
        html.H2(help_texts.BATTERY.label, tabIndex=0, **attributes(data_help=help_texts.BATTERY.tip)),
        html.Span(id="selected-oven"),
        *(html.Span(text, className=f"key {name}") for name, text in LEGEND.items()),
        _fold(say("Schedule"), "room-schedule"),
        _export_menu(),
    ]
    picture = html.Div(id="ovens", role="toolbar", **attributes(aria_label=say("Ovens of the battery")))
    return html.Section([html.Div(head, className="card-head"), picture], id="room-battery", className="box")


def room() -> Component:
    charts = [
        chart_card(name, about.label, about.meaning, hint=about.hint, exports=False)
        for name, about in help_texts.CHARTS.items()
    ]
    plant = [
        html.Div(id="room-figures", className="key-figures"),
        _battery(),
        html.Div([_control(name) for name in Desk.inputs()], id="desk"),
        html.Div(charts, id="room-charts"),
    ]
    side = [html.Div(id="room-alarms", role="status"), html.Div(id="room-tables")]
    after = [html.Button(say("Print"), className="print once-done"), html.Button(id="retry-costliest", hidden=True)]
    debrief = job_panel("debrief", say("Show the debrief"), *after)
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


def key_figures(values: dict[str, str], display: Display) -> list[Component]:
    """A tile for each of the room's key figures. Where gas is in standard cubic feet, its tip names their state."""
    flow_unit = conversion("m³/h", display)
    tiles: list[Component] = []
    for name, about in help_texts.READOUTS.items():
        tip = about.tip
        if name == "gas" and flow_unit.standard_gas:
            tip = listing([tip, say("The volume is in {unit}.", unit=flow_unit.full_unit)], " ")
        parts = [html.Span(render(about.label, display)), html.Strong(render(values[name], display))]
        tiles.append(html.Div(parts, tabIndex=0, **attributes(data_figure=name, data_help=render(tip, display))))
    return tiles


def _alarm_line(entry: Entry, display: Display) -> Component:
    if entry.cleared_h is None:
        when, kind = say("{hour:g h}:", hour=entry.raised_h), "alarm" if entry.red else ""
    else:
        when, kind = say("{raised}–{cleared:g h}:", raised=entry.raised_h, cleared=entry.cleared_h), "cleared"
    return html.Li(render(listing([when, entry.text], " "), display), className=kind)


def alarms_card(messages: list[Alarm], entries: list[Entry], display: Display) -> Component:
    """The red alarms that stand, the exercise's messages, the room's own, and then in grey what has cleared."""
    red, standing, cleared = [], [], []
    for entry in in_order(entries):
        if entry.cleared_h is not None:
            cleared.append(entry)
        elif entry.red:
            red.append(_alarm_line(entry, display))
        else:
            standing.append(_alarm_line(entry, display))
    lines = [*red, *(html.Li(render(message.text, display)) for message in messages), *standing]
    if not lines:
        lines.append(html.Li(render(say("All quiet."), display), className="quiet"))
    lines += [_alarm_line(entry, display) for entry in cleared[:MOST_CLEARED_SHOWN]]
    table = for_display(alarm_table(entries), display)
    reading = render(say("Each with the hour when it was raised, and in grey when it was cleared."), display)
    body = html.Ul(lines, className="notices scroll", tabIndex=0)
    return card(table.name, table.title, reading, [body], "wide", exports=False, data_item=table.model_dump_json())


def log_card(log: Table, display: Display) -> Component:
    """The log's card. It holds one text, since a long log as table cells would slow every step."""
    log = for_display(log, display)
    times = [f"{log.number(f'{hour:g}')} {log.columns[0].unit}" for hour, _ in log.rows]
    lines = "\n".join(f"{time}\t{row[1]}" for time, row in zip(times, log.rows, strict=True)) or say("Nothing yet.")
    body = html.Div(lines, className="scroll lines", tabIndex=0, role="group", **attributes(aria_label=log.title))
    return card(log.name, log.title, log.reading, [body], "wide", exports=False, data_item=log.model_dump_json())


def small_figures(charts: list[Chart], display: Display) -> dict[str, Figure]:
    """The charts' figures by name, with the small type and narrow margins that six on one screen need."""
    drawn = figures(charts, display)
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
    return drawn
