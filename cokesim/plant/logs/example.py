"""A synthetic log, made by the model with seeded noise."""

import numpy as np

from cokesim.files.text import synthetic_file
from cokesim.oven.result import simulate
from cokesim.plant.logs.probes import Probe, modelled
from cokesim.scenario import Scenario

# The "plant" behind the example log: the reference oven with these factors.
TRUE_FACTORS = {
    "charge_conductivity_factor": 0.85,
    "wall_conductivity_factor": 1.1,
    "flue_reading_offset_k": -30,
    "regenerator_effectiveness": 0.67,
}


def example_log() -> str:
    result, noise = simulate(Scenario.of(TRUE_FACTORS)), np.random.default_rng(1)
    minutes = np.arange(0, 18 * 60 + 1, 15)
    columns = [[f"{(22 + minute // 60) % 24:02d}:{minute % 60:02d}" for minute in minutes]]
    for place in ("axis", "depth", "wall", "flue"):
        curve = modelled(result, Probe("", place, 110, np.empty(0), np.empty(0)))
        columns.append(
            [
                f"{value:.0f}"
                for value in np.interp(minutes / 60, result.curves["time_h"], curve) + noise.normal(0, 8, len(minutes))
            ]
        )
    return synthetic_file(
        "thermocouples in a simulated oven", "clock,axis_c,depth_110mm_c,wall_c,flue_c", zip(*columns, strict=True)
    )
