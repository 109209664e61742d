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
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.wording import say
from layouts.forms import form_name, load_id, values_id
from layouts.results import notes, report_view

CASES, PRICES, OVERLAYS = State("cases", "data"), entries(form_name(Prices)), entries(form_name(Overlays))

clientside_callback(ClientsideFunction("cases", "follow"), Input("cases", "data"))
clientside_callback(ClientsideFunction("cases", "take"), Input("new-cases", "data"), prevent_initial_call=True)


def _case(link: object) -> Scenario:
    return scenario_of(from_link(str(link))[0])


@call
def case_link(entries: Any) -> str:
    return to_link(Scenario.entered(entries))


@call
def case_values(link: Any) -> dict[str, Any]:
    return _case(link).values()


def _chosen(kept: Any, values: Any) -> list[Scenario]:
    """The ticked cases, the baseline first. The sliders come last, if they are ticked and differ from each."""
    listed = sorted((each for each in (kept or {}).get("cases", ()) if each["shown"]), key=lambda e: not e["baseline"])
    cases, sliders = [_case(each["link"]) for each in listed[:MOST_CASES]], scenario_of(values)
    if not cases:
        return [sliders]
    joins = kept["sliders"] and all(changed_inputs(sliders, case) for case in cases)
    return [*cases, *[sliders.replace(name="The sliders")] * joins]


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
    full = [f"The sliders are left out, since only {MOST_CASES} cases stand side by side. Untick one to see them."]
    report = _compared(cases[:MOST_CASES], prices, overlays)
    return report_view(report.warning_first(full * (len(cases) > MOST_CASES)), unit)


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
    download(
        paper(_compared(cases, prices, overlays), cases, Heading.of(heading), users_display()), "cokesim-report.html"
    )


@callback(Input("save-cases", "n_clicks"), CASES, PRICES, prevent_initial_call=True)
def save_cases(_: int, kept: Any, prices: Any) -> None:
    pressed()
    if not (kept and kept["cases"]):
        raise InputError(say("There are no cases to save yet. Give the sliders a name, and keep them."))
    download(
        cases_text([_case(each["link"]) for each in kept["cases"]], Prices.of(prices).values()), "cokesim-cases.json"
    )


@callback(Input("load-cases", "contents"), PRICES, prevent_initial_call=True)
def load_cases(contents: str, entered: Any) -> None:
    """They join those that are there, and their prices fill only the boxes that are empty."""
    set_props(pressed(), {"contents": None})  # so that the same file can be chosen again
    cases, given = parse_cases(uploaded(contents))
    prices = {name: value for name, value in Prices.of(given) if entered.get(name) in (None, "")}
    links = [to_link(scenario_of(s).replace(name=s.name or "Unnamed")) for s in cases]
    set_props("new-cases", {"data": {"links": links}})
    set_props(load_id(form_name(Prices)), {"data": prices})


@callback(
    Output("per-day", "children"),
    Input("scenario", "data"),
    Input("baseline", "data"),
    Input(values_id(form_name(Prices)), "data"),
    Input("unit", "value"),
)
def show_day(values: Any, pinned: Any, prices: Any, unit: str) -> Any:
    if values is None:
        return None
    try:
        cases = {name: simulated(scenario_of(case)) for name, case in (("Baseline", pinned), ("Now", values)) if case}
        report = days_report(cases, Prices.of(prices))
    except InputError as error:
        return notes([str(error)], unit)
    hints = ["Pin a baseline to see changes."] * (not pinned) + ["Give prices in the sidebar for the margin."] * (
        not Prices.of(prices).of_quantities()
    )
    return report_view(report.but(notes=[*report.warnings, *hints]), unit)
