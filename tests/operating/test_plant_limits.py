"""A plant's limits, and the advice that must keep to them."""

import pytest

from cokesim import (
    InputError,
    Scenario,
    best_setting,
    compare_cases,
    compare_schedule,
    compensate,
    heating_chart,
    simulate,
    sweep,
    transient,
)
from cokesim.operating.good_push import good_push, good_push_label
from cokesim.presets import PRESETS

MODERN = PRESETS["modern"].scenario
AXIS = "axis_temperature_c"


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({}, (None, None)),
        ({"physics": "plant"}, (1150, 1420)),
        ({"physics": "plant", "heating": "flue_programme"}, (None, None)),
        ({"physics": "plant", "flue_max_c": 1400}, (1150, 1400)),
        ({"flue_min_c": 1100}, (1100, None)),
    ],
)
def test_empty_limits_follow_the_kind_of_oven(changes, limits):
    assert Scenario(**changes).flue_limits() == limits


def test_limits_that_leave_no_room_for_both_sides_are_refused():
    with pytest.raises(InputError, match="more than the 50 K between the sides"):
        MODERN.replace(flue_min_c=1380)


def test_limits_move_no_temperature():
    assert simulate(MODERN.replace(flue_max_c=1250)).history.equals(simulate(MODERN).history)


@pytest.mark.parametrize(
    ("flue", "ending"),
    [(1174, "flues too cold at 1149 °C"), (1175, " h"), (1395, " h"), (1396, "flues too hot at 1421 °C")],
)
def test_each_side_is_judged_by_its_own_limit(flue, ending):
    assert simulate(MODERN.replace(flue_temperature_c=flue, push=AXIS[:-2])).verdict.endswith(ending)


@pytest.mark.parametrize(
    ("changes", "remedy"),
    [
        ({"flue_temperature_c": 1395, "cycle_time_h": 13}, "Lengthen the cycle."),
        ({"flue_temperature_c": 1175, "cycle_time_h": 48}, "Only a shorter cycle would save fuel."),
    ],
)
def test_at_a_limit_no_warning_leads_past_it(changes, remedy):
    (warning,) = simulate(MODERN.replace(**changes)).warnings
    assert warning.endswith(remedy)


def test_every_analysis_means_the_same_by_as_well_coked():
    today, wetter = simulate(MODERN), MODERN.replace(moisture_pct=10)
    flue = compensate(MODERN, wetter).summary["flue_temperature_c"]["exact"]
    charted = heating_chart(MODERN, from_h=24, to_h=24).summary
    change = compare_cases([MODERN, wetter]).summary["cases"][1]["change_at_same_output"]
    assert [
        1280 + charted["corrections"]["moisture"]["flue_k"],
        1280 + change["flue_temperature_c"],
        good_push(simulate(wetter), today).flue_temperature_c,
    ] == pytest.approx([flue] * 3, abs=0.3)
    best = best_setting(MODERN, coke_t_day=charted["rows"][0]["coke_t_day"] / 55).summary
    assert (best["cycle_time_h"], best[AXIS]) == pytest.approx((24, today.summary[AXIS]), abs=0.2)


@pytest.mark.parametrize(("aim", "limit"), [({"goal": "most_output"}, "upper"), ({"coke_t_day": 12}, "lower")])
def test_the_best_setting_stops_at_a_flue_limit(aim, limit):
    best = best_setting(MODERN, **aim).summary
    assert f"{limit} flue limit" in best["binding"]
    assert best["flue_margin_k"] == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize(("hours", "limit"), [(12, "upper flue limit"), (48, "lower flue limit")])
def test_compensation_orders_nothing_past_a_limit(hours, limit):
    report = compensate(MODERN, MODERN.replace(cycle_time_h=hours))
    assert limit in report.summary["flue_temperature_c"]["broken_limits"]
    assert "To keep it" not in report.verdict and f"the {limit}" in report.verdict
    # The means at the limits are 1395 and 1175 °C. The shortest cycle is rounded up, which takes 1 K off.
    assert f"flues at {1394 if hours == 12 else 1175} °C" in report.verdict.partition("Within the limits, set")[2]


def test_other_verdicts_say_which_limit_is_broken():
    tight = MODERN.replace(flue_max_c=1310)
    wetter = tight.replace(moisture_pct=13)
    assert (
        "other flues: not allowed. Limits it would break: the upper flue limit"
        in compare_cases([tight, wetter]).verdict
    )
    assert "would break: the upper flue limit" in transient(tight, tight.replace(flue_temperature_c=1300)).verdict
    assert "Past a flue limit: 1." in sweep(tight, {"flue_temperature_c": [1280, 1300]}).verdict
    assert "would break: the wall limit" in compare_schedule(Scenario(gas_schedule="0:60; 70:200")).verdict


@pytest.mark.parametrize(
    "s",
    [
        Scenario(cycle_time_h=30),
        Scenario(gas_flow_mol_s=1),
        Scenario(heating="flue_temperature", flue_temperature_c=1100),
        Scenario(push="axis_temperature", gas_flow_mol_s=4),
        MODERN.replace(cycle_time_h=48),
        MODERN.replace(cycle_time_h=48, heating="gas_flow", gas_flow_mol_s=0.5),
        MODERN.replace(cycle_time_h=15.6),
        MODERN.replace(push="axis_temperature", flue_temperature_c=1100),
        MODERN.replace(push="axis_temperature", flue_temperature_c=1500),
    ],
)
def test_one_step_from_an_alarm_to_a_good_push(s):
    now = simulate(s)
    assert not now.sound
    assert simulate(good_push(now)).sound


def test_the_button_aims_at_the_baseline_only_if_that_runs_well():
    good, green = simulate(MODERN), simulate(MODERN.replace(moisture_pct=15))
    assert good_push_label(green, good).endswith(f"an axis of {good.summary[AXIS]:.0f} °C at the push")
    assert good_push_label(green, green) == good_push_label(green) == "Set the flue temperature for a soak of 1.0 h"


@pytest.mark.parametrize("s", [Scenario(half_width_mm=325, cycle_time_h=10), MODERN.replace(cycle_time_h=13)])
def test_no_good_push_is_offered_where_there_is_none(s):
    with pytest.raises(InputError, match="Lengthen the cycle"):
        good_push(simulate(s))
