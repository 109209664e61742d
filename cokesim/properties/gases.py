"""Ideal gases. Data from the NASA tables (McBride, Gordon and Reno 1993, NASA TM-4513)."""

from functools import cache
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import DATUM

CONDENSATION_HEAT = 44.0e3  # J per mole of water at 25 °C
_TEMPERATURES = (200, 300, 400, 600, 800, 1000, 1500, 2000, 3000, 4000)


class Gas(NamedTuple):
    """One species: the atoms in its molecule, its enthalpy of formation and its heat capacity."""

    carbon: int
    hydrogen: int
    oxygen: int
    nitrogen: int
    formation_kj_mol: float
    heat_capacities: tuple[float, ...]  # J/(mol K) at _TEMPERATURES

    @property
    def molar_mass(self) -> float:
        """kg/mol."""
        return (12.011 * self.carbon + 1.008 * self.hydrogen + 15.999 * self.oxygen + 14.007 * self.nitrogen) / 1e3

    @property
    def oxygen_demand(self) -> float:
        """Moles of O2 to burn one mole."""
        return self.carbon + self.hydrogen / 4 - self.oxygen / 2

    @property
    def net_heating_value(self) -> float:
        """J/mol."""
        burnt = self.carbon * GASES["CO2"].formation_kj_mol + self.hydrogen / 2 * GASES["H2O"].formation_kj_mol
        return (self.formation_kj_mol - burnt) * 1e3

    @property
    def gross_heating_value(self) -> float:
        """J/mol."""
        return self.net_heating_value + self.hydrogen / 2 * CONDENSATION_HEAT


GASES = {
    "H2": Gas(0, 2, 0, 0, 0.0, (27.53, 28.85, 29.28, 29.25, 29.62, 30.16, 32.36, 34.2, 37.04, 39.13)),
    "CH4": Gas(1, 4, 0, 0, -74.6, (33.44, 35.76, 40.53, 52.73, 64.0, 73.62, 90.02, 100.6, 111.9, 118.3)),
    "CO": Gas(1, 0, 1, 0, -110.53, (29.13, 29.14, 29.37, 30.41, 31.89, 33.16, 35.13, 36.29, 37.25, 37.64)),
    "CO2": Gas(1, 0, 2, 0, -393.51, (32.33, 37.22, 41.28, 47.36, 51.43, 54.32, 58.22, 60.47, 62.24, 63.08)),
    "O2": Gas(0, 0, 2, 0, 0.0, (29.14, 29.39, 30.12, 32.08, 33.75, 34.88, 36.51, 37.86, 39.99, 41.68)),
    "N2": Gas(0, 0, 0, 2, 0.0, (29.13, 29.13, 29.27, 30.09, 31.43, 32.68, 34.77, 36.01, 37.07, 37.49)),
    "C2H6": Gas(2, 6, 0, 0, -83.85, (42.11, 52.72, 65.15, 89.38, 108.0, 122.7, 145.2, 158.5, 169.1, 172.3)),
    "C2H4": Gas(2, 4, 0, 0, 52.5, (35.08, 43.05, 52.64, 70.94, 83.9, 94.1, 109.6, 118.7, 126.2, 128.5)),
    "C3H8": Gas(3, 8, 0, 0, -104.68, (55.72, 73.95, 93.49, 129.1, 154.8, 174.8, 205.0, 222.6, 236.7, 240.9)),
    "C3H6": Gas(3, 6, 0, 0, 19.71, (50.08, 64.72, 80.2, 108.3, 128.8, 144.6, 168.5, 182.4, 193.6, 196.9)),
    "H2O": Gas(0, 2, 1, 0, -241.82, (33.35, 33.6, 34.27, 36.32, 38.73, 41.29, 47.33, 51.68, 56.84, 59.37)),
}
Mixture = dict[str, float]  # moles of each gas


@cache
def _enthalpy_curve(name: str) -> tuple[Array, Array]:
    """Temperatures 1 K apart, and the gas's enthalpy at each in J/mol.

    Heat capacity is smooth in ln T, so a polynomial through the table integrates it well.
    """
    capacity = np.polynomial.Polynomial.fit(np.log(_TEMPERATURES), GASES[name].heat_capacities, 7)
    T = np.arange(DATUM - 100, 4001)
    enthalpy = np.append(0, np.cumsum(capacity(np.log(T[1:] - 0.5))))
    return T, enthalpy - enthalpy[100]


def enthalpy(mixture: Mixture, T: Array) -> Array:
    """Sensible enthalpy of so many moles of each gas, J, from 200 to 4000 K.

    >>> round(float(enthalpy({"N2": 1}, np.array(1000.0))), -2)
    21500.0
    """
    return np.asarray(sum(moles * np.interp(T, *_enthalpy_curve(name)) for name, moles in mixture.items()))
