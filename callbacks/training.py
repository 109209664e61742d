"""The Training page. The browser holds the run; the server only caches the worlds that follow from runs."""

import json
from dataclasses import replace
from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, html, set_props
from dash.exceptions import PreventUpdate

from callbacks.shell import download, entries, pressed
from callbacks.support import cache
from callbacks.support.calls import call
from callbacks.support.guards import uploaded
from callbacks.support.jobs import job
from cokesim.errors import unknown
from cokesim.progress import Progress, no_progress
from cokesim.report import Report
from cokesim.report.units import convert_text
from cokesim.training import panels
from cokesim.training.control_room import SHIFT, View, look
from cokesim.training.debrief import debrief_of
from cokesim.training.exercise import parse_exercise, shipped, shipped_text
from cokesim.training.operators import operate, reference
from cokesim.training.review import review
from cokesim.training.run import ON_ONE_OVEN, Action, Run, parse_run, start_run
from cokesim.training.tour import STOPS, tour_stop
from cokesim.training.world import World, world_at
from cokesim.version import __version__
from layouts.forms import load_id, values_id
from layouts.oven import key_figure
from layouts.results import figures, figures_id, item_card, report_id, report_view
from layouts.training import STEPS, Choosing, briefing

RUN = State("run", "data")
CLOCK_BUTTONS = (*STEPS, "play-time")


def run_of(document: Any) -> Run:
    return parse_run(json.dumps(document).encode())


def cached_world(run: Run, progress: Progress = no_progress) -> World:
    """From the latest cached hour of this run, so that a step costs the same late as early."""

    def key(hour: int) -> str:
        return cache.key_of("world", json.dumps(replace(run.until(hour), trainee="").document()))

    earlier = (cache.get(key(hour)) for hour in range(run.hour, max(run.hour - 2 * SHIFT, 0) - 1, -1))
    known = next((World.from_bytes(data) for data in earlier if data), None)
    world = world_at(run, known, progress)
    if world is not known:
        cache.put(key(run.hour), world.to_bytes())
    return world


@callback(Output("briefing", "children"), Input(values_id("choosing"), "data"))
def show_briefing(form: Any) -> Any:
    return briefing(shipped(Choosing.of(form).exercise).story)


@callback(
    Input("start", "n_clicks"),
    Input("load-exercise", "contents"),
    Input("load-run", "contents"),
    entries("choosing"),
    prevent_initial_call=True,
)
def begin(_: int, exercise_file: str, run_file: str, form: Any) -> None:
    source, chosen = pressed(), Choosing.of(form)
    if source != "start":
        set_props(source, {"contents": None})  # so that the same file can be chosen again
    if source == "load-run":
        run = parse_run(uploaded(run_file))
    else:
        run = start_run(
            shipped(chosen.exercise) if source == "start" else parse_exercise(uploaded(exercise_file)), chosen.seed
        )
    view = look(run, cached_world(run))
    controls = view.controls
    set_props(load_id("desk-set"), {"data": {"set": round(view.set_values[-1])}})
    set_props(load_id("desk-gas"), {"data": {"gas": controls.gas_pct}})
    set_props(load_id("desk-cycle"), {"data": {"cycle": round(controls.cycle_h, 2)}})
    set_props(load_id("desk-trim"), {"data": {"trim": 100}})
    set_props(report_id("debrief"), {"data": None})
    set_props("run", {"data": run.document()})


clientside_callback(ClientsideFunction("training", "follow"), Input("run", "data"))


@call
def go_on(document: Any, button: Any) -> dict[str, Any]:
    if str(button) not in STEPS:
        raise unknown("step", button, STEPS)
    return run_of(document).later(STEPS[button][1]).document()


@call
def act(document: Any, kind: Any, value: Any, oven: Any) -> dict[str, Any]:
    kind = Action.inputs()["kind"].check("kind", kind)
    return run_of(document).act(kind, value, oven if kind in ON_ONE_OVEN else None).document()


def _figures(view: View, unit: str) -> list[Any]:
    gas = view.gas_pct[-1]
    figures = {
        "Gas flow": "paused" if view.controls.paused else f"{gas:g} %, {gas / 100 * view.full_flow_m3_h:.0f} m³/h",
        "Cycle time": f"{view.controls.cycle_h:.1f} h",
        "Flues, and set value": f"{view.readings[-1].mean():.0f} °C, {view.set_values[-1]:.0f} °C",
        "Uniformity (aim 0.90)": f"{view.uniformity():.2f}",
        "Stability (aim 0.85)": f"{view.stability():.2f}",
        "Pushes, and plan": f"{len(view.pushes)}, {int(view.planned_pushes + 1e-9)}",
        "Green pushes": str(sum(push.state == "green" for push in view.pushes)),
    }
    return [key_figure(label, label, convert_text(text, unit)) for label, text in figures.items()]


@callback(Output("lobby", "hidden"), Output("exercise", "hidden"), Input("run", "data"))
def show_lobby_or_room(document: Any) -> tuple[bool, bool]:
    """Apart from `show_room`, so that a run which cannot be shown can still be saved or left."""
    return document is not None, document is None


@callback(
    output={
        "clock": Output("clock", "children"),
        "briefing": Output("room-briefing", "children"),
        "at_start": Output("room-briefing", "open"),
        "figures": Output("room-figures", "children"),
        "alarms": Output("room-alarms", "children"),
        "tables": Output("room-tables", "children"),
        "charts": Output(figures_id("room"), "data"),
        "caption": Output("exercise", "data-caption"),
        "running": Output("debrief", "hidden"),
        "finished": [Output("desk", "hidden"), *(Output(name, "disabled") for name in CLOCK_BUTTONS)],
    },
    inputs={"document": Input("run", "data"), "unit": Input("unit", "value")},
)
def show_room(document: Any, unit: str) -> dict[str, Any]:
    if document is None:
        raise PreventUpdate
    run = run_of(document)
    view, story = look(run, cached_world(run)), run.exercise.story
    news = [html.Li(f"{hour} h: {text}") for hour, text in view.messages if hour > view.hour - SHIFT]
    alarms = [html.Li(convert_text(alarm.text, unit), className="alarm" * alarm.red) for alarm in view.alarms()]
    when = "finished" if run.finished else f"hour {run.hour} of {story.hours}, shift {run.hour // SHIFT + 1}"
    return {
        "clock": f"{story.title}: {when}",
        "briefing": [html.Summary("Briefing"), *briefing(story)[1:]],
        "at_start": run.hour == 0,
        "figures": _figures(view, unit),
        "alarms": html.Ul([*alarms, *news], className="notices"),
        "tables": [item_card(table, unit) for table in panels.tables(view)],
        "charts": figures(panels.charts(view, story.hours, run.exercise.scenario.push_temperature_c), unit),
        "caption": f"cokesim {__version__}. Exercise: {story.title}, seed {run.seed}.",
        "running": not run.finished,
        "finished": [run.finished] * (1 + len(CLOCK_BUTTONS)),
    }


def _reference_run(run: Run, progress: Progress) -> tuple[Run, World]:
    """Computed once for all who played this exercise and seed to this hour."""
    blank = Run(run.exercise, run.seed, run.hour)
    played_key, world_key = (cache.key_of(part, blank.text()) for part in ("reference run", "reference world"))
    if (text := cache.get(played_key)) and (data := cache.get(world_key)):
        return parse_run(text), World.from_bytes(data)
    played, world = operate(blank, reference, progress, run.hour)
    cache.put(played_key, played.text().encode())
    cache.put(world_key, world.to_bytes())
    return played, world


def debriefed(run: Run, nameless: str, progress: Progress) -> Report:
    seen = review(run, lambda share: progress(share / 2))
    return debrief_of(run.trainee or nameless, seen, _reference_run(run, lambda share: progress(0.5 + share / 2)))


@job("debrief", RUN)
def show_debrief(progress: Progress, document: Any) -> Report:
    return debriefed(run_of(document), "You", progress)


@callback(Input("save-run", "n_clicks"), RUN, prevent_initial_call=True)
def save_run(_: int, document: Any) -> None:
    pressed()
    download(run_of(document).text(), "training-run.json")


@callback(Input("save-exercise", "n_clicks"), entries("choosing"), prevent_initial_call=True)
def save_exercise(_: int, form: Any) -> None:
    pressed()
    name = Choosing.of(form).exercise
    download(shipped_text(name), f"{name}.toml")


@callback(Output("tour-view", "children"), Input("tour-stop", "value"), Input("unit", "value"))
def show_tour(stop: str, unit: str) -> Any:
    return report_view(tour_stop(int(stop) % len(STOPS)), unit)
