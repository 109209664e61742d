"""A plant's batteries. The browser keeps them, each as the query of its link: see assets/batteries.js."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback

from callbacks.support.cache import simulated
from callbacks.support.guards import scenario_of
from cokesim.files.scenarios import caption, changes_from, differing_values, to_link
from cokesim.oven.modes import in_effect
from cokesim.oven.result import Result
from cokesim.report import Report
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Display, Words, listing, render, say, say_n
from layouts.reader import page_display
from layouts.units import texts

BATTERY_OR_SLIDERS = State("battery-or-sliders", "data")
MOST_CHANGES_NAMED = 4

clientside_callback(
    ClientsideFunction("batteries", "orSliders"),
    Output("battery-or-sliders", "data"),
    Input("battery", "data"),
    Input("scenario", "data"),
    BATTERY_OR_SLIDERS,
)
clientside_callback(
    ClientsideFunction("batteries", "pinToday"),
    Input("page", "data"),
    Input("scenario", "data"),
    Input("baseline", "data"),
)


def with_battery(report: Report, fitted: Scenario) -> Report:
    """A fit's report with the link of its battery, which the browser then keeps."""
    named = fitted.replace(name=fitted.name or render(say("My battery"), page_display("c")))
    return report.but(summary={**report.summary, "battery_link": to_link(named)})


def _first_few(changes: list[Words]) -> Words:
    if len(changes) <= MOST_CHANGES_NAMED + 1:
        return listing(changes, ";")
    more = say_n("and {n} more", "and {n} more", len(changes) - MOST_CHANGES_NAMED)
    return listing([*changes[:MOST_CHANGES_NAMED], more], ";")


def _without_battery(sliders: Scenario) -> Words:
    if sliders.name:
        return say("The sliders show “{name}”.", name=sliders.name)
    if changes := differing_values(sliders, REFERENCE):
        return say("The 1981 reference oven, with: {changes}.", changes=_first_few(changes))
    return say("The sliders show the 1981 reference oven.")


def battery_bar(result: Result, baseline: Result | None, link: Any, display: Display) -> dict[str, Any]:
    """What the bar above every page says of the sliders and the baseline, beside the battery with this link."""
    sliders = in_effect(result)
    if not link:
        return {"text": render(_without_battery(sliders), display), "differs": False}
    battery = in_effect(simulated(scenario_of(link)))
    sentences = []
    if changes := changes_from(sliders, battery):
        sentences.append(say("The sliders differ: {changes}.", changes=_first_few(changes)))
    if baseline and (changes := changes_from(in_effect(baseline), battery)):
        sentences.append(say("The baseline differs: {changes}.", changes=_first_few(changes)))
    text = listing(sentences, " ") if sentences else say("The sliders show this battery.")
    return {"text": render(text, display), "differs": bool(sentences), "captions": texts(caption(battery))}


def is_battery(baseline: Result, link: Any) -> bool:
    """Whether the baseline is the battery with this link."""
    return bool(link) and not changes_from(baseline.scenario, scenario_of(link))
