"""The Scenario: the inputs that `declarations` lists, checked against each other."""

from typing import Any, Self

from pydantic import model_validator

from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.properties.coal import Coal, plastic_range
from cokesim.properties.fuels import FUELS, Fuel
from cokesim.scenario.declarations import MOST_OVENS, NEIGHBOUR_LAGS, STAYS_MOIST, USUAL_FLUE_LIMITS, OvenInputs
from cokesim.wording import say

__all__ = ["MOST_OVENS", "NEIGHBOUR_LAGS", "PLANT", "REFERENCE", "STANDING_LOSS_PER_PCT", "Scenario", "check_grid"]

MOST_CELL_STEPS = 2_400_000
LEANEST_FUEL_MJ_M3 = 2.0
STANDING_LOSS_PER_PCT = 0.06  # W/m²K that lose as much as one per cent of a usual battery's fuel, on a cycle of 20 h


class Scenario(OvenInputs):
    """One oven, its coal and how it is run. The defaults are the reference oven of the 1981 monograph."""

    def coal(self) -> Coal:
        """The coal, in SI units."""
        v = self.volatile_matter_pct / 100
        given = self.softening_temperature_c, self.plasticity_temperature_c, self.resolidification_temperature_c
        tp, tm, tk = (T if t is None else t + ZERO_C for t, T in zip(given, plastic_range(v), strict=True))
        return Coal(v, self.heating_value_mj_kg * 1e6, tp, tm, tk, self.volatile_yield_factor)

    def fuel_gas(self) -> Fuel:
        analysis = self.fuel_analysis if self.fuel == "own" else tuple(FUELS[self.fuel].items())
        return Fuel(analysis, self.air_ratio, {"yes": True, "no": False}.get(self.fuel_preheating))

    @property
    def dried(self) -> bool:
        """Whether preheating has taken all the moisture."""
        return not self.acts("moisture_pct")

    @property
    def firing(self) -> str:
        """The name of the input that decides how hard the oven is fired."""
        return {"gas_flow": "gas_flow_mol_s", "flue_temperature": "flue_temperature_c"}.get(self.heating, self.heating)

    @property
    def programmed(self) -> bool:
        """Whether this is one cycle on a flue programme, as in a pilot oven, and not a periodic state."""
        return self.heating == "flue_programme"

    @property
    def shares_walls(self) -> bool:
        """Whether each flue heats two ovens. A flue programme always has its own flue."""
        return self.heating_wall == "shared" and not self.programmed

    def sides(self, flue_c: float) -> tuple[float, float]:
        """The flues of the pusher side and of the coke side, from their mean."""
        return flue_c - self.flue_difference_k / 2, flue_c + self.flue_difference_k / 2

    def flue_limits(self) -> tuple[float | None, float | None]:
        """The lower and the upper limit in effect, in °C. Only a plant's battery has any without being given them."""
        if self.physics != "plant" or self.programmed:
            return self.flue_min_c, self.flue_max_c
        return self.flue_min_c or USUAL_FLUE_LIMITS[0], self.flue_max_c or USUAL_FLUE_LIMITS[1]

    def overridden(self, /, **given: float | str | None) -> Self:
        """With those of these inputs that an analysis was given beside the scenario. None keeps the scenario's."""
        return self.replace(**{name: value for name, value in given.items() if value is not None})

    def taking(self, settings: dict[str, Any], *names: str) -> Self:
        """With those of these inputs that an analysis was given among its settings, which lose them."""
        return self.replace(**{name: settings.pop(name) for name in names if name in settings})

    def need_periodic(self, what: str) -> None:
        if self.programmed:
            raise InputError(
                f"{what} needs an oven in its periodic state, and Heating (heating) follows a flue programme, which is "
                "one cycle. Set the gas flow or hold a flue temperature instead."
            )

    @classmethod
    def entered(cls, entries: object) -> Self:
        """From a form, which keeps the moisture in its box while preheating dries the charge."""
        if not isinstance(entries, dict) or STAYS_MOIST.holds(entries.get(STAYS_MOIST.name)):
            return cls.of(entries)
        cls.inputs()["moisture_pct"].check("moisture_pct", entries.get("moisture_pct", 0))
        return cls.of({**entries, "moisture_pct": 0})

    def adjust(self, /, **changes: Any) -> Self:
        """Like `replace`, but as in a plant: preheating above 100 °C dries the charge, unless a moisture is given."""
        drying = {} if STAYS_MOIST.holds(changes.get(STAYS_MOIST.name)) else {"moisture_pct": 0}
        return self.replace(**{**drying, **changes})

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.dried and self.moisture_pct > 0:
            raise InputError(
                f"Preheat (charge_temperature_c) is {self.charge_temperature_c:g} °C and moisture (moisture_pct) is "
                f"{self.moisture_pct:g}; above 100 °C the coal is dry. Set the moisture to 0, or preheat less."
            )
        coal = self.coal()
        tp, tm, tk = coal.softening - ZERO_C, coal.most_plastic - ZERO_C, coal.resolidification - ZERO_C
        if not (tp < tm < tk and tk - tp >= 30):
            raise InputError(
                f"Softening (softening_temperature_c) is {tp:.0f} °C, plasticity (plasticity_temperature_c) "
                f"{tm:.0f} °C and resolidification (resolidification_temperature_c) {tk:.0f} °C; they must rise in "
                "this order and span at least 30 K. Empty ones are estimated."
            )
        if self.programmed and not self.flue_programme:
            raise InputError(
                say("Flue programme (flue_programme) is empty; give points of hours and °C, like 0:900; 6:1100.")
            )
        if self.fuel == "own":
            self._check_own_fuel()
        if self.gas_schedule and self.gas_schedule[0][0] == 0 and not any(s for at, s in self.gas_schedule if at < 100):
            raise InputError(say("Gas schedule (gas_schedule) is one long pause; at least one point must be above 0."))
        self._check_flue_limits()
        check_grid(self, MOST_CELL_STEPS)
        return self

    def _check_flue_limits(self) -> None:
        (lowest, highest), between_sides = self.flue_limits(), abs(self.flue_difference_k)
        if lowest is not None and highest is not None and highest - lowest <= between_sides:
            raise InputError(
                f"Lower flue limit (flue_min_c) is {lowest:g} °C and upper flue limit (flue_max_c) is {highest:g} °C; "
                f"the upper must be higher by more than the {between_sides:g} K between the sides."
            )

    def _check_own_fuel(self) -> None:
        fuel = self.fuel_gas()
        if fuel.mj_m3 < LEANEST_FUEL_MJ_M3:
            raise InputError(
                f"Fuel analysis (fuel_analysis) gives {fuel.mj_m3:.1f} MJ/m³; "
                f"allowed: a gas of at least {LEANEST_FUEL_MJ_M3:g} MJ/m³."
            )
        if fuel.total("oxygen_demand") <= 0:
            raise InputError(say("Fuel analysis (fuel_analysis) holds more O2 than it needs to burn; lower its O2."))


def check_grid(scenario: Scenario, most: int, where: str = "") -> None:
    size = (scenario.charge_cells + scenario.wall_cells) * scenario.time_steps
    if size > most:
        raise InputError(
            f"The grid is too fine: (charge_cells + wall_cells) × time_steps is {size:,}; allowed: {most:,}{where}."
        )


REFERENCE = Scenario()
# What every real battery has, and the presets and set-up start from.
PLANT: dict[str, Any] = {"physics": "plant", "heating_wall": "shared", "heat_loss_pct": 0, "standing_loss_w_m2k": 0.6}
