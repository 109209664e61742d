"""The Training page. The browser holds the run; the server only caches the worlds that follow from runs."""

import json
import secrets
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from pydantic import TypeAdapter

from callbacks.scenario import SCENARIO
from callbacks.shell import download, entries, pressed
from callbacks.support import cache
from callbacks.support.calls import call
from callbacks.support.guards import explain, scenario_of, uploaded
from callbacks.support.jobs import job
from callbacks.support.languages import callback, set_props
from cokesim.base.progress import Progress
from cokesim.errors import InputError, unknown
from cokesim.report import Report
from cokesim.training.debrief.report import debrief_of
from cokesim.training.debrief.review import review
from cokesim.training.exercise.files import Exercise, parse_exercise, shipped
from cokesim.training.exercise.links import unpacked
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import PLACES, TRAINEE, Action, Run, parse_run, start_run
from cokesim.training.exercise.world import World, first_world, next_hour
from cokesim.training.operator.playing import operate
from cokesim.training.operator.reference import reference
from cokesim.training.room import alarm_list, panels, readouts
from cokesim.training.room.alarm_list import Entry
from cokesim.training.room.view import SHIFT, View, look
from cokesim.training.tour import STOPS, tour_stop
from cokesim.version import __version__
from cokesim.wording import Display, listing, render, say
from cokesim.wording.units import conversion
from layouts.forms import values_id
from layouts.reader import page_display
from layouts.results import figures_id, item_card, report_id, report_view
from layouts.room import SIDE_TABLES, STEPS, alarms_card, key_figures, log_card, small_figures
from layouts.training import Choosing, Trainee, briefing

ENTRIES = TypeAdapter(list[Entry])
RUN = State("run", "data")
MOST_DRAWN_SEED = 100_000
CLOCK_BUTTONS = (*STEPS, "play-time")


def run_of(document: Any) -> Run:
    """The run that the browser holds, checked as a saved file would be."""
    return parse_run(json.dumps(document).encode())


def cached_world(run: Run) -> tuple[World, list[Entry]]:
    """The run's world, and its alarm list up to the hour before.

    They are computed from the latest cached hour, so that a step costs the same late as early.
    """

    def keys(hour: int) -> list[str]:
        played = json.dumps(replace(run.until(hour), trainee="", retries=()).document())
        return [cache.key_of(part, played) for part in ("world", "alarms")]

    earlier = (list(map(cache.get, keys(hour))) for hour in range(run.hour, max(run.hour - 2 * SHIFT, 0) - 1, -1))
    known = next(((world, alarms) for world, alarms in earlier if world and alarms), None)
    world, alarms = (World.from_bytes(known[0]), ENTRIES.validate_json(known[1])) if known else (first_world(run), [])
    if known and world.hour == run.hour:
        return world, alarms
    while world.hour < run.hour:
        alarms = alarm_list.through_hour(alarms, run, world)
        world = next_hour(run, world)
    for key, data in zip(keys(run.hour), (world.to_bytes(), ENTRIES.dump_json(alarms)), strict=True):
        cache.put(key, data)
    return world, alarms


def chosen_exercise(name: str, own: str, scenario: Any) -> Exercise:
    """A shipped exercise, on the current scenario if `own` is ticked."""
    return on_battery(shipped(name), scenario_of(scenario)) if own == "yes" else shipped(name)


@callback(
    Output("briefing", "children"),
    Output("start", "disabled"),
    Input(values_id("choosing"), "data"),
    Input("scenario", "data"),
    Input("unit", "value"),
)
def show_briefing(form: Any, scenario: Any, unit: str) -> tuple[list[Any], bool]:
    if scenario is None:
        raise PreventUpdate
    display = page_display(unit)
    if name := scenario_of(scenario).name:
        which = say("My battery is the current scenario: {name}.", name=name)
    else:
        which = say("My battery is the current scenario, which has no name.")
    intro = html.P(render(which, display), className="intro")
    try:
        chosen = Choosing.of(form)
        shown = briefing(chosen_exercise(chosen.exercise, chosen.own, scenario), display)
        return [intro, *shown] if chosen.own == "yes" else shown, False
    except InputError as error:
        return [intro, html.P(explain(error, display), className="answer", role="status")], True


@callback(
    Input("start", "n_clicks"),
    Input("load-exercise", "contents"),
    Input("load-run", "contents"),
    entries("choosing"),
    entries("trainee"),
    SCENARIO,
    prevent_initial_call=True,
)
def begin(_: int, exercise_file: str, run_file: str, form: Any, name: Any, scenario: Any) -> None:
    """Starts a run from the lobby: of the chosen exercise, of an uploaded one, or from a saved run."""
    source, chosen = pressed(), Choosing.of(form)
    if source != "start":
        set_props(source, {"contents": None})  # so that the same file can be chosen again
    if source == "load-run":
        run = parse_run(uploaded(run_file))
    elif source == "load-exercise":
        run = start_run(parse_exercise(uploaded(exercise_file)), chosen.seed, Trainee.of(name).trainee)
    else:  # without a seed each run gets a new one, so that none can be learnt by heart
        seed = secrets.randbelow(MOST_DRAWN_SEED) if chosen.seed is None else chosen.seed
        run = start_run(chosen_exercise(chosen.exercise, chosen.own, scenario), seed, Trainee.of(name).trainee)
    cached_world(run)  # a run that cannot be computed is refused here, in the lobby
    set_props(report_id("debrief"), {"data": None})
    set_props("run", {"data": run.document()})


clientside_callback(ClientsideFunction("training", "follow"), Input("run", "data"))
clientside_callback(ClientsideFunction("training", "offerRetry"), Input(report_id("debrief"), "data"))
clientside_callback(ClientsideFunction("room", "show"), Input("room-state", "data"), prevent_initial_call=True)


@call
def linked_run(name: Any, seed: Any, given: Any, trainee: Any) -> dict[str, Any]:
    """A new run of the exercise that a link names, or that it holds whole."""
    try:
        run = start_run(unpacked(str(given)) if given else shipped(str(name)), seed)
    except InputError as error:
        raise InputError(listing([say("This link starts no exercise."), error.message], " ")) from None
    with suppress(InputError):  # a remembered name that is too long must not bar the way
        run = replace(run, trainee=TRAINEE.check("trainee", trainee))
    return run.document()


@call
def sign(document: Any, trainee: Any) -> dict[str, Any]:
    """The run under this trainee's name."""
    return replace(run_of(document), trainee=TRAINEE.check("trainee", trainee)).document()


@call
def go_on(document: Any, button: Any) -> dict[str, Any]:
    """The run one step of the clock later."""
    if str(button) not in STEPS:
        raise unknown(say("step"), button, STEPS)
    return run_of(document).later(STEPS[button]).document()


@call
def try_again(document: Any, hour: Any) -> dict[str, Any]:
    """The run back at the start of this hour."""
    return run_of(document).back_to(hour).document()


@call
def act(document: Any, kind: Any, value: Any, selected: Any) -> dict[str, Any]:
    """The run with one more action from the desk. `selected` holds the numbers of a wall and an oven."""
    kind = Action.inputs()["kind"].check("kind", kind)
    place = selected.get(PLACES.get(kind)) if isinstance(selected, dict) else None
    return run_of(document).act_at_desk(kind, value, place).document()


@callback(Output("lobby", "hidden"), Output("exercise", "hidden"), Input("run", "data"))
def show_lobby_or_room(document: Any) -> tuple[bool, bool]:
    """Which of the two is hidden. It is not part of `show_room`, so that a run that fails there can still be left."""
    return document is not None, document is None


def _clock(run: Run, display: Display) -> list[Component]:
    """The title and the time, in separate parts so that a long title can be cut short."""
    story = run.exercise.story
    if run.finished:
        when = say("finished")
    else:
        when = say(
            "hour {hour} of {hours}, shift {shift}", hour=run.hour, hours=story.hours, shift=run.hour // SHIFT + 1
        )
    return [html.Span([render(say("{title}:", title=story.title), display), " "]), html.Span(render(when, display))]


def _selected(entries: Any, name: str, count: int) -> int:
    """The number in a box of the desk, or 1 if there is no such oven or wall."""
    return next((number for number in range(1, count + 1) if entries == {name: number}), 1)


def _room_state(view: View, display: Display) -> dict[str, Any]:
    """What assets/room.js and assets/training.js need of this hour. Its numbers are metric."""
    ovens = [oven._asdict() | {"words": render(oven.words, display)} for oven in readouts.ovens(view)]
    desk = readouts.desk(view, conversion("°C", display))
    return {
        "hour": view.hour,
        "desk": desk,
        "ovens": ovens,
        "trims": readouts.wall_trims(view),
        "news": readouts.news(view),
    }


def _caption(run: Run) -> str:
    """The line under the pictures and printouts of this run."""
    title = run.exercise.story.title
    told = [say("cokesim {version}. Exercise: {title}, seed {seed}.", version=__version__, title=title, seed=run.seed)]
    if run.trainee:
        told.append(say("Trainee: {name}.", name=run.trainee))
    return listing(told, " ")


@callback(
    output={
        "clock": Output("clock", "children"),
        "briefing": Output("room-briefing", "children"),
        "state": Output("room-state", "data"),
        "schedule": Output("room-schedule", "children"),
        "figures": Output("room-figures", "children"),
        "alarms": Output("room-alarms", "children"),
        "tables": Output("room-tables", "children"),
        "charts": Output(figures_id("room"), "data"),
        "caption": Output("exercise", "data-caption"),
        "running": Output("debrief", "hidden"),
        "finished": [Output("desk", "hidden"), *(Output(name, "disabled") for name in CLOCK_BUTTONS)],
    },
    inputs={
        "document": Input("run", "data"),
        "unit": Input("unit", "value"),
        "oven": Input(values_id("desk-oven"), "data"),
        "wall": Input(values_id("desk-wall"), "data"),
    },
)
def show_room(document: Any, unit: str, oven: Any, wall: Any) -> dict[str, Any]:
    if document is None:
        raise PreventUpdate
    run = run_of(document)
    display, story = page_display(unit), run.exercise.story
    world, alarms = cached_world(run)
    view = look(run, world)
    alarms = alarm_list.through_hour(alarms, run, world)
    selected = _selected(oven, "oven", story.ovens), _selected(wall, "wall", run.exercise.walls)
    charts = panels.charts(view, story.hours, run.exercise.scenario.push_temperature_c, *selected)
    tables = {table.name: table for table in panels.tables(view)}
    return {
        "clock": _clock(run, display),
        "briefing": briefing(run.exercise, display),
        "state": _room_state(view, display),
        "schedule": item_card(tables["next-pushes"], display, exports=False),
        "figures": key_figures(readouts.key_figures(view), display),
        "alarms": alarms_card(readouts.recent_messages(view), alarms, display),
        "tables": [
            log_card(tables["log"], display),
            *(item_card(tables[name], display, exports=False) for name in SIDE_TABLES),
        ],
        "charts": small_figures(charts, display),
        "caption": render(_caption(run), display),
        "running": not run.finished,
        "finished": [run.finished] * (1 + len(CLOCK_BUTTONS)),
    }


def _reference_run(run: Run, progress: Progress) -> tuple[Run, World]:
    """The reference operator's run to this hour. It is cached for all who play this exercise and seed."""
    blank = Run(run.exercise, run.seed, run.hour)
    played_key, world_key = (cache.key_of(part, blank.text()) for part in ("reference run", "reference world"))
    if (text := cache.get(played_key)) and (data := cache.get(world_key)):
        return parse_run(text), World.from_bytes(data)
    played, world = operate(blank, reference, progress, run.hour)
    cache.put(played_key, played.text().encode())
    cache.put(world_key, world.to_bytes())
    return played, world


def debriefed(run: Run, default_name: str, progress: Progress) -> Report:
    """The run's debrief, beside the reference operator's run. `default_name` stands for a trainee who gave none."""
    reviewed = review(run, lambda share: progress(0.15 * share))
    beside = _reference_run(run, lambda share: progress(0.15 + 0.15 * share))
    return debrief_of(run.trainee or default_name, reviewed, beside, lambda share: progress(0.3 + 0.7 * share))


@job("debrief", RUN)
def show_debrief(progress: Progress, document: Any) -> Report:
    return debriefed(run_of(document), say("You"), progress)


@callback(Input("saving", "data"), prevent_initial_call=True)
def save_run(wanted: Any) -> None:
    pressed()
    run = run_of(wanted["run"])
    download(run.text(), run.file_name())


@callback(Output("tour-view", "children"), Input("tour-stop", "value"), Input("unit", "value"))
def show_tour(stop: str, unit: str) -> Any:
    return report_view(tour_stop(int(stop) % len(STOPS)), page_display(unit))
