"""How far the walls of a battery are past its flue limits, for the room's alarm and for the score."""

import math

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.plant_limits import flue_limits_at
from cokesim.plant.survey.measures import EVEN_WITHIN
from cokesim.scenario import Scenario

Span = tuple[float, float]


def allowed_flues_c(s: Scenario, first_c: float) -> Span:
    """The coolest and the hottest mean of both sides within the flue limits. Where a battery starts is allowed."""
    coolest, hottest = -math.inf, math.inf
    for limit in flue_limits_at(s, first_c):
        if limit.upper:
            hottest = first_c + max(limit.margin, 0)
        else:
            coolest = first_c - max(limit.margin, 0)
    return coolest, hottest


def past_limits_k(flues_c: Array, allowed: Span) -> tuple[Array, Array]:
    """K by which each wall is too cold, and too hot; 0 within the limits. Walls are the last dimension.

    The limits are for the battery's mean. One wall may lie as much further out as a survey calls even.
    """

    def past(excess: Array) -> Array:
        return np.maximum(np.maximum(excess.mean(axis=-1, keepdims=True), excess - EVEN_WITHIN), 0)

    return past(allowed[0] - flues_c), past(flues_c - allowed[1])
