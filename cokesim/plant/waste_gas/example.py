"""Synthetic periods, made by the model with seeded noise."""

import numpy as np

from cokesim.files.text import synthetic_file
from cokesim.scenario import Scenario


def example_waste_gas() -> str:
    fuel, noise, rows = Scenario(air_ratio=1.25).fuel_gas(), np.random.default_rng(3), []
    dry = {name: moles for name, moles in fuel.waste_gas.items() if name != "H2O"}
    co2, o2 = (100 * dry[name] / sum(dry.values()) for name in ("CO2", "O2"))
    for flow, leak in ((820, 0.10), (815, 0.12), (790, 0.18), (800, 0.22), (830, 0.15), (825, 0.11)):
        flows = np.array([flow, flow * sum(fuel.air.values())]) * noise.normal(1, 0.02, 2)
        analyses = np.array([co2, o2, co2 / (1 + leak), (o2 + 21 * leak) / (1 + leak)]) + noise.normal(0, 0.2, 4)
        rows.append([4, *flows.round(), *analyses.round(1)])
    header = "hours,fuel_kmol_h,air_kmol_h,co2_before_pct,o2_before_pct,co2_after_pct,o2_after_pct"
    return synthetic_file("a day of a battery on coke-oven gas", header, rows)
