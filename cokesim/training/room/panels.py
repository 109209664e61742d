"""The control room's charts and tables, made from its view alone."""

import numpy as np

from cokesim.plant.survey.measures import SIDES, deviations
from cokesim.report import Axis, Cell, Chart, Mark, Series, Style, Surface, Table
from cokesim.report.units import convert_text
from cokesim.training.room import early_signs
from cokesim.training.room.help_texts import CHARTS
from cokesim.training.room.operators import FLUE_PER_MOISTURE, GAS_PER_MOISTURE
from cokesim.training.room.view import LABORATORY_DELAY, Push, View
from cokesim.wording import say

TIME, OVEN = Axis(label=say("Time"), unit="h"), Axis(label=say("Oven number"))
PUSH_LOOKS: dict[str, tuple[str, str, Style]] = {
    "ready": ("Ready", "axis", "points"),
    "over-coked": ("Over-coked", "wall", "points"),
    "green": ("Green", "alarm", "crosses"),
}
HISTORY_H = 24
ROWS_SHOWN = 6


def _chart(name: str, x: Axis, y: Axis, series: list[Series], marks: list[Mark]) -> Chart:
    return Chart(name=name, title=CHARTS[name][0], reading=CHARTS[name][1], x=x, y=y, series=series, marks=marks)


def push_series(pushes: list[Push]) -> list[Series]:
    groups = [[push for push in pushes if push.state == state] for state in PUSH_LOOKS]
    return [
        Series(name=name, x=[p.time_h for p in group], y=[p.coke_c for p in group], colour=colour, style=style)
        for group, (name, colour, style) in zip(groups, PUSH_LOOKS.values(), strict=True)
    ]


def _selecting(view: View) -> list[str]:
    """What a click on each oven's point does: see assets/router.js."""
    return [f"select={index + 1}" for index in range(len(view.ages_h))]


def _history(view: View, ovens: Axis) -> Chart:
    offs = deviations(view.readings[-HISTORY_H:]).mean(axis=1)
    hours = np.arange(view.hour + 1)[-HISTORY_H:]
    surface = Surface(
        axis=Axis(label=say("From the mean"), unit="K", range=(-50, 50)),
        x=np.arange(offs.shape[1]) + 1,
        y=hours,
        z=offs,
        scale="signed",
        style="cells",
        cases=[_selecting(view)] * len(hours),
    )
    time = TIME.but(range=(hours[0] - 0.5, max(view.hour, 8) + 0.5))
    return _chart("survey-history", ovens, time, [], []).but(surface=surface)


def _standpipes(view: View, oven: int) -> Chart:
    ages, usual = early_signs.fellows(view.standpipes, view.standpipe_ages_h)
    now = early_signs.this_charge(view.standpipe_ages_h)[:, oven - 1]
    own = {"x": view.standpipe_ages_h[now, oven - 1], "y": view.standpipes[now, oven - 1]}
    series = [
        Series(name=say("Fellows"), x=ages, y=usual, colour="before"),
        Series(name=f"Oven {oven}", **own, colour="plastic", style="points"),
    ]
    return _chart(
        "standpipes", Axis(label=say("Age of the charge"), unit="h"), Axis(label=say("Raw gas"), unit="°C"), series, []
    )


def charts(view: View, hours: int, ready_c: float, oven: int = 1) -> list[Chart]:
    """With that oven selected."""
    time, so_far = TIME.but(range=(0, hours)), np.arange(view.hour + 1)
    numbers, offs, means = np.arange(len(view.ages_h)) + 1, view.deviations(), view.readings.mean(axis=2)
    reach = max(45, 1.1 * float(np.abs(offs).max()))
    ovens = OVEN.but(range=(0, len(numbers) + 1))
    survey = [
        Series(name=side, x=numbers, y=row, colour=SIDES[side], style="points", cases=_selecting(view))
        for side, row in zip(SIDES, offs, strict=True)
    ]
    trend = []
    for side, offset, column in zip(SIDES, view.sides, means.T, strict=True):
        line = Series(name=side, x=so_far, y=column, colour=SIDES[side], style="line" if view.hour else "points")
        wanted = np.append(view.set_values, view.set_values[-1]) + offset
        trend += [line, line.but(name=f"{side}, set", x=np.append(so_far, hours), y=wanted, style="dashed")]
    cokes = [ready_c - 50, ready_c + 200, *(push.coke_c for push in view.pushes)]
    gas = Series(
        name=say("Gas flow"),
        x=[*so_far, view.hour + 1],
        y=np.append(view.gas_pct, view.gas_pct[-1]),
        colour="fuel",
        style="steps",
    )
    return [
        _chart(
            "survey",
            ovens,
            Axis(label=say("From the mean"), unit="K", range=(-reach, reach)),
            survey,
            [*(Mark(label="", axis="y", value=limit) for limit in (-20, 20)), Mark(label="", axis="x", value=oven)],
        ),
        _history(view, ovens),
        _standpipes(view, oven),
        _chart("flue-trend", time, Axis(label=say("Flues"), unit="°C"), trend, []),
        _chart(
            "pushes",
            time,
            Axis(label=say("Coke"), unit="°C", range=(min(cokes) - 15, max(cokes) + 15)),
            push_series(view.pushes),
            [Mark(label=say("Green below"), axis="y", value=ready_c)],
        ),
        _chart("gas", time, Axis(label=say("Gas flow"), unit="%", range=(0, 165)), [gas], []),
    ]


def heating_chart(view: View) -> Table:
    return Table(
        name="heating-chart",
        title=say("Heating chart"),
        reading=f"For the usual coal and fuel, in steady running. Each point of moisture needs about "
        f"{100 * GAS_PER_MOISTURE:.0f} % more gas and {FLUE_PER_MOISTURE:g} K hotter flues.",
        columns=[
            Axis(label=say("Cycle"), unit="h"),
            Axis(label=say("Gas flow"), unit="%"),
            Axis(label=say("Mean flue"), unit="°C"),
            Axis(label=say("Note")),
        ],
        rows=[[round(hours, 1), round(gas), round(flue), note] for hours, gas, flue, _, note in view.chart.tolist()],
    )


def _log(view: View, unit: str) -> list[list[Cell]]:
    """Converted here, because the exercise's own messages in the same column must stay as they are."""
    green = [push for push in view.pushes if push.state == "green"]
    own = [
        *((round(push.time_h, 1), f"Green push: oven {push.oven}, read at {push.coke_c:.0f} °C") for push in green),
        *((action.hour, f"You set: {action}") for action in view.actions),
    ]
    log = [*view.messages, *((hour, convert_text(text, unit)) for hour, text in own)]
    return [list(entry) for entry in sorted(log, key=lambda entry: entry[0])[::-1]]


def tables(view: View, unit: str = "c") -> list[Table]:
    def status(index: int) -> str:
        trim = view.controls.trims[index]
        return ", ".join(["held"] * bool(view.controls.held[index]) + [f"trim {100 * trim:g} %"] * bool(trim != 1))

    upcoming = np.argsort(view.due_in_h, kind="stable").tolist()
    listed = [index for place, index in enumerate(upcoming) if place < ROWS_SHOWN or status(index)]
    schedule: list[list[Cell]] = [
        [i + 1, round(view.hour + view.due_in_h[i], 1), round(view.ages_h[i] + view.due_in_h[i], 1), status(i)]
        for i in listed
    ]
    return [
        Table(
            name="laboratory",
            title=say("Laboratory"),
            rows=[list(row) for row in view.laboratory[::-1][:ROWS_SHOWN]],
            reading=f"Results arrive {LABORATORY_DELAY} h after sampling. Usual: {view.usual.moisture_pct:g} % "
            f"moisture, {view.usual.density_kg_m3:g} kg/m³. Fuel is the heating value, in per cent of the usual.",
            columns=[
                Axis(label=say("Sampled"), unit="h"),
                Axis(label=say("Moisture"), unit="%"),
                Axis(label=say("Density"), unit="kg/m³"),
                Axis(label=say("Volatiles"), unit="%"),
                Axis(label=say("Fuel"), unit="%"),
            ],
        ),
        Table(
            name="next-pushes",
            title=say("Schedule"),
            rows=schedule,
            reading=say("The next pushes, and every oven that is trimmed or held."),
            columns=[
                Axis(label=say("Oven")),
                Axis(label=say("Due"), unit="h"),
                Axis(label=say("Age by then"), unit="h"),
                Axis(label=say("Note")),
            ],
        ),
        heating_chart(view),
        Table(
            name="log",
            title=say("Log"),
            columns=[TIME, Axis(label=say("Entry"), verbatim=True)],
            reading=say("Messages, green pushes and your actions, the latest first."),
            rows=_log(view, unit),
        ),
    ]
