"""What a case, or a remedy for it, does to a day of the battery: as figures, in a sentence and in a table."""

from typing import NamedTuple

from cokesim.base.arrays import plain
from cokesim.operating.per_day import QUANTITIES, TRADES, Day, Prices, per_day
from cokesim.operating.remedies import LABELS, Remedy
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.plant_limits import in_words
from cokesim.oven.result import Digest
from cokesim.report import Axis
from cokesim.wording import listing, say

ON_THE_GAS = say(
    "Surplus gas is the gas made minus the battery's own gas burnt, by heat content. CO2 includes "
    "what the fuel already holds."
)
LESS_COKED = 5.0  # K at the axis; a push that is colder by less is as good as today's


class Effect(NamedTuple):
    kind: str  # as_set, or a kind of remedy
    run: Digest | None
    change: Day | None  # from today's day

    @property
    def label(self) -> str:
        return LABELS.get(self.kind, say("As set"))

    def of(self, quantity: str) -> float | None:
        return plain(self.change[quantity]) if self.change else None


def effect_of(case: Digest | Remedy, today: Digest, prices: Prices) -> Effect:
    kind, run = case if isinstance(case, Remedy) else ("as_set", case)
    if run is None:
        return Effect(kind, None, None)
    usual = per_day(today, prices)
    return Effect(kind, run, {key: value - usual[key] for key, value in per_day(run, prices).items()})


def as_json(day: Day | None) -> dict[str, float | None] | None:
    return {key: plain(value) for key, value in day.items()} if day else None


def amounts(change: Day, currency: str) -> str:
    """The change in coke, heat and money of a day."""
    coke, heat = change["coke_t"], change["fuel_gj"]
    if "margin" not in change:
        return say("{coke:+z.0f t} of coke and {heat:+z.0f GJ} of fuel a day", coke=coke, heat=heat)
    fields = {"coke": coke, "heat": heat, "money": change["margin"]}
    if not currency:
        return say("{coke:+z.0f t} of coke, {heat:+z.0f GJ} of fuel and {money:+z,.0f} in margin a day", **fields)
    return say(
        "{coke:+z.0f t} of coke, {heat:+z.0f GJ} of fuel and {money:+z,.0f} {currency} a day",
        currency=currency,
        **fields,
    )


def remedy_in_words(effect: Effect, currency: str) -> str:
    """It never gives a setting that is past a limit."""
    if effect.run is None or effect.change is None:
        return say("{remedy}: it cannot be coked.", remedy=effect.label)
    if effect.run.broken_limits:
        return say(
            "{remedy}: not allowed. Limits it would break: {limits}.",
            remedy=effect.label,
            limits=in_words(effect.run.broken_limits),
        )
    pusher, coke = effect.run.scenario.sides(effect.run.figure("flue_temperature_mean_c"))
    return say(
        "{remedy}: {cycle:.1f h} with flues at {pusher:.0f (°C)} and {coke:.0f °C} gives: {amounts}.",
        remedy=effect.label,
        cycle=effect.run.figure("cycle_time_h"),
        pusher=pusher,
        coke=coke,
        amounts=amounts(effect.change, currency),
    )


def on_poorer_coke(case: Digest, today: Digest) -> str:
    """A warning where the money of a case as set flatters it, and otherwise an empty text."""
    if case.green:
        return say("Without a remedy, the figures count green coke as sold.")
    goal = as_well_coked(today)
    if goal.axis_c and case.figure("axis_temperature_c") < goal.axis_c - LESS_COKED:
        return say(
            "Without a remedy, the coke is less well done than today. The figures count it as sold at the same "
            "price, with the volatile matter that it keeps."
        )
    return ""


def day_rows(prices: Prices) -> dict[str, Axis]:
    """The quantities of a day that a table shows: the margin too, if any price is given."""
    if not prices.of_quantities():
        return QUANTITIES
    unit = say("{currency} a day", currency=prices.currency) if prices.currency else say("per day")
    return QUANTITIES | {"margin": Axis(label=say("Margin"), unit=unit, decimals=0)}


def on_the_margin(prices: Prices) -> str:
    """What the money is reckoned from, and what it lacks."""
    if not prices.of_quantities():
        return say("No prices are given, so there is no margin.")
    given = [
        say("{what} {price}", what=TRADES[name].what, price=prices.with_currency(name))
        for name in TRADES
        if getattr(prices, name) is not None
    ]
    sentences = [say("Prices in the margin: {prices}.", prices=listing(given, ";"))]
    if missing := prices.missing():
        sentences.append(say("No price is given for: {missing}.", missing=listing(missing)))
    return listing([*sentences, say("All other costs are left out.")], " ")
