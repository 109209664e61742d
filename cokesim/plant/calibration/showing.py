"""How a calibration and a set-up show the plant's figures and the fitted factors."""

from collections.abc import Iterable
from typing import cast

from cokesim.inputs import Number
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.wording import Words, listing, say

# In a table, for the metric unit. A fit is not sure of any further digit.
DECIMALS = {
    "coking_time_h": 1,
    "fuel_heat_mj_kg": 2,
    "coke_kg_t": 0,
    "charge_conductivity_factor": 2,
    "wall_conductivity_factor": 2,
    "flue_reading_offset_k": 0,
    "regenerator_effectiveness": 3,
    "volatile_yield_factor": 3,
    "standing_loss_w_m2k": 2,
}


def figure_unit(name: str) -> str:
    return cast(Number, PlantFigures.inputs()[name]).unit


def named_together(labels: Iterable[str]) -> Words:
    """Labels as a list within a sentence.

    >>> named_together([say("Coking time"), say("Coke yield")])
    'coking time and coke yield'
    """
    return listing([say("{label:lower}", label=label) for label in labels], "and")
