"""The Studies page."""

from typing import Any

from dash import ALL, Input, Output, State, callback, no_update, set_props

from callbacks.scenario import SCENARIO, apply
from callbacks.shell import entries, pressed
from callbacks.support.guards import scenario_of
from callbacks.support.jobs import job
from cokesim import Scenario, best_setting, compare_schedule, compensate, influence, risk, sweep, transient
from cokesim.errors import InputError
from cokesim.inputs import MOST_PAIRS, to_text
from cokesim.progress import Progress
from cokesim.report import Report
from cokesim.studies.best import Aim
from cokesim.studies.plan import Plan, Ranking
from cokesim.studies.risk import Scatter
from layouts.forms import load_id

BASELINE = State("baseline", "data")


def _before_and_after(pinned: Any, values: Any) -> tuple[Scenario, Scenario]:
    if pinned is None:
        raise InputError("Press “Pin baseline” for the state before the change, then move the sliders.")
    return scenario_of(pinned), scenario_of(values)


@job("sweep", SCENARIO, entries("sweep"), State("unit", "value"))
def run_sweep(progress: Progress, values: Any, form: Any, unit: str) -> Report:
    plan = Plan.of(form)
    base = plan.base(scenario_of(values))
    return sweep(base, plan.grid(base, unit), figure=plan.drawn(), progress=progress)


@job("influence", SCENARIO, entries("influence"))
def run_influence(progress: Progress, values: Any, form: Any) -> Report:
    return influence(scenario_of(values), figure=Ranking.of(form).figure, progress=progress)


@job("compensation", BASELINE, SCENARIO)
def run_compensation(progress: Progress, pinned: Any, values: Any) -> Report:
    return compensate(*_before_and_after(pinned, values), progress=progress)


@job("best", SCENARIO, entries("best"))
def run_best(progress: Progress, values: Any, form: Any) -> Report:
    return best_setting(scenario_of(values), progress=progress, **Aim.of(form).values())


@job("schedule", SCENARIO)
def run_schedule(progress: Progress, values: Any) -> Report:
    return compare_schedule(scenario_of(values), progress=progress)


@job("transient", BASELINE, SCENARIO)
def run_transient(progress: Progress, pinned: Any, values: Any) -> Report:
    return transient(*_before_and_after(pinned, values), progress=progress)


@job("risk", SCENARIO, entries("risk"))
def run_risk(progress: Progress, values: Any, form: Any) -> Report:
    return risk(scenario_of(values), progress=progress, **Scatter.of(form).values())


def _schedule_text(rows: list[dict[str, Any]]) -> str:
    """Of the rows that are filled in; one that is half typed waits."""
    cells = [(to_text(row.get("from")).strip(), to_text(row.get("gas")).strip()) for row in rows]
    return "; ".join(f"{start}:{gas}" for start, gas in cells if start and gas)


@callback(Output("schedule-grid", "rowData"), Input("scenario", "data"), State("schedule-grid", "rowData"))
def show_schedule(values: Any, rows: list[dict[str, Any]]) -> Any:
    points = scenario_of(values).gas_schedule if values else ()
    shown = [{"from": to_text(start), "gas": to_text(gas)} for start, gas in points]
    if rows and _schedule_text(rows) == _schedule_text(shown) and not _schedule_text(rows[-1:]):
        return no_update  # the user is typing, and still has an empty row
    return [*shown, *[{"from": "", "gas": ""}] * min(4, MOST_PAIRS - len(shown))]


@callback(Input("schedule-grid", "cellValueChanged"), State("schedule-grid", "rowData"), prevent_initial_call=True)
def edit_schedule(_: Any, rows: list[dict[str, Any]]) -> None:
    set_props(load_id("scenario"), {"data": {"gas_schedule": _schedule_text(rows)}})


@callback(Input({"example": ALL}, "n_clicks"), SCENARIO, prevent_initial_call=True)
def try_example(_: list[int], values: Any) -> None:
    button, now = pressed(), scenario_of(values)
    if button["example"] == "schedule":
        apply(now.replace(gas_schedule="0:125; 55:90; 92:0"), now)
        return
    wetter = min(now.moisture_pct + 2 * (not now.dried), 20)
    apply(now.replace(moisture_pct=wetter, bulk_density_kg_m3=now.bulk_density_kg_m3 + 20), now)
    set_props("baseline", {"data": now.values()})
