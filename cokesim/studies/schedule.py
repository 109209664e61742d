"""Programmed heating against steady firing."""

from cokesim.analysis import Analysis, Trial
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.inputs import public
from cokesim.oven.charts.building import TEMPERATURE, TIME
from cokesim.oven.modes import as_operated
from cokesim.oven.plant_limits import would_break
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import KEY_FIGURES
from cokesim.oven.targets import axis_above, solve_rising
from cokesim.report import Axis, Chart, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import listing, say

FIGURES_IN_TABLE = (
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
# For each curve of a result that gets a chart: the chart's title, its y axis and its reading.
CURVES = {
    "gas_flow_mol_s": (say("Gas flow"), KEY_FIGURES["gas_flow_mol_s"], say("Zero is a pause.")),
    "wall_flue_side_temperature_c": (
        say("Flue side of the wall"),
        TEMPERATURE,
        say("The peak is what wears the wall."),
    ),
    "axis_temperature_c": (say("Axis"), TEMPERATURE, say("Both end at the same temperature.")),
    "plastic_thickness_mm": (
        say("Plastic layer"),
        Axis(label=say("Thickness"), unit="mm"),
        say("Slower heating thickens it."),
    ),
}


def _table(results: dict[str, Result]) -> Table:
    return Table(
        name="schedule",
        title=say("Steady and programmed heating"),
        reading=say("The schedule's gas flow is scaled until the axis ends as hot as with steady firing."),
        columns=[Axis(label=say("Case")), *(KEY_FIGURES[name] for name in FIGURES_IN_TABLE)],
        rows=[[label, *(result.summary[name] for name in FIGURES_IN_TABLE)] for label, result in results.items()],
        cases=[to_link(result.scenario) for result in results.values()],
    )


def _charts(results: dict[str, Result]) -> list[Chart]:
    charts = []
    for curve, (title, y, reading) in CURVES.items():
        name = "schedule-" + curve.split("_")[0]
        series = [Series(name=label, x=run.curves["time_h"], y=run.curves[curve]) for label, run in results.items()]
        charts.append(Chart(name=name, title=title, reading=reading, x=TIME, y=y, series=series))
    return charts


def _finding(programmed: Result, fuel_change_pct: float, wall_change_k: float) -> str:
    gain = say(
        "For the same push, the schedule changes fuel by {fuel:+.1f %} and the hottest wall by {wall:+.0f K}.",
        fuel=fuel_change_pct,
        wall=wall_change_k,
    )
    if programmed.broken_limits:
        firing = would_break(programmed.broken_limits)
    else:
        firing = say("Mean firing: {firing}.", firing=programmed.firing)
    return listing([gain, firing], " ")


@public
def compare_schedule(scenario: Scenario, *, progress: Progress = no_progress) -> Report:
    """What a gas schedule gains over steady firing, in fuel and in the hottest temperature of the wall.

    The schedule's gas flow is scaled until both give the same axis temperature at the push, in the same cycle time.

    Args:
        scenario: The oven. Its `gas_schedule` must not be empty.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A report whose `summary` has `fuel_change_pct` and `wall_change_k`, from steady to programmed firing, and the
        key figures of each under `steady` and `programmed`.
    """
    scenario.need_periodic()
    if not scenario.gas_schedule:
        raise InputError(
            say(
                "{input} is empty. Give at least one point: a share of the cycle, and a gas flow.",
                input=Scenario.named("gas_schedule"),
            )
        )
    steady = simulate(scenario.replace(gas_schedule=()))
    goal = steady.figure("axis_temperature_c")
    progress(0.2)
    unscaled = as_operated(steady).replace(gas_schedule=scenario.gas_schedule)
    scaled = solve_rising(unscaled, "gas_flow_mol_s", axis_above(goal))
    if scaled is None:
        raise InputError(
            say("No gas flow brings the axis to {goal:.0f °C} on this schedule. Shorten its pauses.", goal=goal)
        )
    programmed = simulate(scaled)

    compared: dict[str, Result] = {say("Steady"): steady, say("Programmed, same push"): programmed}
    table = _table({**compared, say("Programmed, as set"): simulate(scenario)})
    fuel_change_pct = 100 * (programmed.figure("fuel_heat_mj_kg") / steady.figure("fuel_heat_mj_kg") - 1)
    wall_change_k = programmed.figure("wall_temperature_max_c") - steady.figure("wall_temperature_max_c")
    return Report(
        verdict=_finding(programmed, fuel_change_pct, wall_change_k),
        summary={
            "fuel_change_pct": fuel_change_pct,
            "wall_change_k": wall_change_k,
            "steady": steady.summary,
            "programmed": programmed.summary,
        },
        warnings=programmed.notes,
        items=[table, *_charts(compared)],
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
        lambda s, _baseline, _settings: not s.gas_schedule,
        say("Type your own in the table."),
    ),
    eager=True,
)
