"""What a battery takes and gives in a day, and what that is worth."""

import re
from typing import Annotated, Any

from pydantic import model_validator

from cokesim.base.constants import MOLAR_VOLUME
from cokesim.errors import InputError
from cokesim.inputs import Number, Settings, Text
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.result import Digest, replay, simulate
from cokesim.properties.fuels import OWN_GAS_SHARE, named_fuel
from cokesim.properties.gases import GASES
from cokesim.report import Axis
from cokesim.wording import say

Day = dict[str, float]
# Each quantity, and the decimals that it is shown with.
QUANTITIES = {
    "cycle_time_h": (Axis(label=say("Cycle time"), unit="h"), 2),
    "flue_temperature_c": (Axis(label=say("Flues, mean"), unit="°C"), 0),
    "wet_coal_t": (Axis(label=say("Coal, wet"), unit="t/day"), 0),
    "coal_t": (Axis(label=say("Coal, dry"), unit="t/day"), 0),
    "coke_t": (Axis(label=say("Coke, dry"), unit="t/day"), 0),
    "coke_ash_pct": (Axis(label=say("Ash in the coke"), unit="% dry"), 2),
    "tar_t": (Axis(label=say("Tar"), unit="t/day"), 1),
    "gas_made_m3": (Axis(label=say("Gas made"), unit="m³/day"), -2),
    "fuel_m3": (Axis(label=say("Fuel gas burnt"), unit="m³/day"), -2),
    "surplus_gas_m3": (Axis(label=say("Surplus gas"), unit="m³/day"), -2),
    "fuel_gj": (Axis(label=say("Heat burnt"), unit="GJ/day"), 0),
    "surplus_gas_gj": (Axis(label=say("Heat in the surplus gas"), unit="GJ/day"), 0),
    "co2_t": (Axis(label=say("CO2 of the underfiring"), unit="t/day"), 0),
}


def _price(label: str, per: str, help: str = "") -> Number:
    return Number(f"Price of {label}", f"/{per}", 0, 1e9, optional=True, help=help)


class Prices(Settings):
    LASTING = True

    currency: Annotated[str, Text(say("Currency"), 12)] = ""
    coal_price: Annotated[float | None, _price("coal", "t dry")] = None
    coke_price: Annotated[float | None, _price("coke", "t dry")] = None
    tar_price: Annotated[float | None, _price("tar", "t")] = None
    gas_price: Annotated[float | None, _price("surplus gas", "GJ")] = None
    fuel_price: Annotated[float | None, _price("bought fuel", "GJ", "Any but the battery's own gas.")] = None
    co2_price: Annotated[float | None, _price("CO2", "t")] = None

    @model_validator(mode="before")
    @classmethod
    def _are_clear(cls, given: dict[str, Any]) -> dict[str, Any]:
        """A price may have any size, so nothing tells a decimal comma from one between thousands."""
        for name, value in given.items():
            if name != "currency" and isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2},\d{3}", value.strip()):
                raise InputError(
                    f"{cls.inputs()[name].label} ({name}) is {value!r}, which is unclear. Leave the comma out, or "
                    "write a decimal point."
                )
        return given

    def of_quantities(self) -> dict[str, float]:
        """What one unit of a day's quantities adds to the margin; empty if no price is given."""
        worth = {
            "coal_t": (-1, self.coal_price),
            "coke_t": (1, self.coke_price),
            "tar_t": (1, self.tar_price),
            "surplus_gas_gj": (1, self.gas_price),
            "bought_fuel_gj": (-1, self.fuel_price),
            "co2_t": (-1, self.co2_price),
        }
        return {name: sign * price for name, (sign, price) in worth.items() if price is not None}

    def missing(self) -> list[str]:
        return [self.inputs()[name].label.removeprefix("Price of ") for name, value in self if value is None]


def per_day(result: Digest, prices: Prices) -> Day:
    """Gas is reckoned by its heat: what the ovens make is a little richer than the standard fuel's analysis."""
    s, fuel = result.scenario, result.scenario.fuel_gas()
    coal, burnt = s.ovens * result.figure("coal_t_day"), 24 * result.figure("fuel_m3_h")
    made, gas_mj_m3 = coal * result.figure("gas_kmol_t") * 1e3 * MOLAR_VOLUME, result.figure("gas_heating_value_mj_m3")
    own_gj = burnt * OWN_GAS_SHARE.get(s.fuel, 0) * named_fuel("coke_oven").mj_m3 / 1e3
    surplus_gj = made * gas_mj_m3 / 1e3 - own_gj
    day = {
        "cycle_time_h": result.figure("cycle_time_h"),
        "flue_temperature_c": result.figure("flue_temperature_mean_c"),
        "wet_coal_t": coal / (1 - s.moisture_pct / 100),
        "coal_t": coal,
        "coke_t": s.ovens * result.figure("coke_t_day"),
        "coke_ash_pct": 1e3 * s.ash_pct / result.figure("coke_kg_t"),
        "tar_t": coal * result.figure("tar_kg_t") / 1e3,
        "gas_made_m3": made,
        "fuel_m3": burnt,
        "surplus_gas_m3": 1e3 * surplus_gj / gas_mj_m3,
        "fuel_gj": burnt * fuel.mj_m3 / 1e3,
        "surplus_gas_gj": surplus_gj,
        "bought_fuel_gj": burnt * fuel.mj_m3 / 1e3 - own_gj,
        "co2_t": burnt / MOLAR_VOLUME * fuel.total("carbon") * GASES["CO2"].molar_mass / 1e3,
    }
    worth = prices.of_quantities()
    return day | ({"margin": sum(price * day[name] for name, price in worth.items())} if worth else {})


def at_same_flues(case: Digest, baseline: Digest) -> Digest | None:
    """With the baseline's flues, and its coke as well done; the cycle gives way."""
    goal, s = as_well_coked(baseline), case.scenario
    held = {"heating": "flue_temperature", "flue_temperature_c": baseline.figure("flue_temperature_mean_c")}
    waiting = {"push": "axis_temperature", "push_temperature_c": goal.axis_before_soak_c(s)}
    # Unchecked, since the baseline may run at flues and push at temperatures that could not be asked for.
    found = simulate(s.model_copy(update={**held, **waiting, "soaking_time_h": goal.soak_h}))
    if any(notice.kind == "unreachable" for notice in found.notices):
        return None
    timed = {"push": "cycle_time", "cycle_time_h": found.figure("cycle_time_h")}
    return replay(s.model_copy(update={**held, **timed}), found.start).digest()


def at_same_output(case: Digest, baseline: Digest) -> Digest | None:
    """With the baseline's coke a day, and its coke as well done; the flues give way, down to their lower limit."""
    frontier, wanted = Frontier(case, as_well_coked(baseline)), baseline.scenario.ovens * baseline.figure("coke_t_day")
    found: Digest | None = case
    for _ in range(3):  # the yield hardly changes with the firing
        if found:
            made = found.scenario.ovens * found.figure("coke_t_day")
            found = frontier.at(found.figure("cycle_time_h") * made / wanted)
    return found
