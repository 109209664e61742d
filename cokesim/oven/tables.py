"""Turns a Scenario into the OVEN record, which holds every property that the compiled step needs as a table."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from cokesim.base.arrays import Array, running_sum
from cokesim.base.constants import BOILING, DATUM, EMISSIVITY, PRESSURE, STEAM_ENTHALPY
from cokesim.oven.kernel.records import METHANE, OVEN, ROWS, SPACING, TEMPERATURES, Record
from cokesim.properties import bricks, volatiles
from cokesim.properties import coal as solid
from cokesim.properties.coal import Coal
from cokesim.properties.fuels import Fuel, available_heat
from cokesim.properties.gases import GASES, enthalpy
from cokesim.properties.physics import PHYSICS
from cokesim.properties.physics.kind import Physics
from cokesim.scenario import Scenario

BEAM_LENGTH = 0.35  # m
GAS_SPEED = 0.5  # m/s
FLUE_SURFACE = 1.2  # flue surface per surface of heated face
MIDPOINTS = TEMPERATURES[1:] - SPACING / 2
_VAPOUR = enthalpy({"H2O": 1 / GASES["H2O"].molar_mass}, TEMPERATURES)
STEAM = STEAM_ENTHALPY + _VAPOUR - np.interp(BOILING, TEMPERATURES, _VAPOUR)  # J/kg


def integral(at_midpoints: Array) -> Array:
    """A table of the integral over temperature from the datum, of a property given at the MIDPOINTS."""
    table = running_sum(at_midpoints * SPACING)
    return table - np.interp(DATUM, TEMPERATURES, table)


@lru_cache(maxsize=16)
def _coal_tables(coal: Coal, physics: Physics) -> dict[str, Any]:
    """The fields of OVEN that depend only on the coal and the physics."""
    coal = replace(coal, yield_factor=coal.yield_factor * physics.yield_factor)
    equilibrium = solid.equilibrium_release(coal, TEMPERATURES)
    release = np.diff(equilibrium)
    shares = volatiles.product_shares(coal, MIDPOINTS, physics.heavy_gas_cracked)
    released = np.linspace(0, coal.final_release, ROWS)
    corners = solid.equilibrium_release(coal, np.array([coal.softening, coal.resolidification]))
    return {
        "release_start": coal.release_start,
        "softening": coal.softening,
        "most_plastic": coal.most_plastic,
        "resolidification": coal.resolidification,
        "final_release": coal.final_release,
        "release_at_softening": corners[0],
        "release_at_resolidification": corners[1],
        "coal_enthalpy": physics.solid_enthalpy(coal.v, TEMPERATURES),
        "gas_enthalpy": physics.volatiles_enthalpy(coal.v, TEMPERATURES),
        "equilibrium": equilibrium,
        "equilibrium_integral": integral(equilibrium[1:] - release / 2),
        "released_delay": running_sum(release / solid.rate_constant(coal, MIDPOINTS)),
        "methane_share": np.interp(TEMPERATURES, MIDPOINTS, shares[:, METHANE]),
        "residue_energy": (1 - released) * physics.residue_heating_value(coal, released),
        "released_energy": running_sum(physics.volatiles_heating_value(coal, MIDPOINTS) * release),
        "released_products": running_sum(shares * release[:, None]),
    }


@lru_cache(maxsize=16)
def _flue_tables(fuel: Fuel, loss: float, effectiveness: float) -> dict[str, Any]:
    """The fields of OVEN for the burner and for heat transfer in the flue, after Postrzednik (1981, 3.17–3.22)."""
    waste = fuel.waste_gas
    steam, co2 = (waste[name] / sum(waste.values()) * PRESSURE * BEAM_LENGTH for name in ("H2O", "CO2"))
    return {
        "available_heat": available_heat(fuel, loss, effectiveness, TEMPERATURES),
        "convection": FLUE_SURFACE * 5.815 * GAS_SPEED**0.8,
        "steam_radiation": FLUE_SURFACE * EMISSIVITY * (2.969 - 0.05522 * steam) * steam**0.6,
        "steam_exponent": 2.32 + 0.297 * steam ** (1 / 3),
        "co2_radiation": FLUE_SURFACE * EMISSIVITY * 1.653 * co2**0.4,
    }


@lru_cache(maxsize=16)
def _charge_potential(correlation: str, gas_coal_share: float, factor: float) -> Array:
    """The integral of the charge's conductivity."""
    if correlation == "vlasov":
        return integral(factor * solid.conductivity_2011(gas_coal_share, MIDPOINTS))
    return integral(factor * solid.conductivity_1981(MIDPOINTS))


@lru_cache(maxsize=16)
def _brick_tables(brick: str, conductivity_factor: float) -> dict[str, Array]:
    """The fields of OVEN that depend only on the brick."""
    return {
        "brick_potential": integral(conductivity_factor * bricks.conductivity(brick, MIDPOINTS)),
        "brick_enthalpy": integral(bricks.heat_capacity(brick, MIDPOINTS)),
    }


def build_oven(s: Scenario) -> Record:
    """The scenario's OVEN record."""
    fields = {
        **_coal_tables(s.coal(), PHYSICS[s.physics]),
        **_flue_tables(s.fuel_gas(), s.heat_loss_pct / 100, s.regenerator_effectiveness),
        **_brick_tables(s.brick, s.wall_conductivity_factor),
        "coal_potential": _charge_potential(s.conductivity, s.gas_coal_share_pct / 100, s.charge_conductivity_factor),
        "steam_enthalpy": STEAM,
        "free_space_transfer": s.free_space_w_m2k if s.acts("free_space_w_m2k") else 0.0,
        "standing_loss": 0.0 if s.programmed else s.standing_loss_w_m2k,
        "binder_mass": s.binder_brick_mm / 1e3 * bricks.DENSITY[s.brick] if s.shares_walls else 0.0,
        "wall_cells": s.wall_cells,
        "area": s.chamber_length_m * s.chamber_height_m,
        "ash": s.ash_pct / 100,
        "wall_side_leak": s.wall_side_leak,
        "axis_side_leak": s.axis_side_leak,
        "wall_side_exponent": s.wall_side_exponent,
        "axis_side_exponent": s.axis_side_exponent,
    }
    oven = np.empty(1, OVEN)
    for name in OVEN.names or ():
        oven[name] = fields[name]
    return oven[0]


def hold_flue(oven: Record, temperature: float) -> None:
    """Makes the burner hold the flue at one temperature, as exact solutions and plant figures assume."""
    oven["available_heat"] = 1e9 * (temperature - TEMPERATURES)
