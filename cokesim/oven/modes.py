"""Modes are the choices that decide which inputs are set and which are solved for, such as `heating` and `push`.

This file gives the values in effect under a scenario's modes, and keeps the oven the same when a mode is changed.
"""

from typing import Any, NamedTuple

import numpy as np

from cokesim.oven.periodic import limits
from cokesim.oven.result import Digest, simulate
from cokesim.properties.fuels import FUELS, typical_effectiveness
from cokesim.scenario import STANDING_LOSS_PER_PCT, Scenario
from cokesim.wording import Words, say

MODES = ("heating", "push", "fuel", "physics")


class Solved(NamedTuple):
    """An input that a mode may leave to the solver."""

    figure: str  # the key figure that holds what came out
    number_format: str  # rounds it so that the oven stays within about 0.5 K


SOLVED = {
    "gas_flow_mol_s": Solved("gas_flow_mol_s", ".4g"),
    "flue_temperature_c": Solved("flue_temperature_mean_c", ".1f"),
    "cycle_time_h": Solved("cycle_time_h", ".2f"),
    "soaking_time_h": Solved("soaking_time_h", ".2f"),
}


def rounded(name: str, value: float) -> float:
    """The value of one of the SOLVED inputs, rounded as an operator would set it."""
    return float(format(value, SOLVED[name].number_format))


def clipped(name: str, value: float) -> float:
    """The nearest value that the input allows."""
    return float(np.clip(value, *limits(name)))


def within_limits(s: Scenario) -> Scenario:
    """A checked copy, in which each of the SOLVED inputs is brought within its allowed range."""
    return s.replace(**{name: clipped(name, getattr(s, name)) for name in SOLVED})


def _analysis(fuel: str) -> Any:
    """A named fuel's composition, as the input `fuel_analysis` holds one."""
    return Scenario.inputs()["fuel_analysis"].parse({gas: round(share, 3) for gas, share in FUELS[fuel].items()})


def in_effect(result: Digest) -> Scenario:
    """The result's scenario, with the values that came out in place of the inputs that its modes do not read.

    It is for showing and comparing. It is not checked, since a solved value may lie outside its input's range.
    """
    s = result.scenario
    values: dict[str, Any] = {}
    for name, solved in SOLVED.items():
        if not s.acts(name):
            values[name] = rounded(name, result.summary[solved.figure] or 0)
    if s.programmed:  # no gas is burnt
        del values["gas_flow_mol_s"]
    if s.fuel != "own":
        values["fuel_analysis"] = _analysis(s.fuel)
    return s.model_copy(update=values)


def to_save(result: Digest) -> Scenario:
    """The result's scenario with the gas flow and the cycle time that were run.

    A file of it still gives the same oven if someone later switches its modes to read those two.
    """
    shown = in_effect(result)
    return result.scenario.replace(gas_flow_mol_s=shown.gas_flow_mol_s, cycle_time_h=shown.cycle_time_h)


def switched(result: Digest, **modes: str) -> Scenario:
    """The same oven under other modes: what was solved for is then set, and another fuel brings the same heat.

    A green oven has no soak to keep, so pushing it once it is ready lengthens its cycle. A flue programme is another
    kind of oven; leaving it keeps its mean flue temperature.
    """
    old, shown = result.scenario, in_effect(result)
    new = old.replace(**modes)
    if old.programmed and new.heating == "gas_flow":
        return switched(simulate(switched(result, heating="flue_temperature")), **modes)
    now_read = [name for name in SOLVED if new.acts(name) and not old.acts(name)]
    new = within_limits(new.model_copy(update={name: getattr(shown, name) for name in now_read}))
    if new.physics != old.physics:
        new = _with_walls_of_its_physics(new)
    if new.fuel != old.fuel:
        new = _fired_like(new, old, shown)
    return new


def _with_walls_of_its_physics(s: Scenario) -> Scenario:
    """The scenario with the kind of wall and of heat loss that go with its physics, losing as much heat as before.

    A plant has shared walls and a standing loss. The monograph has own flues and loses a share of the fuel.
    """
    standing = s.standing_loss_w_m2k + STANDING_LOSS_PER_PCT * s.heat_loss_pct
    if s.physics == "plant":
        loss = clipped("standing_loss_w_m2k", round(standing, 3))
        return s.replace(heating_wall="shared", heat_loss_pct=0, standing_loss_w_m2k=loss)
    share = clipped("heat_loss_pct", round(standing / STANDING_LOSS_PER_PCT, 1))
    return s.replace(heating_wall="own", heat_loss_pct=share, standing_loss_w_m2k=0)


def effectiveness_with_fuel(new: Scenario, old: Scenario) -> float:
    """The old regenerator's η, moved by the difference between what is typical of the two fuels."""
    step = typical_effectiveness(new.fuel_gas()) - typical_effectiveness(old.fuel_gas())
    return clipped("regenerator_effectiveness", round(old.regenerator_effectiveness + step, 5))


def _fired_like(new: Scenario, old: Scenario, shown: Scenario) -> Scenario:
    """`new`, which has another fuel, with that fuel's η and with the flow that brings as much heat as in `old`."""
    if new.fuel == "own" and new.fuel_analysis in map(_analysis, FUELS):  # an analysis that was typed is kept
        new = new.replace(fuel_analysis=shown.fuel_analysis)
    new = new.replace(regenerator_effectiveness=effectiveness_with_fuel(new, old))
    if new.heating != "gas_flow":
        return new
    flow = new.gas_flow_mol_s * old.fuel_gas().heating_value / new.fuel_gas().heating_value
    return new.replace(gas_flow_mol_s=clipped("gas_flow_mol_s", rounded("gas_flow_mol_s", flow)))


def as_operated(result: Digest) -> Scenario:
    """Exactly the same oven, with its gas flow and cycle time set as plain inputs."""
    operated = {name: result.figure(name) for name in ("gas_flow_mol_s", "cycle_time_h")}
    return result.scenario.replace(heating="gas_flow", push="cycle_time", **operated)


def frozen_note(result: Digest) -> list[Words]:
    """A warning for a study that runs `as_operated`, if that fixes an input which the scenario would solve for."""
    s, shown = result.scenario, in_effect(result)
    flow_solved, cycle_solved = not s.acts("gas_flow_mol_s"), not s.acts("cycle_time_h")
    flow, cycle = shown.describe("gas_flow_mol_s"), shown.describe("cycle_time_h")
    if flow_solved and cycle_solved:
        both = say(
            "This study keeps the gas flow at {flow} and the cycle time at {cycle}.",
            flow=flow,
            cycle=cycle,
        )
        return [both]
    if flow_solved:
        return [say("This study keeps the gas flow at {flow}.", flow=flow)]
    if cycle_solved:
        return [say("This study keeps the cycle time at {cycle}.", cycle=cycle)]
    return []
