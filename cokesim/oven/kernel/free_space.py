"""The raw gas on its way out: volatiles and steam mix, warm toward the wall, and pass the standpipe's thermocouple."""

import math

from cokesim.base.constants import BOILING, STEAM_ENTHALPY
from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.records import Record, at, slope
from cokesim.properties.physics.plant import STANDPIPE_TRANSFER, STANDPIPE_WALL


@compiled
def mixed_temperature(oven: Record, volatiles: float, steam: float, heat: float) -> float:
    """The temperature of these masses of volatiles and steam when they hold this heat, by Newton's method."""
    T = BOILING
    for _ in range(8):
        missing = heat - volatiles * at(oven.gas_enthalpy, T) - steam * at(oven.steam_enthalpy, T)
        change = missing / heat_capacity(oven, volatiles, steam, T, T)
        T += change
        if abs(change) < 0.01:
            break
    return T


@compiled
def heat_capacity(oven: Record, volatiles: float, steam: float, a: float, b: float) -> float:
    """The mixture's mean heat capacity between the temperatures a and b, in J/K."""
    return volatiles * slope(oven.gas_enthalpy, a, b) + steam * slope(oven.steam_enthalpy, a, b)


@compiled
def warm_raw_gas(oven: Record, whole: Record, volatiles: float, heat: float, dt: float) -> float:
    """The heat that the wall gives the raw gas in this step, from the mass and the enthalpy of the step's volatiles.

    The step's steam is known only after conduction, which needs this heat first. So the last step's flow is used.
    """
    volatiles, steam, wall = max(volatiles, 0.0), whole.steam_flow * dt, whole.wall_inner
    if volatiles + steam < 1e-12:
        whole.raw_gas_by_time += dt * (wall if oven.free_space_transfer else BOILING)
        whole.standpipe_by_time += dt * STANDPIPE_WALL
        return 0.0
    entering = mixed_temperature(oven, volatiles, steam, heat + steam * STEAM_ENTHALPY)
    flow = heat_capacity(oven, volatiles, steam, entering, wall) / dt
    leaving = entering - (wall - entering) * math.expm1(-oven.free_space_transfer / flow)
    gained = (leaving - entering) * heat_capacity(oven, volatiles, steam, entering, leaving)
    whole.heat_out += gained
    whole.sensible_out += gained
    whole.raw_gas_by_time += dt * leaving
    whole.standpipe_by_time += dt * (STANDPIPE_WALL + (leaving - STANDPIPE_WALL) * math.exp(-STANDPIPE_TRANSFER / flow))
    whole.raw_gas_by_mass += (volatiles + steam) * leaving
    whole.raw_gas_mass += volatiles + steam
    return gained
