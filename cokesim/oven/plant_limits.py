"""The limits that a plant keeps to: of its wall and of its flues. All advice is checked against them here."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cokesim.scenario import Scenario
from cokesim.wording import Words, listing, say

FLUE_ROUNDING = 0.5  # K. Set values are whole degrees, so a flue that is held at its limit may be this far past it.
# The limits' names in summaries, which programs read.
WALL, UPPER_FLUE, LOWER_FLUE = "wall limit", "upper flue limit", "lower flue limit"
LIMIT_LABELS = {WALL: say("wall limit"), UPPER_FLUE: say("upper flue limit"), LOWER_FLUE: say("lower flue limit")}


class Limit(NamedTuple):
    """One limit, and the temperature that a run reaches where the limit applies."""

    name: str  # WALL, UPPER_FLUE or LOWER_FLUE
    limit_c: float
    reached_c: float  # by the hottest wall, or by the mean reading of the hotter or the colder side

    @property
    def upper(self) -> bool:
        return self.name != LOWER_FLUE

    @property
    def margin(self) -> float:
        """The distance to the limit in K, which is negative past the limit."""
        return self.limit_c - self.reached_c if self.upper else self.reached_c - self.limit_c

    @property
    def broken(self) -> bool:
        tolerance = 0 if self.name == WALL else FLUE_ROUNDING
        return self.margin < -tolerance

    @property
    def label(self) -> Words:
        """As in "wall limit"."""
        return LIMIT_LABELS[self.name]

    @property
    def words(self) -> Words:
        """As in "the wall limit of 1450 °C". Put it after a colon, where no language inflects it."""
        if self.name == WALL:
            return say("the wall limit of {temperature:.0f °C}", temperature=self.limit_c)
        if self.name == UPPER_FLUE:
            return say("the upper flue limit of {temperature:.0f °C}", temperature=self.limit_c)
        return say("the lower flue limit of {temperature:.0f °C}", temperature=self.limit_c)


def flue_limits_at(s: Scenario, flue_c: float) -> list[Limit]:
    """The scenario's flue limits, for flues whose two sides have the mean reading `flue_c`."""
    lowest, highest = s.flue_limits()
    colder, hotter = sorted(s.sides(flue_c))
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
    """The lowest mean flue reading that keeps the colder side within its limit; None without such a limit."""
    lowest, _ = s.flue_limits()
    return None if lowest is None else lowest + abs(s.flue_difference_k) / 2


def in_words(limits: list[Limit]) -> Words:
    """The limits as a sentence lists them: "the wall limit of 1450 °C and the upper flue limit of 1420 °C"."""
    return listing([limit.words for limit in limits], "and")


def would_break(limits: list[Limit]) -> Words:
    """The sentence that follows a setting which is past these limits."""
    return say("Limits it would break: {limits}.", limits=in_words(limits))
