"""The Oven page's remedy for an alarm: the firing that gives a good push within the plant's limits."""

from cokesim.errors import InputError
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import USUAL_SOAK, Goal, as_well_coked
from cokesim.oven.modes import rounded
from cokesim.oven.plant_limits import coolest_flue_c, nearest_upper
from cokesim.oven.result import Digest, simulate
from cokesim.oven.targets import solve_rising
from cokesim.scenario import Scenario
from cokesim.wording import say

MARGIN = 10.0  # K kept from an upper limit, when the firing is raised or lowered to it


def _goal(baseline: Digest | None) -> Goal:
    """The oven that needs mending is no model for itself. So "today" is the baseline, if that runs well."""
    if baseline and baseline.sound and not baseline.scenario.programmed:
        return as_well_coked(baseline)
    return Goal(soak_h=USUAL_SOAK)


def _too_cold(now: Digest) -> bool:
    return any(not limit.upper for limit in now.broken_limits)


def good_push_label(now: Digest, baseline: Digest | None = None) -> str:
    """What `good_push` sets out to do."""
    s = now.scenario
    by_gas, goal = s.heating == "gas_flow", _goal(baseline)
    if s.push != "cycle_time":
        if by_gas:
            return say("Set the gas flow within the limits")
        return say("Set the flue temperature within the limits")
    if goal.axis_c is None:
        if by_gas:
            return say("Set the gas flow for a soak of {hours:.1f h}", hours=goal.soak_h)
        return say("Set the flue temperature for a soak of {hours:.1f h}", hours=goal.soak_h)
    if by_gas:
        return say("Set the gas flow for an axis of {axis:.0f °C} at the push", axis=goal.axis_c)
    return say("Set the flue temperature for an axis of {axis:.0f °C} at the push", axis=goal.axis_c)


def _at_upper_limit(s: Scenario) -> Digest | None:
    found = solve_rising(s, s.firing, lambda result: MARGIN - nearest_upper(result.limits).margin)
    return simulate(found) if found else None


def _aimed(now: Digest, goal: Goal) -> Digest | None:
    s = now.scenario
    if s.push == "cycle_time":
        found = Frontier(now, goal).at(s.cycle_time_h)
        return found if found and not found.broken_limits else _at_upper_limit(s)
    # The cycle adapts to any firing, so the nearest one within the limits will do.
    if _too_cold(now):
        return simulate(s.replace(heating="flue_temperature", flue_temperature_c=coolest_flue_c(s)))
    return _at_upper_limit(s)


def good_push(now: Digest, baseline: Digest | None = None) -> Scenario:
    """The scenario fired for coke as well done as the baseline's, or as near to that as the limits allow."""
    s = now.scenario
    s.need_periodic()
    if aimed := _aimed(now, _goal(baseline)):
        figure = "gas_flow_mol_s" if s.heating == "gas_flow" else "flue_temperature_mean_c"
        fired = s.replace(**{s.firing: rounded(s.firing, aimed.figure(figure))})
        if not simulate(fired).alarmed:
            return fired
    raise InputError(
        say(
            "No firing gives ready coke in this cycle within the limits of wall and flues. Lengthen the "
            "cycle, or choose a narrower chamber or a thinner wall."
        )
    )
