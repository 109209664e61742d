"""A cycle's curves over time, by name. Names carry their unit; amounts are per mass of dry coal."""

from functools import lru_cache

import numpy as np

from cokesim.base.arrays import Array, read_only
from cokesim.base.constants import HOUR, MOLAR_VOLUME, ZERO_C
from cokesim.oven.cycle import Start
from cokesim.oven.fronts import Passage, condensation_front, drying_front
from cokesim.oven.state import State
from cokesim.properties.gases import GASES
from cokesim.properties.volatiles import MOLAR_MASSES, SPECIES
from cokesim.scenario import Scenario

Curves = dict[str, Array]
HEATING_VALUES = np.array([GASES[name].net_heating_value for name in SPECIES])
GAS_GROUPS = {"h2": "H2", "ch4": "CH4", "co": "CO", "co2": "CO2", "o2": "O2", "n2": "N2", "cmhn": "CmHn"}


def ratio(top: Array, bottom: Array) -> Array:
    """top / bottom, with NaN (a gap in a curve) where the bottom is not positive."""
    return top / np.where(bottom > 0, bottom, np.nan)


@lru_cache(maxsize=32)
def _gaussian(window: float) -> Array:
    """The weights of the steps before and after a moment, out to three standard deviations."""
    reach = int(3 * window) + 1
    return read_only(np.exp(-0.5 * ((np.arange(2 * reach) - reach + 0.5) / max(window, 0.5)) ** 2))


def rate(total: Array, time: Array, window: float = 0.0) -> Array:
    """The time derivative of running totals, which have a row for each time.

    It is smoothed by a Gaussian whose standard deviation is `window` steps.
    """
    weights = _gaussian(window)
    first = len(weights) // 2 - 1

    def summed(values: Array) -> Array:
        return np.convolve(values[1:] - values[:-1], weights)[first : first + len(time)]

    if total.ndim == 1:
        return summed(total) / summed(time)
    return (np.array([summed(column) for column in total.T]) / summed(time)).T


def flow_window(s: Scenario) -> float:
    """The `window` of `rate` for flows from the charge: about the steps in which a front crosses one cell.

    Each such crossing leaves a ripple of about 2 % in the flows, which this smooths away. Totals are not touched.
    """
    return 0.6 * s.time_steps / s.charge_cells


def gas_quality(moles: Array, prefix: str) -> Curves:
    """Composition, heating value and molar mass of amounts or flows of SPECIES."""
    shares = ratio(moles, moles.sum(axis=-1, keepdims=True))
    groups = [*shares.T[:6], shares[..., 6:].sum(axis=-1)]
    return {
        **{f"{prefix}_{group}_pct": 100 * share for group, share in zip(GAS_GROUPS, groups, strict=True)},
        f"{prefix}_heating_value_mj_m3": shares @ HEATING_VALUES / MOLAR_VOLUME / 1e6,
        f"{prefix}_molar_mass_kg_kmol": shares @ MOLAR_MASSES * 1e3,
    }


def temperatures(s: Scenario, history: State) -> Curves:
    """The temperatures from the flue to the axis, and of the raw gas."""
    whole, first = history.whole, s.wall_cells
    T, widths = history.cells["temperature"], history.cells["width"][0]
    kelvin = {
        "flue": whole["flue"] + s.flue_reading_offset_k,
        "wall_flue_side": whole["wall_outer"],
        "wall_mean": T[:, :first] @ widths[:first] / widths[:first].sum(),
        "wall_coal_side": whole["wall_inner"],
        "charge_surface": whole["charge_surface"],
        "charge_mean": T[:, first:] @ widths[first:] / widths[first:].sum(),
        "axis": T[:, -1],
    }
    kelvin |= {name: rate(whole[f"{name}_by_time"], whole["time"], flow_window(s)) for name in ("raw_gas", "standpipe")}
    return {f"{name}_temperature_c": values - ZERO_C for name, values in kelvin.items()}


def fronts(s: Scenario, history: State, plastic: list[Passage]) -> Curves:
    """Each front's distance from the wall, and the plastic layer's thickness."""
    charge = history.cells[:, s.wall_cells :]
    softening, most_plastic, resolidification = plastic
    metres = {"softening": softening.path, "plasticity": most_plastic.path, "resolidification": resolidification.path}
    metres["drying"] = drying_front(charge)
    metres["condensation"] = condensation_front(charge) if s.moisture_pct else metres["drying"]
    curves = {f"{name}_front_mm": 1e3 * depth for name, depth in metres.items()}
    return {**curves, "plastic_thickness_mm": 1e3 * (metres["softening"] - metres["resolidification"])}


def products(s: Scenario, history: State, coal: float) -> Curves:
    """The yields and flows of all that leaves the oven. `coal` is the dry coal in kg per m² of heated face."""
    whole, time, window = history.whole, history.whole["time"], flow_window(s)
    gases = whole["products"][:, : len(SPECIES)]
    totals = {
        "steam": whole["steam"],
        "volatiles": whole["volatiles"],
        "gas": gases.sum(axis=1),
        "deposits": whole["products"][:, -3],
        "tar": whole["products"][:, -2],
        "condensate": whole["products"][:, -1],
    }
    moles = gases / MOLAR_MASSES
    molar_flows = np.maximum(rate(moles, time, window), 0)
    solid, water = coal - whole["volatiles"], history.cells["water"].sum(axis=1)
    return {
        **{f"{name}_kg_t": total / coal * 1e3 for name, total in totals.items()},
        **{f"{name}_flow_kg_t_h": rate(total, time, window) / coal * 1e3 * HOUR for name, total in totals.items()},
        "coke_kg_t": solid / coal * 1e3,
        "gas_kmol_t": moles.sum(axis=1) / coal,
        "gas_flow_kmol_t_h": molar_flows.sum(axis=1) / coal * HOUR,
        **gas_quality(molar_flows, "gas_now"),
        **gas_quality(moles, "gas"),
        "moisture_mean_pct": 100 * water / (solid + water),
        "ash_mean_pct": s.ash_pct * coal / solid,
    }


def gas_flows(s: Scenario, start: Start, history: State) -> Array:
    """The fuel for one face in mol/s, in the step after each moment. At a shared wall it is the mean for both ovens."""
    whole = history.whole
    if s.programmed:
        return np.full(len(whole), np.nan)
    if not s.gas_schedule:
        return np.full(len(whole), start.gas_flow)
    flows = np.diff(whole["fuel"]) / np.diff(whole["time"]) * s.chamber_length_m * s.chamber_height_m
    return np.append(flows, flows[-1]).round(9)


def heat(s: Scenario, start: Start, history: State, coal: float) -> Curves:
    """The fuel flow, the heat through the wall, and the heat of the reactions."""
    whole, time = history.whole, history.whole["time"]
    reactions, stored = history.cells["reaction_heat"].sum(axis=1), whole["heat_in"] - whole["heat_out"]
    return {
        "gas_flow_mol_s": gas_flows(s, start, history),
        "flux_from_flue_kw_m2": rate(whole["heat_in"], time) / 1e3,
        "flux_to_charge_kw_m2": rate(whole["heat_out"], time) / 1e3,
        "heat_to_charge_mj_kg": whole["heat_out"] / coal / 1e6,
        "reaction_heat_mj_kg": -reactions / coal / 1e6,
        "heat_source_kw_m3": rate(reactions, time, flow_window(s)) / s.half_width_mm,
        "wall_stored_mj_m2": stored / 1e6,
        "wall_storage_ratio": ratio(stored, whole["heat_out"]),
    }


def curves(s: Scenario, start: Start, history: State, plastic: list[Passage]) -> Curves:
    """Every column of `Result.history`."""
    coal = s.bulk_density_kg_m3 * s.half_width_mm / 1e3
    return {
        "time_h": history.whole["time"] / HOUR,
        **temperatures(s, history),
        **fronts(s, history, plastic),
        **products(s, history, coal),
        **heat(s, start, history, coal),
    }
