"""A cycle's key figures. Names carry their unit; a time that is never reached is None."""

import numpy as np

from cokesim.base.arrays import plain
from cokesim.base.constants import BOILING, DATUM, HOUR, MOLAR_VOLUME, ZERO_C
from cokesim.oven import balances
from cokesim.oven.cycle import Cycle, hours_until_axis
from cokesim.oven.fronts import Passage
from cokesim.oven.history import gas_quality, ratio
from cokesim.oven.kernel.records import Record
from cokesim.oven.plant_limits import flue_limits_at
from cokesim.oven.standpipe import peak_time
from cokesim.oven.state import State, sensible_heat
from cokesim.properties.gases import enthalpy
from cokesim.properties.volatiles import MOLAR_MASSES, SPECIES
from cokesim.report import Axis
from cokesim.scenario import Scenario

Summary = dict[str, float | None]
# K that a push may end short of the push temperature: by rounding, or by the ripple that keeps a solve from its target.
READY_WITHIN = {"cycle_time": 0.05, "axis_temperature": 0.5}

KEY_FIGURES = {
    name: Axis(label=label, unit=unit)
    for name, label, unit in [
        ("cycle_time_h", "Cycle time", "h"),
        ("gas_flow_mol_s", "Gas flow", "mol/s"),
        ("axis_temperature_c", "Axis at the push", "°C"),
        ("flue_temperature_mean_c", "Flue, mean", "°C"),
        ("flue_temperature_end_c", "Flue at the push", "°C"),
        ("flue_swing_k", "Flue swing", "K"),
        ("wall_temperature_max_c", "Hottest wall", "°C"),
        ("wall_margin_k", "Margin to the wall limit", "K"),
        ("flue_margin_k", "Margin to the nearer flue limit", "K"),
        ("wetting_time_h", "Whole charge at boiling", "h"),
        ("drying_time_h", "Charge dry", "h"),
        ("plastic_meeting_time_h", "Plastic layers meet", "h"),
        ("coking_time_h", "Coking time", "h"),
        ("soaking_time_h", "Soaking time", "h"),
        ("axis_heating_rate_k_h", "Axis heating rate at the push", "K/h"),
        ("mean_gradient_k_m", "Mean gradient at the push", "K/m"),
        ("plastic_speed_mm_h", "Mean speed of the plastic layer", "mm/h"),
        ("plastic_thickness_mm", "Plastic layer's thickness, half way", "mm"),
        ("plastic_residence_h", "Time in the plastic state, half way", "h"),
        ("moisture_max_pct", "Highest local moisture", "%"),
        ("heat_to_charge_mj_kg", "Heat to the charge", "MJ/kg"),
        ("fuel_heat_mj_kg", "Fuel heat", "MJ/kg"),
        ("wall_storage_share", "Share of heat from the wall's store", ""),
        ("coal_t_day", "Dry coal per oven", "t/day"),
        ("coke_t_day", "Coke per oven", "t/day"),
        ("coke_kg_t", "Coke", "kg/t"),
        ("tar_kg_t", "Tar", "kg/t"),
        ("condensate_kg_t", "Condensate", "kg/t"),
        ("gas_kg_t", "Gas", "kg/t"),
        ("gas_kmol_t", "Gas, molar", "kmol/t"),
        ("gas_h2_pct", "H2 in the gas", "mol %"),
        ("gas_ch4_pct", "CH4 in the gas", "mol %"),
        ("gas_co_pct", "CO in the gas", "mol %"),
        ("gas_co2_pct", "CO2 in the gas", "mol %"),
        ("gas_o2_pct", "O2 in the gas", "mol %"),
        ("gas_n2_pct", "N2 in the gas", "mol %"),
        ("gas_cmhn_pct", "CmHn in the gas", "mol %"),
        ("gas_heating_value_mj_m3", "Net heating value of the gas", "MJ/m³"),
        ("gas_molar_mass_kg_kmol", "Molar mass of the gas", "kg/kmol"),
        ("fuel_m3_h", "Fuel gas for the battery", "m³/h"),
        ("deposits_kg_t", "Deposits and heavy aromatics", "kg/t"),
        ("coke_heat_mj_kg", "Heat in the coke", "MJ/kg"),
        ("raw_gas_heat_mj_kg", "Heat in the raw gas", "MJ/kg"),
        ("waste_gas_heat_mj_kg", "Heat in the waste gas", "MJ/kg"),
        ("lost_heat_mj_kg", "Heat lost to the surroundings", "MJ/kg"),
        ("raw_gas_temperature_c", "Raw gas, mean", "°C"),
        ("waste_gas_temperature_c", "Waste gas after the regenerator", "°C"),
        ("standpipe_peak_time_h", "Standpipe peak", "h"),
        ("coking_index", "Coking index", ""),
        ("mass_balance_error", "Mass balance error", ""),
        ("energy_balance_error", "Energy balance error", ""),
    ]
}
FIGURE_LABELS = {name: axis.label for name, axis in KEY_FIGURES.items()}


def input_axis(name: str) -> Axis:
    declared = Scenario.inputs()[name]
    return Axis(label=declared.label, unit=getattr(declared, "unit", ""))


def coking_time(s: Scenario, history: State) -> float | None:
    ready = s.push_temperature_c + ZERO_C
    hours = hours_until_axis(history, ready)
    if hours is None and history.cells["temperature"][-1, -1] > ready - READY_WITHIN[s.push]:
        return float(history.whole["time"][-1] / HOUR)
    return hours


def _times(s: Scenario, history: State, plastic: list[Passage]) -> Summary:
    last, time = history.at(-1), history.whole["time"]
    axis, coking = last.cells[-1], coking_time(s, history)
    wetting = last.whole["wetting_time"] / HOUR if axis["temperature"] > BOILING - 1e-3 else None
    softens, meets, sets = plastic
    middle = s.half_width_mm / 2e3
    half_way = np.interp(middle, meets.path, time, right=np.nan)
    entry, exit_ = (np.interp(middle, front.path, time, right=np.nan) for front in (softens, sets))
    return {
        "wetting_time_h": wetting if s.moisture_pct else hours_until_axis(history, BOILING),
        "drying_time_h": last.whole["drying_time"] / HOUR if axis["dried"] == 1 else None,
        "plastic_meeting_time_h": meets.times[-1] / HOUR,
        "coking_time_h": coking,
        "soaking_time_h": None if coking is None else time[-1] / HOUR - coking,
        "plastic_speed_mm_h": s.half_width_mm / meets.times[-1] * HOUR,
        "plastic_thickness_mm": 1e3 * np.interp(half_way, time, softens.path - sets.path),
        "plastic_residence_h": (exit_ - entry) / HOUR,
    }


def _temperatures(s: Scenario, cycle: Cycle) -> Summary:
    """The flue's swing and the hottest wall are those of a real wall, which the mean of two halves would smooth."""
    whole, axis, reading = cycle.history.whole, cycle.history.cells[-1, -1], s.flue_reading_offset_k - ZERO_C
    hottest = max(run.whole["wall_outer"].max() for runs in cycle.halves for run in runs) - ZERO_C
    return {
        "axis_temperature_c": axis["temperature"] - ZERO_C,
        "flue_temperature_mean_c": cycle.mean_flue + reading,
        "flue_temperature_end_c": whole["flue"][-1] + reading,
        "flue_swing_k": np.ptp(cycle.flue("flue")),
        "wall_temperature_max_c": hottest,
        "wall_margin_k": s.wall_limit_c - hottest,
        "flue_margin_k": min((limit.margin for limit in flue_limits_at(s, cycle.mean_flue + reading)), default=None),
        "axis_heating_rate_k_h": axis["heating_rate"] * HOUR,
        "mean_gradient_k_m": (whole["charge_surface"][-1] - axis["temperature"]) / s.half_width_mm * 1e3,
    }


def _amounts(s: Scenario, oven: Record, history: State) -> Summary:
    first, last, whole = history.at(0), history.at(-1), history.whole
    coal, coke = balances.solid_mass(oven, first), balances.solid_mass(oven, last)
    products = last.whole["products"] / coal
    moles = products[: len(SPECIES)] / MOLAR_MASSES
    tonnes_per_day = 2 * oven["area"] / 1e3 * 24 * HOUR / last.whole["time"]
    water = (history.cells["water"].max(axis=0) / first.cells["mass"]).max()
    return {
        "moisture_max_pct": 100 * water / (1 + water),
        "wall_storage_share": (whole["heat_out"] - whole["heat_in"]).max() / max(last.whole["heat_out"], 1.0),
        "coal_t_day": coal * tonnes_per_day,
        "coke_t_day": coke * tonnes_per_day,
        "coke_kg_t": 1e3 * coke / coal,
        "deposits_kg_t": 1e3 * products[-3],
        "tar_kg_t": 1e3 * products[-2],
        "condensate_kg_t": 1e3 * products[-1],
        "gas_kg_t": 1e3 * products[: len(SPECIES)].sum(),
        "gas_kmol_t": moles.sum(),
        **{name: float(value) for name, value in gas_quality(moles, "gas").items()},
    }


def _closure(s: Scenario, oven: Record, cycle: Cycle) -> Summary:
    """The worst of the balances of each half, and of the flue where one is burnt."""
    ends = [(runs[0].at(0), runs[-1].at(-1)) for runs in cycle.halves]
    energy = [balances.energy_error(oven, first, last) for first, last in ends]
    if not s.programmed:
        first, last = (state.whole for state in ends[-1])
        surplus = balances.flue_surplus(oven, first, last, cycle.heat_from_flue)
        heat = max(abs(last["heat_from_fuel"]), abs(cycle.heat_from_flue), balances.LEAST_HEAT)
        energy.append(abs(float(surplus)) / heat)
    return {
        "mass_balance_error": max(balances.mass_error(oven, first, last) for first, last in ends),
        "energy_balance_error": max(energy),
    }


def _heat(s: Scenario, oven: Record, history: State) -> Summary:
    """The waste gas has what the fuel neither leaves in the flue nor loses as a share of its heat."""
    last, fuel = history.at(-1), s.fuel_gas()
    moles = np.nan if s.programmed else last.whole["fuel"]
    waste = moles * fuel.heating_value * (1 - s.heat_loss_pct / 100) - last.whole["heat_from_fuel"]
    heats = {
        "fuel_heat": moles * fuel.heating_value,
        "heat_to_charge": last.whole["heat_out"],
        "coke_heat": sensible_heat(oven, last.cells)[s.wall_cells :].sum(),
        "raw_gas_heat": last.whole["sensible_out"],
        "waste_gas_heat": waste,
        "lost_heat": moles * fuel.heating_value * s.heat_loss_pct / 100 + last.whole["heat_lost"],
    }
    T = np.geomspace(DATUM, 4000, 60)
    return {
        **{f"{name}_mj_kg": heat / s.bulk_density_kg_m3 / s.half_width_mm / 1e3 for name, heat in heats.items()},
        "fuel_m3_h": 2 * s.ovens * oven["area"] * moles * MOLAR_VOLUME * HOUR / last.whole["time"],
        "waste_gas_temperature_c": np.interp(waste / moles, enthalpy(fuel.waste_gas, T), T) - ZERO_C,
    }


def _raw_gas(history: State, plastic: list[Passage]) -> Summary:
    """A standpipe's curve has its peak only once the plastic layers have met."""
    whole, hours = history.whole, history.whole["time"] / HOUR
    readings = np.diff(whole["standpipe_by_time"]) / np.diff(whole["time"])
    met = np.isfinite(plastic[1].times[-1])
    peak = peak_time((hours[1:] + hours[:-1]) / 2, readings, hours[-1]) if met else np.nan
    return {
        "raw_gas_temperature_c": float(ratio(whole["raw_gas_by_mass"], whole["raw_gas_mass"])[-1]) - ZERO_C,
        "standpipe_peak_time_h": peak,
        "coking_index": hours[-1] / peak,
    }


def summarise(s: Scenario, oven: Record, cycle: Cycle, plastic: list[Passage]) -> Summary:
    start, history = cycle.start, cycle.history
    figures = {
        "cycle_time_h": start.cycle_time / HOUR,
        "gas_flow_mol_s": None if s.programmed else start.gas_flow,
        **_temperatures(s, cycle),
        **_times(s, history, plastic),
        **_amounts(s, oven, history),
        **_heat(s, oven, history),
        **_closure(s, oven, cycle),
        **_raw_gas(history, plastic),
    }
    return {name: plain(figures[name]) for name in KEY_FIGURES}
