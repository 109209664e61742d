"""The tall oven's answer and charts."""

from itertools import count
from typing import Any

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.constants import ZERO_C
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.oven.fronts import centres
from cokesim.oven.plant_limits import flue_limits_at, in_words
from cokesim.oven.result import SETTLED_WITHIN, simulate
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.section.charts import COLOURS, _coking_charts, _field
from cokesim.section.inputs import Chamber
from cokesim.section.length import ENDS, balancing_difference, end_oven
from cokesim.section.periodic import OVERRUN, solve_section
from cokesim.wording import say

MOST_WORK = 12_000_000  # slices × cells × steps, which is about 400 MB of temperatures in all
MOST_UNKNOWNS = 2500  # slices × wall cells
USUAL_CYCLES = 24


def run_section(scenario: Scenario, *, progress: Progress = no_progress, **settings: Any) -> Report:
    """The oven over its height and length; see `cokesim section --help` for the settings."""
    scenario.need_periodic("The section")
    s = scenario.taking(settings, *SECTION.own_inputs)
    chamber = Chamber.of(settings)
    work, unknowns = chamber.slices * (s.wall_cells + s.charge_cells) * s.time_steps, chamber.slices * s.wall_cells
    most = MOST_WORK // 2 if s.shares_walls else MOST_WORK  # both halves are kept
    if work > most or unknowns > MOST_UNKNOWNS:
        raise InputError(
            f"The grid is too fine: slices × cells × time_steps is {work:,} and slices × wall_cells is {unknowns:,}; "
            f"allowed: {most:,} and {MOST_UNKNOWNS:,}."
        )
    middle = simulate(s)
    cycle_h = middle.figure("cycle_time_h")
    pusher, coke = (end_oven(middle, chamber, side) for side in ENDS.values())
    cycles, flats = count(1), dict(zip(COLOURS, (pusher, middle, coke), strict=True))
    sections = {
        name: solve_section(flat, chamber, lambda: progress(min(next(cycles) / USUAL_CYCLES, 0.97)))
        for name, flat in flats.items()
    }
    times = np.array([section.coking_hours for section in sections.values()])
    levels = centres(sections["Middle"].heights[0])
    at_push = np.array([section.temperatures[-1, :, s.wall_cells :].min(axis=1) for section in sections.values()])
    station, level = np.unravel_index(np.where(np.isnan(times), 1e4 - at_push, times).argmax(), times.shape)
    slowest, mid, place = times[station, level], times[1, chamber.slices // 2], list(sections)[station].lower()
    where = f"the {place}, {levels[level]:.2f} m above the floor"
    if np.isnan(slowest):
        verdict = f"Not ready even after {(1 + OVERRUN) * cycle_h:.0f} h: {where}."
    else:
        verdict = (
            f"Cokes last: {where}, after {slowest:.1f} h. That is {slowest - mid:.1f} h later than the middle at "
            "mid-height."
        )
    warnings = list(middle.warnings)
    if not slowest <= cycle_h:
        green = np.average(~(times <= cycle_h), axis=1, weights=sections["Middle"].heights[0]) @ [0.25, 0.5, 0.25]
        warnings.append(
            f"About {np.ceil(100 * green):.0f} % of the oven is not ready at the push; the coldest place is at "
            f"{at_push.min() - ZERO_C:.0f} °C. Lengthen the cycle, or move heat toward it."
        )
    if (drift := max(section.drift for section in sections.values())) > SETTLED_WITHIN:
        warnings.append(f"The section does not settle: cycles still differ by {drift:.1f} K.")
    if (difference := balancing_difference(middle, chamber)) is not None:
        verdict += f" Both ends finish together with the coke side {difference:.0f} K hotter."
        balanced = s.model_copy(update={"flue_difference_k": difference})
        limits = flue_limits_at(balanced, middle.figure("flue_temperature_mean_c"))
        if broken := [limit for limit in limits if limit.broken]:
            verdict += f" At these flues that would break {in_words(broken)}."
    return Report(
        verdict=verdict,
        summary={
            "slowest_coking_time_h": plain(slowest),
            "mid_height_coking_time_h": plain(mid),
            "delay_h": plain(slowest - mid),
            "slowest_place": place,
            "slowest_height_m": float(levels[level]),
            "mid_height_axis_temperature_c": float(
                sections["Middle"].temperatures[-1, chamber.slices // 2, -1] - ZERO_C
            ),
            "balancing_flue_difference_k": difference,
            "energy_balance_error": max(section.energy_error for section in sections.values()),
        },
        warnings=warnings,
        items=[_field(middle, sections["Middle"]), *_coking_charts(s, cycle_h, sections, (int(station), int(level)))],
        main="section-coking-map",
    )


SECTION = Analysis(
    "section",
    say("Over the height"),
    say("Which place cokes last, over the height and length of the oven?"),
    run_section,
    page="",
    settings=(Chamber,),
    own_inputs=("flue_difference_k",),
    button=say("Compute the section"),
    eager=True,
    folded=True,
    grids=lambda settings: max(settings["slices"] / 7.5, 1),
)
