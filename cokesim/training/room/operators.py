"""Operators to compare a trainee with. Each gets only the control room's view."""

from collections.abc import Callable, Iterator

import numpy as np

from cokesim.base.progress import Progress, no_progress
from cokesim.plant.survey.measures import STEADY_WITHIN
from cokesim.training.exercise.run import ACTIONS, Run
from cokesim.training.exercise.world import World, first_world, next_hour
from cokesim.training.room.view import View, look

Move = tuple[str, float, int | None]  # kind, value, oven
Operator = Callable[[View], Iterator[Move]]
Advice = Iterator[tuple[Move, str]]  # each move with its reason

# Rules of thumb, which the briefings give the trainee too.
GAS_PER_MOISTURE = 0.022  # more gas for each point
FLUE_PER_MOISTURE = 7.0  # K for each point
WEAK_FUEL_EXPONENT = 1.1  # a diluted fuel also makes more waste gas
GAS_PER_KELVIN = 0.0015  # more gas for each kelvin that the flues are short
MOST_BOOST = 0.12  # of the gas, for flues that are off their set value
MENDED_BY_GAS = 0.035  # of a cycle's heating, when it is missing
CATCH_UP = 0.04  # of the cycle time
ODD_WALL = 28.0  # K from the mean, over three surveys
KELVIN_PER_TRIM = (180.0, 500.0)  # what doubling an oven's gas would do to its reading: in hours, and in the end
STUCK_TRIM = 20.0  # %: finished coke takes little heat


def _within(kind: str, value: float) -> float:
    return float(np.clip(value, ACTIONS[kind].low, ACTIONS[kind].high))


def _since(view: View, kind: str, oven: int | None = None) -> float:
    """Hours since the last such action."""
    return view.hour - max((a.hour for a in view.actions if (a.kind, a.oven) == (kind, oven)), default=-np.inf)


def _unheated_within(view: View, hours: float) -> bool:
    return not view.gas_pct[-1 - round(hours) : -1].all()


def _charted(view: View, cycle: float) -> tuple[float, float]:
    """The gas flow and the flue temperature."""
    gas, flue = (float(np.interp(cycle, view.chart["cycle_h"], view.chart[name])) for name in ("gas_pct", "flue_c"))
    return gas, flue


def _cycle(view: View) -> tuple[float, str]:
    """The plan's cycle, or a little less to make up for lost pushes."""
    planned = view.first_cycle_h * 100 / view.output_pct
    waiting = int((view.due_in_h == 0).sum())  # a shorter cycle does nothing for these
    behind_h = (view.planned_pushes - len(view.pushes) - waiting - 1) * planned / len(view.ages_h)
    begun = view.controls.cycle_h < planned - 0.15
    if behind_h > (0 if begun else 1.5) and not _unheated_within(view, planned / 2):
        return _within("cycle", round(planned * (1 - CATCH_UP), 1)), "Pushes are behind the plan: catch up gently."
    return _within("cycle", round(planned, 1)), f"The plan asks for {view.output_pct:g} % of the usual pushes."


def _heating(view: View, cycle: float) -> Advice:
    """The chart's gas and set value, corrected for the laboratory's results and for flues that are off."""
    gas, flue = _charted(view, cycle)
    latest, usual = view.laboratory[-1], view.usual
    # Gas goes up with the first wet sample, but comes down only when half of the wet charges are pushed.
    moistures = [each.moisture_pct for each in view.laboratory if each.sampled_h >= view.hour - 0.6 * cycle]
    wet = [each for each in moistures if each > usual.moisture_pct + 1] or [latest.moisture_pct]
    wetter = float(np.mean(wet)) - usual.moisture_pct
    wetter *= abs(wetter) > 1  # less is scatter
    factors = {
        f"the coal has {usual.moisture_pct + wetter:.0f} % moisture": 1 + GAS_PER_MOISTURE * wetter,
        f"the coal weighs {latest.density_kg_m3:.0f} kg/m³": latest.density_kg_m3 / usual.density_kg_m3,
        f"the fuel has {latest.fuel_pct:.0f} % of its heat": (100 / latest.fuel_pct) ** WEAK_FUEL_EXPONENT,
    }
    factors = {why: factor for why, factor in factors.items() if abs(factor - 1) > 0.03}
    wanted = flue + FLUE_PER_MOISTURE * wetter
    # A new set value comes with its own gas, so the flues are judged by the old one, unless they were unheated.
    short = (wanted if _unheated_within(view, 4) else view.set_values[-1]) - view.readings[-1].mean()
    boost = float(np.clip(GAS_PER_KELVIN * short, -MOST_BOOST, MOST_BOOST))
    if view.controls.paused or _since(view, "pause") < 3:  # no heat is missing: the pushes stood still too
        boost = 0.0
    if abs(boost) > 0.005:
        factors[f"the flues are {abs(short):.0f} K too {'cold' if short > 0 else 'hot'}"] = 1 + boost
    flow = _within("gas", round(gas * np.prod(list(factors.values()))))
    step, waited = abs(flow - view.controls.gas_pct), _since(view, "gas")
    # The walls answer over hours, so the smaller a correction is, the longer it waits.
    drifting = step >= 2 and waited >= 6 and abs(short) > STEADY_WITHIN
    if step >= 8 or (step >= 4 and (waited >= 4 or cycle != view.controls.cycle_h)) or drifting:
        but = f", but {' and '.join(factors)}" if factors else ""
        yield ("gas", flow, None), f"The chart gives {gas:.0f} % for {cycle:g} h{but}."
    set_value = view.set_values[-1] + flue - _charted(view, view.controls.cycle_h)[1]  # it follows the cycle
    if abs(wanted - set_value) > 10:
        why = "Wet coal needs hotter flues." if wetter > 0 else "The set value follows the chart and the coal."
        yield ("set", _within("set", round(wanted)), None), why


def _stuck_ovens(view: View) -> Advice:
    for index, (trim, held) in enumerate(zip(view.controls.trims * 100, view.controls.held, strict=True)):
        oven, cut = index + 1, np.isclose(trim, STUCK_TRIM)
        if oven in view.stuck:
            if not held:
                yield ("hold", ACTIONS["hold"].high, oven), "It is stuck, and each attempt costs the pusher time."
            if not cut and view.due_in_h[index] < 1:
                yield ("trim", STUCK_TRIM, oven), "Its coke is done, so full gas would overheat its walls."
        elif cut:
            if held:
                yield ("hold", 0, oven), "It is free again."
            yield ("trim", 100, oven), "Its next charge needs the full gas."


def _odd_walls(view: View) -> Advice:
    """Trims a wall that stands out from the rest, and holds its push while it is cold."""
    if view.hour < 2 or _unheated_within(view, view.controls.cycle_h):
        return
    deviations = view.deviations(3).mean(axis=0)
    usual = 1.5 * float(np.median(np.abs(deviations)))  # grows while the whole battery is changing
    for action in view.actions:  # an oven that was held for long is out of step, and its readings mislead
        if action.oven and action.kind == "hold" and action.value > 4:
            deviations[action.oven - 1] = 0
    index = int(np.abs(deviations).argmax())
    off, oven = float(deviations[index]), index + 1
    # After a change of cycle or of coal, ovens differ for a while with no fault in their walls.
    upset = min(_since(view, "cycle"), _since(view, "set")) < 2 * view.controls.cycle_h
    if abs(off) > max(ODD_WALL * (3 if upset else 1), 4 * usual):
        if (waited := _since(view, "trim", oven)) >= 8:
            per_trim = KELVIN_PER_TRIM[int(np.isfinite(waited))]
            trim = _within("trim", round(100 * view.controls.trims[index] * (1 - off / per_trim)))
            yield ("trim", trim, oven), f"Over three surveys it reads {off:+.0f} K from the mean."
        if off < -ODD_WALL and view.due_in_h[index] < 1 and _since(view, "hold", oven) >= 4:
            yield ("hold", 2, oven), "Its turn has come while its wall is still cold."


def _young_ovens(view: View) -> Advice:
    """An oven that was held is charged late, so it returns to its turn by an hour a cycle."""
    for index in np.flatnonzero((view.due_in_h < 1) & (view.controls.held == 0)).tolist():
        early = view.controls.cycle_h - view.ages_h[index] - view.due_in_h[index]
        if early > 0.8 and np.isfinite(_since(view, "hold", index + 1)):
            hours = _within("hold", round(early + view.due_in_h[index] - 0.5))
            yield ("hold", hours, index + 1), f"It was charged late, and is {early:.0f} h short of its time."


def _still_owed_heat(view: View) -> bool:
    """Whether the pushes, slowed for a gas failure, are still further ahead of the heating than more gas can mend."""
    if view.controls.cycle_h < ACTIONS["cycle"].high or view.controls.paused:
        return False
    hours = int(min(_since(view, "cycle"), view.hour))
    unheated = (view.gas_pct[view.hour - hours : view.hour] == 0).sum()
    lost = hours * (1 - view.first_cycle_h / view.controls.cycle_h)
    return bool(hours < view.first_cycle_h and unheated - lost > MENDED_BY_GAS * view.first_cycle_h)


def _advice(view: View) -> Advice:
    controls, slowest = view.controls, ACTIONS["cycle"].high
    yield from _stuck_ovens(view)
    if not view.pusher_works:
        if not controls.paused:
            yield ("pause", ACTIONS["pause"].high, None), "No cold coal comes in, so the gas would only heat the walls."
    elif not view.gas_arrives:
        if controls.cycle_h < slowest:
            yield ("cycle", slowest, None), "Without gas the coking falls behind, so the pushes must wait."
    elif not _still_owed_heat(view):
        if controls.paused:
            yield ("pause", 0, None), "Ovens are being charged again."
        cycle, why = _cycle(view)
        if abs(cycle - controls.cycle_h) > 0.15:
            yield ("cycle", cycle, None), why
        else:
            cycle = controls.cycle_h
        yield from _heating(view, cycle)
        yield from _odd_walls(view)
        yield from _young_ovens(view)


def reference(view: View) -> Iterator[Move]:
    return (move for move, _ in _advice(view))


def idle(view: View) -> Iterator[Move]:
    return iter(())


def flat_out(view: View) -> Iterator[Move]:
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
        world, run = next_hour(run, world), run.later(1)
        progress(run.hour / run.exercise.story.hours)
    return run, world


def reasons(run: Run) -> list[str]:
    """One for each action of a run that the reference operator played. It plays the run again to find them."""
    found = []

    def aloud(view: View) -> Iterator[Move]:
        for move, why in _advice(view):
            found.append(why)
            yield move

    operate(run, aloud, hours=run.actions[-1].hour + 1 if run.actions else 0)
    return found
