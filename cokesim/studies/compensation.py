"""The coal changed: what cycle time, or what gas flow, keeps the push temperature?"""

from contextlib import suppress

from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from, to_link
from cokesim.inputs import Number
from cokesim.oven.result import simulate
from cokesim.oven.summary import plain
from cokesim.report import Axis, Cell, Progress, Report, Table, no_progress
from cokesim.scenario import Scenario
from cokesim.studies.targets import as_operated, axis_above, solve_rising

LEVERS = {"cycle_time_h": ("Cycle time", "h"), "gas_flow_mol_s": ("Gas flow", "mol/s")}
SMALL = 0.01  # of an input's value, for its derivative


def _axis(s: Scenario) -> float:
    return simulate(s).figure("axis_temperature_c")


def _slope(s: Scenario, name: str, toward: float) -> float:
    """∂(axis temperature)/∂input, taken on the side that the input moves to."""
    value = getattr(s, name)
    step = (toward - value) * min(1, SMALL * max(abs(value), abs(toward)) / abs(toward - value))
    return float((_axis(s.replace(**{name: value + step})) - _axis(s)) / step)


def _linear_effect(before: Scenario, after: Scenario) -> float | None:
    """None where a change is not one of degree, such as another fuel or a charge dried by preheating."""
    effect = 0.0
    with suppress(InputError):
        for name in after.differences(before):
            old, new, declared = getattr(before, name), getattr(after, name), before.inputs()[name]
            if not isinstance(declared, Number) or None in (old, new):
                return None
            effect += _slope(before, name, new) * (new - old)
        return effect
    return None


def _linear_setting(before: Scenario, after: Scenario, lever: str, effect: float | None) -> float | None:
    with suppress(InputError, ZeroDivisionError):
        if effect is not None:
            toward = getattr(before, lever) * (1.1 if effect < 0 else 0.9)
            return float(getattr(after, lever) - effect / _slope(before, lever, toward))
    return None


def compensate(before: Scenario, after: Scenario, *, progress: Progress = no_progress) -> Report:
    """How to run `after` so that its axis is as hot at the push as in `before`: by a linear estimate, and exactly."""
    changed = {name: getattr(after, name) for name in after.differences(before)}
    if targets := [name for name in changed if name in ("heating", "flue_temperature_c", "push", "push_temperature_c")]:
        raise InputError(
            f"{', '.join(targets)} cannot be compensated: this study keeps the push temperature, by setting gas "
            "flow or cycle time. Allowed: changes of coal, oven, fuel, gas flow and cycle time."
        )
    if not changed:
        raise InputError("Nothing has changed, so there is nothing to compensate. Change at least one input.")
    described = "; ".join(changes_from(after, before))
    before = as_operated(simulate(before))
    after = before.replace(**changed)
    goal, untouched, effect = _axis(before), _axis(after), _linear_effect(before, after)
    rows: list[list[Cell]] = [
        ["Axis at the push, if nothing is done", goal, None if effect is None else goal + effect, untouched]
    ]
    summary: dict[str, object] = {"target_axis_temperature_c": goal, "axis_temperature_c": untouched}
    links, remedies, warnings = [to_link(after)], [], []
    for number, (lever, (label, unit)) in enumerate(LEVERS.items(), start=1):
        progress(number / 3)
        exact = solve_rising(after, lever, axis_above(goal))
        settings = {
            "linear": plain(_linear_setting(before, after, lever, effect)),
            "exact": getattr(exact, lever) if exact else None,
        }
        summary[lever] = settings
        rows.append([f"{label} that restores it", getattr(before, lever), *settings.values()])
        links.append(to_link(exact) if exact else "")
        if exact:
            remedies.append(f"a {label.lower()} of {settings['exact']:.4g} {unit}")
            warnings += [f"With that {label.lower()}: {warning}" for warning in simulate(exact).warnings]
    table = Table(
        name="compensation",
        title="Linear estimate and exact answer",
        reading=f"For: {described}. The linear estimate adds up local slopes; it drifts as changes grow.",
        columns=[
            Axis(label="Question"),
            *(Axis(label=label, per_row="value") for label in ("Before", "Linear estimate", "Exact")),
        ],
        rows=rows,
        units=["°C", *(unit for _, unit in LEVERS.values())],
        cases=links,
    )
    remedy = f"To keep it, set {' or '.join(remedies)}." if remedies else "No cycle time or gas flow restores it."
    verdict = f"The axis goes from {goal:.0f} °C to {untouched:.0f} °C. {remedy}"
    return Report(verdict=verdict, summary=summary, warnings=warnings, items=[table])
