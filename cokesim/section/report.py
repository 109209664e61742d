"""The tall oven's answer: which place cokes last, and what flue difference would even out the ends."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Literal

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import Array, plain
from cokesim.base.constants import ZERO_C
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.inputs import public
from cokesim.oven.fronts import centres
from cokesim.oven.plant_limits import flue_limits_at, would_break
from cokesim.oven.result import SETTLED_WITHIN, Result, simulate
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.section.charts import coking_map, coking_profiles, field_chart
from cokesim.section.inputs import Chamber
from cokesim.section.length import COKE_END, MIDDLE, PUSHER_END, STATIONS, Station, balancing_difference, end_oven
from cokesim.section.periodic import OVERRUN, Section, solve_section
from cokesim.wording import Words, listing, say

MOST_WORK = 12_000_000  # slices × cells × steps, which is about 400 MB of temperatures in all
MOST_UNKNOWNS = 2500  # slices × wall cells
USUAL_CYCLES = 24  # that are run for the three sections together
SHARES_OF_LENGTH = (0.25, 0.5, 0.25)  # for which each station stands


def _check_grid(s: Scenario, chamber: Chamber) -> None:
    work = chamber.slices * (s.wall_cells + s.charge_cells) * s.time_steps
    unknowns = chamber.slices * s.wall_cells
    most_work = MOST_WORK // 2 if s.shares_walls else MOST_WORK  # both halves are kept
    if work > most_work or unknowns > MOST_UNKNOWNS:
        raise InputError(
            say(
                "The grid is too fine: slices × cells × time_steps is {work:,} and slices × wall_cells is "
                "{unknowns:,}; allowed: {most_work:,} and {most_unknowns:,}.",
                work=work,
                unknowns=unknowns,
                most_work=most_work,
                most_unknowns=MOST_UNKNOWNS,
            )
        )


def _sections(middle: Result, chamber: Chamber, progress: Progress) -> list[Section]:
    """One for each of STATIONS."""
    cycles = count(1)

    def on_cycle() -> None:
        progress(min(next(cycles) / USUAL_CYCLES, 0.97))

    ovens = end_oven(middle, chamber, PUSHER_END), middle, end_oven(middle, chamber, COKE_END)
    return [solve_section(oven, chamber, on_cycle) for oven in ovens]


def _last_to_coke(times: Array, coldest_at_push: Array) -> tuple[int, int]:
    """Its station and its slice. Of places that are never ready, it is the one that is coldest at the push."""
    never_ready = np.isnan(times)
    lateness = np.where(never_ready, -coldest_at_push, -np.inf) if never_ready.any() else times
    station, level = np.unravel_index(lateness.argmax(), times.shape)
    return int(station), int(level)


def _about_last(station: Station, height: float, hours: float, delay: float, cycle_h: float) -> Words:
    if np.isnan(hours):
        return say(
            "Not ready even after {time:.0f h}: {station:lower}, {height:.2f m} above the floor.",
            time=(1 + OVERRUN) * cycle_h,
            station=station.label,
            height=height,
        )
    return say(
        "Cokes last: {station:lower}, {height:.2f m} above the floor, after {time:.1f h}. That is "
        "{delay:.1f h} later than the middle at mid-height.",
        station=station.label,
        height=height,
        time=hours,
        delay=delay,
    )


def _about_balance(middle: Result, difference: float) -> list[Words]:
    """The flue difference that evens out the ends, and any limit that it would break."""
    sentences = [say("Both ends finish together with the coke side {difference:.0f K} hotter.", difference=difference)]
    balanced = middle.scenario.model_copy(update={"flue_difference_k": difference})
    limits = flue_limits_at(balanced, middle.figure("flue_temperature_mean_c"))
    if broken := [limit for limit in limits if limit.broken]:
        sentences.append(would_break(broken))
    return sentences


def _about_green(green: Array, slice_heights: Array, coldest_k: float) -> Words:
    """`green` tells, by station and slice, which places are not ready at the push."""
    share = np.average(green, axis=1, weights=slice_heights) @ SHARES_OF_LENGTH
    return say(
        "About {share:.0f %} of the oven is not ready at the push; the coldest place is at {coldest:.0f °C}. Lengthen "
        "the cycle, or move heat toward it.",
        share=np.ceil(100 * share),
        coldest=coldest_k - ZERO_C,
    )


def _section_report(s: Scenario, chamber: Chamber, progress: Progress) -> Report:
    middle = simulate(s)
    cycle_h = middle.figure("cycle_time_h")
    sections = _sections(middle, chamber, progress)
    slice_heights = sections[MIDDLE].heights[0]
    levels = centres(slice_heights)
    # These two are by station and slice.
    times = np.array([section.coking_hours for section in sections])
    coldest_at_push = np.array([section.temperatures[-1, :, s.wall_cells :].min(axis=1) for section in sections])

    last_station, last_slice = _last_to_coke(times, coldest_at_push)
    mid_height = chamber.slices // 2
    slowest = times[last_station, last_slice]
    delay = slowest - times[MIDDLE, mid_height]
    sentences = [_about_last(STATIONS[last_station], levels[last_slice], slowest, delay, cycle_h)]
    difference = balancing_difference(middle, chamber)
    if difference is not None:
        sentences += _about_balance(middle, difference)

    warnings = list(middle.notes)
    green = np.isnan(times) | (times > cycle_h)
    if green.any():
        warnings.append(_about_green(green, slice_heights, coldest_at_push.min()))
    drift = max(section.drift for section in sections)
    if drift > SETTLED_WITHIN:
        warnings.append(say("The section does not settle: cycles still differ by {drift:.1f K}.", drift=drift))

    return Report(
        verdict=listing(sentences, " "),
        summary={
            "slowest_coking_time_h": plain(slowest),
            "mid_height_coking_time_h": plain(times[MIDDLE, mid_height]),
            "delay_h": plain(delay),
            "slowest_place": STATIONS[last_station].key,
            "slowest_height_m": float(levels[last_slice]),
            "mid_height_axis_temperature_c": float(sections[MIDDLE].temperatures[-1, mid_height, -1] - ZERO_C),
            "balancing_flue_difference_k": difference,
            "energy_balance_error": max(section.energy_error for section in sections),
        },
        warnings=warnings,
        items=[
            field_chart(middle, sections[MIDDLE]),
            coking_profiles(times, levels, cycle_h),
            coking_map(s, times, levels, last_station, last_slice),
        ],
        main="section-coking-map",
    )


@public
def run_section(
    scenario: Scenario,
    *,
    flue_difference_k: float | None = None,
    flame: Literal["low", "even", "high", "own"] = "even",
    heating_points: Sequence[tuple[float, float]] | Mapping[float, float] | str = ((0, 100), (50, 103), (100, 95)),
    density_points: Sequence[tuple[float, float]] | Mapping[float, float] | str = ((0, 102), (100, 98)),
    slices: int = 25,
    floor_transfer_w_m2_k: float = 10.0,
    floor_temperature_c: float = 900.0,
    top_transfer_w_m2_k: float = 25.0,
    free_space_temperature_c: float = 820.0,
    taper_mm: float = 50.0,
    end_density_pct: float = 0.0,
    shrinkage_across_pct: float = 3.0,
    shrinkage_down_pct: float = 6.0,
    progress: Progress = no_progress,
) -> Report:
    """The coking time over the height and length of an oven, and the place that cokes last.

    Args:
        scenario: The oven at mid-length, with its mean width, density and heating.
        flue_difference_k: By how much the coke side's flues are hotter, K. By default, the scenario's.
        flame: How the heat is spread over the height. "own" takes `heating_points`.
        heating_points, density_points: Pairs of a height, in % from the floor, and the heating or the density there,
            in % of its mean. They are joined by straight lines; no points mean an even spread.
        slices: Over the height. An odd number, so that one lies at mid-height.
        floor_transfer_w_m2_k, top_transfer_w_m2_k: Heat transfer at the floor and the top, W/m²K. 0 insulates.
        floor_temperature_c, free_space_temperature_c: Of the floor, and of the space above the charge, °C.
        taper_mm: By how much the chamber is wider at the coke side than at the pusher side, mm.
        end_density_pct: By how much the charge is denser there, %.
        shrinkage_across_pct, shrinkage_down_pct: Of finished coke, %.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A Report. Its `summary` holds `slowest_coking_time_h`, `slowest_place` and `slowest_height_m`; `delay_h`, by
        which that is later than `mid_height_coking_time_h`; and `balancing_flue_difference_k`, with which both ends
        finish together. A time that is never reached is None.
    """
    chamber = Chamber.among(locals())
    scenario.need_periodic()
    s = scenario.overridden(flue_difference_k=flue_difference_k)
    _check_grid(s, chamber)
    return _section_report(s, chamber, progress)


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
