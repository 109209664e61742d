"""The way from one running to another, on a short row and a coarse grid."""

from itertools import pairwise

import pytest

from cokesim import InputError, Scenario, change_plan, heating_chart, save_scenario, simulate, transient, what_if
from cokesim.operating.change_plan.proof import run_plan
from cokesim.operating.change_plan.steps import Step
from cokesim.presets import PRESETS

TODAY = PRESETS["modern"].scenario.replace(ovens=10, charge_cells=24, time_steps=120)


def plan_for(before=TODAY, settings=None, **changes):
    return change_plan(before, before.replace(**changes), **settings or {})


def column(report, name):
    return [day[name] for day in report.summary["days"]]


def steps_of(report, first=1280):
    return [after - before for before, after in pairwise([first, *column(report, "flue_temperature_c")])]


@pytest.mark.parametrize("hours", [16.5, 26.7, 48])
def test_a_plan_keeps_its_steps_and_ends_on_the_heating_chart(hours):
    report = plan_for(cycle_time_h=hours)
    (row,) = heating_chart(TODAY, from_h=hours, to_h=hours).summary["rows"]
    last = report.summary["days"][-1]
    assert (report.summary["feasible"], report.summary["green_pushes"]) == (True, 0)
    assert all(-50 <= step <= 30 for step in steps_of(report))
    assert (last["cycle_time_h"], last["flue_temperature_c"]) == pytest.approx((hours, row["flue_temperature_c"]))
    assert last["gas_m3_h"] == pytest.approx(row["gas_m3_h"], rel=0.02)
    assert last["pushes"] == pytest.approx(10 * 24 / hours, abs=1)


def test_flues_rise_before_a_cycle_shortens_and_fall_after_it_lengthens():
    shorter, longer = (plan_for(cycle_time_h=hours).summary["days"] for hours in (17, 25))
    assert shorter[0]["cycle_time_h"] == 20 and shorter[0]["flue_temperature_c"] > 1280
    assert longer[0]["cycle_time_h"] > 20 and longer[0]["flue_temperature_c"] == pytest.approx(1280, abs=0.1)


def test_the_same_change_made_at_once_pushes_green():
    """So the row would notice a plan that is too quick."""
    start, end = simulate(TODAY), simulate(TODAY.replace(cycle_time_h=16.5, flue_temperature_c=1370))
    days = run_plan(start, end, [Step(16.5, 1310, True), Step(16.5, 1340, True)], lambda share: None)
    assert sum(day.green for day in days) > 5


def test_the_way_back_ends_at_today_s_running_in_the_steps_that_are_given():
    report = plan_for(settings={"way": "back", "warming_k_day": 20}, cycle_time_h=48)
    assert report.summary["feasible"]
    assert 17 < max(steps_of(report, first=1175)) <= 20
    assert column(report, "cycle_time_h")[0] == 48
    assert (column(report, "cycle_time_h")[-1], column(report, "flue_temperature_c")[-1]) == pytest.approx(
        (20, 1280), abs=0.1
    )


@pytest.mark.parametrize(("changes", "first_day"), [({"moisture_pct": 15}, 3), ({"moisture_pct": 5}, 1)])
def test_harder_coal_waits_for_the_flues_and_easier_coal_does_not(changes, first_day):
    report = plan_for(**changes)
    assert report.summary["feasible"] and set(column(report, "cycle_time_h")) == {20}
    assert column(report, "changed").index(True) + 1 == first_day
    assert "Moisture 9 % →" in report.items[0].rows[first_day][-1]


def test_easier_coal_does_not_starve_the_old_coal_that_is_still_in_the_ovens():
    today = TODAY.replace(cycle_time_h=simulate(TODAY).summary["coking_time_h"] + 0.3)
    assert plan_for(today, moisture_pct=3).summary["feasible"]


def test_the_cycle_gives_way_to_coal_that_the_flues_cannot_make_up_for():
    report = plan_for(TODAY.replace(flue_max_c=1310), moisture_pct=12)
    assert report.summary["feasible"] and column(report, "cycle_time_h")[-1] > 20.5
    assert report.warnings[0].startswith("The limits do not allow the cycle that was set")


def test_a_push_that_waits_for_a_lean_fuel_is_not_planned_for_days():
    today = TODAY.replace(heating="gas_flow", gas_flow_mol_s=simulate(TODAY).summary["gas_flow_mol_s"])
    today = today.replace(ovens=3, push="axis_temperature")
    days = plan_for(today, fuel="blast_furnace").summary["days"]
    assert days[-1]["cycle_time_h"] == pytest.approx(simulate(today).summary["cycle_time_h"], rel=0.01)


def test_another_fuel_brings_its_own_flow():
    report = plan_for(fuel="blast_furnace", regenerator_effectiveness=0.77)
    assert report.summary["feasible"]
    assert column(report, "gas_m3_h")[-1] > 5 * simulate(TODAY).summary["fuel_m3_h"]  # it has a fifth of the heat


@pytest.mark.parametrize(
    "before",
    [
        Scenario(ovens=7, charge_cells=24, time_steps=120),
        TODAY.replace(push="axis_temperature", soaking_time_h=1.5, pushing_order="9-2"),
        TODAY.replace(ovens=1),
    ],
)
def test_a_cut_in_output_under_other_modes_and_walls(before):
    wanted = 0.8 * before.ovens * simulate(before).summary["coke_t_day"]
    report = change_plan(before, before, coke_t_day=wanted)
    assert report.summary["feasible"]
    assert column(report, "cycle_time_h")[-1] == pytest.approx(simulate(before).summary["cycle_time_h"] / 0.8, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"cycle_time_h": 12}, "upper flue limit of 1420 °C. The shortest cycle is 15."),
        ({"flue_temperature_c": 1100}, "lower flue limit"),
        ({"wall_thickness_mm": 90}, "cannot change while the oven runs"),
    ],
)
def test_it_says_why_there_is_no_plan(changes, why):
    report = plan_for(**changes)
    assert report.verdict.startswith("No plan exists") and why in report.verdict
    assert (report.summary["feasible"], report.summary["days"]) == (False, [])


def test_a_plan_from_green_running_is_not_called_safe():
    report = plan_for(TODAY.replace(cycle_time_h=17), cycle_time_h=21)
    assert report.summary["green_pushes"] > 0 and not report.summary["feasible"]
    assert report.verdict.startswith("Today's running has a fault: green push")
    assert "from day 2 on" in report.verdict and "hold those ovens until their coke is ready" in report.verdict


def test_a_battery_that_is_green_for_cold_flues_slows_down_until_they_have_risen():
    report = plan_for(TODAY.replace(flue_temperature_c=1180), flue_temperature_c=1280)
    cycles = column(report, "cycle_time_h")
    assert cycles[0] > TODAY.cycle_time_h and cycles == sorted(cycles, reverse=True)
    assert all(coldest >= 1000 for coldest in column(report, "coldest_push_c")[1:])


def test_the_axis_of_an_overfired_battery_is_not_kept():
    overfired = TODAY.replace(flue_temperature_c=1470)
    report = plan_for(overfired, flue_temperature_c=1300)
    assert max(column(report, "cycle_time_h")) <= overfired.cycle_time_h  # keeping its axis would take 58 h
    assert steps_of(report, 1470)[0] < -40  # its flues fall at once
    assert "Limits broken until then: the wall limit" in report.verdict
    chart = heating_chart(overfired, from_h=20, to_h=21)
    assert chart.verdict.startswith("For 20.0 h, hold") and "fired past a limit" in chart.warnings[0]


@pytest.mark.parametrize("change", [{"cycle_time_h": 20}, {"flue_temperature_c": 1200}])
def test_a_change_that_only_shortens_a_long_soak_is_planned_as_it_is(change):
    overcoked = TODAY.replace(cycle_time_h=30)
    report, wanted = plan_for(overcoked, **change), overcoked.replace(**change)
    last = report.summary["days"][-1]
    assert report.summary["feasible"] and "The soak goes from 11." in report.warnings[0]
    assert last["cycle_time_h"] == wanted.cycle_time_h
    assert last["flue_temperature_c"] == pytest.approx(wanted.flue_temperature_c, abs=0.5)


def test_a_remedy_for_the_same_output_is_planned_on_today_s_cycle():
    remedy = what_if(TODAY, TODAY.replace(moisture_pct=11)).summary["remedies"][0]
    assert set(column(change_plan(TODAY, Scenario(**remedy["scenario"])), "cycle_time_h")) == {TODAY.cycle_time_h}


def test_the_command(cli_json, tmp_path):
    save_scenario(TODAY, tmp_path / "a.toml")
    found = cli_json("change-plan", tmp_path / "a.toml", "--change", "cycle_time_h=22", "--cooling-k-day", 15)[
        "summary"
    ]
    assert {"day", "cycle_time_h", "flue_temperature_c", "gas_m3_h", "pushes", "coldest_push_c"} <= found["days"][
        0
    ].keys()
    assert len(found["days"]) == 5  # one to wait, three steps of 13 K, and one to see the last pushes
    with pytest.raises(InputError, match="Nothing has changed"):
        change_plan(TODAY, TODAY)


def test_a_transient_warns_of_too_large_a_step_and_of_inputs_without_effect():
    warnings = transient(
        TODAY, TODAY.replace(cycle_time_h=26.7, flue_temperature_c=1180, gas_coal_share_pct=9)
    ).warnings
    assert warnings[0] == "gas_coal_share_pct has no effect unless conductivity is vlasov."
    assert "-100 K in one step" in warnings[1]
    assert transient(TODAY, TODAY.replace(flue_temperature_c=1300)).warnings == []
