"""Something changed: what cycle time, or what firing, keeps the push as it was?"""

import math
from contextlib import suppress
from typing import Any

from cokesim.analysis import Analysis, Trial
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changed_inputs, changes_from, to_link
from cokesim.inputs import Number
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.modes import in_effect, switched
from cokesim.oven.periodic import limits
from cokesim.oven.plant_limits import in_words
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import KEY_FIGURES
from cokesim.oven.targets import solve_rising
from cokesim.report import Cell, Report, Table, value_columns
from cokesim.scenario import Scenario
from cokesim.wording import say

SMALL = 0.01  # of an input's value, for its derivative
STILL_WET_C = 100.5
ANSWERS = ("cycle_time_h", "gas_flow_mol_s", "flue_temperature_c", "fuel_m3_h")


def _slope(s: Scenario, kept: str, name: str, toward: float) -> float:
    """∂kept/∂input, taken on the side that the input moves to."""
    value = getattr(s, name)
    step = (toward - value) * min(1, SMALL * max(abs(value), abs(toward)) / abs(toward - value))
    return float((simulate(s.replace(**{name: value + step})).figure(kept) - simulate(s).figure(kept)) / step)


def _linear_effect(before: Scenario, after: Scenario, kept: str, changed: list[str]) -> float | None:
    """None where a change is not one of degree, such as another fuel or a charge dried by preheating."""
    effect = 0.0
    with suppress(InputError):
        for name in changed:
            old, new = getattr(before, name), getattr(after, name)
            if not isinstance(before.inputs()[name], Number) or None in (old, new):
                return None
            effect += _slope(before, kept, name, new) * (new - old)
        return effect
    return None


def _linear_setting(before: Scenario, after: Scenario, kept: str, lever: str, effect: float | None) -> float | None:
    with suppress(InputError, ZeroDivisionError):
        if effect is not None:
            too_cold = (effect < 0) == (kept == "axis_temperature_c")
            toward = getattr(before, lever) * (1.1 if too_cold else 0.9)
            return plain(getattr(after, lever) - effect / _slope(before, kept, lever, toward))
    return None


def _restored(after: Scenario, lever: str, kept: str, goal: float) -> Result | None:
    sign = 1 if kept == "axis_temperature_c" else -1  # harder firing shortens the cycle
    found = solve_rising(after, lever, lambda result: sign * (result.figure(kept) - goal))
    return simulate(found) if found else None


def _what_changed(was: Result, after: Scenario) -> tuple[Scenario, list[str]]:
    """The state before, under the modes of the state after, and the inputs in which they differ."""
    before = switched(was, heating=after.heating, push=after.push)
    changed = changed_inputs(after, before)
    if "push_temperature_c" in changed:
        raise InputError(
            say(
                "The push temperature (push_temperature_c) cannot be compensated: it says what ready coke is. Allowed: "
                "changes of coal, oven, fuel, firing and timing."
            )
        )
    if not changed:
        why = " ".join(after.unread(after.differences(was.scenario))) or "Change at least one input."
        raise InputError(f"Nothing has changed, so there is nothing to compensate. {why}")
    if was.figure("axis_temperature_c") < STILL_WET_C:
        raise InputError(
            say(
                "Before the change the axis is still wet at the push, so it has no temperature to keep. Start from an oven "
                "that cokes."
            )
        )
    return before, changed


def _within_the_limits(was: Result, now: Result) -> str:
    """What can be done instead, where no single setting may be moved far enough."""
    frontier, hours = Frontier(now, as_well_coked(was)), now.figure("cycle_time_h")
    found = frontier.at(hours)
    if found is None or found.broken_limits:
        quickest = frontier.quickest()
        found = frontier.at(math.ceil(100 * quickest) / 100) if quickest else None
    if found is None:
        return "No setting within the limits comes near it."
    return (
        f"Within the limits, set a cycle time of {found.figure('cycle_time_h'):.2f} h and {found.firing}: the axis "
        f"then ends at {found.figure('axis_temperature_c'):.0f} °C."
    )


def compensate(before: Scenario, after: Scenario, *, progress: Progress = no_progress) -> Report:
    """How to run `after` so that it pushes as `before` did: by a linear estimate, and exactly.

    On a set cycle time, the axis temperature at the push is kept. Where the push waits for the coke, the cycle time is.
    """
    for case in (before, after):
        case.need_periodic("Compensation")
    was, now = simulate(before), simulate(after)
    before, changed = _what_changed(was, after)
    timed = after.push == "cycle_time"
    kept = "axis_temperature_c" if timed else "cycle_time_h"
    goal, effect = was.figure(kept), _linear_effect(before, after, kept, changed)
    estimate = None if effect is None else goal + effect
    levers = ["cycle_time_h", after.firing] if timed else [after.firing]
    # Taking back what was asked about is no answer, while there is another.
    levers = [lever for lever in levers if lever not in changed] or (levers if len(changed) > 1 else [])

    settings: dict[str, dict[str, Any]] = {lever: {"linear": None, "exact": None} for lever in ANSWERS}
    if not timed:
        settings["cycle_time_h"] = {"linear": estimate, "exact": now.figure(kept)}
    rows: list[list[Cell]] = [[f"{KEY_FIGURES[kept].label}, if nothing is done", goal, estimate, now.figure(kept)]]
    units, links = [KEY_FIGURES[kept].unit], [to_link(after)]
    remedies, barred = [], []
    warnings = [f"Before the change: {notice.text}" for notice in was.notices if notice.alarm]
    for number, lever in enumerate(levers, start=1):
        progress(number / 3)
        exact, label = _restored(after, lever, kept, goal), after.inputs()[lever].label
        settings[lever] = {
            "linear": _linear_setting(before, after, kept, lever, effect),
            "exact": getattr(exact.scenario, lever) if exact else None,
        }
        broken = exact.broken_limits if exact else []
        question = f"{label} that would restore it, past a limit" if broken else f"{label} that restores it"
        rows.append([question, getattr(before, lever), *settings[lever].values()])
        settings[lever]["broken_limits"] = [limit.name for limit in broken]
        units.append(getattr(after.inputs()[lever], "unit", ""))
        links.append(to_link(exact.scenario) if exact else "")
        if broken:
            barred.append(f"Keeping it by the {label.lower()} alone would break {in_words(broken)}.")
        elif exact:
            timing = f"a cycle time of {exact.figure('cycle_time_h'):.2f} h"
            remedies.append(exact.firing if lever == after.firing else timing)
        if exact:
            warnings += [f"With that {label.lower()}: {warning}" for warning in exact.warnings]
        if exact and lever == after.firing:
            settings["gas_flow_mol_s"]["exact"] = exact.figure("gas_flow_mol_s")
            settings["flue_temperature_c"]["exact"] = exact.figure("flue_temperature_mean_c")
            settings["fuel_m3_h"]["exact"] = exact.figure("fuel_m3_h")

    table = Table(
        name="compensation",
        title=say("Linear estimate and exact answer"),
        reading=f"For: {'; '.join(changes_from(in_effect(now), in_effect(was)))}. The linear estimate adds up local "
        "slopes; it drifts as changes grow.",
        columns=value_columns(say("Question"), say("Before"), say("Linear estimate"), say("Exact")),
        rows=rows,
        units=units,
        cases=links,
    )
    if timed:
        finding = f"The axis goes from {goal:.0f} °C to {now.figure(kept):.0f} °C."
    else:
        finding = f"The push waits for the coke, so the cycle goes from {goal:.2f} h to {now.figure(kept):.2f} h."
    advice = [f"To keep it, set {', or '.join(remedies)}."] if remedies else []
    advice = [*advice, *barred] or ["No other setting restores it."]
    if barred and not remedies:
        advice.append(_within_the_limits(was, now))
    summary = {
        "target_axis_temperature_c": was.figure("axis_temperature_c"),
        "axis_temperature_c": now.figure("axis_temperature_c"),
        **settings,
    }
    return Report(verdict=" ".join([finding, *advice]), summary=summary, warnings=warnings, items=[table])


def _wetter_and_denser(s: Scenario) -> Scenario:
    moisture = min(s.moisture_pct + 2 * (not s.dried), limits("moisture_pct")[1])
    return s.replace(moisture_pct=moisture, bulk_density_kg_m3=s.bulk_density_kg_m3 + 20)


WORSE_COAL = Trial(
    say("Try wetter, denser coal"),
    _wetter_and_denser,
    lambda after, before: not changed_inputs(after, before),
    "For your own, move the sliders away from a pinned baseline, which is the state before.",
)
COMPENSATION = Analysis(
    "compensate",
    say("Compensation"),
    say("What cycle time, or what firing, keeps the push as it was after a change?"),
    compensate,
    page="studies",
    needs=("baseline", "scenario"),
    button=say("Find the compensation"),
    trial=WORSE_COAL,
    eager=True,
)
