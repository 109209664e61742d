"""Every input of the oven, declared once.

Links hold only what differs from the defaults, so changing a default needs a new link version.
"""

from typing import Annotated

from cokesim.inputs import Choice, Number, Points, Settings, Shares, Text, When, only
from cokesim.properties.fuels import FUELS, LEAN_BELOW_MJ_M3
from cokesim.properties.gases import GASES
from cokesim.properties.physics.plant import FREE_SPACE_TRANSFER
from cokesim.scenario.origins import Record
from cokesim.wording import say

MOST_OVENS = 150
# By pushing order: the share of a cycle from one charging at a wall to the next, the shorter way round.
NEIGHBOUR_LAGS = {"5-2": 2 / 5, "9-2": 4 / 9, "2-1": 1 / 2}
USUAL_FLUE_LIMITS = (1150.0, 1420.0)  # °C; rules of thumb for silica brick
USUAL_STANDING_LOSS = 0.6  # W/m²K
# Preheating beyond boiling dries the charge. Elsewhere, ask `Scenario.dried`.
DRY_ABOVE_C = 100
STAYS_MOIST = When("charge_temperature_c", up_to=DRY_ABOVE_C)
FIRED = only("heating", "gas_flow", "flue_temperature")  # a programme gives the flue its temperature without a burner

# The groups in which forms and the manual list the inputs.
MAIN = say("Main")
CONTROL = say("Control")
BATTERY = say("Battery")
HEATING_WALL = say("Heating wall")
COAL = say("Coal")
OVEN = say("Oven")
FIRING = say("Firing")
GAS_ROUTING = say("Gas routing")
CALIBRATION = say("Calibration")
GRID = say("Grid")
RECORD = say("Record")  # no form shows this one


class OvenInputs(Settings):
    """The fields of `Scenario`, which adds the checks between them and what follows from them."""

    # fmt: off
    physics: Annotated[str, Choice(
        say("Physics"), {"monograph": say("1981 monograph"), "plant": say("Plant")}, group=MAIN,
        help=say("Use plant physics for a real battery, and the monograph's to follow its tables."))] = "monograph"
    volatile_matter_pct: Annotated[float, Number(
        say("Volatile matter"), "%", 15, 38, symbol="v_daf", slider=(16, 35, 0.1), fitted=(16, 35), group=MAIN,
        help=say("Dry, ash-free basis."))] = 25.0
    heating_value_mj_kg: Annotated[float, Number(
        say("Heating value"), "MJ/kg", 28, 38, symbol="w_d0", slider=(30, 37, 0.1), fitted=(30, 37), group=MAIN,
        help=say("Net, of the dry, ash-free coal."))] = 34.0
    bulk_density_kg_m3: Annotated[float, Number(
        say("Bulk density"), "kg/m³", 500, 1250, symbol="ρ0", slider=(650, 1100, 5), group=MAIN,
        help=say("Dry basis."))] = 850.0
    moisture_pct: Annotated[float, Number(
        say("Moisture"), "%", 0, 20, symbol="w", slider=(0, 15, 0.1), group=MAIN,
        acts=(STAYS_MOIST,), help=say("Share of the wet mass."))] = 10.0
    charge_temperature_c: Annotated[float, Number(
        say("Preheat"), "°C", 0, 280, slider=(0, 250, 1), group=MAIN,
        help=say("Temperature of the coal as charged. Above {boiling:g °C} the coal must be dry.",
                 boiling=DRY_ABOVE_C))] = 27.0
    half_width_mm: Annotated[float, Number(
        say("Half width"), "mm", 75, 400, symbol="ΔK", slider=(150, 325, 2.5), group=MAIN,
        help=say("From the wall to the axis of the chamber."))] = 225.0
    wall_thickness_mm: Annotated[float, Number(
        say("Wall thickness"), "mm", 30, 250, symbol="ΔS", slider=(60, 160, 1), group=MAIN,
        help=say("Between flue and chamber."))] = 110.0
    gas_flow_mol_s: Annotated[float, Number(
        say("Gas flow"), "mol/s", 0.001, 50, symbol="n_G", slider=(1, 4, 0.005), group=MAIN,
        acts=only("heating", "gas_flow"), help=say("Fuel for one heated face; an oven has two."))] = 2.065
    flue_temperature_c: Annotated[float, Number(
        say("Flue temperature"), "°C", 800, 1600, slider=(1100, 1450, 1), group=MAIN,
        acts=only("heating", "flue_temperature"), help=say("The reading, as a mean over the cycle."))] = 1335.0
    cycle_time_h: Annotated[float, Number(
        say("Cycle time"), "h", 2, 100, symbol="τc", slider=(10, 36, 0.1), group=MAIN,
        acts=only("push", "cycle_time"), help=say("From charging to pushing."))] = 18.0

    heating: Annotated[str, Choice(
        say("Heating"), {"gas_flow": say("Set the gas flow"), "flue_temperature": say("Hold a mean flue temperature"),
                         "flue_programme": say("Follow a flue programme")},
        group=CONTROL, help=say("To hold a flue temperature, the gas flow is solved for."))] = "gas_flow"
    flue_programme: Annotated[tuple[tuple[float, float], ...], Points(
        say("Flue programme"), say("hours"), "°C", 20, 1600, ((0, 900), (6, 1100)), group=CONTROL,
        acts=only("heating", "flue_programme"),
        help=say("Hours and temperatures, joined by straight lines. One cycle is run, from a wall uniform at the first "
                 "point."))] = ((0.0, 1100.0), (8.0, 1350.0))
    push: Annotated[str, Choice(
        say("Push"), {"cycle_time": say("After the cycle time"), "axis_temperature": say("Once the coke is ready")},
        group=CONTROL, help=say("To push once the coke is ready, the cycle time is solved for."))] = "cycle_time"
    soaking_time_h: Annotated[float, Number(
        say("Soaking time"), "h", 0, 98, group=CONTROL, acts=only("push", "axis_temperature"),
        help=say("How long the ready coke stays in the oven."))] = 0.0
    push_temperature_c: Annotated[float, Number(
        say("Push temperature"), "°C", 600, 1250, group=CONTROL,
        help=say("The coke is ready when the axis reaches it."))] = 1000.0
    wall_limit_c: Annotated[float, Number(
        say("Wall limit"), "°C", 1000, 1650, group=CONTROL,
        help=say("A hotter flue side of the wall raises the overheating alarm."))] = 1450.0
    flue_min_c: Annotated[float | None, Number(
        say("Lower flue limit"), "°C", 800, 1450, optional=True, group=CONTROL,
        help=say("For the colder side's mean reading. If empty, {usual:g °C} with plant physics.",
                 usual=USUAL_FLUE_LIMITS[0]))] = None
    flue_max_c: Annotated[float | None, Number(
        say("Upper flue limit"), "°C", 1000, 1650, optional=True, group=CONTROL,
        help=say("For the hotter side's mean reading. If empty, {usual:g °C} with plant physics.",
                 usual=USUAL_FLUE_LIMITS[1]))] = None
    gas_schedule: Annotated[tuple[tuple[float, float], ...], Points(
        say("Gas schedule"), say("% of the cycle"), say("% of the gas flow"), 0, 300, group=CONTROL, acts=FIRED,
        help=say("Each point holds until the next, 100 % before the first; 0 is a pause."))] = ()

    name: Annotated[str, Text(
        say("Name"), 80, group=BATTERY, help=say("Of this battery or case. It stands under exported figures."))] = ""
    ovens: Annotated[int, Number(say("Ovens"), "", 1, MOST_OVENS, whole=True, group=BATTERY)] = 55
    flue_difference_k: Annotated[float, Number(
        say("Coke side hotter by"), "K", -100, 200, group=BATTERY,
        help=say("The coke side's flue temperature minus the pusher side's."))] = 50.0

    heating_wall: Annotated[str, Choice(
        say("Heating wall"), {"own": say("A flue to each half oven"), "shared": say("Shared by two ovens")},
        group=HEATING_WALL, acts=FIRED, help=say("On a battery each wall heats two ovens of different age."))] = "own"
    pushing_order: Annotated[str, Choice(
        say("Pushing order"), {name: name for name in NEIGHBOUR_LAGS}, group=HEATING_WALL,
        help=say("5-2 pushes every fifth oven, and then starts two ovens further on."))] = "5-2"
    binder_brick_mm: Annotated[float, Number(
        say("Binder bricks"), "mm", 0, 400, group=HEATING_WALL, acts=only("heating_wall", "shared"),
        help=say("The volume of the bricks between the flues, per heated face. They store heat."))] = 100.0
    standing_loss_w_m2k: Annotated[float, Number(
        say("Standing loss"), "W/m²K", 0, 5, group=HEATING_WALL, acts=FIRED,
        help=say("Heat that the battery loses for being hot, per heated face; about {usual:.2g (W/m²K)} in place of "
                 "10 % heat loss.", usual=USUAL_STANDING_LOSS))] = 0.0

    ash_pct: Annotated[float, Number(
        say("Ash"), "%", 0, 30, symbol="A", group=COAL, help=say("Dry basis."))] = 7.0
    softening_temperature_c: Annotated[float | None, Number(
        say("Softening"), "°C", 300, 460, symbol="Tp", optional=True, group=COAL,
        help=say("Measured; if empty, estimated from volatile matter."))] = None
    plasticity_temperature_c: Annotated[float | None, Number(
        say("Greatest plasticity"), "°C", 380, 520, symbol="Tm", optional=True, group=COAL,
        help=say("Measured; if empty, estimated from volatile matter."))] = None
    resolidification_temperature_c: Annotated[float | None, Number(
        say("Resolidification"), "°C", 420, 560, symbol="Tk", optional=True, group=COAL,
        help=say("Measured; if empty, estimated from volatile matter."))] = None
    conductivity: Annotated[str, Choice(
        say("Charge conductivity"), {"postrzednik": say("Postrzednik 1981"), "vlasov": say("Vlasov et al. 2011")},
        group=COAL)] = "postrzednik"
    gas_coal_share_pct: Annotated[float, Number(
        say("Gas coal"), "%", 0, 80, symbol="r", group=COAL,
        acts=only("conductivity", "vlasov"), help=say("Share of the volatile matter that comes from gas coal."))] = 30.0

    chamber_length_m: Annotated[float, Number(
        say("Chamber length"), "m", 0.3, 25, symbol="B", group=OVEN, help=say("Of the heated face."))] = 14.6
    chamber_height_m: Annotated[float, Number(
        say("Charge height"), "m", 0.3, 10, symbol="H", group=OVEN,
        help=say("The chamber's height minus the free space."))] = 5.5
    brick: Annotated[str, Choice(
        say("Brick"), {"silica_1981": say("Silica (1981)"), "silica": say("Silica"),
                       "dense_silica": say("Dense silica"), "fireclay": say("Fireclay")},
        group=OVEN)] = "silica_1981"
    free_space_w_m2k: Annotated[float, Number(
        say("Free-space transfer"), "W/m²K", 0, 20, group=OVEN, acts=only("physics", "plant"),
        help=say("How readily the raw gas warms toward the wall on its way out, per heated face.")
    )] = FREE_SPACE_TRANSFER

    fuel: Annotated[str, Choice(
        say("Fuel"), {"coke_oven": say("Coke-oven gas"), "blast_furnace": say("Blast-furnace gas"),
                      "mixed": say("Mixed gas"), "natural_gas": say("Natural gas"), "own": say("Own analysis")},
        group=CONTROL, help=say("Mixed gas is blast-furnace gas with 10 % coke-oven gas."))] = "coke_oven"
    fuel_analysis: Annotated[tuple[tuple[str, float], ...], Shares(
        say("Fuel analysis"), tuple(GASES), group=CONTROL,
        acts=only("fuel", "own"), help=say("Mole %."))] = tuple(FUELS["coke_oven"].items())
    fuel_preheating: Annotated[str, Choice(
        say("Fuel preheating"), {"auto": say("If under {lean:g MJ/m³}", lean=LEAN_BELOW_MJ_M3),
                                 "yes": say("With the air"), "no": say("Not preheated")},
        group=FIRING, acts=FIRED,
        help=say("Lean gas passes through the regenerator; rich gas would crack there."))] = "auto"
    air_ratio: Annotated[float, Number(
        say("Air ratio"), "", 1, 2.5, group=FIRING, help=say("Air supplied divided by air needed."))] = 1.3
    regenerator_effectiveness: Annotated[float, Number(
        say("Regenerator effectiveness"), "", 0, 0.97, symbol="η", group=FIRING, acts=FIRED,
        help=say("The air's temperature rise divided by the flue's."))] = 0.65
    heat_loss_pct: Annotated[float, Number(
        say("Heat loss"), "%", 0, 30, group=FIRING, acts=FIRED,
        help=say("Share of the fuel's heat lost to the surroundings."))] = 10.0

    wall_side_leak: Annotated[float, Number(
        say("Leak, wall side"), "", 0.01, 50, symbol="φA", group=GAS_ROUTING,
        help=say("How readily volatiles on their way to the wall leave upward."))] = 1.2
    axis_side_leak: Annotated[float, Number(
        say("Leak, axis side"), "", 0.01, 50, symbol="φB", group=GAS_ROUTING,
        help=say("How readily volatiles on their way to the axis leave upward."))] = 2.4
    wall_side_exponent: Annotated[float, Number(
        say("Exponent, wall side"), "", 0.5, 2, symbol="pA", group=GAS_ROUTING,
        help=say("How the wall-side leak grows toward the wall."))] = 1.1
    axis_side_exponent: Annotated[float, Number(
        say("Exponent, axis side"), "", 0.5, 2, symbol="pB", group=GAS_ROUTING,
        help=say("How the axis-side leak grows toward the axis."))] = 1.01

    charge_conductivity_factor: Annotated[float, Number(
        say("Charge conductivity factor"), "", 0.3, 3, group=CALIBRATION,
        help=say("Multiplies the conductivity of the charge."))] = 1.0
    wall_conductivity_factor: Annotated[float, Number(
        say("Wall conductivity factor"), "", 0.3, 3, group=CALIBRATION,
        help=say("Multiplies the conductivity of the brick."))] = 1.0
    flue_reading_offset_k: Annotated[float, Number(
        say("Flue reading offset"), "K", -200, 200, group=CALIBRATION,
        help=say("What the plant reads minus the mean temperature of the flue gas."))] = 0.0
    volatile_yield_factor: Annotated[float, Number(
        say("Volatile yield factor"), "", 0.5, 1.4, group=CALIBRATION,
        help=say("Multiplies the yield of all volatiles."))] = 1.0

    charge_cells: Annotated[int, Number(
        say("Cells in the charge"), "", 12, 700, whole=True, group=GRID, help=say("Finer toward the wall."))] = 68
    wall_cells: Annotated[int, Number(
        say("Cells in the wall"), "", 3, 150, whole=True, group=GRID, help=say("Finer toward the charge."))] = 10
    time_steps: Annotated[int, Number(
        say("Steps in a cycle"), "", 40, 4000, whole=True, group=GRID, help=say("Shorter just after charging."))] = 300

    origins: Annotated[str, Record(
        say("Origins"), 4000, group=RECORD,
        help=say("Which inputs were given, assumed or fitted."))] = ""
    # fmt: on
