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
from cokesim.wording import say

Summary = dict[str, float | None]
# By the mode of pushing: the coke counts as ready if the axis ends this many K short of the push temperature. That
# covers rounding, and the small error with which a cycle time is solved for.
READY_WITHIN = {"cycle_time": 0.05, "axis_temperature": 0.5}
WASTE_GAS_AT = np.geomspace(DATUM, 4000, 60)  # K, between which its temperature is interpolated

KEY_FIGURES = {
    "cycle_time_h": Axis(label=say("Cycle time"), unit="h"),
    "gas_flow_mol_s": Axis(label=say("Gas flow"), unit="mol/s"),
    "axis_temperature_c": Axis(label=say("Axis at the push"), unit="°C"),
    "flue_temperature_mean_c": Axis(label=say("Flue, mean"), unit="°C"),
    "flue_temperature_end_c": Axis(label=say("Flue at the push"), unit="°C"),
    "flue_swing_k": Axis(label=say("Flue swing"), unit="K"),
    "wall_temperature_max_c": Axis(label=say("Hottest wall"), unit="°C"),
    "wall_margin_k": Axis(label=say("Margin to the wall limit"), unit="K"),
    "flue_margin_k": Axis(label=say("Margin to the nearer flue limit"), unit="K"),
    "wetting_time_h": Axis(label=say("Whole charge at boiling"), unit="h"),
    "drying_time_h": Axis(label=say("Charge dry"), unit="h"),
    "plastic_meeting_time_h": Axis(label=say("Plastic layers meet"), unit="h"),
    "coking_time_h": Axis(label=say("Coking time"), unit="h"),
    "soaking_time_h": Axis(label=say("Soaking time"), unit="h"),
    "axis_heating_rate_k_h": Axis(label=say("Axis heating rate at the push"), unit="K/h"),
    "mean_gradient_k_m": Axis(label=say("Mean gradient at the push"), unit="K/m"),
    "plastic_speed_mm_h": Axis(label=say("Mean speed of the plastic layer"), unit="mm/h"),
    "plastic_thickness_mm": Axis(label=say("Plastic layer's thickness, half way"), unit="mm"),
    "plastic_residence_h": Axis(label=say("Time in the plastic state, half way"), unit="h"),
    "moisture_max_pct": Axis(label=say("Highest local moisture"), unit="%"),
    "heat_to_charge_mj_kg": Axis(label=say("Heat to the charge"), unit="MJ/kg"),
    "fuel_heat_mj_kg": Axis(label=say("Fuel heat"), unit="MJ/kg"),
    "wall_storage_share": Axis(label=say("Share of heat from the wall's store")),
    "coal_t_day": Axis(label=say("Dry coal per oven"), unit="t/day"),
    "coke_t_day": Axis(label=say("Coke per oven"), unit="t/day"),
    "coke_kg_t": Axis(label=say("Coke"), unit="kg/t"),
    "tar_kg_t": Axis(label=say("Tar"), unit="kg/t"),
    "condensate_kg_t": Axis(label=say("Condensate"), unit="kg/t"),
    "gas_kg_t": Axis(label=say("Gas"), unit="kg/t"),
    "gas_kmol_t": Axis(label=say("Gas, molar"), unit="kmol/t"),
    "gas_h2_pct": Axis(label=say("H2 in the gas"), unit="mol %"),
    "gas_ch4_pct": Axis(label=say("CH4 in the gas"), unit="mol %"),
    "gas_co_pct": Axis(label=say("CO in the gas"), unit="mol %"),
    "gas_co2_pct": Axis(label=say("CO2 in the gas"), unit="mol %"),
    "gas_o2_pct": Axis(label=say("O2 in the gas"), unit="mol %"),
    "gas_n2_pct": Axis(label=say("N2 in the gas"), unit="mol %"),
    "gas_cmhn_pct": Axis(label=say("CmHn in the gas"), unit="mol %"),
    "gas_heating_value_mj_m3": Axis(label=say("Net heating value of the gas"), unit="MJ/m³"),
    "gas_molar_mass_kg_kmol": Axis(label=say("Molar mass of the gas"), unit="kg/kmol"),
    "fuel_m3_h": Axis(label=say("Fuel gas for the battery"), unit="m³/h"),
    "deposits_kg_t": Axis(label=say("Deposits and heavy aromatics"), unit="kg/t"),
    "coke_heat_mj_kg": Axis(label=say("Heat in the coke"), unit="MJ/kg"),
    "raw_gas_heat_mj_kg": Axis(label=say("Heat in the raw gas"), unit="MJ/kg"),
    "waste_gas_heat_mj_kg": Axis(label=say("Heat in the waste gas"), unit="MJ/kg"),
    "lost_heat_mj_kg": Axis(label=say("Heat lost to the surroundings"), unit="MJ/kg"),
    "raw_gas_temperature_c": Axis(label=say("Raw gas, mean"), unit="°C"),
    "waste_gas_temperature_c": Axis(label=say("Waste gas after the regenerator"), unit="°C"),
    "standpipe_peak_time_h": Axis(label=say("Standpipe peak"), unit="h"),
    "coking_index": Axis(label=say("Coking index")),
    "mass_balance_error": Axis(label=say("Mass balance error")),
    "energy_balance_error": Axis(label=say("Energy balance error")),
}
FIGURE_LABELS = {name: axis.label for name, axis in KEY_FIGURES.items()}


def input_axis(name: str) -> Axis:
    """The label and unit of one of the scenario's inputs, for a chart or a table."""
    declared = Scenario.inputs()[name]
    return Axis(label=declared.label, unit=getattr(declared, "unit", ""))


def coking_time(s: Scenario, history: State) -> float | None:
    """Hours until the axis reaches the push temperature; None if it never does."""
    ready = s.push_temperature_c + ZERO_C
    hours = hours_until_axis(history, ready)
    if hours is None and history.cells["temperature"][-1, -1] > ready - READY_WITHIN[s.push]:
        return float(history.whole["time"][-1] / HOUR)
    return hours


def _wetting_time(s: Scenario, history: State) -> float | None:
    """Hours until the whole charge is at boiling; None if it never is."""
    if s.moisture_pct == 0:
        return hours_until_axis(history, BOILING)
    if history.cells["temperature"][-1, -1] > BOILING - 1e-3:
        return float(history.whole["wetting_time"][-1] / HOUR)
    return None


def _times(s: Scenario, history: State, plastic: list[Passage]) -> Summary:
    last, time = history.last, history.whole["time"]
    axis, coking = last.cells[-1], coking_time(s, history)
    softening, most_plastic, resolidification = plastic
    half_way = s.half_width_mm / 2e3  # m from the wall
    softens_at, peaks_at, sets_at = (np.interp(half_way, front.path, time, right=np.nan) for front in plastic)
    return {
        "wetting_time_h": _wetting_time(s, history),
        "drying_time_h": last.whole["drying_time"] / HOUR if axis["dried"] == 1 else None,
        "plastic_meeting_time_h": most_plastic.times[-1] / HOUR,
        "coking_time_h": coking,
        "soaking_time_h": None if coking is None else time[-1] / HOUR - coking,
        "plastic_speed_mm_h": s.half_width_mm / most_plastic.times[-1] * HOUR,
        "plastic_thickness_mm": 1e3 * np.interp(peaks_at, time, softening.path - resolidification.path),
        "plastic_residence_h": (sets_at - softens_at) / HOUR,
    }


def _temperatures(s: Scenario, cycle: Cycle) -> Summary:
    """The temperatures of axis, flue and wall.

    The flue's swing and the hottest wall come from single walls. The mean of an oven's two walls would smooth them.
    """
    whole, axis = cycle.history.whole, cycle.history.cells[-1, -1]
    to_reading = s.flue_reading_offset_k - ZERO_C  # from the flue gas in K to what the plant reads in °C
    flue_limits = flue_limits_at(s, cycle.mean_flue + to_reading)
    hottest = max(run.whole["wall_outer"].max() for runs in cycle.halves for run in runs) - ZERO_C
    return {
        "axis_temperature_c": axis["temperature"] - ZERO_C,
        "flue_temperature_mean_c": cycle.mean_flue + to_reading,
        "flue_temperature_end_c": whole["flue"][-1] + to_reading,
        "flue_swing_k": np.ptp(cycle.flue("flue")),
        "wall_temperature_max_c": hottest,
        "wall_margin_k": s.wall_limit_c - hottest,
        "flue_margin_k": min((limit.margin for limit in flue_limits), default=None),
        "axis_heating_rate_k_h": axis["heating_rate"] * HOUR,
        "mean_gradient_k_m": (whole["charge_surface"][-1] - axis["temperature"]) / s.half_width_mm * 1e3,
    }


def _amounts(s: Scenario, oven: Record, history: State) -> Summary:
    """The output, the yields and the gas's composition."""
    first, last, whole = history.at(0), history.last, history.whole
    coal, coke = balances.solid_mass(oven, first), balances.solid_mass(oven, last)
    products = last.whole["products"] / coal
    moles = products[: len(SPECIES)] / MOLAR_MASSES
    deposits, tar, condensate = products[len(SPECIES) :]
    tonnes_per_day = 2 * oven["area"] / 1e3 * 24 * HOUR / last.whole["time"]  # for each kg/m² of heated face
    water = (history.cells["water"].max(axis=0) / first.cells["mass"]).max()
    return {
        "moisture_max_pct": 100 * water / (1 + water),
        "wall_storage_share": (whole["heat_out"] - whole["heat_in"]).max() / max(last.whole["heat_out"], 1.0),
        "coal_t_day": coal * tonnes_per_day,
        "coke_t_day": coke * tonnes_per_day,
        "coke_kg_t": 1e3 * coke / coal,
        "deposits_kg_t": 1e3 * deposits,
        "tar_kg_t": 1e3 * tar,
        "condensate_kg_t": 1e3 * condensate,
        "gas_kg_t": 1e3 * products[: len(SPECIES)].sum(),
        "gas_kmol_t": moles.sum(),
        **{name: float(value) for name, value in gas_quality(moles, "gas").items()},
    }


def _closure(s: Scenario, oven: Record, cycle: Cycle) -> Summary:
    """The largest relative errors in the balances of mass and energy: of each half oven, and of a fired flue."""
    ends = [(runs[0].at(0), runs[-1].last) for runs in cycle.halves]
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
    """Where the fuel's heat goes. The waste gas carries what is neither left in the flue nor lost."""
    last, fuel = history.last, s.fuel_gas()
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
    return {
        **{f"{name}_mj_kg": heat / s.bulk_density_kg_m3 / s.half_width_mm / 1e3 for name, heat in heats.items()},
        "fuel_m3_h": 2 * s.ovens * oven["area"] * moles * MOLAR_VOLUME * HOUR / last.whole["time"],
        "waste_gas_temperature_c": np.interp(waste / moles, enthalpy(fuel.waste_gas, WASTE_GAS_AT), WASTE_GAS_AT)
        - ZERO_C,
    }


def _raw_gas(history: State, plastic: list[Passage]) -> Summary:
    """The raw gas's temperature and the standpipe's peak, which exists only once the plastic layers have met."""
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
    """Every figure of KEY_FIGURES for this cycle."""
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
