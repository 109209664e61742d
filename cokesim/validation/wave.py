"""The pushing wave: how a wall's flue rises and falls through a cycle, against real surveys in wave.toml.

A flue cools after each charging beside it. Ovens are charged in a fixed order, so a survey of all walls sees that as a
wave along the battery. A `curve` here is one cycle of one flue: K from its mean, at even steps from its highest point.
"""

from dataclasses import dataclass

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.result import simulate
from cokesim.scenario import Scenario
from cokesim.validation.comparison import Check, Kind, published, stored
from cokesim.validation.plants import BATTERY_A, REAL_BATTERY_A
from cokesim.wording import say

SURVEYS = stored("wave")
GROUP_LABELS = {"four_batteries": say("four batteries"), "two_more": say("two more")}
# The measured curves, by their labels.
FOLDED: dict[str, list[float]] = {
    say("Batteries {first} and {second}", first=row["batteries"][0], second=row["batteries"][1]): row["readings"]
    for row in SURVEYS["folded"]
}
STEPS = 400  # of a model's curve; a multiple of the steps of the measured ones


@dataclass(frozen=True)
class Wave:
    """What one kind of wall gives for all that the surveys measured."""

    curve: Array
    amplitudes: list[Check]
    correlations_at_peak: dict[str, float]  # with each folded curve, the highest points laid on each other
    correlations_at_best: dict[str, float]  # the same at the shift in time that fits best


def flue_curve(s: Scenario) -> Array:
    """The curve of a wall in steady running."""
    cycle = simulate(s).cycle
    time = cycle.flue("time")
    flue = np.interp(np.arange(STEPS) / STEPS, time / time[-1], cycle.flue("flue"))
    return np.roll(flue - flue.mean(), -flue.argmax())


def amplitude(curve: Array, harmonics: list[int]) -> float:
    """The amplitude of these harmonics together: the root of the sum of their squared amplitudes."""
    each = 2 * np.abs(np.fft.rfft(curve)) / len(curve)
    return float(np.linalg.norm(each[harmonics]))


def correlations(curve: Array, measured: list[float]) -> list[float]:
    """Pearson's r with a coarser, measured curve, for each shift of `curve` by a step. The first is for no shift."""
    stride = len(curve) // len(measured)
    return [float(np.corrcoef(np.roll(curve, shift)[::stride], measured)[0, 1]) for shift in range(len(curve))]


def wave_of(s: Scenario) -> Wave:
    curve = flue_curve(s)
    amplitudes = []
    for row in SURVEYS["amplitudes"]:
        ours = amplitude(curve, row["harmonics"])
        for group, measured in row["measured"].items():
            label = say(
                "Amplitude at {cycles:g} cycles per wall, {group}",
                cycles=row["cycles_per_wall"],
                group=GROUP_LABELS[group],
            )
            amplitudes.append(Check(label, "K", Kind.BINDER_ESTIMATED, ours, **published(measured, "range")))
    by_shift = {name: correlations(curve, measured) for name, measured in FOLDED.items()}
    return Wave(
        curve,
        amplitudes,
        correlations_at_peak={name: values[0] for name, values in by_shift.items()},
        correlations_at_best={name: max(values) for name, values in by_shift.items()},
    )


def waves() -> tuple[Wave, Wave]:
    """Battery A with shared walls, pushed in the order 5-2, and with flues of its own."""
    return wave_of(REAL_BATTERY_A), wave_of(BATTERY_A)
