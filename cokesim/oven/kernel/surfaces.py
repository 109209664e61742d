"""Heat transfer at the two faces of the wall, linearised at the temperatures that the last step left."""

from cokesim.base.constants import EMISSIVITY, STEFAN_BOLTZMANN
from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.records import Record, clip

GAP_EMISSIVITY = 1 / (2 / EMISSIVITY - 1)


@compiled
def flue_resistance(oven: Record, flue: float, wall: float) -> float:
    """m²K/W from the flue gas to the wall, by radiation of steam and CO2 and by convection (3.17–3.22)."""
    brick = max(wall, 100.0) / 100
    gas = max(flue / 100, brick + 1e-4)  # in a pause both are equal
    steam = oven.steam_radiation * (gas**oven.steam_exponent - brick**oven.steam_exponent)
    co2 = oven.co2_radiation * (gas**3.2 - brick**3.2 * (gas / brick) ** 0.65)
    return 1 / (oven.convection + (steam + co2) / (100 * (gas - brick)))


@compiled
def gap_resistance(oven: Record, wall: float, charge: float, axis: float) -> float:
    """m²K/W from the wall to the charge.

    The coke shrinks away from the wall while the axis goes from Tm to Tk. Heat then crosses the gap by radiation.
    """
    opened = clip((axis - oven.most_plastic) / (oven.resolidification - oven.most_plastic))
    return opened / (GAP_EMISSIVITY * STEFAN_BOLTZMANN * (wall**2 + charge**2) * (wall + charge))
