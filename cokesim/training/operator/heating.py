"""How the reference operator fires the battery as a whole."""

import numpy as np

from cokesim.plant.survey.measures import STEADY_WITHIN
from cokesim.training.exercise import handbook
from cokesim.training.operator.moves import Advice, since, within
from cokesim.training.room.view import ANALYSED, LABORATORY_SCATTER, View
from cokesim.wording import listing, say

# More gas for each kelvin that the flues are short. A shared wall holds heat, and so answers less within an hour.
GAS_PER_KELVIN = {"shared": 0.0025, "own": 0.0015}
MOST_BOOST = 0.12  # of the gas, for flues that are off their set value
CLEAR_OF_LIMIT = 8.0  # K that a set value keeps from the flue limits
COAL_LASTS = 0.8  # of a cycle: so long after its last charge a coal is still fired for
# While nothing is pushed: the share of the usual gas, and per cent more for each K that the flues come within
# NEAR_LIMIT.
IDLING_SHARE, IDLING_PCT_PER_K, NEAR_LIMIT = {"shared": 0.6, "own": 0.2}, 0.8, 25.0


def charted(view: View, cycle: float) -> tuple[float, float]:
    """The heating chart's gas flow and flue temperature for this cycle time."""
    gas, flue = (float(np.interp(cycle, view.chart["cycle_h"], view.chart[name])) for name in ("gas_pct", "flue_c"))
    return gas, flue


def _to_fire_for(view: View, cycle: float) -> dict[str, float]:
    """The laboratory's values that are clearly not the usual, by kind.

    A coal counts from its first sample until most of its charges are pushed. A fuel counts while it lasts.
    """
    found = {}
    for kind in ANALYSED:
        usual, scatter = view.usual.of(kind), LABORATORY_SCATTER[kind]
        recent = [sample.of(kind) for sample in view.laboratory if sample.sampled_h >= view.hour - COAL_LASTS * cycle]
        if kind == "fuel" or not recent:
            recent = [view.laboratory[-1].of(kind)]
        if unusual := [value for value in recent if abs(value - usual) > 5 * scatter]:
            found[kind] = float(np.mean(unusual))
    return found


def _cause(kind: str, value: float) -> str:
    if kind == "moisture":
        return say("the coal has {moisture:.0f %} moisture", moisture=value)
    if kind == "density":
        return say("the coal weighs {density:.0f kg/m³}", density=value)
    if kind == "fuel":
        return say("the fuel has {heat:.0f %} of its heat", heat=value)
    return say("the coal has {volatiles:.0f %} volatiles", volatiles=value)


def _boost(view: View, short: float) -> list[tuple[float, str]]:
    """A factor on the chart's gas for flues that are so many K short, with its cause; none if it would be small."""
    gain = GAS_PER_KELVIN[view.heating_wall]
    boost = float(np.clip(gain * short, -MOST_BOOST, MOST_BOOST))
    # After a standstill the walls' heat is in the coke, and they get it back as those charges need less.
    recovering = view.controls.paused or view.stood_within(0.4 * view.controls.cycle_h)
    if boost > 0 and recovering and view.flue_c > view.allowed_c[0]:
        return []
    if abs(boost) <= 0.01:
        return []
    if short > 0:
        return [(1 + boost, say("the flues are {off:.0f K} too cold", off=short))]
    return [(1 + boost, say("the flues are {off:.0f K} too hot", off=-short))]


def _worth_a_move(view: View, flow: float, cycle: float, short: float) -> bool:
    """Whether to set this gas flow now. The walls answer over hours, so a smaller correction waits longer."""
    step, waited = abs(flow - view.controls.gas_pct), since(view, "gas")
    if step >= 7:
        return True
    if step >= 4:
        return waited >= 3 or cycle != view.controls.cycle_h
    return step >= 2 and waited >= 5 and abs(short) > STEADY_WITHIN


def running(view: View, cycle: float) -> Advice:
    """Sets the chart's gas and set value, corrected for the laboratory's results and for flues that are off."""
    gas, flue = charted(view, cycle)
    unusual = _to_fire_for(view, cycle)
    changes = {kind: value - view.usual.of(kind) for kind, value in unusual.items()}
    coolest, hottest = view.allowed_c
    wanted = flue + handbook.flue_shift_k(view.corrections, changes)
    wanted = min(max(wanted, coolest + CLEAR_OF_LIMIT), hottest - CLEAR_OF_LIMIT)
    short = wanted - view.flue_c
    factors = [
        (handbook.gas_factor(view.corrections, kind, value, view.usual.of(kind)), _cause(kind, value))
        for kind, value in unusual.items()
    ]
    factors += _boost(view, short)
    flow = within("gas", round(gas * np.prod([factor for factor, _ in factors])))
    if _worth_a_move(view, flow, cycle, short):
        if factors:
            causes = listing([cause for _, cause in factors], "and")
            why = say("The chart gives {gas:.0f %} for {cycle:g h}, but {causes}.", gas=gas, cycle=cycle, causes=causes)
        else:
            why = say("The chart gives {gas:.0f %} for {cycle:g h}.", gas=gas, cycle=cycle)
        yield ("gas", flow, None), why

    _, flue_at_old_cycle = charted(view, view.controls.cycle_h)
    set_value = view.set_values[-1] + flue - flue_at_old_cycle  # it follows the cycle by itself
    if abs(wanted - set_value) > 10:
        yield ("set", within("set", round(wanted)), None), say("The set value follows the chart and the coal.")


def idling(view: View) -> Advice:
    """While nothing can be pushed, burns just enough to keep the flues above their lower limit."""
    usual, _ = charted(view, view.controls.cycle_h)
    usual *= handbook.gas_factor(view.corrections, "fuel", view.laboratory[-1].fuel_pct, view.usual.fuel_pct)
    too_near = max(view.allowed_c[0] + NEAR_LIMIT - view.flue_c, 0)
    flow = within("gas", round(IDLING_SHARE[view.heating_wall] * usual + IDLING_PCT_PER_K * too_near))
    if abs(flow - view.controls.gas_pct) >= 5:
        yield ("gas", flow, None), say("No cold coal comes in, so the gas need only keep the flues within their limit.")
