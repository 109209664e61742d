"""The flue of one heating wall: its burner, the binder bricks that store heat, and the standing loss.

Within a step each of the three acts on the flue gas as a temperature behind a resistance. Together they act as one such
`Source`, and that is all that conduction needs to know of them.
"""

from cokesim.base.constants import DATUM
from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.records import Record, at, slope

BINDER_RESISTANCE = 0.013  # m²K/W per heated face: the gas film, and a third of half a binder. Our estimate.

Source = tuple[float, float]  # a temperature, and the resistance between it and the flue gas


@compiled
def burner(oven: Record, flue: float, gas_flow: float) -> Source:
    """The burning gas as a Source, linearised at the flue's temperature. A hotter flue keeps less of its heat."""
    fall = max(-slope(oven.available_heat, flue - 5, flue + 5), 1.0)
    return flue + at(oven.available_heat, flue) / fall, oven.area / max(gas_flow * fall, 1e-9)


@compiled
def binder_conductance(oven: Record, binder: float, dt: float) -> float:
    """W/(m² K) between the flue gas and the binder's temperature at the start of the step. Zero without a binder."""
    capacity = oven.binder_mass * slope(oven.brick_enthalpy, binder, binder)
    return capacity / (dt + BINDER_RESISTANCE * capacity)


@compiled
def in_parallel(source: Source, other: float, conductance: float) -> Source:
    """One source that acts like `source` together with the temperature `other` behind a conductance."""
    temperature, resistance = source
    kept = 1 / (1 + resistance * conductance)
    return temperature + (other - temperature) * resistance * conductance * kept, resistance * kept


@compiled
def flue_source(oven: Record, whole: Record, flame: Source, dt: float) -> Source:
    """The burner, the binder and the surroundings as one Source."""
    with_binder = in_parallel(flame, whole.binder, binder_conductance(oven, whole.binder, dt))
    return in_parallel(with_binder, DATUM, oven.standing_loss)


@compiled
def settle_flue(oven: Record, whole: Record, flue: float, flame: Source, gas_flow: float, dt: float) -> None:
    """Books what burner, binder and surroundings exchanged with a flue that ended the step at this temperature."""
    whole.flue = flue
    whole.fuel += gas_flow * dt / oven.area
    whole.heat_from_fuel += (flame[0] - flue) / flame[1] * dt
    whole.heat_lost += oven.standing_loss * (flue - DATUM) * dt
    if oven.binder_mass == 0:
        whole.binder = flue
        return
    gained = binder_conductance(oven, whole.binder, dt) * (flue - whole.binder) * dt
    enthalpy = at(oven.brick_enthalpy, whole.binder) + gained / oven.binder_mass
    for _ in range(20):  # Newton's method, to rounding, since only the temperature is kept
        missing = enthalpy - at(oven.brick_enthalpy, whole.binder)
        whole.binder += missing / slope(oven.brick_enthalpy, whole.binder, whole.binder)
        if abs(missing) < 1e-4:
            break
