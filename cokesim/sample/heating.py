"""Release and heat of a small sample under a prescribed temperature or heat input.

The symbols are the monograph's. T is the temperature and τ the time. Z is the share of the dry, ash-free coal that has
been released, and Z_T the share that a long hold at T would release; Z follows it as dZ/dτ = k (Z_T − Z).
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array, parabolic_peak, running_sum
from cokesim.base.constants import ASH_HEAT_CAPACITY
from cokesim.properties import coal as solid
from cokesim.properties.coal import Coal
from cokesim.properties.physics import monograph

POINTS = 700  # in each leg of a programme


class Sample(NamedTuple):
    coal: Coal
    ash: float  # as a share of the dry coal


class Course(NamedTuple):
    """A sample through its programme, in SI units. Heats are per kg of dry coal (the monograph's equation 2.87)."""

    time: Array
    temperature: Array
    released: Array  # Z
    sensible_heat: Array  # q_T
    reaction_heat: Array  # q_Z


def _relax(Z: float, before: float, after: float, exposure: float) -> float:
    """Z after one step, in which Z_T moves evenly from `before` to `after`. `exposure` is k Δτ. It is exact."""
    if exposure <= 0:
        return Z
    reached = -math.expm1(-exposure)
    return max(Z, Z + (before - Z) * reached + (after - before) * (1 - reached / exposure))


def _middles(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def _carried_off(coal: Coal, T: Array) -> Array:
    """w_l + i_l − i_s: the energy that a kilogram of volatiles takes from the solid."""
    return (
        monograph.volatiles_heating_value(coal, T)
        + monograph.volatiles_enthalpy(coal.v, T)
        - monograph.solid_enthalpy(coal.v, T)
    )


def _course(sample: Sample, time: Array, T: Array, Z: Array) -> Course:
    """The course with these temperatures and releases, and the heats that follow from them."""
    coal, ash = sample
    warming_solid = (1 - ash) * (1 - _middles(Z)) * np.diff(monograph.solid_enthalpy(coal.v, T))
    sensible = warming_solid + ash * ASH_HEAT_CAPACITY * np.diff(T)
    residue = (1 - Z) * monograph.residue_heating_value(coal, Z)
    reaction = (1 - ash) * (np.diff(residue) + _carried_off(coal, _middles(T)) * np.diff(Z))
    return Course(time, T, Z, running_sum(sensible), running_sum(reaction))


def _leg(start: tuple[float, float], end: tuple[float, float]) -> Array:
    """Rows of (s, K) on the line between two corners, without the first."""
    shares = np.linspace(0, 1, POINTS + 1)[1:, None]
    if start[1] == end[1]:  # in a hold most is released early, so the points lie closer there
        shares = shares**2
    return np.asarray(np.add(start, shares * np.subtract(end, start)))


def follow(sample: Sample, corners: list[tuple[float, float]]) -> Course:
    """The course along straight lines between corners of (s, K). Two corners at one time make a step."""
    legs = [_leg(start, end) for start, end in pairwise(corners) if start != end]
    time, T = np.vstack([corners[0], *legs]).T
    equilibrium = solid.equilibrium_release(sample.coal, T).tolist()
    exposures = (solid.rate_constant(sample.coal, _middles(T)) * np.diff(time)).tolist()
    Z = [0.0]
    for (before, after), exposure in zip(pairwise(equilibrium), exposures, strict=True):
        Z.append(_relax(Z[-1], before, after, exposure))
    return _course(sample, time, T, np.array(Z))


def at_rate(sample: Sample, rate: float, start: float, end: float) -> Course:
    """The course at a constant `rate` in K/s, from `start` to `end` in K."""
    return follow(sample, [(0, start), ((end - start) / rate, end)])


def at_power(sample: Sample, power: float, start: float, end: float) -> Course:
    """The course with `power` W per kg of dry coal, from `start` to `end` in K.

    The temperature rises in equal steps, and each step lasts until the sample has been given the heat for it.
    """
    from scipy.optimize import brentq

    coal, ash = sample
    T = np.linspace(start, end, POINTS + 1)
    equilibrium = solid.equilibrium_release(coal, T)
    constants = solid.rate_constant(coal, _middles(T))
    warming = np.diff(monograph.solid_enthalpy(coal.v, T))
    carried = _carried_off(coal, _middles(T))
    # The chemical energy that is left in the solid, tabulated against Z for speed.
    grid = np.linspace(0, coal.final_release, 4000)
    residue = (1 - grid) * monograph.residue_heating_value(coal, grid)
    time, Z = [0.0], [0.0]

    def released(dt: float, i: int) -> float:
        return _relax(Z[i], equilibrium[i], equilibrium[i + 1], constants[i] * dt)

    def heat_lacking(dt: float, i: int) -> float:
        """What step `i` takes, less what is given, if it lasts `dt`."""
        new = released(dt, i)
        before, after = np.interp([Z[i], new], grid, residue)
        organic = (1 - (Z[i] + new) / 2) * warming[i] + after - before + carried[i] * (new - Z[i])
        return float((1 - ash) * organic + ash * ASH_HEAT_CAPACITY * (T[i + 1] - T[i]) - power * dt)

    for i in range(POINTS):
        dt = brentq(heat_lacking, 0, 1e7 / power, args=(i,), rtol=1e-8)
        time.append(time[i] + dt)
        Z.append(released(dt, i))
    return _course(sample, np.array(time), T, np.array(Z))


def release_rate(course: Course) -> Array:
    """dZ/dτ in 1/s. It is taken from the differences of Z, since in slow heating Z_T − Z is lost in rounding."""
    dt = np.diff(course.time)
    rates = np.diff(course.released) / np.where(dt > 0, dt, np.inf)
    return np.append(rates[0], rates)


def extrema(course: Course) -> dict[str, float]:
    """The peaks and end values of a course at a constant rate, in SI units. `extremes.EXTREMA` gives their titles.

    `zero_at` is NaN if the heat of reaction does not return to zero.
    """
    T, Z, reaction = course.temperature, course.released, course.reaction_heat
    fastest_at, steepest = parabolic_peak(_middles(T), np.diff(Z) / np.diff(T))
    peak_at, peak = parabolic_peak(T, reaction)
    falling = peak_at < T
    crosses = reaction[-1] < 0 < peak
    return {
        "steepest": steepest,
        "fastest": steepest * float((T[-1] - T[0]) / course.time[-1]),
        "fastest_at": fastest_at,
        "peak_at": peak_at,
        "peak_release": float(np.interp(peak_at, T, Z)),
        "peak": peak,
        "zero_at": float(np.interp(0, -reaction[falling], T[falling])) if crosses else math.nan,
        "final_reaction": float(reaction[-1]),
        "final_sensible": float(course.sensible_heat[-1]),
        "final": float(reaction[-1] + course.sensible_heat[-1]),
    }
