"""What a kind of physics decides. Release, drying, conduction and the flue are the same for all."""

from collections.abc import Callable
from dataclasses import dataclass

from cokesim.base.arrays import Array
from cokesim.properties.coal import Coal


@dataclass(frozen=True)
class Physics:
    """The correlations and constants of one heat balance. Enthalpies are in J/kg, counted from 298 K."""

    solid_enthalpy: Callable[[float, Array], Array]  # of the daf substance, by volatile matter and temperature
    volatiles_enthalpy: Callable[[float, Array], Array]
    residue_heating_value: Callable[[Coal, Array], Array]  # by release
    volatiles_heating_value: Callable[[Coal, Array], Array]  # by the temperature of their release
    yield_factor: float  # on all release
    heavy_gas_cracked: float  # the share of the C2 and C3 gases that cracks above the charge
    typical_heat: float  # J per kg of dry coal; only the solver's first guess
