"""A battery in a plant's own terms, and the model's inputs that follow from them."""

from dataclasses import replace
from typing import Annotated, Any, NamedTuple, Self, cast

from pydantic import model_validator

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings
from cokesim.oven.periodic import limits
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.properties.fuels import FUELS, named_fuel, typical_effectiveness
from cokesim.scenario import PLANT, REFERENCE, Scenario
from cokesim.wording import Words, listing, quantity, say

# The groups of the form.
BATTERY, CHAMBER, COAL, HEATING = say("Battery"), say("Chamber"), say("Charge"), say("Heating")
FLUE_LIMITS, RESULTS = say("Your flue limits, if you have them"), say("Results, if known")
CAKE = say("Stamped cake")

ASSUMED = {"wall_thickness_mm": 100.0, "moisture_pct": 10.0, "ash_pct": 9.0, "volatile_daf_pct": 25.0}  # if not given
TYPICAL = {**PLANT, "air_ratio": 1.2}
SHORTEST_COKING = 4.0  # h
# One figure on different bases, of which a user may give only one.
VOLATILES = ("volatile_dry_pct", "volatile_daf_pct")
CHARGES = ("charge_wet_t", "charge_dry_t")
HEATS = ("heat_kj_kg_wet", "heat_kj_kg_dry", "heat_kj_kg_coke")
# Each measure of a stamped cake, with that of its chamber.
CAKE_IN_CHAMBER = {
    "cake_length_m": "chamber_length_m",
    "cake_height_m": "chamber_height_m",
    "cake_width_mm": "chamber_width_mm",
}
SIDES = ("flue_pusher_side_c", "flue_coke_side_c")
# These go into the scenario as they are given.
COPIED = (
    "name",
    "ovens",
    "brick",
    "fuel",
    "cycle_time_h",
    "pushing_order",
    "flue_min_c",
    "flue_max_c",
)
# Inputs of the scenario that follow from the figures which every set-up needs.
ALWAYS_GIVEN = (
    "chamber_length_m",
    "chamber_height_m",
    "half_width_mm",
    "bulk_density_kg_m3",
    "flue_temperature_c",
)
_FUELS = {name: label for name, label in cast(Choice, Scenario.inputs()["fuel"]).options.items() if name in FUELS}


def _as_in_scenario(name: str, **changes: Any) -> Any:
    """The scenario's declaration of an input, with another group or help."""
    return replace(Scenario.inputs()[name], **changes)


def _optional(label: Words, unit: str, low: float, high: float, group: Words, help: str = "") -> Number:
    return Number(label, unit, low, high, optional=True, group=group, help=help)


def _derived(name: str, value: float, source: Words) -> float:
    """A computed input of the scenario, rounded. It is checked here so that an error can name its `source`."""
    declared = cast(Number, Scenario.inputs()[name])
    if not declared.low <= value <= declared.high:
        raise InputError(
            say(
                "{source} gives {value} for “{label}”; allowed: {allowed}. Check those entries and their units.",
                source=source,
                value=quantity(value, declared.unit, ".4g"),
                label=declared.label,
                allowed=declared.allowed(),
            )
        )
    return round(value, 2)


class Block(NamedTuple):
    """The space that the coal fills, which is the model's oven."""

    length_m: float
    height_m: float
    width_mm: float


class Setup(Settings):
    """A battery's figures as a plant states them."""

    LASTING = True
    FOLDED = (CAKE,)

    # fmt: off
    name: Annotated[str, _as_in_scenario("name", group=BATTERY, help="")] = "My battery"
    ovens: Annotated[int, _as_in_scenario("ovens", group=BATTERY, help="")] = 55
    wall_thickness_mm: Annotated[float | None, _optional(say("Wall thickness"), "mm", 30, 250, BATTERY)] = None
    brick: Annotated[str, _as_in_scenario("brick", group=BATTERY, help="")] = "silica"
    fuel: Annotated[str, Choice(say("Fuel"), _FUELS, group=BATTERY)] = "coke_oven"
    pushing_order: Annotated[str, _as_in_scenario("pushing_order", group=BATTERY, help="")] = "5-2"

    chamber_length_m: Annotated[float, Number(say("Length"), "m", 0.3, 25, group=CHAMBER)]
    chamber_height_m: Annotated[float, Number(say("Height"), "m", 0.3, 10, group=CHAMBER)]
    chamber_width_mm: Annotated[float, Number(say("Mean width"), "mm", 150, 800, group=CHAMBER)]
    free_space_m: Annotated[float, Number(
        say("Free space"), "m", 0, 1.5, group=CHAMBER, help=say("Above a top charge."))] = 0.3

    cake_length_m: Annotated[float | None, _optional(say("Cake's length"), "m", 0.3, 25, CAKE)] = None
    cake_height_m: Annotated[float | None, _optional(say("Cake's height"), "m", 0.3, 10, CAKE)] = None
    cake_width_mm: Annotated[float | None, _optional(
        say("Cake's width"), "mm", 150, 800, CAKE, help=say("Give all three, or none for top charging."))] = None

    charge_wet_t: Annotated[float | None, _optional(
        say("Coal in an oven"), "t wet", 0.005, 200, COAL, help=say("Needed, either wet or dry."))] = None
    charge_dry_t: Annotated[float | None, _optional(say("Or as dry coal"), "t dry", 0.005, 200, COAL)] = None
    moisture_pct: Annotated[float | None, _optional(say("Moisture"), "% wet", 0, 20, COAL)] = None
    ash_pct: Annotated[float | None, _optional(say("Ash"), "% dry", 0, 30, COAL)] = None
    volatile_dry_pct: Annotated[float | None, _optional(say("Volatile matter"), "% dry", 10, 38, COAL)] = None
    volatile_daf_pct: Annotated[float | None, _optional(say("Or dry and ash-free"), "% daf", 15, 38, COAL)] = None

    flue_pusher_side_c: Annotated[float | None, _optional(say("Flues, pusher side"), "°C", 850, 1550, HEATING)] = None
    flue_coke_side_c: Annotated[float | None, _optional(
        say("Flues, coke side"), "°C", 850, 1550, HEATING,
        help=say("Mean readings. At least one side is needed, or else the mean of both."))] = None
    flue_temperature_c: Annotated[float | None, _optional(
        say("Or the mean of both sides"), "°C", 850, 1550, HEATING)] = None
    cycle_time_h: Annotated[float, Number(
        say("Cycle time"), "h", 5, 90, group=HEATING, help=say("The gross coking time, from charging to the push."))]
    soaking_time_h: Annotated[float, Number(
        say("Soaking time"), "h", 0, 10, group=HEATING, help=say("From when the coke is ready to the push."))] = 1.0

    flue_min_c: Annotated[float | None, _as_in_scenario("flue_min_c", group=FLUE_LIMITS)] = None
    flue_max_c: Annotated[float | None, _as_in_scenario("flue_max_c", group=FLUE_LIMITS)] = None

    heat_kj_kg_wet: Annotated[float | None, _optional(
        say("Heat consumption"), "kJ/kg wet", 1000, 8000, RESULTS,
        help=say("By the fuel's net (lower) heating value."))] = None
    heat_kj_kg_dry: Annotated[float | None, _optional(say("Or per dry coal"), "kJ/kg dry", 1000, 8000, RESULTS)] = None
    heat_kj_kg_coke: Annotated[float | None, _optional(say("Or per coke"), "kJ/kg coke", 1500, 10_000, RESULTS)] = None
    coke_yield_pct: Annotated[float | None, _optional(
        say("Coke yield"), "% dry", 55, 95, RESULTS, help=say("All dry coke, breeze included, per dry coal."))] = None
    # fmt: on

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        mean_or_side = [(side, "flue_temperature_c") for side in SIDES]
        for alternatives in (CHARGES, VOLATILES, HEATS, *mean_or_side):
            entries = [self._entry(name) for name in alternatives if getattr(self, name)]
            if len(entries) > 1:
                raise InputError(say("{entries} give the same thing. Keep one.", entries=listing(entries, "and")))
        if not (self.charge_wet_t or self.charge_dry_t):
            raise InputError(say("{input} is missing; give it wet or dry.", input=self.named("charge_wet_t")))
        if not (self.flue_pusher_side_c or self.flue_coke_side_c or self.flue_temperature_c):
            missing = self.named("flue_pusher_side_c")
            raise InputError(
                say("{input} is missing; give the reading of at least one side, or the mean of both.", input=missing)
            )
        self._check_cake()
        if self.cycle_time_h - self.soaking_time_h < SHORTEST_COKING:
            raise InputError(
                say(
                    "{entry} must leave at least {least:g h} of the cycle for coking.",
                    entry=self._entry("soaking_time_h"),
                    least=SHORTEST_COKING,
                )
            )
        lowest_charge, _ = limits("chamber_height_m")
        if self.block().height_m < lowest_charge:
            raise InputError(
                say(
                    "{entry} must leave at least {least:up m} of the height for the charge.",
                    entry=self._entry("free_space_m"),
                    least=lowest_charge,
                )
            )
        return self

    def _check_cake(self) -> None:
        if not self.stamped:
            return
        for cake, chamber in CAKE_IN_CHAMBER.items():
            if getattr(self, cake) is None:
                raise InputError(
                    say("{input} is missing; give all three measures of a cake, or none.", input=self.named(cake))
                )
            if getattr(self, cake) > getattr(self, chamber):
                raise InputError(
                    say(
                        "The cake does not fit into the chamber: {cake}; {chamber}.",
                        cake=self._entry(cake),
                        chamber=self._entry(chamber),
                    )
                )

    @property
    def stamped(self) -> bool:
        """Whether the charge is a stamped cake."""
        return any(getattr(self, name) is not None for name in CAKE_IN_CHAMBER)

    def block(self) -> Block:
        """The cake if there is one, and otherwise the chamber up to its free space."""
        if self.stamped:
            return Block(*(getattr(self, name) for name in CAKE_IN_CHAMBER))
        return Block(self.chamber_length_m, self.chamber_height_m - self.free_space_m, self.chamber_width_mm)

    def _entry(self, name: str) -> Words:
        """An input with its value, as an error names it."""
        return say("{input} of {value}", input=self.named(name), value=self.describe(name))

    def given_or_assumed(self, name: str) -> float:
        given = getattr(self, name)
        return float(ASSUMED[name] if given is None else given)

    def assumptions(self) -> list[Words]:
        """What is taken for each figure that was not given."""
        found = []
        if self.wall_thickness_mm is None:
            found.append(say("a {thickness:.2g mm} wall", thickness=ASSUMED["wall_thickness_mm"]))
        if self.moisture_pct is None:
            found.append(say("{share:g %} moisture", share=ASSUMED["moisture_pct"]))
        if self.ash_pct is None:
            found.append(say("{share:g %} ash", share=ASSUMED["ash_pct"]))
        if self.volatile_dry_pct is None and self.volatile_daf_pct is None:
            found.append(say("{share:g %} volatile matter (daf)", share=ASSUMED["volatile_daf_pct"]))
        if self.flue_pusher_side_c is None or self.flue_coke_side_c is None:
            found.append(say("a coke side {difference:g K} hotter", difference=REFERENCE.flue_difference_k))
        return found

    def given_inputs(self) -> list[str]:
        """The scenario's inputs that follow from what was given. A figure that is left at its default was not."""
        defaults = self.defaults()
        entered = [name for name, value in self if value != defaults[name]]
        given = [*ALWAYS_GIVEN, *(name for name in entered if name in COPIED or name in ASSUMED)]
        if self.volatile_dry_pct or self.volatile_daf_pct:
            given.append("volatile_matter_pct")
        if self.flue_pusher_side_c and self.flue_coke_side_c:
            given.append("flue_difference_k")
        return given

    def _bulk_density(self, block: Block) -> float:
        """Of the dry coal, kg/m³."""
        volume = block.length_m * block.height_m * block.width_mm / 1e3
        if self.charge_wet_t:
            charge = self._entry("charge_wet_t")
            dry_kg = 10 * self.charge_wet_t * (100 - self.given_or_assumed("moisture_pct"))
        else:
            charge = self._entry("charge_dry_t")
            dry_kg = 1e3 * cast(float, self.charge_dry_t)
        source = say("{charge} in {volume:.3g m³}", charge=charge, volume=volume)
        return _derived("bulk_density_kg_m3", dry_kg / volume, source)

    def _volatile_matter(self) -> float:
        """Per cent of the dry, ash-free coal."""
        if self.volatile_dry_pct is None:
            return round(self.given_or_assumed("volatile_daf_pct"), 2)
        ash_free = self.volatile_dry_pct / (1 - self.given_or_assumed("ash_pct") / 100)
        source = say("Without the ash, {entry:lower}", entry=self._entry("volatile_dry_pct"))
        return _derived("volatile_matter_pct", ash_free, source)

    def _flues(self) -> tuple[float, float]:
        """The mean of both sides in °C, and by how many K the coke side is hotter."""
        usual_difference = REFERENCE.flue_difference_k
        if self.flue_temperature_c:
            return self.flue_temperature_c, usual_difference
        pusher = self.flue_pusher_side_c or cast(float, self.flue_coke_side_c) - usual_difference
        coke = self.flue_coke_side_c or pusher + usual_difference
        source = say(
            "The difference between {pusher:lower} and {coke:lower}",
            pusher=self.named("flue_pusher_side_c"),
            coke=self.named("flue_coke_side_c"),
        )
        return (pusher + coke) / 2, _derived("flue_difference_k", coke - pusher, source)

    def scenario(self) -> Scenario:
        """This battery with typical values for all that was not given, before anything is fitted."""
        block = self.block()
        density = self._bulk_density(block)
        volatile_matter = self._volatile_matter()
        flue_mean, flue_difference = self._flues()
        return REFERENCE.replace(
            **TYPICAL,
            **{name: getattr(self, name) for name in COPIED},
            regenerator_effectiveness=typical_effectiveness(named_fuel(self.fuel)),
            wall_thickness_mm=self.given_or_assumed("wall_thickness_mm"),
            moisture_pct=self.given_or_assumed("moisture_pct"),
            ash_pct=self.given_or_assumed("ash_pct"),
            chamber_length_m=block.length_m,
            chamber_height_m=round(block.height_m, 4),
            half_width_mm=block.width_mm / 2,
            bulk_density_kg_m3=density,
            volatile_matter_pct=volatile_matter,
            heating="flue_temperature",
            flue_temperature_c=flue_mean,
            flue_difference_k=flue_difference,
        )

    def _heat_per_dry_coal(self, coke_kg_t: float) -> float | None:
        """The heat consumption in MJ/kg, on whichever basis it was given."""
        if self.heat_kj_kg_wet:
            wet_per_dry = 100 / (100 - self.given_or_assumed("moisture_pct"))
            return self.heat_kj_kg_wet * wet_per_dry / 1e3
        if self.heat_kj_kg_dry:
            return self.heat_kj_kg_dry / 1e3
        if self.heat_kj_kg_coke:
            coke_per_dry = coke_kg_t / 1e3
            return self.heat_kj_kg_coke * coke_per_dry / 1e3
        return None

    def plant_figures(self, modelled_coke_kg_t: float) -> PlantFigures:
        """The figures to fit, per dry coal. The modelled yield converts a heat per coke if the plant gives no yield."""
        coke_kg_t = None if self.coke_yield_pct is None else 10 * self.coke_yield_pct
        return PlantFigures(
            coking_time_h=self.cycle_time_h - self.soaking_time_h,
            soaking_time_h=self.soaking_time_h,
            fuel_heat_mj_kg=self._heat_per_dry_coal(coke_kg_t or modelled_coke_kg_t),
            coke_kg_t=coke_kg_t,
        )
