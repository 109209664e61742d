"""The wall as a store of heat, and where the heat goes."""

from typing import Any

from cokesim.constants import STEAM_ENTHALPY
from cokesim.oven.charts.building import Figure, at_places, over_time
from cokesim.oven.history import flow_window, rate
from cokesim.oven.result import Result
from cokesim.oven.state import sensible_heat
from cokesim.report import Axis, Flow, Series

HEAT = Axis(label="Heat per dry coal", unit="MJ/kg")
SOURCE = Axis(label="Heat source", unit="kW/m³")


def heat_balance(result: Result) -> list[Flow]:
    """MJ per kg of dry coal. The waste gas and the reactions are what is left of their balances."""
    s, first, last = result.scenario, result.states.at(0), result.states.at(-1)
    per_coal = 1e3 / (s.bulk_density_kg_m3 * s.half_width_mm) / 1e6
    fuel = last.whole["fuel"] * s.fuel_gas().heating_value * per_coal
    lost, to_charge = fuel * s.heat_loss_pct / 100, last.whole["heat_out"] * per_coal
    brought, coke = (
        sensible_heat(result.oven, state.cells)[s.wall_cells :].sum() * per_coal for state in (first, last)
    )
    steam = last.whole["steam"] * STEAM_ENTHALPY * per_coal
    volatiles = last.whole["sensible_out"] * per_coal - steam
    branches = [
        ("Reactions", "Charge", coke + volatiles + steam - to_charge - brought, "reaction"),
        ("Coal as charged", "Charge", brought, "coal"),
        ("Fuel", "Charge", to_charge, "heat"),
        ("Fuel", "Waste gas", fuel - lost - to_charge, "flue"),
        ("Fuel", "Surroundings", lost, "loss"),
        ("Charge", "Hot coke", coke, "coke"),
        ("Charge", "Hot volatiles", volatiles, "volatiles"),
        ("Charge", "Steam", steam, "water"),
    ]
    return [
        Flow(source=a if value > 0 else b, target=b if value > 0 else a, value=abs(value), colour=colour)
        for a, b, value, colour in branches
        if abs(value) > 0.002 * fuel  # thinner bands cannot be seen
    ]


def _sankey(result: Result, baseline: Result | None) -> dict[str, Any]:
    return {"flows": heat_balance(result)}


def _local_sources(result: Result) -> list[Series]:
    cells, time = result.states.cells, result.states.whole["time"]
    return at_places(result, rate(cells["reaction_heat"] / cells["width"], time, flow_window(result.scenario)) / 1e3)


WALL = [
    Figure(
        "wall-fluxes",
        "Heat into and out of the wall",
        "While more goes to the charge than comes from the flue, the wall spends its store. The peak at "
        "charging is off scale.",
        Axis(label="Heat flux", unit="kW/m²"),
        over_time(("flux_from_flue_kw_m2", "From the flue", "flue"), ("flux_to_charge_kw_m2", "To the charge", "heat")),
        cut_start=True,
    ),
    Figure(
        "wall-storage-share",
        "Share of the heat that came from the wall's store",
        "Of all the heat that the charge has had so far. It returns to zero because the wall refills by the push.",
        Axis(label="Stored share, −a_s", unit="%"),
        over_time(("wall_storage_ratio", "Stored share", "wall"), scale=-100),
    ),
    Figure(
        "wall-stored-heat",
        "Heat stored in the wall",
        "Counted from charging. The lowest point is where the wall stops giving and starts to refill.",
        Axis(label="Change in stored heat", unit="MJ/m²"),
        over_time(("wall_stored_mj_m2", "Stored heat", "wall")),
        wide=True,
    ),
]

BALANCE = [
    Figure(
        "heat-balance",
        "Heat balance of the current case",
        "Widths are heat per kg of dry coal, counted from 25 °C. Waste gas is as it leaves the regenerator.",
        HEAT,
        lambda result: [],
        extras=_sankey,
        wide=True,
    ),
    Figure(
        "heat-sources",
        "Heat sources in the charge",
        "Reactions and passing volatiles: each place first takes heat (below zero), then gives it.",
        SOURCE,
        _local_sources,
        cut_start=True,
    ),
    Figure(
        "heat-source-mean",
        "Mean heat source",
        "The same over the whole charge. It turns strongly positive once the plastic layers have met.",
        SOURCE,
        over_time(("heat_source_kw_m3", "Mean", "reaction")),
        cut_start=True,
    ),
    Figure(
        "heat-of-carbonisation",
        "Heat of carbonisation",
        "The heat that the wall has given to the charge, and the part of it that the reactions have taken.",
        HEAT,
        over_time(("heat_to_charge_mj_kg", "Total, q", "heat"), ("reaction_heat_mj_kg", "Reactions, q_Z", "reaction")),
        wide=True,
    ),
]
