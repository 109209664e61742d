"""The Scenario: the inputs that `declarations` lists, checked against each other."""

from typing import Any, Self, cast

from pydantic import model_validator

from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.inputs import Points
from cokesim.properties.coal import Coal, plastic_range
from cokesim.properties.fuels import FUELS, Fuel
from cokesim.scenario.declarations import (
    DRY_ABOVE_C,
    MOST_OVENS,
    NEIGHBOUR_LAGS,
    STAYS_MOIST,
    USUAL_FLUE_LIMITS,
    USUAL_STANDING_LOSS,
    OvenInputs,
)
from cokesim.wording import listing, say

__all__ = ["MOST_OVENS", "NEIGHBOUR_LAGS", "PLANT", "REFERENCE", "STANDING_LOSS_PER_PCT", "Scenario", "check_grid"]

MOST_CELL_STEPS = 2_400_000  # cells times time steps
NARROWEST_PLASTIC_RANGE = 30  # K from softening to resolidification
LEANEST_FUEL_MJ_M3 = 2.0
STANDING_LOSS_PER_PCT = 0.06  # W/m²K that lose as much as one per cent of a usual battery's fuel, on a cycle of 20 h


class Scenario(OvenInputs):
    """One oven, its coal and how it is run. The defaults are the reference oven of the 1981 monograph.

    Give any inputs by keyword, in metric units; the manual's page "Inputs" lists their names, limits and defaults.
    Each is then an attribute. A scenario never changes: `replace(...)` gives a copy with other inputs, and `values()`
    gives all of them as a dict. An unknown name, a value beyond its limits, or inputs that do not fit together raise
    `InputError`.

    >>> Scenario(moisture_pct=8).replace(cycle_time_h=17).moisture_pct
    8.0
    """

    def coal(self) -> Coal:
        """The coal, in SI units. Temperatures of the plastic range that are left empty are estimated."""
        volatile_matter = self.volatile_matter_pct / 100
        softening, most_plastic, resolidification = plastic_range(volatile_matter)
        if self.softening_temperature_c is not None:
            softening = self.softening_temperature_c + ZERO_C
        if self.plasticity_temperature_c is not None:
            most_plastic = self.plasticity_temperature_c + ZERO_C
        if self.resolidification_temperature_c is not None:
            resolidification = self.resolidification_temperature_c + ZERO_C
        heating_value = self.heating_value_mj_kg * 1e6
        return Coal(
            volatile_matter, heating_value, softening, most_plastic, resolidification, self.volatile_yield_factor
        )

    def fuel_gas(self) -> Fuel:
        """The fuel, with the air that it is burnt with."""
        analysis = self.fuel_analysis if self.fuel == "own" else tuple(FUELS[self.fuel].items())
        preheating = None if self.fuel_preheating == "auto" else self.fuel_preheating == "yes"
        return Fuel(analysis, self.air_ratio, preheating)

    @property
    def dried(self) -> bool:
        """Whether preheating has taken all the moisture."""
        return not self.acts("moisture_pct")

    @property
    def firing(self) -> str:
        """The name of the input that decides how hard the oven is fired."""
        if self.heating == "gas_flow":
            return "gas_flow_mol_s"
        if self.heating == "flue_temperature":
            return "flue_temperature_c"
        return "flue_programme"

    @property
    def programmed(self) -> bool:
        """Whether this is one cycle on a flue programme, as in a pilot oven, and not a periodic state."""
        return self.heating == "flue_programme"

    @property
    def shares_walls(self) -> bool:
        """Whether each flue heats two ovens. A flue programme always has its own flue."""
        return self.heating_wall == "shared" and not self.programmed

    def sides(self, flue_c: float) -> tuple[float, float]:
        """The flue readings of the pusher side and of the coke side in °C, from the mean of both."""
        return flue_c - self.flue_difference_k / 2, flue_c + self.flue_difference_k / 2

    def flue_limits(self) -> tuple[float | None, float | None]:
        """The lower and the upper flue limit in °C, or None. With plant physics, empty ones take the usual values."""
        if self.physics != "plant" or self.programmed:
            return self.flue_min_c, self.flue_max_c
        return self.flue_min_c or USUAL_FLUE_LIMITS[0], self.flue_max_c or USUAL_FLUE_LIMITS[1]

    def overridden(self, /, **given: float | str | None) -> Self:
        """A copy with the inputs that an analysis was given as keywords. None keeps the scenario's own value."""
        return self.replace(**{name: value for name, value in given.items() if value is not None})

    def need_periodic(self, what: str = "") -> None:
        """Raises InputError under a flue programme. `what` names the part of a task that needs it, if not all does."""
        if not self.programmed:
            return
        refusal = say(
            "This needs an oven in its periodic state, and a flue programme is one cycle. Under “{heating}”, set the "
            "gas flow or hold a flue temperature.",
            heating=self.named("heating"),
        )
        raise InputError(say("{task}: {refusal:lower}", task=what, refusal=refusal) if what else refusal)

    @classmethod
    def entered(cls, entries: object) -> Self:
        """The scenario of a form's entries. If preheating dries the charge, the moisture in its box counts as 0."""
        if not isinstance(entries, dict) or STAYS_MOIST.holds(entries.get(STAYS_MOIST.name)):
            return cls.of(entries)
        cls.inputs()["moisture_pct"].check("moisture_pct", entries.get("moisture_pct", 0))
        return cls.of({**entries, "moisture_pct": 0})

    def adjust(self, /, **changes: Any) -> Self:
        """Like `replace`, but as in a plant: preheating above 100 °C dries the charge, unless a moisture is given."""
        if not STAYS_MOIST.holds(changes.get(STAYS_MOIST.name)):
            changes.setdefault("moisture_pct", 0)
        return self.replace(**changes)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self._check_preheat()
        self._check_plastic_range()
        self._check_flue_programme()
        self._check_own_fuel()
        self._check_gas_schedule()
        self._check_flue_limits()
        check_grid(self, MOST_CELL_STEPS)
        return self

    def _check_preheat(self) -> None:
        if self.dried and self.moisture_pct > 0:
            raise InputError(
                say(
                    "{preheat} is {temperature:g °C} and {moisture:lower} is {share:g}; above {boiling:g °C} the coal "
                    "is dry. Set the moisture to 0, or preheat less.",
                    preheat=self.named("charge_temperature_c"),
                    temperature=self.charge_temperature_c,
                    moisture=self.named("moisture_pct"),
                    share=self.moisture_pct,
                    boiling=DRY_ABOVE_C,
                )
            )

    def _check_plastic_range(self) -> None:
        coal = self.coal()
        softens, peaks, sets = coal.softening - ZERO_C, coal.most_plastic - ZERO_C, coal.resolidification - ZERO_C
        if softens < peaks < sets and sets - softens >= NARROWEST_PLASTIC_RANGE:
            return
        raise InputError(
            say(
                "{softening} is {softens:.0f °C}, {plasticity:lower} {peaks:.0f °C} and {resolidification:lower} "
                "{sets:.0f °C}; they must rise in this order and span at least {span:g K}. Empty ones are estimated.",
                softening=self.named("softening_temperature_c"),
                softens=softens,
                plasticity=self.named("plasticity_temperature_c"),
                peaks=peaks,
                resolidification=self.named("resolidification_temperature_c"),
                sets=sets,
                span=NARROWEST_PLASTIC_RANGE,
            )
        )

    def _check_flue_programme(self) -> None:
        if self.programmed and not self.flue_programme:
            declared = cast(Points, self.inputs()["flue_programme"])
            raise InputError(
                say(
                    "{programme} is empty; give points of hours and temperatures, like {example}.",
                    programme=self.named("flue_programme"),
                    example=declared.show(declared.example),
                )
            )

    def _check_own_fuel(self) -> None:
        if self.fuel != "own":
            return
        fuel, analysis = self.fuel_gas(), self.named("fuel_analysis")
        if fuel.mj_m3 < LEANEST_FUEL_MJ_M3:
            raise InputError(
                say(
                    "{analysis} gives {heat:.1f MJ/m³}; allowed: a gas of at least {leanest:up MJ/m³}.",
                    analysis=analysis,
                    heat=fuel.mj_m3,
                    leanest=LEANEST_FUEL_MJ_M3,
                )
            )
        if fuel.total("oxygen_demand") <= 0:
            raise InputError(say("{analysis} holds more O2 than it needs to burn; lower its O2.", analysis=analysis))

    def _check_gas_schedule(self) -> None:
        if not self.gas_schedule:
            return
        first_position, _ = self.gas_schedule[0]
        burns_at_first = first_position > 0  # before its first point a schedule gives the full flow
        burns_later = any(flow > 0 for position, flow in self.gas_schedule if position < 100)
        if not (burns_at_first or burns_later):
            schedule = self.named("gas_schedule")
            raise InputError(
                say("{schedule} is one long pause; at least one point must be above 0.", schedule=schedule)
            )

    def _check_flue_limits(self) -> None:
        lowest, highest = self.flue_limits()
        between_sides = abs(self.flue_difference_k)
        if lowest is not None and highest is not None and highest - lowest <= between_sides:
            raise InputError(
                say(
                    "{lower} is {lowest:g °C} and {upper:lower} is {highest:g °C}; the upper must be higher by more "
                    "than the {difference:g K} between the sides.",
                    lower=self.named("flue_min_c"),
                    lowest=lowest,
                    upper=self.named("flue_max_c"),
                    highest=highest,
                    difference=between_sides,
                )
            )


def check_grid(scenario: Scenario, most: int, why: str = "") -> None:
    """Raises InputError if the cells times the time steps exceed `most`.

    `why` is a whole sentence that ends the message, for a caller that allows less than a Scenario does.
    """
    size = (scenario.charge_cells + scenario.wall_cells) * scenario.time_steps
    if size > most:
        refusal = say(
            "The grid is too fine: {charge:lower} plus {wall:lower}, times {steps:lower}, is {size:,}; "
            "allowed: {most:,}.",
            charge=scenario.named("charge_cells"),
            wall=scenario.named("wall_cells"),
            steps=scenario.named("time_steps"),
            size=size,
            most=most,
        )
        raise InputError(listing([refusal, why], " "))


REFERENCE = Scenario()
# The inputs that every real battery has. The presets and set-up start from these.
PLANT: dict[str, Any] = {
    "physics": "plant",
    "heating_wall": "shared",
    "heat_loss_pct": 0,
    "standing_loss_w_m2k": USUAL_STANDING_LOSS,
}
