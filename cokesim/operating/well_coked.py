"""What "as well coked as today" means, for every analysis that asks."""

from typing import NamedTuple

from cokesim.oven.advice import AT_LIMIT
from cokesim.oven.result import Digest
from cokesim.scenario import Scenario
from cokesim.wording import Words, say

USUAL_SOAK = 1.0  # h. Plants leave the coke 45 to 90 minutes.
LONG_SOAK = 3.0  # h
SPARE = 0.2  # K kept from a limit, so that rounding cannot break it


class Goal(NamedTuple):
    """How well the coke is to be done: to an axis temperature at the push, or else ready and soaked for a time."""

    axis_c: float | None = None
    soak_h: float = 0.0

    def axis_before_soak_c(self, s: Scenario) -> float:
        """What the axis must have reached `soak_h` before the push. It is never less than ready."""
        return max(self.axis_c or 0, s.push_temperature_c + SPARE)

    @property
    def words(self) -> Words:
        """A sentence that states it."""
        if self.axis_c is None:
            return say("The aim is a soak of {hours:.1f h}.", hours=self.soak_h)
        return say("The aim is an axis of {axis:.0f °C} at the push.", axis=self.axis_c)


def soaks_long(today: Digest) -> bool:
    return today.scenario.push == "cycle_time" and today.figure("soaking_time_h") > LONG_SOAK


def is_held_hot(today: Digest) -> bool:
    """Whether the coke soaks for long because the flues are at their lower limit, and not by anyone's choice."""
    at_limit = any(not limit.upper and limit.margin < AT_LIMIT for limit in today.limits)
    return at_limit and soaks_long(today)


def is_overfired(today: Digest) -> bool:
    """Whether the coke soaks for long because the oven is fired past a limit."""
    return any(limit.upper for limit in today.broken_limits) and soaks_long(today)


def as_well_coked(today: Digest, soak_h: float | None = None) -> Goal:
    """Today's axis temperature at the push, which is what plants hold, unless a soak is asked for.

    An oven that is pushed after a soaking time asks for that soak. The temperature of a green oven is not worth
    keeping. Nor is that of one which is overfired, or hot only because its flues may go no lower. These get the usual
    soak.
    """
    s = today.scenario
    if soak_h is not None:
        return Goal(soak_h=soak_h)
    if today.green or is_held_hot(today) or is_overfired(today):
        return Goal(soak_h=USUAL_SOAK)
    if s.acts("soaking_time_h") and s.soaking_time_h:
        return Goal(soak_h=s.soaking_time_h)
    return Goal(axis_c=today.figure("axis_temperature_c"))
