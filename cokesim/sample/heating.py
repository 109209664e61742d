"""Release and heat of a small sample under a prescribed temperature or heat input."""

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
    ash: float


class Course(NamedTuple):
    """SI units; heats are per kg of dry coal (2.87)."""

    time: Array
    temperature: Array
    released: Array  # Z
    sensible_heat: Array  # q_T
    reaction_heat: Array  # q_Z


def _relax(Z: float, before: float, after: float, exposure: float) -> float:
    """The kinetics, solved exactly for an equilibrium that moves evenly. `exposure` is k Δτ."""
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
    coal, ash = sample
    sensible = (1 - ash) * (1 - _middles(Z)) * np.diff(
        monograph.solid_enthalpy(coal.v, T)
    ) + ash * ASH_HEAT_CAPACITY * np.diff(T)
    residue = (1 - Z) * monograph.residue_heating_value(coal, Z)
    reaction = (1 - ash) * (np.diff(residue) + _carried_off(coal, _middles(T)) * np.diff(Z))
    return Course(time, T, Z, running_sum(sensible), running_sum(reaction))


def follow(sample: Sample, corners: list[tuple[float, float]]) -> Course:
    """Along straight lines between (time, temperature) corners; two at one time make a step."""
    way = np.linspace(0, 1, POINTS + 1)[1:, None]
    legs = [np.add(a, (way**2 if a[1] == b[1] else way) * np.subtract(b, a)) for a, b in pairwise(corners) if a != b]
    time, T = np.vstack([corners[0], *legs]).T
    equilibrium = solid.equilibrium_release(sample.coal, T).tolist()
    exposures = (solid.rate_constant(sample.coal, _middles(T)) * np.diff(time)).tolist()
    Z = [0.0]
    for (before, after), exposure in zip(pairwise(equilibrium), exposures, strict=True):
        Z.append(_relax(Z[-1], before, after, exposure))
    return _course(sample, time, T, np.array(Z))


def at_rate(sample: Sample, rate: float, start: float, end: float) -> Course:
    return follow(sample, [(0, start), ((end - start) / rate, end)])


def at_power(sample: Sample, power: float, start: float, end: float) -> Course:
    """With `power` W per kg of dry coal. Each small rise in temperature takes the time that pays for it."""
    from scipy.optimize import brentq

    coal, ash = sample
    T = np.linspace(start, end, POINTS + 1)
    equilibrium, constants = solid.equilibrium_release(coal, T), solid.rate_constant(coal, _middles(T))
    warming, carried = np.diff(monograph.solid_enthalpy(coal.v, T)), _carried_off(coal, _middles(T))
    grid = np.linspace(0, coal.final_release, 4000)
    residue = (1 - grid) * monograph.residue_heating_value(coal, grid)
    time, Z = [0.0], [0.0]

    def released(dt: float, i: int) -> float:
        return _relax(Z[i], equilibrium[i], equilibrium[i + 1], constants[i] * dt)

    def unpaid(dt: float, i: int) -> float:
        new = released(dt, i)
        before, after = np.interp([Z[i], new], grid, residue)
        organic = (1 - (Z[i] + new) / 2) * warming[i] + after - before + carried[i] * (new - Z[i])
        return float((1 - ash) * organic + ash * ASH_HEAT_CAPACITY * (T[i + 1] - T[i]) - power * dt)

    for i in range(POINTS):
        dt = brentq(unpaid, 0, 1e7 / power, args=(i,), rtol=1e-8)
        time.append(time[i] + dt)
        Z.append(released(dt, i))
    return _course(sample, np.array(time), T, np.array(Z))


def release_rate(course: Course) -> Array:
    """dZ/dτ, 1/s. From the course, since in slow heating Z_T − Z is lost in rounding."""
    dt = np.diff(course.time)
    rates = np.diff(course.released) / np.where(dt > 0, dt, np.inf)
    return np.append(rates[0], rates)


def extrema(course: Course) -> dict[str, float]:
    """Of a course at a constant rate, in SI units. A zero of q_Z that is not reached is NaN."""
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
