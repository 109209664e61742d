"""The heat balance of the 1981 monograph.

S. Postrzednik, Analiza termodynamiczna procesu odgazowania paliw stałych, Zeszyty Naukowe Politechniki Śląskiej 691,
Gliwice 1981. Numbers in brackets are its equations; the symbols are those of `properties.coal`.
"""

import numpy as np

from cokesim.base.arrays import Array, running_sum
from cokesim.base.constants import DATUM, ZERO_C
from cokesim.properties.coal import Coal, late_release
from cokesim.properties.physics.kind import Physics


def heat_capacity(v: float, T: Array) -> Array:
    """The heat capacity of the dry, ash-free substance, J/(kg K) (2.113–2.118)."""
    t = T - ZERO_C
    warm = (850 + 680 * v) * (1 + 3.11e-3 * t + 6.6e-7 * t**2 - 3.3e-9 * t**3)
    hot = 1665.05 + 1024.19 * v + (0.778 * v - 0.311) * t
    hot += (341.55 - 855.47 * v) * np.log(np.maximum(t, 300) / 100 - 2)
    return np.select([t <= 100, t <= 300, t <= 1100], [1015.32 + 812.26 * v, warm, hot], 2073 * (1.05 - 0.2 * v))


def solid_enthalpy(v: float, T: Array) -> Array:
    """The solid's enthalpy i_s in J/kg: the integral of `heat_capacity`, up to 4000 K."""
    grid = ZERO_C + np.arange(-100, 3730, 2.5)  # so that its corners are points
    table = running_sum(2.5 * heat_capacity(v, grid[1:] - 1.25))
    return np.interp(T, grid, table) - np.interp(DATUM, grid, table)


def residue_heating_value(coal: Coal, Z: Array) -> Array:
    """Net heating value of what is left after releasing Z, J/kg (2.127–2.130)."""
    z0, zm = coal.final_release, float(late_release(coal, coal.most_plastic))
    peak, final = 1 + 0.012 * (coal.v - 0.141), 0.915 + 0.172 * coal.v
    rising = peak + (1 - peak) * (1 - Z / zm) ** 2
    falling = peak + (final - peak) * np.exp(-2 * (z0 - Z) / np.maximum(Z - zm, 1e-12))
    return coal.heating_value * np.where(zm >= Z, rising, falling)


def volatiles_enthalpy(v: float, T: Array) -> Array:
    """The volatiles' enthalpy i_l in J/kg (2.146)."""
    return 1401.9 * (1.0045 - 0.0182 * v) * (T - DATUM) * np.exp((483.06 - 8.741 * v) / T)


def volatiles_heating_value(coal: Coal, T: Array) -> Array:
    """The volatiles' heating value w_l in J/kg. It rises through the plastic range, then falls (2.139–2.145).

    The two turning points are fitted to Table 2.2; the print has Tp − 200 and Tk + 200.
    """
    v, w0 = coal.v, coal.heating_value
    ceiling = w0 * (1.003 - 0.01 * v) + 11.775e6
    rise, turn, floor = coal.softening + 80, coal.resolidification + 55, 684.9 - 1080.9 * v + 1385.1 * v**2
    effective = np.where(turn >= T, np.maximum(T, rise), np.maximum(2 * turn - T, floor))
    return ceiling * np.exp(-coal.most_plastic * np.log(ceiling / w0) / effective)


MONOGRAPH = Physics(
    solid_enthalpy,
    volatiles_enthalpy,
    residue_heating_value,
    volatiles_heating_value,
    yield_factor=1.0,
    heavy_gas_cracked=0.0,
    typical_heat=1.85e6,
)
