"""The control room's early signs, log and tour."""

import math
from dataclasses import replace
from functools import reduce

import numpy as np
import pytest

from cokesim import simulate
from cokesim.report import for_display
from cokesim.training.debrief.score import faults
from cokesim.training.exercise.files import exercise_of, shipped
from cokesim.training.exercise.run import ACTIONS, start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.operator import walls
from cokesim.training.operator.playing import operate
from cokesim.training.room import alarm_list, early_signs, help_texts, panels, readouts
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import look
from cokesim.training.tour import STOPS, tour_stop
from cokesim.wording import Display, Flagged, render
from cokesim.wording.units import conversion

from support import NOTHING_LEFT, staged

US = Display.of("us")


def views(run, hours):
    world = None
    for hour in range(hours + 1):
        world = world_at(run.later(hour), world)
        yield look(run.later(hour), world)


def small(*events, ovens=8):
    return start_run(exercise_of({"title": "t", "briefing": "b", "goal": "g", "ovens": ovens, "events": list(events)}))


@pytest.fixture(scope="module")
def cold_wall():
    """Wall 7 of 21 is cold, and with it ovens 6 and 7."""
    return list(views(staged({"kind": "wall", "at_h": 0, "value": 72, "wall": 7}, ovens=20), 26))


def test_a_cold_wall_shows_in_the_survey_and_both_its_ovens_are_marked_before_their_green_pushes(cold_wall):
    greens = [push for push in cold_wall[-1].pushes if push.state == "green"]
    assert {push.oven for push in greens} == {6, 7}
    for green in greens:
        last = cold_wall[int(green.time_h - 1e-6)]
        messages = {alarm.kind: alarm.text for alarm in alarms(last) if not alarm.red}
        assert "wall 7 by -" in messages["wall"]
        assert f"oven {green.oven} for" in messages["standpipe"]
        assert readouts.ovens(last)[green.oven - 1].late
    assert {index + 1 for view in cold_wall for index in np.flatnonzero(view.hold_needed_h())} == {6, 7}


@pytest.mark.parametrize(("gas_pct", "is_too_little"), [(20, True), (60, True), (70, False)])
def test_gas_that_is_cut_too_far_in_a_standstill_gets_a_message_before_the_flues_pass_their_limit(
    gas_pct, is_too_little
):
    run = staged({"kind": "pusher", "at_h": 0, "for_h": 8}, ovens=20).act("gas", gas_pct)
    kinds = [alarm.kind for view in views(run, 7) for alarm in alarms(view) if alarm.kind in ("sinking", "limit")]
    assert kinds[:1] == (["sinking"] if is_too_little else [])
    assert ("limit" in kinds) == is_too_little


def test_holding_the_marked_ovens_saves_them_and_costs_no_output():
    start = staged({"kind": "wall", "at_h": 0, "value": 80, "wall": 7}, ovens=20, hours=30)
    found = faults(*operate(start, lambda view: (move for move, _ in walls.late_ovens(view))), NOTHING_LEFT)
    assert (found["green_pushes"].amount, found["output_pct"].factor) == (0, 1)


def test_a_green_push_stays_in_the_log_and_in_the_alarm_list(cold_wall):
    view = cold_wall[-1]
    push = next(push for push in view.pushes if push.state == "green")
    log = next(for_display(table, US) for table in panels.tables(view) if table.name == "log")
    assert "green" not in [alarm.kind for alarm in alarms(view)]
    text = f"Green push: oven {push.oven}, read at {push.coke_c * 1.8 + 32:.0f} °F"
    assert [round(push.time_h, 1), text] in log.rows
    entries = reduce(alarm_list.extended, cold_wall, [])
    green, wall = (next(entry for entry in entries if entry.kind == kind) for kind in ("green", "wall"))
    assert (green.raised_h, green.cleared_h) == (math.ceil(push.time_h), math.ceil(push.time_h) + 2)
    assert wall.raised_h < green.raised_h and wall.cleared_h is None


def test_an_alarm_that_a_move_clears_is_listed_with_the_hour_of_that_move():
    run = staged(ovens=5).later(1).act("stop", 9).later(2).act("stop", 0)
    entries = []
    for hour in range(4):
        entries = alarm_list.through_hour(entries, run, world_at(run.until(hour)))
    assert [(entry.raised_h, entry.cleared_h) for entry in entries if entry.kind == "stopped"] == [(1, 3)]


def test_the_room_opens_with_the_last_shift(cold_wall):
    charts = {chart.name: chart for chart in panels.charts(cold_wall[0], 48, 1000)}
    for name in ("flue-trend", "gas", "pushes"):
        assert min(charts[name].series[0].x) <= -7 and len(charts[name].series[0].x) >= 8
    assert cold_wall[0].pushes == []


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"kind": "gas_failure"}, "The heating gas is back."),
        ({"kind": "pusher"}, "The pusher runs again."),
        ({"kind": "stuck", "oven": 3}, "Oven 3 is free again."),
        ({"kind": "fuel", "value": 99, "message": "Weak gas."}, "Back to normal: heating value of the fuel."),
        ({"kind": "fuel", "value": 99}, None),
    ],
)
def test_the_end_of_a_known_fault_is_news(event, words):
    *_, before, after = views(staged(event | {"at_h": 0, "for_h": 2}, ovens=5), 2)
    assert [text for hour, text in after.messages if hour == 2] == ([words] if words else [])
    assert any(key.startswith("message") for key in {*readouts.news(after)} - {*readouts.news(before)}) == bool(words)


def test_one_odd_survey_is_no_wall_that_stays_out():
    readings = np.full((4, 2, 20), 1300.0)
    readings[-1, :, 4] -= 150
    readings[:, :, 9] -= 60
    assert np.flatnonzero(early_signs.walls_out(readings)).tolist() == [9]


@pytest.mark.parametrize(("kind", "value"), [("moisture", 14), ("density", 950), ("volatile_matter", 33), ("fuel", 92)])
def test_the_laboratory_speaks_when_the_result_arrives(kind, value):
    seen = views(small({"kind": kind, "at_h": 2, "value": value}), 6)
    assert [view.hour for view in seen if "laboratory" in [alarm.kind for alarm in alarms(view)]] == [6]


def test_a_single_oven_has_a_room_too():
    for view in views(small(ovens=1), 2):
        assert {chart.name for chart in panels.charts(view, 48, 950)} == set(help_texts.CHARTS)
        assert readouts.news(view) == []


def test_the_tour_covers_every_control_and_figure(cold_wall):
    told = {row[1] for number in range(5, len(STOPS)) for row in tour_stop(number).items[0].rows}
    assert {help_texts.CONTROLS[name].meaning for name in ACTIONS} <= told
    assert {help_texts.READOUTS[name].meaning for name in readouts.key_figures(cold_wall[0])} <= told


@pytest.mark.parametrize("offset", [-100, 0, 100])
def test_the_limit_of_the_flues_is_that_of_the_wall_whatever_the_reading_s_offset(offset):
    usual = shipped("wet-coal")
    s = usual.scenario.replace(flue_reading_offset_k=offset, flue_temperature_c=1280 + offset)
    for above, raised in ((-10, ["hot"]), (50, [])):
        limited = s.replace(wall_limit_c=simulate(s).summary["wall_temperature_max_c"] + above)
        (view,) = views(start_run(replace(usual, scenario=limited, story=usual.story.replace(ovens=8))), 0)
        assert [alarm.kind for alarm in alarms(view)] == raised
        # With readings 100 K low, the flues are at their lower limit already, and a longer cycle is no cooler.
        notes = {hours: note for hours, *_, note in for_display(panels.heating_chart(view), US).rows}
        assert ["Wall too hot" in notes[hours] for hours in (16, 20, 23)] == [
            True,
            bool(raised),
            bool(raised) and offset < 0,
        ]
        assert isinstance(notes[16], Flagged)
    assert (notes[30] == "Lowest flues") == (offset < 100)


def test_a_set_value_in_fahrenheit_comes_back_as_it_was_typed():
    (view,) = views(small().act("set", (2380 - 32) / 1.8), 0)
    assert readouts.desk(view)["set"] * 1.8 + 32 == pytest.approx(2380)
    assert render(readouts.key_figures(view)["flues"], US).endswith("/ 2380 °F")


def test_the_desk_and_the_key_figure_agree_on_the_chart_s_set_value():
    (view,) = views(small().act("cycle", 19.3), 0)
    in_box = readouts.desk(view, conversion("°C", US))["set"] * 1.8 + 32
    assert in_box == pytest.approx(round(in_box))
    assert render(readouts.key_figures(view)["flues"], US).endswith(f"/ {in_box:.0f} °F")


def test_a_figure_that_moves_is_no_news_but_another_unusual_result_is():
    wet, weak = {"kind": "moisture", "at_h": 0, "value": 13}, {"kind": "fuel", "at_h": 4, "value": 96}
    seen = list(views(small(wet, weak), 8))
    first, second = (next(a.text for a in alarms(seen[hour]) if a.kind == "laboratory") for hour in (4, 6))
    assert first != second
    keys = [{key for key in readouts.news(view) if key.startswith("laboratory")} for view in seen]
    assert [hour for hour in range(1, 9) if keys[hour] - keys[hour - 1]] == [4, 8]  # results take 4 h


def test_the_set_values_stay_out_of_the_legend():
    (view,) = views(small(), 0)
    trend = next(chart for chart in panels.charts(view, 48, 950) if chart.name == "flue-trend")
    assert [series.name for series in trend.series if series.in_legend] == ["Pusher side", "Coke side"]
