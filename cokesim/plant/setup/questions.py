"""Questions about entries that are possible but unlikely. The ranges are rough, and never refuse an entry."""

import math

from cokesim.oven.result import Result
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.calibration.plausibility import USUAL_HEAT
from cokesim.wording import Words, say

TOP_CHARGED, STAMPED = (650, 870), (920, 1150)  # bulk densities, kg/m³ dry
YIELD_WITHIN = 40  # kg/t from the model's coke yield
TIME_WITHIN = 0.25  # the logarithm of the plant's coking time over the model's


def _about_density(density: float) -> Words:
    return say(
        "The tonnage and the chamber give a dry bulk density of {density:.0f kg/m³}. Top charging gives about "
        "{top_low:.0f (kg/m³)} to {top_high:.0f (kg/m³)}, and stamping {stamped_low:.0f (kg/m³)} to "
        "{stamped_high:.0f (kg/m³)}. Is the tonnage on the right basis, and for one oven? Is the height that of the "
        "whole chamber? If the charge is stamped, give its cake.",
        density=density,
        top_low=TOP_CHARGED[0],
        top_high=TOP_CHARGED[1],
        stamped_low=STAMPED[0],
        stamped_high=STAMPED[1],
    )


def _about_cake(density: float) -> Words:
    return say(
        "The tonnage and the cake give a dry bulk density of {density:.0f kg/m³}, where stamping gives about "
        "{low:.0f (kg/m³)} to {high:.0f (kg/m³)}. Is the tonnage on the right basis, and for one oven?",
        density=density,
        low=STAMPED[0],
        high=STAMPED[1],
    )


def _about_heat(heat: float) -> Words:
    return say(
        "The heat consumption makes {heat:.2f MJ/kg} of dry coal, where most batteries burn {low:.1f (MJ/kg)} to "
        "{high:.1f (MJ/kg)}. Is it on the right basis, and net?",
        heat=heat,
        low=USUAL_HEAT[0],
        high=USUAL_HEAT[1],
    )


def _about_yield(typical_kg_t: float) -> Words:
    return say(
        "This coal should give about {share:.0f %} coke. Is the yield dry coke per dry coal, breeze included, and the "
        "volatile matter on the right basis?",
        share=typical_kg_t / 10,
    )


def _about_time(hours: float, typical_hours: float) -> Words:
    return say(
        "At these flues a typical oven of this size cokes in {typical:.0f h}, not {given:.0f h}. Is the soak right, "
        "and are the flues those of this cycle?",
        typical=typical_hours,
        given=hours,
    )


def questions(plant: PlantFigures, unfitted: Result, stamped: bool) -> list[Words]:
    """One for each figure that is far from what is usual, or from the model with typical values (`unfitted`)."""
    s, asked = unfitted.scenario, []
    if stamped:
        if not STAMPED[0] <= s.bulk_density_kg_m3 <= STAMPED[1]:
            asked.append(_about_cake(s.bulk_density_kg_m3))
    elif not any(low <= s.bulk_density_kg_m3 <= high for low, high in (TOP_CHARGED, STAMPED)):
        asked.append(_about_density(s.bulk_density_kg_m3))
    if s.flue_difference_k < 0:
        asked.append(say("The pusher side is hotter than the coke side. Are they swapped?"))
    if plant.fuel_heat_mj_kg and not USUAL_HEAT[0] <= plant.fuel_heat_mj_kg <= USUAL_HEAT[1]:
        asked.append(_about_heat(plant.fuel_heat_mj_kg))
    typical_coke = unfitted.figure("coke_kg_t")
    if plant.coke_kg_t and abs(plant.coke_kg_t - typical_coke) > YIELD_WITHIN:
        asked.append(_about_yield(typical_coke))
    typical_hours = unfitted.figure("cycle_time_h") - s.soaking_time_h
    if plant.coking_time_h and abs(math.log(plant.coking_time_h / typical_hours)) > TIME_WITHIN:
        asked.append(_about_time(plant.coking_time_h, typical_hours))
    return asked
