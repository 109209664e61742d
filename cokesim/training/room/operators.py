"""Operators to compare a trainee with. Each gets only the control room's view."""

from collections.abc import Callable, Iterator

import numpy as np

from cokesim.base.progress import Progress, no_progress
from cokesim.plant.survey.measures import STEADY_WITHIN
from cokesim.training.exercise.run import ACTIONS, Run
from cokesim.training.exercise.world import World, first_world, next_hour
from cokesim.training.room.view import View, look
from cokesim.wording import listing, say

Move = tuple[str, float, int | None]  # kind, value, oven
Operator = Callable[[View], Iterator[Move]]
Advice = Iterator[tuple[Move, str]]  # each move with its reason

# Rules of thumb, which the briefings give the trainee too.
GAS_PER_MOISTURE = 0.022  # more gas for each point
FLUE_PER_MOISTURE = 7.0  # K for each point
WEAK_FUEL_EXPONENT = 1.1  # a diluted fuel also makes more waste gas
GAS_PER_KELVIN = 0.0015  # more gas for each kelvin that the flues are short
MOST_BOOST = 0.12  # of the gas, for flues that are off their set value
MENDED_BY_GAS = 0.035  # the share of a cycle's heating that can go missing and still be made up with more gas
CATCH_UP = 0.04  # the share by which the cycle is shortened to make up for lost pushes
SAME_CYCLE = 0.15  # h; a smaller change of the cycle time is not worth making
ODD_WALL = 28.0  # K from the mean, over three surveys
# K that doubling an oven's gas would add to its reading: within hours, and in the end. A first trim goes by the former.
EARLY_K_PER_TRIM, FINAL_K_PER_TRIM = 180.0, 500.0
STUCK_TRIM = 20.0  # %: finished coke takes little heat


def _within(kind: str, value: float) -> float:
    """The nearest value that the desk allows for this action."""
    return float(np.clip(value, ACTIONS[kind].low, ACTIONS[kind].high))


def _since(view: View, kind: str, oven: int | None = None) -> float:
    """Hours since the last such action; infinite if there was none."""
    return view.hour - max((a.hour for a in view.actions if (a.kind, a.oven) == (kind, oven)), default=-np.inf)


def _unheated_within(view: View, hours: float) -> bool:
    """Whether the heating was off at any time in the last so many hours."""
    return not view.gas_pct[-1 - round(hours) : -1].all()


def _charted(view: View, cycle: float) -> tuple[float, float]:
    """The heating chart's gas flow and flue temperature for this cycle time."""
    gas, flue = (float(np.interp(cycle, view.chart["cycle_h"], view.chart[name])) for name in ("gas_pct", "flue_c"))
    return gas, flue


def _cycle(view: View) -> tuple[float, str]:
    """The cycle time to set, and why: the plan's, or a little less to make up for lost pushes."""
    planned = view.first_cycle_h * 100 / view.output_pct
    waiting = int((view.due_in_h == 0).sum())  # a shorter cycle does nothing for these
    behind_h = (view.planned_pushes - len(view.pushes) - waiting - 1) * planned / len(view.ages_h)
    catching_up = view.controls.cycle_h < planned - SAME_CYCLE
    tolerated_h = 0 if catching_up else 1.5  # once begun, it goes on until nothing is missing
    if behind_h > tolerated_h and not _unheated_within(view, planned / 2):
        return _within("cycle", round(planned * (1 - CATCH_UP), 1)), say("Pushes are behind the plan: catch up gently.")
    why = say("The plan asks for {output:g %} of the usual pushes.", output=view.output_pct)
    return _within("cycle", round(planned, 1)), why


def _extra_moisture(view: View, cycle: float) -> float:
    """Points of moisture above the usual to fire for.

    It rises with the first wet sample, but falls only when half of the wet charges are pushed.
    """
    usual = view.usual.moisture_pct
    recent = [sample.moisture_pct for sample in view.laboratory if sample.sampled_h >= view.hour - 0.6 * cycle]
    wet = [moisture for moisture in recent if moisture > usual + 1]
    moisture = float(np.mean(wet)) if wet else view.laboratory[-1].moisture_pct
    return moisture - usual if abs(moisture - usual) > 1 else 0.0  # less is scatter


def _laboratory_corrections(view: View, wetter: float) -> list[tuple[float, str]]:
    """Factors on the chart's gas for the coal and the fuel, each with its cause. Small ones are left out."""
    latest, usual = view.laboratory[-1], view.usual
    corrections: list[tuple[float, str]] = [
        (
            1 + GAS_PER_MOISTURE * wetter,
            say("the coal has {moisture:.0f %} moisture", moisture=usual.moisture_pct + wetter),
        ),
        (
            latest.density_kg_m3 / usual.density_kg_m3,
            say("the coal weighs {density:.0f kg/m³}", density=latest.density_kg_m3),
        ),
        (
            (100 / latest.fuel_pct) ** WEAK_FUEL_EXPONENT,
            say("the fuel has {heat:.0f %} of its heat", heat=latest.fuel_pct),
        ),
    ]
    return [(factor, cause) for factor, cause in corrections if abs(factor - 1) > 0.03]


def _flue_corrections(view: View, short: float) -> list[tuple[float, str]]:
    """A factor on the chart's gas for flues that are so many K short, with its cause; none if it would be small."""
    if view.controls.paused or _since(view, "pause") < 3:  # no heat is missing: the pushes stood still too
        return []
    boost = float(np.clip(GAS_PER_KELVIN * short, -MOST_BOOST, MOST_BOOST))
    if abs(boost) <= 0.005:
        return []
    if short > 0:
        return [(1 + boost, say("the flues are {off:.0f K} too cold", off=short))]
    return [(1 + boost, say("the flues are {off:.0f K} too hot", off=-short))]


def _worth_a_move(view: View, flow: float, cycle: float, short: float) -> bool:
    """Whether to set this gas flow now. The walls answer over hours, so a smaller correction waits longer."""
    step, waited = abs(flow - view.controls.gas_pct), _since(view, "gas")
    if step >= 8:
        return True
    if step >= 4:
        return waited >= 4 or cycle != view.controls.cycle_h
    return step >= 2 and waited >= 6 and abs(short) > STEADY_WITHIN


def _heating(view: View, cycle: float) -> Advice:
    """Sets the chart's gas and set value, corrected for the laboratory's results and for flues that are off."""
    gas, flue = _charted(view, cycle)
    wetter = _extra_moisture(view, cycle)
    wanted = flue + FLUE_PER_MOISTURE * wetter
    # A new set value comes with its own gas, so the flues are judged by the old one, unless they were unheated.
    judged_by = wanted if _unheated_within(view, 4) else view.set_values[-1]
    short = judged_by - view.readings[-1].mean()
    corrections = _laboratory_corrections(view, wetter) + _flue_corrections(view, short)
    flow = _within("gas", round(gas * np.prod([factor for factor, _ in corrections])))
    if _worth_a_move(view, flow, cycle, short):
        if corrections:
            causes = listing([cause for _, cause in corrections], "and")
            why = say("The chart gives {gas:.0f %} for {cycle:g h}, but {causes}.", gas=gas, cycle=cycle, causes=causes)
        else:
            why = say("The chart gives {gas:.0f %} for {cycle:g h}.", gas=gas, cycle=cycle)
        yield ("gas", flow, None), why

    _, flue_at_old_cycle = _charted(view, view.controls.cycle_h)
    set_value = view.set_values[-1] + flue - flue_at_old_cycle  # it follows the cycle by itself
    if abs(wanted - set_value) > 10:
        if wetter > 0:
            why = say("Wet coal needs hotter flues.")
        else:
            why = say("The set value follows the chart and the coal.")
        yield ("set", _within("set", round(wanted)), None), why


def _stuck_ovens(view: View) -> Advice:
    """Holds a stuck oven and cuts its gas, and undoes both when it is free."""
    for index, (trim, held) in enumerate(zip(view.controls.trims * 100, view.controls.held, strict=True)):
        oven, cut = index + 1, np.isclose(trim, STUCK_TRIM)
        if oven in view.stuck:
            if not held:
                yield ("hold", ACTIONS["hold"].high, oven), say("It is stuck, and each attempt costs the pusher time.")
            if not cut and view.due_in_h[index] < 1:
                yield ("trim", STUCK_TRIM, oven), say("Its coke is done, so full gas would overheat its walls.")
        elif cut:
            if held:
                yield ("hold", 0, oven), say("It is free again.")
            yield ("trim", 100, oven), say("Its next charge needs the full gas.")


def _odd_walls(view: View) -> Advice:
    """Trims the wall that stands out most from the rest, and holds its push while it is cold."""
    if view.hour < 2 or _unheated_within(view, view.controls.cycle_h):
        return
    deviations = view.deviations(3).mean(axis=0)
    spread = 1.5 * float(np.median(np.abs(deviations)))  # grows while the whole battery is changing
    for action in view.actions:  # an oven that was held for long is out of step, and its readings mislead
        if action.oven and action.kind == "hold" and action.value > 4:
            deviations[action.oven - 1] = 0
    index = int(np.abs(deviations).argmax())
    off, oven = float(deviations[index]), index + 1
    # After a change of cycle or of coal, ovens differ for a while with no fault in their walls.
    upset = min(_since(view, "cycle"), _since(view, "set")) < 2 * view.controls.cycle_h
    tolerated = 3 * ODD_WALL if upset else ODD_WALL
    if abs(off) <= max(tolerated, 4 * spread):
        return
    waited = _since(view, "trim", oven)
    if waited >= 8:
        per_trim = FINAL_K_PER_TRIM if np.isfinite(waited) else EARLY_K_PER_TRIM
        trim = _within("trim", round(100 * view.controls.trims[index] * (1 - off / per_trim)))
        yield ("trim", trim, oven), say("Over three surveys it reads {off:+.0f K} from the mean.", off=off)
    if off < -ODD_WALL and view.due_in_h[index] < 1 and _since(view, "hold", oven) >= 4:
        yield ("hold", 2, oven), say("Its turn has come while its wall is still cold.")


def _young_ovens(view: View) -> Advice:
    """Holds an oven that an earlier hold made late in charging. So it returns to its turn by an hour a cycle."""
    for index in np.flatnonzero((view.due_in_h < 1) & (view.controls.held == 0)).tolist():
        early = view.controls.cycle_h - view.ages_h[index] - view.due_in_h[index]
        if early > 0.8 and np.isfinite(_since(view, "hold", index + 1)):
            hours = _within("hold", round(early + view.due_in_h[index] - 0.5))
            why = say("It was charged late, and is {early:.0f h} short of its time.", early=early)
            yield ("hold", hours, index + 1), why


def _still_owed_heat(view: View) -> bool:
    """Whether the pushes must stay slow after a gas failure.

    They must until they have lost nearly as many hours as the heating did. More gas makes up the rest.
    """
    if view.controls.cycle_h < ACTIONS["cycle"].high or view.controls.paused:
        return False
    slowed_h = int(min(_since(view, "cycle"), view.hour))
    heating_lost_h = (view.gas_pct[view.hour - slowed_h : view.hour] == 0).sum()
    pushing_lost_h = slowed_h * (1 - view.first_cycle_h / view.controls.cycle_h)
    return bool(slowed_h < view.first_cycle_h and heating_lost_h - pushing_lost_h > MENDED_BY_GAS * view.first_cycle_h)


def _advice(view: View) -> Advice:
    """The reference operator's moves for this hour, each with its reason."""
    controls, slowest = view.controls, ACTIONS["cycle"].high
    yield from _stuck_ovens(view)
    if not view.pusher_works:
        if not controls.paused:
            why = say("No cold coal comes in, so the gas would only heat the walls.")
            yield ("pause", ACTIONS["pause"].high, None), why
    elif not view.gas_arrives:
        if controls.cycle_h < slowest:
            yield ("cycle", slowest, None), say("Without gas the coking falls behind, so the pushes must wait.")
    elif not _still_owed_heat(view):
        if controls.paused:
            yield ("pause", 0, None), say("Ovens are being charged again.")
        cycle, reason = _cycle(view)
        if abs(cycle - controls.cycle_h) > SAME_CYCLE:
            yield ("cycle", cycle, None), reason
        else:
            cycle = controls.cycle_h
        yield from _heating(view, cycle)
        yield from _odd_walls(view)
        yield from _young_ovens(view)


def reference(view: View) -> Iterator[Move]:
    """The moves of a careful operator who follows the rules of thumb."""
    return (move for move, _ in _advice(view))


def idle(view: View) -> Iterator[Move]:
    """No moves at all."""
    return iter(())


def flat_out(view: View) -> Iterator[Move]:
    """Full gas from the start, and nothing more."""
    if view.hour == 0:
        yield "gas", ACTIONS["gas"].high, None


OPERATORS: dict[str, Operator] = {"none": idle, "reference": reference, "flat-out": flat_out}


def operate(
    run: Run, operator: Operator, progress: Progress = no_progress, hours: int | None = None
) -> tuple[Run, World]:
    """The run's exercise and seed, played by the operator to the end, or for so many hours."""
    run = run.until(0)
    world = first_world(run)
    while not run.finished and run.hour != hours:
        for move in operator(look(run, world)):
            run = run.act(*move)
        world = next_hour(run, world)
        run = run.later(1)
        progress(run.hour / run.exercise.story.hours)
    return run, world


def reasons(run: Run) -> list[str]:
    """The reason for each action of a run that the reference operator played. It is played again to find them."""
    found = []

    def aloud(view: View) -> Iterator[Move]:
        for move, why in _advice(view):
            found.append(why)
            yield move

    operate(run, aloud, hours=run.actions[-1].hour + 1 if run.actions else 0)
    return found
