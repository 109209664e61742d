"""What "as well coked as today" means, for every analysis that asks."""

from typing import NamedTuple

from cokesim.oven.result import Digest
from cokesim.scenario import Scenario

USUAL_SOAK = 1.0  # h. Plants leave the coke 45 to 90 minutes.
SPARE = 0.2  # K kept from a limit, so that rounding cannot break it


class Goal(NamedTuple):
    """How well the coke is to be done: to an axis temperature at the push, or else ready and soaked for a time."""

    axis_c: float | None = None
    soak_h: float = 0.0

    def axis_before_soak_c(self, s: Scenario) -> float:
        """What the axis must have reached `soak_h` before the push. It is never less than ready."""
        return max(self.axis_c or 0, s.push_temperature_c + SPARE)

    def __str__(self) -> str:
        if self.axis_c is None:
            return f"a soak of {self.soak_h:.1f} h"
        return f"an axis of {self.axis_c:.0f} °C at the push"


def as_well_coked(today: Digest, soak_h: float | None = None) -> Goal:
    """Today's axis temperature at the push, which is what plants hold, unless a soak is asked for.

    An oven that is pushed after a soaking time asks for that soak. A green oven has no temperature worth keeping, and
    gets the usual soak.
    """
    s = today.scenario
    if soak_h is not None:
        return Goal(soak_h=soak_h)
    if today.green:
        return Goal(soak_h=USUAL_SOAK)
    if s.acts("soaking_time_h") and s.soaking_time_h:
        return Goal(soak_h=s.soaking_time_h)
    return Goal(axis_c=today.figure("axis_temperature_c"))
