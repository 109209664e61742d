"""A synthetic example of each kind of file. Those that need the model are made by it, with seeded noise."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from cokesim.constants import ZERO_C
from cokesim.oven.result import simulate
from cokesim.plant.logs import Probe, modelled
from cokesim.sample.heating import at_rate
from cokesim.sample.programme import sample_of
from cokesim.scenario import Scenario

# The "plant" behind the example log: the reference oven with these factors.
TRUE_FACTORS = {
    "charge_conductivity_factor": 0.85,
    "wall_conductivity_factor": 1.1,
    "flue_reading_offset_k": -30,
    "regenerator_effectiveness": 0.67,
}


def _file(title: str, header: str, rows: Iterable[Sequence[object]]) -> str:
    return "\n".join([f"Synthetic example: {title}", header, *(",".join(map(str, row)) for row in rows), ""])


def blend() -> str:
    rows = [
        ("Low-volatile", 25, 8.5, 8.9, 19.5, 35.2),
        ("Prime coking", 50, 9.5, 7.8, 25.0, 34.9),
        ("High-volatile", 25, 10.5, 6.9, 33.5, 33.9),
    ]
    return _file(
        "a blend of made-up coals",
        "name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct,heating_value_net_daf_mj_kg",
        rows,
    )


def log() -> str:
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
    return _file(
        "thermocouples in a simulated oven", "clock,axis_c,depth_110mm_c,wall_c,flue_c", zip(*columns, strict=True)
    )


def thermobalance() -> str:
    course, t = at_rate(sample_of(Scenario(), 26.5), 10 / 60, 300, 1300), np.arange(30, 1001, 10)
    moisture = 0.015 * np.clip((110 - t) / 80, 0, 1)
    mass = 20 * (1 + moisture - 0.93 * np.interp(t + ZERO_C, course.temperature, course.released))
    mass += np.random.default_rng(2).normal(0, 0.008, len(t))
    return _file("a simulated thermobalance run", "temperature_c,mass_mg", zip(t, mass.round(3), strict=True))


def waste_gas() -> str:
    fuel, noise, rows = Scenario(air_ratio=1.25).fuel_gas(), np.random.default_rng(3), []
    dry = {name: moles for name, moles in fuel.waste_gas.items() if name != "H2O"}
    co2, o2 = (100 * dry[name] / sum(dry.values()) for name in ("CO2", "O2"))
    for flow, leak in ((820, 0.10), (815, 0.12), (790, 0.18), (800, 0.22), (830, 0.15), (825, 0.11)):
        flows = np.array([flow, flow * sum(fuel.air.values())]) * noise.normal(1, 0.02, 2)
        analyses = np.array([co2, o2, co2 / (1 + leak), (o2 + 21 * leak) / (1 + leak)]) + noise.normal(0, 0.2, 4)
        rows.append([4, *flows.round(), *analyses.round(1)])
    header = "hours,fuel_kmol_h,air_kmol_h,co2_before_pct,o2_before_pct,co2_after_pct,o2_after_pct"
    return _file("a day of a battery on coke-oven gas", header, rows)


def cases() -> str:
    return _file(
        "cases to run", "moisture_pct,bulk_density_kg_m3,cycle_time_h", [(8, 820, 17), (10, 850, 18), (12, 880, 19.5)]
    )


EXAMPLES: dict[str, Callable[[], str]] = {
    "blend": blend,
    "log": log,
    "thermobalance": thermobalance,
    "waste-gas": waste_gas,
    "cases": cases,
}
