"""The wall as a store of heat, and where the heat goes."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import STEAM_ENTHALPY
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
# % in coke, raw gas (30 to 35), waste gas and, as the rest, the surroundings. docs/validation.md names the sources.
USUAL_SHARES = (40, 32.5, 20, 7.5)


def heat_balance(result: Result) -> list[Flow]:
    """MJ per kg of dry coal. The waste gas and the reactions are what is left of their balances."""
    s, first, last = result.scenario, result.states.at(0), result.states.at(-1)
    coke, raw_gas, waste, lost = map(result.figure, SHARED_OUT)
    to_charge = result.figure("heat_to_charge_mj_kg")
    per_coal = 1e3 / (s.bulk_density_kg_m3 * s.half_width_mm) / 1e6
    brought = sensible_heat(result.oven, first.cells)[s.wall_cells :].sum() * per_coal
    steam = last.whole["steam"] * STEAM_ENTHALPY * per_coal
    branches = [
        ("Reactions", "Charge", coke + raw_gas - to_charge - brought, "reaction"),
        ("Coal as charged", "Charge", brought, "coal"),
        ("Wall" if s.programmed else "Fuel", "Charge", to_charge, "heat"),
        ("Fuel", "Waste gas", waste, "flue"),
        ("Fuel", "Surroundings", lost, "loss"),
        ("Charge", "Hot coke", coke, "coke"),
        ("Charge", "Hot volatiles", raw_gas - steam, "volatiles"),
        ("Charge", "Steam", steam, "water"),
    ]
    return [
        Flow(source=a if value > 0 else b, target=b if value > 0 else a, value=abs(value), colour=colour)
        for a, b, value, colour in branches
        if abs(value) > 0.003 * to_charge  # thinner bands cannot be seen; a programme has no fuel
    ]


def _sankey(result: Result, baseline: Result | None) -> dict[str, Any]:
    return {"flows": heat_balance(result)}


def _shares(result: Result, baseline: Result | None) -> dict[str, Any]:
    """Under a flue programme there is no fuel to share out, so only the plants' are drawn."""

    def of(case: Result) -> Array:
        return 100 * np.array([case.figure(name) for name in SHARED_OUT]) / case.figure("fuel_heat_mj_kg")

    ours = Series(name=say("This oven"), x=of(result), y=[3, 2, 1, 0], colour="heat", style="bars")
    usual = Series(name=say("Usual in plants"), x=USUAL_SHARES, y=ours.y, colour="neutral", style="crosses")
    before = (
        [ours.but(name="Baseline", x=of(baseline), colour="axis", style="points", baseline=True)] if baseline else []
    )
    raw_gas, waste = (result.summary[f"{name}_gas_temperature_c"] for name in ("raw", "waste"))
    streams = [
        "Surroundings",
        f"Waste gas at {waste:.0f} °C" if waste else "Waste gas",
        f"Raw gas at {raw_gas:.0f} °C" if raw_gas else "Raw gas",
        "Coke",
    ]
    return {"series": [ours, usual, *before], "y": Axis(label=say("Leaves with"), categories=streams)}


def _local_sources(result: Result) -> list[Series]:
    cells, time = result.states.cells, result.states.whole["time"]
    return at_places(result, rate(cells["reaction_heat"] / cells["width"], time, flow_window(result.scenario)) / 1e3)


WALL = [
    OvenChart(
        "wall-fluxes",
        say("Heat into and out of the wall"),
        say(
            "While more goes to the charge than comes from the flue, the wall spends its store. The peak at "
            "charging is off scale."
        ),
        Axis(label=say("Heat flux"), unit="kW/m²"),
        over_time(("flux_from_flue_kw_m2", "From the flue", "flue"), ("flux_to_charge_kw_m2", "To the charge", "heat")),
        cut_start=True,
    ),
    OvenChart(
        "wall-storage-share",
        say("Share of the heat that came from the wall's store"),
        say("Of all the heat that the charge has had so far. In a periodic oven the wall refills by the push."),
        Axis(label=say("Stored share, −a_s"), unit="%"),
        over_time(("wall_storage_ratio", "Stored share", "wall"), scale=-100),
    ),
    OvenChart(
        "wall-stored-heat",
        say("Heat stored in the wall"),
        say("Counted from charging. The lowest point is where the wall stops giving and starts to refill."),
        Axis(label=say("Change in stored heat"), unit="MJ/m²"),
        over_time(("wall_stored_mj_m2", "Stored heat", "wall")),
        wide=True,
    ),
]

BALANCE = [
    OvenChart(
        "heat-balance",
        say("Heat balance of the current case"),
        "Widths are heat per kg of dry coal, counted from 25 °C. Waste gas is as it leaves the regenerator.",
        HEAT,
        lambda result: [],
        extras=_sankey,
    ),
    OvenChart(
        "heat-shares",
        say("Where the fuel's heat goes"),
        say(
            "Raw gas includes the steam; a dot is the baseline. Over 100 % in all means that the reactions give heat. "
            "A flue programme burns no fuel."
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
        say(
            "The same over the whole charge. With the monograph's physics it turns strongly positive once the plastic "
            "layers have met."
        ),
        SOURCE,
        over_time(("heat_source_kw_m3", "Mean", "reaction")),
        cut_start=True,
    ),
    OvenChart(
        "heat-of-carbonisation",
        say("Heat of carbonisation"),
        say("The heat that the wall has given to the charge, and the part of it that the reactions have taken."),
        HEAT,
        over_time(("heat_to_charge_mj_kg", "Total, q", "heat"), ("reaction_heat_mj_kg", "Reactions, q_Z", "reaction")),
        wide=True,
    ),
]
