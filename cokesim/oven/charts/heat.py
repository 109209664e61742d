"""The wall as a store of heat, and where the heat goes."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import DATUM, STEAM_ENTHALPY, ZERO_C
from cokesim.oven.charts.building import OvenChart, at_places, over_time
from cokesim.oven.history import flow_window, rate
from cokesim.oven.result import Result
from cokesim.oven.state import sensible_heat
from cokesim.report import Axis, Flow, Series
from cokesim.wording import say

HEAT = Axis(label=say("Heat per dry coal"), unit="MJ/kg")
SOURCE = Axis(label=say("Heat source"), unit="kW/m³")
# Where the fuel's heat ends up.
SHARED_OUT = ("coke_heat_mj_kg", "raw_gas_heat_mj_kg", "waste_gas_heat_mj_kg", "lost_heat_mj_kg")
# The same in plants, in %. Raw gas is given as 30 to 35, and the surroundings take the rest. See docs/validation.md.
USUAL_SHARES = (40, 32.5, 20, 7.5)
THINNEST_BAND = 0.003  # of the heat to the charge. A thinner band of the Sankey diagram could not be seen.

FUEL, HOT_WALL, REACTIONS, FRESH_COAL = say("Fuel"), say("Brick"), say("Reactions"), say("Coal as charged")
CHARGE, HOT_COKE, HOT_VOLATILES, STEAM = say("Charge"), say("Hot coke"), say("Hot volatiles"), say("Steam")
COKE, RAW_GAS, WASTE_GAS, SURROUNDINGS = say("Coke"), say("Raw gas"), say("Waste gas"), say("Surroundings")
THIS_OVEN, USUAL, BASELINE = say("This oven"), say("Usual in plants"), say("Baseline")
LEAVES_WITH = say("Where the heat goes")


def heat_balance(result: Result) -> list[Flow]:
    """The bands of the Sankey diagram, in MJ per kg of dry coal.

    The heat of the reactions is what closes the charge's balance.
    """
    s, first, last = result.scenario, result.states.at(0), result.states.at(-1)
    coke, raw_gas, waste, lost = map(result.figure, SHARED_OUT)
    to_charge = result.figure("heat_to_charge_mj_kg")
    per_coal = 1e3 / (s.bulk_density_kg_m3 * s.half_width_mm) / 1e6
    brought = sensible_heat(result.oven, first.cells)[s.wall_cells :].sum() * per_coal
    steam = last.whole["steam"] * STEAM_ENTHALPY * per_coal
    heater = HOT_WALL if s.programmed else FUEL
    branches = [
        (REACTIONS, CHARGE, coke + raw_gas - to_charge - brought, "reaction"),
        (FRESH_COAL, CHARGE, brought, "coal"),
        (heater, CHARGE, to_charge, "heat"),
        (FUEL, WASTE_GAS, waste, "flue"),
        (FUEL, SURROUNDINGS, lost, "loss"),
        (CHARGE, HOT_COKE, coke, "coke"),
        (CHARGE, HOT_VOLATILES, raw_gas - steam, "volatiles"),
        (CHARGE, STEAM, steam, "water"),
    ]
    flows = []
    for source, target, heat, colour in branches:
        if heat < 0:
            source, target = target, source
        if abs(heat) > THINNEST_BAND * to_charge:  # false for NaN too: a flue programme burns no fuel
            flows.append(Flow(source=source, target=target, value=abs(heat), colour=colour))
    return flows


def _sankey(result: Result, baseline: Result | None) -> dict[str, Any]:
    return {"flows": heat_balance(result)}


def _shares_of_fuel(result: Result) -> Array:
    """The parts of SHARED_OUT, in % of the fuel's heat. They are NaN under a flue programme, and are not drawn."""
    return 100 * np.array([result.figure(name) for name in SHARED_OUT]) / result.figure("fuel_heat_mj_kg")


def _shares(result: Result, baseline: Result | None) -> dict[str, Any]:
    """Bars of where the fuel's heat goes, with marks for usual plants and for the baseline."""
    rows = [3, 2, 1, 0]  # the first of SHARED_OUT is at the top
    series = [
        Series(name=THIS_OVEN, x=_shares_of_fuel(result), y=rows, colour="heat", style="bars"),
        Series(name=USUAL, x=USUAL_SHARES, y=rows, colour="neutral", style="crosses"),
    ]
    if baseline:
        shares = _shares_of_fuel(baseline)
        series.append(Series(name=BASELINE, x=shares, y=rows, colour="axis", style="points", baseline=True))
    raw_gas, waste_gas = RAW_GAS, WASTE_GAS
    if temperature := result.summary["raw_gas_temperature_c"]:
        raw_gas = say("Raw gas at {temperature:.0f °C}", temperature=temperature)
    if temperature := result.summary["waste_gas_temperature_c"]:
        waste_gas = say("Waste gas at {temperature:.0f °C}", temperature=temperature)
    return {"series": series, "y": Axis(label=LEAVES_WITH, categories=[SURROUNDINGS, waste_gas, raw_gas, COKE])}


def _local_sources(result: Result) -> list[Series]:
    cells, time = result.states.cells, result.states.whole["time"]
    return at_places(result, rate(cells["reaction_heat"] / cells["width"], time, flow_window(result.scenario)) / 1e3)


WALL = [
    OvenChart(
        "wall-fluxes",
        say("Heat into and out of the wall"),
        say(
            "The wall cools while more goes to the charge than comes from the flue. The peak at charging is off scale."
        ),
        Axis(label=say("Heat flux"), unit="kW/m²"),
        over_time(
            ("flux_from_flue_kw_m2", say("From the flue"), "flue"),
            ("flux_to_charge_kw_m2", say("To the charge"), "heat"),
        ),
        cut_start=True,
    ),
    OvenChart(
        "wall-storage-share",
        say("Share of the heat that came from the wall's store"),
        say("As a share of all the heat that the charge has had so far."),
        Axis(label=say("Stored share, −a_s"), unit="%"),
        over_time(("wall_storage_ratio", say("Stored share"), "wall"), scale=-100),
    ),
    OvenChart(
        "wall-stored-heat",
        say("Heat stored in the wall"),
        say("Counted from charging. At the lowest point the wall starts to store heat again."),
        Axis(label=say("Change in stored heat"), unit="MJ/m²"),
        over_time(("wall_stored_mj_m2", say("Stored heat"), "wall")),
        wide=True,
    ),
]

BALANCE = [
    OvenChart(
        "heat-balance",
        say("Heat balance of the current case"),
        say(
            "Widths are heat per mass of dry coal, counted from {datum:.0f °C}. Waste gas is as it leaves the "
            "regenerator.",
            datum=DATUM - ZERO_C,
        ),
        HEAT,
        lambda result: [],
        extras=_sankey,
    ),
    OvenChart(
        "heat-shares",
        say("Where the fuel's heat goes"),
        say(
            "Raw gas includes the steam. A total over 100 % means that the reactions give heat. A flue "
            "programme burns no fuel."
        ),
        HEAT,
        lambda result: [],
        x=Axis(label=say("Share of the fuel's heat"), unit="%"),
        extras=_shares,
    ),
    OvenChart(
        "heat-sources",
        say("Heat sources in the charge"),
        say("From reactions and passing volatiles. Below zero they take heat."),
        SOURCE,
        _local_sources,
        cut_start=True,
    ),
    OvenChart(
        "heat-source-mean",
        say("Mean heat source"),
        say("Heat from reactions and passing volatiles, as a mean over the charge."),
        SOURCE,
        over_time(("heat_source_kw_m3", say("Mean"), "reaction")),
        cut_start=True,
    ),
    OvenChart(
        "heat-of-carbonisation",
        say("Heat of carbonisation"),
        say("The heat that the wall has given to the charge, and the part of it that the reactions have taken."),
        HEAT,
        over_time(
            ("heat_to_charge_mj_kg", say("Total, q"), "heat"),
            ("reaction_heat_mj_kg", say("Reactions, q_Z"), "reaction"),
        ),
        wide=True,
    ),
]
