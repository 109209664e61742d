"""Starting points. Except for the first they are typical, made-up ovens, fired to give a well-coked push."""

from typing import Any, NamedTuple

from cokesim.scenario import Scenario


class Preset(NamedTuple):
    label: str
    scenario: Scenario


_EFFICIENT: dict[str, Any] = {"air_ratio": 1.2, "regenerator_effectiveness": 0.85}
_MODERN: dict[str, Any] = {**_EFFICIENT, "brick": "dense_silica", "wall_thickness_mm": 100, "moisture_pct": 9}

# fmt: off
PRESETS = {
    "reference": Preset("1981 reference", Scenario()),
    "modern": Preset("Modern 450 mm battery", Scenario(
        **_MODERN, bulk_density_kg_m3=780, chamber_length_m=16, chamber_height_m=6, gas_flow_mol_s=1.69)),
    "wide": Preset("Wide chamber", Scenario(
        **_MODERN, bulk_density_kg_m3=790, chamber_length_m=18, chamber_height_m=7.3, half_width_mm=305,
        cycle_time_h=25, gas_flow_mol_s=2.34)),
    "stamped": Preset("Stamped charge", Scenario(
        **_EFFICIENT, bulk_density_kg_m3=1050, volatile_matter_pct=29, moisture_pct=10.5, half_width_mm=240,
        cycle_time_h=25, gas_flow_mol_s=1.59)),
    "preheated": Preset("Preheated charge", Scenario(
        **_EFFICIENT, charge_temperature_c=200, moisture_pct=0, cycle_time_h=14, gas_flow_mol_s=1.51)),
    "blast_furnace_gas": Preset("Blast-furnace gas", Scenario(
        fuel="blast_furnace", air_ratio=1.15, regenerator_effectiveness=0.85, cycle_time_h=19, gas_flow_mol_s=7.15)),
}
# fmt: on
