"""The rows of a heating chart, for the chart of a battery and for the one in the control room."""

from typing import Any

from cokesim.operating.frontier import Frontier
from cokesim.oven.plant_limits import LOWER_FLUE, UPPER_FLUE, WALL
from cokesim.oven.result import Digest
from cokesim.wording import Flagged, listing, say

ChartRow = dict[str, Any]
PAST_LIMIT = {WALL: say("Wall too hot"), UPPER_FLUE: say("Flues too hot"), LOWER_FLUE: say("Flues too cold")}
HELD = say("Lowest flues")


def chart_row(frontier: Frontier, hours: float, hold: bool = True) -> ChartRow | None:
    """How to fire for this cycle; None if no firing would do. Without `hold`, the flues may fall below their limit."""
    unheld = frontier.unheld(hours)
    found = frontier.at(hours) if hold else unheld
    if found is None or unheld is None:
        return None
    s, flue, heat = found.scenario, found.figure("flue_temperature_mean_c"), found.figure("fuel_heat_mj_kg")
    pusher_side, coke_side = s.sides(flue)
    broken = [limit.name for limit in found.broken_limits]
    return {
        "cycle_time_h": hours,
        "flue_pusher_side_c": pusher_side,
        "flue_coke_side_c": coke_side,
        "flue_temperature_c": flue,
        "gas_m3_h": found.figure("fuel_m3_h"),
        "fuel_heat_mj_kg": heat,
        "heat_kj_kg_wet": 10 * heat * (100 - s.moisture_pct),
        "coke_t_day": s.ovens * found.figure("coke_t_day"),
        "axis_temperature_c": found.figure("axis_temperature_c"),
        "soaking_time_h": found.summary["soaking_time_h"],
        "wall_temperature_max_c": found.figure("wall_temperature_max_c"),
        "within_wall_limit": WALL not in broken,
        "within_flue_limits": UPPER_FLUE not in broken and LOWER_FLUE not in broken,
        "broken_limits": broken,
        "held_at_lower_limit": found is not unheld,
        "extra_heat_mj_kg": heat - unheld.figure("fuel_heat_mj_kg"),
    }


def faults(run: Digest) -> str:
    """For a table's note: the limits that a run breaks, and whether it is green."""
    found = [PAST_LIMIT[limit.name] for limit in run.broken_limits]
    if run.green:
        found.append(say("Green push"))
    return Flagged(listing(found, ";")) if found else ""


def row_note(row: ChartRow) -> str:
    """The limits that the row breaks, or that its flues are held at their lower limit."""
    if row["broken_limits"]:
        return Flagged(listing([PAST_LIMIT[name] for name in row["broken_limits"]], ";"))
    return HELD if row["held_at_lower_limit"] else ""
