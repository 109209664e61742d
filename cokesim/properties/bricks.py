"""Wall materials: the wall of Postrzednik (1981, 3.43 and 3.44) and three bricks of the VDI Heat Atlas."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C

SOFTENING_C = 1650.0  # silica under load

# kg/m³. The monograph gives none for its wall; 1900 is our estimate.
DENSITY = {"silica_1981": 1900.0, "silica": 1820.0, "dense_silica": 1910.0, "fireclay": 2150.0}
_TEMPERATURES = np.array([400, 600, 800, 1000, 1200]) + ZERO_C  # beyond these, the nearest value holds
_CONDUCTIVITY = {
    "silica": (1.20, 1.36, 1.51, 1.64, 1.76),
    "dense_silica": (1.55, 1.76, 1.95, 2.12, 2.28),
    "fireclay": (1.05, 1.10, 1.15, 1.18, 1.22),
}
_HEAT_CAPACITY = {
    "silica": (915, 944, 961, 969, 979),
    "dense_silica": (915, 944, 961, 970, 980),
    "fireclay": (956, 997, 1021, 1037, 1054),
}


def conductivity(brick: str, T: Array) -> Array:
    """The brick's thermal conductivity in W/(m K)."""
    if brick == "silica_1981":
        return 1.1265 + 6.492e-4 * (T - ZERO_C)
    return np.interp(T, _TEMPERATURES, _CONDUCTIVITY[brick])


def heat_capacity(brick: str, T: Array) -> Array:
    """The brick's heat capacity in J/(kg K)."""
    if brick == "silica_1981":
        t = np.minimum(T - ZERO_C, 1310)  # the parabola's top
        return 893.8 + 0.603 * t - 0.23e-3 * t**2
    return np.interp(T, _TEMPERATURES, _HEAT_CAPACITY[brick])
