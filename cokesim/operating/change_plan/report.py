"""The change plan: where it leads, its sheet for the control room, and whether it held on the row of ovens."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from
from cokesim.inputs import public
from cokesim.operating.change_plan.proof import DayRun, run_plan
from cokesim.operating.change_plan.steps import LIMITS, SETTINGS, changes_supply, daily_steps
from cokesim.operating.heating_rows import PAST_LIMIT
from cokesim.operating.heating_sheet import COLUMNS
from cokesim.operating.pace import Pace
from cokesim.operating.remedies import SAME_CYCLE, SAME_FLUES, has_new_cycle, has_new_firing, is_too_cold, remedy
from cokesim.operating.transient import check_changeable
from cokesim.operating.well_coked import USUAL_SOAK, soaks_long
from cokesim.operating.what_if import WORSE_COAL, Wanted, need_a_change, need_enough_coke
from cokesim.oven.modes import in_effect
from cokesim.oven.plant_limits import in_words, would_break
from cokesim.oven.result import Digest, Result, simulate
from cokesim.report import Axis, Cell, Chart, Mark, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import Flagged, listing, say, say_n

MOST_DAYS = 60
LEADS = (1, 2)  # days by which the flues go ahead of the cycle; the second is tried if the first will not do
GRID = ("charge_cells", "time_steps")
TIME = Axis(label=say("Days since the start"))


class NoPlan(Exception):
    """Its argument says why."""


def _only_shortens_a_long_soak(case: Digest, today: Digest) -> bool:
    """Whether the change needs no remedy, since it takes from a soak that is far longer than the coke needs."""
    return soaks_long(today) and USUAL_SOAK <= case.figure("soaking_time_h") < today.figure("soaking_time_h")


def _goal(today: Digest, case: Digest, coke_t_day: float | None) -> Digest:
    """Where the plan ends. What was set anew is kept, and the rest follows for coke as well done as today.

    If both the cycle and the firing were set, or the push waits for the coke, a case without alarm is taken as it is.
    So is one that only shortens a long soak. If neither was set and the limits do not allow today's cycle, the cycle
    gives way.
    """
    new_cycle, new_firing = has_new_cycle(case, today), has_new_firing(case, today)
    is_complete = (new_cycle and new_firing) or case.scenario.push != "cycle_time"
    if (is_complete or _only_shortens_a_long_soak(case, today)) and not coke_t_day and not case.alarmed:
        return case
    if coke_t_day:
        kinds = ["wanted_output"]
    elif new_cycle:
        kinds = ["new_cycle"]
    elif new_firing:
        kinds = ["new_flues"]
    elif case.scenario.push == "cycle_time":
        kinds = ["new_cycle", "same_output", "same_flues"]
    else:  # its cycle came of a firing that will not do
        kinds = ["same_output", "same_flues"]
    barred = []
    for kind in kinds:
        found = remedy(kind, case, today, coke_t_day)
        if found.run and found.allowed:
            return found.run
        barred.append(found)
    first = barred[0]
    why = would_break(first.run.broken_limits) if first.run else say("No firing gives ready coke for this change.")
    if not is_too_cold(first, case) and (most := remedy("most_output", case, today).run):
        why = listing([why, say("The shortest cycle is {cycle:.1f h}.", cycle=most.figure("cycle_time_h"))], " ")
    raise NoPlan(why)


def _holds(days: list[DayRun]) -> bool:
    return not any(day.green or day.broken_limits for day in days)


def _proved(start: Result, end: Digest, pace: Pace, progress: Progress) -> list[DayRun]:
    """The quickest plan that holds, or else the last that was tried."""
    for lead in LEADS:
        steps = daily_steps(start, end, pace, lead)
        if len(steps) > MOST_DAYS:
            raise NoPlan(
                say_n(
                    "At these daily steps it would take over {n} day.",
                    "At these daily steps it would take over {n} days.",
                    MOST_DAYS,
                )
            )
        days = run_plan(start, end, steps, progress, no_sag=lead > LEADS[0])
        if _holds(days) or start.green or start.broken_limits:  # going slower cannot mend what is wrong today
            break
    return days


def _cure(start: Digest, days: list[DayRun]) -> str:
    """The verdict on a plan that ends a fault of today's running, which no plan can do at once."""
    first_sound_day = next(count + 1 for count in range(len(days)) if _holds(days[count:]))
    sentences = [
        say("Today's running has a fault: {verdict:lower}.", verdict=start.finding),
        say("With this plan no push is green and no limit is broken from day {day} on.", day=first_sound_day),
    ]
    if green := sum(day.green for day in days):
        sentences.append(
            say_n(
                "Until then {n} push would be green: hold that oven until its coke is ready.",
                "Until then {n} pushes would be green: hold those ovens until their coke is ready.",
                green,
            )
        )
    if broken := {limit.name: limit for day in days for limit in day.broken_limits}:
        sentences.append(say("Limits broken until then: {limits}.", limits=in_words(list(broken.values()))))
    return listing(sentences, " ")


def _verdict(start: Digest, end: Digest, days: list[DayRun]) -> str:
    if _holds(days):
        pusher, coke = end.scenario.sides(days[-1].step.flue_c)
        return say(
            "By day {day} the battery runs {cycle:.1f h} at {pusher:.0f °C} on the pusher side and "
            "{coke:.0f °C} on the coke side. On the way no push is green and no limit is broken; the "
            "pushes lie between {coldest:.0f (°C)} and {hottest:.0f °C}.",
            day=[day.step for day in days].index(days[-1].step) + 1,
            cycle=days[-1].step.cycle_h,
            pusher=pusher,
            coke=coke,
            coldest=min(day.axes.min(initial=np.inf) for day in days),
            hottest=max(day.axes.max(initial=-np.inf) for day in days),
        )
    if (start.green or start.broken_limits) and _holds(days[-1:]):
        return _cure(start, days)
    sentences = [say("No safe plan exists.")]
    if green := sum(day.green for day in days):
        sentences.append(say_n("The best one has {n} green push.", "The best one has {n} green pushes.", green))
    if broken := {limit.name: limit for day in days for limit in day.broken_limits}:
        sentences.append(would_break(list(broken.values())))
    if start.green or start.broken_limits:
        sentences.append(say("It starts from a fault: {verdict:lower}.", verdict=start.finding))
    elif green:
        sentences.append(say("The coke has too little margin over the push temperature: allow a longer soak."))
    else:
        sentences.append(say("The battery runs too near that limit to change safely."))
    return listing(sentences, " ")


def _note(day: DayRun, brings: Sequence[str]) -> str:
    faults = [PAST_LIMIT[limit.name] for limit in day.broken_limits]
    if day.green:
        faults.append(say_n("{n} green push", "{n} green pushes", day.green))
    return Flagged(listing([*faults, *brings], ";")) if faults else listing(brings, ";")


def _as_json(number: int, day: DayRun) -> dict[str, Any]:
    return {
        "day": number,
        "cycle_time_h": day.step.cycle_h,
        "flue_temperature_c": day.step.flue_c,
        "gas_m3_h": float(day.gas_m3_h),
        "pushes": len(day.axes),
        "coldest_push_c": float(day.axes.min()) if len(day.axes) else None,
        "green_pushes": day.green,
        "changed": day.step.changed,
    }


def _table(start: Digest, end: Digest, days: list[DayRun], pace: Pace) -> Table:
    old, new = in_effect(start), in_effect(end)
    supply = changes_from(new, old.model_copy(update={name: getattr(new, name) for name in SETTINGS | LIMITS}))
    first_changed = [day.step.changed for day in days].index(True)
    cycle = start.figure("cycle_time_h")
    before = [cycle, *old.sides(start.figure("flue_temperature_mean_c")), start.figure("fuel_m3_h")]
    rows: list[list[Cell]] = [[say("Before"), *before, old.ovens * 24 / cycle, start.figure("axis_temperature_c"), ""]]
    for index, day in enumerate(days):
        figures, sides = _as_json(index + 1, day), (new if day.step.changed else old).sides(day.step.flue_c)
        note = _note(day, supply if index == first_changed and changes_supply(start, end) else [])
        setting = [day.step.cycle_h, *sides, day.gas_m3_h]
        rows.append([index + 1, *setting, figures["pushes"], figures["coldest_push_c"], note])
    return Table(
        name="change-plan",
        title=say("Day by day, back to today") if pace.way == "back" else say("Day by day"),
        reading=say(
            "Set the cycle and the gas at the start of each day. The flues then reach their set values by its end, at "
            "most {up:g K} up or {down:g K} down. If they stray, follow the set values and correct the gas.",
            up=pace.warming_k_day,
            down=pace.cooling_k_day,
        ),
        columns=[
            Axis(label=say("Day")),
            COLUMNS["cycle_time_h"].but(decimals=2),
            *(COLUMNS[name] for name in ("flue_pusher_side_c", "flue_coke_side_c", "gas_m3_h")),
            Axis(label=say("Pushes"), decimals=0),
            Axis(label=say("Coldest push"), unit="°C", decimals=0),
            Axis(label=say("Note")),
        ],
        rows=rows,
    )


def _charts(start: Digest, end: Digest, days: list[DayRun]) -> list[Chart]:
    first = start.figure("flue_temperature_mean_c")
    readings = np.concatenate([[first], *(day.flues for day in days)])
    set_values = [first, *(day.step.flue_c for day in days)]
    times = np.concatenate([index + day.push_hours / 24 for index, day in enumerate(days)])
    axes, ready = np.concatenate([day.axes for day in days]), end.scenario.push_temperature_c
    return [
        Chart(
            name="change-plan-flues",
            title=say("Flues during the change"),
            reading=say("The mean of all walls and both sides."),
            x=TIME,
            y=Axis(label=say("Flue reading"), unit="°C"),
            series=[
                Series(name=say("Flues"), x=np.arange(len(readings)) / 24, y=readings, colour="flue"),
                Series(name=say("Set value"), x=range(len(set_values)), y=set_values, colour="neutral", style="points"),
            ],
        ),
        Chart(
            name="change-plan-pushes",
            title=say("Pushes during the change"),
            reading=say("Each point is one oven."),
            x=TIME,
            y=Axis(label=say("Axis at the push"), unit="°C", range=(min(ready, *axes) - 10, max(ready, *axes) + 10)),
            series=[Series(name=say("Pushes"), x=times, y=axes, colour="axis", style="points")],
            marks=[Mark(label=say("Push temperature"), axis="y", value=ready)],
        ),
    ]


def _warnings(today: Digest, case: Digest, goal: Digest, wanted: Wanted) -> list[str]:
    flues, cycle = goal.figure("flue_temperature_mean_c"), goal.figure("cycle_time_h")
    if goal is case and _only_shortens_a_long_soak(case, today):
        old, new = (run.figure("soaking_time_h") for run in (today, case))
        return [
            say(
                "The plan is for the setting as it is. The soak goes from {old:.1f (h)} to {new:.1f h}.",
                old=old,
                new=new,
            )
        ]
    if has_new_firing(case, today) and abs(case.figure("flue_temperature_mean_c") - flues) > SAME_FLUES:
        return [say("The plan is not for the firing that was set, but for flues at {flues:.0f °C}.", flues=flues)]
    has_other_cycle = case.scenario.push == "cycle_time" and abs(cycle - case.scenario.cycle_time_h) > SAME_CYCLE
    if has_other_cycle and not (wanted.coke_t_day or has_new_firing(case, today)):
        return [say("The limits do not allow the cycle that was set, so the plan is for {cycle:.1f h}.", cycle=cycle)]
    return []


@public
def change_plan(
    before: Scenario,
    after: Scenario,
    *,
    coke_t_day: float | None = None,
    warming_k_day: float = 30.0,
    cooling_k_day: float = 50.0,
    way: Literal["there", "back"] = "there",
    progress: Progress = no_progress,
) -> Report:
    """The cycle, set values and gas for each day of a change, proved on the whole row of ovens.

    The plan keeps what `after` sets anew, and the coke as well done as today: for a new cycle or coal the flues
    follow, and for new flues alone the cycle does.

    Args:
        before, after: The battery today, and with the change.
        coke_t_day: The dry coke that is wanted from the battery, in place of the cycle of `after`.
        warming_k_day, cooling_k_day: By how much the flues' set value may rise and fall in a day.
        way: "back" plans the way from the changed running to today's.
        progress: Is called with the share that is done.

    Returns:
        A report whose summary says whether the plan is `feasible`, counts its `green_pushes`, and lists its `days`.
        Each has its `day`, `cycle_time_h`, `flue_temperature_c` (the set value, as the mean of both sides),
        `gas_m3_h`, `pushes` and `coldest_push_c`. If there is no running to go to, there are no days.
    """
    wanted, pace = Wanted.among(locals()), Pace.among(locals())
    for scenario in (before, after):
        scenario.need_periodic()
    need_a_change(before, after, wanted)
    after = after.replace(**{name: getattr(before, name) for name in GRID})  # one row has one grid
    today, case = simulate(before).digest(), simulate(after).digest()
    need_enough_coke(case, today, wanted)
    try:
        _check_same_battery(before, after)
        goal = _goal(today, case, wanted.coke_t_day)
        origin, end = (today, goal) if pace.way == "there" else (goal, today)
        start = simulate(origin.scenario)
        days = _proved(start, end, pace, progress)
    except NoPlan as why:
        verdict = listing([say("No plan exists."), why.args[0]], " ")
        return Report(verdict=verdict, summary={"feasible": False, "green_pushes": None, "days": []})
    return Report(
        verdict=_verdict(start, end, days),
        summary={
            "feasible": _holds(days),
            "green_pushes": sum(day.green for day in days),
            "days": [_as_json(number, day) for number, day in enumerate(days, 1)],
        },
        warnings=_warnings(today, case, goal, wanted),
        items=[_table(start, end, days, pace), *_charts(start, end, days)],
    )


def _check_same_battery(before: Scenario, after: Scenario) -> None:
    try:
        check_changeable(before, after, also=("ovens", "physics"))
    except InputError as error:
        raise NoPlan(error.message) from None


CHANGE_PLAN = Analysis(
    "change-plan",
    say("How to get there"),
    say("Which cycle, set values and gas lead there safely, day by day?"),
    change_plan,
    page="what-if",
    needs=("baseline", "scenario"),
    settings=(Wanted, Pace),
    button=say("Make the plan"),
    trial=WORSE_COAL,
    eager=True,
    printed=True,
    grids=lambda settings: 4,
)
