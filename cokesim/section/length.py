"""Along the chamber: the narrow pusher side and the wide coke side."""

from cokesim.errors import InputError
from cokesim.oven.modes import as_operated
from cokesim.oven.result import Result, simulate
from cokesim.oven.targets import solve_rising
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber

ENDS = {"Pusher side": -1, "Coke side": 1}


def _end(middle: Result, chamber: Chamber, side: int) -> Scenario:
    s = as_operated(middle)
    half_width = s.half_width_mm + side * chamber.taper_mm / 4
    density = s.bulk_density_kg_m3 * (1 + side * chamber.end_density_pct / 200)
    try:
        return s.replace(half_width_mm=half_width, bulk_density_kg_m3=density)
    except InputError as error:
        raise InputError(
            f"At one end of the chamber: {error} Lower the taper (taper_mm) or the ends' density (end_density_pct)."
        ) from None


def end_oven(middle: Result, chamber: Chamber, side: int) -> Result:
    """An end, with its flues half the scenario's difference from those of the middle."""
    flue = middle.figure("flue_temperature_mean_c") + side * middle.scenario.flue_difference_k / 2
    # Unchecked, since an oven that is run far too hot or cold has a flue beyond the limits of that input.
    return simulate(
        _end(middle, chamber, side).model_copy(update={"heating": "flue_temperature", "flue_temperature_c": flue})
    )


def balancing_difference(middle: Result, chamber: Chamber) -> float | None:
    """By how many kelvin the coke side's flues must be hotter for both ends to be ready with the middle."""
    ready_at, ready = middle.summary["coking_time_h"], middle.scenario.push_temperature_c
    if ready_at is None:
        return None
    ends = [
        solve_rising(_end(middle, chamber, side), "gas_flow_mol_s", lambda r: r.axis_at(ready_at) - ready)
        for side in ENDS.values()
    ]
    flues = [simulate(end).figure("flue_temperature_mean_c") for end in ends if end]
    return flues[1] - flues[0] if len(flues) == len(ENDS) else None
