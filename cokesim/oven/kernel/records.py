"""The records that the step works on, and how its tables are read."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cokesim.base.arrays import Array
from cokesim.base.constants import ASH_HEAT_CAPACITY, BOILING, DATUM, WATER_HEAT_CAPACITY
from cokesim.oven.kernel.compiling import compiled
from cokesim.properties.volatiles import PRODUCTS

Record = Any  # one element of a structured array; compiled code reads its fields as attributes
Records = NDArray[Any]

# Tables run from −50 to 3700 °C, since fixed firing and a long cycle drive the wall far past melting.
ROWS = 1501
SPACING = 2.5
COLDEST = BOILING - 60 * SPACING  # so that boiling is a row
TEMPERATURES = COLDEST + SPACING * np.arange(ROWS)
PRODUCT_COUNT = len(PRODUCTS)
HYDROGEN, METHANE, TAR = (PRODUCTS.index(name) for name in ("H2", "CH4", "tar"))


def _floats(*names: str, shape: tuple[int, ...] = ()) -> list[tuple[str, str, tuple[int, ...]]]:
    return [(name, "f8", shape) for name in names]


def _integers(*names: str) -> list[tuple[str, str, tuple[int, ...]]]:
    return [(name, "i8", ()) for name in names]


# What stays the same while an oven runs.
OVEN = np.dtype(
    _floats("area", "ash", "release_start", "softening", "most_plastic", "resolidification", "final_release")
    + _floats("release_at_softening", "release_at_resolidification")  # exact: the table rounds these corners
    + _floats("wall_side_leak", "axis_side_leak", "wall_side_exponent", "axis_side_exponent")
    + _floats("convection", "steam_radiation", "steam_exponent", "co2_radiation")  # from flue to wall
    + _floats("free_space_transfer")  # W/(m² K), from the wall to the raw gas
    + _floats("standing_loss")  # W/(m² K), from the flue to the surroundings
    + _floats("binder_mass")  # kg of brick between the flues
    + _floats("available_heat", shape=(ROWS,))  # J per mole of fuel
    + _floats("brick_enthalpy", "coal_enthalpy", "gas_enthalpy", "steam_enthalpy", shape=(ROWS,))  # J/kg
    + _floats("brick_potential", "coal_potential", shape=(ROWS,))  # Kirchhoff's ∫λ dT
    + _floats("equilibrium", "equilibrium_integral", "methane_share", shape=(ROWS,))
    + _floats("residue_energy", shape=(ROWS,))  # J per kg of daf coal, over Z from 0 to final_release
    + _floats("released_delay", shape=(ROWS,))  # ∫1/k dZ_T
    + _floats("released_energy", shape=(ROWS,))  # ∫w_l dZ_T
    + _floats("released_products", shape=(ROWS, PRODUCT_COUNT))  # ∫share dZ_T
    + _integers("wall_cells")
)

# One slab of wall or charge, counted from the flue.
CELL = np.dtype(
    _floats("width", "mass")  # of brick, or of dry coal as charged
    + _floats("enthalpy", "temperature", "heating_rate")  # enthalpy is conserved, temperature follows
    + _floats("released", "carbon", "water")  # Z; kg of carbon left by cracking; kg of water
    + _floats("dried")  # the share of the cell behind the drying front
    + _floats("reaction_heat")  # J gained from reactions and passing volatiles since charging
    + _floats("supplied")  # W from outside the model, such as a slice above or below
)

# What belongs to a half oven as a whole. Everything from `time` on is summed since charging. The two halves at a
# shared wall hold the same flue and binder.
WHOLE = np.dtype(
    _floats("flue", "binder", "wall_outer", "wall_inner", "charge_surface")  # temperatures
    + _floats("tar_held", "tar_place")  # see kernel.routing.free_tar
    + _floats("steam_flow")  # kg/s in the last step
    + _floats("time", "wetting_time", "drying_time", "fuel", "heat_in", "heat_out")
    + _floats("heat_from_fuel", "heat_lost")  # J that the fuel left in the flue, and the standing loss
    + _floats("steam", "volatiles", "sensible_out", "chemical_out")  # what left the charge, kg and J
    + _floats("raw_gas_by_time", "standpipe_by_time")  # ∫T dτ
    + _floats("raw_gas_by_mass", "raw_gas_mass")  # ∫T dm, and that mass
    + _floats("products", shape=(PRODUCT_COUNT,))
)

# Scratch space of one step, cell by cell.
WORK = np.dtype(
    _floats("gain")  # J from reactions, volatiles and outside
    + _floats("expected", "capacity", "left_conductivity", "right_conductivity")  # K, and the properties there
    + _floats("start", "far", "resistance")  # K before conduction, and the chain behind: see kernel.conduction
    + _floats("share", "wall_side_shape", "axis_side_shape")  # see kernel.routing.measure_charge
    + _floats("left", "right", "coldest", "hottest")  # K at the faces, and the span between them
    + _floats("gas_enthalpy", "to_wall", "to_axis", "methane", "tar")  # of the gas born: J/kg, kg, and mass shares
)


@compiled
def place(position: float) -> tuple[int, float]:
    """A position in a table as a row and the fraction of the way to the next row.

    Beyond the table's ends, and for NaN, the row stays inside it.
    """
    # The mask changes nothing, but shows the compiler that the row cannot be a negative index.
    row = int(min(position, ROWS - 2) if position > 0 else 0.0) & 0xFFFF
    return row, position - row


@compiled
def locate(T: float) -> tuple[int, float]:
    """The `place` of a temperature in the tables."""
    return place((T - COLDEST) / SPACING)


@compiled
def read(table: Array, where: tuple[int, float]) -> float:
    """A table's value at a `place`, by linear interpolation."""
    row, way = where
    return table[row] + way * (table[row + 1] - table[row])


@compiled
def at(table: Array, T: float) -> float:
    """A table's value at a temperature."""
    return read(table, locate(T))


@compiled
def slope(table: Array, a: float, b: float) -> float:
    """A table's mean slope between two temperatures, which may be equal."""
    low, high = min(a, b) - 0.5, max(a, b) + 0.5
    return (at(table, high) - at(table, low)) / (high - low)


@compiled
def heat_content(oven: Record, cell: Record, in_wall: bool, T: float) -> tuple[float, float]:
    """The cell's enthalpy if it were at T, and its heat capacity there."""
    where = locate(T)
    if in_wall:
        table, mass, constant = oven.brick_enthalpy, cell.mass, 0.0
    else:
        table, mass = oven.coal_enthalpy, cell.mass * (1 - oven.ash) * (1 - cell.released) + cell.carbon
        constant = cell.mass * oven.ash * ASH_HEAT_CAPACITY + cell.water * WATER_HEAT_CAPACITY
    capacity = mass * (table[where[0] + 1] - table[where[0]]) / SPACING + constant
    return mass * read(table, where) + constant * (T - DATUM), capacity


@compiled
def clip(share: float) -> float:
    """The nearest value from 0 to 1."""
    return min(max(share, 0.0), 1.0)
