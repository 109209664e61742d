"""Starting points. Except for the first they are typical, made-up ovens, fired to give a well-coked push."""

from typing import Any, NamedTuple

from cokesim.properties.fuels import TYPICAL_EFFECTIVENESS
from cokesim.scenario import PLANT, Scenario
from cokesim.wording import say


class Preset(NamedTuple):
    label: str
    scenario: Scenario


_PLANT: dict[str, Any] = {
    **PLANT,
    "heating": "flue_temperature",
    "air_ratio": 1.2,
    "wall_thickness_mm": 100,
    "brick": "dense_silica",
    "bulk_density_kg_m3": 750,
    "moisture_pct": 9,
    "ash_pct": 9,
}


def _plant(label: str, **own: Any) -> Preset:
    """A preset of a real battery, with the regenerator that is typical of its fuel."""
    effectiveness = TYPICAL_EFFECTIVENESS[own.get("fuel", "coke_oven")]
    return Preset(label, Scenario(**_PLANT | own, regenerator_effectiveness=effectiveness))


# fmt: off
PRESETS = {
    "reference": Preset(say("1981 reference"), Scenario()),
    "modern": _plant(
        say("Modern {width:.0f mm} battery", width=450), brick="silica", chamber_length_m=16, chamber_height_m=6,
        flue_temperature_c=1280, cycle_time_h=20),
    "wide": _plant(
        say("Wide chamber"), bulk_density_kg_m3=790, chamber_length_m=18, chamber_height_m=7.3, half_width_mm=305,
        flue_temperature_c=1305, cycle_time_h=25),
    "stamped": _plant(
        say("Stamped charge"), bulk_density_kg_m3=1000, volatile_matter_pct=29, moisture_pct=10.5,
        half_width_mm=240, flue_temperature_c=1285, cycle_time_h=25),
    "preheated": _plant(
        say("Preheated charge"), bulk_density_kg_m3=820, charge_temperature_c=200, moisture_pct=0,
        flue_temperature_c=1295, cycle_time_h=14),
    "blast_furnace_gas": _plant(
        say("Blast-furnace gas"), fuel="blast_furnace", air_ratio=1.15, flue_temperature_c=1280, cycle_time_h=19),
}
# fmt: on
