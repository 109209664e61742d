"""A synthetic thermobalance curve, made by the model with seeded noise."""

import numpy as np

from cokesim.constants import ZERO_C
from cokesim.files.text import synthetic_file
from cokesim.sample.heating import at_rate
from cokesim.sample.programme import sample_of
from cokesim.scenario import Scenario


def example_thermobalance() -> str:
    course, t = at_rate(sample_of(Scenario(), 26.5), 10 / 60, 300, 1300), np.arange(30, 1001, 10)
    moisture = 0.015 * np.clip((110 - t) / 80, 0, 1)
    mass = 20 * (1 + moisture - 0.93 * np.interp(t + ZERO_C, course.temperature, course.released))
    mass += np.random.default_rng(2).normal(0, 0.008, len(t))
    return synthetic_file("a simulated thermobalance run", "temperature_c,mass_mg", zip(t, mass.round(3), strict=True))
