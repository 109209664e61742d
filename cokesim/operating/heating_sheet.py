"""The heating chart as it hangs on the wall: its tables and curves."""

from typing import Any, NamedTuple

from cokesim.files.scenarios import to_link
from cokesim.operating.frontier import Frontier
from cokesim.operating.heating_rows import HELD, ChartRow, row_note
from cokesim.oven.modes import switched
from cokesim.oven.plant_limits import LIMIT_LABELS, in_words
from cokesim.report import Axis, Cell, Chart, Mark, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import Flagged, listing, say, say_n

CYCLE = Axis(label=say("Cycle time"), unit="h")
COLUMNS = {
    "cycle_time_h": CYCLE,
    "flue_pusher_side_c": Axis(label=say("Flues, pusher side"), unit="°C", decimals=0),
    "flue_coke_side_c": Axis(label=say("Flues, coke side"), unit="°C", decimals=0),
    "flue_temperature_c": Axis(label=say("Flues, mean"), unit="°C", decimals=0),
    "flue_k_per_h": Axis(label=say("For an hour more"), unit="K", decimals=1),
    "gas_m3_h": Axis(label=say("Gas for the battery"), unit="m³/h", decimals=-1),
    "fuel_heat_mj_kg": Axis(label=say("Heat, per dry coal"), unit="MJ/kg", decimals=2),
    "heat_kj_kg_wet": Axis(label=say("Heat, per wet coal"), unit="kJ/kg", decimals=0),
    "coke_t_day": Axis(label=say("Coke from the battery"), unit="t/day", decimals=0),
    "wall_temperature_max_c": Axis(label=say("Hottest wall"), unit="°C", decimals=0),
    "axis_temperature_c": Axis(label=say("Axis at the push"), unit="°C", decimals=0),
    "extra_heat_mj_kg": Axis(label=say("Extra heat of lowest flues"), unit="MJ/kg", decimals=2),
}


class Correction(NamedTuple):
    """A change of the coal for which the chart says what to add."""

    input: str
    step: float
    label: str


CORRECTIONS = {
    "moisture": Correction("moisture_pct", 1, say("One point more moisture")),
    "density": Correction("bulk_density_kg_m3", 10, say("{step:.2g kg/m³} more dry bulk density", step=10)),
}


def chart_table(rows: list[ChartRow], frontier: Frontier) -> Table:
    s, columns = frontier.base, dict(COLUMNS)
    settings = [found for row in rows if (found := frontier.at(row["cycle_time_h"]))]
    reading = [
        say_n("Steady running of {n} oven.", "Steady running of {n} ovens.", s.ovens),
        frontier.goal.words,
        say(
            "It holds for coal of {moisture:g %} moisture and {density:.0f kg/m³} dry, and gas of {gas:.2f MJ/m³}.",
            moisture=s.moisture_pct,
            density=s.bulk_density_kg_m3,
            gas=s.fuel_gas().mj_m3,
        ),
        say("Walls take a cycle or two to follow a change."),
        say("Do not run a row that is too hot. Limits: {limits}.", limits=in_words(settings[0].limits)),
    ]
    if any(row["held_at_lower_limit"] for row in rows):
        reading.append(
            say(
                "“{note}”: the flues are at their lower limit, so the coke is overheated and takes more heat.",
                note=HELD,
            )
        )
    else:
        del columns["extra_heat_mj_kg"]
    return Table(
        name="heating-chart",
        title=say("Heating chart"),
        reading=listing(reading, " "),
        columns=[*columns.values(), Axis(label=say("Note"))],
        rows=[[*(row[key] for key in columns), row_note(row)] for row in rows],
        cases=[to_link(switched(setting, heating="flue_temperature")) for setting in settings],
    )


def corrections_table(found: dict[str, dict[str, Any]], today: float, s: Scenario) -> Table:
    def note(broken: list[str]) -> str:
        if not broken:
            return ""
        limits = listing([LIMIT_LABELS[name] for name in broken], "and")
        return Flagged(say("Past a limit ({limits}): lengthen the cycle instead", limits=limits))

    rows: list[list[Cell]] = [
        [CORRECTIONS[key].label, each["flue_k"], each["gas_m3_h"], each["gas_pct"], note(each["broken_limits"])]
        for key, each in found.items()
    ]
    reading = say(
        "Add these to the row for {cycle:.1f h}, for coal that differs from {moisture:g %} moisture and "
        "{density:.0f kg/m³} dry.",
        cycle=today,
        moisture=s.moisture_pct,
        density=s.bulk_density_kg_m3,
    )
    return Table(
        name="heating-corrections",
        title=say("Corrections at today's cycle"),
        reading=reading if found else say("There are none for a cycle that cannot be run."),
        columns=[
            Axis(label=say("Change in the coal")),
            Axis(label=say("Flues"), unit="K", decimals=1),
            Axis(label=say("Gas"), unit="m³/h", decimals=-1),
            Axis(label=say("Gas"), unit="%", decimals=1),
            Axis(label=say("Note")),
        ],
        rows=rows,
    )


def curves(rows: list[ChartRow], s: Scenario, today: float, shortest: float | None) -> list[Chart]:
    hours = [row["cycle_time_h"] for row in rows]
    marks = [Mark(label=say("Today"), axis="x", value=today)]
    if shortest:
        marks.append(Mark(label=say("Shortest cycle"), axis="x", value=shortest, alarm=True))
    marks = [mark for mark in marks if hours[0] <= mark.value <= hours[-1]]

    def chart(name: str, title: str, reading: str, y: Axis, **colours: str) -> Chart:
        series = [
            Series(name=COLUMNS[key].label, x=hours, y=[row[key] for row in rows], colour=colour)
            for key, colour in colours.items()
        ]
        return Chart(name=f"heating-{name}", title=title, reading=reading, x=CYCLE, y=y, series=series, marks=marks)

    on_flues = say("Each hour off the cycle needs a larger rise than the last. Level lines are flues at their limit.")
    on_heat = say("Cooler flues lose less heat with the waste gas.")
    if s.standing_loss_w_m2k:
        on_heat = say("Cooler flues lose less with the waste gas, but a longer cycle has more hours of standing loss.")
    on_output = say("Dry coke, with no time for emptying and charging.")
    flue = Axis(label=say("Flue reading"), unit="°C")
    # Short labels, since a printed chart is too low for the columns' own with a US unit.
    gas, coke = COLUMNS["gas_m3_h"].but(label=say("Gas")), COLUMNS["coke_t_day"].but(label=say("Coke"))
    return [
        chart("flues", say("Flue temperatures"), on_flues, flue, flue_coke_side_c="flue", flue_pusher_side_c="axis"),
        chart("gas", say("Gas"), say("Fuel gas, as a volume at the standard state."), gas, gas_m3_h="fuel"),
        chart("heat", say("Heat consumption"), on_heat, COLUMNS["fuel_heat_mj_kg"], fuel_heat_mj_kg="heat"),
        chart("output", say("Output"), on_output, coke, coke_t_day="coke"),
    ]
