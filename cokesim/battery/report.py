"""The Battery page's report: what a row of ovens makes and burns in steady running."""

from typing import Annotated, Literal

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.battery.charts import (
    M3_PER_KMOL,
    cross_section_chart,
    flues_chart,
    glance_chart,
    schedule_chart,
    totals_charts,
)
from cokesim.battery.round import Round, steady_round
from cokesim.battery.shifts import Timetable, planned_pushes, shift_tables
from cokesim.errors import InputError
from cokesim.inputs import Number, Settings, public
from cokesim.oven.history import gas_quality
from cokesim.oven.result import simulate
from cokesim.report import Report
from cokesim.scenario import MOST_OVENS, Scenario
from cokesim.wording import say, say_n


class Battery(Settings):
    break_h: Annotated[
        float,
        Number(
            say("Break in pushing"), "h", 0, 6, help=say("Once in each cycle, for repairs and the change of shift.")
        ),
    ] = 1.0
    oven: Annotated[
        int, Number(say("Oven to open"), "", 1, MOST_OVENS, whole=True, help=say("For the cross-section."))
    ] = 1


def _check_break(break_h: float, cycle_time_h: float) -> None:
    if break_h > cycle_time_h / 2:
        raise InputError(
            say(
                "{input} is {given:g h}; allowed: up to half the cycle, {most:.3g h}.",
                input=Battery.named("break_h"),
                given=break_h,
                most=cycle_time_h / 2,
            )
        )


def _throughput(s: Scenario, pushes: Round, cycle_time_h: float) -> dict[str, float]:
    """What the battery takes in and gives, as means over the round."""
    coal_t = s.ovens * 2 * s.chamber_length_m * s.chamber_height_m * s.half_width_mm * s.bulk_density_kg_m3 / 1e6
    return {
        "coal_t_day": coal_t * 24 / cycle_time_h,
        "coke_t_day": pushes.coke.sum() * 24 / cycle_time_h,
        "gas_m3_h": pushes.gas[-1].sum() * M3_PER_KMOL / cycle_time_h,
        "fuel_m3_h": pushes.fuel[-1] * M3_PER_KMOL / cycle_time_h,
        "pushes_per_day": s.ovens * 24 / cycle_time_h,
        **{name: float(value) for name, value in gas_quality(pushes.gas[-1], "gas").items()},
    }


@public
def run_battery(
    scenario: Scenario,
    *,
    ovens: int | None = None,
    pushing_order: Literal["5-2", "9-2", "2-1"] | None = None,
    break_h: float = 1.0,
    oven: int = 1,
    first_push_at: str | int = "06:00",
    days: int = 1,
    first_shift_at: str | int = "06:00",
    shift_h: int = 8,
    order: Literal["5-2", "9-2", "2-1"] | None = None,
    progress: Progress = no_progress,
) -> Report:
    """What a row of ovens makes and burns in steady running, with charts of one round and the pushes of each shift.

    Reversals, the loss at the ends of the row and the minutes that an oven stands empty are not modelled.

    Args:
        scenario: The oven, of which the battery has many.
        ovens: How many there are. By default, as in the scenario.
        pushing_order: "5-2" pushes every fifth oven, and then starts two ovens further on. By default, the scenario's.
        break_h: The break in pushing once in each cycle, in hours. It may last up to half the cycle, and 6 h at most.
        oven: The number of the oven whose cross-section is drawn, counted from 1.
        first_push_at: The clock time at which oven 1 is pushed, like "6:00", "06.30", "2:30 pm" or 6.
        days: For how many days pushes are listed, 1 to 7. The list goes on to the end of a shift, and until every
            oven is pushed.
        first_shift_at: The clock time at which the first shift begins. The schedule's days begin then too.
        shift_h: The length of a shift: 4, 6, 8, 12 or 24 h.
        order: An older name of `pushing_order`.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A report whose `summary` has `ovens`, `cycle_time_h`, `pushes_per_day`, `coal_t_day` (dry), `coke_t_day`,
        `gas_m3_h`, `fuel_m3_h`, and the analysis of the gas, such as `gas_h2_pct` and `gas_heating_value_mj_m3`.
        Its `pushes` are the schedule, each with its `day`, `shift`, `time` and `oven`.
    """
    battery, timetable = Battery.among(locals()), Timetable.among(locals())
    scenario.need_periodic()
    if order is not None:
        pushing_order = Scenario.inputs()["pushing_order"].check("order", order)
    s = scenario.overridden(ovens=ovens, pushing_order=pushing_order)
    periodic = simulate(s)
    cycle_time_h = periodic.figure("cycle_time_h")
    _check_break(battery.break_h, cycle_time_h)
    pushes = steady_round(periodic, battery.break_h, progress)
    figures = _throughput(s, pushes, cycle_time_h)
    planned = planned_pushes(pushes.pushed_at, cycle_time_h, timetable)
    glance = glance_chart(periodic, pushes)
    return Report(
        verdict=say_n(
            "A battery of {n} oven turns {coal:.0f t} of dry coal a day into {coke:.0f t} of coke and "
            "{gas:.0f m³/h} of gas, burning {fuel:.0f m³/h}.",
            "A battery of {n} ovens turns {coal:.0f t} of dry coal a day into {coke:.0f t} of coke and "
            "{gas:.0f m³/h} of gas, burning {fuel:.0f m³/h}.",
            s.ovens,
            coal=figures["coal_t_day"],
            coke=figures["coke_t_day"],
            gas=figures["gas_m3_h"],
            fuel=figures["fuel_m3_h"],
        ),
        summary={
            "ovens": s.ovens,
            "cycle_time_h": cycle_time_h,
            **{name: plain(value) for name, value in figures.items()},
            "pushes": [push._asdict() for push in planned],
        },
        warnings=periodic.notes,
        items=[
            glance,
            cross_section_chart(periodic, pushes, min(battery.oven, s.ovens)),
            schedule_chart(s, pushes),
            flues_chart(s, pushes),
            *totals_charts(pushes),
            *shift_tables(planned, timetable, cycle_time_h, s.pushing_order),
        ],
        main=glance.name,
    )


BATTERY = Analysis(
    "battery",
    say("Row and pushing schedule"),
    say(
        "What does a row of ovens make and burn in steady running? Reversals, the loss at the ends of the row and the "
        "minutes that an oven stands empty are not modelled."
    ),
    run_battery,
    page="my-battery",
    settings=(Battery, Timetable),
    own_inputs=("ovens", "pushing_order"),
    printed=True,
    grids=lambda settings: 4,
)
