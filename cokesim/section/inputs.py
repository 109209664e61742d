"""What the tall oven needs beyond the scenario."""

from typing import Annotated, Self

from pydantic import model_validator

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Points, Settings, only
from cokesim.wording import say

Profile = tuple[tuple[float, float], ...]  # points of (% of the height from the floor, % of the mean); none is even
FLAMES: dict[str, Profile] = {
    "low": ((0, 104), (25, 104), (100, 94)),
    "even": (),
    "high": ((0, 94), (75, 104), (100, 104)),
}
_FLAME_OPTIONS = {"low": say("Low"), "even": say("Even"), "high": say("High"), "own": say("Own points")}
_SHARE_OF_HEIGHT = say("% of the height")
# The groups of the form.
_HEIGHT, _FLOOR_AND_TOP = say("Over the height"), say("Floor and top")
_LENGTH, _SHRINKAGE = say("Along the length"), say("Shrinkage of finished coke")


class Chamber(Settings):
    """How a chamber differs over its height and along its length."""

    # fmt: off
    flame: Annotated[str, Choice(
        say("Flame"), _FLAME_OPTIONS, group=_HEIGHT, help=say("How the heat is spread over the height."))] = "even"
    heating_points: Annotated[Profile, Points(
        say("Own heating points"), _SHARE_OF_HEIGHT, say("% of the mean heating"), 50, 150, group=_HEIGHT,
        acts=only("flame", "own"),
        help=say("From the floor, joined by straight lines."))] = ((0, 100), (50, 103), (100, 95))
    density_points: Annotated[Profile, Points(
        say("Density"), _SHARE_OF_HEIGHT, say("% of the mean density"), 70, 130, group=_HEIGHT,
        help=say("From the floor, joined by straight lines. Empty is even."))] = ((0.0, 102.0), (100.0, 98.0))
    slices: Annotated[int, Number(
        say("Slices"), "", 5, 121, whole=True, group=_HEIGHT,
        help=say("An odd number. Thinner toward floor and top."))] = 25
    floor_transfer_w_m2_k: Annotated[float, Number(
        say("Transfer at the floor"), "W/m²K", 0, 500, group=_FLOOR_AND_TOP,
        help=say("0 means no heat transfer."))] = 10.0
    floor_temperature_c: Annotated[float, Number(
        say("Floor temperature"), "°C", 20, 1400, group=_FLOOR_AND_TOP,
        acts=only("floor_transfer_w_m2_k", above=0))] = 900.0
    top_transfer_w_m2_k: Annotated[float, Number(
        say("Transfer at the top"), "W/m²K", 0, 500, group=_FLOOR_AND_TOP,
        help=say("0 means no heat transfer."))] = 25.0
    free_space_temperature_c: Annotated[float, Number(
        say("Free-space temperature"), "°C", 20, 1400, group=_FLOOR_AND_TOP,
        acts=only("top_transfer_w_m2_k", above=0))] = 820.0
    taper_mm: Annotated[float, Number(
        say("Coke side wider by"), "mm", 0, 100, group=_LENGTH, help=say("The taper of the whole chamber."))] = 50.0
    end_density_pct: Annotated[float, Number(say("Coke side denser by"), "%", -15, 15, group=_LENGTH)] = 0.0
    shrinkage_across_pct: Annotated[float, Number(say("In width"), "%", 0, 15, group=_SHRINKAGE)] = 3.0
    shrinkage_down_pct: Annotated[float, Number(say("In height"), "%", 0, 20, group=_SHRINKAGE)] = 6.0
    # fmt: on

    @model_validator(mode="after")
    def _has_a_middle_slice(self) -> Self:
        if self.slices % 2 == 0:
            raise InputError(
                say(
                    "{input} is {given}; allowed: an odd number, so that one lies at mid-height.",
                    input=self.named("slices"),
                    given=self.slices,
                )
            )
        return self

    def heating_profile(self) -> Profile:
        return self.heating_points if self.flame == "own" else FLAMES[self.flame]
