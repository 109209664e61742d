"""What the coal releases at a temperature T (K). Numbers in brackets are equations of Postrzednik (1981)."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.properties.coal import Coal
from cokesim.properties.gases import GASES

# Table 2.1: mole % at 100, 200 ... 1000 °C. Its last row is split evenly into propane and propene.
_TEMPERATURES = np.arange(100, 1001, 100) + ZERO_C
_COMPOSITION = {
    "H2": (0, 0.01, 2.37, 19.84, 27.33, 48.51, 69.31, 81.78, 81.38, 80.74),
    "CH4": (0, 0.01, 28.50, 41.00, 57.42, 43.56, 22.37, 7.92, 3.76, 1.78),
    "CO": (0.01, 1.98, 26.00, 5.90, 1.58, 4.16, 5.54, 6.53, 9.90, 17.04),
    "CO2": (0.05, 23.76, 17.54, 3.72, 0.99, 0.01, 0.01, 0.01, 0.01, 0.01),
    "O2": (20.44, 2.60, 2.40, 1.90, 0.80, 0.27, 0.57, 0.41, 0.40, 0.39),
    "N2": (79.50, 71.61, 22.60, 11.69, 5.86, 2.06, 1.57, 3.24, 4.52, 0.03),
    "C2H6": (0, 0.01, 0.39, 11.96, 0.56, 0.01, 0.01, 0.01, 0, 0),
    "C2H4": (0, 0.01, 0.19, 2.00, 0.76, 0.01, 0.01, 0.01, 0, 0),
    "C3H8": (0, 0.005, 0.005, 0.995, 2.35, 0.455, 0.305, 0.045, 0.015, 0.005),
    "C3H6": (0, 0.005, 0.005, 0.995, 2.35, 0.455, 0.305, 0.045, 0.015, 0.005),
}
SPECIES = tuple(_COMPOSITION)
PRODUCTS = (*SPECIES, "deposits", "tar", "condensate")
HEAVY = [index for index, name in enumerate(SPECIES) if GASES[name].carbon > 1]
_MOLE_FRACTIONS = np.array(list(_COMPOSITION.values()))
_MOLE_FRACTIONS /= _MOLE_FRACTIONS.sum(axis=0)
MOLAR_MASSES = np.array([GASES[name].molar_mass for name in SPECIES])


def product_shares(coal: Coal, T: Array, cracked: float = 0.0) -> Array:
    """Mass shares of PRODUCTS, one row per temperature (2.133–2.136, Table 2.1).

    The condensate's exponent is fitted to its published yield; the printed −5 gives shares above one.
    Of the C2 and C3 gases, the share `cracked` turns into hydrogen and deposits of carbon.
    """
    tar = 0.0441 * (T / 1000) ** -7 * np.exp(-1.4 * (coal.softening / T) ** 5)
    condensate = np.minimum(0.0967 * (0.0102 * coal.v + 0.9973) * (T / 1000) ** -1.5, 1 - tar)
    gas = np.array([np.interp(T, _TEMPERATURES, row) for row in _MOLE_FRACTIONS * MOLAR_MASSES[:, None]])
    gas *= (1 - tar - condensate) / gas.sum(axis=0)
    gone = cracked * gas[HEAVY]
    hydrogen = np.array([GASES[SPECIES[i]].hydrogen / 2 * MOLAR_MASSES[0] / MOLAR_MASSES[i] for i in HEAVY]) @ gone
    gas[HEAVY] -= gone
    gas[0] += hydrogen
    return np.vstack([gas, gone.sum(axis=0) - hydrogen, tar, condensate]).T
