"""How fast a battery's flues may change."""

from typing import Annotated

from cokesim.inputs import Choice, Number, Settings
from cokesim.wording import say


class Pace(Settings):
    # fmt: off
    warming_k_day: Annotated[float, Number(
        say("Flues rise by at most"), "K/day", 5, 200, help=say("A rule of thumb: enter your plant's."))] = 30.0
    cooling_k_day: Annotated[float, Number(say("Flues fall by at most"), "K/day", 5, 200)] = 50.0
    way: Annotated[str, Choice(
        say("Plan"), {"there": say("From today to the change"), "back": say("Back to today")})] = "there"
    # fmt: on
