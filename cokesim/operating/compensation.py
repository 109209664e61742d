"""Something changed: what cycle time, or what firing, keeps the push as it was?"""

from contextlib import suppress
from typing import Any, NamedTuple

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changed_inputs, changes_from, to_link
from cokesim.inputs import Number, public
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.modes import in_effect, switched
from cokesim.oven.plant_limits import Limit, in_words
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.oven.targets import solve_rising
from cokesim.report import Cell, Report, Table, value_columns
from cokesim.scenario import Scenario
from cokesim.wording import Flagged, listing, say

SMALL = 0.01  # of an input's value, for its derivative
STILL_WET_C = 100.5
ANSWERS = ("cycle_time_h", "gas_flow_mol_s", "flue_temperature_c", "fuel_m3_h")


def _slope(s: Scenario, kept: str, name: str, toward: float) -> float:
    """By how much the figure that is kept changes with an input, on the side that the input moves to."""
    value = getattr(s, name)
    step = (toward - value) * min(1, SMALL * max(abs(value), abs(toward)) / abs(toward - value))
    return float((simulate(s.replace(**{name: value + step})).figure(kept) - simulate(s).figure(kept)) / step)


def _linear_effect(before: Scenario, after: Scenario, kept: str, changed: list[str]) -> float | None:
    """The sum of each change times its slope. None if one has no slope, such as another fuel or a dried charge."""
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
    """The value of the lever that would undo this effect, by its slope in the direction that it must go."""
    with suppress(InputError, ZeroDivisionError):
        if effect is not None:
            too_cold = (effect < 0) == (kept == "axis_temperature_c")
            toward = getattr(before, lever) * (1.1 if too_cold else 0.9)
            return plain(getattr(after, lever) - effect / _slope(before, kept, lever, toward))
    return None


def _restored(after: Scenario, lever: str, kept: str, goal: float) -> Result | None:
    """The oven with its lever moved until the figure that is kept has its old value."""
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
                "{input} cannot be compensated: it says what ready coke is. Allowed: changes of coal, oven, "
                "fuel, firing and timing.",
                input=after.named("push_temperature_c"),
            )
        )
    if not changed:
        why = after.unread(after.differences(was.scenario)) or [say("Change at least one input.")]
        raise InputError(listing([say("Nothing has changed, so there is nothing to compensate."), *why], " "))
    if was.figure("axis_temperature_c") < STILL_WET_C:
        raise InputError(
            say(
                "Before the change the axis is still wet at the push, so it has no temperature to keep. Start from an "
                "oven that cokes."
            )
        )
    return before, changed


def _within_the_limits(was: Result, now: Result) -> str:
    """What can be done instead, where no single setting may be moved far enough."""
    frontier, hours = Frontier(now, as_well_coked(was)), now.figure("cycle_time_h")
    found = frontier.at(hours)
    if found is None or found.broken_limits:
        found = frontier.most_output()
    if found is None:
        return say("No setting within the limits comes near it.")
    return say(
        "Within the limits, set a cycle time of {cycle:.2f h}: the axis then ends at {axis:.0f °C}. Firing: {firing}.",
        cycle=found.figure("cycle_time_h"),
        firing=found.firing,
        axis=found.figure("axis_temperature_c"),
    )


class Remedy(NamedTuple):
    """One setting, moved until the push is as it was."""

    lever: str  # the setting's name
    linear: float | None  # its value by the linear estimate
    run: Result | None  # the oven with its exact value, if there is one

    @property
    def exact(self) -> float | None:
        return getattr(self.run.scenario, self.lever) if self.run else None

    @property
    def broken_limits(self) -> list[Limit]:
        return self.run.broken_limits if self.run else []


def _levers(after: Scenario, changed: list[str]) -> list[str]:
    """The settings that may be moved. Taking back what was asked about is no answer, while there is another."""
    levers = ["cycle_time_h", after.firing] if after.push == "cycle_time" else [after.firing]
    if untouched := [lever for lever in levers if lever not in changed]:
        return untouched
    return levers if len(changed) > 1 else []


def _verdict(was: Result, now: Result, remedies: list[Remedy]) -> str:
    if now.scenario.push == "cycle_time":
        old, new = (result.figure("axis_temperature_c") for result in (was, now))
        finding = say("The axis goes from {old:.0f °C} to {new:.0f °C}.", old=old, new=new)
    else:
        old, new = (result.figure("cycle_time_h") for result in (was, now))
        finding = say(
            "The push waits for the coke, so the cycle goes from {old:.2f h} to {new:.2f h}.", old=old, new=new
        )
    allowed: list[str] = []
    barred: list[str] = []
    for lever, _, run in remedies:
        if run and run.broken_limits:
            fields = {"setting": Scenario.label(lever), "limits": in_words(run.broken_limits)}
            barred.append(say("{setting} alone cannot keep it. Limits it would break: {limits}.", **fields))
        elif run and lever == "cycle_time_h":
            allowed.append(say("a cycle time of {cycle:.2f h}", cycle=run.figure("cycle_time_h")))
        elif run:
            allowed.append(run.firing)
    advice: list[str]
    if len(allowed) == 2:
        advice = [say("To keep it, set one of these: {one}; or {other}.", one=allowed[0], other=allowed[1])]
    elif allowed:
        advice = [say("To keep it, set this: {setting}.", setting=allowed[0])]
    elif barred:
        return listing([finding, *barred, _within_the_limits(was, now)], " ")
    elif remedies:  # the setting would have to leave its range
        advice = [say("No other setting restores it."), _within_the_limits(was, now)]
    else:
        advice = [say("No other setting restores it.")]
    if allowed and was.green:
        advice.append(say("That push is still green, as it was before the change."))
    return listing([finding, *advice, *barred], " ")


def _table(was: Result, now: Result, before: Scenario, kept: str, estimate: float | None, found: list[Remedy]) -> Table:
    def question(remedy: Remedy) -> str:
        setting = Scenario.label(remedy.lever)
        if remedy.broken_limits:
            return Flagged(say("{setting} to restore it, past a limit", setting=setting))
        return say("{setting} to restore it", setting=setting)

    undone = say("{figure}, if nothing is done", figure=KEY_FIGURES[kept].label)
    rows: list[list[Cell]] = [[undone, was.figure(kept), estimate, now.figure(kept)]]
    rows += [[question(each), getattr(before, each.lever), each.linear, each.exact] for each in found]
    return Table(
        name="compensation",
        title=say("Linear estimate and exact answer"),
        reading=say(
            "Changes: {changes}. The linear estimate holds for small changes only.",
            changes=listing(changes_from(in_effect(now), in_effect(was)), ";"),
        ),
        columns=value_columns(say("Quantity"), say("Before"), say("Linear estimate"), say("Exact")),
        rows=rows,
        units=[KEY_FIGURES[kept].unit, *(input_axis(each.lever).unit for each in found)],
        cases=[to_link(now.scenario), *(to_link(each.run.scenario) if each.run else "" for each in found)],
    )


def _settings(now: Result, estimate: float | None, remedies: list[Remedy]) -> dict[str, dict[str, Any]]:
    """For the summary: each setting's linear and exact value. A firing is given in all of its terms."""
    settings: dict[str, dict[str, Any]] = {name: {"linear": None, "exact": None} for name in ANSWERS}
    if now.scenario.push != "cycle_time":
        settings["cycle_time_h"] = {"linear": estimate, "exact": now.figure("cycle_time_h")}
    for remedy in remedies:
        broken = [limit.name for limit in remedy.broken_limits]
        settings[remedy.lever] = {"linear": remedy.linear, "exact": remedy.exact, "broken_limits": broken}
        if remedy.run and remedy.lever != "cycle_time_h":
            settings["gas_flow_mol_s"]["exact"] = remedy.run.figure("gas_flow_mol_s")
            settings["flue_temperature_c"]["exact"] = remedy.run.figure("flue_temperature_mean_c")
            settings["fuel_m3_h"]["exact"] = remedy.run.figure("fuel_m3_h")
    return settings


@public
def compensate(before: Scenario, after: Scenario, *, progress: Progress = no_progress) -> Report:
    """The cycle time, or the firing, with which a changed oven pushes as it did before: estimated and exact.

    On a set cycle time, the axis temperature at the push is kept. Where the push waits for the coke, the cycle time is.

    Args:
        before, after: The oven before the change and after it.
        progress: Is called with the share that is done.

    Returns:
        A report whose summary has `cycle_time_h`, `gas_flow_mol_s`, `flue_temperature_c` and `fuel_m3_h`, each with
        its `linear` and its `exact` value, or None.
    """
    for case in (before, after):
        case.need_periodic()
    was, now = simulate(before), simulate(after)
    before, changed = _what_changed(was, after)
    kept = "axis_temperature_c" if after.push == "cycle_time" else "cycle_time_h"
    effect = _linear_effect(before, after, kept, changed)
    estimate = None if effect is None else was.figure(kept) + effect
    remedies: list[Remedy] = []
    warnings = [say("Before the change: {warning}", warning=notice.text) for notice in was.notices if notice.alarm]
    for lever in _levers(after, changed):
        progress((1 + len(remedies)) / 3)
        run = _restored(after, lever, kept, was.figure(kept))
        remedies.append(Remedy(lever, _linear_setting(before, after, kept, lever, effect), run))
        for note in run.notes if run else ():
            warnings.append(say("{setting}, once corrected: {warning}", setting=after.label(lever), warning=note))
    return Report(
        verdict=_verdict(was, now, remedies),
        summary={
            "target_axis_temperature_c": was.figure("axis_temperature_c"),
            "axis_temperature_c": now.figure("axis_temperature_c"),
            **_settings(now, estimate, remedies),
        },
        warnings=list(warnings),
        items=[_table(was, now, before, kept, estimate, remedies)],
    )


COMPENSATION = Analysis(
    "compensate",
    say("Compensation"),
    say("What cycle time, or what firing, keeps the push as it was after a change?"),
    compensate,
    page=None,
    needs=("baseline", "scenario"),
)
