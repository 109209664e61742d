"""Programmed heating against steady firing."""

from cokesim.analysis import Analysis, Trial
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.oven.charts.building import TEMPERATURE, TIME
from cokesim.oven.modes import as_operated
from cokesim.oven.plant_limits import in_words
from cokesim.oven.result import simulate
from cokesim.oven.summary import KEY_FIGURES
from cokesim.oven.targets import axis_above, solve_rising
from cokesim.report import Axis, Chart, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import say

SHOWN = (
    "flue_temperature_mean_c",
    "fuel_m3_h",
    "gas_flow_mol_s",
    "axis_temperature_c",
    "fuel_heat_mj_kg",
    "wall_temperature_max_c",
    "plastic_thickness_mm",
    "plastic_residence_h",
    "coking_time_h",
)
CURVES = {
    "gas_flow_mol_s": ("Gas flow", KEY_FIGURES["gas_flow_mol_s"], "Zero is a pause."),
    "wall_flue_side_temperature_c": ("Flue side of the wall", TEMPERATURE, "Its peak is what wears the wall."),
    "axis_temperature_c": ("Axis", TEMPERATURE, "Both end at the same temperature."),
    "plastic_thickness_mm": ("Plastic layer", Axis(label=say("Thickness"), unit="mm"), "Slower heating thickens it."),
}


def compare_schedule(scenario: Scenario, *, progress: Progress = no_progress) -> Report:
    """The scenario's `gas_schedule` beside steady firing, both for the same cycle time and push temperature."""
    scenario.need_periodic("A gas schedule")
    if not scenario.gas_schedule:
        raise InputError(
            say("Gas schedule (gas_schedule) is empty. Give at least one point: a share of the cycle, and a gas flow.")
        )
    steady = simulate(scenario.replace(gas_schedule=()))
    goal = steady.figure("axis_temperature_c")
    progress(0.2)
    as_set = as_operated(steady).replace(gas_schedule=scenario.gas_schedule)
    matched = solve_rising(as_set, "gas_flow_mol_s", axis_above(goal))
    if matched is None:
        raise InputError(f"No gas flow brings the axis to {goal:.0f} °C on this schedule. Shorten its pauses.")
    programmed = simulate(matched)
    compared = {"Steady": steady, "Programmed, same push": programmed}
    listed = {**compared, "Programmed, as set": simulate(scenario)}
    table = Table(
        name="schedule",
        title=say("Steady and programmed heating"),
        reading=say(
            "For a fair comparison the schedule's gas flow is scaled until the axis ends as hot as with steady firing."
        ),
        columns=[Axis(label=say("Case")), *(KEY_FIGURES[name] for name in SHOWN)],
        rows=[[label, *(result.summary[name] for name in SHOWN)] for label, result in listed.items()],
        cases=[to_link(result.scenario) for result in listed.values()],
    )
    charts = [
        Chart(
            name="schedule-" + column.split("_")[0],
            title=title,
            reading=reading,
            x=TIME,
            y=y,
            series=[
                Series(name=label, x=result.curves["time_h"], y=result.curves[column])
                for label, result in compared.items()
            ],
        )
        for column, (title, y, reading) in CURVES.items()
    ]
    fuel = 100 * (programmed.figure("fuel_heat_mj_kg") / steady.figure("fuel_heat_mj_kg") - 1)
    wall = programmed.figure("wall_temperature_max_c") - steady.figure("wall_temperature_max_c")
    firing = f"Over the cycle, that takes {programmed.firing}."
    if programmed.broken_limits:
        firing = f"It would break {in_words(programmed.broken_limits)}."
    return Report(
        verdict=f"For the same push, the schedule changes fuel by {fuel:+.1f} % and the hottest wall by {wall:+.0f} K. "
        f"{firing}",
        summary={
            "fuel_change_pct": fuel,
            "wall_change_k": wall,
            "steady": steady.summary,
            "programmed": programmed.summary,
        },
        warnings=programmed.warnings,
        items=[table, *charts],
    )


SCHEDULE = Analysis(
    "schedule",
    say("Programmed heating"),
    say("What does the scenario's gas schedule gain over steady firing?"),
    compare_schedule,
    page="studies",
    button=say("Compare with steady firing"),
    trial=Trial(
        say("Try one with a closing pause"),
        lambda s: s.replace(gas_schedule="0:125; 55:90; 92:0"),
        lambda s, _: not s.gas_schedule,
        "Type your own in the table.",
    ),
    eager=True,
)
