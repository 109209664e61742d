"""Readings that look like temperatures, but that no working thermocouple gives.

The `without_` functions take a column's values in °C, and the places of those still in use in order of time. They give
the places that remain, and note the others on the sheet.
"""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.files.tables.headers import Column
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import note_left_out
from cokesim.wording import Words, say

ZEROS_C = (0.0, -160 / 9, -0.15, -0.05, 0.05)  # also 0 °F, and 0 °C as it is rounded in K: 273, 273.1 and 273.2
LEAST_SPIKE_K = 400.0  # no place in an oven moves so far and back between readings
TOP_OF_TYPE_K_C = 1372.0  # a flue can really be as hot
TOP_OF_PLATINUM_C = 1767.0  # types R and S end at 1768 °C, and B at 1820; silica brick melts before
PLATEAU_C = (90.0, 110.0)  # the charge stays here for hours while its water boils
FROZEN_H, FROZEN_READINGS = 2.0, 4  # at least
NEVER_STEADY_H = 6.0  # only a controlled flue keeps one value for so long
_STEPS_K = [step * degree for step in (10, 5, 2, 1, 0.5, 0.1) for degree in (1, 5 / 9)]  # to which loggers round


def _as_dropout(**fields: Any) -> Words:
    return say("Readings of {column} left out as a drop to zero: {count}, in {rows}.", **fields)


def _as_saturated(**fields: Any) -> Words:
    return say("Readings of {column} left out as the end of a thermocouple's range: {count}, in {rows}.", **fields)


def _as_spike(**fields: Any) -> Words:
    return say("Readings of {column} left out as a leap away from the curve: {count}, in {rows}.", **fields)


def _as_frozen(**fields: Any) -> Words:
    return say("Readings of {column} left out as frozen at one value: {count}, in {rows}.", **fields)


def _runs(marked: Array) -> list[tuple[int, int]]:
    """Where each unbroken run of marks starts, and the place after its end."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _dropouts(celsius: Array, may_start_frozen: bool) -> Array:
    """Which readings are exact zeros that the curve neither comes from nor goes on from."""
    found = np.isin(celsius.round(6), np.round(ZEROS_C, 6))
    for start, stop in _runs(found):
        if start > 0:
            is_real = abs(celsius[start - 1] - celsius[start]) < 10
        else:
            is_real = may_start_frozen and stop < len(celsius) and celsius[stop] < PLATEAU_C[1]
        found[start:stop] = not is_real
    return found


def _saturated(celsius: Array) -> Array:
    """Which readings are the top of a range: out of any oven's reach, leapt to, or cutting off a moving curve."""
    found = np.abs(celsius - TOP_OF_TYPE_K_C) < 0.35  # which takes in 2501 and 2502 °F
    is_ceiling = found.any() and celsius.max() < TOP_OF_TYPE_K_C + 0.35 and np.ptp(celsius) > 30
    steps = np.abs(np.diff(celsius[~found & (celsius < TOP_OF_PLATINUM_C)]))
    least_leap = np.clip(4 * np.median(steps), 30, 300) if len(steps) else 30  # well beyond the scatter
    for start, stop in _runs(found):
        leaps = celsius[start] - celsius[[at for at in (start - 1, stop) if 0 <= at < len(celsius)]]
        is_leap = len(leaps) > 0 and leaps.min() > (least_leap if len(leaps) == 2 else max(least_leap, 100))
        found[start:stop] = is_leap or (is_ceiling and stop - start >= 3 and leaps.max() > 2)
    return found | (celsius >= TOP_OF_PLATINUM_C)


def _spikes(celsius: Array) -> Array:
    """Which readings leap to one value far off the curve, which then goes on where it was.

    That finds a logger's code for a broken wire, whatever it is: -1, 999.9 or the 1200 °C at which type J ends.
    """
    starts = np.flatnonzero(np.diff(celsius, prepend=np.nan) != 0)
    levels = celsius[starts]
    is_spike = np.zeros(len(levels), bool)
    if len(levels) >= 5:  # fewer show no curve
        steps = np.abs(np.diff(levels))
        ordinary = np.maximum(np.abs(levels[2:] - levels[:-2]), np.quantile(steps, 0.25))
        is_spike[1:-1] = np.minimum(steps[:-1], steps[1:]) > np.maximum(LEAST_SPIKE_K, 4 * ordinary)
    # A good reading between two spikes leaps too, but is the nearer to the curve.
    for start, stop in _runs(is_spike):
        is_spike[start:stop] = np.abs(levels[start:stop] - levels[start - 1]) > LEAST_SPIKE_K
    return np.repeat(is_spike, np.diff(starts, append=len(celsius)))


def _without(sheet: Sheet, column: Column, order: Array, bad: Array, sentence: Any) -> Array:
    note_left_out(sheet, column, np.bincount(order[bad]), sentence)
    return order[~bad]


def without_dropouts(sheet: Sheet, column: Column, celsius: Array, order: Array, may_start_frozen: bool) -> Array:
    """Leaves out drops to zero and leaps to the end of the range. Coal in winter `may_start_frozen`, at 0 °C."""
    order = _without(sheet, column, order, _dropouts(celsius[order], may_start_frozen), _as_dropout)
    return _without(sheet, column, order, _saturated(celsius[order]), _as_saturated)


def without_spikes(sheet: Sheet, column: Column, celsius: Array, order: Array) -> Array:
    """Leaves out leaps far off the curve and back. The readings must be close enough to show a curve."""
    return _without(sheet, column, order, _spikes(celsius[order]), _as_spike)


def _resolution(celsius: Array) -> float:
    """The step to which the readings are rounded, in K."""
    gaps = np.diff(np.unique(celsius))
    return next((step for step in _STEPS_K if np.allclose(gaps / step, (gaps / step).round(), atol=0.01)), 0.01)


def _scatters(celsius: Array, resolution: float) -> bool:
    """Whether readings scatter by more than their rounding, so that equal ones cannot follow by chance."""
    bends = np.diff(celsius, 2)
    bends = bends[np.abs(bends) > 2.5 * resolution]
    return bool((bends[1:] * bends[:-1] < 0).sum() >= 3)


def _stops_dead(celsius: Array, start: int, resolution: float) -> bool:
    """Whether a curve stops at full speed, at a value that is too odd to be a set one."""
    if start < 2:
        return False
    before, last = np.diff(celsius[start - 2 : start + 1])
    in_each_unit = np.array([celsius[start], 1.8 * celsius[start] + 32, celsius[start] + ZERO_C])
    is_round = (np.abs(in_each_unit - 5 * (in_each_unit / 5).round()) < 0.01).any()
    return bool(before * last > 0 and abs(last) >= max(3 * resolution, abs(before) / 2) and not is_round)


def _should_move(hours: Array, celsius: Array, start: int, stop: int, resolution: float, controlled: bool) -> bool:
    """Whether the readings around a run of equal ones show that the temperature cannot have stood still."""
    if _scatters(celsius[max(start - 12, 0) : start + 1], resolution) or _scatters(celsius[stop:][:12], resolution):
        return True
    duration = hours[stop - 1] - hours[start]
    came_by = abs(celsius[start] - np.interp(hours[start] - duration / 4, hours[: start + 1], celsius[: start + 1]))
    was_moving = came_by >= max(5, 3 * resolution)
    leaps_on = stop < len(celsius) and abs(celsius[stop] - celsius[start]) >= max(10, 5 * resolution)
    if controlled:  # it may settle at its set value, or step to the next
        if stop == len(celsius):
            return _stops_dead(celsius, start, resolution)
        was_steady = start < 2 or celsius[start - 1] == celsius[start - 2]
        return bool(was_moving and leaps_on and not was_steady)
    return bool(was_moving or leaps_on or (duration >= NEVER_STEADY_H and stop - start == len(celsius)))


def _catches_up(hours: Array, celsius: Array, at: int) -> bool:
    """Whether a reading leaps up from the one before, far faster than the curve goes on."""
    if at + 1 >= len(celsius):
        return False
    (leap, rise), (leap_h, rise_h) = np.diff(celsius[at - 1 : at + 2]), np.diff(hours[at - 1 : at + 2])
    return bool(leap > LEAST_SPIKE_K and leap * rise_h > 4 * abs(rise) * leap_h)


def stuck_on_plateau(hours: Array, celsius: Array, end_h: float) -> Array:
    """Which readings repeat one value on the plateau up to the cycle's end, without a rise after them."""
    stuck = np.zeros(len(hours), bool)
    last = int(np.searchsorted(hours, end_h, side="right")) - 1
    if last < 0 or hours[last] < 0.9 * end_h or not PLATEAU_C[0] <= celsius[last] <= PLATEAU_C[1]:
        return stuck
    start, stop = next(run for run in _runs(celsius == celsius[last]) if run[0] <= last < run[1])
    is_long = stop - start >= FROZEN_READINGS and hours[last] - hours[start] >= FROZEN_H
    rises_later = stop < len(celsius) and celsius[stop] > PLATEAU_C[0]  # the oven is only slower than the scenario
    stuck[start + 1 : stop] = is_long and not rises_later
    return stuck


def without_frozen(
    sheet: Sheet, column: Column, hours: Array, celsius: Array, order: Array, in_charge: bool, controlled: bool
) -> Array:
    """Leaves out the repeats of a reading that stands for hours while it should move."""
    hours, celsius = hours[order], celsius[order]
    starts = np.flatnonzero(np.diff(celsius, prepend=np.nan) != 0)
    stops = np.append(starts[1:], len(celsius))[: len(starts)]
    is_long = (stops - starts >= FROZEN_READINGS) & (hours[stops - 1] - hours[starts] >= FROZEN_H)
    if not is_long.any():
        return order
    resolution = _resolution(celsius)
    frozen = np.zeros(len(order), bool)
    for start, stop in zip(starts[is_long], stops[is_long], strict=True):
        boils = PLATEAU_C[0] <= celsius[start] <= PLATEAU_C[1]
        not_yet_heated = start == 0 and stop < len(celsius) and celsius[start] < PLATEAU_C[0]
        if in_charge and boils and stop == len(celsius):  # no rise follows, to show that the plateau was true
            same_level = celsius[max(start - 12, 0) : start + 1]
            frozen[start + 1 :] = _scatters(same_level[same_level >= PLATEAU_C[0]], resolution)
        elif in_charge and boils:
            frozen[start + 1 : stop] = _catches_up(hours, celsius, stop)
        elif not (in_charge and not_yet_heated):
            first_bad = start if stop - start == len(celsius) else start + 1
            frozen[first_bad:stop] = _should_move(hours, celsius, start, stop, resolution, controlled)
    return _without(sheet, column, order, frozen, _as_frozen)
