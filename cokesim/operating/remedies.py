"""What can be done about a change, so that the coke is as well done as today."""

from typing import NamedTuple

from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import Goal, as_well_coked
from cokesim.oven.modes import rounded, within_limits
from cokesim.oven.plant_limits import coolest_flue_c
from cokesim.oven.result import Digest, replay, simulate
from cokesim.scenario import Scenario
from cokesim.wording import say

# Two runs that are this close have the same setting.
SAME_CYCLE, SAME_FLUES, SAME_HEAT = 0.02, 0.7, 0.005  # h, K, and a share of the heat input
LABELS = {
    "same_output": say("Same output, other flues"),
    "same_flues": say("Same flues, another cycle"),
    "new_cycle": say("This cycle, other flues"),
    "new_flues": say("These flues, another cycle"),
    "wanted_output": say("The output wanted"),
    "most_output": say("The most within the limits"),
    "coolest_flues": say("The coolest flues within the limits"),
}


class Remedy(NamedTuple):
    kind: str  # a key of LABELS
    run: Digest | None  # None if no setting cokes the charge so

    @property
    def allowed(self) -> bool:
        return self.run is not None and not self.run.broken_limits


def battery_coke(run: Digest) -> float:
    """t/day."""
    return run.scenario.ovens * run.figure("coke_t_day")


def at_flues(s: Scenario, flue_c: float, goal: Goal) -> Digest | None:
    """The oven with its flues held, on the cycle that meets the goal; None if there is none."""
    held = {"heating": "flue_temperature", "flue_temperature_c": flue_c}
    waiting = {"push": "axis_temperature", "push_temperature_c": goal.axis_before_soak_c(s)}
    # Unchecked, since an oven may run at flues and push at temperatures that could not be asked for.
    found = simulate(s.model_copy(update={**held, **waiting, "soaking_time_h": goal.soak_h}))
    if any(notice.kind == "unreachable" for notice in found.notices):
        return None
    timed = {"push": "cycle_time", "cycle_time_h": found.figure("cycle_time_h")}
    return replay(s.model_copy(update={**held, **timed}), found.start).digest()


def at_output(case: Digest, coke_t_day: float, goal: Goal) -> Digest | None:
    """The battery on the cycle that gives so much coke. Its flues meet the goal, or stay at their lower limit."""
    frontier = Frontier(case, goal)
    found: Digest | None = case
    for _ in range(3):  # the yield hardly changes with the firing
        if found:
            found = frontier.at(found.figure("cycle_time_h") * battery_coke(found) / coke_t_day)
    return found


def _coolest_flues(case: Digest, goal: Goal) -> Digest | None:
    coolest = coolest_flue_c(case.scenario)
    return at_flues(case.scenario, coolest, goal) if coolest else None


def least_output(case: Digest, today: Digest) -> Digest | None:
    """The battery on the longest cycle that the model runs."""
    frontier = Frontier(case, as_well_coked(today))
    return frontier.at(frontier.longest)


def remedy(kind: str, case: Digest, today: Digest, coke_t_day: float | None = None) -> Remedy:
    """One kind of remedy, whether or not it means anything for this case."""
    goal = as_well_coked(today)
    if kind in ("same_output", "wanted_output"):
        return Remedy(kind, at_output(case, coke_t_day or battery_coke(today), goal))
    if kind in ("same_flues", "new_flues"):
        flues_of = today if kind == "same_flues" else case
        return Remedy(kind, at_flues(case.scenario, flues_of.figure("flue_temperature_mean_c"), goal))
    if kind == "new_cycle":
        return Remedy(kind, Frontier(case, goal).at(case.figure("cycle_time_h")))
    if kind == "coolest_flues":
        return Remedy(kind, _coolest_flues(case, goal))
    return Remedy(kind, Frontier(case, goal).most_output())


def has_new_cycle(case: Digest, today: Digest) -> bool:
    """Whether the cycle was set anew, and did not merely follow from another change."""
    moved = abs(case.figure("cycle_time_h") - today.figure("cycle_time_h")) > SAME_CYCLE
    return moved and case.scenario.push == "cycle_time"


def has_new_firing(case: Digest, today: Digest) -> bool:
    """Likewise. Another fuel is no new firing, neither at today's flow nor at the one that brings the same heat."""
    if case.scenario.heating == "flue_temperature":
        return abs(case.scenario.flue_temperature_c - today.figure("flue_temperature_mean_c")) > SAME_FLUES
    flow_ratio = case.figure("gas_flow_mol_s") / today.figure("gas_flow_mol_s")
    heat_ratio = flow_ratio * case.scenario.fuel_gas().heating_value / today.scenario.fuel_gas().heating_value
    return abs(flow_ratio - 1) > SAME_HEAT and abs(heat_ratio - 1) > SAME_HEAT


def same_setting(one: Digest, other: Digest) -> bool:
    cycles, flues = (abs(one.figure(name) - other.figure(name)) for name in ("cycle_time_h", "flue_temperature_mean_c"))
    return cycles <= SAME_CYCLE and flues <= SAME_FLUES


def is_too_cold(barred: Remedy, case: Digest) -> bool:
    """Whether this remedy fails for flues that are too cold, rather than too hot."""
    if barred.run:
        return any(not limit.upper for limit in barred.run.broken_limits)
    return barred.kind == "new_flues" and case.green  # at these flues the coke is never ready


def remedies(case: Digest, today: Digest, coke_t_day: float | None = None) -> list[Remedy]:
    """The remedies that mean something: none takes back what was set anew, and none leaves the case as it is.

    If none of them is allowed, the nearest that the limits allow comes last.
    """
    kinds = []
    if has_new_cycle(case, today):
        kinds.append("new_cycle")
    if has_new_firing(case, today):
        kinds.append("new_flues")
    if coke_t_day:
        kinds = ["wanted_output"]
    found = [remedy(kind, case, today, coke_t_day) for kind in kinds or ("same_output", "same_flues")]
    if not any(each.allowed for each in found):
        if not is_too_cold(found[0], case):
            found.append(remedy("most_output", case, today))
        elif coolest_flue_c(case.scenario):
            found.append(remedy("coolest_flues", case, today))
    return [each for each in found if not (each.run and each.allowed and same_setting(each.run, case))]


def as_taken(case: Scenario, run: Digest) -> Scenario:
    """The case with a remedy's setting, under its own modes and as an operator would enter it.

    No plant reschedules its pushes for a minute, so a cycle that hardly differs stays as it is.
    """
    cycle, gas_flow = run.figure("cycle_time_h"), run.figure("gas_flow_mol_s")
    setting = {}
    if case.push == "cycle_time" and abs(cycle - case.cycle_time_h) <= SAME_CYCLE:
        gas_flow *= cycle / case.cycle_time_h  # for the same heat to each charge
    elif case.push == "cycle_time":
        setting["cycle_time_h"] = rounded("cycle_time_h", cycle)
    firing = gas_flow if case.heating == "gas_flow" else run.figure("flue_temperature_mean_c")
    setting[case.firing] = rounded(case.firing, firing)
    return within_limits(case.model_copy(update=setting))
