"""A battery in a plant's own terms, and the model's inputs that follow from them."""

from dataclasses import replace
from typing import Annotated, Any, Self, cast

from pydantic import model_validator

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings
from cokesim.oven.periodic import limits
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.properties.fuels import FUELS, named_fuel, typical_effectiveness
from cokesim.scenario import PLANT, REFERENCE, Scenario
from cokesim.wording import say

BATTERY, CHAMBER, COAL, HEATING, RESULTS = "Battery", "Chamber", "Charge", "Heating", "Results, if known"
LIMITS = "Your flue limits, if you have them"
# What is taken where nothing is given, and how a report says so.
ASSUMED = {
    "wall_thickness_mm": (100.0, "a 100 mm wall"),
    "moisture_pct": (10.0, "10 % moisture"),
    "ash_pct": (9.0, "9 % ash"),
    "volatile_daf_pct": (25.0, "25 % volatile matter (daf)"),
}
TYPICAL = {**PLANT, "air_ratio": 1.2}
HEATS = ("heat_kj_kg_wet", "heat_kj_kg_dry", "heat_kj_kg_coke")
_FUELS = {name: label for name, label in cast(Choice, Scenario.inputs()["fuel"]).options.items() if name in FUELS}


def _as_in_scenario(name: str, group: str) -> Any:
    declared = Scenario.inputs()[name]
    return replace(declared, group=group, help=declared.help if group == LIMITS else "")


def _optional(label: str, unit: str, low: float, high: float, group: str, help: str = "") -> Number:
    return Number(label, unit, low, high, optional=True, group=group, help=help)


def _derived(name: str, value: float, source: str) -> float:
    """Checked here, so that the message can say what it follows from."""
    declared = cast(Number, Scenario.inputs()[name])
    if not declared.low <= value <= declared.high:
        raise InputError(
            f"{source} gives {value:.4g} {declared.unit} for “{declared.label}”; allowed: {declared.allowed()}. "
            "Check those entries and their units."
        )
    return round(value, 2)


class Setup(Settings):
    LASTING = True

    # fmt: off
    name: Annotated[str, _as_in_scenario("name", BATTERY)] = "My battery"
    ovens: Annotated[int, _as_in_scenario("ovens", BATTERY)] = 55
    wall_thickness_mm: Annotated[float | None, _optional("Wall thickness", "mm", 30, 250, BATTERY)] = None
    brick: Annotated[str, _as_in_scenario("brick", BATTERY)] = "silica"
    fuel: Annotated[str, Choice(say("Fuel"), _FUELS, group=BATTERY)] = "coke_oven"
    pushing_order: Annotated[str, _as_in_scenario("pushing_order", BATTERY)] = "5-2"

    chamber_length_m: Annotated[float, Number(say("Length"), "m", 0.3, 25, group=CHAMBER)]
    chamber_height_m: Annotated[float, Number(say("Height"), "m", 0.3, 10, group=CHAMBER)]
    chamber_width_mm: Annotated[float, Number(
        say("Mean width"), "mm", 150, 800, group=CHAMBER, help=say("For a stamped charge, give the cake's width and length."))]
    free_space_m: Annotated[float, Number(say("Free space"), "m", 0, 1.5, group=CHAMBER, help=say("Above the charge."))] = 0.3

    charge_wet_t: Annotated[float, Number(say("Coal in an oven"), "t wet", 0.005, 200, group=COAL)]
    moisture_pct: Annotated[float | None, _optional("Moisture", "% wet", 0, 20, COAL)] = None
    ash_pct: Annotated[float | None, _optional("Ash", "% dry", 0, 30, COAL)] = None
    volatile_dry_pct: Annotated[float | None, _optional("Volatile matter", "% dry", 10, 38, COAL)] = None
    volatile_daf_pct: Annotated[float | None, _optional("Or dry and ash-free", "% daf", 15, 38, COAL)] = None

    flue_pusher_side_c: Annotated[float | None, _optional("Flues, pusher side", "°C", 850, 1550, HEATING)] = None
    flue_coke_side_c: Annotated[float | None, _optional(
        "Flues, coke side", "°C", 850, 1550, HEATING, "Mean readings. At least one side is needed.")] = None
    cycle_time_h: Annotated[float, Number(
        say("Cycle time"), "h", 5, 90, group=HEATING, help=say("The gross coking time, from charging to the push."))]
    soaking_time_h: Annotated[float, Number(
        say("Soaking time"), "h", 0, 10, group=HEATING, help=say("The part of it after the coke is ready."))] = 1.0

    flue_min_c: Annotated[float | None, _as_in_scenario("flue_min_c", LIMITS)] = None
    flue_max_c: Annotated[float | None, _as_in_scenario("flue_max_c", LIMITS)] = None

    heat_kj_kg_wet: Annotated[float | None, _optional("Heat consumption", "kJ/kg wet", 1000, 8000, RESULTS)] = None
    heat_kj_kg_dry: Annotated[float | None, _optional("Or per dry coal", "kJ/kg dry", 1000, 8000, RESULTS)] = None
    heat_kj_kg_coke: Annotated[float | None, _optional("Or per coke", "kJ/kg coke", 1500, 10_000, RESULTS)] = None
    coke_yield_pct: Annotated[float | None, _optional(
        "Coke yield", "% dry", 55, 95, RESULTS, "All dry coke, breeze included, per dry coal.")] = None
    # fmt: on

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for names in (("volatile_dry_pct", "volatile_daf_pct"), HEATS):
            if len(given := [name for name in names if getattr(self, name)]) > 1:
                raise InputError(f"{' and '.join(map(self._named, given))} give the same thing. Keep one.")
        if not (self.flue_pusher_side_c or self.flue_coke_side_c):
            raise InputError(
                say("Flues, pusher side (flue_pusher_side_c) is missing; give the reading of at least one side.")
            )
        if self.cycle_time_h - self.soaking_time_h < 4:
            raise InputError(f"{self._named('soaking_time_h')} must leave at least 4 h of the cycle for coking.")
        if self.chamber_height_m - self.free_space_m < limits("chamber_height_m")[0]:
            raise InputError(f"{self._named('free_space_m')} must leave at least 0.3 m of the height for the charge.")
        return self

    def _named(self, name: str) -> str:
        return f"{self.inputs()[name].label} ({name}) of {self.describe(name)}"

    def value(self, name: str) -> float:
        return float(ASSUMED[name][0] if getattr(self, name) is None else getattr(self, name))

    def assumed(self) -> list[str]:
        given = {name for name, value in self if value is not None} | {"volatile_daf_pct" * bool(self.volatile_dry_pct)}
        one_side = not (self.flue_pusher_side_c and self.flue_coke_side_c)
        sides = [f"a coke side {REFERENCE.flue_difference_k:g} K hotter"] * one_side
        return [*(words for name, (_, words) in ASSUMED.items() if name not in given), *sides]

    def scenario(self) -> Scenario:
        """With typical values, before anything is fitted."""
        moisture, ash, height = (
            self.value("moisture_pct"),
            self.value("ash_pct"),
            self.chamber_height_m - self.free_space_m,
        )
        space = self.chamber_length_m * height * self.chamber_width_mm / 1e3
        density = 10 * self.charge_wet_t * (100 - moisture) / space
        volatile = self.volatile_dry_pct / (1 - ash / 100) if self.volatile_dry_pct else self.value("volatile_daf_pct")
        usual = REFERENCE.flue_difference_k
        pusher = self.flue_pusher_side_c or cast(float, self.flue_coke_side_c) - usual
        coke = self.flue_coke_side_c or pusher + usual
        same: tuple[str, ...] = ("name", "ovens", "brick", "fuel", "chamber_length_m", "cycle_time_h")
        same += ("pushing_order", "flue_min_c", "flue_max_c")
        tonnes = f"{self._named('charge_wet_t')} in {space:.3g} m³"
        return REFERENCE.replace(
            **TYPICAL,
            **{name: getattr(self, name) for name in same},
            regenerator_effectiveness=typical_effectiveness(named_fuel(self.fuel)),
            wall_thickness_mm=self.value("wall_thickness_mm"),
            moisture_pct=moisture,
            ash_pct=ash,
            half_width_mm=self.chamber_width_mm / 2,
            chamber_height_m=round(height, 4),
            bulk_density_kg_m3=_derived("bulk_density_kg_m3", density, tonnes),
            volatile_matter_pct=_derived("volatile_matter_pct", volatile, "Without the ash, the dry volatile matter"),
            heating="flue_temperature",
            flue_temperature_c=(pusher + coke) / 2,
            flue_difference_k=_derived("flue_difference_k", coke - pusher, "The difference of the two flue readings"),
        )

    def plant_figures(self, modelled_coke_kg_t: float) -> PlantFigures:
        """Per dry coal. A heat per coke needs a yield: the plant's, or else the model's."""
        coke = self.coke_yield_pct and 10 * self.coke_yield_pct
        per_dry_coal = (100 / (100 - self.value("moisture_pct")), 1, (coke or modelled_coke_kg_t) / 1e3)
        heats = [
            getattr(self, name) * factor / 1e3
            for name, factor in zip(HEATS, per_dry_coal, strict=True)
            if getattr(self, name)
        ]
        return PlantFigures(
            coking_time_h=self.cycle_time_h - self.soaking_time_h,
            soaking_time_h=self.soaking_time_h,
            fuel_heat_mj_kg=heats[0] if heats else None,
            coke_kg_t=coke,
        )
