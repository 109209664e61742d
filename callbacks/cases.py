"""The Cases tab. The browser keeps the cases, each as the query of its link: see assets/cases.js."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback
from dash.exceptions import PreventUpdate

from callbacks.scenario import SCENARIO, tell
from callbacks.shell import download, entries, pressed
from callbacks.support.calls import call
from callbacks.support.guards import scenario_of, uploaded
from callbacks.support.languages import callback, set_props, users_display
from cokesim.errors import InputError
from cokesim.files.cases import cases_text, parse_case_file
from cokesim.files.scenarios import changed_inputs, to_link
from cokesim.operating.cases import MOST_CASES, Overlays, compare_cases
from cokesim.operating.paper import Heading, paper
from cokesim.operating.per_day import Prices
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.wording import listing, render, say, say_n
from layouts.forms import form_name, load_id
from layouts.reader import page_display
from layouts.results import report_view

BATTERY, CASES = State("battery", "data"), State("own-cases", "data")
PRICES, OVERLAYS = entries(form_name(Prices)), entries(form_name(Overlays))
NO_ROOM = say_n(
    "The sliders are left out, since only {n} case stands side by side. Untick one to see them.",
    "The sliders are left out, since only {n} cases stand side by side. Untick one to see them.",
    MOST_CASES,
)

clientside_callback(ClientsideFunction("cases", "follow"), Input("cases", "data"), Input("battery", "data"))
clientside_callback(ClientsideFunction("cases", "take"), Input("new-cases", "data"), prevent_initial_call=True)


@call
def case_link(entries: Any) -> str:
    """The query of the link to the sidebar's entries, as which a case or a battery is kept."""
    return to_link(Scenario.entered(entries))


@call
def case_values(link: Any) -> dict[str, Any]:
    """The entries of a kept case or battery."""
    return scenario_of(str(link)).values()


def _chosen(battery: Any, kept: Any, values: Any) -> list[Scenario]:
    """The battery, and then the ticked cases, any baseline first. The sliders come last, if ticked and unlike each."""
    sliders = scenario_of(values)
    ticked = sorted((each for each in kept["cases"] if each["shown"]), key=lambda each: not each["baseline"])
    links = [each["link"] for each in ticked]
    if battery:
        links.insert(0, battery)
    if not links:
        return [sliders]
    cases = [scenario_of(str(link)) for link in links[:MOST_CASES]]
    if kept["sliders"] and all(changed_inputs(sliders, case) for case in cases):
        cases.append(sliders.replace(name=render(say("The sliders"), users_display())))
    return cases


def _compared(cases: list[Scenario], prices: Any, overlays: Any) -> Report:
    return compare_cases(cases, **Prices.of(prices).values(), **Overlays.of(overlays).values())


@callback(
    Output("cases-view", "children"),
    *(Input(state.component_id, "data") for state in (BATTERY, CASES, SCENARIO, PRICES, OVERLAYS)),
    Input("unit", "value"),
)
def show_cases(battery: Any, kept: Any, values: Any, prices: Any, overlays: Any, unit: str) -> Any:
    if values is None or kept is None:
        raise PreventUpdate
    cases = _chosen(battery, kept, values)
    report = _compared(cases[:MOST_CASES], prices, overlays)
    if len(cases) > MOST_CASES:
        report = report.warning_first([NO_ROOM])
    return report_view(report, page_display(unit))


@callback(
    Input("save-report", "n_clicks"),
    BATTERY,
    CASES,
    SCENARIO,
    PRICES,
    OVERLAYS,
    entries(form_name(Heading)),
    prevent_initial_call=True,
)
def save_report(_: int, battery: Any, kept: Any, values: Any, prices: Any, overlays: Any, heading: Any) -> None:
    pressed()
    cases = _chosen(battery, kept, values)[:MOST_CASES]
    report = _compared(cases, prices, overlays)
    download(paper(report, cases, Heading.of(heading), users_display()), "cokesim-report.html")


@callback(Input("save-cases", "n_clicks"), BATTERY, CASES, PRICES, prevent_initial_call=True)
def save_cases(_: int, link: Any, kept: Any, prices: Any) -> None:
    pressed()
    battery = scenario_of(link) if link else None
    cases = [scenario_of(str(each["link"])) for each in kept["cases"]]
    if not (battery or cases):
        raise InputError(say("There are no cases to save yet. Give the sliders a name, and keep them."))
    name = battery.name if battery else "cokesim"
    download(cases_text(cases, Prices.of(prices).values(), battery), f"{name}-cases.json")


def _named_link(case: Scenario) -> str:
    return to_link(scenario_of(case).replace(name=case.name or render(say("Unnamed"), users_display())))


@callback(Input("load-cases", "contents"), PRICES, prevent_initial_call=True)
def load_cases(contents: str, entered: Any) -> None:
    """Adds a file's battery and cases to those that are kept. Its prices fill the empty boxes, if the currency fits."""
    set_props(pressed(), {"contents": None})  # so that the same file can be chosen again
    battery, cases, given = parse_case_file(uploaded(contents))
    prices, warnings = Prices.of(entered).filled_from(Prices.of(given))
    links = {"battery": battery and _named_link(battery), "links": [_named_link(case) for case in cases]}
    set_props("new-cases", {"data": links})
    set_props(load_id(form_name(Prices)), {"data": prices.values()})
    if warnings:
        tell(listing(warnings, " "))
