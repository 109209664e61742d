"""One change to a battery: what happens, what can be done about it, and what each way costs."""

from typing import Annotated

from cokesim.analysis import Analysis, Trial
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changed_inputs, changes_from, to_link
from cokesim.inputs import Number, Settings, public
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
from cokesim.operating.heating_rows import faults
from cokesim.operating.heating_sheet import COLUMNS
from cokesim.operating.per_day import Prices, per_day
from cokesim.operating.remedies import as_taken, battery_coke, least_output, remedies
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.modes import in_effect
from cokesim.oven.periodic import limits
from cokesim.oven.result import Digest, simulate
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import Scenario
from cokesim.wording import listing, say, say_n

DAYS_IN_A_YEAR = 365
SETTINGS = ("cycle_time_h", "flue_pusher_side_c", "flue_coke_side_c", "gas_m3_h", "axis_temperature_c")
# The quantities that are given for a year too, with their units then.
YEARLY = {"wet_coal_t": "t", "coke_t": "t", "fuel_gj": "GJ", "surplus_gas_gj": "GJ", "co2_t": "t"}


class Wanted(Settings):
    coke_t_day: Annotated[
        float | None,
        Number(
            say("Coke wanted"),
            "t/day",
            0.01,
            100_000,
            optional=True,
            help=say("From the battery, dry. The cycle and the flues then follow."),
        ),
    ] = None


def need_a_change(before: Scenario, after: Scenario, wanted: Wanted) -> None:
    if not (changed_inputs(after, before) or wanted.coke_t_day):
        why = after.unread(after.differences(before)) or [say("Change an input, or give the coke that is wanted.")]
        raise InputError(listing([say("Nothing has changed."), *why], " "))


def need_enough_coke(case: Digest, today: Digest, wanted: Wanted) -> None:
    """Refuses an output that is below that of the longest cycle, such as one oven's."""
    least = least_output(case, today) if wanted.coke_t_day else None
    if wanted.coke_t_day and least and wanted.coke_t_day < battery_coke(least):
        raise InputError(
            say(
                "{input} is {wanted:.4g t/day}, but the whole battery gives {least:.4g t/day} even on the longest "
                "cycle, {cycle:g h}.",
                input=wanted.named("coke_t_day"),
                wanted=wanted.coke_t_day,
                least=battery_coke(least),
                cycle=least.figure("cycle_time_h"),
            )
        )


def _settings_table(today: Digest, case: Scenario, effects: list[Effect]) -> Table:
    def row(label: str, run: Digest | None) -> list[Cell]:
        if run is None:
            return [label, *[None] * len(SETTINGS), say("Cannot be coked")]
        sides = run.scenario.sides(run.figure("flue_temperature_mean_c"))
        gas, axis = run.figure("fuel_m3_h"), run.figure("axis_temperature_c")
        return [label, run.figure("cycle_time_h"), *sides, gas, axis, faults(run)]

    def link(effect: Effect) -> str:
        can_be_taken = effect.kind != "as_set" and effect.run and not effect.run.broken_limits
        return to_link(as_taken(case, effect.run)) if effect.run and can_be_taken else ""

    columns = [COLUMNS[name] for name in SETTINGS]
    return Table(
        name="what-if-settings",
        title=say("What happens, and the remedies"),
        reading=listing([say("The figures are for steady running."), as_well_coked(today).words], " "),
        hint=say("“Take” sets the sliders to a remedy."),
        columns=[Axis(label=say("Case")), columns[0].but(decimals=1), *columns[1:], Axis(label=say("Note"))],
        rows=[row(say("Today"), today), *(row(effect.label, effect.run) for effect in effects)],
        cases=["", *map(link, effects)],
        takes_cases=True,
    )


def _money_tables(today: Digest, effects: list[Effect], prices: Prices) -> list[Table]:
    usual, daily = per_day(today, prices), day_rows(prices)
    daily = {key: axis for key, axis in daily.items() if key not in ("cycle_time_h", "flue_temperature_c")}
    yearly = {key: daily[key].but(unit=unit, decimals=-2) for key, unit in YEARLY.items()}
    if "margin" in daily:
        yearly["margin"] = daily["margin"].but(unit=say("{currency}", currency=prices.currency), decimals=-3)
    changes = [Axis(label=say("{case}: change", case=effect.label), per_row="difference") for effect in effects]

    def table(name: str, title: str, reading: str, shown: dict[str, Axis], days: int) -> Table:
        def over_days(value: float | None) -> Cell:
            return None if value is None else days * value

        return Table(
            name=name,
            title=title,
            reading=reading,
            columns=[Axis(label=say("Quantity")), Axis(label=say("Today"), per_row="value"), *changes],
            rows=[
                [axis.label, days * usual[key], *(over_days(effect.of(key)) for effect in effects)]
                for key, axis in shown.items()
            ],
            units=[axis.unit for axis in shown.values()],
            decimals=[axis.decimals for axis in shown.values()],
        )

    year = say_n("For {n} day of such running.", "For {n} days of such running.", DAYS_IN_A_YEAR)
    return [
        table("what-if-day", say("In a day"), listing([ON_THE_GAS, on_the_margin(prices)], " "), daily, 1),
        table("what-if-year", say("In a year"), year, yearly, DAYS_IN_A_YEAR),
    ]


def _if_nothing_is_done(case: Digest, today: Digest, as_set: Effect, currency: str) -> str:
    old, new = (run.figure("axis_temperature_c") for run in (today, case))
    sentences = [say("If nothing else is done: {verdict:lower}.", verdict=case.finding)]
    if not case.green:  # its verdict gives the axis, and its coke is not for sale
        sentences.append(say("The axis goes from {old:.0f (°C)} to {new:.0f °C}.", old=old, new=new))
        sentences.append(say("That gives: {amounts}.", amounts=amounts(as_set.change or {}, currency)))
    return listing(sentences, " ")


@public
def what_if(
    before: Scenario,
    after: Scenario,
    *,
    coke_t_day: float | None = None,
    currency: str = "",
    coal_price: float | None = None,
    coke_price: float | None = None,
    tar_price: float | None = None,
    gas_price: float | None = None,
    fuel_price: float | None = None,
    co2_price: float | None = None,
    progress: Progress = no_progress,
) -> Report:
    """What a change does if nothing else is done, the remedies for it, and the tonnes, gas and money of each.

    Args:
        before, after: The battery today, and with the change.
        coke_t_day: The dry coke that is wanted from the battery. The remedy is then the setting that gives it.
        currency: Its name, to stand beside the money.
        coal_price, coke_price, tar_price, co2_price: Per tonne; coal and coke are dry.
        gas_price, fuel_price: Per GJ of surplus gas, and of bought fuel.
        progress: Is called with the share that is done.

    Returns:
        A report whose summary has `today`, the amounts of a day; their `change_as_set`; and the `remedies`, each with
        its `kind`, its `change` of those amounts, its `broken_limits` and the `scenario` that runs it.
    """
    wanted, prices = Wanted.among(locals()), Prices.among(locals())
    for scenario in (before, after):
        scenario.need_periodic()
    need_a_change(before, after, wanted)
    today, case = simulate(before).digest(), simulate(after).digest()
    need_enough_coke(case, today, wanted)
    progress(0.3)
    as_set = effect_of(case, today, prices)
    offered = [effect_of(each, today, prices) for each in remedies(case, today, wanted.coke_t_day)]
    changes = changes_from(in_effect(case), in_effect(today))
    lines = [_if_nothing_is_done(case, today, as_set, prices.currency)] if changes else []
    lines += [remedy_in_words(effect, prices.currency) for effect in offered]
    if not offered:
        lines.append(say("No remedy is needed: this is the setting for coke as well done as today."))
    warnings: list[str] = [say("Today: {warning}", warning=notice.text) for notice in today.notices if notice.alarm]
    if poorer := on_poorer_coke(case, today):
        warnings.append(poorer)
    effects = [as_set, *offered] if changes else offered
    return Report(
        verdict=listing(lines, "\n"),
        summary={
            "today": as_json(per_day(today, prices)),
            "change_as_set": as_json(as_set.change),
            "remedies": [
                {
                    "kind": kind,
                    "change": as_json(change),
                    "broken_limits": [limit.name for limit in run.broken_limits] if run else None,
                    "scenario": as_taken(after, run).values() if run else None,
                }
                for kind, run, change in offered
            ],
        },
        warnings=warnings,
        items=[_settings_table(today, after, effects), *_money_tables(today, effects, prices)],
    )


def _wetter(s: Scenario) -> Scenario:
    if s.dried:
        return s.replace(bulk_density_kg_m3=min(s.bulk_density_kg_m3 + 20, limits("bulk_density_kg_m3")[1]))
    return s.replace(moisture_pct=min(s.moisture_pct + 2, limits("moisture_pct")[1]))


WORSE_COAL = Trial(
    say("Try an example"),
    _wetter,
    lambda after, before, settings: not (changed_inputs(after, before) or settings.get("coke_t_day")),
    say("Or move any slider, or give the coke that is wanted."),
)
WHAT_IF = Analysis(
    "what-if",
    say("What if"),
    say("What happens if this changes, what can be done about it, and what does that cost?"),
    what_if,
    page="what-if",
    needs=("baseline", "scenario"),
    settings=(Wanted, Prices),
    trial=WORSE_COAL,
)
