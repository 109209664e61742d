"""The solid: when it softens, what it releases, and how it conducts heat.

Numbers in brackets are equations of Postrzednik (1981); docs/model.md lists where we depart from the print.
`v` is volatile matter as a dry, ash-free (daf) fraction, fitted for 0.16 to 0.35. `Z` is the mass released
per mass of daf coal. `T` is in K and `t` in °C.
"""

from dataclasses import dataclass

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C


@dataclass(frozen=True)
class Coal:
    v: float
    heating_value: float  # J/kg, net, daf
    softening: float  # Tp
    most_plastic: float  # Tm
    resolidification: float  # Tk
    yield_factor: float = 1.0  # calibration: scales all release

    @property
    def release_start(self) -> float:
        """T0, the temperature at which release begins (2.15)."""
        return 404.82 - 3.281 * self.v

    @property
    def final_release(self) -> float:
        """Z0, the release that is approached at very high temperature (2.28)."""
        return self.yield_factor * 0.968 * self.v * (1 + 1.068 * self.v)


def plastic_range(v: float) -> tuple[float, float, float]:
    """The temperatures of softening (Tp), greatest plasticity (Tm) and resolidification (Tk) (2.16–2.18).

    >>> [round(T) for T in plastic_range(0.25)]
    [653, 741, 780]
    """
    return 818.4 - 975.2 * v + 1250.1 * v**2, 813.8 - 291.7 * v, 752.5 + 370.8 * v - 1041.7 * v**2


def estimated_heating_value(v: float) -> float:
    """Net heating value of the raw daf coal, J/kg (2.141)."""
    return (34124.1 + 16048.8 * v - 49432.2 * v**2) * 1e3


def late_release(coal: Coal, T: Array | float) -> Array:
    """The branch of the equilibrium release that holds above Tk: Z0 exp(−aZ / (T − T0)) (2.23)."""
    a_z = 200 * (3.5914 + 0.0165 * coal.v) * np.log(0.9219 + 0.9848 * coal.v)
    return np.asarray(coal.final_release * np.exp(-a_z / (T - coal.release_start)))


def equilibrium_release(coal: Coal, T: Array) -> Array:
    """Z_T, the release after a long time at T: two straight lines, then `late_release` (2.21–2.28)."""
    slope = coal.yield_factor * (2.0269 - 13.9752 * coal.v + 51.1879 * coal.v**2) * 1e-4
    t0, tp, tk = coal.release_start, coal.softening, coal.resolidification
    early = np.interp(T, [t0, tp, tk], [0, slope * (tp - t0), float(late_release(coal, tk))])
    return np.where(tk >= T, early, late_release(coal, np.maximum(T, tk)))


def rate_constant(coal: Coal, T: Array) -> Array:
    """k in dZ/dτ = k (Z_T − Z), 1/s: two Arrhenius laws joined by a straight line around Tp (2.58, 2.68)."""
    v, low, high = coal.v, coal.softening - 75, coal.softening + 25
    cold = (-0.3507 + 3.295 * v - 5.9395 * v**2) * np.exp((3567.53 - 32041.3 * v + 54260.5 * v**2) / np.minimum(T, low))
    hot = (-0.1107 + 2.1862 * v - 2.0396 * v**2) * np.exp(-(2222.4 + 2939.28 * v - 713.05 * v**2) / np.maximum(T, high))
    return cold + (hot - cold) * np.clip((T - low) / (high - low), 0, 1)


def conductivity_1981(T: Array) -> Array:
    """Effective conductivity of the charge, W/(m K), held above 1100 °C (3.40–3.42)."""
    t = np.minimum(T - ZERO_C, 1100)
    e = np.exp(t / 100)
    coal = 0.15812 + 3.0012e-4 * t - 3.1615e-7 * t**2 + 5.4526e-4 * e
    semicoke = -8.9211 + 0.027155 * t - 2.0073e-5 * t**2 + 4.9478e-4 * e
    coke = -8.2815 + 1.0328e-5 * t**2 + 2.012e-9 * t**3 + 2.5567e-4 * e
    return np.select([t < 650, t < 950], [coal, semicoke], coke)


def conductivity_2011(gas_coal_share: float, T: Array) -> Array:
    """The charge's conductivity after Vlasov, Barsky and Rudnitsky (2011, equation 20), also held above 1100 °C.

    `gas_coal_share` is the fraction of the blend's volatile matter that comes from gas coal.
    """
    t, r = np.minimum(T - ZERO_C, 1100), gas_coal_share
    return 4.19 / 3.6 * (0.320163 - 0.342195 * r + (0.005897 - 0.002681 * r) * ((t - 350) / 100) ** 4)
