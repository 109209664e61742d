"""Cases' days side by side: as they are set, and what each would cost at the baseline's flues or output."""

from typing import Any

from cokesim.base.arrays import plain
from cokesim.operating.per_day import QUANTITIES, Day, Prices, at_same_flues, at_same_output, per_day
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.plant_limits import in_words
from cokesim.oven.result import Digest, Result
from cokesim.report import Axis, Cell, Report, Table
from cokesim.report.units import verbatim
from cokesim.wording import say

HOLDS = {"same_flues": ("at the same flues", at_same_flues), "same_output": ("at the same output", at_same_output)}


def change_columns(names: list[str]) -> list[Axis]:
    """For rows from `with_changes`."""
    first, *others = (Axis(label=name, per_row="value", verbatim=True) for name in names)
    change = [axis.but(label=f"{axis.label}: change", per_row="difference") for axis in others]
    return [first, *(axis for pair in zip(others, change, strict=True) for axis in pair)]


def _rounded(value: float | None, decimals: int) -> Cell:
    return None if value is None or plain(value) is None else round(value, decimals) + 0.0


def with_changes(values: list[Any], decimals: int) -> list[Cell]:
    """The baseline's value, then each other case's and its change. Any may be None."""
    first, *others = values
    pairs = [(value, None if None in (value, first) else value - first) for value in others]
    return [_rounded(value, decimals) for value in (first, *(each for pair in pairs for each in pair))]


def _finding(name: str, changes: dict[str, Day | None], runs: dict[str, Digest | None], currency: str) -> str:
    def words(hold: str, day: Day | None) -> str:
        if day is None or (run := runs[hold]) is None:
            return f"{HOLDS[hold][0]}, it cannot be coked"
        if run.broken_limits:
            return f"{HOLDS[hold][0]}, it would break {in_words(run.broken_limits)}"
        money = f", {day['margin']:+z,.0f} {currency or 'in margin'}" if "margin" in day else ""
        if hold == "same_flues":
            effect = f"{day['coke_t']:+z.0f} t of coke, {day['fuel_gj']:+z.0f} GJ{money} a day"
            return f"at the same flues, {effect}, on a cycle of {day['cycle_time_h']:+z.1f} h"
        effect = f"{day['fuel_gj']:+z.0f} GJ{money} a day"
        return f"at the same output, {effect}, with flues {day['flue_temperature_c']:+z.0f} K"

    return f"{verbatim(name)}: {'; '.join(words(*each) for each in changes.items())}."


def days_report(cases: dict[str, Result], prices: Prices) -> Report:
    """The first case is the baseline. The verdict has a line for each other one."""
    (_, baseline), *others = cases.items()
    for result in cases.values():
        result.scenario.need_periodic("A battery's day")
    days = {name: per_day(result, prices) for name, result in cases.items()}
    usual, currency = next(iter(days.values())), verbatim(prices.currency)
    shown = QUANTITIES | (
        {"margin": (Axis(label=say("Margin"), unit=f"{prices.currency} a day".strip()), 0)} if "margin" in usual else {}
    )
    units = [axis.unit for axis, _ in shown.values()]
    note = " The margin leaves out all other costs" + "".join(f", {label}" for label in prices.missing()[:-1])
    note += "".join(f" and {label}" for label in prices.missing()[-1:]) + "."
    items = [
        Table(
            name="per-day",
            title=say("Per day, for the battery, as set"),
            reading="Surplus gas is what is made less the battery's own gas in the fuel. CO2 includes what the fuel "
            f"brings.{note * ('margin' in usual)}",
            columns=[Axis(label=say("Quantity")), *change_columns(list(cases))],
            rows=[
                [axis.label, *with_changes([d[key] for d in days.values()], digits)]
                for key, (axis, digits) in shown.items()
            ],
            units=units,
        )
    ]
    changes: dict[str, dict[str, Day | None]] = {name: {} for name, _ in others}
    runs: dict[str, dict[str, Digest | None]] = {name: {} for name, _ in others}
    warnings = []
    for name, result in others:
        for hold, (words, solve) in HOLDS.items():
            held = runs[name][hold] = solve(result, baseline)
            changes[name][hold] = (
                {key: value - usual[key] for key, value in per_day(held, prices).items()} if held else None
            )
            warnings += [f"{verbatim(name)} {words}: {n.text}" for n in (held.notices if held else ()) if n.alarm]
    if others:
        columns = [(name, hold, day) for name, held in changes.items() for hold, day in held.items()]
        items.append(
            Table(
                name="per-day-changes",
                title=say("Change from the baseline, with the coke as well done"),
                reading=f"Each case is run to {as_well_coked(baseline)}: at the same flues its cycle gives way, and "
                "at the same output of coke its flues do, though not below their lower limit.",
                columns=[
                    Axis(label=say("Quantity")),
                    *(
                        Axis(label=f"{name}, {HOLDS[hold][0]}", per_row="difference", verbatim=True)
                        for name, hold, _ in columns
                    ),
                ],
                rows=[
                    [axis.label, *(_rounded(day[key], digits) if day else None for _, _, day in columns)]
                    for key, (axis, digits) in shown.items()
                ],
                units=units,
            )
        )
    if others and baseline.summary["coking_time_h"] is None:
        warnings.append("The baseline pushes green, so part of each change is only what ready coke takes.")
    alone = f"A day gives {usual['coke_t']:.0f} t of coke from {usual['wet_coal_t']:.0f} t of wet coal."

    def as_json(day: Day | None) -> dict[str, float | None] | None:
        return {key: plain(value) for key, value in day.items()} if day else None

    return Report(
        verdict="\n".join(_finding(name, held, runs[name], currency) for name, held in changes.items()) or alone,
        summary={
            name: {
                "per_day": as_json(day),
                **{f"change_at_{hold}": as_json(each) for hold, each in changes.get(name, {}).items()},
            }
            for name, day in days.items()
        },
        warnings=warnings,
        items=list(items),
    )
