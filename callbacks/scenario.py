"""The sidebar: from entries to the last good scenario, and from links, files and presets to entries."""

import math
from typing import Any, cast

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, no_update, set_props

from callbacks.shell import download, pressed
from callbacks.support.guards import explain, scenario_of, show_problem, uploaded
from cokesim.errors import InputError
from cokesim.files.scenarios import baseline_caption, caption, from_link, parse_scenario, scenario_text, to_link
from cokesim.inputs import Number, to_number
from cokesim.properties.constants import HOUR, MOLAR_VOLUME
from cokesim.scenario import Scenario
from cokesim.units import convert_text
from layouts.forms import load_id

SCENARIO = State("scenario", "data")
REFERENCE = Scenario()

clientside_callback(ClientsideFunction("sidebar", "showPinned"), Output("pin", "children"), Input("baseline", "data"))
clientside_callback(ClientsideFunction("sidebar", "showAccepted"), Input("accepted", "data"))
clientside_callback(
    ClientsideFunction("sidebar", "pin"),
    Output("baseline", "data"),
    Input("pin", "n_clicks"),
    SCENARIO,
    State("baseline", "data"),
    prevent_initial_call=True,
)


def load(scenario: Scenario, changed_from: Scenario | None = None) -> None:
    """Sets the sidebar's entries from within any callback: all of them, or only those that were changed."""
    values = scenario.values()
    names = scenario.differences(changed_from) if changed_from else values
    set_props(load_id("scenario"), {"data": {name: values[name] for name in names}})


def requested(request: Any) -> tuple[Scenario, Scenario | None]:
    """The scenario and baseline of a request. Moisture stays in its box while preheat dries the charge."""
    entries = request.get("entries") if isinstance(request, dict) else None
    if isinstance(entries, dict) and to_number(entries.get("charge_temperature_c")) > 100:
        Scenario.inputs()["moisture_pct"].check("moisture_pct", entries.get("moisture_pct", 0))
        entries = {**entries, "moisture_pct": 0}
    scenario = scenario_of(entries)
    return scenario, None if request.get("baseline") is None else scenario_of(request["baseline"])


def _notes(s: Scenario) -> dict[str, str]:
    per_oven = 2 * s.gas_flow_mol_s * MOLAR_VOLUME * HOUR
    return {
        "volatile_matter_pct": "dry, ash-free",
        "heating_value_mj_kg": "net, dry, ash-free",
        "bulk_density_kg_m3": f"dry; wet {s.bulk_density_kg_m3 / (1 - s.moisture_pct / 100):.0f}",
        "moisture_pct": "dried by preheat" if s.charge_temperature_c > 100 else "of wet mass",
        "half_width_mm": f"chamber {2 * s.half_width_mm:g} mm",
        "gas_flow_mol_s": f"{per_oven:.0f} m³/h per oven" if s.heating == "gas_flow" else "solved for",
        "cycle_time_h": "" if s.push == "cycle_time" else "solved for",
    }


def _gas_slider(s: Scenario) -> dict[str, float]:
    """A leaner fuel or a larger face needs a longer gas slider: by a power of two, so that it seldom changes."""

    def need(case: Scenario) -> float:
        return case.chamber_length_m * case.chamber_height_m / case.fuel_gas().heating_value

    scale = 2.0 ** min(max(round(math.log2(need(s) / need(REFERENCE))), -9), 3)
    usual = cast(Number, s.inputs()["gas_flow_mol_s"]).slider or ()
    return {name: float(f"{value * scale:.1g}") for name, value in zip(("min", "max", "step"), usual, strict=True)}


@callback(
    Output("scenario", "data"),
    Output("accepted", "data"),
    Input("request", "data"),
    Input("unit", "value"),
    SCENARIO,
    prevent_initial_call=True,
)
def accept(request: Any, unit: str, previous: Any) -> Any:
    if request is None:
        return no_update, no_update
    try:
        scenario, baseline = requested(request)
    except InputError as error:
        return no_update, {"error": explain(error, unit) + " The results are those of the last good entry."}
    idle = {
        "moisture_pct": scenario.charge_temperature_c > 100,
        "gas_flow_mol_s": scenario.heating != "gas_flow",
        "cycle_time_h": scenario.push != "cycle_time",
    }
    return no_update if scenario.values() == previous else scenario.values(), {
        "query": to_link(scenario, baseline),
        "captions": [convert_text(text, unit) for text in (caption(scenario), baseline_caption(scenario, baseline))],
        "notes": _notes(scenario),
        "idle": idle,
        "gasSlider": _gas_slider(scenario),
    }


@callback(Input("link", "data"), SCENARIO, prevent_initial_call=True)
def open_link(link: dict[str, Any], current: Any) -> None:
    try:
        scenario, baseline = from_link(str(link["query"]))
        load(scenario_of(scenario.values()))
        if baseline or not link["keepBaseline"]:
            set_props("baseline", {"data": baseline and scenario_of(baseline.values()).values()})
    except InputError as error:
        show_problem(InputError(f"This link cannot be opened. {error}"))
        if current is None:
            load(REFERENCE)


@callback(Input("load-scenario", "contents"), prevent_initial_call=True)
def load_file(contents: str) -> None:
    set_props(pressed(), {"contents": None})  # so that the same file can be chosen again
    load(scenario_of(parse_scenario(uploaded(contents)).values()))


@callback(Input("save-scenario", "n_clicks"), SCENARIO, prevent_initial_call=True)
def save_file(_: int, values: Any) -> None:
    download(scenario_text(scenario_of(values)), "scenario.toml")
