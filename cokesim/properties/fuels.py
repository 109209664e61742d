"""Fuel gases, their complete combustion, and the heat they leave in a flue with a regenerator."""

from dataclasses import dataclass

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import DATUM, MOLAR_VOLUME
from cokesim.properties.gases import GASES, Mixture, enthalpy

AIR = {"O2": 0.21, "N2": 0.79}
LEAN_BELOW_MJ_M3 = 7.0

# Mole %. Coke-oven gas is the product gas of Postrzednik (1981, Table 3.2); the others are typical analyses.
_COKE_OVEN = {"H2": 52.83, "CH4": 24.89, "CO": 7.55, "CO2": 2.58, "O2": 0.90, "N2": 8.40, "C2H6": 2.85}
_BLAST_FURNACE = {"CO": 25.0, "CO2": 16.0, "H2": 3.0, "N2": 56.0}
_MIXED = 0.1  # the share of coke-oven gas in mixed gas
FUELS = {
    "coke_oven": _COKE_OVEN,
    "blast_furnace": _BLAST_FURNACE,
    "mixed": {name: (1 - _MIXED) * _BLAST_FURNACE.get(name, 0) + _MIXED * share for name, share in _COKE_OVEN.items()},
    "natural_gas": {"CH4": 94.0, "C2H6": 3.0, "C3H8": 1.0, "CO2": 0.5, "N2": 1.5},
}

# The regenerator's effectiveness η with each fuel, from lean to rich. Fitted to a plant's norms, by which it burns 12 %
# more heat with blast-furnace gas.
TYPICAL_EFFECTIVENESS = {"blast_furnace": 0.77, "mixed": 0.80, "coke_oven": 0.92}


@dataclass(frozen=True)
class Fuel:
    """A fuel gas and how it is burnt. Every amount is per mole of fuel."""

    analysis: tuple[tuple[str, float], ...]  # in any unit; it is normalised
    air_ratio: float
    preheating: bool | None = None  # None preheats it if it is lean

    @property
    def gases(self) -> Mixture:
        total = sum(share for _, share in self.analysis)
        return {name: share / total for name, share in self.analysis}

    def total(self, attribute: str) -> float:
        """A property of `Gas`, summed over the mixture."""
        return float(sum(moles * getattr(GASES[name], attribute) for name, moles in self.gases.items()))

    @property
    def heating_value(self) -> float:
        """The net heating value in J/mol."""
        return self.total("net_heating_value")

    @property
    def mj_m3(self) -> float:
        """The net heating value in MJ/m³."""
        return self.heating_value / MOLAR_VOLUME / 1e6

    @property
    def preheated(self) -> bool:
        """Whether it passes through the regenerator with the air."""
        return self.mj_m3 < LEAN_BELOW_MJ_M3 if self.preheating is None else self.preheating

    @property
    def air(self) -> Mixture:
        moles = self.air_ratio * self.total("oxygen_demand") / AIR["O2"]
        return {name: share * moles for name, share in AIR.items()}

    @property
    def waste_gas(self) -> Mixture:
        return {
            "CO2": self.total("carbon"),
            "H2O": self.total("hydrogen") / 2,
            "O2": (self.air_ratio - 1) * self.total("oxygen_demand"),
            "N2": self.total("nitrogen") / 2 + self.air["N2"],
        }


def named_fuel(name: str) -> Fuel:
    """One of FUELS, burnt with just the air that it needs."""
    return Fuel(tuple(FUELS[name].items()), air_ratio=1)


def typical_effectiveness(fuel: Fuel) -> float:
    """The regenerator's η that is typical for a fuel of this heating value.

    >>> [typical_effectiveness(named_fuel(name)) for name in FUELS]
    [0.92, 0.77, 0.8, 0.92]
    """
    heating_values = [named_fuel(name).heating_value for name in TYPICAL_EFFECTIVENESS]
    return round(float(np.interp(fuel.heating_value, heating_values, list(TYPICAL_EFFECTIVENESS.values()))), 3)


def available_heat(fuel: Fuel, loss: float, effectiveness: float, T: Array) -> Array:
    """J per mole of fuel that stay in a stirred flue at T: LHV (1 − loss) + H_air − H_waste."""
    preheat = DATUM + effectiveness * (T - DATUM)
    brought = enthalpy(fuel.air, preheat)
    if fuel.preheated:
        brought = brought + enthalpy(fuel.gases, preheat)
    return fuel.heating_value * (1 - loss) + brought - enthalpy(fuel.waste_gas, T)
