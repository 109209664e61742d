"""Cases' days side by side: as they are set, and with the remedies that mean something for each."""

from collections.abc import Mapping
from typing import Any

from cokesim.base.arrays import plain
from cokesim.operating.effects import (
    ON_THE_GAS,
    Effect,
    amounts,
    as_json,
    day_rows,
    effect_of,
    on_poorer_coke,
    on_the_margin,
    remedy_in_words,
)
from cokesim.operating.per_day import Day, Prices, per_day
from cokesim.operating.remedies import remedies, remedy
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.result import Digest
from cokesim.report import Axis, Cell, Chart, Report, Table
from cokesim.wording import listing, render, say

IN_EVERY_SUMMARY = ("same_flues", "same_output")  # for programs, also where they only take the change back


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


def _as_set_table(days: dict[str, Day], prices: Prices) -> Table:
    shown = day_rows(prices)
    return Table(
        name="per-day",
        title=say("Per day, for the battery, as set"),
        reading=listing([ON_THE_GAS, on_the_margin(prices)], " "),
        columns=[Axis(label=say("Quantity")), *change_columns(list(days))],
        rows=[[axis.label, *with_changes([day[key] for day in days.values()])] for key, axis in shown.items()],
        units=[axis.unit for axis in shown.values()],
        decimals=[axis.decimals for axis in shown.values()],
    )


def _remedies_table(offered: list[tuple[str, Effect]], baseline: Digest, prices: Prices) -> Table:
    def heading(case: str, effect: Effect) -> Axis:
        label = say("{case}: {remedy:lower}", case=case, remedy=effect.label)
        if effect.run and effect.run.broken_limits:
            label = say("{case}: {remedy:lower}, past a limit", case=case, remedy=effect.label)
        return Axis(label=label, per_row="difference")

    shown = day_rows(prices)
    return Table(
        name="per-day-changes",
        title=say("Change from the baseline, with a remedy"),
        reading=as_well_coked(baseline).words,
        columns=[Axis(label=say("Quantity")), *(heading(case, effect) for case, effect in offered)],
        rows=[[axis.label, *(effect.of(key) for _, effect in offered)] for key, axis in shown.items()],
        units=[axis.unit for axis in shown.values()],
        decimals=[axis.decimals for axis in shown.values()],
    )


def _as_set_in_words(name: str, case: Digest, change: Day, currency: str) -> str:
    fields = {"case": name, "amounts": amounts(change, currency), "verdict": case.finding}
    if case.green:
        return say("{case}, as set: {amounts}, but none of its coke is ready. {verdict}.", **fields)
    return say("{case}, as set: {amounts}. {verdict}.", **fields)


def days_report(cases: Mapping[str, Digest], prices: Prices) -> Report:
    """The first case is the baseline. The verdict has a line for each other one: first as set, then its remedies."""
    (first, baseline), *others = cases.items()
    days = {name: per_day(result, prices) for name, result in cases.items()}
    summary = {render(name): {"per_day": as_json(day)} for name, day in days.items()}
    items: list[Chart | Table] = [_as_set_table(days, prices)]
    if not others:
        alone = say(
            "{case}: {verdict:lower}. A day gives {coke:.0f t} of coke from {coal:.0f t} of wet coal.",
            case=first,
            verdict=baseline.finding,
            coke=days[first]["coke_t"],
            coal=days[first]["wet_coal_t"],
        )
        return Report(verdict=alone, summary=summary, items=items)

    offered: list[tuple[str, Effect]] = []
    lines: list[str] = []
    warnings: list[str] = []
    if baseline.green:
        warnings.append(say("The baseline pushes green, so each remedy includes the cost of curing that."))
    for name, case in others:
        as_set = effect_of(case, baseline, prices)
        effects = {each.kind: effect_of(each, baseline, prices) for each in remedies(case, baseline)}
        offered += [(name, effect) for effect in effects.values()]
        sentences = [remedy_in_words(effect, prices.currency) for effect in effects.values()]
        lines.append(listing([_as_set_in_words(name, case, as_set.change or {}, prices.currency), *sentences], " "))
        if poorer := on_poorer_coke(case, baseline):
            warnings.append(say("{case}: {warning}", case=name, warning=poorer))
        for kind in IN_EVERY_SUMMARY:
            if kind not in effects:
                effects[kind] = effect_of(remedy(kind, case, baseline), baseline, prices)
        summary[name]["change_as_set"] = as_json(as_set.change)
        summary[name] |= {f"change_at_{kind}": as_json(effect.change) for kind, effect in effects.items()}
    if offered:
        items.append(_remedies_table(offered, baseline, prices))
    return Report(verdict=listing(lines, "\n"), summary=summary, warnings=warnings, items=items)
