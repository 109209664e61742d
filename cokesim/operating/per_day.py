"""What a battery takes and gives in a day, and what that is worth."""

from typing import Annotated, NamedTuple, Self, cast

from cokesim.base.constants import MOLAR_VOLUME
from cokesim.inputs import Number, Settings, Text
from cokesim.oven.result import Digest
from cokesim.properties.fuels import Fuel, named_fuel
from cokesim.properties.gases import GASES
from cokesim.report import Axis
from cokesim.wording import quantity, say, unit_name

Day = dict[str, float]
ALL_OWN = 0.8  # of a fuel's heat. Above this it is one plant's coke-oven gas, which differs a little from the standard.
QUANTITIES = {
    "cycle_time_h": Axis(label=say("Cycle time"), unit="h", decimals=2),
    "flue_temperature_c": Axis(label=say("Flues, mean"), unit="°C", decimals=0),
    "wet_coal_t": Axis(label=say("Coal, wet"), unit="t/day", decimals=0),
    "coal_t": Axis(label=say("Coal, dry"), unit="t/day", decimals=0),
    "coke_t": Axis(label=say("Coke, dry"), unit="t/day", decimals=0),
    "coke_ash_pct": Axis(label=say("Ash in the coke"), unit="% dry", decimals=2),
    "tar_t": Axis(label=say("Tar"), unit="t/day", decimals=1),
    "gas_made_m3": Axis(label=say("Gas made"), unit="m³/day", decimals=-2),
    "fuel_m3": Axis(label=say("Fuel gas burnt"), unit="m³/day", decimals=-2),
    "surplus_gas_m3": Axis(label=say("Surplus gas"), unit="m³/day", decimals=-2),
    "fuel_gj": Axis(label=say("Heat burnt"), unit="GJ/day", decimals=0),
    "surplus_gas_gj": Axis(label=say("Heat in the surplus gas"), unit="GJ/day", decimals=0),
    "co2_t": Axis(label=say("CO2 of the underfiring"), unit="t/day", decimals=0),
}


class Trade(NamedTuple):
    """Something that a battery buys or sells."""

    what: str
    quantity: str  # its key in a Day
    sign: int  # in the margin


TRADES = {
    "coal_price": Trade(say("coal"), "coal_t", -1),
    "coke_price": Trade(say("coke"), "coke_t", 1),
    "tar_price": Trade(say("tar"), "tar_t", 1),
    "gas_price": Trade(say("surplus gas"), "surplus_gas_gj", 1),
    "fuel_price": Trade(say("bought fuel"), "bought_fuel_gj", -1),
    "co2_price": Trade(say("CO2"), "co2_t", -1),
}


def _price(label: str, unit: str, help: str = "") -> Number:
    return Number(label, unit, 0, 1e9, optional=True, help=help)


class Prices(Settings):
    LASTING = True

    currency: Annotated[str, Text(say("Currency"), 12)] = ""
    coal_price: Annotated[float | None, _price(say("Price of coal"), "/t dry")] = None
    coke_price: Annotated[float | None, _price(say("Price of coke"), "/t dry")] = None
    tar_price: Annotated[float | None, _price(say("Price of tar"), "/t")] = None
    gas_price: Annotated[float | None, _price(say("Price of surplus gas"), "/GJ")] = None
    fuel_price: Annotated[
        float | None, _price(say("Price of bought fuel"), "/GJ", say("Any but the battery's own gas."))
    ] = None
    co2_price: Annotated[float | None, _price(say("Price of CO2"), "/t")] = None

    def of_quantities(self) -> dict[str, float]:
        """What one unit of a day's quantities adds to the margin; empty if no price is given."""
        given = {name: price for name in TRADES if (price := getattr(self, name)) is not None}
        return {TRADES[name].quantity: TRADES[name].sign * price for name, price in given.items()}

    def with_currency(self, name: str) -> str:
        """One price in words, such as "330 EUR/t dry"."""
        unit = cast(Number, self.inputs()[name]).unit
        price, per = quantity(getattr(self, name), unit, named=False), unit_name(unit)
        return say("{price} {currency}{per}", price=price, currency=self.currency, per=per)

    def filled_from(self, other: Self) -> tuple[Self, list[str]]:
        """With its empty prices taken from the others, unless those are in another currency; and a warning if so."""
        if not (self.currency or self.of_quantities()):
            return other, []
        if not other.of_quantities():
            return self, []
        if self.currency.casefold() == other.currency.casefold():
            return self.replace(**{name: getattr(other, name) for name in TRADES if getattr(self, name) is None}), []
        unnamed = say("no currency")
        warning = say(
            "The file's prices are left out, since their currency differs: {theirs}, against {ours}.",
            theirs=other.currency or unnamed,
            ours=self.currency or unnamed,
        )
        return self, [warning]

    def missing(self) -> list[str]:
        """What has no price."""
        return [trade.what for name, trade in TRADES.items() if getattr(self, name) is None]


def own_gas_share(fuel: Fuel) -> float:
    """The share of a fuel's heat that comes from the battery's own gas, by its analysis alone.

    Only coke-oven gas has both hydrogen and methane: blast-furnace gas has no methane, and natural gas no hydrogen.

    >>> [round(own_gas_share(named_fuel(name)), 2) for name in ("coke_oven", "mixed", "blast_furnace", "natural_gas")]
    [1.0, 0.36, 0.0, 0.0]
    """
    own = named_fuel("coke_oven")
    by_volume = min(fuel.gases.get(gas, 0) / own.gases[gas] for gas in ("H2", "CH4"))
    share = by_volume * own.heating_value / fuel.heating_value
    return 1.0 if share > ALL_OWN else share


def per_day(result: Digest, prices: Prices) -> Day:
    """The battery's amounts in a day, and its margin if any price is given.

    Gas is reckoned by its heat, since what the ovens make is a little richer than the standard fuel's analysis.
    """
    s, fuel = result.scenario, result.scenario.fuel_gas()
    coal, burnt = s.ovens * result.figure("coal_t_day"), 24 * result.figure("fuel_m3_h")
    made, gas_mj_m3 = coal * result.figure("gas_kmol_t") * 1e3 * MOLAR_VOLUME, result.figure("gas_heating_value_mj_m3")
    own_gj = burnt * fuel.mj_m3 / 1e3 * own_gas_share(fuel)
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
    if worth := prices.of_quantities():
        day["margin"] = sum(price * day[name] for name, price in worth.items())
    return day
