"""The heat balance as a coke plant draws it up.

The monograph's coke holds too much heat, its reactions hand that surplus back, and its raw gas leaves too cold.
docs/model.md gives the reasons, and docs/validation.md the evidence and its sources.
"""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import DATUM, ZERO_C
from cokesim.properties.coal import Coal
from cokesim.properties.fuels import FUELS
from cokesim.properties.gases import CONDENSATION_HEAT, GASES, enthalpy
from cokesim.properties.physics.kind import Physics

GAS_CONSTANT = 8314.5  # J/(kmol K)
# kmol of atoms per kg, which falls as hydrogen leaves. Our fit; at 1030 °C it gives graphite's enthalpy within 1 %.
ATOMS = {350: 0.126, 500: 0.112, 700: 0.096, 1000: 0.086}  # by °C
# ATOMS is averaged over these offsets in K, to round its corners. Sharp corners would make the heat capacity jump, and
# the coking time with it by 0.01 h.
ROUNDING = np.linspace(-20, 20, 17)
# By mass, from a worked balance of a battery: 14.3, 4.3 and 2.4 % of the dry coal (ukrbukva.net, no. 57381).
GAS_SHARE, TAR_SHARE, WATER_SHARE = 0.68, 0.20, 0.12
TAR_LATENT_HEAT, TAR_HEAT_CAPACITY = 0.42e6, 1900.0  # J/kg and J/(kg K), with the benzol; our estimates

YIELD_FACTOR = 0.89  # fitted to a plant's blending formula: coke = (100 − v) / 0.989 + 0.9 %, with v dry
HEAVY_GAS_CRACKED = 0.5  # fitted to the 2 to 3 % of CmHn in coke-oven gas
FREE_SPACE_TRANSFER = 2.0  # W/(m² K) per heated face; fitted to raw gas of 650 to 700 °C. The input's default.
# A thermocouple in the standpipe loses heat to this temperature, by this much per heated face. Our estimates.
STANDPIPE_WALL, STANDPIPE_TRANSFER = 573.0, 0.3  # K, W/(m² K)


def solid_enthalpy(v: float, T: Array) -> Array:
    """The solid's enthalpy in J/kg, by Einstein's theory with two characteristic temperatures.

    After D. Merrick, Fuel 62, 1983.

    >>> round(float(solid_enthalpy(0.25, np.array(1303.15))) / 1e6, 2)
    1.55
    """

    def vibration(T: Array | float) -> Array:
        return np.asarray(380 / np.expm1(380 / T) + 3600 / np.expm1(1800 / T))

    atoms = np.interp(np.add.outer(T - ZERO_C, ROUNDING), list(ATOMS), list(ATOMS.values())).mean(axis=-1)
    return GAS_CONSTANT * atoms * (vibration(T) - vibration(DATUM))


def volatiles_enthalpy(v: float, T: Array) -> Array:
    """J/kg of coke-oven gas, tar vapour and steam, with tar and water counted from the liquid at 298 K."""
    moles = FUELS["coke_oven"]
    gas = enthalpy(moles, T) / sum(share * GASES[name].molar_mass for name, share in moles.items())
    steam = (CONDENSATION_HEAT + enthalpy({"H2O": 1}, T)) / GASES["H2O"].molar_mass
    return GAS_SHARE * gas + TAR_SHARE * (TAR_LATENT_HEAT + TAR_HEAT_CAPACITY * (T - DATUM)) + WATER_SHARE * steam


def coal_heating_value(coal: Coal, at: Array) -> Array:
    """The coal's own heating value, for both residue and volatiles. The reactions then have no net heat at 298 K."""
    return np.full_like(at, coal.heating_value)


PLANT = Physics(
    solid_enthalpy,
    volatiles_enthalpy,
    residue_heating_value=coal_heating_value,
    volatiles_heating_value=coal_heating_value,
    yield_factor=YIELD_FACTOR,
    heavy_gas_cracked=HEAVY_GAS_CRACKED,
    typical_heat=2.15e6,
)
