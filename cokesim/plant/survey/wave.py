"""The pushing wave in a battery's surveys: whether there is one, and each reading's part of it.

A fresh charge cools the walls beside it, so the pushing order shows as a few sine waves along the battery. Their
frequencies are the same in every survey, and their phases are fitted to each survey and side.
"""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.measures import far_out, mean
from cokesim.scenario import NEIGHBOUR_LAGS

FALSE_WAVES = 0.005  # the chance of finding a wave in a battery that has none
LEAST_WALLS = 15  # fewer cannot tell a wave from a few odd walls
WALLS_PER_TERM = 4  # a survey is fitted only if it has so many readings for each sine and cosine
HARMONICS = (1, 2, 3, 4)  # of the cycle; higher ones are too small to find
DRIFTS = (0, 0.5, 1, -0.5, -1)  # see `_frequencies`
SLOW = 0.09  # cycles per wall. Anything slower may as well be a cold stretch of the battery.
SUSPECT = 3.0  # standard deviations; what lies further out takes no part in the fit


class Wave(NamedTuple):
    order: str  # the pushing order that it fits
    frequencies: list[float]  # cycles per wall
    amplitude_k: float  # of one sine wave that is as strong as all of them together
    values: Array  # K by survey, side and wall


def _frequencies(order: str, walls: int, with_slow: bool) -> list[float]:
    """Where an order's wave may lie, in cycles per wall.

    A series of pushes takes time to pass along the battery, which moves each frequency a little. A drift of 1 is that
    of even pushing.
    """
    stride = int(order.split("-")[0])
    found = set()
    for harmonic in HARMONICS:
        for drift in DRIFTS:
            cycles = harmonic * (NEIGHBOUR_LAGS[order] - drift / (stride * walls))
            found.add(round(abs(cycles - round(cycles)), 6))
    return sorted(each for each in found if each > SLOW or (with_slow and each > 0))


def _terms(positions: Array, frequencies: list[float]) -> Array:
    """Columns that span the sine waves of these frequencies, by wall. They are orthonormal, and have no mean."""
    from scipy.linalg import orth

    angles = 2 * np.pi * np.outer(positions, frequencies)
    columns = np.hstack([np.cos(angles), np.sin(angles)])
    return np.asarray(orth(columns - columns.mean(axis=0), rcond=1e-3))


def _fitted(offs: Array, terms: Array) -> Array:
    """The least-squares wave of each survey and side, also at the walls that are NaN. It is 0 if too few are not."""
    read = np.isfinite(offs)
    columns = np.column_stack([terms, np.ones(len(terms))])  # the level is fitted too, but is no part of the wave
    normal = np.tensordot(read, columns[:, :, None] * columns[:, None, :], 1)
    sizes = np.linalg.pinv(normal, rcond=1e-3, hermitian=True) @ (np.nan_to_num(offs) @ columns)[..., None]
    enough = read.sum(axis=-1, keepdims=True) >= WALLS_PER_TERM * terms.shape[1] - 1
    return np.where(enough, sizes[..., :-1, 0] @ terms.T, 0)


def _ordinary(offs: Array, wave: Array, days: Array) -> Array:
    """The readings that may shape the wave. End walls are NaN, and so is a wall, a day or a reading that is far out."""
    rest = offs - wave
    suspect = far_out(rest, SUSPECT + 1) | far_out(mean(rest, 0), SUSPECT)
    for day in np.unique(days):
        suspect[days == day] |= far_out(mean(rest[days == day], 0), SUSPECT + 0.5)
    suspect[..., [0, -1]] = True
    kept = np.where(suspect, np.nan, offs)
    return kept - mean(kept, -1)[..., None]


def _evidence(rows: Array, repeats: int, terms: list[Array]) -> Array:
    """For each set of terms, -log of the chance that noise would put as much into it (an F test).

    `rows` are by wall, and are worth `repeats` independent ones.
    """
    from scipy.stats import f

    walls = int(np.isfinite(rows).reshape(-1, rows.shape[-1]).any(axis=0).sum())
    rows = np.nan_to_num(rows)
    total = (rows**2).sum()
    if repeats < 1 or total < 1e-6 or walls < LEAST_WALLS / 2:
        return np.zeros(len(terms))
    inside = np.array([((rows @ each) ** 2).sum() for each in terms])
    used = np.array([each.shape[1] for each in terms])
    left = walls - 1 - used
    ratio = (inside / used) / (np.maximum(total - inside, 1e-9) / left)
    # Far in the tail the chance underflows. The ratio then still ranks the terms.
    return np.asarray(np.minimum(-f.logsf(ratio, used * repeats, left * repeats), 600 + ratio))


def _search(offs: Array, positions: Array, candidates: list[float], needed: float) -> list[float]:
    """Those of the frequencies that the readings show, strongest first. Each must have the `needed` evidence.

    A wave shows in what changes from survey to survey. If all were made at one stage of the cycle, it shows only in
    the walls' means, against their own offsets. The two sides count as one, since they may share their scatter.
    """
    terms = [_terms(positions, [each]) for each in candidates]
    may_stand = np.array(candidates) > SLOW
    surveys = int(np.isfinite(offs).any(axis=(1, 2)).sum())
    found: list[float] = []
    rest = offs
    while len(found) < len(HARMONICS) and WALLS_PER_TERM * 2 * (len(found) + 1) <= len(positions) + 1:
        moving = _evidence(rest - mean(rest, 0), surveys - 1, terms)
        standing = _evidence(mean(rest, (0, 1)), 1, terms) * may_stand
        evidence = np.maximum(moving, standing)
        if evidence.max() < needed:
            break
        found.append(candidates[int(evidence.argmax())])
        rest = offs - _fitted(offs, _terms(positions, found))
        needed = -np.log(10 * FALSE_WAVES / len(candidates))  # once there is a wave, its other parts are likely
    return found


def _without_offsets(wave: Array, offs: Array, terms: int) -> Array:
    """A fitted wave, less the share of its mean that the walls' own offsets explain (James and Stein's estimate)."""
    standing, offsets = mean(wave, 0), mean(offs - wave, 0)
    by_chance = terms * mean(offsets**2, -1)
    share = np.minimum(by_chance / np.maximum((standing**2).sum(axis=-1), 1e-9), 1)
    return wave - np.nan_to_num(share)[:, None] * standing


def _amplitude(wave: Array, offs: Array, terms: int) -> float:
    """In K. A fit also takes up some of the scatter, which is taken off."""
    walls = offs.shape[-1]
    power = mean(np.where(np.isnan(offs), np.nan, wave**2)) - mean((offs - wave) ** 2) * terms / (walls - terms)
    return float(np.sqrt(2 * max(float(power), 0)))


def pushing_wave(offs: Array, walls: Array, days: Array, stated_order: str = "") -> Wave | None:
    """The wave in deviations by survey, side and wall, or None if they show none. `days` numbers each survey's day.

    Every order is tried. The order 2-1 also has one slow wave, which is sought only if it is the `stated_order`.
    """
    if len(walls) < LEAST_WALLS:
        return None
    # A gap in the numbers is a wall that is missing from the file, or a number that the plant does not use.
    numberings = [walls]
    if np.ptp(walls) >= len(walls):
        numberings.append(np.arange(len(walls)))
    trials = [
        (order, positions, _frequencies(order, int(np.ptp(positions)), order == stated_order))
        for order in NEIGHBOUR_LAGS
        for positions in numberings
    ]
    needed = -np.log(FALSE_WAVES / 2 / sum(len(candidates) for _, _, candidates in trials))
    kept = _ordinary(offs, np.zeros_like(offs), days)

    fits = []
    for order, positions, candidates in trials:
        if frequencies := _search(kept, positions, candidates, needed):
            terms = _terms(positions, frequencies)
            # The scatter that is left, allowing for the terms that were spent on it.
            scatter = float(mean((kept - _fitted(kept, terms)) ** 2)) / (len(walls) - terms.shape[1])
            fits.append((scatter, order, frequencies, terms))
    if not fits:
        return None
    _, order, frequencies, terms = min(fits, key=lambda fit: fit[0])
    for _ in range(2):  # with the wave gone, more odd walls show
        kept = _ordinary(offs, _fitted(kept, terms), days)
    wave, count = _fitted(kept, terms), terms.shape[1]
    return Wave(order, frequencies, _amplitude(wave, kept, count), _without_offsets(wave, kept, count))
