"""A synthetic example of each kind of file. Those that need the model are made by it, with seeded noise."""

from collections.abc import Callable

from cokesim.plant.blend.example import example_blend
from cokesim.plant.logs.example import example_log
from cokesim.plant.waste_gas.example import example_waste_gas
from cokesim.sample.example import example_thermobalance
from cokesim.studies.case_table import example_cases

EXAMPLES: dict[str, Callable[[], str]] = {
    "blend": example_blend,
    "log": example_log,
    "thermobalance": example_thermobalance,
    "waste-gas": example_waste_gas,
    "cases": example_cases,
}
