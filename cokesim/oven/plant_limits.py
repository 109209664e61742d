"""The limits that a plant keeps to: of its wall and of its flues. All advice is checked against them here."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cokesim.scenario import Scenario

FLUE_ROUNDING = 0.5  # K. Set values are whole degrees, so a flue that is held at its limit may be this far past it.
WALL, UPPER_FLUE, LOWER_FLUE = "wall limit", "upper flue limit", "lower flue limit"


class Limit(NamedTuple):
    name: str
    limit_c: float
    reached_c: float  # by the hottest wall, or by the mean reading of the hotter or the colder side

    @property
    def upper(self) -> bool:
        return self.name != LOWER_FLUE

    @property
    def margin(self) -> float:
        """In K; negative past the limit."""
        return self.limit_c - self.reached_c if self.upper else self.reached_c - self.limit_c

    @property
    def broken(self) -> bool:
        return self.margin < (0 if self.name == WALL else -FLUE_ROUNDING)

    def __str__(self) -> str:
        return f"the {self.name} of {self.limit_c:.0f} °C"


def flue_limits_at(s: Scenario, flue_c: float) -> list[Limit]:
    """The flue limits that the scenario has, for flues with this mean of both sides."""
    (lowest, highest), (colder, hotter) = s.flue_limits(), sorted(s.sides(flue_c))
    found = []
    if highest is not None:
        found.append(Limit(UPPER_FLUE, highest, hotter))
    if lowest is not None:
        found.append(Limit(LOWER_FLUE, lowest, colder))
    return found


def limits_of(s: Scenario, summary: Mapping[str, Any]) -> list[Limit]:
    """Every limit that the scenario has, with how near this run comes to it."""
    wall = Limit(WALL, s.wall_limit_c, summary["wall_temperature_max_c"])
    return [wall, *flue_limits_at(s, summary["flue_temperature_mean_c"])]


def nearest_upper(limits: list[Limit]) -> Limit:
    """The limit that harder firing meets first."""
    return min((limit for limit in limits if limit.upper), key=lambda limit: limit.margin)


def coolest_flue_c(s: Scenario) -> float | None:
    """The mean of both sides at which the colder side is at its limit."""
    lowest, _ = s.flue_limits()
    return None if lowest is None else lowest + abs(s.flue_difference_k) / 2


def in_words(limits: list[Limit]) -> str:
    *others, last = map(str, limits)
    return f"{', '.join(others)} and {last}" if others else last
