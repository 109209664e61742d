"""The sidebar: from entries to the last good scenario, and from links, files and presets to entries."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, cast

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, set_props

from callbacks.shell import download, pressed
from callbacks.support.cache import simulated
from callbacks.support.calls import call
from callbacks.support.guards import scenario_of, show_problem, uploaded, users_display
from cokesim.base.constants import HOUR, MOLAR_VOLUME
from cokesim.errors import InputError
from cokesim.files.scenarios import (
    baseline_caption,
    caption,
    changes_from,
    from_link,
    parse_scenario,
    scenario_text,
    to_link,
)
from cokesim.inputs import Number
from cokesim.oven.modes import MODES, SOLVED, in_effect, switched, to_save
from cokesim.oven.result import Result
from cokesim.report.units import convert_text
from cokesim.scenario import REFERENCE, Scenario
from layouts.forms import load_id

SCENARIO = State("scenario", "data")

clientside_callback(ClientsideFunction("sidebar", "showPinned"), Output("pin", "children"), Input("baseline", "data"))
clientside_callback(
    ClientsideFunction("sidebar", "pin"),
    Output("baseline", "data"),
    Input("pin", "n_clicks"),
    SCENARIO,
    State("baseline", "data"),
    prevent_initial_call=True,
)


def load(scenario: Scenario) -> None:
    """Sets all of the sidebar's entries from within any callback."""
    set_props(load_id("scenario"), {"data": scenario.values()})


def _differing(new: Scenario, old: Scenario) -> dict[str, Any]:
    return {name: new.values()[name] for name in new.differences(old)}


def tell(text: str) -> None:
    set_props("problem", {"data": {"text": convert_text(text, users_display()), "news": True}})


def apply(new: Scenario, old: Scenario, outcome: str = "") -> None:
    """Changes some entries, and says which."""
    set_props(load_id("scenario"), {"data": _differing(new, old)})
    changes = changes_from(in_effect(simulated(new)), in_effect(simulated(old)))
    text = f"Changed: {'; '.join(changes)}. {outcome} Undo takes it back." if changes else "That changes nothing."
    tell(text)


def requested(request: Any) -> tuple[Result, Result | None]:
    """The scenario and the baseline of a request, solved."""
    scenario = Scenario.entered(request.get("entries") if isinstance(request, dict) else None)
    pinned = request.get("baseline")
    return simulated(scenario_of(scenario)), None if pinned is None else simulated(scenario_of(pinned))


@call
def switch_mode(entries: Any, modes: Any) -> dict[str, Any]:
    """The entries to change so that another mode leaves the oven as it is, and a word on what could not stay."""
    try:
        now, _ = requested({"entries": entries})
        new = switched(now, **{name: modes[name] for name in MODES if name in modes})
    except InputError:  # the sidebar says why
        return {"changes": modes, "news": ""}
    return {"changes": _differing(new, now.scenario) | modes, "news": " ".join(_news_of_switch(new, now))}


def _news_of_switch(new: Scenario, now: Result) -> Iterator[str]:
    old = now.scenario

    def from_to(name: str) -> str:
        return f"from {old.describe(name)} to {new.describe(name)}"

    if new.fuel != old.fuel and new.regenerator_effectiveness != old.regenerator_effectiveness:
        yield f"The regenerator's η goes {from_to('regenerator_effectiveness')}, as is typical of these fuels."
    if new.fuel != old.fuel and new.gas_flow_mol_s != old.gas_flow_mol_s:
        yield f"For the same heat input, the gas flow goes {from_to('gas_flow_mol_s')}."
    if new.physics != old.physics and (changes := changes_from(new, old.replace(physics=new.physics))):
        yield f"With the physics changed: {'; '.join(changes)}."
    if new.programmed and not old.programmed:
        yield "This is now one cycle from a uniform wall, as in a pilot oven, and no longer a periodic state."
    elif new.push != old.push and now.green:
        yield "The push was green, so the oven now waits for its coke."


def _notes(s: Scenario) -> dict[str, str]:
    per_oven = 2 * s.gas_flow_mol_s * MOLAR_VOLUME * HOUR
    gas = f"{per_oven:.0f} m³/h per oven" + "; solved for" * (s.heating != "gas_flow")
    return {
        **{name: f"Set only {s.condition(name)}." for name in s.inputs() if not s.acts(name)},
        "volatile_matter_pct": "dry, ash-free",
        "physics": s.inputs()["physics"].help,
        "heating_value_mj_kg": "moves no temperature" if s.physics == "plant" else "net, dry, ash-free",
        "flue_temperature_c": "mean reading" if s.acts("flue_temperature_c") else "mean; follows from the heating",
        "flue_programme": "Hours and °C." if s.programmed else f"Set only {s.condition('flue_programme')}.",
        "bulk_density_kg_m3": f"dry; wet {s.bulk_density_kg_m3 / (1 - s.moisture_pct / 100):.0f}",
        "moisture_pct": "dried by preheat" if s.dried else "of wet mass",
        "half_width_mm": f"chamber {2 * s.half_width_mm:g} mm",
        "gas_flow_mol_s": "no gas is burnt" if s.programmed else gas,
        **{
            name: "No limit." if limit is None else f"{limit:g} °C is in effect."
            for name, limit in zip(("flue_min_c", "flue_max_c"), s.flue_limits(), strict=True)
        },
        "cycle_time_h": "" if s.push == "cycle_time" else "solved for",
    }


def _linked(result: Result) -> Scenario:
    """Without the old entries of what is solved for, which would only mislead."""
    s = result.scenario
    return s.model_copy(update={name: getattr(REFERENCE, name) for name in SOLVED if not s.acts(name)})


def _as_named(case: Any) -> Scenario | None:
    """The scenario as it was when it got its name: the link of a kept case, or entries."""
    with suppress(InputError):
        s = from_link(case)[0] if isinstance(case, str) else Scenario.entered(case)
        return in_effect(simulated(scenario_of(s)))
    return None


def _gas_slider(s: Scenario) -> dict[str, float]:
    """A leaner fuel or a larger face needs a longer gas slider: by a power of two, so that it seldom changes."""

    def need(case: Scenario) -> float:
        return case.chamber_length_m * case.chamber_height_m / case.fuel_gas().heating_value

    scale = 2.0 ** min(max(round(math.log2(need(s) / need(REFERENCE))), -9), 3)
    usual = cast(Number, s.inputs()["gas_flow_mol_s"]).slider or ()
    return {name: float(f"{value * scale:.1g}") for name, value in zip(("min", "max", "step"), usual, strict=True)}


def accepted(result: Result, pinned: Result | None, named: Any, unit: str) -> dict[str, Any]:
    """What a good entry changes in the sidebar, the URL and the captions."""
    shown, baseline = in_effect(result), in_effect(pinned) if pinned else None
    return {
        "values": result.scenario.values(),
        "query": to_link(_linked(result), _linked(pinned) if pinned else None),
        "captions": [
            convert_text(text, unit) for text in (caption(shown, _as_named(named)), baseline_caption(shown, baseline))
        ],
        "notes": {name: convert_text(note, unit) for name, note in _notes(shown).items()},
        "inEffect": {name: value for name, value in shown.values().items() if not shown.acts(name)}
        | ({"gas_flow_mol_s": ""} if shown.programmed else {}),
        "gasSlider": _gas_slider(shown),
    }


@callback(Input("link", "data"), SCENARIO, prevent_initial_call=True)
def open_link(link: dict[str, Any], current: Any) -> None:
    try:
        scenario, baseline = from_link(str(link["query"]))
        load(scenario_of(scenario))
        if baseline or not link["keepBaseline"]:
            set_props("baseline", {"data": baseline and scenario_of(baseline).values()})
    except InputError as error:
        show_problem(InputError(f"This link cannot be opened. {error}"))
        if current is None:
            load(REFERENCE)


@callback(Input("load-scenario", "contents"), prevent_initial_call=True)
def load_file(contents: str) -> None:
    set_props(pressed(), {"contents": None})  # so that the same file can be chosen again
    load(scenario_of(parse_scenario(uploaded(contents))))


@callback(Input("save-scenario", "n_clicks"), SCENARIO, prevent_initial_call=True)
def save_file(_: int, values: Any) -> None:
    saved = to_save(simulated(scenario_of(values)))
    download(scenario_text(saved), f"{saved.name or 'scenario'}.toml")
