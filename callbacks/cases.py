"""Cases and their days. The browser keeps the cases, each as the query of its link: see assets/cases.js."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, set_props
from dash.exceptions import PreventUpdate

from callbacks.scenario import SCENARIO
from callbacks.shell import download, entries, pressed
from callbacks.support.cache import simulated
from callbacks.support.calls import call
from callbacks.support.guards import scenario_of, uploaded, users_display
from cokesim.errors import InputError
from cokesim.files.cases import cases_text, parse_cases
from cokesim.files.scenarios import changed_inputs, from_link, to_link
from cokesim.operating.cases import MOST_CASES, Overlays, compare_cases
from cokesim.operating.days import days_report
from cokesim.operating.paper import Heading, paper
from cokesim.operating.per_day import Prices
from cokesim.oven.result import Result
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.wording import render, say, say_n
from layouts.forms import form_name, load_id, values_id
from layouts.results import notes, page_display, report_view

CASES, PRICES, OVERLAYS = State("cases", "data"), entries(form_name(Prices)), entries(form_name(Overlays))
NO_ROOM = say_n(
    "The sliders are left out, since only {n} case stands side by side. Untick one to see them.",
    "The sliders are left out, since only {n} cases stand side by side. Untick one to see them.",
    MOST_CASES,
)

clientside_callback(ClientsideFunction("cases", "follow"), Input("cases", "data"))
clientside_callback(ClientsideFunction("cases", "take"), Input("new-cases", "data"), prevent_initial_call=True)


def _case(link: object) -> Scenario:
    return scenario_of(from_link(str(link))[0])


@call
def case_link(entries: Any) -> str:
    """The query of the link to the sidebar's entries, as which a case is kept."""
    return to_link(Scenario.entered(entries))


@call
def case_values(link: Any) -> dict[str, Any]:
    """The entries of a kept case."""
    return _case(link).values()


def _chosen(kept: Any, values: Any) -> list[Scenario]:
    """The ticked cases, the baseline first. The sliders come last, if they are ticked and differ from each."""
    sliders = scenario_of(values)
    ticked = [each for each in (kept or {}).get("cases", ()) if each["shown"]]
    if not ticked:
        return [sliders]
    ticked.sort(key=lambda each: not each["baseline"])
    cases = [_case(each["link"]) for each in ticked[:MOST_CASES]]
    if kept["sliders"] and all(changed_inputs(sliders, case) for case in cases):
        cases.append(sliders.replace(name=render(say("The sliders"))))
    return cases


def _compared(cases: list[Scenario], prices: Any, overlays: Any) -> Report:
    return compare_cases(cases, **Prices.of(prices).values(), **Overlays.of(overlays).values())


@callback(
    Output("cases-view", "children"),
    *(Input(state.component_id, "data") for state in (CASES, SCENARIO, PRICES, OVERLAYS)),
    Input("unit", "value"),
)
def show_cases(kept: Any, values: Any, prices: Any, overlays: Any, unit: str) -> Any:
    if values is None:
        raise PreventUpdate
    cases = _chosen(kept, values)
    report = _compared(cases[:MOST_CASES], prices, overlays)
    if len(cases) > MOST_CASES:
        report = report.warning_first([NO_ROOM])
    return report_view(report, page_display(unit))


@callback(
    Input("save-report", "n_clicks"),
    CASES,
    SCENARIO,
    PRICES,
    OVERLAYS,
    entries(form_name(Heading)),
    prevent_initial_call=True,
)
def save_report(_: int, kept: Any, values: Any, prices: Any, overlays: Any, heading: Any) -> None:
    pressed()
    cases = _chosen(kept, values)[:MOST_CASES]
    report = _compared(cases, prices, overlays)
    download(paper(report, cases, Heading.of(heading), users_display()), "cokesim-report.html")


@callback(Input("save-cases", "n_clicks"), CASES, PRICES, prevent_initial_call=True)
def save_cases(_: int, kept: Any, prices: Any) -> None:
    pressed()
    if not (kept and kept["cases"]):
        raise InputError(say("There are no cases to save yet. Give the sliders a name, and keep them."))
    cases = [_case(each["link"]) for each in kept["cases"]]
    download(cases_text(cases, Prices.of(prices).values()), "cokesim-cases.json")


@callback(Input("load-cases", "contents"), PRICES, prevent_initial_call=True)
def load_cases(contents: str, entered: Any) -> None:
    """Adds a file's cases to those that are kept. Its prices fill only the boxes that are empty."""
    set_props(pressed(), {"contents": None})  # so that the same file can be chosen again
    cases, given = parse_cases(uploaded(contents))
    prices = {name: value for name, value in Prices.of(given) if entered.get(name) in (None, "")}
    links = [to_link(scenario_of(s).replace(name=s.name or render(say("Unnamed")))) for s in cases]
    set_props("new-cases", {"data": {"links": links}})
    set_props(load_id(form_name(Prices)), {"data": prices})


@callback(
    Output("per-day", "children"),
    Input("scenario", "data"),
    Input("baseline", "data"),
    Input(values_id(form_name(Prices)), "data"),
    Input("unit", "value"),
)
def show_day(values: Any, pinned: Any, entered_prices: Any, unit: str) -> Any:
    if values is None:
        return None
    display = page_display(unit)
    try:
        prices = Prices.of(entered_prices)
        cases: dict[str, Result] = {}
        if pinned:
            cases[say("Baseline")] = simulated(scenario_of(pinned))
        cases[say("Now")] = simulated(scenario_of(values))
        report = days_report(cases, prices)
    except InputError as error:
        return notes([error.message], display)
    hints = []
    if not pinned:
        hints.append(say("Pin a baseline to see changes."))
    if not prices.of_quantities():
        hints.append(say("Give prices in the sidebar for the margin."))
    return report_view(report.but(notes=[*report.notes, *hints]), display)
