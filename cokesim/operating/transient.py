"""Cycle by cycle from one periodic state to the next."""

from itertools import accumulate

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import Array
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from, to_link
from cokesim.inputs import public
from cokesim.operating.heating_rows import faults
from cokesim.operating.pace import Pace
from cokesim.oven.charts.building import TEMPERATURE
from cokesim.oven.cycle import Start
from cokesim.oven.modes import SOLVED, in_effect
from cokesim.oven.periodic import check_within_tables, until_push
from cokesim.oven.plant_limits import would_break
from cokesim.oven.result import Result, replay, simulate
from cokesim.oven.shared_wall import SharedStart, spells
from cokesim.oven.state import advance_wall, charge
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Axis, Chart, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import listing, say

SETTLED_WITHIN = 0.5  # K, of the wall
MOST_CYCLES, MOST_REPETITIONS = 60, 12
BUILT_IN = "half_width_mm", "wall_thickness_mm", "chamber_length_m", "chamber_height_m", "brick", "wall_cells"
BUILT_IN_IF_SHARED = "heating_wall", "binder_brick_mm", "pushing_order"
SHOWN = (
    "cycle_time_h",
    "axis_temperature_c",
    "flue_temperature_mean_c",
    "wall_temperature_max_c",
    "coking_time_h",
    "fuel_heat_mj_kg",
)
LINES = {
    "flue_temperature": (say("Flue"), "flue"),
    "wall_coal_side_temperature": (say("Wall, coal side"), "wall_inner"),
    "axis_temperature": (say("Axis"), "axis"),
}


def _cycle(s: Scenario, start: Start) -> Result:
    """One cycle from this wall. If the push waits for the coke, its length is found by a few repetitions."""
    result = replay(s, start)
    for _ in range(MOST_REPETITIONS):
        if s.push == "cycle_time":
            break
        ready = until_push(s, result.oven, result.cycle)[1]
        if abs(ready - result.start.cycle_time) < 0.5:
            break
        result = replay(s, start._replace(cycle_time=ready))
    check_within_tables(result.states)
    return result


def _wall_at_the_change(was: Result, final: Result) -> Array:
    """What the first cycle starts from. At a shared wall the neighbour still has the old coal, under the new firing."""
    s, (_, gas_flow, cycle_time) = final.scenario, final.start
    if not s.shares_walls:
        return was.cycle.next_wall
    if (was.scenario.charge_cells, was.scenario.time_steps) != (s.charge_cells, s.time_steps):
        was = simulate(was.scenario.replace(charge_cells=s.charge_cells, time_steps=s.time_steps))
    known, spell = SharedStart.unpacked(s, was.cycle.next_wall), spells(s)[0]
    faces = [was.cycle.halves[1][0].at(-1), charge(s, final.oven, known.first, known.binder[0])]
    old, new = advance_wall([was.oven, final.oven], faces, spell.steps * cycle_time, gas_flow * spell.gas)
    return known._replace(second=old.at(-1).wall(s.wall_cells), flues=new.whole["flue"][1:]).packed()


def _charts(cycles: list[Result], final: Result) -> list[Chart]:
    starts = list(
        accumulate((cycle.figure("cycle_time_h") for cycle in cycles), initial=-cycles[0].figure("cycle_time_h"))
    )
    time = np.concatenate([start + cycle.curves["time_h"][::3] for start, cycle in zip(starts, cycles, strict=False)])
    histories = [
        Series(name=name, x=time, y=np.concatenate([cycle.curves[f"{key}_c"][::3] for cycle in cycles]), colour=colour)
        for key, (name, colour) in LINES.items()
    ]
    figure = "axis_temperature_c" if final.scenario.push == "cycle_time" else "cycle_time_h"
    numbers = range(len(cycles))
    each = Series(
        name=say("Each cycle"), x=numbers, y=[c.summary[figure] for c in cycles], colour="axis", style="points"
    )
    level = np.full(len(cycles), final.figure(figure))
    pushes = [each, each.but(name=say("New periodic state"), y=level, colour="before", style="dashed")]
    return [
        Chart(
            name="transient-pushes",
            title=say("Push by push"),
            x=Axis(label=say("Cycles since the change")),
            y=KEY_FIGURES[figure],
            series=pushes,
            reading=say("Cycle 0 is the last before the change."),
        ),
        Chart(
            name="transient-history",
            title=say("Temperatures through the change"),
            y=TEMPERATURE,
            series=histories,
            x=Axis(label=say("Time since the change"), unit="h"),
            reading=say("Each drop of the axis is a push and a fresh charge."),
        ),
    ]


def check_changeable(before: Scenario, after: Scenario, also: tuple[str, ...] = ()) -> None:
    """Refuses a change of anything that is built in brick, and `also` of these inputs."""
    fixed = (*BUILT_IN, *BUILT_IN_IF_SHARED) if before.shares_walls or after.shares_walls else BUILT_IN
    if built := [after.named(name) for name in after.differences(before) if name in fixed + also]:
        raise InputError(
            say(
                "These cannot change while the oven runs: {inputs}. Allowed: coal, firing and timing.",
                inputs=listing(built),
            )
        )


def _table(cycles: list[Result], before: Scenario, final: Result) -> Table:
    changes = listing(changes_from(in_effect(final), in_effect(cycles[0])), ";")
    return Table(
        name="transient",
        title=say("Cycle by cycle"),
        reading=say("Changes: {changes}. The first and the last cycle are periodic.", changes=changes),
        columns=[Axis(label=say("Cycle number")), Axis(label=say("Status")), *(KEY_FIGURES[name] for name in SHOWN)],
        rows=[
            [i, faults(cycle) or say("ok"), *(cycle.summary[name] for name in SHOWN)] for i, cycle in enumerate(cycles)
        ],
        cases=[to_link(before), *[""] * (len(cycles) - 2), to_link(final.scenario)],
    )


def _verdict(cycles: list[Result], final: Result, settled: bool) -> str:
    after = {"number": len(cycles) - 1, "hours": sum(cycle.figure("cycle_time_h") for cycle in cycles[1:])}
    if settled:
        sentences = [say("Settled in cycle {number} ({hours:.0f h}).", **after)]
    else:
        sentences = [say("Not yet settled in cycle {number} ({hours:.0f h}).", **after)]
    first, last = (result.figure("axis_temperature_c") for result in (cycles[1], final))
    sentences.append(
        say("The axis is at {first:.0f °C} in the first push and {last:.0f °C} in the end.", first=first, last=last)
    )
    if broken := {limit.name: limit for cycle in cycles[1:] for limit in cycle.broken_limits}:
        sentences.append(would_break(list(broken.values())))
    return listing(sentences, " ")


def _warnings(was: Result, final: Result) -> list[str]:
    """Of what has no effect, and of a step that no plant would take at once."""
    before, after = was.scenario, final.scenario
    # A saved scenario may hold any old value of what is solved for.
    found = after.unread(name for name in after.differences(before) if name not in SOLVED)
    step, pace = final.figure("flue_temperature_mean_c") - was.figure("flue_temperature_mean_c"), Pace()
    if not -pace.cooling_k_day <= step <= pace.warming_k_day:
        found.append(
            say(
                "The flues change by {step:+.0f K} in one step, where a battery takes at most {up:g K} up or "
                "{down:g K} down in a day. cokesim change-plan gives the way, day by day.",
                step=step,
                up=pace.warming_k_day,
                down=pace.cooling_k_day,
            )
        )
    return found


@public
def transient(before: Scenario, after: Scenario, *, progress: Progress = no_progress) -> Report:
    """How one oven gets from its periodic state to a new one, cycle by cycle, if everything is changed at once.

    Args:
        before: The oven in its periodic state.
        after: How every later charge is run. If it holds a flue temperature, the gas flow goes at once to the one that
            will hold it in the end.
        progress: Is called with the share that is done.

    Returns:
        A report whose summary has the key figures of all `cycles`, and whether the oven has `settled`.
    """
    for case in (before, after):
        case.need_periodic()
    if not changes_from(after, before):
        why = after.unread(after.differences(before)) or [say("Change at least one operating input.")]
        raise InputError(listing([say("Nothing has changed, so there is no transient."), *why], " "))
    check_changeable(before, after)
    cycles, final = [simulate(before)], simulate(after)
    wall, settled = _wall_at_the_change(cycles[0], final), False
    while len(cycles) <= MOST_CYCLES and not settled:
        cycles.append(_cycle(after, final.start._replace(wall=wall)))
        settled = bool(np.abs(wall - final.start.wall).max() <= SETTLED_WITHIN)
        wall = cycles[-1].cycle.next_wall
        progress(len(cycles) / (len(cycles) + 3))
    return Report(
        verdict=_verdict(cycles, final, settled),
        summary={"settled": settled, "cycles": [cycle.summary for cycle in cycles]},
        warnings=[*_warnings(cycles[0], final), *final.notes],
        items=[*_charts(cycles, final), _table(cycles, before, final)],
    )


TRANSIENT = Analysis(
    "transient",
    say("Transient"),
    say("How does the oven get to its new state after a change, cycle by cycle?"),
    transient,
    page=None,
    needs=("baseline", "scenario"),
)
