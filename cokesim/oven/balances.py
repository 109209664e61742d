"""Closure of mass and energy: what crossed the boundaries against what the cells hold.

The stored amounts are worked out afresh from temperature, release, carbon and water, not from the enthalpy
that the step carries along.
"""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.kernel.records import ROWS, TEMPERATURES, Record
from cokesim.oven.kernel.routing import TAR_DEW_POINT
from cokesim.oven.state import State, sensible_heat

# J/m². Relative errors are divided by at least this, so that rounding does not look large in an oven that is hardly
# heated. A usual cycle takes some 300 million.
LEAST_HEAT = 1000.0


def solid_mass(oven: Record, state: State) -> float:
    """kg/m² of dry solid in the charge, with the tar that has condensed on it."""
    charge = state.cells[oven["wall_cells"] :]
    solid = charge["mass"] * (1 - (1 - oven["ash"]) * charge["released"]) + charge["carbon"]
    return float(solid.sum() + state.whole["tar_held"])


def stored_energy(oven: Record, state: State) -> float:
    """J/m² in wall and charge, sensible and chemical. Carbon and tar count as gone once they leave the coal."""
    charge = state.cells[oven["wall_cells"] :]
    residue = np.interp(charge["released"], np.linspace(0, oven["final_release"], ROWS), oven["residue_energy"])
    tar = state.whole["tar_held"] * np.interp(TAR_DEW_POINT, TEMPERATURES, oven["gas_enthalpy"])
    return float(sensible_heat(oven, state.cells).sum() + (1 - oven["ash"]) * charge["mass"] @ residue + tar)


def energy_surplus(oven: Record, first: State, last: State) -> float:
    """J/m² that came in from the flue since charging and are neither stored nor gone with the products."""
    gone = last.whole["sensible_out"] + last.whole["chemical_out"]
    return float(last.whole["heat_in"] - gone - stored_energy(oven, last) + stored_energy(oven, first))


def energy_error(oven: Record, first: State, last: State) -> float:
    """The size of `energy_surplus`, as a share of the heat from the flue."""
    return abs(energy_surplus(oven, first, last)) / max(float(abs(last.whole["heat_in"])), LEAST_HEAT)


def binder_gain(oven: Record, before: Array | float, after: Array | float) -> Array:
    """J/m² that the binder has stored between these two temperatures of it."""
    low, high = (np.interp(T, TEMPERATURES, oven["brick_enthalpy"]) for T in (before, after))
    return np.asarray(oven["binder_mass"] * (high - low))


def flue_surplus(oven: Record, first: Record, last: Record, to_brick: Array | float) -> Array:
    """J/m² that the fuel left in a flue, and that went neither to the brick nor to the binder, nor were lost.

    `first` and `last` are WHOLE records of one face, at its charging and later, or arrays of them.
    """
    return last["heat_from_fuel"] - to_brick - binder_gain(oven, first["binder"], last["binder"]) - last["heat_lost"]


def mass_error(oven: Record, first: State, last: State) -> float:
    """The mass that is not accounted for, as a share of the charge.

    The volatiles are counted in two ways, as a total and product by product, and the worse result is given.
    """
    charged, left = (solid_mass(oven, state) + state.cells["water"].sum() for state in (first, last))
    volatiles = np.array([last.whole["volatiles"], last.whole["products"].sum()])
    return float(np.abs(charged - left - last.whole["steam"] - volatiles).max() / charged)
