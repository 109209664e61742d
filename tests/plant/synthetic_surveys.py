"""Synthetic batteries with known faults, and how often the survey's judgement finds them.

`python -m tests.plant.synthetic_surveys` prints the rates of docs/surveys.md.
"""

import numpy as np

from cokesim.battery.pushing import pushing_sequence
from cokesim.plant.survey.days import BOTH, COKE
from cokesim.plant.survey.odd_walls import judge_walls
from cokesim.plant.survey.reading import Surveys

WALLS, LEVELS = 56, np.array([1270.0, 1320.0])
FAULTY = 16  # the place of wall 17
HARMONICS = {"5-2": (1, 2), "9-2": (1, 2), "2-1": (1,)}


def battery(seed, *, days=7, each_day=4, order="", wave=None, locked=False, scatter=None, offsets=None, missing=0.02):
    """A battery's surveys, and each wall's true offset by side. What is None is drawn from the range of real surveys.

    With an `order`, there is a wave of that amplitude in each harmonic. `locked` keeps its phase within 3 % of a cycle.
    """
    noise, count = np.random.default_rng(seed), days * each_day
    scatter = noise.uniform(10, 14) if scatter is None else scatter
    offsets = noise.uniform(4, 8) if offsets is None else offsets
    true = offsets * (0.8 * noise.normal(size=WALLS) + 0.6 * noise.normal(size=(2, WALLS)))
    true[:, FAULTY] = 0
    true[:, [0, -1]] = -15
    readings = LEVELS[:, None] + true + noise.normal(0, 3, (count, 2, 1)) + noise.normal(0, scatter, (count, 2, WALLS))
    if order:
        pushed_at = np.argsort(pushing_sequence(order, WALLS)) / WALLS
        stage = noise.uniform(size=count) * (0.03 if locked else 1)
        for harmonic in HARMONICS[order]:
            size = noise.uniform(5, 15) if wave is None else wave
            turns = harmonic * (stage[:, None, None] - pushed_at) + noise.uniform()
            readings += size * np.cos(2 * np.pi * turns)
    readings[noise.uniform(size=readings.shape) < missing] = np.nan
    names = [f"2026-03-{day + 1:02}" for day in range(days) for _ in range(each_day)]
    found = Surveys(np.arange(1, WALLS + 1), names, names, readings.round(), np.tile(LEVELS, (count, 1)))
    return found, true - true.mean(axis=1, keepdims=True)


def as_csv(found, day=None):
    """The surveys as a plant's sheet, with a table for each day; or only that of one day, counted from 0."""
    lines = []
    for name in found.day_names() if day is None else [found.day_names()[day]]:
        readings = found.readings[np.array(found.days) == name]
        lines += [
            f"Synthetic flue survey of {name}",
            ",".join(["Wall", *["PS"] * len(readings), *["CS"] * len(readings)]),
        ]
        for wall, cells in zip(found.walls, readings.T, strict=True):
            lines.append(",".join([str(wall), *("" if np.isnan(cell) else f"{cell:.0f}" for cell in cells.ravel())]))
    return "\n".join(lines) + "\n"


def with_fault(found, kelvin, sides=slice(None), surveys=slice(None)):
    readings = found.readings.copy()
    readings[surveys, sides, FAULTY] += kelvin
    return found._replace(readings=readings)


def outcomes(seed, **kind):
    """For one battery, how often each of the things in the table of docs/surveys.md happened."""
    found, true = battery(seed, **kind)
    sound = judge_walls(found)
    out = [each for each in sound.walls if each.now.state == "out"]
    is_sound = np.abs(true).max(axis=0) < 5
    cold = judge_walls(with_fault(found, -25)).walls[FAULTY].now
    one_side = judge_walls(with_fault(found, -25, COKE)).walls[FAULTY].now
    first_days = len(found.day_names()) // 2 * found.days.count(found.days[0])
    trimmed = judge_walls(with_fault(found, -25, surveys=slice(first_days))).walls[FAULTY]
    return {
        "wave found": sound.wave is not None,
        "sound walls": int(is_sound.sum()),
        "sound walls called out": int(sum(is_sound[each.place] for each in out)),
        "any false change": any(each.before for each in sound.walls),
        "cold wall missed": cold.state != "out",
        "cold wall put on one side": cold.state == "out" and cold.view != BOTH,
        "cold side missed": one_side.state != "out",
        "cold side put on both": one_side.state == "out" and one_side.view == BOTH,
        "trim not seen": not trimmed.mended,
        "trim ordered again": trimmed.is_firm,
    }


if __name__ == "__main__":
    for days in (1, 3, 7):
        for kind in ({}, {"order": "5-2"}, {"order": "5-2", "locked": True}, {"order": "9-2"}, {"order": "2-1"}):
            runs = [outcomes(seed, days=days, **kind) for seed in range(100)]
            print(days, kind, {name: sum(int(run[name]) for run in runs) for name in runs[0]}, flush=True)
