"""The sidebar: from entries to the last good scenario, and from links, files and presets to entries."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, cast

from dash import ClientsideFunction, Input, Output, State, clientside_callback

from callbacks.shell import download, pressed
from callbacks.support.cache import simulated
from callbacks.support.calls import call
from callbacks.support.guards import scenario_of, show_problem, uploaded
from callbacks.support.languages import callback, set_props, users_display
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
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Display, Words, listing, render, say
from layouts.forms import load_id
from layouts.units import texts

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
    values = new.values()
    return {name: values[name] for name in new.differences(old)}


def tell(text: str) -> None:
    """Shows a message that is no error, from within any callback."""
    set_props("problem", {"data": {"text": render(text, users_display()), "news": True}})


def apply(new: Scenario, old: Scenario, outcome: str = "") -> None:
    """Changes the entries in which two scenarios differ, and tells the user which. `outcome` says what came of it."""
    set_props(load_id("scenario"), {"data": _differing(new, old)})
    changes = changes_from(in_effect(simulated(new)), in_effect(simulated(old)))
    if changes:
        changed = say("Changed: {changes}.", changes=listing(changes, ";"))
        tell(listing([changed, outcome, say("Undo takes it back.")], " "))
    else:
        tell(say("That changes nothing."))


def requested(request: Any) -> tuple[Result, Result | None]:
    """The scenario and the baseline of a request, solved."""
    scenario = Scenario.entered(request.get("entries") if isinstance(request, dict) else None)
    result = simulated(scenario_of(scenario))
    pinned = request.get("baseline")
    baseline = None if pinned is None else simulated(scenario_of(pinned))
    return result, baseline


@call
def switch_mode(entries: Any, modes: Any) -> dict[str, Any]:
    """The entries to change so that another mode leaves the oven as it is, and a word on what could not stay."""
    try:
        now, _ = requested({"entries": entries})
        new = switched(now, **{name: modes[name] for name in MODES if name in modes})
    except InputError:  # the sidebar says why
        return {"changes": modes, "news": ""}
    news = listing(_news_of_switch(new, now), " ")
    return {"changes": _differing(new, now.scenario) | modes, "news": render(news, users_display())}


def _news_of_switch(new: Scenario, now: Result) -> Iterator[Words]:
    """A sentence for each thing that changed with a mode."""
    old = now.scenario

    def old_and_new(name: str) -> dict[str, str]:
        return {"old": old.describe(name), "new": new.describe(name)}

    if new.fuel != old.fuel and new.regenerator_effectiveness != old.regenerator_effectiveness:
        values = old_and_new("regenerator_effectiveness")
        yield say("The regenerator's η goes from {old} to {new}, as is typical of these fuels.", **values)
    if new.fuel != old.fuel and new.gas_flow_mol_s != old.gas_flow_mol_s:
        yield say("For the same heat input, the gas flow goes from {old} to {new}.", **old_and_new("gas_flow_mol_s"))
    if new.physics != old.physics and (changes := changes_from(new, old.replace(physics=new.physics))):
        yield say("With the physics changed: {changes}.", changes=listing(changes, ";"))
    if new.programmed and not old.programmed:
        yield say("This is now one cycle from a uniform wall, as in a pilot oven, and no longer a periodic state.")
    elif new.push != old.push and now.green:
        yield say("The push was green, so the oven now waits for its coke.")


def _gas_note(s: Scenario) -> Words:
    if s.programmed:
        return say("no gas is burnt")
    per_oven = 2 * s.gas_flow_mol_s * MOLAR_VOLUME * HOUR  # an oven has two heated faces
    if s.heating == "gas_flow":
        return say("{flow:.0f m³/h} per oven", flow=per_oven)
    return say("{flow:.0f m³/h} per oven; solved for", flow=per_oven)


def _flue_limits(s: Scenario) -> dict[str, float | None]:
    """The flue limits in effect, by the names of their inputs."""
    lowest, highest = s.flue_limits()
    return {"flue_min_c": lowest, "flue_max_c": highest}


def _notes(s: Scenario) -> dict[str, str]:
    """What stands under each of the sidebar's boxes."""
    idle = [name for name in s.inputs() if not s.acts(name)]
    notes: dict[str, str] = {name: say("Set only {condition}.", condition=s.condition(name)) for name in idle}
    flue_is_set = s.acts("flue_temperature_c")
    notes |= {
        "physics": s.inputs()["physics"].help,
        "volatile_matter_pct": say("dry, ash-free"),
        "heating_value_mj_kg": say("moves no temperature") if s.physics == "plant" else say("net, dry, ash-free"),
        "bulk_density_kg_m3": say("dry; wet {wet:.0f (kg/m³)}", wet=s.bulk_density_kg_m3 / (1 - s.moisture_pct / 100)),
        "moisture_pct": say("dried by preheat") if s.dried else say("of wet mass"),
        "half_width_mm": say("chamber {width:g mm}", width=2 * s.half_width_mm),
        "gas_flow_mol_s": _gas_note(s),
        "flue_temperature_c": say("mean reading") if flue_is_set else say("mean; follows from the heating"),
        "cycle_time_h": "" if s.push == "cycle_time" else say("solved for"),
    }
    if s.programmed:
        notes["flue_programme"] = say("Hours and temperatures.")
    for name, limit in _flue_limits(s).items():
        notes[name] = say("No limit.") if limit is None else say("{limit:g °C} is in effect.", limit=limit)
    return notes


def _linked(result: Result) -> Scenario:
    """The scenario for a link. It drops the old entries of inputs that are solved for, which would only mislead."""
    s = result.scenario
    return s.model_copy(update={name: getattr(REFERENCE, name) for name in SOLVED if not s.acts(name)})


def _as_named(case: Any) -> Scenario | None:
    """The scenario as it was when it got its name, from the link of a kept case or from entries."""
    with suppress(InputError):
        return in_effect(simulated(scenario_of(case if isinstance(case, str) else Scenario.entered(case))))
    return None


def gas_slider(s: Scenario) -> list[float]:
    """The ends and the step of the gas slider, in mol/s.

    A leaner fuel or a larger face needs more gas. The slider grows by a power of two, so that it seldom changes.
    """

    def need(case: Scenario) -> float:
        return case.chamber_length_m * case.chamber_height_m / case.fuel_gas().heating_value

    doublings = round(math.log2(need(s) / need(REFERENCE)))
    scale = 2.0 ** min(max(doublings, -9), 3)  # further out, the slider would leave the input's limits
    usual = cast(Number, s.inputs()["gas_flow_mol_s"]).slider or ()
    return [float(f"{value * scale:.1g}") for value in usual]


def small_print(result: Result, pinned: Result | None, display: Display) -> dict[str, Any]:
    """The notes under the sidebar's boxes, its verdict on a phone, and the baseline's caption."""
    shown = in_effect(result)
    baseline = in_effect(pinned) if pinned else None
    return {
        "notes": {name: render(note, display) for name, note in _notes(shown).items()},
        "verdict": render(result.finding, display),
        "alarm": result.alarmed,
        "baselineCaption": render(baseline_caption(shown, baseline), display),
    }


def _coke_a_day(result: Result) -> int | None:
    """The battery's output, which the empty box for the coke that is wanted shows."""
    per_oven = result.summary["coke_t_day"]
    return None if per_oven is None else round(per_oven * result.scenario.ovens)


def accepted(result: Result, pinned: Result | None, named: Any) -> dict[str, Any]:
    """What a good entry changes in the sidebar, the URL and the captions: see assets/sidebar.js. Numbers are metric."""
    shown = in_effect(result)
    values_in_effect = {name: value for name, value in shown.values().items() if not shown.acts(name)}
    if shown.programmed:
        values_in_effect["gas_flow_mol_s"] = ""
    return {
        "values": result.scenario.values(),
        "query": to_link(_linked(result), _linked(pinned) if pinned else None),
        "captions": texts(caption(shown, _as_named(named))),  # in all units, since a job's report keeps its caption
        "inEffect": values_in_effect,
        "whenEmpty": {"scenario": _flue_limits(shown), "wanted": {"coke_t_day": _coke_a_day(pinned or result)}},
        "sliders": {"gas_flow_mol_s": gas_slider(shown)},
    }


@callback(Input("link", "data"), SCENARIO, prevent_initial_call=True)
def open_link(link: dict[str, Any], current: Any) -> None:
    try:
        scenario, baseline = from_link(str(link["query"]))
        load(scenario_of(scenario))
        if baseline or not link["keepBaseline"]:
            set_props("baseline", {"data": baseline and scenario_of(baseline).values()})
    except InputError as error:
        show_problem(InputError(listing([say("This link cannot be opened."), error.message], " ")))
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
