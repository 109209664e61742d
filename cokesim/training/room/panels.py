"""The control room's charts and tables, made from its view alone."""

from collections.abc import Sequence

import numpy as np

from cokesim.base.arrays import Array
from cokesim.operating.heating_rows import PAST_LIMIT, row_note
from cokesim.plant.survey.measures import EVEN_WITHIN, SIDES, deviations
from cokesim.report import Axis, Cell, Chart, Mark, Series, Style, Surface, Table
from cokesim.training.exercise import handbook
from cokesim.training.room import early_signs
from cokesim.training.room.help_texts import CHARTS
from cokesim.training.room.view import LABORATORY_DELAY, SHIFT, View
from cokesim.wording import say

TIME = Axis(label=say("Time"), unit="h")
PUSH_LOOKS: dict[str, tuple[str, str, Style]] = {  # the name, colour and style for each state of a push
    "ready": (say("Ready"), "axis", "points"),
    "over-coked": (say("Over-coked"), "wall", "points"),
    "green": (say("Green"), "alarm", "crosses"),
}
HISTORY_H = 24
ROWS_SHOWN, RESULTS_SHOWN = 6, 4


def _chart(name: str, x: Axis, y: Axis, series: Sequence[Series], marks: Sequence[Mark] = ()) -> Chart:
    title, reading, hint = CHARTS[name]
    return Chart(name=name, title=title, reading=reading, hint=hint, x=x, y=y, series=list(series), marks=list(marks))


def _wall_numbers(view: View) -> Array:
    return np.arange(len(view.controls.trims)) + 1


def _wall_axis(view: View) -> Axis:
    return Axis(label=say("Wall"), range=(0, len(view.controls.trims) + 1))


def _selecting(view: View) -> list[str]:
    """For each wall's point, the query by which a click selects that wall: see assets/router.js."""
    return [f"select={wall}" for wall in _wall_numbers(view)]


def _time_axis(view: View, hours: int) -> Axis:
    """From the last shift until a shift from now, but at least a day, so that the first hours are not squeezed."""
    return TIME.but(range=(-SHIFT, min(max(view.hour + SHIFT, 2 * SHIFT), hours)))


def _survey(view: View, selected: int) -> Chart:
    numbers = _wall_numbers(view)
    from_mean = deviations(view.readings[-1])
    reach = max(45, 1.1 * float(np.abs(from_mean).max()))
    series = [
        Series(name=side, x=numbers, y=row, colour=SIDES[side], style="points", cases=_selecting(view))
        for side, row in zip(SIDES, from_mean, strict=True)
    ]
    band = [Mark(label="", axis="y", value=limit) for limit in (-EVEN_WITHIN, EVEN_WITHIN)]
    y = Axis(label=say("From the mean"), unit="K", range=(-reach, reach))
    return _chart("survey", _wall_axis(view), y, series, [*band, Mark(label="", axis="x", value=selected)])


def _survey_history(view: View) -> Chart:
    from_mean = deviations(view.corrected[-HISTORY_H:]).mean(axis=1)
    hours = view.hours[-HISTORY_H:]
    surface = Surface(
        axis=Axis(label=say("From the mean"), unit="K", range=(-50, 50)),
        x=_wall_numbers(view),
        y=hours,
        z=from_mean,
        scale="signed",
        style="cells",
        cases=[_selecting(view)] * len(hours),
    )
    time = TIME.but(range=(hours[0] - 0.5, view.hour + 0.5))
    return _chart("survey-history", _wall_axis(view), time, []).but(surface=surface)


def _standpipes(view: View, oven: int) -> Chart:
    ages, usual = early_signs.usual_curve(view.standpipes, view.standpipe_ages_h)
    hours = early_signs.this_charge(view.standpipe_ages_h)[:, oven - 1]
    own_ages, own = view.standpipe_ages_h[hours, oven - 1], view.standpipes[hours, oven - 1]
    series = [
        Series(name=say("Fellows"), x=ages, y=usual, colour="before"),
        Series(name=say("Oven {oven}", oven=oven), x=own_ages, y=own, colour="plastic", style="points"),
    ]
    age = Axis(label=say("Age of the charge"), unit="h")
    return _chart("standpipes", age, Axis(label=say("Raw gas"), unit="°C"), series)


def _flue_trend(view: View, hours: int) -> Chart:
    so_far, time = view.hours, _time_axis(view, hours)
    means = view.corrected.mean(axis=2)
    set_values = np.append(view.set_values, view.set_values[-1])  # the latest holds to the end
    series = []
    for side, offset, mean in zip(SIDES, view.sides, means.T, strict=True):
        measured = Series(name=side, x=so_far, y=mean, colour=SIDES[side])
        wanted = Series(
            name=say("{side}, set", side=side),
            x=np.append(so_far, hours),
            y=set_values + offset,
            colour=SIDES[side],
            style="dashed",
            in_legend=False,
        )
        series += [measured, wanted]
    low, high = (
        min(means.min(), set_values.min() + view.sides.min()),
        max(means.max(), set_values.max() + view.sides.max()),
    )
    limits = (view.allowed_c[0] + view.sides.min(), view.allowed_c[1] + view.sides.max())
    near = [Mark(label=say("Limit"), axis="y", value=at, alarm=True) for at in limits if low - 60 < at < high + 60]
    return _chart("flue-trend", time, Axis(label=say("Flues"), unit="°C"), series, near)


def _pushes(view: View, hours: int, ready_c: float) -> Chart:
    series = []
    for state, (name, colour, style) in PUSH_LOOKS.items():
        pushes = [push for push in view.earlier_pushes + view.pushes if push.state == state]
        times, cokes = [push.time_h for push in pushes], [push.coke_c for push in pushes]
        series.append(Series(name=name, x=times, y=cokes, colour=colour, style=style))
    in_range = [ready_c - 50, ready_c + 200, *(push.coke_c for push in view.pushes)]
    coke = Axis(label=say("Coke"), unit="°C", range=(min(in_range) - 15, max(in_range) + 15))
    ready = Mark(label="", axis="y", value=ready_c, alarm=True)
    return _chart("pushes", _time_axis(view, hours), coke, series, [ready])


def _gas(view: View, hours: int) -> Chart:
    flows = np.append(view.gas_pct, view.gas_pct[-1])  # the latest holds for the hour to come
    steps = Series(name=say("Gas flow"), x=np.append(view.hours, view.hour + 1), y=flows, colour="fuel", style="steps")
    return _chart("gas", _time_axis(view, hours), Axis(label=say("Gas flow"), unit="%", range=(0, 165)), [steps])


def charts(view: View, hours: int, ready_c: float, oven: int = 1, wall: int = 1) -> list[Chart]:
    """The room's charts, for an exercise of so many hours and this push temperature, with these selected."""
    return [
        _survey(view, wall),
        _survey_history(view),
        _standpipes(view, oven),
        _flue_trend(view, hours),
        _pushes(view, hours, ready_c),
        _gas(view, hours),
    ]


def heating_chart(view: View) -> Table:
    rows: list[list[Cell]] = []
    for cycle_h, gas_pct, flue_c, _, past_limit, held in view.chart.tolist():
        broken = [limit for limit, is_past in zip(PAST_LIMIT, past_limit, strict=True) if is_past]
        rows.append([cycle_h, gas_pct, flue_c, row_note({"broken_limits": broken, "held_at_lower_limit": held})])
    return Table(
        name="heating-chart",
        title=say("Heating chart"),
        reading=say("For the usual coal and fuel, in steady running. The corrections are for any other."),
        columns=[
            Axis(label=say("Cycle"), unit="h", decimals=1),
            Axis(label=say("Gas flow"), unit="%", decimals=0),
            Axis(label=say("Mean flue"), unit="°C", decimals=0),
            Axis(label=say("Note")),
        ],
        rows=rows,
    )


def corrections(view: View) -> Table:
    """What the heating chart's gas and set value need for other coal and fuel."""
    changes = {
        "moisture": (1.0, say("Moisture +1 point")),
        "density": (50.0, say("Density {step:+.0f kg/m³}", step=50)),
        "fuel": (-10.0, say("Fuel's heat {step:+.0f %}", step=-10)),
    }
    rows: list[list[Cell]] = []
    for kind, (step, label) in changes.items():
        usual = view.usual.of(kind)
        gas_pct = 100 * (handbook.gas_factor(view.corrections, kind, usual + step, usual) - 1)
        if gas_pct:  # a dried charge has no moisture to correct for
            rows.append([label, gas_pct, handbook.flue_shift_k(view.corrections, {kind: step})])
    return Table(
        name="corrections",
        title=say("Corrections"),
        reading=say("What to add to the heating chart's gas flow and set value."),
        columns=[
            Axis(label=say("Change")),
            Axis(label=say("Gas flow"), unit="%", decimals=1),
            Axis(label=say("Flues"), unit="K", decimals=0),
        ],
        rows=rows,
    )


def _laboratory(view: View) -> Table:
    return Table(
        name="laboratory",
        title=say("Laboratory"),
        reading=say(
            "Results arrive {delay:g h} after sampling. Usual: {moisture:g %} moisture, {density:g kg/m³}. "
            "Fuel is the heating value, in per cent of the usual.",
            delay=LABORATORY_DELAY,
            moisture=view.usual.moisture_pct,
            density=view.usual.density_kg_m3,
        ),
        columns=[
            Axis(label=say("Sampled"), unit="h"),
            Axis(label=say("Moisture"), unit="%", decimals=1),
            Axis(label=say("Density"), unit="kg/m³", decimals=1),
            Axis(label=say("Volatiles"), unit="%", decimals=1),
            Axis(label=say("Fuel"), unit="%", decimals=1),
        ],
        rows=[list(result) for result in view.laboratory[::-1][:RESULTS_SHOWN]],
    )


def _schedule(view: View) -> Table:
    rows: list[list[Cell]] = []
    due_in = view.pushed_in_h()
    for place, index in enumerate(np.argsort(due_in, kind="stable").tolist()):
        remark = say("held") if view.controls.held[index] else ""
        if place < ROWS_SHOWN or remark:
            rows.append([index + 1, view.hour + due_in[index], view.ages_h[index] + due_in[index], remark])
    return Table(
        name="next-pushes",
        title=say("Schedule"),
        reading=say("The next pushes, and every oven that is held."),
        columns=[
            Axis(label=say("Oven")),
            Axis(label=say("Due"), unit="h", decimals=1),
            Axis(label=say("Age by then"), unit="h", decimals=1),
            Axis(label=say("Note")),
        ],
        rows=rows,
    )


def _log(view: View) -> Table:
    entries: list[tuple[float, str]] = list(view.messages)
    for push in view.pushes:
        if push.state == "green":
            text = say("Green push: oven {oven}, read at {coke:.0f °C}", oven=push.oven, coke=push.coke_c)
            entries.append((push.time_h, text))
    entries += [(action.hour, say("You set: {action}", action=action.in_words())) for action in view.actions]
    entries.sort(key=lambda entry: entry[0])
    return Table(
        name="log",
        title=say("Log"),
        reading=say("Messages, green pushes and your actions, the latest first."),
        columns=[TIME.but(decimals=1), Axis(label=say("Entry"))],
        rows=[[time, text] for time, text in reversed(entries)],
    )


def tables(view: View) -> list[Table]:
    return [_laboratory(view), _schedule(view), heating_chart(view), corrections(view), _log(view)]
