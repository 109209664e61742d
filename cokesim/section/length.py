"""Along the chamber: the narrow pusher side and the wide coke side."""

from typing import NamedTuple

from cokesim.errors import InputError
from cokesim.oven.modes import as_operated
from cokesim.oven.result import Result, simulate
from cokesim.oven.targets import solve_rising
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.wording import InputName, Words, say

PUSHER_END, COKE_END = -1, 1  # an end's `side`: the sign of its differences from the middle


class Station(NamedTuple):
    """A place along the chamber at which a section is computed."""

    key: str  # in the summary
    label: Words
    colour: str


STATIONS = (
    Station("pusher side", say("Pusher side"), "axis"),
    Station("middle", say("Middle"), "charge"),
    Station("coke side", say("Coke side"), "flue"),
)
MIDDLE = 1  # its index


def _end(middle: Result, chamber: Chamber, side: int) -> Scenario:
    """The middle's scenario, with one end's width and density."""
    s = as_operated(middle)
    half_width = s.half_width_mm + side * chamber.taper_mm / 4  # half of the taper, on half of the width
    density = s.bulk_density_kg_m3 * (1 + side * chamber.end_density_pct / 200)
    try:
        return s.replace(half_width_mm=half_width, bulk_density_kg_m3=density)
    except InputError as error:
        raise InputError(
            say(
                "At one end of the chamber: {fault} Reduce one of these: {taper}, {density}.",
                fault=error.message,
                taper=InputName(say("taper"), "taper_mm"),
                density=InputName(say("density difference of the ends"), "end_density_pct"),
            )
        ) from None


def end_oven(middle: Result, chamber: Chamber, side: int) -> Result:
    """One end as an oven of its own. Its flues differ from the middle's by half of the scenario's flue difference."""
    flue = middle.figure("flue_temperature_mean_c") + side * middle.scenario.flue_difference_k / 2
    end = _end(middle, chamber, side)
    # model_copy skips the checks, since an oven that is far too hot or cold has a flue beyond that input's limits.
    return simulate(end.model_copy(update={"heating": "flue_temperature", "flue_temperature_c": flue}))


def balancing_difference(middle: Result, chamber: Chamber) -> float | None:
    """By how many kelvin the coke side's flues must be hotter for both ends to be ready with the middle.

    None if the middle is never ready, or if no gas flow makes an end keep up with it.
    """
    coking_time = middle.summary["coking_time_h"]
    if coking_time is None:
        return None

    # scipy's brentq keeps its function alive, so the function must not hold `middle` and its history.
    ready_c = middle.scenario.push_temperature_c

    def excess_when_due(end: Result) -> float:
        return end.axis_at(coking_time) - ready_c

    pusher, coke = (
        solve_rising(_end(middle, chamber, side), "gas_flow_mol_s", excess_when_due) for side in (PUSHER_END, COKE_END)
    )
    if pusher is None or coke is None:
        return None
    return simulate(coke).figure("flue_temperature_mean_c") - simulate(pusher).figure("flue_temperature_mean_c")
