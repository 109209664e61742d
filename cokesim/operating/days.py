"""Cases' days side by side: as they are set, and what each would cost at the baseline's flues or output."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cokesim.base.arrays import plain
from cokesim.operating.per_day import QUANTITIES, Day, Prices, at_same_flues, at_same_output, per_day
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.plant_limits import in_words
from cokesim.oven.result import Digest
from cokesim.report import Axis, Cell, Chart, Report, Table
from cokesim.wording import listing, render, say

HOLDS = {
    "same_flues": (say("at the same flues"), at_same_flues),
    "same_output": (say("at the same output"), at_same_output),
}


class Held(NamedTuple):
    """A case run at the baseline's flues or output, and how its day differs from the baseline's."""

    case: str
    hold: str
    run: Digest | None
    change: Day | None

    @property
    def label(self) -> str:
        return say("{case}, {hold}", case=self.case, hold=HOLDS[self.hold][0])


def change_columns(names: list[str]) -> list[Axis]:
    """For rows from `with_changes`."""
    columns = [Axis(label=names[0], per_row="value")]
    for name in names[1:]:
        change = Axis(label=say("{case}: change", case=name), per_row="difference")
        columns += [Axis(label=name, per_row="value"), change]
    return columns


def with_changes(values: list[Any]) -> list[Cell]:
    """The baseline's value, then each other case's and its change. Any may be None."""
    first, *others = map(plain, values)
    cells: list[Cell] = [first]
    for value in others:
        cells += [value, None if value is None or first is None else value - first]
    return cells


def _effect(held: Held, currency: str) -> str:
    hold, day = HOLDS[held.hold][0], held.change
    if day is None or held.run is None:
        return say("{hold}, it cannot be coked", hold=hold)
    if held.run.broken_limits:
        return say("{hold}, it would break {limits}", hold=hold, limits=in_words(held.run.broken_limits))
    amounts = [say("{heat:+z.0f GJ}", heat=day["fuel_gj"])]
    if "margin" in day:
        amounts.append(say("{money:+z,.0f} {currency}", money=day["margin"], currency=currency or say("in margin")))
    if held.hold == "same_flues":
        return say(
            "at the same flues, {coke:+z.0f t} of coke, {amounts} a day, on a cycle of {cycle:+z.1f h}",
            coke=day["coke_t"],
            amounts=listing(amounts),
            cycle=day["cycle_time_h"],
        )
    return say(
        "at the same output, {amounts} a day, with flues {flues:+z.0f K}",
        amounts=listing(amounts),
        flues=day["flue_temperature_c"],
    )


def _shown(prices: Prices) -> dict[str, Axis]:
    if not prices.of_quantities():
        return QUANTITIES
    unit = say("{currency} a day", currency=prices.currency) if prices.currency else say("a day")
    return QUANTITIES | {"margin": Axis(label=say("Margin"), unit=unit, decimals=0)}


def _as_set_table(days: dict[str, Day], prices: Prices) -> Table:
    shown = _shown(prices)
    reading = [say("Surplus gas is what is made less the battery's own gas in the fuel. CO2 includes the fuel's own.")]
    if "margin" in shown:
        left_out = listing([say("all other costs"), *prices.missing()], "and")
        reading.append(say("The margin leaves out {costs}.", costs=left_out))
    return Table(
        name="per-day",
        title=say("Per day, for the battery, as set"),
        reading=listing(reading, " "),
        columns=[Axis(label=say("Quantity")), *change_columns(list(days))],
        rows=[[axis.label, *with_changes([day[key] for day in days.values()])] for key, axis in shown.items()],
        units=[axis.unit for axis in shown.values()],
        decimals=[axis.decimals for axis in shown.values()],
    )


def _held_table(found: list[Held], baseline: Digest, prices: Prices) -> Table:
    shown = _shown(prices)
    return Table(
        name="per-day-changes",
        title=say("Change from the baseline, with the coke as well done"),
        reading=say(
            "Each case is run to {goal}: at the same flues its cycle gives way, and at the same output of coke its "
            "flues do, though not below their lower limit.",
            goal=as_well_coked(baseline).words,
        ),
        columns=[Axis(label=say("Quantity")), *(Axis(label=held.label, per_row="difference") for held in found)],
        rows=[[axis.label, *(h.change[key] if h.change else None for h in found)] for key, axis in shown.items()],
        units=[axis.unit for axis in shown.values()],
        decimals=[axis.decimals for axis in shown.values()],
    )


def _as_json(day: Day | None) -> dict[str, float | None] | None:
    return {key: plain(value) for key, value in day.items()} if day else None


def days_report(cases: Mapping[str, Digest], prices: Prices) -> Report:
    """The first case is the baseline. The verdict has a line for each other one."""
    (first, baseline), *others = cases.items()
    for result in cases.values():
        result.scenario.need_periodic(say("A battery's day"))
    days = {name: per_day(result, prices) for name, result in cases.items()}
    summary = {render(name): {"per_day": _as_json(day)} for name, day in days.items()}
    usual, table = days[first], _as_set_table(days, prices)
    if not others:
        alone = say(
            "A day gives {coke:.0f t} of coke from {coal:.0f t} of wet coal.",
            coke=usual["coke_t"],
            coal=usual["wet_coal_t"],
        )
        return Report(verdict=alone, summary=summary, items=[table])

    found: list[Held] = []
    lines: list[str] = []
    warnings: list[str] = []
    for name, result in others:
        for hold, (_, solve) in HOLDS.items():
            run = solve(result, baseline)
            change = {key: value - usual[key] for key, value in per_day(run, prices).items()} if run else None
            found.append(Held(name, hold, run, change))
            summary[name][f"change_at_{hold}"] = _as_json(change)
            alarms = [notice.text for notice in run.notices if notice.alarm] if run else []
            warnings += [say("{case}: {warning}", case=found[-1].label, warning=alarm) for alarm in alarms]
        effects = [_effect(held, prices.currency) for held in found if held.case == name]
        lines.append(say("{case}: {effects}.", case=name, effects=listing(effects, ";")))
    if baseline.green:
        warnings.append(say("The baseline pushes green, so part of each change is only what ready coke takes."))
    items: list[Chart | Table] = [table, _held_table(found, baseline, prices)]
    return Report(verdict=listing(lines, "\n"), summary=summary, warnings=warnings, items=items)
