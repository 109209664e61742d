"""The values in effect behind the modes `heating`, `push` and `fuel`, and what else changes with a mode."""

from typing import Any

import numpy as np

from cokesim.oven.periodic import limits
from cokesim.oven.result import Digest, simulate
from cokesim.properties.fuels import FUELS, typical_effectiveness
from cokesim.scenario import STANDING_LOSS_PER_PCT, Scenario

MODES = ("heating", "push", "fuel", "physics")
# Each input that a mode may leave to the solver: its key figure, and a format that keeps the oven within about 0.5 K.
SOLVED = {
    "gas_flow_mol_s": ("gas_flow_mol_s", ".4g"),
    "flue_temperature_c": ("flue_temperature_mean_c", ".1f"),
    "cycle_time_h": ("cycle_time_h", ".2f"),
    "soaking_time_h": ("soaking_time_h", ".2f"),
}


def rounded(name: str, value: float) -> float:
    """As an operator would set it."""
    return float(format(value, SOLVED[name][1]))


def clipped(name: str, value: float) -> float:
    """The nearest value that the input allows."""
    return float(np.clip(value, *limits(name)))


def within_limits(s: Scenario) -> Scenario:
    """Checked, with each value that was solved for brought to what could be asked for."""
    return s.replace(**{name: clipped(name, getattr(s, name)) for name in SOLVED})


def _analysis(fuel: str) -> Any:
    return Scenario.inputs()["fuel_analysis"].parse({gas: round(share, 3) for gas, share in FUELS[fuel].items()})


def in_effect(result: Digest) -> Scenario:
    """The result's scenario, with what came out in place of the entries that its modes do not read.

    For showing and comparing. It is unchecked, since an oven may run outside of what could be asked for.
    """
    s = result.scenario
    values = {name: rounded(name, result.summary[key] or 0) for name, (key, _) in SOLVED.items() if not s.acts(name)}
    if s.programmed:  # no gas is burnt
        del values["gas_flow_mol_s"]
    return s.model_copy(update=values if s.fuel == "own" else {**values, "fuel_analysis": _analysis(s.fuel)})


def to_save(result: Digest) -> Scenario:
    """With the gas flow and cycle time that were run, so that a file gives the same oven if a target is dropped."""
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
    woken = [name for name in SOLVED if new.acts(name) and not old.acts(name)]
    new = within_limits(new.model_copy(update={name: getattr(shown, name) for name in woken}))
    if new.physics != old.physics:
        new = _with_walls_of_its_physics(new)
    if new.fuel != old.fuel:
        new = _fired_like(new, old, shown)
    return new


def _with_walls_of_its_physics(s: Scenario) -> Scenario:
    """A plant has shared walls and a standing loss. The monograph has own flues and loses a share of the fuel."""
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
    """The scenario with another fuel, given that fuel's η and the flow that brings the old one's heat."""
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


def frozen_note(result: Digest) -> list[str]:
    """For a study that runs `as_operated`: says so, if the scenario itself would have adapted."""
    s, shown = result.scenario, in_effect(result)
    fixed = [
        f"{s.inputs()[name].label.lower()} at {shown.describe(name)}"
        for name in ("gas_flow_mol_s", "cycle_time_h")
        if not s.acts(name)
    ]
    return [f"This study keeps the {' and the '.join(fixed)}, instead of solving for it anew."] if fixed else []
