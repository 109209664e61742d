"""The charts of a debrief: what was hidden from the control room, and what each operator did."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from cokesim.report import Axis, Chart, Mark, Series, Style
from cokesim.training.debrief.hand_over import HandOver
from cokesim.training.exercise.events import EVENT_VALUES, Event
from cokesim.training.exercise.run import ACTIONS, Run
from cokesim.training.exercise.world import World
from cokesim.training.room.panels import TIME
from cokesim.training.room.view import ANALYSED, LABORATORY_DELAY, SHIFT, look, true_sample
from cokesim.wording import say

COLOURS = ("axis", "flue")  # of the trainee, and of the reference operator


class Player(NamedTuple):
    """The trainee or the reference operator, with their run and its outcome."""

    name: str
    run: Run
    world: World
    left: HandOver


def begun_events(run: Run) -> list[Event]:
    """The events that a debrief at the run's hour may show."""
    return [event for event in run.events if event.at_h <= run.hour]


def _chart(run: Run, name: str, title: str, reading: str, y: Axis, series: list[Series], *marks: Mark) -> Chart:
    """A chart over the run's hours, with an upright line at the start of each event."""
    time = TIME.but(range=(0, max(run.hour, 1)))
    starts = [Mark(label="", axis="x", value=event.at_h) for event in begun_events(run) if event.kind != "message"]
    return Chart(
        name=f"debrief-{name}", title=title, reading=reading, x=time, y=y, series=series, marks=[*starts, *marks]
    )


def _hourly(players: Sequence[Player], values: Callable[[Player], ArrayLike], style: Style = "line") -> list[Series]:
    """A curve for each player, of values by hour."""
    return [
        Series(name=player.name, x=range(player.world.hour + 1), y=values(player), colour=colour, style=style)
        for player, colour in zip(players, COLOURS, strict=False)
    ]


def _pushes(run: Run, players: Sequence[Player]) -> Chart:
    series = [
        Series(name=name, x=world.pushes["time_h"], y=world.pushes["axis_c"], colour=colour, style="points")
        for (name, _, world, _), colour in zip(players, COLOURS, strict=False)
    ]
    return _chart(
        run,
        "pushes",
        say("True axis temperature of each push"),
        say("Dashed uprights are the events. See how much later the pushes show them."),
        Axis(label=say("Axis at the push"), unit="°C"),
        series,
        Mark(label=say("Green below"), axis="y", value=run.exercise.scenario.push_temperature_c),
    )


def _gas(run: Run, players: Sequence[Player]) -> Chart:
    return _chart(
        run,
        "gas",
        say("Gas flow"),
        say("Each step is an action; zero is a pause."),
        Axis(label=say("Gas flow"), unit=ACTIONS["gas"].unit),
        _hourly(players, lambda player: look(player.run, player.world).gas_pct[SHIFT:], "steps"),
    )


def _flues(run: Run, players: Sequence[Player]) -> Chart:
    return _chart(
        run,
        "flues",
        say("True mean flue temperature"),
        say("Without the scatter of the readings. The walls follow the gas over hours."),
        Axis(label=say("Flue temperature"), unit="°C"),
        _hourly(players, lambda player: player.world.flues.mean(axis=1)),
    )


def _cycle(run: Run, players: Sequence[Player]) -> Chart:
    def cycle_times(player: Player) -> list[float]:
        return [player.run.controls(hour, player.world.first_cycle_h).cycle_h for hour in range(run.hour + 1)]

    return _chart(
        run,
        "cycle",
        say("Cycle time"),
        say("As set. The ovens' ages at the push follow over one whole cycle."),
        Axis(label=say("Cycle time"), unit="h"),
        _hourly(players, cycle_times, "steps"),
    )


def _laboratory(run: Run, world: World, kind: str) -> Chart:
    """What this kind of event made of the coal or the fuel, beside the laboratory's results."""
    hours = range(run.hour + 1)
    samples = [sample for sample in look(run, world).laboratory if sample.sampled_h >= -LABORATORY_DELAY]
    true_values = [true_sample(run, hour).of(kind) for hour in hours]
    truth = Series(name=say("True"), x=hours, y=true_values, colour="neutral", style="steps")
    known = Series(
        name=say("Laboratory, on arrival"),
        x=[sample.sampled_h + LABORATORY_DELAY for sample in samples],
        y=[sample.of(kind) for sample in samples],
        colour="charge",
        style="points",
    )
    declared = EVENT_VALUES[kind]
    return _chart(
        run,
        kind.replace("_", "-"),
        declared.label,
        say("What was so, and when you could know."),
        Axis(label=declared.label, unit=declared.unit),
        [truth, known],
    )


def _faulty_wall(run: Run, players: Sequence[Player], wall: int) -> Chart:
    return _chart(
        run,
        f"wall-{wall}" if run.exercise.scenario.shares_walls else f"oven-{wall}",  # as released
        say("Wall {wall} against the mean", wall=wall),
        say("The faulty wall, without scatter."),
        Axis(label=say("Flue, from the mean"), unit="K"),
        _hourly(players, lambda player: player.world.flues[:, wall - 1] - player.world.flues.mean(axis=1)),
    )


def charts(players: Sequence[Player]) -> list[Chart]:
    """The charts of every debrief, and those that this run's events and actions call for. The trainee comes first."""
    run, world = players[0].run, players[0].world
    found = [_pushes(run, players), _gas(run, players), _flues(run, players)]
    if any(action.kind == "cycle" for player in players for action in player.run.actions):
        found.append(_cycle(run, players))
    begun = begun_events(run)
    kinds = {event.kind for event in begun}
    found += [_laboratory(run, world, kind) for kind in ANALYSED if kind in kinds]
    faulty = dict.fromkeys(event.wall for event in begun if event.wall)
    return found + [_faulty_wall(run, players, wall) for wall in faulty]
