"""Every input of the oven, declared once.

Links hold only what differs from the defaults, so changing a default needs a new link version.
"""

from typing import Annotated, Any, Self

from pydantic import model_validator

from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Points, Settings, Shares, Text, When, only
from cokesim.properties.coal import Coal, plastic_range
from cokesim.properties.fuels import FUELS, LEAN_BELOW_MJ_M3, Fuel
from cokesim.properties.gases import GASES
from cokesim.properties.physics.plant import FREE_SPACE_TRANSFER
from cokesim.wording import say

MOST_CELL_STEPS = 2_400_000
MOST_OVENS = 150
# By pushing order: the share of a cycle from one charging at a wall to the next, the shorter way round.
NEIGHBOUR_LAGS = {"5-2": 2 / 5, "9-2": 4 / 9, "2-1": 1 / 2}
LEANEST_FUEL_MJ_M3 = 2.0
USUAL_FLUE_LIMITS = (1150.0, 1420.0)  # °C; rules of thumb for silica brick
STANDING_LOSS_PER_PCT = 0.06  # W/m²K that lose as much as one per cent of a usual battery's fuel, on a cycle of 20 h
# Preheating beyond boiling dries the charge. Elsewhere, ask `Scenario.dried`.
STAYS_MOIST = When("charge_temperature_c", up_to=100)
FIRED = only("heating", "gas_flow", "flue_temperature")  # a programme gives the flue its temperature without a burner


class Scenario(Settings):
    """One oven, its coal and how it is run. The defaults are the reference oven of the 1981 monograph."""

    # fmt: off
    physics: Annotated[str, Choice(
        say("Physics"), {"monograph": say("1981 monograph"), "plant": say("Plant")}, group=say("Main"),
        help=say("Use plant physics for a real battery, and the monograph's to follow its tables."))] = "monograph"
    volatile_matter_pct: Annotated[float, Number(
        say("Volatile matter"), "%", 15, 38, symbol="v_daf", slider=(16, 35, 0.1), fitted=(16, 35), group=say("Main"),
        help=say("Dry, ash-free basis."))] = 25.0
    heating_value_mj_kg: Annotated[float, Number(
        say("Heating value"), "MJ/kg", 28, 38, symbol="w_d0", slider=(30, 37, 0.1), fitted=(30, 37), group=say("Main"),
        help=say("Net, of the dry, ash-free coal."))] = 34.0
    bulk_density_kg_m3: Annotated[float, Number(
        say("Bulk density"), "kg/m³", 500, 1250, symbol="ρ0", slider=(650, 1100, 5), group=say("Main"),
        help=say("Dry basis."))] = 850.0
    moisture_pct: Annotated[float, Number(
        say("Moisture"), "%", 0, 20, symbol="w", slider=(0, 15, 0.1), group=say("Main"),
        acts=(STAYS_MOIST,), help=say("Share of the wet mass."))] = 10.0
    charge_temperature_c: Annotated[float, Number(
        say("Preheat"), "°C", 0, 280, slider=(0, 250, 1), group=say("Main"),
        help="Temperature of the coal as charged. Above 100 °C the coal must be dry.")] = 27.0
    half_width_mm: Annotated[float, Number(
        say("Half width"), "mm", 75, 400, symbol="ΔK", slider=(150, 325, 2.5), group=say("Main"),
        help=say("From the wall to the axis of the chamber."))] = 225.0
    wall_thickness_mm: Annotated[float, Number(
        say("Wall thickness"), "mm", 30, 250, symbol="ΔS", slider=(60, 160, 1), group=say("Main"),
        help=say("Between flue and chamber."))] = 110.0
    gas_flow_mol_s: Annotated[float, Number(
        say("Gas flow"), "mol/s", 0.001, 50, symbol="n_G", slider=(1, 4, 0.005), group=say("Main"),
        acts=only("heating", "gas_flow"), help=say("Fuel for one heated face; an oven has two."))] = 2.065
    flue_temperature_c: Annotated[float, Number(
        say("Flue temperature"), "°C", 800, 1600, slider=(1100, 1450, 1), group=say("Main"),
        acts=only("heating", "flue_temperature"), help=say("The reading, as a mean over the cycle."))] = 1335.0
    cycle_time_h: Annotated[float, Number(
        say("Cycle time"), "h", 2, 100, symbol="τc", slider=(10, 36, 0.1), group=say("Main"),
        acts=only("push", "cycle_time"), help=say("From charging to pushing."))] = 18.0

    heating: Annotated[str, Choice(
        say("Heating"), {"gas_flow": say("Set the gas flow"), "flue_temperature": say("Hold a mean flue temperature"),
                    "flue_programme": say("Follow a flue programme")},
        group=say("Control"), help=say("To hold a flue temperature, the gas flow is solved for."))] = "gas_flow"
    flue_programme: Annotated[tuple[tuple[float, float], ...], Points(
        say("Flue programme"), "hours", "°C", 20, 1600, ((0, 900), (6, 1100)), group=say("Control"),
        acts=only("heating", "flue_programme"),
        help=say("Hours and °C, joined by straight lines. One cycle is run, from a wall uniform at the first point.")
    )] = ((0.0, 1100.0), (8.0, 1350.0))
    push: Annotated[str, Choice(
        say("Push"), {"cycle_time": say("After the cycle time"), "axis_temperature": say("Once the coke is ready")},
        group=say("Control"), help=say("To push once the coke is ready, the cycle time is solved for."))] = "cycle_time"
    soaking_time_h: Annotated[float, Number(
        say("Soaking time"), "h", 0, 98, group=say("Control"), acts=only("push", "axis_temperature"),
        help=say("How long the ready coke stays in the oven."))] = 0.0
    push_temperature_c: Annotated[float, Number(
        say("Push temperature"), "°C", 600, 1250, group=say("Control"),
        help=say("The coke is ready when the axis reaches it."))] = 1000.0
    wall_limit_c: Annotated[float, Number(
        say("Wall limit"), "°C", 1000, 1650, group=say("Control"),
        help=say("A hotter flue side of the wall raises the overheating alarm."))] = 1450.0
    flue_min_c: Annotated[float | None, Number(
        say("Lower flue limit"), "°C", 800, 1450, optional=True, group=say("Control"),
        help=f"For the colder side's mean reading. If empty, {USUAL_FLUE_LIMITS[0]:g} °C with plant physics.")] = None
    flue_max_c: Annotated[float | None, Number(
        say("Upper flue limit"), "°C", 1000, 1650, optional=True, group=say("Control"),
        help=f"For the hotter side's mean reading. If empty, {USUAL_FLUE_LIMITS[1]:g} °C with plant physics.")] = None
    gas_schedule: Annotated[tuple[tuple[float, float], ...], Points(
        say("Gas schedule"), "% of the cycle", "% of the gas flow", 0, 300, group=say("Control"), acts=FIRED,
        help=say("Each point holds until the next, 100 % before the first; 0 is a pause."))] = ()

    name: Annotated[str, Text(
        say("Name"), 80, group=say("Battery"), help=say("Of this battery or case. It stands under exported figures."))] = ""
    ovens: Annotated[int, Number(say("Ovens"), "", 1, MOST_OVENS, whole=True, group=say("Battery"))] = 55
    flue_difference_k: Annotated[float, Number(
        say("Coke side hotter by"), "K", -100, 200, group=say("Battery"), help=say("Its flues, over the pusher side's."))] = 50.0

    heating_wall: Annotated[str, Choice(
        say("Heating wall"), {"own": say("A flue to each half oven"), "shared": say("Shared by two ovens")}, group=say("Heating wall"),
        acts=FIRED, help=say("On a battery each wall heats two ovens of different age."))] = "own"
    pushing_order: Annotated[str, Choice(
        say("Pushing order"), {name: name for name in NEIGHBOUR_LAGS}, group=say("Heating wall"),
        help=say("5-2 pushes every fifth oven, and then starts two ovens further on."))] = "5-2"
    binder_brick_mm: Annotated[float, Number(
        say("Binder bricks"), "mm", 0, 400, group=say("Heating wall"), acts=only("heating_wall", "shared"),
        help=say("The volume of the bricks between the flues, per heated face. They store heat."))] = 100.0
    standing_loss_w_m2k: Annotated[float, Number(
        say("Standing loss"), "W/m²K", 0, 5, group=say("Heating wall"), acts=FIRED,
        help=say("Heat that the battery loses for being hot, per heated face; about 0.6 in place of 10 % heat loss."))] = 0.0

    ash_pct: Annotated[float, Number(
        say("Ash"), "%", 0, 30, symbol="A", group=say("Coal"), help=say("Dry basis."))] = 7.0
    softening_temperature_c: Annotated[float | None, Number(
        say("Softening"), "°C", 300, 460, symbol="Tp", optional=True, group=say("Coal"),
        help=say("Measured; if empty, estimated from volatile matter."))] = None
    plasticity_temperature_c: Annotated[float | None, Number(
        say("Greatest plasticity"), "°C", 380, 520, symbol="Tm", optional=True, group=say("Coal"),
        help=say("Measured; if empty, estimated from volatile matter."))] = None
    resolidification_temperature_c: Annotated[float | None, Number(
        say("Resolidification"), "°C", 420, 560, symbol="Tk", optional=True, group=say("Coal"),
        help=say("Measured; if empty, estimated from volatile matter."))] = None
    conductivity: Annotated[str, Choice(
        say("Charge conductivity"), {"postrzednik": say("Postrzednik 1981"), "vlasov": say("Vlasov et al. 2011")},
        group=say("Coal"), help=say("The correlation for the effective conductivity."))] = "postrzednik"
    gas_coal_share_pct: Annotated[float, Number(
        say("Gas coal"), "%", 0, 80, symbol="r", group=say("Coal"),
        acts=only("conductivity", "vlasov"), help=say("Share of the volatile matter that comes from gas coal."))] = 30.0

    chamber_length_m: Annotated[float, Number(
        say("Chamber length"), "m", 0.3, 25, symbol="B", group=say("Oven"), help=say("Of the heated face."))] = 14.6
    chamber_height_m: Annotated[float, Number(
        say("Charge height"), "m", 0.3, 10, symbol="H", group=say("Oven"), help=say("The chamber's, less the free space."))] = 5.5
    brick: Annotated[str, Choice(
        say("Brick"), {"silica_1981": say("Silica (1981)"), "silica": say("Silica"), "dense_silica": say("Dense silica"),
                  "fireclay": say("Fireclay")}, group=say("Oven"), help=say("The wall's material."))] = "silica_1981"
    free_space_w_m2k: Annotated[float, Number(
        say("Free-space transfer"), "W/m²K", 0, 20, group=say("Oven"), acts=only("physics", "plant"),
        help=say("How readily the raw gas warms toward the wall on its way out, per heated face."))] = FREE_SPACE_TRANSFER

    fuel: Annotated[str, Choice(
        say("Fuel"), {"coke_oven": say("Coke-oven gas"), "blast_furnace": say("Blast-furnace gas"), "mixed": say("Mixed gas"),
                 "natural_gas": say("Natural gas"), "own": say("Own analysis")}, group=say("Firing"),
        help=say("Mixed gas is blast-furnace gas with 10 % coke-oven gas."))] = "coke_oven"
    fuel_analysis: Annotated[tuple[tuple[str, float], ...], Shares(
        say("Fuel analysis"), tuple(GASES), group=say("Firing"),
        acts=only("fuel", "own"), help=say("Mole %."))] = tuple(FUELS["coke_oven"].items())
    fuel_preheating: Annotated[str, Choice(
        say("Fuel preheating"), {"auto": f"If under {LEAN_BELOW_MJ_M3:g} MJ/m³", "yes": say("With the air"), "no": say("None")},
        group=say("Firing"), acts=FIRED,
        help=say("Lean gas passes through the regenerator; rich gas would crack there."))] = "auto"
    air_ratio: Annotated[float, Number(
        say("Air ratio"), "", 1, 2.5, group=say("Firing"), help=say("Air supplied over air needed."))] = 1.3
    regenerator_effectiveness: Annotated[float, Number(
        say("Regenerator effectiveness"), "", 0, 0.97, symbol="η", group=say("Firing"), acts=FIRED,
        help=say("The air's temperature rise over the flue's."))] = 0.65
    heat_loss_pct: Annotated[float, Number(
        say("Heat loss"), "%", 0, 30, group=say("Firing"), acts=FIRED,
        help=say("Share of the fuel's heat lost to the surroundings."))] = 10.0

    wall_side_leak: Annotated[float, Number(
        say("Leak, wall side"), "", 0.01, 50, symbol="φA", group=say("Gas routing"),
        help=say("How readily volatiles on their way to the wall leave upward."))] = 1.2
    axis_side_leak: Annotated[float, Number(
        say("Leak, axis side"), "", 0.01, 50, symbol="φB", group=say("Gas routing"),
        help=say("How readily volatiles on their way to the axis leave upward."))] = 2.4
    wall_side_exponent: Annotated[float, Number(
        say("Exponent, wall side"), "", 0.5, 2, symbol="pA", group=say("Gas routing"),
        help=say("How that leak grows toward the wall."))] = 1.1
    axis_side_exponent: Annotated[float, Number(
        say("Exponent, axis side"), "", 0.5, 2, symbol="pB", group=say("Gas routing"),
        help=say("How that leak grows toward the axis."))] = 1.01

    charge_conductivity_factor: Annotated[float, Number(
        say("Charge conductivity factor"), "", 0.3, 3, group=say("Calibration"), help=say("Scales the correlation."))] = 1.0
    wall_conductivity_factor: Annotated[float, Number(
        say("Wall conductivity factor"), "", 0.3, 3, group=say("Calibration"), help=say("Scales the brick's."))] = 1.0
    flue_reading_offset_k: Annotated[float, Number(
        say("Flue reading offset"), "K", -200, 200, group=say("Calibration"),
        help=say("What the plant reads, less the mean temperature of the flue gas."))] = 0.0
    volatile_yield_factor: Annotated[float, Number(
        say("Volatile yield factor"), "", 0.5, 1.4, group=say("Calibration"), help=say("Scales all release."))] = 1.0

    charge_cells: Annotated[int, Number(
        say("Cells in the charge"), "", 12, 700, whole=True, group=say("Grid"), help=say("Finer toward the wall."))] = 68
    wall_cells: Annotated[int, Number(
        say("Cells in the wall"), "", 3, 150, whole=True, group=say("Grid"), help=say("Finer toward the charge."))] = 10
    time_steps: Annotated[int, Number(
        say("Steps in a cycle"), "", 40, 4000, whole=True, group=say("Grid"), help=say("Shorter just after charging."))] = 300
    # fmt: on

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
